-- Black holes in awkward coordinates, as data for gcfe.slice.
local holes = {}

local function directions(theta, phi)
    local st, ct, sp, cp = math.sin(theta), math.cos(theta), math.sin(phi), math.cos(phi)
    return { st * cp, st * sp, ct }, { ct * cp, ct * sp, -st }, { -sp, cp, 0 }
end

local function dot(x, y)
    return x[1] * y[1] + x[2] * y[2] + x[3] * y[3]
end

local function times(matrix, v)
    return { dot(matrix[1], v), dot(matrix[2], v), dot(matrix[3], v) }
end

---Kerr with m = 1, whose own Cartesian point is `matrix` (x - centre) at the grid's point x.
---Returns the metric and the curvature, which must be called in that order at each point.
function holes.kerr(a, matrix, centre)
    local shift, bases, g, k, east, across = times(matrix, centre), {}, {}, {}, {}, {}
    local pairs_of = { rr = { 1, 1 }, rt = { 1, 2 }, rp = { 1, 3 }, tt = { 2, 2 }, tp = { 2, 3 },
        pp = { 3, 3 } }
    local function metric(rho, theta, phi)
        local key = theta + 1e3 * phi
        if not bases[key] then
            local u, v, w = directions(theta, phi)
            bases[key] = { times(matrix, u), times(matrix, v), times(matrix, w) }
        end
        local basis = bases[key]
        local x, y, z = rho * basis[1][1] - shift[1], rho * basis[1][2] - shift[2],
            rho * basis[1][3] - shift[3]
        local R = math.sqrt(x * x + y * y + z * z)
        local cosine, mirrored = z / R, (1 - a * a) / (4 * R)
        local r, q = R + 1 + mirrored, R - mirrored
        local Sigma, sum = r * r + (a * cosine) ^ 2, r * r + a * a
        local A = sum * sum - (q * a) ^ 2 * (1 - cosine * cosine)
        local twist = a / (Sigma * math.sqrt(A * Sigma) * R * R)

        -- Each vector's parts along phi and theta, both times sin theta, and along R.
        for i, u in ipairs(basis) do
            local outward = (x * u[1] + y * u[2] + z * u[3]) / R
            east[i] = (x * u[2] - y * u[1]) / R
            across[i] = twist * (2 * a * a * r * q * cosine * (cosine * outward - u[3])
                - (2 * r * r * sum + Sigma * (r * r - a * a)) * outward)
        end
        for name, at in pairs(pairs_of) do
            local i, j = at[1], at[2]
            local scale = (i > 1 and rho or 1) * (j > 1 and rho or 1)
            g[name] = scale * (Sigma * dot(basis[i], basis[j])
                + a * a * (1 + 2 * r / Sigma) * east[i] * east[j]) / (R * R)
            k[name] = scale * (across[i] * east[j] + across[j] * east[i])
        end
        return g
    end
    return metric, function()
        return k
    end
end

---The matrix that takes the direction (theta, phi) to the z axis.
function holes.turn(theta, phi)
    local outward, south, east = directions(theta, phi)
    return { south, east, outward }
end

---Two holes of mass 1/2 at z = +-L/2, in coordinates that are dumbbells about both: the point
---(rho, theta) is at z + i R = sqrt(w^2 + b^2), with w = rho exp(i theta).
function holes.dumbbell(L, b)
    return function(rho, theta)
        local re, im = rho ^ 2 * math.cos(2 * theta) + b * b, rho ^ 2 * math.sin(2 * theta)
        local size, angle = (re * re + im * im) ^ 0.25, math.atan(im, re) % (2 * math.pi) / 2
        local z, R = size * math.cos(angle), size * math.sin(angle)
        local w = 1 + 0.25 / math.sqrt(R * R + (z - L / 2) ^ 2)
            + 0.25 / math.sqrt(R * R + (z + L / 2) ^ 2)
        local stretch = w ^ 4 * (rho / size) ^ 2
        return { rr = stretch, tt = stretch * rho ^ 2, pp = w ^ 4 * (R / math.sin(theta)) ^ 2 }
    end
end

return holes
