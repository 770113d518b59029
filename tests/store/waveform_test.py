"""A waveform's file, as h5py reads it."""

import h5py
import numpy

from harness import Case, gcfe, write

SCRIPT = """
local sim = gcfe.schwarzschild { nrho = 31, ntheta = 3, nphi = 4, order = 8 }
sim:boundary("right", { wave = gcfe.pulse { amplitude = gcfe.complex(3e-5, 4e-5), duration = 0.6 }
    + gcfe.pulse { amplitude = gcfe.complex(1e-5, 2e-5), duration = 0.6, m = 1 } })
local w = sim:follow_scri { to = 2 }
w:save("psi4.h5")
w:save("news.h5", { field = "news" })
for i, value in ipairs(w:mode("psi4", 2, 0)) do
    print(("%.17g %.17g %.17g"):format(w.u[i], value.re, value.im))
end
"""


class Waveform(Case):
    def test_the_file_has_the_standard_psi4_in_the_sxs_layout(self):
        done = gcfe(write("run.lua", SCRIPT))
        self.assertEqual(done.stderr, "")
        printed = numpy.loadtxt(done.stdout.splitlines())
        with h5py.File("psi4.h5") as psi4, h5py.File("news.h5") as news:
            labels = {name: (data.attrs["ell"], data.attrs["m"]) for name, data in psi4.items()}
            self.assertEqual(labels, {f"Y_l2_m{m}.dat": (2, m) for m in range(-2, 3)})
            numpy.testing.assert_array_equal(psi4["Y_l2_m0.dat"][:], printed * [1, 1, -1])
            for m in (-1, 0, 1):
                rows, news_rows = psi4[f"Y_l2_m{m}.dat"][:], news[f"Y_l2_m{m}.dat"][:]
                slopes = numpy.gradient(news_rows[:, 1:], news_rows[:, 0], axis=0, edge_order=2)
                numpy.testing.assert_allclose(slopes, rows[:, 1:], atol=0.02 * abs(rows[:, 1:]).max())
