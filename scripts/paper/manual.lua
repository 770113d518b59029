-- The pictures of the concepts, the guides and the reference:
--
--     gcfe scripts/paper/manual.lua docs/figures
package.path = arg[0]:match("^(.-)[^/]*$") .. "?.lua;" .. package.path
local paper = require "common"

-- The commands of the guide to collisions.
local sim = gcfe.brill_lindquist { m = 1, separation = 0.4 }
local w = sim:follow_scri { to = paper.coarse and 1 or 80 }
paper.must(w:plot { field = "h", kind = "signal", file = paper.figure("collision") })

sim = gcfe.schwarzschild { m = 1, cylinder = true, spherical = true,
    nrho = paper.coarse and 21 or nil }
sim:evolve(2.3)
paper.must(sim:plot("r", { kind = "penrose", file = paper.figure("penrose") }))

sim = gcfe.schwarzschild { nrho = paper.coarse and 81 or 241, ntheta = 12, order = 8 }
local train = gcfe.pulse { l = 4 }
for k = 1, 7 do
    train = train + gcfe.pulse { l = 4, amplitude = (-1) ^ k, start = 0.07 * k }
end
sim:boundary("right", { wave = train })
sim:evolve(paper.coarse and 0.1 or 0.88)
paper.must(sim:plot("psi0", { kind = "disc", range = { -0.6, 0.6 }, file = paper.figure("disc"),
    size = { 640, 540 } }))

-- A whole run. The ingoing and the outgoing wave share one colour scale, so each is divided by its
-- own size, which for psi0 changes with the frame at the hand-over.
local packet = gcfe.packet { energy = 1e-4, duration = 24 }
sim = gcfe.schwarzschild { m = 1, wave = not paper.coarse and packet or nil,
    nrho = paper.coarse and 41 or nil, ntheta = paper.coarse and 4 or nil, order = 8 }
sim:follow_scri { to = paper.coarse and 1 or 100 }
local first_right = sim.options.rho[2]
local function wave(rho, theta)
    local handed_over = not pcall(sim.get, sim, "r", first_right, theta)
    return sim:get("psi0", rho, theta).re / (handed_over and 5 or 30)
        + sim:get("psi4", rho, theta).re / 0.15
end
paper.must(sim:plot(wave, {
    kind = "penrose", xrange = { -1.9, 1.8 }, yrange = { -0.2, 1.8 }, range = { -1, 1 },
    zlabel = "the wave, in arbitrary units", file = paper.figure("run"), size = { 1000, 600 },
    gnuplot = [[
        set label "the packet comes in" at 0.52, 0.2 left front
        set label "the hole rings" at 0.42, 1.3 left front
        set label "black hole" at -1.25, 0.8 center front
        set label "the run starts" at -0.6, -0.07 center front]],
}))
