-- A figure, as every kind of plot builds it and every destination draws it.
local axes = require "gcfe.plots.axes"
local mesh = require "gcfe.plots.mesh"
local notes = require "gcfe.plots.notes"
local palette = require "gcfe.plots.palette"

---@class Curve
---@field x number[]
---@field y number[] a NaN breaks the line
---@field label string?
---@field style "lines"|"points"|"linespoints"|"dashed"|"dotted"|nil
---@field color integer? rgb
---@field width number?
---@field fill integer? the rgb of its inside, in a window or a file
---@field behind boolean? part of an outline, which lies under all else
---@field detail boolean? left out of a terminal's map, which has no room for it

---A line across a panel, at x or at y. With `shade`, what lies to its right is greyed.
---@alias Mark {x: number?, y: number?, label: string?, color: integer?, shade: boolean?}

---@class Panel
---@field curves Curve[]
---@field field Mesh? drawn in colour under the curves; `log` and `range` are then its own
---@field marks Mark[]?
---@field notes Note[]?
---@field title string?
---@field caption string? at the top right, such as the time
---@field xlabel string?
---@field ylabel string?
---@field zlabel string? of the colour bar
---@field legend boolean? false for none
---@field aspect "equal"|"auto"|nil
---@field log boolean?
---@field xlog boolean?
---@field range number[]?
---@field xrange number[]?
---@field yrange number[]? without a field, the same as `range`
---@field tight boolean? no margin above and below the curves
---@field angles {x: boolean?, y: boolean?}? axes to tick in fractions of pi
---@field levels number[]? of its contours
---@field colors integer[]? the field's palette
---@field picture boolean? it has a true shape, and no axes
---@field remark string? what it may be hiding
---@field verdict string? why there is nothing to see
---@field if_empty string? the verdict, should no value be drawn
---@field x Axis the axes are set by figure.fit
---@field y Axis
---@field z Axis?

---@class Figure
---@field panels Panel[]
---@field title string?
---@field columns integer?

local figure = {}

