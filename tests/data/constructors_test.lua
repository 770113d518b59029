local runs = require "runs"

local function ends(sim)
    local left, right = require("gcfe.running.sim").state(sim).core:domain()
    return { left, right, sim:boundary("left").mode, sim:boundary("right").mode }
end

gcfe.test("each constructor has its documented ends and boundaries", function(t)
    t:equal(ends(gcfe.minkowski()), { 0.25, 1.25, "preserving", "preserving" })
    t:equal(ends(gcfe.schwarzschild { m = 2 }), { 1, 5, "reflecting", "preserving" })
    t:equal(ends(gcfe.schwarzschild { rho = { 0.5, 1 } }), { 0.5, 1, "preserving", "preserving" })
    t:equal(ends(gcfe.kerr { m = 5, a = 3, nrho = 21 }), { 2, 12.5, "reflecting", "preserving" })
    t:ok(tostring(gcfe.minkowski()):find("101 x 16 points.*order 4, cfl = 0.5"))
end)

gcfe.test("a wrong option is named, with what was wanted", function(t)
    for text, make in pairs {
        ['did you mean "ntheta"'] = function() gcfe.minkowski { nthta = 8 } end,
        ["with a dot"] = function() gcfe:minkowski {} end,
        ["either cfl or dt"] = function() gcfe.minkowski { cfl = 0.5, dt = 0.1 } end,
        ["order must be 4 or 8"] = function() gcfe.minkowski { order = 6 } end,
        ["|a| < m"] = function() gcfe.kerr { a = 0.5 } end,
        ["lambda must be"] = function() gcfe.kottler { rho = { 2, 3 } } end,
        ["between the horizons"] = function() gcfe.kottler { lambda = 0, rho = { 0.5, 3 } } end,
        ["nphi must be 1"] = function() gcfe.minkowski { spherical = true, nphi = 4 } end,
        ["1.52e+04 GB"] = function() gcfe.minkowski { nrho = 1e9 } end,
        ["TB of memory"] = function() gcfe.minkowski { nrho = 1e6, ntheta = 1e3, nphi = 1e3 } end,
    } do
        t:error(make, text)
    end
end)

gcfe.test("options may inherit from a table of defaults", function(t)
    local options = setmetatable({ nrho = 11 }, { __index = { ntheta = 4 } })
    t:ok(tostring(gcfe.minkowski(options)):find("11 x 4 points"))
end)

local function slice_warnings(factor, options)
    options.rho, options.metric = { 0.5, 2 }, runs.conformally_flat(factor)
    return runs.warnings(function() gcfe.slice(options) end)
end

local function two_holes(rho, theta)
    return 1 + 0.25 / rho + 0.05 / math.sqrt(rho ^ 2 + 0.01 - 0.2 * rho * math.cos(theta))
end

gcfe.test("truncation error is not taken for a violation, however coarse the grid", function(t)
    t:equal(slice_warnings(two_holes, { nrho = 11, ntheta = 4 }), {})
end)

gcfe.test("a violation is found and measured, even below the truncation error", function(t)
    local sizes = {}
    for i, matter in ipairs { 1e-4, 1e-3 } do
        local found = slice_warnings(function(rho, theta)
            return two_holes(rho, theta) + matter * rho ^ 2
        end, { nrho = 11, ntheta = 4 })
        t:equal(#found, 1)
        sizes[i] = tonumber(found[1]:match("not a vacuum slice.- by (%S+)"))
    end
    t:close(sizes[2] / sizes[1], 10, 0.3, "the size is linear in the matter")
end)

gcfe.test("a wrong lambda, and momentum alone, are violations too", function(t)
    local function flat() return 1 end
    t:equal(#slice_warnings(flat, { nrho = 21, ntheta = 4, lambda = 0.1 }), 1)
    local function sheared(rho) return { tt = rho ^ 2 } end -- of rank 1, so it adds no energy
    t:equal(#slice_warnings(flat, { nrho = 21, ntheta = 4, curvature = sheared }), 1)
    local function expanding(rho) return { rr = 1, tt = rho ^ 2, pp = rho ^ 2 } end
    t:equal(slice_warnings(flat, { nrho = 21, ntheta = 4, lambda = 3, curvature = expanding }), {})
end)

gcfe.test("data that depend on phi need nphi", function(t)
    local function aside(rho, theta, phi)
        return 1 + 0.01 * rho * math.sin(theta) * math.cos(phi)
    end
    t:ok(slice_warnings(aside, { nrho = 21, ntheta = 6 })[1]:find("depends on phi"))
    t:equal(slice_warnings(aside, { nrho = 21, ntheta = 6, nphi = 6 }), {})
end)

gcfe.test("data that are too rich in theta or phi say which direction lacks points", function(t)
    local function harmonic(l, angular) -- a vacuum slice, to be carried or not
        return function(rho, theta, phi)
            return 1 + 1e-4 * rho ^ l * angular(theta, phi)
        end
    end
    local P5 = harmonic(5, function(theta)
        return (63 * math.cos(theta) ^ 5 - 70 * math.cos(theta) ^ 3 + 15 * math.cos(theta)) / 8
    end)
    local Y22 = harmonic(2, function(theta, phi) return math.sin(theta) ^ 2 * math.cos(2 * phi) end)
    t:ok(slice_warnings(P5, { ntheta = 4, order = 8 })[1]:find("needs ntheta = 6"))
    t:equal(slice_warnings(P5, { ntheta = 12, order = 8 }), {})
    t:ok(slice_warnings(Y22, { nrho = 21, ntheta = 6, nphi = 4 })[1]:find("needs nphi = 5"))
end)

gcfe.test("a slice's functions are held to what they must return", function(t)
    for text, tensor in pairs {
        ["must return a table"] = 1,
        ['unknown component "tr"'] = { rr = 1, tt = 1, pp = 1, tr = 0 },
        ["a complex number for rr"] = { rr = gcfe.i },
        ["not positive definite"] = { rr = 1, tt = 1 },
        ["not finite"] = { rr = math.huge, tt = 1, pp = 1 },
    } do
        t:error(function()
            gcfe.slice { rho = { 1, 2 }, metric = function() return tensor end }
        end, text)
    end
end)

gcfe.test("gcfe.info describes the program", function(t)
    local info = gcfe.info()
    t:ok(info.version:find("^%d+%.%d+"))
    t:ok(info.kernel == "scalar" or info.kernel == "neon" or info.kernel:find("^avx"))
    t:equal({ math.type(info.threads), info.ranks }, { "integer", 1 })
end)

gcfe.test("a constructor's pulse gets the points in phi that it needs", function(t)
    local function points(kind, options, m)
        options.wave = gcfe.pulse { amplitude = 1e-4, duration = 3, m = m }
        return #gcfe[kind](options).phi
    end
    t:equal(points("schwarzschild", { nrho = 21 }, 0), 1)
    t:equal(points("schwarzschild", { nrho = 21 }, -1), 4)
    t:equal(points("anti_de_sitter", { radius = 1 }, 2), 6)
    t:equal(points("anti_de_sitter", { nphi = 5 }, 2), 5)
end)
