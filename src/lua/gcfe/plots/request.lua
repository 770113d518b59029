-- What sim:plot and sim:live are asked for: their options, checked against each other.
local check = require "gcfe.base.arguments"
local coordinates = require "gcfe.looking.coordinates"
local errors = require "gcfe.base.errors"
local history = require "gcfe.running.history"
local landmarks = require "gcfe.plots.landmarks"
local names = require "gcfe.looking.names"
local sim = require "gcfe.running.sim"
local spec = require "gcfe.plots.spec"

---@class Request: Target
---@field kind "profile"|"map"|"disc"|"history"|"spacetime"|"conformal"
---@field masses boolean whether "mass" was asked for
---@field functions boolean? whether any of the selections is the user's own
---@field rays boolean?
---@field x "rho"|"r"|nil
---@field background Core[]? by simulation: what is taken off its values
---@field selections Selection[]
---@field states SimState[] the simulation, then those that it is compared with
---@field labels string[] one for each of those
---@field rho number?
---@field theta number? nil for a plot that covers every theta
---@field phi number
---@field part "re"|"im"|"abs"|nil
---@field log boolean?
---@field range number[]?
---@field xrange number[]?
---@field title string?
---@field levels number[]?
---@field ds number?

local request = {}

local HAS_RHO_AXIS = { profile = true, map = true, spacetime = true }
local SHOWS_PAST = { history = true, spacetime = true, conformal = true }
local RUNG_DOWN, STILL_TO_RING = 80, 50 -- masses of Bondi time: in all, and after the last shown

