-- The figures of docs/reference/scri.md, and some frequencies of waveforms.md: every part, or those
-- named. All holes have the mass 1.
-- With a name that ends in .png among them, the part "tail" draws its signal there.
local FAMILIES = { "G", "torsion", "T", "Z", "J", "U", "gauge" }

local function struck(options, ...)
    options.m, options.order = 1, 8
    local sim, wave = (options.a and gcfe.kerr or gcfe.schwarzschild)(options), nil
    for _, pulse in ipairs { ... } do
        pulse.duration = pulse.duration or 0.3
        wave = wave and wave + gcfe.pulse(pulse) or gcfe.pulse(pulse)
    end
    sim:boundary("right", { wave = wave })
    return sim
end

local function say(format, ...)
    print("  " .. format:format(...))
    io.stdout:flush()
end

---The relative error of the fitted term that is nearest to `known`.
local function miss(w, options, known)
    local least = math.huge
    for _, term in ipairs(w:fit(options)) do
        least = math.min(least, (term.omega / known - 1):abs())
    end
    return least
end

---The largest less the least of a list that goes with w.u, from u = `from` on.
local function spread(w, values, from)
    local low, high = math.huge, -math.huge
    for i, u in ipairs(w.u) do
        if u >= from then
            low, high = math.min(low, values[i]), math.max(high, values[i])
        end
    end
    return high - low
end

---The energy plus what the news has carried off, on each cut of an axisymmetric signal.
local function balance(w, ntheta)
    local flux, sums, radiated = {}, { w.energy[1] }, 0
    for l = 2, ntheta - 1 do
        for i, news in ipairs(w:mode("news", l, 0)) do
            flux[i] = (flux[i] or 0) + news:abs() ^ 2 / (4 * math.pi)
        end
    end
    for i = 2, #w.u do
        radiated = radiated + (flux[i] + flux[i - 1]) * (w.u[i] - w.u[i - 1]) / 2
        sums[i] = w.energy[i] + radiated
    end
    return sums
end

