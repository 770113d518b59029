-- The class of simulations. Its methods are added by the modules that build on this one.
local api = require "gcfe.base.api"
local errors = require "gcfe.base.errors"

---@alias Change {s: number, side: string?, mode: string?, text: string}

---@class SimState
---@field self table the instance that users hold
---@field core Core read it afresh, since rewind replaces it
---@field waves table<string, function> the user's wave functions, by side; replaced, never edited
---@field functions table<string, function>? those that the constructor was given, by option
---@field changes Change[] the boundary changes up to now
---@field edits Change[] the uses of set and noise up to now
---@field signal Row[]? what follow_scri recorded
---@field observers Observer[] replaced, never edited
---@field history History
---@field warned table<string, number> when each topic got its warning
---@field monitors table<string, table> their data, by name
---@field replaying boolean? whether this only stands in for a simulation that is being rewound
---@field rebuild (fun(changes: table): Core)? makes the initial data anew, with other options
---@field goal string? the call that ran it last
---@field refusal string? the error with which the solver ended that run
---@field hold Hold?
---@field freed boolean?

---@class Hold
---@field thread thread
---@field activity string such as "running"
---@field frozen boolean whether edits are refused too

---@class SimClass: Class
local sim = api.class("sim", "simulation")

function sim.maker(state)
    return not state.freed and "gcfe." .. state.core:options().data or nil
end

sim.advice.s = "sim:evolve and sim:rewind move a simulation in time"
sim.advice.steps = "sim:step takes steps"
sim.advice.u = "sim:follow_scri moves it on"

---The start of most examples in the help.
sim.EXAMPLE = 'local sim = gcfe.minkowski{ nrho = 41, ntheta = 8 }\n'
    .. 'sim:boundary("right", { wave = gcfe.pulse{} })\n'

---@param core Core
---@param history History
---@return SimState
function sim.wrap(core, history)
    local state = {
        core = core,
        history = history,
        waves = {},
        changes = {},
        edits = {},
        observers = {},
        monitors = {},
        warned = {},
    }
    sim.new(state)
    return state
end

---A coroutine that yields or dies in a callback does so between steps, so its hold lapses.
---@param state SimState
---@return Hold?
local function active_hold(state)
    local status = state.hold and coroutine.status(state.hold.thread)
    return (status == "running" or status == "normal") and state.hold or nil
end

---Marks a simulation as in use by a call that runs users' code, until the result is closed.
---@param state SimState
---@param activity string
---@param frozen boolean
---@return table closable
function sim.hold(state, activity, frozen)
    local outer = active_hold(state)
    local hold = { thread = coroutine.running(), activity = activity, frozen = frozen }
    state.hold = hold
    return setmetatable({}, {
        __close = function()
            if state.hold == hold then
                state.hold = outer
            end
        end,
    })
end

---@param state SimState
---@param name string the call that would move the simulation in time, or free it
function sim.require_idle(state, name)
    local hold = active_hold(state)
    if hold then
        errors.fail("%s cannot be called from a callback while the simulation is %s; "
            .. "sim:watch ends a run, and sim:copy() gives a twin to work on", name, hold.activity)
    end
end

---@param state SimState
---@param name string the call that would edit the simulation
function sim.require_editable(state, name)
    local hold = active_hold(state)
    if hold and hold.frozen then
        sim.require_idle(state, name)
    end
end

api.define({
    name = "sim.s",
    usage = "sim.s",
    topic = "Running",
    about = "The time that the simulation has reached.",
    example = sim.EXAMPLE .. "sim:step(3)\nprint(sim.s)",
}, function(state)
    return (state.core:clock())
end)

api.define({
    name = "sim.steps",
    usage = "sim.steps",
    topic = "Running",
    about = "The number of steps taken since s = 0.",
    example = sim.EXAMPLE .. "sim:evolve(0.05)\nprint(sim.steps)",
}, function(state)
    return (select(2, state.core:clock()))
end)

return sim
