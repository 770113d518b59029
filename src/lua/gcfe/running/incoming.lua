-- Warnings of waves that will not enter, or will not last, as the user meant.
--
-- A pulse is known beforehand. A Lua wave is watched as it comes in, and is asked for no later
-- time than the solver asks for, until the boundary is gone. A packet chooses its own grid.
local complex = require "gcfe.values.complex"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local host = require "gcfe.c.host"
local measure = require "gcfe.c.violation"
local monitors = require "gcfe.running.monitors"
local pulse = require "gcfe.running.pulse"
local resolution = require "gcfe.base.resolution"
local verdict = require "gcfe.running.verdict"
local waves = require "gcfe.running.waves"

---@class Incoming what is known of one side's wave
---@field changes integer the boundary changes that the run had when this began
---@field steps integer
---@field peak number the largest size of a Lua wave so far
---@field peak_s number? when that was, until the wave has been tried there
---@field early number the integral of its size before scri passes that end
---@field late number and after
---@field outruns integer how many trials in a row it varied too fast
---@field looked number the time of the last look at the grid
---@field background number? the size of its mode on the grid before it came
---@field own_rate number? and the error that the differences make in that
---@field size number that of the wave on the grid, which forgets slowly
---@field highest number? the largest that this has been
---@field shortest number the least duration that the points of a ball can carry
---@field scri number when scri passes that end
---@field is_faulty boolean? whether a Lua wave has had its warning
---@field error number its error there, as a part of itself

local incoming = {}

local NOTHING = 0.01 -- the part of a pulse that counts as none of it
local ROUNDING = 1e-9 -- of its peak: what a formula leaves of a wave that is over
local MUCH = 0.2 -- the part that, if scri cuts it off or the grid falsifies it, spoils a result
local LEAST_STEPS = 5 -- in a pulse
local LEAST_CELLS = 12 -- that light crosses during a pulse; with these it is right to a tenth
local WIDTH = 35 / 128 -- a pulse's integral over its height, as a part of its duration
local PERIOD = 16 -- steps between the trials of a Lua wave, each of which costs some 100 calls
local CELLS = 25 -- the grid is looked at about this many times as a wave crosses it
local SPIN_WEIGHT = { left = -2, right = 2 }

