-- What to do about each cause: in words, and as a line of Lua that does it.
local format = require "gcfe.base.format"
local history = require "gcfe.running.history"
local regrid = require "gcfe.running.regrid"

---@class Remedy
---@field words string the rest of a sentence, with no capital and no full stop
---@field line string Lua, for a simulation named sim
---@field from number? the time to go back to, if a trial can follow it
---@field changes table? for sim:copy there
---@field side string? whose boundary is to be made preserving there

local remedies = {}

local SMOOTH = 3e-3 -- the roughness that more points should bring a run down to

local POINTS = { rho = "nrho", theta = "ntheta", phi = "nphi" }

---The latest time to go back to, by `s`, that keeps what the user set up.
---@param state SimState
---@param s number
---@return number
local function last_set_up(state, s)
    local from = history.earliest(state)
    for _, list in ipairs { state.changes, state.edits } do
        for _, item in ipairs(list) do
            from = item.s < s and math.max(from, item.s) or from
        end
    end
    return from
end

---@param state SimState
---@param s number
---@return string code that goes back to s, if it is not the present
local function rewind(state, s)
    return s < state.core:clock() and ("sim:rewind(%s); "):format(format.exact(s)) or ""
end

---@param value any
---@return string
local function as_lua(value)
    if type(value) == "table" then
        return ("{ %s, %s }"):format(format.exact(value[1]), format.exact(value[2]))
    end
    return type(value) == "string" and ("%q"):format(value) or format.exact(value)
end

