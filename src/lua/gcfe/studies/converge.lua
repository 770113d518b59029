-- gcfe.converge: the same run at several resolutions, and the orders at which its error falls.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local coordinates = require "gcfe.looking.coordinates"
local errors = require "gcfe.base.errors"
local names = require "gcfe.looking.names"
local sim = require "gcfe.running.sim"
local study = require "gcfe.studies.study"
local traces = require "gcfe.plots.traces"

---@class Plan
---@field make fun(nrho: integer): table
---@field nrho integer[]
---@field at number[]
---@field theta number
---@field members string[]
---@field constraint boolean

---A field's values in one run at one time, kept until the next finer run has got there.
---@alias Kept {grid: Places, whole: Samples, own: Places, line: Samples}

---@alias Places {rho: number[], theta: number[], phi: number[], before: number[][]?}

local NAME = "gcfe.converge"

---@param wanted string
---@param accept fun(item: any): number?
---@param least integer
---@return Check
local function increasing(wanted, accept, least)
    return check.new(wanted, function(value)
        local given, list = check.table.accept(value) or { value }, {}
        for i = 1, #given do
            list[i] = accept(given[i])
            if not list[i] or i > 1 and list[i] <= list[i - 1] then
                return nil
            end
        end
        return #list >= least and list or nil
    end)
end

---@param plan Plan
---@param ours Samples
---@param theirs Samples? nil to compare with zero
---@return number[] the largest difference over the members, at each point
---@return number rms over points and members; curves that have stopped are left out
local function difference(plan, ours, theirs)
    local largest, sum, count = {}, 0, 0
    for _, name in ipairs(plan.members) do
        local a, b = ours[name], theirs and theirs[name]
        for i = 1, #a.re do
            local re, im = a.re[i] - (b and b.re[i] or 0), a.im[i] - (b and b.im[i] or 0)
            local square = re * re + im * im
            largest[i] = math.max(math.sqrt(square), largest[i] or 0)
            if square == square then
                sum, count = sum + square, count + 1
            end
        end
    end
    return largest, math.sqrt(sum / count)
end

---@param plan Plan
---@param core Core
---@return number error
---@return Profile
local function measure_constraint(plan, core)
    local rho = core:grid()
    local line = traces.sample(core, { plan }, rho, { plan.theta }, { 0 })
    return core:norms({ plan.members })[1].rms,
        { rho = rho, error = difference(plan, line) }
end

