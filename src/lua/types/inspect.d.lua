---@meta
-- The types of bind_inspect.c, for LuaLS. solver.d.lua says what holds for every call.

---@class Core
local Core = {}

---@alias Norm {rms: number, max: number, rho: number, theta: number, phi: number}

---@return number[] rho the current points, which change at a hand-over
---@return number[] theta
---@return number[] phi
function Core:grid() end

---@return number left
---@return number right
---@return boolean anchored whether the hand-over is past, so that the grid has no boundaries
function Core:domain() end

---@class Traits what the present system of equations has
---@field coupled boolean differences in rho; without them each curve goes on alone
---@field boundaries boolean an outer boundary, short of scri, at which conditions are set
---@field timelike boolean the scri of anti-de Sitter space as its right end

---@return Traits
function Core:traits() end

---The symmetries of the present state, which steps use for as long as the boundary data share them.
---@return boolean no_twist
---@return boolean equatorial
function Core:symmetry() end

---Values at every combination of the coordinates, with phi running fastest and rho slowest.
---They are NaN where a spherical run's curves have stopped.
---@param names string[]
---@param rho number[]
---@param theta number[]
---@param phi number[]
---@param adapted boolean? psi in the adapted frame
---@return {re: number[], im: number[]}[] by name
function Core:sample(names, rho, theta, phi, adapted) end

---@param rho number
---@return number? s when the curves of a spherical run stopped there, if they have
function Core:stop_time(rho) end

---One norm for each list of names. Asking for several at once shares the work.
---@param lists string[][]
---@return Norm[]
function Core:norms(lists) end

---Coefficients in the harmonics of the quantity's spin weight; an error if it has none.
---@param name string
---@param rho number
---@return {l: integer, m: integer, re: number, im: number}[]
function Core:modes(name, rho) end

---@param rho number
---@param theta number
---@param phi number
---@return number[]
function Core:speeds(rho, theta, phi) end
