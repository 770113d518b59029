-- Warnings of a wave on timelike scri that is not smooth. The boundary data hold three of its time
-- derivatives, so a jump in it, or in either of the first two, is an impulse that no grid resolves.
local complex = require "gcfe.values.complex"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local incoming = require "gcfe.running.incoming"
local monitors = require "gcfe.running.monitors"
local verdict = require "gcfe.running.verdict"

local deformation = {}

-- In units of sqrt(-3 / lambda): the time over which a jump's effect is judged, the spacing of the
-- samples that find it, and how far to either side the wave's own size is sought.
local EFFECT, FINE, SURROUNDINGS = 0.1, 1e-3, 10

-- As parts of that size: the jump, and the tenth difference over whole steps, that count as none.
local NO_JUMP, NO_KINK = 1e-4, 2e-5

local DIFFERENCE, PERIOD = 10, 4 -- the steps that one look spans, and those between two looks

-- The value, the slope and the curvature at the first of five samples, for unit spacing.
local ONE_SIDED = { { 1, 0, 0, 0, 0 }, { -25 / 12, 4, -3, 4 / 3, -1 / 4 },
    { 35 / 12, -26 / 3, 19 / 2, -14 / 3, 11 / 12 } }
local WHAT_JUMPS = { "is not zero", "has a slope that is not zero",
    "has a second derivative that is not zero" }

local WHY = "The boundary data take three time derivatives of the wave, so the constraints are "
    .. "violated, and the results depend on the grid"

---@param core Core
---@return number
local function unit(core)
    return math.sqrt(-3 / core:options().lambda)
end

---Collective.
---@param state SimState
---@param first number
---@param spacing number
---@param count integer
---@return number[][]? samples each with the wave's parts at every point; nil if it raises an error
local function sample(state, first, spacing, count)
    local wave, samples = state.waves.right, {}
    local parts = wave and function(...)
        return complex.parts((wave(...)))
    end
    for n = 1, count do
        samples[n] = state.core:wave(first + (n - 1) * spacing, nil, parts)
        if not samples[n] then
            return nil
        end
    end
    return samples
end

---@param samples number[][]
---@param weights number[]
---@return number the largest size of their sum with those weights
local function combine(samples, weights)
    local most = 0
    for i = 1, #samples[1] do
        local sum = 0
        for n, weight in ipairs(weights) do
            sum = sum + weight * samples[n][i]
        end
        most = math.max(most, math.abs(sum))
    end
    return most
end

---Collective.
---@param state SimState
---@param so_far boolean? leave the future out
---@return number size of the wave around the present time; no run survives more than 1
function deformation.size_nearby(state, so_far)
    local s, L, most = state.core:clock(), unit(state.core), 0
    for k = -40, so_far and 0 or 40 do
        local time = s + SURROUNDINGS * L * k * math.abs(k) / 40 ^ 2
        local samples = time >= 0 and sample(state, time, 0, 1)
        most = math.max(most, samples and combine(samples, { 1 }) or 0)
    end
    return math.min(most, 1)
end

---Collective. Refuses what timelike scri cannot take.
---@param state SimState
---@param side string
---@param given table the options of sim:boundary
function deformation.check(state, side, given)
    if side ~= "right" then
        errors.fail('sim:boundary: in anti-de Sitter space only the "right" end, which is scri, '
            .. "is a boundary")
    elseif (given.mode or state.core:boundary(side).mode) ~= state.core:boundary(side).mode
        or given.reflection and combine({ given.reflection }, { 1 }) > 0 then
        errors.fail("sim:boundary: the scri of anti-de Sitter space has no other mode, and no "
            .. "reflection matrix: it is a mirror, and {wave = ...} deforms it")
    end
end

---Collective. Call this before the wave changes, and its result afterwards.
---@param state SimState
---@return function review
function deformation.watch_change(state)
    local s, spacing = state.core:clock(), FINE * unit(state.core)
    local old, old_size = sample(state, s, spacing, 5), deformation.size_nearby(state)
    return function()
        local new = old and sample(state, s, spacing, 5)
        if not new then
            return
        end
        local size, was_silent = math.max(old_size, deformation.size_nearby(state)), true
        for n, values in ipairs(new) do
            for i in ipairs(values) do
                values[i], was_silent = values[i] - old[n][i], was_silent and old[n][i] == 0
            end
        end
        for k, weights in ipairs(ONE_SIDED) do
            if combine(new, weights) * (EFFECT / FINE) ^ (k - 1) > NO_JUMP * size then
                state.warned.jump = s
                return errors.warn_here("the wave jumps as it is attached at s = %s: %s %s "
                    .. "there. %s. %s", format.number(s),
                    was_silent and "it" or "its difference from the old one",
                    WHAT_JUMPS[k], WHY, was_silent
                    and "Let it rise smoothly from zero, as a gcfe.pulse{ start = sim.s } does"
                    or "Keep the old wave, and add to it one that rises smoothly from zero")
            end
        end
    end
end

---Collective. Looks ahead for a jump in a Lua wave.
---@param state SimState
local function look(state)
    local s = state.core:clock()
    local step, binomial = state.core:next_time(math.huge) - s, { 1 }
    local samples = sample(state, s, step, DIFFERENCE + 1)
    for k = 1, DIFFERENCE do
        binomial[k + 1] = -binomial[k] * (DIFFERENCE + 1 - k) / k
    end
    local kink = samples and combine(samples, binomial)
    if kink and kink > NO_KINK * combine(samples, { 1 })
        and kink > NO_KINK * deformation.size_nearby(state) and verdict.is_new(state, "jump") then
        errors.warn_here("the wave jumps between s = %s and %s, or its slope or second derivative "
            .. "does, or it varies too fast for steps of %s. %s. Let it start and end smoothly, as "
            .. "sin(pi s / duration)^8 does", format.number(s, 4),
            format.number(s + DIFFERENCE * step, 4), format.number(step, 2), WHY)
    end
end

---@param state SimState
---@return boolean
local function is_watched(state)
    return state.waves.right ~= nil and not state.replaying and state.core:traits().timelike
end

monitors.define {
    name = "deformation",
    start = function(state)
        if is_watched(state) and not state.warned.jump then
            look(state)
        end
    end,
    step = function(state)
        local s, steps = state.core:clock()
        if steps % PERIOD ~= 0 or not is_watched(state) then
            return
        elseif not state.warned.jump then
            look(state)
        end
        local fault = steps % PERIOD ^ 2 == 0 and not state.warned.wave
            and incoming.angular_fault(state.core, "right", state.waves.right, s)
        if fault and verdict.is_new(state, "wave") then
            errors.warn_here("the right wave %s", fault)
        end
    end,
}

return deformation
