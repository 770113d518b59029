-- Hear a black hole ring
-- After: penrose

-- Strike a black hole of mass 1 with a slow pulse. Some of it falls in, and the rest comes back
-- out, with the hole's own note.
local sim = gcfe.schwarzschild{ m = 1, nrho = 61, ntheta = 6, order = 8 }
local pulse = gcfe.pulse{ amplitude = 2, duration = 0.3 }
sim:boundary("right", { wave = pulse })

-- The note is heard at scri. This is Psi_4 there, as Bondi time u passes.
local w = sim:follow_scri{ to = 80, live = true }

-- The strain h is what a detector feels. It does not swing back to where it was: the wave leaves a
-- lasting stretch, its memory.
w:plot{ field = "h" }

-- After the first burst the signal is a damped oscillation, exp(-i omega u). Its frequency does not
-- depend on the pulse, but on the mass alone, and gcfe.qnm works it out by another method.
local omega, fit = w:ringdown{}
print(omega)
print(gcfe.qnm{ l = 2, mass = sim:bondi().mass })

-- The residual is what the fit leaves unexplained.
w:plot{ fit = fit }

-- Earlier on there is an overtone, which dies three times as fast. A real signal has each frequency
-- twice, and the terms that do not oscillate stand in for a slow tail. Trust the digits that the
-- errors allow; a fit that cannot be trusted at all warns.
print(w:fit{ field = "psi4", from = 25, modes = 8 })
print(gcfe.qnm{ l = 2, n = 1 })

-- The radiation has carried energy off. What stays above 1 has gone into the hole.
print(w.energy[1], w.energy[#w.energy])

-- A faint pulse keeps its one shape in theta. Then this far smaller grid, with the longest step,
-- still gives the note to six digits.
local small = gcfe.schwarzschild{
  m = 1, nrho = 41, ntheta = 3, order = 8, cfl = 1,
}
local faint = gcfe.pulse{ amplitude = 1e-4, duration = 0.3 }
small:boundary("right", { wave = faint })
print((small:follow_scri{ to = 90 }:ringdown{}))
