-- The figures of docs/reference/packets.md, measured against wanted: every part, or those named.
-- No run is given an option about its grid. Times are CPU seconds, summed over the threads.
package.path = arg[0]:gsub("scripts/bench/packets.lua$", "tests/support/?.lua;") .. package.path
local barrier = require "barrier"

-- From Teukolsky's equation, for a = 0.9 and l = 2.
local KERR = {
    [2] = { { 0.4, 1.01245 }, { 0.5, 1.03678 }, { 0.55, 1.05609 }, { 0.6, 1.05804 },
        { 0.65, 0.8428 }, { 0.7, 0.24471 } },
    [-2] = { { 0.25, 0.87582 }, { 0.3, 0.52205 }, { 0.4, 0.03551 } },
}

local function report(label, value, wanted)
    print(("  %-44s %9.2g  wanted %-6g %s"):format(label, value, wanted,
        math.abs(value) <= wanted and "ok" or "MISSED"))
end

---Returns the simulation, its waveform, and the charges on the first cut.
local function run(hole, to)
    local start = os.clock()
    local sim = (hole.a and gcfe.kerr or gcfe.schwarzschild)(hole)
    sim:follow_scri { to = 0 }
    local first, w, grid = sim:charges(), sim:follow_scri { to = to }, sim.options
    print(("m = %g, a = %g: %s\n  %d x %d x %d points to rho = %g; %.1f s to u = %g"):format(hole.m,
        hole.a or 0, hole.wave, grid.nrho, grid.ntheta, grid.nphi, grid.rho[2], os.clock() - start,
        to))
    return sim, w, first
end

---Against Regge and Wheeler's equation, from the frequency `low` to `high`, in units of the mass.
local function filter(mass, packet, to, low, high, factor)
    local sim, w, first = run({ m = mass, wave = gcfe.packet(packet) * (factor or 1) }, to)
    local worst = 0
    for k = 0, 10 do
        local omega = low + k * (high - low) / 10
        worst = math.max(worst, math.abs(w:reflection { omega = omega / mass }
            - barrier.reflection(packet.l or 2, omega)))
    end
    report(("R from omega = %g to %g"):format(low, high), worst, 0.005)
    report("the first cut's energy", (first.energy - mass) / packet.energy - 1, 0.01)
    return sim, w
end

local function balance(sim, w, first, keys)
    local last, radiated = sim:charges(), w:radiated {}
    report("the balance of energy", (first.energy - last.energy) / radiated.energy - 1, 1e-3)
    for _, key in ipairs(keys) do
        local miss, size = 0, 0
        for a = 1, 3 do
            miss = miss + (first[key][a] - last[key][a] - radiated[key][a]) ^ 2
            size = size + radiated[key][a] ^ 2
        end
        report("the balance of " .. key, math.sqrt(miss / size), 1e-3)
    end
end

local parts = {}

function parts.schwarzschild()
    local _, w = filter(1, { energy = 1e-6, duration = 40 }, 130, 0.25, 0.5)
    local spectrum, sum = w:spectrum {}, 0
    for k, omega in ipairs(spectrum.omega) do
        sum = sum + (omega * spectrum.amplitude[k]):abs() ^ 2
    end
    report("Parseval's sum", sum * (spectrum.omega[2] - spectrum.omega[1]) / (32 * math.pi ^ 2)
        / w:radiated {}.energy - 1, 1e-3)
    filter(20, { energy = 2e-5, duration = 800 }, 2600, 0.25, 0.5)
end

function parts.harmonics()
    filter(1, { energy = 1e-6, duration = 30, l = 3 }, 130, 0.35, 0.8)
    filter(1, { energy = 1e-6, duration = 30, l = 3 }, 130, 0.35, 0.8, gcfe.i)
    filter(1, { energy = 1e-6, duration = 30, l = 4 }, 130, 0.5, 1)
    filter(1, { energy = 1e-6, duration = 40, m = 2 }, 130, 0.25, 0.5)
end

function parts.shapes()
    filter(1, { energy = 1e-6, duration = 15 }, 110, 0.45, 1)
    filter(1, { energy = 1e-6, duration = 120 }, 260, 0.07, 0.2)
    filter(1, { energy = 1e-6, duration = 100, omega = 0.3 }, 200, 0.25, 0.45)
    filter(1, { energy = 1e-6, duration = 40, start = 30 }, 160, 0.25, 0.5)
end

function parts.kerr()
    for m, duration in pairs { [2] = 30, [-2] = 50 } do
        local wave = gcfe.packet { energy = 1e-6, duration = duration, omega = m > 0 and 0.3 or 0.1,
            m = m, circular = true }
        local _, w = run({ m = 1, a = 0.9, wave = wave }, 170)
        local worst = 0
        for _, known in ipairs(KERR[m]) do
            worst = math.max(worst, math.abs(w:reflection { omega = known[1] } - known[2]))
        end
        report("R against Teukolsky's equation", worst, 0.01)
    end
end

function parts.strong()
    local sim, w = run({ m = 1, wave = gcfe.packet { energy = 0.05, duration = 40 } }, 200)
    report("the horizon's mass plus the radiated", (sim:horizon().mass + w:radiated {}.energy - 1)
        / 0.05 - 1, 0.02)
end

function parts.charges()
    local sim, w, first = run({ m = 1, wave = gcfe.packet { energy = 2e-3, duration = 30 }
        + gcfe.packet { energy = 2e-3, duration = 30, l = 3 } }, 120)
    balance(sim, w, first, { "momentum" })
    sim, w, first = run({ m = 1, a = 0.5, wave = gcfe.packet { energy = 1e-4, duration = 30, m = 2,
        omega = 0.1, circular = true } }, 120)
    balance(sim, w, first, { "momentum", "angular_momentum" })
end

for _, name in ipairs(arg[1] and arg
    or { "schwarzschild", "harmonics", "shapes", "kerr", "strong", "charges" }) do
    parts[name]()
end
