-- A figure as gnuplot commands, for a window or a file.
local Script = require "gcfe.plot.script"
local axes = require "gcfe.plot.axes"
local figure = require "gcfe.plot.figure"
local mesh = require "gcfe.plot.mesh"
local palette = require "gcfe.plot.palette"
local words = require "gcfe.plot.words"

local graphic = {}

local CHARACTER, LINE = 8.4, 19 -- about the size of the font, in pixels
local LEVELS = 127 -- a map's colours; a GIF has room for these and the rest

local STYLES = {
    lines = "lines",
    dashed = "lines dashtype (9, 5)",
    dotted = "lines dashtype (2, 4)",
    points = "points pointtype 7 pointsize 0.7",
    linespoints = "linespoints pointtype 7 pointsize 0.7",
}

---A panel's frame, in pixels from the bottom left.
---@alias Box {left: number, right: number, bottom: number, top: number}

---@class Page
---@field size integer[] in pixels
---@field pixel number the size of a map's pixels
---@field extra string? the user's own commands

---@param rgb integer
---@return string
local function color(rgb)
    return ('rgb "#%06x"'):format(rgb)
end

---@param script Script
---@param text string?
---@param place string a format, for the values that follow
---@param ... string|number
local function label(script, text, place, ...)
    if text then
        script:add("set label %s noenhanced front at " .. place, words.quote(text), ...)
    end
end

---@param script Script
---@param panel Panel
---@param box Box
local function decorate(script, panel, box)
    script:add('set border %s linecolor rgb "#555555"', panel.field and "15 front" or "3 back")
    script:add('set tics out nomirror scale 0.5 textcolor rgb "#333333"')
    script:add(panel.field and "" or 'set grid back linetype 1 linecolor rgb "#e8e8e8"')
    script:ticks(panel, "x", (box.right - box.left) / 65)
    script:ticks(panel, "y", (box.top - box.bottom) / 38)
    script:add("set xlabel %s noenhanced offset 0, 0.4", words.quote(panel.xlabel or ""))
    script:add("set ylabel %s noenhanced", words.quote(panel.ylabel or ""))
    label(script, panel.title, 'graph 0, 1 left offset 0, %s font "sans Bold"', panel.lift - 0.1)
    label(script, panel.caption, "graph 1, 1 right offset 0, 0.9")
    label(script, panel.verdict, "graph 0.5, 0.5 center textcolor %s", color(palette.GREY))
    script:add('set style textbox opaque noborder margins 0.5, 0.5')
    for _, note in ipairs(panel.notes or {}) do
        local x, y = axes.scale(panel.x)(note.x), axes.scale(panel.y)(note.y)
        if math.min(x, y) > 0.03 and math.max(x, y) < 0.97 then
            label(script, note.text, 'graph %s, %s center boxed font ",8"', x, y)
        end
    end
end

---@param script Script
---@param panel Panel
local function draw_marks(script, panel)
    for i, mark in ipairs(Script.visible_marks(panel)) do
        local at, ink = mark.at, color(mark.color or 0x555555)
        local line = mark.x and "%s, 0 to graph %s, 1" or "0, %s to graph 1, %s"
        script:add("set arrow from graph " .. line
            .. " nohead front dashtype (6, 4) linewidth 1.3 linecolor %s", at, at, ink)
        if mark.shade then
            script:add("set object rectangle from graph %s, 0 to graph 1, 1 behind "
                .. 'fillstyle solid noborder fillcolor rgb "#f4f1f4"', at)
        end
        if mark.x then
            local side = at > 0.7 and -1 or 1
            label(script, mark.label, "graph %s, 1 %s offset %s, %s boxed textcolor %s", at,
                side < 0 and "right" or "left", 0.8 * side, -0.7 - 1.1 * ((i - 1) % 4), ink)
        else
            label(script, mark.label, "graph 1, %s right offset -0.6, 0.6 textcolor %s", at, ink)
        end
    end
end

---@param script Script
---@param panel Panel
---@param box Box
local function draw_color_bar(script, panel, box)
    local stops, ticks, z = {}, {}, panel.z
    for i, rgb in ipairs(panel.colors) do
        stops[i] = ('%d "#%06x"'):format(i, rgb)
    end
    local count, short = (box.top - box.bottom) / 40, z.log and z.high < 99 * z.low
    for i, tick in ipairs((short and axes.within_decades or axes.ticks)(z, count)) do
        local text = z.log and not short and ("10^{%.0f}"):format(math.log(tick, 10))
            or words.numbers("%." .. axes.digits(z) .. "g", tick)
        local place = math.max(0, math.min(1, axes.scale(z)(tick)))
        ticks[i] = words.numbers('"%s" %.3f', text, LEVELS * place)
    end
    script:add("set palette defined (%s) maxcolors %s", table.concat(stops, ", "), LEVELS + 1)
    script:add("set cbrange [0:%s]\nset cbtics (%s)", LEVELS, table.concat(ticks, ", "))
end

