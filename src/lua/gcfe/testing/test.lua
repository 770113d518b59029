-- gcfe.test: runs test cases as they come, and reports them as TAP.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local checks = require "gcfe.testing.assertions"
local errors = require "gcfe.base.errors"
local host = require "gcfe.c.host"

local test = {}

local count, failures = 0, 0

---@param line string
local function emit(line)
    if host.rank == 0 then
        io.stdout:write(line, "\n")
        io.stdout:flush()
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
    about = "Runs a test case now, and prints its outcome as TAP. The function gets the checks "
        .. "t:close, t:equal, t:below, t:above, t:ok, t:order, t:error, t:warns and t:quiet, and "
        .. "t:skip. Returns whether the case passed. The first "
        .. "check that fails, or any error, ends the case and gives its line; later cases still "
        .. "run. The plan is printed when the program ends, and the exit status is then 1 if a "
        .. "case failed.",
    example = [[
gcfe.test("a run lands on the time asked for", function(t)
  local sim = gcfe.minkowski{ nrho = 21, ntheta = 8 }
  sim:evolve(0.02)
  t:equal(sim.s, 0.02)
end)]],
}, function(name, body)
    check.string(name, "gcfe.test: name")
    check.func(body, "gcfe.test: the second argument")
    local case, skipped = {}, false
    local passed, problem = xpcall(body, function(raised)
        skipped = rawequal(raised, case.self)
        return explain(raised)
    end, checks.new(case))
    host.poll() -- Ctrl-C ends the script, not just this case
    count = count + 1
    local title = name:gsub("[\\#]", "\\%0"):gsub("%c", " ")
    if skipped then
        passed, title = true, (title .. " # SKIP " .. case.skipped:gsub("%c", " ")):gsub(" $", "")
    end
    emit(("%s %d - %s"):format(passed and "ok" or "not ok", count, title))
    if not passed then
        failures = failures + 1
        emit("# " .. errors.relocate(tostring(problem)):gsub("\n", "\n# "))
    end
    return passed
end)

---Ends the TAP stream, if there is one. A host calls this as it exits.
---@param aborted boolean? whether an error or a signal cut the script short
---@return boolean passed
function test.finish(aborted)
    if count > 0 then
        emit(aborted and "Bail out! The script did not reach its end." or "1.." .. count)
    end
    local passed = failures == 0
    count, failures = 0, 0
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
