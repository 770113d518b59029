-- A wave crosses flat space, from edge to edge
-- After: penrose

-- With centre = true the grid is a ball, so a wave can go right through the middle. The space-time
-- is squeezed so that the ball holds the wave's whole future. Send in a packet from far away.
local packet = gcfe.packet{ energy = 1e-6, duration = 10 }
local sim = gcfe.minkowski{ centre = true, wave = packet }

-- It comes in as psi0, and grows as it closes on the centre.
local plot = sim:live({ "psi0", "psi4" }, { ds = 0.025 })
sim:evolve(1.2)

-- Now the outer end reaches null infinity, or scri, which then moves in across the grid.
-- Meanwhile the wave turns inside out, and leaves as psi4. Record it on scri, to the end of time.
local w = sim:follow_scri{}
plot:cancel()

-- This is what a distant detector sees. There is no hole to ring, so the packet is all there is.
w:plot{ field = "h", xrange = { 0, 25 } }

-- The Bondi energy is what has not left yet. It starts as the packet's, and nothing of it stays.
-- R is the part that came back at one frequency.
print(gcfe.compare{
    { "energy at first", w.energy[1], 1e-6 },
    { "R at omega = 1.5", w:reflection{ omega = 1.5 }, 1 },
})
print("energy at the end", w.energy[#w.u])

-- Scri closes on the centre at s = 2. That point is timelike infinity, where everyone who stays at
-- home ends up. For these equations it is a point like any other, and the run goes through it.
sim:evolve(2.1)

-- In the Penrose diagram the wave runs in along one light ray, and out along another. Above it
-- space is empty again: weak waves disperse, so flat space is stable.
sim:plot("psi", { kind = "conformal", theta = 1 })
