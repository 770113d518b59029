-- Each check of gcfe.test must pass what is right, and fail what is wrong with both values.
local nan, inf = 0 / 0, math.huge

local function fails(t, text, method, ...)
    local passed, message = pcall(t[method], t, ...)
    assert(not passed, method .. " passed")
    assert(message:find(text, 1, true), message)
end

gcfe.test("close holds within an absolute tolerance", function(t)
    t:close(1, 1.25, 0.25)
    fails(t, "mass: got 1, wanted 1.25 within 0.2; off by 0.25", "close", 1, 1.25, 0.2, "mass")
    fails(t, "off by 1e-200", "close", 1e-200, 0, 0)
    fails(t, "got nil, wanted 1", "close", nil, 1, 1)
    fails(t, "tolerance must be", "close", 1, 1)
end)

gcfe.test("NaN and infinity fail", function(t)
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

gcfe.test("below and ok", function(t)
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
