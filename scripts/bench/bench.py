"""The benchmark. Machines are noisy and differ, so compare only figures of one run.
A timing is the median of several, with the best in brackets."""

import argparse
import math
import os
import platform
import re
import subprocess
import tempfile
import time
from functools import partial
from pathlib import Path

from flops import can_count, flops_a_point
from timing import Program, figure_of, in_turns

SCRIPTS = Path(__file__).parent.parent
FLOP_A_POINT = 2000
ROUNDS = 5
FEW_ROUNDS = 3

# What a stage of order 4 moves for a point of the whole sphere, on average over the four. It reads the
# step's first geometry, psi of nine shells, five speeds, the gauge, and psi of each earlier stage. It
# writes psi, a speed and in the last stage the geometry, all of which are fetched first.
STAGE_BYTES = 8 * (45 + 9 * 10 + 5 + 6 + 10 * 6 / 4 + 2 * (11 + 45 / 4))

# The anchored gauge on the default grid, once its source has settled.
SETTLED = "local sim = struck({ symmetry = false }, { amplitude = 0.01 }) sim:follow_scri { to = 8 }"


def report(label, value, goal=""):
    print(f"  {label:<62}{value:>16}  {goal}".rstrip(), flush=True)


def machine(*arguments):
    return subprocess.check_output([BUILD / "bench-machine", *arguments], text=True)


def nanoseconds_a_flop():
    return 1 / float(machine("peak"))


def whole_process(code, threads):
    return GCFE.run(code, threads=threads).whole


def processor_seconds(setup, code):
    return float(GCFE.run(f"{setup} local start = os.clock() {code} mark(os.clock() - start)").words[0])


def available_kernels():
    return [kernel for kernel in ("scalar", "avx2", "avx512", "neon") if subprocess.run(
        [GCFE.path, "-e", "gcfe.info()"], env=os.environ | {"GCFE_KERNEL": kernel},
        capture_output=True).returncode == 0]


def report_counted(setup, cost, peak):
    if not (can_count() and "avx2" in available_kernels()):
        print("  counting the flops needs AVX2, valgrind and objdump")
        return
    with tempfile.TemporaryDirectory() as folder:
        count = flops_a_point(GCFE, setup, folder)
    report(f"share of the peak, at the {count:.0f} flop a point that it executes", f"{count * peak.best / cost:.0%}")


def kernels():
    """each kernel's cost a point, against the core's peak"""
    names, grids = available_kernels(), [(101, 16), (401, 64)]
    measures = {(grid, name): partial(GCFE.point_cost, *grid, kernel=name) for grid in grids for name in names}
    cost = in_turns(ROUNDS, measures | {"peak": nanoseconds_a_flop})
    for grid, name in measures:
        report(f"ns a point-RHS at {grid[0]} x {grid[1]}, with {name}", f"{cost[grid, name]:.0f}")
    best = min((cost[grids[1], name] for name in names), key=lambda figure: figure.median)
    report("best kernel over scalar", f"{cost[grids[1], 'scalar'] / best:.2f}", "at least 4")
    report("256-bit FMA peak of one core, in Gflop/s", f"{1 / cost['peak'].best:.1f}")
    report(f"share of it at 401 x 64, at {FLOP_A_POINT} flop a point",
           f"{FLOP_A_POINT * cost['peak'].best / best:.0%}", "at least 60%")
    report_counted("local sim = paper { nrho = 401, ntheta = 64, symmetry = false }", best, cost["peak"])


def threads():
    """two threads over one, as whole processes"""
    for nrho, ntheta, s, rounds, goal in (101, 16, 1.2, 11, 1.7), (401, 64, 0.25, FEW_ROUNDS, 1.85):
        code = f"paper {{ nrho = {nrho}, ntheta = {ntheta} }}:evolve({s})"
        seconds = in_turns(rounds, {count: partial(whole_process, code, count) for count in (1, 2)})
        report(f"{nrho} x {ntheta} to s = {s}, which takes two {seconds[2]:.2f} s",
               f"{seconds[1] / seconds[2]:.2f}", f"at least {goal}")


