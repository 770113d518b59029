-- Looking at a simulation at one point.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local complex = require "gcfe.values.complex"
local coordinates = require "gcfe.looking.coordinates"
local equator = require "gcfe.looking.equator"
local format = require "gcfe.base.format"
local names = require "gcfe.looking.names"
local sim = require "gcfe.running.sim"

---@param state SimState
---@param members string[]
---@param point Point
---@return table<string, number|Complex>
local function values_at(state, members, point)
    local values = {}
    local function sample(list, adapted)
        local samples =
            state.core:sample(list, { point.rho }, { point.theta }, { point.phi }, adapted)
        for i, name in ipairs(list) do
            local re, im = samples[i].re[1], samples[i].im[1]
            values[name] = names.quantity(name, "").complex and complex.new(re, im) or re
        end
    end
    sample(members, false)
    for _, name in ipairs(point.adapted and names.members("psi", "") or {}) do
        if values[name] then
            sample({ name }, true)
        end
    end
    return values
end

api.define({
    name = "sim:get",
    usage = "sim:get(name, rho, theta [, {phi =, frame =}])",
    topic = "Looking",
    about = "Returns the value of a quantity anywhere in the domain, poles included. Complex "
        .. "are the spinor components psi0..psi4, K00..K22, gamma00..gamma21, P000..P211, "
        .. "f0..f2, h0..h2, c0_0..c1_2, R, X and Y, the Weyl constraint G0..G2, and the "
        .. "invariants weylI and weylJ. Real are Theta, h, r, the evolved fields such as "
        .. "triad.n1 and triad.chi12, and the other constraints, such as torsion.n1, T1, Z11, "
        .. "J11, U.p1 and gauge.h1. The groups psi, K, gamma, P, f, G, torsion, T, Z, J, U and "
        .. "gauge serve for norms, plots, files and sim:inspect.",
    options = { coordinates.PHI, names.FRAME },
    words = function()
        return names.where()
    end,
    example = sim.EXAMPLE .. 'sim:evolve(0.1)\nprint(sim:get("psi0", 1.2, math.pi / 2))',
}, function(state, name, rho, theta, options)
    local quantity = names.quantity(name, "sim:get: name")
    local point = coordinates.point(state, "sim:get", rho, theta, options)
    names.check_frame(point.adapted, quantity, "sim:get")
    return values_at(state, { name }, point)[name]
end)

---@param x number
---@return string
local function cell(x)
    return format.with("%.5e", x + 0.0)
end

---@param name string
---@param value number|Complex
---@return string
local function entry_text(name, value)
    local re, im = complex.parts(value)
    local text = ("%-11s %12s"):format(name, cell(re))
    return complex.is(value)
        and ("%-7s %12s %s %si"):format(name, cell(re), im < 0 and "-" or "+", cell(math.abs(im)))
        or text
end

