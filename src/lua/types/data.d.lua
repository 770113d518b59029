---@meta
-- The types of bind_data.c, for LuaLS. solver.d.lua says what holds for every call.

---@class Solver
local solver = {}

---@class Core
local Core = {}

---The members of state/options.h, and the kind's own parameters by name. A number that a function
---gave is missing.
---@class SimOptions
---@field data string the name of the kind
---@field title string? read-only: names the data, with $m for the value of m
---@field horizons number[]? read-only: the radii of those known beforehand
---@field m number? the total mass, or 0 if the data do not say
---@field a number?
---@field lambda number?
---@field kappa number?
---@field auto_Theta boolean?
---@field cylinder boolean?
---@field centre boolean?
---@field scale number?
---@field throat boolean? whether the left end starts as a mirror
---@field left_on_throat boolean? read-only: whether a mirror is exact there
---@field mirror "plain"|"turned"?
---@field background "fixed"|"type D"?
---@field rho number[]? both ends
---@field spacing "even"|"log"?
---@field nrho integer
---@field ntheta integer 1 in a spherical run
---@field nphi integer
---@field order 4|8
---@field first_nrho integer? read-only: as at s = 0
---@field first_order integer? likewise
---@field dissipation number
---@field cfl number
---@field dt number? a fixed step
---@field spherical boolean?
---@field symmetry boolean?

---A row of data/kinds.h.
---@class DataKind
---@field centre boolean whether it may have one
---@field ball boolean whether it always has one
---@field own_system boolean it starts in another system than the conformal Gauss gauge
---@field name string
---@field about string
---@field example string
---@field parameters {name: string, bound: string, default: number?, about: string}[]
---@field about_rho string
---@field needs_rho boolean
---@field defaults table<string, integer|string|false> for the grid; false if the data choose
---@field spherical boolean whether it takes that option
---@field cylinder boolean likewise
---@field auto_Theta boolean whether it takes Theta = "auto"
---@field from_user boolean whether the user gives the geometry

---@return DataKind[]
function solver.kinds() end

---For a slice, `geometry` returns 14 numbers: the metric's rr, rt, rp, tt, tp and pp, the
---curvature's likewise, Theta and Z. It may be tried outside the domain, where it may fail.
---@param options SimOptions
---@param geometry (fun(rho: number, theta: number, phi: number): ...)?
---@param kappa (fun(rho: number, theta: number, phi: number): number)? in place of the option
---@return Core
---@return string? caution of options that will give a poor result
function solver.new(options, geometry, kappa) end

---@return SimOptions
function Core:options() end
