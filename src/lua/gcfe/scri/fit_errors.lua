-- Why a fit should not be trusted, and what would help.
local format = require "gcfe.base.format"
local terms = require "gcfe.scri.terms"

local fit_errors = {}

-- How much the loudest ringing's frequency, or amplitude, may change as the range moves; and how
-- much of the signal a fit may leave unexplained.
local STEADY_OMEGA, STEADY_AMPLITUDE, MOST_MISFIT = 1e-3, 0.05, 0.01

-- In units of the mass: the shortest range, which is half a period of l = 2; how long after its
-- peak a mode is still driven; and the widest step between cuts that can be interpolated.
local SHORTEST, DRIVEN, WIDEST_STEP = 8, 15, 1

---@param x number
---@return string
local function rough(x)
    return format.number(x, 2)
end

---@param window Window
---@return string?
local function gap(window)
    local u = window.series.u
    for i = 2, #u do
        if u[i] > window.from and u[i - 1] < window.to
            and u[i] - u[i - 1] > WIDEST_STEP * window.series.mass then
            return ("spans a gap in the signal, from u = %s to %s; fit on one side of it"):format(
                format.number(u[i - 1], 4), format.number(u[i], 4))
        end
    end
end

---What to do about a range that is too early or too short.
---@param window Window
---@param peak number
---@param has_range boolean
---@return string?
local function later(window, peak, has_range)
    local series = window.series
    local from = math.ceil((peak / series.mass + 1.5 * DRIVEN) / 5) * 5 * series.mass
    local to = from + 2 * DRIVEN * series.mass
    if series.u[#series.u] < to * 0.999 then
        return ("follow scri further, to about u = %s"):format(format.number(to, 3))
    end
    return has_range and ("try from = %s, to = %s, or leave both out"):format(
        format.number(from, 3), format.number(to, 3)) or nil
end

---@param solution Solution
---@return string? fault
local function fault(solution)
    local window, main = solution.window, terms.ringing(solution)
    if solution.misfit > MOST_MISFIT * window.swing then
        return ("leaves %s%% of the signal unexplained"):format(
            rough(math.min(100 * solution.misfit / window.swing, 99)))
    elseif solution.movable == 0 then
        local change = main and main.start_error / main.start:abs() or 0
        return change > STEADY_AMPLITUDE and ("is not stable: its loudest amplitude changes by %s "
            .. "of itself as the range moves"):format(rough(change)) or nil
    elseif not main then
        return "finds no damped oscillation"
    elseif main.omega_error > STEADY_OMEGA * main.omega:abs() then
        return ("is not stable: omega changes by %s of itself as the range or the number of "
            .. "terms does"):format(rough(main.omega_error / main.omega:abs()))
    end
end

---What noise of that size can do to a term's frequency. It shifts the phase by the noise over the
---amplitude, in the time for which the term is heard.
---@param term Term
---@param window Window
---@param noise number
---@return number
function fit_errors.of_omega(term, window, noise)
    local rate = math.max(math.abs(term.omega.im), 1 / (window.to - window.from))
    return noise > 0 and term.omega:abs() > 0 and rate * noise / term.start:abs() or 0
end

---@param solution Solution
---@param noise number
---@return boolean
local function is_drowned(solution, noise)
    local main = terms.ringing(solution)
    if main and solution.movable > 0 then
        return fit_errors.of_omega(main, solution.window, noise) > STEADY_OMEGA * main.omega:abs()
    end
    return noise > STEADY_AMPLITUDE * (main and main.start:abs() or solution.window.swing)
end

---@param solution Solution
---@param request Request
---@param noise number the grid's, in this range
---@return string? warning the rest of a sentence that begins with the fit
function fit_errors.warning(solution, request, noise)
    local window, series = solution.window, solution.window.series
    local peak, length = terms.peak(series, series.u[#series.u]), window.to - window.from
    local wait = later(window, peak, request.has_range)
    local floor = request.floor
    local louder = "try a stronger wave, a louder mode or an earlier range"
        .. (series.free_from and ""
            or " (a pulse's amplitude scales as m^4, and its duration as 1/m)")
    if window.swing < floor then
        return ("is under the rounding noise: the mode's size is only %s; %s"):format(
            rough(window.swing), louder)
    elseif length < SHORTEST * series.mass then
        return ("is too short: it spans %s, and needs %s at the least; %s"):format(
            series.free_from and rough(length) or rough(length / series.mass) .. " times the mass",
            rough(SHORTEST * (series.free_from and series.mass or 1)), wait)
    elseif request.is_bent then
        return ("may be off by several percent, since with a spin or a strong wave the grid damps "
            .. "the upper half of its harmonics; take ntheta = %d or more")
            :format(2 * request.l + 1)
    elseif is_drowned(solution, noise) and not gap(window) then
        return ("is too close to the grid's noise, which is about %s where the mode's size is %s; "
            .. "try a stronger wave or an earlier range, or else %s"):format(
            format.number(noise, 1), rough(window.swing), request.advice or "more points")
    end
    local found = fault(solution)
    if not found then
        return gap(window)
    end
    local more = request.has_terms and "; more terms may help too" .. (solution.movable > 0
        and " (a real signal takes two for each frequency)" or "") or ""
    if window.swing < 1e3 * floor then
        return ("%s, and is close to the rounding noise; %s"):format(found, louder)
    elseif series.is_undamped then
        return ("%s; the box rings at many frequencies: fit one parity at a time, with "
            .. 'parity = "even" or "odd", or try a longer range%s'):format(found, more)
    elseif wait and math.min(window.from - peak, (window.to - peak) / 2) < DRIVEN * series.mass then
        return ("%s, since the hole is not yet ringing freely; %s%s"):format(found, wait, more)
    end
    return gap(window) or ("%s; try a longer or an earlier range, or more points%s"):format(found,
        more)
end

return fit_errors
