-- Where scri, the horizons and the hand-over are.
local palette = require "gcfe.plots.palette"

local landmarks = {}

local LOOKS = {
    scri = { color = palette.SCRI, width = 3 },
    singularity = { color = 0xc92a2a, width = 3 },
    caustic = { color = 0x8c564b, width = 3, style = "dotted" },
    horizon = { color = palette.HORIZON, width = 2.5 },
    ["cosmological horizon"] = { color = palette.HORIZON, width = 2.5, style = "dashed" },
    ["the grid's ends"] = { color = palette.GREY, width = 1.5 },
    centre = { color = 0x555555, width = 2 },
    ["first slice"] = { color = palette.INK, width = 2, detail = true },
    ["hand-over"] = { color = 0x5f3dc4, width = 2, style = "dashed" },
    slices = { color = 0x666666, width = 1, style = "dashed", detail = true },
    light = { color = 0xe0a100, width = 1.2 },
}

---A landmark looks the same in every plot.
---@param name string
---@param x number[]?
---@param y number[]?
---@return Curve
function landmarks.curve(name, x, y)
    local look = LOOKS[name]
    return { x = x, y = y, label = name, color = look.color, width = look.width, style = look.style,
        detail = look.detail }
end

---@param core Core
---@return number? s of the hand-over to the anchored gauge, once that is past
function landmarks.handover(core)
    return (core:handover(0, 0, 0))
end

---@param core Core
---@return boolean whether the grid is a ball
function landmarks.has_centre(core)
    return core:boundary("left").kind == "centre"
end

---@param core Core
---@return boolean whether the right end stays on scri, which it does in no conformal Gauss gauge
function landmarks.ends_on_scri(core)
    return select(3, core:domain()) or landmarks.has_centre(core) and core:options().lambda < 0
end

---Theta along a line. Where the grid ends on scri, rounding must not hide that. It vanishes on the
---cylinder too, but that is no part of scri.
---@param core Core
---@param Theta number[]
---@return number[] Theta
function landmarks.settle_end(core, Theta)
    if landmarks.ends_on_scri(core) then
        Theta[#Theta] = math.min(Theta[#Theta], 0)
    elseif core:options().cylinder then
        Theta[#Theta] = Theta[#Theta - 1] or 0
    end
    return Theta
end

---@param core Core
---@return Mark? at the right end, if that is spacelike infinity
function landmarks.cylinder_mark(core)
    local _, right, anchored = core:domain()
    return core:options().cylinder and not anchored and { x = right, label = "spacelike infinity" }
        or nil
end

---A mark where Theta first stops being positive.
---@param x number[]
---@param Theta number[]
---@param label string
---@return Mark?
function landmarks.scri_mark(x, Theta, label)
    for i = 2, #x do
        local a, b = Theta[i - 1], Theta[i]
        if a > 0 and b <= 0 or a <= 0 and b > 0 then
            return { x = x[i - 1] + (x[i] - x[i - 1]) * a / (a - b), label = label,
                color = palette.SCRI, shade = a > 0 }
        end
    end
end

---@param core Core
---@return fun(theta: number, phi: number): number rho of the apparent horizon; NaN without one
function landmarks.horizon(core)
    local found, left = core:horizon(true), core:domain()
    return function(theta, phi)
        return found and math.max(left, found:rho(theta, phi)) or 0 / 0
    end
end

---Zero on the cosmological horizon of a round space-time, and nowhere else. It is
---(1 - 2m/r - lambda r^2/3) / r^2, with m from the curvature, wherever lambda r^2 > 1.
---@param lambda number
---@param samples Samples
---@param i integer
---@return number
function landmarks.cosmological(lambda, samples, i)
    local inverse, Theta = 1 / samples.r.re[i], samples.Theta.re[i]
    return Theta <= 0 and -lambda / 3 or inverse ^ 2 > lambda and lambda
        or inverse ^ 2 + 2 * Theta ^ 3 * samples.psi2.re[i] - lambda / 3
end

return landmarks