local parts, order = {}, {}
local function part(name, about, fn)
    parts[name], order[#order + 1] = { about = about, run = fn }, name
end

part("weak", "amplitude 0.001 on 101 x 6", function()
    for l = 2, 3 do
        local w = struck({ ntheta = 6 }, { amplitude = 1e-3, l = l }):follow_scri { to = 1000 }
        say("l = %d: u = %.0f; omega off by %.1e; the energy varies by %.1e", l, w.u[#w.u],
            miss(w, { l = l, field = "psi4", from = 50, to = 120, modes = 8 }, gcfe.qnm { l = l }),
            spread(w, w.energy, 0))
    end
end)

part("sphere", "amplitude 0.001 with m = 2, on 61 x 4 x 5", function()
    local w = struck({ nrho = 61, ntheta = 4, nphi = 5 }, { amplitude = 1e-3, m = 2 })
        :follow_scri { to = 120 }
    say("omega off by %.1e",
        miss(w, { l = 2, m = 2, field = "psi4", from = 50, to = 120, modes = 8 }, gcfe.qnm {}))
end)

part("strong", "101 x 24 points, and 61 x 24 from the hand-over on", function()
    for _, case in ipairs { { 100, 300 }, { 250, 150 } } do
        local w = struck({ ntheta = 24 }, { amplitude = case[1] })
            :follow_scri { to = case[2], nrho = 61 }
        say("amplitude %d: u = %.0f; the energy falls from %.6f to %.7f; with the radiated it "
            .. "varies by %.1e", case[1], w.u[#w.u], w.energy[1], w.energy[#w.u],
            spread(w, balance(w, 24), 0))
    end
end)

part("kick", "40 + 30i with l = 2, and 40 with l = 3, on 101 x 20 and then 41 x 20", function()
    local sim = struck({ ntheta = 20 }, { amplitude = 40 + 30 * gcfe.i }, { amplitude = 40, l = 3 })
    local w = sim:follow_scri { to = 500, nrho = 41 }
    say("u = %.0f; kick %.4f; after u = 100 the energy varies by %.1e", w.u[#w.u], w.kick.z,
        spread(w, w.energy, 100))
end)

part("kerr", "amplitude 0.1 with l = 2 and m = 0", function()
    for _, case in ipairs { { a = 0.5, ntheta = 16 }, { a = 0.9, ntheta = 28 } } do
        local w = struck(case, { amplitude = 0.1 }):follow_scri { to = 200, nrho = 61 }
        say("a = %g on 61 x %d: u = %.0f; omega off by %.1e; the energy varies by %.1e", case.a,
            case.ntheta, w.u[#w.u], miss(w, { l = 2, field = "psi4", from = 50, to = 130,
                modes = 10 }, gcfe.qnm { a = case.a }), spread(w, w.energy, 50))
    end
end)

part("turning", "a = 0.5, amplitude 0.1 with m = 2, on 41 x 12 x 5", function()
    local w = struck({ a = 0.5, nrho = 41, ntheta = 12, nphi = 5 }, { amplitude = 0.1, m = 2 })
        :follow_scri { to = 100 }
    local fit = { l = 2, m = 2, field = "psi4", from = 35, to = 100, modes = 8 }
    say("prograde off by %.1e, retrograde by %.1e", miss(w, fit, gcfe.qnm { m = 2, a = 0.5 }),
        miss(w, fit, -gcfe.qnm { m = -2, a = 0.5 }:conj()))
end)

part("noise", "1e-8 on every field; the rms of G_0 and of psi_1, which should be 0", function()
    for _, case in ipairs { { 61, 8, 1, 0 }, { 61, 8, 1, 5 }, { 31, 6, 8, 5 } } do
        local sim = struck { nrho = case[1], ntheta = case[2], nphi = case[3] }
        if case[4] > 0 then
            sim:follow_scri { to = case[4] }
        end
        sim:noise { amplitude = 1e-8, seed = 1 }
        local sizes = {}
        for i, u in ipairs { 10, 150, 500 } do
            sim:follow_scri { to = u }
            sizes[i] = ("%.1e and %.1e at u = %d"):format(sim:norm("G0"), sim:norm("psi1"), u)
        end
        say("%d x %d x %d, added %s: %s", case[1], case[2], case[3],
            case[4] > 0 and "after the hand-over" or "at s = 0", table.concat(sizes, ", "))
    end
end)

part("constraints", "amplitude 4 + 3i, ntheta = 14; the rms at u = 10, 100 and 200", function()
    local sizes = {}
    for n, nrho in ipairs { 31, 61, 121 } do
        local sim = struck({ nrho = nrho, ntheta = 14 }, { amplitude = 4 + 3 * gcfe.i })
        sizes[n] = {}
        for k, u in ipairs(nrho == 61 and { 10, 100, 200 } or { 10 }) do
            sim:follow_scri { to = u }
            sizes[n][k] = sim:constraints()
        end
    end
    for _, family in ipairs(FAMILIES) do
        local function rms(n, k)
            return sizes[n][k][family].rms
        end
        say("%-8s orders %.1f and %.1f; on 61 points %.1e, %.1e, %.1e", family,
            math.log(rms(1, 1) / rms(2, 1), 2), math.log(rms(2, 1) / rms(3, 1), 2), rms(2, 1),
            rms(2, 2), rms(2, 3))
    end
end)

---A hole whose right end is at 12 m, under two slow pulses.
local function far_hole(first, second)
    local sim = gcfe.slice { rho = { 0.5, 12 }, Theta = "auto", spacing = "log", order = 8,
        nrho = 161, ntheta = 6, metric = function(rho)
            local w = (1 + 0.5 / rho) ^ 4
            return { rr = w, tt = w * rho ^ 2, pp = w * rho ^ 2 }
        end }
    sim:boundary("right", { wave = gcfe.pulse { amplitude = first, duration = 0.8 }
        + gcfe.pulse { amplitude = second, start = 0.25, duration = 0.55 } })
    sim:follow_scri { to = 150, nrho = 81 }
    return sim
end

---Once the ringing is gone, the slope of psi_0 on scri is the Newman-Penrose constant, but for a
---factor that all these runs share.
local function newman_penrose(sim)
    return (sim:modes("psi0", 1)[2][0] - sim:modes("psi0", 1 - 1e-5)[2][0]).re / 1e-5
end

local figure
part("tail", "the local power of u in Psi_4, for l = 2", function()
    local one = far_hole(0.05, 0)
    local ratio = newman_penrose(one) / newman_penrose(far_hole(0, 0.05))
    local cancelled = far_hole(0.05, -0.05 * ratio)
    local curves = { log = true, xlog = true, xrange = { 20, 600 }, range = { 1e-15, 1e-5 },
        xlabel = "Bondi time  u / M", ylabel = "M |r Ψ₄|", title = "Schwarzschild, M = 1",
        caption = "on scri, l = 2, m = 0", file = figure }
    for _, case in ipairs { { "one pulse", one }, { "no Newman-Penrose constant", cancelled } } do
        local w = case[2]:follow_scri { to = 600 }
        local sizes, powers, i = {}, {}, 1
        for k, value in ipairs(w:mode("psi4", 2, 0)) do
            sizes[k] = value:abs()
        end
        for u = 250, 550, 100 do
            while w.u[i] < u do
                i = i + 1
            end
            table.insert(powers, ("%.2f at u = %d"):format(math.log(sizes[i + 150] / sizes[i - 150])
                / math.log(w.u[i + 150] / w.u[i - 150]), u))
        end
        say("%s: %s", case[1], table.concat(powers, ", "))
        table.insert(curves, { x = w.u, y = sizes, label = case[1], color = #curves // 2 + 1 })
        local power, last = #curves == 1 and 5 or 6, sizes[#sizes]
        table.insert(curves, { x = { 150, 600 }, y = { last * 4 ^ power, last }, style = "dashed",
            color = power == 5 and "#222222" or "#7d1238", width = 1.3,
            label = power == 5 and "u⁻⁵" or "u⁻⁶" })
    end
    if figure then
        gcfe.plot(curves)
    end
end)

local wanted = {}
for _, word in ipairs(arg) do
    if word:find("%.png$") then
        figure = word
    else
        assert(parts[word], "the parts are " .. table.concat(order, ", "))
        table.insert(wanted, word)
    end
end
for _, name in ipairs(wanted[1] and wanted or order) do
    print(("%s: %s"):format(name, parts[name].about))
    parts[name].run()
end
