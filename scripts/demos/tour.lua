-- A first tour

-- A simulation starts from a slice of space at the time s = 0. This one lies outside a black hole
-- of mass m = 0.5, with 101 points in the radius rho and 12 in the angle theta. The units have
-- G = c = 1, so the horizon's radius is r = 2m = 1.
local sim = gcfe.schwarzschild{ m = 0.5, nrho = 101, ntheta = 12 }
print(sim)

-- Nothing would happen without a disturbance, so send a gravitational wave in from the grid's outer
-- end, which plots show on the right.
sim:boundary("right", { wave = gcfe.pulse{ amplitude = 1 } })

-- A live plot follows every later run. The ingoing wave is psi0, a component of the curvature.
-- Its crest runs to the left, toward the horizon, and a shallow wake follows it.
local plot = sim:live("psi0", { ds = 0.01 })
sim:evolve(0.42)
plot:cancel()

-- Any quantity can be read at any point, on the grid or between its points. sim:get gives one
-- number, and sim:inspect a whole group.
print(sim:inspect(0.8, 1, "psi"))

-- The constraints are zero on an exact solution, so their size tells how far to trust the run.
print(sim:constraints())

-- A run can go back, to try something else, or to watch it in another way.
sim:rewind(0.05)
local view = { kind = "disc", ds = 0.02, range = { -0.3, 0.3 } }

-- Here is the same wave in space, cut open along the axis. It is strongest at the equator.
plot = sim:live("psi0", view)
sim:evolve(0.55)

-- The horizon seems to grow, because the grid's inner points are falling through it. The wave falls
-- in too, and leaves only its blue wake. From outside, scri closes in: that is infinity.
sim:evolve(1.05)
plot:cancel()

-- Try sim:plot("psi4"), the outgoing wave. help() lists everything, and gcfe.demo() the other
-- lessons.
