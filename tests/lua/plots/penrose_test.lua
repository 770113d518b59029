-- Light rays and Penrose diagrams, held against the null coordinates of exact solutions.
local Chart = require "gcfe.plots.chart"
local figures = require "figures"
local light = require "gcfe.plots.light"
local plane = require "gcfe.plots.plane"
local textbook = require "gcfe.plots.textbook"
local worldlines = require "gcfe.plots.worldlines"

local RIGHT = math.pi / 2

local function chart_of(sim)
    local state = require("gcfe.running.sim").state(sim)
    local wish = { states = { state }, theta = math.pi / 2, phi = 0 }
    local eras = light.eras(plane.pasts(wish, {}, true)[1])
    return Chart.new(eras, textbook.model(state, eras), wish.theta, wish.phi)
end

-- The times u and v of the two rays through a point.
local function times(chart, k, rho, s)
    local model = chart.model
    return -model:time(chart:outgoing(k, rho, s)), (model:time(chart:ingoing(k, rho, s)))
end

local function names(panel)
    local found = {}
    for _, note in ipairs(panel.notes) do
        found[note.text] = true
    end
    return found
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

local function diagram(sim, what, rays)
    local panel = figures.panel(sim, what or "r", { kind = "penrose", rays = rays })
    return panel, function(label)
        return figures.labelled(panel.curves, label)
    end
end

gcfe.test("in flat space, rays and the diagram are those of t and r", function(t)
    local sim = gcfe.minkowski { nrho = 21, ntheta = 4 }
    sim:evolve(2.5)
    local chart = chart_of(sim)
    for _, point in ipairs { { 0.25, 2.5 }, { 0.6, 0.1 }, { 1.1, 1.9 } } do
        t:close({ times(chart, 1, point[1], point[2]) },
            { point[2] - point[1], point[2] + point[1] }, 1e-3)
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
    for _, point in ipairs { { 0.8, 0.3 }, { 0.9, 0.9 }, { 0.7, 0.99 } } do
        local rho, s = table.unpack(point)
        local r = rho / (1 - rho) / (1 - s * s)
        local x, y = chart:place(1, rho, s)
        t:close({ y - x, y + x }, { math.atan(s * r - r, 3), math.atan(s * r + r, 3) }, 3e-3)
    end
end)

gcfe.test("Kruskal's U V is the right function of r all over Schwarzschild's diagram", function(t)
    local sim = gcfe.schwarzschild { m = 0.5, nrho = 61, spherical = true, cylinder = true }
    sim:evolve(2.3)
    local chart = chart_of(sim)
    local panel, curve = diagram(sim)
    for _, point in ipairs { { 0.75, 1.1 }, { 0.6, 1.5 }, { 0.35, 1.4 }, { 0.5, 1.3 } } do
        local rho, s = table.unpack(point)
        local u, v = times(chart, 1, rho, s)
        local twin <close> = sim:copy()
        twin:rewind(s)
        local r = twin:get("r", rho)
        t:close(math.exp((v - u) / 2), math.abs(r - 1) * math.exp(r), { relative = 5e-3 })
    end
    t:close({ extremes(curve "scri", ingoing) }, { RIGHT, RIGHT }, 3e-3, "scri is on the outline")
    t:above(spread(curve "scri", outgoing), 2.9, "from spacelike to timelike infinity")
    t:close({ extremes(curve "singularity", height) }, { RIGHT, RIGHT }, 0.04)
    t:above(spread(curve "singularity", height), 0.04, "it is a zigzag")
    for _, name in ipairs { "ℐ⁺", "i⁺", "i⁰", "horizon", "singularity", "black hole", "r = 3m" } do
        t:ok(names(panel)[name], name)
    end
    t:equal(panel.remark, nil)
end)

gcfe.test("Kottler's scri is level for a positive lambda, and upright for a negative", function(t)
    for lambda, across in pairs { [0.1] = height, [-1] = function(x) return x + RIGHT end } do
        local sim = gcfe.kottler { lambda = lambda, rho = { lambda > 0 and 1.1 or 0.85, 2.3 },
            nrho = 41, spherical = true }
        sim:evolve(0.5)
        local chart = chart_of(sim)
        for _, rho in ipairs { 1.3, 1.6 } do
            local u, v = times(chart, 1, rho, 0.5)
            t:close((v - u) / 2, chart.model:tortoise(sim:get("r", rho)), 5e-3)
        end
        sim:evolve(1.7)
        local _, curve = diagram(sim)
        t:close({ extremes(curve "scri", across) }, { RIGHT, RIGHT }, 0.02)
        t:close({ extremes(curve "singularity", height) }, { RIGHT, RIGHT }, 0.05)
        local model = chart.model
        for _, r in ipairs { 0.4, 2, 9 } do
            t:close((model:tortoise(r + 1e-5) - model:tortoise(r - 1e-5)) / 2e-5,
                1 / (1 - 1 / r - lambda * r * r / 3), { relative = 1e-7 })
        end
    end
end)

gcfe.test("with a centre, the diagram is Einstein's cylinder", function(t)
    local flat = gcfe.minkowski { centre = true, nrho = 20, ntheta = 4 }
    local cosmos = gcfe.de_sitter { nrho = 20, ntheta = 4 }
    flat:evolve(2.05)
    cosmos:evolve(2.05)
    for _, s in ipairs { 0.4, 1.3 } do
        t:close({ chart_of(flat):place(1, 0.3, s) }, { 0.15, math.atan(s, 2 - s) }, 2e-3)
        t:close({ chart_of(cosmos):place(1, 0.3, s) }, { 0.3, 2 * math.atan(s / 2) }, 2e-3)
    end
    local panel, curve = diagram(flat)
    t:close({ extremes(curve "scri", height) }, { RIGHT / 2, RIGHT }, 5e-3)
    t:ok(names(panel)["r = 0"] and not panel.remark)
    local disc = figures.panel(cosmos, "psi2", { kind = "disc" }).field
    t:equal({ disc.x[30][1], disc.y[30][1] }, { 0, 0 }, "a disc has no hole")
end)

