-- Maps of the present slice: over (rho, theta), or over the sphere at one rho.
local labels = require "gcfe.plots.labels"
local mesh = require "gcfe.plots.mesh"
local plane = require "gcfe.plots.plane"
local request = require "gcfe.plots.request"
local traces = require "gcfe.plots.traces"

local THETA_POINTS, PHI_POINTS = 65, 129

---@param wish Request
---@return View
return function(wish)
    local list, theta = traces.for_planes(wish), mesh.spaced(0, math.pi, THETA_POINTS)
    local function layer_of(k)
        local core = wish.states[k].core
        local sphere = wish.rho and traces.on_grid(core, wish.rho)
        local rho = sphere and { sphere } or plane.points(core)
        local phi = sphere and mesh.spaced(0, 2 * math.pi, PHI_POINTS) or { wish.phi }
        return { lines = plane.sample(wish, k, core, list, rho, theta, phi), y = theta,
            caption = traces.caption(core,
                { rho = sphere, phi = not sphere and wish.phi, s = core:clock() }) }
    end
    return { figure = function()
        local drawing = plane.side_by_side(wish, list, layer_of)
        for _, panel in ipairs(drawing.panels) do
            local core = wish.states[1].core
            panel.xlabel = labels.axis(wish.rho and "phi" or wish.x or "rho", core)
            panel.ylabel = labels.axis("theta", core)
            panel.xlog = panel.xlog or request.is_rho_log(wish, core)
            panel.angles = { x = wish.rho ~= nil, y = true }
        end
        return drawing
    end }
end
