"""A script means the same however it was saved."""

from harness import Case, gcfe, run, write

SCRIPT = '-- Schrödinger\nlocal name = [[Poincaré\nsphere]]\nprint(name, 0.5)\n'
OUTPUT = "Poincaré\nsphere\t0.5\n"
SHEBANG = "#!/usr/bin/env gcfe\n"

FORMS = {
    f"{encoding} {mark!r} {ending!r} {first!r}":
        (mark + (first + SCRIPT).replace("\n", ending)).encode(encoding)
    for encoding, mark, ending, first in (
        ("utf-8", "", "\n", SHEBANG), ("utf-8", "\ufeff", "\n", ""), ("utf-8", "", "\r\n", ""),
        ("utf-8", "", "\r", ""), ("utf-8", "\ufeff", "\r", SHEBANG),
        ("utf-16-le", "\ufeff", "\r\n", ""), ("utf-16-be", "\ufeff", "\n", SHEBANG),
        ("utf-16-le", "", "\n", ""), ("utf-16-be", "", "\n", ""), ("utf-32-le", "\ufeff", "\n", ""),
        ("cp850", "", "\r\n", "-- coding: cp850\n"))
}


class Encodings(Case):
    def test_every_form_by_every_route(self):
        for form, content in FORMS.items():
            with self.subTest(form):
                write("a.lua", content)
                self.assert_ends(gcfe("a.lua"), 0, OUTPUT)
                self.assert_ends(gcfe("-", stdin=content), 0, OUTPUT)
                self.assert_ends(gcfe(stdin=content), 0, OUTPUT)
                self.assert_ends(gcfe("-e", "dofile 'a.lua' loadfile 'a.lua' () require 'a'"),
                                 0, 3 * OUTPUT)

    def test_a_guessed_code_page_is_reported_only_where_it_matters(self):
        content = SCRIPT.encode("cp1252")
        for done in (gcfe(write("a.lua", content)), gcfe(stdin=content)):
            self.assertEqual((done.returncode, done.stdout), (0, OUTPUT))
        self.assertRegex(gcfe("a.lua").stderr, r"a\.lua:2: .*Windows-1252")
        self.assert_ends(gcfe(write("a.lua", b"print(1) -- \xe9\x81")), 0, "1\n")

    def test_damaged_text_is_refused(self):
        cut = "\ufeffprint(1)\nprint(2)".encode("utf-16-le")[:-1]
        self.assert_ends(gcfe(write("a.lua", cut)), 1, "",
                         "gcfe: a.lua:2: this line is not valid UTF-16LE\n")
        self.assertIn('"martian" is unknown',
                      gcfe(write("a.lua", b"-- coding: martian\n-- \xe9")).stderr)

    def test_line_numbers_survive(self):
        self.assertIn("a.lua:3: here", gcfe(write("a.lua", "#!x\r\rerror 'here'\r")).stderr)

    def test_loadfile_keeps_its_environment_argument(self):
        write("a.lua", "\ufeffreturn x")
        self.assert_ends(gcfe("-e", "x = 1 print(loadfile('a.lua', 't', { x = 2 })())"), 0, "2\n")


class Lookalikes(Case):
    def test_each_is_named_with_its_ascii_form(self):
        for code, name, ascii_form in (
                ("x = \u22121", "Unicode minus sign \u2212 (U+2212)", "ASCII - "),
                ("x = 1e\u22123", "Unicode minus sign", "ASCII - "),
                ("print(\u201ca\u201d)", "curly quote \u201c (U+201C)", 'ASCII " '),
                ("print('a\u2019)", "curly quote \u2019 (U+2019)", "ASCII ' "),
                ("x\u00a0= 1", "no-break space", "ASCII space")):
            for done in (gcfe("-e", code), gcfe(stdin=code + "\n")):
                self.assertEqual(done.returncode, 1)
                self.assertIn(name, done.stderr)
                self.assertIn(ascii_form, done.stderr)

    def test_they_are_fine_in_strings_and_comments(self):
        self.assert_ends(gcfe("-e", "print('\u2212') -- \u201c"), 0, "\u2212\n")
        self.assertNotIn("U+2212", gcfe("-e", "x = '\u2212' +").stderr)


class Locales(Case):
    def test_numbers_keep_their_point(self):
        self.assert_succeeds(run(["localedef", "-i", "de_DE", "-f", "UTF-8", "./de_DE.UTF-8"]))
        german = {"LOCPATH": str(self.folder), "LC_ALL": "de_DE.UTF-8"}
        self.assertEqual(run(["locale", "decimal_point"], env=german).stdout, ",\n")
        code = "print(0.5, ('%.2f'):format(1.25), tonumber '2.5')"
        done = gcfe("-e", code, "-e", "assert(os.setlocale '')", "-e", code, env=german)
        self.assert_ends(done, 0, 2 * "0.5\t1.25\t2.5\n")
        self.assertEqual(self.terminal(env=german).type("1 / 2"), "0.5")
