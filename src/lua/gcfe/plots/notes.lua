-- Where the text within a panel goes: every name, and those numbers of contours that have room.
local axes = require "gcfe.plots.axes"
local words = require "gcfe.plots.words"

local notes = {}

---Text at a point. With `above` it names a place, and without it numbers a contour.
---@class Note
---@field x number
---@field y number
---@field text string
---@field above number? its offset, in lines
---@field right number? and in characters
---@field angle number? in degrees
---@field toward number[]? a second point, which a number's text is turned to
---@field light boolean? whether it stands on black

---A frame's size, and that of its text, in any one unit.
---@alias Frame2D {width: number, height: number, character: number, line: number, turns: boolean?}

---@alias Stroke number[] x and y of both ends

---@param x number
---@param y number
---@param stroke Stroke
---@return number
local function distance(x, y, stroke)
    local ax, ay = stroke[1] - x, stroke[2] - y
    local dx, dy = stroke[3] - stroke[1], stroke[4] - stroke[2]
    local part = -(ax * dx + ay * dy) / (dx ^ 2 + dy ^ 2)
    part = part > 1 and 1 or part > 0 and part or 0
    return math.sqrt((ax + part * dx) ^ 2 + (ay + part * dy) ^ 2)
end

---@param own Stroke
---@param others Stroke[]
---@param gap number
---@return boolean
local function is_clear(own, others, gap)
    for _, other in ipairs(others) do
        for part = 0, 1, 0.25 do
            if distance(own[1] + part * (own[3] - own[1]), own[2] + part * (own[4] - own[2]), other)
                < gap then
                return false
            end
        end
    end
    return true
end

---@param panel Panel
---@param frame Frame2D
---@return {note: Note, x: number, y: number, angle: number}[] each middle, from the bottom left
function notes.place(panel, frame)
    local across, up = axes.scale(panel.x), axes.scale(panel.y)
    local function at(x, y)
        return across(x) * frame.width, up(y) * frame.height
    end
    local placed, texts, edges, seen = {}, {}, {}, {}
    for _, curve in ipairs(panel.notes and panel.notes[1] and panel.curves or {}) do
        for i = 2, (curve.width or 0) >= (curve.behind and 1.5 or 2.5) and #curve.x or 0 do
            local x, y = at(curve.x[i - 1], curve.y[i - 1])
            edges[#edges + 1] = { x, y, at(curve.x[i], curve.y[i]) }
        end
    end
    for _, note in ipairs(panel.notes or {}) do
        local x, y = at(note.x, note.y)
        local angle, margin = math.rad(note.angle or 0), note.above and -1e-6 or frame.line / 2
        if note.toward then
            local to_x, to_y = at(table.unpack(note.toward))
            angle = (math.atan(to_y - y, to_x - x) + 1.3) % math.pi - 1.3 -- steep ones all read up
        end
        local inside = x > margin and x < frame.width - margin and y > margin
            and y < frame.height - margin
        x, y = x + (note.right or 0) * frame.character, y + (note.above or 0) * frame.line
        angle = frame.turns and angle == angle and angle or 0
        local half = 0.45 * frame.character * words.extent(note.text)
        local dx, dy = half * math.cos(angle), half * math.sin(angle)
        local stroke = { x - dx, y - dy, x + dx, y + dy }
        if inside and (note.above or not seen[note.text]
            and is_clear(stroke, texts, (frame.turns and 0.8 or 1.6) * frame.line)
            and is_clear(stroke, edges, 0.4 * frame.line)) then
            placed[#placed + 1] = { note = note, x = x, y = y, angle = math.deg(angle) }
            texts[#texts + 1], seen[note.text] = stroke, true
        end
    end
    return placed
end

---Offers some places along a contour for its number. The first with room will be used.
---@param list Note[]
---@param curve Curve
---@param text string
---@param turn integer which contour it is, so that neighbours start at different places
function notes.along(list, curve, text, turn)
    local x, y, lengths = curve.x, curve.y, { 0 }
    local width, height = axes.fit({ x }, {}), axes.fit({ y }, {})
    for i = 2, #x do
        local step = math.abs(x[i] - x[i - 1]) / (width.high - width.low)
            + math.abs(y[i] - y[i - 1]) / (height.high - height.low)
        lengths[i] = lengths[i - 1] + (step == step and step or 0)
    end
    for _, part in ipairs(#x > 8 and { 0.35 + 0.15 * (turn % 3), 0.2, 0.8, 0.5, 0.1, 0.9 } or {}) do
        local i = 1
        while i < #x - 2 and lengths[i] < part * lengths[#x] do
            i = i + 1
        end
        list[#list + 1] = { x = x[i], y = y[i], toward = { x[i + 1], y[i + 1] }, text = text }
    end
end

return notes
