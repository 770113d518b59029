-- Particles against the geodesics of exact space-times.
local geodesics = require "geodesics"

local largest = geodesics.largest

local function last(list)
    return list[#list]
end

local function hole()
    local sim = gcfe.schwarzschild { m = 1, nrho = 51, ntheta = 3, order = 8 }
    sim:follow_scri { to = 2 }
    return sim
end

gcfe.test("a fall is the cycloid, through the hand-over and the horizon", function(t)
    local sim = gcfe.schwarzschild { m = 1, rho = { 0.5, 20 }, spacing = "log", Theta = "auto",
        ntheta = 3 }
    local p, polar = sim:particle { r = 10 }, sim:particle { r = 6, theta = 0 }
    t:quiet(function() sim:follow_scri { to = 60 } end)
    for _, each in ipairs { p, polar } do
        local path, tide = geodesics.fall_errors(each)
        t:below(path, 3e-6)
        t:below(tide, 3e-6)
        t:equal(each.fate, "hole")
        t:below(last(each.r), 1.95)
    end
end)

gcfe.test("a spherical run follows a fall toward the singularity", function(t)
    local sim = gcfe.schwarzschild { m = 1, spherical = true }
    local p = sim:particle { r = 3 }
    t:quiet(function() sim:evolve(1) end)
    t:below(math.max(geodesics.fall_errors(p)), 1e-5)
    t:equal(p.fate, "hole")
    t:below(last(p.r), 0.6)
end)

gcfe.test("orbits keep Kepler's law and their constants, and the periastron advances", function(t)
    local sim = hole()
    local start, advance = geodesics.eccentric(8, 0.2)
    local circle, ellipse = sim:particle { r = 8, velocity = "circular" }, sim:particle(start)
    local polar = sim:particle { r = 8, velocity = { 0, -circle.velocity[3], 0 } }
    t:quiet(function() sim:follow_scri { to = 160 } end)
    local rate = 1 / (8 * math.sqrt(5))
    t:close(last(circle.phi) / last(circle.tau), rate, { relative = 1e-6 })
    t:close(2 * geodesics.periastra(ellipse)[1] - 2 * math.pi, advance, 1e-4)
    t:below(math.max(geodesics.variation(ellipse)), 1e-6)
    t:below(largest(polar, function(i)
        return math.cos(polar.theta[i]) - math.sin(rate * polar.tau[i])
    end), 1e-6, "over both poles")

    -- The gyroscopes fall behind the orbit, by the factor sqrt(1 - 3 / r).
    t:below(largest(circle, function(i)
        local turn = circle.phi[i] * math.sqrt(5 / 8)
        return circle.tide[i][1][1] * 8 ^ 3 - (1 - 3 * 6 / 5 * math.cos(turn) ^ 2)
    end), 1e-5, "geodetic precession")
end)

gcfe.test("light is captured below the impact parameter sqrt(27)", function(t)
    local sim, b = hole(), math.sqrt(27)
    local wide = sim:particle { r = 10, velocity = geodesics.aim(10, 1.01 * b) }
    local close = sim:particle { r = 10, velocity = geodesics.aim(10, 0.99 * b) }
    local radial = sim:particle { r = 4, velocity = { 1, 0, 0 } }
    t:quiet(function() sim:follow_scri { to = 80 } end)
    t:equal({ wide.fate, close.fate, radial.fate }, { "scri", "hole", "scri" })
    t:below(largest(radial, function(i)
        return (4 + math.sqrt(0.5) * radial.tau[i]) / radial.r[i] - 1
    end), 1e-4, "r is affine")
    local L = 1.01 * b * math.sqrt(0.8)
    t:below(largest(wide, function(i)
        return wide.r[i] < 20 and wide.tide[i][2][2] * wide.r[i] ^ 5 / (3 * L ^ 2) - 1 or 0
    end), 1e-4, "the tide across the ray")
end)

gcfe.test("light keeps its frequency through the hand-over", function(t)
    local sim = gcfe.schwarzschild { m = 1, nrho = 51, ntheta = 3, order = 8 }
    local p = sim:particle { r = 3, velocity = { 0, 0, 1 } }
    sim:follow_scri { to = 5 }
    t:close(last(p.phi), last(p.tau) / 3, 1e-5)
    t:close(last(p.r), 3, 1e-5)
end)

gcfe.test("circular orbits of Kerr have their rates, each way", function(t)
    local sim, orbits = gcfe.kerr { m = 1, a = 0.6, nrho = 51, ntheta = 12, order = 8 }, {}
    sim:follow_scri { to = 1 }
    for i, clockwise in ipairs { false, true } do
        orbits[i] = sim:particle { r = 8, velocity = "circular", clockwise = clockwise }
    end
    t:warns(function() sim:particle { r = 8, theta = 1, velocity = "circular" } end, "equator")
    sim:follow_scri { to = 30 }
    for _, p in ipairs(orbits) do
        t:below(geodesics.kerr_error(sim, p, 0.6), 1e-5)
    end
    t:below(last(orbits[2].phi), 0)
end)

gcfe.test("neighbours on a tilted orbit of Kerr obey geodesic deviation", function(t)
    local sim = gcfe.kerr { m = 1, a = 0.5, nrho = 51, ntheta = 10, order = 8 }
    local velocity = { 0.1, -0.55, 0.2 }
    local p = sim:particle { r = 3.3, theta = 0.8, velocity = velocity }
    local q = sim:particle { r = 3.3, theta = 0.8 + 1e-6, phi = 1e-6, velocity = velocity }
    sim:follow_scri { to = 8 }
    local miss, change = geodesics.deviation(p, q)
    t:below(miss, 1e-3 * change)
end)

gcfe.test("lines are straight through the centre of flat space, and end on scri", function(t)
    local sim = gcfe.minkowski { centre = true, nrho = 41, ntheta = 4, order = 8 }
    local p = sim:particle { r = 0.5, theta = 1, velocity = { -0.6, 0, 0 } }
    local light = sim:particle { r = 1, velocity = { -1, 0, 0 } }
    t:quiet(function() sim:evolve(2.05) end)
    t:below(largest(p, function(i)
        return p.tau[i] < 10 and p.r[i] * math.cos(p.theta[i]) / math.cos(1) - 0.5 + 0.75 * p.tau[i]
            or 0
    end), 1e-5)
    t:equal({ p.fate, light.fate }, { "scri", "scri" })
end)

gcfe.test("de Sitter space drives a particle out as cosh tau", function(t)
    local sim = gcfe.de_sitter { nrho = 41, ntheta = 4 }
    local p = sim:particle { r = 0.3 }
    t:quiet(function() sim:evolve(2.05) end)
    t:below(largest(p, function(i)
        return p.r[i] / (0.15 * (math.exp(p.tau[i]) + math.exp(-p.tau[i]))) - 1
    end), 1e-4)
    t:equal(p.fate, "scri")
end)

gcfe.test("a hole in anti-de Sitter space has its circular orbits", function(t)
    local sim = gcfe.anti_de_sitter { radius = 1, ntheta = 4 }
    local p = sim:particle { r = 5, velocity = "circular" }
    local light = sim:particle { r = 2, velocity = { 1, 0, 0 } }
    t:quiet(function() sim:evolve(3) end)
    t:close(last(p.phi) / (sim.s - p.s[1]), math.sqrt(1 + 1 / 5 ^ 3), 1e-5)
    t:equal(light.fate, "scri")
end)

gcfe.test("in empty anti-de Sitter space all particles return at tau = pi", function(t)
    local sim = gcfe.anti_de_sitter { nrho = 24, ntheta = 4 }
    for i, speed in ipairs { 0.1, 0.5, 0.9 } do
        sim:particle { r = 0, theta = i, velocity = { 0.6 * speed, 0, 0.8 * speed } }
    end
    t:quiet(function() sim:evolve(4) end)
    for _, p in ipairs(sim.particles) do
        local speed = p.velocity[3] / 0.8
        t:above(last(p.tau), 3.2)
        t:below(largest(p, function(i)
            return p.r[i] * math.sqrt(1 - speed ^ 2) / speed - math.abs(math.sin(p.tau[i]))
        end), 1e-5)
    end
end)

gcfe.test("neighbours in a wave obey the equation of geodesic deviation", function(t)
    local sim = gcfe.minkowski { nrho = 41, ntheta = 8, nphi = 8, order = 8 }
    sim:boundary("right", { wave = gcfe.pulse { amplitude = 1, duration = 0.5, m = 1 } })
    local p = sim:particle { r = 0.9, theta = 0.1, phi = 1, velocity = { 0, -0.3, 0.05 } }
    local q = sim:particle { r = 0.9, theta = 0.1, phi = 1 + 1e-5, velocity = { 0, -0.3, 0.05 } }
    sim:evolve(0.7)
    local miss, change = geodesics.deviation(p, q)
    t:below(miss, 1e-4)
    t:above(change, 1e-2)
end)
