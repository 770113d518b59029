-- The terminal. Live plots are pinned to its foot, outside the scrolling region, so that whatever
-- else is printed meanwhile scrolls above them and is not overwritten.
local cells = require "gcfe.plots.cells"
local gnuplot = require "gcfe.c.gnuplot"
local host = require "gcfe.c.host"

local screen = {
    ---How many plots have gone into the flow of text.
    shown = 0,
}

local TEXT_ROWS = 2 -- left free beside a plot, for a command and a prompt
local WIDEST, TALLEST, ROOMY = 120, 28, 14

---@type {lines: string[]?, fresh: boolean?}[] one for each live plot
local slots = {}
local pinned -- the size of the screen and the rows taken, while plots are pinned

---@param name string
---@return string?
local function variable(name)
    local value = os.getenv(name)
    return value ~= "" and value or nil
end

---@return boolean whether stdout is a terminal that can move its cursor
function screen.can_redraw()
    return host.isatty(1) and (variable("TERM") or "dumb") ~= "dumb"
end

---@return integer columns
---@return integer rows
local function size()
    local columns, rows = gnuplot.screen_size()
    return columns or 80, rows or 24
end

---@return integer rows that plots may take
local function room()
    return select(2, size()) - TEXT_ROWS
end

---How live plots share the screen: stacked while each has room, and then side by side.
---@return integer across
---@return integer columns of each
---@return integer rows of each
local function share()
    local columns, rows = size(), room()
    local count = math.max(1, #slots)
    local down = math.max(1, rows // ROOMY)
    local across = math.max(1, math.min(math.ceil(count / down), columns // 38))
    return across, math.min(columns // across, WIDEST),
        math.min(rows // math.ceil(count / across), TALLEST)
end

---The room for a plot, and what it may be drawn with.
---@param live boolean?
---@param panels integer
---@return Sheet
function screen.sheet(live, panels)
    local sheet = { columns = math.min(size(), WIDEST), unicode = false,
        rows = math.min(room(), TALLEST + ROOMY * (panels - 1)) }
    if screen.can_redraw() then
        local locale = variable("LC_ALL") or variable("LC_CTYPE") or variable("LANG") or ""
        sheet.unicode = locale:lower():find("utf%-?8") ~= nil and variable("TERM") ~= "linux"
        local deep = variable("COLORTERM") == "truecolor" or variable("COLORTERM") == "24bit"
        sheet.colors = not variable("NO_COLOR") and (deep and "true" or "indexed") or nil
        if live then
            sheet.columns, sheet.rows = select(2, share())
        end
    else
        sheet.rows = math.max(sheet.rows, ROOMY * panels)
    end
    return sheet
end

---@param ... string
local function emit(...)
    io.stdout:write(table.concat { ... })
    io.stdout:flush()
end

---@return string[] the live plots that have been drawn since they were last unpinned
local function live_lines()
    local blocks = {}
    for _, slot in ipairs(slots) do
        blocks[#blocks + 1] = slot.fresh and slot.lines or nil
    end
    local across, columns = share()
    return cells.tile(blocks, across, columns)
end

---@return string the codes that give the whole screen back, and clear it below the cursor
local function unpin()
    local codes = pinned and "\0277\27[r\0278\27[J" or ""
    pinned = nil
    return codes
end

---Overwrites the pinned rows in one write, with no clearing beforehand, so nothing flickers.
local function repaint()
    local lines, columns, rows = live_lines(), size()
    local height, parts = math.min(#lines, rows - 2), {}
    if height < 1 then
        return
    elseif not (pinned and pinned.columns == columns and pinned.rows == rows
        and pinned.height == height) then
        -- ESC D scrolls as a newline does, but keeps the column.
        parts[1] = ("%s%s\27[%dA\0277\27[1;%dr\0278"):format(unpin(), ("\27D"):rep(height), height,
            rows - height)
        pinned = { columns = columns, rows = rows, height = height }
    end
    parts[#parts + 1] = "\0277\27[?7l"
    for i = 1, height do
        parts[#parts + 1] = ("\27[%d;1H%s\27[K"):format(rows - height + i, lines[i])
    end
    emit(table.concat(parts), "\27[?7h\0278")
end

---Leaves the last frames in the flow of text, like any other output.
function screen.release()
    if pinned then
        screen.shown = screen.shown + 1
        emit("\r", unpin(), table.concat(live_lines(), "\n"), "\n")
    end
    for _, slot in ipairs(slots) do
        slot.fresh = false
    end
end

---@param lines string[]
function screen.print(lines)
    screen.release()
    screen.shown = screen.shown + 1
    local wipe = screen.can_redraw() and "\r\27[K" or "" -- a progress line may be there
    emit(wipe, table.concat(lines, "\n"), "\n")
end

---@return table slot a live plot's part of the screen
function screen.claim()
    slots[#slots + 1] = {}
    return slots[#slots]
end

---@param slot table
---@param lines string[]
function screen.show(slot, lines)
    slot.lines, slot.fresh = lines, true
    repaint()
end

---@param slot table
function screen.vacate(slot)
    screen.release()
    for i = #slots, 1, -1 do
        if slots[i] == slot then
            table.remove(slots, i)
        end
    end
end

return setmetatable(screen, { __gc = screen.release })
