-- A prompt in the middle of the user's code: at gcfe.prompt(), or where a script has failed.
local Worker = require "gcfe.base.worker"
local format = require "gcfe.base.format"
local frames = require "gcfe.console.frames"
local host = require "gcfe.c.host"
local live = require "gcfe.plots.live"
local locals = require "gcfe.console.locals"
local places = require "gcfe.console.places"
local process = require "gcfe.c.process"
local progress = require "gcfe.base.progress"
local report = require "gcfe.console.report"
local session = require "gcfe.console.session"

local pause = {}

local CALLERS = "where, up and down look at the callers."

---@param text string
local function say(text)
    if host.rank == 0 then
        io.stdout:write(text, "\n")
        io.stdout:flush()
    end
end

---@param frame Frame
---@return string
local function position(frame)
    local place = places.find(frame.info.short_src, frame.info.currentline)
    local name = place.label and not place.label:find("^in ") and frame.info.name
    return (place.label or "the command"):gsub("^in ", "") .. (name and ", in " .. name or "")
        .. report.excerpt(place)
end

---@return string
local function variable_names()
    local names = locals.paused_names()
    return format.wrap("Local variables: ", names[1] and table.concat(names, ", ") or "none")
end

---The words that move along the stack, as in other debuggers.
---@param stack Frame[]
---@return table<string, function>
local function words_for(stack)
    local index = 1
    local function move(by)
        if stack[index + by] then
            index = index + by
            locals.look_at(frames.variables(stack, index))
            say(position(stack[index]) .. "\n" .. variable_names())
        else
            say(("This is the %s of your functions."):format(by > 0 and "outermost" or "innermost"))
        end
    end
    return {
        up = function() move(1) end,
        down = function() move(-1) end,
        locals = function() say(variable_names()) end,
        where = function()
            for i, frame in ipairs(stack) do
                say((i == index and "> " or "  ") .. position(frame))
            end
        end,
    }
end

---@param stack Frame[]
---@param options PromptOptions
---@param banner fun(): string for a person at a terminal
---@return boolean left whether the user asked to leave, not to go on
local function converse(stack, options, banner)
    local outer_words, outer_command = session.words, places.current
    local _ <close> = locals.enter(frames.variables(stack, 1))
    local _ <close> = setmetatable({}, { __close = function()
        session.words, session.ended, places.current = outer_words, false, outer_command
    end })
    session.words = words_for(stack)
    function session.words.continue()
        session.ended = "continue"
    end
    progress.clear()
    live.settle()
    if not session.has_keyboard() then
        require("gcfe.console.piped").run()
    else
        if options.message or not options.enter then
            say(options.message or banner())
        end
        require("gcfe.console.prompt").run(options)
    end
    return session.ended == true
end

---What gcfe.prompt does.
---@param options PromptOptions
---@return boolean goes_on
function pause.here(options)
    if Worker.generation > 0 then -- the keyboard, and any commands read ahead, are the parent's
        return true
    end
    local stack = frames.capture()
    local function banner()
        return ("Paused%s\n%s\nCtrl-D goes on, and quit gives up. %s"):format(
            stack[1] and " at " .. position(stack[1]) or ".", variable_names(), CALLERS)
    end
    local left = converse(stack, options, banner)
    frames.detach(stack, true)
    if left and not options.enter then
        process.interrupt()
        host.poll()
    end
    return not left
end

---What gcfe -i does after an error. The functions have ended by now, so their simulations are free
---to be rewound and run again.
---@param stack Frame[] as it was at the error
function pause.after_failure(stack)
    frames.detach(stack, false)
    converse(stack, {}, function()
        return ("This prompt is at the place of the failure.\n%s\nCtrl-D leaves. %s"):format(
            variable_names(), CALLERS)
    end)
end

return pause
