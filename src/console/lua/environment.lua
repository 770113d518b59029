-- Where the console's Lua differs from plain Lua.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local errors = require "gcfe.base.errors"
local exit = require "gcfe.console.exit"
local host = require "gcfe.c.host"
local lists = require "gcfe.values.lists"
local paths = require "gcfe.base.paths"
local process = require "gcfe.c.process"
local show = require "gcfe.console.show"
local source = require "gcfe.console.source"

local environment = {
    ---The globals that every script starts with.
    fresh_globals = {},
}

---Moves the gcfe module onto the private copy of the globals that this file has.
local function shield_module()
    for name, chunk in pairs(package.preload) do
        if name:find("^gcfe%.") and debug.getupvalue(chunk, 1) == "_ENV" then
            debug.setupvalue(chunk, 1, _ENV)
        end
    end
    setmetatable(_ENV, { __index = _G })
    _ENV.print = nil -- a script may capture output by replacing print
end

---@param path string?
---@param mode string?
---@param ... table the environment
---@return function?, string?
local function decoding_loadfile(path, mode, ...)
    local bytes, problem
    if path == nil then
        bytes, problem = io.stdin:read("a")
    else
        bytes, problem = source.read(paths.expand(check.string(path, "the file name")))
    end
    if not bytes then
        return nil, problem
    end
    return source.load(bytes, path and "@" .. path or "=stdin", mode, ...)
end

---@param path string?
---@return any ...
local function decoding_dofile(path)
    local chunk, problem = decoding_loadfile(path)
    return (chunk or error(problem, 0))()
end

---@param name string
---@return function|string loader
---@return string? path
local function decoding_searcher(name)
    local path, tried = package.searchpath(name, package.path)
    if not path then
        return tried
    end
    local chunk, problem = decoding_loadfile(path)
    return chunk or error(problem, 0), path
end

local setlocale = os.setlocale

---A decimal comma would change how numbers print, and what files and gnuplot are sent.
---@param ... string?
---@return string?
local function setlocale_but_numbers(...)
    local name = setlocale(...)
    setlocale("C", "numeric")
    return name
end

---@param code boolean|integer|nil
local function closing_exit(code)
    if code == nil or type(code) == "boolean" then
        code = code == false and 1 or 0
    end
    exit.with(math.tointeger(code) or errors.fail(
        "os.exit: the status must be true, false or an integer, got %s", errors.describe(code)))
end

---@param ... any
---@return any ... the same; in place of a tail call, which would leave Lua's errors without a name
local function results(...)
    return ...
end

---@param path any
---@param ... any
---@return any ...
local function expanded(path, ...)
    return paths.expand(path), ...
end

---Lets the user's io and os read "~/" too, and keeps io.open off a recording.
local function see_to_paths()
    local io, os = _G.io, _G.os
    local open, lines, input, output = io.open, io.lines, io.input, io.output
    local remove, rename = os.remove, os.rename
    function io.open(path, mode)
        if type(path) == "string" and type(mode) == "string" and mode:find("[wa+]") then
            paths.require_free(paths.expand(path), "io.open")
        end
        return results(open(expanded(path, mode)))
    end
    function io.lines(...) return results(lines(expanded(...))) end
    function io.input(file) return results(input(expanded(file))) end
    function io.output(file) return results(output(expanded(file))) end
    function os.remove(path) return results(remove(expanded(path))) end
    function os.rename(from, to) return results(rename(expanded(from, paths.expand(to)))) end
end

local function print_tables()
    local print = _G.print
    function _G.print(...)
        local values = table.pack(...)
        for i = 1, values.n do
            if type(values[i]) == "table" then
                values[i] = show.in_full(values[i])
            end
        end
        return print(table.unpack(values, 1, values.n))
    end
end

---Lets math take complex numbers and lists, and gives plain numbers the methods of complex ones.
local function extend_numbers()
    for name, otherwise in pairs(lists.extensions(math)) do
        math[name] = process.for_tables(math[name], otherwise) -- luacheck: ignore 122
    end
    debug.setmetatable(0, { __index = lists.member_of_real, __metatable = false })
end

function environment.install()
    shield_module()
    _G.help = api.public.help
    _G.loadfile, _G.dofile = decoding_loadfile, decoding_dofile
    _ENV.loadfile, _ENV.dofile = decoding_loadfile, decoding_dofile
    package.searchers[2] = decoding_searcher
    _G.os.setlocale, _G.os.exit = setlocale_but_numbers, closing_exit
    local file_methods = getmetatable(io.stdout).__index
    file_methods.write = host.watch_lines(file_methods.write, "file:write")
    _G.io.write = host.watch_lines(io.write, "io.write")
    _G.print = host.watch_lines(_G.print, "print")
    print_tables()
    extend_numbers()
    _G.coroutine.create = process.interruptible(coroutine.create)
    _G.coroutine.wrap = process.interruptible(coroutine.wrap)
    if host.ranks > 1 then
        require("gcfe.console.lockstep").install()
    end
    see_to_paths()
    for name, value in next, _G do
        environment.fresh_globals[name] = value
    end
end

return environment
