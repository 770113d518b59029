-- sim:autosave: checkpoints by the clock, and when a batch system gives notice.
--
-- The program notes SIGUSR1, and `serve` acts on it between steps. Under MPI it holds back SIGTERM
-- in the same way, since the ranks get it at different steps and must save together.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local host = require "gcfe.c.host"
local progress = require "gcfe.base.progress"
local run = require "gcfe.running.run"
local sim = require "gcfe.running.sim"
local store = require "gcfe.c.store"

---@class Autosave: Observer
---@field state SimState
---@field path string
---@field number integer orders them alike on all ranks
---@field saved_at number by rank 0's clock
---@field is_final boolean? whether it has saved for the program's end

local autosave = {}

---@type table<Autosave, true>
local active = setmetatable({}, { __mode = "k" })
local begun = 0

---A failure is only a warning, since the run is worth more than one checkpoint.
---@param saver Autosave
---@param aloud boolean?
local function save(saver, aloud)
    local saved, problem = pcall(sim.methods.save, saver.state.self, saver.path)
    saver.saved_at = host.now()
    if not saved then
        errors.warn("sim:autosave: %s", problem)
    elseif aloud and host.rank == 0 then
        progress.clear()
        io.stderr:write(('gcfe: saved "%s" at s = %s\n'):format(saver.path,
            format.number((saver.state.core:clock()))))
    end
end

---@param is_final boolean
local function save_all(is_final)
    if host.ranks > 1 then
        collectgarbage() -- so that the ranks agree on which are left
    end
    local savers = {}
    for saver in next, active do
        savers[#savers + 1] = not saver.is_final and saver or nil
    end
    table.sort(savers, function(a, b)
        return a.number < b.number
    end)
    for _, saver in ipairs(savers) do
        saver.is_final = is_final
        save(saver, true)
    end
end

---Collective. Saves if a signal has asked any rank for that, and then lets a SIGTERM take effect.
function autosave.serve()
    local request = begun > 0 and host.take_save_request()
    if request then
        save_all(request == "end")
    end
    if request == "end" then
        host.terminate()
    end
end

run.between_steps = autosave.serve

---Saves if a signal is ending a lone process. It needs no other rank's consent.
function autosave.before_end()
    if host.ranks == 1 and select(2, host.signal()) then
        save_all(true)
    end
end

api.define({
    name = "sim:autosave",
    usage = "sim:autosave(path [, {minutes =}])",
    topic = "Files",
    about = "Saves a checkpoint at regular intervals of a run, on SIGUSR1, and before SIGTERM, "
        .. "SIGHUP or SIGXCPU ends the program, also under MPI. It does not save at once. Returns "
        .. "a handle with :cancel(). If a save fails, there is a warning and the run goes on.",
    options = {
        { "minutes", check.positive, default = 30, about = "the interval, by the wall clock" },
    },
    takes_path = true,
    example = sim.EXAMPLE .. 'sim:autosave("run.h5", { minutes = 10 })\nsim:evolve(0.05)',
}, function(state, path, options)
    check.path(path, "sim:autosave: path")
    local seconds = 60 * check.options("sim:autosave", options).minutes
    state.core:clock() -- refuses a simulation that was freed
    local _ <close> = store.text(path) -- refuses now a path that could not be written later
    for _, observer in ipairs(state.observers) do
        if active[observer] and host.agree(host.identify(observer.path) == host.identify(path)) then
            run.cancel(state, observer)
        end
    end
    begun = begun + 1
    local saver = { state = state, path = path, number = begun, saved_at = host.now() }
    saver.lasting, saver.finish = true, autosave.before_end
    saver.claim = {
        path = path,
        by = "an autosave",
        remedy = "cancel its handle first",
        allows = function(call, caller)
            return caller == state and (call == "sim:save" or call == "sim:autosave")
        end,
    }

    function saver.step()
        if host.agree(host.now() - saver.saved_at >= seconds) then
            save(saver)
        end
    end

    function saver.cancelled()
        autosave.before_end()
        active[saver] = nil
        host.hold_signals(next(active) ~= nil)
    end

    active[saver] = true
    host.hold_signals(true)
    return run.observe(state, saver)
end)

return autosave
