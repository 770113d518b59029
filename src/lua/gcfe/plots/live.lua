-- A figure that is redrawn as a run goes on, as often as its cost allows.
--
-- Under MPI every rank makes the same calls. Rank 0 alone draws and reads the clock, and the others
-- learn from it when to build a frame, since building one may call the solver.
local Canvas = require "gcfe.plots.canvas"
local destination = require "gcfe.plots.destination"
local figure = require "gcfe.plots.figure"
local gnuplot = require "gcfe.c.gnuplot"
local host = require "gcfe.c.host"
local screen = require "gcfe.plots.screen"

local live = {
    ---Set by a host that calls `settle` after each command. Plots in the terminal then stay
    ---pinned from one run to the next.
    host_settles = false,
}

local INTERVAL = 0.05 -- the least time between frames
local SHARE = 0.07 -- of the time, for building frames and for gnuplot, which needs a core too
local BURST = 5 -- runs in quick succession that each end with a frame

---@class Movie
---@field build fun(): Figure
---@field target Target
---@field canvas Canvas? on rank 0
---@field animated boolean whether it goes to a GIF
---@field streamed boolean whether it goes to a pipe, which gets only the last frame of each run
---@field extents Extent[]
---@field began number when the latest frame was begun
---@field built number? the seconds that it took to build
---@field cost number the seconds that it took in all
---@field ticked number? when the latest step ended
---@field finished number? when the latest run ended
---@field due number when the next may be begun
---@field stale boolean whether the run has gone on since
---@field burst integer how many runs have followed each other closely
---@field closed boolean?
local Movie = {}
Movie.__index = Movie

---@type table<Movie, table> plots that are behind, each with an object whose finalizer draws it
local deferred = {}

---@param build fun(): Figure
---@param target Target
---@return Movie
function live.new(build, target)
    local movie = { build = build, target = target, extents = {}, began = 0, cost = 0, due = 0,
        stale = true, burst = 0 }
    movie.canvas = host.rank == 0 and Canvas.new(destination.open(target, true)) or nil
    local kind = movie.canvas and movie.canvas.destination.kind
    movie.animated, movie.streamed = host.agree(kind == "animation"), host.agree(kind == "stream")
    return setmetatable(movie, Movie)
end

---@return boolean whether this rank has a canvas that works
function Movie:draws()
    return self.canvas ~= nil and not self.canvas.problem
end

---@return number seconds from one frame to the next
function Movie:period()
    return math.max(INTERVAL, self.cost / SHARE)
end

---@param wait boolean?
function Movie:collect(wait)
    local canvas = self.canvas
    if canvas and canvas:collect(wait) then
        -- The first frame also pays for fonts and a window, and says little of those to come.
        self.cost = self.built + math.min(canvas.seconds, self.warm and math.huge or INTERVAL / 2)
        self.warm, self.due = true, self.began + self:period()
    end
    if canvas and canvas.problem then
        self.canvas = nil
        canvas:close()
        Canvas.complain(canvas.problem, "the live plot has ended")
    end
end

---Begins a frame, once the one before is out.
function Movie:draw()
    self:collect(true)
    self.began, self.stale, deferred[self] = host.now(), false, nil
    local drawing = self.build()
    figure.restyle(drawing, self.target)
    if self:draws() then
        self.canvas:submit(drawing, self.extents)
        self.built = host.now() - self.began
        self:collect(false)
    end
end

---Before a run. The picture is up to date, so the next frame can wait its turn.
function Movie:start()
    self.ticked = host.now()
    if self.burst == 0 and not self.stale then
        self.due = self.ticked + self:period()
    end
end

---Says that the run has gone on, and shows a frame if gnuplot has just finished one.
function Movie:idle()
    self.stale = true
    self:collect(false)
end

---As `idle`, and begins a frame if one is due. It waits for gnuplot only if steps are so slow
---that the frame would otherwise be shown late.
function Movie:tick()
    local slow = self.ticked and host.now() - self.ticked > 2 * self:period()
    self:idle()
    local ready = self:draws() and not self.canvas.deliver and host.now() >= self.due
    if not (self.closed or self.streamed) and host.agree(ready) then
        self:draw()
        self:collect(slow)
    end
    self.ticked = host.now()
end

---Draws a frame that must not be missed. On a screen, it holds the run to a pace fit to watch.
function Movie:frame()
    self.stale = true
    if not (self.closed or self.streamed) and host.agree(self:draws()) then
        self:collect(true)
        local kind = self:draws() and self.canvas.destination.kind
        if (kind == "window" or kind == "terminal") and not Canvas.muted then
            gnuplot.rest(self.began + INTERVAL - host.now())
        end
        self:draw()
    end
end

---Brings the picture up to date, and waits for it.
function Movie:flush()
    if not self.closed and self.stale and host.agree(self:draws()) then
        self:draw()
    end
    self:collect(true)
    deferred[self] = nil
end

---Puts the last frame off. The finalizer is newer than the simulation and than gnuplot, so at exit
---it runs before theirs.
function Movie:defer()
    deferred[self] = setmetatable({}, { __gc = function(guard)
        if deferred[self] == guard then
            pcall(self.flush, self)
        end
    end })
end

---Ends a run with a frame. In a loop of short runs, frames keep to their pace instead, and the
---last is drawn by `settle` or at exit.
function Movie:finish()
    local hurried = host.now() < (self.finished or 0) + math.max(INTERVAL, self.cost)
    self.burst = hurried and self.burst + 1 or 0
    if self.burst >= BURST and host.ranks == 1 and not self.closed then
        if self.stale then
            self:defer()
        end
        self:collect(true)
    else
        self:flush()
    end
    self.finished = host.now()
    if not live.host_settles and self.burst < BURST then
        screen.release()
    end
end

---Redraws after a jump back in time, with axes that fit afresh.
function Movie:restart()
    self.extents, self.stale = {}, true
    if not self.streamed then
        self:finish()
    end
end

---Ends with a frame of the present state, which stays where it is.
function Movie:close()
    self:flush()
    self.closed = true
    if self.canvas then
        self.canvas:close()
        self.canvas = nil
    end
end

---Draws the frames that were put off, and frees the terminal for a prompt.
function live.settle()
    for movie in pairs(deferred) do
        pcall(movie.flush, movie)
    end
    deferred = {}
    screen.release()
end

return live
