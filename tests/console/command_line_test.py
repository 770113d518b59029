"""Options, scripts, exit statuses and error reports."""

import subprocess

from harness import GCFE, Case, gcfe, write


class Options(Case):
    def test_version_and_help(self):
        self.assertRegex(self.assert_succeeds(gcfe("--version")), r"^gcfe \d+\.\d+\.\d+\n$")
        self.assertIn("usage: gcfe", self.assert_succeeds(gcfe("--help")))

    def test_bad_usage_runs_nothing(self):
        for arguments, cause in ((["--fast"], "unknown option --fast"), (["-e"], "-e needs")):
            done = gcfe("-e", "print(1)", *arguments)
            self.assertEqual((done.returncode, done.stdout), (2, ""))
            self.assertIn(cause, done.stderr)

    def test_chunks_run_in_order_before_the_script(self):
        script = write("my folder/a b.lua", "print(x, arg[0], arg[-1], #arg, ...)")
        self.assert_ends(gcfe("-e", "x = 1", "-ex = x + 1", script, "-e", "two words"), 0,
                         f"2\t{script}\t-ex = x + 1\t2\t-e\ttwo words\n")

    def test_a_dash_is_stdin_unless_it_follows_two(self):
        write("-", "print 'file'")
        self.assert_ends(gcfe("-", "a", stdin="print(...)"), 0, "a\n")
        self.assert_ends(gcfe("--", "-", stdin="print 'stdin'"), 0, "file\n")

    def test_only_i_reads_commands_after_a_chunk(self):
        self.assert_ends(gcfe("-e", "x = 4", stdin="x"), 0)
        self.assert_ends(gcfe("-i", "-e", "x = 4", stdin="x"), 0, "4\n")

    def test_a_script_reads_stdin(self):
        self.assert_ends(gcfe("-e", "print(io.read('n') * 2)", stdin="21"), 0, "42\n")

    def test_scripts_never_read_the_start_up_file(self):
        write("config/gcfe/init.lua", "print 'start-up'")
        self.assert_ends(gcfe("-e", "x = 1"), 0)
        self.assert_ends(gcfe(stdin="x = 1"), 0)
        self.assertFalse((self.folder / "state").exists())


class Exits(Case):
    def test_os_exit_runs_finalizers(self):
        for code, status in (("", 0), ("true", 0), ("false", 1), ("7", 7)):
            self.assert_ends(gcfe("-e", "x = setmetatable({}, {__gc = function() print 'end' end})",
                                  "-e", f"coroutine.wrap(os.exit)({code})"), status, "end\n")

    def test_a_script_that_cannot_be_read(self):
        self.assert_ends(gcfe("none.lua"), 1, "",
                         "gcfe: cannot open none.lua: No such file or directory\n")
        self.assert_ends(gcfe("."), 1, "", "gcfe: cannot read .: Is a directory\n")

    def test_lost_output_is_a_failure(self):
        with open("/dev/full", "wb") as full:
            done = subprocess.run([GCFE, "-e", "print(1)"], stdout=full, stderr=subprocess.PIPE)
        self.assertEqual(done.returncode, 1)
        self.assertIn(b"stdout", done.stderr)


class Errors(Case):
    def test_a_report_has_the_users_lines_and_no_others(self):
        write("a.lua", "local function f()\n  gcfe.test(5)\nend\n\nf()\nprint 'after'")
        self.assert_ends(gcfe("a.lua"), 1, "",
                         "gcfe: a.lua:2: gcfe.test: name must be a string, got 5\n"
                         "    2 | gcfe.test(5)\n"
                         "  called from a.lua:5\n")

    def test_a_syntax_error_shows_its_line(self):
        self.assert_ends(gcfe(write("a.lua", "print(1)\nx = = 2")), 1, "",
                         "gcfe: a.lua:2: unexpected symbol near '='\n    2 | x = = 2\n")

    def test_any_value_can_be_raised(self):
        for value, text in (("{ code = 3 }", "{ code = 3 }"), ("nil", "an error with no message")):
            self.assert_ends(gcfe("-e", f"error({value})"), 1, "",
                             f"gcfe: (command line):1: {text}\n")

    def test_a_missing_global_gets_a_suggestion(self):
        for code, meant in (("minkowski{}", "gcfe.minkowski"), ("x = pi / 2", "math.pi"),
                            ("run = {} rnu:step()", "run")):
            self.assertIn(f'did you mean "{meant}"?', gcfe("-e", code).stderr)

    def test_endless_recursion_gets_a_short_report(self):
        done = gcfe("-e", "local function f() return 1 + f() end f()")
        self.assertEqual(done.returncode, 1)
        self.assertRegex(done.stderr, r"^[^\n]*stack overflow[^\n]*\n$")

    def test_the_full_traceback_can_be_had(self):
        self.assertIn("[gcfe]", gcfe("-e", "gcfe.test(5)", env={"GCFE_TRACEBACK": "1"}).stderr)

    def test_the_program_outlives_the_standard_globals(self):
        done = gcfe(stdin="error, type, table, string, pairs = 1e-6\n"
                          "gcfe.minkowski{ nrho = 21 }.steps\n{ error }")
        self.assert_ends(done, 0, "0\n{ 1e-06 }\n")
