-- Weigh a spinning hole by its note
-- After: ringdown

-- This hole has the mass 1 and the spin a = 0.5. Forget both, and strike it.
local sim = gcfe.kerr{ m = 1, a = 0.5, nrho = 61, ntheta = 12, order = 8 }
local pulse = gcfe.pulse{ amplitude = 2, duration = 0.3 }
sim:boundary("right", { wave = pulse })

-- Listen at scri, as Bondi time u passes. The blow is dying down by the time that it can be heard,
-- and then each arch on the logarithmic axis is half a swing of the hole's own note.
local w = sim:follow_scri{ to = 90, live = true }

-- The note is higher than that of a hole with no spin, and it lasts longer.
local omega = w:ringdown{}
print(gcfe.compare{ { "this hole", omega }, { "no spin", gcfe.qnm{} } })

-- The mass scales both parts of omega alike, so their ratio tells the spin. The curve is
-- theory, and the level line is the ratio that was heard.
local function quality(z) return z.re / -z.im end
gcfe.plot{
  y = function(a) return quality(gcfe.qnm{ a = a }) end,
  xrange = { 0, 0.95 },
  marks = { { y = quality(omega), label = "heard" } },
  xlabel = "spin  a / M", ylabel = "Re ω / −Im ω",
}

-- Find the crossing by halving. Then the pitch gives the mass.
local spin = 0.5
for k = 2, 30 do
  local low = quality(gcfe.qnm{ a = spin }) < quality(omega)
  spin = spin + (low and 1 or -1) / 2 ^ k
end
local mass = gcfe.qnm{ a = spin }.re / omega.re
print(gcfe.compare{ { "mass", mass, 1 }, { "a", spin * mass, 0.5 } })

-- Those two numbers fix every other note, for a black hole has no hair. The spin mixes a little of
-- the note with l = 3 into the signal, so this can be checked.
local foretold = gcfe.qnm{ l = 3, a = spin * mass, mass = mass }
local second = w:ringdown{ l = 3 }
print(gcfe.compare{ { "omega, l = 3", second, foretold } })

-- A wave that turns with the hole, with m = 2, rings higher still. It needs points in phi, and
-- this small grid is enough for three digits of its note.
local small = gcfe.kerr{
  m = 1, a = 0.5, nrho = 29, ntheta = 7, nphi = 5, order = 8, cfl = 1,
}
local turning = gcfe.pulse{ amplitude = 0.01, duration = 0.3, m = 2 }
small:boundary("right", { wave = turning })
local note = small:follow_scri{ to = 70 }:ringdown{ m = 2 }
local theory = gcfe.qnm{ m = 2, a = 0.5 }
print(gcfe.compare{ { "omega, m = 2", note, theory } })
