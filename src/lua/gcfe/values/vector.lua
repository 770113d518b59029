-- Vectors in space, as users get them.
local format = require "gcfe.base.format"

local vector = {}

---Gives a list of three numbers the keys x, y and z too, and lets it print.
---@param v number[]
---@return {x: number, y: number, z: number, [integer]: number}
function vector.adopt(v)
    v.x, v.y, v.z = v[1], v[2], v[3]
    return format.printable(v, function()
        return ("{%s, %s, %s}"):format(format.number(v.x), format.number(v.y), format.number(v.z))
    end)
end

return vector
