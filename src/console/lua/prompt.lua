-- The prompt at a terminal.
local autosave = require "gcfe.files.autosave"
local commands = require "gcfe.console.commands"
local complete = require "gcfe.console.complete"
local editor = require "gcfe.c.editor"
local exit = require "gcfe.console.exit"
local history = require "gcfe.console.history"
local host = require "gcfe.c.host"
local live = require "gcfe.plots.live"
local report = require "gcfe.console.report"
local session = require "gcfe.console.session"
local source = require "gcfe.console.source"
local style = require "gcfe.base.style"
local transcript = require "gcfe.console.transcript"

local prompt = {}

local CONTINUED = " ...> "

local waiting = {} -- the lines of a paste that have not run yet
local typed = {} -- what is not yet in the history
local has_history, label = false, "gcfe"

---@param variable string
---@param fallback string below the home folder
---@param name string
---@return string?
local function xdg_file(variable, fallback, name)
    local folder, home = os.getenv(variable), os.getenv("HOME")
    if not (folder and folder:find("^/")) then
        folder = home and home .. "/" .. fallback
    end
    return folder and folder .. "/gcfe/" .. name
end

---The lines of what was typed or pasted. A paste that starts with a prompt was copied from a
---session, so its lines without one are that session's output.
---@param text string
---@return string[]
local function lines_of(text)
    local lines, from_session = {}, text:find("^%s*gcfe>")
    local command = ""
    for line in source.decode(text, "stdin", nil, #commands.lines + 1):gmatch("[^\n]*") do
        local code = line:match("^%s*gcfe>(.*)") or line:match("^%s*%.%.%.>(.*)")
        if code or not from_session or commands.is_unfinished(command) then
            lines[#lines + 1] = line
            command = line:find("^%s*gcfe>") and code or command .. "\n" .. (code or line)
        end
    end
    return lines
end

---@type LineSource
local keyboard = { is_keyboard = true }

function keyboard.take(unfinished)
    if #waiting == 0 then
        local text = style.paint(1, session.words and "pause" or "prompt",
            unfinished and CONTINUED or label .. "> ")
        -- Readline must be told which bytes take no room.
        local line = editor.read(text:gsub("\27.-m", "\1%0\2"), function(before, word)
            return complete.at((unfinished or "") .. "\n" .. before, word)
        end, autosave.serve)
        typed[#typed + 1] = line
        waiting = line and lines_of(line) or {}
    end
    return table.remove(waiting, 1)
end

function keyboard.peek(ahead)
    return waiting[ahead]
end

---@param problem string
local function complain(problem)
    local headline, rest = problem:match("^([^\n]*)(.*)")
    io.stderr:write(style.paint(2, "error", headline), rest, "\n")
end

---@param command Command
---@return boolean ok
local function run(command)
    command.is_typed = true
    local ok, problem = session.run(command)
    if exit.unless_interrupt() then
        io.stderr:write("\r") -- over the ^C that the terminal echoed
        ok, problem = false, problem or "interrupted"
    end
    if not ok then
        complain(problem)
        waiting = {}
    end
    return ok
end

local function run_start_up_file()
    local path = xdg_file("XDG_CONFIG_HOME", ".config", "init.lua")
    if path and source.read(path) then
        local ok, problem = report.call(dofile, path)
        live.settle()
        exit.unless_interrupt()
        if ok then
            transcript.add_file(path)
        else
            complain(problem)
        end
    end
end

---Greets the user, and runs the start-up file.
function prompt.welcome()
    io.stdout:write(("gcfe %s: the general conformal field equations, from %s\n"):format(
        host.version, _VERSION), "Try gcfe.demo() or help(). Tab completes; Ctrl-D leaves.\n")
    run_start_up_file()
end

---Runs commands until the user leaves.
---@param options PromptOptions
function prompt.run(options)
    local history_file = not has_history and xdg_file("XDG_STATE_HOME", ".local/state", "history")
    if history_file then
        has_history = true
        history.open(history_file)
    end
    local rest_of_paste = waiting -- which belongs to the prompt that this one interrupts
    waiting = {}
    while not session.ended do
        io.stdout:flush()
        label = options.label or "gcfe"
        local from_paste = #waiting > 0
        local command, expression = commands.read(keyboard)
        history.add(table.concat(typed, "\n"))
        typed = {}
        if exit.unless_interrupt() then
            waiting = {}
            session.ended = options.enter and not command and editor.was_empty() or false
        elseif not command or options.enter and not from_paste and not command.text:find("%S") then
            break
        else
            command.was_pasted = from_paste or #waiting > 0
            if run(command) and expression then
                run(expression)
            end
        end
    end
    waiting = rest_of_paste
end

return prompt
