-- Reading null infinity: sim:bondi, sim.u and sim:follow_scri.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local history = require "gcfe.running.history"
local plot = require "gcfe.plots.plot"
local recorder = require "gcfe.scri.recorder"
local run = require "gcfe.running.run"
local signal = require "gcfe.scri.signal"
local sim = require "gcfe.running.sim"
local solver = require "gcfe.c.solver"
local spec = require "gcfe.plots.spec"
local verdict = require "gcfe.running.verdict"
local waveform = require "gcfe.scri.waveform"
local wplot = require "gcfe.scri.plot"

local LARGEST_ROUGHNESS = 2e-3

---@param core Core
---@param bondi Bondi
---@param estimates CutErrors
local function warn_of_errors(core, bondi, estimates)
    local warning = recorder.energy_error(core, estimates.drift)
    if warning then
        errors.warn_here("sim:bondi: %s", warning)
    elseif estimates.roughness > LARGEST_ROUGHNESS then
        errors.warn_here("sim:bondi: next to scri the fields change too fast for nrho = %d, and "
            .. "may be off by %s of themselves; use more points in rho, or an earlier time",
            core:options().nrho, format.number(estimates.roughness, 1))
    elseif estimates.lost_at > 0 then
        errors.warn_here("sim:bondi: the cut was lost at s = %s, so the energy and the momentum "
            .. "are in another Bondi frame than before then", format.number(estimates.lost_at))
    elseif bondi.mass < 0 and bondi.mass < -1e-6 * core:options().m then
        errors.warn_here("sim:bondi: the mass is negative, which a run that is accurate and free "
            .. "of naked singularities cannot give; %s", verdict.advice(core))
    end
end

api.define({
    name = "sim:bondi",
    usage = "sim:bondi()",
    topic = "Scri",
    about = "Returns the Bondi energy, momentum, mass and flux on the cut where the current slice "
        .. "meets scri. The momentum is {x, y, z}, and the flux is -d energy/ds. It needs "
        .. "lambda = 0.",
    example = "local sim = gcfe.schwarzschild{ nrho = 41, ntheta = 4 }\n"
        .. "sim:evolve(0.9)\nprint(sim:bondi())",
}, function(state)
    local s, bondi, estimates = state.core:clock(), state.core:bondi()
    warn_of_errors(state.core, bondi, estimates)
    local p = bondi.momentum
    p.x, p.y, p.z = p[1], p[2], p[3]
    format.printable(p, function()
        return ("{%s, %s, %s}"):format(format.number(p.x), format.number(p.y), format.number(p.z))
    end)
    return format.printable(bondi, function()
        return format.columns {
            { "on scri at s", format.number(s, 10) },
            { "energy", format.number(bondi.energy, 10) },
            { "momentum", tostring(bondi.momentum) },
            { "mass", format.number(bondi.mass, 10) },
            { "flux", format.number(bondi.flux, 10) },
        }
    end)
end)

api.define({
    name = "sim.u",
    usage = "sim.u",
    topic = "Scri",
    about = "The Bondi time of the present cut, once sim:follow_scri has begun; else nil.",
    example = waveform.EXAMPLE .. "sim:step(10)\nprint(sim.u)",
}, function(state)
    return (state.core:bondi_time())
end)

---The solver's advice for a run that ends before scri has come in does not know what it is for.
---@param message string
---@return string
local function before_scri(message)
    return (message:gsub(", or follow_scri", ", or spheres that are better centred on the hole")
        :gsub("try an earlier end, a weaker wave, or a range of rho that leaves that place out",
            "no curve of this grid reaches scri before then, so let rho extend further out and "
            .. "start less deep, or try a weaker wave"))
end

---Evolves until scri comes in, and lets Bondi time begin.
---@param state SimState
---@param nrho integer?
---@return boolean arrived false if a watch ended the run first
local function reach_scri(state, nrho)
    local arrival, begun = state.core:scri_arrival(nrho), state.core:bondi_time()
    if not begun then
        local ok, result = pcall(run.drive, state, { limit = arrival, name = "sim:follow_scri" })
        if not ok then
            error(type(result) == "string" and before_scri(result) or result, 0)
        elseif result and state.core:clock() < arrival then
            return false
        end
    end
    state.core:follow(nrho)
    if nrho or not begun then
        history.barrier(state)
    end
    return true
end

