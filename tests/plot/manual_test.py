"""The examples in the manual's pages on plots and on looking run."""

import re

from harness import SOURCE, Case, gcfe, write


class Manual(Case):
    def test_examples(self):
        pages = ("reference/plots.md", "looking.md", "guides/lessons.md", "guides/penrose.md")
        text = "".join((SOURCE / "docs" / name).read_text() for name in pages)
        examples = re.findall(r"^```lua\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)
        self.assertTrue(examples)
        for example in examples:
            done = gcfe(write("example.lua", example))
            self.assertEqual((done.returncode, done.stderr), (0, ""), example)
            self.assertRegex(done.stdout, r"\+--------|singularity")
