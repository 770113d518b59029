-- The damped oscillations in one mode: finding them, and how far they can be trusted.
--
-- The measure of trust is what a result does when the range of the fit moves: an overtone, a tail
-- or noise that biases it does so differently in each range.
local complex = require "gcfe.values.complex"
local host = require "gcfe.c.host"
local native = require "gcfe.c.fit"

---@class Series
---@field u number[]
---@field re number[]
---@field im number[]
---@field mass number the scale of time
---@field is_undamped boolean? in empty anti-de Sitter space
---@field has_constant boolean whether it settles to a constant, as the strain does
---@field free_from number? in anti-de Sitter space, when the wave on scri has ended

---@class Window
---@field series Series
---@field from number
---@field to number
---@field samples NativeWindow
---@field count integer of the samples
---@field size number their root mean square
---@field swing number the same, less the mean if there is a constant
---@field moved Window[]?

---@class Term
---@field omega Complex
---@field start Complex its value where the window starts
---@field omega_error number?
---@field start_error number?

---@class Solution: {[integer]: Term}
---@field window Window
---@field movable integer the first terms, whose frequencies were fitted
---@field misfit number its root mean square

local terms = {}

-- In units of the mass: the samples' spacing, which resolves every l up to 30; how far a range is
-- moved; the longest range that is chosen; and the starts that are tried, after the mode's peak.
local SPACING, SHIFT, LONGEST = 0.5, 5, 60
local STARTS = { 0, 5, 10, 15, 22, 30, 40, 55, 75 }

local LEAST_SAMPLES, MOST_CHOSEN_TERMS = 96, 14
local MOST_UNDAMPED_TERMS = 28 -- where no overtone fades

-- How many of the steadiest unpolished fits are polished, to choose among.
local SHORTLIST = 4

---@param series Series
---@param from number
---@param to number
---@return Window
function terms.window(series, from, to)
    local count = math.max(math.ceil((to - from) / (SPACING * series.mass)), LEAST_SAMPLES)
    local window = { series = series, from = from, to = to,
        count = math.min(count, native.MOST_SAMPLES) }
    window.samples, window.size, window.swing =
        native.window(series.u, series.re, series.im, from, to, window.count, series.has_constant)
    return window
end

---The window with two later starts, and with an earlier end.
---@param window Window
---@return Window[]
local function moved(window)
    local series, from, to = window.series, window.from, window.to
    local shift = math.min(SHIFT * series.mass, (to - from) / 4)
    window.moved = window.moved or {
        terms.window(series, from + shift / 2, to),
        terms.window(series, from + shift, to),
        terms.window(series, from, to - (to - from) / 4),
    }
    return window.moved
end

---@param window Window
---@param omega Pairs
---@param movable integer
---@return Solution
local function solve(window, omega, movable)
    host.poll()
    local found, start, misfit = window.samples:solve(omega, movable)
    local solution = { window = window, movable = movable, misfit = misfit }
    for k = 1, #found // 2 do
        solution[k] = { omega = complex.new(found[2 * k - 1], found[2 * k]),
            start = complex.new(start[2 * k - 1], start[2 * k]) }
    end
    return solution
end

---@param list Term[]
---@return Pairs
local function frequencies_of(list)
    local omega = {}
    for k, term in ipairs(list) do
        omega[2 * k - 1], omega[2 * k] = term.omega.re, term.omega.im
    end
    return omega
end

---@param term Term
---@param t number the time since the window's start
---@return Complex
function terms.value(term, t)
    return term.start * complex.new(term.omega.im * t, -term.omega.re * t):exp()
end

---The root mean square of a term, from `skip` after the window's start to its end.
---@param term Term
---@param window Window
---@param skip number?
---@return number
function terms.loudness(term, window, skip)
    local growth = 2 * term.omega.im * (window.to - window.from - (skip or 0))
    local mean = math.abs(growth) < 1e-6 and 1 or (math.exp(growth) - 1) / growth
    local loudness = terms.value(term, skip or 0):abs() * math.sqrt(mean)
    return loudness < math.huge and loudness or 0
end

---The term that rings loudest once the first overtones have had time to fade. One that hardly
---turns before it dies, as those that stand in for a tail, does not ring. But anti-de Sitter
---space has no tails: there some true modes only decay, and others hardly do.
---@param solution Solution
---@return Term?
function terms.ringing(solution)
    local window, best, most = solution.window, nil, 0
    local skip = math.min(2 * SHIFT * window.series.mass, (window.to - window.from) / 2)
    for _, term in ipairs(solution) do
        local rings = term.omega.im < 0 and math.abs(term.omega.re) > -term.omega.im / 4
            or window.series.free_from and term.omega.im < 1e-4 * term.omega:abs()
            and term.omega:abs() * (window.to - window.from) > 0.1
        local loudness = rings and terms.loudness(term, window, skip) or 0
        if loudness > most then
            best, most = term, loudness
        end
    end
    return best
end

---@param window Window
---@param count integer of terms, besides the constant if there is one
---@param polish boolean
---@return Solution
local function find(window, count, polish)
    local omega = count > 0 and window.samples:pencil(count) or {}
    if window.series.has_constant then
        omega[2 * count + 1], omega[2 * count + 2] = 0, 0
    end
    return solve(window, omega, polish and count or 0)
end

---The frequency with Re omega > 0 of the pair that a real signal has.
---@param term Term
---@return Complex
function terms.folded(term)
    return complex.new(math.abs(term.omega.re), term.omega.im)
end

