"""Runs under MPI: the same bits on any number of ranks, and one message when one fails."""

import os
import unittest
from pathlib import Path

from harness import GCFE, MPIEXEC, Case, gcfe, run, without_warnings, write

SHOW = """
local function show(sim)
    for _, name in ipairs { "psi", "K", "G", "gauge" } do
        print(("%a %a"):format(sim:norm(name)))
    end
    for _, rho in ipairs { 0.66, 0.749 } do
        print(("%a %a"):format(sim.s, sim:get("G0", rho, 1, { phi = 2 }).im))
    end
end
local wave = gcfe.pulse { amplitude = gcfe.complex(1, 1), duration = 0.3 }
"""

RUNS = SHOW + """
local sphere = gcfe.kerr { a = 0.2, nrho = 25, ntheta = 5, nphi = 6, order = 8 }
sphere:boundary("right", { wave = wave + gcfe.pulse { m = 2 } })
sphere:noise { amplitude = 1e-8, seed = 1 }
sphere:step(5)
sphere:set("psi1", function(rho, theta) return rho * math.sin(theta) end)
sphere:boundary("left", "preserving")
sphere:step(3)
show(sphere)
print(sphere:modes("psi0", 1.2)[2][2])

local long = gcfe.minkowski { nrho = 131, ntheta = 4 }
long:boundary("both", { wave = function(s, theta) return s ^ 4 * math.sin(theta) ^ 2 end })
long:step(6)
long:rewind(long.s / 2)
show(long)

local ringing = gcfe.schwarzschild { nrho = 25, ntheta = 4 }
ringing:boundary("right", { wave = wave })
local w = ringing:follow_scri { to = 0.5 }
print(("%a %a"):format(w.energy[#w.u], w:mode("psi4", 2, 0)[#w.u].re))
show(ringing)

local mirrored = gcfe.schwarzschild { nrho = 25, ntheta = 10 }
mirrored:boundary("right", { wave = gcfe.pulse { duration = 0.3 } })
mirrored:follow_scri { to = 0.5 }
show(mirrored)
mirrored = gcfe.schwarzschild { nrho = 131, ntheta = 10 }
mirrored:step(2)
mirrored:set("psi1", function(rho, theta) return rho < 0.3 and 1e-3 * math.sin(theta) or 0 end)
mirrored:step(3)
show(mirrored)

local box = gcfe.anti_de_sitter { radius = 1, nrho = 101, ntheta = 6 }
box:boundary("right", { wave = gcfe.pulse { amplitude = gcfe.complex(1e-3, 1e-3), duration = 1 } })
w = box:follow_scri { to = 0.2 }
print(("%a %a"):format(w.work[#w.u], w:mode("stress", 2, 0)[#w.u].im))
show(box)

local packet = gcfe.packet { energy = 1e-6, duration = 12 }
local struck = gcfe.schwarzschild { m = 1, wave = packet, nrho = 241, ntheta = 5 }
w = struck:follow_scri { to = 9 }
print(("%a %a"):format(w:radiated {}.energy, struck:charges().angular_momentum.z), struck)
show(struck)

local spherical = gcfe.schwarzschild { nrho = 25, spherical = true, dt = 0.4 }
spherical:evolve(1.6)
print(spherical:norm("r"))
"""


