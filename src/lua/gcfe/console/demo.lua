-- gcfe.demo: runs a lesson, and shows its text as it goes.
local Canvas = require "gcfe.plots.canvas"
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local host = require "gcfe.c.host"
local lesson = require "gcfe.console.lesson"
local live = require "gcfe.plots.live"
local paths = require "gcfe.base.paths"
local register = require "gcfe.console.register"
local screen = require "gcfe.plots.screen"
local show = require "gcfe.console.show"
local style = require "gcfe.base.style"

-- The classes that a lesson leaves behind.
local KEPT = { sim = true, w = true, study = true, p = true }

-- What goes before each step. The lesson thus stays one chunk, with its locals and line numbers.
local NEXT_STEP = "if not _lesson:next_step() then return end "

---@param text string
local function say(text)
    if host.rank == 0 then
        io.stdout:write(text)
        io.stdout:flush()
    end
end

---@return boolean
local function has_reader()
    return host.ranks == 1 and host.isatty(0) and host.isatty(1)
end

---@type table<string, table> the globals that lessons have set, which a later one may take again
local left = setmetatable({}, { __mode = "v" })

---Makes globals of a lesson's objects, and ends their live plots.
---@param objects table<string, table>
local function hand_over(objects)
    local given = {}
    for _, name in ipairs(api.sorted_keys(objects)) do
        local object, state = objects[name], api.classes.sim.state(objects[name])
        if state and not state.freed then
            object:cancel()
        end
        while rawget(_G, name) ~= nil and rawget(_G, name) ~= left[name] do
            name = "lesson_" .. name
        end
        rawset(_G, name, object)
        left[name], given[#given + 1] = object, name
    end
    live.settle()
    say(given[1] and ("Yours to play with now: %s\n"):format(table.concat(given, ", ")) or "")
end

---A lesson under way. Closing it ends it.
---@class Course
---@field lesson Lesson
---@field from integer the first step that is shown
---@field folder string? for its plots
---@field step integer
---@field globals table
---@field objects table<string, table> what it will leave behind
---@field shown integer the count of plots on the screen when the step began
---@field drawings table<any, Figure> the step's plots, in a list of their canvases and by those
local Course = {}
Course.__index = Course

---At a terminal, gives a prompt with the lesson's variables.
---@param action string what Enter does
---@return boolean goes_on
local function pause(action)
    local goes_on = not has_reader()
        or api.public.prompt { label = ("[Enter %s] lesson"):format(action), enter = true }
    host.poll()
    return goes_on
end

function Course:save_plots()
    local drawings = self.drawings
    self.drawings, Canvas.witness = {}, nil
    for k, canvas in ipairs(drawings) do
        Canvas.still(drawings[canvas], { file = ("%s/%s-%02d%s.png"):format(self.folder,
            self.lesson.name, self.step, k > 1 and "-" .. k or "") })
    end
end

---Notes the lesson's objects as they are now; the lesson is two calls up the stack.
function Course:note_objects()
    local variables = {}
    for name, value in next, self.globals do
        variables[name] = value
    end
    for i = 1, math.huge do
        local name, value = debug.getlocal(3, i)
        if not name then
            break
        end
        variables[name] = value
    end
    for name, value in pairs(variables) do
        self.objects[name] = KEPT[register.class_name(value)] and value or nil
    end
end

---Ends a step, and shows the next.
---@return boolean goes_on
function Course:next_step()
    self:note_objects()
    live.settle()
    self:save_plots()
    -- The next text would push a plot off the screen.
    if self.step == #self.lesson.steps or screen.shown > self.shown and not pause("goes on") then
        return false
    end
    self.step = self.step + 1
    Canvas.muted = self.step < self.from
    if Canvas.muted then
        return true
    end
    local step = self.lesson.steps[self.step]
    local lines = { "\n" .. format.wrap(("%d. "):format(self.step), step.prose) }
    for line in step.code:gmatch("[^\n]+") do
        local prompt = (line:find("^[%s})]") or line:find("^end%f[%W]")) and " ...> " or "gcfe> "
        lines[#lines + 1] = style.paint(1, "prompt", prompt) .. line
    end
    say(table.concat(lines, "\n") .. "\n")
    local goes_on = step.code == "" or pause("runs this")
    self.shown = screen.shown
    Canvas.witness = self.folder and function(canvas, drawing)
        self.drawings[#self.drawings + 1] = not self.drawings[canvas] and canvas or nil
        self.drawings[canvas] = drawing
    end
    return goes_on
end

function Course:__close()
    Canvas.muted, Canvas.witness = false, nil
    hand_over(self.objects)
end

---@param own Lesson
---@return string its text, with the calls that show each step
local function with_pauses(own)
    local parts, done = { "local _lesson = ... " }, 0
    for _, step in ipairs(own.steps) do
        parts[#parts + 1] = own.text:sub(done + 1, step.start - 1) .. NEXT_STEP
        done = step.start - 1
    end
    local text = table.concat(parts) .. own.text:sub(done + 1) .. "\n"
    return load(text .. NEXT_STEP) and text .. NEXT_STEP or text -- nothing follows a return
end

---@param own Lesson
---@param options {from: integer, folder: string?}
local function run(own, options)
    local globals = setmetatable({ gcfe = api.public, print = function(...)
        if host.rank == 0 and not Canvas.muted then
            show.print(...)
        end
    end }, { __index = _G })
    local course <close> = setmetatable({ lesson = own, from = options.from,
        folder = options.folder, step = 0, globals = globals, objects = {}, drawings = {},
        shown = screen.shown }, Course)
    say(style.paint(1, "heading", own.title) .. "\n")
    say(has_reader() and "Each pause is a prompt, with the lesson's variables. Ctrl-C leaves.\n"
        or "")
    if options.from > 1 then
        say(("Running %s first, unseen.\n"):format(format.count(options.from - 1, "step")))
    end
    assert(load(with_pauses(own), own.chunk, "t", globals))(course)
    course:save_plots()
end

local function list()
    local lines = { 'Run a lesson by its name, as in gcfe.demo("tour").', "" }
    for _, own in ipairs(lesson.built_in()) do
        lines[#lines + 1] = ("  %-14s %s"):format(own.name, own.title)
    end
    say(table.concat(lines, "\n") .. "\n")
end

api.define({
    name = "gcfe.demo",
    usage = "gcfe.demo([name or path [, options]])",
    topic = "Console",
    about = "Lists the lessons, or runs one. A lesson explains each step and shows its commands, "
        .. "and at a terminal pauses before running them. Each pause is a prompt, with the "
        .. "lesson's variables, and an empty line goes on. Afterwards its simulations are "
        .. "yours to play with, under the names that it used. Your own variables are left alone: "
        .. "if sim is taken, the lesson's is lesson_sim. A Lua file of your own is a lesson too: "
        .. "its first comment is the title, blank lines divide it into steps, and the comments "
        .. "that open a step are its text.",
    options = {
        { "from", check.integer(1), default = 1,
            about = "the step to start at; those before it run unseen" },
        { "folder", check.path, about = "where to save each plot too, as NAME-STEP.png" },
    },
    words = lesson.names,
    example = "gcfe.demo()",
}, function(name, given)
    local options = check.new_options("gcfe.demo", given)
    if name == nil then
        return list()
    end
    local own = lesson.find(check.string(name, "gcfe.demo: name"), "gcfe.demo")
    if options.from > math.max(#own.steps, 1) then
        errors.fail("gcfe.demo: from is %d, but this lesson has only %s", options.from,
            format.count(#own.steps, "step"))
    end
    options.folder = paths.expand(options.folder)
    local problem = options.folder and host.rank == 0
        and require("gcfe.c.lessons").make_folder(options.folder)
    if host.agree(problem) then
        errors.fail("gcfe.demo: cannot make the folder %s: %s", errors.describe(options.folder),
            problem)
    end
    run(own, options)
end)
