-- The causal structure along one direction: where each curve of constant rho ends, and the radial
-- light rays, which are traced through the evolved fields.
local landmarks = require "gcfe.plots.landmarks"
local mesh = require "gcfe.plots.mesh"
local rays = require "gcfe.c.rays"

---@alias Fate "scri"|"singularity"|"caustic"

---The rows of a past that are in one gauge.
---@class Era: Layer
---@field rho number[]
---@field anchored boolean
---@field on_scri boolean whether the right end is
---@field ends number[] for each rho, the s at which it leaves space-time, or the last s
---@field fates table<integer, Fate> of those that leave it
---@field fields table<1|-1, RayField>? for outgoing and for ingoing light

local light = { OUT = 1, IN = -1 }

local OUT, IN = light.OUT, light.IN
local FRAME = { "triad.n1", "triad.n2", "triad.n3", "triad.c1", "triad.c2", "triad.c3" }
local FOR_EVER = 1e6 -- times as long as the run, for which its last speeds are taken to hold
local FALL = { singularity = 1, scri = -1 } -- r as a power of the time that a curve has left
local RAYS = 5 -- of each family, from a slice and again from an end

---The tangents of light fronts, (d rho, ds) = (+-|c|, N +- n_c), where n_c is the part of n along
---c and N^2 = 1 - |n|^2 + n_c^2. Unlike the speeds, they stay finite where a slice turns null.
---@param core Core
---@param rho number[]
---@param theta number
---@param phi number
---@return table<1|-1, {drho: number[], ds: number[]}>
function light.tangents(core, rho, theta, phi)
    local out, into = { drho = {}, ds = {} }, { drho = {}, ds = {} }
    if landmarks.ends_on_scri(core) then
        for i, x in ipairs(rho) do
            local speeds = core:speeds(x, theta, phi)
            out.drho[i], out.ds[i], into.drho[i], into.ds[i] = speeds[5], 1, speeds[1], 1
        end
        -- Nothing gets out of the hole, and a null scri is itself an ingoing ray.
        out.drho[1] = landmarks.has_centre(core) and out.drho[1] or math.min(out.drho[1], 0)
        into.drho[#rho] = core:options().lambda == 0 and 0 or into.drho[#rho]
        return { [OUT] = out, [IN] = into }
    end
    local frame = core:sample(FRAME, rho, { theta }, { phi })
    for i = 1, #rho do
        local nn, nc, cc = 0, 0, 0
        for a = 1, 3 do
            local n, c = frame[a].re[i], frame[a + 3].re[i]
            nn, nc, cc = nn + n * n, nc + n * c, cc + c * c
        end
        local c = math.sqrt(cc)
        local along = c > 0 and nc / c or frame[1].re[i]
        local lapse = math.sqrt(1 - nn + along ^ 2)
        out.drho[i], out.ds[i], into.drho[i], into.ds[i] = c, lapse + along, -c, lapse - along
    end
    return { [OUT] = out, [IN] = into }
end

---When Theta vanishes on a curve, from its values in the rows up to j. It is quadratic in s.
---@param era Era
---@param i integer
---@param j integer
---@return number s after row j - 1; NaN or infinite if never
local function arrival(era, i, j)
    local function slope(a, b)
        return (era.lines[b].Theta[i] - era.lines[a].Theta[i]) / (era.y[b] - era.y[a])
    end
    local s, Theta = era.y, era.lines[j - 1].Theta[i]
    local bend = j > 2 and (slope(j - 1, j) - slope(1, j - 1)) / (s[j] - s[1]) or 0
    local rate = slope(j - 1, j) - bend * (s[j] - s[j - 1])
    return s[j - 1] + 2 * Theta / (math.sqrt(rate ^ 2 - 4 * bend * Theta) - rate)
end

---A curve may cross scri and then stop, all between two rows. One that stops while r still grows
---has met its neighbours, which is the gauge's fault.
---@param era Era
---@param i integer
---@return number s
---@return Fate?
local function end_of_curve(era, i)
    local s, lines = era.y, era.lines
    for j = 2, era.on_scri and 0 or #lines do
        local before, after = lines[j - 1].Theta[i], lines[j].Theta[i]
        if before > 0 and after <= 0 then
            return math.min(s[j], arrival(era, i, j)), "scri"
        elseif before > 0 and after ~= after then
            local stop = math.max(era.core:stop_time(era.rho[i]) or 0, s[j - 1])
            local scri = j > 2 and arrival(era, i, j - 1) or math.huge
            if scri > s[j - 1] and scri < stop then
                return scri, "scri"
            end
            local rising = j > 2 and lines[j - 1].r[i] > lines[j - 2].r[i]
            return stop, rising and "caustic" or "singularity"
        end
    end
    return (era.on_scri or lines[1].Theta[i] >= 0) and s[#s] or s[1]
end

---Where a curve has stopped, its last tangent stands in.
---@param era Era
---@param family 1|-1
---@param open boolean whether to go on past the last row
---@return RayField
local function field_of(era, family, open)
    local s, drho, ds, columns = table.move(era.y, 1, #era.y, 1, {}), {}, {}, #era.rho
    s[#s + 1] = (open or #s == 1) and s[#s] + FOR_EVER * math.max(s[#s], 1) or nil
    for j = 1, #s do
        local tangents = era.lines[math.min(j, #era.lines)].tangents[family]
        for i = 1, columns do
            local k, known = (j - 1) * columns + i, tangents.ds[i] == tangents.ds[i]
            drho[k] = known and tangents.drho[i] or drho[k - columns] or 0
            ds[k] = known and tangents.ds[i] or ds[k - columns] or 1
        end
    end
    return rays.field(era.rho, s, drho, ds)
end

---Splits a past at the hand-over. Each part gets its nearest row again at that very time.
---@param past Past whose rows are Lines, with `tangents` if rays are wanted
---@return Era[] one or two
function light.eras(past)
    local core, eras = past.state.core, {}
    local handover = landmarks.handover(core)
    local function add(era, row, s)
        if s > (era.y[#era.y] or -math.huge) then
            era.lines[#era.y + 1], era.y[#era.y + 1] = row, s
        end
    end
    for _, row in ipairs(past.rows) do
        local era = eras[#eras]
        if not era or era.anchored ~= row.anchored then
            eras[#eras + 1] = { lines = {}, y = {}, rho = row.x, anchored = row.anchored,
                core = core, ends = {}, fates = {}, on_scri = row.on_scri }
            if era then
                add(era, era.lines[#era.lines], handover)
                add(eras[#eras], row, handover)
            end
        end
        add(eras[#eras], row, row.s)
    end
    for k, era in ipairs(eras) do
        for i = 1, #era.rho do
            era.ends[i], era.fates[i] = end_of_curve(era, i)
        end
        if era.rho[1] == 0 and era.fates[2] == "scri" and not era.fates[1] then
            -- At timelike infinity Theta touches zero, and does not cross it.
            era.ends[1] = math.min(mesh.interpolate({ era.rho[2], era.rho[3] },
                { era.ends[2], era.ends[3] }, 0), era.ends[1])
            era.fates[1] = era.ends[1] < era.y[#era.y] and "scri" or nil
        end
        era.fields = era.lines[1].tangents
            and { [OUT] = field_of(era, OUT, k == #eras), [IN] = field_of(era, IN, k == #eras) }
    end
    return eras
end

---A value on a curve, between two rows. The curve may have stopped by the second.
---@param era Era
---@param i integer the curve
---@param s number
---@param key string|integer
---@param radius boolean whether it is r, whose inverse is smooth at scri
---@return number
function light.value_at(era, i, s, key, radius)
    local j = #era.y > 1 and math.min(mesh.place(era.y, s) // 1, #era.y - 1) or 1
    local before, after = era.lines[j][key][i], (era.lines[j + 1] or era.lines[j])[key][i]
    if s <= era.y[j] then
        return before
    elseif after ~= after then
        local left = (era.ends[i] - s) / (era.ends[i] - era.y[j])
        return radius and before * left ^ (FALL[era.fates[i]] or 0) or before
    end
    local part = (s - era.y[j]) / (era.y[j + 1] - era.y[j])
    return radius and 1 / math.max(0, (1 - part) / before + part / after)
        or (1 - part) * before + part * after
end

---@param era Era
---@param fate Fate
---@return Curve? in rho and s, through the ends of the curves with that fate
function light.edge(era, fate)
    local s, any = {}, false
    for i, last in ipairs(era.ends) do
        s[i] = era.fates[i] == fate and last or 0 / 0
        any = any or s[i] == s[i]
    end
    return any and landmarks.curve(fate, era.rho, s) or nil
end

---Adds the part of a ray that lies in space-time, up to now.
---@param curve Curve
---@param era Era
---@param family 1|-1
---@param path number[] rho and s of its start
---@param sense 1|-1
local function add_ray(curve, era, family, path, sense)
    era.fields[family]:follow(path[1], path[2], sense, path)
    local x, y, spare = curve.x, curve.y, nil
    for k = 1, #path, 2 do
        local rho, s = path[k], path[k + 1]
        local left = mesh.interpolate(era.rho, era.ends, rho) - s
        if left < 0 and spare then
            local part = spare / (spare - left)
            rho, s = x[#x] + part * (rho - x[#x]), y[#y] + part * (s - y[#y])
        end
        if left >= 0 or spare then
            x[#x + 1], y[#y + 1], spare = rho, s, left
        end
        if left < 0 then
            break
        end
    end
    x[#x + 1], y[#y + 1] = 0 / 0, 0 / 0
end

---Light enters at the ends of a Gauss grid. It only leaves an anchored one, and so is traced back.
---@param era Era
---@return Curve some rays of both families, in rho and s
function light.rays(era)
    local curve = landmarks.curve("light", {}, {})
    local first, last, sense = era.y[1], era.y[#era.y], era.anchored and -1 or 1
    for _, family in ipairs { OUT, IN } do
        local side = family == sense and era.rho[1] or era.rho[#era.rho]
        for k = 0, RAYS - 1 do
            local part = (k + 0.5) / RAYS
            local rho = mesh.at(era.rho, 1 + (#era.rho - 1) * part)
            add_ray(curve, era, family, { rho, era.anchored and last or first }, sense)
            add_ray(curve, era, family, { side, first + (last - first) * part }, sense)
        end
    end
    return curve
end

return light
