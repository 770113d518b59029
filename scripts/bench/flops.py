"""Counts the floating-point operations that the AVX2 kernels execute in a sweep.

Callgrind says how often each instruction runs, and objdump what it is. A sum, product, quotient or
root counts one for each lane, and a fused multiply-add two. FFTW's work is left out."""

import re
import shutil
import subprocess
from pathlib import Path

ARITHMETIC = re.compile(r"^ *(\w+):\s+v?(add|sub|mul|div|sqrt|fn?m(?:add|sub)\d+)([sp])d\s+(.*)", re.MULTILINE)


def can_count():
    return shutil.which("valgrind") and shutil.which("objdump")


def flops_by_address(path):
    listing = subprocess.check_output(["objdump", "-d", "--no-show-raw-insn", path], text=True)
    return {int(address, 16): (2 if name[0] == "f" else 1) * (1 if kind == "s" else 4 if "ymm" in operands else 2)
            for address, name, kind, operands in ARITHMETIC.findall(listing)}


def flops_a_point(program, setup, folder):
    """In one right-hand side of the next step of `sim`, which the Lua code `setup` makes."""
    checkpoint, counts = Path(folder) / "sim.h5", Path(folder) / "counts"
    points = int(program.run(f"{setup} sim:save([[{checkpoint}]]) mark(#sim.rho * #sim.theta)", threads=2).words[0])
    program.run(f"gcfe.load([[{checkpoint}]]):step()", kernel="avx2", launcher=[
        "valgrind", "-q", "--tool=callgrind", "--toggle-collect=sweep_step", "--dump-instr=yes", "--dump-line=no",
        "--compress-pos=no", "--compress-strings=no", f"--callgrind-out-file={counts}"])
    weights, total, ours = flops_by_address(program.path), 0, False
    lines = iter(counts.read_text().splitlines())
    for line in lines:
        if line.startswith("ob="):
            ours = Path(line[3:]).name == program.path.name
        elif line.startswith("calls="):
            next(lines)  # the callee's cost, which has lines of its own
        elif ours and line.startswith("0x"):
            address, count = line.split()
            total += weights.get(int(address, 16), 0) * int(count)
    return total / (4 * points)
