-- Once Bondi time has begun, every step adds to the signal, and the run watches its own accuracy.
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local monitors = require "gcfe.running.monitors"
local native = require "gcfe.c.signal"
local signal = require "gcfe.scri.signal"
local verdict = require "gcfe.running.verdict"

---@class Watch
---@field checked_u number? when the last check was
---@field accuracy Accuracy what it found
---@field good_rows integer? the length of the signal at the last check that passed
---@field tolerance number? set while follow_scri runs, which then reports for itself
---@field lost string? why the accuracy is gone

local recorder = {}

---In units of the mass: the least spacing of the recorded cuts, and that of the checks.
recorder.CUT_SPACING = 0.02
local CHECK_SPACING = 0.5

recorder.TOLERANCE = 0.02

-- A wave that takes a hundredth of the mass may leave the hole heavier by only a few times this.
local LARGEST_DRIFT = 1e-4

---@param drift number
---@return string
local function describe_drift(drift)
    return ("the energy plus the energy radiated has %s by %s of itself"):format(
        drift < 0 and "fallen" or "risen", format.number(math.abs(drift), 2))
end

---@param core Core
---@param drift number
---@return string? warning
function recorder.energy_error(core, drift)
    if math.abs(drift) > LARGEST_DRIFT then
        return ("%s, so the mass is no better than that; %s"):format(describe_drift(drift),
            verdict.advice(core))
    end
end

---Checks the accuracy now.
---@param state SimState
function recorder.check(state)
    local core, watch = state.core, recorder.watch(state)
    local accuracy, u = core:accuracy(), core:bondi_time()
    local tolerance, fault = watch.tolerance or recorder.TOLERANCE, nil
    if accuracy.violation > tolerance or accuracy.violation ~= accuracy.violation then
        fault = ("the Weyl constraint is violated by %s of the curvature"):format(
            format.number(accuracy.violation, 2))
    elseif math.abs(accuracy.drift) > tolerance then
        fault = describe_drift(accuracy.drift)
    end
    watch.checked_u, watch.accuracy = u, accuracy
    if not fault then
        watch.good_rows, watch.lost = #state.signal, nil
    elseif not watch.lost then
        watch.lost = ("at u = %s %s, above the tolerance %s; %s"):format(format.number(u, 4), fault,
            format.number(tolerance), verdict.advice(core))
    end
end

---@param state SimState
---@param watch Watch
local function warn_once(state, watch)
    local topic = watch.lost and "lost"
        or math.abs(watch.accuracy.drift) > LARGEST_DRIFT and "drift"
    if topic and not state.warned.lost and verdict.is_new(state, topic) then
        errors.warn("%s", watch.lost and "the accuracy is gone: " .. watch.lost
            or recorder.energy_error(state.core, watch.accuracy.drift))
    end
end

---Records the present cut, if Bondi time has begun.
---@param state SimState
function recorder.step(state)
    local u = state.core:bondi_time()
    if not u then
        return
    end
    local rows, row, watch = state.signal or {}, signal.read(state.core), recorder.watch(state)
    local mass = signal.mass(rows[1] and rows or { row })
    signal.append(rows, row, recorder.CUT_SPACING * mass)
    state.signal, watch.good_rows = rows, watch.good_rows or math.max(#rows - 1, 1)
    if u >= (watch.checked_u or -math.huge) + CHECK_SPACING * mass then
        recorder.check(state)
        if not watch.tolerance then
            warn_once(state, watch)
        end
    end
end

---@type fun(state: SimState): Watch
recorder.watch = monitors.define {
    name = "scri",
    step = recorder.step,
    copy = function(twin, watch, original)
        twin.signal = original.signal and table.move(original.signal, 1, #original.signal, 1, {})
        watch.tolerance = nil
    end,
    rewind = function(state, _, s)
        state.signal, state.monitors.scri = signal.rewind(state.signal, s), {}
    end,
    save = function(state, _, notes)
        notes.signal = state.signal
    end,
    load = function(state, watch, notes)
        watch.tolerance = nil
        state.signal = notes.signal and (native.restore(notes.signal, state.core:options())
            or error("its signal does not fit its grid", 0))
    end,
}

return recorder
