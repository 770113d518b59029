-- gcfe.test: runs test cases as they come, and reports them as TAP.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local checks = require "gcfe.testing.assertions"
local errors = require "gcfe.base.errors"
local host = require "gcfe.c.host"

local test = {}

local count, failures, skips = 0, 0, 0

---@type string[] the names of the cases that have begun and not ended
local open = {}

---A line of TAP begins at the margin, even if the test has written half a line.
---@param line string
local function emit(line)
    if host.rank == 0 then
        local on_stdout, on_stderr = host.in_mid_line()
        io.stderr:write(on_stderr and "\n" or "")
        io.stdout:write(on_stdout and "\n" or "", line, "\n")
        io.stdout:flush()
    end
end

---@param name string
---@param problem string? why it failed
---@param skipped string? why it was skipped
local function record(name, problem, skipped)
    count, failures = count + 1, failures + (problem and 1 or 0)
    skips = skips + (skipped and 1 or 0)
    local title = name:gsub("[\\#]", "\\%0") .. (skipped and " # SKIP " .. skipped or "")
    title = title:gsub("%c", " "):gsub(" # SKIP $", " # SKIP")
    emit(("%s %d - %s"):format(problem and "not ok" or "ok", count, title))
    if problem then
        emit("# " .. errors.relocate(problem):gsub("\n", "\n# "))
    end
end

---@param value any what a test raised
---@return string
local function explain(value)
    local meta = debug.getmetatable(value)
    if type(value) == "string" or meta and meta.__tostring then
        return tostring(value)
    end
    return "the test raised " .. errors.describe(value)
end

api.define({
    name = "gcfe.test",
    usage = "gcfe.test(name, function(t) ... end)",
    topic = "Testing",
    about = "Runs a test case now, prints its outcome as TAP, and returns whether it passed. The "
        .. "function gets the checks t:close, t:equal, t:below, t:above, t:ok, t:order, t:error, "
        .. "t:warns and t:quiet, and t:skip. The first check that fails, or any error, ends the "
        .. "case and gives its line; later cases still run. A case that checks nothing gets a "
        .. "warning. When the program ends it prints the plan and a count, and the exit status is "
        .. "1 if a case failed.",
    example = [[
gcfe.test("a run lands on the time asked for", function(t)
  local sim = gcfe.minkowski{ nrho = 21, ntheta = 8 }
  sim:evolve(0.02)
  t:equal(sim.s, 0.02)
end)]],
}, function(name, body)
    check.string(name, "gcfe.test: name")
    check.func(body, "gcfe.test: the second argument")
    local case, skipped = { checks = 0 }, false
    open[#open + 1] = name
    local passed, problem = xpcall(body, function(raised)
        skipped = rawequal(raised, case.self)
        return explain(raised)
    end, checks.new(case))
    open[#open] = nil
    host.poll() -- Ctrl-C ends the script, not just this case
    problem = not (passed or skipped) and tostring(problem) or nil
    record(name, problem, skipped and case.skipped or nil)
    if passed and case.failed then
        errors.warn('the case "%s" counts as passed, but a check in it failed and the error was '
            .. "caught, by pcall or t:error: %s", name, case.failed)
    elseif passed and case.checks == 0 then
        errors.warn('the case "%s" made no check, such as t:close or t:ok, so it shows only that '
            .. "there was no error", name)
    end
    return passed or skipped
end)

function test.forget()
    count, failures, skips, open = 0, 0, 0, {}
end

---Ends the TAP stream, if there is one. A host calls this as it exits.
---@param aborted boolean? whether an error or a signal cut the script short
---@return boolean passed
function test.finish(aborted)
    while open[1] do
        aborted = true
        record(table.remove(open), "the program was ended in the middle of this case; "
            .. "gcfe.run_apart runs a script that may call os.exit")
    end
    if count > 0 then
        emit(aborted and "Bail out! The script did not reach its end." or "1.." .. count)
    end
    if count > 0 and not aborted then
        emit(("# %d passed, %d failed%s"):format(count - failures - skips, failures,
            skips > 0 and (", %d skipped"):format(skips) or ""))
    end
    local passed = failures == 0
    test.forget()
    return passed
end

-- Plain Lua knows nothing of `finish`, but runs finalizers as it exits, the oldest last.
return setmetatable(test, {
    __gc = function()
        if not test.finish() then
            os.exit(1)
        end
    end,
})
