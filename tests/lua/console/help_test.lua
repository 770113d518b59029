-- Everything public has help, and every example in the help runs.
local api = require "gcfe.base.api"
local register = require "gcfe.console.register"

local function help_on(subject)
    local original, text = _G.print, nil
    rawset(_G, "print", function(page) text = page end)
    help(subject)
    rawset(_G, "print", original)
    return text
end

gcfe.test("every public function, method and property has an entry", function(t)
    for key in pairs(gcfe) do
        t:ok(api.by_name["gcfe." .. key], "help for gcfe." .. key)
    end
    for name, class in pairs(api.classes) do
        for separator, members in pairs { [":"] = class.methods, ["."] = class.properties } do
            for key in pairs(members) do
                t:ok(api.by_name[name .. separator .. key], "help for " .. name .. separator .. key)
            end
        end
    end
end)

gcfe.test("every entry is complete, and its page fits 80 columns", function(t)
    local topics = register.topics()
    t:equal(topics[#topics].name, "Console", "a topic that has no place in the order comes last")
    local too_wide = {}
    for _, entry in ipairs(api.entries) do
        t:ok(entry.usage and entry.about:find("%S.*[.)]$"), entry.name .. ": usage and about")
        for _, option in ipairs(entry.options or {}) do
            t:ok(option.about, entry.name .. ": about " .. option[1])
        end
        for line in help_on(entry.name):gmatch("[^\n]+") do
            too_wide[#too_wide + 1] = utf8.len(line) > 80 and entry.name or nil
        end
    end
    t:equal(table.concat(too_wide, " "), "", "pages that are too wide")
end)

gcfe.test("a function and an object find their help", function(t)
    t:equal(help_on(gcfe.pulse), help_on("gcfe.pulse"))
    t:ok(help_on(gcfe.minkowski { nrho = 21 }):find("sim:evolve", 1, true))
    t:ok(help_on(print):find("no help", 1, true))
end)

gcfe.test("a search puts whole words first, and sets those inside others apart", function(t)
    local page = help_on("wave")
    t:below(page:find("sim:boundary  ", 1, true), (page:find("w.energy", 1, true)), "a waveform's")
    t:ok(help_on("speed"):find("^[^\n]*\n  sim:speeds"), "the name counts most")
    local found, buried = help_on("ring"):match("^(.*)Inside other words(.*)$")
    t:ok(found:find("w:ringdown", 1, true) and not found:find("gcfe.show", 1, true))
    t:ok(buried:find("gcfe.show", 1, true), 'it has "strings"')
end)

gcfe.test("the ideas are explained", function(t)
    t:ok(help_on("scri"):find("^scri.*\n  Null infinity"))
    t:ok(help_on("s"):find("not a clock"))
    t:ok(help_on("concepts"):find("not metres"))
end)

gcfe.test("a term has a paragraph, and a name with two meanings has both", function(t)
    for word, texts in pairs {
        news = { "carries energy", "Formula" }, Strain = { "stretches" }, nrho = { "Usual size" },
        ["quasi-normal modes"] = { "bell" }, Z = { "Codazzi", "curl χ", "rms", "gcfe.slice" },
        psi4 = { "frame of the grid", "differ by a factor" }, h = { "strain (h)", "one-form (h)" },
        m = { "mass of the hole", "nothing to do with the mass" }, Z12 = { "curl χ" },
        rewind_mb = { "The option", "gcfe.kerr" }, glossary = { "event horizon" },
    } do
        for _, text in ipairs(texts) do
            t:ok(help_on(word):gsub("%s+", " "):find(text, 1, true), word .. ": " .. text)
        end
    end
end)

gcfe.test("every field and constraint has a formula and a usual size", function(t)
    for _, name in ipairs(require("gcfe.looking.names").all()) do
        t:ok(help_on(name):find("Usual size") and (name == "constraints"
            or help_on(name):find("Formula")), name)
    end
end)

gcfe.test("the usual sizes of the constraints are those of the standard run", function(t)
    local sim = gcfe.schwarzschild {}
    sim:boundary("right", { wave = gcfe.pulse {} })
    sim:evolve(0.5)
    for name, norms in pairs(sim:constraints()) do
        local stated = help_on(name):gsub("%s+", " "):match("its rms is (%S+),")
        t:close(norms.rms, tonumber(stated), { relative = 0.5 }, name)
    end
end)

gcfe.test("the manual's glossary is what the table of terms gives", function(t)
    local source = os.getenv("GCFE_SOURCE")
    local made <close> = io.popen('"$GCFE" "$GCFE_SOURCE/man/glossary.lua"')
    local kept <close> = io.open(source .. "/docs/reference/glossary.md")
    t:ok(made:read("a") == kept:read("a"),
        "run: build/gcfe man/glossary.lua > docs/reference/glossary.md")
end)

-- Each in a process and a folder of its own, as a user who copies it would run it.
for number, entry in ipairs(api.entries) do
    if entry.example then
        gcfe.test("the example of " .. entry.name, function(t)
            local shell <close> = io.popen(
                ('mkdir %d && cd %d && "$GCFE" - >stdout 2>stderr'):format(number, number), "w")
            local succeeded = shell:write(entry.example) and shell:close()
            local stderr <close> = io.open(number .. "/stderr")
            t:equal(stderr:read("a"), "", "stderr")
            t:ok(succeeded)
        end)
    end
end
