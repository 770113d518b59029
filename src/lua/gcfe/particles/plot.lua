-- p:plot, and the paths in a simulation's own plots.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local labels = require "gcfe.plots.labels"
local landmarks = require "gcfe.plots.landmarks"
local palette = require "gcfe.plots.palette"
local particle = require "gcfe.particles.particle"
local plot = require "gcfe.plots.plot"
local spec = require "gcfe.plots.spec"
local worldlines = require "gcfe.plots.worldlines"

local list = particle.list

---A path that goes to scri is drawn out to this multiple of the radius at which it began.
local FARTHEST = 2

---A path that turns by less than this, in radians, counts as radial.
local LEAST_TURN = 1e-3

local HORIZON_POINTS = 73

---@alias Axes number[][] two orthonormal vectors

---@param a number[]
---@param b number[]
---@return number
local function dot(a, b)
    return a[1] * b[1] + a[2] * b[2] + a[3] * b[3]
end

---@param p ParticleState
---@return number[][] directions as unit vectors
local function directions(p)
    local found, phi = {}, list(p, "phi")
    for i, theta in ipairs(list(p, "theta")) do
        local sine = math.sin(theta)
        found[i] = { sine * math.cos(phi[i]), sine * math.sin(phi[i]), math.cos(theta) }
    end
    return found
end

---The plane of the first direction, and of the first that is well away from it.
---@param path number[][]
---@return Axes? axes nil if the path is radial
local function plane_of(path)
    local first, best, across = path[1], LEAST_TURN, nil
    for _, direction in ipairs(path) do
        local along = dot(first, direction)
        local sine = math.sqrt(math.max(1 - along ^ 2, 0))
        if sine > best and best < 0.5 then
            best, across = sine, {}
            for a = 1, 3 do
                across[a] = (direction[a] - along * first[a]) / sine
            end
        end
    end
    return across and { first, across }
end

---@param group ParticleState[]
---@return Axes axes
---@return string[] names
local function choose_view(group)
    local extent = { 0, 0, 0 }
    for _, p in ipairs(group) do
        for _, direction in ipairs(directions(p)) do
            for a = 1, 3 do
                extent[a] = math.max(extent[a], math.abs(direction[a]))
            end
        end
    end
    local own = plane_of(directions(group[1]))
    if extent[3] > LEAST_TURN and (extent[2] < LEAST_TURN or not own) then
        return { { 1, 0, 0 }, { 0, 0, 1 } }, { "x", "z" }
    elseif extent[3] > LEAST_TURN then
        return own, { "x′", "y′" }
    end
    return { { 1, 0, 0 }, { 0, 1, 0 } }, { "x", "y" }
end

---@param core Core
---@param horizon fun(theta: number, phi: number): number
---@param theta number
---@param phi number
---@return number r NaN if there is none
local function horizon_radius(core, horizon, theta, phi)
    local rho = horizon(theta, phi % (2 * math.pi))
    return rho == rho and core:sample({ "r" }, { rho }, { theta }, { phi })[1].re[1] or rho
end

---@param core Core
---@param axes Axes
---@return table? series
local function horizon_outline(core, axes)
    local horizon, x, y = landmarks.horizon(core), {}, {}
    for i = 1, HORIZON_POINTS do
        local angle, at = 2 * math.pi * (i - 1) / (HORIZON_POINTS - 1), {}
        for a = 1, 3 do
            at[a] = math.cos(angle) * axes[1][a] + math.sin(angle) * axes[2][a]
        end
        local theta = math.atan(math.sqrt(at[1] ^ 2 + at[2] ^ 2), at[3])
        local r = horizon_radius(core, horizon, theta, math.atan(at[2], at[1]))
        x[i], y[i] = r * math.cos(angle), r * math.sin(angle)
    end
    local color = ("#%06x"):format(palette.HORIZON)
    return x[1] == x[1] and { x = x, y = y, label = "horizon", color = color, width = 2.5 } or nil
end

---@param p ParticleState
---@param count integer of the particles in the plot
---@return string?
local function name_of(p, count)
    local status = particle.status(p)
    local name = (status.light and "light " or "particle ") .. p.number
    return count <= 8 and (status.fate and ("%s (%s)"):format(name, status.fate) or name) or nil
end

---@param p ParticleState
---@param symbol string
---@return string
local function length(p, symbol)
    return labels.in_units(symbol, 1, p.sim.core:options().m, "m")
end

