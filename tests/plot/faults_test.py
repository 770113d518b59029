"""Whatever befalls gnuplot costs a plot and one message. Users' text stays text."""

import json
import os
import signal
import subprocess
from pathlib import Path

from harness import GCFE, Case, gcfe, write
from plotting import SIM, stand_in, survivors, svg_text

RUN = """
sim:live("G", { file = "live.png" })
sim:evolve(0.2)
sim:evolve(0.3)
print(sim.s)
"""


def lua_string(text):
    return json.dumps(text, ensure_ascii=False)


class Faults(Case):
    def assert_one_message(self, done, cause):
        self.assertEqual((done.returncode, done.stdout), (0, "0.3\n"), done.stderr)
        self.assertEqual(len(done.stderr.splitlines()), 1, done.stderr)
        self.assertIn(cause, done.stderr)

    def test_missing(self):
        done = gcfe("-e", SIM + 'assert(sim:plot("G") == false) gcfe.gnuplot("plot x")' + RUN,
                    env={"PATH": str(self.folder)})
        self.assert_one_message(done, "gnuplot was not found")

    def test_exits_at_once(self):
        self.assert_one_message(gcfe("-e", SIM + RUN, env=stand_in("exit 3")), "status 3")

    def test_killed_in_mid_run(self):
        kill = """handle = sim:every({ steps = 5 }, function()
            os.execute("kill -KILL $(cat pids)")
            handle:cancel()
        end)"""
        done = gcfe("-e", SIM + kill + RUN + 'sim:plot("G", { file = "later.png" })',
                    env=stand_in())
        self.assert_one_message(done, "gnuplot died (Killed)")
        self.assertTrue(Path("later.png").exists())

    def test_hung_with_a_child_of_its_own(self):
        env = stand_in("sleep 600 & echo $! >>pids; wait") | {"GCFE_PLOT_TIMEOUT": "0.5"}
        done = gcfe("-e", SIM + 'for _ = 1, 50 do sim:plot("G") end' + RUN, env=env)
        self.assert_one_message(done, "no answer for 0.5 s")
        self.assertEqual(len(Path("pids").read_text().split()), 4, "it is tried only twice")
        self.assertEqual(survivors(), [])

    def test_hung_in_mid_run(self):
        stop = """handle = sim:every({ steps = 5 }, function()
            os.execute("kill -STOP $(cat pids)")
            handle:cancel()
        end)"""
        done = gcfe("-e", SIM + stop + RUN, env=stand_in() | {"GCFE_PLOT_TIMEOUT": "3"})
        self.assert_one_message(done, "no answer")
        self.assertEqual(survivors(), [])

    def test_ctrl_c_does_not_wait_for_a_hung_gnuplot(self):
        env = stand_in("read -r line; kill -INT $PPID; exec sleep 600")
        done = gcfe("-e", "gcfe.plot{ 1, 2 }", env=env | {"GCFE_PLOT_TIMEOUT": "600"})
        self.assertEqual(done.returncode, 130, done.stderr)
        self.assertEqual(survivors(), [])

    def test_file_cannot_be_written(self):
        os.mkdir("live.png")
        self.assert_one_message(gcfe("-e", SIM + RUN), 'cannot write "live.png": Is a directory')
        os.rmdir("live.png")
        os.symlink("/dev/full", "live.png")
        self.assert_one_message(gcfe("-e", SIM + RUN), "No space left on device")

    def test_a_wrong_raw_command_spoils_nothing(self):
        done = gcfe("-e", """
            gcfe.gnuplot("a = 6")
            print(gcfe.gnuplot("plot a +"))
            gcfe.gnuplot("set print '-'; print 7 * a")
            print(gcfe.plot{ 1, 2, file = "a.svg", gnuplot = "set nonsense" })
            gcfe.plot{ 1, 2, file = "b.svg", gnuplot = "set label 'mine' at 1.5, 1.5" }""")
        self.assertEqual(self.assert_succeeds(done), "false\n42\nfalse\n")
        self.assertEqual(len(done.stderr.splitlines()), 2, done.stderr)
        self.assertFalse(Path("a.svg").exists())
        self.assertIn("mine", svg_text("b.svg"))

    def test_an_error_with_no_caret_is_an_error(self):
        done = gcfe("-e", 'print(gcfe.gnuplot("print foo"))')
        self.assertEqual(done.stdout, "false\n")
        self.assertIn("undefined variable: foo", done.stderr)

    def test_an_unknown_gnuterm_is_named_and_spares_files(self):
        for call in ("gcfe.plot{ 1, 2 }", "gcfe.gnuplot('plot x')"):
            done = gcfe("-e", f"print({call}) assert(not gcfe.plot{{ 1, 2, file = 'a.svg' }})",
                        env={"GNUTERM": "nonesuch"})
            self.assertEqual(self.assert_succeeds(done), "false\n")
            self.assertEqual(len(done.stderr.splitlines()), 1, done.stderr)
            self.assertIn('GNUTERM="nonesuch"', done.stderr)
            os.remove("a.svg")

    def test_its_last_words_are_passed_on(self):
        env = stand_in("echo 'cannot open display' >&2; exit 1")
        self.assert_one_message(gcfe("-e", SIM + RUN, env=env), '"cannot open display"')

    def test_the_users_start_up_file_reaches_raw_commands_alone(self):
        plot = "gcfe.plot{ 3, 1, 2 }"
        plain = gcfe("-e", plot).stdout
        write(".gnuplot", "set datafile columnheaders\nset datafile separator ';'\nmine = 42\n")
        done = gcfe("-e", plot + ' gcfe.gnuplot("print mine")', env={"HOME": str(self.folder)})
        self.assert_ends(done, 0, plain, "42\n")

    def test_no_child_outlives_the_program(self):
        start = SIM + 'sim:plot("G") sim:live("G", { file = "a.gif" }) gcfe.gnuplot("") '
        for ending in ("", "os.exit(3)", 'error("x")'):
            gcfe("-e", start + ending, env=stand_in())
        with subprocess.Popen([GCFE, "-e", start + 'io.stderr:write("!") while true do end'],
                              env=os.environ | stand_in(), stdout=subprocess.DEVNULL,
                              stderr=subprocess.PIPE) as process:
            process.stderr.read(1)
            process.send_signal(signal.SIGTERM)
        self.assertEqual(len(Path("pids").read_text().split()), 12)
        self.assertEqual(survivors(), [])

    def test_gnuplot_inherits_no_file(self):
        env = stand_in("ls -l /proc/$$/fd/ >inherited; exit 1")
        gcfe("-e", 'local file = io.open("private", "w") gcfe.plot{ 1, 2 }', env=env)
        self.assertIn("pipe:", Path("inherited").read_text())
        self.assertNotIn("private", Path("inherited").read_text())


