-- The figures of docs/reference/waveforms.md: every part, or those named. All holes have m = 1.
local i = gcfe.i

local function struck(make, options, pulse)
    options.m, options.order, pulse.duration = 1, 8, 0.3
    local sim = make(options)
    sim:boundary("right", { wave = gcfe.pulse(pulse) })
    return sim
end

local function nearest(fit, omega)
    local best = fit[1]
    for _, term in ipairs(fit) do
        best = (term.omega - omega):abs() < (best.omega - omega):abs() and term or best
    end
    return best
end

local function report(name, term, known)
    print(("  %s: %.8f %.8fi, off by %.1e, by its own estimate %.1e"):format(name, term.omega.re,
        term.omega.im, (term.omega / known - 1):abs(), term.omega_error / known:abs()))
end

local parts = {}

function parts.overtone()
    local w = struck(gcfe.schwarzschild, { ntheta = 5 }, { amplitude = 0.01 })
        :follow_scri { to = 100 }
    report("w:ringdown{}", nearest(select(2, w:ringdown {}), gcfe.qnm {}), gcfe.qnm {})
    local overtone = gcfe.qnm { n = 1 }
    for _, field in ipairs { "h", "psi4" } do
        local fit = w:fit { field = field, from = 15, to = 75, modes = 12 }
        report("the overtone in " .. field, nearest(fit, overtone), overtone)
    end
end

---The hole that rings at omega. The phase of its frequency rises with the spin, whatever the mass.
local function hole_of(omega)
    local a = 0.5
    for k = 2, 35 do
        a = a + (gcfe.qnm { a = a }:arg() < omega:arg() and 1 or -1) / 2 ^ k
    end
    local mass = gcfe.qnm { a = a }.re / omega.re
    return mass, a * mass
end

function parts.kerr()
    for _, case in ipairs { { 0.5, 12 }, { 0.7, 16 }, { 0.9, 24 } } do
        local spin, ntheta = table.unpack(case)
        local sim = struck(gcfe.kerr, { a = spin, ntheta = ntheta }, { amplitude = 1 })
        local mass, a = hole_of((sim:follow_scri { to = 100 }:ringdown {}))
        print(("  a = %g on 101 x %d: the mass is off by %.1e, the spin by %.1e of itself"):format(
            spin, ntheta, mass - 1, a / spin - 1))
    end
end

local function quadratic(amplitude)
    local grid = { nrho = 61, ntheta = 10 }
    local sim = struck(gcfe.schwarzschild, grid, { amplitude = amplitude })
    local w, mass = sim:follow_scri { to = 100 }, sim:bondi().mass
    local function qnm(l, n)
        return gcfe.qnm { l = l, n = n, mass = mass }
    end
    local parent = nearest(w:fit { l = 2, from = 40 }, qnm(2, 0)).amplitude

    -- The memory in l = 2 also shifts that mode's ringing into l = 4. Three terms are the tail.
    local frequencies = { qnm(2, 0) - qnm(2, 0):conj(), -0.01 * i, -0.02 * i, -0.06 * i }
    for _, omega in ipairs { qnm(4, 0), qnm(4, 1), qnm(2, 0), qnm(2, 1), qnm(6, 0),
        qnm(2, 0) + qnm(2, 1), 2 * qnm(2, 0) } do
        table.move({ -omega:conj(), omega }, 1, 2, #frequencies + 1, frequencies)
    end
    for from = 25, 45, 10 do
        local fit = w:fit { l = 4, from = from, to = from + 45, frequencies = frequencies }
        local ratio = mass * fit[#fit].amplitude / parent ^ 2
        print(("  amplitude %d, from u = %d: modulus %.4f, phase %.3f"):format(amplitude, from,
            ratio:abs(), ratio:arg()))
    end
end

function parts.quadratic()
    quadratic(8)
    quadratic(2)
end

---d^2/du^2 of the parabola through cut k and its neighbours, and the time for which that holds.
local function curvature(u, h, k)
    local before = (h[k] - h[k - 1]) / (u[k] - u[k - 1])
    local after = (h[k + 1] - h[k]) / (u[k + 1] - u[k])
    return 2 * (after - before) / (u[k + 1] - u[k - 1]), (u[k - 1] + u[k] + u[k + 1]) / 3
end

function parts.strain()
    local w = struck(gcfe.schwarzschild, { ntheta = 16 }, { amplitude = 40 + 30 * i })
        :follow_scri { to = 80 }
    local u, radiated = w.u, 0
    for l = 2, 15 do
        local h, psi4, worst, peak = w:mode("h", l, 0), w:mode("psi4", l, 0), 0, 0
        for k = 2, #u do
            radiated = radiated + (h[k] - h[k - 1]):abs() ^ 2 / (u[k] - u[k - 1]) / (16 * math.pi)
        end
        for k = 2, #u - 2 do
            local second, at = curvature(u, h, k)
            local slope = (psi4[k + 1] - psi4[k - 1]) / (u[k + 1] - u[k - 1])
            local there = psi4[k] + (at - u[k]) * slope
            worst, peak = math.max(worst, (second / 2 + there):abs()), math.max(peak, there:abs())
        end
        if l == 2 or l == 4 then
            print(("  l = %d: d^2h/du^2 is -2 Psi_4 to %.1e of the peak"):format(l, worst / peak))
        end
    end
    local lost = w.energy[1] - w.energy[#u]
    print(("  the energy lost, %.6f, is the strain's to %.1e"):format(lost, radiated / lost - 1))
end

for _, name in ipairs(arg[1] and arg or { "overtone", "kerr", "quadratic", "strain" }) do
    print(name)
    assert(parts[name], "the parts are overtone, kerr, quadratic and strain")()
end
