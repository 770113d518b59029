-- The checks that a test case gets as `t`. Each comparison is written so that NaN fails it.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local errors = require "gcfe.base.errors"
local host = require "gcfe.c.host"

local class = api.class("t", "test case")

---@param value any
---@return number? re nil unless the value is a real or complex number
---@return number? im
local function parts(value)
    local meta = getmetatable(value)
    if type(value) == "number" then
        return value + 0.0, 0.0
    elseif meta and meta == getmetatable(api.public.i) then
        return value.re + 0.0, value.im + 0.0
    end
end

---@param x number
---@return string the fewest digits that read back as x
local function digits(x)
    if x ~= x then
        return "nan"
    end
    local short = ("%.15g"):format(x)
    return tonumber(short) == x and short or ("%.17g"):format(x)
end

---@param value any
---@return string
local function exact(value)
    local re, im = parts(value)
    if type(value) == "string" then
        return (("%q"):format(value):gsub("\n", "n"))
    elseif not re then
        return errors.describe(value)
    elseif type(value) == "number" then
        return math.type(value) == "integer" and tostring(value) or digits(re)
    end
    return ("%s %s %si"):format(digits(re), im < 0 and "-" or "+", digits(math.abs(im)))
end

---The case whose check began last.
---@type {checks: integer, failed: string?}
local current

---@param holds any
---@param label any
---@param format string
---@param ... any
local function expect(holds, label, format, ...)
    if not holds then
        local message = (label == nil and "" or tostring(label) .. ": ") .. format:format(...)
        current.failed = current.failed or host.where() .. message
        errors.fail("%s", message)
    end
end

---A vector holds its three items under x, y and z too. Those need no second look.
---@param vector table
---@param key any
---@return boolean
local function is_alias(vector, key)
    local index = ({ x = 1, y = 2, z = 3 })[key]
    return index ~= nil and #vector == 3 and rawequal(vector[key], vector[index])
end

---Where two values first differ; plain tables are compared by content.
---@param got any
---@param want any
---@param path string
---@param seen table<table, table> the pairs already under comparison
---@return string?
local function difference(got, want, path, seen)
    if got == want or seen[got] and seen[got] == want then
        return nil
    elseif not (check.table.accept(got) and check.table.accept(want)) then
        return ("got %s, wanted %s%s"):format(exact(got), exact(want),
            path == "" and "" or ", at " .. path)
    end
    seen[got] = want
    for _, keys in ipairs { want, got } do
        for key in pairs(keys) do
            local found = not is_alias(keys, key)
                and difference(got[key], want[key], path .. "[" .. exact(key) .. "]", seen)
            if found then
                return found
            end
        end
    end
end

---@param entry table an Entry, less its topic, whose example is the body of a test case
---@param method function
local function define(entry, method)
    entry.topic = "Testing"
    entry.example = ('gcfe.test("%s", function(t)\n  %s\nend)'):format(entry.name, entry.example)
    api.define(entry, method)
    local key = entry.name:match(":(.*)")
    local call = class.methods[key]
    class.methods[key] = function(self, ...)
        current = class.state(self) or { checks = 0 }
        current.checks = current.checks + 1
        return call(self, ...)
    end
end

---@param re number
---@param im number
---@return number
local function modulus(re, im)
    local scale = math.abs(re) + math.abs(im) -- keeps the squares from underflow
    return check.positive.accept(scale)
        and scale * math.sqrt((re / scale) ^ 2 + (im / scale) ^ 2) or scale
end

---@param list table
---@param other table
---@return table list the same; or as a list, if it is {x =, y =, z =} and the other a list of three
local function like(list, other)
    local is_named = #list == 0 and list.x and list.y and list.z
    return is_named and #other == 3 and { list.x, list.y, list.z } or list
end

