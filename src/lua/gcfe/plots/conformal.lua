-- Penrose diagrams: one direction of the whole run, drawn so that radial light runs at 45 degrees.
local Chart = require "gcfe.plots.chart"
local Past = require "gcfe.plots.past"
local axes = require "gcfe.plots.axes"
local figure = require "gcfe.plots.figure"
local landmarks = require "gcfe.plots.landmarks"
local light = require "gcfe.plots.light"
local mesh = require "gcfe.plots.mesh"
local plane = require "gcfe.plots.plane"
local traces = require "gcfe.plots.traces"

local FALL = { singularity = 1, scri = -1 } -- r as a power of the time that a curve has left
local WIDEST = 0.08 -- of the cells that get contours; the first slice is 1 wide
local SLICES = 12 -- about how many are drawn, of each era

---A value on a curve, between two rows. The curve may have stopped by the second.
---@param era Era
---@param i integer the curve
---@param s number
---@param key string|integer
---@param radius boolean whether it is r, whose inverse is smooth at scri
---@return number
local function value_at(era, i, s, key, radius)
    local j = #era.y > 1 and math.min(mesh.place(era.y, s) // 1, #era.y - 1) or 1
    local before, after = era.lines[j][key][i], (era.lines[j + 1] or era.lines[j])[key][i]
    if s <= era.y[j] then
        return before
    elseif after ~= after then
        local left = (era.ends[i] - s) / (era.ends[i] - era.y[j])
        return radius and before * left ^ (FALL[era.fates[i]] or 0) or before
    end
    local part = (s - era.y[j]) / (era.y[j + 1] - era.y[j])
    return radius and 1 / math.max(0, (1 - part) / before + part / after)
        or (1 - part) * before + part * after
end

