-- The waveform that sim:follow_scri returns: its modes against Bondi time.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local complex = require "gcfe.values.complex"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local native = require "gcfe.c.signal"
local packet = require "gcfe.running.packet"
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
---@field source Source? what was sent in
---@field spin number? the size of the angular momentum on the last cut
---@field review function? and
---@field advice string? are gcfe.scri.noise's
---@field fields table<FieldName, Modes> those that have been read

---@class Source
---@field packets CorePulse[]
---@field radius number at which they entered first
---@field mixed string? why they are not all that came in

local class = api.class("w", "waveform")
local waveform = {}

-- In flat space: the u from which cuts are sparse, in scales; and a part of the greatest power.
local SPARSE, SILENT = 12, 1e-5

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

---@param state SimState
---@return Source
local function source_of(state)
    local right, left = state.core:boundary("right"), state.core:boundary("left")
    local source = { packets = packet.among(right.pulses), radius = select(2,
        state.core:far_end(0)) }
    for _, term in ipairs(right.pulses) do
        source.mixed = term.shape == "pulse" and "a pulse came in too" or source.mixed
    end
    for _, change in ipairs(state.changes) do
        source.mixed = change.side == "right" and change.s > 0
            and "that boundary was changed at s = " .. format.number(change.s) or source.mixed
    end
    source.mixed = (right.external or left.external or left.pulses[1])
        and "another wave came in too" or source.mixed
    return source
end

---@param rows Row[]
---@param options SimOptions
---@param stopped string?
---@param state SimState? the simulation, just after it made them
---@return Waveform
function waveform.new(rows, options, stopped, state)
    local w = { rows = {}, options = options, u = {}, stopped = stopped, lists = {}, fields = {},
        mass = signal.time_scale(rows, options), series = signal.series(options) }
    for i, row in ipairs(rows) do
        w.rows[i], w.u[i] = row, signal.u(row)
    end
    if state and options.lambda == 0 then
        w.source = source_of(state)
        if #rows == #state.signal then
            local ok, J = pcall(state.core.angular_momentum, state.core)
            w.spin = ok and math.sqrt(J[1] ^ 2 + J[2] ^ 2 + J[3] ^ 2) or nil
        end
    end
    class.new(w)
    return w
end

---The same waveform, on other cuts.
---@param w Waveform
---@param rows Row[]
---@return Waveform
function waveform.with_rows(w, rows)
    local twin = waveform.new(rows, w.options, w.stopped)
    twin.source, twin.spin, twin.review, twin.advice = w.source, w.spin, w.review, w.advice
    return twin
end

