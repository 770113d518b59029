-- What theory says of particles around a hole of mass 1.
local geodesics = {}

---The largest relative errors of r against the cycloid, and of the tide against (-2, 1, 1) / r^3.
function geodesics.fall_errors(p)
    local start, path, tide = p.r[1], 0, 0
    for i, tau in ipairs(p.tau) do
        local eta = math.pi / 2
        for k = 2, 52 do
            local early = math.sqrt(start ^ 3 / 8) * (eta + math.sin(eta)) < tau
            eta = eta + (early and math.pi or -math.pi) / 2 ^ k
        end
        path = math.max(path, math.abs(2 * p.r[i] / (start * (1 + math.cos(eta))) - 1))
        for a, row in ipairs(p.tide[i]) do
            for b, value in ipairs(row) do
                local wanted = a ~= b and 0 or a == 1 and -2 or 1
                tide = math.max(tide, math.abs(value * p.r[i] ^ 3 - wanted))
            end
        end
    end
    return path, tide
end

---The velocity of light that moves inward from r with the impact parameter b.
function geodesics.aim(r, b)
    local sine = b * math.sqrt(1 - 2 / r) / r
    return { -math.sqrt(1 - sine ^ 2), 0, sine }
end

---The velocity at the apastron of r = size / (1 + e cos chi), and the advance in one period.
function geodesics.eccentric(size, e)
    local r, L, turn = size / (1 - e), size / math.sqrt(size - 3 - e ^ 2), 0
    for k = 1, 64 do
        turn = turn + math.pi / 32 / math.sqrt(1 - (6 + 2 * e * math.cos(k * math.pi / 32)) / size)
    end
    return { r = r, velocity = { 0, 0, L / math.sqrt(r ^ 2 + L ^ 2) } }, turn - 2 * math.pi
end

---The values of phi at which r is least, from parabolas.
function geodesics.periastra(p)
    local found, r, phi = {}, p.r, p.phi
    for i = 2, #r - 1 do
        if r[i] < r[i - 1] and r[i] <= r[i + 1] then
            local a, b = phi[i - 1] - phi[i], phi[i + 1] - phi[i]
            local before, after = (r[i - 1] - r[i]) / a, (r[i + 1] - r[i]) / b
            found[#found + 1] = phi[i] + (before * b - after * a) / (before - after) / 2
        end
    end
    return found
end

---dy/dx at item i, from the polynomial through five items.
local function slope(x, y, i)
    local sum = 0
    for j = i - 2, i + 2 do
        local term = j ~= i and (y[j] - y[i]) / (x[j] - x[i]) or 0
        for k = i - 2, i + 2 do
            term = (k == i or k == j) and term or term * (x[i] - x[k]) / (x[j] - x[k])
        end
        sum = sum + term
    end
    return sum
end

---By what part the energy and the angular momentum of an equatorial orbit vary, without spin. The
---first few events are of a lower order, which differences would magnify.
function geodesics.variation(p)
    local first, energy, momentum = nil, 0, 0
    for i = 8, #p.tau - 2 do
        local r = p.r[i]
        local L = r ^ 2 * slope(p.tau, p.phi, i)
        local E = math.sqrt(slope(p.tau, p.r, i) ^ 2 + (1 - 2 / r) * (1 + L ^ 2 / r ^ 2))
        first = first or { E, L }
        energy = math.max(energy, math.abs(E / first[1] - 1))
        momentum = math.max(momentum, math.abs(L / first[2] - 1))
    end
    return energy, momentum
end

---The relative error of the last dphi/dtau on a circular orbit of Kerr. Two new particles at rest
---there measure its circumference.
function geodesics.kerr_error(sim, p, a)
    local rho = p.rho[#p.s]
    local place = sim:particle { rho = rho }:separation(sim:particle { rho = rho, phi = 1e-6 })[1]
    local radius = place[3] / 1e-6
    local r, sense = radius, p.velocity[3] > 0 and 1 or -1
    for _ = 1, 50 do
        r = math.sqrt(radius ^ 2 - a ^ 2 - 2 * a ^ 2 / r)
    end
    local rate = sense / (r ^ 0.75 * math.sqrt(r ^ 1.5 - 3 * r ^ 0.5 + 2 * sense * a))
    return math.abs(slope(p.tau, p.phi, #p.s - 2) / rate - 1)
end

---Integrates x'' = -E x from the first separation. Returns by how much that misses the measured
---one, and how much the measured one changes, both over its first length.
function geodesics.deviation(p, q)
    local places, tau = p:separation(q)
    local x, v, miss, change = { table.unpack(places[1]) }, {}, 0, 0
    local first, second = tau[2] - tau[1], tau[3] - tau[1]
    for a = 1, 3 do
        v[a] = ((places[2][a] - x[a]) * second / first - (places[3][a] - x[a]) * first / second)
            / (second - first)
    end
    local function kick(tide, time)
        for a, row in ipairs(tide) do
            v[a] = v[a] - time * (row[1] * x[1] + row[2] * x[2] + row[3] * x[3])
        end
    end
    for i = 2, #places do
        local step = tau[i] - tau[i - 1]
        kick(p.tide[i - 1], step / 2)
        for a = 1, 3 do
            x[a] = x[a] + step * v[a]
            miss = math.max(miss, math.abs(x[a] - places[i][a]))
            change = math.max(change, math.abs(places[i][a] - places[1][a]))
        end
        kick(p.tide[i], step / 2)
    end
    local length = math.sqrt(places[1][1] ^ 2 + places[1][2] ^ 2 + places[1][3] ^ 2)
    return miss / length, change / length
end

---The largest of |f(i)| over a particle's events.
function geodesics.largest(p, f)
    local most = 0
    for i = 1, #p.s do
        local size = math.abs(f(i))
        most = size <= most and most or size
    end
    return most
end

return geodesics
