-- A particle, as users hold it: a view of one world line of a simulation.
local accuracy = require "gcfe.particles.accuracy"
local api = require "gcfe.base.api"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local particles = require "gcfe.c.particles"
local records = require "gcfe.particles.records"
local swarm = require "gcfe.particles.swarm"
require "gcfe.running.sim"

---@class ParticleState
---@field self table
---@field sim SimState
---@field number integer
---@field birth Record which tells it from a later particle of that number
---@field data SwarmData? that the lists are from; a rewind replaces it
---@field lists table<string, {values: any[], recorded: integer, present: Present?, shown: any[]}>

---@class ParticleClass: Class
local particle = api.class("p", "particle")

function particle.maker()
    return nil
end

particle.EXAMPLE = [[
local sim = gcfe.schwarzschild{ m = 1, nrho = 41, ntheta = 4 }
local p = sim:particle{ r = 3 }
sim:evolve(0.3)
]]

---@param p ParticleState
---@return table? birth nil if a rewind has undone it
local function birth_of(p)
    local birth = (swarm.data_of(p.sim).births or {})[p.number]
    return birth and birth.event == p.birth and birth or nil
end

---@param p ParticleState
---@return SwarmData
local function data_of(p)
    if not birth_of(p) then
        errors.fail("this particle is gone, since its simulation was rewound to before it was let "
            .. "go; sim:particle makes a new one")
    end
    return swarm.data_of(p.sim)
end

---@param p ParticleState
---@return ParticleStatus
function particle.status(p)
    data_of(p)
    return particles.status(swarm.present(p.sim).swarm[p.number])
end

