-- Turns the table that gcfe.plot takes into a figure.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local complex = require "gcfe.values.complex"
local destination = require "gcfe.plots.destination"
local errors = require "gcfe.base.errors"
local figure = require "gcfe.plots.figure"
local labels = require "gcfe.plots.labels"
local mesh = require "gcfe.plots.mesh"
local palette = require "gcfe.plots.palette"

local spec = {}

local FUNCTION_POINTS = 401

---@param list any
---@param holds fun(item: any): any
---@return boolean
local function is_list_of(list, holds)
    if not check.table.accept(list) then
        return false
    end
    local count = 0
    for _, value in pairs(list) do
        count = count + 1
        if not holds(value) then
            return false
        end
    end
    return count == #list
end

local numbers = check.that("a list of real numbers", function(list)
    return is_list_of(list, function(value) return type(value) == "number" end)
end)

local values = check.that("a list of numbers, or a function of x", function(y)
    return type(y) == "function" or is_list_of(y, complex.parts)
end)

local color = check.new('an integer, 1 or more, or a colour such as "#1f77b4"', function(value)
    local index = check.integer(1).accept(value)
    local digits = type(value) == "string" and value:match("^#(%x%x%x%x%x%x)$")
    return index and palette.curve(index) or digits and tonumber(digits, 16) or nil
end)

---@type Option[]
local SERIES = {
    { "x", numbers }, { "y", values }, { "z", check.table }, { "levels", numbers },
    { "label", check.string }, { "color", color },
    { "style", check.one_of { "lines", "points", "linespoints", "dashed", "dotted" } },
    { "width", check.that("a number from 0.1 to 20", function(width)
        return check.is_finite(width) and width >= 0.1 and width <= 20
    end) },
}

---@type Option[]
local MARK = { { "x", check.number }, { "y", check.number }, { "label", check.string },
    { "color", color } }

