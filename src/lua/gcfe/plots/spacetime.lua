-- Spacetime plots: one theta, over (rho, s). A hand-over changes the meaning of both, so what comes
-- after it has a panel of its own.
local Past = require "gcfe.plots.past"
local labels = require "gcfe.plots.labels"
local landmarks = require "gcfe.plots.landmarks"
local light = require "gcfe.plots.light"
local mesh = require "gcfe.plots.mesh"
local plane = require "gcfe.plots.plane"
local request = require "gcfe.plots.request"
local traces = require "gcfe.plots.traces"
local worldlines = require "gcfe.plots.worldlines"

---@param wish Request
---@param pasts Past[]
---@return Era[][] the runs' eras before the hand-over, and those after it, as far as there are any
local function sorted_eras(wish, pasts)
    local before, after = {}, {}
    for k, past in ipairs(pasts) do
        for _, era in ipairs(light.eras(past)) do
            era.paths = worldlines.in_era(past.state, era)
            era.label = #pasts > 1 and wish.labels[k] or nil
            table.insert(era.anchored and after or before, era)
        end
    end
    return before[1] and not (wish.background and after[1]) and { before, after[1] and after }
        or { after }
end

---@param era Era
---@param curve Curve? in rho and s
---@return Curve? against r, if the era is drawn so
local function placed(era, curve)
    if curve and era.lines[1].radii then
        local rho, last = curve.x, #era.y
        curve.x = {}
        for i, s in ipairs(curve.y) do
            local j = last > 1 and s == s and math.max(1, math.min(mesh.place(era.y, s), last)) or 1
            local function at(row)
                return mesh.interpolate(era.rho, era.lines[math.min(row, last)].radii, rho[i])
            end
            curve.x[i] = mesh.at({ at(j // 1), at(j // 1 + 1) }, 1 + j % 1)
        end
    end
    return curve
end

---@param wish Request
---@param trace Trace
---@param t integer
---@param eras Era[]
---@return Panel
local function panel_of(wish, trace, t, eras)
    eras[1].curves = { wish.rays and placed(eras[1], light.rays(eras[1])) or nil }
    for _, path in ipairs(eras[1].paths) do
        table.insert(eras[1].curves, placed(eras[1], { x = path.x, y = path.y, label = path.label,
            color = path.color, width = path.width }))
    end
    local panel = plane.panel(wish, trace, t, eras,
        not (trace.constraint or wish.background) or #eras > 1)
    local from, to, core = math.huge, -math.huge, eras[1].core
    for _, era in ipairs(eras) do
        panel.curves[#panel.curves + 1] = placed(era, light.edge(era, "singularity"))
        panel.curves[#panel.curves + 1] = placed(era, light.edge(era, "caustic"))
        from, to = math.min(from, era.y[1]), math.max(to, era.y[#era.y])
        core = core:traits().coupled and core or era.core
    end
    panel.marks = { not (eras[1].anchored or wish.x == "r") and landmarks.cylinder_mark(core)
        or nil }
    panel.xlog = panel.xlog or request.is_rho_log(wish, core, eras[1].anchored)
    panel.xlabel, panel.ylabel = labels.axis(wish.x or "rho", core), labels.axis("s", core)
    panel.caption = traces.caption(core, { theta = wish.theta, phi = wish.phi, s = to })
    panel.yrange = { from, to > from and to or from + 1 }
    return panel
end

---@param wish Request
---@return View
return function(wish)
    local list = traces.for_planes(wish)
    local pasts = plane.pasts(wish, list, wish.rays)
    return { pasts = pasts, figure = function()
        local groups, panels = sorted_eras(wish, pasts), {}
        for t, trace in ipairs(list) do
            for g, eras in ipairs(groups) do
                local panel = panel_of(wish, trace, t, eras)
                if #groups > 1 then
                    panel.title = g == 1 and "before the hand-over" or "after it"
                    panel.caption = g > 1 and panel.caption or nil
                end
                panels[#panels + 1], panel.verdict = panel, Past.verdict(pasts)
            end
        end
        return plane.figure(panels, #groups > 1 and 2 or nil)
    end }
end
