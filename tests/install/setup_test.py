"""scripts/run on a machine that lacks packages, with stand-ins for the system's tools."""

import os
import shutil
import subprocess
from pathlib import Path

from harness import SOURCE, Case, run, write

TOOLS = {
    "id": 'echo "$USER_ID"',
    "sudo": 'echo sudo >>"$LOG"; exec "$@"',
    "dpkg-query": 'sed "s/^/installed /" "$LOG.installed"',
    "apt-get": """echo "apt-get $*" >>"$LOG"; echo noise; cat; [ -z "${OFFLINE-}" ] || exit 100
        printf '%s\\n' "$@" >>"$LOG.installed" """,
    "make": """mkdir busy || exit; echo noise; sleep 0.1; rmdir busy
        [ -e gcfe ] || { printf '#!/bin/sh\\npwd; echo "$@"; cat' >gcfe; chmod +x gcfe; }""",
}


class SetUp(Case):
    def setUp(self):
        super().setUp()
        shutil.copytree(SOURCE / "scripts", "a checkout/scripts")
        scripts = {f"bin/{name}": body for name, body in TOOLS.items()}
        scripts["a checkout/configure"] = 'echo "abs_builddir = $PWD" >Makefile'
        for name, body in scripts.items():
            Path(write(name, f"#!/bin/sh\n{body}\n")).chmod(0o755)
        for name in ("a checkout/configure.ac", "a checkout/Makefile.in", "log"):
            write(name, "")
        write("log.installed", "gcc\ngnuplot-nox\n")
        self.command = ["a checkout/scripts/run", "two words"]
        self.env = {"PATH": f"{self.folder}/bin:{os.environ['PATH']}", "USER_ID": "0",
                    "LOG": str(self.folder / "log")}

    def test_it_installs_once_and_leaves_stdin_stdout_and_the_folder_alone(self):
        for _ in range(2):
            self.assertEqual(self.assert_succeeds(run(self.command, "input", self.env)),
                             f"{self.folder}\ntwo words\ninput")
        update, install = Path("log").read_text().splitlines()
        self.assertTrue(update.endswith(" update"))
        self.assertIn(" libfftw3-dev", install)
        self.assertNotRegex(install, " gcc|gnuplot|python")

    def test_others_than_root_use_sudo(self):
        self.assert_succeeds(run(self.command, env=self.env | {"USER_ID": "1000"}))
        self.assertEqual(Path("log").read_text().count("sudo\napt-get"), 2)

    def test_a_failed_install_says_what_to_do(self):
        done = run(self.command, env=self.env | {"OFFLINE": "1"})
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertRegex(done.stderr, "as root, run: apt-get install .*libfftw3-dev")

    def test_two_at_once_take_turns(self):
        children = [subprocess.Popen(self.command, env=os.environ | self.env,
                                     stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
                    for _ in range(2)]
        self.assertEqual([child.wait() for child in children], [0, 0])
        self.assertEqual(Path("log").read_text().count(" install "), 1)
