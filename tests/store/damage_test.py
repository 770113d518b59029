"""A file that is not a whole checkpoint is refused, with its name and the cause."""

import os
import random
import zlib
from pathlib import Path

import h5py
from harness import Case, gcfe

SEAL_SIZE = len("\ngcfe crc32 01234567\n")


def reseal(path):
    """Makes an edited file pass the checksum, as one from another release would."""
    content = Path(path).read_bytes()
    if content[-SEAL_SIZE:].startswith(b"\ngcfe crc32"):
        content = content[:-SEAL_SIZE]
    Path(path).write_bytes(content + b"\ngcfe crc32 %08x\n" % zlib.crc32(content))


class Damage(Case):
    def setUp(self):
        super().setUp()
        self.assert_succeeds(gcfe("-e", """sim = gcfe.schwarzschild{nrho = 11, ntheta = 4}
            sim:boundary("right", {wave = gcfe.pulse{}}) sim:step(2) sim:save("good.h5")"""))
        self.good = Path("good.h5").read_bytes()

    def refusals(self, paths):
        script = "for i = 1, #arg do print((select(2, pcall(gcfe.load, arg[i])))) end"
        messages = self.assert_succeeds(gcfe("-", *paths, stdin=script)).splitlines()
        self.assertEqual(len(messages), len(paths), messages)
        for path, message in zip(paths, messages):
            self.assertIn(f'"{path}"', message)
        return messages

    def refusals_of(self, contents):
        for index, content in enumerate(contents):
            Path(f"{index}.h5").write_bytes(content)
        return self.refusals([f"{index}.h5" for index in range(len(contents))])

    def edited(self, edit, sealed=True):
        Path("edited.h5").write_bytes(self.good)
        with h5py.File("edited.h5", "r+") as file:
            edit(file)
        if sealed:
            reseal("edited.h5")
        return self.refusals(["edited.h5"])[0]

    def flipped(self, at, bit):
        return self.good[:at] + bytes([self.good[at] ^ 1 << bit]) + self.good[at + 1:]

    def test_any_changed_bit_is_noticed(self):
        pick, size = random.Random(1), len(self.good)
        places = [*range(64), *pick.sample(range(size), 150), *range(size - SEAL_SIZE, size)]
        for message in self.refusals_of([self.flipped(at, pick.randrange(8)) for at in places]):
            self.assertRegex(message, "altered")

    def test_truncation_anywhere_is_named(self):
        size = len(self.good)
        lengths = [0, 1, 7, 8, 47, 48, *range(100, size, 997), size - SEAL_SIZE, size - 1]
        for message in self.refusals_of([self.good[:length] for length in lengths]):
            self.assertIn("truncated", message)

    def test_damage_to_both_the_header_and_the_seal_is_survived(self):
        pick = random.Random(2)
        self.refusals_of([self.flipped(at, pick.randrange(8))[:-1] for at in range(0, 600, 3)])

    def test_an_edit_by_another_program_is_noticed(self):
        def edit(file):
            file["fields/psi2_re"][3, 1, 0] = 1
        self.assertIn("altered", self.edited(edit, sealed=False))

    def test_a_newer_format_is_refused_by_name(self):
        for sealed in (True, False):
            message = self.edited(lambda file: file.attrs.create("format_version", 99), sealed)
            self.assertRegex(message, "newer format version 99, written by gcfe")

    def test_nonsense_under_a_good_seal_is_refused(self):
        def attribute(group, name, value):
            return lambda file: file[group].attrs.create(name, value)

        def first_value(name, value):
            def edit(file):
                file[name][(0,) * file[name].ndim] = value
            return edit

        for cause, edit in [
            ("fields/n1 is missing or not valid", attribute("options", "nrho", 12)),
            ("nrho must be", attribute("options", "nrho", -1)),
            ("order is missing or not valid", attribute("options", "order", [4, 8])),
            ("mode is missing or not valid", attribute("boundary/left", "mode", 3)),
            ("fields/chi11 is missing", lambda file: file.pop("fields/chi11")),
            ("finite", first_value("fields/W23", float("nan"))),
            ("pulse", first_value("boundary/right/pulses", float("inf"))),
            ("out of range", first_value("state/steps", -1)),
        ]:
            self.assertIn(cause, self.edited(edit))

    def test_other_files_are_told_apart(self):
        h5py.File("other.h5", "w").close()
        Path("script.lua").write_text('error("this must never run, though it is long enough")')
        os.mkfifo("pipe")
        self.assert_succeeds(gcfe("-e", 'gcfe.load("good.h5"):record("r.h5", {fields="r", ds=1})'))
        causes = {"other.h5": "not a gcfe checkpoint", "script.lua": "not an HDF5 file",
                  "r.h5": "a recording", "pipe": "not a regular file", ".": "a folder",
                  "absent": "No such file"}
        for cause, message in zip(causes.values(), self.refusals(list(causes))):
            self.assertIn(cause, message)
