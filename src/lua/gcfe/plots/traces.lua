-- From the names that were asked for to real numbers that can be drawn, and words for them.
local axes = require "gcfe.plots.axes"
local complex = require "gcfe.values.complex"
local coordinates = require "gcfe.looking.coordinates"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local labels = require "gcfe.plots.labels"
local landmarks = require "gcfe.plots.landmarks"
local mesh = require "gcfe.plots.mesh"
local request = require "gcfe.plots.request"
local sim = require "gcfe.running.sim"

---One curve, or one map.
---@class Trace
---@field label string
---@field members string[] of several, the largest modulus is shown
---@field formula function? the user's own, in place of those
---@field radius boolean whether it is r itself
---@field part "re"|"im"|"abs"
---@field log boolean
---@field constraint boolean
---@field optional boolean? an imaginary part that is left out while it is negligible

---@alias Samples table<string, {re: number[], im: number[]}>

local traces = {}

local WIDE = 50 -- the ratio of radii from which their axis is logarithmic

---@param list Trace[]
---@param wish Request
---@param selection Selection
---@param name string
---@param members string[]
---@param with_imaginary boolean
local function add(list, wish, selection, name, members, with_imaginary)
    local log = request.is_log(wish, selection)
    local by_size = log and name ~= "r" or selection.constraint
    local part = #members > 1 and "abs" or wish.part or by_size and "abs" or "re"
    local radius = name == "r" and not (selection.formula or wish.background)
    local function insert(label, shown_part, optional)
        list[#list + 1] = { label = label, members = members, part = shown_part, log = log,
            constraint = selection.constraint, optional = optional, formula = selection.formula,
            radius = radius }
    end
    name = (wish.background and "Δ" or "") .. (selection.formula and name or labels.symbol(name))
    if part == "abs" then
        insert("|" .. name .. "|", part)
    else
        local plain = part == "re" and not (wish.part and selection.complex)
        insert(plain and name or (part == "re" and "Re " or "Im ") .. name, part)
    end
    if with_imaginary and part == "re" and selection.complex and not wish.part then
        insert("Im " .. name, "im", true)
    end
end

---For curves: a group of fields is shown member by member, and a family of constraints as one.
---@param wish Request
---@return Trace[]
function traces.for_curves(wish)
    local list = {}
    for _, selection in ipairs(wish.selections) do
        if selection.formula or selection.constraint and (wish.part or "abs") == "abs" then
            add(list, wish, selection, selection.label, selection.members, true)
        else
            for _, name in ipairs(selection.members) do
                add(list, wish, selection, name, { name }, true)
            end
        end
    end
    return list
end

---For maps: one trace for each name or group.
---@param wish Request
---@return Trace[]
function traces.for_planes(wish)
    local list = {}
    for _, selection in ipairs(wish.selections) do
        add(list, wish, selection, selection.label, selection.members, false)
    end
    return list
end

