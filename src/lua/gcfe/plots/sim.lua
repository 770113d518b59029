-- sim:plot and sim:live.
local Past = require "gcfe.plots.past"
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local equator = require "gcfe.looking.equator"
local errors = require "gcfe.base.errors"
local labels = require "gcfe.plots.labels"
local landmarks = require "gcfe.plots.landmarks"
local live = require "gcfe.plots.live"
local plot = require "gcfe.plots.plot"
local request = require "gcfe.plots.request"
local run = require "gcfe.running.run"
local sim = require "gcfe.running.sim"
local spec = require "gcfe.plots.spec"
local traces = require "gcfe.plots.traces"

---@class View
---@field figure fun(): Figure of the present state
---@field pasts Past[]? by simulation, for a plot against s

---@type table<string, fun(wish: Request): View>
local VIEWS = {
    profile = require "gcfe.plots.profile",
    map = require "gcfe.plots.map",
    disc = require "gcfe.plots.disc",
    history = require "gcfe.plots.timeline",
    spacetime = require "gcfe.plots.spacetime",
    conformal = require "gcfe.plots.penrose",
}

local PROBES = 25 -- points in rho, at which to look for what the equator hides

---@param wish Request
---@param view View
---@return Figure
local function figure_of(wish, view)
    local drawing, core, members = view.figure(), wish.states[1].core, {}
    if wish.theta then
        for _, selection in ipairs(wish.selections) do
            table.move(selection.members, 1, #selection.members, #members + 1, members)
        end
        local panel = drawing.panels[#drawing.panels]
        panel.remark = equator.remark(core, members, traces.points(core, 2, PROBES), wish.theta,
            wish.phi) or panel.remark
    end
    local heading = wish.title or labels.heading(core:options())
    for _, state in ipairs(wish.states) do
        heading = wish.title or labels.heading(state.core:options()) == heading and heading or nil
    end
    if drawing.columns and drawing.columns > 1 then
        drawing.title = heading
    else
        drawing.panels[1].title = not wish.title and heading or nil
    end
    return drawing
end

api.define({
    name = "sim:plot",
    usage = "sim:plot(what [, options])",
    topic = "Plots",
    about = "Draws a quantity, a group, \"constraints\", a function of (rho, theta, phi), or a "
        .. "list of those. \"mass\" gives the Bondi mass and the horizon's against time. With no "
        .. "file, the plot appears in a window if there is a display, and otherwise in the "
        .. "terminal. A plot that shows the past replays the run from its snapshots, so it needs "
        .. "no preparation but takes about as long as the run did.",
    options = request.OPTIONS,
    words = request.words,
    takes_path = true,
    example = sim.EXAMPLE .. [[
sim:evolve(0.3)
sim:plot("psi")
sim:plot("psi0", { kind = "map", file = "wave.png" })]],
}, function(state, what, options)
    local wish = request.read("sim:plot", state, what, options)
    return plot.show(figure_of(wish, VIEWS[wish.kind](wish)), wish)
end)

---For frames that are tied to the run and not to the clock: one for each multiple of ds, or for an
---animation one every few steps.
---@param wish Request
---@param movie Movie
---@param state SimState
---@return (fun(): number)? count a new frame is due whenever this changes
local function frame_counter(wish, movie, state)
    if wish.ds then
        return function()
            return state.core:clock() * (1 + run.ROUNDING) // wish.ds
        end
    elseif movie.animated then
        return function()
            return select(2, state.core:clock()) // Past.stride_for(state.core)
        end
    end
end

---A second writer would ruin an animation. Any other file is written whole each time, so there
---another plot is only warned.
---@param path string
---@param animated boolean
---@return Claim
local function claim_on(path, animated)
    return { path = path, by = "a live plot", remedy = "cancel its handle first",
        allows = function(call)
            local plots = call:find("plot$") or call == "sim:live" or call == "sim:follow_scri"
            if plots and not animated then
                errors.warn_here('%s: a live plot is writing "%s" too, until its handle is '
                    .. "cancelled", call, path)
                return true
            end
        end }
end

---What a live plot does as one of its simulations runs.
---@param wish Request
---@param movie Movie
---@param state SimState
---@param past Past?
---@return Observer
local function observer_for(wish, movie, state, past)
    local count, shown = frame_counter(wish, movie, state), nil
    local handover = landmarks.handover(state.core)
    local observer = { claim = wish.file and claim_on(wish.file, movie.animated) }
    function observer.start()
        shown = count and count()
        movie:start()
    end
    function observer.step()
        if handover ~= landmarks.handover(state.core) then -- the values have another scale now
            handover, movie.extents = landmarks.handover(state.core), {}
        end
        if past then
            past:step()
        end
        if not count then
            movie:tick()
        elseif count() == shown then
            movie:idle()
        else
            shown = count()
            movie:frame()
        end
    end
    function observer.finish()
        movie:finish()
    end
    function observer.rewound()
        if past then
            past:update()
        end
        movie:restart()
    end
    return observer
end

api.define({
    name = "sim:live",
    usage = "sim:live(what [, options])",
    topic = "Plots",
    about = "As sim:plot, and redraws during every later step and evolve, until the handle that it "
        .. "returns is cancelled. It draws at most 20 times a second, less often where that would "
        .. "slow the run, and never changes the steps taken. A .gif file becomes an animation; any "
        .. "other file always holds the latest frame.",
    options = spec.join(request.OPTIONS, {
        { "ds", check.positive, about = "draws a frame at the first step past each multiple of "
            .. "ds, and holds the run back so that every frame is seen" },
    }),
    words = request.words,
    takes_path = true,
    example = sim.EXAMPLE .. [[
local plot = sim:live("G")
sim:evolve(0.2)
plot:cancel()]],
}, function(state, what, options)
    local wish = request.read("sim:live", state, what, options)
    local view = VIEWS[wish.kind](wish)
    if wish.functions then
        view.figure() -- one that fails does so now, and leaves no live plot to spoil the next run
    end
    local movie = live.new(function()
        for _, past in ipairs(view.pasts or {}) do
            past:update()
        end
        return figure_of(wish, view)
    end, wish)
    local observers, handle = {}, nil
    local function cancel()
        movie:close()
        for k, observer in ipairs(observers) do
            run.cancel(wish.states[k], observer)
        end
    end
    for k, followed in ipairs(wish.states) do
        observers[k] = observer_for(wish, movie, followed, view.pasts and view.pasts[k])
        observers[k].cancelled = cancel
        local own = run.observe(followed, observers[k])
        handle = handle or own
    end
    if not movie.streamed then
        movie:finish()
    end
    return handle
end)
