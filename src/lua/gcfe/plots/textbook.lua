-- The null coordinates of the space-times whose Penrose diagram is known.
--
-- In a static metric -F dt^2 + dr^2/F + r^2 dOmega^2, an ingoing ray has the time v = t + r*, and
-- an outgoing one -u = r* - t, where dr* = dr/F. Each such time runs over all numbers between two
-- horizons, and is squeezed into an angle. The n-th block of angles lies within pi/2 of n pi, and
-- the time runs backward in every other block. Block 0 has the rays that cross the static region.
-- A point with the ingoing angle q and the outgoing a is drawn at x = (q + a)/2, y = (q - a)/2.
local landmarks = require "gcfe.plots.landmarks"

local PI, HALF = math.pi, math.pi / 2
local FAR = 1e12 -- stands for an infinite r, in units of the model's scale

---@alias Shape "flat"|"de Sitter"|"anti-de Sitter"|"Schwarzschild"|"Kerr"|"merger"|
---"Schwarzschild-de Sitter"|"Schwarzschild-anti-de Sitter"

---@class Model
---@field shape Shape? nil if the outline is not known
---@field lambda number
---@field hole number the radius of the black hole's horizon, or 0
---@field cosmological number that of the cosmological one, or infinity
---@field scale number the time that takes up the middle of a block
---@field tail number the power of the time with which a block's ends are approached
---@field centres table<integer, number> the time at the middle of each block
---@field start (fun(rho: number): number)? both angles on the first slice, if that is static
---@field has_horizons boolean whether those lie at the ends of blocks
---@field exact boolean? whether r is the static metric's own
local Model = {}
Model.__index = Model

local textbook = {}

---@param x number
---@return number
local function sinh(x)
    return (math.exp(x) - math.exp(-x)) / 2
end

---@param x number
---@return number
local function asinh(x)
    return (x < 0 and -1 or 1) * math.log(math.abs(x) + math.sqrt(x * x + 1))
end

---r*, which is 0 at r = 0. For lambda ~= 0, r F = -lambda (r - h)(r^2 + h r + b) / 3.
---@param r number negative beyond scri
---@return number
function Model:tortoise(r)
    local h, lambda = self.hole, self.lambda
    r = (r < 0 or r > FAR * self.scale) and FAR * self.scale or r
    local near = h > 0 and h * math.log(math.abs(r / h - 1)) or 0
    if lambda == 0 then
        return r + near
    end
    local b = h * h - 3 / lambda
    local root = math.sqrt(math.abs(b - h * h / 4))
    local function integral(x) -- of 1 / (r^2 + h r + b), at x = r + h/2
        return lambda < 0 and math.atan(x / root) / root
            or math.log(math.abs((x - root) / (x + root))) / (2 * root)
    end
    local far = h > 0 and h / 2 * math.log(math.abs((r * r + h * r + b) / b)) or 0
    return -3 / (lambda * (2 * h * h + b))
        * (near - far + (b + h * h / 2) * (integral(r + h / 2) - integral(h / 2)))
end

---@param r number
---@return integer zone -1 inside the black hole, 1 beyond a cosmological horizon, else 0
function Model:zone(r)
    return (r < 0 or r > self.cosmological) and (self.lambda > 0 and 1 or 0)
        or r < self.hole and -1 or 0
end

---With a long tail this is Kruskal's squeeze, and with a tail of 1 it is atan(time / scale).
---@param block integer
---@param time number
---@return number
function Model:angle(block, time)
    local y = (-1) ^ block * (time - (self.centres[block] or 0)) / self.scale
    return self.shape == "anti-de Sitter" and y
        or block * PI + math.atan(sinh(self.tail * asinh(y / self.tail)))
end

---@param angle number
---@return number time
---@return integer block
function Model:time(angle)
    if self.shape == "anti-de Sitter" then
        return self.scale * angle, 0
    end
    local block = math.ceil(angle / PI - 0.5)
    local y = self.tail * sinh(asinh(math.tan(angle - block * PI)) / self.tail)
    return (self.centres[block] or 0) + (-1) ^ block * self.scale * y, block
end

