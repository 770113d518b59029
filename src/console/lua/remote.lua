-- Values that pass between two processes. Data are copied. A function or an object stays where it
-- is, and the other side gets a stand-in that passes each use back to it.
local complex = require "gcfe.values.complex"
local errors = require "gcfe.base.errors"
local host = require "gcfe.c.host"
local plain = require "gcfe.base.plain"

---@class Remote
---@field worker Worker
---@field name string of what runs on the other side
---@field seconds number that it may take to answer
---@field lent any[] this side's objects, by the number that the other knows them by; and back
---@field borrowed table<any, any> likewise, the stand-ins for the other side's
---@field problem string? why it can answer no more
---@field heard fun()? called after each answer
local Remote = {}
Remote.__index = Remote

local ACTIONS = {
    call = function(object, ...) return object(...) end,
    index = function(object, key) return object[key] end,
    newindex = function(object, key, value) object[key] = value end,
    len = function(object) return #object end,
    tostring = tostring,
}

---@param worker Worker
---@param name string
---@param seconds number
---@return Remote
function Remote.new(worker, name, seconds)
    return setmetatable({ worker = worker, name = name, seconds = seconds, lent = {},
        borrowed = {} }, Remote)
end

---@param value any
---@return boolean
local function is_data(value)
    local meta = debug.getmetatable(value)
    return type(value) == "table" and not (meta and (meta.__index or meta.__name or meta.__call))
end

---Lays the tables out side by side, so that cycles and any depth are no trouble.
---@param values table packed
---@return string
function Remote:encode(values)
    local tables, numbers, flat = { values }, { [values] = 1 }, {}
    local function item(value)
        if type(value) == "number" or type(value) == "string" or type(value) == "boolean" then
            return value
        elseif complex.is(value) then
            return { re = value.re, im = value.im }
        elseif self.borrowed[value] then
            return { yours = self.borrowed[value] }
        end
        local list, known = self.lent, self.lent
        if is_data(value) then
            list, known = tables, numbers
        end
        if not known[value] then
            list[#list + 1] = value
            known[value] = #list
        end
        return list == tables and { table = known[value] }
            or { mine = known[value], is_function = type(value) == "function" }
    end
    for i, map in ipairs(tables) do
        flat[i] = {}
        for key, value in next, map do
            table.move({ item(key), item(value) }, 1, 2, #flat[i] + 1, flat[i])
        end
    end
    return table.concat(plain.encode(flat))
end

---@param number integer
---@param is_function boolean
---@return any
function Remote:stand_in(number, is_function)
    if not self.borrowed[number] then
        local meta, stand_in = { __name = "value of " .. self.name }, nil
        for action in pairs(ACTIONS) do
            meta["__" .. action] = function(...) return self:ask(action, ...) end
        end
        stand_in = is_function and function(...) return self:ask("call", stand_in, ...) end
            or setmetatable({}, meta)
        self.borrowed[number], self.borrowed[stand_in] = stand_in, number
    end
    return self.borrowed[number]
end

---@param message string
---@return table values packed
function Remote:decode(message)
    local flat, tables = plain.decode { message }, {}
    local function value_of(item)
        if type(item) ~= "table" then
            return item
        end
        return item.re and complex.new(item.re, item.im) or item.table and tables[item.table]
            or item.yours and self.lent[item.yours] or self:stand_in(item.mine, item.is_function)
    end
    for i = 1, #flat do
        tables[i] = {}
    end
    for i, items in ipairs(flat) do
        for k = 1, #items, 2 do
            tables[i][value_of(items[k])] = value_of(items[k + 1])
        end
    end
    return tables[1]
end

---@param ... any what to do, or the outcome of pcall
function Remote:tell(...)
    self.worker:send(self:encode(table.pack(...)))
end

---Does what the other side asks, until it answers, ends or runs out of time.
---@return table? answer packed, as from pcall
function Remote:listen()
    local deadline = host.now() + self.seconds
    local _ <close> = setmetatable({}, { __close = function(_, interruption)
        if interruption then -- its answer would be taken for that to the next question
            self.problem = "it was interrupted"
            self.worker:stop()
        end
    end })
    while not self.problem do
        local message = host.now() < deadline and self.worker:receive(deadline)
        local values = message and self:decode(message)
        if not values then
            self.problem = self.worker.ending
                or ("it ran past the time limit of %g s"):format(self.seconds)
            self.worker:stop()
        elseif ACTIONS[values[1]] then
            self:tell(pcall(ACTIONS[values[1]], table.unpack(values, 2, values.n)))
        else
            return values
        end
    end
end

---@param action string
---@param ... any
---@return any ...
function Remote:ask(action, ...)
    if not self.problem then
        self:tell(action, ...)
    end
    local answer = self:listen()
    if self.heard then
        self.heard()
    end
    if not answer then
        errors.fail("%s gave no answer: %s", self.name, self.problem)
    elseif not answer[1] then
        error(answer[2], 0)
    end
    return table.unpack(answer, 2, answer.n)
end

return Remote
