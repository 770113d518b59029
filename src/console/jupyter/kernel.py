"""The Jupyter kernel of gcfe. ipykernel speaks the protocol, and a gcfe process does the work.

    kernel.py GCFE install     registers the kernel for this user
    kernel.py GCFE -f FILE     is what Jupyter then runs

Requests go to gcfe on a pipe of their own. Its events come back among its output, so that text and
pictures keep their order. Both are framed as lua/notebook.lua describes.
"""

from __future__ import annotations

import base64
import codecs
import json
import os
import re
import select
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from uuid import uuid4

# ipykernel would start Python's debugger, which is slow, noisy and of no use for Lua.
sys.modules["debugpy"] = None  # type: ignore[assignment]

from ipykernel.kernelapp import IPKernelApp
from ipykernel.kernelbase import Kernel
from jupyter_client.kernelspec import KernelSpecManager

EVENT = re.compile(rb"\0gcfe (\w+) (\d+)\n")
CHUNK = 1 << 16
STILL = "0"  # the number of the movie that a lone picture has
Reply = dict[str, Any]


class Console:
    """A gcfe process. Its answers are pairs of a kind and a text."""

    def __init__(self, program: str) -> None:
        theirs, ours = os.pipe()
        self.requests = os.fdopen(ours, "wb")
        self.process = subprocess.Popen(
            [program, "--serve-notebook", f"/dev/fd/{theirs}"], pass_fds=[theirs],
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        os.close(theirs)
        assert self.process.stdout and self.process.stderr
        self.output, self.errors = self.process.stdout.fileno(), self.process.stderr.fileno()
        decoder = codecs.getincrementaldecoder("utf-8")
        self.decode_output = decoder("replace").decode
        self.decode_errors = decoder("replace").decode
        self.unread = b""

    def split_output(self) -> Iterator[tuple[str, str]]:
        """Takes text and whole events off what has come on stdout."""
        while match := EVENT.search(self.unread):
            yield "stdout", self.decode_output(self.unread[:match.start()])
            end = match.end() + int(match[2])
            if end > len(self.unread):
                self.unread = self.unread[match.start():]
                return
            text, self.unread = self.unread[match.end():end], self.unread[end:]
            yield match[1].decode(), text.decode(errors="replace")
        start = self.unread.find(b"\0", max(0, len(self.unread) - 32))  # an event may begin there
        text = self.unread if start < 0 else self.unread[:start]
        self.unread = self.unread[len(text):]
        yield "stdout", self.decode_output(text)

    def drain_errors(self) -> Iterator[tuple[str, str]]:
        while select.select([self.errors], [], [], 0)[0] and (data := os.read(self.errors, CHUNK)):
            yield "stderr", self.decode_errors(data)

    def ask(self, request: str, text: str) -> Iterator[tuple[str, str]]:
        data = text.encode(errors="replace")
        self.requests.write(b"%s %d\n%s" % (request.encode(), len(data), data))
        self.requests.flush()
        while True:
            if self.output not in select.select([self.output, self.errors], [], [])[0]:
                yield from self.drain_errors()
                continue
            data = os.read(self.output, CHUNK)
            self.unread += data
            for kind, answer in self.split_output():
                if kind != "stdout":
                    yield from self.drain_errors()
                if kind == "done":
                    return
                yield kind, answer
            if not data:
                yield from self.drain_errors()
                yield "error", (f"gcfe has ended, with status {self.process.wait()}. "
                                "The next cell starts it afresh, with no variables.")
                return

    def close(self) -> None:
        self.requests.close()
        try:
            self.process.wait(2)
        except subprocess.TimeoutExpired:
            self.process.terminate()


class GcfeKernel(Kernel):
    implementation = "gcfe"
    implementation_version = "1"
    banner = "gcfe: the general conformal field equations. Try help() or gcfe.demo()."
    language_info = {"name": "lua", "version": "5.4", "mimetype": "text/x-lua",
                     "file_extension": ".lua"}
    program = "gcfe"
    started: Console | None = None

    def console(self) -> Console:
        if not self.started or self.started.process.poll() is not None:
            self.started, self.movies = Console(self.program), dict[str, str]()
        return self.started

    def answer(self, request: str, text: str) -> str:
        return "".join(part for _, part in self.console().ask(request, text))

    def publish(self, kind: str, **content: Any) -> None:
        self.send_response(self.iopub_socket, kind, content)

    def show_picture(self, event: str) -> None:
        """The frames of a live plot take each other's place, within one cell."""
        movie, name = event.split(" ", 1)
        png = base64.b64encode(Path(name).read_bytes()).decode()
        os.remove(name)
        kind = "update_display_data" if movie in self.movies else "display_data"
        display = uuid4().hex if movie == STILL else self.movies.setdefault(movie, uuid4().hex)
        self.publish(kind, data={"image/png": png, "text/plain": "a plot"}, metadata={},
                     transient={"display_id": display})

    def do_execute(self, code: str, silent: bool, *_: Any, **__: Any) -> Reply:
        console, failure = self.console(), Reply()
        self.movies.clear()
        # ipykernel puts its own handler back after each request.
        signal.signal(signal.SIGINT, lambda *_: console.process.send_signal(signal.SIGINT))
        for kind, text in console.ask("execute", code):
            if kind == "error":
                name = "Interrupted" if re.match(r".*\binterrupted\b", text) else "Error"
                failure = {"ename": name, "evalue": text.split("\n")[0], "traceback": [text]}
                self.publish("error", **failure)
            elif kind == "picture":
                self.show_picture(text)
            elif kind == "result" and not silent:
                self.publish("execute_result", execution_count=self.execution_count,
                             data={"text/plain": text}, metadata={})
            elif text and not silent:
                self.publish("stream", name=kind, text=text)
        return {"status": "error" if failure else "ok", "execution_count": self.execution_count,
                "payload": [], "user_expressions": {}, **failure}

    def do_complete(self, code: str, cursor_pos: int) -> Reply:
        word, *matches = self.answer("complete", code[:cursor_pos]).split("\n")
        return {"status": "ok", "matches": matches, "metadata": {},
                "cursor_start": cursor_pos - len(word), "cursor_end": cursor_pos}

    def do_inspect(self, code: str, cursor_pos: int, *_: Any, **__: Any) -> Reply:
        rest_of_word = re.split(r"\W", code[cursor_pos:], maxsplit=1)[0]
        page = self.answer("inspect", code[:cursor_pos] + rest_of_word)
        return {"status": "ok", "found": bool(page), "metadata": {},
                "data": {"text/plain": page} if page else {}}

    def do_is_complete(self, code: str) -> Reply:
        status = self.answer("is_complete", code)
        return {"status": status} | ({"indent": "  "} if status == "incomplete" else {})

    def do_shutdown(self, restart: bool) -> Reply:
        if self.started:
            self.started.close()
        return {"status": "ok", "restart": restart}


def install(program: str) -> None:
    program = os.path.abspath(shutil.which(program) or program)
    specification = {
        "argv": [sys.executable, "{resource_dir}/kernel.py", program, "-f", "{connection_file}"],
        "display_name": "gcfe", "language": "lua"}
    with tempfile.TemporaryDirectory() as folder:
        shutil.copyfile(__file__, Path(folder, "kernel.py"))
        Path(folder, "kernel.json").write_text(json.dumps(specification, indent=1) + "\n")
        place = KernelSpecManager().install_kernel_spec(folder, "gcfe", user=True)
    print(f'The Jupyter kernel "gcfe" is now in {place}.\nIt runs {program}.')


if __name__ == "__main__":
    GcfeKernel.program = sys.argv.pop(1)
    if sys.argv[1:] == ["install"]:
        try:
            install(GcfeKernel.program)
        except OSError as problem:
            sys.exit(f"gcfe: cannot install the kernel: {problem}")
    else:
        IPKernelApp.launch_instance(kernel_class=GcfeKernel)
