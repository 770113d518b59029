"""Plots in files, in a window and in the terminal."""

import contextlib
import os
import re
import shutil
import subprocess
from pathlib import Path

import pexpect
from PIL import Image, ImageOps, ImageSequence

from harness import ESCAPES, GCFE, Case, gcfe
from plotting import SIM, svg_text

KINDS = ("profile", "map", "history", "spacetime")
BLUE = (0x1f, 0x77, 0xb4)


def count_of(image, colour):
    return sum(pixel == colour for pixel in image.convert("RGB").getdata())


class Files(Case):
    def test_every_kind_in_every_format(self):
        self.assert_ends(gcfe("-e", SIM + """sim:evolve(0.9)
            for _, kind in ipairs{ "profile", "map", "history", "spacetime" } do
                for _, format in ipairs{ "png", "pdf", "svg", "gif" } do
                    sim:plot("psi0", { kind = kind, size = { 500, 320 },
                                       file = kind .. "." .. format })
                end
            end"""), 0)
        for kind, axis in zip(KINDS, "ρθss"):
            for extension in ("png", "gif"):
                with Image.open(f"{kind}.{extension}") as image:
                    self.assertEqual(image.size, (500, 320))
                    self.assertGreater(len(image.convert("RGB").getcolors(1 << 20)), 20)
            self.assertRegex(Path(f"{kind}.pdf").read_bytes(), rb"(?s)^%PDF.*%%EOF\n$")
            text = svg_text(f"{kind}.svg")
            self.assertIn(axis, [line[-1:] for line in text])
            self.assertRegex("\n".join(text), "s = 0.9000")
            self.assertRegex("\n".join(text), "scri")

    def test_pictures_in_every_format_and_in_the_terminal(self):
        output = self.assert_succeeds(gcfe("-e", SIM + """sim:evolve(0.9)
            for _, kind in ipairs{ "disc", "conformal" } do
                for _, format in ipairs{ "png", "pdf", "svg", "gif" } do
                    sim:plot("psi0", { kind = kind, size = { 500, 320 },
                                       file = kind .. "." .. format })
                end
                sim:plot("psi0", { kind = kind })
            end"""))
        self.assertEqual(len(re.findall("horizon .* scri", output)), 2)
        self.assertLessEqual({"horizon", "scri", "slices"}, {*svg_text("conformal.svg")})
        for name in ("disc.png", "disc.gif"):
            with Image.open(name) as image:
                hole = image.convert("RGB").crop((20, 45, 400, 280))
            left, top, right, bottom = hole.point(lambda v: 255 * (v > 0)).convert("L").point(
                lambda v: v == 0).getbbox()
            self.assertGreater(right - left, 80)
            self.assertAlmostEqual(right - left, bottom - top, delta=3, msg="the hole is round")

    def test_fonts_and_lines_grow_with_the_size(self):
        self.assert_ends(gcfe("-e", """gcfe.plot{ 1, 2, file = "1.svg", size = { 820, 520 } }
                                       gcfe.plot{ 1, 2, file = "3.svg", size = { 2460, 1560 } }"""),
                         0)
        for attribute in ("font-size", "stroke-width"):
            small, large = (
                max(map(float, re.findall(attribute + '="(.*?)"', Path(name).read_text())))
                for name in ("1.svg", "3.svg"))
            self.assertAlmostEqual(large, 3 * small, msg=attribute)

    def test_text_has_the_size_asked_for_and_stays_on_the_page(self):
        self.assert_ends(gcfe("-e", """for name, size in pairs{ small = 11, large = 22 } do
                gcfe.plot{ 1, 2, fontsize = size, file = name .. ".svg" }
            end
            gcfe.plot{ panels = { { 1e-5, 2e-5, ylabel = "a long name for an axis" }, { 1, 2 },
                { 1, 2 } }, size = { 1920, 1080 }, file = "slide.png" }"""), 0)
        small, large = (max(map(float, re.findall('font-size="(.*?)"', Path(name).read_text())))
                        for name in ("small.svg", "large.svg"))
        self.assertAlmostEqual(large, 2 * small)
        with Image.open("slide.png") as image:
            left, top, right, bottom = ImageOps.invert(image.convert("L")).getbbox()
        self.assertTrue(0 < left < 20 and top > 0 and right < 1920 and bottom < 1080)

    def test_an_equal_aspect_makes_a_square_square(self):
        self.assert_ends(gcfe("-e", """gcfe.plot{ x = { 0, 1, 1, 0, 0 }, y = { 0, 0, 1, 1, 0 },
            aspect = "equal", file = "a.png" }"""), 0)
        with Image.open("a.png") as image:
            blue = image.convert("RGB").getchannel("R").point(lambda v: v == BLUE[0])
        left, top, right, bottom = blue.getbbox()
        self.assertGreater(right - left, 300)
        self.assertAlmostEqual(right - left, bottom - top, delta=2)

    def test_an_animation_is_whole_after_each_run(self):
        self.assert_ends(gcfe("-e", SIM + """
            sim:live("psi0", { file = "a.gif", size = { 400, 300 } })
            sim:step(6)
            os.execute("cp a.gif early.gif")
            sim:step(4)
            os.exit(0)"""), 0)
        for name, count in (("early.gif", 7), ("a.gif", 11)):
            with Image.open(name) as image:
                self.assertEqual(image.info["loop"], 0)
                frames = [frame.convert("RGB") for frame in ImageSequence.Iterator(image)]
            self.assertEqual(len({frame.tobytes() for frame in frames}), count)
            self.assertTrue(all(count_of(frame, BLUE) > 100 for frame in frames))

    def test_the_last_of_many_short_runs_is_drawn_at_exit(self):
        self.assert_ends(gcfe("-e", """sim = gcfe.minkowski{ nrho = 21, ntheta = 4, dt = 1e-3 }
            sim:live("G", { file = "a.svg" })
            for _ = 1, 100 do sim:step() end"""), 0)
        self.assertIn("θ = π/2, s = 0.1000", svg_text("a.svg"))


