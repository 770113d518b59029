-- The checks of empty anti-de Sitter space. It has no curvature or energy of its own to hold an
-- error against, so the waves set the scale. They never leave, and in time they move to higher l.
local deformation = require "gcfe.running.deformation"
local format = require "gcfe.base.format"
local measure = require "gcfe.c.violation"
local monitors = require "gcfe.running.monitors"
local verdict = require "gcfe.running.verdict"

---@class Spectrum
---@field age number? the time integral of the energy, over L^2. Waves trade energy once it nears 1
---@field since number? when the next three sums began
---@field all number? of the squares of psi_0's modes on scri
---@field top_l number? of those with the last two l
---@field top_m number? of the others with the last m

local box = {}

-- Noise breaks the constraints on purpose. In units of L, the energy that an edit may leave
-- unexplained, and the least size of the terms in G after one.
local EDITED_ENERGY, EDITED_TERMS = 1e-7, 1e-2

local STILL_RISING = 1.2

local PERIOD = 16 -- the steps between two looks at the spectrum

-- The last harmonics may hold this share of the signal from that age on, and more before it.
local LARGEST_SHARE, RIPE_AGE = 1e-3, 3

---@param core Core
---@return boolean
function box.is_empty(core)
    return core:traits().timelike and core:options().m == 0
end

---@param core Core
---@return number
local function unit(core)
    return math.sqrt(-3 / core:options().lambda)
end

---Collective. While a wave is only beginning, its errors count against what is to come.
---@param state SimState
---@return number growth 1 or more: the factor by which the wave on scri is still to rise
local function growth_to_come(state)
    local soon, so_far = deformation.size_nearby(state), deformation.size_nearby(state, true)
    return soon > so_far and soon / so_far or 1
end

---Collective.
---@param state SimState
---@param gap number between the energy and the work, which is too large for the work so far
---@return boolean whether it is no measure of the run's error
function box.excuses(state, gap)
    return box.is_empty(state.core) and (state.edits[1] and gap <= EDITED_ENERGY * unit(state.core)
        or growth_to_come(state) > STILL_RISING)
end

---Collective. In place of core:accuracy(); gcfe.scri.work watches the energy.
---@param state SimState
---@param record {terms: number?} the largest size so far of the terms in G, which this updates
---@param tolerance number
---@return Accuracy
function box.accuracy(state, record, tolerance)
    local found = measure.constraints(state.core)
    record.terms = math.max(record.terms or 0, found.wave_terms,
        state.edits[1] and EDITED_TERMS * unit(state.core) or 0)
    local violation = found.wave_G == 0 and 0 or found.wave_G / record.terms
    return { violation = violation > tolerance and violation / growth_to_come(state) or violation,
        drift = 0 }
end

---Collective.
---@param core Core
---@param spectrum Spectrum
local function add_modes(core, spectrum)
    local options = core:options()
    for _, mode in ipairs(core:modes("psi0", math.pi / 2)) do
        local part = mode.l >= options.ntheta - 2 and "top_l"
            or mode.m ~= 0 and math.abs(mode.m) == (options.nphi - 1) // 2 and "top_m" or nil
        local square = mode.re ^ 2 + mode.im ^ 2
        spectrum.all = (spectrum.all or 0) + square
        if part then
            spectrum[part] = (spectrum[part] or 0) + square
        end
    end
end

---Collective.
---@param state SimState
---@param spectrum Spectrum
local function judge(state, spectrum)
    local options, in_l = state.core:options(), (spectrum.top_l or 0) >= (spectrum.top_m or 0)
    local share = (in_l and spectrum.top_l or spectrum.top_m or 0) / (spectrum.all or 0)
    if share * math.min(spectrum.age / RIPE_AGE, 1) ^ 2 > LARGEST_SHARE then
        verdict.warn(state, "cascade", ("the grid is losing the waves as their energy cascades to "
            .. "higher harmonics: by s = %s, %s of the signal on scri is in the last that it "
            .. "holds, %s"):format(format.number((state.core:clock()), 4), format.number(share, 2),
            in_l and ("l = %d and %d"):format(options.ntheta - 2, options.ntheta - 1)
            or ("|m| = %d"):format((options.nphi - 1) // 2)), { cause = in_l and "theta" or "phi" })
    end
end

-- The modes swing through zero, so they are summed over the time that light takes to cross the box.
monitors.define {
    name = "cascade",
    step = function(state, spectrum, from)
        local core = state.core
        if not box.is_empty(core) then
            return
        end
        local L, s, steps = unit(core), core:clock()
        spectrum.age = (spectrum.age or 0) + (s - from) * math.abs(core:bondi().energy) / L ^ 2
        if steps % PERIOD ~= 0 or (spectrum.age / RIPE_AGE) ^ 2 <= LARGEST_SHARE then
            return
        end
        spectrum.since = spectrum.since or s
        add_modes(core, spectrum)
        if s - spectrum.since >= math.pi * L then
            judge(state, spectrum)
            spectrum.since, spectrum.all, spectrum.top_l, spectrum.top_m = nil, nil, nil, nil
        end
    end,
}

return box
