-- What gcfe.scan returns: a row for each case, which print as a table and can be plotted.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local complex = require "gcfe.values.complex"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local plot = require "gcfe.plots.plot"
local spec = require "gcfe.plots.spec"

local rows = {}

local class = api.class("scan", "scan")
class.meta.__name = nil -- it is a list, for whatever takes one

rows.EXAMPLE = [[
local scan = gcfe.scan{
  over = { m = { 1, 2, 3 } },
  nrho = { 21, 31 },
  run = function(p)
    local sim = gcfe.schwarzschild{ m = p.m, nrho = p.nrho, ntheta = 4 }
    sim:evolve(0.1)
    return { area = sim:horizon().area }
  end,
}
]]

---@param value any
---@return number? modulus nil unless it is a real or a complex number
local function size(value)
    local re, im = complex.parts(value)
    return re and (im == 0 and math.abs(re) or math.sqrt(re ^ 2 + im ^ 2))
end

---@param scan Scan
---@param runs Run[] of one case, from the coarsest grid to the finest
---@return table
local function row_of(scan, runs)
    local row, finest, coarser = { errors = {} }, runs[#runs], runs[#runs - 1]
    for i, axis in ipairs(scan.axes) do
        row[axis.name] = finest.values[i]
    end
    for key, value in pairs(finest.results or {}) do
        local other = coarser and coarser.results and coarser.results[key]
        row[key], row.errors[key] = value, size(value) and size(other) and size(value - other)
    end
    for _, run in ipairs(runs) do
        local grid = #runs > 1 and ("with nrho = %s: "):format(run.labels[#run.labels]) or ""
        row.error = run.failure and grid .. run.failure or row.error
    end
    row.warning = finest.warning
    return row
end

---@param scan Scan
---@return table
function rows.new(scan)
    local state = { scan = scan, finest = {} }
    local self, seen = class.new(state), {}
    for last = scan.grids, #scan.runs, scan.grids do
        local runs = table.move(scan.runs, last - scan.grids + 1, last, 1, {})
        local row = row_of(scan, runs)
        rawset(self, #self + 1, row)
        state.finest[row] = scan.runs[last]
        for key in pairs(scan.runs[last].results or {}) do
            seen[key] = true
        end
    end
    state.keys, state.has_key = api.sorted_keys(seen), seen
    return self
end

---@param state table
---@param row table
---@param index integer of an axis
---@return string
local function parameter_text(state, row, index)
    local value, run = row[state.scan.axes[index].name], state.finest[row]
    return type(value) == "number" and format.number(value, 12) or run and run.labels[index] or ""
end

---@param value any
---@param error_bar number?
---@return string
local function result_text(value, error_bar)
    local re, im = complex.parts(value)
    if not re then
        return value == nil and "-" or tostring(value)
    end
    return error_bar and format.with_error(re, im, error_bar) or format.scalar(re, im)
end

function class.meta.__tostring(self)
    local state = class.state(self)
    local scan, lines, notes = state.scan, { {} }, {}
    for i, axis in ipairs(scan.axes) do
        lines[1][i] = axis.name
    end
    table.move(state.keys, 1, #state.keys, #scan.axes + 1, lines[1])
    for _, row in ipairs(self) do
        local cells = {}
        for i = 1, #scan.axes do
            cells[i] = parameter_text(state, row, i)
        end
        for _, key in ipairs(state.keys) do
            cells[#cells + 1] = result_text(row[key], row.errors[key])
        end
        local failed = type(row.error) == "string"
        local note = failed and row.error or row.warning
        if note and not notes[note] then
            notes[note] = #notes + 1
            notes[#notes + 1] = format.wrap(("(%d) "):format(notes[note]), errors.relocate(note))
        end
        cells[#cells + 1] = note
            and ("%s (%d)"):format(failed and "failed" or "warned", notes[note])
        lines[#lines + 1] = cells
    end
    return table.concat({ format.columns(lines), table.unpack(notes) }, "\n")
end

---A curve for each combination of the parameters other than x.
---@param state table
---@param x string
---@param y string
---@param label string? what tells this y from others
---@return table[] series as gcfe.plot takes them
local function curves(state, x, y, label)
    local list, by_name, scan = {}, {}, state.scan
    local along = x
    if not scan.by_name[x] then -- one result against another
        along = scan.axes[math.max(1, #scan.axes - (scan.grids > 1 and 1 or 0))].name
    end
    for _, row in ipairs(state.self) do
        local words = { label }
        for i, axis in ipairs(scan.axes) do
            local varies = #axis.values > 1 and axis.name ~= along and not axis.is_grid
            words[#words + 1] = varies and axis.name .. " = " .. parameter_text(state, row, i)
                or nil
        end
        local name = table.concat(words, ", ")
        if not by_name[name] then
            by_name[name] = { x = {}, y = {}, style = "linespoints", label = name:match(".+") }
            list[#list + 1] = by_name[name]
        end
        if row[x] ~= nil and type(row[x]) ~= "number" then
            errors.fail("scan:plot: x must name real numbers, but %s is %s", x,
                errors.describe(row[x]))
        end
        table.insert(by_name[name].x, row[x] or 0 / 0)
        table.insert(by_name[name].y, size(row[y]) and row[y] or 0 / 0)
    end
    return list
end

api.define({
    name = "scan:plot",
    usage = "scan:plot{x=, y=}",
    topic = "Studies",
    about = "Draws what gcfe.scan found, with a curve for each value of the other parameters. A "
        .. "case that failed leaves a gap.",
    options = spec.join({
        { "x", check.string, about = "a parameter or a result; by default the first parameter" },
        { "y", check.that("a name, or a list of names", function(y)
            return type(y) == "string" or check.table.accept(y) and y[1]
        end), about = "the results to draw; by default all" },
        { "log", check.boolean, about = "a logarithmic axis for y" },
    }, spec.TARGET),
    takes_path = true,
    example = rows.EXAMPLE .. 'scan:plot{ x = "m", y = "area" }',
}, function(state, given)
    local drawing, known = check.options("scan:plot", given), api.sorted_keys(state.scan.by_name)
    table.move(state.keys, 1, #state.keys, #known + 1, known)
    local x = drawing.x or state.scan.axes[1].name
    local ys = type(drawing.y) == "string" and { drawing.y } or drawing.y or state.keys
    drawing.x, drawing.y, drawing.xlabel = nil, nil, drawing.xlabel or x
    drawing.ylabel = drawing.ylabel or #ys == 1 and ys[1] or nil
    for _, name in ipairs { x, table.unpack(ys) } do
        if not (state.scan.by_name[name] or state.has_key[name]) then
            errors.fail("scan:plot: the rows have no %s%s", errors.describe(name),
                errors.hint(name, known))
        end
    end
    for _, y in ipairs(ys) do
        local series = curves(state, x, y, #ys > 1 and y or nil)
        table.move(series, 1, #series, #drawing + 1, drawing)
    end
    if not ys[1] then
        errors.fail("scan:plot: no case gave a result; print(scan) says why")
    end
    return plot.draw(drawing, "scan:plot")
end)

return rows
