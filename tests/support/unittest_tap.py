"""Runs the unittest cases of one file, and reports them in TAP."""

import importlib
import sys
import unittest
from pathlib import Path


class TapResult(unittest.TestResult):
    count = 0

    def emit(self, verdict, test, detail="", directive=""):
        self.count += 1
        print(f"{verdict} {self.count} - {test.id()}{directive}")
        for line in detail.splitlines():
            print("# " + line)
        sys.stdout.flush()

    def addSuccess(self, test):
        self.emit("ok", test)

    def addSkip(self, test, reason):
        self.emit("ok", test, directive=f" # SKIP {reason}")

    def addError(self, test, err):
        super().addError(test, err)
        self.emit("not ok", test, self.errors[-1][1])

    addFailure = addExpectedFailure = addError

    def addSubTest(self, test, subtest, err):
        if err:
            self.addError(subtest, err)


def main():
    path = Path(sys.argv[1])
    sys.path.insert(0, str(path.parent))
    result = TapResult()
    unittest.defaultTestLoader.loadTestsFromModule(importlib.import_module(path.stem)).run(result)
    print(f"1..{result.count}")
    return 0 if result.wasSuccessful() else 1


if __name__ == "__main__":
    sys.exit(main())
