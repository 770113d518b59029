-- Every family of constraints: it converges, it notices a fault, and noise does not grow.
local physics = require "physics"

gcfe.test("each family converges under a strong complex wave with no symmetry", function(t)
    local sizes = physics.ladder({ 51, 101, 201 }, function(nrho)
        local sim = gcfe.schwarzschild { nrho = nrho, ntheta = 24 }
        sim:boundary("right", { wave = gcfe.pulse { amplitude = gcfe.complex(6, 4), duration = 0.4 }
            + gcfe.pulse { amplitude = gcfe.complex(-1, 2), duration = 0.4, l = 3 } })
        sim:evolve(0.5)
        return physics.violations(sim)
    end)
    physics.check_convergence(t, sizes, 0.1)
end)

gcfe.test("each family notices a spoiled field that it holds, and no other", function(t)
    local cases = {
        { "psi2", G = true, J = true, U = true },
        { "triad.n1", G = true, torsion = true, Z = true, J = true, U = true, gauge = true },
        { "triad.p1", Z = true, U = true, gauge = true },
        { "triad.P23", T = true, Z = true, J = true, U = true, gauge = true },
        { "triad.W11", torsion = true, J = true },
    }
    local clean = gcfe.schwarzschild { nrho = 101, ntheta = 8, order = 8 }
    clean:evolve(0.3)
    local before = physics.violations(clean)
    for _, case in ipairs(cases) do
        local sim, name = clean:copy(), case[1]
        sim:set(name, function(rho, theta)
            return clean:get(name, rho, theta) + 0.01 * math.cos(theta) * math.sin(5 * rho)
        end)
        for family, size in pairs(physics.violations(sim)) do
            t:equal(size > before[family] + 1e-5, case[family] or false, name .. " in " .. family)
        end
    end
end)

gcfe.test("noise stays small in flat space", function(t)
    local sim = gcfe.minkowski { nrho = 51, ntheta = 12 }
    sim:noise { amplitude = 1e-10, seed = 1 }
    t:close(sim:norm("triad.chi11") / 1e-10, 1 / math.sqrt(3), 0.05, "uniform")
    sim:evolve(5)
    local size = sim:norm("psi")
    t:below(size, 1e-8)
    t:below(1e-11, size, "the waves keep it up")
end)

gcfe.test("a reflection matrix sets the incoming modes from the outgoing ones", function(t)
    local H = { { 0, gcfe.complex(0.6, 0.3) }, { 0.5, 0 } }
    local sim = gcfe.minkowski { nrho = 201, ntheta = 4 }
    sim:boundary("left", { wave = gcfe.pulse { amplitude = 1e-6, duration = 0.5 } })
    sim:boundary("right", { mode = "dissipative", reflection = H })
    sim:evolve(1.25)
    local function mode(k)
        return sim:get("psi" .. k, 1.25, 1, { frame = "adapted" })
    end
    t:below(1e-8, mode(4):abs())
    t:close(mode(0) / mode(4), H[1][2], 1e-3)
    t:close(mode(1) / mode(3), H[2][1], 1e-3)
end)

gcfe.test("a run that goes bad stops at its last good step, and says where", function(t)
    local cases = {
        { "the slice turns null at s = 1.2", gcfe.schwarzschild { nrho = 21, ntheta = 4 } },
        { "the step collapses", gcfe.schwarzschild { nrho = 21, ntheta = 4, rho = { 0.25, 0.3 } } },
        { "times the stable one",
            physics.strike(gcfe.minkowski { nrho = 21, dt = 0.2 }, "left", 1) },
    }
    for _, case in ipairs(cases) do
        local sim = case[2]
        t:error(function() sim:evolve(50) end, case[1])
        t:error(function() sim:step() end, "rho = ")
        t:below(0, sim.s)
        t:below(sim:norm("psi"), math.huge)
    end
end)
