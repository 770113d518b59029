-- math and the functions of gcfe, on complex numbers and on lists.
local i = gcfe.i

gcfe.test("math takes complex numbers", function(t)
    for _, z in ipairs { 0.3 - 2 * i, -4 + 1e-9 * i, 0.009 * i } do
        t:close(math.exp(math.log(z)), z, { relative = 1e-15 })
        t:close(math.sqrt(z) ^ 2, z, { relative = 1e-15 })
        t:close(math.cos(z) + i * math.sin(z), math.exp(i * z), 1e-14)
    end
    t:close({ math.abs(3 + 4 * i), math.log(-100 + 0 * i, 10).re }, { 5, 2 }, 1e-15)
    t:close(math.sin(1e-9 * i), 1e-9 * i, { relative = 1e-15 })
    t:equal({ math.type(math.abs(-2)), math.log(8, 2), math.max(1, 3, 2) }, { "integer", 3, 3 })
    t:error(function() return math.abs("x") + 1 end, "bad argument #1 to 'abs'")
end)

gcfe.test("a plain number has the members of a complex one", function(t)
    local x = -4
    t:equal({ x:abs(), x.re, x.im, x:conj(), x:sqrt(), x:arg() }, { 4, -4, 0, -4, 2 * i, math.pi })
    t:error(function() return x.mass end, "attempt to index a number")
end)

gcfe.test("lists go item by item", function(t)
    local list = { { 3 + 4 * i, -1 }, { 2, -6 * i } }
    t:equal(gcfe.real(list), { { 3, -1 }, { 2, 0 } })
    t:equal(gcfe.imag(list), { { 4, 0 }, { 0, -6 } })
    t:equal({ gcfe.max(math.abs(list)) }, { 6, 2, 2 })
    t:equal({ math.max { 1, 5, 2 }, gcfe.min { 3, 1, 1 } }, { 5, 1, 2 })
    t:equal(select(2, gcfe.max { 1, 0 / 0, 2 }), 2)
    t:error(function() gcfe.max(list) end, "gcfe.abs")
    t:error(function() gcfe.max {} end, "empty")
    t:error(function() gcfe.abs { 1, "2" } end, '"2" in the list')
end)

gcfe.test("i stays i", function(t)
    t:warns(function() i.re = 5 end, "stays i")
    t:equal(i * i, gcfe.complex(-1))
    local own = 1 * i
    own.re = 5
    t:equal(own, gcfe.complex(5, 1))
end)
