-- Once Bondi time has begun, every step adds to the signal, and the run watches its own accuracy.
local box = require "gcfe.running.box"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local monitors = require "gcfe.running.monitors"
local native = require "gcfe.c.signal"
local signal = require "gcfe.scri.signal"
local verdict = require "gcfe.running.verdict"

---@class Watch
---@field scale number? of time in the signal
---@field checked_u number? when the last check was
---@field accuracy Accuracy what it found
---@field terms number? for gcfe.running.box
---@field drift number? the largest of the energy's balance so far
---@field judged number? the u at which the signal's noise was last judged
---@field good_rows integer? the length of the signal at the last check that passed
---@field tolerance number? set while follow_scri runs, which then reports for itself
---@field lost string? why the accuracy is gone

local recorder = {}

---In units of the mass: the least spacing of the recorded cuts, and that of the checks.
recorder.CUT_SPACING = 0.02
local CHECK_SPACING = 0.5

recorder.TOLERANCE = 0.02

-- A wave that takes a hundredth of the mass may leave the hole heavier by only a few times this.
-- In flat space the energy is all the wave's, and is wanted to fewer digits.
local LARGEST_DRIFT, LARGEST_FLAT_DRIFT = 1e-4, 5e-3

-- A smaller drift counts too, from this size on, if it is this part of the energy radiated. A wave
-- that carries off under FAINT of the mass is not looked for in the mass.
local NOTABLE_DRIFT, PART_OF_RADIATED, FAINT = 1e-6, 0.02, 1e-9

---@param drift number
---@return string
local function describe_drift(drift)
    return ("the energy plus the energy radiated has %s by %s of itself"):format(
        drift < 0 and "fallen" or "risen", format.number(math.abs(drift), 2))
end

---@param core Core
---@param drift number
---@return string? fault
function recorder.energy_error(core, drift)
    local largest = signal.is_flat(core:options()) and LARGEST_FLAT_DRIFT or LARGEST_DRIFT
    return math.abs(drift) > largest
        and describe_drift(drift) .. ", so the mass is no better than that" or nil
end

---@param state SimState
---@return string? fault
local function change_error(state)
    local watch = recorder.watch(state)
    local drift = select(2, state.core:bondi()).drift
    local worst = math.abs(drift) > math.abs(watch.drift or 0) and drift or watch.drift or 0
    if recorder.energy_error(state.core, drift) or signal.is_flat(state.core:options()) then
        return recorder.energy_error(state.core, drift)
    end
    local first, last = signal.energy(state.signal[1]), signal.energy(state.signal[#state.signal])
    local radiated = 1 - last / (1 + drift) / first
    if math.abs(worst) > math.max(NOTABLE_DRIFT, PART_OF_RADIATED * radiated)
        and radiated > FAINT then
        return ("%s, while the wave has carried off only %s of it; so changes in the mass and the "
            .. "momentum are no better than that"):format(describe_drift(worst),
            format.number(radiated, 2))
    end
end

---Collective. Warns a call that gives a mass if the energy's balance leaves that in doubt.
---@param state SimState
---@param call string
---@return boolean warned
function recorder.review_mass(state, call)
    local fault = state.signal and state.core:options().lambda == 0 and change_error(state)
    if fault then
        errors.warn_here(call .. ": %s; %s", fault,
            verdict.blame(state))
    end
    return fault and true or false
end

---Checks the accuracy now.
---@param state SimState
function recorder.check(state)
    local core, watch = state.core, recorder.watch(state)
    local u = core:bondi_time()
    local tolerance, fault = watch.tolerance or recorder.TOLERANCE, nil
    local accuracy = box.is_empty(core) and box.accuracy(state, watch, tolerance)
        or u and core:accuracy() or watch.accuracy -- past the last cut, it is final
    if accuracy.violation > tolerance or accuracy.violation ~= accuracy.violation then
        fault = ("the Weyl constraint is violated by %s of the curvature"):format(
            format.number(accuracy.violation, 2))
    elseif math.abs(accuracy.drift) > tolerance then
        fault = describe_drift(accuracy.drift)
    end
    watch.checked_u, watch.accuracy = u, accuracy
    if math.abs(accuracy.drift) > math.abs(watch.drift or 0) then
        watch.drift = accuracy.drift
    end
    if not fault then
        watch.good_rows, watch.lost = #state.signal, nil
    elseif not watch.lost then
        watch.lost = ("at u = %s %s, above the tolerance %s; %s"):format(format.number(u, 4), fault,
            format.number(tolerance), verdict.blame(state))
    end
end

---@param state SimState
---@param watch Watch
local function warn_once(state, watch)
    if watch.lost then
        if verdict.is_new(state, "lost") then
            errors.warn("the accuracy is gone: %s", watch.lost)
        end
    elseif recorder.energy_error(state.core, watch.accuracy.drift) and not state.warned.lost
        and not state.core:traits().timelike then
        verdict.warn(state, "drift", recorder.energy_error(state.core, watch.accuracy.drift))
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
    watch.scale = watch.scale
        or signal.time_scale(rows[1] and rows or { row }, state.core:options())
    local mass = watch.scale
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
    start = function(state)
        if not state.signal then -- timelike scri has a cut from s = 0 on
            recorder.step(state)
        end
    end,
    step = recorder.step,
    copy = function(twin, watch, original)
        local old, new = original.core:options(), twin.core:options()
        twin.signal = original.signal and {}
        for i, row in ipairs(original.signal or {}) do
            twin.signal[i] = old.ntheta == new.ntheta and old.nphi == new.nphi and row
                or twin.core:take_row(original.core, row)
        end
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
