-- gcfe.run_apart: a script in a process of its own, which stays to answer for its functions.
local Remote = require "gcfe.console.remote"
local Worker = require "gcfe.base.worker"
local destination = require "gcfe.plots.destination"
local environment = require "gcfe.console.environment"
local errors = require "gcfe.base.errors"
local fork = require "gcfe.c.fork"
local format = require "gcfe.base.format"
local frames = require "gcfe.console.frames"
local report = require "gcfe.console.report"
local source = require "gcfe.console.source"
local test = require "gcfe.testing.test"

local apart = {}

local LAST_STATEMENT = " ;__keep_locals() "

---Compiles a script with one more statement at its end, or before the `return` that ends it.
---@param path string
---@return function?
---@return string? problem
local function load_script(path)
    local bytes, problem = source.read(path)
    if not bytes then
        return nil, problem
    end
    local chunk, syntax_error = source.load(bytes, "@" .. path)
    local text = chunk and source.texts[debug.getinfo(chunk, "S").short_src]
    if not text then
        return chunk, syntax_error and report.with_line(syntax_error)
    end
    local longer = load(text .. "\n" .. LAST_STATEMENT, "@" .. path, "t")
    for at in (longer and "" or text):gmatch("()%f[%w_]return%f[^%w_]") do
        local before = text:sub(1, at - 1) .. LAST_STATEMENT
        local is_code = load(before, "=", "t") and not load(before .. "=", "=", "t")
        longer = is_code and load(before .. text:sub(at), "@" .. path, "t") or longer
    end
    return longer or chunk
end

---@param stack Frame[]
---@return table<string, any> variables the script's globals, and the locals of its main chunk
local function variables_of(stack)
    local variables = {}
    for name, value in next, _G do
        local is_own = value ~= environment.fresh_globals[name] and name ~= "arg"
        if is_own and name ~= "__keep_locals" then
            variables[name] = value
        end
    end
    local first = stack[#stack]
    for name, value in next, first and first.info.what == "main" and first.values or {} do
        variables[name] = value
    end
    return variables
end

---@param path string
---@param options table
local function start_afresh(path, options)
    setmetatable(_G, nil)
    for name in next, _G do
        _G[name] = nil
    end
    for _, map in ipairs { environment.fresh_globals, options.globals } do
        for name, value in pairs(map) do
            _G[name] = value
        end
    end
    _G.arg = { [0] = path, table.unpack(options.arguments) }
    destination.inline = nil
    test.forget()
end

---The child's whole life.
---@param parent Remote
---@param path string
---@param options table
local function serve(parent, path, options)
    local outcome, stack = { warnings = {} }, {}
    local function answer()
        Worker.on_exit = nil
        outcome.variables = variables_of(stack)
        parent:tell(true, outcome)
        parent:listen()
    end
    start_afresh(path, options)
    rawset(_G, "__keep_locals", function() stack = frames.capture() end)
    function Worker.on_exit(status)
        stack, outcome.status = frames.capture(), status
        outcome.error = status ~= 0 and ("%s called os.exit(%d)"):format(path, status) or nil
        answer()
    end
    errors.collect_warnings(function()
        local chunk, problem = load_script(path)
        local ok = false
        if chunk then
            ok, problem = report.call(chunk, table.unpack(options.arguments))
        end
        if not ok then
            stack, outcome.error = chunk and report.stack or {}, problem
        end
    end, outcome.warnings)
    answer()
end

---@param path string
---@param options table
---@return table
function apart.run(path, options)
    collectgarbage() -- which also ends the processes of earlier scripts that are out of reach
    collectgarbage()
    local worker = Worker.start(function(parent)
        serve(Remote.new(parent, "the marker", math.huge), path, options)
    end, fork.cores(), true)
    local child = Remote.new(worker, path, options.seconds)
    local answer = child:listen()
    local outcome = answer and answer[2] or { variables = {}, warnings = {} }
    outcome.error = outcome.error or child.problem and path .. ": " .. child.problem
    outcome.ok = not outcome.error
    function child.heard()
        outcome.output = table.concat(worker.output)
    end
    child.heard()
    if not next(child.borrowed) then
        worker:stop()
    end
    return format.printable(outcome, function()
        return ("%s, with %s of output"):format(outcome.error or path .. " ran to its end",
            format.count(#outcome.output, "byte"))
    end)
end

return apart
