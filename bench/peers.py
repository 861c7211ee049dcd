#!/usr/bin/env python3
"""Times Tertium and a peer on the same input in the same run, and prints the ratios.

usage: peers.py TERTIUM [--data DIRECTORY] [--runs N]

DIRECTORY holds lubm/ and el/, as docs/performance.md describes. The exit status is 1 if the answers
are wrong or the LUBM goal is missed.
"""
import argparse
import gzip
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

TOP = Path(__file__).resolve().parents[1]
COPIES = 10
MOST_TIME_RATIO = 2
MOST_MEGABYTES = 150
STUDENTS = "SELECT (COUNT(*) AS ?n) { ?x a <%sStudent> }"
STUDENTS_IN_A_COPY = 7790

Command = list[str | Path]


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def run_once(command: Command, output: Path) -> Cost:
    """GNU time reports the peak, since a forked child's own count would start from Python's."""
    peak = output.with_suffix(".peak")
    started = time.perf_counter()
    with output.open("wb") as file:
        subprocess.run(["time", "-f", "%M", "-o", peak, *command], stdout=file, check=True)
    return Cost(time.perf_counter() - started, int(peak.read_text()) / 1024)


def compare(name: str, ours: Command, theirs: Command, folder: Path, runs: int) -> list[Cost]:
    """Runs the two in turn. Tertium's last output stays in the file `ours`."""
    rounds = [(run_once(ours, folder / "ours"), run_once(theirs, folder / "theirs"))
              for _ in range(runs)]
    own, peer = (Cost(statistics.median(cost.seconds for cost in side),
                      max(cost.megabytes for cost in side)) for side in zip(*rounds))
    print(f"{name}: Tertium {own.seconds:.2f} s, {own.megabytes:.0f} MB; {theirs[0]} "
          f"{peer.seconds:.2f} s, {peer.megabytes:.0f} MB; time ratio "
          f"{own.seconds / peer.seconds:.2f}, memory ratio {own.megabytes / peer.megabytes:.2f}")
    return [own, peer]


def lubm(tertium: str, data: Path, folder: Path, runs: int) -> bool:
    one = gzip.decompress((data / "lubm" / "lubm1.nt.gz").read_bytes())
    triples = folder / "lubm.nt"
    with triples.open("wb") as file:
        for copy in range(COPIES):
            file.write(re.sub(rb'University0(?=[."])', b"University%d" % copy, one))
    namespace = one[:one.index(b"#takesCourse") + 1].rsplit(b"<", 1)[1].decode()
    own, peer = compare(
        f"LUBM x {COPIES}, load and reason",
        [tertium, "query", "--imports", "ignore", "--format", "csv", "-e", STUDENTS % namespace,
         data / "lubm" / "univ-bench.owl", triples],
        ["rapper", "--quiet", "--count", "--input", "ntriples", triples], folder, runs)
    right = (folder / "ours").read_text().split() == ["n", str(STUDENTS_IN_A_COPY * COPIES)]
    return right and own.seconds <= MOST_TIME_RATIO * peer.seconds and \
        own.megabytes <= MOST_MEGABYTES


def classification(tertium: str, source: Path, folder: Path, runs: int) -> None:
    """The tests hold these taxonomies against their references."""
    ontology = folder / source.stem
    ontology.write_bytes(gzip.decompress(source.read_bytes()))
    compare(f"{source.name}, classify", [tertium, "classify", ontology],
            ["Konclude", "classification", "-w", "2", "-i", ontology, "-o", folder / "peer.xml"],
            folder, runs)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("tertium")
    parser.add_argument("--data", type=Path, default=TOP.parent / "shared" / "data")
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    subprocess.run([TOP / "scripts" / "packages.sh", "bench"], check=True)
    print(f"{os.cpu_count()} cores; the median time and the highest memory of {options.runs} runs")
    with tempfile.TemporaryDirectory() as scratch:
        met = lubm(options.tertium, options.data, Path(scratch), options.runs)
        for name in ["galen-el.ofn.gz", "go.ofn.gz"]:
            classification(options.tertium, options.data / "el" / name, Path(scratch), options.runs)
    if not met:
        print(f"LUBM must get the right answer within {MOST_TIME_RATIO} times rapper's time and "
              f"{MOST_MEGABYTES} MB", file=sys.stderr)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
