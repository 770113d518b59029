-- Waves on the scri of anti-de Sitter space: changing them, and what is said of bad ones.
local box = require "box"

local COARSE = { nrho = 17, ntheta = 6 }

local function shaped(f)
    return function(s, theta)
        return 1e-3 * f(s) * math.sin(theta) ^ 2
    end
end

local function bump(s)
    return s < 3 and math.sin(math.pi * s / 3) ^ 8 or 0
end

gcfe.test("a Lua wave can take over from the pulse that it equals", function(t)
    local sim, twin = box.struck(box.pulse(1e-3)), box.struck(box.pulse(1e-3))
    t:quiet(function()
        sim:evolve(1)
        twin:evolve(1)
        sim:boundary("right", { wave = shaped(bump) })
        sim:evolve(3.5)
        sim:boundary("right", { wave = false })
        twin:evolve(3.5)
    end)
    t:close(sim:get("psi0", 0.7, 1), twin:get("psi0", 0.7, 1), { relative = 1e-7 })
end)

gcfe.test("a wave that is not zero when it is attached, or jumps later, gets a warning", function(t)
    t:warns(function() box.struck(shaped(math.cos), COARSE) end, "it is not zero")
    t:warns(function() box.struck(shaped(math.sin), COARSE) end, "has a slope")
    t:warns(function() box.struck(box.pulse(1e-6, { start = -1 }), COARSE) end, "it is not zero")
    t:quiet(function()
        box.struck(shaped(function(s) return math.exp(-(s - 5) ^ 2) end), COARSE):evolve(0.3)
    end)
    local sim = box.struck(box.pulse(1e-3))
    sim:evolve(1)
    t:warns(function() sim:boundary("right", { wave = false }) end, "Keep the old wave")
    for power = 0, 2 do
        sim = box.struck(shaped(function(s) return s > 0.5 and math.sin(s - 0.5) ^ power or 0 end),
            COARSE)
        t:warns(function() sim:evolve(0.6) end, "the wave jumps between")
    end
    sim = box.struck(function(s) return 1e-3 * bump(s) end, COARSE)
    t:warns(function() sim:evolve(1) end, "pole")
end)

gcfe.test("the energy is held against the work, and the advice helps", function(t)
    local wave = box.pulse(1e-4, { duration = 1.5 })
    t:warns(function() box.struck(wave, { nrho = 17, ntheta = 6 }):evolve(1.5) end,
        "the energy and the work have parted")
    t:quiet(function() box.struck(wave, { nrho = 41, ntheta = 6 }):evolve(1.5) end)
    local slow = box.struck(box.pulse(1e-3, { l = 6 }), { nrho = 61, ntheta = 16 })
    t:warns(function() slow:evolve(6) end, "more points in rho")
end)

gcfe.test("a wave that no grid can take is blamed, and not the grid", function(t)
    t:warns(function() box.struck(gcfe.pulse {}, COARSE):follow_scri { to = 1 } end,
        "already strong")
    local sim = box.struck(shaped(function(s) return s > 0.5 and 10 or 0 end), COARSE)
    t:warns(function() sim:follow_scri { to = 1 } end, "the wave jumps, which no grid mends")
end)

gcfe.test("a copy, a rewind and a checkpoint go on with the same bits", function(t)
    local sim, path = box.struck(box.pulse(0.05)), os.tmpname()
    sim:evolve(1.2)
    sim:save(path)
    local runs = { sim:copy(), gcfe.load(path), sim }
    os.remove(path)
    local w = sim:follow_scri { to = 2 }
    sim:rewind(1.2)
    t:equal(w.u[1], 0)
    for _, run in ipairs(runs) do
        local own = run:follow_scri { to = 2 }
        t:equal(own.work[#own.u], w.work[#w.u])
        t:equal(own:mode("stress", 2)[#own.u], w:mode("stress", 2)[#w.u])
    end
end)

gcfe.test("the density on scri is drawn as a map", function(t)
    local path = os.tmpname() .. ".svg"
    box.struck(box.pulse(1e-3)):follow_scri { to = 2 }:plot { field = "density", file = path }
    local file <close> = assert(io.open(path))
    local text = file:read("a")
    os.remove(path)
    os.remove(path:sub(1, -5))
    t:ok(text:find("energy density") and text:find("polar angle"))
end)

gcfe.test("what means nothing there says what to use", function(t)
    local sim = gcfe.anti_de_sitter { radius = 1, nrho = 17, ntheta = 6, wave = box.pulse(1e-3) }
    local w = sim:follow_scri { to = 0.2 }
    t:error(function() sim:bondi() end, "sim:charges()")
    t:error(function() w:mode("h", 2) end, '"stress"')
    t:error(function() w:strain(1) end, '"stress"')
    t:error(function() w:save("box.h5", { format = "sxs" }) end, '"csv"')
    t:error(function() sim:boundary("right", "dissipative") end, "it is a mirror")
    t:error(function() sim:boundary("left", { wave = box.pulse(1) }) end, 'only the "right"')
    t:error(function() gcfe.anti_de_sitter { radius = 1, lambda = -0.03 } end, "at least 2,")
    t:error(function() gcfe.anti_de_sitter { radius = 1, m = 2 } end, "not both")
    t:close(gcfe.anti_de_sitter { m = 5, nrho = 17 }.options.radius, 2, 1e-14)
end)
