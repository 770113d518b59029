-- The numbers in each kind of plot, held against sim:get, sim:norm and closed forms.
local figures = require "figures"
local mesh = require "gcfe.plots.mesh"

local EQUATOR = math.pi / 2

local function with_wave(amplitude)
    local sim = gcfe.schwarzschild { nrho = 41, ntheta = 8 }
    sim:boundary("right", { wave = gcfe.pulse { amplitude = amplitude } })
    return sim
end

local function scri_at(s)
    return (1 + math.sqrt(1 + s * s / 4)) / (2 * s)
end

local hole = with_wave(1 + 2 * gcfe.i)
hole:evolve(0.9)

gcfe.test("a profile holds the values on the grid, and marks scri", function(t)
    local panel = figures.panel(hole, "psi0", { theta = 1 })
    local re = figures.labelled(panel.curves, "ψ₀")
    local im = figures.labelled(panel.curves, "Im ψ₀")
    t:equal(#re.x, 41)
    for i, rho in ipairs(re.x) do
        t:close(gcfe.complex(re.y[i], im.y[i]), hole:get("psi0", rho, 1), 1e-14)
    end
    t:close(figures.labelled(panel.marks, "scri").x, scri_at(0.9), 1e-3)
    t:equal(panel.caption, "θ = 1, s = 0.9000")
    t:equal(panel.log, false)
end)

gcfe.test("part picks the curve, and a zero imaginary part is left out", function(t)
    local value = hole:get("psi0", 0.75, EQUATOR)
    for part, want in pairs { re = value.re, im = value.im, abs = value:abs() } do
        local curves = figures.panel(hole, "psi0", { part = part }).curves
        t:equal(#curves, 1)
        t:close(curves[1].y[21], want, 1e-14, part)
    end
    t:equal(#figures.panel(with_wave(1), "psi").curves, 5)
end)

gcfe.test("a family of constraints is its largest modulus, on a log axis", function(t)
    local panel = figures.panel(hole, "G", { rho = 0.8 })
    t:equal(panel.y.log, true)
    t:equal(figures.each_point(panel.curves[1], function(theta, size)
        local most = 0
        for j = 0, 2 do
            most = math.max(most, hole:get("G" .. j, 0.8, theta):abs())
        end
        t:close(size, most, 1e-14)
    end), 181)
    t:equal(#figures.panel(hole, "constraints").curves, 7)
end)

gcfe.test("fields and constraints get a panel each", function(t)
    local panels = figures.of(function()
        hole:plot({ "G", "psi2" })
    end).panels
    t:equal({ panels[1].title, panels[1].ylabel, panels[2].ylabel },
        { "Schwarzschild, m = 0.5", "ψ₂", "|G|" })
    t:ok(panels[2].log and not panels[1].log)
end)

gcfe.test("a history replays both runs, and marks the switch and scri's arrival", function(t)
    local good = with_wave(1)
    good:evolve(0.1)
    local at_switch, bad = good:norm("G"), good:copy()
    bad:boundary("right", "dissipative")
    good:evolve(0.9)
    bad:evolve(0.9)
    local panel = figures.panel(good, "G", { kind = "history", compare = bad })
    for label, sim in pairs { preserving = good, dissipative = bad } do
        local curve, found = figures.labelled(panel.curves, label), nil
        t:equal(curve.x[1], 0)
        t:equal(curve.y[#curve.y], (sim:norm("G")))
        figures.each_point(curve, function(s, rms)
            found = s == 0.1 and rms or found
        end)
        t:equal(found, at_switch)
    end
    t:equal(figures.labelled(panel.marks, "right: dissipative, pulse").x, 0.1)
    t:close(figures.labelled(panel.marks, "scri arrives").x, 5 / 6, 1e-4)
end)

gcfe.test("a history at a point holds its values", function(t)
    local curve = figures.panel(hole, "psi2", { kind = "history", rho = 0.5, theta = 1 }).curves[1]
    t:close(curve.y[1], -0.5 * 1.125 ^ 3, 1e-12)
    t:close(curve.y[#curve.y], hole:get("psi2", 0.5, 1).re, 1e-14)
end)

gcfe.test("a map holds the slice, with colours centred on zero", function(t)
    local panel = figures.panel(hole, "psi1", { kind = "map", part = "im" })
    local field = panel.field
    t:close(field.z[10][30], hole:get("psi1", field.x[10][30], field.y[10]).im, 1e-14)
    t:equal(panel.z.low, -panel.z.high)
    t:equal(figures.each_point(figures.labelled(panel.curves, "horizon"), function(rho, theta)
        t:close(hole:get("r", rho, theta), 1, 1e-3)
    end), #field.y)
end)

gcfe.test("phi picks the meridian, and a map at one rho shows the sphere", function(t)
    local sim = gcfe.minkowski { nrho = 21, ntheta = 6, nphi = 6 }
    sim:boundary("right", { wave = gcfe.pulse { l = 2, m = 1 } })
    sim:evolve(0.12)
    t:close(figures.panel(sim, "psi0", { phi = 2, theta = 1 }).curves[1].y[21],
        sim:get("psi0", 1.25, 1, { phi = 2 }).re, 1e-14)
    local field = figures.panel(sim, "psi0", { kind = "map", rho = 1.2 }).field
    t:close(field.z[20][50], sim:get("psi0", 1.2, field.y[20], { phi = field.x[20][50] }).re, 1e-14)
    local ring = figures.panel(sim, "psi0", { rho = 1.2, theta = 1 }).curves[1]
    t:close(ring.y[40], sim:get("psi0", 1.2, 1, { phi = ring.x[40] }).re, 1e-14)
end)

gcfe.test("a spherical run shows scri, the horizon and the singularity", function(t)
    local sim = gcfe.schwarzschild { nrho = 21, spherical = true }
    sim:evolve(1.62)
    local curves = figures.panel(sim, "r", { kind = "spacetime" }).curves
    t:ok(figures.each_point(figures.labelled(curves, "scri"), function(rho, s)
        t:close(rho, scri_at(s), 2e-3)
    end) > 20)
    -- The throat falls freely from r = 2m, and reaches r = 0 at s = pi / (4m).
    local singularity = figures.labelled(curves, "singularity")
    t:close(singularity.y[1], math.pi / 2, 1e-2)
    t:ok(singularity.y[21] ~= singularity.y[21], "no curve past scri")
    local r = figures.panel(sim, "r").curves[1].y
    t:ok(r[1] ~= r[1] and r[9] > 0, "a gap where the curves have stopped")
end)

gcfe.test("a grid that follows scri is plotted where it is now", function(t)
    local sim = gcfe.schwarzschild { nrho = 41, ntheta = 4, order = 8 }
    sim:follow_scri { to = 2 }
    local panel = figures.panel(sim, "r")
    local rho = panel.curves[1].x
    t:equal({ rho[1], rho[#rho] }, { 0, 1 })
    t:close(figures.labelled(panel.marks, "scri").x, rho[#rho], 1e-9)
    t:close(panel.curves[1].y[10], sim:get("r", rho[10], EQUATOR), 1e-12)
    t:below(panel.y.high, 1e5, "r on scri itself stays off the axis")
end)

gcfe.test("pixels follow a mesh whose rows move", function(t)
    local field = { y = { 0, 1 }, x = { { 0, 4 }, { 2, 4 } }, z = { { 0, 4 }, { 2, 4 } } }
    local frame = { x = { low = 0, high = 4 }, y = { low = 0, high = 1 } }
    local row = mesh.pixels(field, frame, 4, 1, tonumber)[1]
    t:ok(row[1] ~= row[1], "off the mesh")
    t:close(row[2], 1.5, 1e-15)
    t:close(row[4], 3.5, 1e-15)
end)

gcfe.test("de Sitter's two horizons are the roots of the metric function", function(t)
    local sim = gcfe.kottler { lambda = 0.1, rho = { 1.1, 2.3 }, nrho = 41, spherical = true }
    sim:evolve(0.9)
    local panel = figures.panel(sim, "r", { kind = "map" })
    for label, root in pairs { horizon = 1.0372001, ["cosmological horizon"] = 4.8844 } do
        t:close(1 - 1 / root - 0.1 * root ^ 2 / 3, 0, 1e-4)
        local rho = figures.labelled(panel.curves, label).x[1]
        t:close(sim:get("r", rho), root, { relative = 3e-3 }, label)
    end
end)

gcfe.test("the horizon that is marked is the apparent one, also on a slice", function(t)
    local function metric(rho, theta) -- a hole of mass 1/2, moved up by 0.1
        local w = (1 + 0.25 / math.sqrt(rho ^ 2 - 0.2 * rho * math.cos(theta) + 0.01)) ^ 4
        return { rr = w, tt = w * rho ^ 2, pp = w * rho ^ 2 }
    end
    local sim = gcfe.slice { rho = { 0.14, 0.5 }, metric = metric, nrho = 61, ntheta = 40 }
    t:close(figures.labelled(figures.panel(sim, "r", { theta = 0 }).marks, "horizon").x, 0.35, 1e-4)
    local curve = figures.labelled(figures.panel(sim, "r", { kind = "disc" }).curves, "horizon")
    t:above(figures.each_point(curve, function(x, z) -- the disc's radius is rho / 0.5
        t:close(math.sqrt(x ^ 2 + (z - 0.2) ^ 2), 0.5, 1e-3)
    end), 120)
end)

gcfe.test("a disc has the axis up, and shows both meridians", function(t)
    local sim = gcfe.minkowski { nrho = 21, ntheta = 6, nphi = 6 }
    sim:boundary("right", { wave = gcfe.pulse { l = 2, m = 1, duration = 0.6 } })
    sim:evolve(0.3)
    local field = figures.panel(sim, "psi0", { kind = "disc", phi = 1 }).field
    for _, j in ipairs { 15, 100 } do
        local x, z = 1.25 * field.x[j][75], 1.25 * field.y[j][75]
        local want = sim:get("psi0", math.sqrt(x * x + z * z), math.atan(math.abs(x), z),
            { phi = x > 0 and 1 or 1 + math.pi })
        t:above(math.abs(want.re), 1e-3)
        t:close(field.z[j][75], want.re, 1e-12)
    end
end)

gcfe.test("a grid that is even in log rho is drawn so", function(t)
    local sim = gcfe.minkowski { rho = { 1, 100 }, spacing = "log", nrho = 41, ntheta = 4 }
    local panel = figures.panel(sim, "r", { kind = "map" })
    t:close(mesh.pixels(panel.field, panel, 1, 1, tonumber)[1][1], 10, 1e-9)
    t:ok(figures.panel(sim, "r").x.log)
end)

gcfe.test("a plot at the equator says what vanishes there", function(t)
    t:ok(figures.panel(hole, { "psi0", "psi1" }).remark:find("^psi1: zero on the equator"))
    t:equal(figures.panel(hole, "psi1", { theta = 1 }).remark, nil)
    t:equal(figures.panel(hole, "psi0").remark, nil)
end)

gcfe.test("the masses are drawn where there are any", function(t)
    local curves = figures.panel(hole, "mass").curves
    local bondi, horizon = figures.labelled(curves, "Bondi"), figures.labelled(curves, "horizon")
    t:ok(bondi.y[1] ~= bondi.y[1], "scri is not yet on the grid")
    t:close(horizon.y[1], 0.5, 1e-6)
    t:equal({ bondi.y[#bondi.y], horizon.y[#horizon.y] },
        { hole:bondi().mass, hole:horizon().mass })
    t:error(function() hole:plot("mass", { kind = "map" }) end, "against s")
end)

gcfe.test("Kerr's horizon starts on its throat", function(t)
    local sim = gcfe.kerr { a = 0.3, rho = { 0.2, 0.7 }, nrho = 41, ntheta = 16 }
    sim:evolve(0.01)
    local curves = figures.panel(sim, "psi2", { kind = "map" }).curves
    t:ok(figures.each_point(figures.labelled(curves, "horizon"), function(rho)
        t:close(rho, 0.2, 0.01)
    end) > 30)
end)

gcfe.test("a contour is one joined curve, and stops at a NaN", function(t)
    local x, z = mesh.spaced(-1, 1, 41), {}
    for j = 1, #x do
        z[j] = {}
        for i = 1, #x do
            z[j][i] = x[i] ^ 2 + x[j] ^ 2
        end
    end
    local function circle()
        local curve = {}
        curve.x, curve.y = mesh.contour(mesh.new(x, x, z), 0.4)
        local count = figures.each_point(curve, function(a, b)
            t:close(a * a + b * b, 0.4, 1e-3)
        end)
        t:equal(#curve.x, count + 1, "one break")
        return curve.x[1] == curve.x[count] and curve.y[1] == curve.y[count]
    end
    t:ok(circle(), "closed")
    z[21][34] = 0 / 0
    t:ok(not circle(), "open")
end)

gcfe.test("gcfe.plot takes a series in each of its shapes", function(t)
    local x, y = { 1, 2, 3 }, { 1, 4, 9 }
    local function square(v)
        return v * v
    end
    for _, given in ipairs { y, { y }, { x = x, y = y }, { { x, y } }, { { x = x, y = y } },
        { x = x, y }, { x = x, square }, { { x = x, y = square } } } do
        local curve = figures.of(function()
            gcfe.plot(given)
        end).panels[1].curves[1]
        t:equal(#curve.x, 3)
        t:equal(curve.x[3], 3)
        t:equal(curve.y[3], 9)
    end
end)

gcfe.test("against r, the curvature is -m / r^3 and the horizon is at 2m", function(t)
    local sim = gcfe.schwarzschild { m = 1, nrho = 41, spherical = true }
    sim:evolve(0.45)
    local panel = figures.panel(sim, function(rho, theta)
        return sim:get("Theta", rho, theta) ^ 3 * sim:get("psi2", rho, theta)
    end, { x = "r" })
    local count = figures.each_point(panel.curves[1], function(r, value)
        t:close(value, -1 / r ^ 3, { relative = 1e-6 })
    end)
    t:ok(count > 30 and count < 41, "the points beyond scri are left out")
    t:close(figures.labelled(panel.marks, "horizon").x, 2, 2e-3)
    t:equal(panel.xlabel, "radius  r / m")
    panel = figures.panel(sim, "psi2", { x = "r", kind = "spacetime" })
    t:above(figures.each_point(figures.labelled(panel.curves, "horizon"), function(r)
        t:close(r, 2, 5e-3)
    end), 10)
end)

gcfe.test("in a plot of the past, a function sees the simulation as it was", function(t)
    local curves = figures.panel(hole, { "psi2", mine = function(rho, theta)
        return hole:get("psi2", rho, theta)
    end }, { kind = "history", rho = 0.5, part = "re" }).curves
    t:equal(figures.labelled(curves, "Re mine").y, curves[1].y)
    t:error(function() hole:plot(function() error("mine") end, { kind = "spacetime" }) end, "mine")
    t:error(function() hole:plot(function() return "x" end) end, "must return a number")
    t:error(function() hole:plot(function() hole:step() end) end, "being plotted")
    t:equal(hole.s, 0.9)
end)

gcfe.test("after the hand-over, a history takes a rho of the first grid", function(t)
    local sim = gcfe.schwarzschild { m = 1, nrho = 41, ntheta = 4, order = 8 }
    local first = sim:get("r", 2, EQUATOR)
    sim:follow_scri { to = 2 }
    local panel = figures.panel(sim, "r", { kind = "history", rho = 2 })
    t:close(panel.curves[1].y[1], first, 1e-12)
    t:below(panel.x.high, 0.5, "the axis ends at the hand-over")
    t:error(function() sim:plot("r", { kind = "history", rho = 3 }) end, "must be on the grid")
end)

gcfe.test("without its background, a Kerr hole is seen to ring at its own note", function(t)
    local sim = gcfe.kerr { m = 1, a = 0.5, nrho = 29, ntheta = 7, order = 8, cfl = 1 }
    sim:boundary("right", { wave = gcfe.pulse { duration = 0.3 } })
    t:error(function() sim:plot("psi4", { background = false }) end, "follow_scri first")
    sim:follow_scri { to = 45 }
    local curve = figures.panel(sim, "psi4", { kind = "history", rho = 0.5, background = false,
        part = "re" }).curves[1]
    local x, y, zeros = curve.x, curve.y, {}
    for i = 2, #x do
        zeros[#zeros + 1] = x[i] > 18 and y[i] * y[i - 1] < 0
            and x[i] - y[i] * (x[i] - x[i - 1]) / (y[i] - y[i - 1]) or nil
    end
    t:close(2 * math.pi / (zeros[3] - zeros[1]), gcfe.qnm { a = 0.5 }.re, 0.01)
    local none = figures.panel(hole, "psi2", { background = hole })
    t:equal({ none.ylabel, math.max(table.unpack(none.curves[1].y)) }, { "Δψ₂", 0 })
end)

gcfe.test("every plot takes labels, both ranges and no legend", function(t)
    local sim = gcfe.schwarzschild { nrho = 31, ntheta = 4, order = 8 }
    sim:boundary("right", { wave = gcfe.pulse { amplitude = 0.01 } })
    local w = sim:follow_scri { to = 1 }
    local look = { xlabel = "a", ylabel = "b", xrange = { 0.2, 0.4 }, yrange = { 1, 2 },
        legend = false, title = "c" }
    local function with(more)
        for key, value in pairs(look) do
            more[key] = value
        end
        return more
    end
    for _, draw in ipairs {
        function() hole:plot("psi", look) end,
        function() hole:plot("psi0", with { kind = "map" }) end,
        function() w:plot(with { kind = "signal" }) end,
        function() gcfe.plot(with { panels = { { { 1, 2, label = "x" } } } }) end,
    } do
        local panels = figures.of(draw).panels
        local p = panels[1]
        t:equal({ #panels, p.title, p.xlabel, p.ylabel, p.x.low, p.x.high, p.y.low, p.y.high },
            { 1, "c", "a", "b", 0.2, 0.4, 1, 2 })
        for _, curve in ipairs(p.curves) do
            t:equal(curve.label, nil)
        end
    end
    local panels = figures.of(function() w:plot { yrange = { -1, 1 } } end).panels
    t:equal({ panels[1].ylabel, panels[3].xlabel }, { "curvature  2M r Ψ₄", "Bondi time  u / 2M" })
    t:ok(panels[1].y.high == 1 and panels[3].y.high < 1e-3, "the range is the first panel's")
    t:error(function() w:plot { kind = "signl" } end, 'did you mean "signal"')
end)

gcfe.test("the first seven colours differ in grey", function(t)
    local greys = {}
    for k = 1, 7 do -- CIE lightness
        local rgb, Y = require("gcfe.plots.palette").curve(k), 0
        for shift, weight in pairs { [16] = 0.2126, [8] = 0.7152, [0] = 0.0722 } do
            Y = Y + weight * (((rgb >> shift & 255) / 255 + 0.055) / 1.055) ^ 2.4
        end
        greys[k] = 116 * Y ^ (1 / 3) - 16
    end
    table.sort(greys)
    for k = 2, 7 do
        t:above(greys[k] - greys[k - 1], 9)
    end
end)

gcfe.test("a wrong request names its fault", function(t)
    for message, options in pairs {
        ['did you mean "spacetime"'] = { kind = "spactime" },
        ['did you mean "title"'] = { titel = "x" },
        ["math.rad(90)"] = { theta = 90 },
        ["rho must be on the grid"] = { rho = 7 },
        ["ends in .png, .pdf, .svg or .gif"] = { file = "plot.bmp" },
        ["range must be positive"] = { log = true, range = { 0, 1 } },
        ["a map covers every theta"] = { kind = "map", theta = 1 },
        ["a disc covers every rho"] = { kind = "disc", rho = 1 },
        ["a conformal plot covers every rho"] = { kind = "conformal", rho = 1 },
        ['x = "r" is for'] = { kind = "disc", x = "r" },
        ["rays are for"] = { rays = true },
        ["compare must be a simulation"] = { compare = { hole, 3 } },
        ["one name for each run"] = { labels = { "a", "b" } },
        ["size must be"] = { size = { 1e9, 1e9 } },
    } do
        t:error(function() hole:plot("G", options) end, message)
        t:error(function() hole:live("G", options) end, message)
    end
    t:error(function() hole:plot("psy0") end, 'did you mean "psi0"')
    for message, given in pairs {
        ["nothing to draw"] = {},
        ["x has 1 values but y has 2"] = { x = { 1 }, y = { 1, 2 } },
        ["series 1: y must be a list of numbers"] = { { y = { 1, "2" } } },
        ["a function needs x or xrange"] = { math.sin },
        ["z must have 2 rows"] = { x = { 1, 2 }, y = { 1, 2 }, z = { { 1, 2 } } },
        ['panel 1: unknown option "file"'] = { panels = { { y = { 1 }, file = "a.png" } } },
        ["mark 1 needs either x or y"] = { y = { 1 }, marks = { {} } },
    } do
        t:error(function() gcfe.plot(given) end, message)
    end
end)
