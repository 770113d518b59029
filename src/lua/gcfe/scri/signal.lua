-- The signal on scri: a list with one row for each recorded cut, which a checkpoint stores as it
-- is. A row is a string, so copies of a list share their rows.
local native = require "gcfe.c.signal"

local signal = {}

---@type fun(core: Core): Row, number the current cut's row, and the mean ds/du there
signal.read = native.row

---@param column integer of RowHead in row.h
---@return fun(row: Row): number
local function head(column)
    return function(row)
        return (string.unpack("d", row, 8 * column - 7))
    end
end

signal.s, signal.u, signal.energy = head(1), head(2), head(3)

---@param k integer its place among the edge's own numbers
---@return fun(row: Row): number
function signal.number(k)
    return head(6 + k)
end

---What the outer edge of such a simulation records.
---@param options SimOptions
---@return SeriesSet?
function signal.series(options)
    local sign = options.lambda == 0 and 0 or options.lambda > 0 and 1 or -1
    for _, set in ipairs(native.series) do
        if set.lambda_sign == sign then
            return set
        end
    end
end

---The Bondi mass on the first cut.
---@param rows Row[]
---@return number
function signal.mass(rows)
    local energy, x, y, z = select(3, string.unpack("dddddd", rows[1]))
    return math.sqrt(math.max(energy ^ 2 - x ^ 2 - y ^ 2 - z ^ 2, 0))
end

---Whether the run is of flat space about a centre, which has no hole and keeps no energy.
---@param options SimOptions
---@return boolean
function signal.is_flat(options)
    return options.centre and options.lambda == 0 or false
end

---The time that stands for a hole's mass in the scales of a signal. In anti-de Sitter space every
---hole rings about as fast as one of this mass would in flat space. With no hole at all, the
---grid's scale sets the frequencies.
---@param rows Row[]
---@param options SimOptions
---@return number
function signal.time_scale(rows, options)
    return options.lambda < 0 and math.sqrt(-3 / options.lambda) / 6
        or signal.is_flat(options) and options.scale / 12 or signal.mass(rows)
end

---Adds a row. It replaces the last if that is closer than `spacing` in u to the one before, and so
---the rows stay few while the newest is always there.
---@param rows Row[]
---@param row Row
---@param spacing number
function signal.append(rows, row, spacing)
    local last, before, u = rows[#rows], rows[#rows - 1], signal.u
    local repeats = last and u(row) - u(last) < 1e-3 * spacing
        and (before or signal.s(row) == signal.s(last))
    local crowded = repeats or before and u(last) - u(before) < spacing
    rows[crowded and #rows or #rows + 1] = row
end

---Keeps the first `count` rows.
---@param rows Row[]
---@param count integer
function signal.truncate(rows, count)
    for i = #rows, count + 1, -1 do
        rows[i] = nil
    end
end

---Drops the rows that are later than s.
---@param rows Row[]?
---@param s number
---@return Row[]? rows nil if none is left
function signal.rewind(rows, s)
    while rows and rows[1] and signal.s(rows[#rows]) > s do
        rows[#rows] = nil
    end
    return rows and rows[1] and rows
end

return signal
