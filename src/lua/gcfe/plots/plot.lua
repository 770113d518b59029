-- gcfe.plot and gcfe.gnuplot: plots of the user's own numbers.
local Canvas = require "gcfe.plots.canvas"
local Process = require "gcfe.plots.process"
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local destination = require "gcfe.plots.destination"
local figure = require "gcfe.plots.figure"
local host = require "gcfe.c.host"
local live = require "gcfe.plots.live"
local screen = require "gcfe.plots.screen"
local spec = require "gcfe.plots.spec"

local plot = {}

---Draws a still figure, as every public function does.
---@param drawing Figure
---@param target Target
---@return false? failed nothing is returned if the plot was made
function plot.show(drawing, target)
    figure.restyle(drawing, target)
    local failed = host.agree(Canvas.still(drawing, target) ~= nil)
    host.poll()
    if failed then
        return false
    end
end

---@param target Target
---@return number panels that can be read when they stand one above another
function plot.room(target)
    local on_screen = host.rank == 0 and not (target.file or destination.inline)
        and screen.can_redraw() and destination.default() == "terminal"
    return on_screen and screen.sheet(false, 3).rows // 10 or math.huge
end

---@param given table as gcfe.plot takes it
---@param label string? for error messages
---@param target Target? the user's options, if they are apart from `given`
---@return false? failed
function plot.draw(given, label, target)
    local drawing, own = spec.read(given, label or "gcfe.plot")
    return plot.show(drawing, target or own)
end

---A figure to redraw: call its `tick` often, `finish` after each run, and `close` at the end.
---@param describe fun(): table the present figure, as gcfe.plot takes it
---@param target Target?
---@return Movie
function plot.live(describe, target)
    return live.new(function()
        return (spec.read(describe(), "live plot"))
    end, target or {})
end

api.define({
    name = "gcfe.plot",
    usage = "gcfe.plot{ {x=, y=, label=, style=}, ..., title=, file=, ... }",
    topic = "Plots",
    about = "Draws your own series. A series is a table with y (a list of numbers, or a function "
        .. "of x) and any of x, label, color, width and style, which is \"lines\", \"points\", "
        .. "\"linespoints\", \"dashed\" or \"dotted\". A NaN leaves a gap. Complex "
        .. "values give Re y and Im y, or with log their modulus. "
        .. "With z, a list of rows, "
        .. "one for each y, the series is a colour map; with levels as well, contour lines. "
        .. "Like every plot, it returns false after a warning if gnuplot or the file fails.",
    options = spec.OPTIONS,
    takes_path = true,
    example = [[
gcfe.plot{
  { y = math.sin, label = "sine" },
  { x = { 1, 3 }, y = { 0.8, 0.1 }, label = "data", style = "points" },
  xrange = { 0, 6.3 }, xlabel = "x", title = "A first plot",
}]],
}, function(given)
    return plot.draw(given)
end)

local raw = Process.new(true)

---@param commands string
---@return string? problem
local function send_raw(commands)
    if not raw.child and destination.default() == "terminal" and not os.getenv("GNUTERM") then
        local sheet = screen.sheet(false, 1)
        commands = ("set terminal dumb nofeed size %d, %d\n%s"):format(sheet.columns - 1,
            sheet.rows, commands)
    end
    local reply, problem = raw:run(commands)
    if not reply then
        return problem
    end
    io.stdout:write(reply.output, reply.output:find("\n[^\n]* $") and "\n" or "")
    io.stdout:flush()
    problem = reply.error
    if raw.unfit and commands:find("set%s+term") then
        raw.unfit = nil
    elseif raw.unfit and commands:find("plot") then
        problem = raw.unfit
    end
    io.stderr:write(problem and "" or reply.remarks)
    return problem
end

api.define({
    name = "gcfe.gnuplot",
    usage = "gcfe.gnuplot(text)",
    topic = "Plots",
    about = "Sends raw commands to gnuplot, and shows what it prints. They go to a gnuplot of "
        .. "their own, whose settings last from call to call and do not touch other plots; to "
        .. "adjust those, use their gnuplot option. It returns false after a warning if a command "
        .. "fails. The text is run as it is, and gnuplot can run shell commands.",
    example = 'gcfe.gnuplot("plot [0:0.25] sin(4 * pi * x)**8")',
}, function(commands)
    check.string(commands, "gcfe.gnuplot: text")
    local problem = host.rank == 0 and send_raw(commands)
    if problem then
        Canvas.complain(problem, "the commands did not all run")
    end
    host.poll()
    if host.agree(problem) then
        return false
    end
end)

return plot
