"""Slips in a script as a whole, long input, the home folder, and clusters' launchers."""

import os
import unittest
from pathlib import Path

from harness import GCFE, MPIEXEC, Case, gcfe, run, write


class Scripts(Case):
    def test_colour_codes_are_named(self):
        for text in ("\x1b[32mprint\x1b[0m(1)\n", "x = 1\nprint(\x1b[1mx\x1b[0m)\n"):
            for done in (gcfe(write("a.lua", text)), gcfe(stdin=text), gcfe("-e", text)):
                self.assertEqual(done.returncode, 1)
                self.assertIn(f":{text.count(chr(10))}: this line has a terminal's colour codes",
                              done.stderr)
                self.assertNotIn("\x1b", done.stderr)
        self.assert_ends(gcfe("-e", 'io.write "\x1b[0m"'), 0, "\x1b[0m")

    def test_an_empty_script_is_named(self):
        for text in ("", " \n", "\ufeff#!/usr/bin/env gcfe\n"):
            self.assert_ends(gcfe(write("a.lua", text)), 0, "",
                             "gcfe: warning: a.lua is empty, so there is nothing to run\n")
        self.assertIn("the script's name is empty", gcfe("").stderr)

    def test_late_lines_of_a_long_input_keep_their_numbers(self):
        body = "  y = y + 1.5 .. ''\n" * 300  # long enough for Lua to note absolute lines
        done = gcfe(stdin="x = 1\n" * 3000 + "local y, z = 0, 'a long string' .. ('!'):rep(50)\n"
                    + f"function f(n)\n{body}  return (function() error(n) end)()\nend\n"
                    + "select(2, pcall(f, 'inner'))\ny\nerror 'outer'\nx = = 1\nf 'f'\n")
        self.assertEqual(done.stdout.split("\n")[:2], ["stdin+3000:303: inner", "450.0"])
        self.assertRegex(done.stderr, r"^gcfe: stdin:3307: outer\ngcfe: stdin:3308: ")
        self.assertIn("gcfe: stdin:3303: f\n  in a function, line 1\n", done.stderr)

    def test_long_strings_and_comments_may_hold_brackets(self):
        done = gcfe(stdin="s = [=[\n" + "( ]] do\n" * 99 + "]=] --[[\n" + "{\n" * 99 + "]]\n#s\n1\n")
        self.assert_ends(done, 0, "792\n1\n")

    def test_a_tilde_is_the_home_folder_in_every_path(self):
        write("home/one.lua", "return 1")
        done = gcfe("-e", """
            local sim = gcfe.minkowski{ nrho = 11, ntheta = 4 }
            sim:save("~/a.h5")
            sim = gcfe.load("~/a.h5")
            sim:record("~/b.h5", { fields = "r", steps = 1 })
            sim:autosave("~/c.h5", { minutes = 1e-12 })
            sim:export("~/d.csv", "r")
            sim:plot("r", { file = "~/e.svg" })
            gcfe.plot{ { x = { 1, 2 }, y = { 1, 2 } }, file = "~/f.svg" }
            gcfe.transcript("~/g.lua")
            sim:step(dofile("~/one.lua"))
            io.open("~/h.tmp", "w"):close()
            assert(os.rename("~/h.tmp", "~/h.txt") and os.remove("~/one.lua"))
            print(io.lines("~/d.csv")())
            sim:save("~backup.h5")""", env={"HOME": str(self.folder / "home")})
        self.assert_ends(done, 0, "s,rho,theta,phi,r\n")
        self.assertEqual(sorted(os.listdir("home")),
                         "a.h5 b.h5 c.h5 d.csv e.svg f.svg g.lua h.txt".split())
        self.assertTrue(Path("~backup.h5").exists())

    def test_lua_itself_cannot_write_over_a_recording(self):
        done = gcfe("-e", """
            local sim = gcfe.minkowski{ nrho = 11, ntheta = 4 }
            sim:record("a.h5", { fields = "r", steps = 1 })
            io.open("./a.h5", "w")""")
        self.assertIn('io.open: cannot write "./a.h5": a recording is writing', done.stderr)


class Clusters(Case):
    def test_lone_copies_under_srun_are_noticed(self):
        job = {"SLURM_JOB_ID": "7", "SLURM_NTASKS": "4", "SLURM_PROCID": "0"}
        step = job | {"SLURM_STEP_ID": "0", "SLURM_STEP_NUM_TASKS": "4"}
        self.assertIn("Slurm started 4 tasks", gcfe("-e", "", env=step).stderr)
        for env in (job, step | {"SLURM_STEP_NUM_TASKS": "1"}, step | {"PMI_SIZE": "1"}):
            self.assert_ends(gcfe("-e", "", env=env), 0)

    def test_a_large_input_under_hydra_is_warned_of(self):
        hydra = {"PMI_SIZE": "1", "MPI_LOCALNRANKS": "1"}
        for arguments in (["-"], []):
            self.assertIn("as a file", gcfe(*arguments, stdin="--" + "x" * 40000, env=hydra).stderr)
        self.assert_ends(gcfe(stdin="--" + "x" * 4000, env=hydra), 0)
        self.assert_ends(gcfe(stdin="--" + "x" * 40000), 0)

    @unittest.skipUnless(Path(GCFE + "-mpi").exists(), "built without MPI")
    def test_cores_are_divided_among_the_ranks_once(self):
        cores = sorted(os.sched_getaffinity(0))
        if len(cores) < 2:
            self.skipTest("one core")

        def sharing(first, second, setting=("-u", "OMP_NUM_THREADS")):
            code = 'print(require("gcfe.c.host").ranks_on_these_cores, gcfe.info().threads)'
            rank = lambda own: ["-n", "1", "taskset", "-c", own, GCFE, "-e", code]
            return self.assert_succeeds(run(["env", *setting, MPIEXEC, "-bind-to",
                                             "none", *rank(first), ":", *rank(second)])).split()

        both = f"{cores[0]},{cores[1]}"
        self.assertEqual(sharing(both, both), ["2", "1"])
        self.assertEqual(sharing(both, both, ["OMP_NUM_THREADS="]), ["2", "1"])
        self.assertEqual(sharing(str(cores[0]), str(cores[1])), ["1", "1"])
