-- Complex numbers, which mix with Lua's own in arithmetic.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"

---@class Complex
---@field re number
---@field im number

local complex = {}

local methods = {}
local meta = { __name = "complex number", __index = methods }

---@param re number
---@param im number
---@return Complex
local function new(re, im)
    return setmetatable({ re = re, im = im }, meta)
end
complex.new = new

---@param z Complex
---@param error_bar number
---@return Complex twin that has the key `error`, and shows it at the prompt
function complex.measured(z, error_bar)
    return setmetatable({ re = z.re, im = z.im, error = error_bar }, meta)
end

-- gcfe.i is shared, so it must not change. It is an empty table, which hears of each assignment.
local unit = setmetatable({}, meta)
local UNIT = { re = 0.0, im = 1.0 }

function meta.__newindex(z, key, value)
    if rawequal(z, unit) then
        errors.warn_here("gcfe.i stays i, so this assignment does nothing; gcfe.complex(re, im) "
            .. "makes a number of your own")
    else
        rawset(z, key, value)
    end
end

function meta.__pairs(z)
    return next, rawequal(z, unit) and { re = UNIT.re, im = UNIT.im } or z
end

---@param x any
---@return boolean
function complex.is(x)
    return getmetatable(x) == meta
end

---@param x any
---@return number? re nil unless x is a plain or a complex number
---@return number? im
function complex.parts(x)
    if type(x) == "number" then
        return x, 0.0
    elseif getmetatable(x) == meta then
        return x.re, x.im
    end
end

---@param re number
---@param im number
---@return number|Complex value a plain number if it is real
function complex.simplest(re, im)
    return im == 0 and re or new(re, im)
end

complex.check = check.that("a finite number, real or complex", function(x)
    local re, im = complex.parts(x)
    return check.is_finite(re) and check.is_finite(im)
end)

---@param x any
---@return number re
---@return number im
local function operand(x)
    local re, im = complex.parts(x)
    if not re then
        errors.fail("cannot do arithmetic on a complex number and %s", errors.describe(x))
    end
    return re + 0.0, im + 0.0
end

---sqrt(a^2 + b^2), without overflow or underflow in the squares.
---@param a number
---@param b number
---@return number
local function hypot(a, b)
    local squares, scale = a * a + b * b, math.max(math.abs(a), math.abs(b))
    if squares > 1e-290 and squares < math.huge or not check.positive.accept(scale) then
        return math.sqrt(squares)
    end
    return scale * math.sqrt((a / scale) ^ 2 + (b / scale) ^ 2)
end

---@param x number
---@return number
local function cosh(x)
    return (math.exp(x) + math.exp(-x)) / 2
end

---@param x number
---@return number
local function sinh(x)
    if math.abs(x) < 0.01 then -- where the two exponentials would cancel
        return x * (1 + x * x / 6 * (1 + x * x / 20))
    end
    return (math.exp(x) - math.exp(-x)) / 2
end

---@param radius number
---@param angle number
---@return Complex
local function polar(radius, angle)
    return new(radius * math.cos(angle), radius * math.sin(angle))
end

function meta.__add(x, y)
    local a, b = operand(x)
    local c, d = operand(y)
    return new(a + c, b + d)
end

function meta.__sub(x, y)
    local a, b = operand(x)
    local c, d = operand(y)
    return new(a - c, b - d)
end

function meta.__mul(x, y)
    local other = getmetatable(y)
    if other ~= meta and type(y) == "table" and other and other.__mul then
        return other.__mul(x, y) -- such as a pulse, which knows how to scale itself
    end
    local a, b = operand(x)
    local c, d = operand(y)
    return new(a * c - b * d, a * d + b * c)
end

-- Smith's method, which never squares the divisor.
function meta.__div(x, y)
    local a, b = operand(x)
    local c, d = operand(y)
    if d == 0 then
        return new(a / c, b / c)
    elseif math.abs(c) < math.abs(d) then
        a, b, c, d = b, -a, d, -c
    end
    local ratio = d / c
    local scale = c + d * ratio
    return new((a + b * ratio) / scale, (b - a * ratio) / scale)
end

-- A small whole power is a product, so that i^2 is exactly -1; any other is the principal value.
function meta.__pow(x, y)
    local a, b = operand(x)
    local c, d = operand(y)
    if d == 0 and c % 1 == 0 and math.abs(c) <= 64 then
        local power = new(1.0, 0.0)
        for _ = 1, math.abs(c) do
            power = power * x
        end
        return c < 0 and 1 / power or power
    elseif a == 0 and b == 0 then
        return new(0.0 ^ c, 0.0)
    end
    local radius, angle = hypot(a, b), math.atan(b, a)
    return polar(radius ^ c * math.exp(-d * angle), c * angle + d * math.log(radius))
