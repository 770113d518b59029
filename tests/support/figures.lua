-- Catches the figures that plots would draw, so that a test can look at their numbers.
local Canvas = require "gcfe.plots.canvas"
local figure = require "gcfe.plots.figure"

local figures = {}

-- The fitted figure of the one still plot that `draw` makes.
function figures.of(draw)
    local still, caught = Canvas.still, nil
    Canvas.still = function(drawing)
        figure.fit(drawing)
        caught = drawing
    end
    local _ <close> = setmetatable({}, { __close = function()
        Canvas.still = still
    end })
    draw()
    return caught
end

function figures.panel(sim, what, options)
    return figures.of(function()
        sim:plot(what, options)
    end).panels[1]
end

-- The fitted figures of every frame of the live plots during `run`, which are drawn as well.
function figures.frames(run)
    local submit, caught = Canvas.submit, {}
    Canvas.submit = function(canvas, drawing, extents)
        submit(canvas, drawing, extents)
        caught[#caught + 1] = drawing
    end
    local _ <close> = setmetatable({}, { __close = function()
        Canvas.submit = submit
    end })
    run()
    return caught
end

function figures.labelled(list, label)
    for _, item in ipairs(list) do
        if item.label == label then
            return item
        end
    end
    error("nothing is labelled " .. label, 2)
end

-- Calls visit(x, y) at each point of a curve, and returns how many there are.
function figures.each_point(curve, visit)
    local count = 0
    for i, x in ipairs(curve.x) do
        if x == x and curve.y[i] == curve.y[i] then
            count = count + 1
            visit(x, curve.y[i])
        end
    end
    return count
end

return figures
