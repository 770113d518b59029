-- Questions about the register of public names, for help, completion and the manual page.
local api = require "gcfe.base.api"

local register = {}

local TOPIC_ORDER = {
    "Data", "Values", "Running", "Looking", "Plots", "Studies", "Files", "Scri", "Particles",
    "Debugging", "Testing", "Console",
}

---@param value any
---@return string? name such as "sim", if the value is an instance of a class
function register.class_name(value)
    for name, class in pairs(api.classes) do
        if getmetatable(value) == class.meta then
            return name
        end
    end
end

---@param value any a public function, method or constant
---@return Entry?
function register.entry_for(value)
    for _, entry in ipairs(value ~= nil and api.entries or {}) do
        local owner, key = entry.name:match("^(%w+)[.:]([%w_]+)$")
        local holder = owner == "gcfe" and api.public or (api.classes[owner] or {}).methods
        if holder and rawequal(rawget(holder, key), value) then
            return entry
        end
    end
end

---@param entry Entry
---@return string
function register.summary(entry)
    return entry.about:match("^(.-%.)%s+%S") or entry.about
end

---@return {name: string, entries: Entry[]}[] topics in the manual's order
function register.topics()
    local topics, by_name = {}, {}
    local function topic(name)
        if not by_name[name] then
            by_name[name] = { name = name, entries = {} }
            topics[#topics + 1] = by_name[name]
        end
        return by_name[name]
    end
    for _, name in ipairs(TOPIC_ORDER) do
        topic(name)
    end
    for _, entry in ipairs(api.entries) do
        table.insert(topic(entry.topic).entries, entry)
    end
    return topics
end

---@param value any
---@return string the value as Lua source
local function literal(value)
    if type(value) ~= "table" or getmetatable(value) then
        return type(value) == "string" and ("%q"):format(value) or tostring(value)
    end
    local items = {}
    for i, item in ipairs(value) do
        items[i] = literal(item)
    end
    return "{" .. table.concat(items, ", ") .. "}"
end

---@param option Option
---@return string what it is for, what it takes, and its default
function register.describe_option(option)
    local default = option.required and "; required"
        or option.default ~= nil and "; default " .. literal(option.default) or ""
    return ("%s (%s%s)"):format(option.about:gsub("%.$", ""), option[2].wanted, default)
end

---The names that get, norm and the plots take, in runs that share a description.
---@return {names: string[], about: string, group: string?, text: string}[]
function register.quantities()
    local runs = {}
    for _, quantity in ipairs(require("gcfe.c.solver").quantities or {}) do
        if #runs == 0 or runs[#runs].about ~= quantity.about then
            local group = quantity.group and (' (in the group "%s")'):format(quantity.group) or ""
            runs[#runs + 1] = {
                names = {}, about = quantity.about, group = quantity.group,
                text = quantity.about .. group,
            }
        end
        table.insert(runs[#runs].names, quantity.name)
    end
    return runs
end

return register
