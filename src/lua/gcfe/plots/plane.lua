-- What all plots in colour share: the sampling, the contours, scri and the horizons.
local Past = require "gcfe.plots.past"
local axes = require "gcfe.plots.axes"
local figure = require "gcfe.plots.figure"
local labels = require "gcfe.plots.labels"
local landmarks = require "gcfe.plots.landmarks"
local light = require "gcfe.plots.light"
local mesh = require "gcfe.plots.mesh"
local palette = require "gcfe.plots.palette"
local traces = require "gcfe.plots.traces"

---Values along one line of a plane: by trace, and those whose zeros are the landmarks.
---@class Line
---@field x number[]
---@field [integer] number[]
---@field Theta number[]?
---@field outside number[]? rho less the horizon's; NaN without one
---@field cosmological number[]?
---@field r number[]
---@field radii number[]? to draw it against, in place of x
---@field gap integer? as in a Mesh
---@field tangents table? of light

---One simulation's lines.
---@class Layer
---@field lines Line[]
---@field y number[]|number[][] as in a Mesh, and so are the next two
---@field mask number[][]?
---@field seam integer?
---@field contour (fun(key: any, convert: function?, level: number): number[], number[])? its own
---way to trace one
---@field radii number[]? the levels for r
---@field model Model? of a Penrose diagram with an outline
---@field border Curve? that outline
---@field remark string?
---@field label string?
---@field caption string?
---@field verdict string?
---@field picture boolean? as in a Panel
---@field curves Curve[]? its own, to draw on top
---@field notes Note[]?

local plane = {}

local LEAST_POINTS, MOST_POINTS = 81, 201 -- in rho
local RADIUS_SPAN = { 0.15, 30 } -- r is coloured between these multiples of its first least value
local FARTHEST = 200 -- an axis for r ends at this multiple of that
local OFF_THE_AXIS = 1e12 -- stands for r on scri and beyond
local SATURATED = 0.2 -- of a field with no background, this much may be off the colour scale
local RADIUS_LEVELS = { 1, 1.5, 3, 4, 6 } -- in each decade
local INKS = { palette.INK, 0xe8590c, 0x5f3dc4, 0xc2255c } -- of each layer's contours

---The curves of a spherical run end one by one, so nothing is put between those.
---@param core Core
---@return number[] rho enough for smooth colours
function plane.points(core)
    return traces.points(core, core:traits().coupled and LEAST_POINTS or 2, MOST_POINTS)
end

