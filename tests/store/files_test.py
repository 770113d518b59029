"""Other programs can read what gcfe writes, and find in it what the manual says."""

import csv
import os
import stat
import sys
from pathlib import Path

import h5py
import numpy
from harness import Case, gcfe, run, write
from manual import examples

SIM = """sim = gcfe.schwarzschild{nrho = 21, ntheta = 6, nphi = 4}
sim:boundary("right", {wave = gcfe.pulse{amplitude = 0.5 * gcfe.i, m = 1}})
function show(z) print(("%.17g%+.17gj"):format(z.re, z.im)) end
"""
POINT = "1.2, 2.5 * math.pi / 6, {phi = math.pi / 2}"  # the indices 19, 2 and 1


class Files(Case):
    def lua(self, script, **options):
        return self.assert_succeeds(gcfe("-e", SIM + script, **options))

    def test_a_checkpoint_names_its_fields_and_says_what_made_it(self):
        value = complex(self.lua(f"""sim:evolve(0.1) sim:boundary("right", "dissipative")
            sim:noise{{seed = 5}} sim:save("a.h5") show(sim:get("psi0", {POINT}))"""))
        with h5py.File("a.h5") as file:
            self.assertEqual([file.attrs[key] for key in ("format", "format_version", "s")],
                             [b"gcfe checkpoint", 3, 0.1])
            self.assertIn(file.attrs["program"].decode(), gcfe("--version").stdout)
            self.assertEqual([file["options"].attrs[key] for key in ("data", "m", "nphi")],
                             [b"schwarzschild", 0.5, 4])
            numpy.testing.assert_allclose([file["rho"][19], file["theta"][2], file["phi"][1]],
                                          [1.2, 2.5 * numpy.pi / 6, numpy.pi / 2])
            self.assertEqual(len(file["fields"]), 61)
            self.assertTrue(all(field.fletcher32 for field in file["fields"].values()))
            stored = file["fields/psi0_re"][19, 2, 1] + 1j * file["fields/psi0_im"][19, 2, 1]
            self.assertGreater(abs(value), 0.01)
            self.assertAlmostEqual(stored, value, 13)
            self.assertEqual(file["boundary/right/pulses"][...].tolist(), [[0, 0.5, 0, 0.25, 2, 1, 0, 0, 0]])
            log = b"\n".join(file["log"]).decode()
            self.assertRegex(log, "s = 0: right: preserving, pulse.*\ns = 0.1: right: dissipative"
                             ".*\ns = 0.1: edit: noise 1e-10 with seed 5")
        self.assertIn('DATASET "chi12"', self.assert_succeeds(run(["h5dump", "a.h5"])))

    def test_a_restart_on_other_threads_gives_the_same_file(self):
        self.assert_succeeds(gcfe("-e", """sim = gcfe.minkowski{nrho = 201, ntheta = 32}
            sim:noise{} sim:step(2) sim:save("a.h5") sim:step(2) sim:save("unbroken.h5")"""))
        self.assert_succeeds(gcfe("-e", 'sim = gcfe.load("a.h5") sim:step(2) sim:save("b.h5")',
                                  env={"OMP_NUM_THREADS": "3"}))
        self.assertEqual(Path("b.h5").read_bytes(), Path("unbroken.h5").read_bytes())

    def test_saving_keeps_links_modes_and_odd_names(self):
        name = "| a 'b' \"c\" `d` %s\n.h5"
        Path(write(name, "old")).chmod(0o600)
        os.symlink(name, "link.h5")
        self.lua('sim:save("link.h5") gcfe.load("link.h5")')
        self.assertEqual(set(os.listdir()), {name, "link.h5"})
        self.assertTrue(Path("link.h5").is_symlink())
        self.assertEqual(stat.S_IMODE(os.stat(name).st_mode), 0o600)

    def test_only_a_regular_file_is_replaced(self):
        os.mkfifo("pipe")
        for path, cause in (("pipe", "not a regular file"), (".", "folder"), ("a/b", "No such")):
            self.assertIn(cause, self.lua(f'print(pcall(sim.save, sim, "{path}"))'))
        self.assertTrue(Path("pipe").is_fifo())

    def test_nothing_is_written_unasked(self):
        self.lua("sim:evolve(0.1) sim:rewind(0.05) sim:copy():step()")
        self.assertEqual(os.listdir(), [])

    def test_a_recording_holds_each_due_slice_once(self):
        value = complex(self.lua(f"""
            local handle = sim:record("r.h5", {{fields = {{"psi", "r", "psi0"}}, ds = 0.05}})
            sim:evolve(0.1) show(sim:get("psi0", {POINT})) sim:evolve(0.17)
            sim:rewind(0.1) sim:evolve(0.15) handle:cancel() sim:evolve(0.3)"""))
        with h5py.File("r.h5") as file:
            self.assertEqual(list(file["s"]), [0, 0.05, 0.1, 0.15, 0.1, 0.15])
            self.assertEqual(list(file["branch"]), [0, 0, 0, 0, 1, 1])
            self.assertEqual(len(file["fields"]), 6)
            psi0, radius = file["fields/psi0"], file["fields/r"]
            self.assertEqual(psi0.shape, (6, 21, 6, 4))
            self.assertEqual((psi0.dtype, radius.dtype), (complex, float))
            self.assertAlmostEqual(psi0[2, 19, 2, 1], value, 13)
            numpy.testing.assert_array_equal(psi0[3], psi0[5])
            rho = file["rho"][...]
            numpy.testing.assert_allclose(radius[0, :, 0, 0], (rho + 0.25) ** 2 / rho)
            numpy.testing.assert_array_equal(file["rho_by_row"][5], rho)
        self.assert_succeeds(run(["h5dump", "r.h5"]))

    def test_a_recording_follows_the_grid_through_the_hand_over(self):
        self.assert_succeeds(gcfe("-e", """sim = gcfe.schwarzschild{nrho = 41, ntheta = 4}
            sim:record("r.h5", {fields = "Theta", ds = 0.1}) sim:follow_scri{to = 1}
            sim:save("a.h5") gcfe.load("a.h5"):record("last.h5", {fields = "Theta", ds = 1})"""))
        with h5py.File("r.h5") as file, h5py.File("a.h5") as saved, h5py.File("last.h5") as last:
            self.assertEqual(file["rho_by_row"][8, -1], 1.25)
            self.assertLess(file["rho_by_row"][-1, -1], 1.2)
            numpy.testing.assert_array_equal(last["rho_by_row"][0], saved["rho"])
            self.assertLessEqual(saved["signal"][-1, 0], saved.attrs["s"])

    def test_a_large_slice_is_recorded_and_exported_in_blocks(self):
        self.assert_succeeds(gcfe("-e", """sim = gcfe.minkowski{nrho = 1501, ntheta = 8}
            sim:record("r.h5", {fields = "r", ds = 1}) sim:export("a.csv", {"psi", "r"})"""))
        rho = numpy.linspace(0.25, 1.25, 1501).repeat(8)
        with h5py.File("r.h5") as file:
            numpy.testing.assert_allclose(file["fields/r"][0].ravel(), rho)
        numpy.testing.assert_allclose(numpy.loadtxt("a.csv", delimiter=",", skiprows=1)[:, -1], rho)

    def test_a_recording_can_be_read_during_its_run(self):
        output = self.lua("""sim:record("r.h5", {fields = "r", steps = 1}) sim:step(3)
            assert(os.execute("h5dump -d steps r.h5 && ls -l /proc/self/fd/"))""")
        self.assertIn("0, 1, 2, 3", output)
        self.assertNotIn(str(self.folder), output, "a child inherits no descriptor")

    def test_a_recording_overwrites_only_when_asked(self):
        write("r.h5", "precious")
        self.assertIn("overwrite = true",
                      self.lua('print(pcall(sim.record, sim, "r.h5", {fields = "r", ds = 1}))'))
        self.assertEqual(Path("r.h5").read_text(), "precious")
        self.lua('sim:record("r.h5", {fields = "r", ds = 1, overwrite = true})')
        self.assertTrue(h5py.is_hdf5("r.h5"))

    def test_csv_has_every_digit_in_any_locale(self):
        self.assert_succeeds(run(["localedef", "-i", "de_DE", "-f", "UTF-8", "./de_DE.UTF-8"]))
        value = complex(self.lua("""sim:evolve(0.1) show(sim:get("psi0", 1.25, 1))
            sim:export("a.csv", {"psi0", "r"}, {theta = 1, phi = 0})
            assert(os.setlocale("de_DE.UTF-8"))
            sim:export("b.csv", {"psi0", "r"}, {theta = 1, phi = 0})""",
                                 env={"LOCPATH": str(self.folder)}))
        self.assertEqual(Path("a.csv").read_text(), Path("b.csv").read_text())
        rows = list(csv.DictReader(Path("b.csv").read_text().splitlines()))
        self.assertEqual(list(rows[0]), ["s", "rho", "theta", "phi", "psi0_re", "psi0_im", "r"])
        self.assertEqual(len(rows), 21)
        self.assertEqual(complex(float(rows[-1]["psi0_re"]), float(rows[-1]["psi0_im"])), value)

    def test_csv_can_go_to_standard_output(self):
        self.assertEqual(len(self.lua('sim:export("/dev/stdout", "r")').splitlines()), 1 + 21 * 24)

    def test_tables_of_a_waveform_have_their_groups_and_attributes(self):
        self.lua("""require("gcfe.c.store").save_waveform("w.h5", {
            {name = "Y_l2_m0.dat", attributes = {ell = 2, m = 0}, rows = {{0, 1, 2}, {3, 4, 5}}},
            {name = "energy", group = "more/still", rows = {{0.5}}},
            {name = "empty", rows = {}}}, {mass = 0.5, note = "text"})""")
        with h5py.File("w.h5") as file:
            self.assertEqual(dict(file.attrs), {"mass": 0.5, "note": b"text"})
            self.assertEqual(dict(file["Y_l2_m0.dat"].attrs), {"ell": 2, "m": 0})
            self.assertEqual(file["Y_l2_m0.dat"][...].tolist(), [[0, 1, 2], [3, 4, 5]])
            self.assertEqual((file["more/still/energy"][0, 0], len(file["empty"])), (0.5, 0))

    def test_the_manual_plots_a_file_from_python(self):
        (lua,), (python,) = examples("guides/python.md"), examples("guides/python.md", "python")
        self.assert_succeeds(gcfe("-e", lua))
        done = run([sys.executable, "-c", python], env={"MPLBACKEND": "agg"})
        if "No module named 'matplotlib'" in done.stderr:
            self.skipTest("matplotlib is not installed")
        self.assert_succeeds(done)
        self.assertTrue(Path("psi0.png").read_bytes().startswith(b"\x89PNG"))
