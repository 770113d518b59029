-- Warnings, when the constraints of a run or of its wave stop being small against their terms.
local format = require "gcfe.base.format"
local incoming = require "gcfe.running.incoming"
local measure = require "gcfe.c.violation"
local monitors = require "gcfe.running.monitors"
local verdict = require "gcfe.running.verdict"

-- The steps between two looks, which cost under half a step each: in a sound run; and at its start
-- and end, while the curves focus and the ratio is above SUSPECT, or the wave's is ten times that.
local PERIOD, SHORT_PERIOD, SUSPECT = 32, 10, 0.001

local NEARLY_NULL, FOCUSING = 0.9, 0.7 -- the tilt and the bending from which they get the blame

-- G over its terms, with the strength and the bending that it must have besides. At the ends of a
-- coarse grid a strong wave reaches 0.11 and a weak one 0.5, and yet they converge; rounding in
-- flat space reaches 2. Where the curves focus, an error only grows.
local ALARMS = {
    { ratio = 0.05, strength = 0.01, bending = FOCUSING },
    { ratio = 0.15, strength = 0.02, bending = 0 },
    { ratio = 0.6, strength = 1e-3, bending = 0 },
}

-- The same for the wave alone, in which no hole's field hides it. A wave that is right to a tenth
-- stays under 0.02, or 0.1 while it enters.
local WAVE_ALARM = 0.12

---@class Record
---@field looked integer? the step of the last look
---@field terms number? the largest so far. Where a wave has passed and left only its error behind,
---G is as large as the present terms, and harmless
---@field wave_G number? the largest so far, as are the next
---@field wave_terms number?
---@field period integer? the steps to the next look

---@param state SimState
---@param record Record
---@return Record
local function look(state, record)
    local core, options = state.core, state.core:options()
    local s, steps = core:clock()
    -- From follow_scri's first cut on, its own check takes over, if there is a hole.
    if not core:traits().boundaries or core:bondi_time() and not options.centre then
        return { looked = steps, period = PERIOD }
    end
    local found = measure.constraints(core)
    local terms = math.max(record.terms or 0, found.terms)
    for _, alarm in ipairs(ALARMS) do
        if found.G > alarm.ratio * terms and found.strength > alarm.strength
            and found.bending >= alarm.bending and not verdict.is_by_choice(state) then
            found.cause = found.tilt > NEARLY_NULL and "null slice"
                or found.bending > FOCUSING and "caustic" or nil
            verdict.warn(state, "constraints", ("the constraints are no longer small: at s = %s, "
                .. "G is %s, or %s of the terms in it, at rho = %s, theta = %s%s. Do not trust the "
                .. "run from here on"):format(format.number(s), format.number(found.G, 2),
                format.number(found.G / terms, 2), format.number(found.rho, 4),
                format.number(found.theta, 3),
                options.nphi > 1 and ", phi = " .. format.number(found.phi, 3) or ""), found)
        end
    end
    local wave_G = math.max(record.wave_G or 0, found.wave_G)
    local wave_terms = math.max(record.wave_terms or 0, found.wave_terms)
    if wave_G > WAVE_ALARM * wave_terms and wave_terms > 0
        and incoming.has_wave(core) and not state.warned.constraints
        and found.bending < FOCUSING and not verdict.is_by_choice(state) then
        verdict.warn(state, "wave", ("the wave does not keep the constraints: by s = %s, its part "
            .. "of G has reached %s of the terms in it, so it may be wrong by more than that")
            :format(format.number(s, 4), format.number(wave_G / wave_terms, 2)))
    end
    local is_suspect = found.G > SUSPECT * terms and found.bending > FOCUSING
        or found.wave_G > 10 * SUSPECT * wave_terms and incoming.has_wave(core)
    return { looked = steps, terms = terms, wave_G = wave_G, wave_terms = wave_terms,
        period = is_suspect and SHORT_PERIOD or PERIOD }
end

---@param state SimState
---@param record Record
---@return integer
local function steps_since_look(state, record)
    return select(2, state.core:clock()) - (record.looked or 0)
end

monitors.define {
    name = "violation",
    step = function(state, record)
        if steps_since_look(state, record) >= (record.period or SHORT_PERIOD) then
            state.monitors.violation = look(state, record)
        end
    end,
    finish = function(state, record)
        if steps_since_look(state, record) >= SHORT_PERIOD then
            look(state, record)
        end
    end,
}
