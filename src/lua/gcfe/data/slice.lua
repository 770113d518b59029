-- Initial data that users write as Lua functions: calling them, and warning of their faults.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local coordinates = require "gcfe.looking.coordinates"
local errors = require "gcfe.base.errors"
local fields = require "gcfe.data.fields"
local format = require "gcfe.base.format"
local host = require "gcfe.c.host"
local vacuum = require "gcfe.data.vacuum"
local verdict = require "gcfe.running.verdict"

---@alias Geometry fun(rho: number, theta: number, phi: number): ...

local slice = {}

local COMPONENTS = { rr = true, rt = true, rp = true, tt = true, tp = true, pp = true }

---@param name string
---@param fn function?
---@param rho number
---@param theta number
---@param phi number
---@return table<string, number>
local function tensor_at(name, fn, rho, theta, phi)
    if not fn then
        return {}
    end
    local tensor = fn(rho, theta, phi)
    if type(tensor) ~= "table" then
        errors.fail("gcfe.slice: %s must return a table such as {rr = 1, tt = rho^2, pp = rho^2}, "
            .. "got %s", name, errors.describe(tensor))
    end
    for key, value in pairs(tensor) do
        if not COMPONENTS[key] then
            errors.fail("gcfe.slice: %s returned the unknown component %s; known: %s", name,
                errors.describe(key), table.concat(api.sorted_keys(COMPONENTS), ", "))
        elseif type(value) ~= "number" then
            errors.fail("gcfe.slice: %s returned %s for %s, at %s; it must be a real number", name,
                errors.describe(value), key, coordinates.describe(rho, theta, phi))
        end
    end
    return tensor
end

---Completes the options of gcfe.slice for the solver.
---@param options table
---@return Geometry
function slice.prepare(options)
    if options.auto_Theta and options.Z ~= 0 then
        errors.fail('gcfe.slice: Theta = "auto" chooses Z too; leave Z out')
    end
    local Theta = fields.scalar("gcfe.slice", "Theta", options.auto_Theta and 1 or options.Theta)
    local Z = fields.scalar("gcfe.slice", "Z", options.Z)
    return function(rho, theta, phi)
        host.poll()
        local g = tensor_at("metric", options.metric, rho, theta, phi)
        local rr, rt, rp, tt, tp, pp = g.rr, g.rt, g.rp, g.tt, g.tp, g.pp -- g may be reused for k
        local k = tensor_at("curvature", options.curvature, rho, theta, phi)
        return rr or 0, rt or 0, rp or 0, tt or 0, tp or 0, pp or 0,
            k.rr or 0, k.rt or 0, k.rp or 0, k.tt or 0, k.tp or 0, k.pp or 0,
            Theta(rho, theta, phi), Z(rho, theta, phi)
    end
end

-- Where each option's values are among those of a Geometry.
local PARTS = { { "metric", 1, 6 }, { "curvature", 7, 12 }, { "Theta", 13, 13 }, { "Z", 14, 14 } }

---Warns of the first function that the grid cannot carry.
---@param core Core
---@param options table
---@param geometry Geometry
---@return boolean warned
local function review_functions(core, options, geometry)
    for _, part in ipairs(PARTS) do
        local name, first, last = table.unpack(part)
        local function values(rho, theta, phi)
            return table.unpack({ geometry(rho, theta, phi) }, first, last)
        end
        if type(options[name]) == "function" and fields.review(core, "gcfe.slice: " .. name, values)
        then
            return true
        end
    end
    return false
end

-- In masses: the least radius of a right end that changes the energy radiated by under 1%.
local NEAREST_END = 10

---An end holds the incoming psi_0 at its first value, which is right only if that is zero.
---@param core Core
local function review_right_end(core)
    local options, right = core:options(), select(2, core:domain())
    if options.lambda ~= 0 or options.cylinder or options.background == "type D"
        or core:scri_passes("right") == math.huge then
        return
    end
    local values = core:sample({ "r", "Theta", "psi0", "psi2" }, { right }, { 1.13 }, { 0.37 })
    for i, value in ipairs(values) do
        values[i] = math.sqrt(value.re[1] ^ 2 + value.im[1] ^ 2)
    end
    local r, Theta, psi0, psi2 = table.unpack(values)
    local mass = (r * Theta) ^ 3 * psi2
    if psi0 > 1e-5 * psi2 and r < NEAREST_END * mass then
        errors.warn_here("gcfe.slice: the right end lets false radiation in, which spoils the "
            .. "waveform when it is this close, at r = %s for a mass of %s; put it at 12 times "
            .. "the mass or more", format.number(r, 3), format.number(mass, 2))
    end
end

---On a regular sphere pp tends to tt at the poles, since sin^2 theta is already taken out of it.
---@param core Core
---@param geometry Geometry
---@return string
local function hint(core, geometry)
    local rho, theta = core:grid()
    local _, _, _, tt, _, pp = geometry(rho[1], theta[1], 0)
    return pp < 4 * math.sin(theta[1]) ^ 2 * tt and #theta > 3
        and ". The metric's pp seems to have a factor sin(theta)^2, which gcfe puts in itself: "
        .. "flat space is {rr = 1, tt = rho^2, pp = rho^2}" or ""
end

---Warns of data that are not what the user probably meant.
---@param state SimState
---@param options table
---@param geometry Geometry
function slice.review(state, options, geometry)
    local core, axisymmetric = state.core, options.nphi == 1
    if options.throat and not core:options().left_on_throat then
        errors.warn_here("gcfe.slice: throat = true, but the fields are not symmetric about the "
            .. "left end, so its reflecting boundary violates the constraints")
    end
    if review_functions(core, options, geometry) then
        return
    end
    review_right_end(core)
    local violation = vacuum.violation(core, geometry)
    if violation then
        verdict.breach(state, { by = "the first slice", s = 0, is_initial = true, worst = "J11",
            rho = violation.rho, theta = violation.theta, phi = violation.phi })
        errors.warn("gcfe.slice: the data are not a vacuum slice: they violate the constraints "
            .. "J and Z by %s (root mean square), and by up to %s at %s; a finer grid does not "
            .. "lessen this%s", format.number(violation.rms, 3), format.number(violation.max, 3),
            coordinates.describe(violation.rho, violation.theta,
                not axisymmetric and violation.phi or nil), hint(core, geometry))
    end
end

local ABOUT_THE_ENDS = {
    {
        "throat",
        check.boolean,
        default = false,
        about = "the left end is a black hole's throat, and starts as a reflecting boundary",
    },
    {
        "mirror",
        check.one_of { "plain", "turned" },
        about = "a throat's symmetry: a spinning hole's turns phi round; else read off the fields",
    },
    {
        "background",
        check.one_of { "fixed", "type D" },
        about = "what an open end lets in besides the wave: its first value, or what keeps Kerr's "
            .. 'field as it is; else "fixed", or with Theta = "auto" read off the fields',
    },
}

---The options of gcfe.slice.
---@param plain Option[] those of its kind, which knows only numbers
---@return Option[]
function slice.options(plain)
    local options = {
        { "metric", check.func, required = true, about = "the physical metric of the slice" },
        { "curvature", check.func, about = "half the metric's rate along the normal; else zero" },
    }
    for _, option in ipairs(plain) do
        if option[1] == "Theta" or option[1] == "Z" then
            option[2] = fields.number_or_function(option[2], option[1] == "Theta" and "auto" or nil)
        end
        table.insert(options, option[1] == "rho" and 1 or #options + 1, option)
    end
    return table.move(ABOUT_THE_ENDS, 1, #ABOUT_THE_ENDS, #options + 1, options)
end

return slice
