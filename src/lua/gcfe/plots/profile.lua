-- Profiles: values on the present slice, along rho, theta or phi.
local curves = require "gcfe.plots.curves"
local format = require "gcfe.base.format"
local labels = require "gcfe.plots.labels"
local landmarks = require "gcfe.plots.landmarks"
local mesh = require "gcfe.plots.mesh"
local palette = require "gcfe.plots.palette"
local request = require "gcfe.plots.request"
local traces = require "gcfe.plots.traces"

local MOST_POINTS = 2001
local RADIUS_POINTS = 400 -- the least against r, which stretches the last cells before scri
local ANGLE_POINTS = 181

---@param core Core
---@param wish Request
---@return {rho: number[], theta: number[], phi: number[]} points
---@return string along
local function line_for(core, wish)
    local points = { theta = { wish.theta }, phi = { wish.phi } }
    if not wish.rho then
        points.rho = traces.points(core, wish.x == "r" and core:traits().coupled
            and RADIUS_POINTS or 2, MOST_POINTS)
        return points, "rho"
    end
    local along = wish.theta and "phi" or "theta"
    points.rho = { traces.on_grid(core, wish.rho) }
    points[along] = mesh.spaced(0, wish.theta and 2 * math.pi or math.pi, ANGLE_POINTS)
    return points, along
end

---@param core Core
---@param points table<string, number[]>
---@param along string
---@param Theta number[]
---@return Annotations
local function annotations(core, points, along, Theta)
    local fixed = { s = core:clock() }
    for name, values in pairs(points) do
        fixed[name] = name ~= along and values[1] or nil
    end
    local marks = {}
    if along == "rho" then
        landmarks.settle_end(core, Theta)
        local hole = landmarks.horizon(core)(points.theta[1], points.phi[1])
        marks[1] = hole == hole and { x = hole, label = "horizon", color = palette.HORIZON } or nil
        marks[#marks + 1] = landmarks.cylinder_mark(core)
    end
    marks[#marks + 1] = landmarks.scri_mark(points[along], Theta, "scri")
    return { caption = traces.caption(core, fixed), xlabel = labels.axis(along, core),
        angles = { x = along ~= "rho" }, marks = marks }
end

---@param wish Request
---@return View
return function(wish)
    local list = traces.for_curves(wish)
    return { figure = function()
        local runs, shared, now = {}, nil, wish.states[1].core:clock()
        for k, state in ipairs(wish.states) do
            local core = state.core
            local points, along = line_for(core, wish)
            local values, samples = traces.read(wish, k, core, list,
                { "Theta", wish.x == "r" and "r" or nil }, points.rho, points.theta, points.phi)
            local s, x = core:clock(), wish.x == "r" and traces.radii(samples) or points[along]
            runs[k] = { x = x, y = values,
                note = s ~= now and " at s = " .. format.number(s, 4) or nil }
            if k == 1 then
                shared = annotations(core, points, along, samples.Theta.re)
                shared.xlog = request.is_rho_log(wish, core)
            end
            if k == 1 and wish.x == "r" then
                for _, mark in ipairs(shared.marks) do
                    mark.x = mark.shade == nil and mesh.interpolate(points.rho, x, mark.x) or 0 / 0
                end
                shared.xlabel, shared.xlog = labels.axis("r", core), traces.is_wide(wish, { x })
            end
        end
        return curves.figure(wish, list, runs, shared)
    end }
end
