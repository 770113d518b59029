-- Two waves crossing in flat space
-- After: tour

-- Take a spherical shell of empty, flat space, and send a pulse in through each of its sides.
local sim = gcfe.minkowski{ nrho = 121, ntheta = 12 }
sim:boundary("both", { wave = gcfe.pulse{ amplitude = 0.5 } })

-- psi0 travels inward and psi4 outward, both at the speed of light. Each scales about as 1/rho, so
-- one grows while the other fades. They meet in the middle.
local plot = sim:live({ "psi0", "psi4" }, { ds = 0.0125 })
sim:evolve(0.625)

-- Then they pass through each other. Each trails a shallow wake of the other sign.
sim:evolve(1)
plot:cancel()

-- Over (rho, s), each wave is a band along a light ray. This shows the largest component.
sim:plot("psi", { kind = "spacetime", theta = 1, range = { 0, 0.4 } })

-- Gravity is not linear. The pulses have the angular pattern l = 2, and linear waves would keep it.
-- Here the waves act on themselves and on each other, and other patterns have appeared.
local modes = sim:modes("psi0", 0.375)
print(gcfe.compare{
  { "l = 2", modes[2][0]:abs() },
  { "l = 4", modes[4][0]:abs() },
  { "l = 6", modes[6][0]:abs() },
})