---@param ... Option[]
---@return Option[] with the first option of each name
function spec.join(...)
    local joined, seen = {}, {}
    for _, options in ipairs { ... } do
        for _, option in ipairs(options) do
            joined[#joined + 1], seen[option[1]] = not seen[option[1]] and option or nil, true
        end
    end
    return joined
end

---@type Option[] those that figure.restyle applies
local LOOK = {
    { "title", check.string, about = "the heading" },
    { "xlabel", check.string, about = "the name of the horizontal axis" },
    { "ylabel", check.string, about = "the name of the vertical axis" },
    { "zlabel", check.string, about = "the name of the colour bar" },
    { "xrange", check.interval, about = "the ends of the horizontal axis" },
    { "yrange", check.interval, about = "the ends of the vertical axis" },
    { "range", check.interval, about = "the ends of the axis, or of the colours, for the values" },
    { "xlog", check.boolean, about = "makes the horizontal axis logarithmic" },
    { "legend", check.boolean, about = "false leaves the legend out" },
}

---@type Option[]
local PANEL = spec.join(LOOK, {
    { "caption", check.string, about = "a note at the top right, such as the time" },
    { "log", check.boolean, about = "a logarithmic axis for y, or for a map's colours" },
    { "aspect", check.one_of { "equal", "auto" },
        about = '"equal" gives both axes one scale, so that a circle is round' },
    { "marks", check.table, about = "lines across the plot, each {x=, label=} or {y=, label=}" },
})

---The options of every function that draws: how the plot looks, and where it goes.
---@type Option[]
spec.TARGET = spec.join(LOOK, {
    { "fontsize", check.that("a number from 4 to 100", function(size)
        return check.is_finite(size) and size >= 4 and size <= 100
    end), about = "in points, in a file or a window; by default 11, and more in a larger size" },
    { "file", destination.file, about = "where to write the plot instead of showing it" },
    { "size", destination.size, about = "the size of a file or a window" },
    { "gnuplot", check.string, about = "raw commands to run just before each panel is drawn in a "
        .. "file or a window" },
})

local LAYOUT = {
    { "panels", check.table, about = "several plots in one figure, each a table like this one" },
    { "columns", check.integer(1, 8), about = "how many panels stand side by side" },
}

---What the help lists for gcfe.plot.
spec.OPTIONS = spec.join({
    { "x", numbers, about = "the abscissae of every series that has none" },
    { "y", values, about = "the values, if there is just one series" },
}, PANEL, LAYOUT, spec.TARGET)

---Checks the named keys of a table, and leaves its list part to the caller.
---@param given any
---@param options Option[]
---@param label string
---@return table
local function read(given, options, label)
    check.table(given, label)
    local result, checks = {}, {}
    for _, option in ipairs(options) do
        checks[option[1]] = option[2]
    end
    for key, value in pairs(given) do
        if checks[key] then
            result[key] = checks[key](value, label .. ": " .. key)
        elseif math.type(key) ~= "integer" or key < 1 or key > #given then
            errors.fail("%s: unknown option %s%s", label, errors.describe(key),
                errors.hint(key, api.sorted_keys(checks)))
        end
    end
    return result
end

---@param range number[]?
---@param log boolean?
---@param label string
function spec.check_log_range(range, log, label)
    if log and range and range[1] <= 0 then
        errors.fail("%s must be positive on a logarithmic axis, got {%g, %g}; or pass log = false",
            label, range[1], range[2])
    end
end

---@param list number[]?
---@param label string
local function check_increasing(list, label)
    local increasing = type(list) == "table" and #list >= 2
    for i = 2, increasing and #list or 0 do
        increasing = increasing and check.is_finite(list[i] - list[i - 1]) and list[i] > list[i - 1]
    end
    if not increasing then
        errors.fail("%s must be a list of two or more increasing numbers, to go with z", label)
    end
end

---@param panel Panel
---@param series table with z
---@param label string
local function add_field(panel, series, label)
    check_increasing(series.x, label .. ": x")
    check_increasing(series.y, label .. ": y")
    for j = 1, math.max(#series.y, #series.z) do
        if j > #series.y or not numbers.accept(series.z[j]) or #series.z[j] ~= #series.x then
            errors.fail("%s: z must have %d rows, one for each y, of %d numbers, one for each x",
                label, #series.y, #series.x)
        end
    end
    local field = mesh.new(series.x, series.y, series.z)
    if series.levels then
        series.color = series.color or palette.INK
        series.width, panel.tight = series.width or 1, true
        figure.add_contours(panel, series.levels, function(level)
            return mesh.contour(field, level)
        end, series, #series.levels > 1 and not panel.notes and labels.level or nil)
    elseif panel.field then
        errors.fail("%s: a panel holds only one map; give levels to draw contours", label)
    else
        panel.field = field
    end
end

---@param series table whose y is a function
---@param panel Panel
---@param label string
local function tabulate(series, panel, label)
    if not (series.x or panel.xrange) then
        errors.fail("%s: a function needs x or xrange", label)
    end
    local f, y = series.y, {}
    if not series.x then
        local from, to = table.unpack(panel.xrange)
        series.x = mesh.spaced(from, to, FUNCTION_POINTS)
        for i = 2, panel.xlog and FUNCTION_POINTS - 1 or 0 do
            series.x[i] = from * (to / from) ^ ((i - 1) / (FUNCTION_POINTS - 1))
        end
    end
    for i, x in ipairs(series.x) do
        y[i] = f(x)
        if not complex.parts(y[i]) then
            errors.fail("%s: y(%g) must be a number, got %s", label, x, errors.describe(y[i]))
        end
    end
    series.y = y
end

---A series may be {x=, y=}, {xs, ys}, a list of numbers, or a function.
---@param given any
---@param label string
---@return table
local function read_series(given, label)
    if type(given) == "function" then
        return { y = given }
    end
    local series = read(given, SERIES, label)
    if complex.parts(given[1]) then
        series.y = values(table.move(given, 1, #given, 1, {}), label)
    elseif #given == 2 then
        series.x, series.y = numbers(given[1], label .. ": x"), values(given[2], label .. ": y")
    elseif #given > 0 then
        series.y = values(#given == 1 and given[1] or given, label .. ": y")
    end
    return series
end

---The real part, and the imaginary one if it would show. A logarithmic axis gets the modulus.
---@param panel Panel
---@param series table
local function add_complex(panel, series)
    local re, im, largest_re, largest_im = {}, {}, 0, 0
    for i, value in ipairs(series.y) do
        re[i], im[i] = complex.parts(value)
        largest_re = math.max(largest_re, math.abs(re[i]))
        largest_im = math.max(largest_im, math.abs(im[i]))
        re[i] = panel.log and complex.new(re[i], im[i]):abs() or re[i]
    end
    local has_two = not panel.log and largest_im > 1e-9 * largest_re
    local name = series.label or "y"
    series.y = re
    series.label = has_two and "Re " .. name or panel.log and ("|%s|"):format(name) or series.label
    table.insert(panel.curves, series)
    panel.curves[#panel.curves + 1] = has_two and { x = series.x, y = im, label = "Im " .. name,
        style = series.style or "dashed", color = series.color, width = series.width } or nil
end

---@param panel Panel
---@param series table
---@param label string
local function add_series(panel, series, label)
    if series.z then
        return add_field(panel, series, label)
    elseif type(values(series.y, label .. ": y")) == "function" then
        tabulate(series, panel, label)
    end
    series.x = series.x or #series.y > 0 and mesh.spaced(1, #series.y, #series.y) or {}
    if #series.x ~= #series.y then
        errors.fail("%s: x has %d values but y has %d", label, #series.x, #series.y)
    end
    if numbers.accept(series.y) then
        table.insert(panel.curves, series)
    else
        add_complex(panel, series)
    end
end

---@param given table
---@param options Option[] what else the table may hold
---@param label string
---@return Panel
local function read_panel(given, options, label)
    local own = read(given, spec.join(SERIES, PANEL, options), label)
    local panel = { curves = {} }
    for _, option in ipairs(PANEL) do
        panel[option[1]] = own[option[1]]
    end
    spec.check_log_range(panel.range, panel.log, label .. ": range")
    spec.check_log_range(panel.xrange, panel.xlog, label .. ": xrange")
    local bare = complex.parts(given[1])
    if bare or own.y then
        own.y = own.y or table.move(given, 1, #given, 1, {})
        add_series(panel, own, label)
    elseif #given == 0 then
        errors.fail("%s: nothing to draw; give series, as in {{x = xs, y = ys, label = \"one\"}}",
            label)
    end
    for i = 1, bare and 0 or #given do
        local name = ("%s: series %d"):format(label, i)
        local series = read_series(given[i], name)
        series.x, series.style = series.x or own.x, series.style or own.style
        add_series(panel, series, name)
    end
    spec.check_log_range(not panel.field and panel.yrange or nil, panel.log, label .. ": yrange")
    panel.marks = {}
    for i, mark in ipairs(own.marks or {}) do
        panel.marks[i] = read(mark, MARK, ("%s: mark %d"):format(label, i))
        if (mark.x == nil) == (mark.y == nil) then
            errors.fail("%s: mark %d needs either x or y", label, i)
        end
    end
    return panel
end

---@param given any
---@param label string
---@return Figure
---@return Target
function spec.read(given, label)
    if check.table(given, label .. ": the argument").panels == nil then
        local panel = read_panel(given, spec.TARGET, label)
        return { panels = { panel } }, read(given, spec.join(SERIES, spec.OPTIONS), label)
    end
    local whole = read(given, spec.join(LAYOUT, spec.TARGET), label)
    if #whole.panels < 1 or #whole.panels > 32 or #given > 0 then
        errors.fail("%s: panels must be a list of 1 to 32 plots, which hold all the series", label)
    end
    local panels = {}
    for i = 1, #whole.panels do
        panels[i] = read_panel(whole.panels[i], {}, ("%s: panel %d"):format(label, i))
    end
    return { panels = panels, title = whole.title, columns = whole.columns }, whole
end

return spec
