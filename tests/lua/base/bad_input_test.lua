-- A seeded property test over the whole register. Each public function's own example supplies a
-- valid call; then each argument and option in turn is spoiled. GCFE_SEED picks another seed.
local api = require "gcfe.base.api"
local runs = require "runs"
local simulations = require "gcfe.running.sim"

local SEED = tonumber(os.getenv("GCFE_SEED")) or 1
local POLLS = 3000 -- a call that is still at work after this many is interrupted

-- These take any value, and the checks of a test case exist to raise errors.
local TAKES_ANYTHING = { ["gcfe.complex"] = true, ["gcfe.help"] = true, ["gcfe.show"] = true,
    ["gcfe.real"] = true, ["gcfe.imag"] = true, ["gcfe.abs"] = true, ["gcfe.arg"] = true }

-- An earlier release ignored whatever stood here, so a value that is no table only gets a warning.
local WAS_IGNORED = { ["sim:copy options"] = true, ["gcfe.demo options"] = true }

local function is_exempt(entry)
    return entry.name:find("^t:") or TAKES_ANYTHING[entry.name]
end

local NEVER_VALID = { 0 / 0, math.huge, -math.huge, io.stdout, coroutine.create(print) }
local NO_SIZE = { 0, -1, 0.5, 1e300, math.maxinteger, math.mininteger }
local SIZES = { n = true, nrho = true, ntheta = true, nphi = true, steps = true, l = true }
local OFF_THE_GRID = { -1, 90, 1e300 }
local DOUBTFUL = {
    0, -1, 0.5, 1e-300, 1e300, -1e300, math.maxinteger, math.mininteger, true, false, "", "a\0b",
    "%s\n", ("x"):rep(5000), {}, { {} }, { 1, 2, 3 }, { 2, 1 }, { 0 / 0, 1 }, { -1e300, 1e300 },
    { { 1, 2 }, { 3 } }, { [true] = 1 }, gcfe.i, gcfe.pulse {}, function() end,
    function() return 0 / 0 end, function() return {} end,
}

local function shallow_copy(original)
    local copy = {}
    for key, value in pairs(original) do
        copy[key] = value
    end
    return copy
end

---The arguments of the first call that the entry's example makes to it. The example ends there.
local function valid_arguments(entry, holder, key)
    local original, arguments = holder[key], nil
    holder[key] = function(...)
        arguments = table.pack(...)
        error("found", 0)
    end
    local quiet = setmetatable({ print = function() end }, { __index = _G })
    pcall(assert(load(entry.example, entry.name, "t", quiet)))
    holder[key] = original
    return arguments
end

---The words of each parameter in a usage such as "sim:get(name, rho, theta [, {phi =}])". A table
---of options is called "options".
local function parameters(entry)
    local inside = entry.usage:gsub("%b{}", " options "):sub(#entry.name + 1)
    if inside == " options " then
        return { { "argument", "options" } }
    end
    local list = {}
    for part in inside:gmatch("[^,]+") do
        local words = {}
        for word in part:gmatch("%a+") do
            words[#words + 1] = word ~= "or" and word or nil
        end
        list[#list + 1] = words[1] and words or nil
    end
    return list
end

---Every place that a value can go: {position =, key = for an option, words = that may name it}.
local function slots(entry, offset)
    local found = {}
    for index, words in ipairs(parameters(entry)) do
        local position = offset + index
        found[#found + 1] = { position = position, words = words }
        for _, option in ipairs(words[#words] == "options" and entry.options or {}) do
            found[#found + 1] = { position = position, key = option[1], words = { option[1] } }
        end
    end
    return found
end

local function spoil(arguments, slot, value)
    local spoiled = shallow_copy(arguments)
    spoiled.n = math.max(arguments.n, slot.position)
    if slot.key then
        local options = arguments[slot.position]
        spoiled[slot.position] = type(options) == "table" and shallow_copy(options) or {}
        spoiled[slot.position][slot.key] = value
    else
        spoiled[slot.position] = value
    end
    return spoiled
end

local function names_it(message, words)
    for _, word in ipairs(words) do
        if message:find("%f[%w]" .. word .. "%f[%W]") then
            return true
        end
    end
    return false
end

---Makes one call. It may succeed only if the value is doubtful; else it must fail cleanly.
local function try(t, fn, arguments, slot, value, must_fail)
    local spoiled = spoil(arguments, slot, value)
    local sim = simulations.state(spoiled[1]) and spoiled[1]:copy()
    local before = sim and runs.fingerprint(sim)
    spoiled[1] = sim or spoiled[1]
    local ok, message
    runs.warnings(function()
        ok, message = runs.interrupted(POLLS, fn, table.unpack(spoiled, 1, spoiled.n))
    end)
    local label = ("seed %d, %s = %.40s: %s"):format(SEED, slot.words[1],
        tostring(value):gsub("%c", "?"), ok and "accepted" or message)
    if must_fail then
        t:ok(not ok and names_it(message, slot.words), label)
    end
    if not ok and message ~= "interrupted" then
        t:ok(message:find("_test%.lua:%d+: ") or message:find("runs%.lua:%d+: "), label)
        t:ok(not (message:find("attempt to") or message:find("bad argument")), label)
        t:ok(not sim or sim.s > arguments[1].s and not must_fail or runs.fingerprint(sim) == before,
            label)
    end
    if sim then
        sim:free()
    end
end

local function spoil_each_slot(t, entry, fn, arguments)
    local is_method = entry.name:find(":")
    for _, slot in ipairs(slots(entry, is_method and 1 or 0)) do
        local word = slot.words[1]
        local coordinate = word == "theta" or word == "rho" and is_method
        local size = SIZES[word] and not (word == "n" and entry.name == "gcfe.qnm") -- an overtone
        local out_of_range = size and NO_SIZE or coordinate and OFF_THE_GRID or {}
        for _, list in ipairs { NEVER_VALID, out_of_range } do
            for _, value in ipairs(list) do
                try(t, fn, arguments, slot, value, not WAS_IGNORED[entry.name .. " " .. word])
            end
        end
        for _ = 1, os.getenv("GCFE_SEED") and 40 or 4 do
            try(t, fn, arguments, slot, DOUBTFUL[math.random(#DOUBTFUL)], false)
        end
    end
    if is_method and getmetatable(arguments[2]) ~= getmetatable(arguments[1]) then
        t:error(function() fn(table.unpack(arguments, 2, arguments.n)) end, "with a colon")
    end
end

for _, entry in ipairs(api.entries) do
    local owner, key = entry.name:match("^(%w+)[.:]([%w_]+)$")
    local holder = owner == "gcfe" and api.public or (api.classes[owner] or {}).methods
    local fn = holder and rawget(holder, key)
    if type(fn) == "function" and not is_exempt(entry) then
        gcfe.test(entry.name .. " refuses bad input cleanly", function(t)
            math.randomseed(SEED, #entry.usage)
            local arguments = valid_arguments(entry, holder, key)
            t:ok(arguments, "the example calls it")
            spoil_each_slot(t, entry, fn, arguments)
        end)
    end
end
