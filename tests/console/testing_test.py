"""What gcfe.test reports, and what the runner makes of good and bad test files."""

import shutil
import sys
import unittest
from pathlib import Path

from harness import GCFE, SOURCE, Case, gcfe, run, write

GOOD = "gcfe.test('good', function(t) t:ok(true) end)\n"
BAD = "gcfe.test('bad # TODO', function(t)\n  t:close(gcfe.complex(1, -2), 1, 0.5)\nend)\n"


class Tap(Case):
    def test_success(self):
        self.assert_ends(gcfe("-e", GOOD), 0, "ok 1 - good\n1..1\n# 1 passed, 0 failed\n")

    def test_a_failure_gives_the_line_and_both_values(self):
        self.assert_ends(gcfe(write("a.lua", BAD + GOOD)), 1,
                         "not ok 1 - bad \\# TODO\n"
                         "# a.lua:2: got 1 - 2i, wanted 1 within 0.5; off by 2\n"
                         "ok 2 - good\n1..2\n# 1 passed, 1 failed\n")

    def test_skip_ends_its_case_and_no_other(self):
        skips = "gcfe.test('a', function(t) t:error(function() t:skip 'why' end) error() end)\n"
        self.assert_ends(gcfe("-e", skips + GOOD), 0, "ok 1 - a # SKIP why\nok 2 - good\n1..2\n"
                         "# 1 passed, 0 failed, 1 skipped\n")

    @unittest.skipUnless(shutil.which("prove"), "needs Perl's prove")
    def test_prove_reads_it(self):
        write("t/good.lua", GOOD)
        command = ["prove", "--exec", GCFE, "--ext", ".lua", "t"]
        self.assertIn("Result: PASS", self.assert_succeeds(run(command)))
        write("t/bad.lua", BAD)
        self.assertIn("Result: FAIL", run(command).stdout)

    def test_os_exit_does_not_hide_a_failure(self):
        self.assertEqual(gcfe("-e", BAD + "os.exit(0)").returncode, 1)

    def test_os_exit_in_a_case_fails_it(self):
        done = gcfe("-e", "gcfe.test('a', function() os.exit(0) end)")
        self.assertEqual(done.returncode, 1)
        self.assertRegex(done.stdout, r"^not ok 1 - a\n# .*run_apart.*\nBail out!")

    def test_half_a_line_does_not_spoil_the_stream(self):
        done = gcfe("-e", "io.write('a', 1) gcfe.test('b', function(t) t:ok(io.write 'c\\n') end)"
                    "gcfe.test('d', function(t) t:ok(io.stdout:write('e', '')) end)"
                    "gcfe.test('f', function(t) t:ok(io.write 'g') print() end) io.write 'h'")
        self.assert_ends(done, 0, "a1c\nok 1 - b\ne\nok 2 - d\ng\nok 3 - f\nh\n1..3\n"
                         "# 3 passed, 0 failed\n")

    def test_a_case_that_may_prove_nothing_gets_a_warning(self):
        for body, warning in (("", "made no check"), ("t:equal(t0, t1)", "both values are nil"),
                              ("pcall(t.close, t, 1, 2, 0)", "got 1, wanted 2"),
                              ("t:error(function() t:ok(false) end)", "the error was caught"),
                              ("t:equal(t0, nil) t:error(error)", "^$")):
            done = gcfe("-e", f"print(gcfe.test('a', function(t) {body} end))")
            self.assertRegex(self.assert_succeeds(done), "^ok 1 - a\ntrue\n")
            self.assertRegex(done.stderr, warning)

    def test_a_script_that_breaks_off_has_no_plan(self):
        self.assertRegex(gcfe("-e", GOOD + "error 'x'").stdout, r"^ok 1 - good\nBail out!.*\n$")


class Runner(Case):
    def summary(self, name, content, *options):
        done = run([sys.executable, SOURCE / "tests/run.py", "--build", Path(GCFE).parent,
                    *options, write(name, content)])
        self.assertEqual(done.returncode == 0, done.stdout.endswith(" 0 failed\n"))
        return done.stdout.splitlines()[-1]

    def test_counts(self):
        self.assertEqual(self.summary("a.lua", GOOD + GOOD), "2 passed, 0 failed")
        self.assertEqual(self.summary("a.lua", GOOD + BAD), "1 passed, 1 failed")

    def test_a_silent_crashed_or_hung_file_fails(self):
        self.assertEqual(self.summary("a.lua", ""), "0 passed, 1 failed")
        for ending in ("os.exit(3)", "os.execute 'kill -KILL $PPID'", "print '1..5'"):
            self.assertEqual(self.summary("a.lua", GOOD + ending), "1 passed, 1 failed")
        self.assertEqual(self.summary("a.lua", "while true do end", "--timeout", "0.2"),
                         "0 passed, 1 failed")

    def test_python_files(self):
        cases = ("import unittest\nclass A(unittest.TestCase):\n"
                 "  def test_a(self): pass\n"
                 "  def test_b(self): self.fail()\n"
                 "  def test_c(self): self.skipTest('why')\n"
                 "  def test_d(self):\n    with self.subTest(): self.fail()\n")
        self.assertEqual(self.summary("a.py", cases), "1 passed, 2 failed")
        self.assertEqual(self.summary("a.py", "import no_such_module"), "0 passed, 1 failed")
