-- How far a particle's path can be trusted, and the warning when it cannot.
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local particles = require "gcfe.c.particles"
local verdict = require "gcfe.running.verdict"

local accuracy = {}

local LARGEST_ERROR = 1e-4

---@param status ParticleStatus
---@return number
function accuracy.of(status)
    return status.drift + status.step_error
end

---Collective.
---@param state SimState
---@param status ParticleStatus
---@return string
local function advice(state, status)
    local core = state.core
    local options = core:options()
    local has_dt = options.dt and options.dt > 0 and not core:handover()
    if not core:traits().coupled and options.m > 0 then
        return (has_dt and "try a smaller dt. Besides, " or "") .. "the slices of a spherical run "
            .. "do not last, so for a long path leave out spherical = true, and run "
            .. "sim:follow_scri before you let it go"
    elseif status.step_error > status.drift then
        return "the steps are too long for it, so try a smaller " .. (has_dt and "dt" or "cfl")
    end
    return (verdict.advice(state))
end

---Collective. Warns of the first particle that has gone wrong.
---@param state SimState
---@param data SwarmData
function accuracy.check(state, data)
    for number = 1, data.swarm and not state.warned.particles and #data.births or 0 do
        local status = particles.status(data.swarm[number])
        local lost, size = status.fate == "lost", accuracy.of(status)
        if (lost or size > LARGEST_ERROR) and verdict.is_new(state, "particles") then
            errors.warn("by s = %s, %s; %s", format.number((state.core:clock()), 4),
                lost and ("particle %d is lost, where the fields give out"):format(number)
                or ("the path of particle %d may be off by %s of its size"):format(number,
                    format.number(size, 1)), advice(state, status))
        end
    end
end

return accuracy