class Text(Case):
    AWKWARD = ["`touch ran`", "it's `touch ran`", 'a"; system "touch ran"; #', "@macro a_b^c",
               "back\\slash \\n \\", "|touch ran", "<touch ran", "100%s %d", "{/Bold x} <b> &",
               "ρ → ∞"]

    def test_labels(self):
        for i, text in enumerate(self.AWKWARD):
            plot = """gcfe.plot{ { y = { 1, 2 }, label = 1 .. t }, title = t, caption = 2 .. t,
                xlabel = 3 .. t, ylabel = 4 .. t, marks = { { x = 1.5, label = 5 .. t } },
                file = file }"""
            done = gcfe("-e", f"t = {lua_string(text)} {plot} file = '{i}.svg' {plot}")
            self.assertEqual(done.stderr, "")
            self.assertIn(text.replace("ρ", "rho"), done.stdout)
            self.assertLessEqual({place + text for place in ("", *"12345")},
                                 set(svg_text(f"{i}.svg")))
        self.assertFalse(Path("ran").exists())

    def test_a_newline_only_breaks_the_line(self):
        done = gcfe("-e", r'gcfe.plot{ 1, 2, title = "one\n!touch ran\27\0\255", file = "a.svg" }')
        self.assert_ends(done, 0)
        self.assertLessEqual({"one", "!touch ran  ÿ"}, set(svg_text("a.svg")))
        self.assertFalse(Path("ran").exists())

    def test_file_names(self):
        names = [text.replace("/", "") + ".svg" for text in self.AWKWARD + ["a\nb", "~", "-"]]
        code = "".join(f"gcfe.plot{{ 1, 2, file = {lua_string(name)} }}" for name in names)
        self.assert_ends(gcfe("-e", code), 0)
        self.assertCountEqual(os.listdir(), names)

    def test_numbers_that_no_axis_suits(self):
        for values, log, note in (
                ("0, 0", "true", "zero everywhere"), ("0/0, 1/0, -1/0", "true", "no finite values"),
                ("-1, -2", "true", "nothing above zero"), ("0/0", "false", "no finite values"),
                ("0, 1e-310, 1e308, 1", "true", "x"), ("1e299, -1e299", "false", "x"),
                ("1, 1 + 1e-15", "false", "x"), ("5", "true", "x")):
            plot = f"gcfe.plot{{ {values}, log = {log}, xlabel = 'x', file = file }}"
            done = gcfe("-e", f"{plot} file = 'a.svg' {plot}")
            self.assertEqual(done.stderr, "", values)
            self.assertIn(note, done.stdout)
            self.assertIn(note, svg_text("a.svg"))

    def test_every_kind_draws_a_constraint_that_is_zero(self):
        done = gcfe("-e", """sim = gcfe.minkowski{ nrho = 21, ntheta = 4 }
            for _, kind in ipairs{ "profile", "map", "history", "spacetime" } do
                sim:plot("G", { kind = kind })
                sim:plot("G", { kind = kind, file = kind .. ".png" })
            end""")
        self.assertEqual(done.stderr, "")
        self.assertEqual(done.stdout.count("zero everywhere"), 4)
        self.assertEqual(len(os.listdir()), 4)
