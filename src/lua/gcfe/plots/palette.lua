-- The colours of curves and of maps.
local palette = {}

-- Told apart by the colour-blind; and in grey, since the first seven differ in lightness by about a
-- tenth or more.
local CURVES = { 0x1f77b4, 0xf5a623, 0x7d1238, 0x35a98c, 0x000000, 0xa8d8f5, 0x6b5500, 0xd9622b,
    0x8c8c8c }

palette.INK, palette.GREY = 0x222222, 0x888888
palette.FAINT, palette.PAPER, palette.PATH = 0xbdbdbd, 0xebebeb, 0xd9480f
palette.SCRI, palette.HORIZON = 0xa8127d, 0x00a6a6

---Evenly spaced stops, for values of one sign and of both.
palette.maps = {
    sequential = { 0x0b0724, 0x3b0f70, 0x8c2981, 0xde4968, 0xfe9f6d, 0xfcfdbf },
    diverging = { 0x0b3a6e, 0x2f7ab9, 0x9ccae1, 0xf7f7f7, 0xf7b799, 0xcf5246, 0x730421 },
    pale = { 0xfffbe6, 0xe3f2d9, 0xb9e0dc, 0x93bfe0, 0x8b98cf },
}

---@param index integer
---@return integer rgb
function palette.curve(index)
    return CURVES[(index - 1) % #CURVES + 1]
end

---@param stops integer[]
---@param fraction number from 0 to 1
---@return integer rgb
function palette.blend(stops, fraction)
    local place = math.max(0, math.min(fraction, 1)) * (#stops - 1)
    local below = math.min(math.floor(place), #stops - 2)
    local rgb = 0
    for shift = 0, 16, 8 do
        local a, b = stops[below + 1] >> shift & 255, stops[below + 2] >> shift & 255
        rgb = rgb | math.floor(a + (place - below) * (b - a) + 0.5) << shift
    end
    return rgb
end

---A terminal's background may be black or white, so colours near either are drawn to the middle.
---@param rgb integer
---@return integer rgb
function palette.on_terminal(rgb)
    local lightness = (0.3 * (rgb >> 16) + 0.6 * (rgb >> 8 & 255) + 0.1 * (rgb & 255)) / 255
    if lightness < 0.35 then
        return palette.blend({ rgb, 0xffffff }, (0.4 - lightness) / (1 - lightness))
    end
    return lightness > 0.75 and palette.blend({ rgb, 0 }, 1 - 0.7 / lightness) or rgb
end

---The nearest of a terminal's 256 colours: a 6 x 6 x 6 cube, and 24 greys.
---@param rgb integer
---@return integer
function palette.indexed(rgb)
    local r, g, b = rgb >> 16, rgb >> 8 & 255, rgb & 255
    if math.max(r, g, b) - math.min(r, g, b) < 20 then
        return 232 + math.max(0, math.min(23, (g - 3) // 10))
    end
    local function level(value)
        return value < 48 and 0 or math.max(1, (value - 35) // 40)
    end
    return 16 + 36 * level(r) + 6 * level(g) + level(b)
end

return palette
