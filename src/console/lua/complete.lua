-- Tab completion. What a call's arguments may be comes from the register in gcfe.api.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local complex = require "gcfe.values.complex"
local editor = require "gcfe.c.editor"
local environment = require "gcfe.console.environment"
local lexer = require "gcfe.console.lexer"
local locals = require "gcfe.console.locals"
local register = require "gcfe.console.register"

local complete = {}

---@param list string[]
---@param map any
---@param wanted (fun(value: any): boolean)?
local function add_keys(list, map, wanted)
    for key, value in next, type(map) == "table" and map or {} do
        local is_name = type(key) == "string" and key:find("^[%a_][%w_]*$")
        if is_name and (not wanted or wanted(value)) then
            list[#list + 1] = key
        end
    end
end

---@param value any
---@return boolean
local function is_function(value)
    return type(value) == "function"
end

---@param value any
---@param separator "."|":"
---@return string[]
local function members(value, separator)
    local names, class = {}, api.classes[register.class_name(value)]
    local wanted = separator == ":" and is_function or nil
    add_keys(names, value, wanted)
    if class then
        add_keys(names, separator == ":" and class.methods or class.properties)
    elseif complex.is(value) then
        add_keys(names, separator == ":" and complex.methods or { re = true, im = true })
    else
        add_keys(names, (debug.getmetatable(value) or {}).__index, wanted)
    end
    return names
end

---@return string[]
local function variables()
    local names = api.sorted_keys(lexer.keywords)
    local others = locals.names()
    return table.move(others, 1, #others, #names + 1, names)
end

---@param callee string?
---@return Entry?
local function entry_of(callee)
    local owner, method = (callee or ""):match("^(.*)(:[%w_]+)$")
    if owner then -- the receiver may be a parameter, with no value yet
        return api.by_name[(register.class_name(locals.look_up(owner)) or "sim") .. method]
    end
    return callee and register.entry_for(locals.look_up(callee))
end

---@class CallSite
---@field entry Entry? of the innermost call that is still open
---@field in_table boolean whether the cursor is directly in a table constructor
---@field key string? the option whose value the cursor is in

---@param tokens Token[]
---@param last integer the token before the one being completed
---@return CallSite
local function call_site(tokens, last)
    local direct = lexer.name_ending_at(tokens, last) -- as in help "word"
    local site, depth, item_open = { entry = entry_of(direct) }, 0, true
    for i = direct and 0 or last, 1, -1 do
        local text = tokens[i].text
        depth = depth - (lexer.nesting[text] or 0)
        if depth == 0 and text == "," then
            item_open = false
        elseif depth == 0 and text == "=" and item_open and i > 1 then
            site.key = site.key or tokens[i - 1].text
        elseif depth < 0 then
            if site.in_table == nil then
                site.in_table = text == "{"
            end
            local callee = lexer.name_ending_at(tokens, i - 1)
            if callee or text ~= "{" then
                site.entry = entry_of(callee)
                break
            end
            depth, item_open = 0, true
        end
    end
    return site
end

---@param prefix string
---@return string[]
local function paths(prefix)
    local found = {}
    for _, path in ipairs(editor.paths(prefix)) do
        local folder <close> = io.open(path .. "/.")
        local hidden = path:find("%f[^/\0]%.[^/]*$") and not prefix:find("%f[^/\0]%.[^/]*$")
        found[#found + 1] = not hidden and path .. (folder and "/" or "") or nil
    end
    return found
end

---@param site CallSite
---@param prefix string
---@return string[]
local function strings(site, prefix)
    local entry = site.entry
    for _, option in ipairs(entry and entry.options or {}) do
        if option[1] == site.key and option[2].words then
            return option[2].words
        elseif option[1] == site.key and (option[2] == check.path or site.key == "file") then
            return paths(prefix)
        end
    end
    local words = entry and entry.words and entry.words() or {}
    if not entry or entry.takes_path and not site.in_table then
        return table.move(words, 1, prefix ~= "" and #words or 0, 1, {}), paths(prefix)
    end
    return words
end

---What may follow `key =`: the option's words or few numbers, and the variables that it would take.
---@param site CallSite
---@return string[]? values nil if nothing is known of that option
local function option_values(site)
    for _, option in ipairs(site.in_table and site.entry and site.entry.options or {}) do
        if option[1] == site.key then
            local wanted, values = option[2], {}
            for _, choice in ipairs(wanted.choices or wanted.words or {}) do
                values[#values + 1] = ("%q"):format(choice)
            end
            for _, flag in ipairs { true, false } do
                values[#values + 1] = wanted.accept(flag) ~= nil and tostring(flag) or nil
            end
            for _, name in ipairs(values[1] and {} or locals.names()) do
                local value = locals.look_up(name)
                local is_own = value ~= nil and value ~= environment.fresh_globals[name]
                local fits = is_own and name ~= "arg" and wanted.accept(value) ~= nil
                values[#values + 1] = fits and name or nil
            end
            return values
        end
    end
end

---@param site CallSite
---@return string[]
local function option_keys(site)
    local keys = {}
    for i, option in ipairs(site.in_table and site.entry and site.entry.options or {}) do
        keys[i] = option[1]
    end
    return keys
end

---@param code string
---@return string prefix the end of the code, which the candidates would replace
---@return string[] ... lists of candidates; the first with a match is used
local function candidates(code)
    local tokens = lexer.tokens(code)
    local last = tokens[#tokens]
    if last and last.unfinished then
        local prefix = last.text:sub(2)
        return prefix, strings(call_site(tokens, #tokens - 1), prefix)
    end
    local prefix = code:match("[%a_][%w_]*$") or ""
    local before = #tokens - (prefix == "" and 0 or 1)
    local separator = tokens[before] and tokens[before].text
    if separator == "." or separator == ":" then
        return prefix, members(locals.look_up(lexer.name_ending_at(tokens, before - 1) or ""),
            separator)
    elseif separator == "{" or separator == "," then
        return prefix, option_keys(call_site(tokens, before)), variables()
    end
    local values = separator == "=" and option_values(call_site(tokens, before))
    if values then -- a name that has been begun may go on into an expression
        return prefix, values, prefix ~= "" and variables() or {}
    end
    return prefix, variables()
end

---@param code string everything before the cursor
---@param word string the end of it that Readline will replace
---@return string[]
function complete.at(code, word)
    local prefix, first, second = candidates(code)
    local matches = {}
    for _, list in ipairs { first, second } do
        for _, candidate in ipairs(list) do
            if candidate:sub(1, #prefix) == prefix then
                matches[#matches + 1] = word .. candidate:sub(#prefix + 1)
            end
        end
        if #matches > 0 then
            break
        end
    end
    return matches
end

---@param code string everything up to the end of a word
---@return string? name to give help on: that word, if it is known, or else the call that is open
function complete.subject(code)
    local tokens = lexer.tokens(code)
    local name = lexer.name_ending_at(tokens, #tokens)
    local value = name and locals.look_up(name)
    local entry = entry_of(name) or register.class_name(value) and { name = name }
        or name and api.by_name[name] or call_site(tokens, #tokens).entry
    return entry and entry.name
end

return complete
