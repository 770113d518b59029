-- What convergence looks like
-- After: collision

-- One run proves little. The test is to repeat it on finer grids: with a method of order p, halving
-- the spacing divides the error by 2^p. First say how to make the run at any resolution.
local function make(nrho, mode)
    local sim = gcfe.schwarzschild{ nrho = nrho, ntheta = 8 }
    sim:boundary("right", { mode = mode, wave = gcfe.pulse{} })
    return sim
end
local grids = { 26, 51, 101, 201 }

-- The constraint G is zero on the true solution, so all of it is error. The scheme is of fourth
-- order inside and third at the boundaries, and the measured order comes out between the two.
local study = gcfe.converge{ make = make, nrho = grids, at = 0.42 }
print(study)

-- On a log axis, that shows as curves that lie about a decade apart, and settle to one shape.
study:plot()

-- A field's true value is not known, so each run is held against the next finer one. The coarsest
-- grid cannot carry the wave, so only the last order is the scheme's.
print(gcfe.converge{
    make = make, nrho = grids, at = 0.42, quantity = "psi0",
})

-- And this is failure. With a boundary that ignores the constraints, the order is zero.
local function careless(nrho) return make(nrho, "dissipative") end
study = gcfe.converge{ make = careless, nrho = grids, at = 0.42 }
print(study)

-- On the right the curves lie on top of each other. The runs converge, but not to a solution of
-- Einstein's equations.
study:plot()
