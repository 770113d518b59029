-- sim:record: fields against time, in an HDF5 file that grows during runs.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local errors = require "gcfe.base.errors"
local host = require "gcfe.c.host"
local monitors = require "gcfe.running.monitors"
local names = require "gcfe.looking.names"
local run = require "gcfe.running.run"
local schedule = require "gcfe.running.schedule"
local sim = require "gcfe.running.sim"
local store = require "gcfe.c.store"

local TELLING = { "Theta", "c1_1", "R", "K11", "K00", "psi0", "psi2" }

---@class Recorder
---@field file Recording
---@field fields string[]
---@field nrho integer the points of a row
---@field shells integer to write at a time
---@field branch integer the rewinds so far
---@field last_s number? of the last row of this branch

---One number that tells initial data apart, where functions and not options gave them.
---@param state SimState
---@param data {fingerprint: number?}
---@return number? fingerprint nil for a run whose start is not known
local function fingerprint(state, data)
    if not data.fingerprint and state.core:clock() == 0 then
        local left, right = state.core:domain()
        local rho, sum, count = {}, 0, 0
        for i, part in ipairs { 0.01, 0.1, 0.4, 0.9 } do
            rho[i] = left + part * (right - left)
        end
        for _, values in ipairs(state.core:sample(TELLING, rho, { 1.13, 2.71 }, { 0.37 })) do
            for i, re in ipairs(values.re) do
                count = count + 1
                sum = sum + (math.abs(re) + math.abs(values.im[i])) * (2 + math.sin(count))
            end
        end
        data.fingerprint = sum
    end
    return data.fingerprint
end

local origin_of = monitors.define { name = "origin", start = fingerprint, rewind = function() end }

---The hand-over may change the number of points, which the rows of a file cannot.
---@param rho number[]
---@param count integer
---@return number[] points as many as that, spread as those are
local function respaced(rho, count)
    local points = {}
    for i = 1, count do
        local whole, part = (i - 1) * (#rho - 1) // (count - 1), (i - 1) * (#rho - 1) % (count - 1)
        local before = rho[whole + 1]
        points[i] = part == 0 and before or before + (rho[whole + 2] - before) * part / (count - 1)
    end
    return points
end

---@param recorder Recorder
---@param core Core
local function append_row(recorder, core)
    local rho, theta, phi = core:grid()
    rho = respaced(rho, recorder.nrho)
    for first = 1, #rho, recorder.shells do
        local block = table.move(rho, first, math.min(first + recorder.shells - 1, #rho), 1, {})
        for i, values in ipairs(core:sample(recorder.fields, block, theta, phi)) do
            local name = recorder.fields[i]
            local im = names.quantity(name, "").complex and values.im or nil
            recorder.file:write(name, first - 1, values.re, im)
        end
    end
    recorder.file:commit(core, recorder.branch, select(3, core:domain()), rho)
    recorder.last_s = core:clock()
end

---@param recorder Recorder
---@param when Schedule
---@return Observer
local function observer_for(recorder, when)
    local observer = { next_time = when.next_time, lasting = true }

    function observer.step(state)
        if when.is_due(state) and state.core:clock() ~= recorder.last_s then
            local written, problem = pcall(append_row, recorder, state.core)
            if not written then
                run.cancel(state, observer)
                error(problem .. "; the recording has ended, and keeps its earlier rows", 0)
            end
        end
    end

    -- Another callback may fail before this one's turn, and a rewind may land on a due time.
    observer.finish, observer.start = observer.step, observer.step

    function observer.rewound()
        recorder.branch, recorder.last_s = recorder.branch + 1, nil
    end

    function observer.cancelled()
        recorder.file:close()
    end

    return setmetatable(observer, { __gc = observer.cancelled }) -- so its claim outlasts the file
end

---@param state SimState
---@param path string
---@param options table
---@return Recorder
local function open(state, path, options)
    local core, own = state.core, fingerprint(state, origin_of(state)) or 0
    local recorder = { fields = names.members(options.fields, "sim:record: fields"), branch = 0 }
    local s, steps = core:clock()
    local appends = options.append and host.agree(select(2, host.identify(path)))
    local mode = appends and "append" or options.overwrite and "overwrite" or "new"
    local _, _, anchored = core:domain()
    local file, layout = store.recording(core, path, recorder.fields, mode, anchored, own)
    recorder.file, recorder.nrho, recorder.shells = file, layout.nrho, layout.shells
    if appends then
        local is_other = own * layout.fingerprint > 0
            and math.abs(own / layout.fingerprint - 1) > 1e-9
        local goes_on = not is_other and (s > layout.s or s == layout.s and steps == layout.steps)
        if is_other then
            errors.warn('sim:record: "%s" holds a run from other initial data, so the new rows '
                .. "follow its own as branch %d; give another path to keep the two apart", path,
                layout.branch + 1)
        end
        recorder.branch = layout.branch + (goes_on and 0 or 1)
        recorder.last_s = goes_on and layout.s or nil
        return recorder
    end
    local written, problem = pcall(append_row, recorder, core)
    if not written then
        file:close()
        error(problem, 0)
    end
    return recorder
end

api.define({
    name = "sim:record",
    usage = "sim:record(path, {fields =, ds =})",
    topic = "Files",
    about = "Writes the named fields to an HDF5 file now, and appends them during later runs. "
        .. "Returns a handle with :cancel(). The file can be read at any time, and keeps its rows "
        .. "however the program ends. After a rewind the new rows follow the old, with the next "
        .. 'number in the dataset "branch". So do those of a restarted run, if it appends from '
        .. "an earlier time than the file has reached.",
    options = {
        {
            "fields",
            check.that("a name, a group or a list of those", function(x)
                return type(x) == "string" or check.table.accept(x)
            end),
            required = true,
            about = "what to record",
        },
        schedule.ds,
        schedule.steps,
        { "overwrite", check.boolean, default = false, about = "replace a file of that name" },
        {
            "append",
            check.boolean,
            default = false,
            about = "go on with a recording of the same run and fields, if the file exists",
        },
    },
    words = names.all,
    takes_path = true,
    example = sim.EXAMPLE .. [[
local file = sim:record("waves.h5", { fields = { "psi0", "G" }, ds = 0.05 })
sim:evolve(0.1)
file:cancel()]],
}, function(state, path, options)
    check.path(path, "sim:record: path")
    options = check.options("sim:record", options)
    if options.append and options.overwrite then
        errors.fail("sim:record: give either append or overwrite, not both")
    end
    local when = schedule.new(options, "sim:record")
    local observer = observer_for(open(state, path, options), when)
    observer.start(state) -- an appended row may be due now
    observer.claim =
        { path = path, by = "a recording", remedy = "cancel its handle first", held_open = true }
    return run.observe(state, observer)
end)
