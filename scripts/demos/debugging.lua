-- Find out why three runs fail
-- After: convergence

-- The first run sends a very strong wave into a black hole. A good run keeps the constraint G many
-- powers of ten below the wave. This one does not. Can you guess why, from its options?
local sim = gcfe.schwarzschild{ m = 1, nrho = 61, ntheta = 4, order = 8 }
local strong = gcfe.pulse{ amplitude = 100, duration = 0.3 }
sim:boundary("right", { wave = strong })
sim:evolve(0.4)
sim:plot("G", { theta = 1 })

-- Ask the equation. Its term "projection" removes what the points in theta cannot hold, so in a
-- good run it is tiny. Here it is 2% of the largest, and as large as some terms of the physics.
print(sim:terms("psi3", 2, 1))

-- sim:diagnose weighs such evidence for you, and its advice is a line of Lua.
print(sim:diagnose())

-- Follow the advice. Twelve points in theta bring G down, and all but remove that term.
sim:rewind(0)
local cured = sim:copy{ ntheta = 12 }
sim:evolve(0.4)
cured:evolve(0.4)
print(cured:terms("psi3", 2, 1))
sim:plot("G", { compare = cured, theta = 1 })

-- The second run has a gentle wave and a fine grid, and yet G is large. Look at where it is, and
-- at what the run was given, before you go on.
local second = gcfe.minkowski{ nrho = 121, ntheta = 8 }
second:boundary("right", { mode = "dissipative", wave = gcfe.pulse{} })
second:evolve(0.4)
second:plot("G", { theta = 1 })

-- It came in through the right end, and no grid would have made it smaller.
print(second:diagnose())

-- The third run ends with an error, which pcall catches. Its constraints are small to the last. The
-- field n1 is the tilt of the slice, and the slice becomes a light front where it reaches 1.
local third = gcfe.schwarzschild{ m = 0.5, nrho = 61, ntheta = 4 }
local finished = pcall(third.evolve, third, 1.5)
print(finished, third.s)
third:plot("triad.n1")

-- So nothing was inaccurate: the coordinates came to their end. The cure is another gauge.
print(third:diagnose())
