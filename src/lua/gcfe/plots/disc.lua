-- The present slice as it would look if it were cut open along the axis, which points up. Only what
-- lies outside the horizon and within scri is coloured.
local landmarks = require "gcfe.plots.landmarks"
local mesh = require "gcfe.plots.mesh"
local plane = require "gcfe.plots.plane"
local traces = require "gcfe.plots.traces"
local worldlines = require "gcfe.plots.worldlines"

local THETA_POINTS = 61
local LEAST_HOLE, MOST_HOLE = 0.2, 0.7 -- of the disc's radius, for the grid's left end
local HOLE = { x = 0, y = 0, text = "black\nhole", above = 0.5, light = true }

---The radius grows evenly with the grid's points, so it is rho itself on most grids.
---@param wish Request
---@param list Trace[]
---@param k integer
---@return Layer
local function layer_of(wish, list, k)
    local core = wish.states[k].core
    local rho, theta = plane.points(core), mesh.spaced(0, math.pi, THETA_POINTS)
    local hole = math.min(math.max(rho[1] / rho[#rho], LEAST_HOLE), MOST_HOLE)
    local radii, whole = mesh.spaced(hole, 1, #rho), landmarks.has_centre(core)
    for i = 1, whole and #rho or 0 do
        radii[i] = rho[i] / rho[#rho]
    end
    local near = plane.sample(wish, k, core, list, rho, theta, { wish.phi })
    local far = core:options().nphi == 1 and near
        or plane.sample(wish, k, core, list, rho, theta, { wish.phi + math.pi })
    local layer = { lines = {}, y = {}, picture = true, mask = {}, curves = {},
        caption = traces.caption(core, { phi = wish.phi, s = core:clock() }) }
    for j, angle in ipairs(mesh.spaced(0, 2 * math.pi, 2 * #theta - 1)) do
        local line = setmetatable({ x = {} }, { __index = near[j] or far[2 * #theta - j] })
        local y, mask = {}, {}
        for i, radius in ipairs(radii) do
            line.x[i], y[i] = radius * math.sin(angle), radius * math.cos(angle)
            mask[i] = line.outside[i] < 0 and line.outside[i] or line.Theta[i]
        end
        layer.lines[j], layer.y[j], layer.mask[j] = line, y, mask
    end
    for _, i in ipairs { 1, #rho } do
        local hidden = near[1].outside[i] <= 0 or near[1].Theta[i] <= 0 or radii[i] == 0
        if not hidden then
            table.insert(layer.curves, plane.edge(layer, i, "the grid's ends"))
        end
    end
    local since = landmarks.handover(core) or 0 -- rho meant something else before
    for _, curve in ipairs(worldlines.curves(wish.states[k], since, core:clock(), function(line, i)
        local radius = mesh.interpolate(rho, radii, line.rho[i])
        return radius * math.sin(line.theta[i]) * math.cos(line.phi[i] - wish.phi),
            radius * math.cos(line.theta[i])
    end)) do
        table.insert(layer.curves, curve)
        table.insert(layer.curves, { x = { curve.x[#curve.x] }, y = { curve.y[#curve.y] },
            color = curve.color })
    end
    return layer
end

---@param wish Request
---@return View
return function(wish)
    local list = traces.for_planes(wish)
    return { figure = function()
        local drawing = plane.side_by_side(wish, list, function(k)
            return layer_of(wish, list, k)
        end)
        for _, panel in ipairs(drawing.panels) do
            for _, curve in ipairs(panel.curves) do
                if curve.label == "horizon" then
                    curve.fill = 0
                    table.insert(panel.notes, 1, HOLE)
                end
            end
        end
        return drawing
    end }
end
