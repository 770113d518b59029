-- Fits of signals that are known in closed form. They are planted in a waveform with uneven cuts.
local runs = require "runs"
local waveform = require "gcfe.scri.waveform"

local i, Z = gcfe.i, gcfe.complex
local SLOW, FAST = Z(0.42, -0.08), Z(-0.35, -0.27)

---A waveform of mass 1 with `signal(u)` as the mode (2, 0) of every field.
local function planted(signal, last, skips)
    local rows, re, im, peak, u = {}, {}, {}, 0, 0
    while u <= (last or 80) do
        local value = signal(u) + 0 * i
        rows[#rows + 1] = string.pack("dddddd", u, u, 1, 0, 0, 0)
        re[#rows], im[#rows], peak = value.re, value.im, math.max(peak, value:abs())
        repeat
            u = u + 0.085 + 0.065 * math.sin(#rows)
        until not (skips and skips(u))
    end
    local modes = {
        get = function() return re, im end,
        peak = function(_, l) return l == 2 and peak or 0 end,
    }
    local w = waveform.new(rows, { ntheta = 5, nphi = 1, lambda = 0 })
    w.fields = { h = modes, news = modes, psi4 = modes }
    return w.self
end

local function term(amplitude, omega, u)
    return amplitude * (-i * omega * u):exp()
end

local function two_terms(u)
    return term(Z(2, 1), SLOW, u) + term(Z(0, -5), FAST, u)
end

local function quietly(t, fn)
    local results
    t:equal(runs.warnings(function() results = { fn() } end), {})
    return table.unpack(results)
end

gcfe.test("the terms come loudest first, with signs, and amplitudes at u = 0", function(t)
    local w = planted(two_terms)
    local fit = quietly(t, function()
        return w:fit { field = "psi4", from = 12, to = 50, modes = 2 }
    end)
    t:close({ fit[1].omega, fit[2].omega }, { SLOW, FAST }, 1e-9)
    t:close({ fit[1].amplitude, fit[2].amplitude }, { Z(2, 1), Z(0, -5) }, 1e-7)
    t:below(fit.residual, 1e-10)
    t:equal({ #fit, fit.from, fit.to, fit.field }, { 2, 12, 50, "psi4" })
    t:ok(tostring(fit):find("0.42 - 0.08i", 1, true))
end)

gcfe.test("fixed frequencies keep their order, and the residual is the misfit's norm", function(t)
    local w = planted(two_terms)
    local fit = w:fit { field = "news", from = 5, to = 40, frequencies = { FAST, 1, SLOW } }
    t:close({ fit[1].amplitude, fit[2].amplitude, fit[3].amplitude }, { Z(0, -5), 0, Z(2, 1) },
        1e-9)
    t:equal(fit[1].omega, FAST)

    -- Over whole periods the two are orthogonal, so 3/5 of the norm is left.
    w = planted(function(u) return term(4, 1, u) + term(3, 2, u) end)
    runs.warnings(function()
        fit = w:fit { field = "psi4", from = 0, to = 20 * math.pi, frequencies = { 1 } }
    end)
    t:close(fit.residual, 0.6, 0.01)
    t:ok(fit.warning:find("leaves 60% of the signal unexplained", 1, true))
end)

gcfe.test("the strain's constant is a term, or else the offset", function(t)
    local w = planted(function(u) return 30 + two_terms(u) end)
    local fit = w:fit { from = 10, modes = 3 }
    t:close({ fit[1].omega, fit[1].amplitude, fit[2].omega }, { 0, 30, SLOW }, 1e-8)
    t:equal(fit.offset, nil)
    for _, options in ipairs { { modes = 2 }, { frequencies = { SLOW, FAST } } } do
        fit = w:fit(options)
        t:close({ #fit, fit.offset, fit[1].amplitude + fit[2].amplitude }, { 2, 30, Z(2, -4) },
            1e-6)
    end
end)

gcfe.test("ringdown finds the slowest ringing under overtones, a tail and noise", function(t)
    math.randomseed(1)
    local w = planted(function(u)
        return term(1, SLOW, u).re + 5 * term(1, FAST, u).im + (1 + u / 5) ^ -6
            + 1e-8 * (math.random() - 0.5)
    end)
    local omega, fit = quietly(t, function() return w:ringdown() end)
    t:close(omega, SLOW, 2e-6)
    t:close({ fit[1].omega, fit[2].omega }, { omega, -omega:conj() }, 1e-6)
    t:below((omega - SLOW):abs(), 10 * fit[1].omega_error, "the error is honest")
    w.u[200], w.u[#w.u] = 0, nil
    t:equal(w:ringdown(), omega, "w.u is the user's own")
end)

gcfe.test("least squares beats the noise as well as can be done", function(t)
    math.randomseed(2)
    local w = planted(function(u) return term(1, SLOW, u) + 1e-3 * (math.random() - 0.5) end)
    t:close(w:fit { field = "psi4", from = 0, to = 60, modes = 1 }[1].omega, SLOW, 5e-5)
end)

gcfe.test("each kind of doubtful fit warns, and says what would help", function(t)
    local function chirp(u) return term(1, SLOW * (1 + u / 300), u) end
    for _, case in ipairs {
        { planted(function(u) return 1e-15 * two_terms(u) end), {}, "rounding noise.*stronger" },
        { planted(two_terms), { from = 30, to = 35 }, "too short.*try from = 25" },
        { planted(two_terms, 6), {}, "too short.*follow scri further" },
        { planted(chirp, 25), {}, "not yet ringing.*follow scri further" },
        { planted(chirp), { from = 30 }, "unexplained.*more points" },
        { planted(chirp), { from = 30, to = 40 }, "not stable.*a longer" },
        { planted(function(u) return math.exp(-0.1 * u) + 1e-3 end), { from = 30 }, "more points" },
        { planted(two_terms, 80, function(u) return u > 40 and u < 43 end),
            { from = 20 }, "a gap" },
    } do
        local fit
        local warnings = runs.warnings(function() fit = select(2, case[1]:ringdown(case[2])) end)
        t:equal(warnings, { "w:ringdown: " .. tostring(fit.warning) }, case[3])
        t:ok(fit.warning:find(case[3]), fit.warning)
    end
end)

gcfe.test("bad input says what is wrong", function(t)
    local w = planted(two_terms, 20)
    for text, options in pairs {
        ["within the signal"] = { to = 30 },
        ["1 and 3 are the same"] = { frequencies = { 1, 2, Z(1, 0) } },
        ["real or complex numbers"] = { frequencies = SLOW },
        ["give only one of them"] = { frequencies = { 1 }, modes = 2 },
        ["l must be an integer from 2 to 4"] = { l = 5 },
    } do
        t:error(function() w:fit(options) end, text)
    end
    t:error(function() w:plot { fit = {} } end, "what w:fit or w:ringdown returned")
    local fit = w:fit { field = "psi4", from = 0, modes = 2 }
    t:error(function() w:plot { fit = fit, field = "h" } end, 'the fit\'s is "psi4"')
end)