---Why the anchored gauge can take no further step, if that is so.
---@param core Core
---@return string?
local function obstacle(core)
    if not core:handover() then
        return nil
    end
    local twin = core:copy()
    local ok, problem = pcall(function()
        twin:step(twin:next_time(math.huge))
    end)
    twin:free()
    return not ok and problem:gsub("^.-:%d+: ", "") or nil
end

---@param state SimState
---@param options table
---@return Observer
local function live_plot(state, options)
    local shown = { file = options.file, xrange = { 0, math.max(options.to, 1e-9) },
        title = options.title }
    local movie = plot.live(function()
        return wplot.figure(waveform.new(state.signal, state.core:options()), shown)
    end, options)
    return {
        step = function()
            movie:tick()
        end,
        cancelled = function()
            movie:flush()
            movie:close()
        end,
    }
end

---A step that ends just past u = `to`.
---@param to number
---@return Observer
local function landing_on(to)
    return {
        lasting = true,
        next_time = function(state)
            local u, ds_du = state.core:bondi_time()
            local least = 1e-3 * recorder.CUT_SPACING * signal.mass(state.signal)
            return state.core:clock() + math.max(to - u + 1e-9 * least, least) * ds_du
        end,
    }
end

---@param state SimState
---@param options table
---@return string? stopped why the signal ends early
---@return integer rows how much of it can be trusted
local function follow(state, options)
    local watch, first = recorder.watch(state), state.core:bondi_time()
    local observers = { landing_on(options.to) }
    local _ <close> = setmetatable({}, {
        __close = function()
            watch.tolerance = nil
            for _, observer in ipairs(observers) do
                run.cancel(state, observer)
            end
        end,
    })
    watch.tolerance, watch.lost, watch.checked_u = options.tolerance, nil, nil
    recorder.step(state)
    observers[2] = (options.live or options.file) and live_plot(state, options) or nil
    for _, observer in ipairs(observers) do
        run.observe(state, observer)
    end
    local ok, problem = pcall(run.drive, state, {
        name = "sim:follow_scri",
        done = function()
            return watch.lost or state.core:bondi_time() >= options.to
        end,
        fraction = function()
            return (state.core:bondi_time() - first) / (options.to - first)
        end,
    })
    if not ok then
        return obstacle(state.core) or error(problem, 0), watch.good_rows
    end
    recorder.check(state)
    return watch.lost, watch.good_rows
end

api.define({
    name = "sim:follow_scri",
    usage = "sim:follow_scri{to=u [, nrho=]}",
    topic = "Scri",
    about = "Evolves on to the Bondi time u, and returns the waveform. It takes any slice with one "
        .. "black hole and lambda = 0, and waits for scri to come in; u is 0 on the first cut that "
        .. "it sees. Soon after, it hands the run over to a gauge that lasts: rho then runs from "
        .. "0, inside the hole, to 1, on scri, and s goes on at the pace of u. Later calls, and "
        .. "sim:step and sim:evolve, extend the same signal. If the accuracy is lost, it warns, "
        .. "and returns the signal up to there. It returns nil if a watch ends the run before the "
        .. "first cut.",
    options = spec.join({
        { "to", check.non_negative, required = true, about = "the Bondi time, a length like m" },
        { "nrho", check.integer(1, solver.limits.nrho),
            about = "the points in rho from the hand-over on; by default as many as before" },
        { "tolerance", check.positive, default = recorder.TOLERANCE,
            about = "the largest violation of the Weyl constraint, relative to the curvature, "
                .. "and of the energy's balance" },
        { "live", check.boolean, about = "whether to plot the signal as it comes in" },
    }, spec.TARGET),
    takes_path = true,
    example = waveform.EXAMPLE .. "print(w)",
}, function(state, given)
    local options = check.options("sim:follow_scri", given)
    sim.require_idle(state, "sim:follow_scri")
    if not reach_scri(state, options.nrho) then
        return nil
    end
    local stopped, good = follow(state, options)
    local rows = table.move(state.signal, 1, math.min(good, #state.signal), 1, {})
    local w = waveform.new(rows, state.core:options(), stopped)
    local warning = recorder.energy_error(state.core, recorder.watch(state).accuracy.drift)
    if stopped then
        errors.warn("sim:follow_scri: the accuracy is gone, so the signal ends at u = %s: %s",
            format.number(signal.u(rows[#rows]), 4), stopped)
    elseif warning then
        errors.warn("sim:follow_scri: %s", warning)
    end
    return w.self
end)
