"""Queries over a computed model, which lists some triples only when it is asked for them."""
import itertools
import unittest

from support import PREFIXES, TestCase, tertium

ONTOLOGY = PREFIXES + """
:Cat rdfs:subClassOf :Mammal . :Mammal rdfs:subClassOf :Animal .
:tom a :Cat ; :kind :Cat ; :asks rdfs:subClassOf ; :wonders owl:Thing .
"""


class OnRequest(TestCase):
    def answer(self, where):
        done = tertium("query", self.write("kb.ttl", ONTOLOGY), "-e", f"SELECT ?x {{ {where} }}")
        self.assertEqual(done.returncode, 0, done.stderr)
        return sorted(line.strip("<>").replace("#", "/").split("/")[-1]
                      for line in done.stdout.splitlines()[1:])

    def test_a_path_reaches_what_a_triple_pattern_does(self):
        self.assertEqual(self.answer("?x rdfs:subClassOf+ owl:Thing"),
                         self.answer("?x rdfs:subClassOf owl:Thing"))
        for path in ["?x rdfs:subClassOf+ owl:Thing", "owl:Thing ^rdfs:subClassOf* ?x"]:
            self.assertEqual(self.answer(f":tom :kind ?x . {path}"), ["Cat"])
            self.assertEqual(self.answer(f"{{ SELECT * {{ {path} }} }} :tom :kind ?x"), ["Cat"])

    def test_the_order_of_a_join_does_not_change_the_answer(self):
        for patterns in [(":tom :asks ?p", ":Cat ?p ?x"), (":tom :wonders ?c", "?x a ?c")]:
            apart = self.answer(" ".join(f"{{ SELECT * {{ {one} }} }}" for one in patterns))
            for order in itertools.permutations(patterns):
                self.assertEqual(self.answer(" . ".join(order)), apart)


if __name__ == "__main__":
    unittest.main()
