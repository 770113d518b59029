-- The solution and all its constraints converge, if and only if the boundary preserves them.
local physics = require "physics"

-- An exact ingoing l = 2 wave of the linearised equations, for F(v) = 1e-12 exp(-((v - 2)/0.12)^2).
-- x[j] is the j-th derivative of F at s + rho, over rho^(5 - j).
local function linear_wave(k, s, rho, theta)
    local y, x = (s + rho - 2) / 0.12, {}
    local hermite = {
        [0] = 1, 2 * y, 4 * y ^ 2 - 2, 8 * y ^ 3 - 12 * y, 16 * y ^ 4 - 48 * y ^ 2 + 12,
    }
    for j = 0, 4 do
        x[j] = 1e-12 * math.exp(-y * y) * hermite[j] / (-0.12) ^ j / rho ^ (5 - j)
    end
    local sin, cos = math.sin(theta), math.cos(theta)
    return ({
        [0] = (1.5 * x[0] - 3 * x[1] + 3 * x[2] - 2 * x[3] + x[4]) * sin ^ 2,
        (-6 * x[0] + 9 * x[1] - 6 * x[2] + 2 * x[3]) * sin * cos,
        (3 * x[0] - 3 * x[1] + x[2]) * (3 * cos ^ 2 - 1),
        (6 * x[0] - 3 * x[1]) * sin * cos,
        1.5 * x[0] * sin ^ 2,
    })[k]
end

local function linear_wave_error(nrho, order)
    local sim = gcfe.minkowski { nrho = nrho, ntheta = 4, order = order }
    sim:boundary("right", { wave = function(s, theta) return linear_wave(0, s, 1.25, theta) end })
    sim:boundary("left", { wave = function(s, theta) return linear_wave(4, s, 0.25, theta) end })
    sim:evolve(1.6)
    local worst, largest = 0, 0
    for k = 0, 4 do
        for i = 0, 50 do
            local exact = linear_wave(k, 1.6, 0.25 + i / 50, 1)
            worst = math.max(worst, (sim:get("psi" .. k, 0.25 + i / 50, 1) - exact):abs())
            largest = math.max(largest, math.abs(exact))
        end
    end
    return worst / largest
end

gcfe.test("an exact linear wave is met at fourth order", function(t)
    local errors = physics.ladder({ 51, 101, 201 }, function(nrho)
        return linear_wave_error(nrho, 4)
    end)
    t:order(errors, 4, { tolerance = 0.25 })
    t:below(errors[3], 5e-4)

    t:below(linear_wave_error(201, 8), errors[3] / 4, "order 8")
end)

local function G_at(sim, s)
    sim:evolve(s)
    return (sim:norm("G"))
end

-- The root mean square of G from a separate solver, to its two digits.
local function check_G(t, got, known)
    for i, value in ipairs(known) do
        t:close(got[i] / value, 1, 0.03, "G against " .. value)
    end
end

gcfe.test("G falls with preserving boundaries in flat space", function(t)
    check_G(t, physics.ladder({ 101, 201 }, function(nrho)
        return G_at(physics.strike(gcfe.minkowski { nrho = nrho }, "both", 0.5), 0.62)
    end), { 4.9e-3, 6.3e-4 })
end)

gcfe.test("G falls with a preserving boundary around a black hole", function(t)
    local got = physics.ladder({ 101, 201 }, function(nrho)
        local fourth = physics.strike(gcfe.schwarzschild { nrho = nrho }, "right", 1)
        local eighth = physics.strike(gcfe.schwarzschild { nrho = nrho, order = 8 }, "right", 1)
        local early = G_at(fourth, 0.42)
        return { early = early, late = G_at(fourth, 0.82), eighth = G_at(eighth, 0.42) }
    end)
    check_G(t, got.early, { 1.2e-4, 7.5e-6 })
    check_G(t, got.late, { 8.6e-5, 7.0e-6 })
    check_G(t, got.eighth, { 1.8e-4, 4.8e-6 })
end)

gcfe.test("G does not fall with dissipative boundaries", function(t)
    check_G(t, physics.ladder({ 101, 201 }, function(nrho)
        local sim = gcfe.minkowski { nrho = nrho }
        return G_at(physics.strike(sim, "both", 0.5, "dissipative"), 0.62)
    end), { 0.21, 0.21 })
end)

gcfe.test("a switch in mid-pulse lets a violation in, and a switch back stops it", function(t)
    local kept = physics.strike(gcfe.schwarzschild { nrho = 201, ntheta = 8 }, "right", 1)
    kept:evolve(0.1)
    local spoiled = kept:copy()
    spoiled:boundary("right", "dissipative")
    t:below(1000 * G_at(kept, 0.2), G_at(spoiled, 0.2))

    spoiled:boundary("right", { wave = gcfe.pulse {} + gcfe.pulse { start = 0.25 } })
    local mended = spoiled:copy()
    mended:boundary("right", "preserving")
    mended:evolve(0.35)
    spoiled:evolve(0.35)
    t:below(100 * mended:get("G0", 1.25, 1):abs(), spoiled:get("G0", 1.25, 1):abs(), "incoming")
end)

gcfe.test("a wave that reflects at the throat keeps the constraints", function(t)
    check_G(t, physics.ladder({ 26, 51, 101 }, function(nrho)
        local sim = gcfe.schwarzschild { rho = { 0.25, 0.3125 }, nrho = nrho }
        return G_at(physics.strike(sim, "right", gcfe.complex(3, 2)), 0.38)
    end), { 5.9e-3, 7.7e-4, 9.1e-5 })
end)
