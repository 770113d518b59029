-- The physics of the anchored gauge, on small grids. scripts/bench/scri.lua has the long runs.
-- Frequencies are gcfe.qnm's, which qnm_test.lua holds to published values.
local physics = require "physics"
local ringing = require "ringing"

local function miss(w, options, known)
    local least = math.huge
    options.field, options.modes = "psi4", 8
    for _, term in ipairs(w:fit(options)) do
        least = math.min(least, (term.omega / known - 1):abs())
    end
    return least
end

local kicked = gcfe.schwarzschild { m = 1, nrho = 61, ntheta = 14, order = 8 }
kicked:boundary("right", { wave = gcfe.pulse { amplitude = 16 + 12 * gcfe.i, duration = 0.3 }
    + gcfe.pulse { amplitude = 16, duration = 0.3, l = 3 } })
local first = kicked:follow_scri { to = 0, nrho = 33 } and kicked:bondi()
local w = kicked:follow_scri { to = 70 }

gcfe.test("Psi_4 is the conjugate of d news/du", function(t)
    for l = 2, 3 do
        local news, psi4, worst, peak = w:mode("news", l, 0), w:mode("psi4", l, 0), 0, 0
        for i = 2, #w.u - 1 do -- Simpson's rule, on uneven steps
            local a, b = w.u[i] - w.u[i - 1], w.u[i + 1] - w.u[i]
            local mean = ((2 - b / a) * psi4[i - 1] + (a + b) ^ 2 / (a * b) * psi4[i]
                + (2 - a / b) * psi4[i + 1]) / 6
            worst = math.max(worst, ((news[i + 1] - news[i - 1]) / (a + b) - mean:conj()):abs())
            peak = math.max(peak, psi4[i]:abs())
        end
        t:above(peak, 1e-3)
        t:below(worst, 1e-3 * peak, "l = " .. l)
    end
end)

gcfe.test("a kicked hole loses the energy that the news carries, and settles", function(t)
    local radiated, last = 0, kicked:bondi()
    for l = 2, 13 do
        local news = w:mode("news", l, 0)
        for i = 2, #w.u do
            radiated = radiated + (news[i]:abs() ^ 2 + news[i - 1]:abs() ^ 2) / (8 * math.pi)
                * (w.u[i] - w.u[i - 1])
        end
    end
    t:above(radiated, 1e-3)
    t:close(first.energy - last.energy, radiated, { relative = 2e-3 })
    t:above(math.abs(last.momentum.z), 1e-3)
    t:close(last.mass, kicked:horizon().mass, 1e-5)
end)

gcfe.test("a strong wave leaves the known mass", function(t)
    local sim = ringing({ m = 1, nrho = 81, ntheta = 18 }, { amplitude = 100 })
    local strong = sim:follow_scri { to = 50, nrho = 41 }
    t:equal(strong.stopped, nil)
    t:close(strong.energy[1], 1.024, 1e-3)
    t:close(strong.energy[#strong.u], 1.000447, 3e-6) -- from an independent code for this gauge
end)

gcfe.test("the highest l of a grid rings truly too, whatever the mass", function(t)
    local sim = ringing({ m = 20, nrho = 51, ntheta = 4 }, { amplitude = 1e-3 * 20 ^ 4, l = 3 })
    local signal = sim:follow_scri { to = 2000 }
    t:below(miss(signal, { l = 3, from = 800, to = 2000 }, gcfe.qnm { l = 3, mass = 20 }), 2e-5)
    t:close(signal.energy[#signal.u], 20, { relative = 1e-7 })
end)

gcfe.test("Kerr rings at its frequencies, with and against its spin", function(t)
    local sim = gcfe.kerr { m = 1, a = 0.5, nrho = 31, ntheta = 10, nphi = 5, order = 8 }
    sim:boundary("right", { wave = gcfe.pulse { amplitude = 0.1, duration = 0.3, m = 2 } })
    local signal = sim:follow_scri { to = 80, nrho = 25 }
    local range = { l = 2, m = 2, from = 30, to = 80 }
    t:below(miss(signal, range, gcfe.qnm { m = 2, a = 0.5 }), 1e-3)
    t:below(miss(signal, range, -gcfe.qnm { m = -2, a = 0.5 }:conj()), 1e-3)
end)

gcfe.test("a fast spin settles, also from a logarithmic grid", function(t)
    local sim = gcfe.kerr { m = 1, a = 0.9, nrho = 61, ntheta = 20, order = 8, spacing = "log" }
    t:equal(sim:follow_scri { to = 15, nrho = 41 }.stopped, nil)
    t:close(sim:bondi().mass, 1, 1e-5)
    t:close(sim:horizon().spin.z, 0.9, 1e-3)
end)

gcfe.test("every family of constraints converges", function(t)
    local sizes = physics.ladder({ 31, 61 }, function(nrho)
        local sim = ringing({ m = 1, nrho = nrho, ntheta = 12 }, { amplitude = 4 + 3 * gcfe.i })
        sim:follow_scri { to = 8 }
        return physics.violations(sim)
    end)
    physics.check_convergence(t, sizes, 0)
end)

gcfe.test("noise dies away, whether it comes before the hand-over or after", function(t)
    for _, case in ipairs { { nphi = 1, u = nil }, { nphi = 4, u = 5 } } do
        local sim = gcfe.schwarzschild { m = 1, nrho = 21, ntheta = 4, nphi = case.nphi, order = 8 }
        if case.u then
            sim:follow_scri { to = case.u }
        end
        sim:noise { amplitude = 1e-8, seed = 1 }
        sim:follow_scri { to = 6 }
        local noise = sim:norm("G0")
        sim:follow_scri { to = 120 }
        local settled, spin = physics.violations(sim), sim:modes("psi1", 1)[1][0].im
        sim:follow_scri { to = 200 }
        t:above(noise, 1e-7)
        t:below(sim:norm("G0"), noise / 50)
        t:close(sim:modes("psi1", 1)[1][0].im, spin, { relative = 0.02 }, "the noise's spin")
        for family, size in pairs(physics.violations(sim)) do
            t:below(size, 1.01 * settled[family] + 1e-10, family)
        end
    end
end)
