-- How exact the signal on scri is, and how far it reaches. With a file name, also draws it.
local m = 0.5
local KNOWN = {
    [2] = gcfe.complex(0.373671684, -0.088962316),
    [3] = gcfe.complex(0.599443288, -0.092703048),
}

local function follow(nrho, ntheta, pulse, to)
    local sim = gcfe.schwarzschild { m = m, nrho = nrho, ntheta = ntheta, order = 8 }
    pulse.duration = 0.6
    sim:boundary("right", { wave = gcfe.pulse(pulse) })
    return sim:follow_scri { to = to * m }
end

print("m omega from u/m in [25, 45], at amplitude 1e-5 and ntheta = 6")
for l = 2, 3 do
    for _, nrho in ipairs { 41, 61, 101 } do
        local w = follow(nrho, 6, { amplitude = 1e-5, l = l }, 45)
        local omega = m * w:ringdown { l = l, from = 25 * m, to = 45 * m }
        print(("  l = %d, nrho = %3d: %.6f %.6fi, off by %.1e"):format(l, nrho, omega.re, omega.im,
            (omega / KNOWN[l] - 1):abs()))
    end
end

print("the reach on 101 x 8, and the largest |psi4| over its peak in the 10 m before u = 100 m")
local curves = { log = true, xlabel = "u / m", ylabel = "|psi4| / |amplitude|, l = 2",
    title = "A black hole rings", file = arg[1], size = arg[1] and { 900, 480 } }
for _, amplitude in ipairs { 1e-5, 0.1, gcfe.complex(0.1, 0.1), 1 } do
    local w = follow(101, 8, { amplitude = amplitude }, 150)
    local curve, peak, late = { x = {}, y = {}, label = "amplitude " .. amplitude }, 0, 0
    for i, value in ipairs(w:mode("psi4", 2, 0)) do
        curve.x[i], curve.y[i] = w.u[i] / m, (value / (gcfe.complex(1) * amplitude):abs()):abs()
        peak = math.max(peak, curve.y[i])
        late = math.abs(curve.x[i] - 95) < 5 and math.max(late, curve.y[i]) or late
    end
    print(("  %-22s u = %3.0f m, %.1e"):format(curve.label, curve.x[#curve.x], late / peak))
    table.insert(curves, curve)
end
if arg[1] then
    gcfe.plot(curves)
end
