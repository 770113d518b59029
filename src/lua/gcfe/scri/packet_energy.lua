-- Whether the packets came in whole: the first cut of scri should have the hole's mass plus their
-- energy, and the grid from the hand-over on must still carry them.
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local monitors = require "gcfe.running.monitors"
local packet = require "gcfe.running.packet"
local packet_grid = require "gcfe.running.packet_grid"
local signal = require "gcfe.scri.signal"
local verdict = require "gcfe.running.verdict"

local TOLERANCE = 0.04 -- of the packets' energy

-- With this part of the points that a packet should have, the reflection is off by about 0.005.
local FEWEST = 0.6

-- The part of the hole's mass by which a good grid misses it on that cut, without a spin and with.
local STILL, SPINNING = 1e-10, 1e-8

---@param state SimState
---@return CorePulse[]? packets if this is scri's first cut, and they are all that came in
local function packets_alone(state)
    local core = state.core
    if not (state.signal and #state.signal == 1 and core:traits().boundaries) then
        return nil
    end
    local left, right = core:boundary("left"), core:boundary("right")
    local packets, last = packet.among(right.pulses), state.changes[#state.changes]
    return packets[1] and #packets == #right.pulses + #left.pulses and right.takes_waves
        and not (left.external or right.external or state.edits[1] or last and last.s > 0)
        and core:clock() < 1.001 * core:scri_passes("right") and packets or nil
end

monitors.define {
    name = "packet energy",
    start = function(state)
        local packets = packets_alone(state)
        local options = packets and state.core:options()
        if not packets or options.data == "slice" then -- whose mass is not known
            return
        end
        local due, mass = packet.total_energy(packets), options.m
        local found = signal.mass(state.signal) - mass
        local binding = due / (mass > 0 and mass or packets[1].duration)
        local noise = mass * ((options.a or 0) == 0 and STILL or SPINNING)
        if math.abs(found - due) > (TOLERANCE + binding) * due + noise then
            verdict.warn(state, "wave", ("the first cut has the energy %s besides the hole's mass, "
                .. "but the packet has %s, so it did not come in as it should"):format(
                format.number(found, 3), format.number(due, 3)))
        end
    end,
    step = function(state, data)
        local core = state.core
        if data.is_checked or not core:handover() then
            return
        end
        data.is_checked = true
        local packets, nrho = packet.among(core:boundary("right").pulses), core:options().nrho
        local hole = packet_grid.hole(packets, core)
        local needed = hole and packet_grid.anchored(packets, hole, (core:bondi_time()))
        if needed and nrho < FEWEST * needed and verdict.is_new(state, "wave") then
            errors.warn("the packet is still far out at the hand-over, where nrho = %d is too few "
                .. "for it, so its echo will be wrong. Give follow_scri about %d, or leave its "
                .. "nrho out", nrho, math.ceil(needed))
        end
    end,
}
