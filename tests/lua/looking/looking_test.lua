local runs = require "runs"

local sim = runs.pulsed { nphi = 6 }
sim:boundary("right", { wave = gcfe.pulse { m = 1 } + gcfe.pulse { l = 3, amplitude = gcfe.i } })
sim:evolve(0.15)

gcfe.test("inspect holds every spinor component, as get gives it", function(t)
    local values, count = sim:inspect(1.2, 1, { phi = 2 }), 0
    for name, value in pairs(values) do
        t:equal(value, sim:get(name, 1.2, 1, { phi = 2 }), name)
        local real = name == "Theta" or name == "h" or name == "r"
        t:equal(type(value) == "number", real, name)
        count = count + 1
    end
    t:equal(count, 5 + 9 + 6 + 12 + 3 + 3 + 6 + 3 + 3 + 2 + 3)
    t:equal(sim:inspect(1.2, 1, "G").psi0, nil)
    t:equal(sim:inspect(1.2, 1, "psi", { frame = "adapted" }).psi1,
        sim:get("psi1", 1.2, 1, { frame = "adapted" }))
end)

gcfe.test("inspect fits a small terminal, and says what the equator hides", function(t)
    local even = gcfe.minkowski { nrho = 21, ntheta = 6 }
    even:boundary("right", { wave = gcfe.pulse {} })
    even:evolve(0.15)
    local text = tostring(even:inspect(1.2, math.pi / 2))
    t:below(select(2, text:gsub("\n", "")), 22)
    t:close(tonumber(text:match("^[^\n]*\npsi0 +(%S+)")), even:get("psi0", 1.2, math.pi / 2),
        { relative = 1e-6 })
    t:ok(text:find("psi1, psi3, G0, G2: zero on the equator"))
    t:ok(not tostring(even:inspect(1.2, 1)):find("equator"))
    t:ok(not tostring(sim:inspect(1.2, math.pi / 2)):find("equator"), "an odd wave shows there")
end)

