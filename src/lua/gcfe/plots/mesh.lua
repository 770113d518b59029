-- Values over a plane, on rows of points that may be bent into any shape.
local axes = require "gcfe.plots.axes"

local mesh = {}

---@class Mesh
---@field x number[][] neighbouring rows are equally long, except at the seam
---@field y number[]|number[][] for each row, or for each point
---@field z number[][] NaN where there is no value
---@field mask number[][]? colour is drawn only where this is not negative
---@field gaps table<integer, integer>? for a row, the cell below it that is left empty
---@field seam integer? a row that is not joined to the next

local NAN = 0 / 0
local ceil, max, min = math.ceil, math.max, math.min

---@param x number[] shared by every row
---@param y number[]
---@param z number[][]
---@return Mesh
function mesh.new(x, y, z)
    local rows = {}
    for j = 1, #y do
        rows[j] = x
    end
    return { x = rows, y = y, z = z }
end

---@param from number
---@param to number
---@param count integer
---@return number[] evenly spaced, with both ends exact
function mesh.spaced(from, to, count)
    local points = {}
    for i = 1, count - 1 do
        points[i] = from + (to - from) * (i - 1) / (count - 1)
    end
    points[count] = to
    return points
end

---@param points number[] increasing
---@param x number
---@return number place i plus a fraction, for x past points[i]; it goes on beyond the ends
function mesh.place(points, x)
    local low, high = 1, #points
    while high - low > 1 do
        local middle = (low + high) // 2
        low, high = x >= points[middle] and middle or low, x >= points[middle] and high or middle
    end
    return low + (x - points[low]) / (points[high] - points[low])
end

