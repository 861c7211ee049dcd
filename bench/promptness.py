#!/usr/bin/env python3
"""How soon a server plans a large query, and how soon each operator stops at its timeout.

usage: promptness.py TERTIUM
"""
import contextlib
import http.client
import statistics
import sys
import time
import urllib.parse

from serving import serving

MOST_PLANNING = 0.010
MOST_LATENESS = 0.100
TIMEOUT = 1.0

PAIRS = "?a :name ?m . ?b :name ?n"
ENDLESS = {
    "join": f"SELECT (COUNT(*) AS ?count) {{ {PAIRS} . ?c :town ?t }}",
    "filter": f"ASK {{ {PAIRS} FILTER(CONCAT(?m, ?n) = '') }}",
    "sort": f"SELECT * {{ {PAIRS} }} ORDER BY ?n ?m",
    "distinct": f"SELECT (COUNT(*) AS ?count) {{ SELECT DISTINCT ?a ?b {{ {PAIRS} }} }}",
    "grouping": f"SELECT (GROUP_CONCAT(?m) AS ?all) {{ {PAIRS} }} GROUP BY ?a ?b",
    "negation": "SELECT (COUNT(*) AS ?count) { ?a :name ?m "
                "FILTER NOT EXISTS { ?b :name ?n FILTER(CONCAT(?m, ?n) = '') } }",
    "path": "SELECT (COUNT(*) AS ?count) { ?a (a|^a)+ ?b }",
    "regular expression":
        f"ASK {{ ?a :name ?m FILTER REGEX(CONCAT('{'a' * 40}', ?m), '^(a|aa)+$') }}",
    "long strings": "ASK { ?a :name ?s0 " + " ".join(
        f"BIND(CONCAT(?s{i}, ?s{i}) AS ?s{i + 1})" for i in range(20)) + " FILTER(?s20 = '') }",
}


def ask(address: str, query: str) -> tuple[float, int, str]:
    """The time until the whole reply has come, its status and its text."""
    form = urllib.parse.urlencode({"query": query, "timeout": TIMEOUT})
    with contextlib.closing(http.client.HTTPConnection(address, timeout=60)) as connection:
        started = time.perf_counter()
        connection.request("POST", "/sparql", form,
                           {"Content-Type": "application/x-www-form-urlencoded"})
        response = connection.getresponse()
        text = response.read().decode()
        return time.perf_counter() - started, response.status, text


def plans_promptly(address: str) -> bool:
    patterns = " ".join(f"?p{i} :town ?t{i} ; :name ?n{i // 2} ." for i in range(25))
    replies = [ask(address, f"SELECT * {{ {patterns} }} LIMIT 1") for _ in range(21)]
    seconds = statistics.median(reply[0] for reply in replies)
    print(f"50 patterns, from request to first row: {seconds * 1000:.1f} ms")
    return seconds < MOST_PLANNING and all(reply[1] == 200 for reply in replies)


def stops_promptly(address: str, name: str) -> bool:
    seconds, status, text = ask(address, ENDLESS[name])
    if status == 200 or seconds < TIMEOUT:
        print(f"{name}: ended before its timeout, with {text.strip()}")
        return False
    print(f"{name}: stopped {(seconds - TIMEOUT) * 1000:.0f} ms after its timeout")
    return seconds - TIMEOUT < MOST_LATENESS


def main() -> int:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with serving(sys.argv[1]) as server:
        results = [plans_promptly(server.address)]
        results += [stops_promptly(server.address, name) for name in ENDLESS]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