gcfe.test("field holds the values on the grid's points", function(t)
    local flat = gcfe.minkowski { nrho = 11, ntheta = 4 }
    t:close({ flat.rho[2], #flat.rho, flat.theta[1], flat.phi }, { 0.35, 11, math.pi / 8, { 0 } },
        1e-15)
    t:close(flat:field("r")[3], { 0.45, 0.45, 0.45, 0.45 }, 1e-14)
    local i = #sim.rho - 2
    for _, frame in ipairs { "evolved", "adapted" } do
        t:equal(sim:field("psi1", { frame = frame })[i][2][5],
            sim:get("psi1", sim.rho[i], sim.theta[2], { phi = sim.phi[5], frame = frame }))
    end
    t:error(function() sim:field("psi") end, "is a group")
end)

gcfe.test("a wrong name or place gets a hint", function(t)
    t:error(function() sim:get("gama00", 1, 1) end, 'did you mean "gamma00"')
    t:error(function() sim:get("psi", 1, 1) end, "is a group")
    t:error(function() sim:norm("torsoin") end, 'did you mean "torsion"')
    t:error(function() sim:get("psi0", 1, 90) end, "math.rad(90)")
    t:error(function() sim:get("psi0", 1.3, 1) end, "from 0.25 to 1.25")
    t:error(function() sim:get("psi0", 1) end, "theta")
    t:error(function() sim:get("K00", 1, 1, { frame = "adapted" }) end, "psi0 to psi4")
    t:equal(sim:get("psi0", 1.25 + 1e-15, math.pi + 1e-15), sim:get("psi0", 1.25, math.pi))
end)

gcfe.test("constraints agrees with norm, and with get at the maximum", function(t)
    local count = 0
    for family, size in pairs(sim:constraints()) do
        t:equal({ size.rms, size.max }, { sim:norm(family) }, family)
        local largest = 0
        for _, value in pairs(sim:inspect(size.rho, size.theta, family, { phi = size.phi })) do
            largest = math.max(largest, (value + 0 * gcfe.i):abs())
        end
        t:close(largest / size.max, 1, 1e-9, family)
        count = count + 1
    end
    t:equal(count, 7)
end)

gcfe.test("modes and speeds are indexed as documented", function(t)
    local flat = gcfe.minkowski { nrho = 11, ntheta = 6, nphi = 6 }
    for k, speed in ipairs { -1, -0.5, 0, 0.5, 1 } do
        t:close(flat:speeds(1, 1)[k], speed, 1e-14)
    end
    t:equal(#flat:speeds(1, 1), 5)
    flat:set("psi0", function(rho, theta) return rho * math.sin(theta) ^ 2 end)
    local modes = flat:modes("psi0", 0.5)
    t:close(modes[2][0], 0.5 * math.sqrt(32 * math.pi / 15), 1e-13)
    t:close(modes[2][-1], 0, 1e-13)
    t:equal({ modes[1], modes[6] }, {})
end)

gcfe.test("a simulation's summary says when scri arrives", function(t)
    local hole = gcfe.schwarzschild { m = 1, nrho = 21, ntheta = 3 }
    local arrival = tonumber(tostring(hole):match("scri +reaches the right end at s = (%S+)"))
    hole:evolve(arrival - 0.001)
    t:above(hole:get("Theta", 2.5, 1), 0)
    hole:evolve(arrival + 0.001)
    t:below(hole:get("Theta", 2.5, 1), 0)
    t:ok(tostring(hole):find("scri +passed the right end"))
    t:ok(not tostring(gcfe.minkowski { nrho = 21, ntheta = 3 }):find("scri"))
end)

gcfe.test("everything prints within 80 columns", function(t)
    local tiny = runs.pulsed()
    tiny:set("psi2", function(rho) return -1e-120 * rho * (1 + gcfe.i) end)
    for _, each in ipairs { sim, tiny } do
        for _, shown in ipairs {
            each, each:constraints(), each:inspect(1.2345678, 1.2345678, { frame = "adapted" }),
            each:inspect(1, 1, "constraints"), each:speeds(1, 1), each:modes("psi2", 1),
        } do
            local _, lines = tostring(shown):gsub("[^\n]+", function(line)
                t:below(#line, 81, line)
            end)
            t:ok(lines >= 4, tostring(shown))
        end
    end
    t:ok(tostring(tiny):find("set psi2 at s = 0"))
end)

gcfe.test("set sees the old values, and changes nothing if it fails", function(t)
    local twin = sim:copy()
    twin:set("triad.chi12", function(rho, theta, phi)
        return 2 * twin:get("triad.chi12", rho, theta, { phi = phi })
    end)
    t:close(twin:norm("triad.chi12") / sim:norm("triad.chi12"), 2, 1e-12)
    local before = runs.fingerprint(twin)
    t:error(function() twin:set("psi0", function(rho) return 1 / (1.25 - rho) end) end, "1.25")
    t:error(function() twin:set("triad.f1", function() return gcfe.i end) end, "finite number")
    t:error(function() twin:set("K00", print) end, "derived")
    t:equal(runs.fingerprint(twin), before)
end)

gcfe.test("noise follows its seed", function(t)
    local function noisy(seed)
        local twin = sim:copy()
        twin:noise { amplitude = 1e-8, seed = seed }
        twin:step(2)
        return runs.fingerprint(twin)
    end
    t:equal(noisy(1), noisy(1))
    t:ok(noisy(1) ~= noisy(2))
end)

gcfe.test("where a spherical run's curve has stopped, get says when", function(t)
    local hole = gcfe.schwarzschild { nrho = 11, spherical = true }
    hole:evolve(1.7)
    local message = t:error(function() hole:get("r", 0.25, 1) end, "stopped at s = ")
    t:close(tonumber(message:match("s = ([%d.]+)")), math.pi / 2, 1e-3)
    hole:rewind(1)
    t:equal(hole:get("r", 0.25), hole:get("r", 0.25, math.pi / 2))
end)
