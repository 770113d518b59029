-- All of a black hole's future in one picture
-- After: scri

-- Begin with flat space, from r = 1 outward. With cylinder = true the grid's outer end is
-- infinitely far away. Its points fly outward, and at s = 1 they all reach null infinity, or scri.
local flat = gcfe.minkowski{
    cylinder = true, spherical = true, nrho = 21,
}
flat:evolve(1.02)

-- A Penrose diagram squeezes all this into a triangle, with time going up, so that light runs at
-- 45 degrees. Every outgoing ray ends on scri. The corner i0 is spacelike infinity.
flat:plot("r", { kind = "conformal", rays = true })

-- Now a black hole of mass 1/2, from its throat at r = 1 outward. The inner points fall in and stop
-- at the singularity. The outer ones get away.
local sim = gcfe.schwarzschild{
    cylinder = true, spherical = true, nrho = 61,
}
sim:evolve(2.3)

-- In the grid's own coordinates light runs on curves. Look for an outgoing ray that starts at the
-- throat: it neither escapes nor falls in. That is the horizon.
sim:plot("r", { kind = "spacetime", rays = true })

-- gcfe follows those rays and pulls them straight. No formula for this space-time goes in. Above
-- the horizon, every path steeper than 45 degrees ends on the singularity: it is a time,
-- not a place.
sim:plot("r", { kind = "conformal" })

-- Whoever stays outside for ever ends at the corner i+, timelike infinity. With a positive
-- cosmological constant there is a second horizon, and scri lies flatter than light.
local cosmos = gcfe.kottler{
    lambda = 0.1, rho = { 1.1, 2.5 }, spherical = true, nrho = 61,
}
cosmos:evolve(1.9)

-- Beyond that horizon space expands too fast for light to come back.
cosmos:plot("r", { kind = "conformal" })

-- Last, send a gravitational wave at a black hole. This grid starts out only to r = 1.8, and the
-- wave comes in through its end.
local hole = gcfe.schwarzschild{ nrho = 61, ntheta = 6 }
hole:boundary("right", { wave = gcfe.pulse{} })
hole:evolve(1.15)

-- The wave is a band along a light ray. Nothing happens to it at the horizon.
hole:plot("psi0", { kind = "conformal" })
