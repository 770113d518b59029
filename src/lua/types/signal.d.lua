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

---@param rows Row[]
---@param options SimOptions
---@param times number[] within the signal
---@return Row[] rows on the cuts of constant u at those times
function signal.resample(rows, options, times) end

---A mode that the grid does not carry is zero.
---@class Modes
local Modes = {}

---@param l integer
---@param m integer
---@param times number[]? by default those of the cuts
---@return number[] re
---@return number[] im
function Modes:get(l, m, times) end

---The field in one direction, by cut.
---@param theta number
---@param phi number
---@return number[] re
---@return number[] im
function Modes:toward(theta, phi) end

---The integral of a mode times exp(i omega u), up to the time `to`.
---@param l integer
---@param m integer
---@param omega number[]
---@param to number
---@return number[] re
---@return number[] im
function Modes:transform(l, m, omega, to) end

---@param l integer
---@param m integer
---@param c number a omega
---@return number[] coefficients by l, of the spheroidal harmonic with this field's weight
function Modes:spheroidal(l, m, c) end

---@class Radiated
---@field energy number
---@field momentum number[]
---@field angular_momentum number[]
---@field modes table<integer, table<integer, number>>

---Of the strain.
---@param news Modes
---@param from number
---@param to number
---@return Radiated
function Modes:radiated(news, from, to) end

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
