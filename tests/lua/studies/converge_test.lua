local figures = require "figures"

local function hole(nrho)
    local sim = gcfe.schwarzschild { nrho = nrho, ntheta = 8 }
    sim:boundary("right", { wave = gcfe.pulse {} })
    return sim
end

-- psi2 is off by exactly h^p (1 + i) everywhere.
local function with_error(p)
    return function(nrho)
        local sim = gcfe.minkowski { nrho = nrho, ntheta = 4 }
        sim:set("psi2", function(rho)
            return rho + gcfe.complex(1, 1) / (nrho - 1) ^ p
        end)
        return sim
    end
end

gcfe.test("a constraint is held against zero", function(t)
    local study = gcfe.converge { make = hole, nrho = { 41, 61, 121 }, at = { 0, 0.3 } }
    local sim = hole(61)
    sim:evolve(0.3)
    t:equal(study.errors[2][2], (sim:norm("G")))
    t:close(study.orders[2][1], math.log(study.errors[2][1] / study.errors[2][2], 1.5), 1e-12)
    t:close(study.orders[2][2], 4, 1)
    t:close(study.profiles[2][2].error[50],
        sim:get("G1", study.profiles[2][2].rho[50], math.pi / 2):abs(), 1e-14)
    t:ok(tostring(study):find(("%.2e +%.2f"):format(study.errors[2][3], study.orders[2][2])
        :gsub("%-", "%%-")))

    local panels = figures.of(function() study:plot() end).panels
    t:equal(#panels, 2)
    t:equal(panels[2].curves[2].y[50], study.profiles[2][2].error[50])
    local norms = figures.of(function() study:plot { kind = "norm" } end).panels[1]
    t:equal(figures.labelled(norms.curves, "s = 0.3").y[3], study.errors[2][3])
end)

gcfe.test("a field's order is right for any ratios of the grids", function(t)
    for _, p in ipairs { 1, 2.5, 4 } do
        for _, nrho in ipairs { { 21, 41, 81 }, { 21, 30, 74 } } do
            local study = gcfe.converge { make = with_error(p), nrho = nrho, at = 0,
                quantity = "psi2" }
            t:close(study.errors[1][1], math.sqrt(2) * (20 ^ -p - (nrho[2] - 1) ^ -p), 1e-12)
            t:equal(#study.orders[1], 1)
            t:close(study.orders[1][1], p, 1e-6)
        end
    end
end)

gcfe.test("errors of zero have no order, and still plot", function(t)
    local study = gcfe.converge { nrho = { 21, 41 }, at = 0.01, make = function(nrho)
        return gcfe.minkowski { nrho = nrho, ntheta = 4 }
    end }
    t:ok(study.orders[1][1] ~= study.orders[1][1])
    t:ok(tostring(study):find("0.00e%+00 +%-$"))
    t:equal(study:plot { file = "zero.svg" }, nil)
    t:equal(study:plot { file = "zero.svg", kind = "norm" }, nil)
end)

gcfe.test("a wrong study names its fault", function(t)
    for message, change in pairs {
        ["nrho must be a list of two or more increasing"] = { nrho = { 41, 21 } },
        ["at must be a time"] = { at = { 0.2, 0.1 } },
        ["three resolutions"] = { quantity = "psi0" },
        ["mixes constraints and fields"] = { quantity = { "G", "psi" } },
        ["make(21) must return a simulation, got nil"] = { make = function() end },
        ["returned a simulation with nrho = 31"] = { make = function() return hole(31) end },
        ["a watch ended the run"] = { make = function(nrho)
            local sim = hole(nrho)
            sim:watch(function() return true end)
            return sim
        end },
    } do
        t:error(function()
            gcfe.converge { make = change.make or hole, nrho = change.nrho or { 21, 41 },
                at = change.at or 0.1, quantity = change.quantity }
        end, message)
    end
end)
