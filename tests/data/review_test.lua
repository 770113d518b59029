-- What is said of a user's data, and of the files and studies that are made from them.
local runs = require "runs"

local function slice(options, factor)
    options.metric = runs.conformally_flat(factor)
    options.nrho, options.ntheta = options.nrho or 41, options.ntheta or 6
    return gcfe.slice(options)
end

local function one_hole(m)
    return function(rho) return 1 + m / 2 / rho end
end

gcfe.test("data that are not vacuum near the left end are found on an even grid too", function(t)
    t:warns(function()
        slice({ rho = { 0.5, 30 }, nrho = 101 }, function(rho)
            return 1 + 0.5 / rho + 0.01 / rho ^ 2
        end)
    end, "not a vacuum slice")
    t:quiet(function() slice({ rho = { 0.5, 4 } }, one_hole(1)) end)
end)

gcfe.test("a right end that is close to two holes warns, and one that is far does not", function(t)
    local function two_holes(rho, theta)
        local x, z = rho * math.sin(theta), rho * math.cos(theta)
        return 1 + 0.25 / math.sqrt(x ^ 2 + (z - 0.1) ^ 2) + 0.25 / math.sqrt(x ^ 2 + (z + 0.1) ^ 2)
    end
    local function make(right, factor)
        slice({ rho = { 0.48, right }, spacing = "log", Theta = "auto" }, factor)
    end
    t:warns(function() make(3, two_holes) end, "lets false radiation in")
    t:quiet(function() make(12, two_holes) end)
    t:quiet(function() make(3, one_hole(1)) end)
end)

gcfe.test("a recording of other data is told apart, also after a restart", function(t)
    local function append(sim)
        local recording = sim:record("rows.h5", { fields = "psi2", ds = 0.05, append = true })
        sim:evolve(sim.s + 0.1)
        recording:cancel()
        return sim
    end
    append(slice({ rho = { 1, 2 } }, one_hole(1))):save("one.h5")
    t:quiet(function() append(gcfe.load("one.h5")) end)
    t:quiet(function() append(slice({ rho = { 1, 2 } }, one_hole(1))) end)
    local other = slice({ rho = { 1, 2 } }, one_hole(1.1))
    t:warns(function() append(other) end, "other initial")
    other:save("other.h5")
    t:warns(function() append(gcfe.load("other.h5")) end, "other initial")
end)

local function struck(nrho, wave)
    local sim = gcfe.schwarzschild { m = 1, nrho = nrho, ntheta = 4, order = 8 }
    sim:boundary("right", { wave = wave or gcfe.pulse { amplitude = 0.1, duration = 0.3 } })
    return sim
end

gcfe.test("a checkpoint from after the hand-over needs no Lua wave", function(t)
    local function wave(s, theta)
        return s < 0.3 and 0.1 * math.sin(math.pi * s / 0.3) ^ 8 * math.sin(theta) ^ 2 or 0
    end
    local sim = struck(31, wave)
    sim:follow_scri { to = 2 }
    sim:save("late.h5")
    sim:step(3)
    for _, again in ipairs { gcfe.load("late.h5"), gcfe.load("late.h5", { right = wave }) } do
        again:step(3)
        t:equal(again:norm("psi"), (sim:norm("psi")))
    end
end)

gcfe.test("a study past the hand-over compares the same places", function(t)
    local study = gcfe.converge { nrho = { 31, 61, 121 }, at = 2, quantity = { "psi2", "c1_1" },
        make = function(nrho)
            local sim = struck(nrho)
            sim:follow_scri { to = 0 }
            return sim
        end }
    t:above(study.orders[1][1], 3.8)
end)

gcfe.test("the horizon of a very fast spin is found on its throat", function(t)
    for _, a in ipairs { 0.999, 0.9999 } do
        local horizon = gcfe.kerr { m = 1, a = a, nrho = 41, ntheta = 24 }:horizon()
        t:close(horizon.area, 8 * math.pi * (1 + math.sqrt(1 - a ^ 2)), 1e-6)
        t:close(horizon.spin.z, a, 1e-6)
    end
end)
