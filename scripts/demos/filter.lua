-- A black hole is a filter
-- After: ringdown

-- Send a weak gravitational wave toward a hole of mass 1. It lasts for only two
-- periods, so it holds a wide band of frequencies.
local packet = gcfe.packet{ energy = 1e-6, duration = 40 }
local sim = gcfe.schwarzschild{ m = 1, wave = packet }

-- Listen far away. There is silence while the wave goes in, then an echo, and
-- then the hole rings.
local w = sim:follow_scri{ to = 130 }
w:plot{ field = "h", kind = "signal" }

-- Less than half of the energy has come back. The hole has grown by the rest.
print(w)

-- What decides between the two? Around the hole a wave with l = 2 feels Regge
-- and Wheeler's potential V, as a particle of energy omega^2 would. Its top
-- lies near r = 3, where light can circle the hole.
local function V(r) return (1 - 2 / r) * (6 / r ^ 2 - 6 / r ^ 3) end
local top = math.sqrt(V((9 + math.sqrt(17)) / 4))

-- A slow wave bounces off that barrier, and a fast one passes over it. Here is
-- the barrier, and beside it the part R of the energy that came back at each
-- frequency.
local band = w:reflection{}
gcfe.plot{ panels = {
  { y = function(r) return math.sqrt(V(r)) end, xrange = { 2, 16 },
    marks = { { y = top } }, xlabel = "r", ylabel = "sqrt V" },
  { x = band.omega, y = band.reflection, marks = { { x = top } },
    xlabel = "omega", ylabel = "R" },
} }

-- The edge is soft, for a wave can tunnel. Solving Regge and Wheeler's equation
-- at one frequency gives the second column, and the full equations agree.
print(gcfe.compare{
  { "R at omega = 0.3", w:reflection{ omega = 0.3 }, 0.94521 },
  { "R at omega = 0.4", w:reflection{ omega = 0.4 }, 0.31018 },
  { "R at omega = 0.5", w:reflection{ omega = 0.5 }, 0.01548 },
})

-- The hole's own note lies on that edge. It is a wave that lingers on top of
-- the barrier, and leaks away to both sides.
print(gcfe.compare{ { "the note, and sqrt V", w:ringdown{}.re, top } })
