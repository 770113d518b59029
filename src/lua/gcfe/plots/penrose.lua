-- Penrose diagrams: one direction of the whole run, drawn so that radial light runs at 45 degrees.
local Chart = require "gcfe.plots.chart"
local Past = require "gcfe.plots.past"
local axes = require "gcfe.plots.axes"
local labels = require "gcfe.plots.labels"
local landmarks = require "gcfe.plots.landmarks"
local light = require "gcfe.plots.light"
local mesh = require "gcfe.plots.mesh"
local notes = require "gcfe.plots.notes"
local outline = require "gcfe.plots.outline"
local palette = require "gcfe.plots.palette"
local plane = require "gcfe.plots.plane"
local textbook = require "gcfe.plots.textbook"
local traces = require "gcfe.plots.traces"
local worldlines = require "gcfe.plots.worldlines"

local SLICES = 6 -- about how many are drawn, of each era
local RAY_SPACING = math.pi / 8
local LITTLE = 0.3 -- of the area that a run can cover
local RADII = { 3, 1.5, 6, 10, 1, 4, 2.5, 20, 50, 100, 2.1 } -- in masses; the first come first
local RADII_WITHOUT_MASS = { 0.5, 0.25, 0.75, 1.5, 3, 6 } -- times about the model's scale
local CLOSEST = 0.11 -- two contours are, where they are farthest apart

