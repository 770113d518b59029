-- Apparent horizons, against exact areas and spins, and the area theorem.
local holes = require "holes"
local physics = require "physics"

local function check_kerr(t, horizon, m, spin, tolerance)
    local a = math.sqrt(spin[1] ^ 2 + spin[2] ^ 2 + spin[3] ^ 2) / m
    t:close(horizon.area / (8 * math.pi * m * (m + math.sqrt(m * m - a * a))), 1, tolerance)
    t:close(horizon.irreducible ^ 2 * 16 * math.pi / horizon.area, 1, 1e-14)
    t:close(horizon.mass / m, 1, tolerance)
    t:close({ horizon.spin.x, horizon.spin.y, horizon.spin.z }, spin, 5 * tolerance * m * m)
end

local function check_none(t, sim, words)
    local horizon, reason = sim:horizon()
    t:equal(horizon, nil)
    t:ok(reason:find(words, 1, true), reason)
end

gcfe.test("Kerr keeps its area and spin, on the throat and through the hand-over", function(t)
    local m, a = 2, -1.6
    local sim = gcfe.kerr { m = m, a = a, nrho = 81, ntheta = 18, order = 8 }
    check_kerr(t, sim:horizon(), m, { 0, 0, a * m }, 1e-9)
    t:close(sim:horizon():rho(1), 0.6, 1e-9)
    sim:follow_scri { to = 0 }
    t:above(sim:horizon().rho_min, 1)
    check_kerr(t, sim:horizon(), m, { 0, 0, a * m }, 1e-7)
    for u = 1, 10 do
        sim:follow_scri { to = u * m }
        t:below(sim:horizon().rho_max, 0.2)
        check_kerr(t, sim:horizon(), m, { 0, 0, a * m }, 1e-5)
    end
end)

gcfe.test("a hole off the centre is a shifted sphere", function(t)
    local x, z = 0.1, -0.12
    local horizon = gcfe.slice { rho = { 0.3, 0.8 }, nrho = 26, ntheta = 12, nphi = 14,
        metric = physics.brill_lindquist { { m = 1, x = x, z = z } } }:horizon()
    check_kerr(t, horizon, 1, { 0, 0, 0 }, 1e-7)
    for _, at in ipairs { { 0, 0 }, { 1, 2 }, { 2.5, -1 }, { math.pi, 1 } } do
        local along = x * math.sin(at[1]) * math.cos(at[2]) + z * math.cos(at[1])
        t:close(horizon:rho(at[1], at[2]), along + math.sqrt(0.25 - x * x - z * z + along ^ 2),
            1e-5)
    end
end)

gcfe.test("the spin of a tilted, shifted hole points along its axis", function(t)
    local turn = holes.turn(2, 1)
    local metric, curvature = holes.kerr(0.6, turn, { 0.03, -0.02, 0.02 })
    local sim = gcfe.slice { rho = { 0.32, 0.52 }, nrho = 13, ntheta = 8, nphi = 12,
        metric = metric, curvature = curvature }
    local spin = { 0.6 * turn[3][1], 0.6 * turn[3][2], 0.6 * turn[3][3] }
    check_kerr(t, sim:horizon(), 1, spin, 2e-6)
    sim:evolve(0.1) -- now the slice has a tilt n, and cuts the horizon unevenly
    check_kerr(t, sim:horizon(), 1, spin, 1e-4)
end)

gcfe.test("a fast spin has its size in sheared coordinates", function(t)
    local metric, curvature = holes.kerr(0.97,
        { { 1.2, 0.1, 0.2 }, { 0, 0.9, 0.1 }, { -0.2, 0.1, 1 } }, { 0, 0, 0 })
    local horizon = gcfe.slice { rho = { 0.09, 0.16 }, nrho = 13, ntheta = 12, nphi = 16,
        metric = metric, curvature = curvature }:horizon()
    local spin = horizon.spin
    t:close(math.sqrt(spin.x ^ 2 + spin.y ^ 2 + spin.z ^ 2), 0.97, 2e-5)
    t:close(horizon.mass, 1, 1e-5)
end)

gcfe.test("two holes share an outer horizon up to the known separation", function(t)
    local function pair(L)
        return gcfe.slice { rho = { 0.3, 0.7 }, nrho = 41, ntheta = 54,
            metric = holes.dumbbell(L, 0.27) }
    end
    t:close(pair(0.5):horizon().area / (16 * math.pi), 0.9964999, 1e-7)
    check_none(t, pair(0.7663), "no horizon lies wholly outside")

    -- The two surfaces part as the root of the distance from 0.7661974, and the outer one grows.
    local waists = physics.ladder({ 1e-4, 4e-4, 9e-4 }, function(less)
        return pair(0.7661974 - less):horizon().rho_min
    end)
    t:above(waists[2], waists[1])
    t:close((waists[3] - waists[2]) / (waists[2] - waists[1]), 1, 0.05)
end)