---Applies the options that every plot takes. Of several panels, those for the values go to the
---ones that show what the first does. A lone panel takes the heading itself, if it has room.
---@param drawing Figure
---@param look Target
function figure.restyle(drawing, look)
    local first, last = drawing.panels[1], drawing.panels[#drawing.panels]
    local xlabel, ylabel = last.xlabel, first.ylabel
    for _, panel in ipairs(drawing.panels) do
        local keys = { "legend", "zlabel" }
        if panel.xlabel == xlabel or not panel.xlabel then
            keys[#keys + 1] = "xrange"
            keys[#keys + 1] = not panel.picture and "xlog" or nil
            keys[#keys + 1] = panel.xlabel == xlabel and "xlabel" or nil
        end
        if panel.ylabel == ylabel then
            table.move({ "ylabel", "yrange", "range" }, 1, 3, #keys + 1, keys)
        end
        for _, key in ipairs(keys) do
            if look[key] ~= nil then
                panel[key] = look[key]
            end
        end
    end
    drawing.title = look.title or drawing.title
    if first == last and drawing.title and (not first.title or first.title == drawing.title) then
        first.title, drawing.title = drawing.title, nil
    end
end

---@param lists number[][]
---@return string?
local function why_empty(lists)
    local verdict
    for _, values in ipairs(lists) do
        for _, value in ipairs(values) do
            if value == 0 then
                verdict = "zero everywhere"
            elseif axes.can_show(value) then
                return "nothing above zero"
            end
            verdict = verdict or "no finite values"
        end
    end
    return verdict
end

---The colour axis; it is centred on zero, with two hues, if the values have both signs.
---@param field Mesh
---@param how {log: boolean?, range: number[]?, extent: Extent?}
---@return Axis
---@return integer[] colors
function figure.color_axis(field, how)
    local z = axes.fit(mesh.shown(field), how)
    if z.low < 0 and z.high >= 0 and not how.range then
        z.high = math.max(-z.low, z.high)
        z.low = -z.high
    elseif z.low > 0 and z.low < 1e-3 * z.high and not (how.range or how.log) then
        z.low = 0.0
    end
    return z, z.low == -z.high and palette.maps.diverging or palette.maps.sequential
end

---@param curve Curve
---@param range number[]?
---@return number[] y of the points with x in that range, or of a line that runs into it
local function values_within(curve, range)
    if not range then
        return curve.y
    end
    local x, kept = curve.x, {}
    for i, y in ipairs(curve.y) do
        local before, after = x[i - 1] or x[i], x[i + 1] or x[i]
        kept[#kept + 1] = (math.max(before, after) > range[1] or x[i] >= range[1])
            and (math.min(before, after) < range[2] or x[i] <= range[2]) and y or nil
    end
    return kept
end

---An axis of a picture holds its colours and its outline, with room for the names around them.
---@param panel Panel
---@param name "x"|"y"
---@return Axis
local function fit_picture(panel, name)
    local lists, named = { table.unpack(panel.field[name]) }, false
    for _, curve in ipairs(panel.curves) do
        lists[#lists + 1] = curve.behind and curve.fill and curve[name] or nil
        named = named or curve.behind
    end
    local axis = axes.fit(lists, { range = panel[name .. "range"], padded = true })
    axes.widen(axis, named and not panel[name .. "range"] and 1.06 or 1)
    return axis
end

---@param panel Panel
---@param extent Extent?
local function fit_panel(panel, extent)
    local xs, ys, joined, named = {}, {}, true, {}
    for i, curve in ipairs(panel.curves) do
        if panel.field and curve.label then -- a landmark may come in several pieces, or in none
            local look = curve.label .. tostring(curve.color)
            curve.label = not named[look] and curve.x[1] and curve.label or nil
            named[look] = named[look] or curve.label
        end
        curve.label = panel.legend ~= false and curve.label or nil
        xs[i], ys[i] = curve.x, values_within(curve, not panel.field and panel.xrange or nil)
        curve.color = curve.color or palette.curve(i)
        joined = joined and not (curve.style or ""):find("points")
    end
    local field = panel.field
    local values = { log = panel.log, range = panel.range, extent = extent }
    if field then
        local colors
        panel.z, colors = figure.color_axis(field, values)
        panel.colors = panel.colors or colors
        if panel.picture then
            panel.x, panel.y = fit_picture(panel, "x"), fit_picture(panel, "y")
        else
            panel.x = axes.fit(field.x, { range = panel.xrange, log = panel.xlog })
            panel.y = axes.fit({ field.y }, { range = panel.yrange })
        end
    else
        values.padded, values.range = not panel.tight, panel.yrange or panel.range
        panel.x = axes.fit(xs, { log = panel.xlog, range = panel.xrange,
            padded = not (joined or panel.xlog) or panel.aspect == "equal" })
        panel.y = axes.fit(ys, values)
        if panel.xlog and not (joined or panel.xrange) then
            panel.x.low, panel.x.high = panel.x.low / 1.2, panel.x.high * 1.2
        end
    end
    panel.verdict = (panel.z or panel.y).empty
        and (panel.if_empty or why_empty(field and field.z or ys)) or panel.verdict
end

---Chooses every axis and colour.
---@param drawing Figure
---@param extents Extent[]? by panel: kept by a live plot, so that its axes only grow
function figure.fit(drawing, extents)
    for i, panel in ipairs(drawing.panels) do
        if extents then
            extents[i] = extents[i] or {}
        end
        fit_panel(panel, extents and extents[i])
    end
end

---How much wider a frame is than its axes ask for, if both are to have the same scale; else 1.
---@param panel Panel
---@param width number
---@param height number
---@return number
function figure.excess(panel, width, height)
    local function span(axis)
        return axis.log and math.log(axis.high / axis.low, 10) or axis.high - axis.low
    end
    return (panel.picture or panel.aspect == "equal")
        and span(panel.y) / span(panel.x) * width / height or 1
end

---@param drawing Figure
---@return integer columns
---@return integer rows
function figure.grid(drawing)
    local columns = math.min(drawing.columns or 1, #drawing.panels)
    return columns, (#drawing.panels + columns - 1) // columns
end

---Adds contour lines to a panel. Only the first carries the label.
---@param panel Panel
---@param levels number[]
---@param trace fun(level: number): number[], number[] x and y of a contour
---@param look {label: string?, style: string?, color: integer?, width: number?, detail: boolean?}
---@param name (fun(level: number): string)? what to write on each
function figure.add_contours(panel, levels, trace, look, name)
    local label = look.label
    for k, level in ipairs(levels) do
        local curve = { label = label, style = look.style, color = look.color, width = look.width,
            detail = look.detail }
        curve.x, curve.y = trace(level)
        if curve.x[1] then
            panel.curves[#panel.curves + 1], label = curve, nil
        end
        if curve.x[1] and name then
            panel.notes = panel.notes or {}
            notes.along(panel.notes, curve, name(level), k)
        end
    end
end

return figure
