-- The grid's points, and a quantity's values on all of them.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local complex = require "gcfe.values.complex"
local format = require "gcfe.base.format"
local names = require "gcfe.looking.names"
local sim = require "gcfe.running.sim"

for position, axis in ipairs {
    { "rho", "from the left end to the right. Once follow_scri has handed over, they run from 0, "
        .. "inside the hole, to 1 on scri" },
    { "theta", "in radians. None is on a pole" },
    { "phi", "in radians. In axisymmetry there is just 0" },
} do
    api.define({
        name = "sim." .. axis[1],
        usage = "sim." .. axis[1],
        topic = "Looking",
        about = ("The list of the grid's points in %s, %s."):format(axis[1], axis[2]),
        example = sim.EXAMPLE .. ("print(#sim.%s, sim.%s[1])"):format(axis[1], axis[1]),
    }, function(state)
        return (select(position, state.core:grid()))
    end)
end

local BRIEF = { rows = 15, digits = 4 }

---@param count integer
---@param most number
---@return integer[] indices evenly spread, with both ends among them
local function spread(count, most)
    local indices = {}
    for i = 1, math.min(count, most) do
        indices[i] = count <= most and i or 1 + (i - 1) * (count - 1) // (most - 1)
    end
    return indices
end

---A row for each rho and a column for each theta.
---@param field table
---@param axes number[][] rho, theta and phi
---@param k integer which phi
---@param limits {rows: number, columns: number, digits: integer}
---@return string
local function table_of(field, axes, k, limits)
    local rows, columns = { { "rho \\ theta" } }, spread(#axes[2], limits.columns)
    for n, j in ipairs(columns) do
        rows[1][n + 1] = format.number(axes[2][j], 4)
    end
    for _, i in ipairs(spread(math.min(#field, #axes[1]), limits.rows)) do
        local cells = { format.number(axes[1][i]) }
        for n, j in ipairs(columns) do
            local value = #axes[3] > 1 and field[i][j][k] or field[i][j]
            local re, im = complex.parts(value)
            cells[n + 1] = re and format.scalar(re, im, limits.digits) or tostring(value)
        end
        rows[#rows + 1] = cells
    end
    return format.columns(rows)
end

---@param heading string
---@param axes number[][]
---@return table metatable that prints a field with its places: whole, or a screenful at the prompt
local function labels(heading, axes)
    local function block(field, k, limits)
        return ("%s%s\n%s"):format(heading,
            #axes[3] > 1 and ", phi = " .. format.number(axes[3][k], 4) or "",
            table_of(field, axes, k, limits))
    end
    local meta = {}
    function meta.__tostring(field)
        local blocks = {}
        for k = 1, #axes[3] do
            blocks[k] = block(field, k, { rows = math.huge, columns = math.huge, digits = 7 })
        end
        return table.concat(blocks, "\n\n")
    end
    function meta.__brief(field)
        local limits, text = { rows = BRIEF.rows, columns = 8, digits = BRIEF.digits }
        repeat
            limits.columns = limits.columns - 1
            text = block(field, 1, limits)
        until #text:match("\n([^\n]*)") < format.WIDTH or limits.columns == 2
        local is_whole = #axes[1] <= limits.rows and #axes[2] <= limits.columns and #axes[3] == 1
        local counts = #axes[1] .. " x " .. #axes[2] .. (#axes[3] > 1 and " x " .. #axes[3] or "")
        return is_whole and text
            or ("%s\nThese are some of %s points; print(...) shows them all."):format(text, counts)
    end
    return meta
end

api.define({
    name = "sim:field",
    usage = "sim:field(name [, {frame =}])",
    topic = "Looking",
    about = "Returns a quantity's values at all the grid's points. The value at sim.rho[i] and "
        .. "sim.theta[j] is [i][j]; on the whole sphere it is [i][j][k], with sim.phi[k]. Each is "
        .. "what sim:get gives there, or NaN where a spherical run's curve has stopped.",
    options = { names.FRAME },
    words = function()
        return names.where()
    end,
    example = sim.EXAMPLE .. 'sim:evolve(0.1)\nlocal psi0 = sim:field("psi0")\n'
        .. "print(sim.rho[40], sim.theta[4], psi0[40][4])",
}, function(state, name, options)
    local quantity = names.quantity(name, "sim:field: name")
    local adapted = check.options("sim:field", options).frame == "adapted"
    names.check_frame(adapted, quantity, "sim:field")
    local rho, theta, phi = state.core:grid()
    local sample, field, n = state.core:sample({ name }, rho, theta, phi, adapted)[1], {}, 0
    for i = 1, #rho do
        field[i] = {}
        for j = 1, #theta do
            local ring = {}
            for k = 1, #phi do
                n = n + 1
                ring[k] = quantity.complex and complex.new(sample.re[n], sample.im[n])
                    or sample.re[n]
            end
            field[i][j] = #phi > 1 and ring or ring[1]
        end
    end
    return setmetatable(field,
        labels(("%s at s = %s"):format(name, format.number((state.core:clock()))),
            { rho, theta, phi }))
end)
