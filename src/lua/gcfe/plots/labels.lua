-- The words on a plot: symbols, units, and the name of the space-time.
local format = require "gcfe.base.format"

local labels = {}

local SUBSCRIPTS = { ["0"] = "₀", ["1"] = "₁", ["2"] = "₂", ["3"] = "₃", ["4"] = "₄" }

---@param name string of a quantity or a group
---@return string as it is written in print
function labels.symbol(name)
    local physical, index = name:match("^(%a*)%.?psi(%d?)$")
    if physical == "" or physical == "physical" then
        return (physical == "" and "ψ" or "Θ³ψ") .. (SUBSCRIPTS[index] or "")
    end
    return name == "Theta" and "Θ" or name
end

---A symbol with its unit, such as "u / M" or "M ω". The numbers on an axis are always the user's
---own, so for a mass of 1/2 their unit is 2M.
---@param symbol string
---@param power integer of length, in its dimension: 1, 0 or -1
---@param mass number? nil or 0 where there is none
---@param letter string? for the mass; "M" by default
---@return string
function labels.in_units(symbol, power, mass, letter)
    if power == 0 or (mass or 0) <= 0 then
        return symbol
    end
    letter = letter or "M"
    local count = math.tointeger(1 / mass)
    if not count or count > 10 then
        return ("%s (%s = %s)"):format(symbol, letter, format.number(mass, 4))
    end
    local unit = (count > 1 and count or "") .. letter
    return power > 0 and symbol .. " / " .. unit or unit .. " " .. symbol
end

local AXES = { rho = "grid coordinate  ρ", theta = "polar angle  θ", phi = "azimuth  φ",
    s = "time parameter  s" }

---@param name "rho"|"theta"|"phi"|"s"|"r"
---@param core Core? needed for r
---@return string
function labels.axis(name, core)
    return AXES[name] or "radius  " .. labels.in_units("r", 1, core:options().m, "m")
end

---@param level number
---@return string
function labels.level(level)
    return format.number(level, 4)
end

---@param r number
---@param core Core
---@return string such as "r = 3m"
function labels.radius(r, core)
    local m = core:options().m or 0
    local count = format.number(m > 0 and r / m or r, 3)
    return "r = " .. (m > 0 and (count == "1" and "" or count) .. "m" or count)
end

---@param options SimOptions
---@param letter string? for the mass, where "m" is taken
---@return string such as "Kerr, m = 1, a = 0.5"
function labels.heading(options, letter)
    local title = options.title:gsub("%$(%a+)", function(key)
        return format.number(options[key] or 0, 4)
    end)
    title = title:gsub(", lambda = 0$", ""):gsub(", ratio = 1$", ""):gsub(", m = 0,", ",")
    title = title:gsub("lambda", "λ")
    return (title:gsub(" m = ", (" %s = "):format(letter or "m")))
end

return labels
