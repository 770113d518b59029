-- Reading null infinity: sim:bondi, sim.u and sim:follow_scri.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local history = require "gcfe.running.history"
local incoming = require "gcfe.running.incoming"
local noise = require "gcfe.scri.noise"
local plot = require "gcfe.plots.plot"
local recorder = require "gcfe.scri.recorder"
local run = require "gcfe.running.run"
local signal = require "gcfe.scri.signal"
local sim = require "gcfe.running.sim"
local solver = require "gcfe.c.solver"
local spec = require "gcfe.plots.spec"
local thinning = require "gcfe.scri.thinning"
local vector = require "gcfe.values.vector"
local verdict = require "gcfe.running.verdict"
local waveform = require "gcfe.scri.waveform"
local wplot = require "gcfe.scri.plot"

local LARGEST_ROUGHNESS = 2e-3

-- A first cut at this multiple of the s at which scri came in has missed part of a signal, unless
-- the flux is only rounding.
local LATE, ROUNDING = 1.02, 1e-20

-- The noise is first judged after this many masses, and anew when the signal has grown by a factor.
local FIRST_JUDGED, GROWTH = 5, 1.2

---@param state SimState
---@param bondi Bondi
---@param estimates CutErrors
local function warn_of_errors(state, bondi, estimates)
    local options = state.core:options()
    local is_flat = signal.is_flat(options) -- and then the last cuts have only rounding on them
    if recorder.review_mass(state, "sim:bondi") then
        return
    elseif estimates.roughness > LARGEST_ROUGHNESS and not is_flat then
        errors.warn_here("sim:bondi: next to scri the fields change too fast for nrho = %d, and "
            .. "may be off by %s of themselves; use more points in rho, or an earlier time",
            options.nrho, format.number(estimates.roughness, 1))
    elseif estimates.lost_at > 0 then
        errors.warn_here("sim:bondi: the cut was lost at s = %s, so the energy and the momentum "
            .. "are in another Bondi frame than before then", format.number(estimates.lost_at))
    elseif bondi.mass < -1e-6 * (is_flat and options.scale or options.m)
        and options.lambda == 0 then -- a deformed scri may have a negative energy
        errors.warn_here("sim:bondi: the mass is negative, which a run that is accurate and free "
            .. "of naked singularities cannot give; %s", (verdict.advice(state)))
    end
end

---@param state SimState
---@return table
local function charges(state)
    local s, totals, estimates = state.core:clock(), state.core:bondi()
    warn_of_errors(state, totals, estimates)
    vector.adopt(totals.momentum)
    totals.angular_momentum = vector.adopt(state.core:angular_momentum())
    return format.printable(totals, function()
        return format.columns {
            { "on scri at s", format.number(s, 10) },
            { "energy", format.number(totals.energy, 10) },
            { "momentum", tostring(totals.momentum) },
            { "angular_momentum", tostring(totals.angular_momentum) },
            { "mass", format.number(totals.mass, 10) },
            { "flux", format.number(totals.flux, 10) },
        }
    end)
end

local CHARGES_EXAMPLE = "local sim = gcfe.schwarzschild{ nrho = 41, ntheta = 4 }\nsim:evolve(0.9)\n"

api.define({
    name = "sim:bondi",
    usage = "sim:bondi()",
    topic = "Scri",
    about = "Returns the Bondi energy, momentum, angular_momentum, mass and flux on the cut where "
        .. "the current slice meets scri. The vectors are {x, y, z}, and the flux is -d energy/ds. "
        .. "It needs lambda = 0. The charges belong to the frame of the first cut, which a wave "
        .. "may have set moving against the hole. So a hole's kick is the change of the momentum, "
        .. "and not its value; w.kick gives it more accurately. The angular momentum is Dray and "
        .. "Streubel's, about the origin of the cuts of constant u.",
    example = CHARGES_EXAMPLE .. "print(sim:bondi())",
}, function(state)
    if state.core:traits().timelike then
        errors.fail("sim:bondi: the scri of anti-de Sitter space is timelike, and has no Bondi "
            .. "energy; use sim:charges()")
    end
    return charges(state)
end)

api.define({
    name = "sim:charges",
    usage = "sim:charges()",
    topic = "Scri",
    about = "Returns {energy, momentum, angular_momentum, mass, flux} on scri, whatever its kind. "
        .. "For lambda = 0 it is sim:bondi(), and w:radiated gives the change of each. In anti-de "
        .. "Sitter space they are integrals of the stress tensor: the flux is minus the rate of "
        .. "work, the mass is the energy, and the momentum swings to and fro.",
    example = CHARGES_EXAMPLE .. "print(sim:charges().angular_momentum.z)",
}, charges)

api.define({
    name = "sim.u",
    usage = "sim.u",
    topic = "Scri",
    about = "The Bondi time of the present cut, once sim:follow_scri has begun; else nil. In "
        .. "anti-de Sitter space it is scri's time, and the same as sim.s.",
    example = waveform.EXAMPLE .. "sim:step(10)\nprint(sim.u)",
}, function(state)
    return (state.core:bondi_time())
end)

