"""Runs gcfe on a piece of Lua, and times the stretches between the marks that it prints."""

import os
import pty
import statistics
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
local function struck(options, pulse)
    options.m, options.order, pulse.duration = 1, 8, 0.3
    local sim = (options.a and gcfe.kerr or gcfe.schwarzschild)(options)
    sim:boundary("right", { wave = gcfe.pulse(pulse) })
    return sim
end
"""


@dataclass
class Result:
    seconds: list  # from each mark to the next
    words: list  # what the last mark said
    peak_bytes: int
    whole: float  # the seconds of the whole process


class Program:
    def __init__(self, path):
        self.path = path

    def run(self, code, threads=1, kernel="", launcher=(), terminal=False):
        env = os.environ | {"OMP_NUM_THREADS": str(threads), "GCFE_KERNEL": kernel, "DISPLAY": "",
                            "TERM": "xterm", "COLUMNS": "100", "LINES": "40"}
        reader, writer = pty.openpty() if terminal else os.pipe()
        start = time.perf_counter()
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
        return Result([b - a for a, b in zip(times, times[1:])], words, usage.ru_maxrss * 1024,
                      time.perf_counter() - start)

    def point_cost(self, nrho, ntheta, nphi=1, order=4, **how):
        """Nanoseconds for the general right-hand side at one point: the median of a few batches of steps."""
        points = nrho * ntheta * nphi
        steps = max(1, 150000 // points)
        result = self.run(f"""
            local sim = paper {{ nrho = {nrho}, ntheta = {ntheta}, nphi = {nphi}, order = {order},
                cfl = {min(0.5, nrho / (6 * steps))}, rewind_mb = 0, symmetry = false }}
            sim:step()
            for _ = 1, 3 do mark() sim:step({steps}) end
            mark()""", **how)
        return 1e9 * statistics.median(result.seconds) / (4 * steps * points)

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


@dataclass
class Figure:
    """What the medians of some timings give, and what the best of them give."""
    median: float
    best: float

    def __truediv__(self, other):
        return Figure(self.median / other.median, self.best / other.best)

    def __rtruediv__(self, number):
        return Figure(number / self.median, number / self.best)

    def __rmul__(self, number):
        return Figure(number * self.median, number * self.best)

    def __format__(self, spec):
        return f"{self.median:{spec}} ({self.best:{spec}})"


def figure_of(times):
    return Figure(statistics.median(times), min(times))


def in_turns(rounds, measures):
    """A Figure for each measure. They take turns, so that a noisy spell hits all alike."""
    rows = [{key: measure() for key, measure in measures.items()} for _ in range(rounds)]
    return {key: figure_of([row[key] for row in rows]) for key in measures}
