-- Contours of the radius r around a black hole, with a wave and without. The run without is
-- spherical, so it can go on to the singularity.
package.path = arg[0]:match("^(.-)[^/]*$") .. "?.lua;" .. package.path
local paper = require "common"

local nrho = paper.coarse and 51 or 101

local function with_wave(amplitude)
    local sim = gcfe.schwarzschild { nrho = nrho, ntheta = paper.coarse and 8 or 16 }
    sim:boundary("right", { wave = gcfe.pulse { amplitude = amplitude } })
    sim:evolve(1)
    return sim
end

-- Where r = 2m, by bisection.
local function horizon(sim, theta)
    local inside, outside = 0.25, 0.8
    while outside - inside > 1e-10 do
        local rho = (inside + outside) / 2
        if sim:get("r", rho, theta) < 1 then
            inside = rho
        else
            outside = rho
        end
    end
    return inside
end

-- An amplitude of 1 moves the contours by less than the width of a line.
local amplitudes = { 1, 25 }
local perturbed = { with_wave(amplitudes[1]), with_wave(amplitudes[2]) }
local unperturbed = gcfe.schwarzschild { nrho = nrho, spherical = true }
unperturbed:evolve(1)

local angles = { { "pi/4", math.pi / 4, "radius-45" }, { "pi/2", math.pi / 2, "radius-90" } }

paper.heading("The wave's effect on r at s = 1")
print("amplitude   theta   change of r at rho = 0.8   shift in rho of r = 2m")
for i, sim in ipairs(perturbed) do
    for _, angle in ipairs(angles) do
        local name, theta = angle[1], angle[2]
        local change = sim:get("r", 0.8, theta) / unperturbed:get("r", 0.8, theta) - 1
        print(("%9d   %-5s   %+23.2f%%   %+22.1e"):format(amplitudes[i], name, 100 * change,
            horizon(sim, theta) - horizon(unperturbed, theta)))
    end
end

-- Each goes about as far as it can: a wave soon turns the slice null at the right end.
perturbed[1]:evolve(1.2)
perturbed[2]:evolve(1.05)
unperturbed:evolve(1.8)
for _, angle in ipairs(angles) do
    paper.must(unperturbed:plot("r", {
        kind = "spacetime", theta = angle[2], levels = { 0.3, 0.6, 0.8, 1.25, 1.5, 2, 3, 6 },
        compare = perturbed, labels = { "no wave", "amplitude 1", "amplitude 25" },
        file = paper.figure(angle[3]), size = { 680, 540 },
    }))
end
