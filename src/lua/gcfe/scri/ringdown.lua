-- w:fit and w:ringdown, and the fit that they return.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local complex = require "gcfe.values.complex"
local errors = require "gcfe.base.errors"
local fit_errors = require "gcfe.scri.fit_errors"
local format = require "gcfe.base.format"
local noise = require "gcfe.scri.noise"
local spec = require "gcfe.plots.spec"
local stress = require "gcfe.scri.stress"
local signal = require "gcfe.scri.signal"
local terms = require "gcfe.scri.terms"
local waveform = require "gcfe.scri.waveform"

---@alias FitTerm {omega: Complex, amplitude: Complex, omega_error: number, amplitude_error: number}

---@class Fit: {[integer]: FitTerm}
---@field field FieldName
---@field l integer
---@field m integer
---@field parity string?
---@field from number
---@field to number
---@field residual number
---@field offset Complex? the strain's constant, if no term was left for it
---@field warning string?

---@class Request
---@field name string the call
---@field field FieldName
---@field l integer
---@field m integer
---@field parity string? the part of the mode that is fitted, if not all
---@field floor number the size of the rounding noise
---@field has_range boolean whether the user gave either end
---@field has_terms boolean whether the user gave the frequencies, or their number
---@field is_bent boolean whether the solver's damping reaches this mode
---@field noise fun(window: Window): number the grid's, as a root mean square
---@field advice string? what would lessen that
---@field windows Window[]

local ringdown = {}

local MOST_TERMS, LEAST_CUTS = 24, 8

-- Rounding leaves about this much in a mode, for a hole of mass 1, and so does a louder mode for
-- each unit of its own size.
local ROUNDING = 1e-13
local MASS_POWER = { h = 1, news = 0, psi4 = -1 }

-- The loudest mode is judged from this many masses on, when the first burst has passed.
local BURST = 15

-- A strain under this, in units of the mass, leaves the anchored gauge's damping of the shear off.
local WEAK_STRAIN = 0.01

-- How much better a fit must get before the strain's constant gives up its term.
local CLEARLY = 30

-- A mode whose peak is under this multiple of its noise may be nothing else. Late ranges that
-- are under its square are left out, if one is left from the FREELY-th on, where the hole rings.
local CLEAR, FREELY = 10, 5

-- In anti-de Sitter space the grid has faint modes of its own, which may outlast the hole's. So no
-- range is chosen in which the ringing has faded to this part of itself.
local FADED = 1e-4

---@type table<Fit, {solution: Solution, field: FieldName, l: integer, m: integer}>
ringdown.made = setmetatable({}, { __mode = "k" })

---@param w Waveform
---@param field FieldName
---@return number size of the loudest mode
local function peak(w, field)
    local loudest = 0
    for _, mode in ipairs(waveform.carried(w)) do
        loudest = math.max(loudest, waveform.modes(w, field):peak(mode.l, mode.m))
    end
    return loudest
end

---@param w Waveform
---@param mode {field: FieldName, l: integer, m: integer}
---@param from number
---@param to number
---@return number noise as a root mean square
local function noise_in(w, mode, from, to)
    local first, last, sum = waveform.cut_at(w, from), waveform.cut_at(w, to), 0
    local floor = w.advice and noise.floor(w, mode.field, mode.l, mode.m, first)
    for i = first, floor and last or 0 do
        sum = sum + floor[i] ^ 2
    end
    return math.sqrt(sum / (last - first + 1))
end

---The loudest mode; but if that is the grid's own, the loudest that stands clear of its noise.
---@param w Waveform
---@param wanted {l: integer?, m: integer?, from: number, to: number}
---@param name string
---@return integer l
---@return integer m
local function choose(w, wanted, name)
    local l, m = waveform.choose(w, wanted, name)
    local first, last = waveform.cut_at(w, wanted.from), waveform.cut_at(w, wanted.to)
    local function clearance(own_l, own_m)
        return waveform.modes(w, "psi4"):peak(own_l, own_m, first, last)
            / noise_in(w, { field = "psi4", l = own_l, m = own_m }, wanted.from, wanted.to)
    end
    local best = w.advice and not wanted.l and clearance(l, m)
    for own = 2, best and best < CLEAR and w.options.ntheta - 1 or 0 do
        local _, own_m = waveform.choose(w, { l = math.max(own, math.abs(wanted.m or 0)),
            m = wanted.m, from = wanted.from, to = wanted.to }, name)
        local clear = own >= math.abs(own_m) and clearance(own, own_m) or 0
        if clear > best then
            l, m, best = own, own_m, clear
        end
    end
    return l, m
