-- Copying a simulation, taking it back in time, and freeing it.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local history = require "gcfe.running.history"
local monitors = require "gcfe.running.monitors"
local plain = require "gcfe.base.plain"
local regrid = require "gcfe.running.regrid"
local run = require "gcfe.running.run"
local sim = require "gcfe.running.sim"

---@param state SimState
---@param changes table
local function check_changes(state, changes)
    local options = state.core:options()
    if changes.cfl and changes.dt then
        errors.fail("sim:copy: give either cfl or dt, not both")
    elseif options.ntheta == 1 and (changes.ntheta or 1) * (changes.nphi or 1) > 1 then
        errors.fail("sim:copy: a spherical run has no angles; make a new one, and leave out "
            .. "spherical = true")
    end
    for _, key in ipairs(regrid.FIRST_KEYS) do
        if changes[key] and not regrid.can_rebuild(state, state.core) then
            errors.fail("sim:copy: only initial data can take another %s, since they are made anew "
                .. "for it. That takes a run at s = 0, where sim:rewind(0) goes, which was neither "
                .. "edited nor loaded from a file", key)
        end
    end
end

local points = check.integer(1, 1000001)

api.define({
    name = "sim:copy",
    usage = "sim:copy([{nrho =, ntheta =, nphi =, ...}])",
    topic = "Running",
    about = "Returns an independent twin, for runs side by side. It has the same boundaries and "
        .. "the signal so far; callbacks, live plots and recordings stay with the original. With "
        .. "options, the twin is on another grid or has another scheme. Its fields are then "
        .. "interpolated, or at s = 0 made anew, and it can rewind only as far as the copy.",
    options = {
        { "nrho", points, about = "points in rho" },
        { "ntheta", points, about = "points in theta" },
        { "nphi", points, about = "points in phi; more than 1 gives the whole sphere" },
        { "order", check.one_of { 4, 8 }, about = "of the differences in rho" },
        { "dissipation", check.non_negative, about = "damps the shortest waves" },
        { "cfl", check.positive, about = "the step, as a fraction of the stable one" },
        { "dt", check.positive, about = "a fixed step, in place of cfl" },
        { "rho", check.interval, about = "other ends; only at s = 0" },
        { "spacing", check.one_of { "even", "log" }, about = "in rho; only at s = 0" },
        { "Theta", check.one_of { "auto" }, about = "the conformal factor; only at s = 0" },
    },
    example = sim.EXAMPLE .. [[
local twin = sim:copy{ nrho = 81 }
sim:evolve(0.2)
twin:evolve(0.2)
print(sim:norm("G"), twin:norm("G"))]],
}, function(state, given)
    local changes = check.new_options("sim:copy", given)
    local twin
    if next(changes) then
        check_changes(state, changes)
        local core = regrid.core(state, state.core, changes)
        twin = sim.wrap(core, history.new(state.history.megabytes))
        regrid.review(state.core, twin.core)
    else
        twin = sim.wrap(state.core:copy(), history.share(state.history))
    end
    twin.waves, twin.functions, twin.warned = state.waves, state.functions, plain.copy(state.warned)
    twin.changes, twin.edits = plain.copy(state.changes), plain.copy(state.edits)
    twin.rebuild = state.rebuild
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
