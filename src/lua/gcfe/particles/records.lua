-- World lines as they are kept: a list of records, each with the events of one slice.
local records = {}

-- Where an event's numbers lie, after that of its particle; see Event in particles/particle.h.
local COLUMNS = { s = 1, tau = 2, rho = 3, r = 4, theta = 5, phi = 6, tide = 7, place = 12 }

local DOUBLE = 8
local EVENT = 24 * DOUBLE

---@param record Record
---@param number integer
---@return integer? position of that particle's event
local function find(record, number)
    local low, high = 0, math.min(#record // EVENT, number) - 1
    local guess = high
    while low <= high do
        local found = string.unpack("d", record, guess * EVENT + 1)
        if found == number then
            return guess * EVENT + 1
        elseif found < number then
            low = guess + 1
        else
            high = guess - 1
        end
        guess = (low + high) // 2
    end
end

---Adds a particle's value in one record, if it has one there, to a list.
---@param list any[]
---@param record Record
---@param number integer
---@param column string
function records.append(list, record, number, column)
    local position = find(record, number)
    if not position then
        return
    end
    position = position + COLUMNS[column] * DOUBLE
    if column == "tide" then
        local xx, xy, xz, yy, yz = string.unpack("ddddd", record, position)
        list[#list + 1] = { { xx, xy, xz }, { xy, yy, yz }, { xz, yz, -xx - yy } }
    elseif column == "place" then
        list[#list + 1] = { string.unpack("dddddddddddd", record, position) }
    else
        list[#list + 1] = string.unpack("d", record, position)
    end
end

---@param events string of many records, as a checkpoint has them
---@return Record[]
function records.split(events)
    local list, first = {}, 1
    for after = 1 + EVENT, #events + 1, EVENT do
        if after > #events
            or string.unpack("d", events, after) <= string.unpack("d", events, after - EVENT) then
            list[#list + 1], first = events:sub(first, after - 1), after
        end
    end
    return list
end

return records
