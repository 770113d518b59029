"""A kill or a full disk, at any write, leaves the files whole."""

import os
import resource
import signal
import subprocess
import tempfile
import time
from pathlib import Path

import h5py
import numpy
from harness import GCFE, Case, gcfe

SIM = """sim = gcfe.minkowski{nrho = 11, ntheta = 4, dt = 0.001}
sim:boundary("right", {wave = gcfe.pulse{}}) """
SAVE = SIM + 'sim:step(2) sim:save("run.h5")'
RECORD = SIM + 'sim:record("run.h5", {fields = {"psi0", "r"}, steps = 1}) '

# FAULT_STRIDE=1 tries every call; it takes some minutes.
STRIDE = int(os.environ.get("FAULT_STRIDE", 0))


def read_recording(path):
    with h5py.File(path) as file:
        rows = len(file["s"])
        names = ("s", "steps", "branch", "rho_by_row", "fields/psi0", "fields/r")
        return {name: file[name][...][:rows] for name in names}


class Faults(Case):
    @classmethod
    def setUpClass(cls):
        cls.library = Path(cls.enterClassContext(tempfile.TemporaryDirectory())) / "faults.so"
        source = Path(__file__).with_name("faults.c")
        subprocess.run(["cc", "-D_GNU_SOURCE", "-shared", "-fPIC", "-o", cls.library, source],
                       check=True)

    def with_fault(self, script, **settings):
        options = os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"
        return gcfe("-e", script, env={"LD_PRELOAD": str(self.library), "ASAN_OPTIONS": options}
                    | {key: str(value) for key, value in settings.items()})

    def calls(self, script):
        Path("run.h5").unlink(missing_ok=True)
        return int(self.with_fault(script).stderr)

    def test_saving_leaves_the_old_file_or_the_new(self):
        calls = self.calls(SAVE)
        new = Path("run.h5").read_bytes()
        outcomes = set()
        for at in [*range(1, calls - 3, STRIDE or 60), *range(calls - 3, calls + 1)]:
            Path("run.h5").write_bytes(b"old")
            done = self.with_fault(SAVE, FAULT="kill", FAULT_AT=at)
            self.assertEqual(done.returncode, -signal.SIGKILL)
            outcomes.add(Path("run.h5").read_bytes())
            if at < calls - 1:
                self.assertEqual(os.listdir(), ["run.h5"])
        self.assertEqual(outcomes, {b"old", new})

    def test_a_full_disk_costs_the_save_and_nothing_else(self):
        for script in (SAVE, SIM + 'sim:export("run.h5", "psi")'):
            calls = self.calls(script)
            for at in [*range(1, calls - 3, STRIDE or 90), calls - 3]:
                Path("run.h5").write_bytes(b"old")
                named = {"FAULT_NO_TMPFILE": 1} if at % 4 == 1 else {}
                done = self.with_fault(f"print(pcall(function() {script} end)) sim:step()",
                                       FAULT="full", FAULT_AT=at, **named)
                self.assertIn('cannot write "run.h5": No space left', self.assert_succeeds(done))
                self.assertEqual(Path("run.h5").read_bytes(), b"old")
                self.assertEqual(os.listdir(), ["run.h5"])

    def test_saving_works_without_nameless_files(self):
        self.assert_succeeds(self.with_fault(SAVE + 'gcfe.load("run.h5")', FAULT_NO_TMPFILE=1))
        self.assertEqual(os.listdir(), ["run.h5"])

    def test_a_limit_on_file_size_is_an_error_not_a_signal(self):
        done = gcfe("-e", SAVE, preexec_fn=lambda: resource.setrlimit(
            resource.RLIMIT_FSIZE, (9000, 9000)))
        self.assertEqual(done.returncode, 1)
        self.assertIn("File too large", done.stderr)
        self.assertEqual(os.listdir(), [])

    def assert_rows(self, whole, least):
        found = read_recording("run.h5")
        self.assertGreaterEqual(len(found["s"]), least)
        for name, values in found.items():
            numpy.testing.assert_array_equal(values, whole[name][:len(found["s"])], name)

    def test_a_recording_keeps_every_finished_row(self):
        # An index's root splits at the 65th row, and its second leaf at the 122nd.
        for rows in (1, 64, 121) if STRIDE else (64,):
            first = self.calls(f"{RECORD} for _ = 2, {rows} do sim:step() end")
            script = f"{RECORD} sim:step({rows})"
            last = self.calls(script)
            whole = read_recording("run.h5")
            for fault, stride in (("kill", 2), ("full", 9)):
                for at in range(first, last, STRIDE or stride):
                    with self.subTest(rows=rows, fault=fault, at=at):
                        Path("run.h5").unlink()
                        done = self.with_fault(script, FAULT=fault, FAULT_AT=at)
                        self.assertIn(done.returncode, (0, 1) if fault == "full" else (-9,))
                        self.assert_rows(whole, rows)

    def test_a_run_can_go_on_after_its_recording_has_filled_the_disk(self):
        script = RECORD + "print(pcall(sim.step, sim, 50)) sim:evolve(0.06) print(sim.s)"
        output = self.assert_succeeds(self.with_fault(script, FAULT="full", FAULT_AT=200))
        self.assertRegex(output, "No space left on device; the recording has ended.*\n0.06\n")
        self.assertGreater(len(read_recording("run.h5")["s"]), 3)


class Endings(Case):
    def test_a_recording_outlasts_an_error_and_an_exit(self):
        for ending in ('error("mine")', "os.exit(3)", "os.exit(3, true)"):
            Path("run.h5").unlink(missing_ok=True)
            gcfe("-e", RECORD + f"sim:every({{steps = 7}}, function() {ending} end) sim:step(9)")
            self.assertEqual(list(read_recording("run.h5")["steps"]), list(range(8)))

    def test_a_recording_outlasts_a_signal(self):
        script = RECORD + "sim:step(20) print() io.stdout:flush() sim:evolve(1000)"
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGKILL):
            Path("run.h5").unlink(missing_ok=True)
            with subprocess.Popen([GCFE, "-e", script], stdout=subprocess.PIPE,
                                  stderr=subprocess.DEVNULL) as process:
                process.stdout.readline()
                time.sleep(0.05)
                process.send_signal(number)
            found = read_recording("run.h5")
            self.assertGreater(len(found["s"]), 20)
            self.assertEqual(list(found["steps"]), list(range(len(found["s"]))))
            self.assertEqual(len(found["fields/psi0"]), len(found["s"]))
