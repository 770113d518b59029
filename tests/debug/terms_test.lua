-- sim:rate against short steps, and sim:terms against the rate, the constraints and the manual.
local FIELDS = { "psi0", "psi2", "psi3", "K11", "gamma10", "P001", "f1", "Theta", "h", "triad.n1",
    "triad.c1", "triad.t2", "triad.v3" }
local CONSTRAINTS = { "G0", "Z12", "J23", "T1", "U.p1", "U.P22", "gauge.h1", "gauge.p1",
    "gauge.P11", "torsion.n1", "torsion.c2", "torsion.t2", "torsion.v1" }
local THETA, AT = 0.9, { phi = 0.4 }

local written = {} -- every term's text

local function total(terms)
    local sum, largest = 0, 1e-6
    for i, item in ipairs(terms) do
        assert(i == 1 or math.abs(item.value) <= math.abs(terms[i - 1].value), "out of order")
        sum, largest = sum + item.value, math.max(largest, math.abs(item.value))
        written[item.term] = true
    end
    return sum, largest
end

local function check_places(t, sim, places)
    local once = sim:copy()
    once:step()
    local dt = (once.s - sim.s) / 128
    once:rewind(sim.s)
    once:evolve(sim.s + dt)
    local twice = once:copy()
    twice:evolve(sim.s + 2 * dt)
    for _, rho in ipairs(places) do
        for _, name in ipairs(FIELDS) do
            local label = ("%s at rho = %g"):format(name, rho)
            local rate, sum, largest = sim:rate(name, rho, THETA, AT),
                total(sim:terms(name, rho, THETA, AT))
            local difference = (4 * once:get(name, rho, THETA, AT) - twice:get(name, rho, THETA, AT)
                - 3 * sim:get(name, rho, THETA, AT)) / (2 * dt)
            t:close(sum, rate, 1e-12 * largest, label)
            t:close(difference, rate, 1e-5 * largest + 1e-9, label)
        end
        for _, name in ipairs(CONSTRAINTS) do
            local sum, largest = total(sim:terms(name, rho, THETA, AT))
            t:close(sum, sim:get(name, rho, THETA, AT), 1e-11 * largest + 1e-14, name)
        end
    end
end

local function value_of(terms, text)
    for _, item in ipairs(terms) do
        if item.term == text then
            return item.value
        end
    end
end

local kerr = gcfe.kerr { m = 1, a = 0.3, nrho = 25, ntheta = 8, nphi = 3, order = 8 }
kerr:boundary("right", { wave = gcfe.pulse { m = 1, amplitude = 0.5, duration = 0.35 } })
kerr:evolve(0.15)

gcfe.test("in the conformal Gauss gauge the terms add up, inside and at both ends", function(t)
    check_places(t, kerr, { kerr.rho[1], 1.7, 2.5 })
    t:above(math.abs(value_of(kerr:terms("psi0", 2.5, THETA), "penalty")), 0)
    t:equal(value_of(kerr:terms("psi0", kerr.rho[12], THETA), "penalty"), nil)
end)

gcfe.test("a term is the product that its text says", function(t)
    local function get(name)
        return kerr:get(name, kerr.rho[20], kerr.theta[3], { phi = kerr.phi[2] })
    end
    local function terms(name)
        return kerr:terms(name, kerr.rho[20], kerr.theta[3], { phi = kerr.phi[2] })
    end
    local square = 0
    for m = 1, 3 do
        square = square + get("triad.chi1" .. m) * get("triad.chi" .. m .. "1")
    end
    t:close(value_of(terms("triad.chi11"), "−χ_am χ_mb"), -square, 1e-13)
    t:close(value_of(terms("triad.chi11"), "P_ab"), get("triad.P11"), 1e-13)
    t:close(value_of(terms("triad.chi11"), "−Θ E_ab"), -2 * get("Theta") * get("psi2").re, 1e-13)
    t:close(value_of(terms("Z12"), "−ε_cdb p_b"), -get("triad.p3"), 1e-13)
    t:close(value_of(terms("gauge.h1"), "−Θ f_a"), -get("Theta") * get("triad.f1"), 1e-13)
end)

gcfe.test("in the anchored gauge they do, also while its source changes", function(t)
    local sim = kerr:copy()
    require("runs").warnings(function()
        sim:follow_scri { to = 1.5, tolerance = 1 }
        check_places(t, sim, { 0, 0.43, 1 })
    end)
end)

gcfe.test("they do in a spherical run, at a centre, and in anti-de Sitter space", function(t)
    local spherical = gcfe.schwarzschild { spherical = true, nrho = 21 }
    spherical:evolve(0.3)
    check_places(t, spherical, { 0.6 })
    local ball = gcfe.minkowski { centre = true, nrho = 24, ntheta = 5 }
    local hole = gcfe.anti_de_sitter { radius = 1, nrho = 21, ntheta = 6 }
    require("runs").warnings(function()
        ball:boundary("right", { wave = gcfe.pulse { amplitude = 0.01, duration = 1 } })
        ball:evolve(1.3)
        check_places(t, ball, { 0.01 })
        hole:boundary("right", { wave = gcfe.pulse { amplitude = 0.01, duration = 3 } })
        hole:evolve(1.2)
        check_places(t, hole, { 0.5, 1 })
    end)
end)

gcfe.test("each term is written as the manual writes it", function(t)
    local pipe = assert(io.popen('cd "$GCFE_SOURCE/docs" && cat *.md */*.md'))
    local manual = pipe:read("a")
    pipe:close()
    for text in pairs(written) do
        t:ok(manual:find(text:gsub("^−", ""), 1, true), text)
    end
end)

gcfe.test("a Lua wave counts, the result is a table, and other names say why not", function(t)
    local sim = gcfe.minkowski { nrho = 21, ntheta = 4 }
    sim:boundary("right", { wave = function(_, theta) return math.sin(theta) ^ 2 end })
    local terms = sim:terms("psi0", 1.25, 1)
    t:equal(terms[1].term, "penalty")
    t:ok(tostring(terms):find("\npenalty +[%d.]+\n"))
    t:error(function() sim:rate("r", 1, 1) end, "no equation of its own")
    t:error(function() sim:rate("G0", 1, 1) end, "sim:terms")
end)
