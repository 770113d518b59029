-- The picture in the README: a train of waves falls into a black hole, on a grid that reaches scri.
--
--     gcfe scripts/paper/readme.lua docs/figures
package.path = arg[0]:match("^(.-)[^/]*$") .. "?.lua;" .. package.path
local paper = require "common"

local points = paper.coarse and 26 or 241
local sim = gcfe.schwarzschild { nrho = points, ntheta = 12, order = 8, rewind_mb = 0 }
local train = gcfe.pulse { l = 4 }
for k = 1, 7 do
    train = train + gcfe.pulse { l = 4, amplitude = (-1) ^ k, start = 0.07 * k }
end
sim:boundary("right", { wave = train })

local function spaced(from, to, count)
    local list = {}
    for i = 1, count do
        list[i] = from + (to - from) * (i - 1) / (count - 1)
    end
    return list
end

-- Appends one row each of the wave, Theta and 1/r. `place(x)` gives rho and theta.
local function add_rows(rows, xs, place)
    local wave, Theta, inverse = {}, {}, {}
    for i, x in ipairs(xs) do
        local rho, theta = place(x)
        local inside = rho >= 0.25 and rho <= 1.25
        wave[i] = inside and sim:get("psi0", rho, theta).re or 0 / 0
        Theta[i] = inside and sim:get("Theta", rho, theta) or 0 / 0
        inverse[i] = inside and 1 / sim:get("r", rho, theta) or 0 / 0
    end
    local j = #rows.wave + 1
    rows.wave[j], rows.Theta[j], rows.inverse[j] = wave, Theta, inverse
end

local function panel(rows, x, y, options)
    options[1] = { x = x, y = y, z = rows.wave }
    options[2] = { x = x, y = y, z = rows.inverse, levels = { 1 }, width = 3, color = "#111111",
        label = "horizon" }
    options[3] = { x = x, y = y, z = rows.Theta, levels = { 0 }, width = 3, color = "#d6249f",
        label = "null infinity" }
    options.range = { -0.7, 0.7 }
    return options
end

local radii, times = spaced(0.25, 1.25, points), spaced(0, 1.2, points)
local across, shown = spaced(-1.25, 1.25, points), 3 * (points - 1) // 4 + 1
local spacetime = { wave = {}, Theta = {}, inverse = {} }
local slice = { wave = {}, Theta = {}, inverse = {} }
for k, s in ipairs(times) do
    sim:evolve(s)
    add_rows(spacetime, radii, function(rho)
        return rho, math.pi / 2
    end)
    for _, z in ipairs(k == shown and across or {}) do
        add_rows(slice, across, function(x)
            return math.sqrt(x * x + z * z), math.atan(math.abs(x), z)
        end)
    end
end

paper.must(gcfe.plot {
    file = paper.figure("readme"), size = { 1200, 548 }, columns = 2,
    panels = {
        panel(spacetime, radii, times, { title = "Waves fall into a black hole",
            caption = "psi0", xlabel = "ρ", ylabel = "s" }),
        panel(slice, across, across, { title = "One slice reaches past null infinity",
            caption = ("s = %.1f"):format(times[shown]), xlabel = "ρ sin θ", ylabel = "ρ cos θ" }),
    },
})
