-- Whole runs against a separate solver, and against exact radii.
local physics = require "physics"

local GRID = { nrho = 401, ntheta = 12 }

-- A probe is psi_0 to psi_4 at theta = 1. The values come from a separate, slow program for the
-- same equations, run at a high resolution, and are good to 1e-6 or better. Some are tiny, so
-- each must also be right to 1% of itself.
local function check_probes(t, sim, probes)
    for _, probe in ipairs(probes) do
        sim:evolve(probe.s)
        for k, value in ipairs(probe) do
            t:close(sim:get("psi" .. k - 1, probe.rho, 1), value,
                math.min(4e-5, 0.01 * math.abs(value)), ("psi%d at s = %g"):format(k - 1, probe.s))
        end
    end
end

gcfe.test("the paper's Schwarzschild run", function(t)
    check_probes(t, physics.strike(gcfe.schwarzschild(GRID), "right", 1), {
        { s = 0.42, rho = 0.8, 0.28270467, 0.01386193, -1.57625175, -1.22469e-5, -5.487e-7 },
        { s = 0.82, rho = 0.55, 0.05395973, 0.00252795, -1.54319167, -2.491e-6, -1.80e-7 },
        { s = 1.2, rho = 0.45, 0.01728137, 0.00172399, -3.68025719, -6.603e-6, -9.78e-7 },
        { s = 1.2, rho = 0.9, 0.05205179, -0.30580678, -7.31408716, -0.10243891, 0.04579288 },
    })
end)

gcfe.test("two waves in flat space, with preserving boundaries", function(t)
    check_probes(t, physics.strike(gcfe.minkowski(GRID), "both", 0.5), {
        { s = 0.42, rho = 0.95, 0.4518087, 0.01783442, -5.007e-5, -9.05e-6, 9.8e-8 },
        { s = 0.62, rho = 0.75, 0.5629692, 0.02814218, -9.397e-5, 0.00540764, 0.0978395 },
    })
end)

gcfe.test("two waves in flat space, with dissipative boundaries", function(t)
    check_probes(t, physics.strike(gcfe.minkowski(GRID), "both", 0.5, "dissipative"), {
        { s = 0.42, rho = 0.95, 0.4521467, 0.01784132, -5.008e-5, -9.05e-6, 9.8e-8 },
        { s = 0.62, rho = 0.75, 0.5633938, 0.02815313, -9.385e-5, 0.00546122, 0.0998209 },
    })
end)

-- {rho, r}, from integrating the ordinary differential equation of one radial conformal geodesic in
-- the exact space-time, with no field equations.
local SCHWARZSCHILD = {
    { 0.25, 0.8302811691345886 }, { 0.5, 1.0060086690687124 }, { 0.75, 1.4770266261067204 },
    { 1.0, 2.7917289653312567 }, { 1.25, 18.079480960172173 },
}
local KOTTLER = {
    [0.1] = { { 1.2, 1.16944591803742 }, { 1.7, 2.06577679384634 }, { 2.2, 4.21605964611874 } },
    [-0.1] = { { 1.2, 1.19154884421812 }, { 1.7, 2.31385522901761 }, { 2.2, 9.61526811943048 } },
}

local function check_radii(t, sim, s, radii)
    sim:evolve(s)
    for _, known in ipairs(radii) do
        t:close(sim:get("r", known[1], 1), known[2], 1e-8, "r at rho = " .. known[1])
    end
end

gcfe.test("the radius along Schwarzschild's conformal geodesics", function(t)
    check_radii(t, gcfe.schwarzschild { nrho = 401, ntheta = 4 }, 0.8, SCHWARZSCHILD)
    check_radii(t, gcfe.schwarzschild { spherical = true }, 0.8, SCHWARZSCHILD)
end)

gcfe.test("the radius for either sign of lambda, between grid points too", function(t)
    for lambda, radii in pairs(KOTTLER) do
        local options = { lambda = lambda, rho = { 1.2, 2.2 }, nrho = 200, ntheta = 4 }
        check_radii(t, gcfe.kottler(options), 0.5, radii)
        options.spherical = true
        check_radii(t, gcfe.kottler(options), 0.5, radii)
    end
end)

gcfe.test("the throat meets the singularity at s = pi / 2, and stops alone", function(t)
    -- It is a radial geodesic from r = 2m with Theta = 1, and falls for the proper time pi m.
    local sim = gcfe.schwarzschild { spherical = true, nrho = 41 }
    sim:evolve(1.5707)
    local fall = math.pi / 2 - 1.5707
    t:close(sim:get("r", 0.25, 0) / (1.5 * fall) ^ (2 / 3), 1, 1e-3)
    sim:evolve(1.6)
    t:error(function() sim:get("r", 0.25, 0) end, "1.5707")
    t:ok(tostring(sim):find("stopped +%d+ curves"))
    local r = sim:get("r", 0.65, 0)
    t:close(sim:get("psi2", 0.65, 0) * sim:get("Theta", 0.65, 0) ^ 3, -0.5 / r ^ 3, 1e-9)
end)