---The hand-over lays out each grid anew, from a left end that depends on the resolution. So a place
---is then named by the rho that it had before, on each ring.
---@param core Core
---@param rho number[]
---@param theta number[]
---@param phi number[]
---@return Places
local function places_on(core, rho, theta, phi)
    local places = { rho = rho, theta = theta, phi = phi, before = core:handover() and {} }
    if places.before then
        places.rho = table.move(rho, 2, #rho, 1, {}) -- another grid may start further out
        for j, angle in ipairs(theta) do
            places.before[j] = {}
            for i, x in ipairs(places.rho) do
                places.before[j][i] = select(2, core:handover(x, angle, phi[1]))
            end
        end
    end
    return places
end

---@param core Core
---@param before number
---@param theta number
---@param phi number
---@return number x that had that rho before the hand-over
---@return number slope of that rho against x
local function find_place(core, before, theta, phi)
    local function old(x)
        return select(2, core:handover(x, theta, phi))
    end
    local low, high = 0, 1
    for _ = 1, 50 do
        local x = (low + high) / 2
        low, high = old(x) < before and x or low, old(x) < before and high or x
    end
    local from, to = math.max(low - 1e-6, 0), math.min(low + 1e-6, 1)
    return low, (old(to) - old(from)) / (to - from)
end

---@param plan Plan
---@param core Core
---@param places Places
---@return Samples
local function sample_at(plan, core, places)
    if not (places.before and core:handover()) then
        return traces.sample(core, { plan }, places.rho, places.theta, places.phi)
    end
    local all = {}
    for j, theta in ipairs(places.theta) do
        local rho, slopes = {}, {}
        for i, before in ipairs(places.before[j]) do
            rho[i], slopes[i] = find_place(core, before, theta, places.phi[1])
        end
        for name, ring in pairs(traces.sample(core, { plan }, rho, { theta }, places.phi)) do
            local is_radial = name:find("^c1_") or name:find("^triad%.c%d") -- components along x
            all[name] = all[name] or { re = {}, im = {} }
            for i = 1, #ring.re do
                local factor = is_radial and slopes[(i - 1) // #places.phi + 1] or 1
                table.insert(all[name].re, factor * ring.re[i])
                table.insert(all[name].im, factor * ring.im[i])
            end
        end
    end
    return all
end

---Every pair of runs is compared on the coarsest grid's points.
---@param plan Plan
---@param core Core
---@param coarser Kept?
---@return Kept
---@return number? error of the coarser run
---@return Profile?
local function measure_field(plan, core, coarser)
    local kept = { grid = coarser and coarser.grid or places_on(core, core:grid()),
        own = places_on(core, core:grid(), { plan.theta }, { 0 }) }
    kept.whole, kept.line = sample_at(plan, core, kept.grid), sample_at(plan, core, kept.own)
    if not coarser then
        return kept
    end
    local line = difference(plan, sample_at(plan, core, coarser.own), coarser.line)
    return kept, select(2, difference(plan, kept.whole, coarser.whole)),
        { rho = coarser.own.rho, error = line }
end

---The p for which errors proportional to h^p, with h = 1 / (nrho - 1), fall as those measured. A
---field's errors are differences, h_i^p - h_(i+1)^p, so the ratios of the grids need not be equal.
---@param plan Plan
---@param i integer the coarser run
---@param fall number its error over the next one
---@return number
local function order(plan, i, fall)
    local first = (plan.nrho[i + 1] - 1) / (plan.nrho[i] - 1)
    if not (fall > 0 and fall < math.huge) then
        return 0 / 0
    elseif plan.constraint then
        return math.log(fall, first)
    end
    local second, low, high = (plan.nrho[i + 2] - 1) / (plan.nrho[i + 1] - 1), -60, 61
    for _ = 1, 50 do
        local p = (low + high) / 2
        if (first ^ p - 1) / (1 - second ^ -p) < fall then
            low = p
        else
            high = p
        end
    end
    return low
end

---@param plan Plan
---@param nrho integer
---@param domain number[] the first run's, filled in here
---@return SimState
local function make(plan, nrho, domain)
    local made = plan.make(nrho)
    local state = sim.state(made) or errors.fail("%s: make(%d) must return a simulation, got %s",
        NAME, nrho, errors.describe(made))
    state.warned.wave = 0 -- a study has coarse grids on purpose
    local left, right = state.core:domain()
    domain[1], domain[2] = domain[1] or left, domain[2] or right
    if state.core:options().nrho ~= nrho then
        errors.fail("%s: make(%d) returned a simulation with nrho = %d", NAME, nrho,
            state.core:options().nrho)
    elseif state.core:clock() > plan.at[1] then
        errors.fail("%s: make(%d) returned a simulation that is already past at = %g", NAME, nrho,
            plan.at[1])
    elseif not plan.constraint and (left ~= domain[1] or right ~= domain[2]) then
        errors.fail("%s: make must give every run the same range of rho", NAME)
    end
    return state
end

---@param plan Plan
---@return Findings
local function measure(plan)
    local found, kept, domain = { errors = {}, orders = {}, profiles = {} }, {}, {}
    for k = 1, #plan.at do
        found.errors[k], found.orders[k], found.profiles[k] = {}, {}, {}
    end
    for i, nrho in ipairs(plan.nrho) do
        local state = make(plan, nrho, domain)
        found.order = state.core:options().order
        for k, s in ipairs(plan.at) do
            sim.methods.evolve(state.self, s)
            if state.core:clock() < s * (1 - 1e-12) then
                errors.fail("%s: a watch ended the run with nrho = %d before s = %g", NAME, nrho, s)
            end
            local sizes, profiles = found.errors[k], found.profiles[k]
            if plan.constraint then
                sizes[i], profiles[i] = measure_constraint(plan, state.core)
            else
                kept[k], sizes[i - 1], profiles[i - 1] = measure_field(plan, state.core, kept[k])
            end
        end
    end
    for k, sizes in ipairs(found.errors) do
        for i = 1, #sizes - 1 do
            found.orders[k][i] = order(plan, i, sizes[i] / sizes[i + 1])
        end
    end
    return found
end

api.define({
    name = NAME,
    usage = "gcfe.converge{make=, nrho=, at=, quantity=}",
    topic = "Studies",
    about = "Runs make(nrho) at each resolution to each time in at, and returns a study, which "
        .. "prints as a table of errors and measured orders. A constraint is held against zero, "
        .. "and a field against the next finer run; the error is a root mean square over points "
        .. "and components. For the k-th time, study.errors[k][i] belongs to the i-th resolution, "
        .. "and study.orders[k][i] to the fall from that error to the next. The study also has "
        .. "nrho, at and quantity, and profiles[k][i] = {rho=, error=} along theta.",
    options = {
        { "make", check.func, required = true, about = "builds the simulation, given nrho" },
        { "nrho", increasing("a list of two or more increasing integers, each 2 or more",
            check.integer(2).accept, 2), required = true,
            about = "the resolutions; a field needs three" },
        { "at", increasing("a time, 0 or more, or a list of increasing times",
            check.non_negative.accept, 1), required = true, about = "when to measure" },
        { "quantity", check.that("a name, a group or a list of those", function(what)
            return type(what) == "string" or check.table.accept(what)
        end), default = "G", about = "what to measure" },
        { "theta", check.number, about = "where the plotted profiles are taken, pi/2 by default" },
    },
    words = names.all,
    example = study.EXAMPLE .. "print(study)",
}, function(options)
    local plan = check.options(NAME, options)
    local selections, labels = names.resolve(plan.quantity, NAME .. ": quantity"), {}
    plan.members, plan.constraint = names.members(plan.quantity, NAME), selections[1].constraint
    plan.theta = coordinates.theta(plan.theta or math.pi / 2, NAME .. ": theta")
    for i, selection in ipairs(selections) do
        labels[i] = selection.label
        if selection.constraint ~= plan.constraint then
            errors.fail("%s: quantity mixes constraints and fields; study them one at a time", NAME)
        end
    end
    if not plan.constraint and #plan.nrho < 3 then
        errors.fail("%s: nrho needs three resolutions to give a field's order, got %d", NAME,
            #plan.nrho)
    end
    plan.label = type(plan.quantity) == "string" and plan.quantity or table.concat(labels, ", ")
    return study.new(plan, measure(plan))
end)
