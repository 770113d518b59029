---@meta
-- The types of bind_boundary.c, for LuaLS. solver.d.lua says what holds for every call.

---@class Core
local Core = {}

---A pulse, with its complex amplitude as re and im.
---@class CorePulse
---@field re number
---@field im number
---@field start number
---@field duration number
---@field l integer
---@field m integer
---@field omega number
---@field phase number
---@field shape "pulse"|"packet"|"circular packet" as in physics/wave.h

---@class CoreBoundary
---@field mode string
---@field reflection number[] re and im of H11, H12, H21 and H22
---@field pulses CorePulse[]
---@field external boolean whether `step` must be given a function for this side
---@field throat boolean? read-only: whether reflecting is exact here
---@field cylinder boolean? read-only: whether this end is spacelike infinity
---@field uncrossed string? read-only: what the end is, if nothing crosses it
---@field takes_waves boolean? read-only: whether the mode lets a wave in

---Where the right end is, as packets see it. After the hand-over only s = 0 is known.
---@param s number
---@return number v the advanced time, which is infinite from scri on
---@return number r
function Core:far_end(s) end

---@param side "left"|"right"
---@return CoreBoundary
function Core:boundary(side) end

---@param side "left"|"right"
---@param settings CoreBoundary
function Core:set_boundary(side, settings) end

---@param side "left"|"right"
---@return number s by which all the curves of that end have crossed scri; math.huge for never
function Core:scri_passes(side) end
