-- The calls that move a simulation forward, and the callbacks that follow it.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local progress = require "gcfe.base.progress"
local run = require "gcfe.running.run"
local schedule = require "gcfe.running.schedule"
local sim = require "gcfe.running.sim"

local step_count = check.integer(1, 1000000000)

api.define({
    name = "sim:step",
    usage = "sim:step([n])",
    topic = "Running",
    about = "Takes n steps, or one.",
    example = sim.EXAMPLE .. "sim:step(10)\nprint(sim.s, sim.steps)",
}, function(state, n)
    run.drive(state, { name = "sim:step", steps = n == nil and 1 or step_count(n, "sim:step: n") })
end)

api.define({
    name = "sim:evolve",
    usage = "sim:evolve(s)",
    topic = "Running",
    about = "Runs on to the absolute time s, and lands on it exactly. A terminal shows the "
        .. "progress and the time left. If the run goes bad, a callback fails or Ctrl-C is "
        .. "pressed, it raises an error and the simulation stays at its last good step.",
    example = sim.EXAMPLE .. "sim:evolve(0.1)\nprint(sim)",
}, function(state, s)
    local limit, now = check.number(s, "sim:evolve: s") + 0.0, state.core:clock()
    if limit < 0 then
        errors.fail("sim:evolve: s must be 0 or more, got %s; a run starts at 0, and sim:rewind "
            .. "goes back", errors.describe(s))
    elseif limit < now * (1 - run.ROUNDING) then
        errors.fail("sim:evolve: s = %s is before the present s = %s; the time is absolute, and "
            .. "sim:rewind(%s) goes back", format.number(s, 14), format.number(now, 14),
            format.number(s, 14))
    elseif limit > 1e12 and limit > 1e15 * (state.core:next_time(limit) - now) then
        errors.fail("sim:evolve: s = %s is so far off that steps would be lost in its rounding",
            format.number(s))
    end
    run.drive(state, { name = "sim:evolve", limit = limit })
end)

api.define({
    name = "sim:every",
    usage = "sim:every({steps = n} or {ds = x}, fn)",
    topic = "Running",
    about = "Calls fn(sim) at regular intervals during later runs, and returns a handle with "
        .. ":cancel(). The function may read, plot, save, copy and edit the simulation, and "
        .. "switch its boundaries; it may not step, rewind or free it.",
    options = { schedule.steps, schedule.ds },
    example = sim.EXAMPLE .. [[
sim:every({ ds = 0.05 }, function() print(sim.s, sim:norm("G")) end)
sim:evolve(0.15)]],
}, function(state, options, fn)
    local when = schedule.new(check.options("sim:every", options), "sim:every")
    check.func(fn, "sim:every: fn")
    return run.observe(state, {
        next_time = when.next_time,
        step = function()
            if when.is_due(state) then
                progress.clear()
                fn(state.self)
            end
        end,
    })
end)

api.define({
    name = "sim:watch",
    usage = "sim:watch(fn)",
    topic = "Running",
    about = "Ends sim:evolve early, at the first step where fn(sim) is true. The watch stays in "
        .. "force until the handle that it returns is cancelled. It does not hold up sim:step.",
    example = sim.EXAMPLE .. [[
local watch = sim:watch(function() return sim:norm("psi0") > 0.01 end)
sim:evolve(1)
watch:cancel()
print(sim.s)]],
}, function(state, fn)
    check.func(fn, "sim:watch: fn")
    return run.observe(state, {
        step = function(_, goal)
            if goal.steps or not fn(state.self) then
                return false
            elseif progress.has_audience() then
                progress.clear()
                io.stdout:flush()
                io.stderr:write("A watch stopped the run at s = ",
                    format.number((state.core:clock())), ".\n")
            end
            return true
        end,
    })
end)
