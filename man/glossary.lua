-- Prints docs/reference/glossary.md, from the table of terms that also drives help.
local terms = require "gcfe.console.terms"

local WIDTH = 110

-- Code stays as it is typed; elsewhere Markdown must not see emphasis, tags or cells.
local function escape(text)
    text = text:gsub("[%w.]+[.:][%a_]+%b()", "`%0`"):gsub("gcfe%.[%a_]+%b{}", "`%0`")
    return (text:gsub("[^`]*`?[^`]*`?", function(part)
        local prose, code = part:match("([^`]*)(.*)")
        return prose:gsub("[*|<]", "\\%0") .. code
    end))
end

local function paragraph(text)
    local line
    for word in text:gmatch("%S+") do
        if line and utf8.len(line .. word) >= WIDTH and word:find("^%a") then
            print(line)
            line = nil
        end
        line = line and line .. " " .. word or word
    end
    print(line)
end

local function sorted(key)
    local rows, position = {}, {}
    for i, term in ipairs(terms.rows) do
        rows[#rows + 1], position[term] = key(term) and term, i
    end
    table.sort(rows, function(a, b)
        local first, second = key(a):lower(), key(b):lower()
        return first < second or first == second and position[a] < position[b]
    end)
    return rows
end

print "# Glossary\n\n<!-- Made by man/glossary.lua from src/lua/gcfe/console/terms.lua. -->\n"
paragraph('This page explains the terms and symbols of the manual. At the prompt, `help("news")` '
    .. 'or `help("Z")` gives the same text. [The formulation](formulation.md) defines the '
    .. "notation of the formulas.")
print()
paragraph("The usual sizes come from two runs. " .. escape(terms.RUNS))

print "\n## Symbols\n\nA letter with two meanings has two rows.\n\n| symbol | meaning |\n|---|---|"
for _, term in ipairs(sorted(function(term) return term.symbol end)) do
    local anchor = term[1]:lower():gsub(" ", "-")
    print(("| %s | [%s](#%s) |"):format(term.symbol, term.gist or term[1], anchor))
end

print "\n## Terms"
for _, term in ipairs(sorted(function(term) return term[1] end)) do
    print(("\n### %s\n"):format(term[1]:gsub("^%l", string.upper)))
    paragraph(escape(term.about .. (term.size and " *Usual size:* " .. term.size or ""))
        :gsub("\\%*Usual size:\\%*", "*Usual size:*"))
    io.write(term.formula and "\n    " .. term.formula .. "\n" or "")
end