---Evolves until scri comes in, and lets Bondi time begin.
---@param state SimState
---@param nrho integer?
---@return boolean arrived false if a watch ended the run first
local function reach_scri(state, nrho)
    local arrival, begun = state.core:scri_arrival(nrho), state.core:bondi_time()
    if not begun then
        local watched = run.drive(state, { limit = arrival, name = "sim:follow_scri" })
        if watched and state.core:clock() < arrival then
            return false
        end
    end
    local ok, problem = pcall(state.core.follow, state.core,
        nrho or not begun and thinning.first(state) or nil)
    if not ok then
        verdict.fail(state, problem)
    end
    thinning.allow(state, nrho, begun)
    if not begun and state.core:clock() > LATE * arrival and state.core:bondi().flux > ROUNDING then
        errors.warn("sim:follow_scri: the signal starts only now, at s = %s, and lacks all that "
            .. "was radiated since scri came in. For the whole of it, %s",
            format.number((state.core:clock())), history.earliest(state) < 0.98 * arrival
            and ("call sim:rewind(%s) and then follow_scri again"):format(
                format.number(0.99 * arrival, 3))
            or ("call follow_scri on a new run, before s = %s"):format(format.number(arrival, 4)))
    end
    if nrho or not begun then
        history.barrier(state)
    end
    return true
end

---@param state SimState
---@param options table
---@return Observer
local function live_plot(state, options)
    local shown = { file = options.file, title = options.title,
        xrange = { 0, options.to < math.huge and math.max(options.to, 1e-9)
            or 8 * state.core:options().scale } }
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
            local least = 1e-3 * recorder.CUT_SPACING
                * signal.time_scale(state.signal, state.core:options())
            return state.core:clock() + math.max(to - u + 1e-9 * least, least) * ds_du
        end,
    }
end

---@param state SimState
---@param options table
---@return string? lost why the accuracy is gone
---@return integer rows how much of it can be trusted
---@return boolean? watched whether a watch ended the run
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
    local function now() -- past the last cut of flat space there is none
        return state.core:bondi_time() or math.huge
    end
    local measure = signal.is_flat(state.core:options())
        and function(u) -- which the grid's own time goes by
            return math.atan(u, 2 * state.core:options().scale)
        end or math.abs
    local ok, result = pcall(run.drive, state, {
        name = "sim:follow_scri",
        done = function()
            return watch.lost or now() >= options.to
        end,
        fraction = function()
            return (measure(now()) - measure(first)) / (measure(options.to) - measure(first))
        end,
    })
    if not ok then
        return (state.core:handover() or state.core:traits().timelike) and state.refusal
            or error(result, 0), watch.good_rows
    end
    recorder.check(state)
    return watch.lost, watch.good_rows, result and now() < options.to
end

---Collective. What is wrong with a waveform as a whole. That of a hole which nothing has struck
---may be all noise by right.
---@param state SimState
---@param w Waveform
---@return string? fault
local function fault_of(state, w)
    if state.core:traits().timelike then
        return nil -- gcfe.scri.work has spoken
    end
    local watch = recorder.watch(state)
    local fault = watch.accuracy and recorder.energy_error(state.core, watch.accuracy.drift)
    if not fault and w.u[#w.u] >= math.max(GROWTH * (watch.judged or 0), FIRST_JUDGED * w.mass)
        and (incoming.has_wave(state.core) or state.edits[1]) then
        watch.judged = w.u[#w.u]
        return noise.main_fault(w, "news", true)
    end
    return fault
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
        .. "first cut. For gcfe.anti_de_sitter, u is scri's own time s, and the waveform has the "
        .. "stress tensor on scri. Flat space with centre = true needs no hand-over, and without "
        .. "to it is followed up to timelike infinity.",
    options = spec.join({
        { "to", check.non_negative,
            about = "the Bondi time, a length like m; needed, but in flat space with a centre" },
        { "nrho", check.integer(1, solver.limits.nrho),
            about = "the points in rho from the hand-over on; by default as many as before, or "
                .. "after a packet ever fewer, as it goes in" },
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
    if not options.to and not signal.is_flat(state.core:options()) then
        errors.fail("sim:follow_scri needs the option to: the Bondi time, a length like m")
    end
    options.to = options.to or math.huge
    local lost, good, watched
    if state.signal and not state.core:bondi_time() then -- it has been followed to its end
        lost, good = recorder.watch(state).lost, recorder.watch(state).good_rows or math.huge
    elseif reach_scri(state, options.nrho) then
        lost, good, watched = follow(state, options)
    else
        return nil
    end
    local stopped = lost or watched and "a watch ended the run" or nil
    local rows = table.move(state.signal, 1, math.min(good, #state.signal), 1, {})
    local w = waveform.new(rows, state.core:options(), stopped, state)
    local advice = (verdict.advice(state))
    local fault = not lost and fault_of(state, w)
    noise.attach(w, advice, lost or fault)
    if lost then
        errors.warn("sim:follow_scri: the accuracy is gone, so the signal ends at u = %s: %s",
            format.number(signal.u(rows[#rows]), 4), lost)
    elseif fault then
        errors.warn("sim:follow_scri: %s; %s", fault, verdict.blame(state))
    end
    return w.self
end)