---Samples a plane, and cuts it into lines.
---@param wish Request
---@param k integer the simulation
---@param core Core
---@param list Trace[]
---@param rho number[]
---@param theta number[] one for each line
---@param phi number[] the lines run along phi if this has several points, else along rho
---@return Line[]
function plane.sample(wish, k, core, list, rho, theta, phi)
    local options, horizon, lines = core:options(), landmarks.horizon(core), {}
    local lambda = options.lambda or 0
    local values, samples = traces.read(wish, k, core, list,
        { "Theta", "r", lambda > 0 and "psi2" or nil }, rho, theta, phi)
    local radii = wish.x == "r" and traces.radii(samples)
    local x = #phi > 1 and phi or rho
    for j = 1, #theta do
        local line = { x = x, Theta = {}, outside = {}, cosmological = lambda > 0 and {} or nil }
        line.r, line.radii = {}, radii and {}
        local hole = horizon(theta[j], phi[1])
        for t = 1, #list do
            line[t] = {}
        end
        for i = 1, #x do
            local index = x == phi and (j - 1) * #phi + i or (i - 1) * #theta + j
            for t = 1, #list do
                line[t][i] = values[t][index]
            end
            line.Theta[i], line.r[i] = samples.Theta.re[index], samples.r.re[index]
            line.outside[i] = x == phi and rho[1] - horizon(theta[j], phi[i]) or rho[i] - hole
            if lambda > 0 then
                line.cosmological[i] = landmarks.cosmological(lambda, samples, index)
            end
        end
        lines[j] = line
        if x == rho then
            landmarks.settle_end(core, line.Theta)
        end
        for i = 1, radii and #x or 0 do
            line.radii[i] = line.Theta[i] <= 0 and OFF_THE_AXIS or radii[(i - 1) * #theta + j]
        end
    end
    return lines
end

---@param wish Request
---@param list Trace[]
---@param with_light boolean?
---@return Past[] for each simulation, a Line along rho at each of many times
function plane.pasts(wish, list, with_light)
    local pasts = {}
    for k, state in ipairs(wish.states) do
        local points = {} -- in each gauge they stay the same, even if the grid's do not
        pasts[k] = Past.new(state, function(core)
            local anchored = select(3, core:domain())
            local rho = points[anchored] or plane.points(core)
            points[anchored] = rho
            local line = plane.sample(wish, k, core, list, rho, { wish.theta }, { wish.phi })[1]
            line.tangents = with_light and light.tangents(core, rho, wish.theta, wish.phi)
            return line
        end)
    end
    return pasts
end

---@param layer Layer
---@param key string|integer
---@param convert (fun(value: number): number)?
---@return Mesh
function plane.mesh(layer, key, convert)
    local field = { x = {}, y = layer.y, z = {}, mask = layer.mask, seam = layer.seam,
        gaps = {} }
    for j, line in ipairs(layer.lines) do
        field.gaps[j] = line.gap
        field.x[j], field.z[j] = line.radii or line.x, convert and {} or line[key]
        for i = 1, convert and #line.x or 0 do
            field.z[j][i] = convert(line[key][i])
        end
    end
    return field
end

---@param layer Layer with a y for each point
---@param i integer
---@param name string the landmark that it is
---@return Curve through the i-th point of each line
function plane.edge(layer, i, name)
    local curve = landmarks.curve(name, {}, {})
    for j, line in ipairs(layer.lines) do
        curve.x[j], curve.y[j] = line.x[i], layer.y[j][i]
    end
    return curve
end

---@param radii number[] along a line
---@return number the least of them; at a centre, one that stands for its neighbourhood
local function inner_radius(radii)
    return radii[1] == 0 and radii[#radii // 5 + 2] or axes.fit({ radii }, { log = true }).low
end

---r is infinite at scri and negative beyond. So its colours are capped, and end at scri.
---@param layer Layer
---@param t integer
---@return Mesh
---@return fun(r: number): number a function to contour, which is smooth at scri and at r = 0
local function radius_field(layer, t)
    local least = inner_radius(layer.lines[1][t])
    local floor, cap = RADIUS_SPAN[1] * least, RADIUS_SPAN[2] * least
    local field = plane.mesh(layer, t, function(r)
        return (r < 0 or r > cap) and cap or r < floor and floor or r
    end)
    field.mask = field.mask or layer.lines[1].Theta and plane.mesh(layer, "Theta").z
    return field, function(r)
        return math.atan(least / r)
    end
end

---@param panel Panel with its field
---@param radius boolean
---@param mass number?
---@return number[]
local function default_levels(panel, radius, mass)
    local z, levels = figure.color_axis(panel.field, panel), {}
    if radius and z.log then
        local unit = mass and mass > 0 and mass or 1
        local top = math.floor(math.log(z.high / unit, 10))
        for decade = top - 2, top do
            for _, factor in ipairs(RADIUS_LEVELS) do
                local level = unit * factor * 10.0 ^ decade
                levels[#levels + 1] = level > z.high / 100 and level < z.high / 2 and level or nil
            end
        end
    else
        for _, level in ipairs(z.empty and {} or axes.ticks(z, 10)) do
            levels[#levels + 1] = level ~= 0 and level or nil -- zero would trace rounding errors
        end
    end
    return levels
end

-- The entries of a Line whose zeros are landmarks.
local ZEROS = { { "outside", "horizon" }, { "cosmological", "cosmological horizon" },
    { "Theta", "scri" } }

---@param panel Panel
---@param layer Layer
---@param labelled boolean false for those of a run that is overlaid
local function add_landmarks(panel, layer, labelled)
    for _, curve in ipairs(layer.curves or {}) do
        table.insert(panel.curves, curve)
    end
    for _, zero in ipairs(ZEROS) do
        local look = landmarks.curve(zero[2])
        if not labelled then
            look.label, look.style = nil, "dashed"
        end
        if layer.lines[1][zero[1]] and not (zero[1] == "Theta" and layer.lines[1].radii) then
            figure.add_contours(panel, { 0 }, function(level)
                return mesh.contour(plane.mesh(layer, zero[1]), level)
            end, look)
        end
    end
    for _, note in ipairs(layer.notes or {}) do
        table.insert(panel.notes, 1, note)
    end
end

---Ringing dies exponentially, so on the scale of its start none of it would be seen.
---@param field Mesh
---@param signed boolean
---@return number[]? range
local function range_of_bulk(field, signed)
    local sizes = {}
    for _, row in ipairs(mesh.shown(field)) do
        for _, z in ipairs(row) do
            sizes[#sizes + 1] = axes.can_show(math.abs(z), true) and math.abs(z) or nil
        end
    end
    table.sort(sizes)
    local high = sizes[math.ceil((1 - SATURATED) * #sizes)]
    return high and { signed and -high or 0, high }
end

---The first layer is drawn in colour. Every layer gets its contours and landmarks.
---@param wish Request
---@param trace Trace
---@param t integer the trace's index
---@param layers Layer[]
---@param contoured boolean whether there are contours unasked
---@return Panel
function plane.panel(wish, trace, t, layers, contoured)
    local radius, first = trace.radius, layers[1]
    local panel = { curves = {}, notes = {}, log = trace.log, range = wish.range,
        xrange = wish.xrange, zlabel = traces.axis_name(trace, wish.states[1].core),
        caption = first.caption, verdict = first.verdict, picture = first.picture,
        colors = (radius or #layers > 1) and palette.maps.pale or nil }
    local convert
    if radius then
        panel.field, convert = radius_field(first, t)
    else
        panel.field = plane.mesh(first, t)
    end
    if wish.background and wish.theta and not (wish.range or trace.log) then -- against time
        panel.range = range_of_bulk(panel.field, trace.part ~= "abs")
    end
    if wish.x == "r" then
        local all = axes.fit(panel.field.x, {})
        local farthest = (all.low > 0 and FARTHEST or RADIUS_SPAN[2])
            * inner_radius(first.lines[1].radii)
        panel.xrange = wish.xrange or { all.low, math.min(all.high, farthest) }
        panel.xlog = traces.is_wide(wish, { panel.xrange })
    end
    local core = wish.states[1].core
    panel.remark = first.remark
    panel.levels = wish.levels or contoured and (radius and first.radii
        or default_levels(panel, radius, core:options().m)) or {}
    local name = radius and function(r)
        return labels.radius(r, core)
    end or wish.levels and labels.level
    for k, layer in ipairs(panel.levels[1] and layers or {}) do
        local field = not layer.contour and plane.mesh(layer, t, convert)
        local look = { label = layer.label, color = INKS[(k - 1) % #INKS + 1],
            style = k > 1 and "dashed" or nil, width = k == 1 and 0.9 or 1.6,
            detail = not (radius or wish.levels or #layers > 1) }
        figure.add_contours(panel, panel.levels, function(level)
            level = convert and convert(level) or level
            if field then
                return mesh.contour(field, level)
            end
            return layer.contour(t, convert, level)
        end, look, k == 1 and name or nil)
    end
    for k, layer in ipairs(layers) do
        add_landmarks(panel, layer, k == 1)
    end
    return panel
end

---@param panels Panel[]
---@param columns integer?
---@return Figure
function plane.figure(panels, columns)
    return { panels = panels, columns = columns or math.min(3, math.ceil(math.sqrt(#panels))) }
end

---Gives panels one colour scale, so that they can be compared by eye.
---@param panels Panel[]
local function share_colors(panels)
    local rows = {}
    for _, panel in ipairs(panels) do
        local own = mesh.shown(panel.field)
        table.move(own, 1, #own, #rows + 1, rows)
    end
    local z = figure.color_axis({ z = rows }, panels[1])
    for _, panel in ipairs(panels) do
        panel.range = { z.low, z.high }
    end
end

---A row of panels for each trace, with one for each simulation.
---@param wish Request
---@param list Trace[]
---@param layer_of fun(k: integer): Layer
---@return Figure
function plane.side_by_side(wish, list, layer_of)
    local panels, runs = {}, #wish.states
    for k = 1, runs do
        local layer = layer_of(k)
        for t, trace in ipairs(list) do
            local panel = plane.panel(wish, trace, t, { layer },
                wish.kind == "conformal" and trace.radius)
            panel.title = runs > 1 and wish.labels[k] or nil
            panels[(t - 1) * runs + k] = panel
        end
    end
    for t = 1, runs > 1 and #list or 0 do
        share_colors(table.move(panels, (t - 1) * runs + 1, t * runs, 1, {}))
    end
    return plane.figure(panels, runs > 1 and math.min(runs, 4) or nil)
end

return plane
