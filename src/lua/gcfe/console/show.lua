-- Values as the prompt prints them: tables by content, and anything big abridged.
local api = require "gcfe.base.api"
local format = require "gcfe.base.format"
local host = require "gcfe.c.host"
local register = require "gcfe.console.register"

local show = {}

local WIDTH, KEY_WIDTH, MOST_LINES, LONGEST_STRING = 78, 12, 40, 2000
local LAST_ITEMS = 4

---@class Limits
---@field depth number
---@field items number of a list, before its last few
---@field keys number
---@field string number bytes of a string in a table
---@field digits integer? of a number in a table; nil for all
---@field nests table<table, boolean>? the tables of tables that have been shown, if each is once
---@field was_cut boolean? set if anything is left out

---@return Limits
local function brief()
    return { depth = 4, items = 12, keys = 30, string = 60, digits = 7 }
end

---@return Limits
local function whole()
    return { depth = 50, items = math.huge, keys = math.huge, string = math.huge, nests = {} }
end

---@param text string
---@param most number bytes
---@return string kept
---@return string note
local function cut(text, most)
    if #text <= most then
        return text, ""
    end
    local kept = text:sub(1, most):gsub("[\192-\255][\128-\191]*$", "")
    return kept, (" ... (%d bytes)"):format(#text)
end

---@param value any
---@return boolean
local function prints_itself(value)
    local meta = debug.getmetatable(value)
    return type(value) ~= "table" or meta ~= nil and (meta.__tostring or meta.__name) ~= nil
end

---An object may have a form for the prompt: __brief(value [, digits]).
---@param value any
---@param digits integer?
---@return string
local function brief_text(value, digits)
    local meta = type(value) == "table" and debug.getmetatable(value)
    if math.type(value) == "float" and digits then
        return (format.number(value, digits):gsub("^%-?%d+$", "%0.0"))
    end
    return meta and meta.__brief and meta.__brief(value, digits) or tostring(value)
end

---@param value any anything but a plain table
---@param limits Limits
---@return string one line
local function atom(value, limits)
    if type(value) == "string" then
        local kept, note = cut(value, limits.string)
        limits.was_cut = limits.was_cut or note ~= ""
        return ("%q"):format(kept):gsub("\n", "n") .. note
    end
    local text = type(value) == "function" and "<function>"
        or limits.digits and brief_text(value, limits.digits) or tostring(value)
    return text:find("\n") and "<" .. text:match("^[^\n]*") .. " ...>" or text
end

---@param a any
---@param b any
---@return boolean
local function key_before(a, b)
    if type(a) ~= type(b) then
        return type(a) < type(b)
    end
    return (type(a) == "number" or type(a) == "string") and a < b
end

---@param map table
---@param length integer of its list part
---@param most number
---@return any[] keys the first few outside the list part, in order
---@return integer count of all of those
local function other_keys(map, length, most)
    local keys, count = {}, 0
    for key in next, map do
        if not (math.type(key) == "integer" and key >= 1 and key <= length) then
            count = count + 1
            keys[#keys + 1] = count <= 100 * most and key or nil
        end
    end
    table.sort(keys, key_before)
    return table.move(keys, 1, math.min(most, #keys), 1, {}), count
end

---@param items string[]
---@param fill boolean whether several items may share a line
---@param indent integer
---@return string
local function lay_out(items, fill, indent)
    local flat = "{ " .. table.concat(items, ", ") .. " }"
    local room = indent > 0 and WIDTH - indent - KEY_WIDTH or WIDTH
    if #items == 0 or #flat <= room and not flat:find("\n") then
        return #items == 0 and "{}" or flat
    end
    local margin, lines = (" "):rep(indent), {}
    for _, item in ipairs(items) do
        local joined = fill and #lines > 0 and lines[#lines] .. " " .. item .. ","
        if joined and #joined <= WIDTH and not joined:find("\n") then
            lines[#lines] = joined
        else
            lines[#lines + 1] = margin .. "  " .. item .. ","
        end
    end
    return "{\n" .. table.concat(lines, "\n") .. "\n" .. margin .. "}"
end

---@param value any
---@param depth integer
---@param open table<table, boolean> the tables being printed
---@param limits Limits
---@return string
local function render(value, depth, open, limits)
    if prints_itself(value) then
        return atom(value, limits)
    elseif open[value] or depth == limits.depth then
        limits.was_cut = limits.was_cut or not open[value]
        return open[value] and "<cycle>" or "{...}"
    elseif limits.nests and limits.nests[value] then -- or a web of tables would never end
        return "<as above>"
    end
    local original, meta = value, debug.getmetatable(value)
    open[original] = true
    if meta and meta.__pairs then -- a proxy, which holds nothing itself
        value = {}
        for key, item in pairs(original) do
            value[key] = item
        end
    end
    local items, length = {}, rawlen(value)
    local first = limits.items
    local skipped = length > first + 2 * LAST_ITEMS and length - first - LAST_ITEMS or 0
    for i = 1, length - skipped do
        items[#items + 1] = render(rawget(value, i > first and i + skipped or i), depth + 1, open,
            limits)
        if i == first and skipped > 0 then
            items[#items + 1] = ("... (%d items in all)"):format(length)
        end
    end
    local keys, count = other_keys(value, length, limits.keys)
    for _, key in ipairs(keys) do
        local name = type(key) == "string" and key:match("^[%a_][%w_]*$")
        local label = name or "[" .. atom(key, limits) .. "]"
        items[#items + 1] = label .. " = " .. render(rawget(value, key), depth + 1, open, limits)
    end
    items[#items + 1] = count > #keys and ("... (%d more keys)"):format(count - #keys) or nil
    limits.was_cut = limits.was_cut or skipped > 0 or count > #keys
    open[original] = nil
    for _, item in next, limits.nests and value or {} do
        limits.nests[original] = limits.nests[original] or not prints_itself(item)
    end
    return lay_out(items, count == 0, 2 * depth)
end

---@param text string
---@return string
local function first_lines(text)
    local lines = {}
    for line in text:gmatch("[^\n]+") do
        lines[#lines + 1] = line
    end
    if #lines <= MOST_LINES then
        return text
    end
    return ("%s\n  ... (%d more lines)\n}"):format(table.concat(lines, "\n", 1, MOST_LINES - 2),
        #lines - MOST_LINES + 1)
end

---@param value any
---@param longest_string number?
---@return string
function show.format(value, longest_string)
    local entry = type(value) == "function" and register.entry_for(value)
    if entry then
        return ("function %s  -- see %s?"):format(entry.usage, entry.name)
    elseif type(value) == "string" then
        return table.concat { cut(value, longest_string or LONGEST_STRING) }
    end
    if prints_itself(value) then
        return brief_text(value)
    end
    local limits = brief()
    local text = render(value, 0, {}, limits)
    local shown = first_lines(text)
    return shown .. ((limits.was_cut or shown ~= text) and "  -- print(...) shows all of it" or "")
end

---@param value any
---@return any text if the value is a table that Lua would print as an address; else the value
function show.in_full(value)
    if prints_itself(value) then
        return value
    end
    return render(value, 0, {}, whole())
end

---@param ... any
---@return string values side by side, or one below another if any has several lines
function show.text(...)
    local texts = table.pack(...)
    for i = 1, texts.n do
        texts[i] = show.format(texts[i])
    end
    return table.concat(texts, table.concat(texts):find("\n") and "\n" or "\t")
end

---@param ... any
---@return any ...
function show.print(...)
    local text = show.text(...)
    if host.rank == 0 then
        io.stdout:write(text, "\n")
        io.stdout:flush()
    end
    return ...
end

api.define({
    name = "gcfe.show",
    usage = "gcfe.show(value, ...)",
    topic = "Console",
    about = "Prints values as the prompt does, and returns them. Tables print by content; long "
        .. "lists, deep tables and long strings are abridged, and their numbers have 7 digits. In "
        .. "the gcfe program, print shows a table whole, with all its digits.",
    example = "gcfe.show{ speeds = { -1, -0.5, 0, 0.5, 1 }, name = 'flat' }",
}, show.print)

return show
