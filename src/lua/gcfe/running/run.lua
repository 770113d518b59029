-- The loop behind every run, and the observers that follow it.
local api = require "gcfe.base.api"
local format = require "gcfe.base.format"
local history = require "gcfe.running.history"
local host = require "gcfe.c.host"
local monitors = require "gcfe.running.monitors"
local paths = require "gcfe.base.paths"
local progress = require "gcfe.base.progress"
local sim = require "gcfe.running.sim"
local verdict = require "gcfe.running.verdict"

---@class Observer one that a user attached, which stays with this simulation; see also Monitor
---@field start fun(state: SimState)? before each run
---@field step (fun(state: SimState, goal: Goal): boolean?)? after each step; true ends the run
---@field finish fun(state: SimState)? after each run, also after an error
---@field next_time (fun(state: SimState): number?)? a time that a step must end on
---@field rewound fun(state: SimState)?
---@field cancelled fun(state: SimState)?
---@field is_cancelled boolean?
---@field lasting boolean? whether sim:cancel leaves it be
---@field claim Claim? on a file that it goes on writing

---@class Goal a run ends with the first of these that is met
---@field limit number?
---@field steps integer?
---@field done (fun(state: SimState): boolean?)?
---@field fraction (fun(state: SimState): number)? for the progress line; makes no collective call
---@field name string? the user's call, for messages

local run = {}

---Times that differ by less than this part of themselves count as the same.
run.ROUNDING = 1e-12

---The simulation that is running, or that a signal has just stopped.
---@type SimState?
run.current = nil

---Collective. Called between the steps of every run, whichever simulation it moves.
---@type function
run.between_steps = function() end

run.clear_progress = progress.clear

local handle = api.class("handle", "handle")

---@param state SimState
---@param observers Observer[]
---@param without Observer?
local function set_observers(state, observers, without)
    state.observers = {}
    for _, observer in ipairs(observers) do
        if observer ~= without then
            table.insert(state.observers, observer)
        end
    end
end

---The handle does not keep the simulation alive, so that one which is dropped lets go of its files.
---@param state SimState
---@param observer Observer
---@return table handle
function run.observe(state, observer)
    set_observers(state, state.observers)
    table.insert(state.observers, observer)
    if observer.claim then
        paths.claim(observer, observer.claim)
    end
    return handle.new { of = setmetatable({ sim = state, observer = observer }, { __mode = "v" }) }
end

---@param state SimState
---@param observer Observer
function run.cancel(state, observer)
    if not observer.is_cancelled then
        observer.is_cancelled = true
        set_observers(state, state.observers, observer)
        paths.release(observer)
        if observer.cancelled then
            observer.cancelled(state)
        end
    end
end

---Tells each observer of an event. One that is added meanwhile waits for the next event.
---@param state SimState
---@param event string
---@param goal Goal?
---@return boolean stop whether any asked to end the run
function run.notify(state, event, goal)
    local stop = false
    for _, observer in ipairs(state.observers) do
        if observer[event] and not observer.is_cancelled then
            stop = observer[event](state, goal) == true or stop
        end
    end
    return stop
end

---@param state SimState
---@param limit number
---@return number s the first time that a step must end on
local function next_stop(state, limit)
    local now, stop = state.core:clock(), limit
    for _, observer in ipairs(state.observers) do
        local s = observer.next_time and observer.next_time(state)
        if s and s > now and s < stop and s < limit * (1 - run.ROUNDING) then
            stop = s
        end
    end
    return stop
end

---@param state SimState
---@param goal Goal
---@return fun(state: SimState): number
local function fraction_of(state, goal)
    local first_s, first_step = state.core:clock()
    return goal.fraction or function()
        local s, steps = state.core:clock()
        return goal.steps and (steps - first_step) / goal.steps
            or (s - first_s) / ((goal.limit or math.huge) - first_s)
    end
end

---@param state SimState
---@return string for the progress line. Once there is a Bondi time, that is the one that users gave
local function status_of(state)
    local u, s, steps = state.core:bondi_time(), state.core:clock()
    return ("%s = %s  step %d"):format(u and "u" or "s", format.number(u or s, 5), steps)
end

---@param state SimState
---@param limit number
local function take_step(state, limit)
    history.step(state, state.core:next_time(limit))
end

---Steps until the goal is met. Whatever goes wrong, the simulation is left at a whole step.
---@param state SimState
---@param goal Goal
---@return boolean stopped whether an observer ended the run
function run.drive(state, goal)
    sim.require_idle(state, goal.name or "a run")
    local _ <close> = sim.hold(state, "running", false)
    local limit, taken = goal.limit or math.huge, 0
    local show_progress = progress.meter(fraction_of(state, goal), status_of)
    local outer, stopped = run.current, false
    run.current, state.goal, state.refusal = state, goal.name, nil
    local _ <close> = setmetatable({}, {
        __close = function()
            run.current = host.signal() and run.current or outer
            progress.clear()
            run.notify(state, "finish")
        end,
    })
    monitors.notify(state, "start", goal)
    run.notify(state, "start")
    while not stopped and taken ~= goal.steps and state.core:clock() < limit do
        if goal.done and goal.done(state) then
            break
        end
        host.poll()
        local from = state.core:clock()
        local ok, problem = pcall(take_step, state, next_stop(state, limit))
        if not ok then
            verdict.fail(state, problem)
        end
        taken = taken + 1
        monitors.notify(state, "step", from)
        stopped = run.notify(state, "step", goal)
        run.between_steps()
        show_progress(state)
    end
    monitors.notify(state, "finish")
    return stopped
end

function handle.meta.__tostring(self)
    local observer = handle.state(self).of.observer
    return (not observer or observer.is_cancelled) and "handle (cancelled)"
        or "handle (active until its :cancel() is called)"
end

api.define({
    name = "handle:cancel",
    usage = "handle:cancel()",
    topic = "Running",
    about = "Ends what sim:every, sim:watch, sim:live, sim:record or sim:autosave began. It may "
        .. "be called from a callback, and more than once.",
    example = sim.EXAMPLE .. [[
local handle = sim:every({ steps = 1 }, function() print(sim.s) end)
sim:step(2)
handle:cancel()
sim:step(2)]],
}, function(state)
    local owner, observer = state.of.sim, state.of.observer
    if owner and observer then
        run.cancel(owner, observer)
    end
end)

api.define({
    name = "sim:cancel",
    usage = "sim:cancel()",
    topic = "Running",
    about = "Cancels all of the simulation's callbacks, watches and live plots, whose handles may "
        .. "be lost. Its recordings and autosaves go on, until their own handles end them.",
    example = sim.EXAMPLE .. [[
sim:every({ steps = 1 }, function() print(sim.s) end)
sim:step(2)
sim:cancel()
sim:step(2)]],
}, function(state)
    state.core:clock() -- refuses a simulation that was freed
    for _, observer in ipairs(state.observers) do
        if not observer.lasting then
            run.cancel(state, observer)
        end
    end
end)

return run
