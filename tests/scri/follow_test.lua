-- The hand-over, and the console's calls after it. anchored_test.lua has the physics.
local ringing = require "ringing"
local runs = require "runs"

local function anchored(options)
    options = options or {}
    options.nrho = options.nrho or 25
    local sim = ringing(options, { amplitude = 0.01 })
    return sim, sim:follow_scri { to = 1 }
end

gcfe.test("the hand-over keeps the energy and the Bondi time of the fixed grid", function(t)
    local sim = gcfe.schwarzschild { m = 1, nrho = 61, ntheta = 12, order = 8 }
    sim:boundary("right", { wave = gcfe.pulse { amplitude = 8 + 4 * gcfe.i, duration = 0.3 }
        + gcfe.pulse { amplitude = 3, duration = 0.3, l = 3 } })
    t:equal(sim.u, nil)
    sim:follow_scri { to = 0 }
    t:close(sim.s, 2.5 / 6, 1e-14, "scri arrives")
    sim:evolve(1.1 * 2.5 / 6)
    local u, wanted = sim.u, sim:bondi()
    t:equal(sim.rho[61], 2.5)
    sim:evolve(sim.s + 1e-9)
    t:equal({ sim.rho[1], sim.rho[61] }, { 0, 1 })
    t:close(sim.u, u + 1e-9, 1e-13)
    local got = sim:bondi()
    t:above(wanted.energy, 1 + 5e-5)
    t:close(got.energy, wanted.energy, 2e-8)
    t:close(got.momentum.z, wanted.momentum.z, { relative = 1e-4 })
end)

