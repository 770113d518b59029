---@meta gcfe.c.violation
-- The types of bind_violation.c. measure/violation.h and truncation.h explain the fields.

local measure = {}

---@alias Violation table<string, number>

---@param core Core
---@return Violation
function measure.constraints(core) end

---@param core Core
---@param side "left"|"right"
---@return {size: number, rate: number, crossing: number}
function measure.truncation(core, side) end

return measure
