-- The particles of a simulation, and the monitor that takes them along.
local accuracy = require "gcfe.particles.accuracy"
local history = require "gcfe.running.history"
local monitors = require "gcfe.running.monitors"
local particles = require "gcfe.c.particles"
local records = require "gcfe.particles.records"

---@class SimState
---@field records Record[]? kept apart from the monitor's data, so that snapshots do not copy them

---@class SwarmData empty until the first particle is let go
---@field swarm Swarm
---@field births {event: Record, velocity: number[]}[] by particle
---@field flying integer
---@field recorded integer how many of the records count; a rewind leaves others behind them
---@field handover number? the s of the hand-over whose gauge the particles are in
---@field stride number the steps of the simulation in one of theirs
---@field waited integer the steps since their last

local swarm = {}

-- More particles than this take several steps of the simulation at once, as long as the
-- corrector's change stays below the tolerance.
local CROWD, LONGEST_STRIDE, TOLERANCE = 32, 12, 2e-7

local STEPS_BETWEEN_CHECKS = 64

---A replay writes each record again, as it was.
---@param state SimState
---@param data SwarmData
---@param record Record
local function keep(state, data, record)
    if #record > 0 then
        data.recorded = data.recorded + 1
        state.records[data.recorded] = record
    end
end

---@param state SimState
---@param data SwarmData
---@return function mover that takes the particles to the present slice
local function mover_for(state, data)
    return state.core:handover() == data.handover and particles.advance or particles.hand_over
end

---@param state SimState
---@param data SwarmData
local function move(state, data)
    local record, correction
    data.swarm, record, data.flying, correction = mover_for(state, data)(state.core, data.swarm)
    keep(state, data, record)
    local growth = math.min((TOLERANCE / correction) ^ (1 / 6), 1.5)
    data.stride = #data.births > CROWD
        and math.max(math.min(growth * math.max(data.waited, data.stride), LONGEST_STRIDE), 1) or 1
    data.waited, data.handover = 0, state.core:handover()
end

---@param state SimState
---@param data SwarmData
local function follow_handover(state, data)
    if data.swarm and data.flying > 0 and state.core:handover() ~= data.handover then
        move(state, data)
    end
end

---@param data SwarmData
---@return boolean
local function is_sound(data)
    local sound = type(data.swarm) == "table" and type(data.births) == "table"
        and #data.swarm == #data.births
        and math.type(data.flying) and math.type(data.stride) and math.type(data.waited)
    for number = 1, sound and #data.swarm or 0 do
        sound = sound and particles.status(data.swarm[number])
            and type(data.births[number]) == "table"
    end
    return sound
end

local data_of = monitors.define {
    name = "particles",
    before_step = follow_handover,
    step = function(state, data)
        if not data.swarm or data.flying == 0 then
            return
        end
        data.waited = data.waited + 1
        if data.waited + 1 > data.stride then
            move(state, data)
        end
        if select(2, state.core:clock()) % STEPS_BETWEEN_CHECKS == 0 then
            accuracy.check(state, data)
        end
    end,
    finish = accuracy.check,
    copy = function(twin, data, original)
        twin.records = data.swarm and table.move(original.records, 1, data.recorded, 1, {})
    end,
    save = function(state, data, notes)
        notes.events = data.swarm and table.concat(state.records, "", 1, data.recorded)
    end,
    load = function(state, data, notes)
        if next(data) then
            state.records = is_sound(data) and #notes.events > 0 and records.split(notes.events)
                or error("its particles cannot be read", 0)
            data.recorded = #state.records
        end
    end,
}

---@type fun(state: SimState): SwarmData
swarm.data_of = data_of

---@param state SimState
---@param release table as gcfe.c.particles takes it
---@return integer? number
---@return string? problem
function swarm.add(state, release)
    local data = data_of(state)
    local number = #(data.births or {}) + 1
    local particle, event, velocity = particles.release(state.core, number, release)
    if not particle then
        return nil, event
    end
    follow_handover(state, data)
    if not data.swarm then
        data.swarm, data.births, data.flying, data.recorded = {}, {}, 0, 0
        data.waited, state.records = 0, {}
    end
    data.swarm = table.move(data.swarm, 1, number - 1, 1, { [number] = particle })
    data.births[number] = { event = event, velocity = velocity }
    data.flying, data.stride, data.handover = data.flying + 1, 1, state.core:handover()
    keep(state, data, event)
    history.barrier(state)
    return number
end

---@alias Present {swarm: Swarm, record: Record, from: Swarm, waited: integer}

---@type table<SwarmData, Present>
local presents = setmetatable({}, { __mode = "k" })

---Collective. The particles on the present slice. A crowd may lag behind it; the step that then
---brings it there is not kept, so looking changes nothing.
---@param state SimState
---@return Present
function swarm.present(state)
    local data = data_of(state)
    local present = presents[data]
    if not (present and present.from == data.swarm and present.waited == data.waited) then
        present = { swarm = data.swarm, record = "", from = data.swarm, waited = data.waited }
        if data.waited > 0 and not state.freed then
            present.swarm, present.record = mover_for(state, data)(state.core, data.swarm)
        end
        presents[data] = present
    end
    return present
end

return swarm