---Everything that some traces need, in one call of the solver.
---@param core Core
---@param list {members: string[]}[]
---@param rho number[]
---@param theta number[]
---@param phi number[]
---@return Samples
function traces.sample(core, list, rho, theta, phi)
    local wanted, samples = {}, {}
    for _, trace in ipairs(list) do
        for _, name in ipairs(trace.members) do
            wanted[#wanted + 1], samples[name] = not samples[name] and name or nil, true
        end
    end
    for i, values in ipairs(core:sample(wanted, rho, theta, phi)) do
        samples[wanted[i]] = values
    end
    local _, right = core:domain()
    if samples.r and rho[#rho] == right and landmarks.ends_on_scri(core) then -- not 1 / an error
        for i = (#rho - 1) * #theta * #phi + 1, #samples.r.re do
            samples.r.re[i] = math.huge
        end
    end
    return samples
end

---Calls the user's function at each point. While it runs, the simulation is as it was at the time
---that is being drawn, so that a plot of the past is one of the function's past.
---@param formula function
---@param state SimState
---@param core Core
---@param points number[][] rho, theta and phi
---@return {re: number[], im: number[]}
local function tabulate(formula, state, core, points)
    local present, re, im = state.core, {}, {}
    local _ <close> = sim.hold(state, "being plotted", true)
    local _ <close> = setmetatable({}, { __close = function()
        state.core = present
    end })
    state.core = core
    for _, rho in ipairs(points[1]) do
        local stopped = core:stop_time(rho)
        for _, theta in ipairs(points[2]) do
            for _, phi in ipairs(points[3]) do
                local value = not stopped and formula(rho, theta, phi, state.self) or 0 / 0
                local x, y = complex.parts(value)
                if not x then
                    errors.fail("the function to plot must return a number, got %s at %s",
                        errors.describe(value), coordinates.describe(rho, theta, phi))
                end
                re[#re + 1], im[#re + 1] = x, y
            end
        end
    end
    return { re = re, im = im }
end

---@param trace Trace
---@param own {re: number[], im: number[]}
---@param less {re: number[], im: number[]}? the background's
---@param values number[] keeps the largest at each point
local function gather(trace, own, less, values)
    for i, re in ipairs(own.re) do
        local im = own.im[i]
        if less then
            re, im = re - (less.re[i] or 0 / 0), im - (less.im[i] or 0 / 0)
        end
        local value = trace.part == "im" and im or re
        if trace.part == "abs" then
            value = math.sqrt(value * value + im * im)
        elseif trace.log and not trace.radius then
            value = math.abs(value)
        end
        if not (values[i] and values[i] >= value) then
            values[i] = value
        end
    end
end

---@param a Core
---@param b Core
---@return boolean whether rho means the same in both
local function same_domain(a, b)
    local left, right, anchored = a:domain()
    local other_left, other_right, other_anchored = b:domain()
    return left == other_left and right == other_right and anchored == other_anchored
end

---The values of some traces at every combination of the coordinates.
---@param wish Request
---@param k integer the simulation
---@param core Core that one, now or earlier
---@param list Trace[]
---@param extra string[] other quantities to sample
---@param ... number[] rho, theta and phi
---@return number[][] values by trace; NaN if there is a background, and it has another grid
---@return Samples
function traces.read(wish, k, core, list, extra, ...)
    local samples = traces.sample(core, { { members = extra }, table.unpack(list) }, ...)
    local background, values = wish.background and wish.background[k], {}
    local fits = background and same_domain(core, background)
    local less, none = fits and traces.sample(background, list, ...), { re = {}, im = {} }
    for t, trace in ipairs(list) do
        local formula, state = trace.formula, wish.states[k]
        values[t] = {}
        if formula then
            samples[formula] = samples[formula] or tabulate(formula, state, core, { ... })
            if less then
                less[formula] = less[formula] or tabulate(formula, state, background, { ... })
            end
        end
        for _, name in ipairs(formula and { formula } or trace.members) do
            gather(trace, samples[name], less and less[name] or background and none, values[t])
        end
    end
    return values, samples
end

---@param samples Samples
---@return number[] r for an axis: NaN on scri and beyond
function traces.radii(samples)
    local radii = {}
    for i, r in ipairs(samples.r.re) do
        radii[i] = samples.Theta.re[i] > 0 and r < math.huge and r or 0 / 0
    end
    return radii
end

---@param wish Request
---@param radii number[][]
---@return boolean whether they go on a log axis
function traces.is_wide(wish, radii)
    local axis = axes.fit(radii, { range = wish.xrange })
    return axis.low > 0 and axis.high > WIDE * axis.low
end

---@param trace Trace
---@param core Core
---@return string the name of its axis
function traces.axis_name(trace, core)
    return trace.radius and labels.axis("r", core) or trace.label
end

---@param angle number
---@return string such as "π/4"
function traces.angle_text(angle)
    for _, denominator in ipairs { 1, 2, 3, 4, 6, 8 } do
        local multiple = math.floor(angle / math.pi * denominator + 0.5)
        if multiple > 0 and math.abs(multiple * math.pi / denominator - angle) < 1e-12 then
            return (multiple > 1 and multiple or "") .. "π"
                .. (denominator > 1 and "/" .. denominator or "")
        end
    end
    return format.number(angle, 4)
end

---The coordinates that are held fixed. Angles that make no difference are left out, and the
---present of an anchored run gets its Bondi time.
---@param core Core
---@param fixed {rho: number?, theta: number?, phi: number?, s: number?}
---@return string?
function traces.caption(core, fixed)
    local options, parts = core:options(), {}
    parts[#parts + 1] = fixed.rho and "ρ = " .. format.number(fixed.rho, 5)
    if fixed.theta and options.ntheta > 1 then
        parts[#parts + 1] = "θ = " .. traces.angle_text(fixed.theta)
    end
    if fixed.phi and options.nphi > 1 then
        parts[#parts + 1] = "φ = " .. traces.angle_text(fixed.phi)
    end
    if fixed.s == core:clock() and landmarks.handover(core) then
        parts[#parts + 1] = "u = " .. format.with("%.2f", core:bondi_time())
    end
    parts[#parts + 1] = fixed.s and "s = " .. format.with("%.4f", fixed.s)
    return parts[1] and table.concat(parts, ", ")
end

---Points in rho that are spread as the grid's own are, and include those unless they are too many.
---@param core Core
---@param least integer
---@param most integer
---@return number[]
function traces.points(core, least, most)
    local rho = core:grid()
    local count = math.min(most, 1 + (#rho - 1) * math.ceil((least - 1) / (#rho - 1)))
    local points = mesh.spaced(1, #rho, count)
    for i, place in ipairs(points) do
        points[i] = mesh.at(rho, count < #rho and math.floor(place + 0.5) or place)
    end
    if landmarks.has_centre(core) then -- on which the grid has no point
        table.insert(points, 1, 0.0)
    end
    return points
end

---The nearest place on the grid, whose ends change at a hand-over.
---@param core Core
---@param rho number
---@return number
function traces.on_grid(core, rho)
    local left, right = core:domain()
    return math.max(left, math.min(rho, right))
end

return traces
