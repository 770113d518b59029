"""The examples of the README and the manual run and print what they say, and the links hold."""

import os
import re
import unittest

from harness import SOURCE, Case, gcfe, write
from manual import FENCED, PAGES, examples, typed, unkept_promises

# These need more than to be run, and have tests of their own, here or in guides_test.py.
APART = {"tutorial.md", "guides/boundaries.md", "guides/scans.md", "guides/marking.md",
         "guides/pausing.md", "guides/particles.md"}

long_runs = unittest.skipIf(os.environ.get("GCFE_SANITIZER"), "shorter tests reach the same code")


def prose(page):
    return FENCED.sub("", page.read_text())


def links(page):
    """Each as the file and the anchor that it names."""
    for link in re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`.*?`", "", prose(page))):
        name, _, anchor = link.partition("#")
        if "://" not in name:
            yield (page.parent / name if name else page).resolve(), anchor


def anchors(page):
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)$", prose(page), re.MULTILINE)}


class Manual(Case):
    def check(self, code, done, warns=False):
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertRegex(done.stderr, "^gcfe: warning: " if warns else r"\A\Z")
        self.assertEqual(unkept_promises(code, done.stdout), [], done.stdout)
        if re.search(r"[:.]plot\b", code) and "file =" not in code:
            self.assertRegex(done.stdout, r"\+--------|singularity")

    def check_pages(self, pattern):
        docs, ran = SOURCE / "docs", 0
        for page in sorted({str(path.relative_to(docs)) for path in docs.glob(pattern)} - APART):
            session = "\n".join(typed(page))
            for code in examples(page) + [session] * bool(session):
                with self.subTest(page=page, code=code):
                    done = gcfe(stdin=code) if code is session else gcfe(write("example.lua", code))
                    self.check(code, done, warns="-- warns" in code)
                ran += 1
        self.assertGreater(ran, 0)

    def test_every_link_and_picture_is_there(self):
        for page in PAGES:
            for target, anchor in links(page):
                with self.subTest(page=page.name, target=target.name):
                    self.assertTrue(target.is_file())
                    if anchor:
                        self.assertIn(anchor, anchors(target))

    def test_the_readme_lists_every_page_and_every_picture_is_shown(self):
        listed = {target for target, _ in links(PAGES[0])}
        self.assertEqual({page.resolve() for page in PAGES[1:]} - listed, set())
        shown = {target.name for page in PAGES for target, _ in links(page)}
        self.assertEqual({*os.listdir(SOURCE / "docs" / "figures")} - shown, set())

    @long_runs
    def test_the_readme(self):
        session = "\n".join(typed("../README.md"))
        self.assertIn("-->", session)
        self.check(session, gcfe(stdin=session))

    @long_runs
    def test_the_tutorial_makes_its_own_pictures(self):
        output = self.assert_succeeds(done := gcfe(SOURCE / "scripts/paper/tutorial.lua", "made"))
        self.assertEqual(done.stderr, "")
        self.assertEqual(unkept_promises("".join(examples("tutorial.md")), output), [], output)
        kept = (SOURCE / "docs" / "figures").glob("tutorial-*")
        self.assertCountEqual(os.listdir("made"), [path.name for path in kept])

    @long_runs
    def test_the_guides(self):
        self.check_pages("guides/*.md")

    def test_the_reference(self):
        self.check_pages("reference/*.md")

    def test_the_example_of_boundaries_as_typed_at_a_terminal(self):
        terminal = self.terminal(env={"NO_COLOR": "1"})
        screen = "\n".join(terminal.type(line) for line in typed("guides/boundaries.md"))
        self.assertNotRegex(screen, r"stdin:\d+:|warning")
        self.assertIn("psi4", screen)  # from inspect
        self.assertIn("torsion", screen)  # from constraints
        self.assertEqual(terminal.type("sim.s"), "0.42")
        self.assertEqual(terminal.leave(), 0)
