-- The noise test: flat space with random errors in every field and in the boundary data. A stable
-- scheme keeps them small.
package.path = arg[0]:match("^(.-)[^/]*$") .. "?.lua;" .. package.path
local paper = require "common"

local sim = gcfe.minkowski {
    nrho = paper.coarse and 51 or 200,
    ntheta = paper.coarse and 8 or 32,
    dt = paper.coarse and 0.02 or 0.0025,
    rewind_mb = 0,
}
sim:noise { amplitude = 1e-10, seed = 1 }

-- These groups are zero in flat space, so their norms are pure error.
local groups, times, series = { "psi", "K", "P", "f" }, {}, {}
for i, group in ipairs(groups) do
    series[i] = { x = times, y = {}, label = group }
end
for k = 0, 50 do
    sim:evolve(k / 10)
    times[#times + 1] = sim.s
    for i, group in ipairs(groups) do
        series[i].y[#times] = sim:norm(group)
    end
end

paper.heading(("Noise of 1e-10 on flat space, %d steps"):format(sim.steps))
print("rms       s = 0      s = 1      s = 5")
for _, one in ipairs(series) do
    print(("%-4s   %.2e   %.2e   %.2e"):format(one.label, one.y[1], one.y[11], one.y[51]))
end

paper.must(gcfe.plot {
    title = "Noise on flat space", xlabel = "time parameter  s", ylabel = "root mean square",
    log = true, file = paper.figure("noise"), size = { 720, 400 }, table.unpack(series),
})
