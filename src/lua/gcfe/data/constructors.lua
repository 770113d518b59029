-- The constructors, one for each kind of initial data, and gcfe.info.
local api = require "gcfe.base.api"
local boundary = require "gcfe.running.boundary"
local check = require "gcfe.base.arguments"
local errors = require "gcfe.base.errors"
local fields = require "gcfe.data.fields"
local format = require "gcfe.base.format"
local history = require "gcfe.running.history"
local host = require "gcfe.c.host"
local given_options = require "gcfe.data.options"
local sim = require "gcfe.running.sim"
local slice = require "gcfe.data.slice"
local solver = require "gcfe.c.solver"
local suit = require "gcfe.data.suit"

local BYTES_A_POINT = 950 -- two copies of the 55 fields, and the gauge

---A count of points. Its upper limit is checked with the others, to say what memory it would need.
---@param name string
---@param default integer
---@param about string
---@return Option
local function points(name, default, about)
    local least = check.integer(solver.least[name])
    local count = check.new(least.wanted, check.integer(1).accept) -- the solver checks the rest
    return { name, count, default = default, about = about }
end

---@type Option[]
local COMMON_OPTIONS = {
    points("nrho", 101, ("points in rho, both ends included; at order 8 at least %d"):format(
        solver.least.nrho_at_order_8)),
    points("ntheta", 16, "points in theta, none of them on a pole"),
    points("nphi", 1, "points in phi; 1 is axisymmetry"),
    { "spacing", check.one_of { "even", "log" }, about = "equal steps in rho, or in log rho" },
    { "order", check.one_of { 4, 8 }, default = 4, about = "of the differences in rho" },
    { "dissipation", check.non_negative, default = 0.5, about = "damps the shortest waves" },
    { "cfl", check.positive, default = 0.5, about = "the step, as a fraction of the stable one" },
    { "dt", check.positive, about = "a fixed step, in place of cfl" },
    {
        "kappa",
        fields.number_or_function(check.positive),
        default = 1,
        about = "rescales the gauge: multiplies Theta at s = 0, and the time s of each curve",
    },
    {
        "symmetry",
        check.boolean,
        default = true,
        about = "save work while the run has no twist, or is mirrored in the equator",
    },
    history.option,
}

local SPHERICAL = {
    "spherical",
    check.boolean,
    default = false,
    about = "evolve each rho as an ODE of its own, up to the singularity",
}

local CYLINDER = {
    "cylinder",
    check.boolean,
    default = false,
    about = "let the right end be spacelike infinity; rho is then R / (R + m), or R / (R + 1) in "
        .. "flat space, for the isotropic radius R",
}

local CENTRE = {
    "centre",
    check.boolean,
    default = false,
    about = "let the grid be a ball, compactified so that it holds timelike infinity; rho is then "
        .. "an angle, r = 2 scale tan(rho / 2) at s = 0, and the order is 8 if not given",
}

local SCALE = { "scale", check.positive, about = "with a centre, the unit of length; 1 if not "
    .. "given" }

local AUTO_THETA = {
    "Theta",
    check.that('"auto"', function(x)
        return x == "auto"
    end, { "auto" }),
    about = 'the conformal factor is 1/r^2, unless this is "auto": then it is chosen so that scri '
        .. "can be followed from a right end that is far out",
}

local WAVE = {
    "wave",
    boundary.wave_check,
    about = "enters on the right; a gcfe.packet also chooses the grid's options that are not given",
}

local radii = check.new("two increasing positive numbers, as {from, to}", function(x)
    local interval = check.interval.accept(x)
    return interval and interval[1] > 0 and interval or nil
end)

---@param kind DataKind
---@param name string
---@param given table? the options as the user wrote them
---@return table
local function read_options(kind, name, given)
    local options = check.options(name, given)
    if suit.rules[kind.name] or options.wave then
        suit.options(kind.name, options, given or {})
    end
    if options.dt and given.cfl then
        errors.fail("%s: give either cfl or dt, not both", name)
    elseif options.spherical and options.nphi > 1 then
        errors.fail("%s: nphi must be 1 in a spherical run, got %d", name, options.nphi)
    end
    for _, axis in ipairs { "nrho", "ntheta", "nphi" } do
        if (options[axis] or 0) > solver.limits[axis] then
            local gigabytes = 1e-9 * BYTES_A_POINT * (options.nrho or 1) * (options.ntheta or 1)
                * options.nphi
            errors.fail("%s: %s must be at most %d, got %d; that grid would need %s GB of memory",
                name, axis, solver.limits[axis], options[axis], format.number(gigabytes, 3))
        end
    end
    return options
