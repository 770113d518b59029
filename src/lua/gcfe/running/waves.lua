-- Waves that users write as Lua functions.
local complex = require "gcfe.values.complex"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"

local waves = {}

local SIDES = { "left", "right" }
waves.SIDES = SIDES

---What stands for a wave function that a checkpoint could not hold, and that was not given again.
---@type table<string, function>
waves.missing = {}
for _, side in ipairs(SIDES) do
    waves.missing[side] = function()
        errors.fail("the %s wave was a Lua function, which a checkpoint cannot hold: give it "
            .. 'again, as gcfe.load(path, {%s = fn}) or sim:boundary("%s", {wave = fn}), or '
            .. "remove it with {wave = false}", side, side, side)
    end
end

---The functions as the solver calls them.
---@param functions table<string, function> by side
---@return table<string, function> checked
---@return fun(): number digest of the values that they have returned
function waves.checked(functions)
    local digest, checked = 0.0, {}
    for _, side in ipairs(SIDES) do
        local wave = functions[side]
        if wave == waves.missing[side] then
            wave()
        end
        checked[side] = wave and function(time, theta, phi)
            local value = wave(time, theta, phi)
            local re, im = complex.parts(value)
            if not re or re - re ~= im - im then -- unequal unless both are finite
                errors.fail("the %s wave must return a finite number, real or complex; "
                    .. "got %s at s = %s, theta = %s", side,
                    complex.is(value) and tostring(value) or errors.describe(value),
                    format.number(time), format.number(theta))
            end
            digest = 0.999 * digest + re + 0.618 * im
            return re, im
        end
    end
    return checked, function()
        return digest
    end
end

---Takes one step, to s.
---@param core Core
---@param functions table<string, function> by side
---@param s number
---@return number? digest of the values that the functions returned, if there are any
function waves.step(core, functions, s)
    if not next(functions) then
        core:step(s)
        return nil
    end
    local checked, digest = waves.checked(functions)
    core:step(s, checked.left, checked.right)
    return digest()
end

return waves
