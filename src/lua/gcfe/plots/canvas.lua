-- Draws figures through one gnuplot, and turns every failure into one message.
local Process = require "gcfe.plots.process"
local destination = require "gcfe.plots.destination"
local errors = require "gcfe.base.errors"
local figure = require "gcfe.plots.figure"
local gnuplot = require "gcfe.c.gnuplot"
local host = require "gcfe.c.host"
local screen = require "gcfe.plots.screen"

---@class Canvas
---@field destination Destination
---@field process Process
---@field deliver Delivery? while a figure is with gnuplot
---@field seconds number? that the last figure took, from gnuplot's start on it
---@field problem string? set once it has failed
local Canvas = {
    ---While this is set, only files are drawn.
    muted = false,
    ---@type fun(canvas: Canvas, drawing: Figure)? is told of each figure that is drawn
    witness = nil,
}
Canvas.__index = Canvas

-- gnuplot times itself, since its answer may lie unread for the length of a step.
local TIMED = "began = time(0.0)\n%sprinterr 'seconds: ', time(0.0) - began\n"

local last_problem

---@type Process[] of live plots that have ended; their windows stay until the next plot has one
local retired = {}

---Says what went wrong. A script that keeps on plotting hears of one cause only once.
---@param problem string
---@param loss string what it cost
function Canvas.complain(problem, loss)
    if not gnuplot.interrupted() and (problem ~= last_problem or host.isatty(0)) then
        io.stderr:write(screen.can_redraw() and host.isatty(2) and "\r\27[K" or "")
        errors.warn("%s; %s", problem, loss)
    end
    last_problem = problem
end

---@param where Destination
---@param process Process? by default, its own
---@return Canvas
function Canvas.new(where, process)
    while where.kind == "window" and retired[1] do
        table.remove(retired):close()
    end
    return setmetatable({ destination = where, process = process or Process.new() }, Canvas)
end

---Hands a figure over, without waiting.
---@param drawing Figure
---@param extents Extent[]?
function Canvas:submit(drawing, extents)
    local kind = self.destination.kind
    if Canvas.muted and kind ~= "file" and kind ~= "animation" then
        return
    elseif Canvas.witness then
        Canvas.witness(self, drawing)
    end
    figure.fit(drawing, extents)
    local commands, deliver = self.destination.prepare(drawing)
    local sent, problem = self.process:send(TIMED:format(commands))
    self.deliver, self.problem = sent and deliver, problem
end

---Shows or writes the figure, if gnuplot has finished it.
---@param wait boolean
---@return boolean finished whether this call finished it, well or badly
function Canvas:collect(wait)
    if not self.deliver then
        return false
    end
    local reply, problem = self.process:receive(wait)
    if reply == false then
        return false
    end
    local deliver, began = self.deliver, host.now()
    self.deliver = nil
    self.problem = self.destination.by_gnuterm and self.process.unfit or problem or reply.error
        or deliver(reply.output)
    local drawn = reply and tonumber(reply.remarks:match("seconds:%s*(%S+)") or "")
    self.seconds = (drawn or 0) + host.now() - began
    last_problem = self.problem and last_problem
    return true
end

function Canvas:close()
    self.deliver = nil
    if self.destination.kind == "window" and not self.problem then
        table.insert(retired, self.process)
    else
        self.process:close()
    end
    if self.destination.close then
        self.destination.close()
    end
end

-- Still plots share a gnuplot; another keeps their window, and a third the device of GNUTERM.
local shared = {}

---Draws a still figure. Only rank 0 draws.
---@param drawing Figure
---@param target Target
---@return string? problem
function Canvas.still(drawing, target)
    if host.rank ~= 0 then
        return nil
    end
    local where = destination.open(target)
    local key = where.kind == "terminal" and "file" or where.kind
    shared[key] = shared[key] or Process.new()
    local canvas = Canvas.new(where, shared[key])
    canvas:submit(drawing)
    canvas:collect(true)
    if canvas.problem then
        canvas.process:close() -- it may have been left in the middle of a figure
        Canvas.complain(canvas.problem, "the plot was not made")
    end
    return canvas.problem
end

return Canvas
