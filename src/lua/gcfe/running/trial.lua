-- Following a remedy on a copy, to see whether a failure goes away.
local history = require "gcfe.running.history"
local host = require "gcfe.c.host"
local regrid = require "gcfe.running.regrid"
local waves = require "gcfe.running.waves"

local trial = {}

local BUDGET = 8e6 -- steps times points, which is some seconds; a count, so that all ranks agree
local FURTHER = 1.1 -- a cure lasts this many times as long as the run did

---@param core Core
---@return number
local function points(core)
    local options = core:options()
    return options.nrho * options.ntheta * options.nphi
end

---@param state SimState
---@param twin Core
---@param goal number
---@return boolean? reached nil if that would take too long
local function run(state, twin, goal)
    local arrival = state.goal == "sim:follow_scri" and not twin:bondi_time()
        and twin:scri_arrival()
    for _ = 1, BUDGET // points(twin) do
        host.poll()
        if arrival and twin:clock() >= arrival then
            arrival = twin:follow()
        end
        waves.step(twin, state.waves, twin:next_time(math.min(goal, arrival or goal)))
        if twin:clock() >= goal then
            return true
        end
    end
end

---Collective. For a run that has just failed.
---@param state SimState
---@param remedy Remedy
---@return boolean? cures nil if that cannot be told in a short time
function trial.cures(state, remedy)
    local now, steps = state.core:clock()
    if not remedy.from or steps * points(state.core) > BUDGET then
        return nil
    end
    local twin <close> = history.cursor(state, remedy.from)
    local ok, result = pcall(function()
        if remedy.changes then
            twin:replace(regrid.core(state, twin.core, remedy.changes))
        elseif remedy.side then
            local settings = twin.core:boundary(remedy.side)
            settings.mode = "preserving"
            twin.core:set_boundary(remedy.side, settings)
        end
        local start = state.core:handover() or 0
        return run(state, twin.core, start + FURTHER * (now - start))
    end)
    host.poll()
    if ok then
        return result
    end
    return twin.core:failure(result) and false
end

return trial
