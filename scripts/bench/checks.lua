-- A run is right, or it warns. Each case is run on a grid that is too coarse, where it must warn,
-- and on one that is fine enough, where it must be quiet and give the converged value. An argument
-- picks the cases whose names hold it.
local errors = require "gcfe.base.errors"

local function struck(make, options, wave)
    return function(grid)
        local all = { m = 1, order = 8, nrho = grid[1], ntheta = grid[2], nphi = grid[3] }
        for key, value in pairs(options) do
            all[key] = value
        end
        all.order = grid.order or all.order
        local sim = make(all)
        if wave then
            sim:boundary("right", { wave = wave, mode = grid.mode })
        end
        return sim
    end
end

local function pulse(amplitude, l, m)
    return gcfe.pulse { amplitude = amplitude, duration = 0.3, l = l, m = m }
end

local function peak(w, values, from)
    local most = 0
    for i, u in ipairs(w.u) do
        most = u >= from and math.max(most, values[i]:abs()) or most
    end
    return most
end

local function change(values)
    return (values[#values] - values[1] + 0 * gcfe.i).re
end

local hole, kerr = gcfe.schwarzschild, gcfe.kerr

local CASES = {
    { "Kerr, late Psi_4", struck(kerr, { a = 0.5 }, pulse(0.01)), { 41, 6 }, { 81, 16 },
        2.47e-7, 0.02, function(sim)
            local w = sim:follow_scri { to = 40 }
            return peak(w, w:mode("psi4", 2), 30)
        end },
    { "Kerr, weak memory", struck(kerr, { a = 0.5 }, pulse(1e-4)), nil,
        { 101, 16, order = 4 }, 2.3e-6, 0.05, function(sim)
            return change(sim:follow_scri { to = 80 }:mode("h", 2))
        end },
    { "Kerr, frequency", struck(kerr, { a = 0.69 }, pulse(0.01)), { 41, 16 }, { 101, 22 },
        0.393453, 3e-4, function(sim)
            return sim:follow_scri { to = 100 }:ringdown {}.re
        end },
    { "l = 4, energy lost", struck(hole, {}, pulse(1, 4)), { 61, 5 }, { 101, 12 },
        5.26e-7, 0.02, function(sim)
            return -change(sim:follow_scri { to = 80 }.energy)
        end },
    { "horizon's gain", struck(hole, {}, pulse(16)), { 61, 5 }, { 81, 14 },
        1.18e-5, 0.02, function(sim)
            sim:follow_scri { to = 40 }
            return sim:horizon().mass - 1
        end },
    { "tail", struck(hole, {}, pulse(0.01)), { 81, 4 }, nil, 1e-15, 1, function(sim)
        local w = sim:follow_scri { to = 300 }
        return w:mode("psi4", 2)[#w.u]:abs()
    end },
    { "l = 10, energy", struck(hole, {}, pulse(0.01, 10)), { 21, 12 }, { 121, 12 },
        8.1e-13, 0.02, function(sim)
            return sim:follow_scri { to = 60 }:radiated {}.energy
        end },
    { "m = 2, Psi_4", struck(hole, {}, pulse(4, 2, 2) + pulse(4, 2, -2)), { 31, 8, 6 },
        { 41, 10, 14 }, 4.25e-4, 0.02, function(sim)
            local w = sim:follow_scri { to = 20 }
            return peak(w, w:mode("psi4", 2, 2), 10)
        end },
    { "Kerr, l = 6, memory", struck(kerr, { a = 0.5 }, pulse(1, 6)), { 61, 10 }, { 81, 20 },
        -8.45e-4, 0.02, function(sim)
            local w = sim:follow_scri { to = 100 }
            return change(w:mode("h", 6))
        end },
    { "dissipative end", struck(hole, {}, pulse(0.1)), { 121, 6, mode = "dissipative" },
        { 61, 6 }, 8.48e-5, 0.02, function(sim)
            local w = sim:follow_scri { to = 40 }
            return peak(w, w:mode("psi4", 2), 0)
        end },
    { "recoil", struck(gcfe.brill_lindquist, { separation = 0.4, ratio = 2 }), { 41, 8 }, {},
        -3.2e-8, 0.1, function(sim)
            sim:follow_scri { to = 0 }
            local first = sim:bondi().momentum.z
            sim:follow_scri { to = 80 }
            return sim:bondi().momentum.z - first
        end },
    { "short pulse", struck(hole, { m = 0.5 }, gcfe.pulse { duration = 0.05 }),
        { 101, 4, order = 4 }, { 1201, 4 }, 0.298, 0.02, function(sim)
            sim:evolve(0.6)
            return (select(2, sim:norm("psi0")))
        end },
}

local function try(make, grid, measure)
    local value
    local warnings = errors.collect_warnings(function()
        value = measure(make(grid))
    end)
    return value, warnings[1]
end

print(("%-22s %11s %6s %11s %6s %11s"):format("", "coarse", "", "fine", "", "wanted"))
for _, case in ipairs(CASES) do
    local name, make, coarse, fine, wanted, tolerance, measure = table.unpack(case, 1, 7)
    if name:find(arg[1] or "", 1, true) then
        local line, ok = ("%-41s"):format(name), true
        if coarse then
            local rough, warning = try(make, coarse, measure)
            line = ("%-22s %11.4g %6s"):format(name, rough, warning and "warns" or "quiet")
            ok = warning ~= nil
        end
        if fine then
            local value, complaint = try(make, fine, measure)
            line = ("%s %11.6g %6s"):format(line, value, complaint and "warns" or "quiet")
            ok = ok and not complaint and math.abs(value / wanted - 1) <= tolerance
        end
        print(("%-60s %11.6g  %s"):format(line, wanted, ok and "ok" or "MISSED"))
    end
end
