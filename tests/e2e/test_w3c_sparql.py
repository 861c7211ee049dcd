"""The W3C's tests of SPARQL queries. Those that docs/conformance.md lists must fail, and all others
must pass, approved or not."""
import http.server
import os
import re
import unittest
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import parse_qs

import w3c
from support import TOP, TestCase, mock_server, needs_shared, tertium

PLAIN = ("query", "--entailment", "none", "--imports", "ignore")
REMOTE_ENDPOINT = re.compile(r"<http://([^/>]+)/sparql>")


def listed_exceptions():
    page = (TOP / "docs" / "conformance.md").read_text()
    return set(re.findall(r"^\| `(sparql1[01]/[^`]+)`", page, re.M))


def syntax_fault(case):
    """Nothing is allowed to be fetched here, so a SERVICE is refused before it is contacted."""
    done = tertium(*PLAIN, "-q", case.query)
    is_parsed = done.returncode == 0 or done.returncode == 1 and bool(
        re.search(r":\d+:\d+: (SERVICE: |the function <.*> is not known)", done.stderr))
    if case.kind.startswith("Positive"):
        return None if is_parsed else done.stderr
    is_located = done.returncode == 1 and re.search(r"\.r[qu]:\d+:\d+: ", done.stderr)
    return None if is_located and not is_parsed else f"not refused: {done.stderr}"


def evaluation_fault(case, *options):
    name, read = w3c.format_of(case)
    done = tertium(*PLAIN, *options, "--format", name, "-q", case.query,
                   *w3c.source_arguments(case))
    return done.stderr if done.returncode else w3c.difference(case, read(done.stdout))


class Endpoints(http.server.BaseHTTPRequestHandler):
    """Plays each remote endpoint at /HOST/sparql. One that has no data is out of order."""
    data = {}

    def do_POST(self):
        form = parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())
        data = self.data.get(f"http:/{self.path}")
        if data is None:
            return self.send_error(503)
        done = tertium(*PLAIN, "--allow-fetch", f"http://127.0.0.1:{self.server.server_port}/",
                       "--format", "json", "-e", form["query"][0], data)
        self.send_response(500 if done.returncode else 200)
        self.send_header("Content-Type", "application/sparql-results+json")
        self.end_headers()
        self.wfile.write(done.stdout.encode())


@needs_shared
class Suites(TestCase):
    def federation_fault(self, case):
        with mock_server(type("Case", (Endpoints,), {"data": case.services})) as url:
            def localised(path):
                text = REMOTE_ENDPOINT.sub(rf"<{url}/\1/sparql>", path.read_text())
                return self.write(f"{case.name}/{path.name}", text)
            result = case.result.read_text()
            result = re.sub(r"http://([^/<]+)/sparql<", rf"{url}/\1/sparql<", result)
            local = case._replace(query=localised(case.query), data=list(map(localised, case.data)),
                                  result=self.write(f"{case.name}/{case.result.name}", result))
            return evaluation_fault(local, "--allow-fetch", url + "/")

    def fault(self, case):
        if "Syntax" in case.kind:
            return syntax_fault(case)
        return self.federation_fault(case) if "/service/" in case.name else evaluation_fault(case)

    def check(self, manifest, count):
        cases = w3c.read_manifest(w3c.SUITES / manifest)
        self.assertEqual(len(cases), count)
        exceptions = listed_exceptions()
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            for case, fault in zip(cases, pool.map(self.fault, cases)):
                with self.subTest(case.name):
                    if case.name in exceptions:
                        self.assertIsNotNone(fault, "it passes, but is listed as an exception")
                    else:
                        self.assertIsNone(fault)

    def test_sparql_11_query(self):
        self.check("sparql11/manifest-sparql11-query.ttl", 328)

    def test_sparql_11_result_formats(self):
        self.check("sparql11/manifest-sparql11-results.ttl", 10)

    def test_sparql_11_federation(self):
        self.check("sparql11/manifest-sparql11-fed.ttl", 10)

    def test_sparql_10(self):
        self.check("sparql10/manifest.ttl", 482)

    def test_the_comparison_notices_wrong_answers(self):
        samples = {"sort": "dawg-sort-1", "bnode-coreference": "dawg-bnode-coref-001"}
        for folder, name in samples.items():
            cases = w3c.read_manifest(w3c.SUITES / "sparql10" / folder / "manifest.ttl")
            case = next(case for case in cases if case.name.endswith(name))
            right = w3c.expected_answer(case)
            self.assertIsNone(w3c.difference(case, right))
            first = right.rows[0]
            merged = [{v: first[v] for v in row} for row in right.rows]
            wrong = [right.rows[1:], right.rows + [first], merged]
            for rows in wrong + [right.rows[::-1]] * (folder == "sort"):
                self.assertIsNotNone(w3c.difference(case, right._replace(rows=rows)))


if __name__ == "__main__":
    unittest.main()
