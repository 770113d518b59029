-- How many points packets need. docs/reference/packets.md has the model, and what it achieves.
--
-- Only an ingoing wave is hard to resolve. A slice that ends on scri crosses every advanced time v,
-- so toward scri the wave's crests crowd together. The points that it needs are its frequency times
-- dv/dX at its tail, where X runs evenly from 0 to 1 over the grid.
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local packet = require "gcfe.running.packet"

local packet_grid = {}

-- A band reaches to where the energy per frequency is this part of the peak's, and a packet's tail
-- lies at this part of its duration.
local EDGE, TAIL = 0.02, 0.8

-- The phase from one point to the next: at the band's upper edge, which only the energy feels; at
-- the highest frequency that a hole sends back; in a grid with no scri; and in a ball.
local TOP_PHASE, RETURNING_PHASE, PLAIN_PHASE, BALL_PHASE = 1.9, 1, 0.4, 0.45

-- The hand-over comes at this multiple of the s at which scri arrives.
local DELAY = 1.1

-- The points before the hand-over and after it, over those that the phases ask for. Before it,
-- steps are few and the boundary's differences are rough. The charges balance to 1e-3 only on a
-- fine grid. So a wave gets one grade more if it is not weak, and so changes them noticeably; and
-- one more in axisymmetry, where points are cheap.
local GRADES = { { before = 2.3, after = 1 }, { before = 3.8, after = 1.15 },
    { before = 4.5, after = 1.4 } }
local LEAN = GRADES[1]

---A packet is weak below this energy, over the mass.
packet_grid.WEAK = 2e-5

-- The grid is thinned as if the packet's very end moved in at this part of the speed of light.
local LAG = 0.8

-- Points for each factor of e in rho, which a ringing hole needs with no packet; and the part more
-- that the fastest spin would need. Without that, G reaches 0.02 of the curvature for a = 0.9 m.
local RINGING, FOR_SPIN = 26, 0.65

-- On those, the horizon's mass and a spin have errors that hide what a wave of about this energy
-- adds to them. The errors fall as the sixth power of the points, which rise by at most this much.
local HIDES_MASS, HIDES_SPIN, MOST_RISE = 6e-6, 2e-3, 1.6

-- Parts of the points that are needed: with fewer a packet is refused, or a warning is given.
local HOPELESS, POOR = 0.17, 0.5

-- The nearest right end that takes a packet, in units of the mass.
local NEAREST = 6

-- In a smaller ball, light that enters at s = 0 is back at the boundary before scri is.
local SMALLEST_BALL = 0.999 * math.pi / 3

---@class Hole
---@field m number
---@field a number
---@field right number the right end's radius

---The anchored grid, as the hand-over makes it under Theta = (r/m)^(-beta) / m^2. A curve that
---starts at r has used the part x = (r / r_scri)^(beta - 1) of its way to scri.
---@param hole Hole
---@return number beta
---@return number scri r_scri
---@return number range the factors of e in rho
local function layout(hole)
    local r, low, high = hole.right / hole.m, 1.05, 4
    for _ = 1, 30 do -- by then the throat has fallen for the time 2 m
        local beta = (low + high) / 2
        local is_late = r * (2 / r) ^ beta > beta * math.sqrt(1 - 2 / r)
        low, high = is_late and beta or low, is_late and high or beta
    end
    local scri = hole.right * DELAY ^ (1 / (1 - high))
    return high, scri, math.log(scri / (0.6 * hole.m))
end

---@param hole Hole
---@return number points that it needs once the packet is in
local function settled(hole)
    return RINGING * (1 + FOR_SPIN * (hole.a / hole.m) ^ 6) * select(3, layout(hole))
end

---dv/dX where the slice is at v = 2 r x / (beta (1 - x)) - lead.
---@param hole Hole
---@param v number
---@return number
local function crowding(hole, v)
    local beta, scri, range = layout(hole)
    local reach, low, high = math.max(v + hole.right + 5 * hole.m, hole.m), 0, 1
    for _ = 1, 30 do
        local x = (low + high) / 2
        local is_past = scri * x ^ (1 / (beta - 1)) * (1 + 2 * x / (beta * (1 - x))) > reach
        low, high = is_past and low or x, is_past and x or high
    end
    return reach * range * (1 + (beta - 1) / (1 - high))
end

---The frequency of light that circles the hole with that l and m, a little above which the hole
---swallows everything.
---@param hole Hole
---@param term CorePulse
---@return number
local function barrier(hole, term)
    local spin = math.abs(hole.a / hole.m * term.m / term.l)
    if spin > 0 and term.omega * term.m * hole.a < 0 then -- it may hardly turn with the hole
        local band = packet.band(term, 1)
        local re, im = packet.transform({ term }, term.l, term.m,
            term.omega > 0 and -band.peak or band.peak)
        spin = re ^ 2 + im ^ 2 < EDGE * band.height and 0 or spin
    end
    return (0.2 * term.l - 0.025) * (1 + 0.3 * spin + 0.6 * spin ^ 3) / hole.m
end

---The points in rho that the phases ask of the anchored gauge from the time u on.
---@param packets CorePulse[]
---@param hole Hole
---@param u number
---@return number
function packet_grid.anchored(packets, hole, u)
    local most = settled(hole)
    for _, term in ipairs(packets) do
        local top = packet.band(term, EDGE).high
        local rate = math.max(top / TOP_PHASE, math.min(top, barrier(hole, term)) / RETURNING_PHASE)
        local v = term.start + math.min(TAIL * term.duration, term.duration - LAG * u)
        most = math.max(most, rate * crowding(hole, math.max(v, -hole.right / 2)))
    end
    return most
end

