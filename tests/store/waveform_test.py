"""A waveform's file, as h5py reads it."""

import re
from pathlib import Path

import h5py
import numpy

from harness import SOURCE, Case, gcfe, write

GROUP = "OutermostExtraction.dir"
SCRIPT = """
local sim = gcfe.schwarzschild { nrho = 31, ntheta = 3, nphi = 4, order = 8 }
sim:boundary("right", { wave = gcfe.pulse { amplitude = gcfe.complex(3e-5, 4e-5), duration = 0.6 }
    + gcfe.pulse { amplitude = gcfe.complex(1e-5, 2e-5), duration = 0.6, m = 1 } })
local w = sim:follow_scri { to = 2 }
w:save("psi4.h5")
w:save("news.h5", { field = "news" })
for _, field in ipairs { "h", "news", "psi4" } do
    w:save("sxs_" .. field .. ".h5", { format = "sxs", field = field })
end
w:save("sxs.h5", { format = "sxs" })
w:save("psi4.csv")
for i, value in ipairs(w:mode("psi4", 2, 0)) do
    print(("%.17g %.17g %.17g"):format(w.u[i], value.re, value.im))
end
"""


def rate(rows):
    return numpy.gradient(rows[:, 1:], rows[:, 0], axis=0, edge_order=2)


def assert_near(got, rows):
    numpy.testing.assert_allclose(got, rows[:, 1:], atol=0.02 * abs(rows[:, 1:]).max())


class Waveform(Case):
    def check_plain(self, printed):
        with h5py.File("psi4.h5") as psi4, h5py.File("news.h5") as news:
            labels = {name: (data.attrs["ell"], data.attrs["m"]) for name, data in psi4.items()}
            self.assertEqual(labels, {f"Y_l2_m{m}.dat": (2, m) for m in range(-2, 3)})
            numpy.testing.assert_array_equal(psi4["Y_l2_m0.dat"][:], printed * [1, 1, -1])
            for m in (-1, 0, 1):
                assert_near(rate(news[f"Y_l2_m{m}.dat"][:]), psi4[f"Y_l2_m{m}.dat"][:])

    def check_sxs(self):
        """In units of the mass, 1/2, Psi_4 is -d^2h/du^2, and twice that of the plain file."""
        modes = {}
        for code, field in enumerate(("h", "news", "psi4"), 1):
            with h5py.File(f"sxs_{field}.h5") as file:
                self.assertEqual((file.attrs["sxs_format"], list(file)), ("waveforms.nrar", [GROUP]))
                self.assertEqual(dict(file[GROUP].attrs), {
                    "DataType": code, "FrameType": 1, "RIsScaledOut": 1, "MIsScaledOut": 1})
                modes[field] = {name: data[:] for name, data in file[GROUP].items()}
        with h5py.File("psi4.h5") as plain:
            for name, h in modes["h"].items():
                assert_near(rate(h), modes["news"][name])
                assert_near(-rate(modes["news"][name]), modes["psi4"][name])
                numpy.testing.assert_array_equal(modes["psi4"][name], plain[name][:] * [2, 1, 1])
        self.assertEqual(Path("sxs.h5").read_bytes(), Path("sxs_h.h5").read_bytes())

    def check_csv(self):
        table = numpy.genfromtxt("psi4.csv", delimiter=",", names=True, deletechars="")
        self.assertEqual(len(table.dtype.names), 7)
        with h5py.File("psi4.h5") as plain:
            for m in (-1, 0, 1):
                columns = [table["u"], table[f"psi4_l2_m{m}_re"], table[f"psi4_l2_m{m}_im"]]
                numpy.testing.assert_array_equal(numpy.transpose(columns), plain[f"Y_l2_m{m}.dat"])

    def test_each_format_has_the_standard_modes_in_its_own_units(self):
        done = gcfe(write("run.lua", SCRIPT))
        self.assertEqual(done.stderr, "")
        self.check_plain(numpy.loadtxt(done.stdout.splitlines()))
        self.check_sxs()
        self.check_csv()

    def test_the_sxs_file_has_every_m_of_every_l_that_the_grid_carries(self):
        self.assert_succeeds(gcfe("-e", """
            gcfe.schwarzschild{ nrho = 21, ntheta = 11 }:follow_scri{ to = 0.1 }
                :save("h.h5", { format = "sxs" })"""))
        with h5py.File("h.h5") as file:
            self.assertEqual(set(file[GROUP]), {f"Y_l{l}_m{m}.dat" for l in range(2, 11)
                                                for m in range(-l, l + 1)})

    def test_a_plain_file_keeps_a_loud_mode_above_l_8(self):
        self.assert_succeeds(gcfe("-e", """
            local sim = gcfe.schwarzschild{ m = 1, nrho = 31, ntheta = 12, order = 8 }
            sim:boundary("right", { wave = gcfe.pulse{ amplitude = 1e-3, duration = 0.3, l = 10 } })
            sim:follow_scri{ to = 0.1, tolerance = 10 }:save("w.h5")"""))
        with h5py.File("w.h5") as file:
            self.assertGreater(abs(file["Y_l10_m0.dat"][:, 1]).max(), 0)

    def test_a_run_s_own_files_are_kept_and_a_short_signal_says_so(self):
        done = gcfe("-e", """
            local sim = gcfe.schwarzschild{ m = 1, nrho = 21, ntheta = 4 }
            local recording = sim:record("fields.h5", { fields = { "r" }, ds = 1 })
            sim:watch(function() return (sim.u or 0) > 0.2 end)
            local w = sim:follow_scri{ to = 5 }
            recording:cancel()
            sim:save("run.h5")
            for _, name in ipairs { "run.h5", "run.h5", "fields.h5", "w.csv" } do w:save(name) end
            assert(gcfe.load("run.h5.checkpoint1").s == sim.s)""")
        self.assert_succeeds(done)
        self.assertEqual(done.stderr.count("was a checkpoint"), 1)
        self.assertIn('"fields.h5.recording1"', done.stderr)
        with h5py.File("run.h5") as file:
            self.assertIn(b"watch", file.attrs["stopped"])
            cuts = len(file["Y_l2_m0.dat"])
        self.assertIn("# cut short: a watch", Path("w.csv").read_text(encoding="utf-8"))
        self.assertEqual(len(numpy.genfromtxt("w.csv", delimiter=",", names=True)), cuts)

    def test_the_manual_s_recipe_tells_m_from_minus_m(self):
        manual = "".join(page.read_text(encoding="utf-8") for page in (SOURCE / "docs").rglob("*.md"))
        self.assert_succeeds(gcfe(write("run.lua", SCRIPT)))
        for recipe in re.findall(r"`(numpy\.genfromtxt\(.*?\))`", manual) or self.fail("no recipe"):
            table = eval(recipe, {"numpy": numpy, "path": "psi4.csv"})
            with h5py.File("psi4.h5") as plain:
                for m in (-1, 1):
                    numpy.testing.assert_array_equal(table[f"psi4_l2_m{m}_re"],
                                                     plain[f"Y_l2_m{m}.dat"][:, 1])
