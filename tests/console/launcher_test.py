"""Under mpiexec a script acts once, and takes the same path on every rank."""

import os
import shutil
import unittest
from pathlib import Path

from harness import GCFE, MPIEXEC, Case, gcfe, run, write


class WithoutMpi(Case):
    def test_a_launcher_gets_a_clear_refusal(self):
        shutil.copy(GCFE, "gcfe")
        for variable in ("PMI_SIZE", "OMPI_COMM_WORLD_SIZE", "PMIX_RANK"):
            done = run(["./gcfe", "-e", "print(1)"], env={variable: "2"})
            self.assertEqual((done.returncode, done.stdout), (1, ""))
            self.assertIn("built without MPI", done.stderr)

    def test_one_task_of_srun_needs_none(self):
        shutil.copy(GCFE, "gcfe")
        for tasks, status in (("1", 0), ("2", 1)):
            step = {"PMIX_RANK": "0", "SLURM_NTASKS": "2", "SLURM_STEP_NUM_TASKS": tasks}
            self.assertEqual(run(["./gcfe", "-e", ""], env=step).returncode, status)

    def test_gcfe_does_not_load_mpi(self):
        maps = self.assert_succeeds(gcfe("-e", "print(io.open('/proc/self/maps'):read 'a')"))
        self.assertNotIn("libmpi", maps)


@unittest.skipUnless(Path(GCFE + "-mpi").exists(), "built without MPI")
class TwoRanks(Case):
    # Fails on a rank whose values differ from those of rank 0.
    SAME = """function same(...)
        local own = table.concat({ ... }, " ")
        assert(own == require("gcfe.c.sharing").broadcast(own), own)
        return own
    end"""

    def launch(self, *arguments, **options):
        return run([MPIEXEC, "-n", "2", GCFE, "-e", self.SAME, *arguments], **options)

    def test_output_files_and_commands_act_once(self):
        done = self.launch(write("a.lua", """
            print(gcfe.info().ranks)
            io.stderr:write("note\\n")
            local file = assert(io.open("log", "a"))
            file:write("line\\n")
            file:close()
            print(same(io.open("log"):read "l"))
            assert(os.execute("echo more >>log"))
            assert(os.rename("log", "kept"))
            same(select(2, io.open("no/folder", "w")))
            file = io.open("both", "w+")
            file:write("back"):seek("set")
            print(same(file:read "a"))
            print(same(io.popen(arg[1] .. " -e 'print(gcfe.info().ranks)'"):read "l"))
            """), GCFE)
        self.assert_ends(done, 0, "2\nline\nback\n1\n", "note\n")
        self.assertEqual(Path("kept").read_text(), "line\nmore\n")

    def test_every_rank_sees_the_same_input_chances_and_order(self):
        done = self.launch("-e", """
            print(same(io.read("n", "l", "l")))
            same(math.random(1 << 50), os.time(), os.clock())
            math.randomseed()
            same(math.random(1 << 50))
            local map, keys = {}, {}
            for i = 1, 50 do map["key" .. i] = i end
            for key in pairs(map) do keys[#keys + 1] = key end
            print(#keys, #same(table.unpack(keys)))""", stdin="12\nword\n")
        self.assert_ends(done, 0, "12  word\n50\t290\n")

    def test_piped_commands(self):
        done = self.launch("-i", stdin="x = 20\nerror 'boom'\nsame(x +\n1)\n")
        self.assert_ends(done, 1, "21\n", "gcfe: stdin:2: boom\n")

    def test_an_error_is_reported_once_whichever_ranks_have_it(self):
        for condition in ("true", "require('gcfe.c.host').rank == 1"):
            done = self.launch("-e", f"if {condition} then error 'boom' end same(1)")
            self.assertEqual((done.returncode, done.stderr), (1, "gcfe: (command line):1: boom\n"))

    @unittest.skipIf(os.getenv("GCFE_SANITIZER"), "the sanitizer needs more than that")
    def test_each_rank_has_its_own_limit_on_memory(self):
        command = ["sh", "-c", 'ulimit -v 1000000 && exec "$@"', "sh", MPIEXEC, "-n", "2", GCFE]
        done = run([*command, "-e", "gcfe.minkowski{ nrho = 1e5, ntheta = 64, nphi = 64 }"])
        self.assertRegex(done.stderr, r"and [5-9]\d\d MB is available")

    def test_os_exit_sets_the_status(self):
        self.assert_ends(self.launch("-e", "os.exit(5)"), 5)
