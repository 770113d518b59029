-- The register of public names. One entry drives a function's option checks, its help, its
-- completion and its part of the manual page.
local calls = require "gcfe.base.calls"
local errors = require "gcfe.base.errors"

---@class Option
---@field [1] string its name
---@field [2] Check
---@field about string
---@field default any
---@field required boolean?

---@class Entry
---@field name string such as "gcfe.pulse", "sim:get" or "sim.s"
---@field usage string the call as a user types it
---@field topic string the manual's section
---@field about string plain text; the first sentence is the summary
---@field example string? Lua that runs by itself, quickly
---@field options Option[]? the keys of its table argument
---@field words (fun(): string[])? the strings that its arguments may be, for completion
---@field takes_path boolean? whether an argument is a file name, which all but gcfe.load write

local api = {
    ---The table that users know as `gcfe`.
    public = {},
    ---@type Entry[]
    entries = {},
    ---@type table<string, Entry>
    by_name = {},
    ---@type table<string, Class> by the name that the manual gives an instance, such as "sim"
    classes = {},
}

---@param map table<string, any>
---@return string[]
function api.sorted_keys(map)
    local keys = {}
    for key in pairs(map) do
        keys[#keys + 1] = key
    end
    table.sort(keys)
    return keys
end

---Registers an entry. With `value`, also publishes "gcfe.x" or installs the method "class:x".
---@param entry Entry
---@param value any
---@return Entry
function api.define(entry, value)
    assert(not api.by_name[entry.name], entry.name)
    api.entries[#api.entries + 1] = entry
    api.by_name[entry.name] = entry
    local owner, key = entry.name:match("^(%w+)[.:]([%w_]+)$")
    if value == nil then
        return entry
    elseif owner == "gcfe" then
        api.public[key] = type(value) == "function" and calls.plain(entry, value, api.public)
            or value
    elseif entry.name:find(":") then
        api.classes[owner].add_method(key, calls.method(entry, value))
    else
        api.classes[owner].properties[key] = value
    end
    return entry
end

-- The members that can never be assigned. Any that came after version 0.1 may be a key of an older
-- script's own, so it is given up to that script, with a warning.
local RESERVED = {
    sim = " bondi boundary constraints copy every evolve export follow_scri free get inspect live "
        .. "modes noise norm plot record rewind s save set speeds step steps watch ",
    w = " energy mode plot ringdown save stopped u ",
    t = " below close equal error ok order ",
    study = " plot ",
    handle = " cancel ",
}

---@param class Class
---@param instance table
---@param key any
---@return Entry? entry of the call that made the instance, if it has that option
local function maker_with_option(class, instance, key)
    local entry = api.by_name[class.maker(class.state(instance))]
    for _, option in ipairs(entry and entry.options or {}) do
        if option[1] == key then
            return entry
        end
    end
end

---@param class Class
---@param name string
---@param key any
---@param maker Entry? which has an option of that name
local function object_to_assignment(class, name, key, maker)
    local advice = class.advice[key] and "; " .. class.advice[key] or ""
    local problem = ("assigning %s.%s does not change the %s"):format(name, key, class.meta.__name)
    if (RESERVED[name] or ""):find(" " .. key .. " ", 1, true) then
        errors.fail("%s.%s cannot be assigned%s", name, key, advice)
    elseif maker then
        errors.warn_here(("%s; make one with that option, as %s{%s = ...}"):format(problem,
            maker.name, key))
    else
        errors.warn_here(("%s, and hides its own %s%s"):format(problem, key, advice))
    end
end

---Someone who writes sim.psi4 wants the method that takes "psi4" as its first argument.
---@param name string of a class
---@param key string
---@return string? hint
local function argument_hint(name, key)
    local entry = api.by_name[name .. ":get"] or api.by_name[name .. ":mode"]
    for _, word in ipairs(entry and entry.words and entry.words() or {}) do
        if word == key or word == key:lower() then
            local rest = entry.usage:match("%([^,]*(.*)"):gsub(" ?%[.*%]", "")
            return ('; write %s("%s"%s'):format(entry.name, word, rest)
        end
    end
end

---@class Class
---@field meta table the instances' metatable, for operators and __tostring
---@field methods table<string, function> as users call them
---@field properties table<string, fun(state: table): any> read-only fields
---@field new fun(state: table): table wraps private state in a new instance
---@field state fun(value: any): table? the private state, or nil if `value` is no instance
---@field add_method fun(key: string, method: function)
---@field maker fun(state: table): string? the call whose options shaped an instance
---@field advice table<string, string> what to do instead of assigning a property

---A kind of object whose state is private. A method is written as function(state, ...), and a
---property as function(state); `state.self` is the instance.
---@param name string what the manual calls an instance, such as "sim"
---@param noun string such as "simulation"
---@return Class
function api.class(name, noun)
    local states = setmetatable({}, { __mode = "k" })
    local assigned = setmetatable({}, { __mode = "k" }) -- apart, so that each assignment is seen
    local class = { meta = { __name = noun }, methods = {}, properties = {}, advice = {} }

    function class.maker()
        return "gcfe." .. name
    end

    function class.new(state)
        state.self = setmetatable({}, class.meta)
        states[state.self] = state
        return state.self
    end

    function class.state(value)
        return states[value]
    end

    function class.add_method(key, method)
        class.methods[key] = function(self, ...)
            if not states[self] then
                errors.fail("%s is a method of a %s: write %s:%s(...), with a colon",
                    key, noun, name, key)
            end
            return method(states[self], ...)
        end
    end

    function class.meta.__index(self, key)
        if assigned[self] and assigned[self][key] ~= nil then
            return assigned[self][key]
        elseif class.properties[key] then
            return class.properties[key](states[self])
        elseif class.methods[key] or type(key) ~= "string" then
            return class.methods[key]
        end
        if class.properties.options and maker_with_option(class, self, key) then
            errors.fail('a %s has no "%s"; it is %s.options.%s', noun, key, name, key)
        end
        local known = api.sorted_keys(class.methods)
        for _, property in ipairs(api.sorted_keys(class.properties)) do
            known[#known + 1] = property
        end
        local hint = errors.hint(key, known)
        errors.fail('a %s has no "%s"%s', noun, key, argument_hint(name, key)
            or hint ~= "" and hint or ('; help("%s") lists what it has'):format(name))
    end

    function class.meta.__newindex(self, key, value)
        local maker = maker_with_option(class, self, key)
        if maker or class.properties[key] or class.methods[key] then
            object_to_assignment(class, name, key, maker)
            assigned[self] = assigned[self] or {}
            assigned[self][key] = value
        else
            rawset(self, key, value)
        end
    end

    api.classes[name] = class
    return class
end

setmetatable(api.public, {
    __index = function(_, key)
        local nearest = errors.nearest(key, api.sorted_keys(api.public))
        if nearest then
            errors.fail('gcfe has no "%s"; did you mean "%s"?', key, nearest)
        end
    end,
})

return api
