"""Scripts written for release 0.1.0 keep their numbers, and its files keep their meaning.

NAME.txt holds the lines with a bar that NAME.lua printed under that release, with GCFE_SOURCE set
and this folder in LUA_PATH. make_files.lua made the files of format 1 in tests/store, and
make_format2.lua those in this folder. format2.txt is from the program that wrote them.
"""

import shutil

import h5py
import numpy
from harness import SOURCE, Case, gcfe

HERE, STORE = SOURCE / "tests/release", SOURCE / "tests/store"


def parse(text):
    lines = (line.split(" | ") for line in text.splitlines() if line.count(" | ") == 2)
    return [(label, float(tolerance), [float(word) for word in numbers.split()])
            for label, tolerance, numbers in lines]


def contents(path):
    """Every dataset's values and every attribute, by name."""
    with h5py.File(path) as file:
        objects = {"/": file}
        file.visititems(objects.__setitem__)
        found = {f"{name}:{key}": value for name, item in objects.items()
                 for key, value in item.attrs.items()}
        return found | {name: item[...] for name, item in objects.items()
                        if isinstance(item, h5py.Dataset)}


class Release(Case):
    def check_script(self, name):
        done = gcfe(str(HERE / f"{name}.lua"), env={"LUA_PATH": f"{HERE}/?.lua"})
        got = parse(self.assert_succeeds(done))
        wanted = parse((HERE / f"{name}.txt").read_text())
        self.assertEqual([line[0] for line in got], [line[0] for line in wanted])
        faults = [f"{label}: off by {abs(numpy.subtract(ours, theirs)).max():.3g}, over {tolerance}"
                  for (label, _, ours), (_, tolerance, theirs) in zip(got, wanted)
                  if not (abs(numpy.subtract(ours, theirs)) <= tolerance).all()]
        self.assertEqual(faults, [])

    def check_file(self, path, released, tolerance):
        """A file may gain objects, but must keep those that it had."""
        got = contents(path)
        for name, value in contents(released).items():
            if name in ("/:program", "/:format_version"):
                self.assertIn(name, got)
            elif numpy.asarray(value).dtype.kind in "fc":
                numpy.testing.assert_allclose(got[name], value, 0, tolerance, err_msg=name)
            else:
                numpy.testing.assert_array_equal(got[name], value, err_msg=name)

    def test_every_public_call_gives_its_numbers(self):
        self.check_script("calls")

    def test_checkpoints_from_follow_scri_keep_their_signal_and_go_on(self):
        self.check_script("resume")

    def test_a_stored_signal_gives_the_same_waveform_file(self):
        self.assert_succeeds(gcfe("-e", f"""
            gcfe.load([[{STORE}/format1_sphere.h5]]):follow_scri{{ to = 0 }}:save("w.h5")"""))
        self.check_file("w.h5", STORE / "format1_waveform.h5", 1e-13)

    def test_a_recording_has_the_same_layout_and_values(self):
        self.assert_succeeds(gcfe("-e", """
            local sim = gcfe.schwarzschild{ nrho = 11, ntheta = 4, dt = 0.01 }
            sim:boundary("right", { wave = gcfe.pulse{ amplitude = gcfe.complex(0.5, 0.25) } })
            sim:record("r.h5", { fields = { "psi0", "r" }, ds = 0.05 })
            sim:evolve(0.1)"""))
        self.check_file("r.h5", STORE / "format1_recording.h5", 1e-11)

    def test_checkpoints_of_format_2_go_on_as_they_did(self):
        self.check_script("format2")

    def test_a_signal_of_format_2_gives_the_same_waveform_file(self):
        self.assert_succeeds(gcfe("-e", f"""
            gcfe.load([[{HERE}/format2_sphere.h5]]):follow_scri{{ to = 0 }}:save("w.h5")"""))
        self.check_file("w.h5", HERE / "format2_waveform.h5", 1e-13)

    def test_a_recording_across_the_hand_over_is_the_same_and_can_be_continued(self):
        shutil.copy(HERE / "format2_recording.h5", "old.h5")
        self.assert_succeeds(gcfe("-e", f"""
            local sim = loadfile([[{HERE}/make_format2.lua]])("runs").recorded("r.h5")
            sim:record("old.h5", {{ fields = {{ "psi0", "Theta" }}, ds = 0.5, append = true }})
            sim:evolve(sim.s + 1)"""))
        with h5py.File(shutil.copy(HERE / "format2_recording.h5", "due.h5"), "r+") as due:
            for row in numpy.flatnonzero(due["anchored"]):
                due["fields/Theta"][row, -1] = 0  # on scri, where that file has Theta's error
        self.check_file("r.h5", "due.h5", 1e-9)
        self.assertEqual(len(contents("old.h5")["s"]), len(contents("r.h5")["s"]) + 2)