end

---@param option Option
---@param default any nil keeps the usual one, and false leaves the choice to the data
---@return Option
local function with_default(option, default)
    if default == nil then
        return option
    end
    local about = option.about .. (default and "" or "; chosen to suit the data if not given")
    return { option[1], option[2], default = default or nil, about = about }
end

---@param kind DataKind
---@return Option[] own those that not every kind has
local function own_options(kind)
    local ends = (kind.from_user or kind.centre or kind.ball) and check.interval or radii
    local options = {}
    for i, parameter in ipairs(kind.parameters) do
        local default = parameter.default
        options[i] = { parameter.name, check[parameter.bound], about = parameter.about,
            default = default and math.tointeger(default) or default, required = not default }
    end
    options[#options + 1] = kind.about_rho
        and { "rho", ends, required = kind.needs_rho, about = kind.about_rho }
    options[#options + 1] = kind.spherical and SPHERICAL or nil
    options[#options + 1] = kind.cylinder and CYLINDER or nil
    options[#options + 1] = kind.centre and CENTRE or nil
    options[#options + 1] = kind.centre and SCALE or nil
    options[#options + 1] = kind.auto_Theta and AUTO_THETA or nil
    options[#options + 1] = (suit.rules[kind.name] or kind.ball or kind.own_system) and WAVE
        or nil
    return kind.from_user and slice.options(options) or options
end

---@param kind DataKind
---@param name string
---@param options table checked
---@return table sim
local function construct(kind, name, options)
    options.data, options.auto_Theta = kind.name, options.Theta == "auto"
    local geometry = kind.from_user and slice.prepare(options) or nil
    local kappa = type(options.kappa) == "function" and fields.scalar(name, "kappa", options.kappa)
    local core, caution = solver.new(options, geometry, kappa or nil)
    local state = sim.wrap(core, history.new(options.rewind_mb))
    given_options.keep(state, options)
    function state.rebuild(changes)
        local merged = {}
        for _, each in ipairs { options, changes } do
            for key, value in pairs(each) do
                merged[key] = value
            end
        end
        merged.dt, merged.auto_Theta = changes.dt, merged.Theta == "auto"
        return (solver.new(merged, geometry, kappa or nil))
    end
    if caution then
        errors.warn_here(name .. ": " .. caution:gsub("%%", "%%%%"))
    end
    if kappa then
        fields.review(core, name .. ": kappa", kappa)
    end
    if geometry then
        slice.review(state, options, geometry)
    end
    if options.wave then
        boundary.change(state, "right", { wave = options.wave }, name)
    end
    return state.self
end

---@param kind DataKind
local function define(kind)
    local name, options, shown = "gcfe." .. kind.name, own_options(kind), {}
    for i, option in ipairs(options) do
        shown[i] = option[1] .. " =, "
    end
    for _, option in ipairs(COMMON_OPTIONS) do
        options[#options + 1] = with_default(option, kind.defaults[option[1]])
    end
    api.define({
        name = name,
        usage = ("%s{%s...}"):format(name, table.concat(shown, "", 1, math.min(#shown, 4))),
        topic = "Data",
        about = kind.about,
        options = options,
        example = kind.example,
    }, function(given)
        return construct(kind, name, read_options(kind, name, given))
    end)
end

for _, kind in ipairs(solver.kinds()) do
    define(kind)
end

api.define({
    name = "gcfe.info",
    usage = "gcfe.info()",
    topic = "Console",
    about = "Returns the program's version, the kernel picked for this CPU, and the numbers of "
        .. "threads and MPI ranks, as {version, kernel, threads, ranks}. OMP_NUM_THREADS sets "
        .. "the threads, and GCFE_KERNEL the kernel.",
    example = "print(gcfe.info().kernel)",
}, function()
    local kernel, threads = solver.info()
    return { version = host.version, kernel = kernel, threads = threads, ranks = host.ranks }
end)
