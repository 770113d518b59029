-- The runs of the checkpoints format3_NAME.h5, which every later release must load. Each is saved
-- with its wave half way in. `make` gives the simulation, and `go_on` some numbers from later on.
local function last(list)
    return list[#list]
end

local function box(sim)
    local w = sim:follow_scri { to = 3 }
        local stress = w:mode("stress", 2, 0)
    return { last(w.energy), last(w.work), last(stress).re, last(sim.particles[1].r) }
end

local function shaken(options)
    local sim = gcfe.anti_de_sitter(options)
    sim:boundary("right", { wave = gcfe.pulse { amplitude = 0.003, duration = 3, omega = 1 } })
    sim:follow_scri { to = 1.4 }
    sim:particle { r = 2 }
    sim:follow_scri { to = 1.5 }
    return sim
end

return {
    packet = {
        make = function()
                        local packet = gcfe.packet { energy = 1e-6, duration = 24 }
            local sim = gcfe.schwarzschild { m = 1, wave = packet }
            sim:particle { r = 5 }
            sim:evolve(0.3)
            return sim
        end,
        go_on = function(sim)
                        local w, p = sim:follow_scri { to = 90 }, sim.particles[1]
            return { w:radiated {}.energy, w:reflection { omega = 0.4 }, last(p.tau) }
        end,
    },
    ball = {
        make = function()
            local sim = gcfe.de_sitter { nrho = 24, ntheta = 6 }
            sim:boundary("right", { wave = gcfe.pulse { amplitude = 0.01, duration = 1 } })
            sim:evolve(0.5)
            return sim
        end,
        go_on = function(sim)
            sim:evolve(1.5)
            return { sim:get("psi2", 0, 1).re, sim:get("psi0", 0.5, 1).re }
        end,
    },
    ads_hole = { make = function() return shaken { radius = 1, ntheta = 6 } end, go_on = box },
    ads_empty = { make = function() return shaken { ntheta = 6 } end, go_on = box },
}
