-- Numbers and tables as text. Every number has a decimal point, whatever the locale.
local format = { WIDTH = 80 }

---@param pattern string such as "%.3e"
---@param x number
---@return string
function format.with(pattern, x)
    return x ~= x and "nan" or (pattern:format(x):gsub("[^%w+ -]+", "."))
end

---@param x number
---@param digits integer? significant ones; 6 by default
---@return string
function format.number(x, digits)
    return format.with("%." .. (digits or 6) .. "g", x + 0.0)
end

---@param x number
---@return string text that reads back as x, and is short if it can be
function format.exact(x)
    local short = format.number(x, 15)
    return tonumber(short) == x and short or format.number(x, 17)
end

---@param re number
---@param im number
---@param digits integer?
---@return string
function format.complex(re, im, digits)
    return ("%s %s %si"):format(format.number(re, digits), im < 0 and "-" or "+",
        format.number(math.abs(im), digits))
end

---As `complex`, but a real value is shown as one.
---@param re number
---@param im number
---@param digits integer?
---@return string
function format.scalar(re, im, digits)
    return im == 0 and format.number(re, digits) or format.complex(re, im, digits)
end

---A value to the decimal place of its error's first digit, or of the second after a leading 1.
---@param re number
---@param im number
---@param error_bar number
---@return string such as "0.3737 - 0.0890i ± 0.0002"
function format.with_error(re, im, error_bar)
    local size = math.max(math.abs(re), math.abs(im))
    if not (error_bar > 0 and size + error_bar < math.huge) then
        return format.scalar(re, im, 10) .. " ± " .. format.number(error_bar)
    end
    local function exponent(x)
        return tonumber(("%.1e"):format(x):match("e(.*)"))
    end
    local error_digits = ("%.1e"):format(error_bar):find("^1") and 2 or 1
    local last = math.max(exponent(error_bar) - error_digits + 1, exponent(size) - 15)
    local function rounded(x)
        if math.max(size, error_bar) >= 1e-3 and size < 1e6 then
            return format.with(("%%.%df"):format(math.max(0, -last)), x)
        end
        return math.abs(x) < 10.0 ^ last and "0"
            or format.with(("%%.%de"):format(exponent(x) - last), x)
    end
    return ("%s%s ± %s"):format(rounded(re),
        im == 0 and "" or (im < 0 and " - " or " + ") .. rounded(math.abs(im)) .. "i",
        format.number(error_bar, error_digits))
end

---@param count integer
---@param noun string
---@return string such as "1 step" or "2 steps"
function format.count(count, noun)
    return ("%d %s%s"):format(count, noun, count == 1 and "" or "s")
end

---Aligns rows of cells: the first column to the left, the others to the right.
---@param rows string[][]
---@return string
function format.columns(rows)
    local widths, lines = {}, {}
    for _, row in ipairs(rows) do
        for j, cell in ipairs(row) do
            widths[j] = math.max(widths[j] or 0, utf8.len(cell) or #cell)
        end
    end
    for i, row in ipairs(rows) do
        local cells = {}
        for j, cell in ipairs(row) do
            local padding = (" "):rep(widths[j] - (utf8.len(cell) or #cell))
            cells[j] = j == 1 and cell .. padding or padding .. cell
        end
        lines[i] = table.concat(cells, "   "):gsub(" +$", "")
    end
    return table.concat(lines, "\n")
end

---Breaks text into lines that fit the width. The first starts with `lead`, the rest align.
---@param lead string
---@param text string
---@return string
function format.wrap(lead, text)
    local lines, line = {}, nil
    for word in text:gmatch("%S+") do
        if line and #line + 1 + #word >= format.WIDTH then
            lines[#lines + 1] = line
            line = (" "):rep(#lead) .. word
        else
            line = line and line .. " " .. word or lead .. word
        end
    end
    lines[#lines + 1] = line or lead
    return table.concat(lines, "\n")
end

---Makes a table print as `show(values)`, and leaves it a plain table otherwise.
---@generic T: table
---@param values T
---@param show fun(values: T): string
---@return T
function format.printable(values, show)
    return setmetatable(values, { __tostring = show })
end

return format
