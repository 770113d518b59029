"""Particles have the same bits on any number of threads and ranks, and their guide is right."""

import re
import unittest
from pathlib import Path

from harness import GCFE, MPIEXEC, SOURCE, Case, gcfe, run, write

SCRIPT = """
local sim = gcfe.schwarzschild { m = 1, nrho = 61, ntheta = 5, nphi = 4, order = 8 }
sim:boundary("right", { wave = gcfe.pulse { amplitude = 0.01, duration = 0.3, m = 1 } })
for i = 1, 33 do
    sim:particle { r = 2.1 + i / 25, theta = i % 3, phi = i, velocity = { 0, 0.5, 0.5 } }
end
sim:follow_scri { to = 0.6 }
for _, p in ipairs(sim.particles) do
    print(("%a %a %a"):format(p.r[#p.s], p.tau[#p.s], p.tide[#p.s][2][3]), #p.s, p.fate)
end
"""


class Particles(Case):
    def output(self, done):
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout

    def test_threads_and_ranks(self):
        script, one = write("run.lua", SCRIPT), {"OMP_NUM_THREADS": "1"}
        alone = self.output(gcfe(script, env=one))
        three = {"OMP_NUM_THREADS": "3", "OMP_WAIT_POLICY": "passive"}
        self.assertEqual(self.output(gcfe(script, env=three)), alone)
        if not Path(GCFE + "-mpi").exists():
            raise unittest.SkipTest("built without MPI")
        self.assertEqual(self.output(run([MPIEXEC, "-n", "2", GCFE, script], env=one)), alone)

    def test_the_guide(self):
        text = (SOURCE / "docs" / "guides" / "particles.md").read_text()
        fall, horizon, pair = re.findall(r"^```lua\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)
        output = self.output(gcfe(write("a.lua", fall + horizon)))
        self.assertRegex(output, r"^hole\s33\.79")
        self.assertAlmostEqual(float(output.split()[-1]), 33.7009, 3)  # the cycloid
        self.assertAlmostEqual(float(self.output(gcfe(write("a.lua", pair)))), 1.38, 2)
