"""configure on other systems, whose libraries go by other names."""

import re
import shlex
import unittest
from pathlib import Path

from harness import GCFE, SOURCE, Case, run, write

MAKEFILE = (Path(GCFE).parent / "Makefile").read_text()


def setting(name, makefile=MAKEFILE):
    return re.search(rf"^{name} = ?(.*)$", makefile, re.MULTILINE).group(1)


def package(name, version, prefix):
    write(f"pc/{name}.pc", f"prefix={Path.cwd()}\nName: {name}\nDescription:\nVersion: {version}\n"
          f"Cflags: {setting(prefix + '_CFLAGS')}\nLibs: {setting(prefix + '_LIBS') or '-l' + name}\n")


def program(name, body):
    Path(write(name, f"#!/bin/sh\n{body}\n")).chmod(0o755)
    return str(Path(name).resolve())


@unittest.skipUnless(setting("MPI_LIBS") and not (SOURCE / "config.status").exists(),
                     "needs MPI, and sources that are not configured in place")
class Configure(Case):
    def configure(self, *arguments, without=()):
        for name, prefix in (("readline", "READLINE"), ("fftw3", "FFTW"), ("zlib", "ZLIB"),
                             ("lapacke", "LAPACKE"), ("hdf5", "HDF5")):
            if name not in without:
                package(name, 1, prefix)
        package("lua", "5.4.6", "LUA")
        return run([SOURCE / "configure", "--disable-dependency-tracking", "CFLAGS=-O0", *arguments],
                   env={"PKG_CONFIG_LIBDIR": str(self.folder / "pc"), "PKG_CONFIG_PATH": ""})

    def test_it_finds_lua_pc_and_ompi_c_pc_with_its_launcher(self):
        package("ompi-c", 4, "MPI")
        launcher = program("bin/mpiexec", 'echo launched "$@"')
        summary = self.assert_succeeds(self.configure())
        self.assertRegex(summary, rf"MPI +.*, from ompi-c.pc\n +launcher +{launcher}\n")
        self.assertRegex(summary, r"LUA +5.4.6\n")
        self.assert_ends(run(["./mpiexec", "-n", "2"]), 0, "launched -n 2\n")

    def test_it_falls_back_on_a_link_test(self):
        folders = " ".join(re.findall(r"-L\S+", setting("HDF5_LIBS")))
        summary = self.assert_succeeds(self.configure(
            f"CPPFLAGS={setting('HDF5_CFLAGS')}", f"LDFLAGS={folders}", without=("lapacke", "hdf5")))
        self.assertRegex(summary, r"LAPACKE +-llapacke\n +HDF5 +-lhdf5\n")

    def test_it_asks_a_wrapper_for_its_flags(self):
        flags = f"cc -DFROM_WRAPPER {setting('MPI_CFLAGS')} {setting('MPI_LIBS')}"
        wrapper = program("bin/mpicc", f"echo {shlex.quote(flags)}")
        self.assertIn(f"from {wrapper}", self.assert_succeeds(self.configure(f"MPICC={wrapper}")))
        self.assertIn("-DFROM_WRAPPER", setting("MPI_CFLAGS", Path("Makefile").read_text()))

    def test_it_fails_if_the_mpi_that_is_asked_for_is_not_there(self):
        done = self.configure("--with-mpi", "MPICC=false")
        self.assertEqual(done.returncode, 1)
        self.assertIn("MPI was not found through false", done.stderr)
