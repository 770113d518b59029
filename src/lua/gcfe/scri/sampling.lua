-- A waveform at other times, in one direction, and against frequency.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local complex = require "gcfe.values.complex"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local host = require "gcfe.c.host"
local native = require "gcfe.c.signal"
local waveform = require "gcfe.scri.waveform"
local wplot = require "gcfe.scri.plot"

local MOST_BYTES = 2e9 -- of a resampled waveform

-- A spectrum has this many frequencies in each 2 pi / length of the signal, and goes on until this
-- part of the signal's power is left. Its ends are loud from this part of the peak on.
local FINENESS, LEFT_OVER, LOUD_END = 4, 1e-6, 0.05

api.define({
    name = "w:at",
    usage = "w:at(u [, field, l, m])",
    topic = "Scri",
    about = 'Returns a mode at any time u, as a complex number. It is interpolated through eight '
        .. 'cuts. The field is "h" by default, and l and m are those of the loudest mode.',
    words = function()
        return waveform.field_name.words
    end,
    example = waveform.EXAMPLE .. 'print(w:at(2.5, "psi4", 2, 0))',
}, function(w, u, field, l, m)
    u = waveform.time(w, u, "w:at: u")
    field = field == nil and waveform.usual_field(w) or waveform.field_name(field, "w:at: field")
    l, m = waveform.choose(w, { field = field, l = l, m = m }, "w:at")
    waveform.review_mode(w, field, l, m, "w:at")
    local re, im = waveform.modes(w, field):get(l, m, { u })
    return complex.new(re[1], im[1])
end)

