-- The conformal Gauss system on a ball: flat space and de Sitter space.
local ball = require "ball"

---On grids this coarse the monitors speak, and rightly.
local function coarse_error(t, options, modes)
    local worst, central
    t:warns(function()
        worst, central = ball.wave_error(options, modes)
    end, "wave")
    return worst, central
end

gcfe.test("a weak wave crosses the centre as the exact solution does", function(t)
    local modes = { { 2, 0 }, { 3, 0 } }
    local coarse = coarse_error(t, { nrho = 40, ntheta = 6, cfl = 1 }, modes)
    local fine, central = ball.wave_error({ nrho = 80, ntheta = 6, cfl = 1 }, modes)
    t:below(fine, 1e-4)
    t:below(central, 1e-4)
    t:below(fine, coarse / 2 ^ 6)
end)

gcfe.test("and so on the whole sphere, with an odd and an even nphi", function(t)
    local level = coarse_error(t, { nrho = 32, ntheta = 4, cfl = 1 }, { { 2, 0 }, { 3, 0 } })
    for nphi = 5, 6 do
        local options = { nrho = 32, ntheta = 4, nphi = nphi, cfl = 1 }
        t:below(coarse_error(t, options, { { 2, 1 }, { 3, -2 } }), 1.3 * level)
    end
end)

gcfe.test("the backgrounds are flat space and de Sitter space, at any scale", function(t)
    local flat = gcfe.minkowski { centre = true, scale = 3, nrho = 32, ntheta = 4 }
    local cosmos = gcfe.de_sitter { lambda = 0.75, nrho = 32, ntheta = 4 }
    flat:evolve(0.7)
    cosmos:evolve(0.7)
    local tau = 2 * math.atan(0.7, 1.3)
    for _, rho in ipairs { 0, 0.01, 0.3, 1.2 } do
        t:close(flat:get("r", rho, 1),
            3 * (math.tan((tau + rho) / 2) - math.tan((tau - rho) / 2)), 1e-7)
        t:close(cosmos:get("r", rho, 1), 2 * math.sin(rho) / math.cos(2 * math.atan(0.35)), 1e-7)
    end
    t:equal(flat:get("triad.t2", 0, 1), math.huge)
    for _, sim in ipairs { flat, cosmos } do
        for name, norm in pairs(sim:constraints()) do
            t:below(norm.max, 1e-4, name)
        end
        t:equal((sim:horizon()), nil)
    end
end)

gcfe.test("a strong wave keeps every constraint at the centre, which is one point", function(t)
    local largest = {}
    for i, nrho in ipairs { 30, 60 } do
        local sim = gcfe.minkowski { centre = true, nrho = nrho, ntheta = 10, cfl = 1 }
        sim:boundary("right", { wave = gcfe.pulse { amplitude = gcfe.complex(1, 0.5), duration = 1 }
            + gcfe.pulse { amplitude = 0.5, duration = 1, l = 3 } })
        sim:evolve(1.45)
        largest[i] = 0
        for _, rho in ipairs { 0, 0.03, 0.1 } do
            for name, value in pairs(sim:inspect(rho, 0.8)) do
                if name:find("^[GTZJ]%d") or name:find("%.") and not name:find("^[tp][rh]") then
                    largest[i] = math.max(largest[i], (value * gcfe.i):abs())
                end
            end
        end
        local invariant = sim:get("weylI", 0, 0.3)
        t:above(invariant:abs(), 0.1)
        t:close(sim:get("weylI", 0, 2) / invariant, 1, nrho == 30 and 1e-2 or 1e-3)
    end
    t:below(largest[2], largest[1] / 8)
end)

gcfe.test("de Sitter space takes a wave to a spacelike scri, where psi converges", function(t)
    local values = {}
    for i, nrho in ipairs { 30, 45, 68 } do
        local sim = gcfe.de_sitter { nrho = nrho, ntheta = 8, cfl = 1,
            wave = gcfe.pulse { duration = 0.8 } }
        sim:evolve(2)
        t:close(sim:get("Theta", 0.4, 1), 0, 1e-14)
        values[i] = sim:get("psi0", 0.4, 1)
    end
    t:above(values[3]:abs(), 0.1)
    t:below((values[3] - values[2]):abs(), (values[2] - values[1]):abs() / 1.5 ^ 4)
end)

gcfe.test("noise does not grow at the centre", function(t)
    for _, make in ipairs { gcfe.minkowski, gcfe.de_sitter } do
        for _, grid in ipairs { { 16, 1 }, { 32, 1 }, { 16, 3 } } do
            local sim = make { centre = make == gcfe.minkowski or nil, nrho = grid[1], ntheta = 10,
                nphi = grid[2], cfl = 1 }
            sim:noise { amplitude = 1e-8, seed = 1 }
            sim:evolve(2) -- where the flat gauge has its first scale again
            for k = 0, 4 do
                t:below(sim:get("psi" .. k, 0, 1):abs(), 1e-7)
            end
        end
    end
end)

gcfe.test("a wave that would collapse ends the run, and leaves the state whole", function(t)
    local sim = gcfe.minkowski { centre = true, ntheta = 8,
        wave = gcfe.packet { energy = 1, duration = 10 } }
    t:error(function()
        sim:follow_scri {}
    end, "collapse to a black hole")
    t:below(sim:norm("psi"), math.huge)
    sim:rewind(0.1)
    sim:step()
    t:below(sim.s, 0.11)
end)

gcfe.test("a ball refuses what it cannot take, and says why", function(t)
    for text, options in pairs {
        ["add centre = true"] = { rho = { 0, 1 } },
        ["must start at 0"] = { centre = true, rho = { 0.1, 1 } },
        ["end below pi"] = { centre = true, rho = { 0, 3.2 } },
        ["even spacing"] = { centre = true, spacing = "log" },
        ["spherical = true"] = { centre = true, spherical = true },
        ["smooth at the centre"] = { centre = true, kappa = function(rho)
            return 1 + rho
        end },
        ["scale is for"] = { scale = 2 },
    } do
        t:error(function()
            gcfe.minkowski(options)
        end, text)
    end
    local sim = gcfe.de_sitter { nrho = 16, ntheta = 4 }
    t:error(function()
        sim:boundary("left", "preserving")
    end, "the centre")
    t:quiet(function()
        sim:boundary("left", "none")
    end)
    t:error(function()
        gcfe.de_sitter { wave = gcfe.packet { energy = 1e-6, duration = 1 } }
    end, "lambda = 0")
end)
