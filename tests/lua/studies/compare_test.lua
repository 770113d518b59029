local function cells(row)
    local list = {}
    for cell in (tostring(gcfe.compare { row }):match("\n(.*)") .. "   "):gmatch("(%S.-)   ") do
        list[#list + 1] = cell
    end
    return table.concat(list, " | ")
end

gcfe.test("numbers are shown to two digits past those that agree", function(t)
    t:equal(cells { "pi", 3.14163, math.pi }, "pi | 3.141630 | 3.141593 | 3.7e-05")
    t:equal(cells { "small", 9.9e-5, 9.82e-5 }, "small | 9.900e-05 | 9.820e-05 | 8.0e-07")
    t:equal(cells { "far off", 250, 1 }, "far off | 250 | 1 | 2.5e+02")
    t:equal(cells { "note", 0.374 - 0.089 * gcfe.i, 0.37367 - 0.08896 * gcfe.i },
        "note | 0.37400 - 0.08900i | 0.37367 - 0.08896i | 3.3e-04")
    t:equal(cells { "alone", 2 / 3 }, "alone | 0.6667")
    t:equal(cells { "lost", 0 / 0, 1 }, "lost | nan | 1.000 | nan")
    t:equal(cells { "zero", 0, 0 }, "zero | 0 | 0 | 0")
end)

gcfe.test("a bad row is named", function(t)
    t:error(function() gcfe.compare { { "a", 1 }, { "b", "2" } } end, "row 2: the measured value")
    t:error(function() gcfe.compare {} end, "no rows")
end)
