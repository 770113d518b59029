-- Loads the checkpoints of format 2, and goes on. format2.txt has what their writer printed.
-- The scheme is the same, so the tolerances allow only for the rounding of another CPU.
local report = require "report"

local here = os.getenv("GCFE_SOURCE") .. "/tests/release/"
local runs = loadfile(here .. "make_format2.lua")("runs")

local function state(label, sim, w, modes, times)
    local bondi, psi2 = sim:bondi(), sim:get("psi2", 0.6, 1.1, { phi = 0.7 })
    report.numbers(label .. " clock", 1e-9, sim.s, sim.steps, sim.u, #w.u)
    report.numbers(label .. " charges", 1e-10, bondi.energy, table.unpack(bondi.momentum, 1, 3))
    report.numbers(label .. " fields", 1e-9, psi2, sim:get("r", 0.6, 1.1), sim:norm("G"))
    for _, mode in ipairs(modes) do
        for _, field in ipairs { "psi4", "news", "h" } do
            report.numbers(("%s %s %d %d"):format(label, field, mode[1], mode[2]), 1e-10,
                report.sampled(w, w:mode(field, mode[1], mode[2]), times))
        end
    end
end

for _, case in ipairs {
    { name = "sphere", to = 5, modes = { { 2, 2 }, { 2, -2 }, { 3, -1 } } },
    { name = "holes", to = 12, modes = { { 2, 0 }, { 3, 0 } } },
} do
    local sim = gcfe.load(("%sformat2_%s.h5"):format(here, case.name))
    state(case.name .. " stored", sim, sim:follow_scri { to = 0 }, case.modes, { 0, 1, 1.9 })
    state(case.name .. " later", sim, sim:follow_scri { to = case.to }, case.modes,
        { case.to - 2, case.to - 1, case.to - 0.1 })
    local fresh, w = runs[case.name]()
    state(case.name .. " anew", fresh, w, case.modes, { fresh.u - 0.5, fresh.u - 0.1 })
end
