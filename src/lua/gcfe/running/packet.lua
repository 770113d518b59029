-- What follows from a packet's terms alone: its spectrum, its band and its energy.
local solver = require "gcfe.c.solver"

local packet = {}

local SAMPLES = 200 -- in a band

---@param terms CorePulse[]
---@return CorePulse[] those that are packets, and not empty
function packet.among(terms)
    local packets = {}
    for _, term in ipairs(terms) do
        local is_packet = term.shape ~= "pulse" and (term.re ~= 0 or term.im ~= 0)
        packets[#packets + 1] = is_packet and term or nil
    end
    return packets
end

---@param term CorePulse
---@return number
function packet.energy(term)
    return term.re ^ 2 + term.im ^ 2
end

---The integral of the mode (l, m) of dh/dv times exp(i omega v).
---@param packets CorePulse[]
---@param l integer
---@param m integer
---@param omega number
---@return number re
---@return number im
function packet.transform(packets, l, m, omega)
    local re, im = 0, 0
    for _, term in ipairs(packets) do
        if term.l == l and term.m == m then
            local own_re, own_im = solver.packet_transform(term, omega)
            re, im = re + own_re, im + own_im
        end
    end
    return re, im
end

---@class Band
---@field low number the least |omega| at which the energy per frequency is `part` of the peak's
---@field high number the greatest
---@field peak number the |omega| of the peak
---@field height number the square of the transform there

---@param term CorePulse
---@param part number
---@return Band
function packet.band(term, part)
    local reach = 1.5 * (term.l + 6) * math.pi / term.duration
    local from = math.max(math.abs(term.omega) - reach, 0)
    local step, heights = (math.abs(term.omega) + reach - from) / SAMPLES, {}
    local band = { low = math.huge, high = 0, peak = 0, height = 0 }
    for i = 1, SAMPLES do
        local omega = from + i * step
        local re, im = solver.packet_transform(term, term.omega < 0 and -omega or omega)
        heights[i] = re ^ 2 + im ^ 2
        if heights[i] > band.height then
            band.peak, band.height = omega, heights[i]
        end
    end
    for i, height in ipairs(heights) do
        if height >= part * band.height then
            band.low, band.high = math.min(band.low, from + i * step), from + i * step
        end
    end
    return band
end

---The energy of a sum, in which terms of one harmonic interfere.
---@param packets CorePulse[]
---@return number
function packet.total_energy(packets)
    local sum = 0
    for i, a in ipairs(packets) do
        sum = sum + packet.energy(a)
        for j = 1, i - 1 do
            local b = packets[j]
            local from = math.max(a.start, b.start)
            local to = math.min(a.start + a.duration, b.start + b.duration)
            if a.l == b.l and a.m == b.m and from < to then
                local top = math.max(packet.band(a, 1e-8).high, packet.band(b, 1e-8).high)
                local step = math.pi / (a.duration + b.duration)
                for k = -math.ceil(top / step), math.ceil(top / step) do
                    local a_re, a_im = solver.packet_transform(a, k * step)
                    local b_re, b_im = solver.packet_transform(b, k * step)
                    sum = sum + (a_re * b_re + a_im * b_im) * step / (16 * math.pi ^ 2)
                end
            end
        end
    end
    return math.max(sum, 0)
end

return packet
