-- Where a figure goes: a file, a window, the terminal, or the device that GNUTERM names.
local Process = require "gcfe.plots.process"
local check = require "gcfe.base.arguments"
local errors = require "gcfe.base.errors"
local gif = require "gcfe.plots.gif"
local graphic = require "gcfe.plots.graphic"
local layout = require "gcfe.plots.layout"
local screen = require "gcfe.plots.screen"
local text = require "gcfe.plots.text"
local words = require "gcfe.plots.words"

---@alias Delivery fun(output: string): string? takes gnuplot's output, and returns any problem

---@class Destination
---@field kind "file"|"animation"|"window"|"terminal"|"stream"
---@field prepare fun(drawing: Figure): string, Delivery
---@field by_gnuterm boolean? whether it draws on the terminal that gnuplot starts with
---@field close fun()?

---@class Target the options of spec.TARGET
---@field file string?
---@field size integer[]?
---@field fontsize number?
---@field gnuplot string?
---@field title string?

local destination = {
    ---A host that shows pictures itself, as a notebook does, sets this. It gets each plot that has
    ---no file, as a PNG; and with each frame of a live one, the same `movie`.
    ---@type fun(png: string, movie: table?)?
    inline = nil,
}

local NO_PICTURE = "gnuplot gave no picture"
local TALLEST_WINDOW = 760 -- pixels, unless a size is given; more is off a laptop's screen
local FONT_SIZE = 11 -- points, at a zoom of 1
local WINDOWS = { qt = true, wxt = true, x11 = true, aqua = true }

-- Each takes the size. `fonts` and `dashes` are the scales that make it look like the others.
local TERMINALS = {
    png = { 'pngcairo size %d, %d font "sans,11"' },
    pdf = { 'pdfcairo size %de-2 in, %de-2 in font "sans,11"', fonts = 0.68, dashes = 1.5 },
    svg = { 'svg size %d, %d dynamic font "sans,13.6" background "white"' },
    gif = { 'gif size %d, %d font "sans,10.5"' },
}

---@param path string
---@return string?
local function extension(path)
    return path:lower():match("%.(%a+)$")
end

destination.file = check.that("a file name that ends in .png, .pdf, .svg or .gif", function(path)
    return check.path.accept(path) and TERMINALS[extension(path) or ""]
end)

destination.size = check.new("{width, height}, each from 200 to 8000 pixels", function(size)
    local pixels = check.integer(200, 8000).accept
    if check.table.accept(size) and #size == 2 and pixels(size[1]) and pixels(size[2]) then
        return { pixels(size[1]), pixels(size[2]) }
    end
end)

---@param drawing Figure
---@param target Target
---@param live boolean?
---@param usual integer[]? the size, if the user gives none
---@return Page
local function page_for(drawing, target, live, usual)
    local size = target.size or usual or layout.natural_size(drawing)
    local zoom = target.fontsize and target.fontsize / FONT_SIZE
        or target.size and layout.zoom(drawing, size) or 1
    return { pixels = size, zoom = zoom, size = { size[1] / zoom, size[2] / zoom },
        extra = target.gnuplot, live = live,
        pixel = math.max(live and 3 or 2, math.sqrt(size[1] * size[2]) / 600) / zoom }
end

---@param path string
---@param bytes string
---@param extend boolean? whether to go on from the file's last byte
---@return string? problem
local function write_file(path, bytes, extend)
    local file, problem = io.open(path, extend and "r+b" or "wb")
    if file then
        if extend then
            file:seek("end", -1)
        end
        local _, write_problem = file:write(bytes)
        local _, close_problem = file:close()
        problem = write_problem or close_problem
    end
    return problem and ('cannot write "%s": %s'):format(words.line(path, true),
        problem:match(".*: (.*)") or problem)
end

---gnuplot sends the picture back through its stdout. So it never sees the file's name, and a
---failed write, which it would pass over in silence, is noticed.
---@param target Target without a file, the picture goes to `destination.inline`
---@param live boolean?
---@return Destination
local function to_file(target, live)
    local format, frames = extension(target.file or ".png"), 0
    local animated = live and format == "gif"
    local function deliver(output)
        local bytes = output
        if animated then
            bytes, frames = gif.extension(output, frames == 0), frames + 1
        end
        if not bytes or bytes == "" then
            return NO_PICTURE
        elseif not target.file then
            destination.inline(bytes, live and target or nil)
            return nil
        end
        return write_file(target.file, bytes, frames > 1)
    end
    return { kind = animated and "animation" or "file", prepare = function(drawing)
        local page = page_for(drawing, target, live)
        local terminal, zoom = TERMINALS[format], page.zoom
        local scales = words.numbers("fontscale %g dashlength %g linewidth %g",
            zoom * (terminal.fonts or 1), zoom * (terminal.dashes or 1), zoom)
        return ("set encoding utf8\nset terminal %s %s\n%sset terminal unknown\n"):format(
            terminal[1]:format(table.unpack(page.pixels)), scales, graphic.commands(drawing, page)),
            deliver
    end }
