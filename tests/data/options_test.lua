-- What data say of themselves, and sim.options.
local physics = require "physics"
local runs = require "runs"
local slices = require "slices"

local function reloaded(sim)
    local path = os.tmpname()
    sim:save(path)
    local twin = gcfe.load(path)
    os.remove(path)
    return twin
end

local function warns_of_reflecting(sim)
    return #runs.warnings(function() sim:boundary("left", "reflecting") end) > 0
end

gcfe.test("a slice's throat is found from its fields, and nothing else is", function(t)
    local function make(options, more)
        options.nrho, options.ntheta = 31, 8
        return slices.make(options, more or {})
    end
    local sim = make(slices.isotropic(0.5, 2.5))
    t:equal(sim:boundary("left").mode, "preserving")
    t:ok(not warns_of_reflecting(reloaded(sim)))
    t:ok(not warns_of_reflecting(make(slices.hyperbolic(1, 3))))
    t:ok(warns_of_reflecting(make(slices.isotropic(0.5, 2.5), { rho = { 0.251, 1 } })))
    t:ok(warns_of_reflecting(make(slices.isotropic(0.5, 2.5), { Theta = math.exp })))
    t:ok(warns_of_reflecting(make(slices.raindrop(1, 5), { rho = { 2, 5 } })), "a horizon")
    local found = runs.warnings(function() make(slices.raindrop(1, 5), { throat = true }) end)
    t:ok(found[1]:find("not symmetric about the left end"))
end)

gcfe.test("a slice that is said to be Kerr's evolves as gcfe.kerr does", function(t)
    local function after_a_wave(sim)
        sim:boundary("right", { wave = gcfe.pulse { amplitude = 0.1 * gcfe.i } })
        sim:evolve(0.3)
        return { sim:get("psi4", 0.2, 1), sim:get("psi0", 1.25, 1) }
    end
    local function slice(more)
        more.nrho, more.ntheta, more.throat = 21, 8, true
        return after_a_wave(reloaded(slices.make(slices.kerr(0.5, 2.5, 0.3), more)))
    end
    local kerr = after_a_wave(gcfe.kerr { a = 0.3, nrho = 21, ntheta = 8 })
    t:close(slice { background = "type D" }, kerr, 1e-9)
    t:above((slice({})[2] - kerr[2]):abs(), 1e-6, "the background counts")
    local found = runs.warnings(function()
        t:above((slice({ mirror = "plain" })[1] - kerr[1]):abs(), 1e-4, "and so does the mirror")
    end)
    t:equal(#found, 1)
end)

gcfe.test("the automatic Theta takes a type D background only where the field is one", function(t)
    local function background(options)
        local sim = slices.make(options, { Theta = "auto", spacing = "log", nrho = 31 })
        return sim.options.background
    end
    t:equal(background(slices.kerr(1, 8, 0.6)), "type D")
    t:equal(background(slices.isotropic(1, 8)), "fixed")
    local two = physics.brill_lindquist { { m = 0.5, z = 0.15 }, { m = 0.5, z = -0.15 } }
    t:equal(background { rho = { 0.5, 8 }, metric = two }, "fixed")
end)

gcfe.test("sim.options has the defaults, and outlasts a copy and a checkpoint", function(t)
    local sim = gcfe.schwarzschild { m = 2, nrho = 21, ntheta = 4, spacing = "log", kappa = 3 }
    sim:step(2)
    for _, each in ipairs { sim, sim:copy(), reloaded(sim) } do
        t:equal(each.options, { m = 2, rho = { 1, 5 }, nrho = 21, ntheta = 4, nphi = 1, order = 4,
            spacing = "log", kappa = 3, dissipation = 0.5, cfl = 0.5, rewind_mb = 256,
            spherical = false, cylinder = false })
    end
end)

gcfe.test("sim.options stays as it was given when the hand-over changes the grid", function(t)
    local sim = gcfe.schwarzschild { nrho = 61, ntheta = 4 }
    local given = sim.options
    sim:follow_scri { to = 2, nrho = 31 }
    t:equal({ #sim.rho, sim.options, reloaded(sim).options }, { 31, given, given })
end)

gcfe.test("a constructor takes sim.options back, and a checkpoint goes on the same", function(t)
    for _, case in ipairs {
        { gcfe.minkowski, { cylinder = true, dt = 0.001 } },
        { gcfe.schwarzschild, { cylinder = true, spherical = true } },
        { gcfe.kerr, { a = 0.1, spacing = "log", kappa = math.exp } },
        { gcfe.slice, { rho = { 0.5, 6 }, metric = slices.isotropic(1, 6).metric, Theta = "auto",
            throat = true } },
    } do
        local make, options = table.unpack(case)
        options.nrho, options.ntheta = 41, 8
        local sim = make(options)
        local twins = { make(sim.options), reloaded(sim) }
        sim:step(3)
        for _, twin in ipairs(twins) do
            twin:step(3)
            t:equal(runs.fingerprint(twin), runs.fingerprint(sim))
        end
    end
end)

gcfe.test("functions are among the options, but a checkpoint says that it lacks them", function(t)
    local sim = gcfe.minkowski { nrho = 11, ntheta = 4, kappa = math.exp }
    t:equal({ sim.options.kappa, sim:copy().options.kappa }, { math.exp, math.exp })
    t:error(function() gcfe.minkowski(reloaded(sim).options) end, "kappa must be given again")
end)

gcfe.test("assigning to sim.options warns, unless the table is kept to be used", function(t)
    local sim = gcfe.minkowski { nrho = 11, ntheta = 4 }
    local found = runs.warnings(function()
        local options = sim.options
        options.nrho = 21
        t:equal(#gcfe.minkowski(options).rho, 21)
        sim.options.nrho = 31
    end)
    t:equal({ #found, sim.options.nrho }, { 1, 11 })
end)

gcfe.test("the least grid that the help gives is the least that works", function(t)
    for _, option in ipairs(require("gcfe.base.api").by_name["gcfe.minkowski"].options) do
        local key, least = option[1], tonumber(option[2].wanted:match("integer, (%d+) or more"))
        if least then
            t:equal(gcfe.minkowski { [key] = least }.options[key], least)
            t:error(function() gcfe.minkowski { [key] = least - 1 } end, key .. " must be")
        end
    end
end)
