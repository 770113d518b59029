-- The CSV file of a scan. It has a line for each run that has ended, and is replaced as a whole.
--
-- The last column, `scan`, names the parameters and has a checksum of the function's text. So a
-- file of another scan is known for one, and so are numbers from before the function was changed.
local api = require "gcfe.base.api"
local complex = require "gcfe.values.complex"
local csv = require "gcfe.base.csv"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local host = require "gcfe.c.host"
local store = require "gcfe.c.store"

local file = {}

local NOTES = { "failure", "warning", "scan" }

---@param value any a parameter or a result
---@return string
function file.cell(value)
    if math.type(value) == "float" then
        local text = format.exact(value)
        return text:find("^%-?%d+$") and text .. ".0" or text
    elseif complex.is(value) then
        return format.complex(value.re, value.im, 17)
    elseif type(value) == "table" and not getmetatable(value) then
        local items = {}
        for key, item in pairs(value) do
            if type(key) == "string" then
                items[#items + 1] = key .. " = " .. file.cell(item)
            end
        end
        table.sort(items)
        for i, item in ipairs(value) do
            table.insert(items, i, file.cell(item))
        end
        return "{" .. table.concat(items, ", ") .. "}"
    end
    return (tostring(value):gsub(": 0x%x+$", ""):gsub("%s*\n%s*", " "))
end

---@param scan Scan
---@return string[] titles
---@return table<Run, table<string, string>> cells by title
local function result_columns(scan)
    local seen, cells = {}, {}
    for _, run in ipairs(scan.runs) do
        local own = {}
        for key, value in pairs(run.results or {}) do
            if complex.is(value) then
                own[key .. ".re"], own[key .. ".im"] = file.cell(value.re), file.cell(value.im)
            else
                own[key] = file.cell(value)
            end
        end
        for title in pairs(own) do
            seen[title] = true
        end
        cells[run] = own
    end
    return api.sorted_keys(seen), cells
end

---Collective.
---@param scan Scan
function file.write(scan)
    local titles, cells = result_columns(scan)
    table.move(NOTES, 1, #NOTES, #titles + 1, titles)
    local header = table.move(titles, 1, #titles, #scan.axes + 1, {})
    for i, axis in ipairs(scan.axes) do
        header[i] = axis.name
    end
    local lines = { csv.line(header) }
    for _, run in ipairs(scan.runs) do
        local own, line = cells[run], { table.unpack(run.labels) }
        own.failure, own.warning, own.scan = run.failure, run.warning, run.mark or scan.mark
        for _, title in ipairs(titles) do
            line[#line + 1] = own[title] or ""
        end
        lines[#lines + 1] = (run.results or run.failure) and csv.line(line) or nil
    end
    local text <close> = store.text(scan.file)
    text:write(table.concat(lines))
    text:commit()
end

---@param scan Scan
---@param problem string
---@param ... any
local function refuse(scan, problem, ...)
    errors.fail('gcfe.scan: "%s" %s. It is left as it was; give another file, or delete it',
        scan.file, problem:format(...))
end

---@param scan Scan
---@param text string
---@return Record[] records those below the header
---@return table<string, integer> columns by title
---@return string separator
local function read_table(scan, text)
    for separator in (",;\t|"):gmatch(".") do
        local records = csv.parse(text, separator)
        for i, record in ipairs(records) do
            local columns = {}
            for column, title in ipairs(record) do
                columns[title] = title ~= "" and column or nil
            end
            if columns.scan and columns.failure then
                return table.move(records, i + 1, #records, 1, {}), columns, separator
            end
        end
    end
    refuse(scan, text:find("\0", 1, true) and "is not text in UTF-8"
        or 'is not the file of a scan, which has the columns "failure" and "scan"')
end

---A spreadsheet keeps 15 digits, and spells numbers and booleans in its own way.
---@param axis Axis
---@param cell string
---@param separator string
---@return string? label of the value that the cell stands for
local function label_for(axis, cell, separator)
    local number, near = csv.number(cell, separator), nil
    for i, value in ipairs(axis.values) do
        if axis.labels[i] == cell then
            return cell
        elseif type(value) == "boolean" and cell:lower() == tostring(value) or number
            and type(value) == "number" and math.abs(value - number) <= 1e-14 * math.abs(value) then
            near = near or axis.labels[i]
        end
    end
    return near
end

---@param scan Scan
---@param record Record
---@param columns table<string, integer> of the results alone
---@param separator string
---@return table results
local function read_results(scan, record, columns, separator)
    local results, booleans = {}, { ["true"] = true, ["false"] = false }
    for title, column in pairs(columns) do
        local cell = record[column] or ""
        results[title] = csv.number(cell, separator) or booleans[cell:lower()]
        if results[title] == nil and cell ~= "" then
            refuse(scan, "has %s for %s on line %d, which is not a number", errors.describe(cell),
                title, record.line)
        end
    end
    for _, title in ipairs(api.sorted_keys(results)) do
        local key = title:match("^(.*)%.re$")
        if key and results[key .. ".im"] then
            results[key] = complex.new(results[title] + 0.0, results[key .. ".im"] + 0.0)
            results[title], results[key .. ".im"] = nil, nil
        end
    end
    return results
end

---Gives the runs the results that the file has. Those that failed are left to be tried again.
---@param scan Scan
function file.read(scan)
    local opened <close> = io.open(scan.file, "rb")
    local text = opened and opened:read("a") or ""
    host.agree(true) -- every rank has read it before one writes it
    if not text:find("%S") then
        return
    end
    local records, columns, separator = read_table(scan, text)
    local of_results, width, by_labels, stale = {}, 0, {}, 0
    for title, column in pairs(columns) do
        of_results[title], width = column, math.max(width, column)
    end
    for _, title in ipairs(NOTES) do
        of_results[title] = nil
    end
    for _, run in ipairs(scan.runs) do
        by_labels[table.concat(run.labels, "\0")] = run
    end
    local names = scan.mark:match("^(.*) #")
    for _, record in ipairs(records) do
        local mark = record[columns.scan] or ""
        local theirs = mark:match("^(.*) #%x%x%x%x%x%x%x%x$")
        if theirs and theirs ~= names then
            refuse(scan, "is from another scan, %s; this one is %s", theirs, names)
        elseif theirs and table.concat(record, "", width + 1) == "" then
            local labels = {}
            for i, axis in ipairs(scan.axes) do
                local cell = record[columns[axis.name]]
                    or refuse(scan, 'has lost its column "%s"', axis.name)
                of_results[axis.name] = nil
                labels[i] = label_for(axis, cell, separator) or refuse(scan,
                    "is from another scan: line %d has %s = %s, and this scan has not", record.line,
                    axis.name, cell)
            end
            local run = by_labels[table.concat(labels, "\0")]
            if (record[columns.failure] or "") == "" then
                run.results, run.mark = read_results(scan, record, of_results, separator), mark
                run.warning = (record[columns.warning] or ""):match(".+")
                stale = stale + (mark ~= scan.mark and 1 or 0)
            end
        elseif not record.is_cut then
            refuse(scan, "has a line that no scan wrote: line %d", record.line)
        end
    end
    if stale > 0 then
        errors.warn('gcfe.scan: the function run has changed since it gave %s of "%s", which are '
            .. "kept; if its numbers have changed too, delete that file and scan again",
            format.count(stale, "line"), scan.file)
    end
end

return file