---The angle of one ray through a point, from the other's: their times add up to 2 r*.
---@param angle number
---@param r number
---@param near number an angle that tells which block the answer is in
---@param offset number added to that sum
---@return number
function Model:partner(angle, r, near, offset)
    local time, block = self:time(angle)
    local parity = (self:zone(r) + block) % 2
    return self:angle(2 * math.floor((near / PI - parity) / 2 + 0.5) + parity,
        2 * self:tortoise(r) + offset - time)
end

---Moves a point to where the radius is r, at the static time t that its two angles give. An angle
---counts for less the nearer it is to a horizon, and the outgoing one far less, since the rays
---that it comes from part from each other there.
---@param q number
---@param a number
---@param r number
---@param behind boolean whether the point comes from behind the throat
---@return number q
---@return number a
function Model:reconcile(q, a, r, behind)
    local zone, middle = self:zone(r), self:tortoise(r)
    local base = behind and zone == 0 and -1 or 0
    local blocks, sum, weights = { base + math.max(zone, 0), base + math.min(zone, 0) }, 0, 0
    for k, angle in ipairs { q, a } do
        local centre = blocks[k] * PI
        angle = math.max(centre - HALF + 1e-3, math.min(angle, centre + HALF - 1e-3))
        local weight = math.cos(angle) ^ 4 * (k == 1 and 300 or 1)
        sum, weights = sum + weight * (3 - 2 * k) * (self:time(angle) - middle), weights + weight
    end
    if self.lambda == 0 and r > 10 * self.hole or math.abs(middle) == math.huge then
        return q, a
    end
    local t = sum / weights
    return self:angle(blocks[1], middle + t), self:angle(blocks[2], middle - t)
end

---Whether r is so near a horizon that one time there cannot be told from the other.
---@param r number
---@return boolean
function Model:is_on_horizon(r)
    return math.abs(r / self.hole - 1) < 0.02 or math.abs(r / self.cosmological - 1) < 0.02
end

---The roots of F, by the formulas for a third of an angle.
---@param m number
---@param lambda number
---@return number hole
---@return number cosmological
local function horizons(m, lambda)
    local k = math.sqrt(math.abs(lambda))
    if lambda > 0 then
        local angle = math.asin(math.min(1, 3 * m * k))
        return 2 * math.sin(angle / 3) / k, 2 * math.sin((PI - angle) / 3) / k
    end
    return lambda < 0 and 2 * sinh(asinh(3 * m * k) / 3) / k or 2 * m, math.huge
end

---Chooses the squeeze. Kruskal's scale would leave all but the first few masses of a run within a
---pixel of the horizon or of scri, so a long run or a wide grid gets a longer one. The blocks'
---centres make the singularity and a spacelike scri level, and a timelike scri upright.
---@param span number the least scale
function Model:squeeze(span)
    local h, lambda = self.hole, self.lambda
    if h == 0 then
        self.scale = lambda == 0 and span or math.sqrt(3 / math.abs(lambda))
        self.tail = lambda == 0 and 1 or 1000
        return
    end
    self.scale = 2 * h
    local far, middle = self:tortoise(math.huge), 0
    if lambda > 0 then
        middle = self:tortoise(((3 * h - lambda * h ^ 3) / (2 * lambda)) ^ (1 / 3))
        local outer = self.cosmological -- the mean of one over the two surface gravities
        self.scale = 2 * math.sqrt(h * outer / ((1 - lambda * h * h) * (lambda * outer ^ 2 - 1)))
    elseif lambda < 0 then
        middle, self.scale = far, math.max(2 * h / (1 - lambda * h * h), far / 2)
    end
    self.centres = { [-1] = -middle, [0] = middle, 2 * far - middle }
    self.scale, self.tail = math.max(self.scale, span), 3
end

---The areal radius on Schwarzschild's static slice.
---@param hole number
---@param ratio number of the isotropic radius to the throat's
---@return number r
---@return boolean behind whether the place lies behind the throat
local function isotropic(hole, ratio)
    return hole * (2 + ratio + 1 / ratio) / 4, ratio < 1
end

---@alias Radius fun(rho: number): number, boolean? r, and whether that is behind the throat

