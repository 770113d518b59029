"""Commands on a pipe, and the habits that they share with the prompt."""

import subprocess
from pathlib import Path

from harness import GCFE, Case, gcfe, write


class Commands(Case):
    def prints(self, commands, output):
        self.assert_ends(gcfe(stdin=commands, env={"TERM": "xterm"}), 0, output)

    def test_expressions_print_with_no_banner_or_prompt(self):
        self.prints("1 + 1\n'a', nil\nmath.max(2, 3) -- three\nx = 5\n\n-- idle\n",
                    "2\na\tnil\n3\n")
        self.prints("x = 2; x * x", "4\n")
        self.prints("math.max(1, 2);\n1 + 1;", "")

    def test_unfinished_commands_continue(self):
        self.prints("1 +\n2\nmath.max(1,\n7)\nfor i = 1, 2 do\nprint(i)\nend\n#[[a\nb]]",
                    "3\n7\n1\n2\n3\n")

    def test_a_line_that_cannot_start_a_command_joins_the_last(self):
        self.prints("x = 1\n  -- then\n  + 2\n  - 5\nx\n-x\ns = ('a')\n:rep(2)\ns", "-2\n2\naa\n")

    def test_underscore_is_the_last_result(self):
        self.prints("6\nx = 1\nnil\n_ * 7\n_ + 1", "6\nnil\n42\n43\n")

    def test_locals_last_and_keep_their_scopes(self):
        self.prints("local n, m <const> = 0, 10\nlocal function up() n = n + m end\nup()\nn\n"
                    "local n = 5\nup()\nn, _G.n\ndo local hidden = 1 end\nhidden",
                    "10\n5\tnil\nnil\n")

    def test_more_locals_than_a_function_may_have(self):
        self.prints("".join(f"local v{i} = {i}\n" for i in range(300)) + "v1 + v299", "300\n")

    def test_pasted_prompts_are_stripped(self):
        self.prints("  gcfe> x = {\n   ...> 1 }\ngcfe> x", "{ 1 }\n")

    def test_a_script_prints_the_same_as_from_a_file(self):
        script = ("local f = assert(io.open('out', 'w'))\nf:write('x')\nf:close()\n"
                  "io.write('a', '\\n')\nassert(true)\nt = {\n" + "  1,\n" * 500 + "}\nprint(#t)\n")
        self.assert_ends(gcfe(write("a.lua", script)), 0, "a\n500\n")
        self.prints(script, "a\n500\n")

    def test_an_error_sets_the_status_and_the_rest_runs(self):
        self.assert_ends(gcfe(stdin="1\nx = y.z\n2"), 1, "1\n2\n",
                         "gcfe: stdin:2: attempt to index a nil value (global 'y')\n"
                         "    2 | x = y.z\n")

    def test_the_body_of_a_broken_block_does_not_run(self):
        done = gcfe(stdin="if x = 1 then\n  print 'inside'\nend\nprint 'after'")
        self.assertEqual((done.returncode, done.stdout), (1, "after\n"))

    def test_a_stray_break_does_not_swallow_what_follows(self):
        done = gcfe(stdin="break\n1")
        self.assertEqual((done.returncode, done.stdout), (1, "1\n"))

    def test_input_that_ends_in_mid_command(self):
        for text, cause in (("for i = 1, 2 do", "'end' expected"), ("--[[", "unfinished long")):
            done = gcfe(stdin=text)
            self.assertEqual(done.returncode, 1)
            self.assertIn(cause, done.stderr)

    def test_each_command_is_answered_before_the_next_is_sent(self):
        with subprocess.Popen([GCFE], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              bufsize=0) as child:
            for command, answer in ((b"20 + 1\r", b"21\n"), (b"\n_ * 2\n", b"42\n")):
                child.stdin.write(command)
                self.assertEqual(child.stdout.readline(), answer)

    def test_big_values_are_abridged(self):
        output = self.assert_succeeds(gcfe(stdin=(
            "t, m = {}, {}\nfor i = 1, 1e5 do t[i], m['k' .. i] = i, { i } end\n"
            "t\nm\n('x'):rep(1e6)\nc = {} c.c = c\nc\n{{{{{1}}}}}")))
        for text in ("12, ... (100000 items in all)", "100000", "(99970 more keys)",
                     "(1000000 bytes)", "{ c = <cycle> }", "{ { { { {...} } } } }"):
            self.assertIn(text, output)
        self.assertLess(len(output), 4000)


class Help(Case):
    def test_a_name_can_be_asked_about_in_many_ways(self):
        page = self.assert_succeeds(gcfe("-e", "help('sim:evolve')"))
        self.assertTrue(page.startswith("sim:evolve("))
        for question in ("sim:evolve?", "?sim:evolve", "sim.evolve?", "run:evolve?", "evolve?",
                         "help(run.evolve)", "help sim:evolve"):
            done = gcfe(stdin="local run = gcfe.minkowski{ nrho = 21 }\n" + question)
            self.assertIn(page, done.stdout, question)

    def test_search_and_overview(self):
        for question, text in (("help", "gcfe.kerr"), ("help('CHECKPOINT')", "sim:save"),
                               ("help('Plots')", "sim:live"), ("psi4?", "psi0 psi1"),
                               ("gcfe.pulse?", "amplitude"), ("help('fields')", "triad.n1"),
                               ("help('evlove')", 'did you mean "evolve"'),
                               ("help('%[')", "No help mentions")):
            self.assertIn(text, self.assert_succeeds(gcfe(stdin=question)), question)


class Transcript(Case):
    def test_it_reruns_with_the_same_output(self):
        session = gcfe("-i", "-e", "base = 10", stdin=(
            "local a = base\na + 1 -- eleven\nerror('failed')\nx = = 1\nb = _\n(print)(b)\n"
            "gcfe.transcript('t.lua')\nreturn a,\n  b\n{ _ }\ngcfe.transcript(false)\nlate = 1"))
        self.assertEqual(session.stdout, "11\n11\n10\t11\n{ 10 }\n")
        text = Path("t.lua").read_text()
        self.assertNotRegex(text, "failed|= =|transcript|late")
        self.assert_ends(gcfe("t.lua"), 0, session.stdout)

    def test_a_path_that_cannot_be_written(self):
        self.assertIn("cannot write no/t.lua", gcfe("-e", "gcfe.transcript('no/t.lua')").stderr)
