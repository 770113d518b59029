"""Signals stop any script, and finalizers still run."""

import signal
import subprocess
import time
from pathlib import Path

from harness import GCFE, TIMEOUT, Case

PRELUDE = """
guard = setmetatable({}, { __gc = function() io.open("closed", "w"):close() end })
function ready() print "ready" end
function spin() ready() while true do end end
"""

LOOPS = (
    "spin()",
    "while true do pcall(spin) end",
    "while true do xpcall(spin, function() end) end",
    "coroutine.wrap(function() while true do pcall(spin) end end)()",
    "while true do coroutine.resume(coroutine.create(spin)) end",
    "while true do gcfe.test('t', function(t) t:error(spin) end) end",
    "s = gcfe.minkowski{ nrho = 21, dt = 1e-7 } ready() repeat pcall(s.evolve, s, 0.5) until false",
)


class Signals(Case):
    def start(self, code, *prefix):
        Path("closed").unlink(missing_ok=True)
        child = self.enterContext(subprocess.Popen(
            [*prefix, GCFE, "-i", "-e", PRELUDE, "-e", code],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True))
        self.addCleanup(child.kill)
        self.assertEqual(child.stdout.readline(), "ready\n")
        return child

    def assert_closed(self, child, status):
        self.assertEqual(child.wait(TIMEOUT), status)
        self.assertTrue(Path("closed").exists())

    def test_ctrl_c_stops_every_kind_of_loop(self):
        for code in LOOPS:
            with self.subTest(code):
                child = self.start(code)
                child.send_signal(signal.SIGINT)
                self.assert_closed(child, 130)
                self.assertIn("interrupted", child.stderr.read())

    def test_ctrl_c_in_a_run_says_where_it_stopped(self):
        for callback in ("ready", "spin"):
            child = self.start("s = gcfe.minkowski{ nrho = 21, dt = 1e-7 } "
                               f"s:every({{ steps = 1000 }}, {callback}) s:evolve(0.5)")
            child.send_signal(signal.SIGINT)
            self.assert_closed(child, 130)
            self.assertRegex(child.stderr.read(), r"interrupted; the simulation stays at s = 0.0")

    def test_requests_to_end_while_busy_or_waiting(self):
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            for code in ("spin()", "ready()"):
                child = self.start(code, "env", "--default-signal")
                child.send_signal(number)
                self.assert_closed(child, 128 + number)

    def test_a_script_that_is_stuck_in_c_yields_to_a_repeated_signal(self):
        child = self.start("ready() ;('a'):rep(1e4):find(('a-'):rep(20) .. 'b')")
        time.sleep(0.5)
        while child.poll() is None:
            child.terminate()
            time.sleep(0.2)
        self.assertIn(child.returncode, (-signal.SIGTERM, 128 + signal.SIGTERM))

    def test_nohup_is_respected(self):
        child = self.start("ready()", "nohup")
        child.send_signal(signal.SIGHUP)
        self.assertEqual(child.communicate("1 + 1", TIMEOUT), ("2\n", ""))

    def test_a_reader_that_leaves_ends_the_script_quietly(self):
        child = self.start("while true do ready() end")
        child.stdout.close()
        self.assert_closed(child, 128 + signal.SIGPIPE)
        self.assertEqual(child.stderr.read(), "")

    def test_another_broken_pipe_does_not(self):
        child = self.start("assert(not io.popen(':', 'w'):write(('x'):rep(1e6))) ready()")
        child.stdin.close()
        self.assert_closed(child, 0)

    def test_an_ignored_ctrl_c_stays_ignored(self):
        child = self.start("ready()", "env", "--ignore-signal=INT")
        child.send_signal(signal.SIGINT)
        self.assertEqual(child.communicate("1 + 1", TIMEOUT), ("2\n", ""))

    def test_the_end_of_cpu_time_saves_a_run(self):
        child = self.start("s = gcfe.minkowski{ nrho = 21, dt = 1e-7 } s:autosave('a.h5') "
                           "s:step() ready() s:evolve(0.5)")
        child.send_signal(signal.SIGXCPU)
        self.assert_closed(child, 128 + signal.SIGXCPU)
        self.assertTrue(Path("a.h5").exists())
