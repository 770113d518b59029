-- What a waveform carries, against the charges on scri; and a waveform at other times and places.
local sim = gcfe.schwarzschild { m = 1, nrho = 81, ntheta = 8, nphi = 5, order = 8 }
sim:boundary("right", { wave = gcfe.pulse { duration = 0.3, m = 1 }
    + gcfe.i * gcfe.pulse { duration = 0.22, start = 0.08, m = 1 }
    + gcfe.complex(0.5, 0.5) * gcfe.pulse { duration = 0.3, l = 3 } })
sim:follow_scri { to = 0, nrho = 61 }
local first = sim:charges()
local w = sim:follow_scri { to = 3 }

local function size(v)
    return math.sqrt(v.x ^ 2 + v.y ^ 2 + v.z ^ 2)
end

gcfe.test("the fluxes are the changes of the energy, the momentum and the spin", function(t)
    local last, radiated = sim:charges(), w:radiated {}
    t:close((first.energy - last.energy) / radiated.energy, 1, 1e-3)
    for _, key in ipairs { "momentum", "angular_momentum" } do
        t:above(size(radiated[key]), 0.01 * radiated.energy, key)
        for a = 1, 3 do
            t:close(first[key][a] - last[key][a], radiated[key][a], 1e-2 * size(radiated[key]), key)
        end
    end
    t:close(w.kick.x, -radiated.momentum.x, 1e-4 * size(radiated.momentum))
end)

gcfe.test("the energy adds up over times and over modes", function(t)
    local whole, sum = w:radiated {}, 0
    for _, by_m in pairs(whole.modes) do
        for _, energy in pairs(by_m) do
            sum = sum + energy
        end
    end
    t:close(sum / whole.energy, 1, 1e-12)
    t:close((w:radiated { to = 1.234 }.energy + w:radiated { from = 1.234 }.energy) / sum, 1, 1e-7)
    local rate = (w:at(1.001, "h", 2, 1) - w:at(0.999, "h", 2, 1)) / 0.002
    t:close(w:radiated { from = 0.999, to = 1.001 }.modes[2][1] / 0.002
        / (rate:abs() ^ 2 / (16 * math.pi)), 1, 1e-2)
    t:error(function()
        w:radiated { to = 4 }
    end, "within the signal")
end)

gcfe.test("Kerr's angular momentum is a m, before and after the hand-over", function(t)
    local kerr = gcfe.kerr { m = 2, a = -0.8, nrho = 41, ntheta = 10, order = 8 }
    for _, u in ipairs { 0, 4 } do
        kerr:follow_scri { to = u }
        t:close(kerr:bondi().angular_momentum, { 0, 0, -1.6 }, 2e-5)
    end
end)

gcfe.test("w:at meets the cuts, and a resampled waveform is the same one", function(t)
    t:close(w:at(w.u[20], "psi4", 3, 0), w:mode("psi4", 3, 0)[20], 1e-15)
    local even = w:resample(0.05)
    t:equal(even.u[41], 2)
    t:close(even:mode("h", 2, 1)[41], w:at(2, "h", 2, 1), 1e-15)
    t:close(even:radiated {}.energy / w:radiated {}.energy, 1, 1e-5)
    t:close(even.energy[#even.u], w.energy[#w.u], 1e-12)
end)

gcfe.test("a detector sees the plus polarisation of a real pulse as sin(theta)^2", function(t)
    for amplitude, is_plus in pairs { [0.01] = true, [0.01 * gcfe.i] = false } do
        local hole = gcfe.schwarzschild { m = 1, nrho = 41, ntheta = 5, order = 8 }
        hole:boundary("right", { wave = amplitude * gcfe.pulse { duration = 0.3 } })
        local own = hole:follow_scri { to = 1 }
        local plus, cross = own:strain(1)
        local wanted = own:mode("h", 2, 0)[#own.u] * math.sqrt(15 / (32 * math.pi))
            * math.sin(1) ^ 2
        t:close(gcfe.complex(plus[#plus], cross[#plus]), wanted, 1e-3 * wanted:abs())
        t:equal(math.abs(plus[#plus]) > 100 * math.abs(cross[#plus]), is_plus)
    end
end)

gcfe.test("a mode that the grid lacks is zero, with a warning", function(t)
    t:warns(function()
        t:equal(w:mode("h", 3, 3)[1]:abs(), 0)
    end, "nphi = 7")
end)
