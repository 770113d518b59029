-- The conformal structure of a black hole for each sign of the cosmological constant. In spherical
-- symmetry each curve of constant rho is an ODE, and runs until it meets the singularity.
package.path = arg[0]:match("^(.-)[^/]*$") .. "?.lua;" .. package.path
local paper = require "common"

-- `exact` lists {rho, r} at the time `s`, from the equation of a conformal geodesic in that metric.
local cases = {
    {
        name = "Schwarzschild", file = "schwarzschild-structure",
        make = gcfe.schwarzschild, options = { m = 0.5, rho = { 0.25, 1.25 } },
        s = 0.8, exact = {
            { 0.25, 0.8302811691345886 }, { 0.5, 1.0060086690687124 }, { 0.75, 1.4770266261067204 },
            { 1, 2.7917289653312567 }, { 1.25, 18.079480960172173 },
        },
    },
    {
        name = "Schwarzschild-de Sitter", file = "de-sitter-structure",
        make = gcfe.kottler, options = { m = 0.5, lambda = 0.1, rho = { 1.1, 2.3 } },
        s = 0.5, exact = {
            { 1.2, 1.1694459180374213 }, { 1.7, 2.0657767938463447 }, { 2.2, 4.216059646118738 },
        },
    },
    {
        name = "Schwarzschild-anti-de Sitter", file = "anti-de-sitter-structure",
        make = gcfe.kottler, options = { m = 0.5, lambda = -0.1, rho = { 1.05, 2.25 } },
        s = 0.5, exact = {
            { 1.2, 1.1915488442181221 }, { 1.7, 2.3138552290176144 }, { 2.2, 9.615268119430482 },
        },
    },
}

paper.heading("Spherical runs")
print("                               error in r   order of the constraints   least r")
for _, case in ipairs(cases) do
    local sim
    local function make(nrho)
        case.options.spherical, case.options.nrho = true, nrho
        sim = case.make(case.options)
        return sim
    end
    local study = gcfe.converge {
        make = make, nrho = paper.coarse and { 25, 49 } or { 73, 145 }, at = case.s,
        quantity = "constraints",
    }

    local worst = 0
    for _, point in ipairs(case.exact) do
        worst = math.max(worst, math.abs(sim:get("r", point[1], 0) - point[2]))
    end

    -- How near the innermost curve is to the singularity at its last step.
    local least
    sim:every({ steps = 1 }, function()
        local running, r = pcall(sim.get, sim, "r", case.options.rho[1], 0)
        least = running and r or least
    end)
    sim:evolve(1.85)
    print(("%-28s   %10.1e   %24.2f   %7.1e"):format(case.name, worst, study.orders[1][1], least))

    paper.must(sim:plot("r", {
        kind = "spacetime", title = case.name, file = paper.figure(case.file), size = { 640, 520 },
    }))
end