@unittest.skipUnless(Path(GCFE + "-mpi").exists(), "built without MPI")
class Ranks(Case):
    def launch(self, ranks, script):
        env = {"OMP_NUM_THREADS": "1"}
        if ranks == 0:
            return gcfe(write("run.lua", script), env=env)
        return run([MPIEXEC, "-n", str(ranks), GCFE, write("run.lua", script)], env=env)

    def output(self, ranks, script):
        done = self.launch(ranks, script)
        self.assertEqual((done.returncode, without_warnings(done.stderr)), (0, ""))
        return done.stdout

    def fails_once(self, ranks, script, message):
        done = self.launch(ranks, script)
        self.assertNotEqual(done.returncode, 0)
        self.assertEqual(done.stderr.count("gcfe:"), 1, done.stderr)
        self.assertIn(message, done.stderr)

    def test_terms_twins_and_verdicts_have_the_same_bits(self):
        script = """
        local sim = gcfe.schwarzschild { m = 1, nrho = 41, ntheta = 4, order = 8 }
        sim:boundary("right", { wave = gcfe.pulse { amplitude = 30, duration = 0.3 } })
        for _, go in ipairs { function() sim:evolve(0.3) end, function() sim:follow_scri { to = 2, tolerance = 9 } end } do
            go()
            for _, rho in ipairs { sim.rho[14], (sim.rho[27] + sim.rho[28]) / 2, sim.rho[41] } do
                print(("%a %a"):format(sim:rate("psi0", rho, 1).re, sim:terms("Z11", rho, 1)[2].value))
            end
            local twin = sim:copy { nrho = 53, ntheta = 6, nphi = 3 }
            twin:step(2)
            print(("%a %a"):format(twin:norm("psi")), sim:diagnose())
        end
        sim = gcfe.minkowski { nrho = 41, ntheta = 4, cfl = 3 }
        sim:boundary("right", { wave = function(s, theta) return s ^ 4 * math.sin(theta) ^ 2 end })
        print(pcall(sim.evolve, sim, 9))
        """
        alone = self.output(0, script)
        self.assertIn("cfl = 0.5", alone)
        self.assertEqual(self.output(3, script), alone)

    def test_one_two_and_three_ranks_give_the_same_bits(self):
        alone = self.output(0, RUNS)
        for ranks in (1, 2, 3):
            self.assertEqual(self.output(ranks, RUNS), alone)

    def test_a_checkpoint_goes_on_with_any_number_of_ranks(self):
        start = SHOW + """
            local sim = gcfe.schwarzschild { nrho = 61, ntheta = 4, nphi = 4 }
            sim:boundary("right", { wave = wave })
            sim:step(6) sim:save("run.h5") sim:step(4) show(sim)"""
        unbroken = self.output(3, start)
        for ranks in (0, 2):
            self.assertEqual(
                self.output(ranks, SHOW + 'local sim = gcfe.load("run.h5") sim:step(4) show(sim)'),
                unbroken)

    def test_the_anchored_gauge_gives_the_same_bits_through_a_checkpoint(self):
        go_on = """
            local w = sim:follow_scri { to = 4 }
            print(("%d %a %a"):format(#w.u, w.energy[#w.u], w:mode("h", 2, 0)[#w.u].re))
            show(sim)"""
        for nphi, m in (1, 0), (3, 1):
            start = SHOW + f"""
                local sim = gcfe.schwarzschild {{ nrho = 31, ntheta = 4, nphi = {nphi} }}
                sim:boundary("right", {{ wave = gcfe.pulse {{ amplitude = 0.1, m = {m}, duration = 0.3 }} }})
                sim:follow_scri {{ to = 2, nrho = 37 }}
                assert(#sim.rho == 37)
                sim:save("run.h5")"""
            alone = self.output(0, start + go_on)
            self.assertEqual(self.output(3, start + go_on), alone)
            self.assertEqual(self.output(2, SHOW + 'local sim = gcfe.load("run.h5")' + go_on), alone)

    def test_files_come_once_and_are_those_of_one_process(self):
        script = """
            local sim = gcfe.schwarzschild { nrho = 25, ntheta = 4 }
            sim:step(2) sim:export("slice.csv", { "psi2", "G1" })
            sim:plot("psi2", { file = "plot.svg" })"""
        contents = []
        for ranks in (0, 3):
            self.output(ranks, script)
            contents.append([Path(name).read_bytes() for name in ("slice.csv", "plot.svg")])
            os.remove("slice.csv")
            os.remove("plot.svg")
        self.assertEqual(contents[0], contents[1])

    def test_an_error_on_the_last_rank_alone_ends_them_all(self):
        self.fails_once(3, """
            local sim = gcfe.minkowski { nrho = 31, ntheta = 4 }
            sim:set("psi2", function(rho) return rho < 1.2 and 0 or error("too far out") end)
            sim:step()""", "too far out")

    def test_a_run_that_goes_bad_is_reported_as_by_one_process(self):
        script = "gcfe.schwarzschild { nrho = 25, ntheta = 4, dt = 0.02 }:evolve(2)"
        self.fails_once(2, script, self.launch(0, script).stderr)

    def test_too_many_ranks_for_the_grid(self):
        self.fails_once(3, "gcfe.minkowski { nrho = 16 }", "too many ranks")
