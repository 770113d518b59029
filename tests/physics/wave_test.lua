-- Pulses and packets as they enter, against closed forms.
local runs = require "runs"

---The k-th derivative of sin(pi v / W)^8, from its cosine series.
local function bump(k, v, W)
    local sum = k == 0 and 35 or 0
    for n, weight in ipairs { -56, 28, -8, 1 } do
        local rate = 2 * n * math.pi / W
        sum = sum + weight * rate ^ k * math.cos(rate * v + k * math.pi / 2)
    end
    return v > 0 and v < W and sum or 0
end

local function incoming_of(wave, l, m)
    local sim = gcfe.schwarzschild { m = 1, wave = wave, nrho = 401 }
    local w = sim:follow_scri { to = 0 }
    return w, w:incoming(l, m)
end

local function energy_of(v, h)
    local sum = 0
    for i = 2, #v do
        sum = sum + (h[i] - h[i - 1]):abs() ^ 2 / (v[i] - v[i - 1]) / (16 * math.pi)
    end
    return sum
end

gcfe.test("in flat space a packet is the exact ingoing wave, of the energy asked for", function(t)
    local W, energy, square = 20, 1e-10, 0
    for i = 1, 200 do
        square = square + bump(3, i * W / 200, W) ^ 2 * W / 200
    end
    local size = math.sqrt(16 * math.pi * energy / square) * math.sqrt(15 / (32 * math.pi))
    local sim = gcfe.minkowski { wave = gcfe.packet { energy = energy, duration = W } }
    local right = sim.options.rho[2]
    sim:evolve(17)
    for _, r in ipairs { right - 10, right - 7, right - 3 } do
        local sum = 0
        for k, c in ipairs { 1, -2, 3, -3, 1.5 } do
            sum = sum + c * bump(5 - k, 17 + r - right, W) / r ^ k
        end
        t:close(sim:get("physical.psi0", r, math.pi / 2).re, -size * sum, 1e-3 * size)
    end
end)

gcfe.test("a packet's strain has its energy, and those of a sum interfere", function(t)
    local one = gcfe.packet { energy = 1e-6, duration = 30, omega = 0.2, phase = 1, l = 3,
        start = 5 }
    local _, v, h = incoming_of(one)
    t:close(energy_of(v, h), 1e-6, 1e-9)
    t:equal(h[10]:abs(), 0, "before its start")

    local turning = gcfe.packet { energy = 2e-6, duration = 25, omega = 0.3, l = 3,
        circular = true }
    local w
    w, v, h = incoming_of(2 * gcfe.i * one - turning, 3, 0)
    local printed = tonumber(tostring(w):match "energy sent in +(%S+)")
    t:close(energy_of(v, h), printed, 1e-3 * printed)
    t:above(math.abs(printed - 6e-6), 1e-7)
end)

gcfe.test("a pulse's omega multiplies it by a cosine", function(t)
    local own, written = gcfe.minkowski { nrho = 41, ntheta = 4 }, gcfe.minkowski { nrho = 41,
        ntheta = 4 }
    own:boundary("right", { wave = gcfe.pulse { duration = 0.8, start = 0.1, omega = 9 } })
    written:boundary("right", { wave = function(s, theta)
        return math.sin(math.pi * math.max(s - 0.1, 0) / 0.8) ^ 8 * math.cos(9 * (s - 0.5))
            * math.sin(theta) ^ 2
    end })
    runs.warnings(function()
        own:evolve(0.6)
        written:evolve(0.6)
    end)
    t:close(own:get("psi0", 1.1, 1), written:get("psi0", 1.1, 1), 1e-12)
    t:above(own:get("psi0", 1.1, 1):abs(), 0.1)
end)

gcfe.test("a packet that does not fit is refused, with the option to change", function(t)
    local wave = gcfe.packet { energy = 1e-6, duration = 40, l = 3, m = 2 }
    for option, value in pairs { ntheta = 3, nphi = 4, nrho = 31, rho = { 0.5, 3 } } do
        t:error(function()
            gcfe.schwarzschild { m = 1, wave = wave, [option] = value }
        end, option)
    end
    local plain = gcfe.packet { energy = 1e-6, duration = 40 }
    t:error(function()
        gcfe.schwarzschild { wave = plain, spherical = true }
    end, "spherical")
    t:warns(function()
        gcfe.schwarzschild { m = 1, wave = plain, nrho = 101 }
    end, "nrho = 101 is too few")
    local sim = gcfe.schwarzschild { nrho = 21, ntheta = 4 }
    t:error(function()
        sim:boundary("right", { wave = plain })
    end, "too near")
    t:error(function()
        sim:boundary("left", { wave = plain })
    end, "right only")
    t:equal(sim:boundary("right").wave, false)
end)

gcfe.test("sim.options gives the wave back, also after a checkpoint", function(t)
    local wave = gcfe.i * gcfe.packet { energy = 1e-6, duration = 20, omega = 0.1, circular = true }
    local path = os.tmpname()
    gcfe.kerr { a = 0.1, m = 1, wave = wave }:save(path)
    local loaded = gcfe.load(path)
    os.remove(path)
    t:equal(loaded:boundary("right").wave, wave)
    t:equal(runs.fingerprint(gcfe.kerr(loaded.options)), runs.fingerprint(loaded))
end)

gcfe.test('Schwarzschild under Theta = "auto" is the slice of that metric', function(t)
    local grid = { rho = { 0.5, 12 }, nrho = 61, ntheta = 4, spacing = "log", Theta = "auto",
        m = 1 }
    local own = gcfe.schwarzschild(grid)
    grid.m, grid.metric = nil, runs.conformally_flat(function(rho)
        return 1 + 0.5 / rho
    end)
    local slice = gcfe.slice(grid)
    for _, name in ipairs { "Theta", "psi2", "triad.P11", "triad.P22", "triad.W23", "triad.c1" } do
        t:close(own:get(name, 3, 1), slice:get(name, 3, 1), 1e-6, name)
    end
end)
