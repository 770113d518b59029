-- Under MPI every rank runs the whole script. These changes to the user's standard library make
-- it act on the world once, and take the same path on every rank.
local host = require "gcfe.c.host"
local ranks = require "gcfe.console.ranks"
local sharing = require "gcfe.c.sharing"

local lockstep = {}

local NOWHERE = "/dev/null"

---For the files that every rank holds a stand-in of: how rank 0 closes the real one.
---@type table<file*, function>
local closers = setmetatable({}, { __mode = "k" })

local close = io.stdout.close

---@param action function
---@return function
local function shared(action)
    return function(...)
        return ranks.once(action, ...)
    end
end

---@param contents string
---@return file*
local function scratch_file(contents)
    local file = assert(io.tmpfile())
    file:write(contents)
    file:seek("set")
    return file
end

---@param opener function io.open or io.popen
---@param name string
---@param mode string
---@return file*?, string?, integer?
local function open_for_writing(opener, name, mode)
    local file
    local readable = mode:find("+", 1, true)
    local contents, problem, code = ranks.once(function()
        local problem, code
        file, problem, code = opener(name, mode)
        return file and (readable and file:read("a") or ""), problem, code
    end)
    if not contents then
        return nil, problem, code
    end
    file = file or readable and scratch_file(contents) or assert(io.open(NOWHERE, "w"))
    if readable then
        file:seek("set")
    end
    closers[file] = close
    return file
end

---@param path string
---@param mode string?
---@return file*?, string?, integer?
local function open(path, mode)
    if type(mode) == "string" and mode:find("[wa+]") then
        return open_for_writing(io.open, path, mode)
    end
    return io.open(path, mode)
end

---@param command string
---@param mode string?
---@return file*?, string?, integer?
local function popen(command, mode)
    if mode == "w" then
        return open_for_writing(io.popen, command, mode)
    end
    local output, ok, how, code = ranks.once(function()
        local pipe = assert(io.popen(command, mode))
        return pipe:read("a"), close(pipe)
    end)
    local file = scratch_file(output)
    closers[file] = function()
        close(file)
        return ok, how, code
    end
    return file
end

---Closing waits for rank 0, so that every rank can then read what was written.
---@param file file*
---@return any ...
local function close_together(file)
    local closer = closers[file]
    if not closer then
        return close(file)
    end
    closers[file] = nil
    if host.rank > 0 then
        close(file)
    end
    return ranks.once(closer, file)
end

---@return table the user's `io`
local function shared_io()
    local methods = getmetatable(io.stdout)
    local finalize = methods.__close
    methods.__index.close = close_together
    methods.__close = function(file)
        return (closers[file] and close_together or finalize)(file)
    end
    sharing.stdin(io.stdin)
    return {
        open = open,
        popen = popen,
        stderr = host.rank == 0 and io.stderr or assert(io.open(NOWHERE, "w")),
        close = function(file)
            return close_together(file or io.output())
        end,
        output = function(file)
            return io.output(type(file) == "string" and assert(open(file, "w")) or file)
        end,
    }
end

---@return table the user's `os`
local function shared_os()
    local changes = {}
    for _, name in ipairs { "clock", "date", "execute", "remove", "rename", "time", "tmpname" } do
        changes[name] = shared(os[name])
    end
    return changes
end

---Gives the user a changed copy of a library; the module keeps the original.
---@param name string
---@param changes table
local function replace_library(name, changes)
    for key, value in pairs(_G[name]) do
        changes[key] = changes[key] or value
    end
    _G[name], package.loaded[name] = changes, changes
end

---Lua hashes strings with a seed that differs between processes; so visit them in sorted order.
---@param map table
---@return function, table, any
local function ordered_pairs(map)
    local meta = debug.getmetatable(map)
    if type(map) ~= "table" or meta and meta.__pairs then
        return pairs(map)
    end
    local numbers, strings, others = {}, {}, {}
    local lists = { number = numbers, string = strings }
    for key in next, map do
        table.insert(lists[type(key)] or others, key)
    end
    table.sort(numbers)
    table.sort(strings)
    local keys, i = table.move(strings, 1, #strings, #numbers + 1, numbers), 0
    table.move(others, 1, #others, #keys + 1, keys)
    return function()
        repeat
            i = i + 1
        until keys[i] == nil or rawget(map, keys[i]) ~= nil
        return keys[i], rawget(map, keys[i])
    end, map, nil
end

local function share_random_seed()
    local randomseed = math.randomseed
    _G.math.randomseed = function(...)
        if select("#", ...) > 0 then
            return randomseed(...)
        end
        return randomseed(ranks.once(randomseed))
    end
    math.randomseed()
end

function lockstep.install()
    replace_library("io", shared_io())
    replace_library("os", shared_os())
    _G.pairs = ordered_pairs
    share_random_seed()
end

return lockstep
