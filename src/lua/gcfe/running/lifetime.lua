-- Copying a simulation, taking it back in time, and freeing it.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local history = require "gcfe.running.history"
local monitors = require "gcfe.running.monitors"
local plain = require "gcfe.base.plain"
local run = require "gcfe.running.run"
local sim = require "gcfe.running.sim"

api.define({
    name = "sim:copy",
    usage = "sim:copy()",
    topic = "Running",
    about = "Returns an independent twin, for runs side by side. It has the same boundaries and "
        .. "can rewind as far. Callbacks, live plots and recordings stay with the original.",
    example = sim.EXAMPLE .. [[
local twin = sim:copy()
twin:boundary("right", "dissipative")
sim:evolve(0.2)
twin:evolve(0.2)
print(sim:norm("G"), twin:norm("G"))]],
}, function(state)
    local twin = sim.wrap(state.core:copy(), history.share(state.history))
    twin.waves, twin.functions, twin.warned = state.waves, state.functions, plain.copy(state.warned)
    twin.changes, twin.edits = plain.copy(state.changes), plain.copy(state.edits)
    monitors.copy(twin, state)
    return twin.self
end)

---Drops the items, sorted by time, that are later than s.
---@param list {s: number}[]
---@param s number
local function drop_after(list, s)
    while list[1] and list[#list].s > s do
        list[#list] = nil
    end
end

---@param state SimState
---@param s number
local function refuse_unreachable(state, s)
    local needed = math.ceil(state.core:copy_bytes() / 1e6)
    if state.history.megabytes * 1e6 < state.core:copy_bytes() then
        errors.fail("sim:rewind: no snapshot was kept, since one takes %d MB and the option "
            .. "rewind_mb is %s", needed, format.number(state.history.megabytes))
    end
    errors.fail("sim:rewind: s = %s is before the earliest snapshot, at s = %s",
        format.number(s, 14), format.number(history.earliest(state), 14))
end

api.define({
    name = "sim:rewind",
    usage = "sim:rewind(s)",
    topic = "Running",
    about = "Goes back to the earlier time s, with the boundaries then in force. Changes made at "
        .. "s itself are kept, and later ones are forgotten. It replays the run, bit for bit, "
        .. "from the nearest of up to 16 snapshots, which the option rewind_mb bounds.",
    example = sim.EXAMPLE .. [[
sim:evolve(0.2)
sim:rewind(0.1)
sim:boundary("right", "dissipative")
sim:evolve(0.2)]],
}, function(state, s)
    s = check.non_negative(s, "sim:rewind: s") + 0.0
    sim.require_idle(state, "sim:rewind")
    local now = state.core:clock()
    if s > now * (1 + run.ROUNDING) then
        errors.fail("sim:rewind: s = %s is after the present s = %s; sim:evolve goes forward",
            format.number(s, 14), format.number(now, 14))
    elseif s >= now then
        return
    elseif s < history.earliest(state) then
        refuse_unreachable(state, s)
    end
    history.restore(state, s)
    drop_after(state.changes, s)
    drop_after(state.edits, s)
    for topic, time in pairs(state.warned) do
        state.warned[topic] = time <= s and time or nil
    end
    run.notify(state, "rewound")
end)

local freed_core = setmetatable({}, {
    __index = function()
        errors.fail("this simulation has been freed")
    end,
})

api.define({
    name = "sim:free",
    usage = "sim:free()",
    topic = "Running",
    about = "Gives back the simulation's memory now, without waiting for Lua's collector. Its "
        .. "callbacks, live plots and recordings end, and any later use of it is an error.",
    example = sim.EXAMPLE .. "sim:evolve(0.05)\nsim:free()",
}, function(state)
    sim.require_idle(state, "sim:free")
    for _, observer in ipairs(state.observers) do
        run.cancel(state, observer)
    end
    if not state.freed then
        state.core:free()
        history.forget(state.history)
        state.core, state.freed = freed_core, true
    end
end)

function sim.meta.__close(self)
    sim.methods.free(self)
end
