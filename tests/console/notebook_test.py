"""The Jupyter kernel, and lessons as notebooks."""

import importlib.util
import json
import os
import sys
import tempfile
import unittest

from harness import TIMEOUT, Case, gcfe, run, write


class Lessons(Case):
    def test_text_stays_text(self):
        code = 'print("a\\\\b\t\u03c8")'
        done = gcfe("--notebook", write("own.lua", f"-- A *b*\n\n-- $x < _y$, a_b\n{code}\n"))
        cells = json.loads(self.assert_succeeds(done))["cells"]
        self.assertEqual([cell["source"] for cell in cells],
                         [r"# A \*b\*", r"\$x &lt; \_y\$, a_b", code])

    def test_a_lesson_that_is_not_there(self):
        done = gcfe("--notebook", "tuor")
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertIn('did you mean "tour"', done.stderr)
        self.assertEqual(gcfe("--notebook").returncode, 2)


@unittest.skipUnless(all(map(importlib.util.find_spec, ("ipykernel", "nbconvert"))),
                     "needs ipykernel and nbconvert")
@unittest.skipIf(os.getenv("GCFE_SANITIZER"), "it is slow, and has no C of its own")
class Kernel(Case):
    @classmethod
    def setUpClass(cls):
        folder = cls.enterClassContext(tempfile.TemporaryDirectory())
        for name in ("JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "JUPYTER_CONFIG_DIR", "IPYTHONDIR"):
            os.environ[name] = f"{folder}/{name}"
        gcfe("--install-kernel", check=True)

    def test_a_lesson_runs_through_nbconvert(self):
        write("a.ipynb", self.assert_succeeds(gcfe("--notebook", "speeds")))
        done = run([sys.executable, "-m", "nbconvert", "--to", "notebook", "--execute", "--stdout",
                    "a.ipynb"])
        cells = json.loads(self.assert_succeeds(done))["cells"]
        outputs = [output for cell in cells for output in cell.get("outputs", [])]
        self.assertIn("iVBORw0KGgo", [out.get("data", {}).get("image/png", "")[:11] for out in outputs])
        self.assertNotIn("stderr", [output.get("name") for output in outputs])

    def test_a_session(self):
        from jupyter_client.manager import start_new_kernel
        manager, client = start_new_kernel(kernel_name="gcfe", startup_timeout=TIMEOUT)
        self.addCleanup(manager.shutdown_kernel)
        self.addCleanup(client.stop_channels)

        def execute(code, on_output=lambda: None):
            """What the cell showed, as pairs of a kind and a text."""
            shown = []

            def note(message):
                kind, content = message["msg_type"], message["content"]
                if kind not in ("status", "execute_input"):
                    shown.append((content.get("name", kind), content.get("text") or content.get(
                        "evalue") or content["data"]["text/plain"]))
                    if len(shown) == 1:
                        on_output()

            # By default, Jupyter drops a cell that arrives just after one that failed.
            reply = client.execute_interactive(code, output_hook=note, timeout=TIMEOUT,
                                               stop_on_error=False)["content"]
            self.assertEqual(reply["status"], "error" if "error" in dict(shown) else "ok")
            return shown

        def ask(method, *arguments):
            method(*arguments)
            return client.get_shell_msg(timeout=TIMEOUT)["content"]

        self.assertEqual(execute("local sim = gcfe.minkowski{ nrho = 11, ntheta = 4 }\nio.write 'ρ'\n"
                                 "sim.s + 1\n-- the end"), [("stdout", "ρ"), ("execute_result", "1.0")])
        self.assertRegex(dict(execute("sim:step(1, 2)"))["stderr"], "^gcfe: warning: sim:step takes")
        self.assertEqual(execute("x = 1\nerror 'no'\nx = 2"), [("error", "no")])
        kinds = [kind for kind, _ in execute("sim:live 'r'\nsim:step(2)\nsim:cancel()")]
        self.assertEqual(kinds[:2], ["display_data", "update_display_data"])
        self.assertIn("interrupted", execute("do print 'go' repeat until false end",
                                             manager.interrupt_kernel)[-1][1])
        self.assertEqual(execute("x"), [("execute_result", "1")])

        found = ask(client.complete, "'ρ' sim:evo(1)", 11)
        self.assertEqual((found["matches"], found["cursor_start"]), (["evolve"], 8))
        for code, cursor in (("sim:evolve(1)", 6), ("sim:evolve(1 + ", 15)):
            self.assertRegex(ask(client.inspect, code, cursor)["data"]["text/plain"], r"^sim:evolve\(")
        for code, status in (("x = 1", "complete"), ("if x then", "incomplete"), (")", "invalid")):
            self.assertEqual(ask(client.is_complete, code)["status"], status)
        self.assertIn("status 3", execute("os.exit(3)")[0][1])
        self.assertEqual(execute("x"), [("execute_result", "nil")])
