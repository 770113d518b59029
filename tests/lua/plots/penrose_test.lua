-- Light rays and Penrose diagrams, held against the null coordinates of exact solutions.
local Chart = require "gcfe.plots.chart"
local figures = require "figures"
local light = require "gcfe.plots.light"
local palette = require "gcfe.plots.palette"
local plane = require "gcfe.plots.plane"

local function chart_of(sim)
    local state = require("gcfe.running.sim").state(sim)
    local wish = { states = { state }, theta = math.pi / 2, phi = 0 }
    return Chart.new(light.eras(plane.pasts(wish, {}, true)[1]), wish.theta, wish.phi)
end

-- The least and the greatest of f(x, y) on a curve.
local function extremes(curve, f)
    local low, high = math.huge, -math.huge
    figures.each_point(curve, function(x, y)
        low, high = math.min(low, f(x, y)), math.max(high, f(x, y))
    end)
    return low, high
end

local function spread(curve, f)
    local low, high = extremes(curve, f)
    return high - low
end

local function outgoing(x, y) return y - x end
local function ingoing(x, y) return y + x end
local function height(_, y) return y end

local function diagram(sim, what)
    local panel = figures.panel(sim, what or "r", { kind = "conformal" })
    return panel, function(label)
        return figures.labelled(panel.curves, label)
    end
end

gcfe.test("in flat space, rays and the diagram are those of t and r", function(t)
    local sim = gcfe.minkowski { nrho = 21, ntheta = 4 }
    sim:evolve(2.5)
    local chart = chart_of(sim)
    for _, point in ipairs { { 0.25, 2.5 }, { 0.6, 0.1 }, { 1.1, 1.9 } } do
        t:close({ chart:place(1, point[1], point[2]) }, { point[1] - 0.25, point[2] }, 1e-12)
    end
    local panel = figures.panel(sim, "r", { kind = "spacetime", rays = true })
    local rays, steps = figures.labelled(panel.curves, "light"), 0
    for i = 2, #rays.x do
        local dx, dy = rays.x[i] - rays.x[i - 1], rays.y[i] - rays.y[i - 1]
        if dx == dx then
            steps = steps + 1
            t:close(math.abs(dx), dy, 1e-12)
        end
    end
    t:above(steps, 500)
end)

gcfe.test("with the cylinder, t - r and t + r of flat space label the rays", function(t)
    local sim = gcfe.minkowski { nrho = 41, spherical = true, cylinder = true }
    sim:evolve(1.05)
    local chart = chart_of(sim)
    -- r = R / (1 - s^2) and t = s r on the curve from R = rho / (1 - rho).
    local function label(R) return 2 * R / (R + 1) - 1 end
    for _, point in ipairs { { 0.8, 0.3 }, { 0.9, 0.9 }, { 0.7, 0.99 } } do
        local rho, s = table.unpack(point)
        local r = rho / (1 - rho) / (1 - s * s)
        local x, y = chart:place(1, rho, s)
        t:close({ y - x, y + x }, { -label(r - s * r), label(r + s * r) }, 2e-3)
    end
end)

gcfe.test("Kruskal's U V is the right function of r all over Schwarzschild's diagram", function(t)
    local sim = gcfe.schwarzschild { m = 0.5, nrho = 61, spherical = true, cylinder = true }
    sim:evolve(2.3)
    -- A label is a place on the first slice, where -U = V = sqrt(r - 1) exp(r / 2) for m = 1/2.
    local chart = chart_of(sim)
    local function kruskal(label)
        local rho = (1 + 2 * math.abs(label)) / 3
        local R = 0.5 * rho / (1 - rho)
        local r = (R + 0.25) ^ 2 / R
        return (label < 0 and -1 or 1) * math.sqrt(r - 1) * math.exp(r / 2)
    end
    local panel, curve = diagram(sim)
    for _, point in ipairs { { 0.75, 1.1 }, { 0.6, 1.5 }, { 0.35, 1.4 }, { 0.5, 1.3 } } do
        local rho, s = table.unpack(point)
        local product = kruskal(chart:origin(1, light.OUT, rho, s))
            * kruskal(chart:origin(1, light.IN, rho, s))
        local twin <close> = sim:copy()
        twin:rewind(s)
        local r = twin:get("r", rho)
        t:close(product, (r - 1) * math.exp(r), { relative = 5e-3 }, "r = " .. r)
    end
    t:below(spread(curve "horizon", outgoing), 3e-3, "the horizon is an outgoing ray")
    t:below(spread(curve "scri", ingoing), 3e-3, "scri is an ingoing one")
    t:above(spread(curve "scri", outgoing), 0.7, "from spacelike to timelike infinity")
    t:below(spread(curve "singularity", height), 0.02)
    t:equal({ panel.notes[1].text, panel.notes[2].text }, { "  i⁰", "i⁺" })
end)

