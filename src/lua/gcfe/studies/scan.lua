-- gcfe.scan: one function over a grid of parameters, with each run in a process of its own.
local Worker = require "gcfe.base.worker"
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local complex = require "gcfe.values.complex"
local errors = require "gcfe.base.errors"
local file = require "gcfe.studies.scan_file"
local fork = require "gcfe.c.fork"
local host = require "gcfe.c.host"
local plain = require "gcfe.base.plain"
local progress = require "gcfe.base.progress"
local rows = require "gcfe.studies.scan_rows"
local solver = require "gcfe.c.solver"

---@class Axis a parameter
---@field name string
---@field values any[]
---@field labels string[] the values as text, all different
---@field is_grid boolean? whether it is the option nrho

---@class Run one case on one grid
---@field values any[] by axis
---@field labels string[]
---@field results table<string, number|Complex|boolean>?
---@field failure string?
---@field warning string?
---@field mark string? of the scan that gave its results, if they were read from a file

---@class Scan
---@field axes Axis[] by name, and then the grids
---@field by_name table<string, Axis>
---@field grids integer runs to a case
---@field runs Run[] with the last axis changing fastest
---@field body fun(p: table): table
---@field file string?
---@field mark string tells this scan from others

local TAKEN = { errors = true, failure = true, warning = true, scan = true } -- by rows and files
local MOST_RUNS = 1000000
local LINES_A_SECOND = 2000 -- a long file is written less often

---@param text string
---@return integer hash FNV-1a, of 32 bits
local function checksum(text)
    local hash = 0x811c9dc5
    for i = 1, #text do
        hash = (hash ~ text:byte(i)) * 0x01000193 & 0xffffffff
    end
    return hash
end

