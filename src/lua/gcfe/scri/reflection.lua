-- What came in as a packet, and how much of it came back at each frequency.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local complex = require "gcfe.values.complex"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local host = require "gcfe.c.host"
local packet = require "gcfe.running.packet"
local signal = require "gcfe.scri.signal"
local solver = require "gcfe.c.solver"
local waveform = require "gcfe.scri.waveform"
local wplot = require "gcfe.scri.plot"

-- R is trusted where the packet has this part of its peak's energy per frequency, and where the
-- rest of the signal would change R by less than this.
local ENOUGH, SETTLED = 0.02, 0.005

-- In units of the mass. The rest of the signal is judged by what these last spans of it added.
local LAST_SPANS = { 6, 10 }

-- So small a part of the band may be left out for that without a word.
local FRINGE = 0.15

local BAND_SAMPLES, SAMPLES_A_PERIOD = 120, 64
local MOST_M = solver.limits.packet_l

local EXAMPLE = [[
local packet = gcfe.packet{ energy = 1e-6, duration = 16 }
local w = gcfe.schwarzschild{ m = 1, wave = packet }:follow_scri{ to = %d }
]]

---@param w Waveform
---@param label string
---@return CorePulse[]
local function packets_of(w, label)
    if w.options.lambda < 0 then
        errors.fail("%s: no packet comes into anti-de Sitter space, and nothing leaves; w.work is "
            .. "the energy that the wave on scri has put in", label)
    elseif not w.source or not w.source.packets[1] then
        errors.fail("%s: no packet came in, and only a packet's incoming strain is known. Give the "
            .. "constructor one, as wave = gcfe.packet{energy = ..., duration = ...}", label)
    elseif w.source.mixed then
        errors.warn("%s: it counts only the packets now on the right boundary as incoming, but %s",
            label, w.source.mixed)
    end
    return w.source.packets
end

---Where l or m is missing, it is that of the strongest packet that fits.
---@param w Waveform
---@param wanted {l: any, m: any}
---@param label string
---@return integer l
---@return integer m
local function choose(w, wanted, label)
    local l = wanted.l and check.integer(2, w.options.ntheta - 1)(wanted.l, label .. ": l")
    local m = wanted.m and check.integer(-(l or MOST_M), l or MOST_M)(wanted.m, label .. ": m")
    local best = nil
    for _, term in ipairs(w.source.packets) do
        if term.l == (l or term.l) and math.abs(term.m) == math.abs(m or term.m)
            and (not best or packet.energy(term) > packet.energy(best)) then
            best = term
        end
    end
    return l or best and best.l or math.max(2, math.abs(m)), m or best and best.m or 0
end

api.define({
    name = "w:incoming",
    usage = "w:incoming([l, m])",
    topic = "Scri",
    about = "Returns two lists: evenly spaced advanced times v, and that mode of the strain r h "
        .. "that came in as packets. By default it is the strongest packet's mode.",
    example = EXAMPLE:format(0) .. "local v, h = w:incoming(2, 0)\nprint(v[100], h[100])",
}, function(w, l, m)
    local packets, last, top = packets_of(w, "w:incoming"), 0, 0
    l, m = choose(w, { l = l, m = m }, "w:incoming")
    for _, term in ipairs(packets) do
        last = math.max(last, term.start + term.duration)
        top = math.max(top, packet.band(term, ENOUGH).high)
    end
    local steps, times, values = math.ceil(SAMPLES_A_PERIOD * top * last / (2 * math.pi)), {}, {}
    for i = 0, steps do
        local v, re, im = last * i / steps, 0.0, 0.0
        for _, term in ipairs(packets) do
            if term.l == l and term.m == m then
                local own_re, own_im = solver.packet_strain(term, v)
                re, im = re + own_re, im + own_im
            end
        end
        times[i + 1], values[i + 1] = v, complex.new(re, im)
    end
    return times, values
end)

