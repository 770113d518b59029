-- The picture in the README: a pulse falls on a black hole, and its echo leaves through scri.
--
--     gcfe scripts/paper/readme.lua docs/figures
package.path = arg[0]:match("^(.-)[^/]*$") .. "?.lua;" .. package.path
local paper = require "common"

local sim = gcfe.schwarzschild { nrho = paper.coarse and 26 or 401, ntheta = 12 }
local train = gcfe.pulse { amplitude = 0 }
for k = 0, 7 do
    train = train + gcfe.pulse { amplitude = (-1) ^ k, start = 0.07 * k, duration = 0.25 }
end
sim:boundary("right", { wave = train })
sim:evolve(1.2)

paper.must(sim:plot({ "psi0", "psi4" }, {
    kind = "spacetime", levels = {}, file = paper.figure("readme"), size = { 1100, 480 },
    title = "Waves fall into a black hole (left), and their echo leaves through null infinity (right)",
}))