gcfe.test("the anchored slice is Schwarzschild's, from inside the horizon to scri", function(t)
    local m = 3
    local sim = gcfe.schwarzschild { m = m, nrho = 41, ntheta = 3 }
    sim:follow_scri { to = 5 * m, nrho = 51 }
    t:equal({ #sim.rho, sim.options.nrho, sim.options.order }, { 51, 41, 4 })
    for _, x in ipairs { 0, 0.33, 0.9 } do
        local scaled = sim:get("r", x, 1) * sim:get("Theta", x, 1)
        t:close(sim:get("weylI", x, 1) * scaled ^ 6, 3 * m ^ 2, { relative = 1e-4 })
    end
    t:close(sim:get("r", 0, 1), 1.92 * m, 0.02 * m)
    t:close(sim:get("Theta", 1, 1), 0, 1e-8)
    local left, right = sim:speeds(0, 1), sim:speeds(1, 1)
    for k = 1, 5 do
        t:below(left[k], 0, "nothing enters on the left")
        t:above(right[k], -1e-7, "nor on scri")
    end
    t:close(right[1], 0, 1e-7, "scri is an ingoing light front")
    for family, norm in pairs(sim:constraints()) do
        t:below(norm.rms, 1e-4 * sim:norm("psi2") * sim:norm("triad.t2"), family)
    end
    t:ok(tostring(sim):find("anchored"))
    t:error(function() sim:follow_scri { to = 16, nrho = 61 } end, "cannot change")
    t:error(function() sim:boundary("left", "dissipative") end, "no boundaries")
end)

gcfe.test("a late start gives the signal of an early one, shifted in u", function(t)
    local early, late = ringing { nrho = 61 }, ringing { nrho = 61 }
    early:follow_scri { to = 0 }
    early:evolve(0.9)
    late:evolve(0.9)
    local from_late = late:follow_scri { to = 3 }
    local from_early = early:follow_scri { to = 3 + early.u }
    t:equal(from_late.u[1], 0)
    local got, wanted = from_late:mode("psi4", 2, 0), from_early:mode("psi4", 2, 0)
    t:close(got[#got], wanted[#wanted], { relative = 1e-4 })
    local later = ringing { nrho = 61 }
    later:evolve(1.15)
    t:close(later:follow_scri { to = 3 }.energy[1], later:bondi().energy, 1e-6)
end)

gcfe.test("step and evolve extend the signal, with callbacks and watches", function(t)
    local sim, first = anchored()
    local calls, s = 0, sim.s
    sim:every({ ds = 0.25 }, function() calls = calls + 1 end)
    sim:step(5)
    sim:evolve(s + 2)
    t:close(sim.u, first.u[#first.u] + 2, 1e-9)
    t:equal(calls, 8)
    sim:watch(function() return sim.u > 3.5 end)
    local w, gap = sim:follow_scri { to = 10 }, 0
    t:close(w.u[#w.u], 3.55, 0.05)
    for i = 2, #w.u do
        gap = math.max(gap, w.u[i] - w.u[i - 1])
    end
    t:below(gap, 0.1)
end)

gcfe.test("a checkpoint, a twin and a rewind go on with the same bits", function(t)
    for _, u in ipairs { 0.1, 1, 7 } do -- before the hand-over, while the source turns, and after
        local sim = ringing({ nrho = 21, nphi = u == 1 and 3 or 1 }, { amplitude = 0.1, l = 3 })
        sim:follow_scri { to = u }
        sim:save("anchored.h5")
        local s, others = sim.s, { gcfe.load("anchored.h5"), sim:copy(), sim }
        local whole, bits = sim:follow_scri { to = u + 1 }, runs.fingerprint(sim)
        sim:rewind(s)
        for _, other in ipairs(others) do
            local rest = other:follow_scri { to = u + 1 }
            t:equal(runs.fingerprint(other), bits)
            t:equal(rest:mode("news", 3, 0)[#rest.u], whole:mode("news", 3, 0)[#whole.u])
        end
    end
end)

gcfe.test("a rewind goes back across the hand-over, and to before Bondi time", function(t)
    local sim = anchored()
    sim:rewind(0.85)
    t:equal(sim.rho[25], 1.25)
    t:close(sim:follow_scri { to = 0 }.u[1], 0, 0)
    sim:rewind(0.5)
    t:equal(sim.u, nil)
end)

gcfe.test("a field can be set after the hand-over", function(t)
    local sim = anchored()
    local other = sim:get("triad.P11", 0.5, 1)
    sim:set("triad.f1", function(x) return x / 100 end)
    t:close(sim:get("triad.f1", 0.5, 1), 0.005, 1e-12)
    t:close(sim:get("triad.P11", 0.5, 1), other, 1e-12)
end)

gcfe.test("Ctrl-C leaves the signal so far, and a later call goes on", function(t)
    local sim = ringing { nrho = 21 }
    t:equal(runs.interrupted(70, sim.follow_scri, sim, { to = 3 }), false)
    local so_far = sim:follow_scri { to = 0 }
    t:above(so_far.u[#so_far.u], 0.5)
    local whole = sim:follow_scri { to = 3 }
    t:close(whole.u[#whole.u], 3, 1e-3)
end)

local function complaint(options, pulse, follow)
    local sim, w = ringing(options, pulse), nil
    local warnings = runs.warnings(function() w = sim:follow_scri(follow) end)
    return warnings[#warnings] or "", w, sim
end

gcfe.test("when the accuracy goes, it names the direction that lacks points", function(t)
    local text, w, sim = complaint({ m = 1, nrho = 61, ntheta = 6 }, { amplitude = 100 },
        { to = 30 })
    t:ok(text:find("the accuracy is gone") and text:find("ntheta = 6"), text)
    t:ok(w.stopped:find("Weyl constraint"))
    t:below(w.u[#w.u], sim.u + 1e-9)
    t:below(sim.u, 30)
    text = complaint({ m = 1, nrho = 81, ntheta = 8 }, { amplitude = 1 },
        { to = 30, nrho = 16, tolerance = 2e-4 })
    t:ok(text:find("nrho = 16"), text)
    text = complaint({ m = 1, nrho = 31, ntheta = 12, nphi = 5 }, { amplitude = 40, m = 2 },
        { to = 3, tolerance = 0.005 })
    t:ok(text:find("nphi = 5"), text)
end)

gcfe.test("a drifting mass gets a warning from follow_scri, bondi and evolve", function(t)
    local text, w, sim = complaint({ m = 1, nrho = 31, ntheta = 4 }, { amplitude = 4 },
        { to = 100 })
    t:equal(w.stopped, nil)
    t:above(math.abs(w.energy[#w.u] - 1), 1e-4)
    t:ok(text:find("the mass is no better") and text:find("ntheta = 4"), text)
    t:ok(runs.warnings(function() sim:bondi() end)[1]:find("the mass is no better"))
    t:equal(#runs.warnings(function() sim:evolve(sim.s + 3) end), 1)
    t:equal(complaint({ m = 1, nrho = 31, ntheta = 10 }, { amplitude = 4 }, { to = 30 }), "")
end)

gcfe.test("bondi warns where the fields are too rough to be read on the cut", function(t)
    local sim = gcfe.schwarzschild { nrho = 21, spherical = true }
    sim:evolve(1.2)
    t:equal(runs.warnings(function() t:close(sim:bondi().mass, 0.5, 1e-6) end), {})
    sim:evolve(1.59)
    t:ok(runs.warnings(function() sim:bondi() end)[1]:find("more points in rho"))
end)

gcfe.test("a slice that cannot be handed over says why, and what to change", function(t)
    local function refuses(sim, reason, options)
        t:error(function() sim:follow_scri(options or { to = 20 }) end, reason)
    end
    local hole = runs.conformally_flat(function(rho) return 1 + 0.5 / rho end)
    refuses(gcfe.slice { rho = { 0.5, 3 }, metric = hole, nrho = 21, ntheta = 4 }, 'Theta = "auto"')
    refuses(gcfe.schwarzschild { m = 1, rho = { 2, 3 }, nrho = 21, ntheta = 3 },
        "inside its horizon")
    refuses(gcfe.schwarzschild { nrho = 21, ntheta = 3, cylinder = true }, "cylinder")
    refuses(ringing { nrho = 21 }, "nrho must be at least 16", { to = 1, nrho = 9 })
end)
