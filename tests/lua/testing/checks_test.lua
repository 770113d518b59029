-- Each check of gcfe.test must pass what is right, and fail what is wrong with both values.
local nan, inf = 0 / 0, math.huge

-- A spare case takes the failures, which would draw a warning to the case that caught them.
local spare
gcfe.test("a check passes", function(t) spare = t t:ok(true) end)

local function fails(t, text, method, ...)
    local passed, message = pcall(spare[method], spare, ...)
    assert(not passed, method .. " passed")
    t:ok(message:find(text, 1, true), message)
end

gcfe.test("close holds within an absolute tolerance", function(t)
    t:close(1, 1.25, 0.25)
    fails(t, "mass: got 1, wanted 1.25 within 0.2; off by 0.25", "close", 1, 1.25, 0.2, "mass")
    fails(t, "off by 1e-200", "close", 1e-200, 0, 0)
    fails(t, "got nil, wanted 1", "close", nil, 1, 1)
    fails(t, "tolerance must be", "close", 1, 1)
end)

gcfe.test("a relative tolerance is a part of what is wanted", function(t)
    t:close(125, 100, { relative = 0.25 })
    t:close(gcfe.complex(3, 5), gcfe.complex(3, 4), { relative = 0.125, absolute = 0.376 })
    fails(t, "wanted 100 within 21; off by 25", "close", 125, 100, { relative = 0.21 })
    fails(t, "wanted inf", "close", 1, inf, { relative = 1 })
    fails(t, 'did you mean "relative"', "close", 1, 1, { relativ = 1 })
    fails(t, "tolerance must be", "close", 1, 1, {})
end)

gcfe.test("close compares lists item by item", function(t)
    t:close({ 1, { gcfe.i, 200 } }, { 1.01, { gcfe.i, 202 } }, { relative = 0.01 })
    fails(t, "wanted 4 within 0.5, at [2][1]", "close", { 1, { 3 } }, { 1, { 4 } }, 0.5)
    fails(t, "got 1 items, wanted 2", "close", { 1 }, { 1, 2 }, 9)
    fails(t, 'got 1, wanted nil, at ["x"]', "close", { x = 1 }, {}, 9)
    fails(t, "or both lists", "close", { 1 }, 1, 9)
    fails(t, "got nan", "close", { 1, nan }, { 1, 1 }, 9)
end)

gcfe.test("a vector is its three items", function(t)
    local spin = { 0, 0, 0.5, x = 0, y = 0, z = 0.5 }
    t:close(spin, { 0, 0, 0.51 }, 0.02)
    t:close({ x = 0, y = 0, z = 0.5 }, spin, 0)
    t:equal({ 0, 0, 0.5 }, spin)
    fails(t, "got 0.5, wanted 0.6 within 0.02, at [3]", "close", spin, { 0, 0, 0.6 }, 0.02)
end)

gcfe.test("NaN and infinity fail", function(t)
    fails(t, "got nan", "above", nan, -inf)
    fails(t, "got nan", "close", nan, 0, 1e300)
    fails(t, "wanted nan", "close", 0, nan, 1e300)
    fails(t, "got inf", "close", inf, inf, 1)
    fails(t, "got nan", "below", nan, inf)
    fails(t, "got nan", "equal", nan, nan)
    fails(t, "got nan", "ok", nan)
    fails(t, "errors[2]", "order", { 1, nan }, 4)
end)

gcfe.test("equal compares tables by content, and shows every digit", function(t)
    local a, b = {}, {}
    a.self, b.self = a, b
    t:equal(a, b)
    t:equal({ 1, { x = "y" } }, { 1.0, { x = "y" } })
    fails(t, 'got 2, wanted nil, at [1]["x"]', "equal", { { x = 2 } }, { {} })
    fails(t, "got 0.30000000000000004, wanted 0.3", "equal", 0.1 + 0.2, 0.3)
end)

gcfe.test("below, above and ok", function(t)
    t:above(2, 1)
    fails(t, "got 2, wanted more than 2", "above", 2, 2)
    t:below(1, 2)
    t:ok(0)
    fails(t, "got 2, wanted less than 2", "below", 2, 2)
    fails(t, "got false", "ok", false)
end)

gcfe.test("order looks at every refinement", function(t)
    t:close(t:order({ 81, 1 }, 4, { ratio = 3 })[1], 4, 1e-14)
    t:order({ 8, 1 }, 4, { tolerance = 1 })
    fails(t, "got order 3.00, wanted 4", "order", { 128, 8, 1 }, 4)
    fails(t, "two numbers or more", "order", { 1 }, 4)
end)

gcfe.test("error wants an error with the plain text", function(t)
    t:equal(t:error(function() error("50% (a)", 0) end, "% (a"), "50% (a)")
    fails(t, "got no error", "error", function() end, "x")
    fails(t, 'got the error "abc", wanted one with "a.c"', "error", function()
        error("abc", 0)
    end, "a.c")
end)

gcfe.test("warns wants a warning with the text, and quiet none", function(t)
    local function slip() return gcfe.complex(1, 2, 3) end
    for _ = 1, 2 do -- also one that is printed only once for its line
        t:ok(t:warns(slip, "ignores 3"):find("gcfe.complex takes 2 arguments"))
    end
    fails(t, 'got no warning, wanted one with "x"', "warns", function() end, "x")
    fails(t, 'wanted one with "ignores 4"', "warns", slip, "ignores 4")
    fails(t, "ignores 3", "quiet", slip)
    t:equal({ t:quiet(function() return 1, t:warns(slip) and 2 end) }, { 1, 2 })
end)
