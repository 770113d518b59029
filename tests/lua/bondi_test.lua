-- The Bondi energy on the fixed grid, against exact masses and the mass-loss law.
local physics = require "physics"

gcfe.test("with no wave the mass is m", function(t)
    for _, m in ipairs { 0.5, 3 } do
        local sim = gcfe.schwarzschild { m = m, ntheta = 4 }
        sim:evolve(0.5 / m)
        local bondi = sim:bondi()
        t:close(bondi.mass, m, 1e-8)
        t:close(bondi.momentum[3], 0, 1e-12)
        t:close(bondi.flux, 0, 1e-20)
    end
end)

gcfe.test("Kerr's mass is m, on a cut that is not at constant rho", function(t)
    local sim = gcfe.kerr { a = 0.3, nrho = 61 }
    sim:evolve(1)
    t:below(1e-4, math.abs(sim:get("Theta", 1, 0) - sim:get("Theta", 1, math.pi / 2)))
    t:close(sim:bondi().mass, 0.5, 1e-6)
end)

gcfe.test("the paper's run has the energies of a separate solver", function(t)
    local sim = physics.strike(gcfe.schwarzschild {}, "right", 1)
    sim:evolve(0.85)
    t:close(sim:bondi().energy, 0.500115628, 5e-8)
    sim:evolve(1.2)
    t:close(sim:bondi().energy, 0.500015228, 5e-8)
end)

local function check_mass_loss(t, sim, from, to)
    local cuts, fluxes = {}, {}
    for i = 1, 41 do
        sim:evolve(from + (to - from) * (i - 1) / 40)
        cuts[i] = sim:bondi()
        fluxes[i] = cuts[i].flux
    end
    local lost = cuts[1].energy - cuts[41].energy
    t:close(physics.simpson(fluxes, (to - from) / 40) / lost, 1, 1e-4, "flux over loss")
    return cuts[41]
end

gcfe.test("the energy lost is the integral of the flux, for a strong complex wave", function(t)
    local sim = physics.strike(gcfe.schwarzschild { order = 8 }, "right", gcfe.complex(4, 3))
    t:close(check_mass_loss(t, sim, 0.85, 1.15).momentum[3], 0, 1e-12)
end)

gcfe.test("and for a wave with no symmetry about the equator, which carries momentum", function(t)
    local sim = gcfe.schwarzschild { order = 8, ntheta = 20 }
    sim:boundary("right", { wave = gcfe.pulse { amplitude = 2 }
        + gcfe.pulse { amplitude = gcfe.complex(1, 1), l = 3 } })
    local last = check_mass_loss(t, sim, 0.85, 1.15)
    t:below(1e-6, math.abs(last.momentum[3]))
    t:close(last.mass ^ 2, last.energy ^ 2 - last.momentum[3] ^ 2, 1e-15)
end)

gcfe.test("and around Kerr", function(t)
    check_mass_loss(t, physics.strike(gcfe.kerr { a = 0.2, order = 8 }, "right", 2), 0.9, 1.15)
end)

gcfe.test("data whose scri cannot be read or followed say why", function(t)
    local function refuses(method, sim, reason)
        t:error(function() sim[method](sim, { to = 1 }) end, reason)
        t:equal(sim.s, 0)
    end
    local kottler = gcfe.kottler { lambda = 0.1, rho = { 1.2, 2.2 }, nrho = 21 }
    for _, method in ipairs { "bondi", "follow_scri" } do
        refuses(method, kottler, "lambda = 0.1")
    end
    refuses("bondi", gcfe.schwarzschild { nrho = 21 }, "does not meet scri")
    refuses("follow_scri", gcfe.minkowski { nrho = 21 }, "no scri")
    refuses("follow_scri", gcfe.kerr { a = 0.1, nrho = 21 }, "gcfe.kerr")
    refuses("follow_scri", gcfe.schwarzschild { nrho = 21, rho = { 0.25, 0.6 } }, "reaches scri")
end)
