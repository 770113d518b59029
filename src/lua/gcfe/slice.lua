-- Initial data that users write as Lua functions: calling them, and judging whether they are
-- a vacuum slice.
local api = require "gcfe.api"
local check = require "gcfe.check"
local coordinates = require "gcfe.coordinates"
local errors = require "gcfe.errors"
local format = require "gcfe.format"
local host = require "gcfe.c.host"
local names = require "gcfe.names"
local solver = require "gcfe.c.solver"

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

---@param name string
---@param source number|function
---@param rho number
---@param theta number
---@param phi number
---@return number
local function scalar_at(name, source, rho, theta, phi)
    if type(source) == "number" then
        return source
    end
    local value = source(rho, theta, phi)
    if type(value) ~= "number" then
        errors.fail("gcfe.slice: %s must return a real number, got %s at %s", name,
            errors.describe(value), coordinates.describe(rho, theta, phi))
    end
    return value
end

---@param options table those of gcfe.slice
---@return Geometry
function slice.geometry(options)
    return function(rho, theta, phi)
        host.poll()
        local g = tensor_at("metric", options.metric, rho, theta, phi)
        local rr, rt, rp, tt, tp, pp = g.rr, g.rt, g.rp, g.tt, g.tp, g.pp -- g may be reused for k
        local k = tensor_at("curvature", options.curvature, rho, theta, phi)
        return rr or 0, rt or 0, rp or 0, tt or 0, tp or 0, pp or 0,
            k.rr or 0, k.rt or 0, k.rp or 0, k.tt or 0, k.tp or 0, k.pp or 0,
            scalar_at("Theta", options.Theta, rho, theta, phi),
            scalar_at("Z", options.Z, rho, theta, phi)
    end
end

---@param core Core
---@param geometry Geometry
---@return boolean
local function depends_on_phi(core, geometry)
    local left, right = core:domain()
    for _, part in ipairs { 0.13, 0.47, 0.89 } do
        local rho, theta = left + part * (right - left), part * math.pi
        local here, there = { geometry(rho, theta, 0.0) }, { geometry(rho, theta, 1 + part) }
        local size = math.abs(here[1]) + math.abs(here[4])
        for i, value in ipairs(here) do
            if math.abs(value - there[i]) > 1e-9 * (size + math.abs(value)) then
                return true
            end
        end
    end
    return false
end

---What is left of the families J and Z, which hold the Hamiltonian and momentum constraints.
---@param core Core
---@return Norm? violation nil if it is negligible beside the terms that make it up
local function violation_of(core)
    local connection = names.where(function(quantity)
        return quantity.name:find("^triad%.W") or quantity.name:find("^triad%.chi")
            or quantity.name:find("^triad%.[tv]%d")
    end)
    local norms = core:norms { names.members({ "J", "Z" }, "gcfe.slice"), connection }
    return norms[1].rms > 1e-6 * norms[2].rms ^ 2 and norms[1] or nil
end

-- The grids on which the data are tried, as nrho, ntheta and nphi.
local AXIAL_PROBES = { { 48, 16, 1 }, { 96, 24, 1 }, { 192, 36, 1 }, { 384, 54, 1 } }
local GENERAL_PROBES = { { 32, 12, 12 }, { 48, 18, 18 }, { 72, 26, 26 }, { 108, 32, 32 } }

---Truncation error falls when the grid is refined, and a true violation does not. So the data
---are set up again on ever finer grids, until the violation is gone or two grids agree on it.
---@param grid SimOptions which is changed
---@param geometry Geometry
---@return Norm? violation
local function lasting_violation(grid, geometry)
    local previous, ratio
    for _, size in ipairs(grid.nphi == 1 and AXIAL_PROBES or GENERAL_PROBES) do
        grid.order, grid.ntheta, grid.nphi = 8, size[2], size[3]
        grid.nrho = size[1] * math.ceil(host.ranks / 4) -- a rank needs 8 shells
        local built, probe = pcall(solver.new, grid, geometry)
        host.poll()
        if not built then
            errors.warn("gcfe.slice: between the points of this grid, the data fail: %s", probe)
            return nil
        end
        local violation = violation_of(probe)
        probe:free()
        ratio = violation and previous and violation.rms / previous.rms
        if not violation or ratio and math.abs(ratio - 1) < 0.1 then
            return violation
        end
        previous = violation
    end
    return ratio > 0.7 and previous or nil
end

---Warns of data that are not what the user probably meant.
---@param core Core
---@param geometry Geometry
function slice.review(core, geometry)
    local axisymmetric = core:options().nphi == 1
    if axisymmetric and depends_on_phi(core, geometry) then
        errors.warn("gcfe.slice: the data depend on phi, but with nphi = 1 only phi = 0 is read")
    end
    local violation = violation_of(core) and lasting_violation(core:options(), geometry)
    if violation then
        errors.warn("gcfe.slice: the data are not a vacuum slice: they violate the constraints "
            .. "J and Z by %s (root mean square), and by up to %s at %s; a finer grid does not "
            .. "lessen this", format.number(violation.rms, 3), format.number(violation.max, 3),
            coordinates.describe(violation.rho, violation.theta,
                not axisymmetric and violation.phi or nil))
    end
end

---@param number Check
---@return Check
function slice.number_or_function(number)
    return check.that(number.wanted .. " or a function(rho, theta, phi)", function(x)
        return number.accept(x) or type(x) == "function"
    end)
end

return slice