---@param body function
---@return string its source without the spaces, or "" if that is not at hand
local function text_of(body)
    local info, lines = debug.getinfo(body, "S"), {}
    for line = info.linedefined, info.lastlinedefined do
        lines[#lines + 1] = errors.source_line(info.short_src, line)
    end
    local text = table.concat(lines, "\n"):gsub("%-%-[^\n]*", ""):gsub("%s", "")
    return text:match("function.*end") or ""
end

---@param name any
---@param list any
---@return Axis
local function new_axis(name, list)
    if type(name) ~= "string" then
        errors.fail("gcfe.scan: over must name each list, as in over = { amplitude = { 1, 2 } }")
    elseif TAKEN[name] or name == "error" then
        errors.fail('gcfe.scan: the rows have a "%s" of their own; pick another name', name)
    elseif not check.table.accept(list) or list[1] == nil then
        errors.fail("gcfe.scan: over.%s must be a list of values, as in { 1, 2 }; got %s", name,
            check.table.accept(list) and "a table with none" or errors.describe(list))
    end
    local axis, seen = { name = name, values = table.move(list, 1, #list, 1, {}), labels = {} }, {}
    for i, value in ipairs(axis.values) do
        local label = file.cell(value)
        axis.labels[i], seen[label] = seen[label] and ("%s (item %d)"):format(label, i) or label, i
    end
    return axis
end

---@param options table
---@return Scan
local function plan(options)
    local scan = { axes = {}, by_name = {}, grids = 1, body = options.run, file = options.file }
    for name, list in pairs(options.over) do
        table.insert(scan.axes, new_axis(name, list))
    end
    table.sort(scan.axes, function(a, b) return a.name < b.name end)
    if options.nrho and options.over.nrho then
        errors.fail("gcfe.scan: nrho is given twice; leave it out of over, to get error estimates")
    elseif options.nrho then
        table.insert(scan.axes, new_axis("nrho", options.nrho))
        scan.axes[#scan.axes].is_grid, scan.grids = true, #options.nrho
    elseif not scan.axes[1] then
        errors.fail("gcfe.scan: there is nothing to vary; give over = { name = { 1, 2 } }")
    end
    local runs, names = { { values = {}, labels = {} } }, {}
    for i, axis in ipairs(scan.axes) do
        if #runs * #axis.values > MOST_RUNS then
            errors.fail("gcfe.scan: these lists make more than %d runs", MOST_RUNS)
        end
        local longer = {}
        for _, run in ipairs(runs) do
            for k, value in ipairs(axis.values) do
                local own = { values = { table.unpack(run.values) },
                    labels = { table.unpack(run.labels) } }
                own.values[i], own.labels[i], longer[#longer + 1] = value, axis.labels[k], own
            end
        end
        runs, names[i], scan.by_name[axis.name] = longer, axis.name, axis
    end
    scan.runs = runs
    scan.mark = ("over %s #%08x"):format(table.concat(names, " and "), checksum(text_of(scan.body)))
    return scan
end

---@param scan Scan
---@param p table
---@param returned any
---@return table results as plain data, with a complex number as {re, im}
local function read_results(scan, p, returned)
    if not check.table.accept(returned) then
        error(("run must return a table of numbers, as in { mass = 1.2 }; got %s"):format(
            errors.describe(returned)), 0)
    end
    local results = {}
    for key, value in pairs(returned) do
        if type(key) ~= "string" then
            error("run must give each number a name, as in { mass = 1.2 }", 0)
        elseif TAKEN[key] or scan.by_name[key] and p[key] ~= value then
            error(('run returned "%s", a name that the rows have already'):format(key), 0)
        elseif not (complex.parts(value) or type(value) == "boolean" or scan.by_name[key]) then
            error(("run must return numbers, but %s is %s"):format(key, errors.describe(value)), 0)
        elseif not scan.by_name[key] then
            results[key] = complex.is(value) and { value.re, value.im } or value
        end
    end
    return results
end

---@param scan Scan
---@param run Run
---@return table outcome plain data, with `results` or `failure`, and `warnings`
local function perform(scan, run)
    local p = {}
    for i, axis in ipairs(scan.axes) do
        p[axis.name] = run.values[i]
    end
    local warnings, ok, value = errors.collect_warnings(function()
        return pcall(function()
            return read_results(scan, p, scan.body(p))
        end)
    end)
    host.poll()
    return { warnings = warnings, results = ok and value or nil,
        failure = not ok and (tostring(value):match(".+") or "an error with no message") or nil }
end

---@param scan Scan
---@param run Run
---@param last integer? the last axis to name
---@return string
local function describe(scan, run, last)
    local words = {}
    for i = 1, last or #scan.axes do
        words[i] = scan.axes[i].name .. " = " .. run.labels[i]
    end
    return table.concat(words, ", ")
end

---A coarser grid's warnings are left to the error estimates, and to the file.
---@param scan Scan
---@param index integer
---@param outcome table
local function accept(scan, index, outcome)
    local run = scan.runs[index]
    run.results, run.failure = outcome.results, outcome.failure and errors.relocate(outcome.failure)
    for key, value in pairs(run.results or {}) do
        run.results[key] = type(value) == "table" and complex.new(value[1], value[2]) or value
    end
    run.warning = outcome.warnings[1] and errors.relocate(outcome.warnings[1])
    if index % scan.grids == 0 and run.warning then
        errors.warn("gcfe.scan: at %s: %s", describe(scan, run), run.warning)
    end
end

---@param scan Scan
---@param index integer
---@param threads integer
---@return Worker
local function start(scan, index, threads)
    local run = scan.runs[index]
    return Worker.start(function(parent)
        -- Each case has random numbers of its own, and the same on every grid.
        math.randomseed(checksum(describe(scan, run, #scan.axes - (scan.grids > 1 and 1 or 0))))
        local outcome = perform(scan, run)
        collectgarbage() -- ends its recordings and plots
        parent:send(table.concat(plain.encode(outcome)))
    end, threads)
end

---@param scan Scan
---@param waiting integer[] the runs to do
---@param jobs integer
---@param ended fun(index: integer?, outcome: table?) also called now and then with nothing
local function run_side_by_side(scan, waiting, jobs, ended)
    local busy, index_of, begun = {}, {}, 0
    local _ <close> = setmetatable({}, { __close = function()
        for _, worker in ipairs(busy) do
            worker:stop()
        end
    end })
    jobs = math.min(jobs, #waiting)
    collectgarbage()
    collectgarbage()
    while begun < #waiting or busy[1] do
        while begun < #waiting and #busy < jobs do
            begun = begun + 1
            table.insert(busy, start(scan, waiting[begun], math.max(1, fork.cores() // jobs)))
            index_of[busy[#busy]] = waiting[begun]
        end
        Worker.wait(busy)
        for i = #busy, 1, -1 do
            local worker = busy[i]
            local message = worker:take()
            if message or worker.ending then
                table.remove(busy, i):stop()
                ended(index_of[worker], message and plain.decode { message }
                    or { failure = worker.ending, warnings = {} })
            end
        end
        ended()
    end
end

---@param scan Scan
---@param jobs integer
local function complete(scan, jobs)
    local waiting, done, failed, unsaved, saved_at = {}, 0, 0, false, -math.huge
    for index, run in ipairs(scan.runs) do
        waiting[#waiting + 1] = not run.results and index or nil
    end
    local function save()
        if scan.file and unsaved then
            file.write(scan)
            unsaved, saved_at = false, host.now()
        end
    end
    local show_progress = progress.meter(function() return done / #waiting end, function()
        return ("run %d of %d%s"):format(#scan.runs - #waiting + done, #scan.runs,
            failed > 0 and (", %d failed"):format(failed) or "")
    end)
    local function ended(index, outcome)
        if index then
            accept(scan, index, outcome)
            done, failed, unsaved = done + 1, failed + (outcome.failure and 1 or 0), true
        end
        local pause = #scan.runs > LINES_A_SECOND // 4 and #scan.runs / LINES_A_SECOND or 0
        if host.agree(host.now() >= saved_at + pause) then
            save()
        end
        show_progress()
    end
    local _ <close> = setmetatable({}, { __close = function(_, problem)
        progress.clear()
        if not problem or host.ranks == 1 then -- else the ranks may be out of step
            save()
        end
    end })
    if scan.file and waiting[1] then
        file.write(scan) -- refuses now a path that cannot be written
    end
    if host.ranks == 1 then
        run_side_by_side(scan, waiting, jobs, ended)
    else -- MPI does not survive a fork, and the ranks have the cores already
        for _, index in ipairs(waiting) do
            ended(index, perform(scan, scan.runs[index]))
        end
    end
end

local grids = check.new("a number of points, or a list of different ones", function(given)
    local list, seen = {}, {}
    for i, item in ipairs(check.table.accept(given) or { given }) do
        list[i] = check.integer(1, solver.limits.nrho).accept(item)
        if not list[i] or seen[list[i]] then
            return nil
        end
        seen[list[i]] = true
    end
    table.sort(list)
    return list[1] and list
end)

api.define({
    name = "gcfe.scan",
    usage = "gcfe.scan{over={name={...}}, run=fn [, nrho={...}, file=]}",
    topic = "Studies",
    about = "Calls run(p) for each combination of parameters, side by side on all cores, and "
        .. "returns a list of rows that prints as a table. run finds its values in p.name and "
        .. "p.nrho, and returns a table of numbers, real or complex. A row has the parameters, "
        .. "the finest grid's numbers, and errors[key], their distance from the next grid's. A "
        .. "case that fails has the message as its error, and the rest go on. The rows follow "
        .. "the lists, and the name that is last in the alphabet changes fastest. Each call runs "
        .. "in a copy of the program: it sees your variables, but what it does to them is lost.",
    options = {
        { "over", check.table, default = {}, about = "a list of values for each parameter" },
        { "run", check.func, required = true, about = "does one case, given its parameters" },
        { "nrho", grids, about = "the resolutions at which to run each case" },
        { "file", check.path, about = "a CSV file that gets each run as it ends; the same scan "
            .. "later does only the runs that the file lacks, or that failed" },
        { "jobs", check.integer(1, 1024), about = "runs at a time; by default one for each core" },
    },
    takes_path = true,
    example = rows.EXAMPLE .. "print(scan)",
}, function(given)
    local options = check.options("gcfe.scan", given)
    local scan = plan(options)
    if scan.file then
        file.read(scan)
    end
    local finished, problem = pcall(complete, scan, options.jobs or fork.cores())
    if not finished then
        local hint = scan.file and ('; the same call goes on from "%s"'):format(scan.file)
            or "; with the option file, a scan keeps its runs and can go on"
        error(host.signal() and problem .. hint or problem, 0)
    end
    local result, failures = rows.new(scan), {}
    for _, row in ipairs(result) do
        failures[#failures + 1] = type(row.error) == "string" and row.error or nil
    end
    if #failures == #result then
        errors.warn("gcfe.scan: every case failed; the first: %s", failures[1])
    end
    return result
end)
