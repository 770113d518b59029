"""The scripts that reproduce the paper, on coarse grids."""

import os
import re

from harness import SOURCE, Case, gcfe

MANUAL = ("collision.png", "penrose.png", "disc.png", "run.png")


def rows_under(output, heading):
    """The numbers in each row of the first table below a heading."""
    table = output.split(heading)[1].split("\n\n")[0]
    rows = [re.findall(r"(?<!\S)[-+]?\d[\d.e+-]*", line) for line in table.splitlines()
            if not re.search("s = |nrho|rho =", line)]
    return [[float(number) for number in row] for row in rows if row]


class Paper(Case):
    def test_the_whole_set(self):
        folder = "it's here"
        for script in ("manual.lua", "all.lua"):
            done = gcfe(SOURCE / "scripts" / "paper" / script, "--coarse", folder, timeout=280)
            output = self.assert_succeeds(done)
            self.assertEqual(done.stderr, "")

        shown = re.findall(r"figures/([\w-]+\.png)", (SOURCE / "docs/reference/paper.md").read_text())
        self.assertCountEqual(os.listdir(folder), {*shown, *MANUAL})
        self.assertLessEqual({*shown, *MANUAL}, {*os.listdir(SOURCE / "docs" / "figures")})

        spherical = rows_under(output, "Spherical runs")
        self.assertEqual(len(spherical), 3)
        for error, order, least in spherical:
            self.assertLess(error, 1e-8)
            self.assertGreater(order, 2)
            self.assertLess(least, 0.2)

        self.assertLess(max(map(max, rows_under(output, "250 steps"))), 1e-8)

        for name in ("Minkowski", "Schwarzschild"):
            good = rows_under(output, f"{name}, preserving")[-1]
            bad = rows_under(output, f"{name}, dissipative")[-1]
            self.assertGreater(min(good[4::2]), 2, "orders once the wave is in")
            self.assertLess(max(bad[4::2]), 0.2)

        stretched, squeezed = rows_under(output, "effect on r at s = 1")[:2]
        self.assertTrue(stretched[1] > 0 > squeezed[1])
