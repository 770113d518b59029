-- The waveform that sim:follow_scri returns: its modes against Bondi time.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local complex = require "gcfe.values.complex"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local native = require "gcfe.c.signal"
local signal = require "gcfe.scri.signal"
local solver = require "gcfe.c.solver"

---@alias FieldName string a field of signal/series.c

---@class Waveform
---@field rows Row[]
---@field options SimOptions
---@field series SeriesSet
---@field mass number the scale of time
---@field u number[]
---@field lists table<string, number[]> the user's own copies, made on first use
---@field energy number[]?
---@field stopped string? why the signal ends early
---@field fields table<FieldName, Modes> those that have been read

local class = api.class("w", "waveform")
local waveform = {}

local field_names = {}
for _, set in ipairs(native.series) do
    for _, field in ipairs(set.fields) do
        field_names[#field_names + 1] = field.name
    end
end
waveform.field_name = check.one_of(field_names)

---The start of the examples in the help.
waveform.EXAMPLE = [[
local sim = gcfe.schwarzschild{ m = 1, nrho = 41, ntheta = 5, order = 8 }
sim:boundary("right", { wave = 0.1 * gcfe.pulse{ duration = 0.3 } })
local w = sim:follow_scri{ to = 4 }
]]

---The same, long enough to ring.
waveform.RINGING_EXAMPLE = waveform.EXAMPLE:gsub("to = 4", "to = 50")

---@type Option[]
waveform.MODE_OPTIONS = {
    { "l", check.integer(0), about = "the degree of the mode; by default that of the loudest" },
    { "m", check.integer(-solver.limits.ntheta, solver.limits.ntheta),
        about = "its azimuthal number, likewise" },
}

---@param rows Row[]
---@param options SimOptions
---@param stopped string?
---@return Waveform
function waveform.new(rows, options, stopped)
    local w = { rows = {}, options = options, u = {}, stopped = stopped, mass = signal.mass(rows),
        series = signal.series(options), lists = {}, fields = {} }
    for i, row in ipairs(rows) do
        w.rows[i], w.u[i] = row, signal.u(row)
    end
    class.new(w)
    return w
end

---The least l of a field, which this waveform must have.
---@param w Waveform
---@param field FieldName? by default the last, in which the loudest mode is sought
---@return integer
function waveform.least_l(w, field)
    local names = {}
    for i, own in ipairs(w.series.fields) do
        if own.name == field or not field and i == #w.series.fields then
            return math.abs(own.weight)
        end
        names[i] = '"' .. own.name .. '"'
    end
    errors.fail('this waveform has no field "%s", only %s', field, table.concat(names, ", "))
end

---@param w Waveform
---@param field FieldName
---@return Modes
function waveform.modes(w, field)
    waveform.least_l(w, field)
    w.fields[field] = w.fields[field] or native.modes(w.rows, w.options, field)
    return w.fields[field]
end

---Every mode that the grid carries.
---@param w Waveform
---@param field FieldName?
---@return {l: integer, m: integer}[]
function waveform.carried(w, field)
    local list, largest_m = {}, (w.options.nphi - 1) // 2
    for l = waveform.least_l(w, field), w.options.ntheta - 1 do
        for m = -math.min(l, largest_m), math.min(l, largest_m) do
            list[#list + 1] = { l = l, m = m }
        end
    end
    return list
end

---The last cut at or before the time u, or else the first.
---@param w Waveform
---@param u number
---@return integer
function waveform.cut_at(w, u)
    local below, above = 1, #w.u + 1
    while above - below > 1 do
        local middle = (below + above) // 2
        below, above = w.u[middle] <= u and middle or below, w.u[middle] <= u and above or middle
    end
    return below
end

---Checks l and m. Where either is missing, it is that of the loudest mode. On null scri it is
---judged in Psi_4, which has no memory.
---@param w Waveform
---@param wanted {field: FieldName?, l: any, m: any, from: number?, to: number?}
---@param label string
---@return integer l
---@return integer m
function waveform.choose(w, wanted, label)
    local least, fields = waveform.least_l(w, wanted.field), w.series.fields
    local judged = least < waveform.least_l(w) and wanted.field or fields[#fields].name
    local l = wanted.l and check.integer(least, w.options.ntheta - 1)(wanted.l, label .. ": l")
    local most_m = l or w.options.ntheta - 1
    local m = wanted.m and check.integer(-most_m, most_m)(wanted.m, label .. ": m")
    if l and m then
        return l, m
    end
    local first, last = waveform.cut_at(w, wanted.from or 0), waveform.cut_at(w, wanted.to or 1 / 0)
    local best, most = { l = l or math.max(least, math.abs(m or 0)), m = m or 0 }, 0
    for _, own in ipairs(waveform.carried(w, judged)) do
        local peak = own.l == (l or own.l) and own.m == (m or own.m)
            and waveform.modes(w, judged):peak(own.l, own.m, first, last) or 0
        if peak > 0 and peak >= most * (1 - 1e-9) then -- of two mirror images, that with m > 0
            best, most = own, peak
        end
    end
    return best.l, best.m
end

---@param w Waveform
---@return number[]
local function energies(w)
    w.energy = w.energy or native.energies(w.rows, w.options)
    return w.energy
end

function class.meta.__tostring(self)
    local w = class.state(self)
    local lines = format.wrap("", ("waveform on %s, from u = 0 to %s, with l = 2 to %d; the Bondi "
        .. "energy goes from %s to %s"):format(format.count(#w.u, "cut"), format.number(w.u[#w.u]),
        w.options.ntheta - 1, format.number(energies(w)[1], 10),
        format.number(energies(w)[#w.u], 10)))
    return w.stopped and lines .. "\n" .. format.wrap("cut short: ", w.stopped) or lines
end

---@param key string
---@param about string
---@param example string
---@param read fun(w: Waveform): any
local function property(key, about, example, read)
    api.define({ name = "w." .. key, usage = "w." .. key, topic = "Scri", about = about,
        example = waveform.EXAMPLE .. example }, function(w)
        local value = w.lists[key] or read(w)
        if type(value) == "table" and not w.lists[key] then
            w.lists[key] = table.move(value, 1, #value, 1, {})
        end
        return w.lists[key] or value
    end)
end

property("u", "The Bondi times of a waveform's cuts, as a list. The first is 0, and u is a length, "
    .. "like m.", "print(#w.u, w.u[#w.u])", function(w)
    return w.u
end)
property("energy", "The Bondi energy at each of a waveform's times w.u, as a list.",
    "print(w.energy[1])", energies)
property("stopped", "Why a waveform ends short of the time that was asked for, or nil.",
    "print(w.stopped)", function(w)
    return w.stopped
end)

for _, set in ipairs(native.series) do
    for k, number in ipairs(set.numbers) do
        if number.about then
            property(number.name, number.about, ("print(w.%s)"):format(number.name), function(w)
                local list, read = {}, signal.number(k)
                for i, row in ipairs(w.series == set and w.rows or {}) do
                    list[i] = read(row)
                end
                return list[1] and list
            end)
        end
    end
end

api.define({
    name = "w:mode",
    usage = 'w:mode("h" or "news" or "psi4", l [, m])',
    topic = "Scri",
    about = "Returns one harmonic mode of the radiation, as a list of complex numbers that goes "
        .. "with w.u. The strain h is r times that at the distance r, and keeps the memory effect. "
        .. "It has dh/du = -2 conj(news) and d^2h/du^2 = -2 Psi_4. The energy falls at the sum of "
        .. "|dh/du|^2 over the modes, divided by 16 pi. In axisymmetry only m = 0 is not zero.",
    words = function()
        return waveform.field_name.words
    end,
    example = waveform.EXAMPLE .. 'print(w:mode("h", 2, 0)[1])',
}, function(w, field, l, m)
    field = waveform.field_name(field, "w:mode: field")
    l = check.integer(waveform.least_l(w, field), w.options.ntheta - 1)(l, "w:mode: l")
    m = check.integer(-l, l)(m == nil and 0 or m, "w:mode: m")
    local values, re, im = {}, waveform.modes(w, field):get(l, m)
    for i = 1, #re do
        values[i] = complex.new(re[i], im[i])
    end
    return values
end)

return waveform
