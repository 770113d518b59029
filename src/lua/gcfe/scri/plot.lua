-- w:plot: a stack of panels about one mode of a waveform. Other files add their own kinds of panel.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local complex = require "gcfe.values.complex"
local errors = require "gcfe.base.errors"
local labels = require "gcfe.plots.labels"
local plot = require "gcfe.plots.plot"
local ringdown = require "gcfe.scri.ringdown"
local spec = require "gcfe.plots.spec"
local terms = require "gcfe.scri.terms"
local waveform = require "gcfe.scri.waveform"

---What a panel is to show: the user's options, with these filled in.
---@class Subject: Target
---@field field FieldName
---@field l integer
---@field m integer
---@field solution Solution? of the fit to lay over it
---@field is_field_given boolean
---@field phi number?
---@field background boolean?

---@alias PanelMaker fun(w: Waveform, subject: Subject): table a panel, as gcfe.plot takes one

local wplot = {
    ---For each field its name, its symbol and its power of length, if it has more than a name.
    FIELDS = {
        h = { "strain", "r h", 1 },
        news = { "news", "N", 0 },
        psi4 = { "curvature", "r Ψ₄", -1 },
        density = { "energy density", "ε", 1 },
        flow = { "momentum density", "j", 1 },
        stress = { "stress", "σ", 1 },
    },
}

local makers, kinds = {}, {}

