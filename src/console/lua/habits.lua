-- Hints for those who bring the habits of Python, C or Matlab.
local api = require "gcfe.base.api"
local errors = require "gcfe.base.errors"
local lexer = require "gcfe.console.lexer"

local habits = {}

local BLOCK = "a Lua block has no colon, and closes with end: "

-- Patterns for a line that does not compile, whose strings are emptied. The first that fits counts.
local SYNTAX = {
    { "^#", "a comment starts with --" },
    { "^import ", "nothing needs importing: gcfe and math are there already" },
    { "^from .* import ", "nothing needs importing: gcfe and math are there already" },
    { "^def +([%w_]+) *(%b())", "write function %1%2 ... end" },
    { "^for +([%w_]+) +in +range", "write for %1 = first, last do ... end" },
    { "^for .* in .*:", BLOCK .. "for _, x in ipairs(list) do ... end" },
    { "%f[%w_]elif%f[^%w_]", "write elseif" },
    { "!=", "write ~= for !=" },
    { "%*%*", "write ^ for **" },
    { "([%w_.]+) *([-+*/])=", "Lua has no %2=; write %1 = %1 %2 ..." },
    { "([%w_.]+)%+%+", "Lua has no ++; write %1 = %1 + 1" },
    { "&&", "write and for &&" },
    { "||", "write or for ||" },
    { "!", "write not for !" },
    { "%f[%w_.]([%d.]+[eE]?[-+]?%d*)[ij]%f[^%w_]", "write %1 * gcfe.i for an imaginary number" },
    { "^if .*: *$", BLOCK .. "if x > 0 then ... end" },
    { "^while .*: *$", BLOCK .. "while x > 0 do ... end" },
    { "^if [^=~<>]*=[^=]", "write == to compare" },
    { "%f[%w_]lambda +([%w_, ]+):", "write function(%1) return ... end" },
    { "([%w_.:]+) *%( *([%a_][%w_]*) *=[^=]", "named options go in braces: %1{ %2 = ... }" },
    { "%([^{}]*, *([%a_][%w_]*) *=[^=]", "named options go in braces: (..., { %1 = ... })" },
    { '{ *"" *:', "write { key = value }" },
    { "[=(,] *%[[^[=]", "a list is written in braces, as in { 1, 2, 3 }" },
    { "^%[[^[=]", "a list is written in braces, as in { 1, 2, 3 }" },
    { "%[[^]]*:[^](]*%]", "Lua has no slices; table.move(list, first, last, 1, {}) copies a part" },
    { '%f[%w_]f""', 'Lua has no f-strings; write ("x = %%g"):format(x)' },
    { " # ", "a comment starts with --" },
}

-- Names that are values elsewhere. In Lua they are nil, and may pass unnoticed.
local VALUES = { True = "true", False = "false", None = "nil", null = "nil", pi = "math.pi",
    inf = "math.huge", nan = "0/0" }

local NUMPY = "math and gcfe.abs, gcfe.real and gcfe.max, which take lists"

local FUNCTIONS = { len = "#list", str = "tostring", float = "tonumber", int = "math.floor",
    range = "for i = first, last do ... end", enumerate = "ipairs", np = NUMPY, numpy = NUMPY,
    plt = "gcfe.plot", pow = "x ^ y", round = "math.floor(x + 0.5)", dir = "Tab, or help(object)",
    breakpoint = "gcfe.prompt()", printf = "print(string.format(...))", disp = "print" }

---@param line string
---@return string the same without its comment, and with each string as ""
local function bare(line)
    local pieces, at = {}, 1
    for _, token in ipairs(lexer.tokens(line)) do
        pieces[#pieces + 1] = (token.first > at and pieces[1] and " " or "")
            .. (token.kind == "string" and '""' or token.text)
        at = token.last + 1
    end
    return table.concat(pieces)
end

---@param code string that does not compile
---@param number integer? the line that Lua blames, which may be the one after the cause
---@return string hint the end of a message, or ""
function habits.for_syntax(code, number)
    local lines, count = {}, 0
    for line in code:gmatch("[^\n]*") do
        count = count + 1
        lines[count == number and 1 or count + 1 == number and 2 or 3] = line
    end
    for i = 1, 2 do
        local line = bare(lines[i] or "")
        for _, habit in ipairs(SYNTAX) do
            local first, last = line:find(habit[1])
            if first and (i == 1 or habit[1]:find("^%^%a.*:")) then
                local captures = { line:sub(1, last + 1):match(habit[1], first) }
                return "; " .. habit[2]:gsub("%%(.)", function(digit)
                    return captures[tonumber(digit)] or digit
                end)
            end
        end
    end
    return ""
end

---@param name string of a global that is not set
---@return string? hint
function habits.for_name(name)
    local library = math[name] and "math." or rawget(api.public, name) and "gcfe."
    local instead = VALUES[name] or FUNCTIONS[name]
    return library and ('; did you mean "%s%s"?'):format(library, name)
        or instead and "; in Lua, use " .. instead
end

---@param message string of an error while code ran
---@param line string where it happened
---@return string hint
function habits.for_error(message, line)
    if message:find("a nil value") and line:find("[%w_)]%[ *[0-] *%d* *%]") then
        return "; a list starts at [1], and its last item is list[#list]"
    elseif message:find("a nil value %(%a+ 'append'%)") then
        return "; write table.insert(list, item)"
    elseif message:find("attempt to add a 'string' with a '")
        or message:find("arithmetic on a string") and line:find("[\"'] *%+") then
        return "; .. joins strings"
    elseif message:find("arithmetic on a table value") then
        return "; arithmetic takes one number at a time, so a list needs a loop"
    elseif message:find("attempt to call a table value") and line:find("^%s*for .* in ") then
        return "; write for _, x in ipairs(list) do"
    end
    return ""
end

---Warns if a command has read such a name as `True`, and got nil.
---@param code string
---@param look_up fun(name: string): any
function habits.warn_of_names(code, look_up)
    local tokens = lexer.tokens(code)
    local is_simple = not (code:find("function", 1, true) or code:find("%f[%w_]for%f[^%w_]")
        or code:find("%f[%w_]local%f[^%w_]")) -- or the name may be a variable of its own
    for i, token in ipairs(is_simple and tokens or {}) do
        local name = token.text
        local is_read = not (i > 1 and tokens[i - 1].text:find("^[.:]$"))
            and not (tokens[i + 1] and tokens[i + 1].text == "=")
        if VALUES[name] and name ~= "None" and is_read and look_up(name) == nil then
            return errors.warn("%s is not set, so it is nil; in Lua, write %s", name, VALUES[name])
        end
    end
end

return habits
