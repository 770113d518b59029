-- Two black holes: their first slice, and what they radiate.
local collisions = require "collisions"
local runs = require "runs"

---The energy radiated by equal holes over that of the close limit, less 1.
local function excess_of(m, L, rho)
    local sim = gcfe.brill_lindquist { m = m, separation = L * m, rho = rho, nrho = 61, ntheta = 8 }
    local energy = collisions.radiated(sim:follow_scri { to = 85 * m }, 4)
    return energy / (m * collisions.CLOSE_LIMIT * L ^ 4) - 1
end

gcfe.test("the common horizon has its known area, for any mass", function(t)
    for _, case in ipairs { { 1, 0.2, 0.9999094 }, { 3, 0.5, 0.9964999 } } do
        local m = case[1]
        local horizon = gcfe.brill_lindquist { m = m, separation = case[2] * m }:horizon()
        t:close(horizon.area / (16 * math.pi * m * m), case[3], 1e-7)
    end
end)

gcfe.test("up to the limit, the grid starts just inside the horizon", function(t)
    for _, ratio in ipairs { 1, 1.3, 2, 0.25, 30 } do
        local limit = (1 + ratio) / (3 * math.max(ratio, 1))
        local sim = gcfe.brill_lindquist { m = 1, separation = limit, ratio = ratio, nrho = 81 }
        t:close(sim.rho[1] / sim:horizon().rho_min, 0.98, 0.01)
        t:error(function()
            gcfe.brill_lindquist { m = 1, separation = 1.001 * limit, ratio = ratio }
        end, "inside their common horizon")
    end
    t:error(function() gcfe.brill_lindquist { separation = 0.7 } end, "at most 0.3333 for m = 0.5")
    t:error(function()
        gcfe.brill_lindquist { m = 1, separation = 0.4, rho = { 0.2, 12 } }
    end, "outside both holes")
end)

gcfe.test("ends that disturb the waveform get a warning", function(t)
    local cases = { ["outside the common"] = { 0.5, 30 }, ["12m or more"] = { 0.4, 5 } }
    for words, rho in pairs(cases) do
        local warnings = runs.warnings(function()
            gcfe.brill_lindquist { m = 1, separation = 0.4, rho = rho, nrho = 41 }
        end)
        t:ok(table.concat(warnings):find(words), words)
    end
end)

gcfe.test("the energy tends to the close limit, with a correction in L^2", function(t)
    local excess = { excess_of(2, 0.1), excess_of(1, 0.2), excess_of(0.5, 0.4) }
    t:close((4 * excess[1] - excess[2]) / 3, 0, 3e-4)
    t:close((excess[3] - excess[2]) / (excess[2] - excess[1]), 4, 0.2)
    t:close(excess_of(1, 0.2, { 0.45, 12 }), excess[2], 0.003)
end)

gcfe.test("unequal holes recoil, ring, and end as one hole of the Bondi mass", function(t)
    local sim = gcfe.brill_lindquist { m = 1, separation = 0.4, ratio = 2, nrho = 101, ntheta = 12 }
    sim:follow_scri { to = 0 }
    local first, w = sim:bondi(), sim:follow_scri { to = 80 }
    local energy, momentum = collisions.radiated(w, 6)
    local last, horizon = sim:bondi(), sim:horizon()
    t:above(math.abs(momentum), 0.01 * energy)
    t:close((last.momentum.z - first.momentum.z) / momentum, -1, 0.01)
    t:close((1 - last.energy) / energy, 1, 0.01)
    t:close(horizon.mass, last.mass, 0.02 * energy)
    t:close(horizon.mass * w:ringdown { l = 2, from = 50, to = 80 }, collisions.RINGING, 1e-3)
end)

gcfe.test("a saved collision keeps its options", function(t)
    local path = os.tmpname()
    local sim = gcfe.brill_lindquist { separation = 0.1, ratio = 3, nrho = 61 }
    sim:save(path)
    local loaded = gcfe.load(path)
    os.remove(path)
    t:equal(loaded.options.ratio, 3)
    t:equal(loaded:horizon().area, sim:horizon().area)
end)
