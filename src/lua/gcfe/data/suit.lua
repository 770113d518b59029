-- Grids that suit a packet. A kind of data takes a wave if it has a rule in suit.rules.
local errors = require "gcfe.base.errors"
local packet = require "gcfe.running.packet"
local packet_grid = require "gcfe.running.packet_grid"
local pulse = require "gcfe.running.pulse"
local solver = require "gcfe.c.solver"

local suit = {}

-- A packet needs the fewest points in the smallest ball that holds its echo, which ends at pi/3.
local BALL = 1.1

---Given the packets and the checked options, sets its choices through `choose(name, value)`, which
---returns the user's own value if there is one.
---@alias Rule fun(packets: CorePulse[], options: table, choose: fun(name: string, value: any): any)

---@param points number
---@return integer points rounded up, so that halving them keeps every other one
function suit.round(points)
    return 1 + 8 * math.ceil(math.max(points, 40) / 8)
end

---The angles. A wave makes harmonics of twice its l and m, a strong one of more times those, and a
---spinning hole needs points of its own. On nphi = 2 m + 1 the harmonic 2 m would pass for m = 1,
---and so for a momentum.
---@param packets CorePulse[]
---@param size number the length against which the energy is strong or weak
---@param least_ntheta number
---@param choose fun(name: string, value: any): any
function suit.angles(packets, size, least_ntheta, choose)
    local l, m, strength = 2, 0, packet.total_energy(packets) / size
    for _, term in ipairs(packets) do
        l, m = math.max(l, term.l), math.max(m, math.abs(term.m))
    end
    local times = strength > 0.07 and 11 or strength > 0.015 and 7 or strength > 2e-3 and 5
        or strength > 2e-4 and 3 or 2
    choose("ntheta", 2 * math.ceil(math.max(times * l + 2, least_ntheta + l - 2) / 2))
    choose("nphi", m == 0 and 1 or strength < packet_grid.WEAK and 2 * m + 2
        or math.min(2 * times, 8) * m)
end

---@type Rule
local function around_a_hole(packets, options, choose)
    local m, a = options.m, options.a or 0
    local throat = math.sqrt(math.max(m ^ 2 - a ^ 2, 0)) / 2
    if throat == 0 then
        return -- the constructor says what is wrong
    end
    local right = choose("rho", { throat, packet_grid.right_end(packets, m, a) })[2]
    local hole = { m = m, a = a, right = math.max(right + m, 5 * m) }
    local points = packet_grid.first(packets, hole)
    if choose("spacing", "log") == "even" then
        points = math.max(points, 16 * right / throat)
    end
    choose("Theta", "auto")
    choose("nrho", suit.round(points * (choose("order", 8) == 4 and 2 or 1)))
    suit.angles(packets, m, a == 0 and 0 or 6 + 11 * (a / m) ^ 2, choose)
end

---The left end lies where the packet is still a wave, and the shell holds all of it.
---@type Rule
local function in_a_shell(packets, _, choose)
    local left, length = 0, 0
    for _, term in ipairs(packets) do
        left = math.max(left, 2 * term.l / packet.band(term, 1).peak)
        length = math.max(length, term.duration)
    end
    local rho = choose("rho", { left, left + length })
    local points = packet_grid.plain(packets, rho[2] - rho[1])
    choose("nrho", suit.round(points * (choose("order", 8) == 4 and 2 or 1)))
    suit.angles(packets, rho[1], 0, choose)
end

---A wave is strong if its energy is like the mass of a hole that rings at its frequency.
---@type Rule
local function in_a_ball(packets, _, choose)
    local right, size = choose("rho", { 0, BALL })[2], math.huge
    if not (right > 0 and right < math.pi) then
        return -- the constructor says what is wrong
    end
    for _, term in ipairs(packets) do
        size = math.min(size, 0.2 * term.l / packet.band(term, 1).peak)
    end
    choose("cfl", 0.8) -- the centre makes the steps short anyway
    local scale = choose("scale", packet_grid.ball_scale(packets, right))
    local points = packet_grid.ball(packets, scale, right)
    choose("nrho", suit.round(points * (choose("order", 8) == 4 and 2 or 1)))
    suit.angles(packets, size, 0, choose)
end

---@type Rule
local function in_flat_space(packets, options, choose)
    (options.centre and in_a_ball or in_a_shell)(packets, options, choose)
end

---@type table<string, Rule>
suit.rules = { schwarzschild = around_a_hole, kerr = around_a_hole, minkowski = in_flat_space }

---Fills in the options that the user left out, if the wave holds a packet. A ball has the
---order 8 in any case, and a pulse that varies with phi gets points in phi.
---@param kind string
---@param options table checked, with the usual defaults
---@param given table as the user wrote them
function suit.options(kind, options, given)
    local terms = pulse.terms(options.wave) or {}
    local packets = packet.among(terms)
    options.order = options.centre and not given.order and 8 or options.order
    if not (packets[1] and suit.rules[kind]) or options.cylinder or options.spherical then
        for _, term in ipairs((given.nphi or options.spherical) and {} or terms) do
            options.nphi = math.max(options.nphi, term.m == 0 and 1 or 2 * math.abs(term.m) + 2)
        end
        return
    end
    suit.rules[kind](packets, options, function(name, value)
        if given[name] == nil then
            options[name] = value
        end
        return options[name]
    end)
    if not given.nrho and options.nrho > solver.limits.nrho then
        errors.fail("gcfe.%s: this packet would need nrho = %.2g, which is too many. The points "
            .. "rise as it has more periods, starts later, or is far shorter or longer than the "
            .. "hole's size; change its duration, omega or start", kind, options.nrho)
    end
    for _, term in ipairs(terms) do -- the pulses among them
        options.ntheta = given.ntheta and options.ntheta or math.max(options.ntheta, term.l + 1)
        options.nphi = given.nphi and options.nphi
            or math.max(options.nphi, 2 * math.abs(term.m) + 1)
    end
end

return suit
