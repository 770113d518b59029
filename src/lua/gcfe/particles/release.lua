-- sim:particle.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local coordinates = require "gcfe.looking.coordinates"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local particle = require "gcfe.particles.particle"
local particles = require "gcfe.c.particles"
local sim = require "gcfe.running.sim"
local swarm = require "gcfe.particles.swarm"

local LABEL = "sim:particle"

---A speed up to this is taken for that of light.
local FASTEST = 1 + 1e-6

local velocity = check.new('three numbers, along r, theta and phi, or "circular"', function(v)
    if check.table.accept(v) and #v == 3 then
        return check.is_finite(v[1]) and check.is_finite(v[2]) and check.is_finite(v[3])
            and { v[1], v[2], v[3] } or nil
    end
    return v == "circular" and v or nil
end, { "circular" })

---@param core Core
---@param r number which is beyond the right end
---@return string
local function how_to_reach(core, r)
    local options = core:options()
    if options.m > 0 and pcall(core.scri_arrival, core) then
        return ("run sim:follow_scri{ to = %s } first, after which the grid reaches to infinity")
            :format(format.number(20 * options.m))
    end
    return ("make the simulation with a larger right end in rho, to hold r = %s and all of the "
        .. "path"):format(format.number(r))
end

---@param core Core
---@param options table
---@return number rho
local function find(core, options)
    local rho, least, most = particles.find(core, options.r, options.theta, options.phi)
    if not rho and least == math.huge then
        errors.fail("%s: this slice lies past scri, and so outside the space-time", LABEL)
    elseif not rho then
        errors.fail("%s: r = %s is not on the grid, which now holds r from %s to %s%s", LABEL,
            format.number(options.r), format.number(least, 4),
            most < math.huge and format.number(most, 4) or "infinity",
            options.r > most and "; " .. how_to_reach(core, options.r) or "")
    end
    return rho
end

---@param state SimState
---@param options table
---@return table release
local function read(state, options)
    local v = options.velocity
    if (options.r == nil) == (options.rho == nil) then
        errors.fail("%s: give either r, the physical radius, or the coordinate rho", LABEL)
    elseif options.clockwise and v ~= "circular" then
        errors.fail('%s: clockwise goes with velocity = "circular"; any other velocity has its own '
            .. "sign along phi", LABEL)
    end
    local speed = v ~= "circular" and math.sqrt(v[1] ^ 2 + v[2] ^ 2 + v[3] ^ 2) or 0
    if speed > FASTEST then
        errors.fail("%s: the velocity has the speed %s, and nothing is faster than light, whose "
            .. "speed is 1", LABEL, format.number(speed, 8))
    end
    options.theta = coordinates.theta(options.theta, LABEL .. ": theta")
    options.rho = options.r and find(state.core, options)
        or coordinates.running_rho(state, options.rho, LABEL .. ": rho")
    options.circular = v == "circular"
    return options
end

api.define({
    name = LABEL,
    usage = "sim:particle{r= or rho=, theta=, phi=, velocity=}",
    topic = "Particles",
    about = "Lets a test particle go, which falls freely from now on, and returns it. It does not "
        .. "change the space-time. Its lists p.s, p.tau, p.rho, p.r, p.theta, p.phi and p.tide "
        .. "grow as the simulation runs, until it meets its p.fate. Around a black hole, run "
        .. "sim:follow_scri first: the grid then holds every r, for any length of time.",
    options = {
        { "r", check.non_negative, about = "the physical radius at which it starts" },
        { "rho", check.number, about = "or the coordinate at which it starts" },
        { "theta", check.number, default = math.pi / 2, about = "the polar angle" },
        { "phi", check.number, default = 0, about = "the azimuth" },
        { "velocity", velocity, about = "along {r, theta, phi}, as an observer who stays at that r "
            .. 'measures it; at rest if not given. A speed of 1 makes it light. "circular" is the '
            .. "circular orbit toward larger phi" },
        { "clockwise", check.boolean, about = "whether a circular orbit goes toward smaller phi" },
    },
    example = particle.EXAMPLE .. "print(p)",
}, function(state, given)
    local options = check.options(LABEL, given)
    sim.require_editable(state, LABEL)
    options.velocity = options.velocity or { 0, 0, 0 }
    local number, problem = swarm.add(state, read(state, options))
    if not number then
        errors.fail("%s: %s", LABEL, problem)
    end
    local is_tilted = math.abs(math.cos(options.theta)) > 1e-6
    if options.circular and is_tilted and state.core:options().a ~= 0 then
        errors.warn_here("%s: a spinning hole has circular orbits only on its equator, so this one "
            .. "will wobble; leave out theta", LABEL)
    end
    return particle.of(state, number).self
end)