gcfe.test("it says when the outline is not known, or little of it is covered", function(t)
    local sim = gcfe.schwarzschild { nrho = 21, ntheta = 4 }
    sim:evolve(0.1)
    t:ok(diagram(sim).remark:find("To see more.*follow_scri"))
    sim:noise { amplitude = 1e-12 }
    local panel = diagram(sim)
    t:ok(panel.remark:find("not known since the fields were edited"))
    for _, curve in ipairs(panel.curves) do
        t:equal(curve.behind, nil)
    end
end)

gcfe.test("a merger stays inside its outline", function(t)
    local sim = gcfe.brill_lindquist { m = 1, separation = 0.5, nrho = 41, ntheta = 12 }
    sim:evolve(0.3)
    local panel, top = diagram(sim), 0
    for _, row in ipairs(panel.field.y) do
        top = math.max(top, table.unpack(row))
    end
    t:ok(top > 1 and top < RIGHT and names(panel)["to the two throats"])
end)

gcfe.test("in anti-de Sitter space, rays keep t - r* and t + r*, with a hole or none", function(t)
    local empty = gcfe.anti_de_sitter { nrho = 20, ntheta = 4 }
    empty:evolve(3.5)
    t:close({ chart_of(empty):place(1, 0.4, 3.3) }, { 0.4, 3.3 }, 1e-6)
    local hole = gcfe.anti_de_sitter { radius = 1, nrho = 21, ntheta = 4 }
    hole:evolve(2)
    local chart = chart_of(hole)
    for _, rho in ipairs { 0.4, 0.8 } do
        local u, v = times(chart, 1, rho, 2)
        t:close((v - u) / 2, chart.model:tortoise(hole:get("r", rho, RIGHT)), 2e-3)
    end
    local _, curve = diagram(hole)
    t:close({ extremes(curve "scri", function(x) return x end) }, { 0, 0 }, 1e-3)
    t:ok(figures.labelled(figures.panel(hole, "r", { kind = "disc" }).curves, "horizon").fill)
end)

gcfe.test("a world line is laid over each kind of plot", function(t)
    local sim = gcfe.minkowski { nrho = 21, ntheta = 4 }
    sim:evolve(1)
    table.insert(worldlines.sources, function()
        return { { s = { 0, 0.5 }, rho = { 0.5, 1 }, theta = { 1, 1 }, phi = { 0, 0 },
            label = "it" } }
    end)
    local function path(kind)
        return figures.labelled(figures.panel(sim, "r", { kind = kind }).curves, "it")
    end
    t:equal(path("spacetime").y, { 0, 0.5 })
    local disc = path("disc")
    t:close({ disc.x[2], disc.y[2] }, { 0.8 * math.sin(1), 0.8 * math.cos(1) }, 1e-9)
    t:below(spread(path "penrose", outgoing), 1e-9, "it is an outgoing ray")
    table.remove(worldlines.sources)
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
    t:below(spread(crest, ingoing), 0.1 * spread(crest, outgoing))
end)

local followed = gcfe.schwarzschild { m = 1, nrho = 41, ntheta = 4, order = 8 }
local watching = followed:live("psi2", { kind = "spacetime", file = "a.svg", size = { 300, 300 } })
local last_frame = table.remove(figures.frames(function() followed:follow_scri { to = 12 } end))
watching:cancel()

gcfe.test("across the hand-over, the rays keep Eddington and Finkelstein's times", function(t)
    local chart = chart_of(followed)
    for _, rho in ipairs { 0.2, 0.5, 0.8 } do
        local u, v = times(chart, 2, rho, followed.s)
        local r = followed:get("r", rho, RIGHT)
        t:close((v - u) / 2, r + 2 * math.log(r / 2 - 1), 0.05)
    end
end)

gcfe.test("the horizon of the diagram is where r = 2m, on both sides of the hand-over", function(t)
    local chart = chart_of(followed)
    for k, era in ipairs(chart.eras) do
        local line = era.lines[#era.lines // 2]
        for i, rho in ipairs(era.rho) do
            if math.abs(line.r[i] - 2) > 0.005 and line.r[i] > 0 then
                local x, y = chart:place(k, rho, era.y[#era.lines // 2])
                t:equal(y - x > RIGHT, line.r[i] < 2)
            end
        end
    end
end)

gcfe.test("near Kerr's horizon the rays keep their order, and are drawn at 45 degrees", function(t)
    local sim = gcfe.kerr { m = 1, a = 0.5, nrho = 29, ntheta = 7, order = 8, cfl = 1 }
    sim:follow_scri { to = 20 }
    local chart = chart_of(sim)
    for _, s in ipairs { 1, 5, 19 } do
        local q, a = -math.huge, -math.huge
        for i = 0, 200 do
            local x, y = chart:place(2, i / 200, s)
            t:ok(x + y >= q and x - y > a, "the slice is spacelike")
            q, a = x + y - 1e-12, x - y
        end
    end
    local panel, rays = diagram(sim, "r", true), 0
    for _, curve in ipairs(panel.curves) do
        if curve.color == figures.labelled(panel.curves, "light").color and curve.x[1] then
            rays = rays + 1
            t:below(math.min(spread(curve, outgoing), spread(curve, ingoing)), 1e-9)
        end
    end
    t:ok(rays > 10 and names(panel)["inner horizon"] and not names(panel).singularity)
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
