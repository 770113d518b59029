"""The benchmark. Machines are noisy and differ, so compare only figures of one run."""

import argparse
import math
import os
import platform
import re
import shutil
import subprocess
import tempfile
import time
from functools import partial
from pathlib import Path

from timing import Program, best_of

FLOP_A_POINT = 2000
ROUNDS = 5


def report(label, value, goal=""):
    print(f"  {label:<58}{value:>12}  {goal}".rstrip(), flush=True)


def machine(*arguments):
    return subprocess.check_output([BUILD / "bench-machine", *arguments], text=True)


def available_kernels():
    return [kernel for kernel in ("scalar", "avx2", "avx512") if subprocess.run(
        [GCFE.path, "-e", "gcfe.info()"], env=os.environ | {"GCFE_KERNEL": kernel},
        capture_output=True).returncode == 0]


def kernels():
    """each kernel's cost a point, against the core's peak"""
    names, grids = available_kernels(), [(101, 16), (401, 64), (4001, 64)]
    measures = {(grid, name, threads): partial(GCFE.point_cost, *grid, kernel=name, threads=threads)
                for grid in grids for name in names for threads in (1, 2)}
    cost = best_of(ROUNDS, measures | {"peak": lambda: 1 / float(machine("peak"))})
    print("  ns a point-RHS   " + "".join(f"{nrho:>8} x {ntheta:<3}" for nrho, ntheta in grids))
    for name in names:
        for threads in (1, 2):
            print(f"  {name:<7}{threads} thread{'s' if threads > 1 else ' '}"
                  + "".join(f"{cost[grid, name, threads]:14.1f}" for grid in grids))
    paper = grids[1]
    best = min(names, key=lambda name: cost[paper, name, 1])
    one = cost[paper, best, 1]
    report("256-bit FMA peak of one core", f"{1 / cost['peak']:.1f} Gflop/s")
    report(f"share of it at 401 x 64, with {best}", f"{FLOP_A_POINT * cost['peak'] / one:.0%}", "at least 35%")
    report("best kernel over scalar", f"{cost[paper, 'scalar', 1] / one:.2f}", "at least 4")
    report("two threads over one", f"{one / cost[paper, best, 2]:.2f}", "at least 1.7")
    report("cost a point at 4001 x 64, over 401 x 64", f"{cost[grids[2], best, 1] / one:.2f}", "at most 1.25")


def cores():
    """how much of a second core the machine really gives"""
    def peak_of(count):
        children = [subprocess.Popen([BUILD / "bench-machine", "peak"], stdout=subprocess.PIPE)
                    for _ in range(count)]
        return sum(float(child.communicate()[0]) for child in children)

    rates = [sorted(peak_of(count) for _ in range(9))[4] for count in (1, 2)]
    report("FMA rate of two processes, over that of one", f"{rates[1] / rates[0]:.2f}")


def small():
    """small and ragged grids"""
    grids = [(21, 4), (33, 12), (51, 8), (101, 6), (101, 30)]
    cost = best_of(ROUNDS, {(grid, threads): partial(GCFE.point_cost, *grid, threads=threads)
                            for grid in grids for threads in (1, 2)})
    for grid in grids:
        report(f"{grid[0]} x {grid[1]}: {cost[grid, 1]:.0f} ns; two threads over one",
               f"{cost[grid, 1] / cost[grid, 2]:.2f}", "about 1 or more")


def theta():
    """d/dtheta of psi, by folded matrices and by FFTW"""
    for line in machine("theta").splitlines():
        ntheta, dense, fftw = line.split()
        report(f"ntheta = {ntheta}: ns a point, matrices and FFTW", f"{float(dense):.0f}, {float(fftw):.0f}")


def memory():
    """peak memory, without snapshots"""
    result = GCFE.run("paper { nrho = 4001, ntheta = 64, rewind_mb = 0 }:step(2)", threads=2)
    report("bytes a point at 4001 x 64", f"{result.peak_bytes / (4001 * 64):.0f}", "at most 2000")


def console():
    """start-up, the paper's largest run, and the cost of a live plot"""
    def evolve(live, s):
        code = f"local sim = paper {{ nrho = 401, ntheta = 64 }} {live} mark() sim:evolve({s}) mark()"
        return GCFE.run(code, threads=2, terminal=True).seconds[0]

    seconds = best_of(3, {"prompt": GCFE.seconds_to_prompt, "plain": partial(evolve, "", 0.42),
                          "live": partial(evolve, 'sim:live("G")', 0.42)})
    report("start to prompt", f"{1000 * seconds['prompt']:.0f} ms", "at most 50")
    report("401 x 64 to s = 1.2, two threads", f"{evolve('', 1.2):.1f} s")
    report("with a live plot of G, over without", f"{seconds['live'] / seconds['plain']:.2f}", "at most 1.15")