gcfe.test("a spherical run has its horizon at r = 2m until scri meets it", function(t)
    local sim = gcfe.schwarzschild { m = 1, rho = { 0.3, 1.7 }, nrho = 121, spherical = true }
    for _, s in ipairs { 0, 0.3, 0.8 } do
        sim:evolve(s)
        local horizon = sim:horizon()
        check_kerr(t, horizon, 1, { 0, 0, 0 }, 1e-7)
        t:close(sim:get("r", horizon:rho(0), 0), 2, 1e-6)
    end
    t:error(function() sim:get("r", 0.5, 0) end, "stopped")
    sim:evolve(1.5)
    check_none(t, sim, "beyond scri or the singularity")
end)

gcfe.test("with lambda it is the black hole's horizon, once that is on the grid", function(t)
    for _, lambda in ipairs { 0.1, -0.5 } do
        local sim = gcfe.kottler { lambda = lambda, rho = { lambda > 0 and 1.1 or 0.95, 3 },
            spherical = true }
        check_none(t, sim, "light leaves every sphere")
        sim:evolve(1)
        local r = 2 * sim:horizon().irreducible
        t:close(1 - 1 / r - lambda * r * r / 3, 0, 1e-6)
        t:below(r, 1.1)
    end
end)

gcfe.test("a slice through both of de Sitter's horizons gives the inner one", function(t)
    -- r = 3 - 1.5 cos rho runs from one root of F to the other; the third root is -6.
    local lambda = 3 / (1.5 ^ 2 + 1.5 * 4.5 + 4.5 ^ 2)
    local horizon = gcfe.slice { rho = { -0.5, 4 }, ntheta = 4, lambda = lambda,
        metric = function(rho)
            local r = 3 - 1.5 * math.cos(rho)
            return { rr = 3 * r / (lambda * (r + 6)), tt = r * r, pp = r * r }
        end }:horizon()
    t:close(horizon.irreducible, 0.75, 1e-9)
    t:close(horizon:rho(1), 0, 1e-7)
end)

gcfe.test("with no horizon on the grid it says why", function(t)
    check_none(t, gcfe.minkowski { nrho = 21, ntheta = 4 }, "light leaves every sphere")
    check_none(t, gcfe.schwarzschild { rho = { 0.2501, 1 }, ntheta = 4 }, "light leaves every")
    check_none(t, gcfe.schwarzschild { rho = { 0.1, 0.24 }, ntheta = 4 }, "where the grid ends")
    check_none(t, gcfe.slice { rho = { 0.42, 1 }, nrho = 21,
        metric = physics.brill_lindquist { { m = 1, z = 0.1 } } }, "where the grid starts")
end)

gcfe.test("the doubt follows the true error", function(t)
    local coarse_in_rho = gcfe.schwarzschild { m = 1, nrho = 21, spherical = true }
    coarse_in_rho:evolve(0.1)
    local coarse_in_theta = gcfe.brill_lindquist { m = 1, separation = 0.5, ntheta = 8 }
    for sim, mass in pairs { [coarse_in_rho] = 1, [coarse_in_theta] = math.sqrt(0.9964999) } do
        local horizon = sim:horizon()
        local miss = math.abs(horizon.mass - mass)
        t:above(horizon.doubt, miss / 3)
        t:below(horizon.doubt, 100 * miss)
    end
    coarse_in_rho:evolve(0.84)
    check_none(t, coarse_in_rho, "too coarse in rho")
end)

gcfe.test("under a strong wave the area only grows, up to the Bondi mass's", function(t)
    local sim = gcfe.schwarzschild { m = 1, nrho = 51, ntheta = 16, order = 8 }
    physics.strike(sim, "right", 100)
    local masses = { sim:horizon().irreducible }
    for i = 1, 8 do
        sim:evolve(0.05 * i)
        masses[#masses + 1] = sim:horizon().irreducible
    end
    for u = 0, 70, 2 do
        sim:follow_scri { to = u }
        masses[#masses + 1] = sim:horizon().irreducible
        t:below(masses[#masses], sim:bondi().mass + 1e-5)
    end
    for i = 2, #masses do
        t:above(masses[i], masses[i - 1] - 1e-7)
    end
    t:above(masses[#masses], 1.0004)
    t:close(masses[#masses], sim:bondi().mass, 1e-5)
end)

gcfe.test("a horizon prints, outlives its simulation, and checks its angles", function(t)
    local sim = gcfe.schwarzschild { nrho = 21, ntheta = 4 }
    local horizon = sim:horizon()
    sim:free()
    t:close(horizon:rho(0.3), 0.25, 1e-14)
    t:ok(tostring(horizon):find("mass +0.5$"))
    t:error(function() horizon:rho(90) end, "radians")
    t:error(function() horizon.rho(1) end, "colon")
end)
