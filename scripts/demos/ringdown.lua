-- Hear a black hole ring
-- After: penrose

-- Send a short packet of gravitational waves at a black hole of mass 1, from far away. Most of it
-- will fall in, and the rest will come back out.
local packet = gcfe.packet{ energy = 1e-4, duration = 24 }
local sim = gcfe.schwarzschild{ m = 1, wave = packet }

-- Listen at scri, where a distant detector would be. The curvature there is quiet until the Bondi
-- time u = 20. Then comes the echo, and then a note that dies away.
local w = sim:follow_scri{ to = 120, live = true }

-- On a logarithmic axis each half swing is an arch. From u = 60 on the arches are equally wide, and
-- each is about half as high as the last. So the signal is a damped oscillation.
w:plot{ kind = "modulus" }

-- Write it as exp(-i omega u). The frequency omega does not depend on the packet, but on the hole's
-- mass alone, and gcfe.qnm works it out by another method.
local omega, fit = w:ringdown{}
local theory = gcfe.qnm{ l = 2, mass = sim:horizon().mass }
print(gcfe.compare{ { "omega", omega, theory } })

-- The residual is what that fit leaves unexplained. It lies far below the signal.
w:plot{ fit = fit, kind = "modulus" }

-- What came back and what the hole gained add up to the packet's energy.
local back, gained = w:radiated{}.energy, sim:horizon().mass - 1
print(gcfe.compare{
  { "came back", back },
  { "fell in", gained },
  { "both", back + gained, 1e-4 },
})

-- A sharper blow, from close by, has more to show. It is over by the time that scri is reached, so
-- this plot starts with the wave already under way. The strain h is what a detector feels. It does
-- not swing back to zero: the wave leaves a lasting stretch, its memory.
local near = gcfe.schwarzschild{ m = 1, nrho = 61, ntheta = 6, order = 8 }
near:boundary("right", { wave = 2 * gcfe.pulse{ duration = 0.3 } })
local sharp = near:follow_scri{ to = 80 }
sharp:plot{ field = "h", kind = "signal", xrange = { 0, 50 } }

-- It also excites an overtone, which dies three times as fast as the main note. Fit several notes
-- at once, and take the one that is nearest to it.
local overtone, best = gcfe.qnm{ l = 2, n = 1 }, gcfe.complex(0)
local terms = sharp:fit{ field = "psi4", from = 25, modes = 8 }
for _, term in ipairs(terms) do
  local nearer = (term.omega - overtone):abs() < (best - overtone):abs()
  best = nearer and term.omega or best
end
print(gcfe.compare{ { "overtone", best, overtone } })
