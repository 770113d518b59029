"""What someone who is new to Lua or to gcfe types, and the answer that helps."""

import re

from harness import Case, gcfe

SIM = "sim = gcfe.schwarzschild{ m = 1, nrho = 41, ntheta = 4, order = 8 }\n"


class Newcomer(Case):
    def assert_answers(self, pairs, start=""):
        """Each command's output and messages hold the text."""
        marks = "".join(f"{command}\nio.stderr:write '\\f' io.write '\\f'\n" for command, _ in pairs)
        done = gcfe(stdin=start + marks)
        answers = zip(done.stdout.split("\f"), done.stderr.split("\f"))
        for (command, text), (output, messages) in zip(pairs, answers, strict=False):
            with self.subTest(command):
                self.assertIn(text, output + messages)
        self.assertEqual(done.stdout.count("\f"), len(pairs))

    def test_habits_from_python(self):
        self.assert_answers((
            ("gcfe.schwarzschild(m=1)", "gcfe.schwarzschild{ m = ... }"), ("x != 2", "~="),
            ("sim:get('r', 1, 1, phi=2)", "{ phi = ... }"), ("x ** 2", "write ^"),
            ("3+4i", "4 * gcfe.i"), ("z = 2.5j", "2.5 * gcfe.i"), ("pi", "math.pi"),
            ("2 * pi", "math.pi"), ("x = { a = True }", "write true"), ("x += 1", "x = x + ..."),
            ("x = [1, 2]", "braces"), ("import numpy as np", "importing"), ("len({})", "#list"),
            ("def f(x): return x", "function f(x) ... end"), ("l = { 1 } x = l[0] + 1", "[1]"),
            ("x = 'a' + 'b'", ".. joins"), ("print(f'{x}' 1)", "f-strings")))
        self.assertNotIn(";", gcfe("-e", "x = '!=' )").stderr)

    def test_a_python_block_does_not_wait_for_more(self):
        terminal = self.terminal()
        self.assertIn("for i = first, last do", terminal.type("for i in range(3):"))
        self.assertEqual(terminal.prompt, "gcfe>")

    def test_hints_go_by_meaning(self):
        self.assert_answers((
            ("sim.psi4", 'sim:get("psi4", rho, theta)'), ("gcfe.qnm{M=1}", '"mass"'),
            ("gcfe.schwarzschild{mass=1}", 'mean "m"'), ("gcfe.kerr{spin=0.5}", 'mean "a"'),
            ("sim:follow_scri(100)", "sim:follow_scri{ to = 100 }"), ("sim:run(1)", '"evolve"'),
            ("sim:follow_scri{100}", "sim:follow_scri{ to = 100 }"), ("sim.t", 'mean "s"'),
            ("sim:evolve{to=1}", "without braces"), ("sim.phase", 'help("sim")'),
            ("gcfe.flat{}", "gcfe.minkowski"), ("sim:follow_scri{to=0}.h", 'w:mode("h", l')), SIM)

    def test_tables_print(self):
        self.assert_answers((
            ("print({ 1, 2, { 1/3 } }, 4)", "{ 1, 2, { 0.33333333333333 } }\t4"),
            ("{ 1/3, 2.0, gcfe.i / 3 }", "{ 0.3333333, 2.0, 0 + 0.3333333i }"),
            ("print(package.loaded)", "<as above>"),
            ("sim.rho", "print(...) shows all"), ("print(sim.rho)", " 1.5,"),
            ("sim:field('r')", "rho \\ theta   0.3927"), ("sim:field('r')", "some of 41 x 4"),
            ("print(sim:field('psi2'))", "\n0.55 ")), SIM)

    def test_a_frequency_shows_its_error_and_no_terms_under_theirs(self):
        output = gcfe(stdin=SIM + "sim:boundary('right', { wave = 0.1 * gcfe.pulse{} })\n"
                      "sim:follow_scri{ to = 60 }:ringdown{}").stdout
        self.assertRegex(output, r"^0\.37\d* - 0\.08\d*i ± [\d.e-]+\nfit of")
        terms = re.findall(r"(?m)^[ -]\d.*\S   +(\S+)(?: [-+] (\S+)i)?   +(\S+)$", output)
        self.assertRegex(output, r"and \d+ terms under their errors")
        self.assertGreater(len(terms), 1)
        self.assertAlmostEqual(float(re.search(r"± (\S+)", output)[1]) / float(
            re.search(r"(?m)^ 0.37.*?i +(\S+)", output)[1]), 1, delta=0.5)
        for real, imaginary, error in terms:
            self.assertGreater(abs(complex(float(real), float(imaginary or 0))), 0.6 * float(error))

    def test_a_failing_callback_names_the_way_out(self):
        self.assert_answers((("sim:every({ steps = 1 }, function() sim:evlove() end)", ""),
                             ("sim:step()", "sim:cancel()")), SIM)

    def test_ctrl_c_in_follow_scri_gives_u_and_the_signal(self):
        terminal = self.terminal()
        terminal.type(SIM.strip())
        terminal.child.send("w = sim:follow_scri{ to = 1e6 }\r")
        terminal.wait_for("%  u = ")
        advice = re.search(r"stays at u = .*\n  (w = .*}) gives", terminal.interrupt())
        terminal.type(advice[1])
        self.assertEqual(terminal.type("math.abs(w.u[#w.u] - sim.u) < 1"), "true")