class Windows(Case):
    @contextlib.contextmanager
    def display(self):
        """An X server whose screen is the file Xvfb_screen0."""
        command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "900x700x24",
                   "-fbdir", "."]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
            try:
                yield ":" + server.stdout.readline().decode().strip()
            finally:
                server.terminate()

    def setUp(self):
        super().setUp()
        terminals = subprocess.check_output(["gnuplot", "-e", "print GPVAL_TERMINALS"],
                                            stderr=subprocess.STDOUT, text=True).split()
        if not shutil.which("Xvfb") or not {"wxt", "qt", "x11"} & set(terminals):
            self.skipTest("needs Xvfb and a gnuplot with windows")

    def test_a_live_plot_reaches_the_screen_and_stays_when_cancelled(self):
        with self.display() as display:
            done = gcfe("-e", SIM + """sim:live("psi0") sim:evolve(0.3) sim:cancel()
                os.execute("sleep 1; cp Xvfb_screen0 shot")""", env={"DISPLAY": display})
        self.assert_ends(done, 0)
        self.assertGreater(Path("shot").read_bytes().count(bytes(reversed(BLUE))), 200)

    def test_a_stale_display_leaves_the_terminal(self):
        with self.display() as display:
            pass
        done = gcfe("-e", SIM + 'sim:plot("G")', env={"DISPLAY": display})
        self.assertIn("s = 0.0000", self.assert_succeeds(done))


