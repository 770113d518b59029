-- Collide two black holes
-- After: kerr

-- Two black holes of mass 1/2 start at rest, so close together that one horizon already surrounds
-- both. It is stretched along their axis, and its mass is a little less than the total of 1.
local sim = gcfe.brill_lindquist{ m = 1, separation = 0.5, nrho = 81 }
local first = sim:horizon()
print(first)

-- Its coordinate rho depends on the angle from the axis. Work out its outline.
local z, x = {}, {}
for i = 1, 121 do
  local angle = math.pi * (i - 61) / 60
  local rho = first:rho(math.abs(angle))
  z[i], x[i] = rho * math.cos(angle), rho * math.sin(angle)
end

-- This is the horizon from the side, and the dots are the two holes. They are left out of the grid,
-- which starts just inside the horizon's waist.
gcfe.plot{
  { x = z, y = x },
  { x = { -0.25, 0.25 }, y = { 0, 0 }, style = "points" },
  aspect = "equal", xlabel = "z / m", ylabel = "x / m",
}

-- The holes fall together, and the horizon shakes itself round. This is the wave that reaches
-- infinity, as Bondi time u passes.
local w = sim:follow_scri{ to = 90, live = true }

-- It ends as the ringing of one round hole, with the mass that the horizon has now.
local last = sim:horizon()
local omega = w:ringdown{ l = 2, from = 55, to = 90 }
print(gcfe.compare{ { "omega", omega, gcfe.qnm{ mass = last.mass } } })

-- The Bondi mass is all that has not yet been radiated. The wave is so weak that it falls only in
-- the sixth decimal, so look closely. The horizon's mass comes up from below the picture as the
-- hole swallows its share, and the two meet.
sim:plot("mass", { range = { 0.99998, 1.000002 }, xrange = { 0, 60 } })

-- So most of what the first horizon lacked has fallen in, and little has got away. In the end the
-- horizon holds all of the Bondi mass. It cannot hold more: a difference of either sign in the
-- eighth decimal is the grid's error.
print(gcfe.compare{
  { "swallowed", last.mass - first.mass },
  { "radiated", 1 - sim:bondi().mass },
  { "the horizon's mass", last.mass, sim:bondi().mass },
})

-- In a Penrose diagram light runs at 45 degrees. The red and blue stripes are the ringing, which
-- starts a little outside the horizon and runs out to scri. The even blue at the start is the
-- holes' own field, which is not round.
sim:plot("psi4", { kind = "penrose", range = { -2, 2 } })

-- For a survey a far smaller grid will do. For close holes, theory has the radiated energy as
-- 9.82e-5 times the separation to the fourth power, and this grid comes within 2% of that.
local small = gcfe.brill_lindquist{
  m = 1, separation = 0.2,
  rho = { 0.48, 12 }, nrho = 25, ntheta = 6, cfl = 1,
}
local energy = small:follow_scri{ to = 50 }:radiated{}.energy
print(gcfe.compare{ { "radiated", energy, 9.82e-5 * 0.2 ^ 4 } })
