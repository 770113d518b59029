-- The figures of docs/reference/horizons.md: every part, or those named.
package.path = arg[0]:match("^(.-)[^/]*$") .. "../../tests/support/?.lua;" .. package.path
local collisions = require "collisions"

local END = 100

local function collide(options, to)
    options.m = 1
    local sim, start = gcfe.brill_lindquist(options), os.clock()
    local run = { sim = sim, grid = ("%d x %d"):format(#sim.rho, #sim.theta) }
    sim:follow_scri { to = 0 }
    local first = sim:bondi()
    run.w = sim:follow_scri { to = to or END }
    run.seconds, run.last = os.clock() - start, sim:bondi()
    run.energy, run.momentum = collisions.radiated(run.w, math.min(#sim.theta - 1, 8))
    run.loss, run.recoil = first.energy - run.last.energy, run.last.momentum.z - first.momentum.z
    return run
end

local parts = {}

function parts.separations()
    print("equal masses, on the default grid, to u = 100")
    print("      L       grid     energy    over L^4  Bondi loss/it   M omega off  M - Bondi   CPU")
    for _, L in ipairs { 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 2 / 3 } do
        local run = collide { separation = L }
        local mass = run.sim:horizon().mass
        local omega = mass * run.w:ringdown { l = 2, from = 55, to = END }
        print(("  %5.3f  %9s  %.3e  %.4e  %13.4f  %12.1e  %9.1e  %4.1f s"):format(L, run.grid,
            run.energy, run.energy / L ^ 4, run.loss / run.energy,
            (omega / collisions.RINGING - 1):abs(), mass - run.last.mass, run.seconds))
    end
end

function parts.ends()
    print("the right end, at L = 0.2: the energy, and the strain's peak and last value over L^2")
    for _, right in ipairs { 12, 30, 60 } do
        local run = collide { separation = 0.2, rho = { 0.48, right }, nrho = 121 }
        local strain, peak = run.w:mode("h", 2, 0), 0
        for _, value in ipairs(strain) do
            peak = math.max(peak, value:abs())
        end
        print(("  %2d: %.4e  %.4f  %.4f"):format(right, run.energy, peak / 0.04,
            strain[#strain].re / 0.04))
    end
end

function parts.ratios()
    print("unequal masses, on the default grid")
    for _, case in ipairs { { 2, 0.4 }, { 2, 0.5 }, { 4, 0.4 } } do
        local run = collide { ratio = case[1], separation = case[2] }
        print(("  ratio %d, L = %.1f, %s: energy %.3e, recoil %.4e, momentum radiated %.4e"):format(
            case[1], case[2], run.grid, run.energy, run.recoil, run.momentum))
    end
end

function parts.grids()
    print("small grids out to 12, at L = 0.2, to u = 50: the energy against the default grid's")
    local best = collide { separation = 0.2 }.energy
    for _, grid in ipairs { { 41, 6 }, { 31, 6 }, { 25, 6 }, { 21, 6 } } do
        local run = collide({ separation = 0.2, rho = { 0.48, 12 }, nrho = grid[1],
            ntheta = grid[2], cfl = 1 }, 50)
        print(("  %s: %8.1e in %.2f s of CPU"):format(run.grid, run.energy / best - 1, run.seconds))
    end
end

for _, name in ipairs(#arg > 0 and arg or { "separations", "ends", "ratios", "grids" }) do
    assert(parts[name], "the parts are separations, ends, ratios and grids")()
end
