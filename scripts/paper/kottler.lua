-- The conformal structure of a black hole for each sign of the cosmological constant. In spherical
-- symmetry each curve of constant rho is an ODE, and runs until it meets the singularity.
package.path = arg[0]:match("^(.-)[^/]*$") .. "?.lua;" .. package.path
local paper = require "common"

-- `exact` lists {rho, r} at the time `s`, from the equation of a conformal geodesic in that metric.
local cases = {
    {
        name = "Schwarzschild", file = "schwarzschild-structure", last = 1.8,
        make = gcfe.schwarzschild, options = { m = 0.5 },
        s = 0.8, exact = {
            { 0.25, 0.8302811691345886 }, { 0.5, 1.0060086690687124 }, { 0.75, 1.4770266261067204 },
            { 1, 2.7917289653312567 }, { 1.25, 18.079480960172173 },
        },
    },
    {
        name = "Schwarzschild-de Sitter", file = "de-sitter-structure", last = 2.2,
        make = gcfe.kottler, options = { m = 0.5, lambda = 0.1, rho = { 1.05, 2.55 } },
        s = 0.5, exact = {
            { 1.2, 1.1694459180374213 }, { 1.7, 2.0657767938463447 }, { 2.2, 4.216059646118738 },
        },
    },
    {
        name = "Schwarzschild-anti-de Sitter", file = "anti-de-sitter-structure", last = 2.2,
        make = gcfe.kottler, options = { m = 0.5, lambda = -0.1, rho = { 1, 2.5 } },
        s = 0.5, exact = {
            { 1.2, 1.1915488442181221 }, { 1.7, 2.3138552290176144 }, { 2.2, 9.615268119430482 },
        },
    },
}

paper.heading("Spherical runs")
print("                               error in r   rms of the constraints   least r")
for _, case in ipairs(cases) do
    case.options.spherical, case.options.nrho = true, paper.coarse and 21 or 201
    local sim = case.make(case.options)

    sim:evolve(case.s)
    local worst, violation = 0, sim:norm("constraints")
    for _, point in ipairs(case.exact) do
        worst = math.max(worst, math.abs(sim:get("r", point[1], 0) - point[2]))
    end

    -- How near the innermost curve comes to the singularity before it stops.
    local innermost, least = case.options.rho and case.options.rho[1] or 0.25, math.huge
    sim:every({ steps = 1 }, function()
        local running, r = pcall(sim.get, sim, "r", innermost, 0)
        least = running and math.min(least, r) or least
    end)
    sim:evolve(case.last)
    print(("%-28s   %10.1e   %22.1e   %7.1e"):format(case.name, worst, violation, least))

    paper.must(sim:plot("r", {
        kind = "spacetime", title = case.name, file = paper.figure(case.file), size = { 640, 520 },
    }))
end
