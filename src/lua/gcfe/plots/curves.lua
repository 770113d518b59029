-- Sorts the curves of profiles and histories into panels, and gives each its look.
local labels = require "gcfe.plots.labels"
local palette = require "gcfe.plots.palette"
local request = require "gcfe.plots.request"
local traces = require "gcfe.plots.traces"

local curves = {}

local STYLES = { "lines", "dashed", "dotted" }
local NEGLIGIBLE = 1e-9 -- an imaginary part, beside the real part

---@param values number[]
---@return number
local function largest(values)
    local most = 0
    for _, value in ipairs(values) do
        most = math.abs(value) > most and math.abs(value) or most
    end
    return most
end

---@alias Run {x: number[], y: number[][], note: string?} one simulation's values, by trace

---@class Annotations
---@field xlabel string
---@field caption string?
---@field marks Mark[]
---@field angles {x: boolean}?
---@field xrange number[]?
---@field xlog boolean?

---@param wish Request
---@param log boolean
---@return string the names on that kind of axis
function curves.names_on_axis(wish, log)
    local names = {}
    for _, selection in ipairs(wish.selections) do
        names[#names + 1] = request.is_log(wish, selection) == log
            and (wish.background and "Δ" or "") .. labels.symbol(selection.label) or nil
    end
    local text = table.concat(names, ", ")
    return text == "G, torsion, T, Z, J, U, gauge" and "constraints" or text
end

---@param panel Panel
---@param wish Request
---@param list Trace[]
---@param runs Run[]
local function fill(panel, wish, list, runs)
    local own, hues = {}, 0
    for t, trace in ipairs(list) do
        own[#own + 1] = trace.log == panel.log and t or nil
    end
    local single = #own == 1 or #own == 2 and list[own[2]].optional
    for _, t in ipairs(own) do
        local trace = list[t]
        hues = hues + (trace.optional and 0 or 1)
        for k, run in ipairs(runs) do
            if not trace.optional or largest(run.y[t]) > NEGLIGIBLE * largest(run.y[t - 1]) then
                local label = #runs == 1 and trace.label or wish.labels[k] .. (run.note or "")
                if #runs > 1 and (trace.optional or not single) then
                    label = trace.label .. ", " .. label
                end
                local style = STYLES[(k - 1) % #STYLES + 1] -- one run may lie on another
                table.insert(panel.curves, { x = run.x, y = run.y[t], label = label,
                    color = palette.curve(single and k or hues),
                    style = trace.optional and (k == 1 and "dashed" or "dotted") or style,
                    width = trace.optional and 1.3 or nil })
            end
        end
    end
    panel.ylabel = single and traces.axis_name(list[own[1]], wish.states[1].core)
        or curves.names_on_axis(wish, panel.log):gsub(".+", panel.log and "|%0|" or "%0")
    if #panel.curves == 1 then
        panel.curves[1].label = nil
    end
end

---One panel, or two if there are both fields and constraints.
---@param wish Request
---@param list Trace[]
---@param runs Run[]
---@param shared Annotations
---@return Figure
function curves.figure(wish, list, runs, shared)
    local panels = {}
    for _, log in ipairs { false, true } do
        if curves.names_on_axis(wish, log) ~= "" then
            local panel = { curves = {}, log = log, range = wish.range, xlabel = shared.xlabel,
                xrange = wish.xrange or shared.xrange, marks = shared.marks, angles = shared.angles,
                xlog = shared.xlog, caption = not panels[1] and shared.caption or nil }
            fill(panel, wish, list, runs)
            panels[#panels + 1] = panel
        end
    end
    return { panels = panels }
end

return curves
