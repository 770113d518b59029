-- gcfe.qnm: the frequencies at which a black hole rings.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local complex = require "gcfe.values.complex"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local native = require "gcfe.c.fit"

---With no hole, the limits as the mass goes to zero are whole multiples of sqrt(|lambda| / 3).
---@param options table
---@return Complex
local function of_empty_space(options)
    local l, n, unit = options.l, options.n, math.sqrt(math.abs(options.lambda) / 3)
    if options.lambda > 0 then
        return complex.new(0.0, -(l + 1 + n) * unit)
    end
    return complex.new((l + 2 * n + (options.parity == "even" and 1 or 2)) * unit, 0.0)
end

api.define({
    name = "gcfe.qnm",
    usage = 'gcfe.qnm{l=2, m=0, n=0, a=0, mass=1, lambda=0, parity="even"}',
    topic = "Scri",
    about = "Returns a quasinormal frequency omega of a black hole. The hole's mass is the option "
        .. "mass, which is 1 unless you give it; m is not the mass. The mode goes as "
        .. "exp(-i omega u), with Re omega >= 0, and turns with the hole if m and a have the same "
        .. "sign. A waveform's mode (l, m) also rings at minus the conjugate of the frequency for "
        .. "-m. A hole with a lambda can have no spin, and for lambda < 0 the metric of scri is "
        .. "held fixed.",
    options = {
        { "l", check.integer(2, native.MOST_L), default = 2, about = "the degree of the mode" },
        { "m", check.integer(-native.MOST_L, native.MOST_L), default = 0,
            about = "its azimuthal number, from -l to l; not the mass" },
        { "n", check.integer(0, native.MOST_OVERTONE), default = 0,
            about = "the overtone. With a lambda, n counts the modes by rising damping, and one "
                .. "that decays without ringing counts too" },
        { "a", check.number, default = 0, about = "the spin, a length less than the mass" },
        { "mass", check.non_negative, default = 1,
            about = "the hole's mass; with a lambda, 0 means empty space" },
        { "lambda", check.number, default = 0, about = "the cosmological constant" },
        { "parity", check.one_of { "even", "odd" }, default = "even",
            about = "a wave with a real amplitude and m = 0 is even, and one with an imaginary "
                .. "amplitude odd. Their frequencies differ only for lambda < 0" },
    },
    example = "print(gcfe.qnm{ l = 2, m = 2, a = 0.7 })\nprint(gcfe.qnm{ lambda = -3, mass = 1 })",
}, function(given)
    if type(given) == "table" and check.is_finite(rawget(given, "m")) and given.m % 1 ~= 0 then
        errors.fail("gcfe.qnm: m is the azimuthal number, an integer; for the mass write mass = %s",
            format.number(given.m))
    end
    local options = check.options("gcfe.qnm", given)
    local l, mass, lambda = options.l, options.mass, options.lambda
    local m = check.integer(-l, l)(options.m,
        options.m > l and "gcfe.qnm: the mass is the option mass; m" or "gcfe.qnm: m")
    if lambda ~= 0 and options.a ~= 0 then
        errors.fail("gcfe.qnm: a hole with a lambda can have no spin, got a = %s",
            format.number(options.a))
    elseif lambda ~= 0 and mass == 0 then
        return of_empty_space(options)
    elseif math.abs(options.a) >= check.positive(mass, "gcfe.qnm: mass") then
        errors.fail("gcfe.qnm: |a| must be less than the mass, %s, got %s", format.number(mass),
            format.number(options.a))
    end
    local scaled = lambda * mass * mass
    if scaled >= 1 / 9 or scaled == -math.huge then
        errors.fail("gcfe.qnm: there is a black hole only if lambda mass^2 is finite and below "
            .. "1/9, got %s", format.number(scaled))
    end
    local omega = complex.new(native.qnm(l, m, options.n, options.a / mass, scaled,
        options.parity == "even")) / mass
    if m > 0 and given.mass == nil then -- the constructors call the mass m
        complex.remark(omega, ("for mass = 1 and the azimuthal number m = %d"):format(m))
    end
    return omega
end)
