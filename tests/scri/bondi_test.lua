-- The Bondi energy on the fixed grid, against exact masses and the laws of loss.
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
    t:above(math.abs(sim:get("Theta", 1, 0) - sim:get("Theta", 1, math.pi / 2)), 1e-4)
    t:close(sim:bondi().mass, 0.5, 1e-6)
end)

gcfe.test("a hole off the centre moves in the grid's Bondi frame, and keeps its mass", function(t)
    local hole = physics.brill_lindquist { { m = 0.5, z = 0.03 } }
    local sim = gcfe.slice { rho = { 0.7, 1.6 }, nrho = 41, ntheta = 12, order = 8, metric = hole,
        Theta = function(rho, theta) return (rho * select(2, hole(rho, theta, 0)) ^ 2) ^ -2 end }
    sim:evolve(0.85)
    local bondi = sim:bondi()
    t:above(bondi.energy, 0.5001)
    t:close(bondi.mass, 0.5, 1e-6)
end)

-- From the separate program of reference_test.lua, and good to 1e-8. The wave's share is what is
-- over 0.5.
gcfe.test("the paper's run has the energies of a separate solver", function(t)
    local sim = physics.strike(gcfe.schwarzschild {}, "right", 1)
    sim:evolve(0.85)
    t:close(sim:bondi().energy, 0.500115628, 5e-8)
    sim:evolve(1.2)
    t:close(sim:bondi().energy, 0.500015228, 5e-8)
end)

local function check_mass_loss(t, sim, from, to)
    local cuts, fluxes = {}, {}
    for i = 1, 21 do
        sim:evolve(from + (to - from) * (i - 1) / 20)
        cuts[i] = sim:bondi()
        fluxes[i] = cuts[i].flux
    end
    local lost = cuts[1].energy - cuts[21].energy
    t:close(physics.simpson(fluxes, (to - from) / 20) / lost, 1, 1e-4, "flux over loss")
end

gcfe.test("the energy lost is the integral of the flux, for a strong complex wave", function(t)
    local sim = physics.strike(gcfe.schwarzschild { order = 8 }, "right", gcfe.complex(4, 3))
    check_mass_loss(t, sim, 0.85, 1.15)
end)

gcfe.test("and for a wave with no symmetry about the equator, which carries momentum", function(t)
    local sim = gcfe.schwarzschild { nrho = 61, order = 8, ntheta = 12 }
    sim:boundary("right", { wave = gcfe.pulse { amplitude = 0.5 }
        + gcfe.pulse { amplitude = gcfe.complex(0.25, 0.25), l = 3 } })
    sim:evolve(0.85)
    local twin, before = sim:copy(), sim:bondi().momentum.z
    check_mass_loss(t, sim, 0.85, 1.15)

    -- The momentum falls at the mean of cos theta |news|^2, in which cos theta links l to l + 1.
    local w, carried = twin:follow_scri { to = 0.5 }, 0
    for l = 3, 6 do
        local lower, upper = w:mode("news", l - 1, 0), w:mode("news", l, 0)
        for i = 1, #w.u do
            local du = (w.u[math.min(i + 1, #w.u)] - w.u[math.max(i - 1, 1)]) / 2
            carried = carried + 2 * math.sqrt((l * l - 4) / (4 * l * l - 1))
                * (lower[i] * upper[i]:conj()).re * du / (4 * math.pi)
        end
    end
    t:close(before - twin:bondi().momentum.z, carried, { relative = 0.01 })
end)

gcfe.test("and around Kerr", function(t)
    check_mass_loss(t, physics.strike(gcfe.kerr { a = 0.2, order = 8 }, "right", 2), 0.9, 1.15)
end)

gcfe.test("data whose scri cannot be read or followed say why", function(t)
    local function refuses(method, sim, reason)
        t:error(function() sim[method](sim, method ~= "bondi" and { to = 1 } or nil) end, reason)
        t:equal(sim.s, 0)
    end
    local kottler = gcfe.kottler { lambda = 0.1, rho = { 1.2, 2.2 }, nrho = 21 }
    for _, method in ipairs { "bondi", "follow_scri" } do
        refuses(method, kottler, "lambda = 0.1")
    end
    refuses("bondi", gcfe.schwarzschild { nrho = 21 }, "does not meet scri")
    refuses("follow_scri", gcfe.minkowski { nrho = 21 }, "no scri")
    local inside = gcfe.schwarzschild { nrho = 21, ntheta = 4, rho = { 0.25, 0.6 } }
    t:error(function() inside:follow_scri { to = 1 } end, "right end further out")
end)