---Sends the field as an image of palette indices, which are short to write and to read.
---@param script Script
---@param panel Panel
---@param box Box
---@param page Page
---@return string clause of the plot command
local function draw_field(script, panel, box, page)
    local columns = math.max(2, math.floor((box.right - box.left) / page.pixel))
    local rows = math.max(2, math.floor((box.top - box.bottom) / page.pixel))
    local lines, names, any = {}, {}, false
    for level = 0, LEVELS do
        names[level] = tostring(level)
    end
    for j, row in ipairs(mesh.pixels(panel.field, panel, columns, rows, axes.scale(panel.z))) do
        for i = 1, columns do
            local value = row[i] or 0 / 0
            any = any or value == value
            value = value < 0 and 0 or value > 1 and 1 or value
            row[i] = names[(LEVELS * value + 0.5) // 1] or "NaN"
        end
        lines[j] = table.concat(row, " ")
    end
    draw_color_bar(script, panel, box)
    script:add("set colorbox vertical user origin screen %s, %s size screen %s, %s",
        (box.right + 12) / page.size[1], box.bottom / page.size[2], 14 / page.size[1],
        (box.top - box.bottom) / page.size[2])
    local dx, dy = (panel.x.high - panel.x.low) / columns, (panel.y.high - panel.y.low) / rows
    return any and script:datablock(lines) .. words.numbers(
        " matrix using (%.16e + %.16e * $1):(%.16e + %.16e * $2):3 with image notitle",
        panel.x.low + dx / 2, dx, panel.y.low + dy / 2, dy) or "NaN notitle"
end

---@param script Script
---@param panel Panel
---@param box Box
---@param page Page
local function draw_panel(script, panel, box, page)
    decorate(script, panel, box)
    draw_marks(script, panel)
    local clauses = { panel.field and draw_field(script, panel, box, page) or "NaN notitle" }
    for _, curve in ipairs(panel.curves) do
        local points, lone = script:points(panel, curve)
        clauses[#clauses + 1] = ("%s with %s linewidth %s linecolor %s %s"):format(points or "NaN",
            STYLES[lone and "points" or curve.style or "lines"],
            words.numbers("%g", curve.width or 2), color(curve.color),
            curve.label and "title " .. words.quote(curve.label) or "notitle")
    end
    script:add("set key %s reverse Left samplen 2 spacing 1.15 noenhanced", panel.field
        and "at graph 0, 0 left top horizontal maxrows 1" or "at graph 1.01, 1 left top")
    if panel.field then
        script:add("set key at screen %s, %s", box.left / page.size[1],
            (box.bottom - 2.7 * LINE) / page.size[2])
    end
    script:add("%s\nplot %s", page.extra or "", table.concat(clauses, ", "))
end

---The room that a panel needs around its frame. Sets `lift`, the title's height in lines.
---@param panel Panel
---@param width number of the whole panel
---@return Box
local function margins(panel, width)
    local longest = 0
    for _, curve in ipairs(panel.curves) do
        longest = math.max(longest, curve.label and words.extent(curve.label) + 7 or 0)
    end
    local room = { left = (panel.ylabel and 9.5 or 7) * CHARACTER, bottom = 2.9 * LINE }
    room.left = room.left + (axes.digits(panel.y) - 4) * CHARACTER
    room.right = panel.field and 11 * CHARACTER or math.min(0.4 * width, (longest + 2) * CHARACTER)
    room.right = math.max(room.right, 3 * CHARACTER)
    room.bottom = room.bottom + (panel.field and longest > 0 and 1.3 * LINE or 0)
    local title, lines = words.extent(panel.title or "")
    local heading = (1.15 * title + words.extent(panel.caption or "") + 1) * CHARACTER
    local crowded = panel.title and panel.caption and heading > width - room.left - room.right
    panel.lift = lines + (crowded and 1 or 0)
    room.top = (panel.title or panel.caption) and (panel.lift + 0.9) * LINE or LINE
    return room
end

---Frames that line up from panel to panel.
---@param drawing Figure
---@param size integer[]
---@return Box[]
local function lay_out(drawing, size)
    local columns, rows = figure.grid(drawing)
    local heading = drawing.title and select(2, words.extent(drawing.title)) + 0.6 or 0
    local top = size[2] - heading * LINE
    local width, height = size[1] / columns, top / rows
    local most, right = { left = 0, bottom = 0, top = 0 }, {}
    for i, panel in ipairs(drawing.panels) do
        local room, column = margins(panel, width), (i - 1) % columns
        for side, value in pairs(most) do
            most[side] = math.max(value, room[side])
        end
        right[column] = math.max(right[column] or 0, room.right)
    end
    local frame = size[1] - columns * most.left
    for column = 0, columns - 1 do
        frame = frame - right[column]
    end
    frame = math.max(frame / columns, 20)
    local boxes = {}
    for i = 1, #drawing.panels do
        local column, row = (i - 1) % columns, (i - 1) // columns
        local left = most.left + (column > 0 and boxes[i - 1].right + right[column - 1] or 0)
        local bottom = top - (row + 1) * height + most.bottom
        boxes[i] = { left = left, right = left + frame, bottom = bottom,
            top = bottom + math.max(height - most.top - most.bottom, 20) }
    end
    return boxes
end

---@param drawing Figure
---@return integer[] size in pixels
function graphic.natural_size(drawing)
    local columns, rows = figure.grid(drawing)
    return { math.min(1500, 500 + 320 * columns), math.min(2000, 280 + 240 * rows) }
end

---@param drawing Figure already fitted
---@param page Page
---@return string
function graphic.commands(drawing, page)
    local script, several = Script.new(), #drawing.panels > 1
    script:add(several and "set multiplot" or "")
    for i, box in ipairs(lay_out(drawing, page.size)) do
        script:begin(drawing.panels[i])
        script:add("set margins at screen %s, at screen %s, at screen %s, at screen %s",
            box.left / page.size[1], box.right / page.size[1], box.bottom / page.size[2],
            box.top / page.size[2])
        label(script, i == 1 and drawing.title or nil,
            'screen 0.5, 1 center offset 0, -1 font "sans Bold,12"')
        draw_panel(script, drawing.panels[i], box, page)
    end
    script:add(several and "unset multiplot" or "")
    return script:text()
end

return graphic