def cores():
    """how much of a second core the machine really gives"""
    def peak_of(count):
        children = [subprocess.Popen([BUILD / "bench-machine", "peak"], stdout=subprocess.PIPE)
                    for _ in range(count)]
        return sum(float(child.communicate()[0]) for child in children)

    rates = [sorted(peak_of(count) for _ in range(9))[4] for count in (1, 2)]
    report("FMA rate of two processes, over that of one", f"{rates[1] / rates[0]:.2f}")


def small():
    """ragged grids, and the smallest that take two threads"""
    grids = [(38, 16), (75, 8), (101, 6), (101, 30)]
    cost = in_turns(FEW_ROUNDS, {(grid, count): partial(GCFE.point_cost, *grid, threads=count)
                                 for grid in grids for count in (1, 2)})
    for grid in grids:
        report(f"{grid[0]} x {grid[1]}: {cost[grid, 1]:.0f} ns; two threads over one",
               f"{cost[grid, 1] / cost[grid, 2]:.2f}", "at least 1")


def theta():
    """d/dtheta of psi, by folded matrices and by FFTW"""
    for line in machine("theta").splitlines():
        ntheta, dense, fftw = line.split()
        report(f"ntheta = {ntheta}: ns a point, matrices and FFTW", f"{float(dense):.0f}, {float(fftw):.0f}")


# Lua code that makes `sim` in each system, with NRHO x NTHETA points and the general kernel.
GRID = "nrho = NRHO, ntheta = NTHETA, rewind_mb = 0, symmetry = false"
DEFORMED = 'sim:boundary("right", { wave = gcfe.pulse { amplitude = 1e-4, duration = 3 } })'
SYSTEMS = {
    "conformal Gauss": f"local sim = paper {{ {GRID} }}",
    "with a centre": f"local sim = gcfe.minkowski {{ centre = true, {GRID} }} {DEFORMED}",
    "anchored": """local sim = struck({ nrho = 41, ntheta = NTHETA, rewind_mb = 0, symmetry = false },
            { amplitude = 0.01 })
        sim:follow_scri { to = 0, nrho = NRHO }
        repeat sim:step() until #sim.rho == NRHO""",
    "anti-de Sitter hole": f"local sim = gcfe.anti_de_sitter {{ radius = 1, {GRID} }} {DEFORMED}",
    "empty anti-de Sitter": f"local sim = gcfe.anti_de_sitter {{ {GRID} }} {DEFORMED}",
}


def on_grid(system, nrho, ntheta):
    return f"local NRHO, NTHETA = {nrho}, {ntheta} {SYSTEMS[system]} sim:step()"


def step_cost(system, nrho, ntheta, steps):
    """Nanoseconds for one right-hand side at one point, and the process's peak bytes."""
    result = GCFE.run(f"""{on_grid(system, nrho, ntheta)}
        for _ = 1, {2 * FEW_ROUNDS + 1} do mark() sim:step({steps}) end mark()""")
    return 1e9 / (4 * nrho * ntheta * steps) * figure_of(result.seconds), result.peak_bytes


def size():
    """4001 x 64 against 401 x 64, without snapshots"""
    for system in SYSTEMS:
        (usual, _), (large, peak_bytes) = step_cost(system, 401, 64, 10), step_cost(system, 4001, 64, 1)
        report(f"{system}: a point at ten times the size", f"{large / usual:.2f}", "at most 1.15")
        report(f"{system}: peak bytes a point", f"{peak_bytes / (4001 * 64):.0f}",
               "" if "Sitter" in system else "at most 1300")


def systems():
    """the general kernels of the ball and of anti-de Sitter space, at 101 x 16 with one thread"""
    peak = figure_of([nanoseconds_a_flop() for _ in range(FEW_ROUNDS)])
    for system in "with a centre", "anti-de Sitter hole", "empty anti-de Sitter":
        cost, _ = step_cost(system, 101, 16, 50)
        report(f"{system}: ns a point-RHS", f"{cost:.0f}")
        report_counted(on_grid(system, 101, 16), cost, peak)


