-- Editing the fields of a simulation.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local complex = require "gcfe.values.complex"
local coordinates = require "gcfe.looking.coordinates"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local history = require "gcfe.running.history"
local host = require "gcfe.c.host"
local names = require "gcfe.looking.names"
local resolution = require "gcfe.base.resolution"
local sim = require "gcfe.running.sim"
local verdict = require "gcfe.running.verdict"

-- An edit breaks a family of constraints if it makes it this many times larger, and more than this.
local GROWTH, ROUNDING = 5, 1e-11

local LOUD_NOISE = 1e-4 -- below this, noise is a test of stability, and not meant as data

---Collective.
---@param core Core
---@return Norm[] norms of each family of constraints
local function constraint_norms(core)
    local lists = {}
    for i, family in ipairs(names.resolve("constraints", "")) do
        lists[i] = family.members
    end
    return core:norms(lists)
end

---Collective.
---@param state SimState
---@param text string
---@param call string
---@param before Norm[]? the constraints, if they are to be watched
local function note_edit(state, text, call, before)
    for i, norm in ipairs(before and constraint_norms(state.core) or {}) do
        if norm.rms > GROWTH * before[i].rms + ROUNDING then
            verdict.breach(state, { by = call, s = state.core:clock(), rho = norm.rho,
                theta = norm.theta, phi = norm.phi })
        end
    end
    history.barrier(state)
    table.insert(state.edits, { s = state.core:clock(), text = text })
end

---@param core Core
---@param name string
---@param fn function
local function review(core, name, fn)
    local rho, theta, phi = core:grid()
    local k = name:match("^psi(%d)$")
    local fault = resolution.fault {
        fn = function(...)
            return complex.parts((fn(...)))
        end,
        rho = rho,
        ntheta = #theta,
        nphi = #phi,
        weight = k and 2 - tonumber(k),
    }
    if fault then
        errors.warn_here("sim:set: the function for " .. name .. " %s", fault)
    end
end

api.define({
    name = "sim:set",
    usage = "sim:set(name, fn)",
    topic = "Looking",
    about = "Sets psi0..psi4, or a field such as triad.chi12, to fn(rho, theta, phi) at every "
        .. "point. While fn runs, the simulation still has its old values. The new psi is "
        .. "projected onto the harmonics of its spin weight. Nothing keeps the constraints. A "
        .. "function that the grid cannot carry gets a warning.",
    words = function()
        return names.where(function(quantity)
            return quantity.settable
        end)
    end,
    example = sim.EXAMPLE .. [[
sim:set("psi2", function(rho) return math.exp(-100 * (rho - 0.75) ^ 2) end)
print(sim:norm("G"))]],
}, function(state, name, fn)
    local quantity = names.quantity(name, "sim:set: name")
    if not quantity.settable then
        errors.fail("sim:set: name must be an evolved field, psi0 to psi4 or one such as "
            .. "triad.chi12; %s is derived from those", name)
    end
    check.func(fn, "sim:set: fn")
    sim.require_editable(state, "sim:set")
    local _ <close> = sim.hold(state, "setting a field", true)
    local before = constraint_norms(state.core)
    state.core:set(name, function(rho, theta, phi)
        host.poll()
        local value = fn(rho, theta, phi)
        local re, im = complex.parts(value)
        if not complex.check.accept(value) or im ~= 0 and not quantity.complex then
            errors.fail("sim:set: fn must return %s for %s; got %s at %s",
                (quantity.complex and complex.check or check.number).wanted, name,
                complex.is(value) and tostring(value) or errors.describe(value),
                coordinates.describe(rho, theta, phi))
        end
        return re, im
    end)
    note_edit(state, "set " .. name, "sim:set", before)
    review(state.core, name, fn)
end)

api.define({
    name = "sim:noise",
    usage = "sim:noise{amplitude =, seed =}",
    topic = "Looking",
    about = "Adds uniform noise to every field now, and to the boundary data from now on. The "
        .. "same seed gives the same noise, on any number of threads and ranks.",
    options = {
        {
            "amplitude",
            check.that("a number from 0 to 1", function(x)
                return check.non_negative.accept(x) and x <= 1
            end),
            default = 1e-10,
            about = "the largest size; 0 ends the noise at the boundaries",
        },
        { "seed", check.integer(0), default = 1, about = "picks the random numbers" },
    },
    example = sim.EXAMPLE .. "sim:noise{ amplitude = 1e-8, seed = 7 }\nprint(sim:constraints())",
}, function(state, options)
    options = check.options("sim:noise", options)
    sim.require_editable(state, "sim:noise")
    local before = options.amplitude >= LOUD_NOISE and constraint_norms(state.core) or nil
    state.core:noise(options.amplitude, options.seed)
    note_edit(state, ("noise %s with seed %d"):format(format.number(options.amplitude),
        options.seed), "sim:noise", before)
end)