end

---@param live boolean?
---@return Destination
local function to_terminal(live)
    local slot = live and screen.can_redraw() and screen.claim()
    local columns, rows = (os.getenv("GNUTERM") or ""):match("size%s+(%d%d%d?)[%s,]+(%d%d?%d?)")
    local self = { kind = live and not slot and "stream" or "terminal" }
    function self.prepare(drawing)
        local sheet = screen.sheet(live, #drawing.panels)
        sheet.columns, sheet.rows = tonumber(columns) or sheet.columns, tonumber(rows) or sheet.rows
        local commands, compose = text.commands(drawing, sheet)
        return commands, function(output)
            local lines = compose(output)
            if not lines then
                return NO_PICTURE
            elseif slot then
                screen.show(slot, lines)
            else
                screen.print(lines)
            end
        end
    end
    self.close = slot and function()
        screen.vacate(slot)
    end or nil
    return self
end

---@param terminal string? gnuplot's name for it; nil if GNUTERM has set it up
---@param target Target
---@param live boolean?
---@return Destination
local function to_window(terminal, target, live)
    local opened = not terminal
    local knows_greek = not (terminal or os.getenv("GNUTERM")):find("x11")
    return { kind = "window", by_gnuterm = not terminal, prepare = function(drawing)
        local size = layout.natural_size(drawing)
        size[2] = math.min(size[2], TALLEST_WINDOW)
        local page = page_for(drawing, target, live, size)
        local opening = opened and "" or ('set terminal %s title "gcfe" size %d, %d %s\n'):format(
            terminal, page.pixels[1], page.pixels[2], terminal == "aqua" and "" or "noraise")
        if terminal and not opened then -- a terminal that lacks one of these ignores it
            opening = opening .. words.numbers(
                "set termoption fontscale %g\nset termoption linewidth %g\n", page.zoom, page.zoom)
        end
        opened = true
        local commands = "set encoding utf8\n" .. opening .. graphic.commands(drawing, page)
        return knows_greek and commands or words.spell(commands), function() end
    end }
end

---Any other device, such as sixelgd, whose bytes go to stdout as they are.
---@param target Target
---@param live boolean?
---@return Destination
local function to_device(target, live)
    local in_place = live and screen.can_redraw()
    local home = in_place and "\27[H\27[2J" or ""
    local function deliver(output)
        io.stdout:write(home, output)
        io.stdout:flush()
        home = in_place and "\27[H" or ""
    end
    local function prepare(drawing)
        local page = page_for(drawing, { gnuplot = target.gnuplot }, live, { 640, 480 })
        return "set terminal push\n" .. graphic.commands(drawing, page)
            .. "set terminal unknown\nset terminal pop\n", deliver
    end
    return { kind = in_place and "terminal" or "stream", by_gnuterm = true, prepare = prepare }
end

local window_terminal -- false if there is none

---Asks gnuplot for its default terminal and tries it, since DISPLAY may be stale.
---@return string|false
local function find_window_terminal()
    if window_terminal == nil then
        local probe = Process.new(true)
        local reply = probe:run('set print "-"\nprint GPVAL_TERM')
        local name, problem = reply and reply.output:match("(%w+)%s*$"), nil
        if WINDOWS[name] then
            reply, problem = probe:run("set terminal " .. name .. " size 1, 1 noraise\nclear")
            problem = problem or reply.remarks:match("[^\n]*[Dd]isplay[^\n]*")
                or reply.remarks:match("[^\n]*[Ff]ailed[^\n]*")
        end
        if problem then
            errors.warn("plots go to the terminal, since no window opens: %s", problem)
        end
        window_terminal = WINDOWS[name] and not problem and name or false
        probe:close()
    end
    return window_terminal
end

---@return "window"|"terminal"|"device"
---@return string? terminal the window's, if it is still to be set up
function destination.default()
    local chosen = (os.getenv("GNUTERM") or ""):match("%w+")
    if chosen then
        return WINDOWS[chosen] and "window" or chosen == "dumb" and "terminal" or "device"
    end
    local display = (os.getenv("DISPLAY") or "") .. (os.getenv("WAYLAND_DISPLAY") or "")
    local terminal = display ~= "" and find_window_terminal() or nil
    return terminal and "window" or "terminal", terminal
end

---@param target Target
---@param live boolean?
---@return Destination
function destination.open(target, live)
    if target.file or destination.inline then
        return to_file(target, live)
    end
    local kind, terminal = destination.default()
    return kind == "window" and to_window(terminal, target, live)
        or kind == "device" and to_device(target, live) or to_terminal(live)
end

return destination
