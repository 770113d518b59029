-- A spinning hole amplifies a wave
-- After: kerr

-- The horizon of a spinning hole turns, at the angular velocity Omega.
local a = 0.9
local Omega = a / (2 * (1 + math.sqrt(1 - a ^ 2)))

-- The pattern of a circular wave turns too, at omega / m. Make one that turns
-- the same way as the hole, with m = 2.
local packet = gcfe.packet{
  energy = 1e-6, duration = 24, omega = 0.15, m = 2, circular = true,
}

-- This takes the whole sphere, so it is slow. The fewest points in phi and
-- a longer step save some time.
local sim = gcfe.kerr{ m = 1, a = a, wave = packet, nphi = 5, cfl = 0.6 }
local w = sim:follow_scri{ to = 165, live = true }

-- Where the pattern turns more slowly than the horizon, the hole drags it
-- along, and more energy comes back than went in. This is superradiance.
local band = w:reflection{}
gcfe.plot{
  x = band.omega, y = band.reflection, xlabel = "omega", ylabel = "R",
  marks = { { y = 1 }, { x = 2 * Omega, label = "m Omega" } },
}

-- At omega = m Omega the hole takes nothing and gives nothing. The other value
-- is the largest that Teukolsky's equation gives for this spin.
print(gcfe.compare{
  { "R at m Omega", w:reflection{ omega = 2 * Omega }, 1 },
  { "R at omega = 0.577", w:reflection{ omega = 0.577 }, 1.0642 },
})

-- The gain comes out of the hole's rotation. A wave carries the angular momentum
-- m / omega for each unit of its energy, so this is the echo's mean frequency.
local out = w:radiated{}
print(2 * out.energy / out.angular_momentum.z)
