-- What gcfe.converge returns: its table and its plots.
local api = require "gcfe.base.api"
local axes = require "gcfe.plots.axes"
local check = require "gcfe.base.arguments"
local format = require "gcfe.base.format"
local labels = require "gcfe.plots.labels"
local plot = require "gcfe.plots.plot"
local spec = require "gcfe.plots.spec"
local traces = require "gcfe.plots.traces"

---@alias Profile {rho: number[], error: number[]}

---Each list is by time, and then by resolution. `order` is the scheme's own.
---@alias Findings {errors: number[][], orders: number[][], profiles: Profile[][], order: integer}

---@alias StudyState {plan: Plan, found: Findings}

local class = api.class("study", "convergence study")

local study = {}

study.EXAMPLE = [[
local study = gcfe.converge{
  make = function(nrho)
    local sim = gcfe.schwarzschild{ nrho = nrho, ntheta = 8 }
    sim:boundary("right", { wave = gcfe.pulse{} })
    return sim
  end,
  nrho = { 21, 41, 81 }, at = { 0.1, 0.2 }, quantity = "G",
}
]]

local TIMES_ACROSS = 4 -- as many as fit 80 columns

---@generic T
---@param value T
---@return T
local function deep_copy(value)
    if type(value) ~= "table" then
        return value
    end
    local copy = {}
    for key, item in pairs(value) do
        copy[key] = deep_copy(item)
    end
    return copy
end

---The fields are plain copies, which users may list or change without harm.
---@param plan Plan
---@param found Findings
---@return table
function study.new(plan, found)
    local self = class.new { plan = plan, found = found }
    self.quantity, self.nrho, self.at = plan.label, deep_copy(plan.nrho), deep_copy(plan.at)
    for _, key in ipairs { "errors", "orders", "profiles" } do
        self[key] = deep_copy(found[key])
    end
    return self
end

---@param state StudyState
---@param first integer
---@param last integer
---@return string the table for those times
local function table_for(state, first, last)
    local plan, found = state.plan, state.found
    local rows = { { "nrho" } }
    for i = 1, #found.errors[1] do
        rows[i + 1] = { tostring(plan.nrho[i]) }
    end
    for k = first, last do
        table.insert(rows[1], "s = " .. format.number(plan.at[k], 4) .. " order")
        for i, size in ipairs(found.errors[k]) do
            local order = found.orders[k][i - 1]
            order = not order and "" or order ~= order and "-" or format.with("%.2f", order)
            table.insert(rows[i + 1], ("%s %5s"):format(format.with("%.2e", size), order))
        end
    end
    return format.columns(rows)
end

function class.meta.__tostring(self)
    local state = class.state(self)
    local plan, tables = state.plan, {}
    for first = 1, #plan.at, TIMES_ACROSS do
        tables[#tables + 1] = table_for(state, first, math.min(first + TIMES_ACROSS - 1, #plan.at))
    end
    return ("rms of %s, against %s\n%s"):format(plan.label,
        plan.constraint and "zero" or "the next finer run", table.concat(tables, "\n\n"))
end

---One panel for each time, with the error along rho at each resolution.
---@param state StudyState
---@param range number[]?
---@return Figure
local function profiles_figure(state, range)
    local plan, panels = state.plan, {}
    local columns, symbol = math.ceil(math.sqrt(#plan.at)), labels.symbol(plan.label)
    for k, profiles in ipairs(state.found.profiles) do
        local panel = { curves = {}, log = true, xlabel = labels.axis("rho"), range = range,
            ylabel = (plan.constraint and "|%s|" or "error in %s"):format(symbol),
            title = "s = " .. format.number(plan.at[k]),
            caption = "θ = " .. traces.angle_text(plan.theta) }
        for i, profile in ipairs(profiles) do
            panel.curves[i] = { x = profile.rho, y = profile.error, width = 1.5,
                label = k == columns and "nrho = " .. plan.nrho[i] or nil }
        end
        panels[k] = panel
    end
    return { panels = panels, columns = columns }
end

---The errors against the resolution, with a line that falls at the scheme's order.
---@param state StudyState
---@param range number[]?
---@return Figure
local function norms_figure(state, range)
    local plan, errors, order = state.plan, state.found.errors, state.found.order
    local panel = { curves = {}, log = true, xlog = true, range = range,
        xlabel = "intervals of the grid, nrho - 1",
        ylabel = "rms error of " .. labels.symbol(plan.label) }
    local intervals, slope = {}, {}
    local top = axes.fit(errors, { log = true })
    for i = 1, #errors[1] do
        intervals[i] = plan.nrho[i] - 1
        slope[i] = top.empty and 0 or 3 * top.high * (intervals[1] / intervals[i]) ^ order
    end
    for k, sizes in ipairs(errors) do
        panel.curves[k] = { x = intervals, y = sizes, style = "linespoints",
            label = "s = " .. format.number(plan.at[k]) }
    end
    table.insert(panel.curves, { x = intervals, y = slope, style = "dashed", width = 1.3,
        color = 0x888888, label = "order " .. order })
    return { panels = { panel } }
end

api.define({
    name = "study:plot",
    usage = "study:plot([options])",
    topic = "Studies",
    about = "Draws what gcfe.converge found. At order p, each doubling of the resolution lowers a "
        .. "curve by a factor of 2^p.",
    options = spec.join({
        { "kind", check.one_of { "profile", "norm" }, default = "profile", about = "the error "
            .. "along rho, with a panel for each time; or its norm against the resolution" },
        { "range", check.interval, about = "the ends of the axis for the errors" },
    }, spec.TARGET),
    takes_path = true,
    example = study.EXAMPLE .. 'study:plot{ kind = "norm" }',
}, function(state, options)
    options = check.options("study:plot", options)
    spec.check_log_range(options.range, true, "study:plot: range")
    local build = options.kind == "norm" and norms_figure or profiles_figure
    return plot.show(build(state, options.range), options)
end)

return study
