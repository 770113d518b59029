-- Piped input: commands as at the prompt, with no banner, prompt or colour.
local commands = require "gcfe.console.commands"
local exit = require "gcfe.console.exit"
local host = require "gcfe.c.host"
local lexer = require "gcfe.console.lexer"
local ranks = require "gcfe.console.ranks"
local session = require "gcfe.console.session"
local stdin = require "gcfe.console.stdin"

local piped = {}

-- Calls that scripts make for their effect. Their results do not print, so that a script gives
-- the same output from a pipe as from a file.
local FOR_EFFECT = {}
for name in ([[assert collectgarbage dofile pcall rawset require setmetatable xpcall io.close
    io.flush io.input io.output io.write math.randomseed os.execute os.remove os.rename
    os.setlocale table.move table.remove :close :flush :seek :setvbuf :write
    :autosave :every :live :record :watch]]):gmatch("%S+") do
    FOR_EFFECT[name] = true
end

---@param command Command
---@return boolean
function piped.is_for_effect(command)
    local tokens = lexer.tokens(command.text)
    local last, depth = #tokens, 0
    repeat -- back over the call's arguments
        depth = depth + (lexer.nesting[tokens[last].text] or 0)
        last = last - 1
    until depth == 0 or last == 0
    local callee = load(command.text) and lexer.name_ending_at(tokens, last)
    return callee and (FOR_EFFECT[callee] or FOR_EFFECT[callee:match(":.*")]) or false
end

---After a syntax error in a block, the rest of its body must not run as commands of its own.
---@param command Command
local function skip_rest_of_block(command)
    local depth = lexer.depth(command.text)
    while depth > 0 do
        local line = stdin.lines.take()
        table.insert(commands.lines, line)
        depth = line and depth + lexer.depth(line) or 0
    end
end

---@param command Command
---@return boolean ok
local function run(command)
    local ok, problem = session.run(command, piped.is_for_effect)
    exit.on_signal(problem)
    if ok ~= ranks.once(function() return ok end) then -- the ranks have parted ways
        exit.with(1, problem)
    elseif not ok and host.rank == 0 then
        io.stderr:write("gcfe: ", problem, "\n")
    end
    if command.kind == "wrong" then
        skip_rest_of_block(command)
    end
    return ok
end

---@return boolean passed whether every command succeeded
function piped.run()
    local passed = true
    while not session.ended do
        local command, expression = commands.read(stdin.lines)
        if not command then
            break
        end
        passed = run(command) and (not expression or run(expression)) and passed
    end
    return passed
end

return piped
