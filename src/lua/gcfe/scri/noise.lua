-- The noise floor of a waveform.
--
-- The solver finds the strain, the news and Psi_4 in three separate ways, and yet in each mode
--     h(u) - h(0) = integral of h'        h'(u) - h'(0) = -2 integral of Psi_4,
-- with h' = -2 conj(news). What is left of these is an estimate of the mode's error. It holds all
-- that the grid puts into the signal, whether that comes from the wave or from the hole alone.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local packet = require "gcfe.running.packet"
local waveform = require "gcfe.scri.waveform"

---@alias Residual {re: number[], im: number[]}

local noise = {}

-- In masses: the time over which a residual's change is measured, and the widest step between two
-- cuts that is no gap in the signal.
local BLOCK, WIDEST_STEP = 4, 1.5

-- A mode is wrong once its noise is this part of it; and that matters, once it is this part of the
-- loudest mode. The strain's estimate runs about three times too high.
local WRONG, MATTERS = { h = 0.03, news = 0.01, psi4 = 0.01 }, 2e-3

-- A mode has sunk into the noise once it stays under this multiple of it: for this many masses,
-- and for this part of the signal.
local SUNK, SUNK_TIME, SUNK_PART = 3, 30, 1 / 3

local MOST_JUDGED = 12 -- modes, of a whole waveform

local ROUNDING = 1e-11 -- for a hole of mass 1
local LEAST_ENERGY = 1e-7 -- an error in the Bondi energy that is let pass, in masses
local MASS_POWER = { h = 1, news = 0, psi4 = -1 }