def symmetry():
    """symmetry = false over the default, in processor time with one thread"""
    def steps(kind, options, degree):
        return f"""local sim = gcfe.{kind} {{ {options}, nrho = 401, ntheta = 64, symmetry = SYMMETRY }}
            sim:boundary("right", {{ wave = gcfe.pulse {{ l = {degree} }} }})
            sim:step(3)""", "sim:evolve(0.06)"

    collision = ("local sim = gcfe.brill_lindquist { m = 1, separation = 0.4, symmetry = SYMMETRY }",
                 "sim:follow_scri { to = 100 }")
    box = ("""local sim = gcfe.anti_de_sitter {
        wave = gcfe.pulse { amplitude = 0.01, duration = 3 }, symmetry = SYMMETRY }""", "sim:evolve(3)")
    for label, goal, (setup, code) in (
            ("the paper's largest run: both", 3, steps("schwarzschild", "m = 0.5", 2)),
            ("a collision to u = 100 m: both", 2.5, collision),
            ("Schwarzschild with l = 3: no twist", 1.8, steps("schwarzschild", "m = 0.5", 3)),
            ("Kerr with l = 2: the equatorial mirror", 1.6, steps("kerr", "a = 0.25", 2)),
            ("empty anti-de Sitter space to t = 3: both", None, box)):
        seconds = in_turns(ROUNDS, {flag: partial(processor_seconds, f"local SYMMETRY = {flag} {setup}", code)
                                    for flag in ("false", "true")})
        report(label, f"{seconds['false'] / seconds['true']:.2f}", f"at least {goal}" if goal else "")


def anchored():
    """the anchored gauge, with one thread"""
    def point_cost():
        result = GCFE.run(f"{SETTLED} local n = sim.steps mark() sim:follow_scri {{ to = 16 }} mark(sim.steps - n)")
        return 1e9 * result.seconds[0] / (4 * int(result.words[0]) * 101 * 16)

    cost = in_turns(ROUNDS, {"anchored": point_cost, "gauss": partial(GCFE.point_cost, 101, 16, order=8),
                             "peak": nanoseconds_a_flop})
    report("ns a point-RHS at 101 x 16, with all that a step records", f"{cost['anchored']:.0f}")
    report("over a conformal Gauss one at order 8", f"{cost['anchored'] / cost['gauss']:.2f}", "at most 2.5")
    report_counted(SETTLED, cost["anchored"], cost["peak"])

    def follow(to):
        return whole_process(f"""local w = struck({{ nrho = 41, ntheta = 4 }}, {{ amplitude = 0.01 }})
            :follow_scri {{ to = {to} }} assert(not w.stopped)""", 1)

    seconds = in_turns(FEW_ROUNDS, {to: partial(follow, to) for to in (100, 1000)})
    report(f"follow_scri at 41 x 4 to 1000 m, {seconds[1000]:.1f} s, over 100 m",
           f"{seconds[1000] / seconds[100]:.2f}", "at most 10.5")


