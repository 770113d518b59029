-- Makes a top-level `local` outlive its command. Each is kept as the upvalue of a small closure,
-- and later commands are joined to that very variable; so scopes work just as in a script.
local api = require "gcfe.base.api"
local lexer = require "gcfe.console.lexer"
local register = require "gcfe.console.register"

local locals = {}

---@type table<string, function> each has the variable as its only upvalue, and returns it
locals.holders = {}

---@type table<string, Variable>? those of the paused function, and the locals of outer prompts
local paused

---@type table<string, Variable> the locals of outer prompts alone
local inherited = {}

---The globals of commands. In a pause, a stand-in that knows the function's variables.
local environment = _G

---@return table
local function globals()
    return paused and paused._ENV and paused._ENV.get() or _G
end

---Lets commands see these variables, until the next call.
---@param variables table<string, Variable>
function locals.look_at(variables)
    local own = variables._ENV and variables._ENV.get()
    own = type(own) == "table" and own or _G
    paused, variables._ENV = variables, { get = function() return own end }
    for name, variable in next, inherited do
        variables[name] = variables[name] or variable
    end
    environment = setmetatable({}, {
        __index = function(_, name)
            if variables[name] then
                return variables[name].get()
            end
            return own[name]
        end,
        __newindex = function(_, name, value)
            if variables[name] then
                variables[name].set(value)
            else
                own[name] = value
            end
        end,
    })
end

---Begins the scope of a pause. Closing the result ends it.
---@param variables table<string, Variable>
---@return table
function locals.enter(variables)
    local outer = { locals.holders, inherited, environment, paused }
    inherited = {}
    for name, variable in next, paused or {} do
        inherited[name] = variable
    end
    for name, holder in next, locals.holders do
        inherited[name] = { get = holder, set = function(x) debug.setupvalue(holder, 1, x) end }
    end
    locals.holders = {}
    locals.look_at(variables)
    return setmetatable({}, { __close = function()
        locals.holders, inherited, environment, paused = table.unpack(outer, 1, 4)
    end })
end

---@return string[] the variables of the paused function, in order
function locals.paused_names()
    local names = {}
    for name in next, paused or {} do
        names[#names + 1] = name:match("^%a.*")
    end
    table.sort(names)
    return names
end

---@return string[] every name that a command can use
function locals.names()
    local names = locals.paused_names()
    for _, map in ipairs { locals.holders, _G, globals() ~= _G and globals() or nil } do
        for name in next, map do
            names[#names + 1] = type(name) == "string" and name:match("^[%a_][%w_]*$") or nil
        end
    end
    return names
end

---@param holders table<string, function>
local function keep(holders)
    for name, holder in pairs(holders) do
        local upvalue = debug.getupvalue(holder, 1)
        if upvalue == name then
            locals.holders[name] = holder
        elseif upvalue == nil then -- the compiler folded a <const> away
            local value = holder()
            locals.holders[name] = function() return value end
        end
    end
end

---@param code string
---@return string[] used the lasting locals that the code may use
---@return string[] declared the names that it may declare
local function scan(code)
    local used, declared, seen, declaring = {}, {}, {}, false
    for _, token in ipairs(lexer.tokens(code)) do
        local word = token.text
        if token.kind == "name" then
            used[#used + 1] = locals.holders[word] and not seen[word] and word or nil
            declared[#declared + 1] = declaring and word or nil
            seen[word] = true
        elseif not (word:find("^[,<>]$") or word == "function") then
            declaring = word == "local"
        end
    end
    return used, declared
end

---@param code string valid Lua statements
---@param chunk_name string
---@param padding string blank lines to go before it
---@return function?
---@return string? problem
function locals.compile(code, chunk_name, padding)
    local used, declared = scan(code)
    for i, name in ipairs(declared) do
        declared[i] = ("%s = function() return %s end"):format(name, name)
    end
    local head = ("local %s = ... return function(...) "):format(
        table.concat({ "__keep", table.unpack(used) }, ", "))
    local tail = ("\n;__keep{ %s } end"):format(table.concat(declared, ", "))
    if not load(head .. code .. tail, "=", "t") then -- nothing may follow a `return`
        tail = "\nend"
    end
    local maker, problem = load(padding .. head .. code .. tail, chunk_name, "t", environment)
    local chunk = maker and maker(keep)
    for index = 1, chunk and debug.getinfo(chunk, "u").nups or 0 do
        local holder = locals.holders[debug.getupvalue(chunk, index)]
        if holder then
            debug.upvaluejoin(chunk, index, holder, 1)
        end
    end
    return chunk, problem
end

---@param object table
---@param key string
---@return any value also of a property of gcfe's own objects, or of a table behind a stand-in
local function member(object, key)
    local class, meta = api.classes[register.class_name(object)], debug.getmetatable(object)
    local value = rawget(object, key)
    if value == nil and class and class.properties[key] then
        local ok, property = pcall(class.properties[key], class.state(object))
        return ok and property or nil
    end
    return value or meta and type(meta.__index) == "table" and rawget(meta.__index, key) or nil
end

---The value of a dotted name as a command would see it, without calling any function of the user.
---@param name string such as "runs.fine"
---@return any
function locals.look_up(name)
    local first, rest = name:match("^([%w_]*)(.*)")
    local value = rawget(globals(), first)
    if locals.holders[first] then
        value = locals.holders[first]()
    elseif paused and paused[first] then
        value = paused[first].get()
    elseif value == nil then
        value = rawget(_G, first)
    end
    for key in rest:gmatch("[%w_]+") do
        value = type(value) == "table" and member(value, key) or nil
    end
    return value
end

return locals
