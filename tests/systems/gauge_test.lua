-- The choices that change coordinates and scale but not the space-time: spacing, kappa, the
-- automatic Theta, and the cylinder at spacelike infinity.
local physics = require "physics"
local runs = require "runs"
local slices = require "slices"

gcfe.test("log spacing has equal ratios, and converges with waves at both ends", function(t)
    local function run(nrho, spacing)
        local sim = gcfe.minkowski { rho = { 0.5, 1.5 }, nrho = nrho, ntheta = 4,
            spacing = spacing }
        sim:boundary("both", { wave = gcfe.pulse { amplitude = 1e-4, duration = 1 } })
        sim:evolve(0.9)
        return sim
    end
    local even = run(321, "even"):get("psi0", 1, 1)
    local errors = physics.ladder({ 81, 161 }, function(nrho)
        local sim = run(nrho, "log")
        t:close(sim.rho[nrho // 2 + 1], math.sqrt(0.75), 1e-14)
        return { G = sim:norm("G"), psi = (sim:get("psi0", 1, 1) - even):abs() }
    end)
    t:order(errors.G, 3)
    t:below(errors.psi[2], 1e-4 * even:abs())
    t:error(function()
        slices.make(slices.hyperbolic(1, 5), { spacing = "log" })
    end, "needs a positive rho")
end)

gcfe.test("the recipe is accurate on a wide log grid, also from a walled metric", function(t)
    local metric = slices.isotropic(1, 50).metric
    local function walled(rho)
        assert(rho >= 0.5 and rho <= 50)
        return metric(rho)
    end
    for _, given in ipairs { metric, walled } do
        local sim = gcfe.slice { rho = { 0.5, 50 }, metric = given, spacing = "log", ntheta = 4 }
        for _, i in ipairs { 1, 40, 101 } do
            local rho = sim.rho[i]
            t:close(sim:get("psi2", rho, 1) * ((rho + 0.5) ^ 2 / rho) ^ 3, -1, 1e-6)
        end
    end
end)

gcfe.test("kappa keeps the curves, and multiplies the time of each", function(t)
    local function kappa(rho, theta) return 1 + 0.3 * rho + 0.1 * math.cos(theta) end
    local function make(given)
        return gcfe.kerr { a = 0.2, rho = { 0.4, 1.25 }, nrho = 41, order = 8, kappa = given }
    end
    for _, given in ipairs { kappa, 2.5 } do
        local plain, scaled, factor = make(1), make(given), given == 2.5 and 2.5 or kappa(0.8, 1)
        plain:evolve(0.2)
        scaled:evolve(0.2 * factor)
        t:close(scaled:get("Theta", 0.8, 1), factor * plain:get("Theta", 0.8, 1), 1e-8)
        t:close(scaled:get("r", 0.8, 1), plain:get("r", 0.8, 1), 1e-7)
        t:close(scaled:get("psi2", 0.8, 1) * factor ^ 3, plain:get("psi2", 0.8, 1), 1e-6)
    end
end)

gcfe.test("with a kappa that varies in every direction, all constraints converge", function(t)
    local sizes = physics.ladder({ 21, 41 }, function(nrho)
        local sim = gcfe.schwarzschild { rho = { 0.5, 1.25 }, nrho = nrho, ntheta = 8, nphi = 12,
            kappa = function(rho, theta, phi)
                return math.exp(rho) * (1 + 0.02 * math.sin(theta) * math.cos(phi - 1))
            end }
        sim:evolve(0.1)
        return physics.violations(sim)
    end)
    physics.check_convergence(t, sizes, 0.3)
end)

gcfe.test("kappa must be positive, fit the grid, and be even for the throat to reflect", function(t)
    t:error(function() gcfe.minkowski { kappa = function(r) return 1 - r end } end, "at rho = 1")
    t:error(function() gcfe.minkowski { kappa = function() end } end, "must return a real number")
    local found = runs.warnings(function()
        gcfe.minkowski { ntheta = 4, kappa = function(_, theta) return 2 + math.cos(6 * theta) end }
    end)
    t:ok(found[1]:find("kappa varies too fast in theta"))
    local function left_mode(kappa)
        return gcfe.schwarzschild { nrho = 21, ntheta = 4, kappa = kappa }:boundary("left").mode
    end
    t:equal(left_mode(function(rho) return (rho + 0.25) ^ 2 / rho end), "reflecting")
    t:equal(left_mode(function(rho) return rho end), "preserving")
end)

gcfe.test("with the automatic Theta, scri comes in with the left end inside the hole", function(t)
    for _, case in ipairs {
        { slices.isotropic(0.5, 30), 0.5, "log" },
        { slices.isotropic(10, 4), 10, "log" },
        { slices.hyperbolic(2, 12), 2, "even" },
    } do
        local options, m, spacing = table.unpack(case)
        local sim = slices.make(options, { Theta = "auto", spacing = spacing, ntheta = 4 })
        local left, right = table.unpack(options.rho)
        local Theta, h = sim:get("Theta", right, 1), sim:get("h1", right, 1):abs() * math.sqrt(2)
        sim:evolve(2 * Theta / h)
        t:close(sim:get("Theta", right, 1) / Theta, 0, 1e-10)
        t:close(sim:get("r", left, 1) / m, 1.448, 0.005)
    end
    t:error(function()
        gcfe.slice { rho = { 1, 9 }, metric = slices.raindrop(1, 9).metric, Theta = "auto" }
    end, "needs a black hole")
    t:error(function() slices.make(slices.isotropic(1, 9), { Theta = "auto", Z = 1 }) end, "Z out")
end)

gcfe.test("scri is followed from a slice in any coordinates, and the mass stays", function(t)
    local off_centre = physics.brill_lindquist { { m = 2, z = 0.2 } }
    for _, case in ipairs {
        { slices.isotropic(10, 12), 10, "log", 4 },
        { slices.hyperbolic(0.5, 12), 0.5, "even", 4 },
        { slices.raindrop(1, 5), 1, "log", 4 },
        { slices.kerr(1, 12, 0.5), 1, "log", 14 },
        { { rho = { 1, 24 }, metric = off_centre }, 2, "log", 12 },
    } do
        local options, m, spacing, ntheta = table.unpack(case)
        local sim = slices.make(options,
            { Theta = "auto", spacing = spacing, order = 8, nrho = 81, ntheta = ntheta })
        local w = sim:follow_scri { to = 20 * m, nrho = 41 }
        t:equal(w.stopped, nil)
        t:close(sim:bondi().mass / m, 1, 1e-5)
    end
end)

gcfe.test("the exact linear wave is found on the cylinder of flat space and beside it", function(t)
    local function exact(k, s, rho, theta)
        local sin, cos = math.sin(theta), math.cos(theta)
        local a = ({ sin ^ 2, -4 * sin * cos, 6 * cos ^ 2 - 2, 4 * sin * cos, sin ^ 2 })[k + 1]
        return 1e-9 * ((1 - rho) / rho) ^ 2 * (1 + s) ^ (4 - k) * (1 - s) ^ k * a
    end
    local errors = physics.ladder({ 21, 41 }, function(nrho)
        local sim, worst = gcfe.minkowski { cylinder = true, nrho = nrho, ntheta = 4 }, 0
        t:equal({ sim.rho[1], sim.rho[nrho], sim:boundary("right").mode }, { 0.5, 1, "none" })
        for k = 0, 4 do
            sim:set("psi" .. k, function(rho, theta) return exact(k, 0, rho, theta) end)
        end
        sim:boundary("left", { wave = function(s, theta) return exact(4, s, 0.5, theta) end })
        sim:evolve(0.9)
        t:close(sim:get("triad.n1", 1, 1), 0.9, 1e-9)
        for k = 0, 4 do
            for _, rho in ipairs(sim.rho) do
                local miss = sim:get("psi" .. k, rho, 1) - exact(k, 0.9, rho, 1)
                worst = math.max(worst, miss:abs() / exact(0, 0.9, 0.5, 1))
            end
        end
        return worst
    end)
    t:order(errors, 3)
    t:below(errors[2], 1e-4)
end)

gcfe.test("Schwarzschild keeps its invariant out to the cylinder, until s nears 1", function(t)
    local sizes = physics.ladder({ 81, 161 }, function(nrho)
        local sim = gcfe.schwarzschild { m = 2, cylinder = true, nrho = nrho, ntheta = 4 }
        t:equal({ sim.rho[1], sim:boundary("left").mode }, { 1 / 3, "reflecting" })
        sim:evolve(0.8)
        for _, rho in ipairs { 1 / 3, 0.6, 0.9, 1 } do
            t:close(sim:get("weylI", rho, 1) * sim:get("R", rho, 1):abs() ^ 6, 12, 1e-5)
        end
        local violations = physics.violations(sim)
        t:error(function() sim:evolve(1) end, "scri meets the cylinder at spacelike infinity")
        t:above(sim.s, 0.998)
        t:error(function() sim:boundary("right", "preserving") end, 'can only be "none"')
        return violations
    end)
    for _, family in ipairs { "G", "torsion", "Z", "J", "U", "gauge" } do
        t:order(sizes[family], 3)
    end
    t:error(function() gcfe.minkowski { cylinder = true, rho = { 0.5, 2 } } end, "must end at 1")
end)

gcfe.test("a spherical run on the cylinder reaches the singularity, and past scri", function(t)
    local sim = gcfe.schwarzschild { m = 1, cylinder = true, spherical = true, nrho = 201 }
    local core = require("gcfe.running.sim").state(sim).core
    sim:evolve(math.sqrt(5)) -- the time of timelike infinity, on the curve r = 5m/2
    t:close(core:stop_time(1 / 3), math.pi / 2, 1e-4, "the throat's proper time is pi m")
    t:close(sim:get("triad.n1", 1, 0), sim.s, 1e-12)
    t:close(sim:get("psi2", 1, 0), -1, 1e-12)
    for i = 1, 200 do
        local rho = sim.rho[i]
        local R = rho / (1 - rho)
        local r, stop = (R + 0.5) ^ 2 / R, core:stop_time(rho)
        local scri = 1 / math.sqrt(math.abs(1 - 2 / r))
        t:equal(stop ~= nil and stop < scri, r < 2.5, ("the curve from r = %g"):format(r))
    end
end)
