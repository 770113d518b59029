"""Runs gcfe on a piece of Lua, and times the stretches between the marks that it prints."""

import os
import pty
import subprocess
import time
from dataclasses import dataclass

PRELUDE = """
local function mark(...) print("mark", ...) io.stdout:flush() end
local function paper(options)
    local sim = gcfe.schwarzschild(options)
    sim:boundary("right", { wave = gcfe.pulse {} })
    return sim
end
"""


@dataclass
class Result:
    seconds: list  # from each mark to the next
    words: list  # what the last mark said
    peak_bytes: int


class Program:
    def __init__(self, path):
        self.path = path

    def run(self, code, threads=1, kernel="", launcher=(), terminal=False):
        env = os.environ | {"OMP_NUM_THREADS": str(threads), "GCFE_KERNEL": kernel, "DISPLAY": "",
                            "TERM": "xterm", "COLUMNS": "100", "LINES": "40"}
        reader, writer = pty.openpty() if terminal else os.pipe()
        child = subprocess.Popen([*launcher, self.path, "-e", PRELUDE + code], env=env,
                                 stdin=subprocess.DEVNULL, stdout=writer)
        os.close(writer)
        times, words = [], []
        with open(reader, errors="replace") as lines:
            try:
                for line in lines:
                    if "mark" in line:
                        times.append(time.perf_counter())
                        words = line.split("mark")[1].split()
            except OSError:  # how a pseudo-terminal ends
                pass
        _, status, usage = os.wait4(child.pid, 0)
        if status:
            raise SystemExit(f"gcfe failed on: {code}")
        return Result([b - a for a, b in zip(times, times[1:])], words, usage.ru_maxrss * 1024)

    def point_cost(self, nrho, ntheta, nphi=1, order=4, **how):
        """Nanoseconds for one right-hand side at one point: the best of a few batches of steps."""
        points = nrho * ntheta * nphi
        steps = max(1, 150000 // points)
        result = self.run(f"""
            local sim = paper {{ nrho = {nrho}, ntheta = {ntheta}, nphi = {nphi}, order = {order},
                cfl = {min(0.5, nrho / (8 * steps))}, rewind_mb = 0 }}
            sim:step()
            for _ = 1, 4 do mark() sim:step({steps}) end
            mark()""", **how)
        return 1e9 * min(result.seconds) / (4 * steps * points)

    def seconds_to_prompt(self):
        reader, writer = pty.openpty()
        start = time.perf_counter()
        child = subprocess.Popen([self.path], stdin=writer, stdout=writer, stderr=writer)
        seen = b""
        while b"gcfe>" not in seen:
            seen += os.read(reader, 4096)
        seconds = time.perf_counter() - start
        os.write(reader, b"\x04")
        child.wait()
        os.close(reader)
        os.close(writer)
        return seconds


def best_of(rounds, measures):
    """The least of each measure. They take turns, so that a noisy spell hits all alike."""
    best = {}
    for _ in range(rounds):
        for key, measure in measures.items():
            best[key] = min(best.get(key, float("inf")), measure())
    return best
