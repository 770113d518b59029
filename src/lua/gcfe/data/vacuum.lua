-- Whether a user's data are a vacuum slice.
--
-- The families J and Z hold the Hamiltonian and momentum constraints. On a grid they also hold
-- truncation error, which falls when the grid is refined; a true violation does not. So the data
-- are set up on ever finer grids, until the residual is gone or two grids agree on it.
local errors = require "gcfe.base.errors"
local host = require "gcfe.c.host"
local names = require "gcfe.looking.names"
local solver = require "gcfe.c.solver"

local vacuum = {}

local NEGLIGIBLE = 1e-6 -- of the terms that make up the constraints

local WIDE = 4 -- the ratio of the ends from which log spacing is tried too

-- The grids that are tried, as nrho, ntheta and nphi.
local AXIAL_PROBES = { { 48, 16, 1 }, { 96, 24, 1 }, { 192, 36, 1 }, { 384, 54, 1 } }
local GENERAL_PROBES = { { 32, 10, 10 }, { 48, 14, 14 }, { 72, 20, 20 }, { 108, 28, 28 } }

---@return string[]
local function residuals()
    return names.members({ "J", "Z" }, "")
end

---@param core Core
---@return Norm residual
---@return number floor below which a residual is negligible
local function measure(core)
    local connection = names.where(function(quantity)
        return quantity.name:find("^triad%.[Wtv]%d") or quantity.name:find("^triad%.chi")
    end)
    local norms = core:norms { residuals(), connection }
    return norms[1], NEGLIGIBLE * norms[2].rms ^ 2
end

---The largest residual in the middle half of the domain. There the differences have their full
---order, so truncation error vanishes on far coarser grids than it does at the ends.
---@param core Core
---@return number
local function inner_residual(core)
    local rho, theta, phi = core:grid()
    local inner, largest = table.move(rho, #rho // 4 + 1, #rho - #rho // 4, 1, {}), 0
    local meridians = { phi[1], #phi > 1 and phi[#phi // 3] or nil }
    for _, values in ipairs(core:sample(residuals(), inner, theta, meridians)) do
        for _, value in ipairs(values.re) do
            largest = math.max(largest, math.abs(value))
        end
    end
    return largest
end

---@param core Core
---@param geometry Geometry
---@param spacing string
---@return Norm? violation
local function refine(core, geometry, spacing)
    local grid, residual, floor = core:options(), measure(core)
    local ratio
    grid.kappa, grid.spacing = 1, spacing
    for rung, size in ipairs(grid.nphi == 1 and AXIAL_PROBES or GENERAL_PROBES) do
        if residual.rms <= floor then
            return nil
        end
        grid.order, grid.ntheta, grid.nphi = 8, size[2], size[3]
        grid.nrho = size[1] * math.ceil(host.ranks / 4) -- a rank needs 8 shells
        local built, probe = pcall(solver.new, grid, geometry)
        host.poll()
        if not built then
            errors.warn_here("gcfe.slice: between the points of this grid, the data fail: %s",
                probe)
            return nil
        end
        local coarser, inner = residual, inner_residual(probe)
        residual, floor = measure(probe)
        probe:free()
        ratio = residual.rms / coarser.rms
        if rung > 1 and ratio < 0.5 and inner <= floor then
            return nil
        elseif rung > 1 and math.abs(ratio - 1) < 0.1 then
            break
        end
    end
    return ratio > 0.7 and residual.rms > floor and residual or nil
end

---Over a wide range of rho, even steps can miss what lies near the left end.
---@param core Core
---@param geometry Geometry
---@return Norm? violation nil if the data are a vacuum slice
function vacuum.violation(core, geometry)
    local own, left, right = core:options().spacing, core:domain()
    return refine(core, geometry, own)
        or own ~= "log" and left > 0 and right > WIDE * left
        and refine(core, geometry, "log") or nil
end

return vacuum