---@param packets CorePulse[]
---@param hole Hole
---@return {before: number, after: number}
local function quality(packets, hole)
    local grade = packet.total_energy(packets) < packet_grid.WEAK * hole.m and 2 or 3
    for _, term in ipairs(packets) do
        if term.m ~= 0 then
            return GRADES[grade - 1]
        end
    end
    return GRADES[grade]
end

---The points in rho that a run around a hole should start with.
---@param packets CorePulse[]
---@param hole Hole
---@return number
function packet_grid.first(packets, hole)
    return quality(packets, hole).before * packet_grid.anchored(packets, hole, 0)
end

---Those with which it should go on from the time u. They follow the `first` that it was given, so
---that a study of convergence refines the whole run; but slowly, where that was few.
---@param packets CorePulse[]
---@param hole Hole
---@param u number
---@param first integer
---@return integer
function packet_grid.later(packets, hole, u, first)
    local excess = first / packet_grid.first(packets, hole)
    local own, points = quality(packets, hole), packet_grid.anchored(packets, hole, u)
    if own ~= LEAN then
        local hidden = (hole.a == 0 and HIDES_MASS or HIDES_SPIN) * hole.m
        local rise = math.min((hidden / packet.total_energy(packets)) ^ (1 / 6), MOST_RISE)
        points = math.max(points, rise * RINGING * select(3, layout(hole)))
    end
    points = own.after * points
    return math.min(math.ceil(math.max(excess, excess ^ 0.25) * points), first)
end

---The points on a stretch of that length, where the slices are those of a static observer.
---@param packets CorePulse[]
---@param length number
---@return number
function packet_grid.plain(packets, length)
    local top = 0
    for _, term in ipairs(packets) do
        top = math.max(top, packet.band(term, EDGE).high)
    end
    return top * length / PLAIN_PHASE
end

---The points in a ball of flat space. On Einstein's cylinder the advanced time, counted from the
---right end, is v = 2 scale (tan((tau + rho) / 2) - tan(right / 2)).
---@param packets CorePulse[]
---@param scale number
---@param right number
---@return number
function packet_grid.ball(packets, scale, right)
    local most = 0
    for _, term in ipairs(packets) do
        local x = math.tan(right / 2) + (term.start + TAIL * term.duration) / (2 * scale)
        most = math.max(most, packet.band(term, EDGE).high * scale * (1 + x * x))
    end
    return most * right / BALL_PHASE
end

---The scale for which those are fewest.
---@param packets CorePulse[]
---@param right number
---@return number
function packet_grid.ball_scale(packets, right)
    local tail = 0
    for _, term in ipairs(packets) do
        tail = math.max(tail, term.start + TAIL * term.duration, term.duration / 4)
    end
    return tail * math.cos(right / 2) / 2
end

---Where the right end should start. What the boundary's wave leaves out falls as m omega / (omega
---r)^(l + 3), and a right end that is further out costs points and delays the echo.
---@param packets CorePulse[]
---@param mass number
---@param a number
---@return number
function packet_grid.right_end(packets, mass, a)
    local most = 10 + 3 * math.abs(a / mass)
    for _, term in ipairs(packets) do
        most = math.max(most, 1.6 * term.l / (packet.band(term, EDGE).low * mass) ^ 0.75)
    end
    return math.ceil(most) * mass
end

---@param packets CorePulse[]
---@param core Core
---@return Hole? hole nil in flat space
function packet_grid.hole(packets, core)
    local options = core:options()
    return packets[1] and options.m > 0
        and { m = options.m, a = options.a, right = select(2, core:far_end(0)) } or nil
end

---Collective. Refuses packets that a simulation's grid cannot carry, and warns of a poor one.
---@param packets CorePulse[]
---@param core Core
---@param label string
function packet_grid.review(packets, core, label)
    local options, hole = core:options(), packet_grid.hole(packets, core)
    if options.lambda ~= 0 or options.spherical or options.cylinder then
        return -- the solver refuses those
    elseif select(2, core:far_end(0)) == 0 then
        errors.fail("%s: a packet needs to know where the right end started, which a checkpoint "
            .. "from before version 0.2 does not say; make the simulation anew", label)
    end
    local function advise(report, text, ...)
        report(("%s: " .. text .. ", or give the packet to the constructor as its wave and leave "
            .. "that option out"):format(label, ...):gsub("%%", "%%%%"))
    end
    local needed = packet_grid.plain(packets, options.rho[2] - options.rho[1])
    if options.centre then
        needed = packet_grid.ball(packets, options.scale, options.rho[2])
        if options.rho[2] < SMALLEST_BALL then
            return advise(errors.warn_here, "the packet's echo may leave through the right end "
                .. "before scri comes in there. Let rho end at pi/3 or beyond")
        end
    elseif hole then
        local wanted = packet_grid.right_end(packets, hole.m, hole.a)
        local report = hole.right < NEAREST * hole.m and errors.fail
            or hole.right < 0.6 * wanted and errors.warn_here
        if report then
            return advise(report, "a packet comes from far away, and the right end at r = %s is "
                .. "too near the hole for it. Let rho end at about %s", format.number(hole.right,
                3),
                format.number(wanted, 3))
        elseif options.auto_Theta == false and options.data ~= "brill_lindquist" then
            return advise(errors.warn_here, "with this Theta, scri cannot be followed well from a "
                .. 'right end that is far enough for a packet. Give Theta = "auto"')
        end
        needed = LEAN.before * packet_grid.anchored(packets, hole, 0)
    end
    needed = math.ceil(needed * (options.order == 4 and 2 or 1))
    local report = options.nrho < HOPELESS * needed and errors.fail
        or options.nrho < POOR * needed and errors.warn_here
    if report then
        advise(report, "nrho = %d is too few for this packet at order %d. Take about %d",
            options.nrho, options.order, needed)
    end
end

return packet_grid
