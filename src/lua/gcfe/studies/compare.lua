-- gcfe.compare: measured numbers beside those of theory, each with the digits that count.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local complex = require "gcfe.values.complex"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"

local ALONE, LEAST, MOST = 4, 3, 12 -- significant digits

local value = check.that("a real or a complex number", complex.parts)

---@param x number|Complex
---@return number
local function modulus(x)
    local re, im = complex.parts(x)
    return math.sqrt(re ^ 2 + im ^ 2)
end

---Both parts of a complex number end at the same decimal place, and zeros that count are kept.
---@param x number|Complex
---@param size number
---@param digits integer significant ones, of a number of that size
---@return string
local function rounded(x, size, digits)
    local re, im = complex.parts(x)
    local pattern = ("%%.%de"):format(digits - 1)
    if size >= 1e-3 and size < 1e6 then
        pattern = ("%%.%df"):format(math.max(0, digits - 1 - math.floor(math.log(size, 10))))
    end
    local text = re == 0 and "0" or format.with(pattern, re)
    return im == 0 and text
        or ("%s %s %si"):format(text, im < 0 and "-" or "+", format.with(pattern, math.abs(im)))
end

---The two values are shown to one digit past the first in which they differ.
---@param row {label: string, measured: any, theory: any, difference: any}
---@return string[]
local function cells_of(row)
    local size = math.max(modulus(row.theory or 0), modulus(row.measured))
    if not row.theory then
        return { row.label, rounded(row.measured, size, ALONE) }
    end
    local gap, digits = modulus(row.difference), ALONE
    if gap > 0 and size < math.huge then
        digits = math.floor(math.log(size, 10)) - math.floor(math.log(gap, 10)) + 2
        digits = math.max(LEAST, math.min(digits, MOST))
    end
    local difference = complex.is(row.difference) and gap or row.difference
    return { row.label, rounded(row.measured, size, digits), rounded(row.theory, size, digits),
        gap == 0 and "0" or format.with("%.1e", difference) }
end

---@param rows table[]
---@return string
local function show(rows)
    local lines = { { "", "measured" } }
    for i, row in ipairs(rows) do
        lines[i + 1] = cells_of(row)
        lines[1] = row.theory and { "", "measured", "theory", "difference" } or lines[1]
    end
    return format.columns(lines)
end

api.define({
    name = "gcfe.compare",
    usage = "gcfe.compare{ {label, measured [, theory]}, ... }",
    topic = "Studies",
    about = "Sets measured numbers beside those of theory. The result prints as a table, with the "
        .. "digits in which the two agree and two more, and their difference; of complex numbers, "
        .. "its modulus. It is a list of rows, each {label=, measured=, theory=, difference=}.",
    example = [[
local sim = gcfe.schwarzschild{ m = 1, nrho = 41, ntheta = 4 }
sim:evolve(0.3)
print(gcfe.compare{ { "area", sim:horizon().area, 16 * math.pi } })]],
}, function(given)
    check.table(given, "gcfe.compare: the argument")
    local rows = {}
    for i, row in ipairs(type(given[1]) == "string" and { given } or given) do
        local label = "gcfe.compare: row " .. i
        check.table(row, label)
        rows[i] = { label = check.string(row[1], label .. ": the label"),
            measured = value(row[2], label .. ": the measured value"),
            theory = row[3] ~= nil and value(row[3], label .. ": the value of theory") or nil }
        rows[i].difference = row[3] and row[2] - row[3]
    end
    if not rows[1] then
        errors.fail('gcfe.compare: there are no rows; write one as { "mass", measured, theory }')
    end
    return format.printable(rows, show)
end)
