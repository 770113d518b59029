"""Runs test files side by side. Each reports in TAP; the last line here sums them up."""

import argparse
import concurrent.futures
import contextlib
import dataclasses
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TESTS = Path(__file__).resolve().parent
OUTCOME = re.compile(r"^(not )?ok \d+(.*)$", re.MULTILINE)
PLAN = re.compile(r"^1\.\.(\d+)", re.MULTILINE)
USER_SETTINGS = ("DISPLAY", "WAYLAND_DISPLAY", "GNUTERM", "NO_COLOR", "LUA_PATH_5_4", "MAKEFLAGS")

running = set()


@dataclasses.dataclass
class Result:
    passed: int
    failed: int
    skipped: int
    fault: str  # what was wrong with the file as a whole, if anything
    output: str
    seconds: float


def command(path, build):
    if path.suffix == ".lua":
        return [build / "gcfe", path]
    if path.suffix == ".py":
        return [sys.executable, TESTS / "support" / "unittest_tap.py", path]
    return [path]


def environment(path, build, scratch):
    """Keeps a test away from the user's display, history and start-up file."""
    return {key: value for key, value in os.environ.items() if key not in USER_SETTINGS} | {
        "GCFE": str(build / "gcfe"),
        "GCFE_SOURCE": str(TESTS.parent),
        "LUA_PATH": f"{TESTS}/support/?.lua;;",
        "PYTHONPATH": str(TESTS / "support"),
        "PYTHONDONTWRITEBYTECODE": "1",
        "CMOCKA_MESSAGE_OUTPUT": "TAP",
        "XDG_CONFIG_HOME": str(scratch / "config"),
        "XDG_STATE_HOME": str(scratch / "state"),
        # The files already share the cores, so spinning threads would only slow each other.
        "OMP_NUM_THREADS": "2" if path.stem == "threads_test" else "1",
        "OMP_WAIT_POLICY": "passive",
    }


def end_group(process):
    with contextlib.suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)


def execute(path, build, timeout):
    """Returns the exit status, or None after a time-out, and the output."""
    with tempfile.TemporaryDirectory(prefix="gcfe-test-") as name:
        scratch = Path(name)
        (scratch / "work").mkdir()
        with open(scratch / "log", "w+", encoding="utf-8", errors="replace") as log:
            process = subprocess.Popen(
                command(path, build), cwd=scratch / "work", env=environment(path, build, scratch),
                stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True)
            running.add(process)
            try:
                status = process.wait(timeout)
            except subprocess.TimeoutExpired:
                status = None
            end_group(process)
            process.wait()
            running.discard(process)
            log.seek(0)
            return status, log.read()


def find_fault(status, reported, planned, failed):
    if status is None:
        return "timed out"
    if status < 0:
        return f"was killed by signal {-status}"
    if status != 0 and failed == 0:
        return f"exited with status {status}"
    if reported == 0:
        return "reported no tests"
    if reported != planned:
        return f"stopped early: {reported} reported, {planned} planned"
    return ""


def run_file(path, build, timeout):
    start = time.monotonic()
    try:
        status, output = execute(path, build, timeout)
    except OSError as error:
        return Result(0, 1, 0, f"could not be started: {error}", "", 0)
    outcomes = OUTCOME.findall(output)
    failed = sum(bool(negation) for negation, _ in outcomes)
    skipped = sum(not negation and " # SKIP" in title for negation, title in outcomes)
    fault = find_fault(status, len(outcomes), sum(map(int, PLAN.findall(output))), failed)
    return Result(len(outcomes) - failed - skipped, failed + bool(fault), skipped, fault, output,
                  time.monotonic() - start)


def report(path, result, verbose):
    name = os.path.relpath(path, TESTS.parent) if TESTS.parent in path.parents else path
    notes = f", {result.skipped} skipped" if result.skipped else ""
    notes += f"; {result.fault}" if result.fault else ""
    print(f"{'FAIL' if result.failed else 'pass'}  {name} "
          f"({result.passed} ok, {result.seconds:.1f} s{notes})")
    for line in result.output.splitlines():
        if verbose or " # SKIP" in line or result.failed and not line.startswith("ok "):
            print("      " + line)
    sys.stdout.flush()


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="test files or folders; all by default")
    parser.add_argument("--build", type=Path, default=TESTS.parent / "build")
    parser.add_argument("--programs", default="", help="the unit tests in the build folder")
    parser.add_argument("--exclude", type=Path, action="append", default=[],
                        help="a file or folder of tests to leave out")
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)))
    parser.add_argument("--timeout", type=float, default=480, help="seconds for each file")
    parser.add_argument("--verbose", action="store_true", help="show every line of output")
    return parser.parse_args()


def main():
    arguments = parse_arguments()
    build = arguments.build.resolve()
    files = [found.resolve() for path in arguments.files
             for found in (sorted(path.rglob("*_test.[lp]*")) if path.is_dir() else [path])] or [
        *sorted(TESTS.rglob("*_test.py")), *sorted(TESTS.rglob("*_test.lua")),
        *(build / program for program in arguments.programs.split())]
    for excluded in arguments.exclude:
        files = [path for path in files if not path.is_relative_to(excluded.resolve())]
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    for number in (signal.SIGHUP, signal.SIGINT, signal.SIGQUIT):
        # Tests send these. They would inherit "ignore" from nohup or &, but not a handler.
        if signal.getsignal(number) == signal.SIG_IGN:
            signal.signal(number, lambda *_: None)
    passed = failed = 0
    with concurrent.futures.ThreadPoolExecutor(arguments.jobs) as pool:
        paths = {pool.submit(run_file, path, build, arguments.timeout): path for path in files}
        try:
            for future in concurrent.futures.as_completed(paths):
                result = future.result()
                report(paths[future], result, arguments.verbose)
                passed += result.passed
                failed += result.failed
        except KeyboardInterrupt:
            pool.shutdown(wait=False, cancel_futures=True)
            for process in list(running):
                end_group(process)
            return 130
    print(f"{passed} passed, {failed} failed")
    return 0 if passed and not failed else 1


if __name__ == "__main__":
    sys.exit(main())
