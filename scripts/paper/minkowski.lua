-- Two waves enter flat space, one from each side. G converges to zero only if the boundaries
-- preserve the constraints.
package.path = arg[0]:match("^(.-)[^/]*$") .. "?.lua;" .. package.path
local paper = require "common"

paper.compare_boundaries("Minkowski", function(nrho, mode)
    local sim = gcfe.minkowski {
        nrho = nrho, ntheta = paper.coarse and 8 or 32, rewind_mb = 0,
    }
    sim:boundary("both", { mode = mode, wave = gcfe.pulse { amplitude = 0.5 } })
    return sim
end, { 0.02, 0.42, 0.62, 0.98 })
