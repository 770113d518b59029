-- Scri on the whole sphere, against the same wave in axisymmetry.
local physics = require "physics"

local TILT = 0.9

local function pair(options, waves)
    local sims = {}
    for i, tilt in ipairs { 0, TILT } do
        options.nphi = i == 1 and 1 or 2 * options.ntheta
        sims[i] = gcfe.schwarzschild(options)
        sims[i]:boundary("right", { wave = waves(tilt) })
    end
    return sims[1], sims[2]
end

gcfe.test("a tilted wave leaves the same mass, and loses energy as its flux says", function(t)
    local upright, tilted = pair({ nrho = 21, ntheta = 8, rho = { 0.75, 1.25 }, dt = 0.005 },
        function(tilt)
            return physics.tilted_pulse(gcfe.complex(1, 0.5), 2, tilt)
                + physics.tilted_pulse(0.5, 3, tilt)
        end)
    local cuts = {}
    for i, s in ipairs { 0.85, 0.95 } do
        upright:evolve(s)
        tilted:evolve(s)
        cuts[i] = { upright:bondi(), tilted:bondi() }
        t:below(1e-5, cuts[i][1].mass - 0.5)
        t:close(cuts[i][2].mass, cuts[i][1].mass, 1e-8)
        t:close(cuts[i][2].flux / cuts[i][1].flux, 1, 1e-4)
    end

    -- The momentum depends on the frame, but what the radiation takes away hardly does.
    local kick = cuts[2][1].momentum.z - cuts[1][1].momentum.z
    for a, part in ipairs { math.sin(TILT), 0, math.cos(TILT) } do
        t:close((cuts[2][2].momentum[a] - cuts[1][2].momentum[a]) / kick, part, 1e-3)
    end
end)

gcfe.test("the waveform of a tilted wave is the upright one, turned", function(t)
    local upright, tilted = pair({ nrho = 21, ntheta = 4 }, function(tilt)
        return physics.tilted_pulse(gcfe.complex(1e-3, 2e-3), 2, tilt)
    end)
    local wanted, got = upright:follow_scri { to = 7 }, tilted:follow_scri { to = 7 }
    for _, field in ipairs { "psi4", "news" } do
        local last = wanted:mode(field, 2, 0)[#wanted.u]
        for m = -2, 2 do
            t:close(got:mode(field, 2, m)[#got.u] / last, physics.wigner(2, m, TILT), 1e-3)
        end
    end
end)
