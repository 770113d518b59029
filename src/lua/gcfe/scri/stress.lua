-- What fits need to know of a waveform from timelike scri, which holds the stress tensor.
local errors = require "gcfe.base.errors"
local signal = require "gcfe.scri.signal"
local waveform = require "gcfe.scri.waveform"

local stress = {}

-- A wave of odd parity makes an even one at second order, which rings for longer. The odd one is
-- the main one if it was this much louder.
local MAINLY = 5

local NO_WORK = 1e-7 -- as a part of all that was done

---The time, up to `last`, from which no work worth the name is done.
---@param w Waveform
---@param last number
---@return number
function stress.end_of_work(w, last)
    local work, i, most = signal.number(1), waveform.cut_at(w, last), 0
    local final = work(w.rows[i])
    for k = 1, i do
        most = math.max(most, math.abs(work(w.rows[k])))
    end
    while i > 1 and math.abs(work(w.rows[i - 1]) - final) <= NO_WORK * most do
        i = i - 1
    end
    return w.u[i]
end

---Leaves one parity of a mode in the series: half of a_lm +- (-1)^m conj(a_l,-m). For m = 0 the
---even part is the real one.
---@param w Waveform
---@param series Series
---@param mode {field: FieldName, l: integer, m: integer}
---@param parity string? "even", "odd" or "main"; nil leaves both
---@param label string
---@return string? parity
function stress.keep_parity(w, series, mode, parity, label)
    if not parity then
        return nil
    elseif w.options.lambda == 0 then
        errors.fail("%s: parity is for anti-de Sitter space; here both ring alike", label)
    end
    local re, im = waveform.modes(w, mode.field):get(mode.l, -mode.m)
    local parts = {}
    for name, sign in pairs { even = (-1) ^ mode.m, odd = -(-1) ^ mode.m } do
        local part = { re = {}, im = {}, peak = 0 }
        for i = 1, #re do
            part.re[i] = (series.re[i] + sign * re[i]) / 2
            part.im[i] = (series.im[i] - sign * im[i]) / 2
            part.peak = math.max(part.peak, math.abs(part.re[i]), math.abs(part.im[i]))
        end
        parts[name] = part
    end
    if parity == "main" then
        parity = parts.odd.peak > MAINLY * parts.even.peak and "odd" or "even"
    end
    if parts[parity].peak == 0 then
        errors.fail("%s: the mode l = %d, m = %d has no part of %s parity", label, mode.l, mode.m,
            parity)
    end
    series.re, series.im = parts[parity].re, parts[parity].im
    return parity
end

return stress
