-- The range of each axis. gnuplot is never left to choose one, since it fails on a log axis with
-- nothing positive, and would make the axes of a live plot jump about.
local axes = {}

---@class Axis
---@field low number
---@field high number
---@field log boolean?
---@field empty boolean? whether no value can be shown on it

---The least and greatest values seen; a live plot keeps these from frame to frame.
---@alias Extent {low: number?, high: number?}

local LARGEST, SMALLEST = 1e300, 1e-290
local DECADES = 16 -- more would show only rounding errors

---@param value number
---@param log boolean?
---@return boolean
function axes.can_show(value, log)
    return value < LARGEST and value > (log and SMALLEST or -LARGEST)
end

---@param extent Extent
---@param lists number[][]
---@param log boolean?
---@return boolean any
local function widen(extent, lists, log)
    local low, high = math.huge, -math.huge
    local least = log and SMALLEST or -LARGEST
    for _, values in ipairs(lists) do
        for i = 1, #values do
            local value = values[i]
            if value > least and value < LARGEST then
                low, high = value < low and value or low, value > high and value or high
            end
        end
    end
    if low <= high then
        extent.low = math.min(low + 0.0, extent.low or low)
        extent.high = math.max(high + 0.0, extent.high or high)
    end
    return low <= high
end

---1, 2 or 5 times a power of ten, so that at most about `count` steps cover `span`.
---@param span number
---@param count number
---@return number
local function round_step(span, count)
    local least = span / math.max(count, 1)
    local power = 10.0 ^ math.floor(math.log(least, 10))
    for _, factor in ipairs { 1, 2, 5 } do
        if factor * power >= 0.999 * least then
            return factor * power
        end
    end
    return 10 * power
end

---@param extent Extent
---@param padded boolean?
---@return number low
---@return number high
local function linear_range(extent, padded)
    local low, high = extent.low or 0, extent.high or 0
    local size = math.max(-low, high)
    if high - low <= math.max(1e-12 * size, SMALLEST) then
        local margin = size > SMALLEST and 0.1 * size or 1
        return low - margin, high + margin
    end
    local margin = padded and 0.05 * (high - low) or 0
    return low - margin, high + margin
end

---@param extent Extent
---@param padded boolean? whether to go on to whole decades
---@return number low
---@return number high
local function log_range(extent, padded)
    if not extent.low then
        return 10.0 ^ -DECADES, 1
    end
    local low, high = math.log(extent.low, 10), math.log(extent.high, 10)
    if padded or high - low < 1e-6 then
        low, high = math.floor(low + 1e-9), math.ceil(high + 1e-9)
    end
    return 10.0 ^ math.max(low, high - DECADES), 10.0 ^ high
end

---@param lists number[][] the values to show
---@param how {log: boolean?, range: number[]?, padded: boolean?, extent: Extent?}
---@return Axis
function axes.fit(lists, how)
    local extent = how.extent or {}
    local axis = { log = how.log, empty = not widen(extent, lists, how.log) }
    if how.range then
        local low, high = math.max(how.range[1], -LARGEST), math.min(how.range[2], LARGEST)
        extent = { low = low + 0.0, high = high + 0.0 }
        if how.log and low > 0 and high > 1.000001 * low then
            axis.low, axis.high = extent.low, extent.high
            return axis
        end
    end
    local range = how.log and log_range or linear_range
    axis.low, axis.high = range(extent, how.padded and not how.range)
    return axis
end

---The distance between ticks; on a log axis, in decades.
---@param axis Axis
---@param count number about how many there is room for
---@return number
function axes.step(axis, count)
    if axis.log then
        local decades = math.log(axis.high, 10) - math.log(axis.low, 10)
        return math.max(1, math.ceil(decades / math.max(count, 1) - 0.01))
    end
    return round_step(axis.high - axis.low, count)
end

---@param axis Axis
---@param count number
---@return number[] the round values on the axis
function axes.ticks(axis, count)
    local step, low, high = axes.step(axis, count), axis.low, axis.high
    if axis.log then
        low, high = math.log(low, 10), math.log(high, 10)
    end
    local ticks = {}
    for k = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) do
        ticks[#ticks + 1] = axis.log and 10.0 ^ (k * step) or k * step
    end
    return ticks
end

---Ticks for a log axis too short for whole decades to do.
---@param axis Axis
---@param count number
---@return number[]
function axes.within_decades(axis, count)
    if axis.high < 5 * axis.low then
        return axes.ticks({ low = axis.low, high = axis.high }, count)
    end
    local ticks = {}
    for decade = math.floor(math.log(axis.low, 10)), math.floor(math.log(axis.high, 10)) do
        for _, factor in ipairs { 1, 2, 5 } do
            local tick = factor * 10.0 ^ decade
            ticks[#ticks + 1] = tick >= axis.low and tick <= axis.high and tick or nil
        end
    end
    return ticks
end

---The significant digits that tell neighbouring ticks apart.
---@param axis Axis
---@return integer
function axes.digits(axis)
    local size = math.max(-axis.low, axis.high)
    return math.max(4, math.ceil(math.log(size / (axis.high - axis.low), 10)) + 3)
end

---@param axis Axis
---@param typeset boolean? whether 1e-05 is written as a power of ten
---@return integer about the most characters that a tick's label has
function axes.width(axis, typeset)
    local most = axis.log and (typeset and 4 or 5) or 3
    for _, tick in ipairs(axis.log and {} or axes.ticks(axis, 12)) do
        local text = ("%." .. axes.digits(axis) .. "g"):format(tick)
        most = math.max(most, #text + (typeset and text:find("e") and 1 or 0))
    end
    return most
end

---Stretches an axis about its middle.
---@param axis Axis
---@param factor number
function axes.widen(axis, factor)
    local part = (factor - 1) / 2
    if axis.log then
        local ratio = (axis.high / axis.low) ^ part
        axis.low, axis.high = axis.low / ratio, axis.high * ratio
    else
        local margin = (axis.high - axis.low) * part
        axis.low, axis.high = axis.low - margin, axis.high + margin
    end
end

---@param axis Axis
---@return fun(value: number): number where a value lies, from 0 at the low end to 1 at the high
function axes.scale(axis)
    local low, span = axis.low, axis.high - axis.low
    if not axis.log then
        return function(value)
            return (value - low) / span
        end
    end
    local origin = math.log(low)
    span = math.log(axis.high) - origin
    return function(value)
        return value == 0 and 0 or (math.log(value) - origin) / span
    end
end

return axes
