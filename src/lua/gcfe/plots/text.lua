-- A figure as lines of text. gnuplot draws each panel twice on its "dumb" terminal: the axes at the
-- size of the text, and the curves at 2 x 4 dots a character, which are packed here into Braille
-- or ASCII.
local Script = require "gcfe.plots.script"
local axes = require "gcfe.plots.axes"
local cells = require "gcfe.plots.cells"
local figure = require "gcfe.plots.figure"
local mesh = require "gcfe.plots.mesh"
local notes = require "gcfe.plots.notes"
local palette = require "gcfe.plots.palette"
local words = require "gcfe.plots.words"

local text = {}

---@class Sheet
---@field columns integer
---@field rows integer
---@field unicode boolean
---@field colors "true"|"indexed"|nil

---Where a panel's parts go. The frame's corners are (left, 2) and (right, bottom), from (1, 1).
---The heading is written on its upper edge, and row 1 is left out in the end.
---@class Place
---@field panel Panel
---@field curves Curve[] those that are drawn
---@field symbols table<Curve, string> what stands for each, where there is no colour
---@field columns integer
---@field rows integer
---@field left integer
---@field right integer
---@field bottom integer
---@field axis integer the rows that the ticks and the name of the x axis take
---@field legend {text: string, curve: Curve?, shade: number?, row: integer, column: integer}[]

local LEAST_COLUMNS, LEAST_ROWS = 32, 8
local SYMBOLS = { "*", "o", "x", "#", "%", "@", "=", "&", "$" }
local SHADES, SIGNED_SHADES = " .,:;+%#@", "#=~- .:+@"
local BAR = 9 -- cells in the colour bar

