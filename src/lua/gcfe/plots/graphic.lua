-- A figure as gnuplot commands, for a window or a file.
local Script = require "gcfe.plots.script"
local axes = require "gcfe.plots.axes"
local layout = require "gcfe.plots.layout"
local mesh = require "gcfe.plots.mesh"
local notes = require "gcfe.plots.notes"
local palette = require "gcfe.plots.palette"
local words = require "gcfe.plots.words"

local graphic = {}

local CHARACTER, LINE = layout.CHARACTER, layout.LINE
local LEVELS = 126 -- a map's last colour: even, so one is central, and few enough for a GIF

local STYLES = {
    lines = "lines",
    dashed = "lines dashtype (9, 5)",
    dotted = "lines dashtype (2, 4)",
    points = "points pointtype 7",
    linespoints = "linespoints pointtype 7",
}

---@class Page
---@field pixels integer[] the size of the file or the window
---@field zoom number how much larger that is than usual, and so are the fonts and the lines
---@field size number[] the size over the zoom, in which all is laid out
---@field pixel number the size of a map's pixels, halved in a still of a field that has such detail
---@field live boolean?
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
        local layer = place:find("back$") and "" or " front"
        script:add("set label %s noenhanced at " .. place .. layer, words.quote(text), ...)
    end
end

---Names a vertical axis. gnuplot's own place for it is a guess, which may lie off the page. A name
---that is longer than the axis and its margins is set smaller.
---@param script Script
---@param text string?
---@param x number
---@param box Box
---@param page Page
local function name_upright(script, text, x, box, page)
    local scale = (box.top - box.bottom + 2 * LINE) / (0.9 * CHARACTER * words.extent(text or ""))
    label(script, text, "screen %s, graph 0.5 center rotate by 90 font %s", x / page.size[1],
        scale < 1 and ('",%d"'):format(math.floor(11 * math.max(scale, 0.6))) or '""')
end

---@param script Script
---@param panel Panel
---@param box Box
---@param page Page
local function decorate(script, panel, box, page)
    script:add('set border %s linecolor rgb "#555555"',
        panel.picture and "0" or panel.field and "15 front" or "3 back")
    script:add('set tics out nomirror scale 0.5 textcolor rgb "#333333"')
    script:add(panel.field and "" or 'set grid back linetype 1 linecolor rgb "#e8e8e8"')
    script:ticks(panel, "x", (box.right - box.left) / CHARACTER / (axes.width(panel.x) + 4))
    script:ticks(panel, "y", (box.top - box.bottom) / 32)
    script:add("set xlabel %s noenhanced offset 0, 0.4", words.quote(panel.xlabel or ""))
    name_upright(script, panel.ylabel, box.left - box.margin + 0.75 * LINE, box, page)
    name_upright(script, panel.field and panel.zlabel,
        panel.field and box.right + layout.bar_width(panel) + 0.3 * LINE or 0, box, page)
    label(script, panel.remark, 'screen 0, 0 left offset 1, 0.7 font ",9" textcolor %s',
        color(palette.GREY))
    label(script, panel.title, 'graph 0, 1 left offset 0, %s font "sans Bold"', box.lift - 0.1)
    label(script, panel.caption, "graph 1, 1 right offset 0, 0.9")
    label(script, panel.verdict, "graph 0.5, 0.5 center textcolor %s", color(palette.GREY))
    script:add('set style textbox opaque noborder margins 0.5, 0.5')
end

---@param script Script
---@param panel Panel
---@param box Box
local function draw_notes(script, panel, box)
    local width, height = box.right - box.left, box.top - box.bottom
    for _, at in ipairs(notes.place(panel,
        { width = width, height = height, character = CHARACTER, line = LINE, turns = true })) do
        label(script, at.note.text, "graph %s, %s center rotate by %s %s", at.x / width,
            at.y / height, math.floor(at.angle + 0.5), not at.note.above and 'boxed font ",8"'
                or "textcolor " .. color(at.note.light and 0xffffff or palette.INK))
    end
end

---@param curve Curve
---@param lone boolean?
---@return string
local function look_of(curve, lone)
    local style = lone and "points" or curve.style or "lines"
    return ("%s linewidth %s linecolor %s"):format(STYLES[style],
        words.numbers("%g", curve.width or 2), color(curve.color))
end

