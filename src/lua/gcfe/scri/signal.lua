-- The signal on scri: one row for each recorded cut, which a checkpoint stores as it is.
--
-- A row is s, the mean Bondi time u and the energy; then, for each generator of scri, its own u,
-- and the real and imaginary parts of the news and of Psi_4.
local signal = {}

local U, ENERGY, PER_GENERATOR = 2, 3, 5
local FIELD_COLUMN = { news = 1, psi4 = 3 }
local STENCIL = 4

---The spin weights, in the paper's frame.
signal.WEIGHT = { news = 2, psi4 = -2 }

---@param core Core
---@return number[] row
---@return number ds_du its mean over the generators
function signal.read(core)
    local bondi, generators = core:bondi()
    local row, ds_du = { core:clock(), 0, bondi.energy }, 0
    for _, g in ipairs(generators) do
        table.move({ g.u, g.news_re, g.news_im, g.psi4_re, g.psi4_im }, 1, PER_GENERATOR,
            #row + 1, row)
        row[U] = row[U] + g.u / #generators
        ds_du = ds_du + g.ds_du / #generators
    end
    return row, ds_du
end

---@param row number[]
---@return number
function signal.u(row)
    return row[U]
end

---@param row number[]
---@return number
function signal.energy(row)
    return row[ENERGY]
end

---Adds a row. It replaces the last if that is closer than `spacing` in u to the one before, and so
---the rows stay few while the newest is always there.
---@param rows number[][]
---@param row number[]
---@param spacing number
function signal.append(rows, row, spacing)
    local last, before = rows[#rows], rows[#rows - 1]
    local crowded = last and (row[U] - last[U] < 1e-3 * spacing and (before or row[1] == last[1])
        or before and last[U] - before[U] < spacing)
    rows[crowded and #rows or #rows + 1] = row
end

---A field on one generator at the time u, from the rows around row i.
---@param rows number[][]
---@param i integer
---@param time integer the column of that generator's u
---@param column integer of the real part
---@return number re
---@return number im
local function interpolate(rows, i, time, column)
    local u, re, im = rows[i][U], 0, 0
    while i > 1 and rows[i][time] > u do
        i = i - 1
    end
    while i < #rows and rows[i + 1][time] <= u do
        i = i + 1
    end
    local first = math.max(math.min(i - STENCIL // 2 + 1, #rows - STENCIL + 1), 1)
    local last = math.min(first + STENCIL - 1, #rows)
    for j = first, last do
        local weight = 1
        for k = first, last do
            if k ~= j then
                weight = weight * (u - rows[k][time]) / (rows[j][time] - rows[k][time])
            end
        end
        re, im = re + weight * rows[j][column], im + weight * rows[j][column + 1]
    end
    return re, im
end

---A field on the cuts of constant u. The recorded ones are not quite that, so each generator is
---interpolated to the row's mean u.
---@param rows number[][]
---@param field "news"|"psi4"
---@return number[][] values for each row, re and im of each generator in turn
function signal.on_bondi_cuts(rows, field)
    local values = {}
    for i, row in ipairs(rows) do
        local cut = {}
        for time = ENERGY + 1, #row, PER_GENERATOR do
            cut[#cut + 1], cut[#cut + 2] = interpolate(rows, i, time, time + FIELD_COLUMN[field])
        end
        values[i] = cut
    end
    return values
end

---The Fourier mode m in phi of what `on_bondi_cuts` returns.
---@param values number[][]
---@param nphi integer
---@param m integer
---@return number[][] meridians for each row, re and im at each theta in turn
function signal.fourier_mode(values, nphi, m)
    local meridians = {}
    for i, cut in ipairs(values) do
        local sum, size = {}, #cut // nphi
        for k = 0, nphi - 1 do
            local angle = -2 * math.pi * m * k / nphi
            local cos, sin = math.cos(angle) / nphi, math.sin(angle) / nphi
            for j = 1, size, 2 do
                local re, im = cut[k * size + j], cut[k * size + j + 1]
                sum[j] = (sum[j] or 0) + cos * re - sin * im
                sum[j + 1] = (sum[j + 1] or 0) + sin * re + cos * im
            end
        end
        meridians[i] = sum
    end
    return meridians
end

return signal
