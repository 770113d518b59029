-- The five characteristic speeds
-- After: constraints

-- The components psi0 to psi4 travel along rho at five different speeds. In flat space the outer
-- two are light, the next two go at half that speed, and the middle one stands still.
local sim = gcfe.minkowski{ nrho = 161, ntheta = 4, rho = { 20, 21 } }
print(sim:speeds(20.5, math.pi / 2))

-- To see them, put the same small bump into all five. So far from the centre they hardly mix. The
-- powers of sin(theta) keep each component smooth at the poles.
for k = 0, 4 do
    sim:set("psi" .. k, function(rho, theta)
        local bump = math.exp(-((rho - 20.5) / 0.04) ^ 2)
        return 1e-6 * bump * math.sin(theta) ^ math.abs(2 - k)
    end)
end

-- The bump splits in five.
local plot = sim:live("psi", { ds = 0.005 })
sim:evolve(0.4)
plot:cancel()

-- These data break the constraints, on purpose: real radiation travels only at the speed of light.
-- The three slower speeds are just those at which the constraint G moves. G sees the slope of a
-- bump, so each of its three tracks is double.
sim:plot("G", { kind = "spacetime", log = false })

-- Two components enter through each side, so each side needs two boundary conditions. Near a black
-- hole the speeds vary with place and time, and lose their symmetry.
local hole = gcfe.schwarzschild{ nrho = 41, ntheta = 8 }
hole:evolve(0.6)
print(hole:speeds(1, math.pi / 2))
