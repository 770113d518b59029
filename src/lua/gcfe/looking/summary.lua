-- What print(sim) shows.
local boundary = require "gcfe.running.boundary"
local format = require "gcfe.base.format"
local norms = require "gcfe.looking.norms"
local sim = require "gcfe.running.sim"
local waves = require "gcfe.running.waves"

local MOST_EDITS_SHOWN = 3

---@param core Core
---@return string
local function describe_grid(core)
    local o, left, right = core:options(), core:domain()
    local is_apart = not core:traits().coupled
    local size = is_apart and ("%d curves"):format(o.nrho)
        or ("%d x %d%s points"):format(o.nrho, o.ntheta, o.nphi > 1 and " x " .. o.nphi or "")
    local step = o.dt and not core:handover() and "dt" or "cfl"
    return ("%s, rho from %s to %s, %s, %s = %s"):format(size, format.number(left),
        format.number(right), is_apart and "spherical" or "order " .. o.order, step,
        format.number(o[step]))
end

---@param core Core
---@return string
local function describe_scri(core)
    if core:traits().timelike then
        local totals, books = core:bondi()
        return ("the energy is %s, and the work done on it so far %s"):format(
            format.number(totals.energy, 8), format.number(books.work))
    end
    local start = core:handover()
    return ("following scri, at u = %s, %s; G is up to %s of the curvature"):format(
        format.number((core:bondi_time())),
        start and "in the anchored gauge since s = " .. format.number(start) or "on the first grid",
        format.with("%.1e", core:accuracy().violation))
end

---@param core Core
---@return string? text nil unless scri is yet to be followed, and can be
local function describe_arrival(core)
    local can_follow, arrival = pcall(core.scri_arrival, core)
    if not can_follow or arrival <= 0 then
        return nil
    end
    return ("%s the right end at s = %s"):format(core:clock() < arrival and "reaches" or "passed",
        format.number(arrival, 4))
end

---@param core Core
---@return string
local function describe_symmetry(core)
    local no_twist, equatorial = core:symmetry()
    local used = { no_twist and "no twist" or nil }
    used[#used + 1] = equatorial and "equatorial mirror" or nil
    return used[1] and table.concat(used, ", ") or "none in use"
end

---@param edits Change[]
---@return string
local function describe_edits(edits)
    local texts = { #edits > MOST_EDITS_SHOWN and #edits - MOST_EDITS_SHOWN .. " earlier" or nil }
    for i = math.max(1, #edits - MOST_EDITS_SHOWN + 1), #edits do
        texts[#texts + 1] = ("%s at s = %s"):format(edits[i].text, format.number(edits[i].s))
    end
    return table.concat(texts, "; ")
end

---@param core Core
---@return string
local function describe_constraints(core)
    local by_family, families = norms.constraints(core)
    if by_family.G.rms ~= by_family.G.rms and not core:traits().coupled then
        return "unknown, since too few curves go on"
    end
    local worst = families[2]
    for i = 3, #families do
        worst = by_family[families[i]].rms > by_family[worst].rms and families[i] or worst
    end
    return ("G %s rms, %s max; the others up to %s rms (%s)"):format(
        format.with("%.1e", by_family.G.rms), format.with("%.1e", by_family.G.max),
        format.with("%.1e", by_family[worst].rms), worst)
end

function sim.meta.__tostring(self)
    local state = sim.state(self)
    if state.freed then
        return "a simulation that has been freed"
    end
    local options, s, steps = state.core:options(), state.core:clock()
    local data = options.title:gsub("%$(%a+)", function(key)
        return format.number(options[key] or 0)
    end)
    local lines = {
        format.wrap("", ("%s, at s = %s after %s"):format(data, format.number(s),
            format.count(steps, "step"))),
    }
    local function add(label, text)
        lines[#lines + 1] = format.wrap(("  %-13s"):format(label), text)
    end
    add("grid", describe_grid(state.core))
    if state.core:traits().coupled then
        add("symmetry", describe_symmetry(state.core))
    end
    local scri = state.core:bondi_time() and describe_scri(state.core)
        or describe_arrival(state.core)
    if scri then
        add("scri", scri)
    end
    local stopped = 0
    for _, rho in ipairs((state.core:grid())) do
        stopped = stopped + (state.core:stop_time(rho) and 1 or 0)
    end
    if stopped > 0 then
        add("stopped", format.count(stopped, "curve") .. ", at a singularity or a caustic")
    end
    if state.core:traits().timelike then
        local wave = boundary.describe(state, "right"):match(", (.*)")
        add("wave", wave or "none, so scri is a mirror")
    elseif state.core:traits().coupled and not select(3, state.core:domain()) then
        for _, side in ipairs(waves.SIDES) do
            add(side, boundary.describe(state, side))
        end
    end
    if state.edits[1] then
        add("edits", describe_edits(state.edits))
    end
    add("constraints", describe_constraints(state.core))
    return table.concat(lines, "\n")
end
