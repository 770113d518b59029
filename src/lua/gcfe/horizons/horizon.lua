-- The apparent horizon of the current slice.
local api = require "gcfe.base.api"
local coordinates = require "gcfe.looking.coordinates"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local recorder = require "gcfe.scri.recorder"

local NOTABLE_DOUBT = 1e-4

local EXAMPLE = "local sim = gcfe.kerr{ m = 1, a = 0.6, nrho = 41 }\n"
    .. "local horizon = sim:horizon()\n"

---@param spin number[]
---@return string
local function show_spin(spin)
    local size, parts = math.sqrt(spin[1] ^ 2 + spin[2] ^ 2 + spin[3] ^ 2), {}
    for a, part in ipairs(spin) do
        parts[a] = format.number(math.abs(part) < 1e-9 * size and 0 or part, 9)
    end
    return "{" .. table.concat(parts, ", ") .. "}"
end

---@param found CoreHorizon
---@param s number
---@param spin table
---@return string
local function show(found, s, spin)
    local least, most = format.number(found.rho_min), format.number(found.rho_max)
    return table.concat({
        ("apparent horizon at s = %s, rho = %s"):format(format.number(s),
            least == most and least or least .. " to " .. most),
        "  area         " .. format.number(found.area, 9),
        "  irreducible  " .. format.number(found.irreducible, 9),
        "  spin         " .. tostring(spin),
        "  mass         " .. format.number(found.mass, 9),
    }, "\n")
end

---The mass of the Kerr-anti-de Sitter hole that has this area and this spin.
---@param found CoreHorizon
---@param lambda number
---@return number
local function anti_de_sitter_mass(found, lambda)
    local radius, J = 2 * found.irreducible, found.spin
    local stretch = 1 - lambda * radius ^ 2 / 3
    return math.sqrt((radius * stretch / 2) ^ 2
        + (J[1] ^ 2 + J[2] ^ 2 + J[3] ^ 2) * stretch / radius ^ 2)
end

api.define({
    name = "sim:horizon",
    usage = "sim:horizon()",
    topic = "Looking",
    about = "Returns the slice's outermost apparent horizon, as {area, irreducible, spin, mass}. "
        .. "The spin is the angular momentum {x, y, z}, and irreducible is the mass that the area "
        .. "alone gives. horizon:rho(theta [, phi]) is its shape, which lies between rho_min and "
        .. "rho_max, and doubt estimates the finder's own relative error in that mass. With "
        .. "no horizon on the grid it returns nil and the reason. For gcfe.anti_de_sitter the "
        .. "mass counts lambda too, and so equals the energy once the hole has settled.",
    example = EXAMPLE .. "print(horizon)\nprint(horizon.spin.z, horizon:rho(math.pi / 2))",
}, function(state)
    local found, reason = state.core:horizon()
    if not found then
        return nil, reason
    elseif found.doubt > NOTABLE_DOUBT then
        errors.warn_here("sim:horizon: the grid barely resolves the horizon, whose mass may be off "
            .. "by %s of itself; more points in %s would help", format.number(found.doubt, 1),
            found.doubt_is_radial and "rho" or "the angles")
    else
        recorder.review_mass(state, "sim:horizon")
    end
    if state.core:traits().timelike then
        found.mass = anti_de_sitter_mass(found, state.core:options().lambda)
    end
    local s, spin = state.core:clock(), format.printable(found.spin, show_spin)
    spin.x, spin.y, spin.z = spin[1], spin[2], spin[3]
    local horizon = {
        area = found.area, irreducible = found.irreducible, spin = spin, mass = found.mass,
        rho_min = found.rho_min, rho_max = found.rho_max, doubt = found.doubt,
    }
    local methods = {}
    function methods.rho(self, theta, phi)
        if self ~= horizon then
            errors.fail("rho is a method of a horizon: write horizon:rho(theta), with a colon")
        end
        return found:rho(coordinates.theta(theta, "horizon:rho: theta"),
            coordinates.phi(phi or 0, "horizon:rho: phi"))
    end
    return setmetatable(horizon, {
        __index = methods,
        __tostring = function()
            return show(found, s, spin)
        end,
    })
end)
