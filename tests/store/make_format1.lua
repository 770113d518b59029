-- Made format1.h5, which every later release must load: gcfe make_format1.lua format1.h5
-- Once a format is released, its file is never written again. A new format gets a new file.
local sim = gcfe.schwarzschild { nrho = 11, ntheta = 4, dt = 0.01 }
sim:boundary("right", { wave = gcfe.pulse { amplitude = gcfe.complex(0.5, 0.25) } })
sim:evolve(0.06)
sim:boundary("right", { mode = "dissipative", reflection = { { 0.125, 0 }, { 0, 0 } } })
sim:noise { amplitude = 1e-6, seed = 1 }
sim:evolve(0.12)
sim:save(assert(arg[1], "give the file's name"))

print(sim:get("psi0", 1.25, 1))
sim:evolve(0.2)
print(sim:get("psi0", 1.15, 1))