---For each step between cuts, its first node and the weights that integrate a cubic through four.
---@param w Waveform
---@return number[][]
local function quadrature(w)
    local u, rules = w.u, {}
    for i = 1, #u - 1 do
        local first, du = math.max(math.min(i - 1, #u - 3), 1), u[i + 1] - u[i]
        local rule = { first = first, is_gap = du > WIDEST_STEP * w.mass }
        for a = first, math.min(first + 3, #u) do
            local sum = 0
            for side = -1, 1, 2 do
                local at, weight = u[i] + du * (1 + side / math.sqrt(3)) / 2, du / 2
                for b = first, math.min(first + 3, #u) do
                    weight = a == b and weight or weight * (at - u[b]) / (u[a] - u[b])
                end
                sum = sum + weight
            end
            rule[#rule + 1] = sum
        end
        rules[i] = rule
    end
    return rules
end

---@param w Waveform
---@param values number[]
---@param scale number
---@param rates number[]
---@param rate_scale number
---@return number[] residual of scale (values - values[1]) = rate_scale times the rates' integral
local function imbalance(w, values, scale, rates, rate_scale)
    w.quadrature = w.quadrature or quadrature(w)
    local residual = { 0 }
    for i, rule in ipairs(w.quadrature) do
        local change = scale * (values[i + 1] - values[i])
        for k, weight in ipairs(rule) do
            change = change - rate_scale * weight * rates[rule.first + k - 1]
        end
        residual[i + 1] = residual[i] + (rule.is_gap and 0 or change)
    end
    return residual
end

---@param w Waveform
---@param l integer
---@param m integer that of the strain
---@return Residual strain
---@return Residual news
local function residuals(w, l, m)
    local h_re, h_im = waveform.modes(w, "h"):get(l, m)
    local news_re, news_im = waveform.modes(w, "news"):get(l, -m)
    local psi4_re, psi4_im = waveform.modes(w, "psi4"):get(l, m)
    local sign = (-1) ^ m
    return { re = imbalance(w, h_re, 1, news_re, -2 * sign),
        im = imbalance(w, h_im, 1, news_im, 2 * sign) },
        { re = imbalance(w, news_re, sign, psi4_re, 1),
            im = imbalance(w, news_im, -sign, psi4_im, 1) }
end

---@param values Residual
---@param first integer
---@param last integer
---@return number the most by which they differ from the first
local function spread(values, first, last)
    local re, im, most = values.re, values.im, 0
    for i = first + 1, last do
        most = math.max(most, (re[i] - re[first]) ^ 2 + (im[i] - im[first]) ^ 2)
    end
    return math.sqrt(most)
end

---@param w Waveform
---@return boolean
function noise.is_known(w)
    return w.series.lambda_sign == 0 and #w.u >= 4
end

---The strain keeps the errors of its past, from the cut `since` on. The other two do not.
---@param w Waveform
---@param field FieldName
---@param l integer
---@param m integer
---@param since integer?
---@return number[] floor by cut
function noise.floor(w, field, l, m, since)
    local strain, news = residuals(w, l, field == "news" and -m or m)
    local floor, u, time, first = { 0 }, w.u, BLOCK * w.mass, since or 1
    while field == "h" and #floor < #u do
        local i = #floor + 1
        floor[i] = i <= first and 0 or math.max(floor[i - 1], math.sqrt(
            (strain.re[i] - strain.re[first]) ^ 2 + (strain.im[i] - strain.im[first]) ^ 2))
    end
    first = 1
    while field ~= "h" and first < #u do
        local last = u[#u] - u[first] < 2 * time and #u
            or math.max(waveform.cut_at(w, u[first] + time), first + 1)
        local level = spread(news, first, last)
            / (field == "psi4" and math.max(u[last] - u[first], time) or 2)
        for i = first, last do
            floor[i] = level
        end
        first = last
    end
    return floor
end

---@param w Waveform
---@param field FieldName
---@param l integer
---@param m integer
---@return number size for the strain, of its change
local function size(w, field, l, m)
    if field ~= "h" then
        return waveform.modes(w, field):peak(l, m)
    end
    local re, im = waveform.modes(w, field):get(l, m)
    return spread({ re = re, im = im }, 1, #re)
end

---@param list number[]
---@return number
local function largest(list)
    local most = 0
    for _, value in ipairs(list) do
        most = math.max(most, value)
    end
    return most
end

---@param w Waveform
---@param field FieldName
---@return {l: integer, m: integer, peak: number}[] modes the loudest first
local function ranked(w, field)
    local modes = waveform.carried(w)
    for k, mode in ipairs(modes) do
        mode.peak, mode.order = waveform.modes(w, field):peak(mode.l, mode.m), k
    end
    table.sort(modes, function(a, b)
        return a.peak > b.peak or a.peak == b.peak and a.order < b.order
    end)
    return modes
end

---@param w Waveform
---@param field FieldName
---@param l integer
---@param m integer
---@param floor number[]
---@return string? fault
local function sinking(w, field, l, m, floor)
    local re, im = waveform.modes(w, field):get(l, m)
    local u, i = w.u, #w.u
    while i > 1 and re[i] ^ 2 + im[i] ^ 2 < (SUNK * floor[i]) ^ 2 do
        i = i - 1
    end
    if u[#u] - u[i] > math.max(SUNK_TIME * w.mass, SUNK_PART * u[#u]) then
        return ("is lost in the grid's noise, of about %s, from u = %s on"):format(
            format.number(floor[#u], 1), format.number(u[i], 3))
    end
end

---@param w Waveform
---@param field FieldName
---@param l integer
---@param m integer
---@param is_brief boolean? whether to let pass a mode that only ends in the noise
---@return string? fault
function noise.fault(w, field, l, m, is_brief)
    local rounding = ROUNDING * w.mass ^ (MASS_POWER[field] or 0)
    local own = noise.is_known(w) and size(w, field, l, m) or 0
    if own < rounding then
        return nil
    end
    w.loudest = w.loudest or ranked(w, "news")[1]
    local loudest = size(w, field, w.loudest.l, field == "news" and w.loudest.m or -w.loudest.m)
    for _, term in ipairs(w.source and w.source.packets or {}) do -- whose echo may be still to come
        loudest = math.max(loudest, math.sqrt(4 * math.pi * packet.energy(term) / term.duration)
            / packet.band(term, 1).peak ^ MASS_POWER[field])
    end
    local floor = noise.floor(w, field, l, m)
    local worst, fault = largest(floor), nil
    if worst > math.max(WRONG[field] * own, MATTERS * loudest, rounding) then
        fault = ("has noise of about %s from the grid, against a size of %s"):format(
            format.number(worst, 1), format.number(own, 2))
    elseif field ~= "h" and not is_brief and own > loudest / 30
        and floor[#floor] > 1e-2 * rounding then
        fault = sinking(w, field, l, m, floor)
    end
    return fault and ("the mode l = %d, m = %d of %s %s"):format(l, m, field, fault)
end

---What is wrong with the loudest modes of a field, if anything is. In the news a faint mode with
---m ~= 0 counts too: aliasing in phi makes such modes, and with them a kick that symmetry forbids.
---@param w Waveform
---@param field FieldName
---@param is_brief boolean?
---@return string? fault
function noise.main_fault(w, field, is_brief)
    local modes = noise.is_known(w) and ranked(w, "news") or {}
    for k = 1, math.min(#modes, MOST_JUDGED) do
        local l, m = modes[k].l, field == "news" and modes[k].m or -modes[k].m
        local least = field == "news" and m ~= 0 and MATTERS or 1 / 3
        local fault = modes[k].peak >= least * modes[1].peak
            and noise.fault(w, field, l, m, is_brief)
        if fault then
            return fault
        end
    end
end

---The Bondi energy should fall by what the news carries off.
---@param w Waveform
---@return string? fault
local function energy_fault(w)
    local energies, power = waveform.energies(w), waveform.modes(w, "news"):power()
    local radiated = imbalance(w, power, 0, power, -1 / (4 * math.pi))[#w.u]
    local miss = math.abs(energies[#w.u] - energies[1] + radiated)
    if miss > math.max(radiated / 10, LEAST_ENERGY * w.mass)
        and radiated > ROUNDING ^ 2 * w.mass then
        return ("the energy's change is off by %s, while the news carries off only %s, as "
            .. "w:radiated gives it"):format(format.number(miss, 2), format.number(radiated, 2))
    end
end

---Lets a waveform warn, once for each field, as it hands out what is not to be trusted.
---@param w Waveform
---@param advice string
---@param is_told any whether the user has just been warned of it as a whole
function noise.attach(w, advice, is_told)
    local seen = {}
    w.advice = noise.is_known(w) and advice or nil
    w.review = not is_told and w.advice and function(call, field, l, m)
        local key = ("%s %s %s"):format(field, l, m)
        if not seen[field] and not seen[key] then
            local fault = field == "energy" and energy_fault(w)
                or field ~= "energy" and (l and noise.fault or noise.main_fault)(w, field, l, m)
            seen[key], seen[field] = true, fault
            if fault then
                errors.warn("%s: %s; %s", call, fault, advice)
            end
        end
    end or nil
end

api.define({
    name = "w:noise",
    usage = 'w:noise("h" or "news" or "psi4", l [, m])',
    topic = "Scri",
    about = "Returns an estimate of the error in that w:mode, as a list that goes with w.u. The "
        .. "strain, the news and Psi_4 are found separately, and this is how far they miss being "
        .. "each other's derivatives. A signal that is not well above it is the grid's, and not "
        .. "the hole's. It cannot see an error that keeps the three in step, such as that of a "
        .. "wave which was damped on its way in.",
    words = function()
        return waveform.field_name.words
    end,
    example = waveform.EXAMPLE .. 'print(w:mode("h", 2)[#w.u], w:noise("h", 2)[#w.u])',
}, function(w, field, l, m)
    field = waveform.field_name(field, "w:noise: field")
    l = check.integer(waveform.least_l(w, field), w.options.ntheta - 1)(l, "w:noise: l")
    m = check.integer(-l, l)(m == nil and 0 or m, "w:noise: m")
    if not noise.is_known(w) then
        errors.fail("w:noise needs a signal with lambda = 0, and of four cuts or more")
    end
    return noise.floor(w, field, l, m)
end)

return noise