---One block for each kind of object, under what it is, in two columns.
---@param members string[]
---@param values table<string, number|Complex>
---@return string[] lines
local function blocks(members, values)
    local lines, about, open = {}, nil, false
    for _, name in ipairs(members) do
        local quantity, text = names.quantity(name, ""), entry_text(name, values[name])
        if quantity.about ~= about then
            about, open = quantity.about, false
            lines[#lines + 1] = format.wrap("", about:match("^[^,:]*")) -- help has the rest
        end
        if open and #lines[#lines] <= 40 and #text <= 38 then
            lines[#lines], open = ("%-40s %s"):format(lines[#lines], text), false
        else
            lines[#lines + 1], open = "  " .. text, true
        end
    end
    return lines
end

-- What inspect holds unasked, row by row: psi, the gauge, and then the rest.
local OVERVIEW = {
    "psi0 psi1 psi2", "psi3 psi4", "Theta r h", "h0 h1 h2", "",
    "G0 G1 G2", "weylI weylJ", "K00 K01 K02", "K10 K11 K12", "K20 K21 K22",
    "gamma00 gamma10 gamma20", "gamma01 gamma11 gamma21", "P000 P100 P200", "P001 P101 P201",
    "P010 P110 P210", "P011 P111 P211", "f0 f1 f2", "c0_0 c0_1 c0_2", "c1_0 c1_1 c1_2", "R X Y",
}
local CELL = 25 -- characters for a name and its value

---A name and its value, with as many digits as fit.
---@param name string
---@param value number|Complex
---@return string
local function brief(name, value)
    local re, im = complex.parts(value)
    local text
    for digits = 7, 1, -1 do
        text = format.scalar(re + 0.0, im, digits):gsub(" ", ""):gsub("e%+?(%-?)0*", "e%1")
        text = ("%-5s %s"):format(name, text)
        if #text <= CELL then
            break
        end
    end
    return ("%-" .. CELL .. "s"):format(text)
end

---@param values table<string, number|Complex>
---@return string[] lines that fit a terminal of 80 x 24
local function overview(values)
    local lines = {}
    for i, row in ipairs(OVERVIEW) do
        lines[i] = row:gsub(" ", "  "):gsub("%S+", function(name)
            return brief(name, values[name])
        end):gsub(" +$", "")
    end
    return lines
end

---@return string[]
local function overview_members()
    local members = {}
    for name in table.concat(OVERVIEW, " "):gmatch("%S+") do
        members[#members + 1] = name
    end
    return members
end

api.define({
    name = "sim:inspect",
    usage = "sim:inspect(rho, theta [, group] [, {phi =, frame =}])",
    topic = "Looking",
    about = "Returns every spinor component at one point, as a table by name. It prints on one "
        .. "screen, with psi and the gauge first. A name, a group or a list of those picks what "
        .. "it holds, and then it also prints what each thing is.",
    options = { coordinates.PHI, names.FRAME },
    words = names.all,
    example = sim.EXAMPLE .. 'sim:evolve(0.1)\nprint(sim:inspect(1.2, 1, "psi"))',
}, function(state, rho, theta, group, options)
    if options == nil and check.table.accept(group) and group[1] == nil then
        group, options = nil, group
    end
    local point = coordinates.point(state, "sim:inspect", rho, theta, options)
    local members = group == nil and overview_members()
        or names.members(group, "sim:inspect: group")
    local heading = ("s = %s, %s%s"):format(format.number((state.core:clock())),
        coordinates.describe(point.rho, point.theta, state.core:options().nphi > 1 and point.phi),
        point.adapted and ", psi adapted" or "")
    local remark = equator.remark(state.core, members, { point.rho }, point.theta, point.phi)
    return format.printable(values_at(state, members, point), function(values)
        local lines = group == nil and overview(values) or blocks(members, values)
        lines[#lines + 1] = remark
        return heading .. "\n" .. table.concat(lines, "\n")
    end)
end)

local SPEED_NAMES = { "light", "slow", "still", "slow", "light" }

api.define({
    name = "sim:speeds",
    usage = "sim:speeds(rho, theta [, {phi =}])",
    topic = "Looking",
    about = "Returns the five characteristic speeds d rho / d s at a point. The list's first "
        .. "item belongs to the adapted psi0, and its fifth to psi4.",
    options = { coordinates.PHI },
    example = sim.EXAMPLE .. "print(sim:speeds(1, math.pi / 2))",
}, function(state, rho, theta, options)
    local point = coordinates.point(state, "sim:speeds", rho, theta, options)
    return format.printable(state.core:speeds(point.rho, point.theta, point.phi), function(speeds)
        local rows = { { "mode", "d rho / d s" } }
        for i, kind in ipairs(SPEED_NAMES) do
            rows[i + 1] = { ("psi%d (%s)"):format(i - 1, kind), format.with("%.6f", speeds[i] + 0) }
        end
        return format.columns(rows)
    end)
end)