---An era's mesh, in rho and s and in the diagram. Each curve is cut in the same proportions up to
---its own end, so the last row is the edge of space-time. The rows crowd there, where the diagram
---may be stretched.
---@param chart Chart
---@param k integer the era
---@param list Trace[]
---@return Layer drawn whose lines also have each point's angles q and a
---@return Layer plain
local function meshes(chart, k, list)
    local era, drawn, plain = chart.eras[k], { lines = {}, y = {} }, { lines = {}, y = {} }
    for j = 1, #era.y do
        local line, y, s = { x = {}, q = {}, a = {} }, {}, {}
        local part = (j - 1) / math.max(#era.y - 1, 1)
        part = part + part ^ 2 * (1 - part)
        for t = 1, #list do
            line[t] = {}
        end
        for i, rho in ipairs(era.rho) do
            s[i] = era.anchored and era.y[j] or (1 - part) * era.y[1] + part * era.ends[i]
            line.x[i], y[i] = chart:place(k, rho, s[i])
            line.q[i], line.a[i] = line.x[i] + y[i], line.x[i] - y[i]
            local fate, before = era.fates[i], era.fates[i - 1]
            if fate and before and fate ~= before then -- no grid resolves i+, between these two
                local ratio = light.value_at(era, i, s[i], "r", true)
                    / light.value_at(era, i - 1, s[i - 1], "r", true)
                line.gap = (ratio < 0.5 or ratio > 2) and i - 1 or line.gap
            end
            for t, trace in ipairs(list) do
                line[t][i] = light.value_at(era, i, s[i], t, trace.radius)
            end
        end
        drawn.lines[j], drawn.y[j], plain.y[j] = line, y, s
        plain.lines[j] = setmetatable({ x = era.rho, s = s }, { __index = line })
    end
    return drawn, plain
end

---@param field Mesh
---@param level number
---@param name string the landmark that it is
---@return Curve
local function contour(field, level, name)
    return landmarks.curve(name, mesh.contour(field, level))
end

---The slices, the grid's ends, scri and the singularity.
---@param chart Chart
---@param k integer
---@param plain Layer
---@return Curve[] in rho and s
local function frame_of(chart, k, plain)
    local era, curves, s = chart.eras[k], {}, plane.mesh(plain, "s")
    local first, last = era.y[1], era.y[#era.y]
    local times = last > first and axes.ticks({ low = first, high = last }, SLICES) or {}
    for _, level in ipairs(times) do
        curves[#curves + 1] = level > first and contour(s, level, "slices") or nil
    end
    curves[#curves + 1] = k == #chart.eras and contour(s, last - 1e-9 * last, "slices") or nil
    curves[#curves + 1] = landmarks.curve(k > 1 and "hand-over" or "first slice", era.rho, s.y[1])
    curves[#curves + 1] = plane.edge(plain, 1,
        landmarks.has_centre(era.core) and "centre" or "the grid's ends")
    curves[#curves + 1] = plane.edge(plain, #era.rho, era.on_scri and "scri" or "the grid's ends")
    for _, fate in ipairs { "scri", "singularity", "caustic" } do
        curves[#curves + 1] = light.edge(era, fate)
    end
    if not (chart.model.shape or chart.eras[#chart.eras].anchored) then
        curves[#curves + 1] = contour(plane.mesh(era, "outside"), 0, "horizon")
        curves[#curves + 1] = era.lines[1].cosmological
            and contour(plane.mesh(era, "cosmological"), 0, "cosmological horizon")
    end
    return curves
end

---The horizons, and other light rays if they are wanted. They are the lines of one angle.
---@param model Model
---@param drawn Layer
---@param with_rays boolean?
---@param curves Curve[]
local function add_light(model, drawn, with_rays, curves)
    local q, a = plane.mesh(drawn, "q"), plane.mesh(drawn, "a")
    q.gaps, a.gaps = nil, nil
    for _, field in ipairs(with_rays and { q, a } or {}) do
        local span = axes.fit(field.z, {})
        local spacing = math.max(RAY_SPACING, (span.high - span.low) / 40)
        for n = math.floor(span.low / spacing), span.high / spacing do
            curves[#curves + 1] = contour(field, (n + 0.5) * spacing, "light")
        end
    end
    if model.has_horizons then
        for _, field in ipairs(model.hole > 0 and { a, q } or {}) do
            curves[#curves + 1] = contour(field, textbook.HORIZON - 1e-9, "horizon")
        end
        curves[#curves + 1] = model.lambda > 0
            and contour(q, -textbook.HORIZON, "cosmological horizon") or nil
    end
end

---@param layer Layer
---@return number
local function area_of(layer)
    local sum = 0
    for j = 2, #layer.lines do
        local x, y, X, Y = layer.lines[j - 1].x, layer.y[j - 1], layer.lines[j].x, layer.y[j]
        for i = 2, j - 1 ~= layer.seam and #x or 0 do
            local cell = (X[i] - x[i - 1]) * (Y[i - 1] - y[i])
                - (Y[i] - y[i - 1]) * (X[i - 1] - x[i])
            sum = sum + (cell == cell and math.abs(cell) / 2 or 0)
        end
    end
    return sum
end

---@param model Model
---@param era Era the last
---@return string what would show more of the diagram
local function advice(model, era)
    local options, running = era.core:options(), false
    for i = 1, #era.rho do
        running = running or not era.fates[i]
    end
    if era.on_scri then
        return "run for longer"
    elseif landmarks.has_centre(era.core) then
        return "evolve to s = 2"
    elseif model.lambda == 0 and model.hole > 0 and era.core:traits().coupled then
        return "call sim:follow_scri{to = ...}"
    end
    return running and "evolve further, or widen rho" or model.lambda == 0 and not options.cylinder
        and "use cylinder = true" or "widen rho"
end

---@param model Model
---@param options SimOptions
---@return number[]? the radii that get contours, if the model can say
local function radii(model, options)
    local unit, levels = model.hole > 0 and options.m or model.scale, {}
    if not model.shape then
        return nil
    elseif model.hole == 0 then -- a round number
        unit = axes.step({ low = 0, high = 1.3 * unit }, 2)
    end
    local taken = { -math.pi / 2, math.pi / 2, model:angle(-1, 0), model.lambda > 0 and math.pi
        or model:angle(0, model:tortoise(math.huge)) }
    for _, factor in ipairs(model.hole > 0 and RADII or RADII_WITHOUT_MASS) do
        local r, free = factor * unit, true
        local place = model:angle(model:zone(r), model:tortoise(r))
        for _, other in ipairs(taken) do
            free = free and math.abs(place - other) > CLOSEST
        end
        taken[#taken + 1], levels[#levels + 1] = free and place or nil, free and r or nil
    end
    return levels
end

---@param wish Request
---@param list Trace[]
---@param past Past
---@return Layer
local function layer_of(wish, list, past)
    local eras, core = light.eras(past), past.state.core
    local model, doubt = textbook.model(past.state, eras)
    local chart, plains = Chart.new(eras, model, wish.theta, wish.phi), {}
    local whole = { lines = {}, y = {}, curves = {}, notes = {}, picture = true,
        radii = radii(model, core:options()), verdict = Past.verdict { past },
        caption = traces.caption(core, { theta = wish.theta, phi = wish.phi, s = core:clock() }) }
    local function add(curves)
        table.move(curves, 1, #curves, #whole.curves + 1, whole.curves)
    end
    for k, era in ipairs(eras) do
        local drawn, plain = meshes(chart, k, list)
        add_light(model, drawn, wish.rays, whole.curves)
        for _, group in ipairs { frame_of(chart, k, plain), worldlines.in_era(past.state, era) } do
            for _, curve in ipairs(group) do
                chart:curve(k, curve)
                add { curve.label == "singularity" and outline.zigzag(curve) or curve }
            end
        end
        plains[k], whole.seam = plain, k > 1 and #whole.lines or nil
        table.move(drawn.lines, 1, #drawn.lines, #whole.lines + 1, whole.lines)
        table.move(drawn.y, 1, #drawn.y, #whole.y + 1, whole.y)
    end
    function whole.contour(key, convert, level)
        local x, y = {}, {}
        for k, plain in ipairs(plains) do
            local curve = chart:curve(k, contour(plane.mesh(plain, key, convert), level, "slices"))
            table.move(curve.x, 1, #curve.x, #x + 1, x)
            table.move(curve.y, 1, #curve.y, #y + 1, y)
        end
        return x, y
    end
    if doubt then
        whole.remark = "No outline: the whole diagram is not known " .. doubt
        return whole
    end
    local curves, names, area = outline.of(model.shape, axes.fit(whole.y, {}).high)
    add(curves)
    whole.notes, whole.model, whole.border = names, model, curves[1]
    whole.remark = area_of(whole) < LITTLE * area
        and "To see more of the diagram, " .. advice(model, eras[#eras]) or nil
    return whole
end

---Carries the contours of r on through the rest of the outline, if the metric there is known.
---@param panel Panel
---@param layer Layer
---@param core Core
local function continue_contours(panel, layer, core)
    local model = layer.model
    local horizon = model and model.exact and model.hole > 0 and core:horizon(true)
    local grown = horizon and horizon.irreducible > 0.505 * model.hole
    for k, r in ipairs(model and model.exact and not grown and panel.levels or {}) do
        if r > 0 then
            local curve = { color = palette.FAINT, width = 0.9, behind = true, detail = true }
            curve.x, curve.y = model:contour(r, axes.fit({ layer.border.y }, {}))
            table.insert(panel.curves, curve)
            notes.along(panel.notes, curve, labels.radius(r, core), k)
        end
    end
end

---@param wish Request
---@return View
return function(wish)
    local list = traces.for_planes(wish)
    local pasts = plane.pasts(wish, list, true)
    return { pasts = pasts, figure = function()
        local layers = {}
        local drawing = plane.side_by_side(wish, list, function(k)
            layers[k] = layer_of(wish, list, pasts[k])
            return layers[k]
        end)
        for i, panel in ipairs(drawing.panels) do
            local t, k = (i - 1) // #pasts + 1, (i - 1) % #pasts + 1
            if list[t].radius then
                continue_contours(panel, layers[k], wish.states[k].core)
            end
        end
        return drawing
    end }
end
