-- A monitor's state goes wherever its simulation does.
local monitors = require "gcfe.running.monitors"
local plain = require "gcfe.base.plain"
local runs = require "runs"
local sim_class = require "gcfe.running.sim"

local data_of = monitors.define {
    name = "integral",
    step = function(state, data, from)
        data.sum = (data.sum or 0) + (state.core:clock() - from) * state.core:next_time(math.huge)
        data[#data + 1] = from
    end,
}

local function text(sim)
    return table.concat(plain.encode(data_of(sim_class.state(sim))))
end

gcfe.test("a monitor's data are copied, saved, loaded and rewound with the same bits", function(t)
    local sim, short = runs.pulsed { dt = 0.002 }, runs.pulsed { dt = 0.002 }
    short:evolve(0.151)
    sim:evolve(0.3)
    local whole, twin = text(sim), sim:copy()
    sim:save("run.h5")
    sim:rewind(0.151)
    t:equal(text(sim), text(short))
    t:equal(#data_of(sim_class.state(sim)), sim.steps)
    t:equal(text(twin), whole)
    local again = gcfe.load("run.h5")
    again:step(3)
    twin:step(3)
    t:equal(text(again), text(twin))
end)

gcfe.test("plain data come back exactly, and other text is refused", function(t)
    local data = { 1, 1.0, -0.0, 0.1, math.huge, math.mininteger, false, ["a b"] = { 'é\0"%41 }' } }
    local back = plain.decode(plain.encode(data))
    for i = 1, 6 do
        t:equal(("%q"):format(back[i]), ("%q"):format(data[i]))
    end
    t:equal(back[7], false)
    t:equal(back["a b"][1], data["a b"][1])
    local nan = plain.decode(plain.encode(0 / 0))
    t:ok(nan ~= nan)
    for _, bad in ipairs { "", "{ 1", "{ 1 }", "{ } }", "os.exit()", ("{ 1 "):rep(999) } do
        t:equal(plain.decode { bad }, nil, bad)
    end
    t:error(function() plain.encode { print } end, "plain data")
end)
