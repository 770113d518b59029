-- Empty anti-de Sitter space: a box with a regular centre, out of which nothing ever gets.
local errors = require "gcfe.base.errors"
local physics = require "physics"

local function struck(options, wave)
    local sim = gcfe.anti_de_sitter(options)
    sim:boundary("right", { wave = wave })
    return sim
end

local function pulse(amplitude, duration)
    return gcfe.pulse { amplitude = amplitude, duration = duration or 4 }
end

---Evolves on a grid that is too coarse for its wave, of which the run may warn.
local function force(sim, s)
    errors.collect_warnings(function() sim:evolve(s) end)
end

gcfe.test("without a wave nothing changes, and the radius is L tan rho", function(t)
    local sim = gcfe.anti_de_sitter { lambda = -3 / 49, nrho = 16, ntheta = 4 }
    t:quiet(function() sim:evolve(3) end)
    t:equal(sim:norm("psi"), 0)
    t:equal(sim:charges().energy, 0)
    t:close(sim:get("r", 1, 1), 7 * math.tan(1), 1e-6)
    t:close(sim:get("r", 0, 1), 0, 1e-12)
    t:close(sim:get("kretschmann", 0, 1), 8 * (3 / 49) ^ 2 / 3, 1e-12)
end)

gcfe.test("a particle falls through the centre with sin rho = sin rho_0 |cos t|", function(t)
    local sim = gcfe.anti_de_sitter { lambda = -3 / 4, nrho = 16, ntheta = 4 }
    local particle = sim:particle { rho = 0.6 }
    sim:evolve(5)
    t:close(math.sin(particle.rho[#particle.rho]), -math.sin(0.6) * math.cos(2.5), 1e-6)
end)

gcfe.test("a small pulse rings at l + 1, l + 3 (even) and l + 2, l + 4 (odd), undamped", function(t)
    local sim = struck({ nrho = 32, ntheta = 6 }, pulse(gcfe.complex(1e-7, 1e-7), 5))
    local w = t:quiet(function() return sim:follow_scri { to = 13 } end)
    t:warns(function() w:fit { from = 8 } end, "one parity at a time")
    t:quiet(function() w:fit { parity = "odd" } end)
    for parity, frequencies in pairs { even = { 3, 5 }, odd = { 4, 6 } } do
        local fit = w:fit { from = 5, parity = parity, modes = 8 }
        for _, omega in ipairs(frequencies) do
            local least = math.huge
            for _, term in ipairs(fit) do
                least = math.min(least, (term.omega - omega):abs())
            end
            t:close(least, 0, 3e-4, parity .. " " .. omega)
        end
    end
end)

gcfe.test("a resonant pulse leaves the energy 0.003901, which is the work", function(t)
    local sim = struck({ nrho = 32, ntheta = 8 },
        gcfe.pulse { amplitude = 0.01, duration = 10, omega = 3 })
    local w = t:quiet(function() return sim:follow_scri { to = 10 } end)
    t:close(w.energy[#w.u], 0.003901, 1e-3 * 0.003901)
    t:close(w.energy[#w.u], w.work[#w.u], 1e-6)
end)

gcfe.test("under a strong wave the constraints converge, at the centre too", function(t)
    local norms = {}
    for i, nrho in ipairs { 17, 34 } do
        local sim = struck({ nrho = nrho, ntheta = 14 }, pulse(gcfe.complex(0.02, 0.01)))
        force(sim, 3.3)
        norms[i] = { centre = sim:get("G0", 0, 1):abs() }
        for _, family in ipairs { "G", "torsion", "T", "Z", "J", "U", "gauge" } do
            norms[i][family] = sim:norm(family)
        end
    end
    for name, coarse in pairs(norms[1]) do
        t:ok(norms[2][name] < coarse / 10, ("%s: %g, then %g"):format(name, coarse, norms[2][name]))
    end
end)

gcfe.test("lambda only sets the unit of length", function(t)
    local unit = struck({ nrho = 16, ntheta = 6 }, pulse(0.01))
    local wide = struck({ nrho = 16, ntheta = 6, lambda = -3 / 25 }, pulse(0.01, 20))
    force(unit, 3)
    force(wide, 15)
    t:close(wide:charges().energy / unit:charges().energy, 5, 1e-8)
    t:close(wide:get("physical.psi0", 0.4, 1) / unit:get("physical.psi0", 0.4, 1), 1 / 25, 1e-9)
end)

gcfe.test("a wave about a tilted axis gives the invariants of the untilted run", function(t)
    local tilt, amplitude, wave = 0.9, gcfe.complex(0.01, 0.005), nil
    for m = -2, 2 do
        local part = gcfe.pulse { amplitude = amplitude * physics.wigner(2, m, tilt), m = m,
            duration = 3 }
        wave = wave and wave + part or part
    end
    local upright = struck({ nrho = 16, ntheta = 7, dt = 0.0125 }, pulse(amplitude, 3))
    force(upright, 2.6)
    local tilted = struck({ nrho = 16, ntheta = 7, nphi = 13, dt = 0.0125 }, wave)
    force(tilted, 2.6)
    t:close(tilted:charges().energy / upright:charges().energy, 1, 1e-5)
    local from_axis = math.acos(math.cos(1.7) * math.cos(tilt)
        + math.sin(1.7) * math.sin(tilt) * math.cos(2.2))
    for _, rho in ipairs { 0, 0.7 } do
        local got = tilted:get("weylI", rho, 1.7, { phi = 2.2 })
        t:close(got / upright:get("weylI", rho, from_axis), 1, 1e-4)
    end
end)

gcfe.test("noise on every field does not grow, and its constraints die away", function(t)
    for _, grid in ipairs { { 16, 8, 1, 12 }, { 32, 6, 1, 5 }, { 16, 5, 6, 4 } } do
        local sim = gcfe.anti_de_sitter { nrho = grid[1], ntheta = grid[2], nphi = grid[3] }
        local quiet_J = sim:norm("J")
        sim:noise { amplitude = 1e-8 }
        sim:noise { amplitude = 0 }
        local G = sim:norm("G")
        t:quiet(function() sim:evolve(grid[4]) end)
        t:ok(sim:norm("psi") < 1e-8 and sim:get("psi2", 0, 1):abs() < 3e-8)
        t:ok(sim:norm("G") < G / 10)
        t:close(sim:norm("J") / quiet_J, 1, 0.1)
    end
end)

gcfe.test("a wave that would collapse ends the run, and leaves the state whole", function(t)
    local sim = struck({ nrho = 20, ntheta = 10, lambda = -3 / 4 }, pulse(0.2, 6))
    t:warns(function()
        t:error(function() sim:evolve(8) end, "collapse to a black hole")
    end)
    local s, energy = sim.s, sim:charges().energy
    t:ok(s > 4 and s < 5.2 and energy > 1 and sim:norm("psi") < math.huge)
    t:error(function() sim:step() end, "collapse to a black hole")
    t:equal(sim.s, s)
    t:equal(sim:charges().energy, energy)
end)

gcfe.test("a cascade that reaches the last l is warned of, and more points help", function(t)
    local wave = gcfe.pulse { amplitude = 0.02, duration = 6, omega = 3 }
        + gcfe.pulse { amplitude = 0.004, duration = 6, omega = 5, l = 4 }
    for ntheta, is_lost in pairs { [6] = true, [12] = false } do
        local warnings = errors.collect_warnings(function()
            struck({ nrho = 18, ntheta = ntheta }, wave):evolve(18)
        end)
        t:equal(table.concat(warnings):find("cascades.*points in theta") ~= nil, is_lost)
    end
end)

gcfe.test("a wave that is too short for the grid is warned of", function(t)
    t:warns(function() struck({ nrho = 16, ntheta = 4 }, pulse(1e-6, 0.7)):evolve(2) end, "nrho")
end)

gcfe.test("the terms add up to the rate, which is that of a step, on scri too", function(t)
    local wave = pulse(gcfe.complex(0.02, 0.01), 8)
    local sim = struck({ nrho = 20, ntheta = 8, lambda = -3 / 4 }, wave)
    force(sim, 4.6)
    local later, ds = sim:copy(), 1e-5
    force(later, sim.s + ds)
    for _, name in ipairs { "psi0", "psi2", "K01", "P101", "triad.c1" } do
        for _, rho in ipairs { 0, 0.7, math.pi / 2 } do
            local rate, sum = sim:rate(name, rho, 1), 0
            for _, term in ipairs(sim:terms(name, rho, 1)) do
                sum = sum + term.value
            end
            local label = name .. " at " .. rho
            t:close(sum, rate, 1e-10, label)
            t:close((later:get(name, rho, 1) - sim:get(name, rho, 1)) / ds, rate, 1e-4, label)
        end
    end
end)

gcfe.test("a twin on another grid goes on with the same wave", function(t)
    local sim = struck({ nrho = 32, ntheta = 8 }, pulse(0.005))
    sim:evolve(2.5)
    local twin = sim:copy { nrho = 40, ntheta = 9 }
    for _, each in ipairs { sim, twin } do
        t:quiet(function() each:evolve(4.5) end)
    end
    t:close(twin:charges().energy / sim:charges().energy, 1, 1e-3)
    t:close(twin:get("psi2", 0, 1) / sim:get("psi2", 0, 1), 1, 1e-3)
    t:equal(twin:diagnose().cause, nil)
end)

gcfe.test("a copy, a checkpoint and a rewind go on with the same bits", function(t)
    local sim = struck({ nrho = 16, ntheta = 5, nphi = 5 },
        gcfe.pulse { amplitude = 1e-3, duration = 12, m = 1 })
    sim:step(40)
    local path = os.tmpname()
    sim:save(path)
    local twins = { sim:copy(), gcfe.load(path) }
    os.remove(path)
    local function fingerprint(which)
        return ("%a %a %a %a"):format(which.s, which:norm("psi"), which:norm("U"),
            which:charges().energy)
    end
    sim:step(3)
    local earlier = sim.s
    sim:step(7)
    local wanted = fingerprint(sim)
    for _, twin in ipairs(twins) do
        twin:step(10)
        t:equal(fingerprint(twin), wanted)
    end
    sim:rewind(earlier)
    sim:step(7)
    t:equal(fingerprint(sim), wanted)
end)