class Terminals(Case):
    def on_terminal(self, code, **env):
        return pexpect.spawn(
            GCFE, ["-e", code], dimensions=(24, 80), timeout=120, encoding="utf-8",
            env=os.environ | {"TERM": "xterm", "LC_ALL": "C.UTF-8"} | env).read()

    def test_a_pipe_gets_plain_text_once_for_each_run(self):
        output = self.assert_succeeds(gcfe("-e", SIM + """
            sim:live("G") sim:evolve(0.1) sim:evolve(0.2)"""))
        self.assertEqual(re.findall(r"s = (\S+)", output), ["0.1000", "0.2000"])
        self.assertRegex(output, r"^[ -~\n]*$")
        self.assertLessEqual(max(map(len, output.splitlines())), 80)

    def test_a_curve_lies_where_its_values_are(self):
        output = gcfe("-e", "gcfe.plot{ x = { 0, 1, 4 }, y = { 0, 1, 0 } }").stdout
        inside = [line[9:77] for line in output.splitlines() if line[77:78] == "|"]
        top = next(line for line in inside if line.strip())
        self.assertAlmostEqual(len(top) - len(top.lstrip()), 68 / 4, delta=1.5)
        self.assertTrue(inside[-1][0] != " " and inside[-1][-1] != " ")

    def test_gnuterm_is_respected(self):
        self.assertIn("<svg", gcfe("-e", "gcfe.plot{ 1, 2 }", env={"GNUTERM": "svg"}).stdout)
        lines = gcfe("-e", "gcfe.plot{ 1, 2 }", env={"GNUTERM": "dumb size 50,12"}).stdout
        self.assertEqual(len(lines.splitlines()), 12)
        self.assertLessEqual(max(map(len, lines.splitlines())), 50)

    def test_a_picture_in_the_terminal_scrolls_with_the_text(self):
        done = gcfe("-e", "gcfe.plot{ 1, 2 } gcfe.plot{ 1, 2 }", env={"GNUTERM": "sixelgd"})
        self.assertEqual((done.stdout.count("\x1bP"), done.stderr), (2, ""))
        self.assertNotRegex(done.stdout, r"\x1b\[[0-9;]*H")

    def test_live_plots_redraw_in_place_below_the_text(self):
        raw = self.on_terminal(SIM + """
            sim:live("psi0", { ds = 0.05 })
            sim:live("G", { kind = "history" })
            sim:every({ ds = 0.1 }, function() print("tick") end)
            sim:evolve(0.3)""")
        pinned, last = raw.rsplit("\x1b[r", 1)
        self.assertGreaterEqual(len(set(re.findall(r"s = 0\.\d{4}\b", pinned))), 6)
        self.assertEqual(pinned.count("\n"), 3, "only the script's own lines scroll")
        self.assertNotIn("\x1b[2J", raw)
        self.assertNotRegex(last, r"\x1b\[\d+;\d+r", "the whole screen scrolls again")
        lines = ESCAPES.sub("", last.replace("\x1b8", "")).splitlines()
        self.assertEqual(lines[0].count("s = 0.3000"), 2, "side by side")
        self.assertLessEqual(len(lines), 22)
        self.assertLessEqual(max(map(len, lines)), 80)

    def test_colour_and_braille_only_where_wanted(self):
        for env, colour, braille in (({}, True, True), ({"NO_COLOR": "1"}, False, True),
                                     ({"LC_ALL": "C"}, True, False),
                                     ({"TERM": "dumb"}, False, False)):
            raw = self.on_terminal("gcfe.plot{ 1, 4, 2 }", **env)
            self.assertEqual(bool(re.search(r"\x1b\[[0-9;]*m", raw)), colour, env)
            self.assertEqual(bool(re.search("[\u2801-\u28ff]", raw)), braille, env)

    def test_a_slow_replay_shows_its_progress_and_wipes_it(self):
        raw = self.on_terminal(SIM + """sim:evolve(0.1)
            sim:plot(function() os.execute("sleep 0.1") return 1 end,
                     { kind = "history", rho = 1 })""")
        self.assertRegex(raw, r"\[#+\.*\] +\d+% +replaying")
        self.assertIn("\x1b[K", raw[raw.rindex("replaying"):])

    def test_the_prompt_gets_the_whole_screen_back(self):
        terminal = self.terminal("-e", SIM, "-i")
        terminal.type('plot = sim:live("G")')
        self.assertIn("s = 0.1000", terminal.type("sim:evolve(0.1)"))
        terminal.type("sim:every({ steps = 2 }, function() error('enough') end)")
        self.assertRegex(terminal.type("sim:evolve(0.2)"), r"(?s)s = 0.1\d+.*enough")
        regions = re.findall(r"\x1b\[([0-9;]*)r", terminal.raw)
        self.assertEqual(regions, ["1;2", ""] * 3)
