"""The W3C suites for the five RDF syntaxes."""
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import unquote, urlparse

import rdflib

import quads
from support import SHARED, needs_shared

MF = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")


def path_of(iri):
    return Path(unquote(urlparse(iri).path))


@needs_shared
class W3cRdfTest(quads.SourceTestCase):
    def check_suite(self, name, syntax, count):
        folder = (SHARED / "data" / "w3c-rdf" / name).resolve()
        manifest = rdflib.Graph().parse(folder / "manifest.ttl")
        entries = list(manifest.items(next(manifest.objects(None, MF.entries))))
        self.assertEqual(len(entries), count)
        base = next(manifest.objects(None, MF.assumedTestBase), "http://example.org/")

        def is_invalid(entry):
            return "Negative" in manifest.value(entry, rdflib.RDF.type)

        # A valid file must be recognised too. An invalid one may be valid in another syntax.
        def arguments(entry):
            path = path_of(manifest.value(entry, MF.action))
            forced = ["--syntax", syntax] if is_invalid(entry) else []
            return [*forced, "--base", f"{base}{path.relative_to(folder)}", path]

        with ThreadPoolExecutor(2) as pool:
            runs = pool.map(lambda words: quads.export(*words), list(map(arguments, entries)))
        for entry, done in zip(entries, runs):
            with self.subTest(urlparse(entry).fragment):
                self.assertEqual(done.returncode, int(is_invalid(entry)), done.stderr)
                result = manifest.value(entry, MF.result)
                if is_invalid(entry):
                    self.assertRegex(done.stderr, r"\.\w+:\d+:\d+: ")
                elif result or syntax in ("ntriples", "nquads"):
                    expected = path_of(result or manifest.value(entry, MF.action))
                    self.assert_same(quads.parse(done.stdout),
                                     quads.parse(expected.read_bytes().decode()))

    def test_turtle(self):
        self.check_suite("rdf-turtle", "turtle", 313)

    def test_trig(self):
        self.check_suite("rdf-trig", "trig", 356)

    def test_ntriples(self):
        self.check_suite("rdf-n-triples", "ntriples", 70)

    def test_nquads(self):
        self.check_suite("rdf-n-quads", "nquads", 87)

    def test_rdfxml(self):
        self.check_suite("rdf-xml", "rdfxml", 166)


if __name__ == "__main__":
    unittest.main()
