-- Going on with fewer points, as a packet goes in. The crests of an ingoing wave spread out as it
-- leaves scri behind, and a step costs as the square of the points.
local history = require "gcfe.running.history"
local host = require "gcfe.c.host"
local monitors = require "gcfe.running.monitors"
local packet = require "gcfe.running.packet"
local packet_grid = require "gcfe.running.packet_grid"
local solver = require "gcfe.c.solver"

local thinning = {}

-- The grid is changed once this part of its points will do, or once it needs no fewer ever after.
-- That is looked into at this interval, in units of the mass.
local WORTH_IT, INTERVAL = 0.75, 2

---The points that the packets still need at the time u. Each rank needs eight.
---@param core Core
---@param u number
---@return integer? nrho nil without a packet and a hole
local function needed(core, u)
    local packets, first = packet.among(core:boundary("right").pulses), core:options().first_nrho
    local hole = packet_grid.hole(packets, core)
    if not hole then
        return nil
    end
    return math.max(packet_grid.later(packets, hole, u, first), solver.least.nrho_at_order_8,
        8 * host.ranks)
end

---@param state SimState
---@param data {due: number?} the u of the next look; nil if the grid is to stay
local function step(state, data)
    local core = state.core
    local u = data.due and core:handover() and core:bondi_time()
    if not u or u < data.due then
        return
    end
    local options, nrho, last = core:options(), needed(core, u), needed(core, math.huge)
    data.due = nrho > last and u + INTERVAL * options.m or nil
    if nrho < (data.due and WORTH_IT or 0.9) * options.nrho and not state.replaying then
        options.nrho = nrho
        state.core = core:regrid(options)
        core:free()
        history.barrier(state)
    end
end

local data_of = monitors.define { name = "thinning", step = step }

---Collective.
---@param state SimState
---@return integer? nrho for the hand-over, if a packet decides it
function thinning.first(state)
    return needed(state.core, 0)
end

---Collective. Begins to thin the grid as Bondi time begins, unless the user chooses its points.
---@param state SimState
---@param nrho integer? that choice
---@param begun any whether Bondi time had begun before
function thinning.allow(state, nrho, begun)
    if nrho or not begun then
        data_of(state).due = not nrho and thinning.first(state) and 0 or nil
    end
end

return thinning
