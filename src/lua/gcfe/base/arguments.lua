-- Argument checks. A check returns the value in its normal form, or raises an error that names
-- the argument, what was wanted and what came.
local api = require "gcfe.base.api"
local errors = require "gcfe.base.errors"
local paths = require "gcfe.base.paths"

---@class Check
---@field wanted string such as "a positive number"
---@field words string[]? the strings that it accepts
---@field choices (string|integer)[]? all that it accepts
---@overload fun(value: any, label: string): any

local check = {}

---What a refused value was probably meant to be, as the end of a message.
---@param self Check
---@param value any
---@return string
local function slip(self, value)
    if type(value) == "string" then
        local number, with_point = tonumber(value), tonumber((value:gsub(",", ".")))
        local nearest = self.words and errors.meant(value, self.words)
        if nearest then
            return ('; did you mean "%s"?'):format(nearest)
        elseif number and self.accept(number) then
            return "; that is text, as a script's arguments are; tonumber(...) makes it a number"
        elseif with_point and self.accept(with_point) then
            return "; that is text, and a number has a point, not a comma"
        elseif (value == "true" or value == "false") and self.accept(true) then
            return "; that is text, so leave out the quotes"
        end
    elseif check.table.accept(value) and next(value) and not next(value, (next(value)))
        and self.accept((select(2, next(value)))) ~= nil then
        return ("; give the %s by itself, without braces"):format(
            errors.describe((select(2, next(value)))))
    elseif type(value) == "table" and self.accept { 1, 2 } then
        local first, second, third = rawget(value, 1), rawget(value, 2), rawget(value, 3)
        if type(first) == "string" or type(second) == "string" then
            return " with text in it; tonumber(...) makes text a number"
        elseif type(third) == "number" and (math.type(second) == "integer"
            or math.type(third) == "integer") then
            return (" of %d numbers; a number has a point, not a comma"):format(rawlen(value))
        end
    end
    return ""
end

local callable = {
    __call = function(self, value, label)
        local accepted = self.accept(value)
        if accepted == nil and rawequal(value, api.public) then
            errors.fail("%s must be %s, got gcfe itself; write gcfe.name(...), with a dot", label,
                self.wanted)
        elseif accepted == nil then
            errors.fail("%s must be %s, got %s%s", label, self.wanted, errors.describe(value),
                slip(self, value))
        end
        return accepted
    end,
}

---@param wanted string
---@param accept fun(value: any): any the normal form, or nil to refuse
---@param words string[]?
---@return Check
function check.new(wanted, accept, words)
    return setmetatable({ wanted = wanted, accept = accept, words = words }, callable)
end

---@param wanted string
---@param holds fun(value: any): any
---@param words string[]?
---@return Check
function check.that(wanted, holds, words)
    return check.new(wanted, function(value)
        if holds(value) then
            return value
        end
    end, words)
end

---@param value any
---@return boolean
function check.is_finite(value)
    return type(value) == "number" and value - value == 0
end

check.number = check.that("a finite number", check.is_finite)
check.positive = check.that("a positive number", function(x)
    return check.is_finite(x) and x > 0
end)
check.non_negative = check.that("a number, 0 or more", function(x)
    return check.is_finite(x) and x >= 0
end)
check.boolean = check.that("true or false", function(x)
    return type(x) == "boolean"
end)
check.string = check.that("a string", function(x)
    return type(x) == "string"
end)
check.path = check.new("a file name", function(x)
    return type(x) == "string" and x ~= "" and not x:find("\0", 1, true) and paths.expand(x) or nil
end)
check.func = check.that("a function", function(x)
    return type(x) == "function"
end)
-- An object, such as a simulation or a complex number, has a name and is not taken for a table.
check.table = check.that("a table", function(x)
    local meta = debug.getmetatable(x)
    return type(x) == "table" and x ~= api.public and not (meta and rawget(meta, "__name"))
end)
check.interval = check.new("two increasing numbers, as {from, to}", function(x)
    if check.table.accept(x) and #x == 2 and check.is_finite(x[1]) and check.is_finite(x[2]) then
        return x[1] < x[2] and { x[1], x[2] } or nil
    end
end)

