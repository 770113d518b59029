-- gcfe.pulse and gcfe.packet: the waves that the solver evaluates itself, and their sums.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local complex = require "gcfe.values.complex"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local solver = require "gcfe.c.solver"

local pulse = {}

local class = api.class("pulse", "pulse")

local MOST_L = solver.limits.ntheta - 1

---@param terms CorePulse[]
---@return table
function pulse.wrap(terms)
    return class.new { terms = terms }
end

---@param value any
---@return CorePulse[]? terms nil unless the value is a pulse or a sum of them
function pulse.terms(value)
    local state = class.state(value)
    return state and state.terms
end

---@param name string
---@param o table checked options
---@param amplitude number|Complex
---@param shape string
---@return table
local function make(name, o, amplitude, shape)
    if math.abs(o.m) > o.l then
        errors.fail("%s: m must be from -l to l, that is %d to %d, got %d", name, -o.l, o.l, o.m)
    end
    local re, im = complex.parts(amplitude)
    return pulse.wrap { { re = re, im = im, start = o.start, duration = o.duration, l = o.l,
        m = o.m, omega = o.omega, phase = o.phase or 0, shape = shape } }
end

api.define({
    name = "gcfe.pulse",
    usage = "gcfe.pulse{amplitude =, duration =, start =, omega =, l =, m =}",
    topic = "Running",
    about = "Makes a wave for sim:boundary. It is amplitude * sin(pi (s - start) / duration)^8 "
        .. "* sqrt(32 pi / 15) * the harmonic (l, m), and zero before and after. For l = 2 and "
        .. "m = 0 the last two factors are sin(theta)^2. Pulses add, subtract, and scale by a "
        .. "number. The start is an absolute time. As s is an inverse length, the same wave on a "
        .. "hole of another mass m has an amplitude that goes as m^4, and a start and a duration "
        .. "that go as 1/m. For a wave of a given energy and frequency, see gcfe.packet.",
    options = {
        { "amplitude", complex.check, default = 1, about = "real or complex" },
        { "duration", check.positive, default = 0.25, about = "how long it lasts, in s" },
        { "start", check.number, default = 0, about = "the time at which it begins" },
        { "omega", check.number, default = 0,
            about = "multiplies it by cos(omega (s - start - duration / 2))" },
        { "l", check.integer(2, MOST_L), default = 2, about = "the degree, less than ntheta" },
        { "m", check.integer(-MOST_L, MOST_L), default = 0, about = "the order, from -l to l" },
    },
    example = [[
local sim = gcfe.minkowski{ nrho = 41, ntheta = 8 }
local wave = gcfe.pulse{} + gcfe.pulse{ l = 3, amplitude = 0.2 * gcfe.i }
sim:boundary("right", { wave = wave })
sim:evolve(0.1)]],
}, function(options)
    local o = check.options("gcfe.pulse", options)
    return make("gcfe.pulse", o, o.amplitude, "pulse")
end)

