-- Gathers lines into commands: one statement or expression each, however many lines it takes.
local lexer = require "gcfe.console.lexer"

local commands = {}

---@class LineSource
---@field take fun(unfinished: string?): string? the next line, given the command so far if it waits
---@field is_keyboard boolean?
---@field peek fun(ahead: integer): string? a later line, if it has arrived already

---@class Command
---@field kind "expression"|"quiet expression"|"statement"|"question"|"unfinished"|"wrong"
---@field text string
---@field line integer the number of its first line
---@field is_typed boolean? whether it came from a keyboard or a notebook, not from a pipe
---@field was_pasted boolean? whether it came together with other commands

-- Past this many lines, a command is not compiled again while its brackets, blocks, long strings
-- or long comments are open.
local LONG_COMMAND = 50

---Every line so far, without pasted prompts.
---@type string[]
commands.lines = {}

---@param code string
---@return boolean valid
---@return boolean unfinished
local function compiles(code)
    local chunk, problem = load(" " .. code .. "\n", "=", "t")
    local at_end = chunk == nil and problem:sub(-10) == "near <eof>"
    return chunk ~= nil, at_end and not problem:find("break outside")
end

---@param text string
---@return string? name from "name?", "?name" or "help name"
function commands.question(text)
    return text:match("^%s*([%w_.:]*)%s*%?+%s*$") or text:match("^%s*%?+%s*([%w_.:]+)%s*$")
        or text:match("^%s*help +([%a_][%w_.:]*)%s*$")
end

---@param text string
---@return string kind
local function classify(text)
    local valid, unfinished = compiles(text)
    if commands.question(text) then
        return "question"
    elseif compiles("return nil, " .. text .. "\n;") then
        return "expression"
    elseif valid then
        return "statement"
    elseif text:find(";") and compiles("return nil, " .. text) then
        return "quiet expression"
    end
    return (unfinished or select(2, compiles("return " .. text))) and "unfinished" or "wrong"
end

---@param text string
---@return boolean
function commands.is_unfinished(text)
    return classify(text) == "unfinished"
end

---@param line string
---@return string
local function without_prompt(line)
    return (line:gsub("^%s*gcfe> ?", ""))
end

---Whether the lines that have arrived go on with a command that could also end here.
---@param input LineSource
---@param text string
---@return boolean
local function goes_on(input, text)
    if text:find("^%s*$") or text:find("^%s*%-%-[^\n]*$") and not lexer.tokens(text)[1] then
        return false
    end
    local ahead, line = 0
    repeat
        ahead = ahead + 1
        line = input.peek(ahead)
    until not (line and (line:find("^%s*$") or line:find("^%s*%-%-")))
    local indent, start = (line or ""):match("^(%s*)(.*)")
    local ambiguous = start:find("^[-~({\"']") -- might as well start a command of its own
    local joins = start:find("^[+*/%%^<>=&|:,]") or start:find("^%.%D") or start:find("^~=")
        or start:find("^and%f[^%w_]") or start:find("^or%f[^%w_]")
        or ambiguous and #indent > #text:match("^%s*")
    return joins and #lexer.tokens(text) > 0 and classify(text .. "\n" .. line) ~= "wrong" or false
end

---@param line string
---@return boolean whether it opens a block as Python would
local function ends_in_colon(line)
    local tokens = lexer.tokens(line)
    return tokens[1] ~= nil and tokens[#tokens].text == ":"
        and ({ ["for"] = true, ["if"] = true, ["while"] = true })[tokens[1].text] or false
end

---Splits "x = 1; x + 1" at its last semicolon, so that the value at the end can print.
---@param command Command
---@return Command?, Command?
local function split_off_expression(command)
    local text, semicolon = command.text, nil
    for _, token in ipairs(text:find(";", 1, true) and lexer.tokens(text) or {}) do
        semicolon = token.text == ";" and token.first or semicolon
    end
    if semicolon and compiles(text:sub(1, semicolon))
        and classify(text:sub(semicolon + 1)) == "expression" then
        local line = command.line + lexer.line_at(text, semicolon) - 1
        return { kind = "statement", text = text:sub(1, semicolon - 1), line = command.line },
            { kind = "expression", text = text:sub(semicolon + 1), line = line }
    end
end

---@param input LineSource
---@return Command? command nil at the end of the input
---@return Command? expression that ends the same line
function commands.read(input)
    local lines, line = commands.lines, input.take()
    if not line then
        return nil
    end
    local has_prompts = without_prompt(line) ~= line
    lines[#lines + 1] = without_prompt(line)
    local command = { text = lines[#lines], line = #lines }
    local depth, closer = 0, nil
    while true do
        depth, closer = lexer.depth_after(lines[#lines], depth, closer)
        local is_open = depth > 0 or closer
        if #lines - command.line < LONG_COMMAND or not is_open or not input.peek(1) then
            command.text = table.concat(lines, "\n", command.line)
            command.kind = classify(command.text)
            if command.kind == "unfinished" or command.kind == "wrong" then
                local statement, expression = split_off_expression(command)
                if statement then
                    return statement, expression
                end
            end
            -- Python's "for x in list:" could go on as a method call, but nobody types one so.
            local is_slip = input.is_keyboard and not input.peek(1)
                and command.kind == "unfinished" and not closer and ends_in_colon(lines[#lines])
            if is_slip or command.kind ~= "unfinished" and not goes_on(input, command.text) then
                return command
            end
        end
        line = input.take(command.text)
        if not line then
            return command
        end
        lines[#lines + 1] = has_prompts and without_prompt(line):gsub("^%s*%.%.%.> ?", "") or line
    end
end

return commands
