-- Error reports that show the user's own lines, and none of the program's.
local api = require "gcfe.base.api"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local frames = require "gcfe.console.frames"
local habits = require "gcfe.console.habits"
local locals = require "gcfe.console.locals"
local places = require "gcfe.console.places"
local run = require "gcfe.running.run"
local show = require "gcfe.console.show"
local source = require "gcfe.console.source"

local report = {}

local MOST_CALLERS, MOST_COLUMNS = 8, 200

---@param message string
---@return string a suggestion if the message is about a global that is not set, or ""
local function suggest_global(message)
    local name = message:match("a nil value %(global '([%w_]+)'%)$")
    local field = message:match("a nil value %(field '([%w_]+)'%)$")
    local meant_field = field and errors.meant(field, api.sorted_keys(api.public))
    if meant_field and (errors.source_here() or ""):find("gcfe%." .. field) then
        return ('; did you mean "gcfe.%s"?'):format(meant_field)
    elseif not name then
        return habits.for_error(message, errors.source_here() or "")
    end
    local known = {}
    for _, key in ipairs(locals.names()) do
        known[#known + 1] = key ~= name and key:lower():byte() == name:lower():byte() and key or nil
    end
    table.sort(known)
    local meant = errors.nearest(name, known)
    return habits.for_name(name) or meant and ('; did you mean "%s"?'):format(meant) or ""
end

---@param place Place
---@return string the line itself, on a line of its own, or ""
function report.excerpt(place)
    local line = place.text
    if not line or not line:find("%S") or #line > MOST_COLUMNS then
        return ""
    end
    return ("\n%5d | %s"):format(place.number, line:match("^%s*(.*)"):gsub("%c", " "))
end

---A message with the line that it points to, unless the user can see that already.
---@param message string
---@return string
function report.with_line(message)
    local name, number, text = message:match("^(.-):(%d+): (.*)")
    local place = name and places.find(name, tonumber(number)) or {}
    local is_known = not place.text or place.text:find("%f[%w]error%f[%W]")
        or place.text:find(text, 1, true) or name == "(command line)" and not source.line(name, 2)
    return places.rewrite(message) .. (is_known and "" or report.excerpt(place))
        .. (place.within and "\n  in " .. place.within or "")
end

---@type Frame[] the user's functions at the latest error
report.stack = {}

---Where Ctrl-C has left a run.
---@param message string
---@return string
local function way_on(message)
    if not run.current or run.current.freed or not message:find("interrupted$") then
        return ""
    end
    local u = run.current.core:bondi_time()
    return u and ("; the simulation stays at u = %s.\n  w = sim:follow_scri{ to = sim.u } gives "
        .. "the signal so far"):format(format.number(u))
        or "; the simulation stays at s = " .. format.number((run.current.core:clock()), 10)
end

---A callback stays with its simulation, and would spoil every later command that moves it.
---@param message string
---@return string
local function way_out(message)
    local has_next_command = places.current and not message:find("interrupted")
    for _, frame in ipairs(has_next_command and report.stack or {}) do
        if frame.caller == "=[gcfe] gcfe.running.evolve" then
            return "\n  That callback will be called in the next run too; sim:cancel() removes it."
        end
    end
    return ""
end

---@param value any an error
---@return string
local function handle(value)
    report.stack = frames.capture()
    local readable, message = pcall(show.format, value, math.huge)
    message = readable and value ~= nil and message or "an error with no message"
    if os.getenv("GCFE_TRACEBACK") then
        return debug.traceback(message, 2)
    end
    message = message:gsub("%[gcfe%] [%w._/-]+:%d+: ", "")
    message = message .. suggest_global(message) .. way_on(message)
    local callers, latest = {}, nil
    for i, frame in ipairs(report.stack) do
        local name, line = frame.info.short_src, frame.info.currentline
        local position = ("%s:%d: "):format(name, line)
        if i == 1 and not message:find("^[^\n]-:%d+: ") then
            message = position .. message
        end
        local is_news = position ~= latest and (i > 1 or message:sub(1, #position) ~= position)
        local label = is_news and #callers < MOST_CALLERS and places.find(name, line).label
        callers[#callers + 1] = label and "\n  called from " .. label:gsub("^in ", "") or nil
        latest = position
    end
    return report.with_line(message) .. table.concat(callers) .. way_out(message)
end

---As pcall, with the error turned into a report.
---@param action function
---@param ... any
---@return boolean ok
---@return any ...
function report.call(action, ...)
    local outer = run.current -- which a pause has interrupted
    local _ <close> = setmetatable({}, { __close = function() run.current = outer end })
    run.current = nil
    return xpcall(action, handle, ...)
end

return report
