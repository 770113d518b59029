"""A ball has the same bits on any number of threads and ranks, and across a checkpoint."""

import unittest
from pathlib import Path

from harness import GCFE, MPIEXEC, Case, gcfe, run, write

# The first two grids have the points that three threads need. The third's stages redo the geometry.
SCRIPT = """
local function show(sim)
    for _, name in ipairs { "psi", "G", "J", "gauge" } do
        print(("%a %a"):format(sim:norm(name)))
    end
    print(("%a %a"):format(sim:get("G0", 0, 1).re, sim:get("gamma01", 0.02, 1, { phi = 2 }).im))
end
for _, options in ipairs {
    { nrho = 58, ntheta = 16 }, { nrho = 49, ntheta = 7, nphi = 5, order = 4 },
    { nrho = 33, ntheta = 16, nphi = 32 },
} do
    local sim = gcfe.de_sitter(options)
    sim:noise { amplitude = 1e-6, seed = 3 }
    sim:step(3)
    show(sim)
end
local flat = gcfe.minkowski { centre = true, nrho = 24, ntheta = 4, cfl = 1 }
flat:boundary("right", { wave = gcfe.pulse { amplitude = 0.01, duration = 1 } })
flat:follow_scri { to = 3, tolerance = 1 }
if os.getenv("BREAK") then
    flat:save("flat.h5")
    flat = gcfe.load("flat.h5"):copy()
end
local w = flat:follow_scri { tolerance = 1 }
print(#w.u, ("%a %a"):format(w.u[#w.u], w.energy[#w.u]))
flat:evolve(2.1)
show(flat)
"""


class SameBits(Case):
    def output(self, *launcher, **env):
        env = {"OMP_NUM_THREADS": "1", **env}
        script = write("run.lua", SCRIPT)
        done = run([*launcher, GCFE, script], env=env) if launcher else gcfe(script, env=env)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def test_on_threads_and_across_a_checkpoint(self):
        alone = self.output()
        self.assertEqual(len(alone.split()), 43)
        self.assertEqual(self.output(OMP_NUM_THREADS="2"), alone)
        self.assertEqual(self.output(OMP_NUM_THREADS="3", BREAK="1"), alone)

    @unittest.skipUnless(Path(GCFE + "-mpi").exists(), "built without MPI")
    def test_on_ranks(self):
        self.assertEqual(self.output(MPIEXEC, "-n", "2", BREAK="1"), self.output())