---@param least integer
---@param most integer?
---@return Check
function check.integer(least, most)
    local wanted = most and ("an integer from %d to %d"):format(least, most)
        or ("an integer, %d or more"):format(least)
    return check.new(wanted, function(x)
        local n = type(x) == "number" and math.tointeger(x)
        return n and n >= least and n <= (most or n) and n or nil
    end)
end

---@param choices (string|integer)[]
---@return Check
function check.one_of(choices)
    local shown, words = {}, {}
    for i, choice in ipairs(choices) do
        shown[i] = errors.describe(choice)
        words[#words + 1] = type(choice) == "string" and choice or nil
    end
    local wanted = table.concat(shown, ", ", 1, #shown - 1) .. " or " .. shown[#shown]
    local self = check.new(wanted, function(x)
        for _, choice in ipairs(choices) do
            if x == choice then
                return choice
            end
        end
    end, words)
    self.choices = choices
    return self
end

---How to give a value that came without a name: as the first option that takes it.
---@param entry Entry
---@param value any
---@return string hint
local function with_name(entry, value)
    for _, option in ipairs(type(value) ~= "table" and entry.options or {}) do
        if option[2].accept(value) ~= nil then
            local text = ("{ %s = %s }"):format(option[1],
                type(value) == "function" and "..." or errors.describe(value))
            return entry.usage:find("^[%w_.:]+%(?%[?[{o]") and "; write " .. entry.name .. text
                or ("; write %s, as in %s"):format(text, entry.usage)
        end
    end
    return "; write " .. entry.usage
end

---Refuses an item without a name, such as the 5 of {m = 1,5}.
---@param name string
---@param given table
---@param names string[]
local function refuse_nameless(name, given, names)
    local item, wholes = given[1], {}
    for _, key in ipairs(math.type(item) == "integer" and item >= 0 and names or {}) do
        wholes[#wholes + 1] = math.type(given[key]) == "integer" and key or nil
    end
    local as = #wholes == 1 and (", as %s = %d.%d"):format(wholes[1], given[wholes[1]], item) or ""
    errors.fail("%s: the options hold %s without a name; write each as name = value%s", name,
        errors.describe(item), wholes[1] and ", and a number with a point, not a comma" .. as
        or errors.nearest(item, names) and errors.hint(item, names)
        or with_name(api.by_name[name], item):gsub("^; write", ", as in"))
end

---Checks a table of options against those of an entry, and fills in the defaults.
---@param name string the entry's name, such as "gcfe.pulse"
---@param given any nil counts as no options
---@return table
function check.options(name, given)
    local options = api.by_name[name].options
    if given ~= nil and type(given) ~= "table" then
        errors.fail("%s: options must be a table, got %s%s", name, errors.describe(given),
            with_name(api.by_name[name], given))
    end
    given = given == nil and {} or check.table(given, name .. ": options")
    local names, known, result = {}, {}, {}
    for i, option in ipairs(options) do
        names[i], known[option[1]] = option[1], true
    end
    if rawget(given, 1) ~= nil then
        refuse_nameless(name, given, names)
    end
    for key in pairs(given) do
        if not known[key] then
            errors.fail("%s: unknown option %s%s", name, errors.describe(key),
                errors.hint(key, names))
        end
    end
    for _, option in ipairs(options) do
        local key = option[1]
        if given[key] ~= nil or option.required then
            result[key] = option[2](given[key], name .. ": " .. key)
        else
            result[key] = option.default
        end
    end
    return result
end

---As `options`, for a call that once took none, and so only warned of anything in their place.
---@param name string
---@param given any
---@return table
function check.new_options(name, given)
    if given ~= nil and not check.table.accept(given) then
        errors.warn_here(name .. ": options must be a table, so %s is ignored",
            errors.describe(given))
        given = nil
    end
    return check.options(name, given)
end

return check
