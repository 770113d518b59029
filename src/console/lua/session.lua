-- Runs one command, typed or piped: prints its value, and keeps `_` and the transcript.
local api = require "gcfe.base.api"
local commands = require "gcfe.console.commands"
local habits = require "gcfe.console.habits"
local host = require "gcfe.c.host"
local lexer = require "gcfe.console.lexer"
local live = require "gcfe.plots.live"
local locals = require "gcfe.console.locals"
local lookalikes = require "gcfe.console.lookalikes"
local places = require "gcfe.console.places"
local register = require "gcfe.console.register"
local report = require "gcfe.console.report"
local show = require "gcfe.console.show"
local source = require "gcfe.console.source"
local transcript = require "gcfe.console.transcript"

local session = {
    ---true if the user has asked to leave, or "continue" to go on from a pause.
    ended = false,
    ---@type table<string, function>? in a pause, the commands that are one bare word
    words = nil,
    ---@type fun(text: string)? takes a command's value in place of stdout
    display = nil,
}

source.texts.stdin = commands.lines

---@return boolean
function session.has_keyboard()
    return host.ranks == 1 and host.isatty(0)
end

---@param code string a command that has succeeded
local function record(code)
    if not session.words then -- a rerun would not have the variables of a pause
        transcript.add(code)
    end
end

---@param command Command
---@return string
local function syntax_error(command)
    local chunk_name, padding = places.name(command)
    local code = padding .. command.text
    local _, problem = load(" " .. code, chunk_name, "t")
    local _, as_expression = load("return " .. code, chunk_name, "t")
    local first = lexer.tokens(command.text)[1]
    if first and first.kind ~= "keyword" and not as_expression:find("<eof> expected") then
        problem = as_expression
    end
    return lookalikes.explain(problem, code)
end

---@param name string
local function answer(name)
    local owner, member = name:match("^(.+)([.:][%w_]+)$")
    local class = owner and register.class_name(locals.look_up(owner))
    local value = locals.look_up(name)
    if class then
        api.public.help(class .. member)
    elseif value ~= nil and not api.by_name[name] and type(value) ~= "string" then
        api.public.help(value)
    else
        api.public.help(name ~= "" and name or nil)
    end
end

---Words that other consoles take as commands work here too, unless the user has defined them.
---@param word string?
---@return boolean obeyed
local function obey_word(word)
    local value = word and locals.look_up(word)
    if value == api.public.help then
        api.public.help()
        return true
    elseif value == nil and (word == "exit" or word == "quit") then
        session.ended = true
        return true
    elseif value == nil and session.words and session.words[word] then
        session.words[word]()
        return true
    end
    return false
end

---@param command Command
---@param results table packed
local function echo(command, results)
    if session.display then
        session.display(show.text(table.unpack(results, 1, results.n)))
    else
        show.print(table.unpack(results, 1, results.n))
    end
    local tokens = lexer.tokens(command.text)
    local last = tokens[#tokens].last
    local shown = command.kind == "expression"
        and ("gcfe.show(%s)%s"):format(command.text:sub(tokens[1].first, last),
            command.text:sub(last + 1))
        or ("gcfe.show((function()\n%s\nend)())"):format(command.text)
    if results[1] ~= nil then
        rawset(_G, "_", results[1])
        shown = "_ = " .. shown
    end
    record(shown)
end

---@param command Command
---@param is_quiet (fun(command: Command): boolean)?
local function evaluate(command, is_quiet)
    if command.kind == "question" then
        return answer(commands.question(command.text))
    elseif obey_word(command.text:match("^%s*(%a+)%s*$") or command.text:match("^(%a+)%(%)$")) then
        return
    end
    local chunk_name, padding = places.name(command)
    if command.kind == "quiet expression" then
        command = { text = "do local _ = " .. command.text .. "\nend", line = command.line }
    end
    -- An expression goes into a call of `...`, since a tail call would lose the user's line.
    local is_expression = command.kind == "expression"
    local closing = command.text:find("--", 1, true) and "\n)" or ")"
    local code = is_expression and "return (...)(" .. command.text .. closing or command.text
    local chunk, problem = locals.compile(code, chunk_name, padding)
    chunk = chunk or error(problem, 0)
    local results = is_expression and chunk(table.pack) or table.pack(chunk())
    live.settle()
    habits.warn_of_names(command.text, locals.look_up)
    local has_printed = command.text:find("^%s*gcfe%.show%s*[({]")
    if results.n > 0 and not has_printed and not (is_quiet and is_quiet(command)) then
        echo(command, results)
    elseif is_expression or load(command.text .. "\nreturn") then
        record(command.text)
    else
        record(("(function()\n%s\nend)()"):format(command.text))
    end
end

---@param command Command
---@param is_quiet (fun(command: Command): boolean)? keeps a value from printing
---@return boolean ok
---@return string? report
function session.run(command, is_quiet)
    places.current = command
    if command.kind == "wrong" or command.kind == "unfinished" then
        return false, report.with_line(syntax_error(command))
    end
    local ok, problem = report.call(evaluate, command, is_quiet)
    report.stack = {} -- which would keep its simulations alive
    live.settle()
    io.stdout:flush()
    return ok, problem
end

return session
