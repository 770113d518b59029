-- sim:save and gcfe.load.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local history = require "gcfe.running.history"
local monitors = require "gcfe.running.monitors"
local sim = require "gcfe.running.sim"
local store = require "gcfe.c.store"
local waves = require "gcfe.running.waves"

---The log has a line "s = 0.1: right: dissipative" for each boundary change, and a line
---"s = 0.1: edit: set psi2" for each edit.
---@param state SimState
---@return string[]
local function write_log(state)
    local lines = {}
    for _, list in ipairs { state.changes, state.edits } do
        for _, change in ipairs(list) do
            lines[#lines + 1] = ("s = %s: %s: %s"):format(format.exact(change.s),
                change.side or "edit", change.text)
        end
    end
    return lines
end

---@param state SimState
---@param lines string[]
local function read_log(state, lines)
    for _, line in ipairs(lines) do
        local time, subject, text = line:match("^s = (%S+): (%a+): (.*)$")
        local s = tonumber(time or "")
        if s and subject == "edit" then
            table.insert(state.edits, { s = s + 0.0, text = text })
        elseif s then
            table.insert(state.changes,
                { s = s + 0.0, side = subject, mode = text:match("^%a*"), text = text })
        end
    end
end

api.define({
    name = "sim:save",
    usage = "sim:save(path)",
    topic = "Files",
    about = "Writes an HDF5 checkpoint, from which gcfe.load goes on bit for bit. An older file "
        .. "of that name is replaced only once the new one is whole, so a crash or a full disk "
        .. "cannot harm it.",
    takes_path = true,
    example = sim.EXAMPLE .. 'sim:evolve(0.05)\nsim:save("run.h5")',
}, function(state, path)
    check.path(path, "sim:save: path")
    state.core:clock() -- refuses a simulation that was freed
    local notes = { log = write_log(state) }
    monitors.save(state, notes)
    store.save(state.core, path, notes.log, notes.signal, notes.monitors, notes.events)
end)

api.define({
    name = "gcfe.load",
    usage = "gcfe.load(path [, {left = fn, right = fn}])",
    topic = "Files",
    about = "Returns the simulation that sim:save wrote, on any number of threads and ranks. A "
        .. "file holds no code: a wave that was a Lua function must be given again, and so must "
        .. "callbacks, live plots and recordings. A damaged or altered file is refused.",
    options = {
        { "left", check.func, about = "the left wave, if it was a Lua function" },
        { "right", check.func, about = "the right wave, if it was a Lua function" },
        history.option,
    },
    takes_path = true,
    example = sim.EXAMPLE .. 'sim:save("run.h5")\nlocal again = gcfe.load("run.h5")\n'
        .. "again:evolve(0.05)",
}, function(path, options)
    check.path(path, "gcfe.load: path")
    options = check.options("gcfe.load", options)
    local core, log, rows, lines, events = store.load(path)
    local state = sim.wrap(core, history.new(options.rewind_mb))
    for _, side in ipairs(waves.SIDES) do
        if core:boundary(side).external then
            state.waves[side] = options[side] or not core:handover() and waves.missing[side] or nil
        elseif options[side] then
            core:free()
            errors.fail('gcfe.load: %s is given, but that side of "%s" had no Lua wave; '
                .. "sim:boundary adds a new one", side, path)
        end
    end
    read_log(state, log)
    local notes = { log = log, signal = rows, monitors = lines, events = events }
    local ok, problem = pcall(monitors.load, state, notes)
    if not ok then
        core:free()
        errors.fail('cannot load "%s": %s', path, problem)
    end
    return state.self
end)
