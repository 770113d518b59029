-- A wave that is symmetric about the equator has psi1, psi3, G0 and G2 zero on it. That is where
-- one looks first, so what shows values there says which of them it hides.
local equator = {}

local ELSEWHERE = 1 -- a theta at which no low harmonic vanishes
local VANISHED = 1e-7 -- of the size there
local ROUNDING = 1e-13

---@param core Core
---@param members string[]
---@param rho number[]
---@param theta number
---@param phi number
---@return string? remark
function equator.remark(core, members, rho, theta, phi)
    if theta ~= math.pi / 2 or core:options().ntheta == 1 then
        return nil
    end
    local odd, hidden = {}, {}
    for _, name in ipairs(members) do
        odd[#odd + 1] = name:match("^psi[13]$") or name:match("^G[02]$")
    end
    for k, values in ipairs(core:sample(odd, rho, { theta, ELSEWHERE }, { phi })) do
        local most = { 0, 0 }
        for i, re in ipairs(values.re) do
            most[2 - i % 2] = math.max(most[2 - i % 2], math.abs(re) + math.abs(values.im[i]))
        end
        hidden[#hidden + 1] = most[2] > ROUNDING and most[1] < VANISHED * most[2] and odd[k] or nil
    end
    return hidden[1] and ("%s: zero on the equator only; try theta = %d"):format(
        table.concat(hidden, ", "), ELSEWHERE)
end

return equator
