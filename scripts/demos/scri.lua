-- A wave reaching null infinity in finite time
-- After: speeds

-- The equations evolve a rescaled metric, Theta^2 times the physical one. Where Theta is zero the
-- physical radius r is infinite. That place is null infinity, or scri, where radiation ends up.
local sim = gcfe.schwarzschild{ nrho = 81, ntheta = 8 }
sim:boundary("right", { wave = gcfe.pulse{ amplitude = 1 } })

-- The grid's points fly outward. At s = 0.83 the last one reaches scri, which then moves in across
-- the grid. This is r, which rises without bound there. Nothing divides by Theta, so the run goes
-- straight on.
local plot = sim:live("r", { ds = 0.02, range = { 0.5, 1000 } })
sim:evolve(0.9)
plot:cancel()

-- The black hole's curvature has scattered some of the pulse back out. That outgoing wave is psi4,
-- and it crosses scri as smoothly as it crosses any other place. What lies beyond, on the right,
-- is no part of space-time.
plot = sim:live("psi4", { ds = 0.005 })
sim:evolve(1.15)
plot:cancel()

-- In the whole picture, the contours of r crowd together at scri, and the horizon moves out across
-- the grid as the inner points fall in.
sim:plot("r", { kind = "spacetime" })

-- So the radiation at infinity is simply read off the grid, with no extrapolation in r. Here is
-- where scri lies now, and the wave on it.
local rho = (1 + math.sqrt(1 + (sim.s / 2) ^ 2)) / (2 * sim.s)
print(gcfe.compare{
  { "rho on scri", rho },
  { "Theta there", sim:get("Theta", rho, 0), 0 },
  { "psi4 there", sim:get("psi4", rho, math.pi / 2) },
})