---A map's key stands below it, since the colour bar is at its side; and so does a wide one.
---@param script Script
---@param box Box
---@param page Page
local function draw_key_below(script, box, page)
    for _, entry in ipairs(box.key) do
        local x = (box.left + entry.offset) / page.size[1]
        local y = (box.bottom - (box.axis + entry.line) * LINE) / page.size[2]
        local look = look_of(entry.curve)
        script:add("set arrow from screen %s, %s rto screen %s, 0 nohead %s", x, y,
            2.5 * CHARACTER / page.size[1], look:match("dashtype.*") or look:match("linewidth.*"))
        label(script, entry.curve.label, "screen %s, %s left offset 3, 0", x, y)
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
            label(script, mark.label, "graph %s, 1 %s offset %s, %s boxed textcolor %s"
                .. (panel.field and "" or " back"), at,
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
    local count, short = (box.top - box.bottom) / 40, z.log and z.high < 999 * z.low
    for i, tick in ipairs((short and axes.within_decades or axes.ticks)(z, count)) do
        local text = z.log and not short and ("10^{%.0f}"):format(math.log(tick, 10))
            or words.numbers("%." .. axes.digits(z) .. "g", tick)
                :gsub("e%+?(%-?)0*(%d+)", "×10^{%1%2}")
        local place = math.max(0, math.min(1, axes.scale(z)(tick)))
        ticks[i] = words.numbers('"%s" %.3f', text, LEVELS * place)
    end
    script:add("set palette defined (%s) maxcolors %s", table.concat(stops, ", "), LEVELS + 1)
    script:add("set cbrange [0:%s]\nset cbtics (%s)", LEVELS, table.concat(ticks, ", "))
end

---@param length number of a side of the frame
---@param points integer that the field has along it
---@param page Page
---@return integer
local function pixel_count(length, points, page)
    local pixel = not page.live and points * page.pixel > length and page.pixel / 2 or page.pixel
    return math.max(2, math.floor(length / pixel))
end

---Sends the field as an image of palette indices, which are short to write and to read.
---@param script Script
---@param panel Panel
---@param box Box
---@param page Page
---@return string clause of the plot command
local function draw_field(script, panel, box, page)
    local columns = pixel_count(box.right - box.left, #panel.field.x[1], page)
    local rows = pixel_count(box.top - box.bottom, #panel.field.y, page)
    local lines, names, any = {}, {}, false
    for level = 0, LEVELS do
        names[level] = tostring(level)
    end
    for j, row in ipairs(mesh.pixels(panel.field, panel, columns, rows, axes.scale(panel.z))) do
        for i = 1, columns do
            local value = row[i]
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
    local x = panel.x.log and { low = 0, high = 1 } or panel.x -- an image needs a linear axis
    local dx, dy = (x.high - x.low) / columns, (panel.y.high - panel.y.low) / rows
    script:add("set x2range [0:1]")
    return any and script:datablock(lines) .. words.numbers(
        " matrix using (%.16e + %.16e * $1):(%.16e + %.16e * $2):3 with image notitle"
            .. (panel.x.log and " axes x2y1" or ""),
        x.low + dx / 2, dx, panel.y.low + dy / 2, dy) or "NaN notitle"
end

---Cuts a polygon to the axes, one side at a time. gnuplot would only drop the corners outside.
---@param polygon Curve
---@param panel Panel
---@return Curve
local function clipped(polygon, panel)
    for _, side in ipairs { { "x", "low", 1 }, { "x", "high", -1 }, { "y", "low", 1 },
        { "y", "high", -1 } } do
        local along, limit, kept = polygon[side[1]], panel[side[1]][side[2]], { x = {}, y = {} }
        local function keep(i, j, part)
            table.insert(kept.x, polygon.x[i] + part * (polygon.x[j] - polygon.x[i]))
            table.insert(kept.y, polygon.y[i] + part * (polygon.y[j] - polygon.y[i]))
        end
        for i = 1, #along do
            local j = i % #along + 1
            local here, there = side[3] * (along[i] - limit), side[3] * (along[j] - limit)
            if here >= 0 then
                keep(i, i, 0)
            end
            if here * there < 0 then
                keep(i, j, here / (here - there))
            end
        end
        polygon = kept
    end
    return polygon
end

---@param script Script
---@param panel Panel
---@param curve Curve
---@return string clause of the plot command
local function draw_fill(script, panel, curve)
    local points = script:points(panel, clipped(curve, panel))
    return points and ("%s with filledcurves fillstyle solid noborder fillcolor %s notitle"):format(
        points, color(curve.fill)) or "NaN notitle"
end

---@param script Script
---@param panel Panel
---@param curve Curve
---@return string clauses of the plot command
local function draw_curve(script, panel, curve)
    local points, lone = script:points(panel, curve)
    local under = ""
    if curve.fill and not curve.behind then
        under = draw_fill(script, panel, curve) .. ", "
    elseif points and panel.field and (curve.width or 0) >= 2.5 then -- to stand out on any colour
        under = ("%s with %s notitle, "):format(points,
            look_of { width = curve.width + 1.5, color = 0xffffff })
    end
    return ("%s%s with %s %s"):format(under, points or "NaN", look_of(curve, lone),
        curve.label and "title " .. words.quote(curve.label) or "notitle")
end

---@param script Script
---@param panel Panel
---@param box Box
---@param page Page
local function draw_panel(script, panel, box, page)
    decorate(script, panel, box, page)
    draw_marks(script, panel)
    draw_notes(script, panel, box)
    local clauses = {}
    for _, curve in ipairs(panel.curves) do
        clauses[#clauses + 1] = curve.behind and curve.fill and draw_fill(script, panel, curve)
            or nil
    end
    clauses[#clauses + 1] = panel.field and draw_field(script, panel, box, page) or "NaN notitle"
    for _, behind in ipairs { true, false } do -- lines go over the image, which a GIF makes opaque
        for _, curve in ipairs(panel.curves) do
            clauses[#clauses + 1] = (curve.behind or false) == behind
                and draw_curve(script, panel, curve) or nil
        end
    end
    if box.key then
        draw_key_below(script, box, page)
    else
        script:add("set key at graph 1.01, 1 left top reverse Left samplen 2 noenhanced")
    end
    script:add("%s\nplot %s", page.extra or "", table.concat(clauses, ", "))
end

---@param drawing Figure already fitted
---@param page Page
---@return string
function graphic.commands(drawing, page)
    local script, several = Script.new(), #drawing.panels > 1
    script:add(several and "set multiplot" or "")
    for i, box in ipairs(layout.boxes(drawing, page.size)) do
        script:begin(drawing.panels[i])
        script:add("set pointsize %s", 0.7 * page.zoom)
        script:add("set margins at screen %s, at screen %s, at screen %s, at screen %s",
            box.left / page.size[1], box.right / page.size[1], box.bottom / page.size[2],
            box.top / page.size[2])
        label(script, i == 1 and drawing.title or nil,
            'screen 0.5, 1 center offset 0, -1 font "sans Bold,13"')
        draw_panel(script, drawing.panels[i], box, page)
    end
    script:add(several and "unset multiplot" or "")
    return script:text()
end

return graphic
