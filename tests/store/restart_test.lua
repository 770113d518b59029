local runs = require "runs"

local function contents(path)
    local file <close> = assert(io.open(path, "rb"))
    return file:read("a")
end

---Saves, loads, and runs both on. The checkpoints must then agree in every byte.
local function expect_restart(t, sim, waves)
    sim:save("first.h5")
    local loaded = gcfe.load("first.h5", waves)
    t:equal(tostring(loaded), tostring(sim))
    for name, each in pairs { unbroken = sim, restarted = loaded } do
        each:step(3)
        each:save(name .. ".h5")
    end
    t:equal(runs.fingerprint(loaded), runs.fingerprint(sim))
    t:ok(contents("restarted.h5") == contents("unbroken.h5"), "the same bytes")
end

local function hole(rho)
    return 1 + 0.25 / rho
end

for _, case in ipairs {
    { "minkowski", {} },
    { "minkowski", { nphi = 6, order = 8, dt = 0.004, dissipation = 0.1 } },
    { "schwarzschild", { m = 0.6, ntheta = 7, cfl = 0.3 } },
    { "kottler", { lambda = -0.1, rho = { 1.5, 2.5 } } },
    { "kerr", { a = 0.2 } },
    { "slice", { rho = { 1, 2 }, metric = runs.conformally_flat(hole), Theta = hole, Z = 0.1 } },
} do
    local data, options = case[1], case[2]
    options.nrho, options.ntheta = 21, options.ntheta or 6
    gcfe.test(data .. " restarts in mid-pulse, after a switch, and with noise", function(t)
        local sim = gcfe[data](options)
        sim:boundary("right", {
            wave = gcfe.pulse { amplitude = 0.1, duration = 2 }
                + gcfe.pulse { l = 3, m = options.nphi and -2, amplitude = 0.01 * gcfe.i },
        })
        sim:step(3)
        expect_restart(t, sim)
        local matrix = { { 0.1, 0 }, { gcfe.i / 3, 0 } }
        sim:boundary("right", { mode = "dissipative", reflection = matrix })
        sim:noise { amplitude = 1e-9, seed = (1 << 62) + 1 }
        expect_restart(t, sim)
    end)
end

gcfe.test("a grid of several blocks restarts", function(t)
    expect_restart(t, runs.pulsed { nrho = 131, ntheta = 8, nphi = 8 })
end)

gcfe.test("a spherical run restarts after some of its curves have stopped", function(t)
    local sim = gcfe.schwarzschild { nrho = 21, spherical = true }
    sim:evolve(1.58)
    t:error(function() sim:get("r", 0.25) end, "stopped")
    expect_restart(t, sim)
end)

gcfe.test("a grid that follows scri restarts with its signal, and rewinds", function(t)
    local sim = gcfe.schwarzschild { nrho = 41, ntheta = 4 }
    sim:boundary("right", { wave = gcfe.pulse { amplitude = 1e-4, duration = 0.6 } })
    sim:follow_scri { to = 0.5 }
    local s, earlier = sim.s, runs.fingerprint(sim)
    expect_restart(t, sim)
    local loaded = gcfe.load("unbroken.h5")
    t:equal(loaded:follow_scri { to = 1.5 }.energy, sim:follow_scri { to = 1.5 }.energy)
    t:error(function() sim:boundary("right", "dissipative") end, "follows scri")
    sim:rewind(s)
    t:equal(runs.fingerprint(sim), earlier)
    sim:rewind(0.5)
    sim:boundary("right", "dissipative")
end)

gcfe.test("a Lua wave must be given again", function(t)
    local function wave(s, theta) return s * math.sin(theta) ^ 2 end
    local sim = runs.pulsed()
    sim:boundary("right", { wave = wave })
    sim:step(2)
    expect_restart(t, sim, { right = wave })
    local loaded = gcfe.load("unbroken.h5")
    t:error(function() loaded:evolve(1) end, "gcfe.load(path, {right = fn})")
    t:error(function() gcfe.load("unbroken.h5", { left = wave }) end, "had no Lua wave")
    loaded:boundary("right", { wave = wave })
    loaded:step(2)
    sim:step(2)
    t:equal(runs.fingerprint(loaded), runs.fingerprint(sim))
end)

-- The values are those that the script beside the file prints.
gcfe.test("a checkpoint of format 1 loads, and runs on", function(t)
    local sim = gcfe.load(os.getenv("GCFE_SOURCE") .. "/tests/store/format1.h5")
    t:equal({ sim.s, sim.steps }, { 0.12, 12 })
    t:equal(sim:boundary("right"), {
        mode = "dissipative",
        wave = gcfe.pulse { amplitude = gcfe.complex(0.5, 0.25) },
        reflection = { { 0.125, 0 }, { 0, 0 } },
    })
    t:close(sim:get("psi0", 1.25, 1), gcfe.complex(0.3793093115164, 0.18965521532386), 1e-10)
    sim:evolve(0.2)
    t:close(sim:get("psi0", 1.15, 1), gcfe.complex(0.20380652399829, 0.10190463428699), 1e-10)
end)

gcfe.test("a checkpoint of format 2 loads with its signal, and runs on", function(t)
    local sim = gcfe.load(os.getenv("GCFE_SOURCE") .. "/tests/store/format2.h5")
    t:close({ sim.s, sim.u }, { 1.7815352011655, 2 }, 1e-9)
    t:equal({ sim.steps, #sim.rho, #sim:follow_scri { to = 2 }.u }, { 65, 31, 15 })
    local w = sim:follow_scri { to = 12 }
    t:close(sim:bondi().energy, 1.0000021669051, 1e-11)
    t:close(w:mode("h", 3, 0)[1], gcfe.complex(6.0507925879e-4, 9.72636256e-6), 1e-12)
    t:close(w:mode("psi4", 3, 0)[#w.u], gcfe.complex(1.21395593414e-4, 2.7012752e-8), 1e-12)
end)

for _, case in ipairs {
    { "packet", 5.2237043115848e-08, 0.31186155662762, 10.980435424534 },
    { "ball", 1.7030438319617e-07, 5.91312927148e-05 },
    { "ads_hole", 1.0001757858614, 1.7578758218e-4, -1.0642897011e-4, 0.80147683753 },
    { "ads_empty", 1.7348099728e-4, 1.7345050291e-4, 3.9247494798e-4, 0.026110604180 },
} do
    gcfe.test("the checkpoint of format 3 with " .. case[1] .. " loads, and runs on", function(t)
        local folder = os.getenv("GCFE_SOURCE") .. "/tests/store/"
        local sim = gcfe.load(folder .. "format3_" .. case[1] .. ".h5")
                local run = dofile(folder .. "format3.lua")[case[1]]
        local got = t:quiet(function() return run.go_on(sim) end)
        t:close(got, { table.unpack(case, 2) }, { relative = 1e-6 })
    end)
end
