-- The physical curvature, against that of a round hole.
local function check(t, sim, m, lambda, places)
    for _, rho in ipairs(places) do
        local r = sim:get("r", rho, 1)
        t:close(sim:get("kretschmann", rho, 1) / (48 * m ^ 2 / r ^ 6 + 8 * lambda ^ 2 / 3), 1, 1e-6)
        t:close(sim:get("physical.psi2", rho, 1).re * r ^ 3, -m, 1e-6 * m)
    end
end

gcfe.test("Schwarzschild's is 48 m^2 / r^6, before and after the hand-over", function(t)
    local sim = gcfe.schwarzschild { m = 1, ntheta = 4, order = 8 }
    sim:evolve(0.2)
    check(t, sim, 1, 0, { 0.5, 1.1, 2.4 })
    sim:follow_scri { to = 5 }
    check(t, sim, 1, 0, { 0, 0.43, 0.9 })
    t:equal(sim:get("r", 1, 1), math.huge)
    t:equal(sim:get("kretschmann", 1, 1) < 1e-12, true)
end)

gcfe.test("Kottler's has 8 lambda^2 / 3 more", function(t)
    for _, lambda in ipairs { 0.1, -0.2 } do
        local sim = gcfe.kottler { m = 0.5, lambda = lambda, rho = { 1.3, 2.5 }, ntheta = 4,
            order = 8 }
        sim:evolve(0.2)
        local ends = sim.options.rho
        check(t, sim, 0.5, lambda, { ends[1], 0.37 * ends[1] + 0.63 * ends[2] })
    end
end)