---@param w Waveform
---@return FieldName field that calls take if they are given none
function waveform.usual_field(w)
    return w.options.lambda == 0 and "h" or w.series.fields[#w.series.fields].name
end

---Checks a time, which may miss the signal's ends by rounding.
---@param w Waveform
---@param u any
---@param label string
---@return number
function waveform.time(w, u, label)
    local first, last = w.u[1], w.u[#w.u]
    if math.abs(check.number(u, label) - (first + last) / 2) > (last - first) / 2 + 1e-6 * last then
        errors.fail("%s must lie within the signal, from %s to %s, got %s", label,
            format.number(first), format.number(last), format.number(u))
    end
    return math.min(math.max(u, first), last)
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
    errors.fail('this waveform has no field "%s", only %s%s', field, table.concat(names, ", "),
        w.options.lambda < 0 and ": no wave leaves anti-de Sitter space, and its scri has the "
        .. 'stress tensor instead, as in w:mode("stress", 2, 0)' or "")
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

---Warns of the grid's noise, if it spoils a field's mode, or else its loudest modes.
---@param w Waveform
---@param label string
---@param field FieldName|"energy"
---@param l integer?
---@param m integer?
function waveform.review(w, label, field, l, m)
    if w.review then
        w.review(label, field, l, m)
    end
end

---Warns of a mode whose values mean nothing.
---@param w Waveform
---@param field FieldName
---@param l integer
---@param m integer
---@param label string
function waveform.review_mode(w, field, l, m, label)
    if 2 * math.abs(m) >= w.options.nphi then
        errors.warn("%s: the mode l = %d, m = %d is given as zero, since the grid lacks it; it "
            .. "takes nphi = %d or more, and this run has %d", label, l, m, 2 * math.abs(m) + 1,
            w.options.nphi)
    else
        waveform.review(w, label, field, l, m)
    end
end

---@param w Waveform
---@param from number
---@param to number
---@return Radiated
function waveform.radiated(w, from, to)
    if w.options.lambda ~= 0 then
        errors.fail("nothing is radiated through the scri of anti-de Sitter space; w.energy and "
            .. "w.work have its balance")
    end
    return waveform.modes(w, "h"):radiated(waveform.modes(w, "news"), from, to)
end

---Toward the timelike infinity of flat space the cuts lie ever further apart, and a Fourier
---transform would add up their noise. This leaves out those that are both sparse and silent.
---@param w Waveform
---@return Waveform
function waveform.without_far_end(w)
    if not signal.is_flat(w.options) or w.u[#w.u] <= SPARSE * w.options.scale then
        return w
    end
    local power, last, peak = waveform.modes(w, "news"):power(), 0, 0
    for i, u in ipairs(w.u) do
        peak = math.max(peak, power[i])
        last = power[i] > SILENT * peak and u or last
    end
    local count = waveform.cut_at(w, math.max(SPARSE * w.options.scale, 1.5 * last))
    return waveform.with_rows(w, table.move(w.rows, 1, count, 1, {}))
end

---@param w Waveform
---@return number[]
function waveform.energies(w)
    w.energy = w.energy or native.energies(w.rows, w.options)
    return w.energy
end

---@param w Waveform
---@return string
local function describe_end(w)
    local radiated = waveform.radiated(w, w.u[1], w.u[#w.u])
    local mass, rows = signal.mass { w.rows[#w.rows] }, {}
    local function add(label, value, digits)
        rows[#rows + 1] = value and { "  " .. label, format.number(value, digits) }
    end
    local function size(v)
        return math.sqrt(v[1] ^ 2 + v[2] ^ 2 + v[3] ^ 2)
    end
    local function shown(value, scale) -- less than this is rounding
        return value and (value > 1e-9 * scale and value or 0)
    end
    if signal.is_flat(w.options) then
        mass = w.mass
    else
        add("mass at the end", mass, 10)
        add("spin at the end, J / mass^2", shown(w.spin and w.spin / mass ^ 2, 1))
    end
    add("energy sent in", w.source and w.source.packets[1]
        and packet.total_energy(w.source.packets))
    add("energy radiated", radiated.energy)
    add("momentum radiated", shown(size(radiated.momentum), radiated.energy))
    add("angular momentum radiated", shown(size(radiated.angular_momentum), radiated.energy * mass))
    return format.columns(rows)
end

function class.meta.__tostring(self)
    local w = class.state(self)
    local energies, is_null = waveform.energies(w), w.options.lambda == 0
    local lines = { format.wrap("", ("%s on %s, from u = 0 to %s, with l = %d to %d; the %s goes "
        .. "from %s to %s"):format(is_null and "waveform" or "stress tensor",
        format.count(#w.u, "cut"), format.number(w.u[#w.u]), is_null and 2 or 0,
        w.options.ntheta - 1, is_null and "Bondi energy" or "energy",
        format.number(energies[1], 10), format.number(energies[#w.u], 10))) }
    lines[2] = is_null and describe_end(w) or format.columns {
        { "  energy gained", format.number(energies[#w.u] - energies[1], 7) },
        { "  work done on scri", format.number(signal.number(1)(w.rows[#w.rows]), 7) },
    }
    lines[#lines + 1] = w.stopped and format.wrap("cut short: ", w.stopped)
    return table.concat(lines, "\n")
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
    "print(w.energy[1])", function(w)
    waveform.review(w, "w.energy", "energy")
    return waveform.energies(w)
end)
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
        .. "|dh/du|^2 over the modes, divided by 16 pi. In axisymmetry only m = 0 is not zero. "
        .. 'In anti-de Sitter space the fields are the stress tensor on scri, per solid angle: '
        .. 'the "density" of energy, its "flow" and the trace-free "stress", of spin weights 0, 1 '
        .. "and 2.",
    words = function()
        return waveform.field_name.words
    end,
    example = waveform.EXAMPLE .. 'print(w:mode("h", 2, 0)[1])',
}, function(w, field, l, m)
    field = waveform.field_name(field, "w:mode: field")
    l = check.integer(waveform.least_l(w, field), w.options.ntheta - 1)(l, "w:mode: l")
    m = check.integer(-l, l)(m == nil and 0 or m, "w:mode: m")
    waveform.review_mode(w, field, l, m, "w:mode")
    local values, re, im = {}, waveform.modes(w, field):get(l, m)
    for i = 1, #re do
        values[i] = complex.new(re[i], im[i])
    end
    return values
end)

return waveform
