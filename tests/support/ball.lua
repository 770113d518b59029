-- An exact weak wave through the centre of flat space.
--
-- On Einstein's cylinder, with R = sin rho, Z = R^3 psi_2 obeys Z_tt = Z'' - l (l + 1) Z / R^2. Its
-- regular modes are R^(l + 1) times Gegenbauer's polynomials in cos rho, with whole frequencies.
-- A Gaussian sum of them is a shell that closes on the centre at the time FOCUS, and opens again.
-- The Bianchi equations give R^3 psi_0 and R^3 psi_4 as D(R^2 D Z), with D = d/dt +- d/drho.
local ball = {}

local FOCUS, WIDTH, MODES = 2.75, 0.17, 50

local function factorial(n)
    return n <= 1 and 1.0 or n * factorial(n - 1)
end

---The harmonic of a field with this spin weight, from Wigner's sum.
function ball.harmonic(weight, l, m, theta, phi)
    local sum, c, s = 0, math.cos(theta / 2), math.sin(theta / 2)
    for k = math.max(0, weight - m), math.min(l + weight, l - m) do
        sum = sum + (-1) ^ (m - weight + k) * c ^ (2 * l + weight - m - 2 * k)
            * s ^ (m - weight + 2 * k) / (factorial(l + weight - k) * factorial(k)
            * factorial(m - weight + k) * factorial(l - m - k))
    end
    return gcfe.complex(math.cos(m * phi), math.sin(m * phi)) * sum * math.sqrt((2 * l + 1)
        / (4 * math.pi) * factorial(l + m) * factorial(l - m) * factorial(l + weight)
        * factorial(l - weight))
end

---The radial factors of psi_0, psi_2 and psi_4, by k, in the conformal Gauss gauge.
local function radial(l, s, rho)
    local time, R, C = 2 * math.atan(s, 2 - s) - FOCUS, math.sin(rho), math.cos(rho)
    local y, y_t, y_tt, y_r, y_rt = 0, 0, 0, 0, 0 -- Z = R^(l + 1) y
    local g, g_before, slope, slope_before = 1, 0, 0, 0
    for n = 0, MODES do
        local omega = l + 1 + n
        local size = math.exp(-(omega * WIDTH) ^ 2 / 2)
        local wave, rate = size * math.sin(omega * time), size * omega * math.cos(omega * time)
        y, y_t, y_tt = y + wave * g, y_t + rate * g, y_tt - omega ^ 2 * wave * g
        y_r, y_rt = y_r - R * wave * slope, y_rt - R * rate * slope
        local a, b = 2 * omega / (n + 1), (n + 2 * l + 1) / (n + 1)
        g, g_before, slope, slope_before =
            a * C * g - b * g_before, g, a * (g + C * slope) - b * slope_before, slope
    end
    local even = 2 * R * R * y_tt + (l + 1) * (l + 2 * C * C) * y + 2 * C * R * y_r
    local odd = 2 * R * ((l + 2) * C * y_t + R * y_rt)
    local scale = R ^ (l - 2) * (4 / (s * s + (2 - s) ^ 2)) ^ 3
    local norm = math.sqrt((l - 1) * l * (l + 1) * (l + 2))
    return { [0] = scale * (even + odd) / norm, [2] = scale * y, [4] = scale * (even - odd) / norm }
end

---Sends the wave with these {l, m} into a new run. Returns the largest error of psi_0, psi_2 and
---psi_4 over their peak: at all the places tried, and at rho = 0.
function ball.wave_error(options, modes)
    local AMPLITUDE = 1e-13
    local function exact(s, rho)
        local factors = {}
        for i, mode in ipairs(modes) do
            factors[i] = radial(mode[1], s, rho)
        end
        return function(k, theta, phi)
            local sum = 0
            for i, mode in ipairs(modes) do
                sum = sum + factors[i][k] * ball.harmonic(2 - k, mode[1], mode[2], theta, phi)
            end
            return AMPLITUDE * sum
        end
    end
    options.centre = true
    local sim, now, edge, shapes = gcfe.minkowski(options), nil, {}, {}
    sim:boundary("right", { wave = function(s, theta, phi)
        local sum, place = 0, theta + 10 * phi
        shapes[place] = shapes[place] or {}
        for i, mode in ipairs(modes) do
            edge[i] = s == now and edge[i] or AMPLITUDE * radial(mode[1], s, math.pi / 2)[0]
            shapes[place][i] = shapes[place][i] or ball.harmonic(2, mode[1], mode[2], theta, phi)
            sum = sum + edge[i] * shapes[place][i]
        end
        now = s
        return sum
    end })
    local peak, worst, central = 0, 0, 0
    for _, s in ipairs { 1, 1.3, 1.5, 1.6, 1.7, 1.8, 2, 2.2 } do
        sim:evolve(s)
        for _, rho in ipairs { 0, 0.01, 0.05, 0.15, 0.3, 0.5, 0.8, 1.2 } do
            local at = exact(s, rho)
            for k = 0, 4, 2 do
                local value = at(k, 1, 0.7)
                local miss = (sim:get("psi" .. k, rho, 1, { phi = 0.7 }) - value):abs()
                peak, worst = math.max(peak, value:abs()), math.max(worst, miss)
                central = rho == 0 and math.max(central, miss) or central
            end
        end
    end
    return worst / peak, central / peak
end

return ball
