-- Going on with fewer points, once a packet is in.
local packet = require "gcfe.running.packet"
local packet_grid = require "gcfe.running.packet_grid"
local monitors = require "gcfe.running.monitors"

local thinning = {}

---@type fun(state: SimState): {allowed: boolean?}
local data_of = monitors.define { name = "thinning" }

---The points that the packets still need at the time u. A grid that was given more than they needed
---at the start keeps that excess, so that a study of convergence refines the whole run.
---@param core Core
---@param u number
---@return integer? nrho nil without a packet and a hole
local function needed(core, u)
    local packets, first = packet.among(core:boundary("right").pulses), core:options().first_nrho
    local hole = packet_grid.hole(packets, core)
    if not hole then
        return nil
    end
    local excess = first / (packet_grid.REFINEMENT * packet_grid.anchored(packets, hole, 0))
    return math.min(math.ceil(math.max(excess, 1) * packet_grid.anchored(packets, hole, u)), first)
end

---@param state SimState
---@return integer? nrho for the hand-over
function thinning.first(state)
    return needed(state.core, 0)
end

---@param state SimState
---@param nrho integer? the user's own choice, which then stays
---@param begun any whether Bondi time had begun before
function thinning.allow(state, nrho, begun)
    if nrho or not begun then
        data_of(state).allowed = not nrho and thinning.first(state) and true or nil
    end
end

return thinning