api.define({
    name = "w:resample",
    usage = "w:resample(du)",
    topic = "Scri",
    about = "Returns the same waveform at the times 0, du, 2 du and so on, as a Fourier transform "
        .. "or a comparison of two runs needs it.",
    example = waveform.EXAMPLE .. "print(w:resample(0.5).u[3])",
}, function(w, du)
    du = check.positive(du, "w:resample: du")
    local times, steps = {}, (w.u[#w.u] - w.u[1]) / du
    if steps * #w.rows[1] > MOST_BYTES then
        errors.fail("w:resample: du = %s would make %s cuts, which need %s GB; take a larger one",
            format.number(du), format.number(steps, 3), format.number(steps * #w.rows[1] / 1e9, 3))
    end
    for i = 0, math.floor(steps + 1e-9) do
        times[i + 1] = w.u[1] + i * du
    end
    return waveform.with_rows(w, native.resample(w.rows, w.options, times)).self
end)

api.define({
    name = "w:strain",
    usage = "w:strain(theta [, phi])",
    topic = "Scri",
    about = "Returns two lists that go with w.u: the polarisations h+ and hx, times r, that a "
        .. "detector sees in that direction. The arms of h+ lie along theta and phi.",
    example = waveform.EXAMPLE .. "local plus, cross = w:strain(math.pi / 2)\n"
        .. "print(plus[1], cross[1])",
}, function(w, theta, phi)
    theta = check.number(theta, "w:strain: theta")
    phi = check.number(phi == nil and 0 or phi, "w:strain: phi")
    if theta < 0 or theta > math.pi * (1 + 1e-9) then
        errors.fail("w:strain: theta must be from 0 to pi, in radians, got %s",
            format.number(theta))
    end
    waveform.review(w, "w:strain", "h")
    return waveform.modes(w, "h"):toward(math.min(theta, math.pi), phi)
end)

---The transform of a mode, on frequencies that lie evenly to both sides of 0 but miss it.
---@param modes Modes
---@param l integer
---@param m integer
---@param u number[]
---@return number[] omega
---@return Complex[] amplitude
local function transform(modes, l, m, u)
    local steps, length, times, power = #u - 1, u[#u] - u[1], {}, 0
    for i = 0, steps do
        times[i + 1] = u[1] + i * length / steps
    end
    local re, im = modes:get(l, m, times)
    for i = 0, steps do
        power = power + (re[i + 1] ^ 2 + im[i + 1] ^ 2) * (i % steps == 0 and 0.25 or 1)
    end
    power = power * length / steps
    local spacing, found, left, half = 2 * math.pi / (FINENESS * length), {}, power, 0
    repeat
        host.poll()
        local wanted, last = {}, math.min(half + 16 * FINENESS, FINENESS * steps // 2)
        for k = half + 1, last do
            table.move({ (k - 0.5) * spacing, (0.5 - k) * spacing }, 1, 2, #wanted + 1, wanted)
        end
        re, im = modes:transform(l, m, wanted, u[#u])
        for i in ipairs(wanted) do
            local k = half + (i + 1) // 2
            found[i % 2 == 1 and k or 1 - k] = complex.new(re[i], im[i])
            left = left - (re[i] ^ 2 + im[i] ^ 2) * spacing / (2 * math.pi)
        end
        half = last
    until left <= LEFT_OVER * power or half == FINENESS * steps // 2
    local omega = {}
    for k = 1 - half, half do
        omega[k + half] = (k - 0.5) * spacing
    end
    return omega, table.move(found, 1 - half, half, 1, {})
end

---@param w Waveform
---@param wanted {field: FieldName?, l: integer?, m: integer?}
---@param label string
---@return {omega: number[], amplitude: Complex[], field: FieldName, l: integer, m: integer}
local function spectrum(w, wanted, label)
    w = waveform.without_far_end(w)
    local field = wanted.field or waveform.usual_field(w)
    local l, m = waveform.choose(w, { field = field, l = wanted.l, m = wanted.m }, label)
    if #w.u < 2 then
        errors.fail("%s: the signal has only one cut; follow scri further", label)
    end
    waveform.review_mode(w, field, l, m, label)
    local modes, own_m = waveform.modes(w, field == "h" and "news" or field), field == "h" and -m
        or m
    local omega, amplitude = transform(modes, l, own_m, w.u)
    local last = waveform.cut_at(w, w.u[#w.u] - 5 * w.mass)
    local rings_for_ever = w.options.lambda < 0 and w.options.m == 0 -- its spectrum is of lines
    if modes:peak(l, own_m, last, #w.u) > LOUD_END * modes:peak(l, own_m)
        and not rings_for_ever then
        errors.warn("%s: the signal has not died down by u = %s, and its abrupt end smears the "
            .. "spectrum; follow scri further", label, format.number(w.u[#w.u], 4))
    end
    if field == "h" then -- dh_lm/du = -2 (-1)^m conj(news_l,-m)
        local news = amplitude
        amplitude = {}
        for k, frequency in ipairs(omega) do
            amplitude[k] = news[#omega + 1 - k]:conj() * complex.new(0, -2 * (-1) ^ m / frequency)
        end
    end
    return { omega = omega, amplitude = amplitude, field = field, l = l, m = m }
end

api.define({
    name = "w:spectrum",
    usage = "w:spectrum{field=, l=, m=}",
    topic = "Scri",
    about = "Returns a mode's Fourier transform, as the lists {omega, amplitude}. The amplitude is "
        .. "the integral of the mode times exp(i omega u), and the frequencies lie evenly to both "
        .. "sides of 0. So the mode's energy is the sum of |omega amplitude|^2, times the step in "
        .. "omega, over 32 pi^2. The strain counts as constant before and after the signal.",
    options = {
        { "field", waveform.field_name, about = 'what to transform; by default "h"' },
        table.unpack(waveform.MODE_OPTIONS),
    },
    example = waveform.RINGING_EXAMPLE .. "print(w:spectrum{ l = 2 })",
}, function(w, given)
    return format.printable(spectrum(w, check.options("w:spectrum", given), "w:spectrum"),
        function(s)
            return ("spectrum of %s, l = %d, m = %d: %d values of omega from %s to %s"):format(
                s.field, s.l, s.m, #s.omega, format.number(s.omega[1], 3),
                format.number(s.omega[#s.omega], 3))
        end)
end)

---It shows where the modulus is above a thousandth of its peak. The two sides of a real signal's
---spectrum are alike, so that gets only one.
wplot.add_kind("spectrum", function(w, subject)
    local found, sizes, peak = spectrum(w, subject, "w:plot"), {}, 0
    for k, amplitude in ipairs(found.amplitude) do
        sizes[k] = amplitude:abs()
        peak = math.max(peak, sizes[k])
    end
    local first, last, is_even = #sizes // 2 + 1, #sizes // 2 + 2, true
    for k, size in ipairs(sizes) do
        is_even = is_even and math.abs(size - sizes[#sizes + 1 - k]) <= 1e-6 * peak
        if size > 1e-3 * peak then
            first, last = math.min(first, k), math.max(last, k)
        end
    end
    first = is_even and #sizes // 2 + 1 or first
    local own = wplot.FIELDS[found.field] or { "", found.field, 0 }
    return { { x = table.move(found.omega, first, last, 1, {}),
        y = table.move(sizes, first, last, 1, {}) }, log = peak > 0,
        ylabel = ("spectrum  |%s(ω)|"):format(own[2]),
        xlabel = "frequency  " .. wplot.in_units(w, "ω", -1) }
end)
