"""Runs the cmocka programs and the end-to-end tests, and ends with the totals.

usage: run.py BUILD-DIRECTORY [PROGRAM...]

One end-to-end file runs alone as `TERTIUM=build/tertium python3 tests/e2e/test_NAME.py`.
"""
import os
import re
import subprocess
import sys
import unittest
from collections import Counter
from pathlib import Path


def run_program(program, tally):
    done = subprocess.run([program], text=True, errors="replace", stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT)
    passed = len(re.findall(r"^\[ +OK \]", done.stdout, re.M))
    tally["passed"] += passed
    if done.returncode or not passed:
        print(done.stdout)
        failed = re.search(r"^ (\d+) FAILED TEST", done.stdout, re.M)
        tally["failed"] += int(failed[1]) if failed else 1
    print(f"{program.name}: {'FAILED' if done.returncode else 'ok'} ({passed} tests)", flush=True)


def run_end_to_end(tally):
    suite = unittest.defaultTestLoader.discover(str(Path(__file__).parent / "e2e"))
    result = unittest.TextTestRunner(stream=sys.stdout).run(suite)
    for test, reason in result.skipped:
        print(f"skipped {test}: {reason}")
    broken = {getattr(test, "test_case", test).id() for test, _ in result.failures + result.errors}
    skipped = sum(isinstance(test, unittest.TestCase) for test, _ in result.skipped)
    tally["failed"] += len(broken)
    tally["skipped"] += len(result.skipped)
    tally["passed"] += max(result.testsRun - len(broken) - skipped, 0)


def main():
    build = Path(sys.argv[1]).resolve()
    os.environ["TERTIUM"] = str(build / "tertium")
    tally = Counter()
    for program in sys.argv[2:]:
        if Path(program).name.startswith("test_"):
            run_program(build / program, tally)
    run_end_to_end(tally)
    skipped = f", {tally['skipped']} skipped" if tally["skipped"] else ""
    print(f"{tally['passed']} passed, {tally['failed']} failed{skipped}")
    return 1 if tally["failed"] or not tally["passed"] else 0


if __name__ == "__main__":
    sys.exit(main())
