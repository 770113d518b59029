-- A first tour

-- A simulation starts from a slice of space at time s = 0. This one lies outside a black hole of
-- mass m = 0.5, with 101 points in the radius rho and 16 in the angle theta.
local sim = gcfe.schwarzschild{ m = 0.5, nrho = 101, ntheta = 16 }
print(sim)

-- Nothing would happen without a disturbance, so send a gravitational wave in from the right.
sim:boundary("right", { wave = gcfe.pulse{ amplitude = 1 } })

-- A live plot follows every later run. The ingoing radiation is psi0, one of the five components
-- of the Weyl spinor. With ds, the run goes slowly enough to watch.
local plot = sim:live("psi0", { ds = 0.01 })
sim:evolve(0.42)
plot:cancel()

-- Any quantity can be read at any point, on the grid or between its points.
print(sim:get("psi0", 0.8, math.pi / 2))
print(sim:inspect(0.8, math.pi / 2, "psi"))

-- The constraints are zero on an exact solution, so their size tells how far to trust the run.
print(sim:constraints())

-- A map shows the whole slice. This wave is strongest at the equator, and vanishes at the poles.
sim:plot("psi0", { kind = "map" })

-- A run can go back, to try something else.
sim:rewind(0.2)
print(sim.s)

-- From here, help() lists everything, and gcfe.demo() lists the other lessons.
