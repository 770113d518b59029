---@meta gcfe.c.signal
-- The types of the binding in bind_signal.c. This file is never run.

local signal = {}

---@alias Series {name: string, weight: integer, about: string?}
---@alias SeriesSet {lambda_sign: integer, numbers: Series[], fields: Series[]}

---@type SeriesSet[] the table of signal/series.c
signal.series = {}

---The packed doubles of signal/row.h.
---@alias Row string

---@param core Core
---@return Row row of the current cut
---@return number ds_du its mean over the generators
function signal.row(core) end

---A checkpoint's rows in today's layout.
---@param rows string[]
---@param options SimOptions
---@return Row[]? rows nil if they fit no layout
function signal.restore(rows, options) end

---A field on the cuts of constant u, one for each row.
---@param rows Row[]
---@param options SimOptions
---@param field string
---@return Modes
function signal.modes(rows, options, field) end

---@param rows Row[]
---@param options SimOptions
---@return number[] energies on those cuts
function signal.energies(rows, options) end

---A mode that the grid does not carry is zero.
---@class Modes
local Modes = {}

---@param l integer
---@param m integer
---@return number[] re
---@return number[] im
function Modes:get(l, m) end

---The largest modulus, on all cuts or on those from `first` to `last`.
---@param l integer
---@param m integer
---@param first integer?
---@param last integer?
---@return number
function Modes:peak(l, m, first, last) end

---@return number[] sums of the squared moduli of all modes, by cut
function Modes:power() end

return signal
