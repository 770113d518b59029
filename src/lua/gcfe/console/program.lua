-- The calls that only the gcfe program can answer. It puts its functions into this table.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local errors = require "gcfe.base.errors"
local host = require "gcfe.c.host"

---@alias PromptOptions {message: string?, label: string?, enter: boolean?}

local program = {
    ---@type (fun(options: PromptOptions): boolean)? nil in plain Lua
    prompt = nil,
    ---@type (fun(path: string, options: table): table)?
    run_apart = nil,
}

api.define({
    name = "gcfe.prompt",
    usage = "gcfe.prompt([message or options])",
    topic = "Console",
    about = "Pauses a script, a callback or a lesson, and gives a prompt at that place. There you "
        .. "can read, set and complete the caller's local variables, and locals lists them. where "
        .. "lists the callers, and up and down move among them. Ctrl-D or continue goes on; quit "
        .. "gives up, as Ctrl-C would have. Without a terminal the commands come from stdin, and "
        .. "at its end the script goes on. gcfe -i SCRIPT gives such a prompt where it fails.",
    options = {
        { "message", check.string, about = "shown in place of the lines that say where it is" },
        { "label", check.string, default = "gcfe", about = "the word before the prompt's >" },
        { "enter", check.boolean, default = false, about = "as in a lesson: an empty line goes "
            .. "on too, and Ctrl-C on an empty line or quit makes the call return false" },
    },
    example = "local x = math.sqrt(2)\ngcfe.prompt() -- look at x, or change it\nprint(x)",
}, function(options)
    options = check.options("gcfe.prompt", type(options) == "string" and { message = options }
        or options)
    if program.prompt then
        return program.prompt(options)
    end
    errors.warn_here("gcfe.prompt needs the gcfe program; plain Lua has debug.debug()")
    return true
end)

api.define({
    name = "gcfe.run_apart",
    usage = "gcfe.run_apart(path [, options])",
    topic = "Testing",
    about = "Runs a script in a process of its own, with fresh globals and a time limit, as a "
        .. "teacher would a student's. It returns {ok, error, variables, output, warnings, "
        .. "status}. variables has the script's globals and top-level locals, also after an error. "
        .. "Its functions and simulations can be used from there, and each use has the time limit "
        .. "again. output is all that it printed. status is what it gave to os.exit, if it called "
        .. "that. The script can read and write your files, as any program of yours can.",
    options = {
        { "seconds", check.positive, default = 60, about = "the time limit, by the wall clock" },
        { "arguments", check.table, default = {}, about = "a list, for its arg and ..." },
        { "globals", check.table, default = {}, about = "variables that it starts with" },
    },
    example = [[
local file = io.open("answer.lua", "w")
file:write("mass = 2\nfunction radius(m) return 2 * m end")
file:close()
local run = gcfe.run_apart("answer.lua", { seconds = 10 })
print(run.ok, run.variables.mass, run.variables.radius(3))]],
}, function(path, options)
    path = check.path(path, "gcfe.run_apart: path")
    options = check.options("gcfe.run_apart", options)
    if not program.run_apart or host.ranks > 1 then
        errors.fail("gcfe.run_apart needs the gcfe program, started without an MPI launcher")
    end
    return program.run_apart(path, options)
end)

return program
