-- A waveform's noise floor, and the warnings that hold a run's errors against its wave.
-- scripts/bench/checks.lua has the longer cases.
local function struck(make, options, wave)
    options.m, options.order = 1, 8
    local sim = make(options)
    wave.duration = 0.3
    sim:boundary("right", { wave = gcfe.pulse(wave) })
    return sim
end

local function largest(w, from, value)
    local most = 0
    for i, u in ipairs(w.u) do
        most = u >= from and u < w.u[#w.u] - 1 and math.max(most, value(i, u)) or most
    end
    return most
end

gcfe.test("the noise floor is the error against a finer grid, to a factor of five", function(t)
    local function run(nrho, ntheta)
        return struck(gcfe.kerr, { a = 0.5, nrho = nrho, ntheta = ntheta }, { amplitude = 0.01 })
    end
    local coarse, w = run(41, 6), nil
    local fine = t:quiet(function() return run(61, 14):follow_scri { to = 41 } end)
    t:warns(function() w = coarse:follow_scri { to = 41 } end, "more points in theta")
    local right = fine:mode("psi4", 2)
    t:close(largest(fine, 30, function(i) return right[i]:abs() end), 2.47e-7, 0.05e-7)
    for _, l in ipairs { 2, 4 } do
        local values, floor = w:mode("psi4", l), w:noise("psi4", l)
        local miss = largest(w, 10, function(i, u)
            return (values[i] - fine:at(u, "psi4", l, 0)):abs()
        end)
        t:below(math.abs(math.log(largest(w, 10, function(i) return floor[i] end) / miss)),
            math.log(5))
    end
end)

gcfe.test("a good run on the whole sphere has a low floor in every field, and is quiet", function(t)
    t:quiet(function()
        local sim = struck(gcfe.schwarzschild, { nrho = 41, ntheta = 4, nphi = 3 },
            { amplitude = gcfe.complex(0.1, 0.05), m = 1 })
        local w = sim:follow_scri { to = 12 }
        for _, field in ipairs { "h", "news", "psi4" } do
            for m = -1, 1, 2 do
                local values, floor = w:mode(field, 2, m), w:noise(field, 2, m)
                t:below(largest(w, 0, function(i) return floor[i] end),
                    3e-3 * largest(w, 0, function(i) return values[i]:abs() end), field)
            end
        end
        sim:bondi()
    end)
end)

gcfe.test("a spin adds nothing to the memory of a weak wave, and a damped one warns", function(t)
    local function memory(amplitude, l)
        local h = struck(gcfe.kerr, { a = 0.5, nrho = 41, ntheta = 10 },
            { amplitude = amplitude, l = l }):follow_scri { to = l == 2 and 3 or 20 }:mode("h", l)
        return (h[#h] - h[1]) / amplitude
    end
    t:close(t:quiet(function() return memory(2e-3, 2) end) / memory(0.1, 2), 1, 5e-3)
    t:warns(function() memory(1, 6) end, "l = 6, m = 0 of h has noise")
end)

gcfe.test("a signal that has sunk into the noise says from when, and so does its fit", function(t)
    local w = struck(gcfe.schwarzschild, { nrho = 31, ntheta = 3 }, { amplitude = 0.01 })
        :follow_scri { to = 200 }
    t:warns(function() w:mode("psi4", 2) end, "lost in the grid's noise")
    local omega, fit
    t:warns(function() omega, fit = w:ringdown { from = 70 } end, "too close to the grid's noise")
    t:below((omega - gcfe.qnm { l = 2 }):abs(), fit[1].omega_error + (fit[2] or fit[1]).omega_error)
end)

gcfe.test("a change of mass is held against the energy radiated", function(t)
    local function run(ntheta)
        local sim = struck(gcfe.schwarzschild, { nrho = 61, ntheta = ntheta }, { amplitude = 16 })
        return sim, sim:follow_scri { to = 40 }
    end
    local coarse = run(5)
    t:warns(function() coarse:horizon() end, "the wave has carried off only 0.0007")
    t:warns(function() coarse:bondi() end, "more points in theta")
    t:close(t:quiet(function() return run(12):horizon().mass end), 1 + 1.18e-5, 2e-7)
    local w = struck(gcfe.schwarzschild, { nrho = 41, ntheta = 5 }, { l = 4 })
        :follow_scri { to = 20 }
    t:warns(function() return w.energy end, "the energy's change is off")
end)

gcfe.test("a wave that the grid does not carry warns, however weak it is", function(t)
    local sim = struck(gcfe.schwarzschild, { nrho = 21, ntheta = 12 }, { amplitude = 1e-4, l = 10 })
    t:warns(function() sim:follow_scri { to = 8 } end, "l = 10, m = 0 of news has noise")
end)

gcfe.test("aliasing in phi, which fakes a kick, warns", function(t)
    local sim = gcfe.schwarzschild { m = 1, order = 8, nrho = 31, ntheta = 6, nphi = 5 }
    sim:boundary("right", { wave = gcfe.pulse { amplitude = 4, duration = 0.3, m = 2 }
        + gcfe.pulse { amplitude = 4, duration = 0.3, m = -2 } })
    t:warns(function() sim:follow_scri { to = 15 } end, "nphi = 5")
end)

gcfe.test("a boundary that spoils the signal is named", function(t)
    local sim = struck(gcfe.schwarzschild, { nrho = 41, ntheta = 4 }, { amplitude = 0.1 })
    sim:boundary("right", "dissipative")
    t:warns(function() sim:follow_scri { to = 10 } end, 'right boundary\'s mode "dissipative"')
end)

gcfe.test("a late first cut says how to go back, and that gives the whole signal", function(t)
    local function run()
        return struck(gcfe.schwarzschild, { nrho = 41, ntheta = 4 }, { amplitude = 0.1 })
    end
    local sim, whole = run(), run():follow_scri { to = 3 }
    sim:evolve(0.5)
    local warning = t:warns(function() sim:follow_scri { to = 1 } end, "starts only now")
    sim:rewind(tonumber(warning:match("sim:rewind%(([%d.]+)%)")))
    local w = t:quiet(function() return sim:follow_scri { to = 3 } end)
    t:close(w:at(2, "psi4", 2, 0), whole:at(2, "psi4", 2, 0), 1e-9)
end)

gcfe.test("a watch is the reason that a waveform stops, and r is infinite on scri", function(t)
    local sim = struck(gcfe.schwarzschild, { nrho = 31, ntheta = 4 }, { amplitude = 0.1 })
    sim:watch(function() return (sim.u or 0) > 2 end)
    t:ok(t:quiet(function() return sim:follow_scri { to = 9 } end).stopped:find("watch"))
    t:equal(sim:get("r", 1, 1), math.huge)
    t:below(sim:get("r", 0.99, 1), 1e3)
end)

gcfe.test("a packet is not stopped on its way in, and one that the grid spoils warns", function(t)
    local packet = gcfe.packet { energy = 1e-4, duration = 30 }
    local w = t:quiet(function()
        return gcfe.schwarzschild { m = 1, ntheta = 4, wave = packet }:follow_scri { to = 6 }
    end)
    t:equal(w.stopped, nil)
    t:warns(function()
        gcfe.schwarzschild { m = 1, nrho = 85, ntheta = 4, wave = packet }:follow_scri { to = 0 }
    end, "the first cut has")
    t:warns(function()
        gcfe.schwarzschild { m = 1, ntheta = 4, wave = packet }:follow_scri { to = 3, nrho = 71 }
    end, "nrho = 71 is too few")
end)
