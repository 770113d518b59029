-- Hear a black hole ring

-- Strike a black hole of mass m = 1/2 with a slow pulse. Some of it falls in, and the rest comes
-- back out, with the hole's own note.
local sim = gcfe.schwarzschild{ nrho = 81, ntheta = 6, order = 8 }
local pulse = gcfe.pulse{ amplitude = 0.3, duration = 0.6 }
sim:boundary("right", { wave = pulse })

-- The note takes far longer to reach scri than a fixed grid lasts. So the grid moves with scri,
-- and closes in on timelike infinity. This is Psi_4 at infinity, as Bondi time u passes.
local w = sim:follow_scri{ to = 22.5, live = true }

-- After the first burst the signal is one damped oscillation, exp(-i omega u). Its frequency does
-- not depend on the pulse, but on the mass alone.
local omega = w:ringdown{ l = 2, from = 12.5, to = 22.5 }
print("m omega = " .. 0.5 * omega)

-- On a logarithmic axis, the peaks fall along the line that Im omega gives, and the zeros lie
-- pi / Re omega apart.
local size, peak = {}, 0
for i, value in ipairs(w:mode("psi4", 2, 0)) do
  size[i] = value:abs()
  if w.u[i] > 12.5 then
    peak = math.max(peak, size[i] / math.exp(omega.im * w.u[i]))
  end
end
local function fit(u) return peak * math.exp(omega.im * u) end
gcfe.plot{
  { y = size, label = "|psi4|, l = 2" },
  { y = fit, label = "the fit", style = "dashed" },
  x = w.u, log = true, xlabel = "u", title = "The ringing",
}

-- The radiation carries energy off, so the Bondi energy falls. What stays above 1/2 has gone into
-- the hole.
local excess = {}
for i, energy in ipairs(w.energy) do excess[i] = energy - 0.5 end
gcfe.plot{
  x = w.u, y = excess,
  xlabel = "u", ylabel = "energy - 1/2", title = "The mass loss",
}
print(sim:bondi())
