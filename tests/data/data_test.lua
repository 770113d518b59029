-- Kerr and users' slices, against their curvature invariants and their constraints.
local physics = require "physics"

local function physical_I(sim, rho, theta, phi)
    local at = { phi = phi }
    return sim:get("weylI", rho, theta, at) * sim:get("Theta", rho, theta, at) ^ 6
end

local function speciality(sim, rho, theta)
    return 27 * sim:get("weylJ", rho, theta) ^ 2 / sim:get("weylI", rho, theta) ^ 3
end

gcfe.test("Kerr has its invariant, for either sense of the spin", function(t)
    for _, a in ipairs { 0.3, -0.45 } do
        local sim, throat = gcfe.kerr { a = a, ntheta = 32 }, math.sqrt(0.25 - a * a) / 2
        for _, at in ipairs { { throat, 0 }, { 0.613, 0.7 }, { 1.25, 2.5 } } do
            local r = at[1] + 0.5 + throat ^ 2 / at[1]
            local known = 0.75 / gcfe.complex(r, a * math.cos(at[2])) ^ 6
            t:close(physical_I(sim, at[1], at[2]) / known, 1, 1e-7)
        end
    end
end)

gcfe.test("Kerr stays of type D as it evolves, up to its boundaries", function(t)
    local errors = physics.ladder({ 41, 81 }, function(nrho)
        local sim, worst = gcfe.kerr { a = 0.3, nrho = nrho, ntheta = 20 }, 0
        t:equal(sim:boundary("left").mode, "reflecting")
        sim:evolve(0.6)
        for _, rho in ipairs { 0.2, 0.5, 0.9, 1.25 } do
            worst = math.max(worst, (speciality(sim, rho, 1.1) - 1):abs())
        end
        return { speciality = worst, G = sim:norm("G") }
    end)
    t:below(errors.speciality[2], 1e-10)
    t:order(errors.G, 3)

    local struck = physics.strike(gcfe.kerr { a = 0.3, nrho = 41 }, "right", 1)
    struck:evolve(0.3)
    t:below(1e-6, (speciality(struck, 1, 1.1) - 1):abs(), "a wave is seen")
end)

gcfe.test("the recipe gives Schwarzschild's closed form, also from a walled metric", function(t)
    local exact, metric = gcfe.schwarzschild { ntheta = 4 }, physics.brill_lindquist { { m = 0.5 } }
    local function walled(rho, ...)
        assert(rho >= 0.25 and rho <= 1.25)
        return metric(rho, ...)
    end
    for _, given in ipairs { metric, walled } do
        local sim = gcfe.slice { rho = { 0.25, 1.25 }, ntheta = 4, metric = given,
            Theta = function(rho) return rho ^ 2 / (rho + 0.25) ^ 4 end }
        for _, rho in ipairs { 0.25, 0.77, 1.25 } do
            local got = sim:inspect(rho, 1)
            for name, value in pairs(exact:inspect(rho, 1)) do
                t:close(got[name], value, name:find("^G") and 1e-4 or 1e-7, name)
            end
        end
    end
end)

gcfe.test("a hole off the grid's centre has Schwarzschild's invariant and type", function(t)
    local metric = physics.brill_lindquist { { m = 0.5, z = 0.1 } }
    local sim = gcfe.slice { rho = { 0.6, 1.6 }, nrho = 61, ntheta = 20, metric = metric }
    for _, at in ipairs { { 0.6, 0 }, { 1, 1 }, { 1.6, 3 } } do
        local factor = select(2, metric(at[1], at[2], 0))
        local r = 0.25 / (factor - 1) * factor ^ 2
        t:close(physical_I(sim, at[1], at[2]) * r ^ 6, 0.75, 1e-8)
    end
    sim:evolve(0.3)
    t:close(speciality(sim, 1.1, 1), 1, 1e-9)
end)

gcfe.test("the constraints of two Brill-Lindquist holes converge as they evolve", function(t)
    local metric = physics.brill_lindquist { { m = 0.3, z = 0.2 }, { m = 0.1, z = -0.15 } }
    local sizes = physics.ladder({ 21, 41, 81 }, function(nrho)
        local sim = gcfe.slice { rho = { 1, 2 }, nrho = nrho, ntheta = 20, metric = metric }
        sim:evolve(0.2)
        return { inside = sim:get("G1", 1.5, 1):abs(), J = sim:norm("J") }
    end)
    t:order(sizes.inside, 4, { tolerance = 0.3 })
    t:order(sizes.J, 3)
end)

gcfe.test("a slice with curvature, Z and lambda: de Sitter space is conformally flat", function(t)
    local hubble = 0.4
    local function flat(scale)
        return function(rho)
            return { rr = scale, tt = scale * rho ^ 2, pp = scale * rho ^ 2 }
        end
    end
    local sizes = physics.ladder({ 21, 41 }, function(nrho)
        local sim = gcfe.slice { rho = { 1, 2 }, nrho = nrho, lambda = 3 * hubble ^ 2,
            metric = flat(1), curvature = flat(hubble), Z = -0.3,
            Theta = function(rho, theta) return 1 + 0.1 * rho * math.cos(theta) end }
        sim:evolve(0.2)
        t:below(sim:norm("psi"), 1e-7)
        return physics.violations(sim)
    end)
    for _, family in ipairs { "torsion", "Z", "J", "U", "gauge" } do
        t:order(sizes[family], 3)
    end
end)

gcfe.test("a metric whose spheres are not round at the poles gets a regular frame", function(t)
    -- Flat space, with x and y scaled unequally.
    local function metric(rho, theta, phi)
        local sin, cos, g = math.sin, math.cos, {}
        local axes = {
            r = { sin(theta) * cos(phi), sin(theta) * sin(phi), cos(theta) },
            t = { rho * cos(theta) * cos(phi), rho * cos(theta) * sin(phi), -rho * sin(theta) },
            p = { -rho * sin(phi), rho * cos(phi), 0 },
        }
        for _, key in ipairs { "rr", "rt", "rp", "tt", "tp", "pp" } do
            local a, b = axes[key:sub(1, 1)], axes[key:sub(2, 2)]
            g[key] = 1.05 * a[1] * b[1] + 0.95 * a[2] * b[2] + a[3] * b[3]
        end
        return g
    end
    local curvature = physics.ladder({ 6, 12 }, function(ntheta)
        local sim = gcfe.slice { rho = { 1, 1.1 }, nrho = 10, ntheta = ntheta, nphi = 2 * ntheta,
            metric = metric }
        return select(2, sim:norm("psi"))
    end)
    t:below(curvature[2], 1e-6)
    t:below(curvature[2], curvature[1] / 1000, "spectral convergence")
end)
