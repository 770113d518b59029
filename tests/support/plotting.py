"""What the tests of plots share."""

import os
import shutil
import xml.etree.ElementTree
from pathlib import Path

from harness import write

SIM = """sim = gcfe.schwarzschild{ nrho = 31, ntheta = 8, order = 8 }
sim:boundary("right", { wave = gcfe.pulse{ duration = 0.5 } })
"""


def svg_text(name):
    """The lines of text in a picture."""
    root = xml.etree.ElementTree.parse(name).getroot()
    return ["".join(text.itertext()).strip() for text in root.iterfind(".//{*}text")]


def stand_in(body=None):
    """An environment whose gnuplot notes its process id in ./pids, and then runs `body`."""
    body = body or f'exec {shutil.which("gnuplot")}'
    os.chmod(write("bin/gnuplot", f"#!/bin/sh\necho $$ >>pids\n{body}\n"), 0o755)
    return {"PATH": f"{Path('bin').resolve()}:{os.environ['PATH']}"}


def survivors():
    """The processes of ./pids that still run."""
    def runs(pid):
        try:
            return Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()[0] != "Z"
        except (FileNotFoundError, ProcessLookupError):
            return False
    return [pid for pid in Path("pids").read_text().split() if runs(pid)]
