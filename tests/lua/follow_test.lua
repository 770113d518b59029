-- The grid that follows scri, and the waveform that it gives.
local physics = require "physics"
local ringing = require "ringing"
local runs = require "runs"

local function lopsided(nrho)
    local sim = gcfe.schwarzschild { nrho = nrho, ntheta = 12, order = 8 }
    sim:boundary("right", { wave = gcfe.pulse { amplitude = gcfe.complex(1, 0.5), duration = 0.6 }
        + gcfe.pulse { amplitude = 0.3, duration = 0.6, l = 3 } })
    return sim
end

local strong = lopsided(61)
local w = strong:follow_scri { to = 5 }

gcfe.test("Psi_4 is the conjugate of d news/du", function(t)
    for l = 2, 3 do
        local news, psi4, worst, peak = w:mode("news", l, 0), w:mode("psi4", l, 0), 0, 0
        for i = 2, #w.u do
            local slope = (news[i] - news[i - 1]) / (w.u[i] - w.u[i - 1])
            worst = math.max(worst, (slope - (psi4[i] + psi4[i - 1]):conj() / 2):abs())
            peak = math.max(peak, psi4[i]:abs())
        end
        t:below(worst, 2e-3 * peak, "l = " .. l)
    end
end)

gcfe.test("the energy lost is the sum of |news|^2 / 4 pi over modes and time", function(t)
    local radiated = 0
    for l = 2, 11 do
        local news = w:mode("news", l, 0)
        for i = 2, #w.u do
            radiated = radiated + (news[i]:abs() ^ 2 + news[i - 1]:abs() ^ 2) / (8 * math.pi)
                * (w.u[i] - w.u[i - 1])
        end
    end
    t:close(radiated / (w.energy[1] - w.energy[#w.u]), 1, 2e-3)
end)

gcfe.test("the moving grid has scri at its right end, and the energy of the fixed grid", function(t)
    local moving, fixed = lopsided(61), lopsided(61)
    moving:follow_scri { to = 0.6 }
    fixed:evolve(moving.s)
    t:close(moving:bondi().energy, fixed:bondi().energy, 1e-7)
    local scri = (1 + math.sqrt(1 + moving.s ^ 2 / 4)) / (2 * moving.s)
    t:close(moving:get("Theta", scri, 0.3), 0, 1e-12)
    t:ok(tostring(moving):find("of the curvature"))
    t:error(function() moving:get("Theta", 1.25, 0.3) end, "rho")
end)

gcfe.test("every family of constraints converges on the moving grid, as it bends", function(t)
    local sizes = physics.ladder({ 81, 161 }, function(nrho)
        local sim = ringing({ nrho = nrho, ntheta = 8, order = 4 },
            { amplitude = gcfe.complex(0.3, 0.2) })
        sim:follow_scri { to = 4 }
        return physics.violations(sim)
    end)
    physics.check_convergence(t, sizes, 0.3)
end)

gcfe.test("a late start takes in the grid beyond scri, and gives the same signal", function(t)
    local early, late = ringing { nrho = 61 }, ringing { nrho = 61 }
    late:evolve(1.1)
    local from_late = late:follow_scri { to = 3 }
    early:follow_scri { to = 0 }
    early:evolve(late.s)
    local from_early = early:follow_scri { to = 0 }
    t:equal(from_late.u[1], 0)
    local got, wanted = from_late:mode("psi4", 2, 0), from_early:mode("psi4", 2, 0)
    t:close(got[#got] / wanted[#wanted], 1, 1e-3)
end)

gcfe.test("a checkpoint, a twin and a rewind go on with the same bits", function(t)
    local sim = ringing({ nrho = 31 }, { amplitude = 0.01 })
    sim:follow_scri { to = 4 }
    sim:save("moving.h5")
    local s, others = sim.s, { gcfe.load("moving.h5"), sim:copy(), sim }
    local whole, bits = sim:follow_scri { to = 5 }, runs.fingerprint(sim)
    sim:rewind(s)
    for _, other in ipairs(others) do
        local rest = other:follow_scri { to = 5 }
        t:equal(runs.fingerprint(other), bits)
        t:equal(rest:mode("news", 2, 0)[#whole.u], whole:mode("news", 2, 0)[#whole.u])
    end
end)

gcfe.test("Ctrl-C leaves the signal so far, and a later call goes on", function(t)
    local sim = ringing { nrho = 21 }
    t:equal(runs.interrupted(80, sim.follow_scri, sim, { to = 3 }), false)
    local so_far = sim:follow_scri { to = 0 }
    t:below(0.1, so_far.u[#so_far.u])
    local whole = sim:follow_scri { to = 3 }
    t:close(whole.u[#whole.u], 3, 1e-3)
end)

gcfe.test("when the accuracy is gone it says so, and returns the good part", function(t)
    local cut_short
    local warnings = runs.warnings(function()
        cut_short = ringing { nrho = 21 }:follow_scri { to = 1000 }
    end)
    t:ok(warnings[1]:find("the accuracy is gone"))
    t:ok(cut_short.stopped:find("Weyl constraint"))
    local psi4 = cut_short:mode("psi4", 2, 0)
    t:below(5, cut_short.u[#psi4])
    t:below(psi4[#psi4]:abs(), psi4[1]:abs() / 5)
end)