---For each kind of data whose first slice is at rest: the radius there.
---@type table<string, fun(model: Model, o: SimOptions, first: Line): Radius?>
local SLICES = {
    minkowski = function(_, o)
        return function(rho)
            return o.cylinder and rho / (1 - rho) or rho
        end
    end,
    kottler = function()
        return function(rho)
            return rho
        end
    end,
    schwarzschild = function(model, o)
        return function(rho)
            return isotropic(model.hole, 2 * (o.cylinder and rho / (1 - rho) or rho / o.m))
        end
    end,
    kerr = function(model, o)
        local throat = math.sqrt(o.m ^ 2 - o.a ^ 2) / 2
        model.hole = math.sqrt(2 * o.m * (o.m + 2 * throat)) -- from its area
        model.shape, model.exact = o.a ~= 0 and "Kerr" or model.shape, o.a == 0
        return function(rho)
            return model.hole + (rho - throat) ^ 2 / rho, rho < throat
        end
    end,
    brill_lindquist = function(model, _, first)
        local horizon = first.x[1] - first.outside[1]
        model.shape, model.exact = "merger", false
        return horizon == horizon and function(rho)
            return isotropic(model.hole, rho / horizon)
        end or nil
    end,
}

-- By the sign of lambda.
local EMPTY = { [-1] = "anti-de Sitter", [0] = "flat", "de Sitter" }
local WITH_HOLE = { [-1] = "Schwarzschild-anti-de Sitter", [0] = "Schwarzschild",
    "Schwarzschild-de Sitter" }

---@param state SimState
---@param eras Era[]
---@return Model
---@return string? doubt why its outline is not known
function textbook.model(state, eras)
    local o, first, last = state.core:options(), eras[1].lines[1], eras[#eras]
    local lambda, centre = o.lambda or 0, landmarks.has_centre(state.core)
    local self = setmetatable({ lambda = lambda, centres = {}, exact = true }, Model)
    self.hole, self.cosmological = horizons(o.m or 0, lambda)
    if self.hole == 0 and last.anchored then -- a user's slice does not say its mass
        self.hole = 1.04 * last.lines[#last.lines].r[1]
    end
    local sign = lambda == 0 and 0 or lambda > 0 and 1 or -1
    self.shape = self.hole > 0 and WITH_HOLE[sign] or EMPTY[sign]
    local radius = not centre and SLICES[o.data] and SLICES[o.data](self, o, first)
    local doubt = state.edits[1] and "since the fields were edited"
        or not (radius or centre or eras[1].anchored and o.data ~= "slice") and "for these data"
        or eras[1].y[1] > 0 and not eras[1].on_scri and "without the run's start" or nil
    if self.hole == 0 then
        self:squeeze(centre and 2 * (o.scale or 1) or o.cylinder and 3 or o.rho[2])
    else
        local right, duration = first.r[#first.r], last.y[#last.y] - last.y[1]
        right = right > 0 and right < math.huge and lambda == 0 and right or 0
        duration = last.anchored and duration / (lambda == 0 and 3 or 12) or 0
        self:squeeze(math.max(right / 1.5, duration))
    end
    self.has_horizons = not doubt or last.anchored
    if doubt then
        self.shape, self.exact = nil, false
    elseif centre then -- on Einstein's cylinder, rho is the diagram's own coordinate
        function self.start(rho)
            return lambda == 0 and rho / 2 or rho
        end
    elseif not eras[1].anchored then
        function self.start(rho)
            local r, behind = radius(rho)
            return self:angle(behind and -1 or 0, self:tortoise(r))
        end
    end
    return self, doubt
end

---A curve of constant r, in the regions that lie to the future of the static one or in it.
---@param r number
---@param span Axis the y that the outline covers
---@return number[] x
---@return number[] y
function Model:contour(r, span)
    local x, y, zone, sum = {}, {}, self:zone(r), 2 * self:tortoise(r)
    for k = -60, 60 do -- evenly in time about the middle, and far out at the ends
        local t = self.scale * sinh(k / 8)
        local q = self:angle(math.max(zone, 0), sum / 2 + t)
        local a = self:angle(math.min(zone, 0), sum / 2 - t)
        x[#x + 1], y[#y + 1] = (q + a) / 2, math.max(span.low, math.min((q - a) / 2, span.high))
    end
    return x, y
end

textbook.HORIZON = -HALF

return textbook