---@param state SimState
---@param words string
---@param from number
---@param changes table
---@return Remedy
local function by_copy(state, words, from, changes)
    local items = {}
    for _, keys in ipairs { regrid.KEYS, regrid.FIRST_KEYS } do
        for _, key in ipairs(keys) do
            items[#items + 1] = changes[key] and key .. " = " .. as_lua(changes[key])
        end
    end
    return { words = words, from = from, changes = changes,
        line = ("%ssim = sim:copy{ %s }"):format(rewind(state, from), table.concat(items, ", ")) }
end

---Only the initial data can take these changes.
---@param state SimState
---@param words string
---@param changes table
---@return Remedy
local function by_new_data(state, words, changes)
    if state.rebuild and history.earliest(state) == 0 and not state.edits[1] then
        return by_copy(state, words, 0, changes)
    end
    local items = {}
    for _, key in ipairs(regrid.FIRST_KEYS) do
        items[#items + 1] = changes[key] and ("o.%s = %s; "):format(key, as_lua(changes[key]))
    end
    return { words = words, line = ("local o = sim.options; %ssim = gcfe.%s(o)"):format(
        table.concat(items), state.core:options().data) }
end

---A series in the angles converges geometrically, so its last term says how many more it needs.
---@param count integer
---@param size number of Core:roughness
---@return integer
local function enough(count, size)
    local factor = math.log(SMOOTH / count) / math.log(math.min(size / count, 0.5))
    return 2 * math.ceil(count * math.max(1.5, math.min(factor, 3)) / 2) + count % 2
end

---@param state SimState
---@param direction string "rho", "theta" or "phi"
---@param size number of Core:roughness
---@param s number when the symptom was seen
---@return Remedy
function remedies.more_points(state, direction, size, s)
    local options, key, from = state.core:options(), POINTS[direction], last_set_up(state, s)
    local handed_over = state.core:handover()
    local is_first_grid = not handed_over or from < handed_over
    local count = direction == "rho" and is_first_grid and options.first_nrho or options[key]
    local changes = { [key] = enough(count, size) }
    local words = ("it needs more points in %s than %s = %d"):format(direction, key, count)
    if direction == "rho" then
        changes.nrho = 2 * count - 1
        changes.order = is_first_grid and options.first_order == 4 and 8 or nil
        words = words .. (changes.order and ", and order = 8 from the start" or "")
    elseif direction == "phi" then
        changes.ntheta = changes.nphi > 2 * options.ntheta and (changes.nphi + 1) // 2 or nil
    end
    changes.dt = options.dt and options.dt / 2
    return by_copy(state, words, from, changes)
end

---@param state SimState
---@param excess number the step over the stable one
---@param s number
---@return Remedy
function remedies.shorter_step(state, excess, s)
    local options = state.core:options()
    local from = last_set_up(state, s)
    if options.dissipation > 2 and options.cfl <= 1 and not options.dt then
        return by_copy(state, ("dissipation = %s is too strong for the step to be stable"):format(
            format.number(options.dissipation)), from, { dissipation = 0.5 })
    end
    return by_copy(state, ("the step is %s times the stable one: try %s"):format(
        format.number(excess, 2), options.dt and not state.core:handover()
        and "a smaller dt, or leave dt out" or "a cfl below 1"), from,
        { cfl = 0.5, dissipation = options.dissipation > 2 and 0.5 or nil })
end

---@param state SimState
---@param s number
---@return Remedy
function remedies.dissipation(state, s)
    return by_copy(state, ("with dissipation = %s nothing damps the grid's shortest waves, and "
        .. "more points do not help"):format(format.number(state.core:options().dissipation)),
        last_set_up(state, s), { dissipation = 0.5 })
end

---@param state SimState
---@param change Change that set a mode which does not keep the constraints
---@return Remedy
function remedies.preserving(state, change)
    local from, other = math.max(change.s, history.earliest(state)), nil
    for _, each in ipairs(state.changes) do
        other = other or each.s == change.s and each.side ~= change.side
            and each.mode == change.mode
    end
    return { from = from, side = change.side,
        words = ('the %s boundary\'s mode "%s" violates the constraints, which no grid mends; use '
            .. 'the mode "preserving"'):format(change.side, change.mode),
        line = ('%ssim:boundary("%s", "preserving")'):format(rewind(state, from),
            other and "both" or change.side) }
end

---@param state SimState
---@param breach Breach
---@return Remedy
function remedies.sound_data(state, breach)
    local words = breach.by .. " violates the constraints, which no grid mends"
    if breach.is_initial then
        return { words = words .. "; the metric and the curvature must solve them",
            line = ('%sprint(sim:terms("%s", %s, %s))'):format(
                rewind(state, history.earliest(state)), breach.worst, format.exact(breach.rho),
                format.number(breach.theta, 4)) }
    elseif breach.s > history.earliest(state) then
        local from = math.max(history.earliest(state), tonumber(format.number(0.999 * breach.s, 4)))
        return { words = words .. "; go back to before it", from = from,
            line = ("sim:rewind(%s)"):format(format.exact(from)) }
    end
    return { words = words .. "; start again without it",
        line = ("sim = gcfe.%s(sim.options)"):format(state.core:options().data) }
end

---@param state SimState
---@param why string
---@return Remedy? remedy nil if no wave was sent in
function remedies.weaker_wave(state, why)
    for _, change in ipairs(state.changes) do
        local settings = state.core:boundary(change.side)
        if (settings.external or settings.pulses[1]) and change.s >= history.earliest(state) then
            local wave = ('sim:boundary("%s").wave'):format(change.side)
            return { words = why .. "; more points do not help, but a weaker wave does",
                line = ('%s%ssim:boundary("%s", { wave = %s })'):format(
                    settings.external and ("local f = %s; "):format(wave) or "",
                    rewind(state, change.s), change.side, settings.external
                    and "function(...) return f(...) / 2 end" or "0.5 * " .. wave) }
        end
    end
end

---@param state SimState
---@param s number by which a wave on timelike scri had not yet jumped
---@return Remedy
function remedies.smoother_wave(state, s)
    return { words = "the wave jumps, which no grid mends; go back, and give one that is smooth",
        line = ("sim:rewind(%s)"):format(format.exact(math.max(history.earliest(state),
            s - 3 * (state.core:health().step or 0)))) }
end

---@param state SimState
---@param why string
---@param arrival number the s at which scri comes in
---@return Remedy
function remedies.follow(state, why, arrival)
    local from = math.max(tonumber(format.number(0.99 * arrival, 3)), history.earliest(state))
    return { words = why .. ": try an earlier end, or follow_scri from before scri comes in, which "
        .. "changes to a gauge that lasts",
        line = ("%sw = sim:follow_scri{ to = %s }"):format(rewind(state, from),
            format.number(20 * (state.core:options().m > 0 and state.core:options().m or 1), 2)) }
end

---@param x number
---@return number
local function rounded(x)
    return tonumber(format.number(x, 3))
end

---@param state SimState
---@param why string
---@param rho number
---@return Remedy
function remedies.leave_out(state, why, rho)
    local left, right = table.unpack(state.core:options().rho)
    local margin = (right - left) / 5
    local keeps_left = rho - left > right - rho or state.core:boundary("left").kind == "centre"
    local ends = keeps_left and { left, rounded(math.max(rho - margin, left + margin)) }
        or { rounded(rho + margin), right }
    return by_new_data(state, why .. ": try an earlier end, or a range of rho that leaves that "
        .. "place out", { rho = ends })
end

---For a grid from which scri cannot be followed, or only badly.
---@param state SimState
---@param why string
---@param fault "near"|"far"|"outside"
---@return Remedy
function remedies.better_ends(state, why, fault)
    local options = state.core:options()
    local left, right = table.unpack(options.rho)
    if fault == "near" then
        return by_new_data(state, why .. ", since scri comes in too late for the hole's inside: "
            .. "it needs a right end further out", { rho = { left, rounded(math.max(2.5 * options.m,
                1.5 * right)) } })
    elseif fault == "far" then
        return by_new_data(state, why .. ", since scri comes in before the left end has fallen "
            .. 'into the hole: a right end this far out needs Theta = "auto" and log spacing',
            { Theta = "auto", spacing = left > 0 and "log" or nil })
    end
    return by_new_data(state, why .. ", since the left end stays outside the horizon: let rho "
        .. "start on the hole's throat, or inside its horizon",
        { rho = { options.data == "schwarzschild" and options.m / 2 or rounded(left / 2), right } })
end

---@param state SimState
---@param words string
---@return Remedy
function remedies.stop_earlier(state, words)
    local now = state.core:clock()
    return { words = words, line = ("sim:rewind(%s)"):format(
        format.exact(math.max(history.earliest(state), rounded(0.95 * now)))) }
end

return remedies
