-- Plain data: numbers, strings, booleans, and tables of those whose keys are strings or integers.
--
-- As text they are words with spaces between: `{ key value ... }`, `true`, `false`, an integer,
-- `#` and the 64 bits of a float, or `"` and a string with %XX for any odd byte.
local plain = {}

local LINE = 96 -- characters
local DEEPEST = 32

---@generic T
---@param value T
---@return T
function plain.copy(value)
    if type(value) ~= "table" then
        return value
    end
    local copy = {}
    for key, item in pairs(value) do
        copy[key] = plain.copy(item)
    end
    return copy
end

---@param a string|integer
---@param b string|integer
---@return boolean
local function precedes(a, b)
    if type(a) == type(b) then
        return a < b
    end
    return type(a) == "number"
end

---@param value any
---@param words string[]
local function write(value, words)
    if type(value) == "table" then
        local keys = {}
        for key in pairs(value) do
            keys[#keys + 1] = key
        end
        table.sort(keys, precedes) -- so that equal runs give equal files
        words[#words + 1] = "{"
        for _, key in ipairs(keys) do
            write(key, words)
            write(value[key], words)
        end
        words[#words + 1] = "}"
    elseif type(value) == "string" then
        words[#words + 1] = '"' .. value:gsub("[^0-9A-Za-z_]", function(byte)
            return ("%%%02X"):format(byte:byte())
        end)
    elseif math.type(value) == "float" then
        words[#words + 1] = ("#%016x"):format(string.unpack("i8", string.pack("d", value)))
    else
        assert(type(value) == "boolean" or math.type(value), "only plain data can be saved")
        words[#words + 1] = tostring(value)
    end
end

---@param value any
---@return string[] lines which are one text, cut anywhere
function plain.encode(value)
    local words, lines = {}, {}
    write(value, words)
    local text = table.concat(words, " ")
    for first = 1, #text, LINE do
        lines[#lines + 1] = text:sub(first, first + LINE - 1)
    end
    return lines
end

---@param word string?
---@param next_word fun(): string?
---@param depth integer
---@return any value nil if the text is not valid
local function read(word, next_word, depth)
    if not word or depth > DEEPEST then
        return nil
    elseif word == "{" then
        local map = {}
        for start in next_word do
            if start == "}" then
                return map
            end
            local key = read(start, next_word, depth + 1)
            local value = read(next_word(), next_word, depth + 1)
            local is_key = type(key) == "string" or key and math.type(key) == "integer"
            if value == nil or not is_key then
                return nil
            end
            map[key] = value
        end
    elseif word:find('^"') then
        return (word:sub(2):gsub("%%(%x%x)", function(digits)
            return string.char(tonumber(digits, 16))
        end))
    elseif word:find("^#%x+$") then
        return (string.unpack("d", string.pack("i8", tonumber(word:sub(2), 16))))
    elseif word == "true" or word == "false" then
        return word == "true"
    end
    return word:find("^%-?%d+$") and math.tointeger(tonumber(word)) or nil
end

---Parses, and runs nothing.
---@param lines string[]
---@return any value nil if the text is not valid
function plain.decode(lines)
    local next_word = table.concat(lines):gmatch("%S+")
    local value = read(next_word(), next_word, 1)
    if not next_word() then
        return value
    end
end

return plain
