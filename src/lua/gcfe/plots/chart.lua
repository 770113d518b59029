-- The coordinates of a Penrose diagram. A point gets them by following its two light rays through
-- the evolved fields, to where they have an angle (see textbook.lua).
--
-- Any angles that keep the rays in order give a Penrose diagram. These give the textbook's:
-- 1. On the first slice they are those of the static space-time.
-- 2. A ray that comes in at an end takes its angle from the one that leaves there, and from r. At a
--    mirror, and wherever r is no guide, it takes the one that keeps the end upright.
-- 3. Late outgoing rays differ only exponentially at the start. So on a grid that ends on scri they
--    are followed forward, and named by when they leave it.
-- 4. A spherical run reaches timelike infinity, where too few curves pass to guide the rays. Its
--    metric is static, so there the two angles are made to agree with r.
local landmarks = require "gcfe.plots.landmarks"
local light = require "gcfe.plots.light"
local mesh = require "gcfe.plots.mesh"
local textbook = require "gcfe.plots.textbook"

local OUT, IN = light.OUT, light.IN
local LONGEST, DEEPEST = 0.03, 10 -- a curve's pieces are halved down to this length, so many times

---@alias Entries {at: number[], angle: number[]} of rays, by where they enter the grid

---@class Chart
---@field eras Era[]
---@field model Model
---@field start fun(rho: number): number the angle of a ray from the first slice
---@field entries table<1|-1, Entries> by the s at which they come in at an end
---@field ends_at_right_angle boolean whether no ingoing angle is above pi/2
---@field mirror boolean? whether the left end is set upright
---@field squash number the factor on angles behind the horizon, which keeps the run in the outline
---@field static boolean? whether rule 4 holds
---@field level Entries? in its place, the ingoing angles that keep that slice level under rule 3
---@field old_rho number[]? where each point of the anchored grid lay at the hand-over
---@field delay number? the s at which the outgoing ray with the time 0 reaches scri
---@field inside number? the sum of the two times at the anchored grid's left end
---@field shift number? what makes rules 1 and 3 agree inside the hole
local Chart = {}
Chart.__index = Chart