# What is asked for, the relative error that it may have, and Lua code that leaves that error in `miss`.
ANSWERS = [
    ("Schwarzschild's frequency, on 41 x 3", 1e-6, """
        local w = struck({ nrho = 41, ntheta = 3, cfl = 1 }, { amplitude = 1e-4 }):follow_scri { to = 90 }
        local miss = (w:ringdown {} / gcfe.qnm {} - 1):abs()"""),
    ("Kerr's m = 2 frequency at a = 0.5, on 29 x 7 x 5", 1e-3, """
        local sim = struck({ a = 0.5, nrho = 29, ntheta = 7, nphi = 5, cfl = 1 }, { amplitude = 0.01, m = 2 })
        local miss = (sim:follow_scri { to = 70 }:ringdown { m = 2 } / gcfe.qnm { m = 2, a = 0.5 } - 1):abs()"""),
    ("a collision's energy, on 25 x 6", 1e-2, f"""
        local CONVERGED = 1.5544e-7 -- with nrho = 121 and the same ends
        local sim = gcfe.brill_lindquist {{
            m = 1, separation = 0.2, rho = {{ 0.48, 12 }}, nrho = 25, ntheta = 6, cfl = 1 }}
        local radiated = dofile([[{SCRIPTS.parent}/tests/support/collisions.lua]]).radiated
        local miss = math.abs(radiated(sim:follow_scri {{ to = 50 }}, 4) / CONVERGED - 1)"""),
    ("Schwarzschild's reflection of a packet, at omega = 0.35", 5e-3, f"""
        local known = dofile([[{SCRIPTS.parent}/tests/support/barrier.lua]]).reflection(2, 0.35)
        local sim = gcfe.schwarzschild {{ m = 1, wave = gcfe.packet {{ energy = 1e-6, duration = 40 }} }}
        local miss = math.abs(sim:follow_scri {{ to = 130 }}:reflection {{ omega = 0.35 }} / known - 1)"""),
    ("the even frequency of an anti-de Sitter hole of radius 1", 1e-4, """
        local wave = gcfe.pulse { amplitude = 1e-4, duration = 3 }
        local w = gcfe.anti_de_sitter { radius = 1, wave = wave }:follow_scri { to = 20 }
        local known = gcfe.qnm { lambda = -3, mass = w.energy[#w.energy], parity = "even" }
        local miss = (w:ringdown { parity = "even" } / known - 1):abs()"""),
]


def report_answer(label, tolerance, code, rounds):
    results = [GCFE.run(f"{code} mark(miss)", threads=2) for _ in range(rounds)]
    miss = float(results[0].words[0])
    report(label, f"{figure_of([result.whole for result in results]):.2f}",
           f"off by {miss:.1e}, which is {'within' if miss <= tolerance else 'BEYOND'} {tolerance:.0e}")


def superradiance():
    """seconds to Kerr's gain at a = 0.9, as a whole process with two threads; only if named"""
    report_answer("the reflection of l = m = 2, at omega = 0.55", 1e-2, """
        local TEUKOLSKY = 1.05609
        local wave = gcfe.packet { energy = 1e-6, duration = 30, omega = 0.3, m = 2, circular = true }
        local w = gcfe.kerr { m = 1, a = 0.9, wave = wave }:follow_scri { to = 170 }
        local miss = math.abs(w:reflection { omega = 0.55 } / TEUKOLSKY - 1)""", 1)


def answers():
    """seconds to an answer of a given accuracy, as whole processes with two threads"""
    for answer in ANSWERS:
        report_answer(*answer, FEW_ROUNDS)
    code = "gcfe.brill_lindquist { m = 1, separation = 0.4 }:follow_scri { to = 100 }"
    report("a collision to u = 100 m, on the default grid",
           f"{figure_of([whole_process(code, 2) for _ in range(FEW_ROUNDS)]):.1f}", "under 20")


def console():
    """start-up, the paper's largest run, and the cost of a live plot"""
    def evolve(live, s):
        code = f"local sim = paper {{ nrho = 401, ntheta = 64 }} {live} mark() sim:evolve({s}) mark()"
        return GCFE.run(code, threads=2, terminal=True).seconds[0]

    seconds = in_turns(FEW_ROUNDS, {"prompt": GCFE.seconds_to_prompt, "plain": partial(evolve, "", 0.15),
                                    "live": partial(evolve, 'sim:live("G")', 0.15)})
    report("start to prompt, in ms", f"{1000 * seconds['prompt']:.0f}", "at most 50")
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
            seconds, values = run(nrho, order)
            error = max(abs(a - b) for a, b in zip(values[1:], fine[1:]))
            print(f"  {nrho:4}  {order:5}  {seconds:7.2f}  {error:13.1e}  {values[0]:8.1e}", flush=True)