---Where two numbers, or two lists or tables of them, first differ by too much.
---@param got any
---@param want any
---@param tolerance {absolute: number, relative: number}
---@param path string
---@return string?
local function excess(got, want, tolerance, path)
    local at = path == "" and "" or ", at " .. path
    if check.table.accept(got) and check.table.accept(want) then
        got, want = like(got, want), like(want, got)
        if #got ~= #want then
            return ("got %d items, wanted %d%s"):format(#got, #want, at)
        end
        for _, keys in ipairs { want, got } do
            for key in pairs(keys) do
                local found = (keys == want or want[key] == nil) and not is_alias(keys, key)
                    and excess(got[key], want[key], tolerance, path .. "[" .. exact(key) .. "]")
                if found then
                    return found
                end
            end
        end
        return nil
    end
    local got_re, got_im = parts(got)
    local want_re, want_im = parts(want)
    if not (got_re and want_re) then
        return ("got %s, wanted %s%s; both must be numbers, or both lists"):format(exact(got),
            exact(want), at)
    end
    local distance = modulus(got_re - want_re, got_im - want_im)
    local allowed = tolerance.absolute
        + (tolerance.relative > 0 and tolerance.relative * modulus(want_re, want_im) or 0)
    local within = check.is_finite(distance) and distance <= allowed
    return not within and ("got %s, wanted %s within %g%s; off by %.3g"):format(exact(got),
        exact(want), allowed, at, distance) or nil
end

define({
    name = "t:close",
    usage = "t:close(got, want, tolerance [, label])",
    about = "Checks that two real or complex numbers differ by at most the tolerance. Two lists "
        .. "are compared item by item, and so are vectors such as a spin. "
        .. "The tolerance is a number, which is absolute, or a table "
        .. "of the options below, which add up. NaN fails.",
    options = {
        { "relative", check.non_negative, default = 0, about = "the part of |want| allowed" },
        { "absolute", check.non_negative, default = 0, about = "the distance allowed" },
    },
    example = "t:close(gcfe.i * gcfe.i, -1, 1e-15)\n"
        .. "  t:close({ 1001, 2002 }, { 1000, 2000 }, { relative = 2e-3 })",
}, function(_, got, want, tolerance, label)
    if not (check.table.accept(tolerance) and next(tolerance)) then
        tolerance = { absolute = check.non_negative(tolerance, "t:close: tolerance") }
    end
    local found = excess(got, want, check.options("t:close", tolerance), "")
    expect(not found, label, "%s", found)
end)

define({
    name = "t:equal",
    usage = "t:equal(got, want [, label])",
    about = "Checks that two values are exactly equal. Plain tables are compared by content.",
    example = "t:equal({ 1 + 1, 'x' }, { 2, 'x' })",
}, function(_, got, want, label)
    local found = difference(got, want, "", {})
    expect(not found, label, "%s", found)
    if got == nil and not (errors.source_here() or ""):find("%f[%w_]nil%f[^%w_]") then
        errors.warn_here("t:equal: both values are nil, as two misspelt names would be; if that "
            .. "is meant, write t:equal(value, nil)")
    end
end)

define({
    name = "t:below",
    usage = "t:below(got, bound [, label])",
    about = "Checks that a real number is less than the bound. NaN fails.",
    example = "t:below(math.sin(math.pi), 1e-15)",
}, function(_, got, bound, label)
    expect(type(got) == "number" and type(bound) == "number" and got < bound, label,
        "got %s, wanted less than %s", exact(got), exact(bound))
end)

define({
    name = "t:above",
    usage = "t:above(got, bound [, label])",
    about = "Checks that a real number is greater than the bound. NaN fails.",
    example = "t:above(math.pi, 3)",
}, function(_, got, bound, label)
    expect(type(got) == "number" and type(bound) == "number" and got > bound, label,
        "got %s, wanted more than %s", exact(got), exact(bound))
end)

define({
    name = "t:skip",
    usage = "t:skip([why])",
    about = "Ends the case here, and reports it as skipped, with the reason.",
    example = 'if not os.getenv("LONG") then t:skip("set LONG to run this") end',
}, function(state, why)
    state.skipped = why == nil and "" or check.string(why, "t:skip: why")
    error(state.self)
end)

define({
    name = "t:ok",
    usage = "t:ok(value [, label])",
    about = "Checks that a value is neither false, nil nor NaN.",
    example = "t:ok(math.pi > 3, 'pi is more than 3')",
}, function(_, value, label)
    expect(value and value == value, label, "got %s, wanted a true value", exact(value))
end)

define({
    name = "t:order",
    usage = "t:order(errors, expected [, options])",
    about = "Checks an order of convergence. The errors are a list from the coarsest grid to the "
        .. "finest, and each refinement must show at least the expected order, less the "
        .. "tolerance. Returns the measured orders.",
    options = {
        { "tolerance", check.non_negative, default = 0.3, about = "the shortfall allowed" },
        {
            "ratio",
            check.that("a number above 1", function(x) return check.is_finite(x) and x > 1 end),
            default = 2,
            about = "the factor by which the spacing shrinks",
        },
    },
    example = "t:order({ 1.6e-3, 1.0e-4, 6.3e-6 }, 4)",
}, function(_, sizes, expected, options)
    check.table(sizes, "t:order: errors")
    check.positive(expected, "t:order: expected")
    options = check.options("t:order", options)
    expect(#sizes >= 2, "t:order", "errors must hold two numbers or more, got %d", #sizes)
    for i = 1, #sizes do
        check.positive(sizes[i], ("t:order: errors[%d]"):format(i))
    end
    local orders = {}
    for i = 1, #sizes - 1 do
        orders[i] = math.log(sizes[i] / sizes[i + 1], options.ratio)
        expect(orders[i] >= expected - options.tolerance, nil,
            "got order %.2f, wanted %g (at least %g); errors[%d] is %.3g and errors[%d] is %.3g",
            orders[i], expected, expected - options.tolerance, i, sizes[i], i + 1, sizes[i + 1])
    end
    return orders
end)

define({
    name = "t:error",
    usage = "t:error(fn [, text])",
    about = "Checks that calling fn raises an error whose message contains the text. "
        .. "The text is plain, not a pattern. Returns the message.",
    example = "t:error(function() gcfe.minkowski{ nrho = -1 } end, 'nrho')",
}, function(state, body, text)
    check.func(body, "t:error: fn")
    text = text == nil and "" or check.string(text, "t:error: text")
    local returned, problem = pcall(body)
    host.poll()
    if rawequal(problem, state.self) then
        error(problem) -- t:skip ends the whole case
    end
    expect(not returned, nil, "got no error, wanted one with %s", exact(text))
    local message = tostring(problem)
    expect(message:find(text, 1, true), nil, "got the error %s, wanted one with %s",
        exact(message), exact(text))
    return message
end)

---@param warnings string[]
---@return string
local function quoted(warnings)
    local texts = {}
    for i, warning in ipairs(warnings) do
        texts[i] = exact(warning)
    end
    return (#texts == 1 and "the warning " or "the warnings ") .. table.concat(texts, ", ")
end

define({
    name = "t:warns",
    usage = "t:warns(fn [, text])",
    about = "Checks that calling fn gives a warning that contains the text. The text is plain, "
        .. "not a pattern. No warning of fn is printed. Returns that warning, and the list of all.",
    example = "t:warns(function() gcfe.complex(1, 2, 3) end, 'ignores 3')",
}, function(_, body, text)
    check.func(body, "t:warns: fn")
    text = text == nil and "" or check.string(text, "t:warns: text")
    local warnings = errors.collect_warnings(body)
    for _, warning in ipairs(warnings) do
        if warning:find(text, 1, true) then
            return warning, warnings
        end
    end
    expect(false, nil, "got %s, wanted one%s", warnings[1] and quoted(warnings) or "no warning",
        text == "" and "" or " with " .. exact(text))
end)

define({
    name = "t:quiet",
    usage = "t:quiet(fn)",
    about = "Checks that calling fn gives no warning. Returns what fn returns.",
    example = "t:quiet(function() gcfe.minkowski{ nrho = 21, ntheta = 8 }:evolve(0.02) end)",
}, function(_, body)
    local results = table.pack(errors.collect_warnings(check.func(body, "t:quiet: fn")))
    expect(#results[1] == 0, nil, "got %s, wanted none", quoted(results[1]))
    return table.unpack(results, 2, results.n)
end)

-- t:skip raises the instance itself, and leaves its reason in the state's `skipped`.
return class
