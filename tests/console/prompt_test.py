"""The habits of the prompt, on a pseudo-terminal."""

import signal
from pathlib import Path

from harness import Case, gcfe, write

UP = "\x1b[A"


class Prompt(Case):
    def test_values_continuations_and_locals(self):
        terminal = self.terminal()
        self.assertIn("help()", terminal.banner)
        self.assertEqual(terminal.type("local x = 20"), "")
        self.assertEqual((terminal.type("x +"), terminal.prompt), ("", "...>"))
        self.assertEqual((terminal.type("1"), terminal.prompt), ("21", "gcfe>"))
        self.assertEqual(terminal.type("_ * 2"), "42")
        self.assertIn("amplitude", terminal.type("gcfe.pulse?"))
        self.assertEqual(terminal.type("gcfe.test(5)"),
                         "gcfe.test: name must be a string, got 5")
        self.assertEqual(terminal.leave(), 0)

    def test_an_error_in_an_earlier_function_shows_that_line(self):
        terminal = self.terminal()
        terminal.type("function f() return nil .. 1 end")
        terminal.paste("function g()\n  f()\nend")
        self.assertEqual(terminal.type("g()").splitlines(), [
            "in function f, line 1: attempt to concatenate a nil value",
            "    1 | function f() return nil .. 1 end", "  called from function g, line 2"])

    def test_a_paste_runs_whole_up_to_its_first_error(self):
        terminal = self.terminal()
        self.assertEqual(terminal.paste("local a = 1\nfor i = 1, 3 do\n\ta = a + i\nend\na"), "7")
        self.assertIn("| a = a .. {}", terminal.paste("a = 8\na = a .. {}\na = 9"))
        self.assertEqual(terminal.type("a"), "8")

    def test_a_pasted_session_loses_its_prompts_and_output(self):
        session = "gcfe> x = {\n ...> 1,\n  2 }\ngcfe> #x\n2\nsome output\ngcfe> x[1]\n1"
        self.assertEqual(self.terminal().paste(session), "2\n1")

    def test_a_pasted_minus_is_named_in_any_locale(self):
        for locale in ("C", "C.UTF-8"):
            self.assertIn("U+2212", self.terminal(env={"LC_ALL": locale}).type("x = \u22121"))

    def test_ctrl_c_clears_the_line_and_an_unfinished_command(self):
        terminal = self.terminal()
        terminal.type("x = 1")
        terminal.type("x = 2 +")
        terminal.child.send("345")
        terminal.wait_for("345")
        for _ in range(3):
            terminal.interrupt()
        self.assertEqual(terminal.type("x"), "1")

    def test_ctrl_c_stops_a_command_and_keeps_the_session(self):
        terminal = self.terminal()
        terminal.type("function spin() print(6 * 7) while true do end end")
        for loop in ("while true do pcall(spin) end", "coroutine.wrap(spin)()"):
            terminal.child.send(loop + "\r")
            terminal.wait_for("42\r\n")
            self.assertIn("interrupted", terminal.interrupt())
            self.assertEqual(terminal.type("coroutine.wrap(function() return 5 end)()"), "5")

    def test_ctrl_c_leaves_a_run_that_can_go_on(self):
        terminal = self.terminal()
        terminal.type("sim = gcfe.minkowski{ nrho = 21, ntheta = 8, dt = 1e-7 }")
        terminal.type("sim:watch(function() if sim.steps == 3 then print(6 * 7) end end);")
        terminal.child.send("sim:evolve(0.5)\r")
        terminal.wait_for("42\r\n")
        self.assertIn("interrupted", terminal.interrupt())
        self.assertEqual(terminal.type("n = sim.steps; sim:step(); sim.steps - n"), "1")

    def test_history_persists_with_multi_line_entries_whole(self):
        first = self.terminal()
        for line in ("#('\\n' ..", "'ab')"):
            first.type(line)
        first.child.kill(signal.SIGKILL)
        self.assertEqual(self.terminal().type(UP), "3")
        self.assertEqual(Path("state/gcfe/history").stat().st_mode & 0o777, 0o600)

    def test_history_is_trimmed(self):
        path = Path(write("state/gcfe/history", "".join(f"{i}\n" for i in range(2500))))
        self.assertEqual(self.terminal().type(UP + UP), "2498")
        self.assertEqual(path.read_text().split(), [*map(str, range(1500, 2500)), "2498"])

    def test_a_history_that_cannot_be_saved_costs_a_warning(self):
        write("state", "a file in the way")
        terminal = self.terminal()
        self.assertIn("history will not be saved", terminal.banner)
        terminal.type("12")
        self.assertEqual(terminal.type(UP), "12")

    def test_the_start_up_file_and_the_transcript(self):
        write(".config/gcfe/init.lua", "answer = 42")
        terminal = self.terminal(env={"XDG_CONFIG_HOME": "", "HOME": str(self.folder)})
        for line in ("answer", "nothing()", "gcfe.transcript('t.lua')"):
            terminal.type(line)
        self.assert_ends(gcfe("t.lua"), 0, "42\n")

    def test_a_broken_start_up_file_still_gives_a_prompt(self):
        write("config/gcfe/init.lua", "x = = 1")
        self.assertIn("init.lua:1:", self.terminal().banner)

    def test_long_help_goes_through_the_pager(self):
        terminal = self.terminal(env={"PAGER": "sed s/^/paged:/"})
        self.assertRegex(terminal.type("help 'concepts'"), "^paged:conformal factor")
        self.assertRegex(terminal.type("help 'cut'"), "^cut")
        terminal = self.terminal(env={"PAGER": "no-such-pager"})
        self.assertIn("Bondi time", terminal.type("help 'concepts'"))

    def test_no_color(self):
        for value, coloured in (("", True), ("1", False)):
            terminal = self.terminal(env={"NO_COLOR": value})
            terminal.type("help 'gcfe.pulse' error 'x'")
            self.assertEqual("\x1b[0m" in terminal.raw, coloured)

    def test_ways_to_leave(self):
        terminal = self.terminal("-i", "-e", "x = 3")
        terminal.child.send("os.exit(x)\r")
        self.assertEqual(terminal.status(), 3)
        terminal = self.terminal()
        terminal.child.send("exit\r")
        self.assertEqual(terminal.status(), 0)
        terminal = self.terminal()
        terminal.child.kill(signal.SIGTERM)
        self.assertEqual(terminal.status(), 143)


