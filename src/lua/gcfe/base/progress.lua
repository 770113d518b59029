-- The line that shows how far a long run has come. It appears only at a terminal.
local format = require "gcfe.base.format"
local host = require "gcfe.c.host"

local progress = {}

local DELAY, PERIOD = 0.5, 0.1 -- seconds before the first drawing, and between drawings
local MEMORY = 5 -- seconds over which the pace is averaged, since steps shrink and grow
local BAR = 20
local WIPE = "\r\27[K"

local visible, muted = false, false

---For a process whose parent has the terminal.
function progress.mute()
    visible, muted = false, true
end

---Wipes the line, so that something else can write to the terminal.
function progress.clear()
    if visible then
        io.stderr:write(WIPE)
        visible = false
    end
end

---@return boolean whether someone is watching stderr
function progress.has_audience()
    return not muted and host.rank == 0 and host.isatty(2) and os.getenv("TERM") ~= "dumb"
end

---@param seconds number
---@return string
local function duration(seconds)
    if seconds < 90 then
        return ("%.0f s"):format(math.max(seconds, 1))
    elseif seconds < 5400 then
        return ("%.0f min"):format(seconds / 60)
    end
    return format.number(seconds / 3600, 3) .. " h"
end

---@param status string
---@param fraction number
---@param pace number the fraction done in a second
local function draw(status, fraction, pace)
    local filled = math.floor(BAR * fraction)
    -- The cursor returns to the margin, so that a callback's own output starts there.
    io.stderr:write(("%s[%s%s] %2d%%  %s%s\r"):format(WIPE, ("#"):rep(filled),
        ("."):rep(BAR - filled), math.floor(100 * fraction), status,
        pace > 0 and ("  %s left"):format(duration((1 - fraction) / pace)) or ""))
    visible = true
end

---@param fraction_of fun(subject: any): number how much is done; on rank 0 alone
---@param status_of fun(subject: any): string where the work stands; likewise
---@return fun(subject: any) update to call after each step
function progress.meter(fraction_of, status_of)
    if not progress.has_audience() then
        return function() end
    end
    local drawn, wait = host.now(), DELAY
    local before, gained, spent, pace = 0, 0, 0, 0
    local fraction = 0
    return function(subject)
        local elapsed = host.now() - drawn
        if elapsed >= wait then
            fraction = math.min(1, math.max(fraction, fraction_of(subject)))
            local kept = math.exp(-elapsed / MEMORY)
            gained, spent = kept * gained + fraction - before, kept * spent + elapsed
            drawn, wait, before, pace = drawn + elapsed, PERIOD, fraction, gained / spent
        elseif visible or wait == DELAY then
            return
        end
        draw(status_of(subject), fraction, pace)
    end
end

return progress
