-- Runs that use their symmetry, against twins with symmetry = false.
local runs = require "runs"

local BOTH, NO_TWIST, MIRROR, NONE =
    "no twist, equatorial mirror", "no twist", "equatorial mirror", "none in use"

local function in_use(sim)
    return tostring(sim):match("symmetry +([^\n]*)")
end

local FIELDS = { "psi0", "psi1", "psi2", "psi3", "psi4", "Theta" }
for name in ("n2 c3 t1 v2 v3 f2 chi12 chi23 W11 W13 W23 p2 P13 P22"):gmatch("%S+") do
    FIELDS[#FIELDS + 1] = "triad." .. name
end

---The largest difference, over the largest value.
local function gap(a, b)
    local most, size = 0, 0
    for _, name in ipairs(FIELDS) do
        for _, rho in ipairs { a.rho[1], a.rho[#a.rho // 2], a.rho[#a.rho - 2], a.rho[#a.rho] } do
            for _, theta in ipairs { 0.4, 1.7, 2.9 } do
                local x = a:get(name, rho, theta, { phi = 0.5 })
                local y = b:get(name, rho, theta, { phi = 0.5 })
                most, size = math.max(most, math.abs(x - y)), math.max(size, math.abs(x))
            end
        end
    end
    return most / size
end

local function make(kind, options, symmetry)
    local all = { nrho = 33, symmetry = symmetry }
    for key, value in pairs(options) do
        all[key] = value
    end
    return gcfe[kind](all)
end

---Does `act` to a run and to its general twin, and compares them.
local function compare(t, kind, options, act, wanted, tolerance)
    local sim, general = make(kind, options), make(kind, options, false)
    runs.warnings(function()
        act(sim)
        act(general)
    end)
    t:equal(in_use(sim), wanted)
    t:equal(in_use(general), NONE)
    t:equal(general.options.symmetry, false)
    t:below(gap(sim, general), tolerance or 1e-12)
    return sim, general
end

local function pulse(options)
    options.amplitude, options.duration = options.amplitude or 0.1, options.duration or 0.3
    return gcfe.pulse(options)
end

-- The mirror takes the harmonic m of a wave to -m.
local ROTATING = pulse { m = 2 } + pulse { m = -2 }

local function struck(wave, mode)
    return function(sim)
        sim:boundary("right", { wave = wave, mode = mode })
        sim:step(12)
    end
end

gcfe.test("the symmetry is found in the data", function(t)
    t:equal(in_use(gcfe.schwarzschild { ntheta = 64, nrho = 21 }), BOTH)
    t:equal(in_use(gcfe.schwarzschild { nphi = 4, nrho = 21 }), MIRROR)
    for _, m in ipairs { 1e-3, 1, 1e3 } do
        for _, ntheta in ipairs { 7, 16, 64 } do
            t:equal(in_use(gcfe.kerr { m = m, a = 0.9 * m, ntheta = ntheta, nrho = 21 }), MIRROR)
            local holes = gcfe.brill_lindquist { m = m, separation = 0.4 * m, ntheta = ntheta }
            t:equal(in_use(holes), BOTH)
        end
    end
    t:equal(in_use(gcfe.kerr { m = 1, a = 1e-15, nrho = 21 }), MIRROR)
end)

gcfe.test("each symmetry gives the general results, on rows of any length", function(t)
    for _, ntheta in ipairs { 3, 7, 8, 13, 16, 20, 35 } do
        local grid = { ntheta = ntheta, order = ntheta % 2 == 0 and 4 or 8 }
        compare(t, "schwarzschild", grid, struck(pulse {}), BOTH)
        compare(t, "schwarzschild", grid, struck(pulse { amplitude = gcfe.i }), NONE)
        -- The general run keeps the rounding of the two derivatives that Kerr's data take.
        compare(t, "kerr", { m = 1, a = 0.5, ntheta = ntheta }, struck(pulse {}), MIRROR, 1e-10)
        if ntheta > 3 then
            compare(t, "schwarzschild", grid, struck(pulse { l = 3 }, "dissipative"), NO_TWIST)
            compare(t, "schwarzschild", grid, struck(pulse { l = 3, amplitude = gcfe.i }), MIRROR)
        end
    end
    compare(t, "schwarzschild", { ntheta = 260, nrho = 16 }, struck(pulse {}), BOTH, 1e-10)
end)

gcfe.test("on the whole sphere, at a throat and with a centre", function(t)
    local kerr = { m = 1, a = 0.5, ntheta = 11, nphi = 6 }
    compare(t, "kerr", kerr, struck(ROTATING), MIRROR, 1e-10)
    compare(t, "kerr", kerr, struck(pulse { m = 2 }), NONE, 1e-10)
    compare(t, "schwarzschild", { ntheta = 32, nphi = 16, nrho = 16 }, struck(pulse {}), MIRROR)
    local function long(sim)
        sim:boundary("right", { wave = pulse {} })
        sim:step(120)
    end
    compare(t, "minkowski", { centre = true, ntheta = 10 }, long, BOTH, 1e-10)
    compare(t, "minkowski", { centre = true, ntheta = 10, nphi = 4 }, long, MIRROR, 1e-10)
end)

gcfe.test("the anchored gauge takes over the symmetry", function(t)
    local function follow(wave)
        return function(sim)
            sim:boundary("right", { wave = wave })
            sim:follow_scri { to = 12 }
        end
    end
    local hole = { m = 1, order = 8, cfl = 1, ntheta = 10 }
    local sim = compare(t, "schwarzschild", hole, follow(pulse {}), BOTH, 1e-9)
    t:equal(in_use(sim:copy { nrho = 31, ntheta = 7 }), BOTH)
    compare(t, "schwarzschild", hole, follow(pulse { l = 3 }), NO_TWIST, 1e-9)
    hole.a = 0.5
    compare(t, "kerr", hole, follow(pulse {}), MIRROR, 1e-9)
    hole.nphi = 5
    compare(t, "kerr", hole, follow(ROTATING), MIRROR, 1e-9)
end)

gcfe.test("with timelike scri", function(t)
    local box, function_wave = { radius = 1, ntheta = 10 }, function(s, theta)
        return 1e-3 * s ^ 4 * math.sin(theta) ^ 2 * (1 + math.cos(theta))
    end
    local function wave(options)
        options.amplitude, options.duration = 1e-3 * (options.amplitude or 1), 1
        return struck(pulse(options))
    end
    for _, options in ipairs { box, { ntheta = 10 }, { ntheta = 7 } } do
        compare(t, "anti_de_sitter", options, wave {}, BOTH, 1e-10)
        compare(t, "anti_de_sitter", options, wave { l = 3 }, NO_TWIST, 1e-10)
        compare(t, "anti_de_sitter", options, wave { l = 3, amplitude = gcfe.i }, MIRROR, 1e-10)
        compare(t, "anti_de_sitter", options, struck(function_wave), NO_TWIST, 1e-10)
    end
    compare(t, "anti_de_sitter", { ntheta = 10, nphi = 5 }, struck(0.01 * ROTATING), MIRROR, 1e-10)
end)

local function later(edit)
    return function(sim)
        struck(pulse {})(sim)
        edit(sim)
        sim:step(8)
    end
end

local function sending(wave)
    return function(sim)
        sim:boundary("right", { wave = wave })
    end
end

local function reflecting(matrix)
    return function(sim)
        sim:boundary("right", { mode = "dissipative", reflection = matrix })
    end
end

local function setting(name, profile)
    return function(sim)
        sim:set(name, function(_, theta)
            return 1e-3 * profile(theta)
        end)
    end
end

local function squared_sine(theta)
    return math.sin(theta) ^ 2
end

gcfe.test("whatever breaks a symmetry in mid-run widens the state", function(t)
    for _, case in ipairs {
        { sending(pulse { l = 3, duration = 1 }), NO_TWIST },
        { sending(pulse { amplitude = gcfe.i, duration = 1 }), NONE },
        { sending(function(s, theta) return s * squared_sine(theta) end), BOTH },
        { sending(function(s, theta) return s * squared_sine(theta) * theta end), NO_TWIST },
        { setting("psi0", squared_sine), BOTH },
        { setting("psi1", math.sin), NO_TWIST },
        { setting("triad.f3", math.sin), MIRROR },
        { function(sim) sim:noise { amplitude = 1e-9 } end, NONE },
        { reflecting { { 0, 0.5 }, { 0, 0 } }, BOTH },
        { reflecting { { 0.3, 0 }, { 0, 0 } }, NO_TWIST },
        { reflecting { { 0, 0.5 * gcfe.i }, { 0, 0 } }, NONE },
    } do
        compare(t, "schwarzschild", { ntheta = 16 }, later(case[1]), case[2])
    end
    local box = { radius = 1, ntheta = 10 }
    for _, case in ipairs {
        { setting("psi1", math.sin), NO_TWIST },
        { setting("triad.f3", math.sin), MIRROR },
        { function(sim) sim:noise { amplitude = 1e-9 } end, NONE },
    } do
        for _, options in ipairs { box, { ntheta = 10 } } do
            compare(t, "anti_de_sitter", options, function(sim)
                sim:step(3)
                case[1](sim)
                sim:step(5)
            end, case[2], 1e-10)
        end
    end
end)

gcfe.test("a weak asymmetry is not taken for rounding", function(t)
    local strong = pulse { amplitude = 1 }
    local sim, general = compare(t, "schwarzschild", { ntheta = 16 },
        struck(strong + pulse { amplitude = 1e-12 * gcfe.i }), NONE)
    local rho = sim.rho[#sim.rho]
    t:below(math.abs(sim:get("psi0", rho, 1).im / general:get("psi0", rho, 1).im - 1), 1e-6)
    compare(t, "schwarzschild", { ntheta = 16 },
        struck(strong + pulse { amplitude = 1e-12, l = 3 }), NO_TWIST)
    compare(t, "schwarzschild", { ntheta = 16 }, struck(pulse { amplitude = 1e-30, l = 3 }),
        NO_TWIST)
    compare(t, "schwarzschild", { ntheta = 16 }, function(each)
        each:set("psi0", function(_, theta)
            return 1e-20 * squared_sine(theta) * math.cos(theta)
        end)
    end, NO_TWIST)
    t:equal(in_use(gcfe.slice { rho = { 1, 2 }, nrho = 21, metric = runs.conformally_flat(
        function(r, theta)
            return 1 + 0.5 / r + 1e-12 * math.cos(theta) / r ^ 2
        end) }), NO_TWIST)
end)

gcfe.test("a checkpoint and a copy go on with the same bits", function(t)
    local path = os.tmpname()
    for _, case in ipairs {
        { "schwarzschild", { ntheta = 13 }, pulse {} },
        { "schwarzschild", { ntheta = 16 }, pulse {} + pulse { l = 3, start = 0.1 } },
        { "schwarzschild", { ntheta = 16, symmetry = false }, pulse {} },
        { "kerr", { m = 1, a = 0.5, ntheta = 12, nphi = 5 }, ROTATING },
        { "brill_lindquist", { m = 1, separation = 0.2, rho = { 0.48, 12 }, ntheta = 10 } },
        { "anti_de_sitter", { radius = 1, ntheta = 10 }, pulse { amplitude = 1e-3, duration = 1 } },
        { "anti_de_sitter", { ntheta = 10 }, pulse { amplitude = 1e-3, duration = 1 } },
    } do
        local sim = make(case[1], case[2])
        runs.warnings(function()
            if case[3] then
                sim:boundary("right", { wave = case[3] })
                sim:step(3)
            else
                sim:follow_scri { to = 5 }
            end
            sim:save(path)
            local loaded, copy = gcfe.load(path), sim:copy()
            for _, each in ipairs { sim, loaded, copy } do
                each:step(12)
            end
            t:equal(in_use(loaded), in_use(sim))
            t:equal(gap(loaded, sim), 0)
            t:equal(gap(copy, sim), 0)
            t:equal(loaded.s, sim.s)
        end)
    end
    os.remove(path)
end)