---@param values number[]
---@param place number
---@return number linear between the values, and beyond them
function mesh.at(values, place)
    local i = place >= 2 and math.min(place // 1, #values - 1) or 1
    return (i + 1 - place) * values[i] + (place - i) * values[i + 1]
end

---@param points number[] increasing
---@param values number[]
---@param x number
---@return number
function mesh.interpolate(points, values, x)
    return mesh.at(values, mesh.place(points, x))
end

---@param field Mesh
---@param j integer
---@param i integer
---@return number
local function height(field, j, i)
    local y = field.y[j]
    return type(y) == "table" and y[i] or y
end

---@param field Mesh
---@return number[][] the values that the mask leaves in sight
function mesh.shown(field)
    local values = {}
    for j, mask in ipairs(field.mask or {}) do
        for i, z in ipairs(field.z[j]) do
            values[#values + 1] = mask[i] >= 0 and z or nil
        end
    end
    return field.mask and { values } or field.z
end

---Colours the pixels of one cell, row by row between its edges. On a rectangle that is bilinear.
---@param pixels number[][]
---@param x number[] the corners in turn, in pixels, with the first again at the end
---@param y number[]
---@param z number[]
local function fill_cell(pixels, x, y, z)
    local columns = #pixels[1]
    for k = max(1, ceil(min(y[1], y[2], y[3], y[4]))), min(#pixels, max(y[1], y[2], y[3], y[4])) do
        local left, right, from, to = math.huge, -math.huge, 0, 0
        for a = 1, 4 do
            if (y[a] <= k) ~= (y[a + 1] <= k) then
                local part = (k - y[a]) / (y[a + 1] - y[a])
                local at, value = x[a] + part * (x[a + 1] - x[a]), z[a] + part * (z[a + 1] - z[a])
                if at < left then
                    left, from = at, value
                end
                if at > right then
                    right, to = at, value
                end
            end
        end
        local row, slope = pixels[k], (to - from) / (right - left)
        for column = left < right and max(1, ceil(left)) or columns + 1, min(columns, right) do
            row[column] = from + (column - left) * slope
        end
    end
end

---Values of `scale(z)` on evenly spaced pixels, from the bottom row up; NaN off the mesh.
---@param field Mesh
---@param panel {x: Axis, y: Axis}
---@param columns integer
---@param rows integer
---@param scale fun(z: number): number
---@return number[][]
function mesh.pixels(field, panel, columns, rows, scale)
    local pixels, x, y, z, below = {}, {}, {}, {}, nil
    for k = 1, rows do
        pixels[k] = {}
        for column = 1, columns do
            pixels[k][column] = NAN
        end
    end
    local across, up = axes.scale(panel.x), axes.scale(panel.y)
    for j = 1, #field.y do
        local X, Y, Z, gap = {}, {}, {}, field.gaps and field.gaps[j]
        for i, value in ipairs(field.z[j]) do
            X[i], Z[i] = across(field.x[j][i]) * columns + 0.5, scale(value)
            Y[i] = up(height(field, j, i)) * rows + 0.5
        end
        for i = 1, below and j - 1 ~= field.seam and #Z - 1 or 0 do
            local x0, y0, z0 = below[1], below[2], below[3]
            y[1], y[2], y[3], y[4], y[5] = y0[i], y0[i + 1], Y[i + 1], Y[i], y0[i]
            x[1], x[2], x[3], x[4], x[5] = x0[i], x0[i + 1], X[i + 1], X[i], x0[i]
            z[1], z[2], z[3], z[4], z[5] = z0[i], z0[i + 1], Z[i + 1], Z[i], z0[i]
            if 0 * (y[1] + y[2] + y[3] + y[4] + x[1] + x[2] + x[3] + x[4]) == 0 and i ~= gap then
                fill_cell(pixels, x, y, z)
            end
        end
        below = { X, Y, Z }
    end
    local mask = field.mask and { x = field.x, y = field.y, z = field.mask, seam = field.seam }
    for k, row in ipairs(mask and mesh.pixels(mask, panel, columns, rows, tonumber) or {}) do
        for i = 1, #row do
            pixels[k][i] = row[i] >= 0 and pixels[k][i] or NAN
        end
    end
    return pixels
end

---@param field Mesh
---@return integer more than any row's length
local function width_of(field)
    return max(#field.z[1], #field.z[#field.z]) + 1
end

---Marching squares. An edge is numbered 2 (j width + i), plus 1 if it rises from the point (i, j).
---@param field Mesh
---@param level number
---@return table<integer, integer[]> links the edges that a contour joins to each edge
---@return integer[] edges in the order found
local function crossings(field, level)
    local links, edges, width = {}, {}, width_of(field)
    local function link(from, to)
        if not links[from] then
            links[from], edges[#edges + 1] = {}, from
        end
        table.insert(links[from], to)
    end
    for j = 1, #field.y - 1 do
        local below, above = field.z[j], field.z[j + 1]
        for i = 1, j ~= field.seam and #below - 1 or 0 do
            local a, b = below[i] > level, below[i + 1] > level
            local c, d = above[i + 1] > level, above[i] > level
            if (a ~= b or b ~= c or c ~= d) and not (field.gaps and field.gaps[j + 1] == i)
                and 0 * (below[i] + below[i + 1] + above[i] + above[i + 1]) == 0 then
                local corner, cut = 2 * (j * width + i), {}
                cut[#cut + 1] = a ~= b and corner or nil
                cut[#cut + 1] = b ~= c and corner + 3 or nil
                cut[#cut + 1] = c ~= d and corner + 2 * width or nil
                cut[#cut + 1] = d ~= a and corner + 1 or nil
                for k = 1, #cut, 2 do
                    link(cut[k], cut[k + 1])
                    link(cut[k + 1], cut[k])
                end
            end
        end
    end
    return links, edges
end

---@param field Mesh
---@param level number
---@param edge integer
---@return number x
---@return number y
local function crossing_point(field, level, edge)
    local width = width_of(field)
    local i, j = edge // 2 % width, edge // 2 // width
    local i2, j2 = i + 1 - edge % 2, j + edge % 2
    local weight = (level - field.z[j][i]) / (field.z[j2][i2] - field.z[j][i])
    return field.x[j][i] + weight * (field.x[j2][i2] - field.x[j][i]),
        height(field, j, i) + weight * (height(field, j2, i2) - height(field, j, i))
end

---The curves on which z equals `level`, each joined end to end and followed by a NaN.
---@param field Mesh
---@param level number
---@return number[] x
---@return number[] y
function mesh.contour(field, level)
    local links, edges = crossings(field, level)
    local x, y, seen = {}, {}, {}
    local function add(edge)
        x[#x + 1], y[#y + 1] = crossing_point(field, level, edge)
    end
    for ends = 1, 2 do -- open curves first, from an end; what remains are loops
        for _, first in ipairs(edges) do
            if not seen[first] and #links[first] == ends then
                local edge = first
                while edge and not seen[edge] do
                    seen[edge] = true
                    add(edge)
                    edge = seen[links[edge][1]] and links[edge][2] or links[edge][1]
                end
                if ends == 2 then
                    add(first)
                end
                x[#x + 1], y[#y + 1] = NAN, NAN
            end
        end
    end
    return x, y
end

return mesh
