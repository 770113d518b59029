-- Prints the manual page gcfe-api(3), from the register that also drives help and completion.
-- Usage: gcfe man/api.lua DATE
local register = require "gcfe.console.register"

local function escape(text)
    return (text:gsub("\\", "\\e"):gsub("[-'`^~]", {
        ["-"] = "\\-", ["'"] = "\\(aq", ["`"] = "\\(ga", ["^"] = "\\(ha", ["~"] = "\\(ti",
    }):gsub("[\194-\244][\128-\191]+", function(character)
        return ("\\[u%04X]"):format(utf8.codepoint(character))
    end))
end

local function text_line(text)
    print((escape(text):gsub("^%.", "\\&.")))
end

-- Each sentence starts a line, and lines stay short, as roff style wants.
local function prose(text)
    local line = ""
    for word in text:gmatch("%S+") do
        if line ~= "" and (#escape(line .. word) > 76 or line:find("[.?!]$")) then
            text_line(line)
            line = ""
        end
        line = line == "" and word or line .. " " .. word
    end
    text_line(line)
end

local function tagged(tag, text)
    print(".TP 7\n.B " .. escape(tag):gsub('"', "\\(dq"))
    prose(text)
end

local first_to_have = {} -- an entry's name, by the name and text of an option

-- Options that an earlier entry has too are only named.
local function print_options(entry)
    local repeated, original = {}, nil
    for _, option in ipairs(entry.options or {}) do
        local text = register.describe_option(option)
        local earlier = first_to_have[option[1] .. text]
        if earlier and earlier == (original or earlier) then
            repeated[#repeated + 1], original = option[1], earlier
        else
            first_to_have[option[1] .. text] = entry.name
            tagged(option[1], text)
        end
    end
    if original then
        tagged(table.concat(repeated, ", "), "as for " .. original)
    end
end

local function print_entry(entry)
    tagged(entry.usage, entry.about)
    if not (entry.options or entry.example) then
        return
    end
    print(".RS")
    print_options(entry)
    if entry.example then
        print(".TP 2\n.I Example\n.EX")
        for line in entry.example:gmatch("[^\n]+") do
            text_line(line)
        end
        print(".EE")
    end
    print(".RE")
end

print(('.TH GCFE\\-API 3 %s "gcfe %s"'):format(arg[1], require("gcfe.c.host").version))
print [[
.nh
.ad l
.SH NAME
gcfe\-api \- the Lua interface to the general conformal field equations
.SH SYNOPSIS
.nf
gcfe = require "gcfe"
.fi
.SH DESCRIPTION
The program
.BR gcfe (1)
sets the global table
.B gcfe
by itself; plain Lua 5.4 gets the same table from
.BR require .
The method is that of Beyer, Frauendiener, Stevens and Whale (2017),
arXiv:1706.01416.
Below,
.B sim
stands for a simulation, as one of the functions under DATA returns it.
At the prompt,
.IB name ?
shows the same text as this page.]]

for _, topic in ipairs(register.topics()) do
    if #topic.entries > 0 then
        print(".SH " .. topic.name:upper())
    end
    for _, entry in ipairs(topic.entries) do
        print_entry(entry)
    end
end

print ".SH CONCEPTS"
for _, term in ipairs(require("gcfe.console.terms").rows) do
    tagged(term[1], term.about)
end

print ".SH FIELDS"
for _, run in ipairs(register.quantities()) do
    tagged(table.concat(run.names, " "), run.text)
end

print ".SH SEE ALSO\n.BR gcfe (1),\n.BR lua (1)"