---The energy per frequency that came in, and that had left by each of some times. Around a spinning
---hole it is that of the spheroidal harmonic, which scatters into no other. A real field has the
---frequency omega in the mode m, and as -omega in the mode -m.
---@param w Waveform
---@param l integer
---@param m integer
---@param omega number
---@param times number[]
---@return number came
---@return number[] left
local function energies(w, l, m, omega, times)
    local news, came, left = waveform.modes(w, "news"), 0, {}
    for sign = -1, 1, 2 do
        local own_m, own_omega = sign * m, sign * omega
        local parts = w.options.a ~= 0 and news:spheroidal(l, own_m, w.options.a * own_omega)
            or { [l] = 1 }
        local incoming, outgoing = complex.new(0, 0), {}
        for k = math.max(2, math.abs(m)), w.options.ntheta - 1 do
            if math.abs(parts[k] or 0) > 1e-5 then
                incoming = incoming
                    + parts[k] * complex.new(packet.transform(w.source.packets, k, own_m,
                        own_omega))
                for i, to in ipairs(times) do
                    local re, im = news:transform(k, own_m, { own_omega }, to)
                    outgoing[i] = (outgoing[i] or 0) + 2 * parts[k] * complex.new(re[1], im[1])
                end
            end
        end
        came = came + incoming:abs() ^ 2
        for i in ipairs(times) do
            left[i] = (left[i] or 0) + outgoing[i]:abs() ^ 2
        end
    end
    return came, left
end

---The band of the packets that have a share in the mode, and when their echo should be over.
---@param w Waveform
---@param l integer
---@param m integer
---@return Band? band
---@return number u
local function expectation(w, l, m)
    local all, last = nil, 0
    for _, term in ipairs(w.source.packets) do
        if math.abs(term.m) == math.abs(m) and (term.l == l or w.options.a ~= 0) then
            local band = packet.band(term, ENOUGH)
            all = all or band
            all.low, all.high = math.min(all.low, band.low), math.max(all.high, band.high)
            all.height = math.max(all.height, band.height * (term.m == 0
                and term.shape == "packet" and 2 or 1))
            last = math.max(last, term.start + 0.8 * term.duration)
        end
    end
    local r = w.source.radius -- light goes in and out; scri comes in after about 0.8 r of that
    if signal.is_flat(w.options) then
        return all, last + r - 2 * w.options.scale / math.tan(w.options.rho[2])
    end
    return all, last + 1.2 * r + 4 * w.mass * math.log(r / (2 * w.mass))
end

