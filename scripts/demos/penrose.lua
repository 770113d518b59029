-- All of a black hole's future in one picture
-- After: scri

-- Begin with flat space, from r = 1/4 outward. With cylinder = true the grid's outer end is
-- infinitely far away. Its points fly outward, and at s = 1 they all reach null infinity, or scri.
local flat = gcfe.minkowski{
  cylinder = true, spherical = true, rho = { 0.2, 1 }, nrho = 41,
}
flat:evolve(1.02)

-- A Penrose diagram squeezes all of flat space into a triangle, with time going up, so that light
-- runs at 45 degrees. This is its future half, and the run covers the coloured part. Every outgoing
-- ray ends on scri, the slanting edge, while whoever stays at one r ends at the top, i+. The corner
-- i0 is spacelike infinity.
flat:plot("r", { kind = "penrose", rays = true, yrange = { -0.1, 1.8 } })

-- Now a black hole of mass 1, from its throat at r = 2 outward. The inner points fall in and stop
-- at the singularity. The outer ones get away.
local sim = gcfe.schwarzschild{
  m = 1, cylinder = true, spherical = true, nrho = 61,
}
sim:evolve(2.3)

-- In the grid's own coordinates light runs on curves. Look for the outgoing ray that starts at the
-- throat, in the lower left corner: it neither escapes nor falls in. That is the horizon.
sim:plot("r", { kind = "spacetime", rays = true })

-- gcfe follows those rays and pulls them straight, and the run falls into its place in the
-- textbook's diagram, which is grey. Above the horizon, every path steeper than 45 degrees ends on
-- the zigzag singularity: it is a time, not a place.
sim:plot("r", { kind = "penrose" })

-- With a positive cosmological constant, space expands ever faster.
local cosmos = gcfe.kottler{
  m = 1, lambda = 0.025, rho = { 2.2, 8 }, spherical = true, nrho = 81,
}
cosmos:evolve(0.95)

-- So there is a second horizon, on the right, from beyond which no light comes back. Scri now lies
-- level, at the top: like the singularity, it is a time.
cosmos:plot("r", { kind = "penrose" })

-- Last, send a gravitational wave at a black hole. This grid starts out only to r = 3.6m, and the
-- wave comes in through its end.
local hole = gcfe.schwarzschild{ nrho = 81, ntheta = 6, order = 8 }
hole:boundary("right", { wave = gcfe.pulse{} })
hole:evolve(1.15)

-- Here is that corner of the diagram, from closer up. The wave is a band along an ingoing light
-- ray. Nothing happens to it at the horizon.
hole:plot("psi0", {
  kind = "penrose", range = { -0.4, 0.4 },
  xrange = { -2.6, 1.8 }, yrange = { -0.2, 1.9 },
})