def sphere():
    """the whole sphere, against axisymmetry"""
    cost = in_turns(ROUNDS, {nphi: partial(GCFE.point_cost, 101, 32, nphi) for nphi in (1, 64)})
    report(f"a point at 101 x 32 x 64, {cost[64]:.0f} ns, over 101 x 32", f"{cost[64] / cost[1]:.2f}", "at most 2")
    report("bytes of the state that a stage moves for a point", f"{STAGE_BYTES:.0f}")
    for source, rate in zip(("the last cache", "memory"), map(float, machine("bandwidth").split())):
        report(f"ns for those at one core's {rate:.1f} GB/s from {source}", f"{STAGE_BYTES / rate:.0f}")


def ranks():
    """MPI at 201 x 32 x 64, with one thread a rank"""
    if not (BUILD / "gcfe-mpi").exists():
        print("  built without MPI")
        return
    figures = in_turns(FEW_ROUNDS, {
        count: partial(GCFE.point_cost, 201, 32, 64, launcher=[BUILD / "mpiexec", "-n", str(count)])
        for count in (1, 2)})
    report("two ranks over one", f"{figures[1] / figures[2]:.2f}", "at least 1.6")
    cost = {count: figure.median for count, figure in figures.items()}

    # In units of one shell's step: a rank repeats 6 at each cut, and the rest is the exchange.
    repeated, exchange = 6, max(201 * cost[2] / cost[1] - 101 - 6, 0)
    report("one shell's step", f"{cost[1] * 4 * 32 * 64 / 1e6:.2f} ms")
    report("what a cut costs beyond its repeated stages", f"{exchange:.1f} shells")
    for nrho in (1001, 4001):
        estimates = [nrho / (math.ceil(nrho / count) + 2 * (repeated + exchange)) for count in (4, 16, 64)]
        report(f"estimated speed-up on 4, 16 and 64 ranks, nrho = {nrho}",
               ", ".join(f"{estimate:.1f}" for estimate in estimates))


def paper():
    """every figure of the paper, at its resolutions"""
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        subprocess.run([GCFE.path, SCRIPTS / "paper" / "all.lua", folder],
                       check=True, stdout=subprocess.DEVNULL, env=os.environ | {"OMP_NUM_THREADS": "2"})
        report("two threads", f"{time.perf_counter() - start:.0f} s", "under 180")


def describe_cpu():
    info = Path("/proc/cpuinfo").read_text() if Path("/proc/cpuinfo").exists() else ""
    found = [re.search(rf"^{key}\s*: (.*)", info, re.MULTILINE) for key in ("model name", "cpu family", "model")]
    name = "{}, family {}, model {}".format(*(match[1] for match in found)) if all(found) else platform.machine()
    return f"{name}; {os.cpu_count()} cores"


def accuracy_run(name, about):
    def part():
        subprocess.run([GCFE.path, SCRIPTS / "bench" / f"{name}.lua"], check=True)
    part.__name__, part.__doc__ = name, f"the figures of docs/reference/{about}.md; only if named"
    return part


USUAL = (kernels, symmetry, threads, cores, small, theta, sphere, size, anchored, systems, answers, console, orders,
         ranks, paper)
LONG = accuracy_run("scri", "scri"), accuracy_run("waveforms", "waveforms"), accuracy_run("collision", "horizons")
PARTS = {part.__name__: part for part in USUAL + (superradiance,) + LONG}

parser = argparse.ArgumentParser(
    prog="scripts/bench/run", description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
parser.add_argument("parts", nargs="*", metavar="PART", choices=[[], *PARTS],
                    help="\n".join(f"{name:<15}{part.__doc__}" for name, part in PARTS.items()))
arguments = parser.parse_args()
BUILD, GCFE = arguments.build, Program(arguments.build / "gcfe")
print(describe_cpu())
print("A timing is the median of several, with the best in brackets.")
for part in [PARTS[name] for name in arguments.parts] or USUAL:
    print(f"\n{part.__name__}: {part.__doc__}", flush=True)
    part()
