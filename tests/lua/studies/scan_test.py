"""A scan's processes: side by side, with threads, under MPI, and when they are stopped."""

import csv
import signal
import subprocess
import time
import unittest
from pathlib import Path

from harness import GCFE, MPIEXEC, TIMEOUT, Case, gcfe, run, write

STALLS = """
local scan = gcfe.scan{ over = { x = { 1, 2, 3 } }, file = "a.csv", jobs = 1, run = function(p)
  print(p.x)
  io.stdout:flush()
  while p.x == tonumber(arg[1]) do os.execute("sleep 0.05") end
  return { y = 2 * p.x }
end }
print(scan[1].y + scan[2].y + scan[3].y)
"""

RUNS = """
local function area(p)
  local sim = gcfe.schwarzschild{ m = p.m, nrho = 81, ntheta = 16 }
  sim:step(2)
  return { area = sim:horizon().area }
end
local here = area{ m = 2 }.area
local scan = gcfe.scan{ over = { m = { -1, 2 } }, run = area, jobs = 1, file = "a.csv" }
print(scan[1].error ~= nil, scan[2].area == here, area{ m = 2 }.area == here)
"""


class Scan(Case):
    def test_cases_run_at_the_same_time(self):
        self.assert_ends(gcfe("-e", """gcfe.scan{ over = { x = { 1, 2 } }, jobs = 2, run = function(p)
            io.open(p.x, "w"):close()
            repeat until io.open(3 - p.x) or not os.execute("sleep 0.01")
            return {}
        end }"""), 0)

    def test_it_resumes_after_ctrl_c_or_a_kill(self):
        for number in (signal.SIGINT, signal.SIGKILL):
            Path("a.csv").unlink(missing_ok=True)
            with subprocess.Popen(["env", "--default-signal", GCFE, write("a.lua", STALLS), "2"],
                                  stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as child:
                self.assertEqual([child.stdout.readline() for _ in "12"], ["1\n", "2\n"])
                time.sleep(0.05)
                child.send_signal(number)
                # The pipes end only once the case's process has gone too.
                self.assertEqual("goes on from" in child.communicate(timeout=TIMEOUT)[1],
                                 number == signal.SIGINT)
            self.assert_ends(gcfe("a.lua"), 0, "2\n3\n12\n")
        with open("a.csv", newline="") as file:
            self.assertEqual([row["y"] for row in csv.DictReader(file)], ["2", "4", "6"])

    def test_after_threads_have_run(self):
        self.assert_ends(gcfe("-e", RUNS, env={"OMP_NUM_THREADS": "2"}), 0, "true\ttrue\ttrue\n")

    @unittest.skipUnless(Path(GCFE + "-mpi").exists(), "built without MPI")
    def test_the_ranks_share_each_case(self):
        for _ in ("afresh", "resumed"):
            self.assert_ends(run([MPIEXEC, "-n", "2", GCFE, write("a.lua", RUNS)]), 0,
                             "true\ttrue\ttrue\n")

    def test_a_terminal_shows_progress(self):
        terminal = self.terminal()
        terminal.child.send("gcfe.scan{ nrho = 5, run = function() while true do end end }\r")
        terminal.wait_for("run 0 of 1")
        self.assertIn("interrupted", terminal.interrupt())