---A list that was handed out never changes.
---@param p ParticleState
---@param column string
---@return any[]
function particle.list(p, column)
    local data = data_of(p)
    if p.data ~= data then
        p.data, p.lists = data, {}
    end
    local list, present = p.lists[column] or { values = {}, recorded = 0 }, swarm.present(p.sim)
    if list.present ~= present then
        for i = list.recorded + 1, data.recorded do
            records.append(list.values, p.sim.records[i], p.number, column)
        end
        list.shown = table.move(list.values, 1, #list.values, 1, {})
        records.append(list.shown, present.record, p.number, column)
        list.recorded, list.present, p.lists[column] = data.recorded, present, list
    end
    return list.shown
end

---@class SimState
---@field particles ParticleState[]? the views that users were given

---@param state SimState
---@param number integer
---@return ParticleState
function particle.of(state, number)
    state.particles = state.particles or {}
    local p = state.particles[number]
    if not (p and birth_of(p)) then
        p = { sim = state, number = number, birth = swarm.data_of(state).births[number].event }
        particle.new(p)
        state.particles[number] = p
    end
    return p
end

---@param state SimState
---@return ParticleState[]
function particle.all(state)
    local all = {}
    for number in ipairs(swarm.data_of(state).births or {}) do
        all[number] = particle.of(state, number)
    end
    return all
end

local ENDINGS = {
    hole = "fell into the hole",
    scri = "reached scri",
    left = "left the grid at its left end",
    right = "left the grid at its right end",
    lost = "was lost",
}

function particle.meta.__tostring(self)
    local p = particle.state(self)
    if not birth_of(p) then
        return "particle (gone, since its simulation was rewound)"
    end
    local status, rows = particle.status(p), { { "", "first", "last" } }
    for _, column in ipairs { "s", "tau", "r", "theta", "phi" } do
        local list = particle.list(p, column)
        rows[#rows + 1] = { "  " .. column, format.number(list[1]), format.number(list[#list]) }
    end
    return ("%s %d, which %s\n%s"):format(status.light and "light ray" or "particle", p.number,
        ENDINGS[status.fate] or "is still flying", format.columns(rows))
end

local LISTS = {
    { "s", "The list of the simulation's times at which the particle was recorded. There is one "
        .. "for each step, or fewer if the simulation has more than 32 particles. The other lists "
        .. "of a particle go with this one, item by item." },
    { "tau", "The list of the particle's proper times, from 0. For light it is an affine "
        .. "parameter, which at first runs like the clock of an observer who stays at that r." },
    { "rho", "The list of the particle's coordinate rho. It jumps at the hand-over, where rho "
        .. "changes its meaning." },
    { "r", 'The list of the particle\'s physical radius, which is the field "r" at its place.' },
    { "theta", "The list of the particle's polar angle, from 0 to pi." },
    { "phi", "The list of the particle's azimuth. It does not wrap, so it counts the turns. Over a "
        .. "pole, and through a centre, it jumps by pi." },
    { "tide", "The list of the tides that the particle feels. Each is the physical E_ab, as three "
        .. "rows of three numbers, and a neighbour at the distance x_b accelerates away by "
        .. "-E_ab x_b + lambda x_a / 3. The axes begin along r, theta and phi, and are carried "
        .. "along as gyroscopes would be. For light, axes 2 and 3 lie across the ray, and the "
        .. "first row is zero.", "[1][1][1]" },
}

for _, list in ipairs(LISTS) do
    local name = "p." .. list[1]
    api.define({
        name = name,
        usage = name,
        topic = "Particles",
        about = list[2],
        example = ("%sprint(%s%s)"):format(particle.EXAMPLE, name, list[3] or "[#p.s]"),
    }, function(p)
        return particle.list(p, list[1])
    end)
end

api.define({
    name = "p.fate",
    usage = "p.fate",
    topic = "Particles",
    about = 'How the particle\'s world line ended, or nil while it flies. It is "hole" where the '
        .. 'grid ends inside a black hole, "scri" at infinity, and "left" or "right" where it '
        .. 'passed any other end of the grid. After a warning it can be "lost", where the fields '
        .. "gave out.",
    example = particle.EXAMPLE .. "print(p.fate)",
}, function(p)
    return particle.status(p).fate
end)

api.define({
    name = "p.velocity",
    usage = "p.velocity",
    topic = "Particles",
    about = "The velocity with which the particle was let go, along r, theta and phi. For a "
        .. "circular orbit it is the one that was found.",
    example = particle.EXAMPLE .. 'local q = sim:particle{ r = 3.4, velocity = "circular" }\n'
        .. "print(q.velocity[3])",
}, function(p)
    return table.move(data_of(p).births[p.number].velocity, 1, 3, 1, {})
end)

api.define({
    name = "p.error",
    usage = "p.error",
    topic = "Particles",
    about = "An estimate of the relative error in the particle's path so far.",
    example = particle.EXAMPLE .. "print(p.error)",
}, function(p)
    return accuracy.of(particle.status(p))
end)

---@param here number[] the Cartesian coordinates X, then the rows of the ruler
---@param there number[]
---@return number[] lengths along the carried axes
local function measure(here, there)
    local lengths = { 0, 0, 0 }
    for a = 1, 3 do
        for i = 1, 3 do
            lengths[a] = lengths[a] + here[3 * a + i] * (there[i] - here[i])
        end
    end
    return lengths
end

api.define({
    name = "p:separation",
    usage = "p:separation(q)",
    topic = "Particles",
    about = "Returns the list of the places of a close neighbour q, as p measures them, and the "
        .. "list of p's proper times. A place is three proper lengths, along the axes of p.tide. "
        .. "It is of first order in the distance, so keep that far below r and any wavelength.",
    example = [[
local sim = gcfe.schwarzschild{ m = 1, nrho = 41, ntheta = 4 }
local p, q = sim:particle{ r = 3 }, sim:particle{ r = 3.001 }
sim:evolve(0.3)
local places = p:separation(q)
print(places[1][1], places[#places][1])]],
}, function(p, other)
    local q = particle.state(other)
    if other == nil then
        errors.fail("p:separation needs the neighbour q: write p:separation(q), with a colon")
    elseif not q or q.sim ~= p.sim then
        errors.fail("p:separation: q must be a particle of the same simulation, got %s",
            q and "one of another" or errors.describe(other))
    end
    local theirs, found, times = {}, {}, {}
    local places, taus = particle.list(q, "place"), particle.list(p, "tau")
    for i, s in ipairs(particle.list(q, "s")) do
        theirs[s] = places[i]
    end
    places = particle.list(p, "place")
    for i, s in ipairs(particle.list(p, "s")) do
        if theirs[s] then
            found[#found + 1], times[#times + 1] = measure(places[i], theirs[s]), taus[i]
        end
    end
    return found, times
end)

api.define({
    name = "sim.particles",
    usage = "sim.particles",
    topic = "Particles",
    about = "The list of the simulation's particles, in the order in which they were let go. This "
        .. "is how to reach those of a twin, or of a simulation that was loaded.",
    example = particle.EXAMPLE .. "local twin = sim:copy()\nprint(twin.particles[1])",
}, function(state)
    local list = particle.all(state)
    for number, p in ipairs(list) do
        list[number] = p.self
    end
    return list
end)

return particle
