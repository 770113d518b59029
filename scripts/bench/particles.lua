-- The figures of docs/reference/particles.md: every part, or those named. The holes have m = 1.
package.path = arg[0]:gsub("[^/]*$", "../../tests/support/?.lua;") .. package.path
local geodesics = require "geodesics"

local function report(name, measured, wanted)
    print(("  %-52s %8.1e   wanted below %.0e%s"):format(name, measured, wanted,
        measured < wanted and "" or "   MISSED"))
end

local function last(list)
    return list[#list]
end

local function settled(make, options)
    local sim = make(options)
    sim:follow_scri { to = 20 }
    return sim
end

local function schwarzschild(sim)
    local start, advance = geodesics.eccentric(10, 0.2)
    local fall, circle = sim:particle { r = 10 }, sim:particle { r = 8, velocity = "circular" }
    local ellipse, rays = sim:particle(start), {}
    for i, part in ipairs { 1.01, 0.99 } do
        rays[i] = sim:particle { r = 10, velocity = geodesics.aim(10, part * math.sqrt(27)) }
    end
    sim:follow_scri { to = 520 }
    local path, tide = geodesics.fall_errors(fall)
    report("the fall from r = 10: the cycloid", path, 1e-5)
    report("its tide", tide, 1e-4)
    report("the circle at r = 8: dphi/dtau",
        math.abs(last(circle.phi) / last(circle.tau) * 8 * math.sqrt(5) - 1), 1e-5)
    local turns = geodesics.periastra(ellipse)
    report("the ellipse: the advance of its periastron",
        math.abs(turns[2] - turns[1] - 2 * math.pi - advance), 1e-3)
    local energy, momentum = geodesics.variation(ellipse)
    report("its energy, over 500 m", energy, 1e-5)
    report("its angular momentum", momentum, 1e-5)
    print(("  light 1%% above and below sqrt(27): %s, %s"):format(rays[1].fate, rays[2].fate))
end

local parts = {}

function parts.settled()
    schwarzschild(settled(gcfe.schwarzschild, { m = 1 }))
end

function parts.wide()
    schwarzschild(gcfe.schwarzschild { m = 1, rho = { 0.5, 20 }, spacing = "log", Theta = "auto" })
end

function parts.kerr()
    for _, ntheta in ipairs { 16, 24 } do
        local sim, orbits = settled(gcfe.kerr, { m = 1, a = 0.9, ntheta = ntheta }), {}
        for i, r in ipairs { 4, 10, -10 } do
            orbits[i] = sim:particle { r = math.abs(r), velocity = "circular", clockwise = r < 0 }
        end
        sim:follow_scri { to = 220 }
        for _, p in ipairs(orbits) do
            report(("ntheta = %d, r = %g %s the spin: dphi/dtau"):format(ntheta, p.r[1],
                p.velocity[3] > 0 and "with" or "against"), geodesics.kerr_error(sim, p, 0.9), 1e-4)
            print(("    its r varies by %.1e"):format(geodesics.largest(p, function(i)
                return p.r[i] / p.r[1] - 1
            end)))
        end
    end
end

function parts.ring()
    local sim = gcfe.schwarzschild { m = 1, wave = gcfe.packet { energy = 0.01, duration = 20 } }
    local p, ring, worst = sim:particle { r = 10 }, {}, 0
    for k = 1, 8 do
        ring[k] = sim:particle { r = 10, theta = math.pi / 2 + 1e-5 * math.cos(k * math.pi / 4),
            phi = 1e-5 * math.sin(k * math.pi / 4) }
    end
    sim:follow_scri { to = 35 }
    for _, q in ipairs(ring) do
        local miss, change = geodesics.deviation(p, q)
        worst = math.max(worst, miss / change)
    end
    report("a ring under a packet: geodesic deviation", worst, 1e-2)
end

function parts.box()
    local sim, worst = gcfe.anti_de_sitter {}, 0
    for i, speed in ipairs { 0.1, 0.5, 0.9, 0.99 } do
        sim:particle { r = 0, theta = i / 2, velocity = { speed, 0, 0 } }
    end
    sim:evolve(4)
    for _, p in ipairs(sim.particles) do
        local reach = p.velocity[1] / math.sqrt(1 - p.velocity[1] ^ 2)
        worst = math.max(worst, geodesics.largest(p, function(i)
            return p.r[i] / reach - math.abs(math.sin(p.tau[i]))
        end))
    end
    report("empty anti-de Sitter space: r against sin tau", worst, 1e-5)
end

local function cost(start, radii, run)
    local times = { math.huge, math.huge }
    for trial = 0, 3 do
        local sim <close> = start:copy()
        local began = os.clock()
        for i = 1, trial % 2 * 100 do
            sim:particle { r = radii[1] + (radii[2] - radii[1]) * i / 100, theta = i * 0.03,
                velocity = { 0, 0.1, 0.3 } }
        end
        run(sim)
        times[trial % 2 + 1] = math.min(times[trial % 2 + 1], os.clock() - began)
    end
    return times[2] / times[1] - 1
end

function parts.cost()
    local function follow(sim)
        sim:follow_scri { to = 40 }
    end
    report("100 particles, from s = 0 to u = 40: added time",
        cost(gcfe.schwarzschild { m = 1 }, { 2.2, 3.5 }, follow), 0.5)
    report("from u = 20 to 40, at r = 3 to 23",
        cost(settled(gcfe.schwarzschild, { m = 1 }), { 3, 23 }, follow), 0.5)
    report("from s = 0 to 0.6", cost(gcfe.schwarzschild { m = 1 }, { 2.2, 3.5 }, function(sim)
        sim:evolve(0.6)
    end), 0.5)
end

for _, name in ipairs(arg[1] and arg or { "settled", "wide", "kerr", "ring", "box", "cost" }) do
    print(name)
    parts[name]()
end