---A row of the diagram's mesh. Each curve is cut in the same proportions up to its own end, so the
---last row is the edge of space-time. The rows crowd there, where the diagram may be stretched.
---@param chart Chart
---@param k integer the era
---@param j integer
---@param list Trace[]
---@return Line with `y` and `s` for each point
local function place_row(chart, k, j, list)
    local era = chart.eras[k]
    local line = { x = {}, y = {}, s = {}, cosmological = era.lines[1].cosmological and {} }
    local part = (j - 1) / math.max(#era.y - 1, 1)
    part = part + part ^ 2 * (1 - part)
    for t = 1, #list do
        line[t] = {}
    end
    for i, rho in ipairs(era.rho) do
        local s = era.anchored and era.y[j] or (1 - part) * era.y[1] + part * era.ends[i]
        line.s[i], line.x[i], line.y[i] = s, chart:place(k, rho, s)
        for t, trace in ipairs(list) do
            line[t][i] = value_at(era, i, s, t, trace.radius)
        end
        if line.cosmological then
            line.cosmological[i] = value_at(era, i, s, "cosmological", false)
        end
    end
    return line
end

---@param chart Chart
---@param k integer
---@param curve Curve in rho and s
---@param trapped boolean?
---@return Curve
local function place_curve(chart, k, curve, trapped)
    local rho, s = curve.x, curve.y
    curve.x, curve.y = {}, {}
    for i = 1, #rho do
        curve.x[i], curve.y[i] = chart:place(k, rho[i], s[i], trapped)
    end
    return curve
end

---The slices, the grid's ends and the horizon.
---@param chart Chart
---@param k integer
---@param layer Layer
---@param with_rays boolean?
---@return Curve[]
local function outline(chart, k, layer, with_rays)
    local era, lines, sketch = chart.eras[k], layer.lines, { curves = {} }
    local function add(curve)
        sketch.curves[#sketch.curves + 1] = curve
    end
    local first, last = era.y[1], era.y[#era.y]
    figure.add_contours(sketch, plane.mesh(layer, "s"),
        last > first and axes.ticks({ low = first, high = last - 1e-9 * last }, SLICES) or {},
        landmarks.curve("slices"))
    add(with_rays and place_curve(chart, k, light.rays(era)) or nil)
    add(landmarks.curve(k > 1 and "hand-over" or "the grid's ends", lines[1].x, lines[1].y))
    add(plane.edge(layer, 1, "the grid's ends"))
    add(plane.edge(layer, #era.rho, era.anchored and "scri" or "the grid's ends"))
    local horizon, any = landmarks.curve("horizon", {}, era.y), false
    for j, line in ipairs(era.lines) do
        horizon.x[j] = era.rho[1] - line.outside[1]
        any = any or horizon.x[j] == horizon.x[j]
    end
    add(any and place_curve(chart, k, horizon, true) or nil)
    return sketch.curves
end

---Timelike infinity lies between a curve that ends on the singularity and one that ends on scri,
---where no grid resolves it. Scri leads there, or else the cosmological horizon does.
---@param layer Layer
---@param hole integer the first of those curves
---@param far integer the second
---@return number x
---@return number y
local function timelike_infinity(layer, hole, far)
    local last, side = layer.lines[#layer.lines], far - hole
    local x, y = {}, {}
    if last.cosmological then
        x, y = mesh.contour(plane.mesh(layer, "cosmological"), 0)
    end
    local middle = #x // 2
    local U = last.y[far] - side * last.x[far]
    local V = (y[middle] or last.y[far]) + side * (x[middle] or last.x[far])
    return side * (V - U) / 2, (V + U) / 2
end

---Adds scri and the singularity, which the last row runs along, and names the infinities.
---@param era Era
---@param layer Layer
---@param curves Curve[]
---@param notes Note[]
local function add_edges(era, layer, curves, notes)
    local last, fates, curve = layer.lines[#layer.lines], era.fates, nil
    local function add(x, y)
        curve.x[#curve.x + 1], curve.y[#curve.y + 1] = x, y
    end
    for i = 1, #era.rho do
        if fates[i] and fates[i] ~= fates[i - 1] then
            local corner = {}
            if fates[i - 1] and fates[i - 1] ~= "caustic" and fates[i] ~= "caustic" then
                local hole = fates[i] == "scri" and i - 1 or i
                corner = { timelike_infinity(layer, hole, 2 * i - 1 - hole) }
                add(corner[1], corner[2])
                notes[#notes + 1] = { x = corner[1], y = corner[2], text = "i⁺", above = 1 }
            end
            curve = landmarks.curve(fates[i], { corner[1] }, { corner[2] })
            curves[#curves + 1] = curve
        end
        if fates[i] then
            add(last.x[i], last.y[i])
        end
    end
    if not era.anchored and era.core:options().cylinder then
        notes[#notes + 1] = { x = last.x[#era.rho], y = last.y[#era.rho], text = "  i⁰", above = 1 }
    end
end

---@param wish Request
---@param list Trace[]
---@param past Past
---@return Layer
local function layer_of(wish, list, past)
    local eras = light.eras(past)
    local chart = Chart.new(eras, wish.theta, wish.phi)
    local whole = { lines = {}, y = {}, curves = {}, notes = {}, picture = true, widest = WIDEST }
    for k, era in ipairs(eras) do
        local part = { lines = {}, y = {} }
        for j = 1, #era.lines do
            part.lines[j] = place_row(chart, k, j, list)
            part.y[j] = part.lines[j].y
        end
        local curves = outline(chart, k, part, wish.rays)
        add_edges(era, part, curves, whole.notes)
        table.move(curves, 1, #curves, #whole.curves + 1, whole.curves)
        whole.seam = k > 1 and #whole.lines or nil
        table.move(part.lines, 1, #part.lines, #whole.lines + 1, whole.lines)
        table.move(part.y, 1, #part.y, #whole.y + 1, whole.y)
    end
    local core = past.state.core
    whole.caption = traces.caption(core, { theta = wish.theta, phi = wish.phi, s = core:clock() })
    whole.verdict = Past.verdict { past }
    return whole
end

---@param wish Request
---@return View
return function(wish)
    local list = traces.for_planes(wish)
    local pasts = plane.pasts(wish, list, true)
    return { pasts = pasts, figure = function()
        return plane.side_by_side(wish, list, function(k)
            return layer_of(wish, list, pasts[k])
        end)
    end }
end
