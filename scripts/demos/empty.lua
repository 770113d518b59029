-- A wave in a box, which never leaves
-- After: flat

-- With a negative cosmological constant, light reaches infinity in a finite time, and comes back.
-- So empty anti-de Sitter space is a box, whose wall is scri. Shake the wall once, and let go.
local sim = gcfe.anti_de_sitter{ nrho = 40, ntheta = 8 }
local pulse = gcfe.pulse{ amplitude = 0.001, duration = 3 }
sim:boundary("right", { wave = pulse })

-- The wave runs in from scri, at rho = pi/2. It crosses the centre, and returns to the wall.
local plot = sim:live("psi2", { kind = "disc", ds = 0.2 })
sim:evolve(7)
plot:cancel()

-- The Penrose diagram is a strip, which goes up for ever. The wave bounces between scri and the
-- axis r = 0. In flat space it would have left after one crossing.
sim:plot("psi2", { kind = "penrose" })

-- On the wall the wave shows as a stress. It never dies down, and the energy stays at the work that
-- the shaking did.
local w = sim:follow_scri{ to = 16 }
w:plot{ kind = { "signal", "energy" } }
print(gcfe.compare{ { "energy", w.energy[#w.u], w.work[#w.u] } })

-- The box has notes, as an organ pipe has. For this wave they are 3, 5, 7 and so on, and they have
-- no imaginary part, since nothing damps them.
print(w:fit{})

-- Whole numbers make the wave repeat itself exactly, each time that 2 pi has passed.
local now = w:at(15, "stress", 2, 0)
local before = w:at(15 - 2 * math.pi, "stress", 2, 0)
print(gcfe.compare{ { "stress", now, before } })

-- So gravity's own nonlinearity pushes the same way on every round, and a small effect adds up. Two
-- stronger waves, with the notes 3 and 5, feed a third with l = 6, whose note is 5 + 5 - 3.
local two = gcfe.anti_de_sitter{ nrho = 36, ntheta = 12 }
local low = gcfe.pulse{ amplitude = 0.03, duration = 6, omega = 3 }
local high = gcfe.pulse{
    amplitude = 0.004, duration = 6, omega = 5, l = 4,
}
two:boundary("right", { wave = low + high })
local cascade = two:follow_scri{ to = 24 }
cascade:plot{ field = "density", l = 6, kind = "signal" }

-- That is the start of a turbulent cascade to ever finer scales. A wave of half the energy needs
-- twice the time, so no wave is too weak for it. This is why the space is thought to be unstable.
print(cascade.energy[#cascade.u])
