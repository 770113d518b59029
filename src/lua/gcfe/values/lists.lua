-- Functions of numbers, real or complex, that also take a list of them, or a list of lists.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local complex = require "gcfe.values.complex"
local errors = require "gcfe.base.errors"

local lists = {}

local DEEPEST = 32

---@param name string the user's call
---@param of_real fun(x: number, ...: any): any
---@param of_complex fun(z: Complex, ...: any): any
---@return fun(value: any, ...: any): any
local function itemwise(name, of_real, of_complex)
    local function map(value, depth, ...)
        if type(value) == "number" then
            return of_real(value, ...)
        elseif complex.is(value) then
            return of_complex(value, ...)
        elseif not check.table.accept(value) or depth > DEEPEST then
            errors.fail("%s takes a number or a list of numbers, but got %s%s", name,
                errors.describe(value), depth > 0 and " in the list" or "")
        end
        local result = {}
        for key, item in pairs(value) do
            result[key] = map(item, depth + 1, ...)
        end
        return result
    end
    return function(value, ...)
        return map(value, 0, ...)
    end
end

---@param name string
---@param sign integer 1 for the largest, -1 for the least
---@return fun(list: any): number, ...integer
local function extreme(name, sign)
    return function(list)
        local best, place, path = nil, nil, {}
        local function visit(value, depth)
            if type(value) == "number" then
                if not best or best == best and (value ~= value or sign * value > sign * best) then
                    best, place = value, { table.unpack(path, 1, depth) }
                end
                return
            elseif complex.is(value) then
                errors.fail("%s: complex numbers have no order; write %s(gcfe.abs(list)), or use "
                    .. "gcfe.real", name, name)
            elseif not check.table.accept(value) or depth > DEEPEST then
                errors.fail("%s takes a list of numbers, but got %s", name, errors.describe(value))
            end
            for i, item in ipairs(value) do
                path[depth + 1] = i
                visit(item, depth + 1)
            end
        end
        visit(check.table(list, name .. ": the list"), 0)
        return best or errors.fail("%s: the list is empty", name), table.unpack(place)
    end
end

local abs, atan = math.abs, math.atan

---What a plain number gives for the members of a complex one.
local OF_REAL = {
    abs = abs, exp = math.exp, sin = math.sin, cos = math.cos,
    arg = function(x) return atan(0, x) end,
    conj = function(x) return x end,
}
for name, of_positive in pairs { sqrt = math.sqrt, log = math.log } do
    OF_REAL[name] = function(x)
        return x < 0 and complex.methods[name](complex.new(x, 0)) or of_positive(x)
    end
end

---The __index of plain numbers, so that code need not ask whether a quantity is real.
---@param x number
---@param key any
---@return any
function lists.member_of_real(x, key)
    return key == "re" and x or key == "im" and 0.0 or OF_REAL[key] or errors.fail(
        "attempt to index a number value (%s, with the key %s)", x, errors.describe(key))
end

---@param own table Lua's math
---@return table<string, function> what some of its functions should do with a table
function lists.extensions(own)
    local extensions = {}
    for _, name in ipairs { "abs", "sqrt", "exp", "sin", "cos" } do
        extensions[name] = itemwise("math." .. name, own[name], complex.methods[name])
    end
    local log = own.log
    extensions.log = itemwise("math.log", log, function(z, base)
        return base and z:log() / log(base) or z:log()
    end)
    for _, name in ipairs { "max", "min" } do
        local of_several, of_list = own[name], extreme("math." .. name, name == "max" and 1 or -1)
        extensions[name] = function(first, ...)
            local has_order = (debug.getmetatable(first) or {}).__lt
            local is_list = not (... or has_order) and check.table.accept(first) and first[1]
            return is_list and (of_list(first)) or of_several(first, ...)
        end
    end
    return extensions
end

for _, part in ipairs {
    { "real", "real part", OF_REAL.conj, function(z) return z.re end },
    { "imag", "imaginary part", function() return 0.0 end, function(z) return z.im end },
    { "abs", "modulus", abs, complex.methods.abs },
    { "arg", "phase, from -pi to pi,", OF_REAL.arg, complex.methods.arg },
} do
    local name, apply = "gcfe." .. part[1], itemwise("gcfe." .. part[1], part[3], part[4])
    api.define({
        name = name,
        usage = name .. "(number or list)",
        topic = "Values",
        about = ("The %s of a number, or of each item of a list, such as a mode of a waveform or "
            .. "what sim:field returns."):format(part[2]),
        example = ("gcfe.show(%s{ 3 + 4 * gcfe.i, -2 })"):format(name),
    }, function(value)
        return apply(value)
    end)
end

for _, kind in ipairs { { "max", "largest", 1 }, { "min", "least", -1 } } do
    local name = "gcfe." .. kind[1]
    api.define({
        name = name,
        usage = name .. "(list)",
        topic = "Values",
        about = ("Returns the %s item of a list of real numbers, and then its index. For a list of "
            .. "lists, as from sim:field, it returns each index. A NaN wins, so that it is not "
            .. "overlooked."):format(kind[2]),
        example = ("print(%s(gcfe.abs{ 1, 3 + 4 * gcfe.i, -2 }))"):format(name),
    }, extreme(name, kind[3]))
end

return lists
