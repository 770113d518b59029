-- Schwarzschild's reflection, from Regge and Wheeler's equation alone. The mass is 1.
local barrier = {}

---Integrates psi'' = (V - omega^2) psi in the tortoise coordinate, from a wave that enters the
---hole.
function barrier.reflection(l, omega)
    local far, i = 60 * l / omega + 100, gcfe.i
    local function rates(y)
        local r = 2 + math.exp(y[1])
        local V = math.exp(y[1]) / r * (l * (l + 1) / r ^ 2 - 6 / r ^ 3)
        return { 1 / r, y[3], (V - omega ^ 2) * y[2], y[5], (V - omega ^ 2) * y[4] }, V
    end
    local function moved(y, h, k)
        return { y[1] + h * k[1], y[2] + h * k[2], y[3] + h * k[3], y[4] + h * k[4], y[5] + h
            * k[5] }
    end
    local y, h = { -16, 1, 0, 0, -omega }, 0.1 / math.max(omega, 0.3) -- log(r - 2), Re psi, Im psi
    while math.exp(y[1]) < far do
        local a = rates(y)
        local b = rates(moved(y, h / 2, a))
        local c = rates(moved(y, h / 2, b))
        local d = rates(moved(y, h, c))
        y = moved(moved(moved(moved(y, h / 6, a), h / 3, b), h / 3, c), h / 6, d)
    end
    local k = math.sqrt(omega ^ 2 - select(2, rates(y)))
    local psi, slope = y[2] + i * y[4], y[3] + i * y[5]
    return ((slope + i * k * psi):abs() / (slope - i * k * psi):abs()) ^ 2
end

return barrier
