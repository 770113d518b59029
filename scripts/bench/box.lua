-- Black holes in anti-de Sitter space, on the default grids: measured against wanted.
--     gcfe scripts/bench/box.lua [PART...]     the parts are ringing, energy, heating and noise
local function report(label, measured, wanted)
    print(("%-62s %9.2e  %s %.0e"):format(label, measured,
        measured <= wanted and "within" or "ABOVE ", wanted))
end

local function last(list)
    return list[#list]
end

local function run(options, wave, to)
    local began, sim = os.clock(), gcfe.anti_de_sitter(options)
    sim:boundary("right", { wave = gcfe.pulse(wave) })
    if to == 0 then
        return nil, sim
    end
    local w, grid = sim:follow_scri { to = to }, sim.options
    print(("radius %g, %d x %d x %d, amplitude %s, to t = %g: %.1f s of CPU"):format(grid.radius,
        grid.nrho, grid.ntheta, grid.nphi, tostring(wave.amplitude), to, os.clock() - began))
    return w, sim
end

local parts = {}

-- For radius 1 the odd mode n = 0 only decays, and leaves no trace on scri.
function parts.ringing()
    for _, radius in ipairs { 0.5, 1 } do
        local function judge(w, parity)
            local known = gcfe.qnm { lambda = -3, mass = last(w.energy), parity = parity,
                n = parity == "odd" and radius == 1 and 1 or 0 }
            report("  the " .. parity .. " frequency",
                (w:ringdown { parity = parity } - known):abs(), parity == "even" and 1e-4 or 1e-3)
        end
        judge(run({ radius = radius }, { amplitude = 1e-4, duration = 3 }, 20), "even")
        judge(run({ radius = radius }, { amplitude = 1e-4 * gcfe.i, duration = 3 }, 20), "odd")
        local w = run({ radius = radius, nphi = 6 }, { amplitude = 1e-4, duration = 3, m = 2 }, 20)
        judge(w, "even")
        judge(w, "odd")
    end
end

function parts.energy()
    for _, case in ipairs { { 1, 0.1, 1.170786, 30 }, { 4, 0.2 * gcfe.i, 35.3927, 20 } } do
        local radius, amplitude, known, rung = table.unpack(case)
        local wave = { amplitude = amplitude, duration = 3 }
        local w = run({ radius = radius }, wave, 10)
        local energy, settled = last(w.energy), w:resample(3).energy[2]
        report("  the energy, relative", math.abs(energy / known - 1), 1e-4)
        report("  its change after the pulse, relative", math.abs(energy / settled - 1), 1e-6)
        report("  the gain less the work, over the gain",
            math.abs(last(w.work) / (energy - w.energy[1]) - 1), 1e-4)

        local _, sim = run({ radius = radius }, wave, 0)
        local area, fall = 0, 0
        sim:every({ ds = 0.1 }, function()
            local now = sim:horizon().area
            area, fall = now, math.max(fall, 1 - now / area)
        end)
        sim:evolve(rung)
        local r = math.sqrt(area / (4 * math.pi))
        report("  r (1 + r^2) / 2 against the energy, relative",
            math.abs(r * (1 + r * r) / 2 / sim:charges().energy - 1), 1e-5)
        report("  the largest fall of the area, relative", fall, 1e-7)
    end
    local wave = { amplitude = 0.1, duration = 30 }
    local scaled = run({ lambda = -0.03, radius = 10 }, wave, 40)
    wave.duration = 3
    report("  lambda = -0.03 against -3, relative",
        math.abs(last(scaled.work) / last(run({ radius = 1 }, wave, 4).work) / 10 - 1), 1e-9)
end

function parts.heating()
    local w = run({ radius = 1 }, { amplitude = 0.1, duration = 40, omega = 4 }, 40)
    report("  the energy against 5.73, relative", math.abs(last(w.energy) / 5.73 - 1), 0.01)
end

function parts.noise()
    for _, radius in ipairs { 0.25, 0.5, 1, 4, 10 } do
        local sim = gcfe.anti_de_sitter { radius = radius }
        sim:noise { amplitude = 1e-8 }
        sim:noise { amplitude = 0 }
        sim:evolve(20)
        local early = sim:norm("psi0")
        sim:evolve(100)
        report(("radius %g, noise of 1e-8: psi_0 at t = 100 over that at 20"):format(radius),
            sim:norm("psi0") / early, 1)
    end
end

for _, name in ipairs(arg[1] and arg or { "ringing", "energy", "heating", "noise" }) do
    assert(parts[name], "no such part: " .. name)()
end
