"""A horizon has the same bits on any number of threads and ranks."""

from pathlib import Path

from harness import GCFE, MPIEXEC, Case, gcfe, run, write

# The first horizon crosses from one rank's slab to the next.
SCRIPT = """
local function show(sim)
    local h = assert(sim:horizon())
    print(("%a %a %a %a"):format(h.area, h.spin.x, h.spin.z, h:rho(1, 2)))
end
local sphere = gcfe.kerr { m = 1, a = 0.5, rho = { 0.3, 0.7 }, nrho = 31, ntheta = 6, nphi = 6 }
sphere:boundary("right", { wave = gcfe.pulse { m = 1, duration = 0.1 } })
sphere:evolve(0.05)
show(sphere)
local pair = gcfe.brill_lindquist { m = 1, separation = 0.2, ratio = 2, nrho = 61, ntheta = 6 }
pair:follow_scri { to = 4 }
show(pair)
print(gcfe.minkowski { nrho = 31, ntheta = 4 }:horizon())
"""


class Horizons(Case):
    def test_threads_and_ranks_change_no_bit(self):
        script = write("run.lua", SCRIPT)
        runs = [gcfe(script, env={"OMP_NUM_THREADS": threads}) for threads in "12"]
        if Path(GCFE + "-mpi").exists():
            runs.append(run([MPIEXEC, "-n", "2", GCFE, script], env={"OMP_NUM_THREADS": "1"}))
        self.assertEqual(len(runs[0].stdout.splitlines()), 3)
        for done in runs:
            self.assertEqual((done.returncode, done.stderr, done.stdout), (0, "", runs[0].stdout))
