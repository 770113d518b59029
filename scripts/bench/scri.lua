-- How exact the signal on scri is, and how far it reaches. With a file name, also draws it.
local m = 0.5
local KNOWN = {
    [2] = gcfe.complex(0.373671684, -0.088962316),
    [3] = gcfe.complex(0.599443288, -0.092703048),
}

local function follow(grid, pulse, to)
    grid.m, grid.order, pulse.duration = m, grid.order or 8, 0.6
    local sim = gcfe.schwarzschild(grid)
    sim:boundary("right", { wave = gcfe.pulse(pulse) })
    return sim:follow_scri { to = to * m }
end

print("m omega from u/m in [25, 45], at amplitude 1e-5 and ntheta = 6")
for l = 2, 3 do
    for _, nrho in ipairs { 41, 61, 101 } do
        local w = follow({ nrho = nrho, ntheta = 6 }, { amplitude = 1e-5, l = l }, 45)
        local omega = m * w:ringdown { l = l, from = 25 * m, to = 45 * m }
        print(("  l = %d, nrho = %3d: %.6f %.6fi, off by %.1e"):format(l, nrho, omega.re, omega.im,
            (omega / KNOWN[l] - 1):abs()))
    end
end

print("the error of the energy at u = 45 m with no wave, on 101 x 6")
for order = 4, 8, 4 do
    local w = follow({ nrho = 101, ntheta = 6, order = order }, { amplitude = 0 }, 45)
    print(("  order %d: %.1e"):format(order, w.energy[#w.energy] / m - 1))
end

print("the reach on 101 x 8, and the error of energy times omega in the last 25 m")
local curves = { log = true, xlabel = "u / m", ylabel = "|psi4| / |amplitude|, l = 2",
    title = "A black hole rings", file = arg[1], size = arg[1] and { 900, 480 } }
for _, amplitude in ipairs { 1e-5, 0.1, gcfe.complex(0.1, 0.1), 1 } do
    local w = follow({ nrho = 101, ntheta = 8 }, { amplitude = amplitude }, 150)
    local curve = { x = {}, y = {}, label = "amplitude " .. amplitude }
    for i, value in ipairs(w:mode("psi4", 2, 0)) do
        curve.x[i], curve.y[i] = w.u[i] / m, (value / amplitude):abs()
    end
    local reach, energy = w.u[#w.u], w.energy[#w.u]
    local omega = energy * w:ringdown { l = 2, from = reach - 25 * m, to = reach }
    print(("  %-22s u = %3.0f m, off by %.1e"):format(curve.label, reach / m,
        (omega / KNOWN[2] - 1):abs()))
    table.insert(curves, curve)
end
if arg[1] then
    gcfe.plot(curves)
end
