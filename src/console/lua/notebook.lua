-- Jupyter: gcfe's side of jupyter/kernel.py, its installation, and lessons as notebooks.
--
-- A request is "KIND LENGTH\n" and that many bytes. An event has the same form after "\0gcfe ", and
-- goes to stdout. Each request ends with the event "done".
local commands = require "gcfe.console.commands"
local complete = require "gcfe.console.complete"
local destination = require "gcfe.plots.destination"
local exit = require "gcfe.console.exit"
local lesson = require "gcfe.console.lesson"
local lexer = require "gcfe.console.lexer"
local piped = require "gcfe.console.piped"
local process = require "gcfe.c.process"
local session = require "gcfe.console.session"
local source = require "gcfe.console.source"

local notebook = {}

---@param kind string
---@param text string
local function emit(kind, text)
    io.stdout:write(("\0gcfe %s %d\n"):format(kind, #text) .. text)
    io.stdout:flush()
end

local movies, movie_count = setmetatable({}, { __mode = "k" }), 0

---The picture goes by a file, since the cases of a scan may all draw at once.
---@param png string
---@param movie table?
local function show_picture(png, movie)
    if movie and not movies[movie] then
        movie_count = movie_count + 1
        movies[movie] = movie_count
    end
    local path = os.tmpname()
    assert(io.open(path, "wb")):write(png):close()
    emit("picture", ("%d %s"):format(movie and movies[movie] or 0, path))
end

---@param code string
---@return Command[]
local function commands_of(code)
    local lines, taken, found = {}, 0, {}
    for line in code:gsub("\r\n?", "\n"):gmatch("[^\n]*") do
        lines[#lines + 1] = line
    end
    local input = {
        take = function()
            taken = taken + 1
            return lines[taken]
        end,
        peek = function(ahead) return lines[taken + ahead] end,
    }
    for command, expression in function() return commands.read(input) end do
        local is_idle = command.kind == "statement" and not lexer.tokens(command.text)[1]
        found[#found + 1] = not is_idle and command or nil
        found[#found + 1] = expression
    end
    return found
end

local answers = {}

---A cell runs as a paste does. The value of its last command is its result.
---@param code string
function answers.execute(code)
    local list = commands_of(code)
    for i, command in ipairs(list) do
        command.is_typed, command.was_pasted = true, #list > 1
        session.display = i == #list and function(text) emit("result", text) end or nil
        local ok, problem = session.run(command, piped.is_for_effect)
        local interrupted = exit.unless_interrupt()
        if interrupted or not ok then
            return emit("error", problem or "interrupted")
        end
    end
end

---@param code string up to the cursor
function answers.complete(code)
    local word = code:match("[%w_]*$")
    local matches, seen = {}, {}
    for _, match in ipairs(complete.at(code, word)) do
        matches[#matches + 1], seen[match] = not seen[match] and match or nil, true
    end
    table.sort(matches)
    emit("answer", table.concat({ word, table.unpack(matches) }, "\n"))
end

---@param code string up to the end of the word under the cursor
function answers.inspect(code)
    local name = complete.subject(code)
    if name then
        session.run { kind = "question", text = name .. "?" }
    end
end

---@param code string
function answers.is_complete(code)
    local list, status = commands_of(code), "complete"
    for _, command in ipairs(list) do
        status = command.kind == "wrong" and "invalid"
            or status == "complete" and command.kind == "unfinished" and "incomplete" or status
    end
    emit("answer", status)
end

---@param path string of the pipe with the requests
function notebook.serve(path)
    local requests = assert(io.open(path, "rb"))
    destination.inline = show_picture
    io.stdout:setvbuf("line")
    repeat
        exit.unless_interrupt()
        local header = requests:read("l")
        local was_interrupted = exit.unless_interrupt()
        if header then
            local kind, length = header:match("^([%w_]+) (%d+)$")
            local text = length == "0" and "" or requests:read(tonumber(length))
            local ok, problem = pcall(answers[kind], text)
            if not ok and kind == "execute" then
                emit("error", tostring(problem))
            end
            emit("done", "")
        end
    until not (header or was_interrupted)
end

local HAS_IPYKERNEL = 'import importlib.util as u; assert u.find_spec("ipykernel")'

---@param text string
---@return string
local function shell_word(text)
    return "'" .. text:gsub("'", [['\'']]) .. "'"
end

---@param program string gcfe's name, as it was started
---@return boolean installed
---@return string? problem
function notebook.install_kernel(program)
    for _, python in ipairs { "python3", "/usr/bin/python3" } do
        if os.execute(("%s -c %s 2>/dev/null"):format(python, shell_word(HAS_IPYKERNEL))) then
            local path = os.tmpname()
            assert(io.open(path, "w")):write(process.kernel_text):close()
            local ok = os.execute(("%s %s %s install"):format(python, shell_word(path),
                shell_word(program)))
            os.remove(path)
            return ok == true
        end
    end
    return false, "the kernel needs Python's ipykernel. On Debian, install python3-ipykernel; "
        .. "elsewhere, run python3 -m pip install ipykernel"
end

---@param text string
---@return string
local function json(text)
    return '"' .. text:gsub('[\0-\31"\\]', function(byte)
        return byte == "\n" and "\\n" or byte:find("%c") and ("\\u%04x"):format(byte:byte())
            or "\\" .. byte
    end) .. '"'
end

---A lesson's prose is plain text, which Markdown and MathJax must show as it is.
---@param text string
---@return string
local function markdown(text)
    text = text:gsub("[\\`*[%]|~$]", "\\%0"):gsub("[%w_]+", function(word)
        return (word:find("^_") or word:find("_$")) and word:gsub("_", "\\_") or word
    end)
    return (text:gsub("[&<]", { ["&"] = "&amp;", ["<"] = "&lt;" }):gsub("^[#>+-]", "\\%0")
        :gsub("^(%d+)([.)] )", "%1\\%2"))
end

local CELLS = {
    markdown = '  {"cell_type": "markdown", "metadata": {}, "source": %s}',
    code = '  {"cell_type": "code", "execution_count": null, "metadata": {}, "outputs": [],\n'
        .. '   "source": %s}',
}

local NOTEBOOK = [[
{
 "cells": [
%s
 ],
 "metadata": {
  "kernelspec": {"display_name": "gcfe", "language": "lua", "name": "gcfe"},
  "language_info": {"name": "lua"}
 },
 "nbformat": 4,
 "nbformat_minor": 4
}]]

---@param name string of a lesson, or of its file
---@return string
function notebook.of_lesson(name)
    local found = lesson.find(name, "--notebook")
    local cells = { CELLS.markdown:format(json("# " .. markdown(found.title))) }
    for _, step in ipairs(found.steps) do
        cells[#cells + 1] = step.prose ~= "" and CELLS.markdown:format(json(markdown(step.prose)))
            or nil
        cells[#cells + 1] = step.code ~= "" and CELLS.code:format(json(step.code)) or nil
    end
    return (source.decode(NOTEBOOK:format(table.concat(cells, ",\n")), name))
end

return notebook
