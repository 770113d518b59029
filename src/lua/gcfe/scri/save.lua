-- w:save: the modes, for other programs. Every file has the standard harmonics.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local host = require "gcfe.c.host"
local store = require "gcfe.c.store"
local signal = require "gcfe.scri.signal"
local waveform = require "gcfe.scri.waveform"

-- A plain file has every l up to this, and above it those down to this part of the loudest mode.
local USUAL_L, AUDIBLE = 8, 1e-6

local SXS_GROUP = "OutermostExtraction.dir"

-- The catalogue's code for each field, and what turns ours into its r h / M, r dh/du and r M Psi_4.
local SXS = {
    h = { code = 1, factor = 1, mass_power = -1 },
    news = { code = 2, factor = -2, mass_power = 0 },
    psi4 = { code = 3, factor = 2, mass_power = 1 },
}

---The standard frame is the conjugate of ours, and conj(2Y_lm) = (-1)^m -2Y_l,-m. The news, and
---any other field that is not h or Psi_4, already has the standard weight.
---@param w Waveform
---@param field FieldName
---@param l integer
---@param m integer
---@param factor number
---@return number[] re
---@return number[] im
local function standard_mode(w, field, l, m, factor)
    local turned = field == "h" or field == "psi4"
    local re, im = waveform.modes(w, field):get(l, turned and -m or m)
    factor = turned and (-1) ^ m * factor or factor
    for i = 1, #re do
        re[i], im[i] = factor * re[i], (turned and -factor or factor) * im[i]
    end
    return re, im
end

---A dataset for every m of every l up to `largest_l`. Each makes its rows when it is written.
---@param w Waveform
---@param field FieldName
---@param largest_l integer
---@param units {time: number, factor: number}
---@param group string?
---@return Dataset[]
local function datasets(w, field, largest_l, units, group)
    local function rows_of(l, m)
        host.poll()
        local rows, re, im = {}, standard_mode(w, field, l, m, units.factor)
        for i, u in ipairs(w.u) do
            rows[i] = string.pack("ddd", u / units.time, re[i], im[i])
        end
        return rows
    end
    local list, zeros = {}, nil
    for l = waveform.least_l(w, field), largest_l do
        for m = -l, l do
            local carried = 2 * math.abs(m) < w.options.nphi
            zeros = zeros or not carried and rows_of(l, m)
            list[#list + 1] = { name = ("Y_l%d_m%d.dat"):format(l, m), group = group,
                attributes = { ell = l, m = m },
                rows = carried and function() return rows_of(l, m) end or zeros }
        end
    end
    return list
end

---The mass that the data were given, or else the first cut's. Flat space has none, and keeps the
---units of the run.
---@param w Waveform
---@return number
local function unit_mass(w)
    return (w.options.m or 0) > 0 and w.options.m or signal.is_flat(w.options) and 1 or w.mass
end

---@param w Waveform
---@param field FieldName
---@return Attributes
local function labels(w, field)
    return { field = field, spin_weight = -waveform.least_l(w, field), mass = unit_mass(w),
        program = "gcfe " .. host.version, stopped = w.stopped }
end

---@type table<string, fun(w: Waveform, path: string, field: FieldName)>
local writers = {}

function writers.plain(w, path, field)
    local largest_l, loudest = math.min(w.options.ntheta - 1, USUAL_L), 0
    for _, mode in ipairs(waveform.carried(w, field)) do -- with l rising
        local peak = waveform.modes(w, field):peak(mode.l, mode.m)
        loudest = math.max(loudest, peak)
        largest_l = peak > AUDIBLE * loudest and math.max(largest_l, mode.l) or largest_l
    end
    store.save_waveform(path, datasets(w, field, largest_l, { time = 1, factor = 1 }),
        labels(w, field))
end

function writers.sxs(w, path, field)
    local mass, kind, attributes = unit_mass(w), SXS[field], labels(w, field)
    local units = { time = mass, factor = kind.factor * mass ^ kind.mass_power }
    local list = datasets(w, field, w.options.ntheta - 1, units, SXS_GROUP)
    list[#list + 1] = { name = SXS_GROUP,
        attributes = { DataType = kind.code, FrameType = 1, RIsScaledOut = 1, MIsScaledOut = 1 } }
    attributes.sxs_format = { variable = "waveforms.nrar" }
    store.save_waveform(path, list, attributes)
    if not path:find("%.h5$") then
        errors.warn("w:save: the sxs and scri packages expect a name that ends in .h5")
    end
end

function writers.csv(w, path, field)
    local titles, columns = { "u" }, { w.u }
    for k, mode in ipairs(waveform.carried(w, field)) do
        local name = ("%s_l%d_m%d"):format(field, mode.l, mode.m)
        titles[2 * k], titles[2 * k + 1] = name .. "_re", name .. "_im"
        columns[2 * k], columns[2 * k + 1] = standard_mode(w, field, mode.l, mode.m, 1)
    end
    local file <close> = store.text(path)
    local lines = { table.concat(titles, ",") }
    for i = 1, #w.u do
        local cells = {}
        for j, column in ipairs(columns) do
            cells[j] = format.with("%.17g", column[i] + 0.0)
        end
        lines[#lines + 1] = table.concat(cells, ",")
        if #lines == 256 or i == #w.u then
            host.poll()
            file:write(table.concat(lines, "\n") .. "\n")
            lines = {}
        end
    end
    if w.stopped then
        file:write("# cut short: " .. w.stopped:gsub("%c", " ") .. "\n")
    end
    file:commit()
end

api.define({
    name = "w:save",
    usage = "w:save(path [, {format=, field=}])",
    topic = "Scri",
    about = "Writes the modes of one field, in the standard frame, which is the conjugate of "
        .. 'w:mode\'s. The format "sxs" is the HDF5 file that the sxs and scri packages read, in '
        .. 'units of the mass. "csv" has a column for u, and two for each mode that the grid '
        .. 'carries. "plain" is HDF5 with a dataset such as Y_l2_m0.dat, of rows (u, Re, Im), for '
        .. "each mode up to l = 8, and further if the signal has more. A file says so if its "
        .. "signal was cut short. A checkpoint or a recording of that name is kept under another.",
    options = {
        { "format", check.one_of { "plain", "sxs", "csv" },
            about = 'by default "csv" for a name that ends in .csv, and else "plain"' },
        { "field", waveform.field_name,
            about = 'what to write; by default "h" for "sxs", and else "psi4"' },
    },
    takes_path = true,
    example = waveform.EXAMPLE .. 'w:save("strain.h5", { format = "sxs" })',
}, function(w, path, given)
    check.path(path, "w:save: path")
    local options = check.options("w:save", given)
    local kind = options.format or path:lower():find("%.csv$") and "csv" or "plain"
    local field = options.field or kind == "sxs" and "h" or w.series.fields[#w.series.fields].name
    if kind == "sxs" and w.options.lambda ~= 0 then
        errors.fail('w:save: the format "sxs" is for lambda = 0; take "plain" or "csv"')
    end
    waveform.least_l(w, field)
    waveform.review(w, "w:save", field)
    local old, kept = store.rescue(path)
    if old then
        errors.warn('w:save: "%s" was a %s, which %s; give the waveform a name of its own', path,
            old,
            kept and ('is now "%s"'):format(kept) or "is lost")
    end
    writers[kind](w, path, field)
end)
