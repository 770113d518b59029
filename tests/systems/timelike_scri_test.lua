-- Black holes in anti-de Sitter space, on small grids. scripts/bench/box.lua has the long runs.
local box = require "box"

local function last(list)
    return list[#list]
end

gcfe.test("the exact hole stands still, and noise on it does not grow", function(t)
    local sim = gcfe.anti_de_sitter { lambda = -0.03, radius = 5, nrho = 21, ntheta = 4 }
    local Theta = sim:get("Theta", 0.3, 1)
    sim:evolve(30)
    t:close(sim:get("Theta", 0.3, 1), Theta, { relative = 1e-12 })
    t:close(sim:charges().energy, 3.125, 1e-12)
    t:close(sim:get("r", 0, 1), 0.8 * 5, 1e-10)
    sim:noise { amplitude = 1e-8 }
    sim:noise { amplitude = 0 }
    sim:evolve(60)
    local early = sim:norm("psi0")
    t:quiet(function() sim:evolve(300) end)
    t:below(sim:norm("psi0"), early)
end)

gcfe.test("a strong pulse does the known work, and the horizon grows to hold it", function(t)
    local sim, area = box.struck(box.pulse(0.1), { nrho = 31, ntheta = 12 }), 0
    sim:every({ ds = 0.5 }, function()
        local now = sim:horizon().area
        t:above(now, area - 1e-4)
        area = now
    end)
    local w = t:quiet(function() return sim:follow_scri { to = 14 } end)
    local energy, radius = last(w.energy), math.sqrt(area / (4 * math.pi))
    t:close(energy, 1.170786, { relative = 1e-4 })
    t:close(last(w.work), energy - 1, { relative = 2e-4 })
    t:close(radius * (1 + radius ^ 2) / 2, energy, 5e-5)
    t:close(sim:horizon().mass, energy, 5e-5)
    t:close(last(w:mode("density", 0, 0)), energy / math.sqrt(4 * math.pi), 1e-12)
    t:close(w:ringdown {}, gcfe.qnm { lambda = -3, mass = energy }, 2e-4)
end)

gcfe.test("a large hole takes the known energy from a wave of odd parity", function(t)
    local sim = box.struck(box.pulse(0.2 * gcfe.i), { radius = 4 })
    t:close(last(sim:follow_scri { to = 3 }.energy), 35.3927, { relative = 2e-5 })
end)

gcfe.test("each parity rings at its own frequency, on the whole sphere too", function(t)
    local odd = box.struck(box.pulse(1e-3 * gcfe.i), { nrho = 49, ntheta = 6 })
    t:close(odd:follow_scri { to = 9 }:ringdown {}, gcfe.complex(3.03311419, -2.40423430), 1e-3)
    local w = box.struck(box.pulse(1e-3, { m = 2 }), { ntheta = 6, nphi = 5 })
        :follow_scri { to = 12 }
    t:close(w:ringdown {}, gcfe.complex(2.15571516, -0.28549650), 2e-4)
    t:close(w:ringdown { parity = "odd" }, gcfe.complex(3.03311419, -2.40423430), 2e-2)
end)

gcfe.test("another lambda gives the same numbers, with all lengths scaled", function(t)
    local wave = gcfe.complex(0.05, 0.03)
    local one = box.struck(box.pulse(wave)):follow_scri { to = 2 }
    local ten = box.struck(box.pulse(wave, { duration = 30 }), { lambda = -0.03, radius = 10 })
        :follow_scri { to = 20 }
    t:close(last(ten.work), 10 * last(one.work), { relative = 1e-9 })
    for _, field in ipairs { "density", "flow", "stress" } do
        t:close(last(ten:mode(field, 2)), 10 * last(one:mode(field, 2)), { relative = 1e-8 })
    end
end)

gcfe.test("a turning wave gives the hole m / omega of angular momentum for its energy", function(t)
    local function wave(s, theta, phi) -- a pattern that turns with phi
        return 1e-3 * math.sin(math.pi * math.min(s / 6, 1)) ^ 8
            * ((1 - math.cos(theta)) ^ 2 * (gcfe.i * (12 * s - 2 * phi)):exp())
    end
    local sim = box.struck(wave, { nrho = 33, ntheta = 6, nphi = 5 })
    sim:evolve(6)
    local charges = sim:charges()
    t:close(charges.angular_momentum.z, (charges.energy - 1) * 2 / 12, { relative = 0.05 })
    t:close(sim:horizon().spin[3], charges.angular_momentum.z, { relative = 0.02 })
end)

gcfe.test("the local law and each family of constraints converge", function(t)
    local A, errors = 0.1, { law = {} }
    local function h(s) -- over sin(theta)^2
        return A * math.sin(math.pi * s / 3) ^ 8
    end
    for k, nrho in ipairs { 31, 61 } do
        local sim = box.struck(box.pulse(A), { nrho = nrho, ntheta = 12 })
        local theta, s, d = 1, 1.2, 1e-4
        local function psi(j, at)
            return sim:get("psi" .. j, 1, at or theta) + 0 * gcfe.i
        end
        local function flow(at) -- 8 pi sin(theta) times the coordinate component
            return (psi(1, at) + psi(3, at)).re * math.sin(at) * math.exp(-h(s) * math.sin(at) ^ 2)
        end
        sim:evolve(s - d)
        local before = -2 * psi(2).re
        sim:evolve(s)
        local divergence = (flow(theta + d) - flow(theta - d)) / (2 * d * math.sin(theta))
        local power = (psi(0) + psi(4)).re * (h(s + d) - h(s - d)) / (2 * d) * math.sin(theta) ^ 2
        for family, norms in pairs(sim:constraints()) do
            errors[family] = errors[family] or {}
            errors[family][k] = norms.rms
        end
        sim:evolve(s + d)
        errors.law[k] = math.abs((-2 * psi(2).re - before) / (2 * d) + divergence - power)
        t:below(errors.law[k], 1e-3 * math.abs(power))
    end
    for _, pair in pairs(errors) do
        t:below(pair[2], pair[1] / 8)
    end
end)