def orders():
    """cost against accuracy: the paper's run to s = 0.82, with ntheta = 16 and one thread"""
    def run(nrho, order):
        result = GCFE.run(f"""
            local sim = paper {{ nrho = {nrho}, order = {order} }}
            mark() sim:evolve(0.82)
            local words = {{ sim:norm("G") .. "" }}
            for i = 0, 50 do words[i + 2] = sim:get("psi0", 0.25 + i / 50, 1).re end
            mark(table.unpack(words))""")
        return result.seconds[0], [float(word) for word in result.words]

    _, fine = run(801, 8)
    print("  nrho  order  seconds  error in psi0  rms of G")
    for nrho in (51, 101, 201, 401):
        for order in (4, 8):
            seconds, values = min(run(nrho, order) for _ in range(2))
            error = max(abs(a - b) for a, b in zip(values[1:], fine[1:]))
            print(f"  {nrho:4}  {order:5}  {seconds:7.2f}  {error:13.1e}  {values[0]:8.1e}", flush=True)


def sphere():
    """the whole sphere, against axisymmetry"""
    cost = best_of(ROUNDS, {nphi: partial(GCFE.point_cost, 101, 32, nphi) for nphi in (1, 64)})
    report(f"a point at 101 x 32 x 64 ({cost[64]:.0f} ns), over 101 x 32", f"{cost[64] / cost[1]:.2f}", "at most 2")


def ranks():
    """MPI at 201 x 32 x 64, with one thread a rank"""
    mpiexec = shutil.which("mpiexec.mpich") or shutil.which("mpiexec")
    if not (mpiexec and (BUILD / "gcfe-mpi").exists()):
        print("  built without MPI")
        return
    cost = best_of(ROUNDS, {count: partial(GCFE.point_cost, 201, 32, 64, launcher=[mpiexec, "-n", str(count)])
                            for count in (1, 2)})
    report("two ranks over one", f"{cost[1] / cost[2]:.2f}", "at least 1.6")

    # In units of one shell's step: a rank repeats 6 at each cut, and the rest is the exchange.
    repeated, exchange = 6, max(201 * cost[2] / cost[1] - 101 - 6, 0)
    report("one shell's step", f"{cost[1] * 4 * 32 * 64 / 1e6:.2f} ms")
    report("what a cut costs beyond its repeated stages", f"{exchange:.1f} shells")
    for nrho in (1001, 4001):
        estimates = [nrho / (math.ceil(nrho / count) + 2 * (repeated + exchange)) for count in (4, 16, 64)]
        report(f"estimated speed-up on 4, 16 and 64 ranks, nrho = {nrho}",
               ", ".join(f"{estimate:.1f}" for estimate in estimates))


def ringdown():
    """the l = 2 ringdown at 101 x 6, to u = 45 m"""
    code = """
        mark()
        local sim = gcfe.schwarzschild { ntheta = 6, order = 8 }
        sim:boundary("right", { wave = gcfe.pulse { amplitude = 1e-5, duration = 0.6 } })
        sim:follow_scri { to = 22.5 }:ringdown { from = 12.5 }
        mark()"""
    for threads in (1, 2):
        seconds = min(GCFE.run(code, threads=threads).seconds[0] for _ in range(3))
        report(f"run and fit, {threads} thread{'s' * (threads - 1)}", f"{seconds:.1f} s", "under 5")


def paper():
    """every figure of the paper, at its resolutions"""
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        subprocess.run([GCFE.path, Path(__file__).parent.parent / "paper" / "all.lua", folder],
                       check=True, stdout=subprocess.DEVNULL, env=os.environ | {"OMP_NUM_THREADS": "2"})
        report("two threads", f"{time.perf_counter() - start:.0f} s", "under 180")


def describe_cpu():
    info = Path("/proc/cpuinfo").read_text() if Path("/proc/cpuinfo").exists() else ""
    found = [re.search(rf"^{key}\s*: (.*)", info, re.MULTILINE) for key in ("model name", "cpu family", "model")]
    name = "{}, family {}, model {}".format(*(match[1] for match in found)) if all(found) else platform.machine()
    return f"{name}; {os.cpu_count()} cores"


PARTS = {part.__name__: part for part in (
    kernels, cores, small, theta, memory, console, orders, sphere, ranks, ringdown, paper)}

parser = argparse.ArgumentParser(
    prog="scripts/bench/run", description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
parser.add_argument("parts", nargs="*", metavar="PART", choices=[[], *PARTS],
                    help="\n".join(f"{name:<9}{part.__doc__}" for name, part in PARTS.items()))
arguments = parser.parse_args()
BUILD, GCFE = arguments.build, Program(arguments.build / "gcfe")
print(describe_cpu())
for name in arguments.parts or PARTS:
    print(f"\n{name}: {PARTS[name].__doc__}")
    PARTS[name]()
