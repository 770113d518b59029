-- The figures of docs/reference/centre.md: every part, or those named. Run it from the top folder.
package.path = "tests/support/?.lua;" .. package.path
local ball = require "ball"

local function report(name, measured, wanted)
    print(("  %-58s %9.2g   wanted %s"):format(name, measured, wanted))
end

local parts = {}

function parts.exact()
    local modes = { { 2, 0 }, { 3, 0 } }
    local worst, central = ball.wave_error({}, modes)
    report("l = 2 and 3 on the default grid: error over peak", worst, "under 1e-4")
    report("the same at rho = 0", central, "under 1e-4")
    for _, order in ipairs { 4, 8 } do
        local coarse = ball.wave_error({ nrho = 60, ntheta = 6, order = order }, modes)
        local fine = ball.wave_error({ nrho = 120, ntheta = 6, order = order }, modes)
        report(("order = %d: convergence from 60 to 120 points"):format(order),
            math.log(coarse / fine, 2), "4 or more")
    end
end

function parts.sphere()
    for nphi = 5, 6 do
        local worst, central = ball.wave_error({ ntheta = 6, nphi = nphi }, { { 2, 1 }, { 3, 2 } })
        report(("m = 1 and 2, 101 x 6 x %d: error over peak"):format(nphi), worst, "under 1e-4")
        report("the same at rho = 0", central, "under 1e-4")
    end
end

function parts.packet()
    local start, worst = os.clock(), 0
    local packet = gcfe.packet { energy = 1e-8, duration = 10 }
    local w = gcfe.minkowski { centre = true, wave = packet }:follow_scri {}
    for _, R in ipairs(w:reflection {}.reflection) do
        worst = math.max(worst, math.abs(R - 1))
    end
    report("|R - 1| over the band", worst, "under 0.005")
    report("the first cut's energy over the packet's, less 1", w.energy[1] / 1e-8 - 1, "0")
    report("the energy radiated over the packet's, less 1", w:radiated {}.energy / 1e-8 - 1, "0")
    report("seconds of CPU", os.clock() - start, "under 5")
end

local function strong_wave(s, theta)
    return s < 0.6 and math.sin(theta) ^ 2 * (1 + math.cos(theta)) * math.sin(math.pi * s / 0.6) ^ 8
        or 0
end

function parts.strong()
    local sim = gcfe.minkowski { centre = true, wave = strong_wave }
    local w = sim:follow_scri {}
    report("the first cut's energy", w.energy[1], "above 0")
    report("the last cut's over it", math.abs(w.energy[#w.u] / w.energy[1]), "under 1e-4")
    sim:evolve(2)
    report("|psi2| at timelike infinity", sim:get("psi2", 0, 0):abs(), "finite")
    sim:evolve(2.2)
    report("the largest |psi| at s = 2.2", select(2, sim:norm("psi")), "finite")
end

function parts.de_sitter()
    local values = {}
    for i, nrho in ipairs { 51, 101, 201 } do
        local sim = gcfe.de_sitter { nrho = nrho, wave = strong_wave }
        sim:evolve(2)
        values[i] = sim:get("psi0", 0.4, 1)
    end
    report("|psi0| on scri, at rho = 0.4 and theta = 1", values[3]:abs(), "finite")
    report("its change from 101 to 201 points", (values[3] - values[2]):abs(), "small")
    report("its order of convergence",
        math.log((values[2] - values[1]):abs() / (values[3] - values[2]):abs(), 2), "4 or more")
end

function parts.noise()
    for _, name in ipairs { "minkowski", "de_sitter" } do
        for _, nrho in ipairs { 51, 101 } do
            local sim, largest = gcfe[name] { centre = name == "minkowski" or nil, nrho = nrho }, 0
            sim:noise { amplitude = 1e-8, seed = 1 }
            for tenths = 1, 30 do
                local s = tenths / 10
                local pace = name == "minkowski" and 4 / (s * s + (2 - s) ^ 2) or 4 / (4 + s * s)
                sim:evolve(s)
                for k = 0, 4 do -- on Einstein's cylinder, where nothing should grow
                    largest = math.max(largest, sim:get("psi" .. k, 0, 1):abs() / pace ^ 3)
                end
            end
            report(("%s, nrho = %d: the largest |psi| at rho = 0"):format(name, nrho), largest,
                "a few 1e-8")
        end
    end
end

function parts.speed()
    for _, grid in ipairs { { 101, 16, 1 }, { 60, 16, 16 }, { 60, 16, 15 } } do
        local least = { [false] = math.huge, [true] = math.huge }
        for round = 1, 10 do
            local centre = round % 2 == 0
            local sim = gcfe.minkowski { centre = centre, nrho = grid[1], ntheta = grid[2],
                nphi = grid[3], order = 8, dt = 1e-4, rewind_mb = 0 }
            sim:step(2)
            local start = os.clock()
            sim:step(500000 // (grid[1] * grid[2] * grid[3]))
            least[centre] = math.min(least[centre], os.clock() - start)
        end
        print(("  %s: a step with a centre over one without: %.2f"):format(
            table.concat(grid, " x "), least[true] / least[false]))
    end
end

local ALL = { "exact", "sphere", "packet", "strong", "de_sitter", "noise", "speed" }
for _, name in ipairs(arg[1] and arg or ALL) do
    print(name)
    assert(parts[name], "the parts are " .. table.concat(ALL, ", "))()
end
