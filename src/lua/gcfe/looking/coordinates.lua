-- Checks of the coordinates that users give. A value within rounding of an end is put on it.
local check = require "gcfe.base.arguments"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"

local coordinates = {}

local ROUNDING = 1e-12

---@param x number
---@param from number
---@param to number
---@return number?
local function within(x, from, to)
    local slack = ROUNDING * math.max(math.abs(from), math.abs(to))
    return x >= from - slack and x <= to + slack and math.min(math.max(x, from), to) + 0.0 or nil
end

---@param state SimState
---@param value any
---@param label string
---@return number
function coordinates.rho(state, value, label)
    local left, right = state.core:domain()
    return within(check.number(value, label), left, right)
        or errors.fail("%s must be on the grid, from %s to %s, got %s", label,
            format.number(left, 12), format.number(right, 12), errors.describe(value))
end

---As `rho`, and refuses a place where the curves of a spherical run have stopped.
---@param state SimState
---@param value any
---@param label string
---@return number
function coordinates.running_rho(state, value, label)
    local rho = coordinates.rho(state, value, label)
    local stopped = state.core:stop_time(rho)
    if stopped then
        errors.fail("%s = %s has no value now: its curve stopped at s = %s, near the singularity "
            .. "or a caustic", label, format.number(rho), format.number(stopped))
    end
    return rho
end

---@param value any
---@param label string
---@return number
function coordinates.theta(value, label)
    local theta = within(check.number(value, label), 0, math.pi)
    if not theta then
        local degrees = value >= 4 and value <= 180
            and ("; for degrees, write math.rad(%s)"):format(format.number(value))
        errors.fail("%s must be in radians, from 0 to pi, got %s%s", label,
            errors.describe(value), degrees or "")
    end
    return theta
end

---@param value any
---@param label string
---@return number phi from 0 to 2 pi
function coordinates.phi(value, label)
    return check.number(value, label) % (2 * math.pi)
end

---@param rho number
---@param theta number
---@param phi number? left out if nil
---@return string
function coordinates.describe(rho, theta, phi)
    return ("rho = %s, theta = %s%s"):format(format.number(rho), format.number(theta),
        phi and ", phi = " .. format.number(phi) or "")
end

---@type Option
coordinates.PHI = { "phi", check.number, default = 0, about = "the azimuth, in radians" }

---@class Point
---@field rho number
---@field theta number
---@field phi number
---@field adapted boolean

---@param state SimState
---@param name string the user's call
---@param rho any
---@param theta any which a spherical run does not need
---@param options any
---@return Point
function coordinates.point(state, name, rho, theta, options)
    if theta == nil and state.core:options().ntheta == 1 then
        theta = math.pi / 2
    end
    local point = { rho = coordinates.running_rho(state, rho, name .. ": rho") }
    point.theta = coordinates.theta(theta, name .. ": theta")
    options = check.options(name, options)
    point.phi = coordinates.phi(options.phi, name .. ": phi")
    point.adapted = options.frame == "adapted"
    return point
end

return coordinates
