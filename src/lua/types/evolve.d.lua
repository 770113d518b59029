---@meta
-- The types of bind_evolve.c, for LuaLS. solver.d.lua says what holds for every call.

---@class Core
local Core = {}

---@alias CoreWave fun(s: number, theta: number, phi: number): number, number re and im

---@return Core twin which takes only `copy_bytes` until it is stepped
function Core:copy() end

---Frees the memory now. Later calls raise an error.
function Core:free() end

---@return number
function Core:copy_bytes() end

---@return number s
---@return integer steps
function Core:clock() end

---Where the next step should end: one step on, or exactly at `limit` if that comes first.
---@param limit number may be math.huge
---@return number s
function Core:next_time(limit) end

---One step, to s. The same state and the same s give the same bits.
---@param s number
---@param left CoreWave?
---@param right CoreWave?
function Core:step(s, left, right) end

---The wave on the right at the time s.
---@param s number
---@param left nil
---@param right CoreWave?
---@return number[]? parts the real ones at every point, then the imaginary; nil if `right` fails
function Core:wave(s, left, right) end

---@param name string
---@param values fun(rho: number, theta: number, phi: number): number, number re and im
function Core:set(name, values) end

---Adds noise to every field now, and to the waves from now on. An amplitude of 0 ends it.
---@param amplitude number
---@param seed integer
function Core:noise(amplitude, seed) end

---@class Failure
---@field code string of base/error.c
---@field message string without the user's line
---@field s number where a step failed, with rho, theta and phi; NaN if that is not known
---@field rho number
---@field theta number
---@field phi number

---@param problem any what pcall gave
---@return Failure? failure if that was the last step of this core, which the solver refused
function Core:failure(problem) end
