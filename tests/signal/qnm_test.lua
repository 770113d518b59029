-- gcfe.qnm, against frequencies from a separate program's continued fraction, rounded to 1e-6.
local KNOWN = { -- a, l, m, n, and omega for the mass 1
    { 0, 2, 0, 0, 0.373672, -0.088962 }, { 0, 2, 1, 1, 0.346711, -0.273915 },
    { 0, 2, 0, 2, 0.301053, -0.478277 }, { 0, 3, 0, 0, 0.599443, -0.092703 },
    { 0, 3, -3, 1, 0.582644, -0.281298 },
    { 0.5, 2, 0, 0, 0.383318, -0.087069 }, { 0.5, 2, 2, 0, 0.464123, -0.085639 },
    { 0.5, 2, -2, 0, 0.324307, -0.089032 }, { 0.5, 3, 0, 0, 0.612123, -0.090769 },
    { 0.5, 2, 0, 1, 0.359428, -0.267421 },
    { 0.9, 2, 0, 0, 0.412004, -0.078483 }, { 0.9, 2, 2, 0, 0.671614, -0.064869 },
    { 0.9, 2, -2, 0, 0.297244, -0.088281 }, { 0.9, 3, 0, 0, 0.648674, -0.082549 },
    { 0.9, 2, 0, 1, 0.393473, -0.238480 },
}

gcfe.test("the known frequencies, for any mass and either sense of the spin", function(t)
    for _, known in ipairs(KNOWN) do
        local a, l, m, n, re, im = table.unpack(known)
        t:close(gcfe.qnm { l = l, m = m, n = n, a = a }, gcfe.complex(re, im), 8e-7)
        t:close(4 * gcfe.qnm { l = l, m = -m, n = n, a = -4 * a, mass = 4 }, gcfe.complex(re, im),
            8e-7)
    end
    t:close(gcfe.qnm(), gcfe.complex(0.373671684, -0.088962316), 1e-9)
end)

gcfe.test("a large l rings as the light ring turns and spreads", function(t)
    for n = 0, 2 do
        local L, N = 30.5, n + 0.5 -- the expansion in 1 / L, through its first correction
        local ring = gcfe.complex(L - (547 / 432 + 5 * N ^ 2 / 36) / L, -N) / math.sqrt(27)
        t:close(gcfe.qnm { l = 30, n = n }, ring, 2e-4)
    end
end)

gcfe.test("near the extreme spin, the overtones lie one surface gravity apart", function(t)
    local a = 0.9999
    local root = math.sqrt(1 - a * a)
    for n = 0, 3 do
        t:close(gcfe.qnm { m = 2, n = n, a = a }.im, -(n + 0.5) * root / (2 + 2 * root),
            { relative = 0.02 })
    end
end)

gcfe.test("bad input says what is wrong", function(t)
    t:error(function() gcfe.qnm { m = 0.5 } end, "for the mass write mass = 0.5")
    t:error(function() gcfe.qnm { m = 3 } end, "m must be an integer from -2 to 2")
    t:error(function() gcfe.qnm { a = 0.5, mass = 0.5 } end, "less than the mass")
    t:error(function() gcfe.qnm { n = 8 } end, "from 0 to 7")
end)

gcfe.test("a result that may have been meant for another mass names its own", function(t)
    local omega = gcfe.qnm { m = 2 }
    t:ok(tostring(omega):find("mass = 1", 1, true))
    t:equal("" .. omega, tostring(gcfe.qnm { m = 2, mass = 1 }))
    t:equal(tostring(omega + 0), "" .. omega)
end)

gcfe.test("high overtones and a large l converge at a fast spin", function(t)
    t:close(gcfe.qnm { l = 7, m = -3, n = 6, a = 0.9899 }, gcfe.complex(1.13365966, -1.21626785),
        1e-8)
    local function omega(a) -- a mode that turns against the hole is smooth in a, up to a = 1
        return gcfe.qnm { l = 30, m = -15, n = 3, a = a }
    end
    t:close(omega(0.9999), 2 * omega(0.9989) - omega(0.9979), 1e-6)
end)

gcfe.test("the frequencies with a cosmological constant", function(t)
    for _, known in ipairs { -- lambda, mass, parity, n, omega
        { -3, 0.3125, "even", 0, 2.45503782, -0.11585272 },
        { -3, 0.3125, "odd", 0, 3.03758564, -0.71817570 },
        { -3, 1, "even", 0, 2.15571516, -0.28549650 },
        { -3, 1, "even", 1, 3.46344845, -2.57341634 },
        { -3, 1, "odd", 0, 0, -2 }, { -3, 1, "odd", 1, 3.03311419, -2.40423430 },
        { 0.02, 1, "even", 0, 0.33839143, -0.08175645 },
        { 0.1, 1, "odd", 0, 0.11791643, -0.03021049 },
    } do
        local lambda, mass, parity, n, re, im = table.unpack(known)
        t:close(10 * gcfe.qnm { lambda = lambda / 100, mass = 10 * mass, parity = parity, n = n },
            gcfe.complex(re, im), 1e-8)
    end
end)

gcfe.test("with a lambda, small and large holes have their known limits", function(t)
    for _, lambda in ipairs { -3, 3 } do
        for _, parity in ipairs { "even", "odd" } do
            t:close(gcfe.qnm { lambda = lambda, mass = 1e-4, l = 3, n = 2, parity = parity },
                gcfe.qnm { lambda = lambda, mass = 0, l = 3, n = 2, parity = parity }, 5e-3)
        end
    end
    local r = 100 -- on scri a large hole is a fluid, with sound and with shear that diffuses
    local large = { lambda = -3, mass = r * (1 + r * r) / 2 }
    t:close(gcfe.qnm(large), gcfe.complex(math.sqrt(3), -4 / (6 * r)), 1e-4)
    large.parity = "odd"
    t:close(gcfe.qnm(large), gcfe.complex(0, -4 / (3 * r)), 1e-5)
    t:error(function() gcfe.qnm { lambda = 0.2 } end, "below 1/9")
    t:error(function() gcfe.qnm { lambda = -3, a = 0.1 } end, "no spin")
end)