---The time, up to `last`, at which the mode is furthest from where it settles; or at which the
---wave that drives it has ended.
---@param series Series
---@param last number
---@return number
function terms.peak(series, last)
    if series.free_from then
        return math.min(series.free_from, last)
    end
    local re, im, peak, most = series.re, series.im, 0, 0
    local level = series.has_constant and complex.new(re[#re], im[#im]) or complex.new(0, 0)
    for i, u in ipairs(series.u) do
        local size = (re[i] - level.re) ^ 2 + (im[i] - level.im) ^ 2
        if size > most and u <= last then
            peak, most = u, size
        end
    end
    return peak
end

---The ranges that are worth a try, given either end or none.
---@param series Series
---@param from number?
---@param to number?
---@param floor number the size of rounding noise, under which no range starts
---@return Window[]
function terms.candidates(series, from, to, floor)
    local mass, last = series.mass, to or series.u[#series.u]
    if from then
        return { terms.window(series, from, to or math.min(from + LONGEST * mass, last)) }
    end
    local windows, peak = {}, terms.peak(series, last)
    for _, delay in ipairs(STARTS) do
        local start = peak + delay * mass
        local window = last - start >= 3 * SHIFT * mass
            and terms.window(series, start, to or math.min(start + LONGEST * mass, last))
        windows[#windows + 1] = window and window.swing > floor and window or nil
    end
    return windows[1] and windows or { terms.window(series, last / 2, last) }
end

---Gives each term the most by which it differs from its like in the other fits.
---@param solution Solution
---@param others Solution[]
---@return Solution
local function with_errors(solution, others)
    for _, term in ipairs(solution) do
        term.omega_error, term.start_error = 0, 0
        for _, other in ipairs(others) do
            local like = other[1]
            for _, own in ipairs(other) do
                like = (own.omega - term.omega):abs() < (like.omega - term.omega):abs() and own
                    or like
            end
            local start = terms.value(like, solution.window.from - other.window.from)
            term.omega_error = math.max(term.omega_error, (like.omega - term.omega):abs())
            term.start_error = math.max(term.start_error, (start - term.start):abs())
        end
    end
    return solution
end

---A fit of `count` terms, and then of the constant if there is one. Its errors come from fits
---that are made afresh: on the moved windows, and with two more terms.
---@param window Window
---@param count integer
---@return Solution
function terms.free(window, count)
    local others = { find(window, count + 2, true) }
    for i, other in ipairs(moved(window)) do
        others[i + 1] = find(other, count, true)
    end
    return with_errors(find(window, count, true), others)
end

---A quick forecast of the ringing's relative error in that fit, from the pencil alone.
---@param window Window
---@param count integer
---@return number?
local function unsteadiness(window, count)
    local own = terms.ringing(find(window, count, false))
    if not own then
        return nil
    end
    local worst, omega = 0, own.omega
    for _, other in ipairs { window, table.unpack(moved(window)) } do
        local found, least = other.samples:pencil(other == window and count + 2 or count), math.huge
        for k = 1, #found, 2 do
            least = math.min(least, (found[k] - omega.re) ^ 2 + (found[k + 1] - omega.im) ^ 2)
        end
        worst = math.max(worst, least)
    end
    return math.sqrt(worst) / omega:abs()
end

---@param change number? the ringing's relative error, if anything rings
---@param count integer
---@return number
local function cost(change, count)
    return change and change == change and math.max(change, 1e-12) * count or math.huge
end

---@param a {cost: number, order: integer}
---@param b {cost: number, order: integer}
---@return boolean
local function is_cheaper(a, b)
    return a.cost < b.cost or a.cost == b.cost and a.order < b.order
end

---The fit whose ringing has the least error, on any of the windows, and with any number of terms
---unless that is given. Of fits that are about as good, it is that with the fewest.
---@param windows Window[]
---@param count integer?
---@return Solution
function terms.steadiest(windows, count)
    local tries = {}
    for _, window in ipairs(windows) do
        local most = window.series.is_undamped and MOST_UNDAMPED_TERMS or MOST_CHOSEN_TERMS
        for own = count or 1, count or most do
            tries[#tries + 1] = { window = window, count = own, order = #tries,
                cost = cost(unsteadiness(window, own), own) }
        end
    end
    table.sort(tries, is_cheaper)
    tries = table.move(tries, 1, math.min(#tries, SHORTLIST), 1, {})
    for _, try in ipairs(tries) do
        try.solution = terms.free(try.window, try.count)
        try.main = terms.ringing(try.solution)
        try.cost = cost(try.main and try.main.omega_error / try.main.omega:abs(), try.count)
    end
    table.sort(tries, is_cheaper)

    -- The least of many estimates is likely too small, so the runner-up has a say.
    local main, second = tries[1].main, tries[2] and tries[2].main
    local apart = main and second and (terms.folded(main) - terms.folded(second)):abs()
    for _, term in ipairs(apart and tries[1].solution or {}) do
        if (terms.folded(term) - terms.folded(main)):abs() <= apart then -- its mirror image too
            term.omega_error = math.max(term.omega_error, math.min(apart, second.omega_error))
        end
    end
    return tries[1].solution
end

---A fit of the amplitudes alone.
---@param window Window
---@param list {omega: Complex}[]
---@return Solution
function terms.fixed(window, list)
    local omega, others = frequencies_of(list), {}
    for i, other in ipairs(moved(window)) do
        others[i] = solve(other, omega, 0)
    end
    return with_errors(solve(window, omega, 0), others)
end

return terms
