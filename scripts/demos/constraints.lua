-- Why constraints need a boundary condition
-- After: waves

-- Two components of the Weyl spinor enter through the right boundary. One is the wave, which you
-- may choose freely. It is tempting to hold the other fixed, as the mode "dissipative" does. Take
-- two runs that differ only in that.
local sim = gcfe.minkowski{ nrho = 121, ntheta = 8 }
sim:boundary("right", { mode = "preserving", wave = gcfe.pulse{} })
local bad = sim:copy()
bad:boundary("right", "dissipative")

-- Both are stable, and their waves lie almost on top of each other.
sim:evolve(0.5)
bad:evolve(0.5)
sim:plot("psi0", { compare = bad })

-- But only one solves Einstein's equations. The constraint G should be zero, and in the dissipative
-- run a violation has poured in, at half the speed of light. No resolution makes it smaller.
sim:plot("G", { compare = bad, theta = 1, range = { 1e-8, 10 } })

-- The mode "preserving" finds the second component from an equation on the boundary, which keeps
-- the entering part of G at zero. Send in a new pulse.
sim:boundary("right", { wave = gcfe.pulse{ start = 0.5 } })
sim:evolve(0.6)

-- Now switch that mode off, and watch G respond. Against time, it leaps more than a hundredfold.
sim:live("G", { kind = "history", ds = 0.01, range = { 1e-5, 1e3 } })
sim:boundary("right", "dissipative")
sim:evolve(0.8)
