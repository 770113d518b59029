-- Runs that are broken on purpose: the verdict is right, it is the warning's too, and it helps.
local runs = require "runs"

local function struck(kind, options, pulse, mode)
    local sim = gcfe[kind](options)
    sim:boundary("right", { wave = pulse and gcfe.pulse(pulse) or false, mode = mode })
    return sim
end

local function hole(options, pulse, mode)
    options.m = options.m or 1
    return struck("schwarzschild", options, pulse, mode)
end

local function evolve(s)
    return function(sim)
        sim:evolve(s)
    end
end

local function follow(u)
    return function(sim)
        sim:follow_scri { to = u }
    end
end

---Returns the run's error, or else its last warning.
local function complaint(go, sim)
    local ok, problem
    local warnings = runs.warnings(function()
        ok, problem = pcall(go, sim)
    end)
    return not ok and problem or warnings[#warnings]
end

local function obey(sim, advice)
    local names = setmetatable({ sim = sim }, { __index = _G })
    assert(load(advice, "advice", "t", names))()
    return names.sim, names.w
end

local function edited()
    local sim = hole { nrho = 31, ntheta = 4 }
    sim:evolve(0.05)
    sim:set("triad.chi11", function(rho) return 0.1 * math.exp(-20 * (rho - 1.5) ^ 2) end)
    return sim
end

for _, case in ipairs {
    { "rho", "a short pulse", evolve(0.3),
        hole({ m = 0.5, nrho = 31, ntheta = 4 }, { duration = 0.1, amplitude = 0.01 }) },
    { "rho", "no dissipation", follow(30), says = "dissipation = 0 ",
        hole({ nrho = 61, ntheta = 6, order = 8, dissipation = 0 }, { duration = 0.3 }) },
    { "theta", "a strong wave", follow(1),
        hole({ nrho = 61, ntheta = 4, order = 8 }, { duration = 0.3, amplitude = 100 }) },
    { "theta", "a fast spin", evolve(0.5),
        struck("kerr", { m = 1, a = 0.9, nrho = 41, ntheta = 4 }) },
    { "phi", "a strong wave with m = 2", follow(0.2), hole({ nrho = 41, ntheta = 12, nphi = 5,
        order = 8 }, { duration = 0.3, amplitude = 60, m = 2 }) },
    { "step", "cfl = 2", evolve(0.6), hole({ nrho = 61, ntheta = 4, cfl = 2 }, {}) },
    { "step", "a long dt", evolve(0.4), struck("minkowski", { ntheta = 4, dt = 0.03 }, {}) },
    { "boundary", "a dissipative end", evolve(0.4),
        hole({ m = 0.5, ntheta = 6 }, {}, "dissipative") },
    { "data", "sim:set", evolve(0.2), edited() },
    { "singularity", "a right end too near for scri", follow(10), says = "right end further out",
        hole({ nrho = 41, ntheta = 4, order = 8, rho = { 0.5, 1.5 } }) },
    { "null slice", "a right end far out", follow(20), says = 'Theta = "auto"',
        hole { nrho = 41, ntheta = 4, order = 8, rho = { 0.5, 12 } } },
    { "null slice", "the paper's run", evolve(1.5), says = "follow_scri",
        hole({ m = 0.5, nrho = 81, ntheta = 6 }, {}) },
} do
    local cause, name, go, sim = table.unpack(case)
    gcfe.test(("%s is put down to %q, and the advice cures it"):format(name, cause), function(t)
        local said, found = complaint(go, sim), sim:diagnose()
        t:equal(found.cause, cause)
        t:ok(found.since >= 0 and found.since <= sim.s and found.rho and found.theta and found.phi)
        t:ok(not said or said:find(found.advice, 1, true), said)
        t:ok(not case.says or said:find(case.says, 1, true), said)
        local cured, w = obey(sim, found.advice)
        t:equal(not w and complaint(go, cured) or nil, nil)
        t:equal(cured:diagnose().cause, nil)
    end)
end

for _, case in ipairs {
    { "caustic", struck("minkowski", { nrho = 41, ntheta = 12 }, { amplitude = 100 }) },
    { "singularity", hole { nrho = 21, ntheta = 4, rho = { 0.5, 0.7 } } },
    { "null slice", struck("kottler", { m = 0.5, lambda = 0.1, rho = { 1.2, 2.2 }, nrho = 21,
        ntheta = 4 }) },
} do
    gcfe.test(("a gauge that ends with %q lasts longer as advised"):format(case[1]), function(t)
        local sim = case[2]
        local said, found, first = complaint(evolve(50), sim), sim:diagnose(), sim.s
        t:equal(found.cause, case[1])
        t:ok(said:find(found.advice, 1, true) and not said:find("follow_scri"), said)
        sim = obey(sim, found.advice)
        complaint(evolve(50), sim)
        t:above(sim.s, first)
    end)
end

gcfe.test("a slice that is not a vacuum is blamed, and a stray sin^2 theta is named", function(t)
    local sim
    local warning = t:warns(function()
        sim = gcfe.slice { rho = { 1, 2 }, nrho = 21, ntheta = 8, metric = function(rho, theta)
            return { rr = 1, tt = rho ^ 2, pp = (rho * math.sin(theta)) ^ 2 }
        end }
    end, "pp")
    t:ok(warning:find("sin", 1, true), warning)
    t:equal(sim:diagnose().cause, "data")
end)

gcfe.test("a harmless choice is not blamed, and a rewind forgets a verdict", function(t)
    local sim = hole({ nrho = 61, ntheta = 4 }, nil, "dissipative")
    sim:set("psi2", function(rho, theta) return sim:get("psi2", rho, theta) end)
    sim:noise { amplitude = 1e-10 }
    sim:evolve(0.1)
    t:equal(sim:diagnose().cause, nil)
    sim = edited()
    t:equal(sim:copy():diagnose().cause, "data")
    sim:rewind(0.02)
    t:equal(sim:diagnose().cause, nil)
end)

gcfe.test("the far tail of a Gaussian wave is not taken for a fast change", function(t)
    local sim = gcfe.minkowski { nrho = 201, ntheta = 4, order = 8, rho = { 1, 1.5 } }
    sim:boundary("right", { wave = function(s, theta)
        return 1e-3 * math.exp(-((s - 0.4) / 0.015) ^ 2) * math.sin(theta) ^ 2
    end })
    t:quiet(function() sim:evolve(0.5) end)
end)

gcfe.test("curves that stop beyond scri are not blamed, and those that fall in are", function(t)
    local sim = gcfe.kottler { m = 1, lambda = 0.025, rho = { 2.2, 8 }, spherical = true,
        nrho = 21 }
    sim:evolve(0.5)
    t:error(function() sim:get("r", 8, 1) end, "stopped")
    t:equal(sim:diagnose().cause, nil)
    sim:evolve(0.85)
    t:equal(sim:diagnose().cause, "singularity")
end)

gcfe.test("a step far past the stable one is blamed before it has done its harm", function(t)
    local sim = gcfe.schwarzschild { m = 1, nrho = 41, ntheta = 4, cfl = 5 }
    sim:evolve(0.2)
    t:equal(sim:diagnose().cause, "step")
end)
