-- The calls that only the gcfe program can answer. It puts its functions into this table.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local errors = require "gcfe.base.errors"

---@alias PromptOptions {message: string?, label: string?, enter: boolean?}

local program = {
    ---@type (fun(options: PromptOptions): boolean)? nil in plain Lua
    prompt = nil,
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
    example = "local x = math.sqrt(2)\nif x ~= x then gcfe.prompt('x is NaN') end",
}, function(options)
    options = check.options("gcfe.prompt", type(options) == "string" and { message = options }
        or options)
    if program.prompt then
        return program.prompt(options)
    end
    errors.warn_here("gcfe.prompt needs the gcfe program; plain Lua has debug.debug()")
    return true
end)

return program
