"""Drives the real program, on pipes or on a pseudo-terminal, from a scratch folder."""

import contextlib
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

import pexpect

GCFE = os.environ["GCFE"]
MPIEXEC = str(Path(GCFE).parent / "mpiexec")
SOURCE = Path(os.environ["GCFE_SOURCE"])
TIMEOUT = 90
ESCAPES = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]|[\r\a]")


def environment(additions):
    merged = os.environ | (additions or {})
    if "LOCPATH" in merged:  # glibc's setlocale leaks its copy of this variable
        merged["LSAN_OPTIONS"] = "detect_leaks=0"
    return merged


def run(command, stdin=b"", env=None, **options):
    """Runs a command to its end. `env` adds to the environment."""
    done = subprocess.run(
        command, input=stdin.encode() if isinstance(stdin, str) else stdin, capture_output=True,
        env=environment(env), timeout=options.pop("timeout", TIMEOUT), **options)
    done.stdout = done.stdout.decode(errors="replace")
    done.stderr = done.stderr.decode(errors="replace")
    return done


def gcfe(*arguments, **options):
    return run([GCFE, *arguments], **options)


def without_warnings(errors):
    """For runs that are coarse on purpose."""
    return "".join(line for line in errors.splitlines(True) if not line.startswith("gcfe: warning: "))


def write(name, content):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return str(path)


class Terminal:
    """gcfe at its prompt. Methods return what it printed, less escape codes."""

    # Readline turns bracketed paste on as it starts to read a line, and not when it redraws one.
    READY = r"\x1b\[\?2004h(?:\x1b\[[0-9;]*m)?(gcfe>| \.\.\.>) "

    def __init__(self, *arguments, env=None):
        self.child = pexpect.spawn(
            GCFE, list(arguments), env=environment({"TERM": "xterm"} | (env or {})),
            dimensions=(30, 100), timeout=TIMEOUT, encoding="utf-8", codec_errors="replace")
        self.child.delaybeforesend = None
        self.raw = self.prompt = ""
        self.banner = self.wait()

    def wait(self):
        self.child.expect(self.READY)
        self.raw += self.child.before + self.child.after
        self.prompt = self.child.match.group(1).strip()
        return ESCAPES.sub("", self.child.before.split("\x1b[?2004l")[-1]).strip("\n")

    def type(self, keys):
        self.child.send(keys + "\r")
        return self.wait()

    def paste(self, text):
        return self.type(f"\x1b[200~{text}\x1b[201~")

    def wait_for(self, text):
        if self.child.expect([re.escape(text), self.READY]) != 0:
            raise AssertionError(f"no {text!r} in {self.child.before!r}")

    def interrupt(self):
        self.child.sendintr()
        return self.wait()

    def status(self):
        self.child.expect(pexpect.EOF)
        return self.child.wait()

    def leave(self):
        self.child.sendeof()
        return self.status()


class Case(unittest.TestCase):
    """Each test has its own folder, history and start-up file."""

    maxDiff = None

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.enterContext(contextlib.chdir(self.folder))
        os.environ["XDG_CONFIG_HOME"] = str(self.folder / "config")
        os.environ["XDG_STATE_HOME"] = str(self.folder / "state")

    def terminal(self, *arguments, **options):
        terminal = Terminal(*arguments, **options)
        self.addCleanup(terminal.child.close, force=True)
        return terminal

    def assert_ends(self, done, status, stdout="", stderr=""):
        self.assertEqual((done.returncode, done.stdout, done.stderr), (status, stdout, stderr))

    def assert_succeeds(self, done):
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout
