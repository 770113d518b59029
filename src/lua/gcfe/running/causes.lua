-- From the evidence in a run to one cause, and its remedy.
local history = require "gcfe.running.history"
local measure = require "gcfe.c.violation"
local remedies = require "gcfe.running.remedies"
local trial = require "gcfe.running.trial"

---@class Symptom what a check knows of the cause; all of it may be missing
---@field cause string? "rho", "theta" or "phi" for too few points; "null slice"; "caustic"
---@field rho number? where it is worst, with theta and phi
---@field theta number?
---@field phi number?

---@class Breach data that were found to violate the constraints
---@field by string what made them, for a sentence
---@field s number
---@field is_initial boolean?
---@field worst string the name of a constraint
---@field rho number where that is largest, with theta and phi
---@field theta number
---@field phi number

---@class Finding: Symptom
---@field cause string
---@field s number when it was seen
---@field since number? where that is known without looking back
---@field remedy Remedy

local causes = {}

-- A run counts as inaccurate from this part of the terms in G on, for the wave or for the whole.
local INACCURATE = 0.02

-- From this part on it counts so if there is more evidence: rough angles, or a boundary that is
-- known to let violations in while the differences in rho err by less.
local NOTABLE = 1e-3

-- The error of a derivative in the angles, as a part of psi, from which a result is spoilt.
local ROUGH = 0.1

-- No hole in anti-de Sitter space, up to the size of the box, survives a pulse of this amplitude.
local VIOLENT = 0.5

local NEARLY_NULL = 0.98

-- The stable step is a safe estimate. Beyond this multiple of it, short waves grow.
local UNSTABLE = 1.5

-- Theta psi over chi^2 is about 0.1 on the way into a singularity, and tends to 0 at a caustic.
local CURVED = 0.01

-- From this change of |n| or of chi around a sphere, as a part of it, a wave has bent the gauge.
local LOPSIDED = 0.2

---@param state SimState
---@return Change? change to a mode that does not keep the constraints, and that the run has had
function causes.open_boundary(state)
    local until_s, found = { left = math.huge, right = math.huge }, nil
    for i = #state.changes, 1, -1 do
        local change = state.changes[i]
        local settings = state.core:boundary(change.side)
        local keeps = change.mode == "preserving" or change.mode == "none" and settings.uncrossed
            or change.mode == "reflecting" and settings.throat
        found = not keeps and change.s < until_s[change.side] and change or found
        until_s[change.side] = change.s
    end
    return found
end

---Collective. G is held against the largest terms that the run has had: where a wave has passed and
---left only its error behind, G is as large as the present terms, and harmless.
---@param state SimState
---@param core Core
---@return number ratio
---@return Violation
function causes.violation(state, core)
    local found, record = measure.constraints(core), state.monitors.violation or {}
    local is_present = core == state.core and core:traits().boundaries
    local terms = math.max(found.terms, is_present and record.terms or 0)
    local wave_terms = math.max(found.wave_terms, is_present and record.wave_terms or 0)
    local whole = terms > 0 and found.strength > 1e-9 and found.G / terms or 0
    local has_wave = false
    for _, side in ipairs { "left", "right" } do
        has_wave = has_wave or core:boundary(side).external or core:boundary(side).pulses[1]
    end
    local wave = has_wave and wave_terms > 0 and core:traits().boundaries
        and math.max(found.wave_G, is_present and record.wave_G or 0) / wave_terms or 0
    return math.max(whole, wave), found
end

---@param core Core
---@return {direction: string, size: number, rho: number}[] directions the roughest first
local function by_roughness(core)
    local list = core:roughness()
    table.sort(list, function(a, b)
        return a.size > b.size or a.size == b.size and a.direction > b.direction
    end)
    return list
end

---@param core Core
---@return number excess the step over the stable one, which strong dissipation shortens
local function excess_of(core)
    local health, dissipation = core:health(), core:options().dissipation
    return health.step and health.step / health.stable_step
        * (core:traits().boundaries and math.max(1, dissipation / 1.75) or 1) or 0
end

---@param cause string
---@param place Symptom
---@param s number
---@param remedy Remedy
---@param since number?
---@return Finding
local function finding(cause, place, s, remedy, since)
    return { cause = cause, rho = place.rho, theta = place.theta, phi = place.phi, s = s,
        since = since, remedy = remedy }
end

---@param state SimState
---@param place Symptom
---@param s number
---@return Finding? finding of what the user did to the constraints
local function by_choice(state, place, s)
    local breach, change = (state.monitors.verdict or {}).breach, causes.open_boundary(state)
    if breach and not (change and change.s < breach.s) then
        return finding("data", breach, s, remedies.sound_data(state, breach), breach.s)
    elseif change then
        local ends = state.core:options().rho
        local there = { rho = ends[change.side == "left" and 1 or 2], theta = place.theta,
            phi = place.phi }
        return finding("boundary", there, s, remedies.preserving(state, change), change.s)
    end
end

---The hole's throat is near the singularity before scri has come in at a right end this close.
---@param core Core
---@return boolean
local function has_near_end(core)
    local options = core:options()
    return options.lambda == 0 and options.m > 0 and options.rho[2] < 1.9 * options.m
        and not options.cylinder and not options.auto_Theta
end

---On timelike scri, a wave that no grid can take.
---@param state SimState
---@return Remedy?
local function bad_deformation(state)
    local options, size = state.core:options(), 0
    if state.warned.jump then
        return remedies.smoother_wave(state, state.warned.jump)
    end
    for _, term in ipairs(state.core:boundary("right").pulses) do
        size = math.max(size, math.sqrt(term.re ^ 2 + term.im ^ 2))
    end
    return size >= VIOLENT and options.m <= math.sqrt(-3 / options.lambda)
        and remedies.weaker_wave(state, "here the wave is the part by which scri is stretched, "
            .. "and an amplitude of 0.1 over a duration of 3 sqrt(-3/lambda) is already strong")
        or nil
end

---Collective. Why a run has lost its accuracy.
---@param state SimState
---@param core Core the present one, or one of its past
---@param symptom Symptom
---@return Finding[] suspects the likeliest first
local function suspects(state, core, symptom)
    local s, options, excess, list = core:clock(), core:options(), excess_of(core), {}
    local place = symptom.rho and symptom or measure.constraints(core)
    if excess > 1 then
        list[1] = finding("step", place, s, remedies.shorter_step(state, excess, s))
    end
    local gentler = core:traits().timelike and bad_deformation(state)
    list[#list + 1] = gentler and finding("boundary", place, s, gentler) or nil
    list[#list + 1] = not symptom.cause and by_choice(state, place, s) or nil
    if core:handover() and has_near_end(core) then
        list[#list + 1] = finding("boundary", { rho = 1, theta = place.theta, phi = place.phi }, s,
            remedies.better_ends(state, "the right end is too near the hole", "near"), 0)
    elseif options.dissipation < 0.05 and not symptom.cause then
        list[#list + 1] = finding("rho", place, s, remedies.dissipation(state, s))
    end
    for rank, rough in ipairs(symptom.cause and { { direction = symptom.cause, size = 1 } }
        or by_roughness(core)) do
        if rank == 1 or rough.size > 0.02 * ROUGH then
            list[#list + 1] = finding(rough.direction, place, s,
                remedies.more_points(state, rough.direction, rough.size, s))
        end
    end
    return list
end

---Whether it is a wave that has bent the gauge, and not the spherical background.
---@param core Core
---@param cause string
---@param rho number
---@return boolean
local function is_lopsided(core, cause, rho)
    local _, theta, phi = core:grid()
    local name = cause == "null slice" and "triad.n1" or "K11"
    local values = core:sample({ name }, { rho }, theta, phi)
    local least, most = math.huge, 0
    for i, re in ipairs(values[1].re) do
        local size = math.sqrt(re ^ 2 + values[1].im[i] ^ 2)
        least, most = math.min(least, size), math.max(most, size)
    end
    return cause ~= "singularity" and least < (1 - LOPSIDED) * most
end

---@param core Core
---@param place Symptom
---@return "singularity"|"caustic"
local function why_focusing(core, place)
    local names = { "Theta", "weylI", "triad.chi11", "triad.chi22", "triad.chi33" }
    local at = core:sample(names, { place.rho }, { place.theta }, { place.phi or 0 })
    local chi = at[3].re[1] ^ 2 + at[4].re[1] ^ 2 + at[5].re[1] ^ 2
    local psi = (at[2].re[1] ^ 2 + at[2].im[1] ^ 2) ^ 0.25
    return at[1].re[1] * psi > CURVED * chi and "singularity" or "caustic"
end

local COLLAPSE = "the wave would collapse to a black hole, or come so near to that as to break the "
    .. "gauge. A grid with a centre cannot hold a hole"

local WHY = {
    ["null slice"] = "the coordinates come to their end there, and no step size helps",
    caustic = "the curves of the grid are crossing there, in a caustic",
    singularity = "the curves of the grid are falling into a singularity there",
}

---Collective. For a gauge that is coming to its end.
---@param state SimState
---@param cause string
---@param place Symptom
---@param is_following boolean whether the user is after the signal on scri
---@return Remedy
local function gauge_remedy(state, cause, place, is_following)
    local core, why = state.core, WHY[cause]
    local options, has_ends = core:options(), core:traits().boundaries
    local is_ball = core:boundary("left").kind == "centre"
    local can_follow, arrival = pcall(core.scri_arrival, core)
    local is_early = not (can_follow and arrival < core:clock())
    local by_wave = (is_ball or not has_ends or (is_early or is_following)
        and is_lopsided(core, cause, place.rho))
        and remedies.weaker_wave(state, is_ball and COLLAPSE
            or "the wave is so strong that the gauge breaks down")
    if by_wave then
        return by_wave
    elseif not has_ends then
        return remedies.stop_earlier(state, why .. ": a hole that spins fast needs a grid like "
            .. "gcfe.kerr's own, whose spheres are centred on it and whose right end is near 2.5 m")
    elseif core:bondi_time() and not is_ball then
        local is_far = not options.auto_Theta and options.rho[2] > 3 * options.m
        local is_near = cause ~= "null slice" or has_near_end(core)
        return remedies.better_ends(state, "scri cannot be followed on",
            is_far and "far" or is_near and "near" or "outside")
    elseif not (is_early or is_following) then
        return remedies.follow(state, why, arrival)
    elseif can_follow and is_following and cause ~= "null slice" then
        return remedies.better_ends(state, why, "near")
    end
    return remedies.leave_out(state, why, place.rho)
end

---@param state SimState
---@param symptom Symptom with a place, and the cause "null slice" or "caustic"
---@param is_following boolean?
---@return Finding
local function of_gauge(state, symptom, is_following)
    local cause = symptom.cause == "caustic" and why_focusing(state.core, symptom) or symptom.cause
    return finding(cause, symptom, state.core:clock(),
        gauge_remedy(state, cause, symptom, is_following or false))
end

---Collective.
---@param state SimState
---@param symptom Symptom
---@return Finding
function causes.of_symptom(state, symptom)
    local is_gauge = symptom.cause == "null slice" or symptom.cause == "caustic"
    local is_ball = state.core:boundary("left").kind == "centre" -- whose curves always focus
    if is_gauge and excess_of(state.core) <= 1
        and (not is_ball or is_lopsided(state.core, symptom.cause, symptom.rho)) then
        return of_gauge(state, symptom, state.goal == "sim:follow_scri")
    end
    return suspects(state, state.core, is_gauge and {} or symptom)[1]
end

---Collective. In empty anti-de Sitter space a smaller energy, in units of its radius, would make a
---hole of only a few shells; so it is the grid that has lost such a wave.
---@param core Core
---@return boolean
local function is_too_weak(core)
    return core:traits().timelike and core:boundary("left").kind == "centre"
        and core:bondi().energy < 0.02 * math.sqrt(-3 / core:options().lambda)
end

local GAUGE_ENDS = { ["null slice"] = "null slice", ["hand-over"] = "null slice" }

---Collective. A gauge may end by right, or because errors have bent it. So if the run was
---inaccurate some time before, the remedies for that are tried.
---@param state SimState
---@param failure Failure
---@return Finding
function causes.of_failure(state, failure)
    local core = state.core
    local now, start = core:clock(), core:handover() or 0
    local place = failure.rho == failure.rho and failure or measure.constraints(core)
    if failure.code == "critical set" then
        return finding("null slice", place, now, remedies.stop_earlier(state, "this is the "
            .. "critical set, where the equations stop being hyperbolic, and no step size helps: "
            .. "end a little before it. A run with spherical = true goes past it"))
    end
    local symptom = { rho = place.rho, theta = place.theta, phi = place.phi }
    local is_gauge = failure.code ~= "not finite" and not is_too_weak(core)
    local before <close> = history.cursor(state, start + 0.9 * (now - start))
    local ratio, found = causes.violation(state, before.core)
    local is_suspect = ratio > INACCURATE or excess_of(before.core) > 1 or not is_gauge
        or by_roughness(before.core)[1].size > ROUGH
    for _, suspect in ipairs(is_suspect and suspects(state, before.core, symptom) or {}) do
        local cures = not is_gauge or trial.cures(state, suspect.remedy)
        if cures or cures == nil and (suspect.cause == "step" or found.strength > 0.05
            or suspect.cause == "boundary" and core:traits().timelike) then
            return suspect
        end
    end
    symptom.cause = GAUGE_ENDS[failure.code] or "caustic"
    return of_gauge(state, symptom, state.goal == "sim:follow_scri")
end

---A curve that stops beyond scri, where Theta is negative, takes nothing from the space-time.
---@param state SimState
---@return Finding? finding for curves that are each evolved alone, and stop one by one
local function of_stopped(state)
    local stops, times, first = {}, {}, nil
    for _, rho in ipairs((state.core:grid())) do
        local s = state.core:stop_time(rho)
        stops[#stops + 1] = s and { rho = rho, theta = math.pi / 2, s = s } or nil
        times[#times + 1] = s
    end
    table.sort(times)
    history.replay(state, times, function(core)
        for _, stop in ipairs(stops) do
            if not core:stop_time(stop.rho) then
                local Theta = core:sample({ "Theta" }, { stop.rho }, { stop.theta }, { 0 })[1]
                stop.is_beyond, stop.cause = Theta.re[1] < 0, why_focusing(core, stop)
            end
        end
    end)
    for _, stop in ipairs(stops) do
        first = not stop.is_beyond and (not first or stop.s < first.s) and stop or first
    end
    local cause = first and first.cause or "singularity"
        return first and finding(cause, first, first.s,
        remedies.leave_out(state, WHY[cause], first.rho), first.s)
end

---Collective. For a run of which no check has spoken.
---@param state SimState
---@return Finding?
function causes.of_quiet_run(state)
    local core = state.core
    if not core:traits().coupled then
        return by_choice(state, {}, core:clock()) or of_stopped(state)
    end
    local ratio, found = causes.violation(state, core)
    local chosen, sizes = by_choice(state, found, core:clock()), core:roughness()
    if chosen and (chosen.cause == "data" or ratio > math.max(NOTABLE, sizes[1].size)) then
        return chosen
    elseif core:health().tilt > NEARLY_NULL and core:traits().boundaries then
        local norm = core:norms({ { "triad.n1" } })[1]
        return of_gauge(state, { cause = "null slice", rho = norm.rho, theta = norm.theta,
            phi = norm.phi })
        elseif excess_of(core) > UNSTABLE or ratio > INACCURATE and found.strength > 1e-3

        or ratio > NOTABLE and math.max(sizes[2].size, sizes[3].size) > ROUGH then
        return suspects(state, core, {})[1]
    end
end

return causes
