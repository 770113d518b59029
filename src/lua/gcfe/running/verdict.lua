-- What a check tells the user. The check gives the symptom, and this adds the cause and the advice.
local errors = require "gcfe.base.errors"

---@class Symptom what a check knows of the cause; all of it may be missing
---@field cause string? "rho", "theta" or "phi" for too few points; "null slice"; "caustic";
---"boundary" or "data" where the user chose to violate the constraints
---@field choice string? what the user did for that
---@field rho number? where it is worst, with theta and phi
---@field theta number?
---@field phi number?

local verdict = {}

local POINTS = { rho = "nrho", theta = "ntheta", phi = "nphi" }

---Whether the user has set a field, or run with a boundary that does not keep the constraints.
---@param state SimState
---@return Symptom?
function verdict.symptom(state)
    local until_s = { left = math.huge, right = math.huge }
    for i = #state.changes, 1, -1 do
        local change = state.changes[i]
        local settings = state.core:boundary(change.side)
        local keeps = change.mode == "preserving" or change.mode == "none" and settings.cylinder
            or change.mode == "reflecting" and settings.throat
        if not keeps and change.s < until_s[change.side] then
            return { cause = "boundary",
                choice = ('the %s boundary\'s mode "%s"'):format(change.side, change.mode) }
        end
        until_s[change.side] = change.s
    end
    for _, edit in ipairs(state.edits) do
        if edit.text:find("^set ") then
            return { cause = "data", choice = "sim:set" }
        end
    end
end

---Collective.
---@param core Core
---@param symptom Symptom?
---@return string advice the rest of a sentence, with no capital and no full stop
function verdict.advice(core, symptom)
    local options, cause = core:options(), symptom and symptom.cause
    if cause == "null slice" then
        return "the slice is turning null there: try an earlier end, or follow_scri"
    elseif cause == "caustic" then
        return "the curves are nearing a singularity or a caustic there: try an earlier end, a "
            .. "range of rho that leaves that place out, a weaker wave or more points"
    elseif symptom and symptom.choice then
        return symptom.choice .. " violates the constraints, which no grid mends"
            .. (cause == "boundary" and '; use the mode "preserving"' or "")
    elseif cause or core:bondi_time() then
        cause = cause or core:coarsest():sub(2)
        local order = cause == "rho" and options.first_order == 4
        return ("it needs more points in %s than %s = %d%s"):format(cause, POINTS[cause],
            options[POINTS[cause]], order and ", and order = 8 from the start" or "")
    end
    local step = options.dt and options.dt > 0 and "a smaller dt, "
        or options.cfl > 1 and "a cfl below 1, " or ""
    return "the grid is likely too coarse there: try " .. step
        .. "more points in rho or in the angles, or a weaker or longer wave"
end

---Whether a warning on this topic is still to be given. It then counts as given, until a rewind
---to before now.
---@param state SimState
---@param topic string
---@return boolean
function verdict.is_new(state, topic)
    if state.replaying or state.warned[topic] then
        return false
    end
    state.warned[topic] = state.core:clock()
    return true
end

---Collective. Warns once for each topic, and adds the advice.
---@param state SimState
---@param topic string
---@param text string what was found, with no full stop
---@param symptom Symptom?
function verdict.warn(state, topic, text, symptom)
    if verdict.is_new(state, topic) then
        errors.warn("%s; %s", text, verdict.advice(state.core, symptom))
    end
end

return verdict
