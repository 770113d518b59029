---@meta
-- The types of bind_scri.c, for LuaLS. solver.d.lua says what holds for every call.

---@class Core
local Core = {}

---@alias Bondi {energy: number, momentum: number[], mass: number, flux: number}

---@class CutErrors
---@field lost_at number the s at which a cut, and its Bondi frame, was last lost; or 0
---@field roughness number the relative error of interpolating psi to the cut
---@field drift number as in an Accuracy
---@field balance number what the energy should be, by what has gone in and out
---@field work number on timelike scri, how much of that has been put in

---@return Bondi
---@return CutErrors
function Core:bondi() end

---@return number[] J on null scri
function Core:angular_momentum() end

---@param nrho integer? as `follow` will get it
---@return number s when scri comes in; an error for data that cannot be followed
function Core:scri_arrival(nrho) end

---Lets Bondi time begin, unless it has.
---@param nrho integer? the points from the hand-over on
function Core:follow(nrho) end

---@return number? u nothing until Bondi time has begun
---@return number ds_du
function Core:bondi_time() end

---@param x number?
---@param theta number?
---@param phi number?
---@return number? s of the hand-over; nothing before it
---@return number rho what that place had before
function Core:handover(x, theta, phi) end

---@alias Accuracy {violation: number, drift: number} as in scri/accuracy.h

---@return Accuracy
function Core:accuracy() end
