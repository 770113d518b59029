-- What the tests of the physics share.
local physics = {}

physics.FAMILIES = { "G", "torsion", "T", "Z", "J", "U", "gauge" }

---Sends the paper's pulse in on a side, and returns the simulation.
function physics.strike(sim, side, amplitude, mode)
    sim:boundary(side, { mode = mode, wave = gcfe.pulse { amplitude = amplitude } })
    return sim
end

---Calls `measure(size)` for each size. Returns its results as a list, or as lists by key.
function physics.ladder(sizes, measure)
    local results = {}
    for i, size in ipairs(sizes) do
        local result = measure(size)
        if type(result) == "number" then
            results[i] = result
        else
            for key, value in pairs(result) do
                results[key] = results[key] or {}
                results[key][i] = value
            end
        end
    end
    return results
end

---The root mean square of each family of constraints.
function physics.violations(sim)
    local sizes = {}
    for family, norm in pairs(sim:constraints()) do
        sizes[family] = norm.rms
    end
    return sizes
end

---Checks that every family falls at the third order, that of the operator's ends, or faster.
function physics.check_convergence(t, sizes, tolerance)
    for _, family in ipairs(physics.FAMILIES) do
        t:order(sizes[family], 3, { tolerance = tolerance })
    end
end

---Brill-Lindquist data: holes of mass `m` at (x, z), as a metric for gcfe.slice.
function physics.brill_lindquist(holes)
    return function(rho, theta, phi)
        local factor = 1
        for _, hole in ipairs(holes) do
            local x, z = hole.x or 0, hole.z or 0
            local along = x * math.sin(theta) * math.cos(phi) + z * math.cos(theta)
            factor = factor + hole.m / (2 * math.sqrt(rho ^ 2 - 2 * rho * along + x ^ 2 + z ^ 2))
        end
        local w = factor ^ 4
        return { rr = w, tt = w * rho ^ 2, pp = w * rho ^ 2 }, factor
    end
end

---Wigner's d^l_m0, for l = 2 and 3.
function physics.wigner(l, m, angle)
    local s, c = math.sin(angle), math.cos(angle)
    local d = l == 2 and { (3 * c ^ 2 - 1) / 2, 1.5 ^ 0.5 * s * c, 0.375 ^ 0.5 * s ^ 2 } or {
        (5 * c ^ 3 - 3 * c) / 2, 3 ^ 0.5 * s * (5 * c ^ 2 - 1) / 4, 1.875 ^ 0.5 * s ^ 2 * c,
        5 ^ 0.5 * s ^ 3 / 4,
    }
    return (m > 0 and (-1) ^ m or 1) * d[math.abs(m) + 1]
end

---The pulse with m = 0 and the duration 0.4, about an axis that is tilted toward x.
function physics.tilted_pulse(amplitude, l, tilt)
    local wave
    for m = tilt == 0 and 0 or -l, tilt == 0 and 0 or l do
        local size = amplitude * physics.wigner(l, m, tilt)
        local pulse = gcfe.pulse { amplitude = size, l = l, m = m, duration = 0.4 }
        wave = wave and wave + pulse or pulse
    end
    return wave
end

---Simpson's rule on an odd number of equally spaced values.
function physics.simpson(values, spacing)
    local sum = values[1] + values[#values]
    for i = 2, #values - 1 do
        sum = sum + (i % 2 == 0 and 4 or 2) * values[i]
    end
    return sum * spacing / 3
end

return physics
