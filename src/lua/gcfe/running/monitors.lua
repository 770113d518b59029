-- The observers that every simulation has. Their state is part of it, and so is copied, rewound,
-- saved and loaded with it.
--
-- A monitor keeps plain data (gcfe.base.plain), which start as an empty table. A rewind takes them
-- from a snapshot and replays `step`, so whoever changes them at another time than in `step` calls
-- history.barrier. A monitor with its own `rewind` is left out of that.
local plain = require "gcfe.base.plain"

---@class Monitor every hook is collective, and gets the simulation and the monitor's own data
---@field name string which files keep
---@field start fun(state: SimState, data: table, goal: Goal)? before each run
---@field before_step fun(state: SimState, data: table)? in the gauge that the step will have
---@field step fun(state: SimState, data: table, from: number)? after a step, which began then
---@field finish fun(state: SimState, data: table)? after each run that ended well
---@field rewind fun(state: SimState, data: table, s: number)? undoes what came after s
---@field copy fun(state: SimState, data: table, original: SimState)? on a new twin
---@field save fun(state: SimState, data: table, notes: Notes)? adds what is not in its data
---@field load fun(state: SimState, data: table, notes: Notes)? the data are empty in an old file

---@alias Notes {log: string[], signal: Row[]?, monitors: string[], events: Record?} a
---checkpoint's part from Lua

local monitors = {}

---@type Monitor[] in the order of their turns
local all = {}

---@param monitor Monitor
---@return fun(state: SimState): table data_of to be called afresh, since rewind replaces the data
function monitors.define(monitor)
    all[#all + 1] = monitor
    return function(state)
        state.monitors[monitor.name] = state.monitors[monitor.name] or {}
        return state.monitors[monitor.name]
    end
end

---@param state SimState
---@param hook string
---@param argument any
function monitors.notify(state, hook, argument)
    for _, monitor in ipairs(all) do
        if monitor[hook] and not (state.replaying and monitor.rewind) then
            state.monitors[monitor.name] = state.monitors[monitor.name] or {}
            monitor[hook](state, state.monitors[monitor.name], argument)
        end
    end
end

---@param data table<string, table> by monitor
---@return table<string, table> copy of the data that a rewind replays
function monitors.snapshot(data)
    local copy = {}
    for _, monitor in ipairs(all) do
        copy[monitor.name] = not monitor.rewind and plain.copy(data[monitor.name]) or nil
    end
    return copy
end

---@param state SimState which has just gone back to s
---@param replayed table<string, table>
---@param s number
function monitors.rewind(state, replayed, s)
    for _, monitor in ipairs(all) do
        if not monitor.rewind then
            state.monitors[monitor.name] = replayed[monitor.name]
        end
    end
    monitors.notify(state, "rewind", s)
end

---@param twin SimState
---@param original SimState
function monitors.copy(twin, original)
    twin.monitors = plain.copy(original.monitors)
    monitors.notify(twin, "copy", original)
end

---@param state SimState
---@param notes Notes
function monitors.save(state, notes)
    monitors.notify(state, "save", notes)
    local kept = {}
    for name, data in pairs(state.monitors) do
        kept[name] = next(data) and data or nil
    end
    notes.monitors = next(kept) and plain.encode(kept) or {}
end

---@param state SimState
---@param notes Notes
function monitors.load(state, notes)
    local found = not notes.monitors[1] and {} or plain.decode(notes.monitors)
    for _, data in pairs(type(found) == "table" and found or { false }) do
        if type(data) ~= "table" then
            error("the state of its monitors cannot be read", 0)
        end
    end
    state.monitors = found
    monitors.notify(state, "load", notes)
end

return monitors
