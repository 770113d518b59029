-- The exit status.
local Worker = require "gcfe.base.worker"
local autosave = require "gcfe.files.autosave"
local process = require "gcfe.c.process"
local test = require "gcfe.testing.test"

local exit = {}

---Ends the program. A failed gcfe.test turns success into failure.
---@param status integer
---@param message string?
---@param aborted boolean? whether the script was cut short, though there is no message
function exit.with(status, message, aborted)
    if Worker.generation > 0 then
        Worker.exit(status)
    end
    local passed = test.finish(aborted or message ~= nil)
    process.leave(status == 0 and not passed and 1 or status, message)
end

---Ends the program if a signal is pending, with the status that a shell would report.
---@param problem string? the error that the signal raised, which says where it struck
function exit.on_signal(problem)
    autosave.before_end()
    local number, description = process.signal()
    if number == process.SIGINT then
        exit.with(128 + number, problem or "interrupted")
    elseif number then
        exit.with(128 + number, number ~= process.SIGPIPE and description:lower() or nil)
    end
end

---Forgets a Ctrl-C; any other signal ends the program.
---@return boolean interrupted
function exit.unless_interrupt()
    local interrupted = process.signal() == process.SIGINT
    process.forgive_interrupt()
    if process.signal() ~= process.SIGINT then
        exit.on_signal()
    end
    return interrupted
end

return exit