class Completion(Case):
    def test_tab_completes(self):
        write("old runs/first.h5", "")
        write("notes.lua", "")
        terminal = self.terminal()
        terminal.type("local flat_space = gcfe.minkowski{ nrho = 21 } runs = { fine = flat_space }")
        terminal.type("spin = 0.5")
        for start, rest in (
                ("setmeta", "table"), ("x = 1 + flat_", "space"), ("gcfe.schw", "arzschild"),
                ("math.ma", "x"), ("flat_space:evo", "lve"), ("runs.fine.ste", "ps"),
                ("gcfe.kerr{ rho = { 1, 2 }, nth", "eta"), ("gcfe.pulse({ dur", "ation"),
                ("flat_space:boundary('ri", "ght"), ("flat_space:boundary('left', 'diss", "ipative"),
                ("flat_space:boundary('left', { mode = \"pres", "erving"),
                ("flat_space:boundary('left', { wave = gcfe.pulse{ ampl", "itude"),
                ("flat_space:get('The", "ta"), ("flat_space:norm('triad.ch", "i"),
                ("flat_space:plot({ 'G', 'constr", "aints"),
                ("flat_space:plot('G', { kind = 'spa", "cetime"),
                ("flat_space:plot('G', { file = 'old", " runs/"),
                ("gcfe.load('old runs/f", "irst.h5"), ("dofile 'not", "es.lua"),
                ("help('sim:rew", "ind"), ("flat_space.options.nth", "eta"),
                ("flat_space:plot('G', { log = t", "rue"), ("gcfe.i:ab", "s"),
                ("gcfe.kerr{ spacing = ", '"'), ("gcfe.kerr{ m = math.hu", "ge"),
                ("gcfe.kerr{ a = ", "spin"), ("nothing.at.al", "")):
            with self.subTest(start):
                # Ctrl-A goes to the start of the line, to make a string of it.
                self.assertEqual(terminal.type(f"{start}\t]]\x01[["), start + rest)

    def test_tab_indents_in_vi_mode_too(self):
        terminal = self.terminal(env={"INPUTRC": write("inputrc", "set editing-mode vi\n")})
        terminal.type("#[[")
        self.assertEqual(terminal.type("\t]]"), "2")

    def test_tab_lists_the_choices_and_indents(self):
        terminal = self.terminal()
        self.assertEqual(terminal.type("\t]]\x01#[["), "2")
        terminal.child.send("gcfe.k\t\r")
        terminal.wait_for("kottler")
