-- Tables of text as CSV: written by RFC 4180, and read also as a spreadsheet saves them.
local csv = {}

local FORMULA = "^'*[=+@\t\r-]" -- text that a spreadsheet would run

---@param text string
---@return string
local function quoted(text)
    text = text:find(FORMULA) and not tonumber(text) and text ~= "-inf" and "'" .. text or text
    return (text:find('[",;%c]') or text:find("^ ") or text:find(" $"))
        and '"' .. text:gsub('"', '""') .. '"' or text
end

---@param cells string[]
---@return string
function csv.line(cells)
    local texts = {}
    for i, cell in ipairs(cells) do
        texts[i] = quoted(cell)
    end
    return table.concat(texts, ",") .. "\n"
end

---@param text string
---@param at integer
---@param separator string
---@return string? cell nil if a quote is never closed
---@return integer? after
local function read_cell(text, at, separator)
    local opening = text:match('^ *"()', at)
    if not opening then
        local after = text:find("[" .. separator .. "\n]", at) or #text + 1
        return text:sub(at, after - 1):match("^%s*(.-)%s*$"), after
    end
    local closing = text:find('"', opening, true)
    while closing and text:sub(closing + 1, closing + 1) == '"' do
        closing = text:find('"', closing + 2, true)
    end
    return closing and text:sub(opening, closing - 1):gsub('""', '"'),
        closing and (text:find("[" .. separator .. "\n]", closing) or #text + 1)
end

---@alias Record {[integer]: string, line: integer, is_cut: boolean?}

---@param text string
---@param separator string
---@return Record[] records without the empty ones; one is cut if the text ends inside it
function csv.parse(text, separator)
    text = text:gsub("^\u{FEFF}", ""):gsub("\r+\n", "\n"):gsub("\r", "\n"):gsub("\26\n?$", "")
    local records, at, line = {}, 1, 1
    while at <= #text do
        local record, first = { line = line }, at
        repeat
            local cell, after = read_cell(text, at, separator)
            record[#record + 1] = cell and (cell:find(FORMULA) and cell:gsub("^'", "") or cell)
            at = (after or #text + 1) + 1
        until text:sub(at - 1, at - 1) ~= separator
        record.is_cut = at > #text + 1
        line = line + select(2, text:sub(first, at - 1):gsub("\n", ""))
        records[#records + 1] = table.concat(record):find("%S") and record or nil
    end
    return records
end

---@param cell string
---@param separator string with any but a comma, a comma may be the decimal mark
---@return number?
function csv.number(cell, separator)
    local special = { nan = 0 / 0, inf = math.huge, ["-inf"] = -math.huge }
    cell = separator ~= "," and not cell:find(".", 1, true) and cell:gsub(",", ".") or cell
    return special[cell:lower()] or tonumber((cell:gsub("\u{2212}", "-")))
end

return csv
