"""The same bits for any number of threads, and the same values on every kernel."""

import os
import unittest

from harness import Case, gcfe, without_warnings, write

# Each grid has the 900 points that three threads need.
SCRIPT = """
local function show(sim)
    for _, name in ipairs { "psi", "K", "P", "G", "U" } do
        print(("%a %a"):format(sim:norm(name)))
    end
    print(("%a %a"):format(sim.s, sim:get("psi0", 0.7, 1).im))
end
local wave = gcfe.pulse { amplitude = gcfe.complex(2, 1), duration = 0.1 }
for _, options in ipairs {
    { nrho = 71, ntheta = 13 }, { nrho = 58, ntheta = 16, order = 8 },
    { nrho = 49, ntheta = 5, nphi = 6 },
} do
    local sim = gcfe.schwarzschild(options)
    sim:boundary("both", { mode = "preserving", wave = wave })
    sim:noise { amplitude = 1e-6, seed = 3 }
    sim:step(8)
    show(sim)
end
for _, options in ipairs { { nrho = 71, ntheta = 13 }, { nrho = 49, ntheta = 5, nphi = 4 } } do
    options.cfl, options.rho = 1, { 0.4, 1.25 }
    local anchored = gcfe.schwarzschild(options)
    anchored:boundary("right", { wave = 0.01 * wave })
    anchored:follow_scri { to = 0.5 }
    show(anchored)
end
local box = gcfe.anti_de_sitter { radius = 1, nrho = 49, ntheta = 5, nphi = 4 }
box:boundary("right", { wave = gcfe.pulse { amplitude = 1e-4, duration = 1, m = 1 } })
box:evolve(0.1)
show(box)
local mirrored = gcfe.schwarzschild { nrho = 71, ntheta = 13, cfl = 1, rho = { 0.4, 1.25 } }
mirrored:boundary("right", { wave = gcfe.pulse { amplitude = 0.01, duration = 0.1 } })
mirrored:step(8)
show(mirrored)
mirrored:follow_scri { to = 0.5 }
show(mirrored)
local large = gcfe.schwarzschild { nrho = 33, ntheta = 16, nphi = 32 } -- its stages redo the geometry
large:noise { amplitude = 1e-6, seed = 3 }
large:step(2)
for _, name in ipairs { "psi", "K", "P" } do
    print(("%a %a"):format(large:norm(name)))
end
local spherical = gcfe.schwarzschild { nrho = 901, spherical = true }
spherical:step(2)
show(spherical)
"""


class Threads(Case):
    def output(self, **env):
        done = gcfe(write("run.lua", SCRIPT), env=env)
        if done.stderr.startswith("gcfe: run.lua") and "GCFE_KERNEL" in done.stderr:  # not here
            return None
        self.assertEqual((done.returncode, without_warnings(done.stderr)), (0, ""))
        return done.stdout.split()

    def test_any_number_of_threads_gives_the_same_bits(self):
        alone = self.output(OMP_NUM_THREADS="1")
        self.assertEqual(len(alone), 114)
        for threads in "23":
            self.assertEqual(self.output(OMP_NUM_THREADS=threads), alone)

    @unittest.skipIf(os.getenv("GCFE_SANITIZER") == "thread", "one thread has no races")
    def test_the_kernels_agree_to_rounding(self):
        scalar = self.output(GCFE_KERNEL="scalar", OMP_NUM_THREADS="1")
        for kernel in ("avx2", "avx512", "neon"):
            for got, wanted in zip(self.output(GCFE_KERNEL=kernel, OMP_NUM_THREADS="1") or [], scalar):
                got, wanted = float.fromhex(got), float.fromhex(wanted)
                self.assertAlmostEqual(got, wanted, delta=1e-10 * max(abs(wanted), 1))

    def test_the_environment_picks_the_kernel_and_the_threads(self):
        code = "print(gcfe.info().kernel, gcfe.info().threads)"
        done = gcfe("-e", code, env={"GCFE_KERNEL": "scalar", "OMP_NUM_THREADS": "3"})
        self.assertEqual(done.stdout.split(), ["scalar", "3"])
        done = gcfe("-e", "gcfe.minkowski{}", env={"GCFE_KERNEL": "sse"})
        self.assertIn("GCFE_KERNEL must be scalar", done.stderr)
