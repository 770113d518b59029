-- Where the panels of a figure go in a window or a file. Lengths are in pixels.
local axes = require "gcfe.plots.axes"
local figure = require "gcfe.plots.figure"
local words = require "gcfe.plots.words"

local CHARACTER, LINE = 8.8, 20 -- about the size of the font

local LONG_KEY = 24 -- characters; a wider legend would take too much from the side

local layout = { CHARACTER = CHARACTER, LINE = LINE }

---A panel's frame, from the bottom left of the page.
---@class Box
---@field left number
---@field right number
---@field bottom number
---@field top number
---@field margin number the room to its left
---@field lift integer the height of the title above the frame, in lines
---@field axis number the lines that the ticks and the name of the x axis take
---@field key {curve: Curve, offset: number, line: integer}[]|false if it stands below

---@param panel Panel
---@param width number
---@return table[] key the labelled curves, set out in lines
---@return number widest entry
local function plan_key(panel, width)
    local key, offset, line, widest = {}, 0, 1, 0
    for _, curve in ipairs(panel.curves) do
        if curve.label then
            local length = (words.extent(curve.label) + 6) * CHARACTER
            if offset > 0 and offset + length > width then
                offset, line = 0, line + 1
            end
            key[#key + 1] = { curve = curve, offset = offset, line = line }
            offset, widest = offset + length, math.max(widest, length)
        end
    end
    return key, widest
end

---@param panel Panel with a field
---@return number what its colour bar takes, with its ticks
function layout.bar_width(panel)
    return (5.5 + math.max(3, axes.width(panel.z, true))) * CHARACTER
end

---@param panel Panel
---@param width number of the whole panel
---@return Box margins the room that it needs on each side of its frame
local function margins(panel, width)
    local left = (panel.picture and 2
        or (panel.ylabel and 5 or 2) + math.max(4, axes.width(panel.y, true))) * CHARACTER
    local axis = panel.picture and 0.3 or panel.xlabel and 2.3 or 1.1
    local key, widest = plan_key(panel, width - left)
    local below = panel.field ~= nil or widest > LONG_KEY * CHARACTER
    for _, entry in ipairs(panel.field and {} or key) do
        below = below and not (entry.curve.style or ""):find("points")
    end
    local right = panel.field and layout.bar_width(panel) + (panel.zlabel and LINE or 0)
        or math.min(0.4 * width, (below and 0 or widest) + 3 * CHARACTER)
    local key_lines = below and key[1] and key[#key].line + 0.2 or 0
    local title, lines = words.extent(panel.title or "")
    local heading = (1.15 * title + words.extent(panel.caption or "") + 1) * CHARACTER
    local crowded = panel.title and panel.caption and heading > width - left - right
    local lift = lines + (crowded and 1 or 0)
    return { left = left, right = right, lift = lift, key = below and key, axis = axis,
        bottom = (axis + key_lines + (panel.remark and 1.5 or 0.6)) * LINE,
        top = (panel.title or panel.caption) and (lift + 0.9) * LINE or 0.6 * LINE }
end

---Gives both axes one scale. A picture has no frame to be seen, and is set in the middle of its
---own; any other frame shrinks.
---@param panel Panel
---@param box Box
local function keep_shape(panel, box)
    local width, height = box.right - box.left, box.top - box.bottom
    local excess = figure.excess(panel, width, height)
    if panel.picture then
        axes.widen(excess > 1 and panel.x or panel.y, math.max(excess, 1 / excess))
    elseif excess > 1 then
        box.left = box.left + (width - width / excess) / 2
        box.right = box.left + width / excess
    else
        box.bottom = box.bottom + (height - height * excess) / 2
        box.top = box.bottom + height * excess
    end
end

---Frames of one size, which line up from panel to panel.
---@param drawing Figure
---@param size integer[]
---@return Box[]
function layout.boxes(drawing, size)
    local columns, rows = figure.grid(drawing)
    local heading = drawing.title and select(2, words.extent(drawing.title)) + 0.6 or 0
    local top = size[2] - heading * LINE
    local boxes, left, right, above, below = {}, 0, {}, {}, {}
    for i, panel in ipairs(drawing.panels) do
        local room, column, row = margins(panel, size[1] / columns), (i - 1) % columns,
            (i - 1) // columns
        boxes[i], left = room, math.max(left, room.left)
        right[column] = math.max(right[column] or 0, room.right)
        above[row] = math.max(above[row] or 0, room.top)
        below[row] = math.max(below[row] or 0, room.bottom)
    end
    local width, height = size[1] / columns - left, top / rows
    for column = 0, columns - 1 do
        width = width - right[column] / columns
    end
    for row = 0, rows - 1 do
        height = height - (above[row] + below[row]) / rows
    end
    for i, box in ipairs(boxes) do
        local column, row = (i - 1) % columns, (i - 1) // columns
        box.margin = left
        box.left = left + (column > 0 and boxes[i - 1].right + right[column - 1] or 0)
        box.top = (row > 0 and boxes[i - columns].bottom - below[row - 1] or top) - above[row]
        box.right, box.bottom = box.left + math.max(width, 20), box.top - math.max(height, 20)
    end
    for i, box in ipairs(boxes) do
        keep_shape(drawing.panels[i], box)
    end
    return boxes
end

---@param drawing Figure
---@return integer[] size
function layout.natural_size(drawing)
    local columns, rows = figure.grid(drawing)
    local panel, height = drawing.panels[1], 300 + 220 * rows
    if panel.picture and #drawing.panels == 1 then -- about as tall as it needs to fill the width
        height = 110 + 690 * (panel.y.high - panel.y.low) / (panel.x.high - panel.x.low)
        height = math.floor(math.max(480, math.min(height, 700)))
    end
    return { math.min(1800, 500 + 320 * columns), math.min(4000, height) }
end

---Text and lines grow with the page, as long as each panel keeps room for its own.
---@param drawing Figure
---@param size integer[]
---@return number
function layout.zoom(drawing, size)
    local columns, rows = figure.grid(drawing)
    local zoom = math.min(size[1] / math.max(820, 400 * columns),
        size[2] / math.max(520, 200 * rows))
    return zoom >= 1 and zoom or math.max(0.7, math.min(1, 1.4 * zoom))
end

return layout
