-- On timelike scri the energy can change only by the work that the wave does. The two are found
-- apart, one from psi on scri and one as a time integral, so their gap measures the run's error.
local box = require "gcfe.running.box"
local format = require "gcfe.base.format"
local monitors = require "gcfe.running.monitors"
local verdict = require "gcfe.running.verdict"

---@class Ledger
---@field most number? the largest size of the work so far
---@field edits integer? how many had been made when the books were last opened
---@field offset number? the gap that those left

-- The gap that is let pass: a part of the work, and a part of the energy for rounding or noise.
local OF_THE_WORK, ROUNDING, AFTER_EDITS = 2e-3, 1e-11, 1e-5

-- A slow wave takes most of its work back. Once it is over, the gap is held against what a hole has
-- kept, or against this part of the most that it had.
local KEPT = 0.1

-- While the work is under this part of the energy it may only be beginning, and the gap is then no
-- measure of what is to come. It is judged at the end of a run.
local BEGUN = 0.01

---Collective.
---@param state SimState
---@param ledger Ledger
---@return number gap
---@return number work
---@return number energy
local function read(state, ledger)
    local totals, books = state.core:bondi()
    return totals.energy - books.balance - (ledger.offset or 0), books.work, totals.energy
end

---Collective.
---@param state SimState
---@param ledger Ledger
---@param gap number
---@param work number
---@param energy number
local function judge(state, ledger, gap, work, energy)
    local floor = (state.edits[1] and AFTER_EDITS or ROUNDING) * math.abs(energy)
    local most = ledger.most or 0
    local is_over = state.core:bondi().flux == 0 and state.core:options().m > 0
    local scale = is_over and math.max(math.abs(work), KEPT * most) or most
    local allowed = OF_THE_WORK * scale + floor
    if math.abs(gap) > allowed and not (state.warned.lost or state.warned.drift)
        and not box.excuses(state, math.abs(gap)) then
        verdict.warn(state, "drift", ("the energy and the work have parted: by s = %s the energy "
            .. "has gained %s, and the work done on scri is %s"):format(
            format.number((state.core:clock()), 4), format.number(work + gap, 5),
            format.number(work, 5)))
    end
end

monitors.define {
    name = "work",
    step = function(state, ledger)
        if not state.core:traits().timelike then
            return
        end
        local gap, work, energy = read(state, ledger)
        ledger.most = math.max(ledger.most or 0, math.abs(work))
        if #state.edits ~= (ledger.edits or 0) then
            ledger.edits, ledger.offset = #state.edits, (ledger.offset or 0) + gap
        elseif ledger.most > BEGUN * energy then
            judge(state, ledger, gap, work, energy)
        end
    end,
    finish = function(state, ledger)
        if ledger.most and #state.edits == (ledger.edits or 0) then
            judge(state, ledger, read(state, ledger))
        end
    end,
}
