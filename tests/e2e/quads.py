"""What the tests of sources share: the asserted quads of a source, and their comparison.

N-Quads is parsed here and not by rdflib, which rewrites literals.
"""
import re
from collections import Counter, defaultdict

from support import TestCase, tertium

TERM = re.compile(r'<[^>]*>|_:[^\s<"#]*[^\s<"#.]|"(?:[^"\\]|\\.)*"(?:@[\w-]+|\^\^<[^>]*>)?|#.*')
ESCAPE = re.compile(r'\\(u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|.)')
LETTERS = {"t": "\t", "b": "\b", "n": "\n", "r": "\r", "f": "\f"}
STRING = "^^<http://www.w3.org/2001/XMLSchema#string>"


def unescaped(term):
    def character(match):
        code = match[1]
        return chr(int(code[1:], 16)) if len(code) > 1 else LETTERS.get(code, code)
    return ESCAPE.sub(character, term).removesuffix(STRING)


def parse(text):
    """The statements of N-Quads, as a set of tuples of terms without escapes."""
    lines = (TERM.findall(line) for line in text.split("\n"))
    quads = (tuple(unescaped(term) for term in terms if term[0] != "#") for terms in lines)
    return {quad for quad in quads if quad}


def canonical(quads):
    """A multiset of quads in which each blank node is named after all that surrounds it.

    Isomorphic datasets give the same one. Datasets that differ give different ones, unless their
    blank nodes form highly regular cycles.
    """
    around = defaultdict(list)
    for quad in quads:
        for term in set(quad):
            if term[0] == "_":
                around[term].append(quad)
    names = dict.fromkeys(around, "_")
    kinds = 0
    while kinds < (kinds := len(set(names.values()))):
        names = {node: "_:%x" % abs(hash(tuple(sorted(
            tuple("self" if term == node else names.get(term, term) for term in quad)
            for quad in touching)))) for node, touching in around.items()}
    return Counter(tuple(names.get(term, term) for term in quad) for quad in quads)


def export(*arguments, imports="ignore", **options):
    return tertium("export", "--entailment", "none", "--format", "nquads", "--imports", imports,
                   *arguments, **options)


class SourceTestCase(TestCase):
    def load(self, *arguments, **options):
        done = export(*arguments, **options)
        self.assertEqual(done.returncode, 0, done.stderr)
        return parse(done.stdout)

    def assert_same(self, found, expected):
        found, expected = canonical(found), canonical(expected)
        self.assertTrue(found == expected, f"\nunexpected: {sorted(found - expected)[:20]}"
                                           f"\nmissing: {sorted(expected - found)[:20]}")

    def assert_refused(self, pattern, *arguments, **options):
        done = export(*arguments, **options)
        self.assertEqual((done.returncode, done.stdout), (1, ""), done.stderr)
        self.assertRegex(done.stderr, pattern)
