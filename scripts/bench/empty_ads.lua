-- The figures of docs/reference/empty-ads.md: every part, or those named.
local FAMILIES = { "G", "torsion", "T", "Z", "J", "U", "gauge" }
local TURN = 2 * math.pi -- every linear wave repeats itself after this time

local function struck(options, wave)
    local sim = gcfe.anti_de_sitter(options)
    sim:boundary("right", { wave = wave })
    return sim
end

local function say(format, ...)
    print("  " .. format:format(...))
    io.stdout:flush()
end

local parts = {}

local function part(name, run)
    parts[#parts + 1] = { name = name, run = run }
end

part("frequencies", function()
    for parity, case in pairs { even = { 1e-6, 3, 5 }, odd = { gcfe.complex(0, 1e-6), 4, 6 } } do
        local sim = struck({}, gcfe.pulse { amplitude = case[1], duration = 3 })
        local fit = sim:follow_scri { to = 20 }:fit { modes = 16 }
        for i = 2, 3 do
            local best = fit[1].omega
            for _, term in ipairs(fit) do
                best = (term.omega - case[i]):abs() < (best - case[i]):abs() and term.omega or best
            end
            say("%s, %d: off by %.1e, damped by %.1e (wanted: both under 1e-4)", parity, case[i],
                best.re - case[i], -best.im)
        end
    end
end)

---The largest of each constraint's norms over the next turn.
local function constraints_over_turn(sim)
    local most = {}
    for _ = 1, 16 do
        sim:evolve(sim.s + TURN / 16)
        for _, family in ipairs(FAMILIES) do
            most[family] = math.max(most[family] or 0, sim:norm(family))
        end
    end
    return most
end

part("energy", function()
    local sim = struck({}, gcfe.pulse { amplitude = 0.01, duration = 10, omega = 3 })
    local start = os.clock()
    local w = sim:follow_scri { to = 10 }
    local first, energy = #w.u, w.energy[#w.u]
    say("energy %.8f (wanted 0.003901 within 0.1%%), less the work %.1e (1e-6), in %.1f s (20)",
        energy, energy - w.work[first], os.clock() - start)
    local early = constraints_over_turn(sim)
    sim:evolve(100 - TURN)
    local late = constraints_over_turn(sim)
    for _, family in ipairs(FAMILIES) do
        say("%-8s %.1e after the pulse, %.1e at t = 100", family, early[family], late[family])
    end
    local worst = 0
    w = sim:follow_scri { to = sim.s }
    for i = first, #w.u do
        worst = math.max(worst, math.abs(w.energy[i] / energy - 1))
    end
    say("the energy is steady to %.1e (wanted 1e-2)", worst)
end)

part("noise", function()
    for _, grid in ipairs { { 24, 8, 1, 100 }, { 48, 16, 1, 30 }, { 16, 8, 12, 20 } } do
        local sim = gcfe.anti_de_sitter { nrho = grid[1], ntheta = grid[2], nphi = grid[3] }
        sim:noise { amplitude = 1e-8 }
        sim:noise { amplitude = 0 }
        local line = {}
        for i = 0, 2 do
            local psi = 0
            sim:evolve(math.max(i * grid[4] / 2 - 2, 0))
            for _ = 1, i == 0 and 1 or 8 do
                psi = math.max(psi, sim:get("psi2", 0, 1):abs(), sim:get("psi0", 0, 1):abs())
                sim:evolve(sim.s + 0.25)
            end
            line[i + 1] = ("%.1e"):format(psi)
        end
        say("%d x %d x %d: psi at the centre is %s at t = 0, %d and %d", grid[1], grid[2], grid[3],
            table.concat(line, ", "), grid[4] // 2, grid[4])
    end
end)

---The share of l = 6 in the square of the density, over the turn that ends at `to`.
local function share_of_six(w, to)
    local six, all = 0, 0
    for l = 2, 14, 2 do
        for i = 1, 64 do
            local square = w:at(to - i * TURN / 64, "density", l, 0):abs() ^ 2
            six, all = six + (l == 6 and square or 0), all + square
        end
    end
    return six / all
end

-- Two quanta of (l, omega) = (4, 5) make one of (2, 3) and one of (6, 7).
part("cascade", function()
    for _, amplitude in ipairs { 0.03, 0.03 / math.sqrt(2) } do
        local sim = struck({}, amplitude * (gcfe.pulse { duration = TURN, omega = 3, amplitude = 1 }
            + gcfe.pulse { duration = TURN, omega = 5, l = 4, amplitude = 0.15 }))
        sim:evolve(TURN)
        local energy, line = sim:charges().energy, {}
        for _, age in ipairs { 0.5, 1, 1.5 } do
            local to = TURN + age / energy -- the middle of that turn is age / E after the pulse's
            line[#line + 1] = ("%.2e"):format(share_of_six(sim:follow_scri { to = to }, to))
        end
        say("E = %.5f: the share of l = 6 is %s at E t = 0.5, 1 and 1.5; E has changed by %.1e",
            energy, table.concat(line, ", "), sim:charges().energy / energy - 1)
    end
end)

part("speed", function()
    for _, grid in ipairs { { 48, 16, 1, 1000 }, { 32, 16, 16, 60 } } do
        local sim = gcfe.anti_de_sitter { nrho = grid[1], ntheta = grid[2], nphi = grid[3] }
        local start = os.clock()
        sim:step(grid[4])
        say("%d x %d x %d: %.0f ns for a right-hand side at a point", grid[1], grid[2], grid[3],
            1e9 * (os.clock() - start) / (4 * grid[1] * grid[2] * grid[3] * grid[4]))
    end
end)

local chosen = {}
for _, name in ipairs(arg) do
    chosen[name] = true
end
for _, each in ipairs(parts) do
    if #arg == 0 or chosen[each.name] then
        print(each.name)
        each.run()
    end
end