---The angle of a ray, by rules 1 and 2.
---@param k integer the era
---@param family 1|-1
---@param rho number
---@param s number
---@param plain boolean? whether to leave `level` aside
---@return number
function Chart:origin(k, family, rho, s, plain)
    local era, entries, side = self.eras[k], self.entries[family]
    side, rho, s = era.fields[family]:follow(rho, s, -1)
    if k > 1 then
        return self:origin(1, family, mesh.interpolate(era.rho, self.old_rho, rho), era.y[1])
    elseif side == "left" and family == OUT and self.mirror then
        return 2 * self.start(rho) - self:origin(1, IN, rho, s, true)
    elseif side == (family == IN and "right" or "left") and entries.at[2] then
        local at = entries.at -- a little beyond the last, for a ray from within one row
        return mesh.interpolate(at, entries.angle, math.min(s, 2 * at[#at] - at[#at - 1]))
    end
    local level = family == IN and not plain and self.level
    return level and mesh.interpolate(level.at, level.angle, rho) or self.start(rho)
end

---The angle of an outgoing ray on the anchored grid, by rule 3.
---@param rho number
---@param s number
---@return number
function Chart:exit(rho, s)
    local model, k, side = self.model, #self.eras
    side, rho, s = self.eras[k].fields[OUT]:follow(rho, s, 1)
    if side == "right" then
        return model:angle(0, self.delay - s)
    elseif side == "left" and self.inside then
        return model:angle(-1, self.inside - model:time(self:ingoing(k, rho, s)))
    end
    return textbook.HORIZON
end

---@param k integer the era
---@param rho number
---@param s number
---@return number q
function Chart:ingoing(k, rho, s)
    local q = self:origin(k, IN, rho, s)
    return self.ends_at_right_angle and math.min(q, math.pi / 2) or q
end

---@param k integer the era
---@param rho number
---@param s number
---@return number a
function Chart:outgoing(k, rho, s)
    local old = self.old_rho
    if self.eras[k].anchored then
        return self:exit(rho, s)
    elseif not old or rho == self.eras[1].rho[1] and self.start(rho) == textbook.HORIZON then
        return self:origin(k, OUT, rho, s)
    end
    local side, last_rho, last_s = self.eras[k].fields[OUT]:follow(rho, s, 1)
    if last_rho < old[1] then
        return self:origin(k, OUT, rho, s) + self.shift
    elseif last_rho > old[#old] or side ~= "last" then
        return self:origin(k, OUT, rho, s)
    end
    return self:exit(mesh.interpolate(old, self.eras[2].rho, last_rho), last_s)
end

---r between two curves, taken where each has run the same part of its course.
---@param era Era
---@param rho number
---@param s number
---@return number
local function radius_at(era, rho, s)
    local place = mesh.place(era.rho, rho)
    local i, last = math.max(1, math.min(place // 1, #era.rho - 1)), mesh.at(era.ends, place)
    local unit, angles = era.lines[1].r[1], {}
    for k = 1, 2 do
        local own = last > 0 and math.min(s / last, 1) * era.ends[i + k - 1] or 0
        angles[k] = math.atan(light.value_at(era, i + k - 1, own, "r", true), unit)
    end
    return unit * math.tan(mesh.at(angles, 1 + place - i))
end

---@param k integer the era
---@param rho number
---@param s number
---@return number x
---@return number y
function Chart:place(k, rho, s)
    if rho ~= rho or s ~= s then
        return 0 / 0, 0 / 0
    end
    local q, a = self:ingoing(k, rho, s), self:outgoing(k, rho, s)
    if self.static then
        q, a = self.model:reconcile(q, a, radius_at(self.eras[1], rho, s),
            self.start(rho) < textbook.HORIZON)
    end
    q = q + (self.squash - 1) * math.min(q - textbook.HORIZON, 0)
    a = a + (self.squash - 1) * math.min(a - textbook.HORIZON, 0)
    return (q + a) / 2, (q - a) / 2
end

---Takes a curve from rho and s into the diagram, with more points where it is stretched.
---@param k integer the era
---@param curve Curve
---@return Curve
function Chart:curve(k, curve)
    local rho, s, xs, ys = curve.x, curve.y, {}, {}
    local function extend(from_rho, from_s, to_rho, to_s, depth)
        local x, y = self:place(k, to_rho, to_s)
        if xs[1] and depth > 0 and (x - xs[#xs]) ^ 2 + (y - ys[#ys]) ^ 2 > LONGEST ^ 2 then
            local middle_rho, middle_s = (from_rho + to_rho) / 2, (from_s + to_s) / 2
            extend(from_rho, from_s, middle_rho, middle_s, depth - 1)
            extend(middle_rho, middle_s, to_rho, to_s, depth - 1)
        else
            xs[#xs + 1], ys[#xs + 1] = x, y
        end
    end
    for i = 1, #rho do
        extend(rho[i - 1], s[i - 1], rho[i], s[i], curve.label == "first slice" and 0 or DEEPEST)
    end
    curve.x, curve.y = xs, ys
    return curve
end

---@param entries Entries
---@param at number
---@param angle number
---@param sense 1|-1 whether the angles are to rise or to fall; one that would not is left out
local function add_entry(entries, at, angle, sense)
    local last = #entries.at
    if last == 0 or at > entries.at[last] and sense * (angle - entries.angle[last]) >= 0 then
        entries.at[last + 1], entries.angle[last + 1] = at, angle
    end
end

---Rule 2, at one end.
---@param family 1|-1 that comes in there
---@param upright boolean
---@return fun(rho: number, s: number, r: number) enter adds the ray through a point
function Chart:gate(family, upright)
    local era, model, entries = self.eras[1], self.model, self.entries[family]
    local i = family == IN and #era.rho or 1
    local corner = self.start(era.rho[i])
    local offset = model.exact and 0 or 2 * (model:time(corner) - model:tortoise(era.lines[1].r[i]))
    add_entry(entries, era.y[1], corner, -family)
    return function(rho, s, r)
        local known, last = self:origin(1, -family, rho, s), entries.angle[#entries.angle]
        local angle = upright and 2 * corner - known or model:partner(known, r, last, offset)
        if upright or not model:is_on_horizon(r) or math.abs(math.cos(known)) > 0.05 then
            add_entry(entries, rho == era.rho[i] and s
                or select(3, era.fields[family]:follow(rho, s, -1)), angle, -family)
        end
    end
end

---Goes up both ends, since what comes in at one has left at the other.
function Chart:label_ends()
    local era, model = self.eras[1], self.model
    local n, left = #era.rho, self.start(era.rho[1]) - textbook.HORIZON
    local blind = landmarks.has_centre(era.core) or not (model.shape or self.old_rho)
    self.mirror = blind or not model.shape
        or model.hole > 0 and (math.abs(left) < 1e-3 or left < 0 and not model.exact)
    local gates = { [n] = self:gate(IN, blind), self:gate(OUT, self.mirror) }
    local points = {}
    for j = 2, #era.y do
        for _, i in ipairs { 1, n } do
            local s, last, fate = era.y[j], era.ends[i], era.fates[i]
            if blind or s < last or s == last and not fate then
                points[#points + 1] = { gates[i], era.rho[i], s, era.lines[j].r[i] }
            elseif era.y[j - 1] < last and fate ~= "caustic" then
                points[#points + 1] = { gates[i], era.rho[i], last, fate == "scri" and 1 / 0 or 0 }
            end
        end
    end
    for i = 1, model.lambda < 0 and not blind and n - 1 or 0 do -- light comes in from scri
        points[#points + 1] = era.fates[i] == "scri"
            and { gates[n], era.rho[i], era.ends[i], 1 / 0 } or nil
    end
    table.sort(points, function(a, b)
        return a[3] < b[3] or a[3] == b[3] and a[2] < b[2]
    end)
    for _, point in ipairs(points) do
        point[1](table.unpack(point, 2))
    end
end

---A run that begins on the anchored grid has no static slice. There the ingoing rays take their
---angles from the outgoing ones, as far in as those get out.
function Chart:label_anchored_start()
    local era, model, row = self.eras[1], self.model, { at = {}, angle = {} }
    local n, first = #era.rho, era.y[1]
    self.delay = first + (model.lambda < 0 and model:tortoise(math.huge) or 0)
    for i, r in ipairs(era.lines[1].r) do
        local a = self:exit(era.rho[i], first)
        if a > textbook.HORIZON and (r > 1.1 * model.hole or i >= n - 1) then
            add_entry(row, era.rho[i], model:partner(a, i < n and r or math.huge, 0, 0), 1)
        end
    end
    function self.start(rho)
        return math.max(mesh.interpolate(row.at, row.angle, rho), textbook.HORIZON + 1e-3)
    end
    for _, s in ipairs(model.lambda < 0 and mesh.spaced(first, 2 * era.y[#era.y] - first + 1, 800)
        or {}) do
        add_entry(self.entries[IN], s, model:partner(self:exit(era.rho[n], s), math.huge, 0, 0), 1)
    end
end

---The horizon of a hole that grows starts outside the throat. Both its branches cross there.
function Chart:level_first_slice()
    local era, level = self.eras[1], { at = {}, angle = {} }
    local function extend(to, depth)
        local last, angle = #level.at, self:outgoing(1, to, era.y[1])
        if last > 0 and depth > 0 and angle - level.angle[last] > LONGEST then
            extend((level.at[last] + to) / 2, depth - 1)
            extend(to, depth - 1)
        else
            add_entry(level, to, angle, 1)
        end
    end
    for _, rho in ipairs(era.rho) do
        extend(rho, 2 * DEEPEST)
    end
    self.level = level.angle[1] < textbook.HORIZON and level or nil
end

---Inside a hole that is not static, r* is only a guess, which may put points above the singularity.
function Chart:stay_below_singularity()
    local most = 1
    for k, era in ipairs(self.eras) do
        for j = 1, #era.y + #era.rho do -- up the left end, and along the last slice
            local x, y = self:place(k, era.rho[math.max(1, j - #era.y)], era.y[math.min(j, #era.y)])
            if y > math.pi / 2 then
                most = math.min(most, 0.9 * (math.pi / 2 - x - y) / (textbook.HORIZON - x + y))
            end
        end
    end
    self.squash = math.max(most, 0.05)
end

---@param eras Era[]
---@param model Model
---@param theta number
---@param phi number
---@return Chart
function Chart.new(eras, model, theta, phi)
    local first, last = eras[1], eras[#eras]
    local self = setmetatable({ eras = eras, model = model, start = model.start, squash = 1,
        ends_at_right_angle = (model.shape and model.lambda == 0) or last.anchored,
        entries = { [OUT] = { at = {}, angle = {} }, [IN] = { at = {}, angle = {} } } }, Chart)
    self.static = model.exact and model.hole > 0 and not first.core:traits().coupled
    self.start = self.start or function(rho)
        return (mesh.place(first.rho, rho) - 1) / (#first.rho - 1) * 1.5 - 1
    end
    if #eras > 1 then
        self.old_rho = {}
        for i, x in ipairs(last.rho) do
            self.old_rho[i] = select(2, last.core:handover(x, theta, phi))
        end
    end
    if first.anchored then
        self:label_anchored_start()
    else
        self:label_ends()
    end
    if last.anchored then
        local r = math.min(last.lines[#last.lines].r[1], 0.98 * model.hole)
        self.inside = 2 * model:tortoise(r)
    end
    if #eras > 1 then
        local old, s = self.old_rho, last.y[1]
        self.delay = s + model:time(self:origin(1, OUT, old[#old], s))
        self.shift = self:exit(last.rho[1], s) - self:origin(1, OUT, old[1], s)
    end
    if #eras > 1 and model.shape then
        self:level_first_slice()
    end
    if model.shape and model.shape ~= "Kerr" and model.hole > 0 and not self.static then
        self:stay_below_singularity()
    end
    return self
end

return Chart
