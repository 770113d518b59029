-- Names the characters that come with code pasted from a PDF, a word processor or a terminal.
local habits = require "gcfe.console.habits"
local lexer = require "gcfe.console.lexer"

local lookalikes = {}

local ESCAPE = 27

---Name and ASCII form, by code point.
local KNOWN = {
    [0x00A0] = { "no-break space", " " },
    [0x00AB] = { "angle quote", '"' },
    [0x00AD] = { "soft hyphen", "-" },
    [0x00B2] = { "superscript two", "^2" },
    [0x00B4] = { "acute accent", "'" },
    [0x00B7] = { "middle dot", "*" },
    [0x00BB] = { "angle quote", '"' },
    [0x00D7] = { "multiplication sign", "*" },
    [0x00F7] = { "division sign", "/" },
    [0x02C6] = { "modifier circumflex", "^" },
    [0x02DC] = { "small tilde", "~" },
    [0x03B8] = { "Greek letter", "theta" },
    [0x03BB] = { "Greek letter", "lambda" },
    [0x03C0] = { "Greek letter", "math.pi" },
    [0x03C1] = { "Greek letter", "rho" },
    [0x03C6] = { "Greek letter", "phi" },
    [0x03C8] = { "Greek letter", "psi" },
    [0x2009] = { "thin space", " " },
    [0x200B] = { "zero-width space", "" },
    [0x2010] = { "Unicode hyphen", "-" },
    [0x2011] = { "no-break hyphen", "-" },
    [0x2013] = { "en dash", "-" },
    [0x2014] = { "em dash", "--" },
    [0x2018] = { "curly quote", "'" },
    [0x2019] = { "curly quote", "'" },
    [0x201A] = { "curly quote", "'" },
    [0x201C] = { "curly quote", '"' },
    [0x201D] = { "curly quote", '"' },
    [0x201E] = { "curly quote", '"' },
    [0x2026] = { "ellipsis", "..." },
    [0x202F] = { "narrow no-break space", " " },
    [0x2212] = { "Unicode minus sign", "-" },
    [0x2217] = { "asterisk operator", "*" },
    [0x223C] = { "tilde operator", "~" },
    [0x2260] = { "not-equal sign", "~=" },
    [0x2264] = { "less-or-equal sign", "<=" },
    [0x2265] = { "greater-or-equal sign", ">=" },
    [0xFB00] = { "ligature", "ff" },
    [0xFB01] = { "ligature", "fi" },
    [0xFB02] = { "ligature", "fl" },
    [0xFEFF] = { "byte-order mark", "" },
}

---@param point integer
---@return string
local function advice(point)
    local shown = ("%s (U+%04X)"):format(utf8.char(point), point)
    if point == ESCAPE then
        return "this line has a terminal's colour codes in it, which start with the character "
            .. "ESC; copy the plain text, or strip them with: sed 's/\\x1b\\[[0-9;]*[A-Za-z]//g'"
    elseif point < 32 or point == 127 then
        return ("the control character U+%04X is not Lua; delete it"):format(point)
    elseif not KNOWN[point] then
        return shown .. " is not ASCII, and may stand only in a string or a comment"
    end
    local name, ascii = table.unpack(KNOWN[point])
    local remedy = ascii == "" and "delete it" or ascii == " " and "type an ASCII space instead"
        or ("type the ASCII %s instead"):format(ascii)
    return ("the %s %s is not Lua; %s"):format(name, shown, remedy)
end

---@param token Token
---@return integer? point the character that keeps this token from being Lua
local function culprit(token)
    if token.kind == "symbol" and token.text:find("^[%c\128-\255]") and utf8.len(token.text) then
        return utf8.codepoint(token.text)
    elseif token.unfinished and utf8.len(token.text) then
        for _, point in utf8.codes(token.text) do
            if KNOWN[point] and KNOWN[point][2] == token.text:sub(1, 1) then
                return point
            end
        end
    end
end

---Rewrites a syntax error if a character that is not printable ASCII, on its line, is to blame.
---Any other gets a hint if it looks like another language's code.
---@param message string from `load`
---@param code string
---@return string
function lookalikes.explain(message, code)
    local position, line = message:match("^(.-:(%d+): )")
    for _, token in ipairs(lexer.tokens(code)) do
        local point = culprit(token)
        if point then
            local same_line = lexer.line_at(code, token.first) == tonumber(line)
            return same_line and position .. advice(point) or message
        end
    end
    return message .. habits.for_syntax(code, tonumber(line))
end

return lookalikes
