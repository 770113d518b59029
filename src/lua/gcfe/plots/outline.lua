-- The outlines of the textbooks' Penrose diagrams, and the names of their parts. Lengths are in
-- units of pi/2, in the coordinates of textbook.lua.
local palette = require "gcfe.plots.palette"

local outline = {}

local UNIT = math.pi / 2
local TOOTH, DEPTH = 0.09, 0.025 -- of a zigzag

---@class Outline
---@field border number[] x and y of each corner in turn
---@field jagged table<integer, boolean>? the sides that are singularities, by their first corner
---@field open table<integer, boolean>? those beyond which the space-time goes on
---@field horizons number[][] lines within it
---@field names {[1]: string, [2]: number, [3]: number, [4]: number, [5]: number, angle: number?}[]
---each with x, y, and its offset from there in characters and in lines
---@field area number of the part that a run can cover

local EXTERIOR = {
    { "ℐ⁺", 0.5, 0.5, 2, 0.6 }, { "ℐ⁻", 0.5, -0.5, 2, -0.6 }, { "i⁰", 1, 0, 2, 0 },
    { "i⁺", 0, 1, 1.5, 0.8 }, { "i⁻", 0, -1, 1.5, -0.8 },
}
local HOLE = {
    { "black hole", -1.33, 0.76, 0, 0 }, { "white hole", -1, -0.75, 0, 0 },
    { "horizon", -0.68, 0.32, -1, 0.45, angle = 45 },
}
local SINGULARITY = { { "singularity", -1, 1, 0, 1 } }
local CROSS = { { -2, -1, 0, 1 }, { -2, 1, 0, -1 } }

