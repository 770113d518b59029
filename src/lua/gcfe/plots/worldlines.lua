-- The paths of things that move through a simulation, which spacetime plots, Penrose diagrams and
-- discs lay over their colours.
local palette = require "gcfe.plots.palette"

---Lists of equal length. rho is the grid's coordinate at each s, before a hand-over or after it.
---@alias WorldLine {s: number[], rho: number[], theta: number[], phi: number[], label: string?}

local worldlines = {
    ---@type (fun(state: SimState): WorldLine[])[] add a function here to have its lines drawn
    sources = {},
}

local MOST_POINTS = 400

---@param state SimState
---@param from number s
---@param to number
---@param place fun(line: WorldLine, i: integer): number, number where a point is drawn
---@return Curve[] the part of each between those times; the ends belong to neither side
function worldlines.curves(state, from, to, place)
    local curves = {}
    for _, source in ipairs(worldlines.sources) do
        for _, line in ipairs(source(state)) do
            local curve = { x = {}, y = {}, label = line.label, color = palette.PATH, width = 2.5 }
            local stride = #line.s // MOST_POINTS + 1
            for i, s in ipairs(line.s) do
                local inside = (s > from or s == 0 and from == 0) and s <= to
                if inside and ((i - 1) % stride == 0 or (line.s[i + 1] or math.huge) > to) then
                    curve.x[#curve.x + 1], curve.y[#curve.x + 1] = place(line, i)
                end
            end
            curves[#curves + 1] = curve.x[1] and curve or nil
        end
    end
    return curves
end

---@param era Era
---@param state SimState
---@return Curve[] in rho and s
function worldlines.in_era(state, era)
    return worldlines.curves(state, era.y[1], era.y[#era.y], function(line, i)
        return line.rho[i], line.s[i]
    end)
end

return worldlines
