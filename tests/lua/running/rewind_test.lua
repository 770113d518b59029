local runs = require "runs"
local history = require "gcfe.running.history"

local function state_of(sim)
    return require("gcfe.running.sim").state(sim)
end

gcfe.test("rewind gives the bits of a run that stopped there", function(t)
    for _, options in ipairs { {}, { dt = 0.01 }, { nphi = 4, nrho = 11, ntheta = 4 } } do
        local sim = runs.pulsed(options)
        sim:evolve(0.75)
        for _, s in ipairs { 0.7, 0.3, 0.1, 0.0789, 0 } do
            local direct = runs.pulsed(options)
            if s > 0 then
                direct:evolve(s)
            end
            sim:rewind(s)
            t:equal(runs.fingerprint(sim), runs.fingerprint(direct))
        end
    end
end)

gcfe.test("rewind restores the boundaries then in force", function(t)
    local sim = runs.pulsed()
    sim:evolve(0.1)
    sim:boundary("right", { mode = "dissipative", wave = function(s) return s - 0.1 end })
    sim:evolve(0.2)
    local first_time = runs.fingerprint(sim)
    sim:boundary("right", { wave = false })
    sim:evolve(0.3)
    sim:rewind(0.1)
    sim:evolve(0.2)
    t:equal(runs.fingerprint(sim), first_time)
    sim:rewind(0.05)
    t:equal(sim:boundary("right"), runs.pulsed():boundary("right"))
    t:equal(#state_of(sim).changes, 1)
    t:error(function() sim:rewind(0.06) end, "after the present")
end)

local function random_edit(sim)
    local size = 1e-3 * math.random()
    local edits = {
        function() sim:boundary("right", "dissipative") end,
        function() sim:boundary("right", "preserving") end,
        function() sim:boundary("right", { wave = gcfe.pulse { amplitude = size } }) end,
        function() sim:boundary("right", { wave = function(s) return size * s end }) end,
        function() sim:noise { amplitude = 1e-3 * size, seed = math.random(100) } end,
        function() sim:set("psi0", function() return size * math.random() end) end,
    }
    edits[math.random(#edits)]()
end

gcfe.test("any mix of steps, edits, copies and rewinds comes back to what it was", function(t)
    for seed = 1, 2 do
        math.randomseed(seed)
        local sim = runs.pulsed { dt = 0.001, nrho = 11, rewind_mb = seed == 1 and 256 or 0.25 }
        local marks, rewinds = {}, 0
        for _ = 1, 60 do
            local choice = math.random(10)
            if choice <= 4 then
                random_edit(sim)
            elseif choice <= 7 or #marks == 0 then
                marks[#marks + 1] = { s = sim.s, fingerprint = runs.fingerprint(sim) }
                sim:step(math.random(70))
            elseif choice == 8 then
                local twin = sim:copy()
                sim:free()
                sim = twin
            else
                local kept = math.max(1, #marks - math.random(0, 3))
                if marks[kept].s >= history.earliest(state_of(sim)) then
                    sim:rewind(marks[kept].s)
                    t:equal(runs.fingerprint(sim), marks[kept].fingerprint, "seed " .. seed)
                    marks, rewinds = table.move(marks, 1, kept - 1, 1, {}), rewinds + 1
                end
            end
        end
        t:ok(rewinds > 0, "seed " .. seed .. " rewinds")
    end
end)

gcfe.test("snapshots stay few, spread out, and within their budget", function(t)
    local bytes = state_of(runs.pulsed { nrho = 10 }).core:copy_bytes()
    for room, most in pairs { [1.5] = 1, [4.5] = 4, [1000] = 16 } do
        local steps = 80 * most
        local sim = runs.pulsed { nrho = 10, dt = 1e-4, rewind_mb = room * bytes / 1e6 }
        sim:step(steps)
        local snapshots = state_of(sim).history.snapshots
        t:equal(#snapshots, most)
        for i, snapshot in ipairs(snapshots) do
            local next_position = snapshots[i + 1] and snapshots[i + 1].position or steps
            t:below(next_position - snapshot.position, 2 * steps / most)
        end
        sim:rewind(0)
        t:equal(sim.steps, 0)
    end
end)

gcfe.test("a time that cannot be reached is refused, with the reason", function(t)
    local sim = runs.pulsed { rewind_mb = 0 }
    sim:step(2)
    t:error(function() sim:rewind(0) end, "rewind_mb is 0")
    sim:save("a.h5")
    sim = gcfe.load("a.h5")
    sim:step(2)
    t:error(function() sim:rewind(0) end, "before the earliest snapshot")
    t:equal(sim.steps, 4)
end)

gcfe.test("a rewind that fails leaves the simulation as it was", function(t)
    local sim, hook = runs.pulsed(), function() end
    sim:boundary("right", { wave = function(s) return hook() or s end })
    sim:evolve(0.2)
    local before = runs.fingerprint(sim)
    t:equal({ runs.interrupted(3, sim.rewind, sim, 0.15) }, { false, "interrupted" })
    for _, meddle in ipairs { sim.free, sim.noise, function() sim:boundary("left", {}) end } do
        hook = function() meddle(sim) end
        t:error(function() sim:rewind(0.15) end, "while the simulation is rewinding")
    end
    t:equal(runs.fingerprint(sim), before)
end)

gcfe.test("a wave function that has changed its mind gets a warning", function(t)
    local sim, size = runs.pulsed(), 1
    sim:boundary("right", { wave = function(s) return size * s end })
    sim:evolve(0.2)
    t:equal(runs.warnings(function() sim:rewind(0.15) end), {})
    size = 2
    t:ok(runs.warnings(function() sim:rewind(0.1) end)[1]:find("no longer returns"))
end)

gcfe.test("a twin is independent, and takes no callbacks along", function(t)
    local sim, calls = runs.pulsed(), 0
    sim:every({ steps = 1 }, function() calls = calls + 1 end)
    sim:step(4)
    local before, twin = runs.fingerprint(sim), sim:copy()
    twin:rewind(0)
    twin:boundary("right", "dissipative")
    twin:step(2)
    t:equal({ runs.fingerprint(sim), calls }, { before, 4 })
end)

gcfe.test("a replay visits the states of the run, in order, across an edit", function(t)
    local sim, seen = runs.pulsed { dt = 0.002 }, {}
    local function note() seen[sim.s] = sim:norm("psi") end
    note()
    sim:every({ steps = 1 }, note)
    sim:evolve(0.1)
    sim:noise { amplitude = 1e-6 }
    note()
    sim:evolve(0.2)
    local wanted, times = {}, {}
    for k = 1, 9 do
        wanted[k] = 0.025 * (k - 1)
    end
    history.replay(state_of(sim), wanted, function(core)
        times[#times + 1] = core:clock()
        local members = { "psi0", "psi1", "psi2", "psi3", "psi4" }
        t:equal(core:norms({ members })[1].rms, seen[times[#times]])
    end)
    t:equal(#times, 9)
    for k, s in ipairs(times) do
        t:close(s, 0.025 * (k - 1), 0.0021)
    end
end)
