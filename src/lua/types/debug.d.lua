---@meta

---@class Core
local Core = {}

---@class CoreTerms the rate of a field, or the value of a constraint
---@field re number
---@field im number
---@field [integer] {term: string, re: number, im: number}

---@param name string
---@param left function? the wave functions, as for a step
---@param right function?
---@param rho number
---@param theta number
---@param phi number
---@param split boolean whether to find the terms too
---@return CoreTerms
function Core:terms(name, left, right, rho, theta, phi, split) end

---Collective. For rho, theta and phi: the error of psi's derivative, as a part of psi.
---@return {direction: string, size: number, rho: number}[]
function Core:roughness() end

---The largest |n|; and unless each curve has its own, the next step and the stable one.
---@return {tilt: number, step: number?, stable_step: number?}
function Core:health() end

---@class Grid
---@field nrho integer
---@field ntheta integer
---@field nphi integer
---@field order integer
---@field dissipation number
---@field cfl number
---@field dt number?

---Collective.
---@param grid Grid
---@return Core twin
function Core:regrid(grid) end

---@param other Core
---@param row Row of the other's signal
---@return Row
function Core:take_row(other, row) end
