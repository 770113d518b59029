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
    local upright, tilted = pair({ nrho = 21, ntheta = 10, rho = { 0.75, 1.25 }, dt = 0.01 },
        function(tilt)
            return physics.tilted_pulse(gcfe.complex(1, 0.5), 2, tilt)
                + physics.tilted_pulse(0.5, 3, tilt)
        end)
    local cuts, fluxes = {}, {}
    for i = 1, 11 do
        upright:evolve(0.84 + 0.01 * i)
        tilted:evolve(upright.s)
        cuts[i] = { upright = upright:bondi(), tilted = tilted:bondi() }
        fluxes[i] = cuts[i].tilted.flux
        t:close(cuts[i].tilted.mass, cuts[i].upright.mass, 1e-8)
    end
    local first, last = cuts[1], cuts[#cuts]
    t:close(physics.simpson(fluxes, 0.01) / (first.tilted.energy - last.tilted.energy), 1, 1e-3)

    -- The two Bondi frames differ by a small boost, so the recoil agrees only roughly.
    local kick = last.upright.momentum.z - first.upright.momentum.z
    for a, part in ipairs { math.sin(TILT), 0, math.cos(TILT) } do
        t:close((last.tilted.momentum[a] - first.tilted.momentum[a]) / kick, part, 0.05)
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
