"""A user's install, from the tarball and from a clone, works with the sources gone."""

import os
from pathlib import Path

from harness import GCFE, SOURCE, Case, run

BUILD = Path(GCFE).parent
PATIENCE = 280

PLAIN_LUA = """
local gcfe = require "gcfe"
gcfe.test("evolves", function(t)
    local sim = gcfe.schwarzschild{ nrho = 21, ntheta = 8 }
    sim:evolve(0.01)
    t:equal(sim.s, 0.01)
end)
gcfe.test("fails", function(t) t:equal(1, 2) end)
"""


class Install(Case):
    def shell(self, script, **variables):
        env = {name: str(value) for name, value in variables.items()}
        return self.assert_succeeds(run(["sh", "-ec", script], env=env, timeout=PATIENCE))

    def install_and_use(self):
        prefix = self.folder / "a prefix"
        self.shell('cd "the sources"; ./configure -q --prefix="$P" --disable-dependency-tracking '
                   "CFLAGS=-O0; make -s -j2; make -s install", P=prefix)
        Path("the sources").rename("away")
        self.use(prefix)
        Path("away").rename("the sources")
        self.shell('make -s -C "the sources" uninstall')
        self.assertEqual([path for path in prefix.rglob("*") if not path.is_dir()], [])

    def use(self, prefix):
        path = f"{prefix}/bin:{os.environ['PATH']}"
        self.assertIn("sim:evolve", self.shell("""gcfe -e 'gcfe.demo("tour")'""", PATH=path))
        for page, text in (("gcfe", "EXIT STATUS"), ("gcfe-api", "sim:evolve")):
            self.assertTrue(self.shell(f"man -w {page}", PATH=path).startswith(str(prefix)))
            self.assertIn(text, self.shell(f"man {page}", PATH=path))

        manual = prefix / "share/doc/gcfe"
        for page in ("README.md", "docs/guides/scans.md", "docs/figures/disc.png"):
            self.assertEqual((manual / page).read_bytes(), (Path("away") / page).read_bytes())
        module = prefix / "lib/lua/5.4/gcfe.so"
        self.assertNotIn("liblua", self.shell('ldd "$M"', M=module))
        done = run(["lua5.4", "-"], PLAIN_LUA,
                   {"LUA_CPATH": f"{module.parent}/?.so", "OMP_NUM_THREADS": "2"})
        self.assert_ends(done, 1, "ok 1 - evolves\nnot ok 2 - fails\n"
                                  "# stdin:8: got 1, wanted 2\n1..2\n# 1 passed, 1 failed\n")
        if Path(GCFE + "-mpi").exists():
            self.assertEqual(self.shell("away/mpiexec -n 2 gcfe -e 'print(gcfe.info().ranks)'",
                                        PATH=path), "2\n")

    def test_from_the_tarball(self):
        self.shell('make -s -C "$B" dist-gzip distdir=gcfe-trial; mv "$B/gcfe-trial.tar.gz" .;'
                   "tar -xzf gcfe-trial.tar.gz; mv gcfe-trial 'the sources'", B=BUILD)
        self.install_and_use()

    def test_from_a_clone(self):
        if not (SOURCE / ".git").exists():
            self.skipTest("the sources are not a git checkout")
        self.shell('git -c safe.directory="*" clone -q "file://$S" "the sources";'
                   'cd "the sources"; autoreconf --install', S=SOURCE)
        self.install_and_use()
