-- sim:diagnose: the verdict on a run, with its place and its beginning.
local api = require "gcfe.base.api"
local coordinates = require "gcfe.looking.coordinates"
local format = require "gcfe.base.format"
local history = require "gcfe.running.history"
local measure = require "gcfe.c.violation"
local verdict = require "gcfe.running.verdict"

local LOOKS = 16 -- at the past, for the beginning

local TITLES = {
    rho = "too few points in rho",
    theta = "too few points in theta",
    phi = "too few points in phi",
    step = "the step is too long",
    caustic = "the curves of the grid cross",
    singularity = "the grid falls into a singularity",
    ["null slice"] = "the slice turns null",
    boundary = "an end of the grid lets errors in",
    data = "the data violate the constraints",
}

local FOCUSING = { caustic = true, singularity = true }

---@param core Core
---@param cause string
---@return number what grows as that cause acts
local function sign_of(core, cause)
    if cause == "null slice" then
        return core:health().tilt ^ 8
    end
    return FOCUSING[cause] and 1 / core:health().stable_step or measure.constraints(core).G
end

---Collective. The last look at the past before the sign of the cause had grown much: to a tenth of
---its height, or for the stable step, to twice its least.
---@param state SimState
---@param finding Finding
---@return number
local function beginning(state, finding)
    local first, times, sizes = history.earliest(state), {}, {}
    for i = 0, LOOKS do
        times[i + 1] = first + (finding.s - first) * i / LOOKS
    end
    history.replay(state, times, function(core)
        local s = core:clock()
        sizes[#sizes + 1] = s <= finding.s and { s = s, size = sign_of(core, finding.cause) } or nil
    end)
    local least, since = math.huge, first
    for _, look in ipairs(sizes) do
        least = math.min(least, look.size)
        if look.size >= (FOCUSING[finding.cause] and 2 * least or sizes[#sizes].size / 10) then
            break
        end
        since = look.s
    end
    return since
end

api.define({
    name = "sim:diagnose",
    usage = "sim:diagnose()",
    topic = "Debugging",
    about = "Says why a run has gone wrong. It returns a table with the cause, its place (rho, "
        .. "theta, phi), the time since when it has acted, and advice, which is a line of Lua for "
        .. 'a simulation named sim. The cause is nil for a healthy run. Else it is "rho", "theta" '
        .. 'or "phi" for too few points, "step", "caustic", "singularity", "null slice", '
        .. '"boundary" or "data". Warnings and failed steps give the same verdict.',
    example = [[
local sim = gcfe.minkowski{ nrho = 41, ntheta = 8 }
sim:boundary("right", { mode = "dissipative", wave = gcfe.pulse{} })
sim:evolve(0.3)
print(sim:diagnose())]],
}, function(state)
    local finding = verdict.find(state)
    if not finding then
        return format.printable({}, function()
            return "Nothing is wrong with this run, as far as its constraints and its grid show."
        end)
    end
    local has_phi = state.core:options().nphi > 1
    return format.printable({
        cause = finding.cause,
        rho = finding.rho,
        theta = finding.theta,
        phi = finding.phi or 0.0,
        since = finding.since or beginning(state, finding),
        advice = finding.remedy.line,
    }, function(found)
        return table.concat({
            ('cause   "%s": %s'):format(found.cause, TITLES[finding.cause]),
            "place   " .. coordinates.describe(found.rho, found.theta, has_phi and found.phi),
            "since   s = " .. format.number(found.since, 4),
            format.wrap("why     ", finding.remedy.words),
            "advice  " .. found.advice,
        }, "\n")
    end)
end)
