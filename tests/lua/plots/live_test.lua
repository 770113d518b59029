-- What live plots draw, and what they leave alone.
local figures = require "figures"
local host = require "gcfe.c.host"
local live = require "gcfe.plots.live"

local function with_wave()
    local sim = gcfe.schwarzschild { nrho = 31, ntheta = 8 }
    sim:boundary("right", { wave = gcfe.pulse {} })
    return sim
end

local function last(list)
    return list[#list]
end

local function time_of(frame)
    return tonumber(frame.panels[1].caption:match("s = (.*)"))
end

gcfe.test("no live plot changes the steps or the result", function(t)
    local plain, watched <close> = with_wave(), with_wave()
    watched:live("G", { file = "profile.svg", ds = 0.013 })
    watched:live("psi0", { file = "map.svg", kind = "map", size = { 300, 300 } })
    watched:live("G", { file = "history.gif", kind = "history" })
    watched:live("r", { file = "spacetime.svg", kind = "spacetime", size = { 300, 300 } })
    plain:evolve(0.1)
    watched:evolve(0.1)
    t:equal(watched.steps, plain.steps)
    t:equal(watched:get("psi0", 1.2, 1), plain:get("psi0", 1.2, 1))
end)

gcfe.test("every run ends with its own frame, until the plot is cancelled", function(t)
    local sim <close> = with_wave()
    local handle = sim:live("psi0", { file = "a.svg" })
    local frame = last(figures.frames(function() sim:evolve(0.15) end))
    t:equal(time_of(frame), 0.15)
    t:close(last(frame.panels[1].curves[1].y), sim:get("psi0", 1.25, math.pi / 2).re, 1e-14)
    handle:cancel()
    t:equal(#figures.frames(function() sim:evolve(0.2) end), 0)
end)

gcfe.test("a plot that is cancelled in mid-run ends on that step", function(t)
    local sim <close> = with_wave()
    local handle = sim:live("psi0", { file = "a.svg", ds = 1 })
    sim:every({ ds = 0.1 }, function() handle:cancel() end)
    t:equal(time_of(last(figures.frames(function() sim:evolve(0.2) end))), 0.1)
end)

gcfe.test("ds gives one frame for each multiple, on axes that only grow", function(t)
    local sim <close> = with_wave()
    sim:live("psi0", { file = "a.svg", ds = 0.05 })
    local frames = figures.frames(function() sim:evolve(0.5) end)
    t:equal(#frames, 10)
    for k, frame in ipairs(frames) do
        t:close(time_of(frame), 0.05 * k + 0.01, 0.0101)
        t:ok(k == 1 or frame.panels[1].y.high >= frames[k - 1].panels[1].y.high)
    end
end)

gcfe.test("a loop of single steps keeps to the pace, and its last frame is not lost", function(t)
    local sim <close> = gcfe.minkowski { nrho = 21, ntheta = 4, dt = 1e-3 }
    sim:live("psi0", { file = "a.svg" })
    local began = host.now()
    local frames = figures.frames(function()
        for _ = 1, 300 do
            sim:step()
        end
        live.settle()
    end)
    -- A pause of 50 ms, as on a busy machine, begins a new burst of five.
    t:below(#frames, 8 + 6 * 20 * (host.now() - began))
    t:equal(time_of(last(frames)), 0.3)
end)

gcfe.test("a live history starts from the past, and follows a rewind", function(t)
    local sim <close> = with_wave()
    sim:evolve(0.1)
    sim:live("G", { file = "a.svg", kind = "history" })
    sim:evolve(0.3)
    local curve = last(figures.frames(function() sim:rewind(0.2) end)).panels[1].curves[1]
    t:equal(curve.x[1], 0)
    t:equal(last(curve.x), 0.2)
    t:equal(last(curve.y), (sim:norm("G")))
    for i = 2, #curve.x do
        t:ok(curve.x[i] > curve.x[i - 1])
    end
end)

gcfe.test("a comparison follows either run, and ends when one is freed", function(t)
    local one <close>, other = with_wave(), with_wave()
    one:live("psi0", { file = "a.svg", compare = other, labels = { "one", "other" } })
    local curves = last(figures.frames(function() other:evolve(0.1) end)).panels[1].curves
    t:equal(curves[2].label, "other at s = 0.1")
    other:free()
    t:equal(#figures.frames(function() one:evolve(0.1) end), 0)
end)

gcfe.test("a run that fails still gets its last frame", function(t)
    local sim <close> = with_wave()
    sim:live("G", { file = "a.svg" })
    sim:every({ steps = 3 }, function() error("enough") end)
    local frames = figures.frames(function()
        t:error(function() sim:evolve(1) end, "enough")
    end)
    t:close(time_of(last(frames)), sim.s, 1e-4)
end)

gcfe.test("the time that gnuplot takes counts toward the pace", function(t)
    local movie = require("gcfe.plots.plot").live(function()
        return { 1, 2 }
    end, { file = "a.svg", gnuplot = "pause 0.1" })
    for _ = 1, 2 do
        movie:idle()
        movie:flush()
    end
    movie:close()
    t:ok(movie:period() > 1, "frames of 0.1 s come less than once a second")
end)
