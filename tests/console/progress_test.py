"""A long run shows its progress at a terminal, and nowhere else."""

from harness import Case, gcfe

# Each step waits, so that the run is long on any machine.
SLOW = ('sim = gcfe.minkowski{nrho = 11, ntheta = 4, dt = 0.01} '
        'sim:every({steps = 1}, function() os.execute("sleep 0.1") end)')


class Progress(Case):
    def test_a_terminal_sees_the_time_left_and_then_a_clean_line(self):
        terminal = self.terminal("-i", "-e", SLOW)
        terminal.type("sim:evolve(0.1)")
        self.assertRegex(terminal.raw, r"\[#+\.*\] +\d+%  s = 0\.\d+  step \d+  \d+ s left")
        self.assertTrue(terminal.raw.rsplit(" left", 1)[1].startswith("\r\r\x1b[K"))

    def test_a_watch_says_where_it_stopped(self):
        terminal = self.terminal("-i", "-e", SLOW + " sim:watch(function() return true end)")
        self.assertEqual(terminal.type("sim:evolve(1)"), "A watch stopped the run at s = 0.01.")

    def test_a_pipe_sees_nothing(self):
        self.assert_ends(gcfe("-e", SLOW + " sim:evolve(0.08)"), 0)