gcfe.test("scri is spacelike for a positive lambda, and timelike for a negative", function(t)
    for _, lambda in ipairs { 0.1, -1 } do
        local sim = gcfe.kottler { lambda = lambda, rho = { 1.1, 2.3 }, nrho = 31,
            spherical = true }
        sim:evolve(1.2)
        local chart = chart_of(sim)
        local ends = chart:ends("scri")
        t:above(#ends, 5)
        for i = 2, #ends do
            t:below(lambda * (ends[i].U - ends[i - 1].U) * (ends[i].V - ends[i - 1].V), 0)
        end
    end
end)

gcfe.test("curves that cross are not taken for the singularity", function(t)
    local sim = gcfe.kottler { lambda = 0.1, rho = { 4, 4.5 }, nrho = 11, spherical = true }
    sim:evolve(0.5)
    local _, curve = diagram(sim)
    t:ok(curve "caustic")
    t:error(function() curve "singularity" end, "nothing is labelled")
end)

gcfe.test("a pulse runs along an ingoing line of the diagram", function(t)
    local sim = gcfe.schwarzschild { nrho = 61, ntheta = 6 }
    sim:boundary("right", { wave = gcfe.pulse { amplitude = 0.01 } })
    sim:evolve(0.6)
    local field, crest = diagram(sim, "psi0").field, { x = {}, y = {} }
    for j = #field.z // 4, #field.z do
        local best = 1
        for i, z in ipairs(field.z[j]) do
            best = z > field.z[j][best] and i or best
        end
        table.insert(crest.x, field.x[j][best])
        table.insert(crest.y, field.y[j][best])
    end
    t:above(spread(crest, outgoing), 0.4)
    t:below(spread(crest, ingoing), 0.04)
end)

local followed = gcfe.schwarzschild { m = 1, nrho = 41, ntheta = 4, order = 8 }
local watching = followed:live("psi2", { kind = "spacetime", file = "a.svg", size = { 300, 300 } })
local last_frame = table.remove(figures.frames(function() followed:follow_scri { to = 12 } end))
watching:cancel()

gcfe.test("a ray keeps Eddington and Finkelstein's time across the hand-over", function(t)
    -- On scri that time is u. On the first slice it is -r - 2 log(r/2 - 1), plus a constant.
    local chart, offsets = chart_of(followed), { x = {}, y = {} }
    for k, u in ipairs { 2, 5, 8 } do
        local rho = 0.5 + 2 * chart:origin(2, light.OUT, 1, followed.s - followed.u + u)
        local r = (rho + 0.5) ^ 2 / rho
        offsets.x[k], offsets.y[k] = u, u + r + 2 * math.log(r / 2 - 1)
    end
    t:below(spread(offsets, height), 0.05)
end)

gcfe.test("the horizon and scri stay null across the hand-over", function(t)
    local panel = diagram(followed)
    for color, direction in pairs { [palette.HORIZON] = outgoing, [palette.SCRI] = ingoing } do
        local whole = { x = {}, y = {} }
        for _, curve in ipairs(panel.curves) do
            table.move(curve.x, 1, curve.color == color and #curve.x or 0, #whole.x + 1, whole.x)
            table.move(curve.y, 1, curve.color == color and #curve.y or 0, #whole.y + 1, whole.y)
        end
        t:below(spread(whole, direction), 0.02)
        t:above(spread(whole, height), 0.3)
    end
end)

gcfe.test("a spacetime plot has a full panel on each side of the hand-over", function(t)
    local still = figures.of(function() followed:plot("psi2", { kind = "spacetime" }) end)
    for _, drawing in ipairs { still, last_frame } do
        local before, after = table.unpack(drawing.panels)
        t:equal({ before.y.low, before.y.high, after.y.high }, { 0, after.y.low, followed.s })
        t:equal({ before.x.high, after.x.high }, { 2.5, 1 })
        t:above(math.min(#before.field.y, #after.field.y), 10)
        t:equal(after.field.z[#after.field.z][1], followed:get("psi2", 0, math.pi / 2).re)
    end
end)

gcfe.test("on an anchored disc, the horizon has r = 2m and scri is the rim", function(t)
    local curves = figures.panel(followed, "psi2", { kind = "disc" }).curves
    local function radius(x, y) return math.sqrt(x * x + y * y) end
    t:close({ extremes(figures.labelled(curves, "scri"), radius) }, { 1, 1 }, 1e-9)
    local inner = extremes(figures.labelled(curves, "horizon"), radius)
    t:close(followed:get("r", (inner - 0.2) / 0.8, 1), 2, 1e-4)
end)
