"""gcfe.prompt and gcfe -i: a prompt in the middle of the user's code."""

from harness import Case, gcfe, write

SCRIPT = """local total, unused = 10, "outer"
local function scaled() return 2 * total end
local function add(amount)
  local before, missing = total, nil
  STOP
  total = total + amount
  return before
end
print("returned", add(5), total)
"""


class Pause(Case):
    def test_locals_and_upvalues_are_read_and_set(self):
        script = write("a.lua", SCRIPT.replace("STOP", "gcfe.prompt()"))
        commands = ("amount, before, unused\nmissing = 1\n_G.missing, missing\namount = 7\n"
                    "total = 100\nscaled()\ncoroutine.wrap(function() before = -before end)()\n")
        self.assert_ends(gcfe(script, stdin=commands), 0,
                         "5\t10\touter\nnil\t1\n200\nreturned\t-10\t107\n")
        self.assert_ends(gcfe(script), 0, "returned\t10\t15\n")

    def test_a_function_made_in_a_pause_outlives_it(self):
        script = write("a.lua", "(function(x) gcfe.prompt() end)(3) local y = 4 print(get())")
        self.assert_ends(gcfe(script, stdin="function get() return x end"), 0, "3\n")

    def test_a_case_of_a_scan_takes_no_commands(self):
        self.assert_ends(gcfe(stdin="s = gcfe.scan{ nrho = 5, run = function() gcfe.prompt() "
                              "return {} end }\n#s\n"), 0, "1\n")

    def test_in_a_callback_at_a_terminal(self):
        terminal = self.terminal()
        terminal.type("local sim = gcfe.minkowski{ nrho = 11, ntheta = 4 }")
        terminal.paste("sim:every({ steps = 1 }, function()\n  local twice_over = 2 * sim.steps\n"
                       "  gcfe.prompt()\nend);")
        self.assertIn("Paused at the function given to sim:every", terminal.type("sim:step(9)"))
        self.assertEqual(terminal.type("twice_\t"), "2")
        terminal.interrupt()
        terminal.child.sendeof()
        self.assertIn("twice_over", terminal.wait())
        self.assertEqual(terminal.type("twice_over"), "4")
        self.assertNotIn("\n", terminal.raw.split("\x1b[?2004l")[-1].split("4")[0])
        self.assertIn("interrupted; the simulation stays", terminal.type("quit"))
        self.assertEqual(terminal.type("twice_over, sim.steps"), "nil\t2")

    def test_as_in_a_lesson(self):
        terminal = self.terminal("-e", "repeat n = #arg until not gcfe.prompt{ enter = true }", "-i")
        self.assertEqual((terminal.banner, terminal.type("")), ("", ""))
        self.assertIn("Try gcfe.demo()", terminal.interrupt())


class AfterFailure(Case):
    def test_the_prompt_is_at_the_failure(self):
        script = write("a.lua", SCRIPT.replace("STOP", "missing()"))
        done = gcfe("-i", script, stdin="amount\ntotal = 4\nscaled()\nup\namount, unused\n")
        self.assertEqual(done.returncode, 1)
        self.assertIn("a.lua:5: attempt to call", done.stderr)
        self.assertRegex(done.stdout, r"(?s)^5\n8\na.lua:9\n.*nil\touter\n$")

    def test_a_failed_run_can_go_on(self):
        terminal = self.terminal("-i", write("a.lua", """
            local sim = gcfe.minkowski{ nrho = 11, ntheta = 4 }
            sim:every({ steps = 1 }, function() local n = sim.steps; assert(n < 3) end)
            sim:step(9)"""))
        self.assertIn("Local variables: n, sim", terminal.banner)
        self.assertEqual(terminal.type("sim:cancel() sim:step(n); sim.steps"), "6")
        self.assertEqual(terminal.leave(), 1)

    def test_after_a_stack_overflow(self):
        done = gcfe("-i", "-e", "local function f(n) return 1 + f(n + 1) end f(1)", stdin="n > 99")
        self.assertEqual(done.stdout, "true\n")