api.define({
    name = "gcfe.packet",
    usage = "gcfe.packet{energy =, duration =, omega =, l =, m =, ...}",
    topic = "Running",
    about = "Makes a gravitational wave that comes in from far away. Give it to a constructor as "
        .. "its wave, which then chooses a grid to suit it. With v the advanced time, its strain "
        .. "is the harmonic (l, m) times the l-th derivative of sin(pi v / duration)^(l + 6) "
        .. "* cos(omega (v - duration / 2) + phase). So omega is not quite its mean frequency: "
        .. "with omega = 0 and l = 2 that is 16 / duration. Packets add, subtract and scale as "
        .. "pulses do. Twice a packet has four times its energy, and gcfe.i times it has the "
        .. "other polarisation.",
    options = {
        { "energy", check.non_negative, required = true, about = "a length, like a hole's mass" },
        { "duration", check.positive, required = true, about = "how long it lasts, a length too" },
        { "omega", check.number, default = 0, about = "the carrier's angular frequency" },
        { "l", check.integer(2, solver.limits.packet_l), default = 2, about = "the degree" },
        { "m", check.integer(-MOST_L, MOST_L), default = 0, about = "the order, from -l to l" },
        { "phase", check.number, default = 0, about = "the carrier's, in the packet's middle" },
        { "circular", check.boolean, default = false,
            about = "puts exp(-i ...) for the cosine; m omega > 0 turns with a hole of a > 0" },
        { "start", check.non_negative, default = 0, about = "the advanced time at which it "
            .. "begins" },
    },
    example = [[
local packet = gcfe.packet{ energy = 1e-6, duration = 20 }
print(packet)
print(gcfe.schwarzschild{ m = 1, wave = packet })]],
}, function(options)
    local o = check.options("gcfe.packet", options)
    if o.omega == 0 and not o.circular and math.abs(math.cos(o.phase)) < 1e-9 then
        errors.fail("gcfe.packet: with omega = 0 this phase leaves no wave, since its cosine is 0; "
            .. "for the other polarisation, multiply the packet by gcfe.i")
    end
    return make("gcfe.packet", o, math.sqrt(o.energy), o.circular and "circular packet" or "packet")
end)

---@param value any
---@return CorePulse[]
local function summand(value)
    return pulse.terms(value) or errors.fail("a pulse adds only to a pulse or a packet, got %s; "
        .. "write any other wave as one function(s, theta, phi)", errors.describe(value))
end

function class.meta.__add(a, b)
    local first, second = summand(a), summand(b)
    local terms = table.move(first, 1, #first, 1, {})
    return pulse.wrap(table.move(second, 1, #second, #first + 1, terms))
end

function class.meta.__mul(a, b)
    local terms, factor = pulse.terms(a), b
    if not terms then
        terms, factor = pulse.terms(b), a
    end
    complex.check(factor, "a pulse's factor")
    local scaled = {}
    for i, t in ipairs(terms) do
        local z = complex.check(complex.new(t.re, t.im) * factor, "a pulse's amplitude")
        scaled[i] = {}
        for key, value in pairs(t) do
            scaled[i][key] = value
        end
        scaled[i].re, scaled[i].im = z.re, z.im
    end
    return pulse.wrap(scaled)
end

function class.meta.__unm(a)
    return a * -1
end

function class.meta.__sub(a, b)
    return a + pulse.wrap(summand(b)) * -1
end

---Shows the amplitude or the energy, and the other options where they are not the defaults.
---@param term CorePulse
---@param digits integer?
---@return string
local function describe(term, digits)
    local name, size = term.shape:match "%a+$", complex.new(term.re, term.im):abs()
    local parts = { name == "packet" and "energy = " .. format.number(size ^ 2, digits)
        or "amplitude = " .. format.scalar(term.re, term.im, digits) }
    for _, option in ipairs(api.by_name["gcfe." .. name].options) do
        local value = term[option[1]]
        if value and value ~= option.default then
            parts[#parts + 1] = option[1] .. " = " .. format.number(value, digits)
        end
    end
    parts[#parts + 1] = term.shape == "circular packet" and "circular = true" or nil
    local turn = name == "packet" and term.re ~= size
        and ("(%s) * "):format(format.scalar(term.re / size, term.im / size, digits))
    return (turn or "") .. name .. "{" .. table.concat(parts, ", ") .. "}"
end

---@param terms CorePulse[]
---@param digits integer?
---@return string
function pulse.describe(terms, digits)
    local texts = {}
    for i, term in ipairs(terms) do
        texts[i] = describe(term, digits)
    end
    return table.concat(texts, " + ")
end

function class.meta.__eq(a, b)
    local first, second = pulse.terms(a), pulse.terms(b)
    return first and second and pulse.describe(first, 17) == pulse.describe(second, 17)
end

function class.meta.__tostring(self)
    return format.wrap("", pulse.describe(pulse.terms(self)))
end

return pulse
