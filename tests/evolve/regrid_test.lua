-- Twins on other grids.
local runs = require "runs"

local function gap(a, b, name)
    local most, size = 0, 0
    for _, rho in ipairs(b.rho) do
        local x, y = a:get(name, rho, 0.7, { phi = 0.5 }), b:get(name, rho, 0.7, { phi = 0.5 })
        most, size = math.max(most, math.abs(x - y)), math.max(size, math.abs(x))
    end
    return most / size
end

local function struck(options)
    local sim = gcfe.kerr(options)
    sim:boundary("right", { wave = gcfe.pulse { amplitude = 1, duration = 0.3 } })
    return sim
end

gcfe.test("the fields are interpolated at eighth order", function(t)
    local exact, errors = gcfe.schwarzschild { nrho = 401, ntheta = 4, rho = { 1, 2 } }, {}
    for i, nrho in ipairs { 21, 41, 81 } do
        local sim = gcfe.schwarzschild { nrho = nrho, ntheta = 4, rho = { 1, 2 } }
        sim:noise { amplitude = 0 } -- an edit, so that the data are not made anew
        errors[i] = gap(exact, sim:copy { nrho = 401, ntheta = 7, nphi = 4 }, "psi2")
    end
    t:order(errors, 7.5, { tolerance = 0.7 })
end)

gcfe.test("at s = 0 a twin is the run that its options would have made", function(t)
    local twin = struck { m = 1, a = 0.5, nrho = 21, ntheta = 4 }:copy { nrho = 41, ntheta = 8 }
    local fresh = struck { m = 1, a = 0.5, nrho = 41, ntheta = 8 }
    twin:step(5)
    fresh:step(5)
    t:equal(runs.fingerprint(twin), runs.fingerprint(fresh))
    t:equal(twin.options.nrho, 41)
    t:error(function() twin:copy { rho = { 1, 2 } } end, "s = 0")
end)

gcfe.test("a twin in either gauge has the same signal, on the whole sphere too", function(t)
    local sim = struck { m = 1, a = 0.3, nrho = 49, ntheta = 10, order = 8 }
    sim:evolve(0.2)
    local twins = { sim:copy { nrho = 61, ntheta = 12 } }
    sim:follow_scri { to = 5 }
    twins[2], twins[3] = sim:copy { nrho = 61, ntheta = 12, nphi = 3 }, sim:copy { nrho = 41 }
    t:close(twins[2].u, sim.u, 1e-13)
    t:below(gap(sim, twins[2], "psi4"), 1e-5)
    twins[2]:save("twin.h5")
    twins[2] = gcfe.load("twin.h5")
    local w = sim:follow_scri { to = 12 }
    for i, twin in ipairs(twins) do
        local v = twin:follow_scri { to = 12 }
        for _, u in ipairs { 2, 11 } do
            t:close(v:at(u, "news", 2, 0), w:at(u, "news", 2, 0), 2e-6, "twin " .. i)
        end
    end
end)

gcfe.test("the shells next to a centre are interpolated through it", function(t)
    local sim = gcfe.minkowski { centre = true, nrho = 40, ntheta = 6, nphi = 3 }
    runs.warnings(function()
        local wave = gcfe.pulse { amplitude = 0.01, duration = 1, l = 3, m = 1 }
        sim:boundary("right", { wave = wave })
        sim:evolve(1.3)
    end)
    local twin = sim:copy { nrho = 63, ntheta = 8, nphi = 4 }
    for _, name in ipairs { "psi0", "psi3", "K02", "triad.t2" } do
        t:below(gap(sim, twin, name), 1e-5, name)
    end
end)

gcfe.test("a grid that cannot hold a weak wave warns, and one that can does not", function(t)
    local sim = gcfe.schwarzschild { nrho = 161, ntheta = 8, order = 8 }
    sim:boundary("right", { wave = gcfe.pulse { amplitude = 1e-6, duration = 0.2, l = 3 } })
    sim:evolve(0.25)
    t:quiet(function() sim:copy { nrho = 121, ntheta = 5 } end)
    t:warns(function() sim:copy { nrho = 21 } end, "nrho = 21 cannot hold")
    t:error(function() sim:copy { ntheta = 3 } end, "l = 3")
end)
