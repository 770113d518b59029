---@meta gcfe.c.fit
-- The types of the binding in bind_fit.c. This file is never run.

---@class NativeFit
---@field MOST_TERMS integer
---@field MOST_SAMPLES integer
---@field MOST_L integer
---@field MOST_OVERTONE integer
local fit = {}

---Complex numbers, as re and im of each in turn.
---@alias Pairs number[]

---Samples a mode at `count` equally spaced times.
---@param u number[]
---@param re number[]
---@param im number[]
---@param from number
---@param to number
---@param count integer
---@param has_constant boolean whether the pencil should ignore a constant
---@return NativeWindow
---@return number size the root mean square
---@return number swing the same, less the mean if there is a constant
function fit.window(u, re, im, from, to, count, has_constant) end

---@class NativeWindow
local Window = {}

---@param count integer at most a third of the samples
---@return Pairs omega
function Window:pencil(count) end

---@param omega Pairs
---@param movable integer how many of the first frequencies to polish
---@return Pairs omega
---@return Pairs amplitude at the window's start
---@return number misfit its root mean square
function Window:solve(omega, movable) end

---For a hole of mass 1.
---@param l integer
---@param m integer
---@param n integer
---@param a number
---@param lambda number if it is not 0, a is
---@param even boolean
---@return number re
---@return number im
function fit.qnm(l, m, n, a, lambda, even) end

return fit
