"""The examples in the manual's page on plots run."""

import re

from harness import SOURCE, Case, gcfe, write


class Manual(Case):
    def test_examples(self):
        text = (SOURCE / "docs" / "plots.md").read_text()
        examples = re.findall(r"^```lua\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)
        self.assertTrue(examples)
        for example in examples:
            done = gcfe(write("example.lua", example))
            self.assertEqual((done.returncode, done.stderr), (0, ""), example)
            self.assertIn("+--------", done.stdout)
