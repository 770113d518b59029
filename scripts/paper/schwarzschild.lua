-- A wave falls on a black hole, and the run goes on through scri, which arrives at s = 0.83.
package.path = arg[0]:match("^(.-)[^/]*$") .. "?.lua;" .. package.path
local paper = require "common"

paper.compare_boundaries("Schwarzschild", function(nrho, mode)
    local sim = gcfe.schwarzschild {
        m = 0.5, nrho = nrho, ntheta = paper.coarse and 8 or 64, rewind_mb = 0,
    }
    sim:boundary("right", { mode = mode, wave = gcfe.pulse { amplitude = 1 } })
    return sim
end, { 0.02, 0.42, 0.82, 1.2 })
