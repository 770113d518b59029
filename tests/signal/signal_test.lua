-- The strain, the news and Psi_4 against each other, and the rows in copies and checkpoints.
local STORE = os.getenv("GCFE_SOURCE") .. "/tests/store/"

local function lopsided()
    local sim = gcfe.schwarzschild { nrho = 61, ntheta = 12, order = 8 }
    sim:boundary("right", { wave = gcfe.pulse { amplitude = gcfe.complex(2, 1), duration = 0.6 }
        + gcfe.pulse { amplitude = 0.6, duration = 0.6, l = 3 } })
    return sim
end

local strong = lopsided():follow_scri { to = 4 }

---The largest misfit of h(u) - h(0) against the integral of -2 conj(news), over the largest change.
---The integral is the trapezoid rule's, with the end corrections from d^2h/du^2 = -2 Psi_4.
local function misfit(w, l, m)
    local u, h, psi4 = w.u, w:mode("h", l, m), w:mode("psi4", l, m)
    local news, sum, worst, most = w:mode("news", l, -m), h[1], 0, 0
    for i = 2, #u do
        local du = u[i] - u[i - 1]
        sum = sum - du * (-1) ^ m * (news[i] + news[i - 1]):conj()
            + du ^ 2 / 6 * (psi4[i] - psi4[i - 1])
        worst, most = math.max(worst, (sum - h[i]):abs()), math.max(most, (h[i] - h[1]):abs())
    end
    return worst / most
end

gcfe.test("the strain, which comes from the shear, has the news and the energy", function(t)
    local w = strong
    for l = 2, 4 do
        t:below(misfit(w, l, 0), 3e-3, "l = " .. l)
    end
    local radiated = 0
    for l = 2, 11 do
        local h = w:mode("h", l, 0)
        for i = 2, #h do
            radiated = radiated + (h[i] - h[i - 1]):abs() ^ 2 / (w.u[i] - w.u[i - 1])
        end
    end
    t:close(radiated / (16 * math.pi), w.energy[1] - w.energy[#w.u], { relative = 1e-3 })
end)

gcfe.test("the energy is at constant u, so it balances the modes all through a burst", function(t)
    local w = strong
    local u, radiated, flux, slope = w.u, 0, {}, {}
    for l = 2, 11 do
        local psi4 = w:mode("psi4", l, 0)
        for i, news in ipairs(w:mode("news", l, 0)) do
            flux[i] = (flux[i] or 0) + news:abs() ^ 2 / (4 * math.pi)
            slope[i] = (slope[i] or 0) + (news * psi4[i]).re / (2 * math.pi)
        end
    end
    for i = 2, #u do
        local du = u[i] - u[i - 1]
        radiated = radiated + du * (flux[i] + flux[i - 1]) / 2
            - du ^ 2 * (slope[i] - slope[i - 1]) / 12
        t:close(w.energy[i] + radiated, w.energy[1], 1e-4 * (w.energy[1] - w.energy[#u]))
    end
end)

gcfe.test("a signal from format 1 gets a strain that joins the shear's", function(t)
    local w = gcfe.load(STORE .. "format1_sphere.h5"):follow_scri { to = 2.5 }
    for _, mode in ipairs { { 2, 2 }, { 2, -2 }, { 3, -1 } } do
        t:below(misfit(w, mode[1], mode[2]), 1e-3)
    end
    local sim = gcfe.schwarzschild { m = 1, nrho = 41, ntheta = 3, order = 8 }
    sim:boundary("right", { wave = gcfe.pulse { amplitude = 0.01, duration = 0.3 } })
    local stored = gcfe.load(STORE .. "format1_ringing.h5"):follow_scri { to = 0 }
    t:close(stored:mode("h", 2, 0)[1], sim:follow_scri { to = 0 }:mode("h", 2, 0)[1],
        { relative = 1e-3 })
end)

gcfe.test("a copy and a checkpoint have the whole signal, and a rewind drops its end", function(t)
    local sim = gcfe.load(STORE .. "format1_start.h5")
    local early = sim:follow_scri { to = 0.5 }
    local s = sim.s
    local whole = sim:follow_scri { to = 1 }
    sim:save("signal.h5")
    local others = { sim:copy(), gcfe.load("signal.h5") }
    sim:rewind(s)
    t:close(sim:follow_scri { to = 0 }.u, early.u, 1e-12)
    for _, other in ipairs(others) do
        t:equal(other:follow_scri { to = 0 }:mode("h", 3, 0), whole:mode("h", 3, 0))
    end
end)
