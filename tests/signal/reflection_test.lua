-- One packet on Schwarzschild, against Regge and Wheeler's equation and the law of energy.
local barrier = require "barrier"
local runs = require "runs"

local MASS, ENERGY = 2, 1e-6
local sim = gcfe.schwarzschild { m = MASS,
    wave = gcfe.packet { energy = ENERGY, duration = 28 * MASS } }
local early, twin, w

gcfe.test("the run is quiet, and its first cut has the packet's energy", function(t)
    t:quiet(function()
        early = sim:follow_scri { to = 8 * MASS }
        twin = sim:copy()
        w = sim:follow_scri { to = 110 * MASS }
    end)
    t:close(w.energy[1] - MASS, ENERGY, 3e-3 * ENERGY)
    t:close(sim:horizon().mass + w:radiated {}.energy - MASS, ENERGY, 2e-2 * ENERGY)
end)

gcfe.test("the reflection is that of the potential's barrier", function(t)
    t:quiet(function()
        for _, omega in ipairs { 0.25, 0.35, 0.4, 0.5 } do
            t:close(w:reflection { omega = omega / MASS }, barrier.reflection(2, omega), 3e-3)
        end
        local band = w:reflection {}
        t:below(band.omega[1], 0.25 / MASS)
        t:equal(band.reflection[30], w:reflection { omega = band.omega[30] })
    end)
end)

gcfe.test("it warns of a signal that ends too soon, and of a faint frequency", function(t)
    t:warns(function()
        early:reflection { omega = 0.4 / MASS }
    end, "not died down")
    t:warns(function()
        w:reflection { omega = 0.05 / MASS }
    end, "held too little")
    t:error(function()
        w:reflection { l = 3 }
    end, "no packet came in with l = 3")
end)

gcfe.test("Parseval's sum is the energy radiated, and the spectrum gives the strain back",
    function(t)
        local spectrum, energy, change = w:spectrum {}, 0, 0
        local step = spectrum.omega[2] - spectrum.omega[1]
        for k, omega in ipairs(spectrum.omega) do
            energy = energy + (omega * spectrum.amplitude[k]):abs() ^ 2 * step / (32 * math.pi ^ 2)
            for sign, u in pairs { [1] = 80, [-1] = 60 } do
                change = change + sign * spectrum.amplitude[k] * step / (2 * math.pi)
                    * gcfe.complex(math.cos(omega * u), -math.sin(omega * u))
            end
        end
        t:close(energy / w:radiated {}.energy, 1, 1e-4)
        t:close(change, w:at(80) - w:at(60), 1e-2 * change:abs())
    end)

gcfe.test("it goes on with fewer points, and so do a copy, a checkpoint and a rewind", function(t)
    local path = os.tmpname()
    twin:save(path)
    local loaded = gcfe.load(path)
    os.remove(path)
    local function points(each)
        return tonumber(tostring(each):match "(%d+) x")
    end
    local before, from = points(twin), twin.s
    twin:follow_scri { to = 20 * MASS }
    t:below(points(twin), before)
    t:below(points(sim), sim.options.nrho / 4)
    t:equal(loaded:follow_scri { to = 20 * MASS }:at(35), twin:follow_scri { to = 0 }:at(35))
    t:equal(runs.fingerprint(loaded), runs.fingerprint(twin))
    twin:rewind(from)
    t:equal(points(twin), before)
    twin:follow_scri { to = 20 * MASS }
    t:equal(runs.fingerprint(twin), runs.fingerprint(loaded))
end)