---Adds a kind of panel, for w:plot{kind = name}.
---@param name string
---@param maker PanelMaker
function wplot.add_kind(name, maker)
    makers[name], kinds[#kinds + 1] = maker, name
    table.sort(kinds)
end

---@param w Waveform
---@param symbol string
---@param power integer of length
---@return string the symbol with its unit
function wplot.in_units(w, symbol, power)
    return labels.in_units(symbol, power, w.options.lambda == 0 and w.options.m or nil)
end

---@param w Waveform
---@param field FieldName
---@param pattern string? to set the symbol in, instead of after the name
---@return string
local function field_label(w, field, pattern)
    local own = wplot.FIELDS[field] or { "", field, 0 }
    local text = wplot.in_units(w, (pattern or "%s"):format(own[2]), own[3])
    return (pattern or own[1] == "") and text or own[1] .. "  " .. text
end

---@param w Waveform
---@return table panel against the time on scri, with no series yet
function wplot.against_time(w)
    return { x = w.u,
        xlabel = w.options.lambda == 0 and "Bondi time  " .. wplot.in_units(w, "u", 1)
            or "time on scri  t" }
end

---@param w Waveform
---@param subject Subject
---@return Complex where the mode settles: the fit's constant, or else its last value
local function settled(w, subject)
    for _, term in ipairs(subject.solution or {}) do
        if term.omega:abs() == 0 then
            return term.start
        end
    end
    local re, im = waveform.modes(w, subject.field):get(subject.l, subject.m)
    return subject.solution and complex.new(0, 0) or complex.new(re[#re], im[#im])
end

---@param w Waveform
---@param solution Solution
---@return integer[] cuts those in the fit's window
---@return Complex[] values of the fit there
local function fitted(w, solution)
    local cuts, values, window = {}, {}, solution.window
    for i = waveform.cut_at(w, window.from) + 1, waveform.cut_at(w, window.to) do
        local sum = 0
        for _, term in ipairs(solution) do
            sum = sum + terms.value(term, w.u[i] - window.from)
        end
        cuts[#cuts + 1], values[#cuts + 1] = i, sum
    end
    return cuts, values
end

wplot.add_kind("signal", function(w, subject)
    local panel, modes = wplot.against_time(w), waveform.modes(w, subject.field)
    local re, im = modes:get(subject.l, subject.m)
    local level = subject.background == false and settled(w, subject) or complex.new(0, 0)
    local real, peak = true, modes:peak(subject.l, subject.m)
    for i = 1, #re do
        real = real and math.abs(im[i]) <= 1e-6 * peak
        re[i], im[i] = re[i] - level.re, im[i] - level.im
    end
    panel.ylabel = field_label(w, subject.field, subject.background == false and "Δ(%s)" or nil)
    panel[1] = { y = re, label = not real and "Re" or subject.solution and "signal" or nil }
    panel[2] = not real and { y = im, label = "Im" } or nil
    if subject.solution then
        local fit, cuts, values = { x = {}, y = {}, label = "fit", style = "dashed" },
            fitted(w, subject.solution)
        for k, i in ipairs(cuts) do
            fit.x[k], fit.y[k] = w.u[i], values[k].re - level.re
        end
        panel[#panel + 1] = fit
        panel.xrange = { subject.solution.window.from, subject.solution.window.to }
    end
    return panel
end)

---The logarithm of a real signal plunges at each zero, to a depth that is chance.
---@param sizes number[]
---@return number[]? range that holds every crest, and the last value
local function range_of_crests(sizes)
    local least, most = math.huge, 0
    for i, size in ipairs(sizes) do
        local crest = size > 0 and size >= (sizes[i - 1] or 0) and size >= (sizes[i + 1] or 0)
        least, most = crest and math.min(least, size) or least, math.max(most, size)
    end
    least = math.min(least, math.max(sizes[math.max(1, #sizes * 9 // 10)], sizes[#sizes]))
    return most > 1e-200 and most < math.huge
        and { math.max(least / 20, most * 1e-16), 2 * most } or nil
end

wplot.add_kind("modulus", function(w, subject)
    local panel, sizes = wplot.against_time(w), {}
    local re, im = waveform.modes(w, subject.field):get(subject.l, subject.m)
    local less = subject.background == false or subject.background == nil and subject.field == "h"
    local level = less and settled(w, subject) or 0
    for i = 1, #re do
        sizes[i] = (complex.new(re[i], im[i]) - level):abs()
    end
    panel.log, panel.ylabel = true, field_label(w, subject.field, less and "|Δ(%s)|" or "|%s|")
    panel[1] = { y = sizes, label = subject.solution and "signal" }
    if subject.solution then
        local misfit, cuts, values = { x = {}, y = {}, label = "residual", color = 3 },
            fitted(w, subject.solution)
        for k, i in ipairs(cuts) do
            misfit.x[k], misfit.y[k] = w.u[i], (complex.new(re[i], im[i]) - values[k]):abs()
        end
        panel[2] = misfit
    else
        local shown = subject.xrange or { 0, math.huge }
        panel.range = range_of_crests(table.move(sizes, waveform.cut_at(w, shown[1]),
            waveform.cut_at(w, shown[2]), 1, {}))
    end
    return panel
end)

wplot.add_kind("energy", function(w)
    local panel = wplot.against_time(w)
    if w.options.lambda ~= 0 then
        local energies, sums = waveform.energies(w), {}
        for i, work in ipairs(w.self.work) do
            sums[i] = energies[1] + work
        end
        panel.ylabel, panel[1] = "energy  E", { y = energies, label = "energy" }
        panel[2] = { y = sums, label = "the first, plus the work", style = "dashed" }
        return panel
    end
    -- The integral of the flux, which even a weak wave keeps clear of the energy's rounding.
    local sums, power = { 0 }, waveform.modes(w, "news"):power()
    for i = 2, #power do
        sums[i] = sums[i - 1] + (power[i] + power[i - 1]) * (w.u[i] - w.u[i - 1]) / (8 * math.pi)
    end
    panel.ylabel, panel[1] = "radiated  " .. wplot.in_units(w, "E", 1), { y = sums }
    return panel
end)

---@param w Waveform
---@return FieldName
local function last_field(w)
    return w.series.fields[#w.series.fields].name
end

---Unless kinds are asked for, a small terminal gets as many as stay legible.
---@param w Waveform
---@param options table those of w:plot
---@return table figure as gcfe.plot takes it
function wplot.figure(w, options)
    local subject = setmetatable({}, { __index = options })
    subject.field, subject.is_field_given = options.field or last_field(w), options.field ~= nil
    subject.l, subject.m = waveform.choose(w, subject, "w:plot")
    local is_map = options.field == "density" and not (options.l or options.m or options.solution)
    local wanted = options.kind or is_map and { "map", "energy" }
        or { "signal", "modulus", not options.solution and "energy" or nil }
    local panels = {}
    for k = 1, options.kind and #wanted or math.min(#wanted, math.max(2, plot.room(options))) do
        local panel, above = makers[wanted[k]](w, subject), panels[k - 1]
        panel.xrange = panel.x == w.u and options.xrange or panel.xrange
        if above and above.xlabel == panel.xlabel then
            above.xlabel = nil
        end
        panels[k] = panel
    end
    panels[1].title = labels.heading(w.options, "M")
    panels[1].caption = panels[1].caption
        or ("on scri, l = %d, m = %d"):format(subject.l, subject.m)
    panels[1].title = options.title == nil and panels[1].title or nil
    return { panels = panels }
end

local fit_or_flag = check.that("true, false, or what w:fit or w:ringdown returned", function(value)
    return type(value) == "boolean" or ringdown.made[value]
end)

local kind_list = check.new("a kind of panel, or a list of up to 8", function(value)
    local list = type(value) == "string" and { value } or check.table.accept(value)
    return list and #list >= 1 and #list <= 8 and list or nil
end, kinds)

api.define({
    name = "w:plot",
    usage = "w:plot{field=, l=, m=, kind=, fit=, file=, ...}",
    topic = "Scri",
    about = "Plots a mode against Bondi time, on a linear and a logarithmic axis, with the energy "
        .. "radiated so far; or with a fit laid over it, and that fit's residual. With kind it "
        .. "draws the mode's spectrum, or a packet's reflection, against frequency. In anti-de "
        .. 'Sitter space field = "density", with no l or m, draws a map of the energy density on '
        .. "scri against time.",
    options = spec.join({
        { "field", waveform.field_name, about = 'what to plot; by default "psi4", or the fit\'s' },
    }, waveform.MODE_OPTIONS, {
        { "kind", kind_list, about = 'the one panel to draw, or a list: "signal", "modulus" (on a '
            .. 'logarithmic axis), "energy", "spectrum", "reflection" or "map" (over time and '
            .. "theta)" },
        { "phi", check.number, about = "the meridian that a map shows; by default 0" },
        { "fit", fit_or_flag, about = "the fit to show; true makes one" },
        { "background", check.boolean, about = "false takes off the value at which the mode "
            .. "settles, and marks it with a Δ; the strain's modulus has that by default. "
            .. "From a map of the density it takes off the mean over the sphere" },
    }, spec.TARGET),
    takes_path = true,
    example = waveform.EXAMPLE .. 'w:plot{ field = "h", kind = "signal", file = "strain.png" }',
}, function(w, given)
    local options = check.options("w:plot", given)
    for _, kind in ipairs(options.kind or {}) do
        check.one_of(kinds)(kind, "w:plot: kind")
    end
    local fit = options.fit == true and ringdown.fit(w, "w:plot",
        { field = options.field or last_field(w), l = options.l, m = options.m }) or options.fit
    for key, value in pairs(ringdown.made[fit] or {}) do
        if (options[key] or value) ~= value then
            errors.fail("w:plot: %s is %s, but the fit's is %s", key, errors.describe(options[key]),
                errors.describe(value))
        end
        options[key] = value
    end
    return plot.draw(wplot.figure(w, options), "w:plot", options)
end)

return wplot
