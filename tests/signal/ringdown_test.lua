-- Evolved holes ring at the frequencies of gcfe.qnm, or the fit says why it cannot tell.
local ringing = require "ringing"
local runs = require "runs"

local weak = ringing({ m = 1, nrho = 61, ntheta = 4 }, { amplitude = 0.01 }):follow_scri { to = 80 }

local function nearest(fit, omega)
    table.sort(fit, function(a, b) return (a.omega - omega):abs() < (b.omega - omega):abs() end)
    return fit[1]
end

gcfe.test("with no arguments, the fundamental to 1e-5 and no warning", function(t)
    local omega, fit = weak:ringdown()
    t:close(omega, gcfe.qnm(), { relative = 1e-5 })
    t:equal({ fit.l, fit.m, fit.warning }, { 2, 0 })
end)

gcfe.test("the strain has the first overtone, to 1%", function(t)
    local overtone = gcfe.qnm { n = 1 }
    t:close(nearest(weak:fit { from = 15, to = 75, modes = 12 }, overtone).omega, overtone,
        { relative = 0.01 })
end)

-- The ratio is that of second-order perturbation theory, from Bucciotti, Juliano, Kuntz and
-- Trincherini. The other frequencies are the linear ones, the other products, and a tail's.
gcfe.test("l = 4 rings at twice the frequency of l = 2, with 0.110 of its square", function(t)
    local w = ringing({ m = 1, nrho = 51, ntheta = 9 }, { amplitude = 8 }):follow_scri { to = 75 }
    local parent, overtone = gcfe.qnm(), gcfe.qnm { n = 1 }
    local frequencies = { 2 * parent, parent, overtone, parent + overtone, gcfe.qnm { l = 4 },
        gcfe.qnm { l = 4, n = 1 }, gcfe.qnm { l = 6 } }
    for k = 1, #frequencies do
        frequencies[#frequencies + 1] = -frequencies[k]:conj()
    end
    for _, rate in ipairs { 2 * parent.im, -0.01, -0.02, -0.06 } do
        frequencies[#frequencies + 1] = rate * gcfe.i
    end
    local ratio = w:fit { l = 4, from = 30, frequencies = frequencies }[1].amplitude
        / nearest(w:fit { l = 2, from = 35 }, parent).amplitude ^ 2
    t:close(ratio:abs(), 0.1101, 1e-3)
    t:close(ratio:arg(), -0.068, 0.02)
end)

gcfe.test("Kerr's ringing gives its mass and spin to 0.1%", function(t)
    local sim = gcfe.kerr { m = 1, a = 0.5, nrho = 61, ntheta = 12, order = 8 }
    sim:boundary("right", { wave = gcfe.pulse { amplitude = 2, duration = 0.3 } })
    local omega = sim:follow_scri { to = 90 }:ringdown()

    -- The phase of omega rises with the spin, whatever the mass.
    t:below(gcfe.qnm { a = 0.4995 }:arg(), omega:arg())
    t:above(gcfe.qnm { a = 0.5005 }:arg(), omega:arg())
    t:close(gcfe.qnm { a = 0.5 }:abs() / omega:abs(), 1, 5e-4)
end)

gcfe.test("the loudest mode is found on the whole sphere, for another mass", function(t)
    local w = ringing({ m = 2, nrho = 41, ntheta = 4, nphi = 3 }, { amplitude = 0.1, l = 3, m = 1 })
        :follow_scri { to = 100 }
    local omega, fit = w:ringdown()
    t:close(omega, gcfe.qnm { l = 3, mass = 2 }, { relative = 5e-4 })
    t:equal({ fit.l, math.abs(fit.m), fit.warning }, { 3, 1 })
    t:error(function() w:ringdown { m = 2 } end, "does not ring down")
end)

gcfe.test("a signal that is too faint or too short warns", function(t)
    local faint = ringing({ nrho = 31 }, { amplitude = 1e-12 }):follow_scri { to = 15 }
    t:ok(runs.warnings(function() faint:ringdown() end)[1]:find("under the rounding noise"))
    t:ok(runs.warnings(function() weak:ringdown { to = 10 } end)[1]:find("too short"))
    t:ok(runs.warnings(function() weak:ringdown { from = 2, to = 15 } end)[1]:find("not yet ring"))
end)

gcfe.test("a mode in the upper half of a spinning hole's harmonics warns", function(t)
    local sim = gcfe.kerr { m = 1, a = 0.1, nrho = 31, ntheta = 6, order = 8 }
    sim:boundary("right", { wave = gcfe.pulse { duration = 0.3, l = 3 } })
    local w = sim:follow_scri { to = 20 }
    t:ok(runs.warnings(function() w:ringdown() end)[1]:find("take ntheta = 7 or more"))
end)

gcfe.test("a plot shows the fit and its residual", function(t)
    weak:plot { fit = weak:fit { from = 25, modes = 5 }, file = "fit.svg" }
    local file <close> = assert(io.open("fit.svg"))
    local text = file:read("a")
    t:ok(text:find("|Δ(r h)|", 1, true) and text:find("l = 2, m = 0") and text:find("residual"))
end)
