-- Options for gcfe.slice: one black hole of mass m, in several coordinates, out to about R m.
local runs = require "runs"

local slices = {}

function slices.isotropic(m, R)
    return { rho = { m / 2, R * m }, metric = runs.conformally_flat(function(rho)
        return 1 + m / (2 * rho)
    end) }
end

---The same slice, with r = m (1 + cosh rho), so that the throat is at rho = 0.
function slices.hyperbolic(m, R)
    return { rho = { 0, math.log(2 * R) }, metric = function(rho)
        local square = (m * (1 + (math.exp(rho) + math.exp(-rho)) / 2)) ^ 2
        return { rr = square, tt = square, pp = square }
    end }
end

---Painleve and Gullstrand's flat slice, from just inside the horizon.
function slices.raindrop(m, R)
    return {
        rho = { 1.8 * m, R * m },
        metric = runs.conformally_flat(function() return 1 end),
        curvature = function(r)
            local k = math.sqrt(2 * m / r ^ 3)
            return { rr = k / 2, tt = -k * r ^ 2, pp = -k * r ^ 2 }
        end,
    }
end

---Kerr's quasi-isotropic slice, and the Theta of gcfe.kerr.
function slices.kerr(m, R, a)
    local throat = math.sqrt(m ^ 2 - a ^ 2) / 2
    local function parts(rho, theta)
        local r, q = rho + m + throat ^ 2 / rho, rho - throat ^ 2 / rho
        return r, q, r ^ 2 + (a * math.cos(theta)) ^ 2,
            (r ^ 2 + a ^ 2) ^ 2 - (q * a * math.sin(theta)) ^ 2
    end
    return {
        rho = { throat, R * m },
        metric = function(rho, theta)
            local _, _, Sigma, A = parts(rho, theta)
            return { rr = Sigma / rho ^ 2, tt = Sigma, pp = A / Sigma }
        end,
        curvature = function(rho, theta)
            local r, q, Sigma, A = parts(rho, theta)
            local spin = m * a * math.sin(theta) / (Sigma * math.sqrt(A * Sigma))
            return { rp = -spin * (2 * r ^ 2 * (r ^ 2 + a ^ 2) + Sigma * (r ^ 2 - a ^ 2)) / rho,
                tp = spin * a ^ 2 * r * q * math.sin(2 * theta) }
        end,
        Theta = function(rho) return parts(rho, 0) ^ -2 end,
    }
end

---Makes the slice, with more options.
function slices.make(options, more)
    for key, value in pairs(more) do
        options[key] = value
    end
    return gcfe.slice(options)
end

return slices