---@param core Core
---@param side string
---@return CorePulse[] pulses without the packets
local function pulses_of(core, side)
    local list = {}
    for _, term in ipairs(core:boundary(side).pulses) do
        list[#list + 1] = (term.shape or "pulse") == "pulse" and term or nil
    end
    return list
end

---@param core Core
---@return boolean whether either end has been given a wave
function incoming.has_wave(core)
    local left, right = core:boundary("left"), core:boundary("right")
    return left.external or right.external or #left.pulses + #right.pulses > 0
end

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

---Collective. A centre makes the steps so short that they say nothing of the points in a wave.
---@param core Core
---@return number duration the least for a pulse on such a grid, or else 0
local function shortest_on_ball(core)
    local options = core:options()
    return options.centre and options.lambda >= 0
        and LEAST_CELLS * measure.truncation(core, "right").crossing / options.nrho or 0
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
    else -- a carrier of three periods doubles the width of its band
        local excess = shortest_on_ball(core) * (1 / term.duration + math.abs(term.omega) / 19)
        if excess > 1 then
            errors.warn_here("%s is too short for the grid, and enters wrongly. Make it longer, or "
                .. "take nrho = %.0f or more", name, 2 * excess * core:options().nrho)
        end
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
    for _, term in ipairs(pulses_of(core, side)) do
        if not old[pulse.describe({ term }, 17)] then
            review_pulse(core, side, term)
        end
    end
    if settings.external and deadline(core, side) < core:clock() then
        errors.warn_here("this wave cannot reach the physical region: scri passed the %s end at "
            .. "s = %s", side, format.number(deadline(core, side), 4))
    end
end

---@param state SimState
---@param name string
---@param lost number the part of it that comes after scri
---@param scri number
local function review_lateness(state, name, lost, scri)
    if lost > MUCH and verdict.is_new(state, "late") then
        errors.warn_here("%.0f%% of %s is too late to reach the hole: scri passes the right "
            .. "end at s = %s. Let it end by then; for the same wave on another mass m, the "
            .. "duration goes as 1/m and the amplitude as m^4", 100 * lost, name,
            format.number(scri, 4))
    end
end

---Collective. A wave that scri cuts off, or that comes from inside the hole, will do for a test of
---the boundary, but not for a waveform.
---@param state SimState
---@param goal Goal
local function start(state, _, goal)
    local core = state.core
    if goal.name ~= "sim:follow_scri" or not core:traits().boundaries then
        return
    end
    local left, scri = core:boundary("left"), deadline(core, "right")
    for _, term in ipairs(core:boundary("right").takes_waves and pulses_of(core, "right") or {}) do
        local lost = part_after(term, scri)
        review_lateness(state, pulse.describe { term }, lost <= 1 - NOTHING and lost or 0, scri)
    end
    if left.takes_waves and (left.external or left.pulses[1]) and not state.warned.hidden
        and (left.throat or core:clock() == 0 and core:horizon(true))
        and verdict.is_new(state, "hidden") then
        errors.warn_here("nothing of the left wave reaches scri: that end is behind the hole's "
            .. "horizon. Send the wave in from the right")
    end
end

---@param wave function
---@param s number
---@return number
local function size_at(wave, s)
    local size = 0
    for _, angle in ipairs { 1.13, 2.71 } do
        local re, im = complex.parts((wave(s, angle, angle - 0.76)))
        size = math.max(size, math.sqrt(re * re + im * im))
    end
    return size
end

---A step reads a wave at its ends and its middle. Whether a parabola through those misses it. In
---the far tail of a Gaussian it does so by right, and there the wave only rises or only falls.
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
    local a, b, c, d = values[1]:abs(), values[4]:abs(), values[2]:abs(), values[3]:abs()
    local is_tail = a < b and b < c and c < d or a > b and b > c and c > d
    return (0.28 * values[1] + 0.84 * values[2] - 0.12 * values[3] - values[4]):abs() > 0.05 * size
        and not is_tail
end

---@param core Core
---@param side string
---@param wave function
---@param s number
---@return string? fault
function incoming.angular_fault(core, side, wave, s)
    local options = core:options()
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

---Follows a Lua wave through the last step. It is tried between the grid's points now and then,
---and just after each peak.
---@param core Core
---@param side string
---@param wave function
---@param known Incoming
---@param from number when that step began
---@return string? fault
local function try_wave(core, side, wave, known, from)
    local s, steps, scri = core:clock(), known.steps, known.scri
    local middle, part = (from + s) / 2, s <= scri and "early" or "late"
    local size = resolution.try(size_at, wave, middle) or 0
    known[part] = known[part] + size * (s - from)
    if steps % PERIOD == 0 then
        known.outruns = size >= ROUNDING * known.peak
            and resolution.try(outruns_step, wave, from, s) and known.outruns + 1 or 0
    end
    local tried = (steps % PERIOD == 0 or steps & steps - 1 == 0) and s
    local is_over = size < NOTHING * known.peak
    if size > known.peak then
        known.peak, known.peak_s = size, middle
    elseif known.peak_s then
        tried, known.peak_s = known.peak_s, nil
    end
    if known.outruns >= 3 -- a wave that starts or stops outruns one step by right
        or is_over and (known.early + known.late) / known.peak < LEAST_STEPS * WIDTH * (s - from)
    then
        return ("varies too fast for steps of %s; it needs more points in rho"):format(
            format.number(s - from, 2))
    elseif is_over and (known.early + known.late) / known.peak < WIDTH * known.shortest then
        return "is too short for the grid, and enters wrongly; it needs more points in rho"
    elseif known.early < NOTHING * known.late then
        return ("does not reach the physical region: scri passed that end at s = %s, before it")
            :format(format.number(scri, 4))
    end
    return tried and incoming.angular_fault(core, side, wave, tried) or nil
end

---Once the boundary is gone, asks a Lua wave for what it still had to bring.
---@param state SimState
---@param known Incoming
local function review_rest(state, known)
    local scri, late = known.scri, 0
    for i = 1, scri < math.huge and 400 or 0 do
        late = late + (resolution.try(size_at, state.waves.right, scri * (1 + i / 100)) or 0)
    end
    late = late * scri / 100
    review_lateness(state, "the right wave", late > 0 and late / (late + known.early) or 0, scri)
end

---Collective. Adds up the error that the differences make in a wave on the grid. A hole's own field
---may have a part in the wave's mode, and then the wave counts with its size at the boundary.
---@param state SimState
---@param side string
---@param known Incoming
---@param amplitude number
local function follow_wave(state, side, known, amplitude)
    local core = state.core
    local found, s = measure.truncation(core, side), core:clock()
    local elapsed = s - known.looked
    known.looked = s
    known.background, known.own_rate = known.background or found.size, known.own_rate or found.rate
    local is_weak = known.background > amplitude
    local size = is_weak and amplitude or found.size
    local rate = is_weak and math.max(found.rate - 10 * known.own_rate, 0) or found.rate
    known.size = math.max(size, known.size * math.exp(-5 * elapsed / found.crossing))
    known.highest = math.max(known.highest or 0, size)
    if size > MUCH * known.highest and known.highest > amplitude / 4 then
        known.error = known.error * math.exp(-elapsed / found.crossing)
            + elapsed * rate / known.size
    end
    if host.agree(amplitude > 0 and known.error > MUCH) then
        verdict.warn(state, "wave", ("the wave from the %s is too short for the grid: by s = %s "
            .. "it has an error of some %.0f%%, which is still growing"):format(
            side, format.number(s, 4), 100 * math.min(known.error, 0.9)), { cause = "rho" })
    end
end

---@param state SimState
---@param sides table<string, Incoming>
---@param side string
---@param from number
local function step_side(state, sides, side, from)
    local core, wave, known = state.core, state.waves[side], sides[side]
    local settings = core:boundary(side)
    if not (settings.takes_waves and (wave or settings.pulses[1])) then
        return
    elseif not known or known.changes ~= #state.changes then
        known = { changes = #state.changes, steps = 0, peak = 0, early = 0, late = 0, outruns = 0,
            scri = deadline(core, side), looked = from, size = 0, error = 0,
            shortest = shortest_on_ball(core) }
    end
    sides[side], known.steps = known, known.steps + 1
    local fault = wave and not known.is_faulty and try_wave(core, side, wave, known, from)
    if fault then
        known.is_faulty = true
        if not state.replaying then
            state.warned.wave = core:clock()
            errors.warn_here("the " .. side .. " wave %s", fault)
        end
    end
    if (known.steps - 1) % math.max(core:options().nrho // CELLS, 2) == 0 then
        local amplitude, pulses = known.is_faulty and 0 or known.peak, pulses_of(core, side)
        for _, term in ipairs(pulses) do
            amplitude = amplitude + complex.new(term.re, term.im):abs()
        end
        if wave or pulses[1] then
            follow_wave(state, side, known, amplitude)
        end
    end
end

monitors.define {
    name = "incoming",
    start = start,
    step = function(state, sides, from)
        if state.core:traits().boundaries then
            for _, side in ipairs(waves.SIDES) do
                step_side(state, sides, side, from)
            end
        elseif next(sides) then
            if sides.right and state.waves.right then
                review_rest(state, sides.right)
            end
            sides.left, sides.right = nil, nil
        end
    end,
}

return incoming
