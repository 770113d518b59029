-- Heat a black hole in a box
-- After: ringdown

-- With a negative cosmological constant, light reaches infinity in a finite time and comes back.
-- Space is then a box, called anti-de Sitter space, and scri is its wall. Put a black hole in it.
-- The only way to make a wave is to shake the wall: this pulse stretches it by a thousandth.
local sim = gcfe.anti_de_sitter{ radius = 1, nrho = 33, ntheta = 12 }
local tap = gcfe.pulse{ amplitude = 0.001, duration = 3 }
sim:boundary("right", { wave = tap })
sim:evolve(2)
sim:plot("psi0", { kind = "disc" })

-- Nothing leaves the box, so there is no strain to record. But the curvature at the wall looks just
-- like the energy and the stress of a fluid that lives on it. Here is the stress, as it rings.
local w = sim:follow_scri{ to = 13, live = true }

-- The ringing fades only because the hole swallows it. gcfe.qnm finds the note by another method.
local theory = gcfe.qnm{ lambda = -3, mass = sim:charges().energy }
print(gcfe.compare{ { "frequency", (w:ringdown{}), theory } })

-- Now shake the wall hard, and only near its north pole. A wave can be any function of time and
-- place that rises smoothly from zero.
local function shake(s, theta)
  local age = math.min(math.max(s - 13, 0), 2)
  local patch = math.sin(theta) ^ 2 * math.exp(math.cos(theta) - 1)
  return 0.08 * math.sin(math.pi * age / 2) ^ 8 * patch
end
sim:boundary("right", { wave = shake })
w = sim:follow_scri{ to = 26 }

-- The fluid resists, so shaking it takes work, and all of that stays in the box.
local n = #w.u
print(gcfe.compare{
  { "energy gained", w.energy[n] - w.energy[1], w.work[n] },
})

-- This is the energy on the wall, against time and latitude. It goes in near the north pole, which
-- is at the bottom. Then it sloshes over the sphere as sound, and viscosity evens it out.
w:plot{ field = "density", xrange = { 13, 26 } }

-- Inside, the same energy has fallen into the hole. A hole of radius r has the energy
-- r (1 + r^2) / 2 and the temperature (1 + 3 r^2) / (4 pi r), so this one has become hotter.
local r = math.sqrt(sim:horizon().area / (4 * math.pi))
print(gcfe.compare{
  { "energy", w.energy[n], r * (1 + r ^ 2) / 2 },
  { "temperature before", 1 / math.pi },
  { "temperature now", (1 + 3 * r ^ 2) / (4 * math.pi * r) },
})
