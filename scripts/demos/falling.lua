-- Fall into a black hole
-- After: penrose

-- Take a black hole of mass 1. Once scri is followed, the grid holds all of space outside the
-- horizon, at r = 2, and a little of the inside.
local sim = gcfe.schwarzschild{ m = 1, nrho = 51, ntheta = 3, order = 8 }
sim:follow_scri{ to = 2 }

-- Let go of a probe at r = 10. It carries a clock, which shows its proper time tau. Every 2.8 units
-- of that time it flashes a lamp straight up, for as long as it is outside.
local probe, flashes, sent = sim:particle{ r = 10 }, {}, {}
sim:every({ steps = 1 }, function()
  local r, tau = probe.r[#probe.s], probe.tau[#probe.s]
  if tau >= 2.8 * #sent and r > 2.01 then
    table.insert(flashes, sim:particle{ r = r, velocity = { 1, 0, 0 } })
    table.insert(sent, tau)
  end
end)
sim:follow_scri{ to = 80 }
print(probe)

-- By its own clock the probe crosses the horizon after a finite time, and nothing marks the place.
-- The curve ends where the grid does, just inside.
probe:plot{}

-- That curve is a cycloid: r = 5 (1 + cos e) when tau = sqrt(125) (e + sin e). Newton's law of
-- gravity gives the very same one.
local n = #probe.s
local e = math.acos(probe.r[n] / 5 - 1)
local cycloid = math.sqrt(125) * (e + math.sin(e))
print(gcfe.compare{ { "tau at the end", probe.tau[n], cycloid } })

-- A falling body has no weight, but it feels the tide E. It is stretched along the fall, since E_11
-- is negative, and is squeezed half as hard from the sides. Both grow as m / r^3.
probe:plot{ kind = "tide" }
local r3, E = probe.r[n]^3, probe.tide[n]
print(gcfe.compare{
  { "r^3 E_11", r3 * E[1][1], -2 },
  { "r^3 E_22", r3 * E[2][2], 1 },
})

-- Someone far away sees another story. The flashes left at even intervals, but they reach scri
-- further and further apart. So the probe seems to slow down as it nears the horizon, and is never
-- seen to cross it.
for i, flash in ipairs(flashes) do
  local line = "sent at tau = %4.1f from r = %5.2f, seen at %4.1f"
  print(line:format(sent[i], flash.r[1], flash.s[#flash.s]))
end
