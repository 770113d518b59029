-- Warnings of waves that will not enter as the user meant.
local complex = require "gcfe.values.complex"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local host = require "gcfe.c.host"
local monitors = require "gcfe.running.monitors"
local pulse = require "gcfe.running.pulse"
local resolution = require "gcfe.base.resolution"
local verdict = require "gcfe.running.verdict"

local incoming = {}

local NOTHING = 0.01 -- the part of a pulse that counts as none of it
local MUCH = 0.2 -- the part that, if scri cuts it off, spoils a waveform
local LEAST_STEPS = 5 -- in a pulse; its width at half height is a quarter of its duration
local PERIOD = 16 -- steps between the trials of a Lua wave, each of which costs some 100 calls
local SPIN_WEIGHT = { left = -2, right = 2 }

---@param term CorePulse
---@param s number
---@return number part of the pulse's integral that comes after s
local function part_after(term, s)
    local x = math.pi * math.max(0, math.min(1, (s - term.start) / term.duration))
    local integral = 35 * x - 28 * math.sin(2 * x) + 7 * math.sin(4 * x)
        - 4 / 3 * math.sin(6 * x) + math.sin(8 * x) / 8 -- of 128 sin(x)^8
    return 1 - integral / (35 * math.pi)
end

---@param core Core
---@param side string
---@return number s after which nothing from that end can reach the physical region
local function deadline(core, side)
    return core:options().lambda < 0 and math.huge or core:scri_passes(side)
end

---@param core Core
---@param side string
---@param term CorePulse
local function review_pulse(core, side, term)
    local now, scri = core:clock(), deadline(core, side)
    local step, name = core:next_time(math.huge) - now, pulse.describe { term }
    if part_after(term, now) < NOTHING then
        errors.warn_here("nothing of %s enters: it is over by the present s = %s. Its start is an "
            .. "absolute time, so give start = sim.s", name, format.number(now))
    elseif part_after(term, scri) > 1 - NOTHING then
        errors.warn_here("nothing of %s reaches the physical region: scri passes the %s end at "
            .. "s = %s, before it. Give an earlier start or a shorter duration", name, side,
            format.number(scri, 4))
    elseif term.duration < LEAST_STEPS * step then
        errors.warn_here("%s is too short for steps of %s, and enters wrongly or not at all. Give "
            .. "it a duration of %s or more, or take more points", name, format.number(step, 2),
            format.number(2 * LEAST_STEPS * step, 2))
    end
end

---Collective. Reviews the wave that a side has just been given.
---@param core Core
---@param side string
---@param before CorePulse[] those that it had already
function incoming.attached(core, side, before)
    local settings, old = core:boundary(side), {}
    for _, term in ipairs(before) do
        old[pulse.describe({ term }, 17)] = true
    end
    for _, term in ipairs(settings.pulses) do
        if not old[pulse.describe({ term }, 17)] then
            review_pulse(core, side, term)
        end
    end
    if settings.external and deadline(core, side) < core:clock() then
        errors.warn_here("this wave cannot reach the physical region: scri passed the %s end at "
            .. "s = %s", side, format.number(deadline(core, side), 4))
    end
end

---Collective. A pulse that scri cuts off will do for a test of the boundary, not for a waveform.
---@param state SimState
---@param goal Goal
local function start(state, _, goal)
    local core = state.core
    if goal.name ~= "sim:follow_scri" or select(3, core:domain())
        or not core:boundary("right").takes_waves then
        return
    end
    local scri = deadline(core, "right")
    for _, term in ipairs(core:boundary("right").pulses) do
        local lost = part_after(term, scri)
        if lost > MUCH and lost <= 1 - NOTHING and verdict.is_new(state, "late") then
            errors.warn_here("%.0f%% of %s is too late to reach the hole: scri passes the right "
                .. "end at s = %s. Let it end by then; for the same wave on another mass m, the "
                .. "duration goes as 1/m and the amplitude as m^4", 100 * lost,
                pulse.describe { term }, format.number(scri, 4))
        end
    end
end

---A step reads a wave at its ends and its middle. Whether a parabola through those misses it.
---@param wave function
---@param from number
---@param to number
---@return boolean
local function outruns_step(wave, from, to)
    local values, size = {}, 0
    for i, part in ipairs { 0, 0.5, 1, 0.3 } do
        values[i] = complex.new(complex.parts((wave(from + part * (to - from), 1.13, 0.37))))
        size = math.max(size, values[i]:abs())
    end
    return (0.28 * values[1] + 0.84 * values[2] - 0.12 * values[3] - values[4]):abs() > 0.05 * size
end

---@param core Core
---@param side string
---@param wave function
---@param trial table
---@param from number when the last step began
---@return string? fault
local function try_wave(core, side, wave, trial, from)
    local s, options = core:clock(), core:options()
    if trial.steps % PERIOD == 0 then
        trial.outruns = resolution.try(outruns_step, wave, from, s) and trial.outruns + 1 or 0
    end
    if trial.outruns >= 3 then
        return ("varies too fast for steps of %s; it needs more points in rho"):format(
            format.number(s - from, 2))
    end
    return resolution.fault {
        fn = function(_, theta, phi)
            return complex.parts((wave(s, theta, phi)))
        end,
        rho = { 0 },
        ntheta = options.ntheta,
        nphi = options.nphi,
        weight = SPIN_WEIGHT[side],
    }
end

---Now and then after a step, tries the Lua waves between the grid's points. Rank 0 does so alone.
---@param state SimState
---@param trials table by side. A wave that starts or stops outruns one step by right, not several
---@param from number when that step began
local function step(state, trials, from)
    if host.rank > 0 or not next(state.waves) or select(3, state.core:domain()) then
        return
    end
    for _, side in ipairs { "left", "right" } do
        local wave, trial = state.waves[side], trials[side]
        trial = trial and trial.changes == #state.changes and trial
            or { changes = #state.changes, steps = 0, outruns = 0 }
        trials[side], trial.steps = trial, trial.steps + 1
        local is_due = trial.steps % PERIOD == 0 or trial.steps & trial.steps - 1 == 0
        if wave and is_due and not trial.fault and state.core:boundary(side).takes_waves then
            trial.fault = try_wave(state.core, side, wave, trial, from)
            if trial.fault then
                errors.warn_here("the " .. side .. " wave %s", trial.fault)
            end
        end
    end
end

monitors.define {
    name = "incoming",
    start = start,
    step = step,
    rewind = function(_, trials)
        trials.left, trials.right = nil, nil
    end,
}

return incoming