end

---@param w Waveform
---@param name string
---@param field FieldName
---@param options table those of w:fit
---@return Request
local function request_for(w, name, field, options)
    local last = w.u[#w.u]
    local from, to = options.from or 0, options.to or last
    if #w.u < LEAST_CUTS or from < 0 or to > last * (1 + 1e-9) or from >= to then
        errors.fail("%s: from and to must be increasing and within the signal, which has %s from "
            .. "u = 0 to %s; got %s and %s", name, format.count(#w.u, "cut"), format.number(last),
            format.number(from), format.number(to))
    end
    local l, m = choose(w, { field = field, l = options.l, m = options.m, to = to,
        from = options.from or math.min(BURST * w.mass, to / 2) }, name)
    if waveform.modes(w, field):peak(l, m) == 0 then
        errors.fail("%s: the mode l = %d, m = %d does not ring down, for it is zero throughout%s",
            name, l, m, 2 * math.abs(m) < w.options.nphi and ""
            or ("; the grid carries it only with nphi = %d or more"):format(2 * math.abs(m) + 1))
    end
    local series = { u = w.u, mass = w.mass, has_constant = field == "h",
        is_undamped = w.options.lambda < 0 and w.options.m == 0,
        free_from = w.options.lambda < 0 and stress.end_of_work(w, to) or nil }
    series.re, series.im = waveform.modes(w, field):get(l, m)
    local parity = stress.keep_parity(w, series, { field = field, l = l, m = m }, options.parity,
        name)
    local floor = ROUNDING * ((MASS_POWER[field] and w.mass ^ MASS_POWER[field]
        or waveform.energies(w)[1] / 10) + peak(w, field))
    local function level(window)
        return noise_in(w, { field = field, l = l, m = m }, window.from, window.to)
    end
    local windows = terms.candidates(series, options.from, options.to, floor)
    while series.free_from and windows[#windows].swing < FADED * windows[1].swing do
        windows[#windows] = nil
    end
    for k = #windows, FREELY, -1 do
        if windows[k].swing > CLEAR ^ 2 * level(windows[k]) then
            windows = table.move(windows, 1, k, 1, {})
            break
        end
    end
    return { name = name, field = field, l = l, m = m, floor = floor, advice = w.advice,
        noise = level, parity = parity,
        has_range = (options.from or options.to) ~= nil,
        has_terms = (options.modes or options.frequencies) ~= nil,
        is_bent = 2 * l >= w.options.ntheta and w.options.lambda == 0
            and ((w.options.a or 0) ~= 0 or peak(w, "h") > WEAK_STRAIN * w.mass),
        windows = windows }
end

---A part that is too small to show in those digits of the whole is shown as 0.
---@param z Complex
---@param digits integer
---@return string
local function shown(z, digits)
    local least = z:abs() / 10 ^ digits
    local re, im = math.abs(z.re) < least and 0 or z.re, math.abs(z.im) < least and 0 or z.im
    return (re < 0 and "" or " ") .. format.scalar(re, im, digits)
end

---@param fit Fit
---@return string
local function describe(fit)
    local rows, folded = { { " omega", "+-", "amplitude", "+-" } }, {}
    for k, term in ipairs(fit) do
        if k > 1 and term.amplitude:abs() < term.amplitude_error then
            folded[#folded + 1] = k
        else
            rows[#rows + 1] = { shown(term.omega, 7), format.number(term.omega_error, 1),
                shown(term.amplitude, 4), format.number(term.amplitude_error, 1) }
        end
    end
    local lines = { ("fit of %s, l = %d, m = %d%s"):format(fit.field, fit.l, fit.m,
        fit.parity and ", of " .. fit.parity .. " parity" or ""),
        ("from u = %s to %s, with the residual %s"):format(format.number(fit.from, 4),
            format.number(fit.to, 4), format.number(fit.residual, 2)), format.columns(rows) }
    lines[#lines + 1] = folded[1] and format.wrap("", ("and %s under %s: fit[%s]"):format(
        format.count(#folded, "term"), folded[2] and "their errors" or "its error",
        table.concat(folded, "], fit[")))
    lines[#lines + 1] = fit.offset and "offset " .. shown(fit.offset, 7)
    lines[#lines + 1] = fit.warning and format.wrap("warning: ", fit.warning)
    return table.concat(lines, "\n")
end

---Loudest first; of a real signal's pair, the one with Re omega > 0.
---@param list Term[]
---@param window Window
local function sort(list, window)
    local rank = {}
    for _, term in ipairs(list) do
        rank[term] = terms.loudness(term, window) * (term.omega.re > 0 and 1 + 1e-4 or 1)
    end
    table.sort(list, function(a, b)
        return rank[a] > rank[b]
    end)
end

---The user's view of a solution, after any warning about it.
---@param request Request
---@param solution Solution
---@param count integer? how many terms the user asked for; one more is the strain's constant
---@return Fit
local function publish(request, solution, count)
    local window = solution.window
    local fit = { field = request.field, l = request.l, m = request.m, from = window.from,
        parity = request.parity, to = window.to,
        residual = window.size > 0 and solution.misfit / window.size or 0 }
    local listed = table.move(solution, 1, count or #solution, 1, {})
    fit.offset = solution[#listed + 1] and solution[#listed + 1].start
    if solution.movable > 0 then
        sort(listed, window)
    end
    local level = request.noise(window)
    for k, term in ipairs(listed) do
        fit[k] = { omega = term.omega, amplitude = terms.value(term, -window.from),
            omega_error = math.max(term.omega_error,
                solution.movable > 0 and fit_errors.of_omega(term, window, level) or 0),
            amplitude_error = math.max(term.start_error, level)
                * math.exp(-term.omega.im * window.from) }
    end
    local warning = fit_errors.warning(solution, request, level)
    if warning then
        fit.warning = ("the fit of l = %d, m = %d from u = %s to %s %s"):format(fit.l, fit.m,
            format.number(fit.from, 4), format.number(fit.to, 4), warning)
        errors.warn("%s: %s", request.name, fit.warning)
    end
    ringdown.made[fit] = { solution = solution, field = fit.field, l = fit.l, m = fit.m }
    return format.printable(fit, describe)
end

---@param request Request
---@param count integer
---@return Solution
local function fit_count(request, count)
    local besides = terms.steadiest(request.windows, count)
    local among = request.field == "h" and count > 1 and terms.free(besides.window, count - 1)
    return among and among.misfit < CLEARLY * besides.misfit and among or besides
end

---@param request Request
---@param frequencies (number|Complex)[]
---@return Solution
local function fit_amplitudes(request, frequencies)
    local list, has_zero = {}, false
    for k, omega in ipairs(frequencies) do
        list[k] = { omega = complex.new(0, 0) + omega }
        has_zero = has_zero or list[k].omega:abs() == 0
        for j = 1, k - 1 do
            if list[j].omega == list[k].omega then
                errors.fail("w:fit: frequencies %d and %d are the same, so their amplitudes cannot "
                    .. "be told apart", j, k)
            end
        end
    end
    list[#list + 1] = request.field == "h" and not has_zero and { omega = complex.new(0, 0) } or nil
    local best
    for _, window in ipairs(request.windows) do
        local solution = terms.fixed(window, list)
        if not best or 2 * solution.misfit / window.swing < best.misfit / best.window.swing then
            best = solution
        end
    end
    return best
end

---@param w Waveform
---@param name string the call
---@param options table those of w:fit
---@return Fit
function ringdown.fit(w, name, options)
    local frequencies, count = options.frequencies, options.modes
    if frequencies and count and count ~= #frequencies then
        errors.fail("%s: modes is %d, but frequencies has %d; give only one of them", name, count,
            #frequencies)
    end
    local request = request_for(w, name, options.field or waveform.usual_field(w), options)
    if frequencies then
        return publish(request, fit_amplitudes(request, frequencies), #frequencies)
    elseif count then
        return publish(request, fit_count(request, count), count)
    end
    return publish(request, terms.steadiest(request.windows))
end

local RANGE = {
    { "from", check.number, about = "where the fit starts in u; by default where it is steadiest" },
    { "to", check.number, about = "where it ends; by default 60 masses later, or with the signal" },
    { "parity", check.one_of { "even", "odd" },
        about = "in anti-de Sitter space, where the two ring differently, the part of the mode to "
            .. "fit. w:ringdown takes the even one, unless the wave was nearly all odd" },
}

local frequency_list = check.that(("a list of 1 to %d real or complex numbers"):format(MOST_TERMS),
    function(list)
        local count = 0
        for key, omega in pairs(check.table.accept(list) or {}) do
            if math.type(key) ~= "integer" or not complex.check.accept(omega) then
                return false
            end
            count = count + 1
        end
        return count >= 1 and count == #list and count <= MOST_TERMS
    end)

api.define({
    name = "w:fit",
    usage = 'w:fit{l=, m=, field="h", from=, to=, modes=n}',
    topic = "Scri",
    about = "Fits a sum of terms amplitude * exp(-i omega u) to a mode. It returns them as a list, "
        .. "loudest first, of {omega, amplitude, omega_error, amplitude_error}, with .residual: "
        .. "the norm of the misfit over that of the signal. An error is the most by which a value "
        .. "changes as the range or the number of terms does. A real signal has each omega twice, "
        .. "with either sign of Re omega. The strain's constant is a term with omega = 0, or "
        .. ".offset if the terms have none to spare. A fit that cannot be trusted warns, and keeps "
        .. "the reason as .warning.",
    options = spec.join(waveform.MODE_OPTIONS, RANGE, {
        { "field", waveform.field_name,
            about = 'what to fit; by default "h", and in anti-de Sitter space "stress"' },
        { "modes", check.integer(1, MOST_TERMS),
            about = "the number of terms; by default that which gives the steadiest ringing" },
        { "frequencies", frequency_list,
            about = "each term's omega, to be held fixed; the terms keep this order" },
    }),
    example = waveform.RINGING_EXAMPLE .. 'print(w:fit{ field = "psi4", from = 25, modes = 4 })',
}, function(w, given)
    return ringdown.fit(w, "w:fit", check.options("w:fit", given))
end)

api.define({
    name = "w:ringdown",
    usage = "w:ringdown{l=, m=, from=, to=}",
    topic = "Scri",
    about = "Returns the complex frequency at which a mode of Psi_4 rings, and then the fit that "
        .. "it came from, as w:fit gives it. The mode goes as exp(-i omega u), with Re omega > 0 "
        .. "and Im omega < 0. Its error is omega.error. In anti-de Sitter space the mode is one of "
        .. "the stress, and may decay without ringing. "
        .. "If the fit is under the noise, too short, too early or not stable to "
        .. "one part in a thousand, it warns and says what would help.",
    options = spec.join(waveform.MODE_OPTIONS, RANGE),
    example = waveform.RINGING_EXAMPLE
        .. "local omega, fit = w:ringdown{}\nprint(omega, fit.residual)",
}, function(w, given)
    local options = check.options("w:ringdown", given)
    if signal.is_flat(w.options) then
        errors.fail("w:ringdown: flat space has no hole to ring; w:spectrum{} has the frequencies")
    end
    options.field = w.series.fields[#w.series.fields].name
    options.parity = options.parity or w.options.lambda < 0 and "main" or nil
    local fit = ringdown.fit(w, "w:ringdown", options)
    local term = terms.ringing(ringdown.made[fit].solution) or fit[1]
    for _, published in ipairs(fit) do -- whose error has the noise in it too
        term = rawequal(published.omega, term.omega) and published or term
    end
    return complex.measured(terms.folded(term), term.omega_error), fit
end)

return ringdown
