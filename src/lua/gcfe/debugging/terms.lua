-- Asking an equation for its rate, and for the terms that make it up.
local api = require "gcfe.base.api"
local complex = require "gcfe.values.complex"
local coordinates = require "gcfe.looking.coordinates"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local names = require "gcfe.looking.names"
local sim = require "gcfe.running.sim"
local waves = require "gcfe.running.waves"

---@param state SimState
---@param call string
---@param name any
---@param rho any
---@param theta any
---@param options any
---@return CoreTerms
---@return fun(parts: {re: number, im: number}): number|Complex
---@return string heading
local function find(state, call, name, rho, theta, options)
    local quantity = names.quantity(name, call .. ": name")
    local point = coordinates.point(state, call, rho, theta, options)
    local functions = waves.checked(quantity.constraint and {} or state.waves)
    local found = state.core:terms(name, functions.left, functions.right, point.rho, point.theta,
        point.phi, call == "sim:terms")
    return found, function(parts)
        return quantity.complex and complex.new(parts.re, parts.im) or parts.re
    end, ("%s at s = %s, %s"):format(quantity.constraint and name or ("d %s / ds"):format(name),
        format.number((state.core:clock())),
        coordinates.describe(point.rho, point.theta, state.core:options().nphi > 1 and point.phi))
end

api.define({
    name = "sim:rate",
    usage = "sim:rate(name, rho, theta [, {phi =}])",
    topic = "Debugging",
    about = "Returns the rate of change d/ds of an evolved field at a point, as the next step "
        .. "would take it. The field may be a spinor component, such as psi0 or K11, or a real "
        .. "one, such as triad.chi11.",
    options = { coordinates.PHI },
    words = names.where,
    example = sim.EXAMPLE .. 'sim:evolve(0.1)\nprint(sim:rate("psi0", 1.2, 1))',
}, function(state, name, rho, theta, options)
    if names.quantity(name, "sim:rate: name").constraint then
        errors.fail('sim:rate: %s is a constraint, and is not evolved; sim:terms("%s", ...) '
            .. "shows the terms that should cancel in it", name, name)
    end
    local found, number = find(state, "sim:rate", name, rho, theta, options)
    return number(found)
end)

---@param heading string
---@param terms {term: string, value: number|Complex}[]
---@return string
local function show(heading, terms)
    local rows, re, im = { { "term", "value" } }, 0, 0
    for i, item in ipairs(terms) do
        local x, y = complex.parts(item.value)
        rows[i + 1], re, im = { item.term, format.scalar(x + 0.0, y, 6) }, re + x, im + y
    end
    rows[#rows + 1] = { "sum", format.scalar(re + 0.0, im, 6) }
    return heading .. "\n" .. format.columns(rows)
end

api.define({
    name = "sim:terms",
    usage = "sim:terms(name, rho, theta [, {phi =}])",
    topic = "Debugging",
    about = "Splits an equation at a point into its terms, the largest first. For an evolved field "
        .. "they add up to sim:rate, and for a constraint, such as G0 or Z11, to its value. Each "
        .. "item of the list has a term, which is written as in the manual's equations, and a "
        .. 'value. The scheme\'s own terms are "dissipation", "penalty" and "projection".',
    options = { coordinates.PHI },
    words = names.where,
    example = sim.EXAMPLE .. 'sim:evolve(0.1)\nprint(sim:terms("psi0", 1.2, 1))',
}, function(state, name, rho, theta, options)
    local found, number, heading = find(state, "sim:terms", name, rho, theta, options)
    for i, item in ipairs(found) do
        item.place, item.size = i, complex.new(item.re, item.im):abs()
        item.size = item.size == item.size and item.size or math.huge
    end
    table.sort(found, function(a, b)
        return a.size > b.size or a.size == b.size and a.place < b.place
    end)
    local terms = {}
    for i, item in ipairs(found) do
        terms[i] = { term = item.term, value = number(item) }
    end
    return format.printable(terms, function(list)
        return show(heading, list)
    end)
end)
