-- The name of each command's chunk, and its lines as a person can find them again.
--
-- A typed command is the chunk "input 7", whose lines count from 1. Piped commands are lines of one
-- file, so they are padded to their numbers there. Padding is bounded, lest a long input take a
-- time that grows as its length squared: line 3303 is "stdin+3000:303".
local lexer = require "gcfe.console.lexer"
local source = require "gcfe.console.source"

local places = {}

local MOST_PADDING = 1000

---@type Command[] the typed ones, by the number in their name
local typed = {}

---@type Command[] the piped ones that define a function, in order
local definitions = {}

---@type Command? the one that is running
places.current = nil

---@param command Command
---@return string chunk_name
---@return string padding to go before its code
function places.name(command)
    if command.is_typed then
        typed[#typed + 1] = command
        source.texts["input " .. #typed] = command.text
        return "=input " .. #typed, ""
    end
    definitions[#definitions + 1] = command.text:find("function", 1, true) and command or nil
    local padding = (command.line - 1) % MOST_PADDING
    local skipped = command.line - 1 - padding
    return skipped > 0 and "=stdin+" .. skipped or "=stdin", ("\n"):rep(padding)
end

---@param tokens Token[]
---@param at integer of the keyword `function`
---@param callee string? of the call that it stands in
---@return string
local function function_name(tokens, at, callee)
    local last = at
    while tokens[last + 1] and tokens[last + 1].text ~= "(" do
        last = last + 1
    end
    local name = lexer.name_ending_at(tokens, last)
        or at > 1 and tokens[at - 1].text == "=" and lexer.name_ending_at(tokens, at - 2)
    return name and "function " .. name or callee and "the function given to " .. callee
        or "a function"
end

---@param text string
---@param line integer
---@return string? place in the innermost function that has this line
---@return integer? line counted from that function's first
local function within_function(text, line)
    local tokens, open = lexer.tokens(text), { {} }
    for i, token in ipairs(tokens) do
        local change, outer = lexer.nesting[token.text], open[#open]
        if change == 1 then
            local is_function = token.text == "function"
            open[#open + 1] = {
                name = is_function and function_name(tokens, i, outer.callee),
                callee = token.kind == "symbol"
                    and (lexer.name_ending_at(tokens, i - 1) or outer.callee),
                first = token.first,
            }
        elseif change == -1 and #open > 1 then
            open[#open] = nil
            local first = outer.name and lexer.line_at(text, outer.first)
            if first and first <= line and line <= lexer.line_at(text, token.first) then
                return ("%s, line %d"):format(outer.name, line - first + 1), line - first + 1
            end
        end
    end
end

---@param name string of a chunk, as Lua's messages give it
---@param line integer
---@return string name
---@return integer line
function places.in_file(name, line)
    local skipped = name:match("^stdin%+(%d+)$")
    return skipped and "stdin" or name, line + (skipped or 0)
end

---@class Place
---@field label string? as a message gives it; nil for the one line that was just typed
---@field text string? the line itself
---@field number integer to show beside that
---@field within string? the piped function that it belongs to

---@param name string of a chunk, as Lua's messages give it
---@param line integer
---@return Place
function places.find(name, line)
    local command = typed[tonumber(name:match("^input (%d+)$"))]
    if command then
        local text = source.line(name, line)
        if command ~= places.current then
            local within, number = within_function(command.text, line)
            return { label = "in " .. (within or "the command"), text = text,
                number = number or line }
        end
        local is_alone = not command.text:find("\n")
        return { label = not is_alone and "line " .. line or nil, number = line,
            text = (command.was_pasted or not is_alone) and text or nil }
    end
    local within
    name, line = places.in_file(name, line)
    for i = name == "stdin" and #definitions or 0, 1, -1 do
        command = definitions[i]
        if command.line <= line then
            within = command ~= places.current
                and within_function(command.text, line - command.line + 1) or nil
            break
        end
    end
    return { label = name .. ":" .. line, text = source.line(name, line), number = line,
        within = within }
end

---@param message string
---@return string the same, with each chunk of a command named as `find` names it
function places.rewrite(message)
    local function label(name, line)
        local place = places.find(name, tonumber(line))
        return place.label and place.label .. ": " or ""
    end
    return (message:gsub("(input %d+):(%d+): ", label):gsub("(stdin%+%d+):(%d+): ", label))
end

return places
