-- Particles as part of a simulation: copies, rewinds, files, crowds, and what users are told.
local geodesics = require "geodesics"

local function small(options)
    options = options or {}
    options.m, options.nrho, options.ntheta, options.order = 1, options.nrho or 41, 3, 8
    return gcfe.schwarzschild(options)
end

local function with_particles(count)
    local sim = small()
    for i = 1, count do
        sim:particle { r = 2.1 + 1.2 * i / count, theta = i % 3, velocity = { 0, 0.1, 0.8 } }
    end
    return sim
end

local function lines(sim)
    local all = {}
    for i, p in ipairs(sim.particles) do
        all[i] = i % 8 == 1 and { p.s, p.tau, p.rho, p.r, p.theta, p.phi, p.tide[#p.s] } or false
    end
    return all
end

for _, count in ipairs { 9, 33 } do
    gcfe.test(count .. " particles are copied, saved and rewound with the same bits", function(t)
        local sim, seen = with_particles(count), {}
        sim:every({ steps = 31 }, function() seen[#seen + 1] = { sim.s, lines(sim) } end)
        sim:follow_scri { to = 5 }
        sim:cancel()
        sim:save("run.h5")
        local twin, loaded, unseen = sim:copy(), gcfe.load("run.h5"), with_particles(count)
        unseen:follow_scri { to = 5 }
        for _, each in ipairs { sim, twin, loaded, unseen } do
            each:step(20)
            t:equal(lines(each), lines(sim))
        end
        for i = #seen, 1, -1 do
            sim:rewind(seen[i][1])
            t:equal(lines(sim), seen[i][2])
        end
        t:equal(lines(twin), lines(loaded))
    end)
end

gcfe.test("particles carry on when the grid is changed, in either gauge", function(t)
    local sim = small { nrho = 51 }
    sim:particle { r = 3.5, theta = 1 }
    sim:evolve(0.2)
    sim = sim:copy { nrho = 64, ntheta = 4 }
    sim:follow_scri { to = 2 }
    sim = sim:copy { nrho = 71, nphi = 3 }
    sim:follow_scri { to = 8 }
    t:below(math.max(geodesics.fall_errors(sim.particles[1])), 1e-5)
    t:equal(sim.particles[1].fate, "hole")
end)

gcfe.test("a crowd takes longer steps, and is still accurate and up to date", function(t)
    local sim = small { nrho = 61 }
    for i = 1, 40 do
        sim:particle { r = 2.1 + i / 30 }
    end
    sim:follow_scri { to = 3 }
    local p = sim.particles[40]
    t:below(#p.s, sim.steps / 2)
    t:equal(p.s[#p.s], sim.s)
    sim:follow_scri { to = 20 }
    for _, each in ipairs(sim.particles) do
        t:below(geodesics.fall_errors(each), 1e-5)
        t:equal(each.fate, "hole")
    end
end)

gcfe.test("very short steps do no harm, and particles change no field", function(t)
    local sim, plain = small(), small()
    local p = sim:particle { r = 3 }
    for _, s in ipairs { 1e-9, 0.003, 0.003 + 1e-11, 0.1, 0.1 + 1e-10, 0.1 + 2e-10, 0.4 } do
        sim:evolve(s)
        plain:evolve(s)
    end
    t:below(geodesics.fall_errors(p), 1e-6)
    t:equal(sim:get("psi2", 1, 1), plain:get("psi2", 1, 1))
end)

gcfe.test("a rewind undoes a later particle", function(t)
    local sim = small()
    sim:evolve(0.1)
    local p = sim:particle { r = 3 }
    sim:evolve(0.2)
    sim:rewind(0.1)
    t:equal(p.s, { 0.1 })
    sim:rewind(0.05)
    t:equal(sim.particles, {})
    sim:particle { r = 3 }
    t:error(function() return p.r end, "rewound")
end)

gcfe.test("a particle is drawn up to the end at which it leaves", function(t)
    local sim = gcfe.minkowski { nrho = 21, ntheta = 4 }
    local inward = sim:particle { r = 0.7, velocity = { -0.6, 0, 0 } }
    local outward = sim:particle { rho = 0.7, velocity = { 1, 0, 0 } }
    t:equal(inward.fate, nil)
    sim:evolve(1)
    t:equal({ inward.fate, outward.fate }, { "left", "right" })
    t:close({ inward.s[#inward.s], outward.s[#outward.s] }, { 0.75, 0.55 }, 1e-9)
end)

gcfe.test("a particle that cannot be let go is refused, with advice that works", function(t)
    local sim = small()
    local function refused(options, text)
        t:error(function() sim:particle(options) end, text)
    end
    refused({}, "either r")
    refused({ r = 3, rho = 1 }, "either r")
    refused({ r = 3, velocity = { 1, 1, 0 } }, "faster than light")
    refused({ r = 3, velocity = { 1, 0 } }, "three numbers")
    refused({ r = 3, clockwise = true }, "circular")
    refused({ r = 2.5, velocity = "circular" }, "orbit of light")
    refused({ r = 10 }, "holds r from 2 to 3.6; run sim:follow_scri{ to = 20 } first")
    sim:follow_scri { to = 20 }
    refused({ r = 1.95 }, "horizon")
    refused({ rho = 1 }, "on scri")
    t:equal(sim.particles, {})
    t:close(sim:particle { r = 10 }.r, { 10 }, 1e-10)
end)

gcfe.test("a poor path gets a warning, whose advice cures it", function(t)
    local function orbit(nrho)
        local sim = small { nrho = nrho }
        sim:follow_scri { to = 1 }
        local p = sim:particle { r = 100, velocity = "circular" }
        sim:evolve(100)
        return p, math.abs(p.r[#p.r] / 100 - 1)
    end
    local p, miss
    t:warns(function() p, miss = orbit(21) end, "more points in rho")
    t:ok(p.error > miss / 3 and p.error < 30 * miss, "the estimate")
    t:below(select(2, t:quiet(function() return orbit(51) end)), 1e-5)
end)

gcfe.test("p:plot draws each kind, and a simulation's plots show its particles", function(t)
    local sim = with_particles(3)
    sim:follow_scri { to = 3 }
    for _, kind in ipairs { "orbit", "r", "tide" } do
        t:quiet(function()
            sim.particles[1]:plot { kind = kind, with = sim.particles, file = "path.svg" }
        end)
        local file <close> = assert(io.open("path.svg"))
        t:ok(file:read("a"):find(kind == "tide" and "E₁₁" or "particle 3"), kind)
    end
    for _, kind in ipairs { "spacetime", "conformal", "disc" } do
        sim:plot("r", { kind = kind, file = "run.svg" })
        local file <close> = assert(io.open("run.svg"))
        t:ok(file:read("a"):find("particle"), kind)
    end
end)
