-- Finds a lesson, and divides it into steps.
--
-- A lesson is an ordinary script. It opens with a comment that gives its title. Blank lines between
-- its statements divide it into steps, each with comments that are shown as prose, and then code.
local errors = require "gcfe.base.errors"
local paths = require "gcfe.base.paths"

---@class Step
---@field prose string its opening comments, as one line
---@field code string empty if it has none
---@field start integer where it begins in the lesson's text

---@class Lesson
---@field name string
---@field title string
---@field after string? the lesson that it builds on, from a line "-- After: NAME" under the title
---@field text string
---@field chunk string its name in error messages
---@field steps Step[]

local lesson = {}

---@param text string
---@return string[] comments those that open it, without their dashes
---@return string code the rest
local function split_comments(text)
    local comments = {}
    while true do
        local _, long, rest = text:match("^%s*%-%-%[(=*)%[(.-)%]%1%](.*)")
        if not long then
            long, rest = text:match("^%s*%-%-+([^\n]*)(.*)")
        end
        if not long then
            return comments, text:gsub("^%s*\n", ""):match("^(.-)%s*$")
        end
        comments[#comments + 1], text = long:gsub("%s+", " "):match("^ ?(.-) ?$"), rest
    end
end

---A blank line within a function, a table or a string ends no step.
---@param text string
---@return integer[] starts of the blocks, and then the end of the last
local function block_starts(text)
    local starts = { 1 }
    for start in text:gmatch("%S[ \t]*\n%s*\n()") do
        local before, after = text:sub(1, start - 1), text:sub(start)
        if after:find("%S") and load(before) and load(before .. " do end " .. after) then
            starts[#starts + 1] = start
        end
    end
    starts[#starts + 1] = #text + 1
    return starts
end

---@param name string
---@param text string
---@param chunk string
---@return Lesson
local function parse(name, text, chunk)
    text = text:gsub("^\239\187\191", ""):gsub("\r\n?", "\n"):gsub("^#[^\n]*", "")
    local compiled, problem = load(text, chunk, "t")
    if not compiled then
        error(problem, 0)
    end
    local self = { name = name, title = name, text = text, chunk = chunk, steps = {} }
    local starts = block_starts(text)
    for k = 1, #starts - 1 do
        local comments, code = split_comments(text:sub(starts[k], starts[k + 1] - 1))
        if k == 1 and comments[1] then
            self.title = table.remove(comments, 1)
            self.after = (comments[1] or ""):match("^After: (%S+)$")
            comments = { table.unpack(comments, self.after and 2 or 1) }
        end
        if comments[1] or code ~= "" then
            table.insert(self.steps,
                { prose = table.concat(comments, " "), code = code, start = starts[k] })
        end
    end
    return self
end

---@return Lesson[] the program's own, each listed after the one that it builds on
function lesson.built_in()
    local list, by_name, depth = {}, {}, {}
    for i, file in ipairs(require "gcfe.c.lessons") do
        list[i] = parse(file.name, file.text, "=lesson " .. file.name)
        by_name[file.name] = list[i]
    end
    for _, own in ipairs(list) do
        local count, earlier = 0, by_name[own.after]
        while earlier and count < #list do
            count, earlier = count + 1, by_name[earlier.after]
        end
        depth[own] = (count > 0 or own.name == "tour") and count or #list
    end
    table.sort(list, function(a, b)
        return depth[a] < depth[b] or depth[a] == depth[b] and a.name < b.name
    end)
    return list
end

---@return string[]
function lesson.names()
    local names = {}
    for i, file in ipairs(require "gcfe.c.lessons") do
        names[i] = file.name
    end
    return names
end

---@param name string of a lesson that is built in, or else of a file
---@param label string for error messages
---@return Lesson
function lesson.find(name, label)
    for _, file in ipairs(require "gcfe.c.lessons") do
        if file.name == name then
            return parse(name, file.text, "=lesson " .. name)
        end
    end
    local path = paths.expand(name)
    local file <close>, problem = io.open(path, "rb")
    local text = file and file:read("a")
    if not text and name:find("[./]") then
        errors.fail("%s: cannot read the lesson %s", label, problem or path)
    elseif not text then
        errors.fail("%s: there is no lesson or file %s%s", label, errors.describe(name),
            errors.hint(name, lesson.names()))
    end
    return parse(path:match("[^/]*$"):gsub("%.lua$", ""), text, "@" .. path)
end

return lesson
