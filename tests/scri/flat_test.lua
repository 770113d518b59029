-- The scri of flat space about a centre, up to timelike infinity.

local function largest_miss(w)
    local worst = 0
    for _, R in ipairs(w:reflection {}.reflection) do
        worst = math.max(worst, math.abs(R - 1))
    end
    return worst
end

gcfe.test("a weak packet comes back whole and on time, and nothing is left", function(t)
    local sim = gcfe.minkowski { centre = true, ntheta = 5,
        wave = gcfe.packet { energy = 1e-6, duration = 300 } }
    t:quiet(function()
        local w = sim:follow_scri {}
        t:below(largest_miss(w), 0.002)
        t:close(w.energy[1] / 1e-6, 1, 1e-3)
        t:close(w:radiated {}.energy / 1e-6, 1, 1e-4)
        t:below(math.abs(w.energy[#w.u]), 1e-12)

        -- Light that enters at v = 0 meets the centre at t = r. The first cut has t - r = cut.
        local scale, right = sim.options.scale, sim.options.rho[2]
        local r, cut = 2 * scale * math.tan(right / 2), 2 * scale / math.tan(right)
        local v, h = w:incoming()
        local peak = h[#v // 2 + 1]:abs()
        for i = 1, #v, 10 do
            local echo = w:at(v[i] + r - cut, "h", 2, 0) - w:at(0, "h", 2, 0)
            t:close(echo:abs(), h[i]:abs(), 2e-3 * peak)
        end

        sim:evolve(2.05)
        t:equal(sim.u, nil)
        t:equal(#sim:follow_scri {}.u, #w.u)
    end)
    t:error(function()
        sim:bondi()
    end, "timelike infinity")
    t:error(function()
        sim:follow_scri {}:ringdown {}
    end, "no hole")
    sim:rewind(1.5)
    t:below(largest_miss(sim:follow_scri {}), 0.002)
end)

gcfe.test("a strong wave radiates all its energy, and psi stays finite", function(t)
    local sim = gcfe.minkowski { centre = true, nrho = 56, ntheta = 10, cfl = 1,
        wave = function(s, theta)
            return s < 0.6 and math.sin(theta) ^ 2 * (1 + math.cos(theta))
                * math.sin(math.pi * s / 0.6) ^ 8 or 0
        end }
    t:quiet(function()
        local w = sim:follow_scri { to = 50 }
        t:close(w:radiated {}.energy / w.energy[1], 1, 1e-3)
        t:below(math.abs(sim:bondi().energy), 1e-4 * w.energy[1])
        sim:evolve(2)
    end)
    t:below(sim:get("psi2", 0, 0):abs(), 0.01)
end)

gcfe.test("a grid that does not suit the packet is reported", function(t)
    local packet = gcfe.packet { energy = 1e-6, duration = 10 }
    t:warns(function()
        gcfe.minkowski { centre = true, wave = packet, rho = { 0, 0.8 } }
    end, "pi/3")
    t:warns(function()
        local sim = gcfe.minkowski { centre = true, wave = packet, nrho = 52, ntheta = 5 }
        sim:follow_scri { to = 5 }
    end, "nrho = 52")
    for _, wave in ipairs { gcfe.pulse { duration = 0.2 }, function(s, theta)
        return s < 0.2 and math.sin(theta) ^ 2 * math.sin(math.pi * s / 0.2) ^ 8 or 0
    end } do
        local _, warnings = t:warns(function()
            gcfe.minkowski { centre = true, nrho = 40, ntheta = 4, wave = wave }:evolve(0.3)
        end, "too short for the grid")
        t:equal(table.concat(warnings):find("caustic"), nil)
    end
end)
