"""Empty anti-de Sitter space gives the same bits on any number of threads and ranks."""

import unittest
from pathlib import Path

from harness import GCFE, MPIEXEC, Case, gcfe, run, write

SCRIPT = """
for _, options in ipairs { { nrho = 64, ntheta = 15 }, { nrho = 49, ntheta = 6, nphi = 5 } } do
    local sim = gcfe.anti_de_sitter(options)
    local m = options.nphi and 1 or 0
    sim:boundary("right", { wave = gcfe.pulse { amplitude = 0.01, duration = 2, m = m } })
    sim:noise { amplitude = 1e-9, seed = 3 }
    sim:step(12)
    for _, name in ipairs { "psi", "K", "G" } do
        print(("%a %a"):format(sim:norm(name)))
    end
    print(("%a %a %a"):format(sim.s, sim:get("psi0", 0, 1).re, sim:charges().energy))
end
"""


class SameBits(Case):
    def output(self, **env):
        return self.assert_succeeds(gcfe(write("run.lua", SCRIPT), env=env)).split()

    def test_threads(self):
        alone = self.output(OMP_NUM_THREADS="1")
        self.assertEqual(len(alone), 18)
        for threads in "23":
            self.assertEqual(self.output(OMP_NUM_THREADS=threads), alone)

    def test_the_scalar_kernel_agrees_to_rounding(self):
        for got, wanted in zip(self.output(GCFE_KERNEL="scalar"), self.output()):
            got, wanted = float.fromhex(got), float.fromhex(wanted)
            self.assertAlmostEqual(got, wanted, delta=1e-4 * abs(wanted))

    @unittest.skipUnless(Path(GCFE + "-mpi").exists(), "built without MPI")
    def test_ranks(self):
        env = {"OMP_NUM_THREADS": "1"}
        done = run([MPIEXEC, "-n", "3", GCFE, write("run.lua", SCRIPT)], env=env)
        self.assertEqual(self.assert_succeeds(done).split(), self.output(**env))
