-- Warnings of physics that goes wrong with no error: waves, fields and constraints.
local runs = require "runs"

local function hole(options)
    options = options or {}
    options.nrho, options.ntheta = options.nrho or 21, options.ntheta or 6
    return gcfe.schwarzschild(options)
end

---Checks that fn warns once with that text or, without one, not at all.
local function warns(t, text, fn, ...)
    local arguments = { ... }
    local found = runs.warnings(function() fn(table.unpack(arguments)) end)
    t:equal(#found, text and 1 or 0, "warnings in: " .. table.concat(found, " | "))
    t:ok(not text or found[1]:find(text, 1, true), found[1])
end

---Each call is from a line of its own, as a warning comes once for each.
local lines = 0
local function at_new_line(code)
    lines = lines + 1
    return load(code, "=case " .. lines)
end

local function with_wave(sim, wave, side)
    at_new_line("local sim, wave, side = ... sim:boundary(side, { wave = wave }) sim:step(50)")(
        sim, wave, side or "right")
end

local function shaped(shape)
    return function(s, theta, phi)
        return 1e-3 * s ^ 4 * shape(theta, phi)
    end
end

local sin, cos = math.sin, math.cos

gcfe.test("a wave that the grid cannot carry is told what it needs", function(t)
    local quadrupole = shaped(function(theta, phi) return sin(theta) ^ 2 * cos(2 * phi) end)
    warns(t, "only phi = 0 is read; it needs nphi = 5", with_wave, hole(), quadrupole)
    warns(t, "for nphi = 4; it needs nphi = 5", with_wave, hole { nphi = 4 }, quadrupole)
    warns(t, nil, with_wave, hole { nphi = 5 }, quadrupole)
    warns(t, "nphi = 5", with_wave, hole { nphi = 4 }, -- which is zero on that grid
        shaped(function(theta, phi) return sin(theta) ^ 2 * sin(2 * phi) end))
    warns(t, "it needs ntheta = 9", with_wave, hole(),
        shaped(function(theta) return sin(theta) ^ 2 * cos(6 * theta) end))
    warns(t, "not regular at the poles", with_wave, hole(), shaped(function() return 1 end))
    t:warns(function()
        with_wave(hole(), function(s, theta) return 1e-6 * sin(3000 * s) * sin(theta) ^ 2 end)
    end, "too fast for steps")
end)

gcfe.test("each side's wave has its own spin weight", function(t)
    local harmonic = shaped(function(theta, phi) -- l = m = 2, of weight 2
        return cos(theta / 2) ^ 4 * (2 * phi * gcfe.i):exp()
    end)
    local function flat()
        return gcfe.minkowski { nrho = 21, ntheta = 4, nphi = 5 }
    end
    local sim = flat()
    warns(t, nil, with_wave, sim, harmonic, "right")
    t:above(sim:get("psi0", 1.25, 0.01):abs(), 0.9e-3 * sim.s ^ 4, "what enters at the pole")
    warns(t, "spin weight of -2", with_wave, flat(), harmonic, "left")
end)

gcfe.test("a function for set is tried in all three directions", function(t)
    local function set(name, fn)
        at_new_line("local sim, name, fn = ... sim:set(name, fn) return")(hole(), name, fn)
    end
    warns(t, "depends on phi", set, "psi2",
        function(_, theta, phi) return sin(theta) * cos(phi) end)
    warns(t, "ntheta = 8", set, "triad.p1", function(_, theta) return cos(7 * theta) end)
    warns(t, "near rho = 0.7", set, "psi2",
        function(rho) return math.exp(-2e3 * (rho - 0.73) ^ 2) end)
    warns(t, "not regular at the poles", set, "psi1", function() return 1 end)
    warns(t, nil, set, "psi1", function(rho, theta) return rho * sin(theta) * cos(theta) end)
    warns(t, nil, set, "triad.p2", function(rho, theta) return sin(theta) / rho end)
end)

gcfe.test("trying a function draws none of the script's random numbers", function(t)
    math.randomseed(1)
    local sim = hole()
    sim:set("psi2", function() return 1e-9 * math.random() end)
    local next_number = math.random()
    math.randomseed(1)
    for _ = 1, 21 * 6 do
        math.random()
    end
    t:equal(next_number, math.random())
end)

gcfe.test("a pulse that cannot enter is told why", function(t)
    local function attach(sim, pulse)
        at_new_line("local sim, wave = ... sim:boundary('right', { wave = wave })")(sim, pulse)
    end
    local sim = hole()
    attach(sim, gcfe.pulse {})
    sim:evolve(0.3)
    warns(t, nil, attach, sim, gcfe.pulse {} + gcfe.pulse { start = 0.3 })
    warns(t, "it is over by the present s = 0.3", attach, sim, gcfe.pulse { amplitude = 2 })
    warns(t, "too short for steps", attach, hole(), gcfe.pulse { start = 0.101, duration = 1e-3 })
    warns(t, "scri passes the right end at s = 0.8333", attach, hole(), gcfe.pulse { start = 0.9 })
    warns(t, nil, attach, gcfe.minkowski { nrho = 21 }, gcfe.pulse { start = 90 })
end)

gcfe.test("a pulse that scri cuts off gets a warning only on the way to a waveform", function(t)
    local function struck(m)
        local sim = hole { m = m, nrho = 41, ntheta = 3, order = 8 }
        sim:boundary("right", { wave = gcfe.pulse { amplitude = 1e-5, duration = 0.6 } })
        sim:watch(function() return true end)
        return sim
    end
    local follow = "(...):follow_scri { to = 1 } return"
    warns(t, "too late to reach the hole", at_new_line(follow), struck(2))
    warns(t, nil, at_new_line(follow), struck(0.5))
    warns(t, nil, function() struck(2):step(3) end)
end)

local function two_holes()
    return gcfe.slice {
        rho = { 0.5, 2 },
        nrho = 41,
        ntheta = 8,
        metric = runs.conformally_flat(function(rho, theta)
            return 1 + 0.2 / rho + 0.05 / math.sqrt(rho ^ 2 - 0.2 * rho * cos(theta) + 0.01)
        end),
    }
end

gcfe.test("constraints that stop being small get one warning, with place and cause", function(t)
    local sim = two_holes()
    warns(t, nil, sim.evolve, sim, 1.5)
    local found = runs.warnings(function() sim:evolve(1.8) end)
    t:equal(#found, 1)
    t:ok(found[1]:find("no longer small.*rho = 0.5, theta = 0.%d+%..*singularity"), found[1])
    warns(t, nil, sim.evolve, sim, 1.828)
end)

gcfe.test("they get none where the user chose to violate them, or all is well", function(t)
    local chosen, changed_back = two_holes(), two_holes()
    chosen:boundary("left", "dissipative")
    changed_back:boundary("left", "dissipative")
    changed_back:boundary("left", "preserving")
    warns(t, nil, pcall, chosen.evolve, chosen, 1.83)
    warns(t, "no longer small", changed_back.evolve, changed_back, 1.8)
    local flat = gcfe.slice { rho = { 1, 2 }, nrho = 21, ntheta = 4,
        metric = runs.conformally_flat(function() return 1 end) }
    local passed = gcfe.minkowski { nrho = 101, ntheta = 4 }
    passed:boundary("both", { wave = gcfe.pulse { amplitude = 0.05 } })
    warns(t, nil, flat.step, flat, 40)
    warns(t, nil, passed.evolve, passed, 5)
end)

gcfe.test("a wave that the differences damp warns, on any hole and at any size", function(t)
    local function run(make, options, wave)
        options.ntheta = options.a and 8 or 4
        local sim = make(options)
        sim:boundary("right", { wave = wave })
        sim:evolve(0.6)
        return (select(2, sim:norm("psi0")))
    end
    local short, text = gcfe.pulse { duration = 0.05 }, "too short for the grid"
    warns(t, text, run, gcfe.schwarzschild, {}, short)
    warns(t, text, run, gcfe.minkowski, {}, 1e-6 * short)
    warns(t, text, run, gcfe.kerr, { a = 0.2 }, 1e-3 * short)
    warns(t, text, run, gcfe.schwarzschild, {}, function(s, theta)
        return s < 0.05 and sin(20 * math.pi * s) ^ 8 * sin(theta) ^ 2 or 0
    end)
    warns(t, nil, run, gcfe.kerr, { a = 0.2 }, 1e-6 * gcfe.pulse {})
    warns(t, nil, run, gcfe.schwarzschild, {}, gcfe.pulse {})
end)

local function bump(start, duration, shape)
    return function(s, theta, phi)
        local x = (s - start) / duration
        return x > 0 and x < 1 and 1e-3 * sin(math.pi * x) ^ 8 * sin(theta) ^ 2
            * (shape and shape(phi) or 1) or 0
    end
end

gcfe.test("a Lua wave gets the warnings that a pulse gets", function(t)
    local function run(code, wave, side)
        local sim = hole { nrho = 61, ntheta = 4, order = 8 }
        at_new_line("local sim, wave, side = ... sim:boundary(side, wave) " .. code)(sim,
            { wave = wave, mode = "preserving" }, side or "right")
    end
    local follow = "sim:follow_scri { to = 1 }"
    warns(t, nil, run, follow, bump(0, 0.5))
    warns(t, "100% of the right wave is too late", run, follow, bump(1, 0.3))
    warns(t, "% of the right wave is too late", run, follow, bump(0.5333, 0.6))
    warns(t, "does not reach the physical region", run, "sim:evolve(1.2)", bump(0.9, 0.3))
    warns(t, "it needs nphi = 5", run, "sim:evolve(0.5)", bump(0.24, 0.1, function(phi)
        return cos(2 * phi)
    end))
    warns(t, "too fast for steps", run, "sim:evolve(0.5)", bump(0.25, 0.025))
    warns(t, "behind the hole's horizon", run, follow, bump(0, 0.5), "left")
end)

gcfe.test("a failed step has a code and a place, and is still a string", function(t)
    local sim = hole()
    local ok, problem = pcall(runs.warnings, function() sim:evolve(9) end)
    t:ok(not ok and type(problem) == "string")
    local core = require("gcfe.running.sim").state(sim).core
    local failure = core:failure(problem)
    t:ok(failure.code == "null slice" or failure.code == "focusing", failure.code)
    t:above(failure.s, sim.s)
    t:ok(problem:find(("rho = %.6g"):format(failure.rho), 1, true))
    t:equal(core:failure("another error"), nil)
end)
