local runs = require "runs"

gcfe.test("step counts, and evolve lands exactly", function(t)
    local sim = runs.pulsed()
    sim:step()
    sim:step(3)
    t:equal(sim.steps, 4)
    sim:evolve(0.123456789)
    local before = runs.fingerprint(sim)
    t:equal(sim.s, 0.123456789)
    sim:evolve(sim.s)
    t:error(function() sim:evolve(0.1) end, "sim:rewind(0.1)")
    t:error(function() sim.evolve(0.2) end, "with a colon")
    t:error(function() sim:evlove(0.2) end, 'did you mean "evolve"')
    t:error(function() sim.s = 1 end, "cannot be assigned")
    t:equal(runs.fingerprint(sim), before)
end)

gcfe.test("every lands on the multiples of ds, once each, across runs", function(t)
    local sim, tenths, thirds = runs.pulsed(), {}, {}
    sim:every({ ds = 0.1 }, function(given) tenths[#tenths + 1] = given.s end)
    sim:every({ ds = 0.1 / 3 }, function() thirds[#thirds + 1] = sim.s end)
    for _, s in ipairs { 0.15, 0.3, 6 * 0.1, 0.7 } do
        sim:evolve(s)
    end
    t:equal(#tenths, 7)
    t:equal(#thirds, 21)
    for k, s in ipairs(thirds) do
        t:close(s, k / 30, 1e-15)
    end
    sim = runs.pulsed { dt = 0.01 }
    tenths = {}
    sim:every({ ds = 0.1 }, function() tenths[#tenths + 1] = sim.s end)
    sim:evolve(0.75)
    t:equal(tenths, { 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7 })
    t:equal(sim.steps, 75, "no sliver of a step")
end)

gcfe.test("every counts steps, until it is cancelled from within", function(t)
    local sim, seen, handle = runs.pulsed(), {}, nil
    handle = sim:every({ steps = 3 }, function()
        seen[#seen + 1] = sim.steps
        if #seen == 2 then
            handle:cancel()
        end
        return true -- which must not end the run
    end)
    sim:step(12)
    handle:cancel()
    t:equal({ seen, sim.steps }, { { 3, 6 }, 12 })
    t:error(function() sim:every({}, print) end, "either ds or steps")
end)

gcfe.test("a callback that is cancelled in its own step is not called", function(t)
    local sim, second = runs.pulsed(), nil
    sim:every({ steps = 1 }, function() second:cancel() end)
    second = sim:every({ steps = 1 }, error)
    sim:step(2)
    t:equal(sim.steps, 2)
end)

gcfe.test("watch ends evolve at the first step that it holds for", function(t)
    local sim = runs.pulsed()
    local watch = sim:watch(function(given) return given.steps >= 5 and "truthy" end)
    sim:evolve(0.5)
    t:equal(sim.steps, 5)
    sim:step(3)
    t:equal(sim.steps, 8)
    watch:cancel()
    sim:evolve(0.5)
    t:equal(sim.s, 0.5)
end)

gcfe.test("a switch from a callback equals one between runs", function(t)
    local first, second = runs.pulsed(), runs.pulsed()
    first:every({ ds = 0.1 }, function() first:boundary("right", "dissipative") end)
    first:evolve(0.2)
    second:evolve(0.1)
    second:boundary("right", "dissipative")
    second:evolve(0.2)
    t:equal(runs.fingerprint(first), runs.fingerprint(second))
end)

local function after_steps(count)
    local sim = runs.pulsed()
    sim:step(count)
    return sim
end

gcfe.test("Ctrl-C, or an error in a callback or a wave, leaves a whole step", function(t)
    local sim = runs.pulsed()
    t:equal({ runs.interrupted(4, sim.evolve, sim, 1) }, { false, "interrupted" })
    t:equal(runs.fingerprint(sim), runs.fingerprint(after_steps(3)))
    local failing = sim:every({ steps = 5 }, function() error("mine") end)
    t:error(function() sim:evolve(1) end, "mine")
    failing:cancel()
    local wave = sim:boundary("right").wave
    for _, bad in ipairs { 0 / 0, math.huge, "1", gcfe.complex(0, 1 / 0), false } do
        sim:boundary("right", { wave = function(s) return s == sim.s and 0 or bad end })
        t:error(function() sim:step() end, "the right wave must return a finite number")
    end
    sim:boundary("right", { wave = wave })
    sim:step(2)
    t:equal(runs.fingerprint(sim), runs.fingerprint(after_steps(7)))
end)

gcfe.test("no callback may step, rewind or free what is running", function(t)
    local hosts = {
        function(sim, fn) sim:every({ steps = 1 }, fn) sim:step() end,
        function(sim, fn) sim:watch(fn) sim:evolve(1) end,
        function(sim, fn) sim:boundary("right", { wave = fn }) sim:step() end,
        function(sim, fn) sim:set("psi2", fn) end,
        function(sim, fn) sim:every({ steps = 1 }, coroutine.wrap(fn)) sim:step() end,
    }
    for _, host in ipairs(hosts) do
        for method, argument in pairs { step = 1, evolve = 2, rewind = 0, free = 0 } do
            local sim = after_steps(2)
            t:error(function()
                host(sim, function() sim[method](sim, argument) end)
            end, "sim:" .. method .. " cannot be called from a callback")
            sim:rewind(0)
            t:equal(runs.fingerprint(sim), runs.fingerprint(runs.pulsed()))
        end
    end
end)

gcfe.test("a callback may run a copy, and may yield", function(t)
    local sim, twin = runs.pulsed(), nil
    local handle = sim:every({ steps = 2 }, function()
        twin = sim:copy()
        twin:step(1)
    end)
    sim:step(3)
    handle:cancel()
    t:equal(runs.fingerprint(twin), runs.fingerprint(sim))
    handle = sim:every({ steps = 1 }, coroutine.yield)
    coroutine.wrap(function() sim:evolve(1) end)()
    handle:cancel()
    sim:step() -- the abandoned run is no obstacle
    t:equal(runs.fingerprint(sim), runs.fingerprint(after_steps(5)))
end)

gcfe.test("a freed simulation says so, and its twin lives on", function(t)
    local sim = after_steps(2)
    local twin, handle = sim:copy(), sim:watch(print)
    sim:free()
    sim:free()
    handle:cancel()
    for _, use in ipairs { sim.step, sim.copy, sim.constraints, function() return sim.s end } do
        t:error(function() use(sim) end, "has been freed")
    end
    t:error(function() sim:save("x.h5") end, "has been freed")
    twin:rewind(0)
    t:equal(twin.steps, 0)
end)

gcfe.test("boundary keeps what is not named, and takes back what it returns", function(t)
    local sim, wave = runs.pulsed(), gcfe.pulse { l = 3 }
    local matrix = { { 0.1, 0.2 * gcfe.i }, { 0, -0.3 } }
    sim:boundary("both", { mode = "dissipative", wave = wave, reflection = matrix })
    local settings = sim:boundary("left")
    t:equal(settings, { mode = "dissipative", wave = wave, reflection = matrix })
    sim:boundary("left", "preserving")
    sim:boundary("right", { wave = false })
    t:equal(sim:boundary("left"), { mode = "preserving", wave = wave, reflection = matrix })
    t:equal(sim:boundary("right"), { mode = "dissipative", wave = false, reflection = matrix })
    sim:boundary("right", settings)
    t:equal(sim:boundary("right"), settings)
    t:error(function() sim:boundary("right", "disipative") end, 'did you mean "dissipative"')
    t:error(function() sim:boundary("right", wave) end, "{wave = ...}")
    t:error(function() sim:boundary("both", { wave = gcfe.pulse { l = 6 } }) end, "ntheta")
    t:equal(sim:boundary("left").wave, wave)
end)

gcfe.test("doubtful boundaries get one warning", function(t)
    local function warnings(side, settings)
        local sim = runs.pulsed()
        return runs.warnings(function()
            sim:boundary(side, settings)
            sim:boundary(side, settings)
        end)
    end
    local function with_matrix(matrix)
        return warnings("right", { mode = "dissipative", reflection = matrix })
    end
    t:equal(warnings("left", "reflecting"), {})
    t:equal(#warnings("both", "reflecting"), 1)
    t:ok(warnings("right", "reflecting")[1]:find("throat"))
    t:equal(#with_matrix { { 1, 0 }, { 0, 1 } }, 1)
    t:ok(with_matrix { { 1, 0 }, { 0, 1 } }[1]:find("gain energy.*1.414"))
    t:equal(with_matrix { { math.sqrt(2), 0 }, { 0, math.sqrt(0.5) } }, {})
    t:equal(with_matrix { { 1, math.sqrt(0.5) }, { math.sqrt(0.5) * gcfe.i, -0.5 * gcfe.i } }, {})
    t:equal(#with_matrix { { 1, math.sqrt(0.5) }, { math.sqrt(0.5), 0.5 } }, 1)
end)

gcfe.test("a sum of pulses equals the same wave written in Lua", function(t)
    local function bump(s, start, duration)
        local phase = (s - start) / duration
        return phase > 0 and phase < 1 and math.sin(math.pi * phase) ^ 8 or 0
    end
    local built, written = runs.pulsed(), runs.pulsed()
    built:boundary("right", {
        wave = gcfe.pulse {} - gcfe.i * gcfe.pulse { amplitude = 2, start = 0.05, duration = 0.1 },
    })
    written:boundary("right", {
        wave = function(s, theta)
            return (bump(s, 0, 0.25) - 2 * gcfe.i * bump(s, 0.05, 0.1)) * math.sin(theta) ^ 2
        end,
    })
    built:evolve(0.12)
    written:evolve(0.12)
    t:ok(built:get("psi0", 1.25, 1):abs() > 0.5)
    t:close(built:get("psi0", 1.25, 1), written:get("psi0", 1.25, 1), 1e-13)
    t:error(function() return gcfe.pulse {} + 1 end, "adds only to a pulse")
    t:error(function() gcfe.pulse { m = 3 } end, "m must be from -l to l")
end)