---@param ... table[]
---@return table[]
local function join(...)
    local all = {}
    for _, list in ipairs { ... } do
        table.move(list, 1, #list, #all + 1, all)
    end
    return all
end

---@type table<Shape, Outline>
local OUTLINES = {
    flat = { border = { 0, -1, 1, 0, 0, 1 }, horizons = {}, area = 0.5,
        names = join(EXTERIOR, { { "r = 0", 0, 0, -1.5, 0, angle = 90 } }) },
    ["de Sitter"] = { border = { 0, -1, 2, -1, 2, 1, 0, 1 }, area = 1.5,
        horizons = { { 0, -1, 2, 1 }, { 0, 1, 2, -1 } },
        names = { { "ℐ⁺", 1, 1, 0, 0.9 }, { "ℐ⁻", 1, -1, 0, -0.9 },
            { "horizon", 0.6, 0.4, 1, 0.45, angle = -45 }, { "r = 0", 0, 0, -1.5, 0, angle = 90 },
            { "r = 0", 2, 0, 1.5, 0, angle = 90 } } },
    Schwarzschild = { border = { 0, -1, 1, 0, 0, 1, -2, 1, -3, 0, -2, -1 }, area = 1.5,
        jagged = { [3] = true, [6] = true }, horizons = CROSS,
        names = join(EXTERIOR, HOLE, SINGULARITY) },
    Kerr = { border = { 1, 0, 0, 1, -1, 2, -2, 1, -3, 0, -2, -1, -1, -2, 0, -1 }, area = 1.5,
        open = { [2] = true, [3] = true, [6] = true, [7] = true }, horizons = CROSS,
        names = join(EXTERIOR, { { "black hole", -1, 1.1, 0, 0 }, { "white hole", -1, -1, 0, 0 },
            HOLE[3], { "inner horizon", -0.5, 1.5, 1, 0.45, angle = -45 } }) },
    -- Behind the horizon each of the two holes has a throat of its own, which no one line can show.
    merger = { border = { 0, -1, 1, 0, 0, 1, -2, 1, -2, -1 }, area = 1.5,
        jagged = { [3] = true, [5] = true }, open = { [4] = true }, horizons = CROSS,
        names = join(EXTERIOR, HOLE, SINGULARITY,
            { { "to the two throats", -2, 0, -1.5, 0, angle = 90 } }) },
    ["Schwarzschild-de Sitter"] = { border = { -2, -1, 0, -1, 2, -1, 2, 1, 0, 1, -2, 1 }, area = 2,
        jagged = { [1] = true, [5] = true }, open = { [3] = true, [6] = true },
        horizons = join(CROSS, { { 0, -1, 2, 1 }, { 0, 1, 2, -1 } }),
        names = join(HOLE, SINGULARITY, { { "ℐ⁺", 1, 1, 0, 0.9 }, { "ℐ⁻", 1, -1, 0, -0.9 },
            { "i⁺", 0, 1, 0, 1 }, { "i⁻", 0, -1, 0, -1 },
            { "cosmological horizon", 1.5, -0.5, 1, 0.45, angle = -45 } }) },
    ["Schwarzschild-anti-de Sitter"] = { border = { -2, -1, 0, -1, 0, 1, -2, 1 }, area = 1,
        jagged = { [1] = true, [3] = true }, horizons = CROSS,
        names = join(HOLE, SINGULARITY, { { "ℐ", 0, 0, 2, 0 }, { "ℐ", -2, 0, -2, 0 },
            { "i⁺", 0, 1, 1.5, 0.8 }, { "i⁻", 0, -1, 1.5, -0.8 } }) },
}

---Empty anti-de Sitter space is a strip with no end.
---@param top number the greatest y of the run
---@return Outline
local function strip(top)
    top = math.max(top / UNIT, 1) + 0.3
    return { border = { 0, -0.3, 1, -0.3, 1, top, 0, top }, open = { [1] = true, [3] = true },
        horizons = {}, area = 1,
        names = { { "ℐ", 1, top / 2, 2, 0 }, { "r = 0", 0, top / 2, -1.5, 0, angle = 90 } } }
end

---Turns a curve into a zigzag. The teeth are tied to x, so that two such curves match.
---@param curve Curve
---@return Curve
function outline.zigzag(curve)
    local x, y = curve.x, curve.y
    curve.x, curve.y = {}, {}
    for i = 2, #x do
        local from, to = x[i - 1] / TOOTH * 2, x[i] / TOOTH * 2
        local sense = to > from and 1 or -1
        if 0 * (to - from) == 0 then
            for k = sense * math.ceil(sense * from), to, sense do
                table.insert(curve.x, k * TOOTH / 2)
                table.insert(curve.y, y[i - 1] + (y[i] - y[i - 1]) * (k - from) / (to - from)
                    + DEPTH * (-1) ^ k)
            end
        end
    end
    return curve
end

---@param points number[] x and y in turn
---@param look Curve
---@return Curve
local function through(points, look)
    look.x, look.y, look.behind = {}, {}, true
    for i = 1, #points, 2 do
        table.insert(look.x, UNIT * points[i])
        table.insert(look.y, UNIT * points[i + 1])
    end
    look.color, look.width = look.color or palette.GREY, look.width or 1.5
    return look
end

---@param shape Shape
---@param top number the greatest y of the run
---@return Curve[]
---@return Note[]
---@return number area of the part that a run can cover
function outline.of(shape, top)
    local own = OUTLINES[shape] or strip(top)
    local corners, notes = join(own.border, { own.border[1], own.border[2] }), {}
    local paper = { color = palette.PAPER, fill = palette.PAPER, detail = true }
    local curves = { through(corners, paper) }
    for side = 1, #own.border // 2 do
        local curve = through({ table.unpack(corners, 2 * side - 1, 2 * side + 2) },
            { style = (own.open or {})[side] and "dashed" or nil })
        curves[#curves + 1] = (own.jagged or {})[side] and outline.zigzag(curve) or curve
    end
    for _, line in ipairs(own.horizons) do
        curves[#curves + 1] = through(line, { width = 1 })
    end
    for i, name in ipairs(own.names) do
        notes[i] = { text = name[1], x = UNIT * name[2], y = UNIT * name[3], right = name[4],
            above = name[5], angle = name.angle }
    end
    return curves, notes, own.area * UNIT ^ 2
end

return outline
