-- Slips that Lua itself would pass over, which the register of calls catches.
local api = require "gcfe.base.api"
local runs = require "runs"

local function small()
    return gcfe.schwarzschild { nrho = 21, ntheta = 6 }
end

local function only_warning(t, text, fn)
    local found = runs.warnings(fn)
    t:equal(#found, 1, "warnings in: " .. table.concat(found, " | "))
    t:ok(found[1]:find(text, 1, true), found[1])
end

gcfe.test("a surplus argument gets a warning with the right form", function(t)
    local sim = small()
    only_warning(t, "sim:boundary takes 2 arguments, and ignores a table; write sim:boundary(side",
        function() sim:boundary("right", "dissipative", { wave = gcfe.pulse {} }) end)
    t:equal(sim:boundary("right").mode, "dissipative")
    only_warning(t, "ignores 2; write sim:evolve(s), and a number with a point, as 0.2",
        function() sim:evolve(0, 2) end)
    only_warning(t, 'ignores "J"', function() sim:norm("G", "J") end)
    only_warning(t, "gcfe.info takes no arguments", function() gcfe.info(1) end)
    t:equal(#runs.warnings(function() sim:norm("G", nil) end), 0, "for a nil")
end)

gcfe.test("every call that has a last argument warns of one more", function(t)
    for _, entry in ipairs(api.entries) do
        local owner, separator, key = entry.name:match("^(%w+)([.:])([%w_]+)$")
        local holder = owner == "gcfe" and gcfe or owner == "sim" and separator == ":" and small()
        local has_last = not entry.usage:find(", ...)", 1, true)
        if holder and type(holder[key]) == "function" and has_last then
            local found = runs.warnings(function()
                pcall(holder[key], owner == "sim" and holder or io.stdin,
                    io.stdin, io.stdin, io.stdin, io.stdin, io.stdin, io.stdin)
            end)
            t:ok(found[1] and found[1]:find(entry.usage, 1, true), entry.name)
        end
    end
end)

gcfe.test("each line is warned of once, by its number", function(t)
    local sim = small()
    local found = runs.warnings(function()
        for i = 1, 3 do
            sim:norm("G", i)
            sim:norm("G", "J")
        end
    end)
    t:equal(#found, 2)
    t:equal(found[2]:match("slips_test.lua:(%d+): ") - found[1]:match(":(%d+): "), 1)
end)

gcfe.test("assigning an option warns, and the script reads back what it wrote", function(t)
    local sim, twin, pulse = small(), small(), gcfe.pulse {}
    only_warning(t, "as gcfe.schwarzschild{dt = ...}", function() sim.dt = 1e-4 end)
    only_warning(t, "sim.dt does not change", function() sim.dt = 1e-5 end)
    only_warning(t, "gcfe.pulse{amplitude = ...}", function() pulse.amplitude = 2 end)
    only_warning(t, "hides its own cancel", function() sim.cancel = "mine" end)
    t:equal(#runs.warnings(function() sim.label, sim[1] = "coarse", 2 end), 0, "for other keys")
    t:equal(sim.dt .. sim.cancel .. sim.label .. sim[1], "1e-05minecoarse2")
    sim:step()
    twin:step()
    t:equal(sim.s, twin.s)
    t:error(function() sim.s = 1 end, "sim:evolve and sim:rewind")
end)

gcfe.test("text for a number, and a decimal comma, are named", function(t)
    for code, text in pairs {
        ['{ nrho = "41" }'] = "tonumber(...)",
        ['{ m = "1,5" }'] = "a point, not a comma",
        ["{ m = 1,5 }"] = "as m = 1.5",
        ["{ rho = { 0,5, 2 } }"] = "a point, not a comma",
        ['{ rho = { "1", "2" } }'] = "tonumber(...)",
        ['{ spherical = "true" }'] = "leave out the quotes",
        ['{ "spherical" }'] = "name = value",
    } do
        t:error(load("gcfe.schwarzschild" .. code), text)
    end
end)

gcfe.test("sim:cancel ends callbacks and watches, and leaves a recording", function(t)
    local sim, calls = small(), 0
    local every = sim:every({ steps = 1 }, function() calls = calls + 1 end)
    sim:watch(function() return true end)
    local recording = sim:record("kept.h5", { fields = "r", steps = 1 })
    sim:step(2)
    sim:cancel()
    sim:evolve(0.1)
    t:equal(calls, 2)
    t:equal(sim.s, 0.1)
    t:ok(tostring(every):find("cancelled") and tostring(recording):find("active"))
end)

gcfe.test("no call writes over an open recording, however it is spelt", function(t)
    local sim, other = small(), small()
    local recording = sim:record("open.h5", { fields = "r", steps = 1 })
    assert(os.execute("mkdir sub && ln -s open.h5 soft.h5 && ln open.h5 hard.png"))
    for _, write in ipairs {
        function() sim:save("open.h5") end,
        function() other:save("./sub/../open.h5") end,
        function() other:export("soft.h5", "r") end,
        function() other:plot("r", { file = "hard.png" }) end,
        function() other:record("open.h5", { fields = "r", steps = 1, overwrite = true }) end,
        function() gcfe.transcript("open.h5") end,
    } do
        t:error(write, "a recording is writing that file")
    end
    recording:cancel()
    sim:save("open.h5")
end)

gcfe.test("a file is free once its recording is moved away, or its simulation dropped", function(t)
    local options = { fields = "r", steps = 1, overwrite = true }
    local handle = small():record("again.h5", options)
    local sim = small()
    sim:record("again.h5", options)
    t:ok(tostring(handle):find("cancelled"))
    assert(os.rename("again.h5", "moved.h5"))
    sim:save("again.h5")
    t:error(function() sim:save("moved.h5") end, "a recording is writing")
end)
