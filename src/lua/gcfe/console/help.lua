-- help: the overview, one name or topic, or a search.
local api = require "gcfe.base.api"
local errors = require "gcfe.base.errors"
local host = require "gcfe.c.host"
local names = require "gcfe.looking.names"
local pager = require "gcfe.console.pager"
local register = require "gcfe.console.register"
local style = require "gcfe.base.style"
local terms = require "gcfe.console.terms"

local WIDTH = 79

---Fills lines, with a label in the margin of the first.
---@param label string
---@param margin integer
---@param text string
---@return string
local function paragraph(label, margin, text)
    local blank = (" "):rep(margin - 1)
    local lines = #label < margin and { label .. blank:sub(#label + 1) } or { label, blank }
    for word in text:gmatch("%S+") do
        local line = lines[#lines]
        if (utf8.len(line .. word) or 0) >= WIDTH and #line > #blank then
            lines[#lines + 1] = blank .. " " .. word
        else
            lines[#lines] = line .. " " .. word
        end
    end
    return table.concat(lines, "\n")
end

---@param text string
---@return string
local function heading(text)
    return style.paint(1, "heading", text)
end

---@param entry Entry
---@return string
local function entry_page(entry)
    local call, arguments = entry.usage:match("^(%S*)(.*)")
    local usage = #entry.usage > WIDTH and paragraph(call, #call + 1, arguments)
    local parts = { heading(usage or entry.usage) .. "\n" .. paragraph("", 2, entry.about) }
    local options, margin = { heading("Options") }, 0
    for _, option in ipairs(entry.options or {}) do
        margin = math.max(margin, #option[1] + 4)
    end
    for i, option in ipairs(entry.options or {}) do
        options[i + 1] = paragraph("  " .. option[1], margin, register.describe_option(option))
    end
    parts[#parts + 1] = #options > 1 and table.concat(options, "\n") or nil
    if entry.example then
        local example = entry.example:gsub("%s+$", ""):gsub("[^\n]+", "  %0")
        parts[#parts + 1] = heading("Example") .. "\n" .. example
    end
    return table.concat(parts, "\n\n")
end

---@param title string
---@param entries Entry[]
---@return string
local function listing(title, entries)
    local lines = { heading(title) }
    for i, entry in ipairs(entries) do
        lines[i + 1] = paragraph("  " .. entry.name, 22, register.summary(entry))
    end
    return table.concat(lines, "\n")
end

---@return string
local function overview()
    local lines = {}
    for _, topic in ipairs(register.topics()) do
        local listed = {}
        for _, entry in ipairs(topic.entries) do
            -- The members of lesser objects are left to the topic's own page.
            local is_main = entry.name:find("^gcfe%.") or entry.name:find("^sim[.:]")
            listed[#listed + 1] = is_main and entry.name or nil
        end
        lines[#lines + 1] = listed[1] and paragraph(topic.name, 10, table.concat(listed, " "))
    end
    return table.concat(lines, "\n") .. [[


help("sim:get")   one name; at the prompt, also sim:get?
help("Plots")     one topic
help("concepts")  what s, rho, Theta and scri are, and the units
help("news")      a term or a symbol; help("glossary") lists them
help("fields")    the fields and constraints, and what they mean
help("wave")      any other word searches all help
gcfe.demo()       lists the lessons]]
end

---@param wanted fun(run: table): any
---@return string?
local function quantity_page(wanted)
    local lines = {}
    for _, run in ipairs(register.quantities()) do
        if wanted(run) then
            lines[#lines + 1] = heading(paragraph("", 2, table.concat(run.names, " ")))
            lines[#lines + 1] = paragraph("", 6, run.text)
        end
    end
    return lines[1] and table.concat(lines, "\n")
end

---@param term Term
---@return string
local function term_page(term)
    local symbol = term.symbol and (" (%s)"):format(term.symbol) or ""
    local lines = { heading(term[1] .. symbol), paragraph("", 2, term.about) }
    lines[#lines + 1] = term.formula and paragraph("  Formula", 14, term.formula)
    lines[#lines + 1] = term.size and paragraph("  Usual size", 14, term.size)
    return table.concat(lines, "\n")
end

---@param list Term[]
---@return string?
local function terms_page(list)
    local pages, cites_run = {}, false
    for i, term in ipairs(list) do
        pages[i] = term_page(term)
        cites_run = cites_run or (term.size or ""):find("standard run")
            or (term.size or ""):find("collision")
    end
    pages[#pages + 1] = cites_run and paragraph("", 1, terms.RUNS):gsub("%f[^\n\0] ", "") or nil
    return pages[1] and table.concat(pages, "\n\n")
end

---The terms for a field; or if it has none of its own, that of its family.
---@param name string
---@return Term[]
local function terms_for(name)
    local found = terms.named(name)
    local part = name:match("^triad%.(%a+)")
    local family = part and ({ chi = "K", f = "f", W = "W", p = "P", P = "P" })[part]
        or name:match("^(c%d)_") or name:match("^%a+")
    for _, term in ipairs(not found[1] and terms.named(family) or {}) do
        found[1] = found[1] or term.formula and term
    end
    return found
end

---A quantity or a group by its name, its terms, and for one member the names of the others.
---@param name string
---@return string?
local function field_page(name)
    local group
    local page = quantity_page(function(run)
        local listed = " " .. table.concat(run.names, " ") .. " "
        local member = listed:find(" " .. name .. " ", 1, true)
        group = member and #run.names == 1 and run.group or group
        return name == "fields" or run.group == name or member
    end)
    local parts = { page }
    parts[#parts + 1] = page and terms_page(terms_for(name))
    parts[#parts + 1] = group
        and paragraph("See also", 9, table.concat(names.members(group, ""), " "))
    return page and table.concat(parts, "\n\n")
end

---@param name string
---@return string?
local function glossary_page(name)
    local basic, headings = {}, {}
    for i, term in ipairs(terms.rows) do
        basic[#basic + 1], headings[i] = term.is_basic and term or nil, term[1]
    end
    table.sort(headings, function(a, b) return a:lower() < b:lower() end)
    return name == "concepts" and terms_page(basic) or name == "glossary"
        and paragraph("Terms", 7, table.concat(headings, ", ")) .. '\n\nhelp("cut") explains one.'
        or nil
end

---What a word means as an option, and which calls have it.
---@param word string
---@return string?
local function option_page(word)
    local meanings, owners = {}, {}
    for _, entry in ipairs(api.entries) do
        for _, option in ipairs(entry.options or {}) do
            local text = option[1] == word and register.describe_option(option)
            if text then
                meanings[#meanings + 1] = not owners[text] and text or nil
                owners[text] = (owners[text] and owners[text] .. ", " or "") .. entry.name
            end
        end
    end
    for i, text in ipairs(meanings) do
        meanings[i] = paragraph("", 2, owners[text] .. ":") .. "\n" .. paragraph("", 6, text)
    end
    return meanings[1] and heading("The option " .. word) .. "\n" .. table.concat(meanings, "\n")
end

---@param wanted fun(entry: Entry): any
---@return Entry[]
local function entries_where(wanted)
    local found = {}
    for _, entry in ipairs(api.entries) do
        found[#found + 1] = wanted(entry) and entry or nil
    end
    return found
end

---@return string[]
local function words()
    local known = names.all()
    table.move({ "fields", "concepts", "glossary" }, 1, 3, #known + 1, known)
    for _, term in ipairs(terms.rows) do
        for name in (term[1] .. "," .. term.names):gmatch(" *([^,]+)") do
            known[#known + 1] = name
        end
    end
    for _, entry in ipairs(api.entries) do
        known[#known + 1] = entry.name
        known[#known + 1] = entry.name:match("[.:](.+)")
    end
    for _, topic in ipairs(register.topics()) do
        known[#known + 1] = topic.name
    end
    return known
end

local INSIDE, AT_START, WHOLE = 1, 2, 3 -- where a word was found, in a word of the text

---How well the worst word of the query is found in the text; 0 if one is missing.
---@param text string
---@param query string
---@return integer
local function match(text, query)
    local worst = WHOLE
    text = text:lower()
    for word in query:lower():gmatch("%S+") do
        local plain = word:gsub("%p", "%%%0")
        local start = (word:find("^%w") and "%f[%w]" or "") .. plain
        worst = math.min(worst, text:find(start .. "s?%f[%W]") and WHOLE
            or text:find(start) and AT_START or text:find(plain) and INSIDE or 0)
    end
    return worst
end

---Whole words come first; among equals, a match in the name, and then one in the summary.
---@param query string
---@return Entry[] found
---@return Entry[] buried those that have it only inside other words
---@return table<Entry, integer> qualities
local function search(query)
    local found, buried, qualities, rank = {}, {}, {}, {}
    for i, entry in ipairs(api.entries) do
        local texts = { entry.name, entry.usage, entry.topic, entry.about }
        for _, option in ipairs(entry.options or {}) do
            texts[#texts + 1] = option[1] .. " " .. register.describe_option(option)
        end
        local quality = match(table.concat(texts, " "), query)
        qualities[entry] = quality
        rank[entry] = 100 * quality + 10 * match(entry.name, query)
            + match(register.summary(entry), query) - i / #api.entries
        table.insert(quality > INSIDE and found or quality == INSIDE and buried or {}, entry)
    end
    table.sort(found, function(a, b)
        return rank[a] > rank[b]
    end)
    return found, buried, qualities
end

---@param query string
---@return string
local function search_page(query)
    local found, buried, qualities = search(query)
    local meaning = terms_page(terms.named(query))
    local parts, related = { meaning }, {}
    parts[#parts + 1] = option_page(query)
    if meaning then -- the answer is there, and a long list would only bury it
        for _, entry in ipairs(#query > 2 and found or {}) do
            related[#related + 1] = qualities[entry] == WHOLE and entry.name or nil
        end
        parts[#parts + 1] = related[1] and paragraph("See also", 9, table.concat(related, " "))
        return table.concat(parts, "\n\n")
    end
    parts[#parts + 1] = found[1] and listing(('Help that mentions "%s"'):format(query), found)
    parts[#parts + 1] = quantity_page(function(run)
        return match(run.about, query) > INSIDE
    end)
    local headings = {}
    for _, term in ipairs(terms.rows) do
        local has_it = match(term[1] .. " " .. term.about, query) == WHOLE
        headings[#headings + 1] = has_it and term[1] or nil
    end
    parts[#parts + 1] = headings[1] and paragraph("Terms", 19, table.concat(headings, ", "))
    for i, entry in ipairs(buried) do
        buried[i] = entry.name
    end
    parts[#parts + 1] = buried[1] and paragraph("Inside other words", 19, table.concat(buried, " "))
    if #parts == 0 then
        local nearest = errors.nearest(query, words())
        return ("No help mentions %s; %s"):format(errors.describe(query),
            nearest and ('did you mean "%s"?'):format(nearest) or "help() lists what there is.")
    end
    return table.concat(parts, "\n\n")
end

---The pages of the entries that end in a bare word such as "evolve", and where else it comes up.
---@param word string
---@return string?
local function short_name_page(word)
    local pages, others = {}, {}
    local found, _, qualities = search(word)
    for _, entry in ipairs(found) do
        if entry.name:match("[.:](.+)") == word then
            pages[#pages + 1] = entry_page(entry)
        elseif qualities[entry] == WHOLE then
            others[#others + 1] = entry.name
        end
    end
    local meaning = pages[1] and terms_page(terms.named(word))
    if meaning then
        table.insert(pages, 1, meaning)
    end
    if pages[1] and others[1] and #word > 2 then
        pages[#pages + 1] = paragraph("See also", 9, table.concat(others, " "))
    end
    return pages[1] and table.concat(pages, "\n\n")
end

---@param name string
---@return string?
local function group_page(name)
    local found = entries_where(function(entry)
        return entry.topic == name or entry.name:match("^(%w+)[.:]") == name
    end)
    local meaning = name:find("^%u") and terms_page(terms.named(name:lower()))
    return found[1] and (meaning and meaning .. "\n\n" or "") .. listing(name, found)
end

---@param name string
---@return string
local function page_for_name(name)
    local entry = api.by_name[name] or api.by_name[name:gsub("%.", ":")]
        or api.by_name[name:gsub(":", ".")]
    return entry and entry_page(entry) or field_page(name) or group_page(name)
        or glossary_page(name) or short_name_page(name) or search_page(name)
end

---@param subject any
---@return string
local function page(subject)
    if subject == nil or subject == "" or subject == "gcfe" or rawequal(subject, api.public) then
        return overview()
    elseif type(subject) == "string" then
        return page_for_name(subject)
    end
    local entry, class = register.entry_for(subject), register.class_name(subject)
    return entry and entry_page(entry) or class and group_page(class)
        or ("There is no help for %s; help() lists what there is."):format(errors.describe(subject))
end

api.define({
    name = "gcfe.help",
    usage = "help([name or word])",
    topic = "Console",
    about = "Explains a function, method, object, option, field, term or topic, or searches all "
        .. "help for a word. With no argument it lists what there is. A page that is longer than "
        .. "the screen goes through the program that PAGER names, or less. At the prompt, name? "
        .. "does the same. In the gcfe program, help is a global too.",
    example = 'help("sim:evolve")',
    words = words,
}, function(subject)
    if host.rank == 0 then
        pager.print(page(subject))
    end
end)

return {}
