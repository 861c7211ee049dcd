#!/usr/bin/env python3
"""Many clients query one server at once. Fails on any wrong answer, or if memory keeps growing.

usage: concurrency.py TERTIUM [--clients N] [--seconds S]
"""
import argparse
import concurrent.futures
import contextlib
import gzip
import http.client
import random
import statistics
import sys
import time
import urllib.parse
from collections import Counter
from pathlib import Path

from serving import PEOPLE, TOWNS, serving

ALLOWED_GROWTH = 1.1


def draw_query(chance: random.Random) -> tuple[str, int]:
    """A query, and the number of its rows. The last one's answer is large enough to stream."""
    town = chance.randrange(TOWNS)
    queries = [
        (f"SELECT ?n {{ :p{chance.randrange(PEOPLE)} a :Person ; :name ?n }}", 1),
        (f"SELECT * {{ ?p :town :t{town} ; :name ?n }} ORDER BY ?n", PEOPLE // TOWNS),
        (f'SELECT ?p {{ ?p :town :t{town} ; :name ?n FILTER REGEX(?n, " {town}$") }}', 1),
        ("SELECT ?t (COUNT(*) AS ?n) { ?p :town ?t } GROUP BY ?t", TOWNS),
        ("SELECT * { ?p a :Person ; :name ?n }", PEOPLE),
    ]
    return chance.choices(queries, weights=[60, 20, 16, 2, 2])[0]


def run_client(address: str, seed: int, until: float) -> Counter[str]:
    chance = random.Random(seed)
    tally: Counter[str] = Counter()
    headers = {"Accept": "text/csv", "Accept-Encoding": "gzip" if seed % 4 == 0 else "identity"}
    with contextlib.closing(http.client.HTTPConnection(address, timeout=60)) as connection:
        while time.monotonic() < until:
            query, rows = draw_query(chance)
            try:
                connection.request("GET", f"/sparql?query={urllib.parse.quote(query)}",
                                   headers=headers)
                response = connection.getresponse()
                body = response.read()
            except (OSError, http.client.HTTPException) as error:
                tally[repr(error)] += 1
                connection.close()
                continue
            if response.getheader("Content-Encoding") == "gzip":
                body = gzip.decompress(body)
            right = response.status == 200 and body.count(b"\n") == rows + 1
            tally["right" if right else f"wrong, with status {response.status}"] += 1
            if chance.random() < 0.02:
                connection.close()  # the next request connects again
    return tally


def resident_megabytes(process: int) -> float:
    status = Path(f"/proc/{process}/status").read_text()
    return int(status.split("VmRSS:")[1].split()[0]) / 1024


def measure(process: int, address: str, clients: int, seconds: float) -> bool:
    until = time.monotonic() + seconds
    samples = []
    with concurrent.futures.ThreadPoolExecutor(clients) as pool:
        runs = [pool.submit(run_client, address, seed, until) for seed in range(clients)]
        while time.monotonic() < until:
            samples.append(resident_megabytes(process))
            time.sleep(0.1)
    tally: Counter[str] = sum((run.result() for run in runs), Counter())

    third = len(samples) // 3
    first, middle, last = (statistics.median(samples[i * third:(i + 1) * third]) for i in range(3))
    print(f"{clients} clients for {seconds:g} s: {dict(tally)}")
    print(f"resident memory by thirds of the run: {first:.1f}, {middle:.1f}, {last:.1f} MB")
    return list(tally) == ["right"] and last <= middle * ALLOWED_GROWTH


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("tertium")
    parser.add_argument("--clients", type=int, default=64)
    parser.add_argument("--seconds", type=float, default=30)
    options = parser.parse_args()
    with serving(options.tertium) as server:
        passed = measure(server.process, server.address, options.clients, options.seconds)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
