-- Collide two black holes
-- After: kerr

-- Two black holes of mass 1/2 start at rest, so close together that one horizon already surrounds
-- both. It is stretched along their axis, and its mass is a little less than the total of 1.
local sim = gcfe.brill_lindquist{ m = 1, separation = 0.5, nrho = 81 }
local first = sim:horizon()
print(first)

-- This is that horizon from the side. The holes are left out of the grid, which starts just inside
-- its waist.
local z, R = {}, {}
for i = 1, 121 do
  local angle = math.pi * (i - 61) / 60
  local rho = first:rho(math.abs(angle))
  z[i], R[i] = rho * math.cos(angle), rho * math.sin(angle)
end

-- The dots are the two holes.
gcfe.plot{
  { x = z, y = R },
  { x = { -0.25, 0.25 }, y = { 0, 0 }, style = "points" },
  xrange = { -1.2, 1.2 }, xlabel = "z",
}

-- The holes fall together, and the horizon shakes itself round. This is the wave that reaches
-- infinity, as Bondi time u passes.
local w = sim:follow_scri{ to = 90, live = true }

-- It ends as the ringing of one hole. For Schwarzschild's, the mass times the frequency is
-- 0.37367 - 0.08896i.
local last = sim:horizon()
print(last.mass * w:ringdown{ l = 2, from = 55, to = 90 })

-- The Bondi mass falls as the wave leaves, and the horizon's rises as it swallows its share, until
-- the two meet.
sim:plot("mass")

-- So most of what the first horizon lacked has fallen in, and little has got away.
print("swallowed", last.mass - first.mass)
print("radiated", 1 - sim:bondi().mass)
print("left between them", sim:bondi().mass - last.mass)

-- In a Penrose diagram light runs at 45 degrees. The wave starts just outside the horizon, and runs
-- out to scri.
sim:plot("psi4", { kind = "conformal" })

-- For a survey a far smaller grid will do. This one gives the energy in the news to 1%. For close
-- holes, theory has it as 9.82e-5 times the separation to the fourth power.
local small = gcfe.brill_lindquist{
  m = 1, separation = 0.2,
  rho = { 0.48, 12 }, nrho = 25, ntheta = 6, cfl = 1,
}
local quick = small:follow_scri{ to = 50 }
local u, news, energy = quick.u, quick:mode("news", 2, 0), 0
for i = 2, #u do
  energy = energy + news[i]:abs() ^ 2 * (u[i] - u[i - 1]) / (4 * math.pi)
end
print(energy / 0.2 ^ 4)
