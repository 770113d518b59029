-- The whole sphere: the same physics as in axisymmetry, about any axis.
local physics = require "physics"

-- With 7 x 80 points, every kernel works the inner stages' geometry out again.
gcfe.test("axisymmetric data give the same result with nphi = 1, 16 and 80", function(t)
    for _, make in ipairs { gcfe.schwarzschild, gcfe.kerr } do
        local sims = {}
        for i, nphi in ipairs { 1, 16, 80 } do
            local spin = make == gcfe.kerr and 0.1 or nil
            sims[i] = make { nrho = 21, ntheta = 7, nphi = nphi, a = spin }
            physics.strike(sims[i], "right", gcfe.complex(2, 1)):evolve(0.3)
        end
        for name, value in pairs(sims[1]:inspect(1.1, 0.9)) do
            for i = 2, #sims do
                t:close(sims[i]:get(name, 1.1, 0.9, { phi = 2 }), value, 1e-9, name)
            end
        end
    end
end)

gcfe.test("a strong wave about a tilted axis gives the invariants of the untilted run", function(t)
    local tilt, amplitude = 0.9, gcfe.complex(4, 3)
    local errors = physics.ladder({ 6, 12 }, function(ntheta)
        local upright = gcfe.schwarzschild { nrho = 21, ntheta = ntheta, dt = 0.01 }
        local tilted = gcfe.schwarzschild { nrho = 21, ntheta = ntheta, dt = 0.01,
            nphi = 2 * ntheta }
        upright:boundary("right", { wave = gcfe.pulse { amplitude = amplitude, duration = 0.4 } })
        tilted:boundary("right", { wave = physics.tilted_pulse(amplitude, 2, tilt) })
        upright:evolve(0.4)
        tilted:evolve(0.4)
        local worst = 0
        for _, at in ipairs { { 0, 0 }, { 0.4, 1 }, { 1.7, 2.2 }, { 2.6, 5 } } do
            local from_axis = math.acos(math.cos(at[1]) * math.cos(tilt)
                + math.sin(at[1]) * math.sin(tilt) * math.cos(at[2]))
            for _, name in ipairs { "weylI", "weylJ" } do
                local got = tilted:get(name, 1.05, at[1], { phi = at[2] })
                worst = math.max(worst, (got / upright:get(name, 1.05, from_axis) - 1):abs())
            end
        end
        local pole, equator = upright:get("weylI", 1.05, 0), upright:get("weylI", 1.05, math.pi / 2)
        t:below(0.05, (pole / equator - 1):abs(), "the wave is strong")
        return worst
    end)
    t:below(errors[2], 1e-7)
    t:below(errors[2], errors[1] / 100, "spectral convergence")
end)

gcfe.test("a pulse is its harmonic, of the weight that its side takes in", function(t)
    local sim = gcfe.minkowski { nrho = 61, ntheta = 6, nphi = 7, rho = { 1, 1.25 } }
    sim:boundary("both", { wave = gcfe.pulse { amplitude = 1e-6, l = 3, m = -2, duration = 0.2 } })
    sim:evolve(0.1)
    for name, rho in pairs { psi0 = 1.25, psi4 = 1 } do
        for l, modes in pairs(sim:modes(name, rho)) do
            for m, value in pairs(modes) do
                local known = l == 3 and m == -2 and math.sqrt(32 * math.pi / 15) or 0
                t:close(value / 1e-6, known, 5e-3, ("%s, l = %d, m = %d"):format(name, l, m))
            end
        end
    end
end)

gcfe.test("each family of constraints converges with m = 1 and m = -2", function(t)
    local sizes = physics.ladder({ 31, 61 }, function(nrho)
        local sim = gcfe.schwarzschild { nrho = nrho, ntheta = 10, nphi = 16, rho = { 0.75, 1.25 } }
        sim:boundary("right", { wave = gcfe.pulse { amplitude = gcfe.i, m = 1, duration = 0.4 }
            + gcfe.pulse { amplitude = 0.5, l = 3, m = -2, duration = 0.4 } })
        sim:evolve(0.3)
        return physics.violations(sim)
    end)
    physics.check_convergence(t, sizes, 0.1)
end)

gcfe.test("a wave with m = 2 reflects at the throats of Schwarzschild and Kerr", function(t)
    for _, a in ipairs { 0, 0.1 } do
        local throat = math.sqrt(0.25 - a * a) / 2
        t:order(physics.ladder({ 11, 21 }, function(nrho)
            local sim = (a == 0 and gcfe.schwarzschild or gcfe.kerr) { a = a > 0 and a or nil,
                rho = { throat, throat + 0.02 }, nrho = nrho, ntheta = 8, nphi = 6 }
            local wave = gcfe.pulse { amplitude = gcfe.complex(0.01, 0.02), m = 2 }
            sim:boundary("right", { wave = wave })
            sim:evolve(0.2)
            return (sim:norm("G"))
        end), 3, { tolerance = 0.3 })
    end
end)

gcfe.test("a hole off the axis has Schwarzschild's invariant", function(t)
    local metric = physics.brill_lindquist { { m = 0.5, x = 0.05, z = -0.03 } }
    local sim = gcfe.slice { rho = { 1, 1.2 }, nrho = 11, ntheta = 10, nphi = 16, metric = metric }
    local factor = select(2, metric(1.13, 0.8, 2.1))
    local r = 0.25 / (factor - 1) * factor ^ 2
    t:close(sim:get("weylI", 1.13, 0.8, { phi = 2.1 }) * r ^ 6, 0.75, 1e-7)
end)

gcfe.test("noise stays small on the whole sphere", function(t)
    local sim = gcfe.minkowski { nrho = 21, ntheta = 6, nphi = 12 }
    sim:noise { amplitude = 1e-10, seed = 2 }
    sim:evolve(5)
    t:below(sim:norm("psi"), 1e-8)
end)
