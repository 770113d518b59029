-- Error reports that show the user's own lines, and none of the program's.
local api = require "gcfe.base.api"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local frames = require "gcfe.console.frames"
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
    if not name then
        return ""
    end
    local library = rawget(api.public, name) and "gcfe." or math[name] and "math."
    local known = {}
    for _, key in ipairs(locals.names()) do
        known[#known + 1] = key ~= name and key:lower():byte() == name:lower():byte() and key or nil
    end
    table.sort(known)
    local meant = library and library .. name or errors.nearest(name, known)
    return meant and ('; did you mean "%s"?'):format(meant) or ""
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
    if run.current and not run.current.freed and message:find("interrupted$") then
        message = ("%s; the simulation stays at s = %s"):format(message,
            format.number((run.current.core:clock()), 10))
    end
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
    return report.with_line(message .. suggest_global(message)) .. table.concat(callers)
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
