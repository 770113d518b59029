-- A run's fields on another grid, or with another scheme.
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local waves = require "gcfe.running.waves"

local regrid = {}

---The options that can change in mid-run, and those that only the first slice can take.
regrid.KEYS = { "nrho", "ntheta", "nphi", "order", "cfl", "dt", "dissipation" }
regrid.FIRST_KEYS = { "rho", "spacing", "Theta" }

local PSI = { "psi0", "psi1", "psi2", "psi3", "psi4" }
local LARGEST_LOSS = 3e-3
local ROUNDING = 1e-9 -- of psi2, under which the other components hold no wave

---Whether the run is still its initial data, and those can be made anew.
---@param state SimState
---@param core Core
---@return boolean
function regrid.can_rebuild(state, core)
    return state.rebuild ~= nil and select(2, core:clock()) == 0
        and not (state.edits[1] and state.edits[1].s == 0)
end

---@param state SimState
---@param core Core
---@param grid table
---@param changes table
---@return Core
local function rebuild(state, core, grid, changes)
    local known = core:options()
    grid.rho, grid.spacing = changes.rho or known.rho, changes.spacing or known.spacing
    grid.Theta = changes.Theta or known.auto_Theta and "auto" or nil
    local twin = state.rebuild(grid)
    for _, side in ipairs(waves.SIDES) do
        local settings, own = core:boundary(side), twin:boundary(side)
        settings.mode = settings.kind == own.kind and settings.mode or own.mode
        twin:set_boundary(side, settings)
    end
    return twin
end

---Collective. Initial data are made anew, so that they gain all the accuracy of the new grid.
---@param state SimState
---@param core Core the present one, or one of its past
---@param changes table
---@return Core twin
function regrid.core(state, core, changes)
    local known, grid = core:options(), {}
    for _, key in ipairs(regrid.KEYS) do
        grid[key] = changes[key] or known[key]
    end
    grid.dt = not changes.cfl and grid.dt or nil
    if regrid.can_rebuild(state, core) then
        return rebuild(state, core, grid, changes)
    end
    return core:regrid(grid)
end

---Collective. How far the twin misses psi at the old points: psi2 as a part of itself, and the
---other components as a part of the largest of them, so that a weak wave counts as a strong one.
---@param core Core
---@param twin Core
---@return number loss
---@return number rho where it is largest
local function find_loss(core, twin)
    local rho, theta, phi = core:grid()
    local largest, gap, where = { 0, 0 }, { 0, 0 }, { rho[1], rho[1] }
    for _, at in ipairs(rho) do
        local old, new = core:sample(PSI, { at }, theta, phi), twin:sample(PSI, { at }, theta, phi)
        for k, values in ipairs(old) do
            local part = k == 3 and 1 or 2
            for i, re in ipairs(values.re) do
                local im = values.im[i]
                local miss = (re - new[k].re[i]) ^ 2 + (im - new[k].im[i]) ^ 2
                largest[part] = math.max(largest[part], re ^ 2 + im ^ 2)
                if miss > gap[part] then
                    gap[part], where[part] = miss, at
                end
            end
        end
    end
    local coulomb = gap[1] / math.max(largest[1], largest[2], 1e-300)
    local wave = gap[2] / math.max(largest[2], ROUNDING ^ 2 * largest[1], 1e-300)
    return math.sqrt(math.max(coulomb, wave)), where[coulomb > wave and 1 or 2]
end

---Collective. Warns if the twin has too few points for the fields.
---@param core Core
---@param twin Core
function regrid.review(core, twin)
    local old, new, fewer = core:options(), twin:options(), {}
    for _, key in ipairs { "nrho", "ntheta", "nphi" } do
        fewer[#fewer + 1] = new[key] < old[key] and ("%s = %d"):format(key, new[key]) or nil
    end
    if not fewer[1] or old.rho[1] ~= new.rho[1] or old.rho[2] ~= new.rho[2]
        or old.auto_Theta ~= new.auto_Theta then
        return
    end
    local loss, rho = find_loss(core, twin)
    if loss > LARGEST_LOSS then
        errors.warn_here("sim:copy: a grid with %s cannot hold the fields: near rho = %s it misses "
            .. "psi by %s of its size. Keep more points, or copy later, when the wave has passed",
            table.concat(fewer, " and "), format.number(rho, 4), format.number(loss, 2))
    end
end

return regrid