---@param wanted string
---@param accept fun(item: any): any the item's normal form, or nil
---@return Check that takes one such item, or a list of up to 64
local function one_or_more(wanted, accept)
    return check.new(wanted, function(value)
        local items, accepted = check.table.accept(value) or { value }, {}
        for i = 1, math.min(#items, 64) do
            accepted[#accepted + 1] = accept(items[i])
        end
        return #accepted == #items and accepted or nil
    end)
end

---@type Option[]
request.OPTIONS = spec.join({
    { "kind", check.one_of { "profile", "map", "disc", "history", "spacetime", "penrose",
        "conformal" }, about = "curves along one coordinate, the default; colour over (rho, "
            .. "theta); the same bent into the shape that it has in space; norms against s; "
            .. "contours over (rho, s); or a Penrose diagram, which has two names" },
    { "x", check.one_of { "rho", "r" }, about = "what runs along the horizontal axis of a profile, "
        .. 'a map or a spacetime plot: the grid\'s coordinate, or with "r" the physical radius' },
    { "theta", check.number, about = "where a profile along rho, a spacetime plot or a Penrose "
        .. "diagram is taken; by default pi/2, where psi1, psi3, G0 and G2 of a wave with even l "
        .. "and m = 0 vanish" },
    { "rho", check.number, about = "makes a profile run along theta (or along phi, if theta is "
        .. "given too), a map show that sphere, and a history show the value there" },
    { "phi", check.number, default = 0, about = "the meridian, where nphi is above 1" },
    { "part", check.one_of { "re", "im", "abs" }, about = "of a complex value; by default the "
        .. "modulus on a log axis, and otherwise the real part, with the imaginary part dashed" },
    { "log", check.boolean, about = "a logarithmic axis; the default for constraints and for r" },
    { "background", check.new("false, or a simulation", function(value)
        return type(value) == "boolean" and { value } or sim.state(value) and { sim.state(value) }
    end), about = "false takes off the values at which a hole settles after follow_scri, so that "
        .. "its ringing shows; a simulation takes off its present values" },
    { "levels", one_or_more("a list of finite numbers", check.number.accept),
        about = "the contours of a plot in colour" },
    { "rays", check.boolean, about = "adds radial light rays to a spacetime plot or a Penrose "
        .. "diagram" },
    { "compare", one_or_more("a simulation, or a list of them", sim.state),
        about = "other runs to show in the same plot" },
    { "labels", one_or_more("a list of strings", check.string.accept),
        about = "names for this run and those that it is compared with" },
}, spec.TARGET)

-- Ways to tell runs apart; the first that does so for all gives their labels.
local TRAITS = {
    function(core)
        return core:options().data
    end,
    function(core)
        return core:boundary("right").mode
    end,
    function(core)
        return "left " .. core:boundary("left").mode
    end,
    function(core)
        return "nrho = " .. core:options().nrho
    end,
    function(core)
        return "order " .. core:options().order
    end,
    function(core)
        return "ntheta = " .. core:options().ntheta
    end,
    function(_, index)
        return "run " .. index
    end,
}

---@param states SimState[]
---@return string[]
local function default_labels(states)
    for _, trait in ipairs(TRAITS) do
        local labels, seen = {}, {}
        for i, state in ipairs(states) do
            local label = trait(state.core, i)
            labels[#labels + 1], seen[label] = not seen[label] and label or nil, true
        end
        if #labels == #states then
            return labels
        end
    end
end

---@param wish Request
---@param name string
local function check_place(wish, name)
    local kind = wish.kind
    local timed = kind == "spacetime" or kind == "conformal"
    if wish.masses and (kind ~= "history" or wish.rho or wish.theta or wish.part) then
        errors.fail('%s: "mass" is drawn against s, for the whole slice; leave out kind, rho, '
            .. "theta and part", name)
    elseif timed and wish.rho then
        errors.fail("%s: a %s plot covers every rho; give theta, or leave rho out", name, kind)
    elseif (kind == "map" or kind == "disc") and wish.theta then
        errors.fail("%s: a %s covers every theta; leave theta out", name, kind)
    elseif kind == "disc" and wish.rho then
        errors.fail('%s: a disc covers every rho; kind = "map" shows the sphere at one', name)
    elseif kind == "history" and wish.theta and not wish.rho then
        errors.fail("%s: a history shows norms over the slice, or with rho the value at a point; "
            .. "give rho too, or leave theta out", name)
    elseif wish.levels and (kind == "profile" or kind == "history") then
        errors.fail('%s: levels are for kind = "map", "disc", "spacetime" or "conformal"', name)
    elseif wish.x == "r" and (wish.rho or not HAS_RHO_AXIS[kind]) then
        errors.fail('%s: x = "r" is for a profile, a map or a spacetime plot along rho', name)
    elseif kind == "history" and not wish.rho and (wish.background or wish.functions) then
        errors.fail("%s: a history of a function, or without the background, is taken at a point; "
            .. "give rho", name)
    elseif wish.rays and not timed then
        errors.fail('%s: rays are for kind = "spacetime" or "conformal"', name)
    end
    for _, state in ipairs(wish.states) do
        local first = state.core:options().rho
        local had = kind == "history" and wish.rho and wish.rho >= first[1] and wish.rho <= first[2]
            and history.earliest(state) < (landmarks.handover(state.core) or 0)
        if wish.rho and not had then
            wish.rho = coordinates.rho(state, wish.rho, name .. ": rho")
        end
    end
    local at_theta = timed or kind == "profile" and not wish.rho or kind == "history" and wish.rho
    wish.theta = wish.theta and coordinates.theta(wish.theta, name .. ": theta")
        or at_theta and math.pi / 2 or nil
    wish.phi = coordinates.phi(wish.phi, name .. ": phi")
end

---Whether rho goes on a log axis, as it does where the grid's points are spread so.
---@param wish Request
---@param core Core
---@param anchored boolean? whether it is for a time after the hand-over; by default, for now
---@return boolean
function request.is_rho_log(wish, core, anchored)
    anchored = anchored == nil and select(3, core:domain()) or anchored
    return core:options().spacing == "log" and not (anchored or wish.rho or wish.x == "r")
        and (wish.xrange or { 1 })[1] > 0 and #wish.states == 1
end

---@return string[] what can be plotted
function request.words()
    local words = names.all()
    words[#words + 1] = "mass"
    return words
end

---Whether a selection goes on a log axis.
---@param wish Request
---@param selection Selection
---@return boolean
function request.is_log(wish, selection)
    if wish.log ~= nil then
        return wish.log
    end
    local signed = wish.part == "re" or wish.part == "im" or wish.range and wish.range[1] <= 0
    return not signed and (selection.constraint or selection.label == "r" and not wish.background)
        or false
end

---Names, groups and functions of (rho, theta, phi). A function under a key has that for its name.
---@param what any
---@param label string
---@return Selection[]
---@return boolean? functions whether there are any
local function select_all(what, label)
    local items, selections, functions = check.table.accept(what) or { what }, {}, nil
    local function add(name, item)
        functions = true
        selections[#selections + 1] = { label = name, members = {}, complex = true, formula = item }
    end
    for i, item in ipairs(items) do
        if type(item) == "function" then
            add(#items > 1 and "function " .. i or "function", item)
        else
            local found = names.resolve({ item }, label)
            table.move(found, 1, #found, #selections + 1, selections)
        end
    end
    local keys = {}
    for key, item in pairs(items) do
        keys[#keys + 1] = type(key) == "string" and type(item) == "function" and key or nil
    end
    table.sort(keys)
    for _, key in ipairs(keys) do
        add(key, items[key])
    end
    return selections[1] and selections or names.resolve(what, label), functions
end

---The hole as it will be once it has rung down. A twin runs on to there, unless the run has.
---@param state SimState
---@param shows_past boolean
---@param name string
---@return Core
local function settled(state, shows_past, name)
    if not select(3, state.core:domain()) then
        errors.fail("%s: a hole settles only on the grid that follows scri; call sim:follow_scri "
            .. "first, or give a run with no wave as the background", name)
    end
    local u, mass = state.core:bondi_time(), state.core:bondi().mass
    if state.core:traits().timelike then -- there a hole rings for about as long, whatever its mass
        mass = math.sqrt(-3 / state.core:options().lambda) / 3
    end
    local twin <close> = state.self:copy()
    u = shows_past and u or u + STILL_TO_RING * mass
    twin:follow_scri { to = math.max(u, RUNG_DOWN * mass) }
    return sim.state(twin).core:copy()
end

---@param name string the method's
---@param state SimState
---@param what any
---@param options any
---@return Request
function request.read(name, state, what, options)
    local masses = what == "mass" or check.table.accept(what) and #what == 1 and what[1] == "mass"
    local selections, functions = { { label = "mass", members = {}, constraint = false } }, nil
    if not masses then
        selections, functions = select_all(what, name .. ": what")
    end
    local wish = check.options(name, options)
    local background = wish.background and wish.background[1]
    wish.masses, wish.functions, wish.background = masses, functions,
        background ~= nil and background ~= true and {} or nil
    wish.kind = wish.kind == "penrose" and "conformal" or wish.kind
        or masses and "history" or "profile"
    wish.selections, wish.states = selections, { state, table.unpack(wish.compare or {}) }
    wish.labels = wish.labels or default_labels(wish.states)
    if #wish.labels ~= #wish.states then
        errors.fail("%s: labels must have one name for each run, %d in all, got %d", name,
            #wish.states, #wish.labels)
    elseif #selections * #wish.states > 32 then
        errors.fail("%s: what and compare ask for %d plots in one; the most is 32", name,
            #selections * #wish.states)
    end
    check_place(wish, name)
    spec.check_log_range(wish.range, wish.log, name .. ": range")
    for k, own in ipairs(wish.background and wish.states or {}) do
        wish.background[k] = background and background.core:copy()
            or settled(own, name == "sim:plot" and SHOWS_PAST[wish.kind], name)
    end
    return wish
end

return request
