-- Users' text, made safe for gnuplot and for the terminal.
local words = {}

local SPELLED = { ["ρ"] = "rho", ["θ"] = "theta", ["φ"] = "phi", ["π"] = "pi", ["ψ"] = "psi",
    ["Ψ"] = "Psi", ["λ"] = "lambda", ["ω"] = "omega", ["Δ"] = "d", ["Θ"] = "Theta", ["τ"] = "tau",
    ["−"] = "-", ["–"] = "-", ["⁰"] = "0", ["⁺"] = "+", ["⁻"] = "-", ["³"] = "^3", ["₀"] = "0",
    ["₁"] = "1", ["₂"] = "2", ["₃"] = "3", ["₄"] = "4", ["ℐ"] = "scri", ["×"] = "x" }

local LONGEST = 400 -- characters; some of gnuplot's terminals have fixed buffers

---Valid UTF-8, with newline as the only control character. Other bytes are read as Latin-1.
---@param text string
---@return string
local function clean(text)
    if not utf8.len(text) then
        text = text:gsub("[\128-\255]", function(byte)
            return utf8.char(byte:byte())
        end)
    end
    text = text:gsub("[\0-\9\11-\31\127]", " "):gsub("\194[\128-\159]", " ")
    return text:sub(1, (utf8.offset(text, LONGEST + 1) or 0) - 1)
end

---A gnuplot string. Unescaped, a backquote would run a shell and "@" would expand a macro.
---@param text string
---@return string
function words.quote(text)
    return '"' .. clean(text):gsub("[\\\"`@'\n]", function(character)
        return ("\\%03o"):format(character:byte())
    end) .. '"'
end

---@param text string
---@return string with Greek letters spelled out
function words.spell(text)
    return (text:gsub("[\194-\244][\128-\191]+", SPELLED))
end

---One line for the terminal.
---@param text string
---@param unicode boolean? whether Greek letters can be shown
---@return string
function words.line(text, unicode)
    text = clean(text):gsub("\n", " ")
    return unicode and text or words.spell(text)
end

---@param text string
---@return integer columns of its longest line
---@return integer lines
function words.extent(text)
    local columns, lines = 0, 0
    for line in clean(text):gmatch("[^\n]*") do
        columns, lines = math.max(columns, utf8.len(line)), lines + 1
    end
    return columns, lines
end

---string.format for numbers alone, with a decimal point in any locale.
---@param format string without commas
---@param ... number
---@return string
function words.numbers(format, ...)
    return (format:format(...):gsub(",", "."))
end

return words