---@param w Waveform
---@param l integer
---@param m integer
---@param omega number
---@param band Band
---@return number R
---@return boolean is_faint whether too little came in
---@return number change by which the end of the signal moved R
local function measure(w, l, m, omega, band)
    host.poll()
    local last = w.u[#w.u]
    local times = { last }
    for i, span in ipairs(LAST_SPANS) do
        times[i + 1] = math.max(last - span * w.mass, last / 2)
    end
    local came, left = energies(w, l, m, omega, times)
    local change = math.max(math.abs(left[2] - left[1]), math.abs(left[3] - left[1])) / came
    return left[1] / came, came < ENOUGH * band.height, change / 2
end

---@param w Waveform
---@param wanted {l: integer?, m: integer?, omega: number?}
---@param label string
---@return number|{omega: number[], reflection: number[], l: integer, m: integer}
local function find(w, wanted, label)
    packets_of(w, label)
    w = waveform.without_far_end(w)
    local l, m = choose(w, wanted, label)
    local band, due = expectation(w, l, m)
    if not band then
        errors.fail("%s: no packet came in with l = %d and m = %d", label, l, m)
    elseif #w.u < 2 then
        errors.fail("%s: the signal has only one cut; follow scri to about u = %.0f", label,
            due + 70 * w.mass)
    end
    if not wanted.m and m ~= 0 then -- a circular packet may have only the other sense
        local omega = wanted.omega or band.peak
        m = energies(w, l, -m, omega, {}) > 2 * energies(w, l, m, omega, {}) and -m or m
    end
    local is_early = w.u[#w.u] < due
    local function warn_of_end(detail)
        errors.warn("%s: the signal has not died down by u = %s, %s; follow scri to about u = %s",
            label, format.number(w.u[#w.u], 4), detail,
            format.number(math.max(due + 70 * w.mass, w.u[#w.u] + 50 * w.mass), 2))
    end
    if wanted.omega then
        local R, is_faint, change = measure(w, l, m, wanted.omega, band)
        if is_faint then
            errors.warn("%s: the packet held too little at omega = %s with l = %d and m = %d, so R "
                .. "is mostly noise. Its band is |omega| = %s to %s%s", label,
                format.number(wanted.omega), l, m, format.number(band.low, 2),
                format.number(band.high, 2), m == 0 and "; change its omega or its duration"
                or ", and a circular packet has only one sign of m omega")
        elseif is_early then
            warn_of_end("for the packet has yet to come back")
        elseif change > SETTLED then
            warn_of_end("so R may be off by " .. format.number(2 * change, 1))
        end
        return R
    end
    local result, unsettled = { omega = {}, reflection = {}, l = l, m = m }, 0
    for sign = 1, -1, -2 do
        for i = 0, (result.omega[1] or unsettled > 0) and -1 or BAND_SAMPLES do
            local part = sign > 0 and i / BAND_SAMPLES or 1 - i / BAND_SAMPLES
            local omega = sign * (band.low + part * (band.high - band.low))
            local R, is_faint, change = measure(w, l, m, omega, band)
            if not is_faint and (is_early or change > SETTLED) then
                unsettled = unsettled + 1
            elseif not is_faint then
                table.insert(result.omega, omega)
                table.insert(result.reflection, R)
            end
        end
    end
    if unsettled > FRINGE * #result.omega then
        warn_of_end(("so %s of the packet's band is left out"):format(result.omega[1]
            and ("%.0f%%"):format(math.ceil(100 * unsettled / (unsettled + #result.omega)))
            or "all"))
    elseif not result.omega[1] then
        errors.warn("%s: the packet held too little with l = %d and m = %d", label, l, m)
    end
    return result
end

---@param result {omega: number[], reflection: number[], l: integer, m: integer}
---@return string
local function describe(result)
    local rows = { { "omega", ("R for l = %d, m = %d"):format(result.l, result.m) } }
    for i = 1, #result.omega, math.max(#result.omega // 12, 1) do
        rows[#rows + 1] = { format.with("%.4g", result.omega[i]),
            format.with("%.4f", result.reflection[i]) }
    end
    return format.columns(rows)
end

api.define({
    name = "w:reflection",
    usage = "w:reflection{l=, m=, omega=}",
    topic = "Scri",
    about = "Returns R: the energy that left at the frequency omega, over the energy that came in "
        .. "at it as packets. A wave with m omega > 0 turns with a hole of a > 0, which can make R "
        .. "larger than 1. Without omega it returns the lists {omega, reflection}, over the band "
        .. "in which R can be trusted. It warns if the signal has not died down, or if the packet "
        .. "held too little at that frequency.",
    options = {
        { "l", check.integer(2), about = "the degree; by default that of the strongest packet" },
        { "m", check.integer(-MOST_M, MOST_M), about = "the order, likewise" },
        { "omega", check.number, about = "the angular frequency, an inverse length" },
    },
    example = EXAMPLE:format(85) .. "print(w:reflection{ omega = 0.4 })",
}, function(w, given)
    local result = find(w, check.options("w:reflection", given), "w:reflection")
    return type(result) == "table" and format.printable(result, describe) or result
end)

wplot.add_kind("reflection", function(w, subject)
    local result = find(w, subject, "w:plot")
    if not result.omega[1] then
        errors.fail("w:plot: there is no frequency at which the reflection can be trusted")
    end
    return { { x = result.omega, y = result.reflection }, ylabel = "reflection  R",
        xlabel = "frequency  " .. wplot.in_units(w, "ω", -1) }
end)