---Lays the colour bar and the curves' labels out in lines.
---@param place Place
---@param sheet Sheet
---@return integer lines
local function plan_legend(place, sheet)
    local row, column, z = 1, place.left, place.panel.z
    local function add(item, width)
        if column > place.left and column + width > place.columns + 1 then
            row, column = row + 1, place.left
        end
        item.row, item.column, column = row, column, column + width
        table.insert(place.legend, item)
    end
    if z then
        local low = ("%.3g "):format(z.low)
        local high = (" %.3g%s  "):format(z.high, z.log and " (log)" or "")
        add({ text = low }, #low)
        for k = 1, BAR do
            add({ text = "", shade = (k - 0.5) / BAR }, 1)
        end
        add({ text = high }, #high)
    end
    for _, curve in ipairs(place.curves) do
        if curve.label then
            local label = words.line(curve.label, sheet.unicode) .. "  "
            add({ text = label, curve = curve }, utf8.len(label) + 3)
        end
    end
    if place.panel.remark then
        add({ text = place.panel.remark }, #place.panel.remark)
    end
    return #place.legend > 0 and row or 0
end

---@param curves Curve[]
---@return table<Curve, string> one character for all curves that look alike
local function symbols_for(curves)
    local symbols, by_look, count = {}, {}, 0
    for _, curve in ipairs(curves) do
        local look = curve.color .. (curve.style or "")
        if not by_look[look] then
            by_look[look], count = SYMBOLS[count % #SYMBOLS + 1], count + 1
        end
        symbols[curve] = by_look[look]
    end
    return symbols
end

---@param panel Panel
---@param columns integer
---@param rows integer
---@param sheet Sheet
---@return Place
local function plan(panel, columns, rows, sheet)
    local left = panel.picture and 1 or 2 + math.max(7, axes.width(panel.y))
    columns = math.max(columns, left + LEAST_COLUMNS - 9)
    local place = { panel = panel, curves = {}, legend = {}, columns = columns, left = left,
        right = columns - 2 }
    for _, curve in ipairs(panel.curves) do
        if not (curve.detail and panel.field) then
            table.insert(place.curves, curve.behind and 1 or #place.curves + 1, curve)
        end
    end
    local ambiguous = not sheet.colors and (#place.curves > 1 or panel.field)
    place.symbols = ambiguous and symbols_for(place.curves) or {}
    place.axis = panel.picture and -1 or panel.xlabel and 2 or 1 -- a picture has no frame either
    local below = place.axis + plan_legend(place, sheet)
    place.rows = math.max(rows + 1, below + 6)
    place.bottom = place.rows - below
    local excess = figure.excess(panel, place.right - left - 1, 2 * (place.bottom - 3))
    axes.widen(excess > 1 and panel.x or panel.y, math.max(excess, 1 / excess))
    return place
end

---@param script Script
---@param place Place
---@param sheet Sheet
local function request_axes(script, place, sheet)
    local panel = place.panel
    script:add("set terminal dumb feed mono noenhanced size %s, %s", place.columns, place.bottom)
    script:begin(panel)
    script:add("set margins %s, 2, 1, 0\nset tics nomirror scale 0.1", place.left - 1)
    script:ticks(panel, "x", (place.right - place.left) / (4 + axes.width(panel.x)), sheet)
    script:ticks(panel, "y", (place.bottom - 2) / 2.2, sheet)
    script:add("plot NaN")
end

---Each curve's number goes as its colour, which comes back in the terminal's escape codes.
---@param script Script
---@param place Place
local function request_curves(script, place)
    script:add("set terminal dumb feed ansirgb size %s, %s", 2 * (place.right - place.left - 1),
        4 * (place.bottom - 3))
    script:begin(place.panel)
    script:add("set margins 0, 0, 0, 0\nunset border\nunset tics")
    local clauses = { "NaN" }
    for i, curve in ipairs(place.curves) do
        local points, lone = script:points(place.panel, curve)
        local style = lone and "points" or (curve.style or ""):match(".*points")
        clauses[#clauses + 1] = points and ("%s with %s linecolor rgb %d"):format(points,
            style and style .. ' pointtype "o"' or "lines", i)
    end
    script:add("plot %s", table.concat(clauses, ", "))
end

---@param curve Curve
---@param sheet Sheet
---@return boolean? whether to draw it with gaps
local function is_broken(curve, sheet)
    return sheet.colors and (curve.style == "dashed" or curve.style == "dotted")
end

---@param curve Curve
---@return integer? rgb nil for the terminal's own, since black may be its background
local function ink_of(curve)
    return curve.color ~= palette.INK and palette.on_terminal(curve.color) or nil
end

---@param grid Cells
---@param place Place
---@param sheet Sheet
---@param picture string gnuplot's dots
local function paint_curves(grid, place, sheet, picture)
    for _, cell in ipairs(cells.pack(picture)) do
        local curve = place.curves[cell.curve]
        local column, row = place.left + cell.column, 2 + cell.row
        if not (is_broken(curve, sheet) and cell.column % 3 == 0) then
            grid:put(column, row, place.symbols[curve] or cells.glyph(cell, sheet.unicode),
                grid:paper(column, row) and curve.color or ink_of(curve))
        end
    end
end

---Paints one cell of a map, from the values in its upper and lower half.
---@param grid Cells
---@param column integer
---@param row integer
---@param panel Panel
---@param upper number from 0 to 1
---@param lower number
local function paint_shade(grid, column, row, panel, upper, lower)
    if not grid.sheet.colors then
        local shades = panel.colors == palette.maps.diverging and SIGNED_SHADES or SHADES
        local level = math.max(1, math.min(#shades, 1 + (upper + lower) / 2 * #shades // 1))
        grid:put(column, row, shades:sub(level, level))
    else
        grid:put(column, row, grid.sheet.unicode and "▀" or " ", palette.blend(panel.colors, upper),
            palette.blend(panel.colors, lower))
    end
end

---@param grid Cells
---@param place Place
local function paint_field(grid, place)
    local panel, columns, rows = place.panel, place.right - place.left - 1, place.bottom - 3
    local pixels = mesh.pixels(panel.field, panel, columns, 2 * rows, axes.scale(panel.z))
    local halves = grid.sheet.colors and grid.sheet.unicode
    for row = 1, rows do
        for column = 1, columns do
            local upper, lower = pixels[2 * row][column], pixels[2 * row - 1][column]
            if upper == upper and lower == lower then
                paint_shade(grid, place.left + column, place.bottom - row, panel, upper, lower)
            elseif (upper == upper or lower == lower) and halves then
                grid:put(place.left + column, place.bottom - row, upper == upper and "▀" or "▄",
                    palette.blend(panel.colors, upper == upper and upper or lower))
            end
        end
    end
end

---@param grid Cells
---@param place Place
---@param sheet Sheet
---@return fun() label writes the marks' labels, which go over the curves
local function paint_marks(grid, place, sheet)
    local labels = {}
    for i, mark in ipairs(Script.visible_marks(place.panel)) do
        local ink, label = mark.color or palette.GREY, words.line(mark.label or "", sheet.unicode)
        local column, row = place.right, 3 + (i - 1) % math.min(3, place.bottom - 3)
        if mark.x then
            column = place.left + 1 + math.floor(mark.at * (place.right - place.left - 1.001))
            for j = 3, place.bottom - 1 do
                grid:put(column, j, sheet.unicode and "┊" or ":", ink)
            end
        else
            row = place.bottom - 1 - math.floor(mark.at * (place.bottom - 3.001))
            grid:write(place.left + 1, row, ("."):rep(place.right - place.left - 1), ink)
        end
        local fits = column + utf8.len(label) < place.right
        labels[i] = { fits and column + 1 or column - utf8.len(label), row, label, ink }
    end
    return function()
        for _, label in ipairs(labels) do
            grid:write(table.unpack(label))
        end
    end
end

---@param grid Cells
---@param place Place
---@param sheet Sheet
local function paint_words(grid, place, sheet)
    local panel = place.panel
    local function line(phrase)
        return words.line(phrase or "", sheet.unicode)
    end
    local function centre(row, phrase)
        grid:write((place.left + place.right - utf8.len(phrase) + 1) // 2, row, phrase)
    end
    local shown = panel.field and panel.zlabel or panel.ylabel
    local caption = line(panel.caption):gsub(".+", " %0 ")
    local heading = table.concat({ line(panel.field and panel.zlabel and panel.ylabel), line(shown),
        shown ~= panel.title and line(panel.title) or "" }, "\n"):gsub("^\n+", "")
    heading = heading:gsub("\n+$", ""):gsub("\n+", sheet.unicode and " ─ " or " - ")
    local last = math.max(1, place.right - utf8.len(caption) - 1)
    local first = math.max(1, place.left - utf8.len(heading:match("^%S*")) - 1)
    while utf8.len(heading) >= last - first and heading:find(",") do
        heading = heading:match("(.*),")
    end
    heading = heading:sub(1, (utf8.offset(heading, math.max(1, last - first)) or 0) - 1)
    grid:write(first, 2, heading:gsub(".+", "%0 "), nil)
    grid:write(last, 2, caption)
    centre(place.bottom + 2, line(panel.xlabel))
    centre(1 + place.bottom // 2, line(panel.verdict))
    for _, at in ipairs(notes.place(panel, { width = place.right - place.left - 1,
        height = 2 * (place.bottom - 3), character = 1, line = 2 })) do
        local name, side = line(at.note.text), at.note.right or 0
        local column = place.left + 1 + at.x - (side > 1 and 1 or side < -1 and utf8.len(name) - 1
            or utf8.len(name) / 2)
        if not at.note.light and column > 0.5 then
            grid:write(math.floor(column + 0.5), place.bottom - 1 - math.floor(at.y / 2), name)
        end
    end
    for _, item in ipairs(place.legend) do
        local column, row = item.column, place.bottom + place.axis + item.row
        if item.shade then
            paint_shade(grid, column, row, panel, item.shade, item.shade)
        elseif item.curve then
            local stroke = place.symbols[item.curve] or sheet.unicode and "━" or "-"
            grid:write(column, row, stroke .. (is_broken(item.curve, sheet) and " " or stroke),
                ink_of(item.curve))
            column = column + 3
        end
        grid:write(column, row, item.text)
    end
end

---@param place Place
---@param sheet Sheet
---@param frame string
---@param dots string
---@return string[] lines
local function compose(place, sheet, frame, dots)
    local grid, row = cells.new(place.columns, place.rows, sheet), 2
    if not place.panel.picture then
        for line in frame:gmatch("[^\n]*") do
            grid:write(1, row, line)
            row = row + 1
        end
        grid:restyle_frame(place.left, 2, place.right, place.bottom)
    end
    if place.panel.field then
        paint_field(grid, place)
    end
    local label_marks = paint_marks(grid, place, sheet)
    paint_curves(grid, place, sheet, dots)
    label_marks()
    paint_words(grid, place, sheet)
    return { table.unpack(grid:lines(), 2) }
end

---@param drawing Figure already fitted
---@param sheet Sheet
---@return string commands
---@return fun(output: string): string[]? lines made from gnuplot's output, if that is whole
function text.commands(drawing, sheet)
    local script, places, count = Script.new(), {}, #drawing.panels
    local height = sheet.rows - (drawing.title and 1 or 0)
    local across = figure.grid(drawing)
    across = math.max(across, math.ceil(count / math.max(1, height // LEAST_ROWS)))
    across = math.max(1, math.min(across, sheet.columns // LEAST_COLUMNS))
    local down = math.ceil(count / across)
    for i, panel in ipairs(drawing.panels) do
        local rows = (height + (i - 1) // across) // down -- the last take what is left over
        places[i] = plan(panel, sheet.columns // across, math.max(rows, LEAST_ROWS), sheet)
        request_axes(script, places[i], sheet)
        request_curves(script, places[i])
    end
    return script:text(), function(output)
        local next_picture, blocks = output:gmatch("\f([^\f]*)"), {}
        for i, place in ipairs(places) do
            local frame, dots = next_picture(), next_picture()
            if not dots then
                return nil
            end
            blocks[i] = compose(place, sheet, frame, dots)
        end
        local lines = cells.tile(blocks, across, sheet.columns // across)
        if drawing.title then
            table.insert(lines, 1, words.line(drawing.title, sheet.unicode))
        end
        return lines
    end
end

return text
