"""Each lesson of gcfe.demo runs, away from the checkout."""

import os
import re
from pathlib import Path

from harness import SOURCE, Case, gcfe, write

LESSONS = sorted((SOURCE / "scripts" / "demos").glob("*.lua"))
# Under a sanitizer these take minutes, and the tests of packets, particles and boxes run their code.
LONG = {"superradiance", "filter", "orbits", "ring", "empty", "box", "flat"}
OWN = """-- Squares

local function square(x)

  return x * x
end
print("unseen text")
gcfe.plot{ 1, 2 }

--[[ Two

plots. ]]
gcfe.plot{ y = square, xrange = { 0, 1 } }
gcfe.plot{ 2, 1 }
print(square(3))

-- The end.
error("here")
"""


class Lessons(Case):
    def test_all_are_listed(self):
        listed = re.findall(r"^  (\w+) ", self.assert_succeeds(gcfe("-e", "gcfe.demo()")), re.M)
        self.assertCountEqual(listed, [path.stem for path in LESSONS])
        self.assertIn('did you mean "tour"', gcfe("-e", 'gcfe.demo("tuor")').stderr)

    def test_each_shows_its_commands_and_plots_and_leaves_stdin_alone(self):
        for path in LESSONS:
            if path.stem in LONG and os.getenv("GCFE_SANITIZER"):
                continue
            with self.subTest(path.stem):
                done = gcfe("-e", f'gcfe.demo("{path.stem}") print(io.read())', stdin="unread\n",
                            timeout=280)
                output = self.assert_succeeds(done)
                self.assertEqual(done.stderr, "")
                commands = [line for line in path.read_text().splitlines()
                            if line and not line.startswith("--")]
                self.assertEqual(re.findall(r"^(?:gcfe| \.\.\.)> (.*)", output, re.M), commands)
                self.assertIn("-----+", output)
                self.assertTrue(output.endswith("unread\n"))
                self.assertLessEqual(max(map(len, output.splitlines())), 80)

    def test_each_pause_is_a_prompt_and_ctrl_c_leaves(self):
        terminal = self.terminal()
        terminal.type("sim = 7")
        terminal.child.sendline('gcfe.demo("tour")')
        terminal.wait_for("[Enter runs this")
        self.assertNotIn("after 0 steps", terminal.child.before)
        terminal.child.sendline()
        terminal.wait_for("after 0 steps")
        terminal.wait_for("[Enter runs this")
        terminal.child.sendline("sim:evolve(0.0625) print(2 * sim.s)")
        terminal.wait_for("0.125")
        terminal.wait_for("[Enter runs this")
        self.assertIn("lesson_sim", terminal.interrupt())
        self.assertEqual(terminal.type("sim, lesson_sim.s"), "7\t0.0625")

    def test_at_80_by_24_a_plot_fills_the_screen_and_stays_in_sight(self):
        terminal = self.terminal()
        terminal.child.setwinsize(24, 80)
        terminal.child.sendline('gcfe.demo("tour", { from = 3 })')
        terminal.wait_for("[Enter runs this")
        terminal.child.sendline()
        terminal.wait_for("[Enter goes on")
        plot = terminal.child.before.rsplit("\x1b[r", 1)[1]
        self.assertIn("s = 0.4200", plot)
        self.assertEqual(plot.count("\n"), 22)
        terminal.interrupt()
        self.assertEqual(terminal.type("sim:step() sim:rewind(0.3)"), "", "no live plot is left")
        self.assertEqual(terminal.type("sim.s"), "0.3")

    def test_a_file_is_a_lesson_that_starts_at_any_step_and_saves_its_plots(self):
        write("own.lua", OWN.replace("\n", "\r\n"))
        done = gcfe("-e", 'gcfe.demo("own.lua", { from = 2, folder = "slides/one" })')
        self.assertEqual(len(re.findall(r"^ +\+-+\+$", done.stdout, re.M)), 2, "two frames")
        self.assertRegex(done.stdout, r"(?s)^Squares\n.*\n2\. Two plots\.\n.*\n9\n\n3\. The end")
        self.assertNotIn("unseen text", done.stdout)
        self.assertIn("own.lua:18: here", done.stderr)
        self.assertEqual(sorted(path.name for path in Path("slides/one").iterdir()),
                         ["own-02-2.png", "own-02.png"])
        self.assertIn("only 3 steps", gcfe("-e", 'gcfe.demo("own.lua", { from = 4 })').stderr)
        self.assertIn("Not a directory",
                      gcfe("-e", 'gcfe.demo("own.lua", { folder = "own.lua" })').stderr)