end

function meta.__unm(z)
    return new(-z.re, -z.im)
end

function meta.__eq(x, y)
    return getmetatable(x) == getmetatable(y) and x.re == y.re and x.im == y.im
end

function meta.__lt()
    errors.fail("complex numbers have no order: compare z:abs(), z.re or z.im")
end
meta.__le = meta.__lt

---@type table<Complex, string>
local remarks = setmetatable({}, { __mode = "k" })

---Gives z a remark that is printed with it. Numbers that are made from z have none.
---@param z Complex
---@param remark string
function complex.remark(z, remark)
    remarks[z] = remark
end

function meta.__tostring(z)
    return format.complex(z.re, z.im, 14) .. (remarks[z] and (" (%s)"):format(remarks[z]) or "")
end

---@param z Complex
---@param digits integer?
---@return string
function meta.__brief(z, digits)
    local error_bar = rawget(z, "error")
    return type(error_bar) == "number" and format.with_error(z.re, z.im, error_bar)
        or format.complex(z.re, z.im, digits or 14)
end

function meta.__concat(x, y)
    return tostring(remarks[x] and new(x.re, x.im) or x)
        .. tostring(remarks[y] and new(y.re, y.im) or y)
end

---@param key string
---@param about string
---@param method fun(re: number, im: number): any
local function define_method(key, about, method)
    methods[key] = function(z)
        if not complex.is(z) then
            errors.fail("%s is a method of a complex number: write z:%s(), with a colon", key, key)
        end
        return method(operand(z))
    end
    api.define {
        name = "z:" .. key,
        usage = ("z:%s()"):format(key),
        topic = "Values",
        about = about,
        example = ("print(gcfe.complex(3, 4):%s())"):format(key),
    }
end

local any_number = check.that("a real number", function(x)
    return type(x) == "number"
end)

api.define({
    name = "gcfe.complex",
    usage = "gcfe.complex(re [, im])",
    topic = "Values",
    about = "Makes a complex number. It has the fields re and im, the methods abs, arg, conj, exp, "
        .. "log, sqrt, sin and cos, and mixes with plain numbers in + - * / and ^. Lua never "
        .. "counts it as equal to a plain number. Wherever gcfe takes a complex number, it takes a "
        .. "plain one too. In the gcfe program, math.abs, sqrt, exp, log, sin and cos take complex "
        .. "numbers and lists as well, and a plain number has those fields and methods.",
    example = "local z = gcfe.complex(3, 4)\nprint(z * z:conj(), z:abs(), (z + 1).re)",
}, function(re, im)
    return new(any_number(re, "gcfe.complex: re") + 0.0,
        im == nil and 0.0 or any_number(im, "gcfe.complex: im") + 0.0)
end)

api.define({
    name = "gcfe.i",
    usage = "gcfe.i",
    topic = "Values",
    about = "The imaginary unit.",
    example = "print((1 + 2 * gcfe.i) / gcfe.i)",
}, unit)

define_method("abs", "The modulus of a complex number.", hypot)
define_method("arg", "The phase of a complex number, from -pi to pi.", function(re, im)
    return math.atan(im, re)
end)
define_method("conj", "The conjugate of a complex number.", function(re, im)
    return new(re, -im)
end)
define_method("exp", "The exponential of a complex number.", function(re, im)
    return polar(math.exp(re), im)
end)
define_method("sqrt", "The principal square root of a complex number.", function(re, im)
    local large = math.sqrt(hypot(re, im) / 2 + math.abs(re) / 2)
    local small = large == 0 and 0.0 or im / (2 * large)
    return re >= 0 and new(large, small) or new(math.abs(small), im < 0 and -large or large)
end)

define_method("log", "The principal logarithm of a complex number.", function(re, im)
    return new(math.log(hypot(re, im)), math.atan(im, re))
end)
define_method("sin", "The sine of a complex number.", function(re, im)
    return new(math.sin(re) * cosh(im), math.cos(re) * sinh(im))
end)
define_method("cos", "The cosine of a complex number.", function(re, im)
    return new(math.cos(re) * cosh(im), -math.sin(re) * sinh(im))
end)
complex.methods = methods

setmetatable(methods, {
    __index = function(_, key)
        if UNIT[key] then -- which every other number has of its own
            return UNIT[key]
        elseif type(key) == "string" then
            errors.fail('a complex number has no "%s"; it has re, im, %s', key,
                table.concat(api.sorted_keys(methods), ", "))
        end
    end,
})

return complex