---@param group ParticleState[]
---@return string
local function time_label(group)
    local is_light = particle.status(group[1]).light
    return (is_light and "affine parameter  " or "proper time  ") .. length(group[1], "τ")
end

---@type table<string, fun(group: ParticleState[]): table> each gives a panel
local kinds = {}

function kinds.orbit(group)
    local axes, names = choose_view(group)
    local panel = { aspect = "equal", xlabel = length(group[1], names[1]),
        ylabel = length(group[1], names[2]) }
    for n, p in ipairs(group) do
        local r, x, y = list(p, "r"), {}, {}
        local farthest = particle.status(p).fate == "scri" and r[1] > 0 and FARTHEST * r[1]
        for i, direction in ipairs(directions(p)) do
            if i > 2 and farthest and r[i] > farthest then
                break
            end
            x[i], y[i] = r[i] * dot(direction, axes[1]), r[i] * dot(direction, axes[2])
        end
        panel[n] = { x = x, y = y, label = name_of(p, #group), style = #x == 1 and "points" or nil }
    end
    panel[#panel + 1] = horizon_outline(group[1].sim.core, axes)
    return panel
end

function kinds.r(group)
    local first, core = group[1], group[1].sim.core
    local panel = { xlabel = time_label(group), ylabel = labels.axis("r", core) }
    local theta, phi, least = list(first, "theta"), list(first, "phi"), math.huge
    for n, p in ipairs(group) do
        panel[n] = { x = list(p, "tau"), y = list(p, "r"), label = name_of(p, #group) }
        for _, r in ipairs(list(p, "r")) do
            least = math.min(least, r)
        end
    end
    local r = horizon_radius(core, landmarks.horizon(core), theta[#theta], phi[#phi])
    panel.marks = least < 1.5 * r
        and { { y = r, label = "horizon", color = ("#%06x"):format(palette.HORIZON) } } or nil
    return panel
end

function kinds.tide(group)
    local panel = { xlabel = time_label(group), ylabel = "tide  E" }
    local tides, largest = list(group[1], "tide"), 0
    for _, entry in ipairs { "₁₁", "₂₂", "₃₃", "₁₂", "₁₃", "₂₃" } do
        local a, b = utf8.codepoint(entry, 1, -1)
        local y, size = {}, 0
        for i, tide in ipairs(tides) do
            y[i] = tide[a - utf8.codepoint("₀")][b - utf8.codepoint("₀")]
            size = math.max(size, math.abs(y[i]))
        end
        largest = math.max(largest, size)
        panel[#panel + 1] = (a == b or size > 1e-3 * largest) and { x = list(group[1], "tau"),
            y = y, label = "E" .. entry, style = entry == "₃₃" and "dashed" or nil } or nil
    end
    return panel
end

local others = check.new("a particle, or a list of particles", function(given)
    local group = {}
    for i, p in ipairs(check.table.accept(given) or { given }) do
        group[i] = particle.state(p)
        if not group[i] then
            return nil
        end
    end
    return group
end)

api.define({
    name = "p:plot",
    usage = "p:plot{kind=, with=}",
    topic = "Particles",
    about = "Draws the particle's path in the plane of its orbit, with r as the distance from the "
        .. "middle, and the present horizon. A radial path is drawn as r against its proper time.",
    options = spec.join({
        { "kind", check.one_of { "orbit", "r", "tide" },
            about = "the orbit, or r or the tide against proper time" },
        { "with", others, about = "other particles, whose orbits or radii are drawn too" },
    }, spec.TARGET),
    takes_path = true,
    example = particle.EXAMPLE .. "p:plot{}",
}, function(p, given)
    local options, group = check.options("p:plot", given), { p }
    for _, other in ipairs(options.with or {}) do
        group[#group + 1] = other ~= p and other or nil
    end
    local turns = false
    for _, member in ipairs(group) do
        turns = turns or plane_of(directions(member)) ~= nil
    end
    local panel = kinds[options.kind or turns and "orbit" or "r"](group)
    panel.title = labels.heading(p.sim.core:options())
    return plot.draw(panel, "p:plot", options)
end)

table.insert(worldlines.sources, function(state)
    local lines, named = {}, {}
    for i, p in ipairs(particle.all(state)) do
        local label = particle.status(p).light and "light ray" or "particle"
        lines[i] = { s = list(p, "s"), rho = list(p, "rho"), theta = list(p, "theta"),
            phi = list(p, "phi"), label = not named[label] and label or nil }
        named[label] = true
    end
    return lines
end)
