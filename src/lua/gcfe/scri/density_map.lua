-- w:plot{kind = "map"}: a field on scri over time and latitude, as colours.
local check = require "gcfe.base.arguments"
local errors = require "gcfe.base.errors"
local labels = require "gcfe.plots.labels"
local mesh = require "gcfe.plots.mesh"
local native = require "gcfe.c.signal"
local waveform = require "gcfe.scri.waveform"
local wplot = require "gcfe.scri.plot"

local TIMES, ANGLES = 301, 49

wplot.add_kind("map", function(w, subject)
    if #w.u < 2 then
        errors.fail("w:plot: a map needs more than one cut; follow scri further")
    end
    local field = w.options.lambda < 0 and not subject.is_field_given and "density" or subject.field
    local shown = subject.xrange or { w.u[1], w.u[#w.u] }
    local range = check.interval({ math.max(shown[1], w.u[1]), math.min(shown[2], w.u[#w.u]) },
        "w:plot: the part of xrange that the signal has")
    local times, theta = mesh.spaced(range[1], range[2], TIMES), mesh.spaced(0, math.pi, ANGLES)
    local even = waveform.with_rows(w, native.resample(w.rows, w.options, times))
    local modes, z = waveform.modes(even, field), {}
    local mean = subject.background == false and field == "density" and modes:get(0, 0)
    for j, angle in ipairs(theta) do
        z[j] = modes:toward(angle, subject.phi or 0)
        for i = 1, mean and TIMES or 0 do
            z[j][i] = z[j][i] - mean[i] / math.sqrt(4 * math.pi)
        end
    end
    local name = field ~= "density" and "Re " .. field
        or mean and "energy density less its mean" or "energy density"
    return { { x = times, y = theta, z = z }, xlabel = wplot.against_time(w).xlabel,
        ylabel = labels.axis("theta"), zlabel = name, xrange = subject.xrange,
        caption = w.options.nphi > 1 and ("on scri, φ = %.3g"):format(subject.phi or 0)
            or "on scri" }
end)
