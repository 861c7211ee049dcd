"""Holds the model of random knowledge bases against naive_mknf.py.

TERTIUM_MODEL_SEEDS=FIRST:LAST runs other seeds than the usual ones.
"""
import os
import random
import unittest
from collections import Counter

from naive_mknf import ChasedOntology, RuleOntology, well_founded
from random_knowledge import INDIVIDUALS, Generator, rule_like_axiom, turtle
from reasoning import ReasoningCase

SEEDS = range(*map(int, os.environ.get("TERTIUM_MODEL_SEEDS", "0:60").split(":")))

# The chase is cut off at a depth, so a difference counts only if it stays at the greater ones.
DEPTHS = [2, 4, 6]


def as_rules(knowledge):
    return knowledge.rules + [(fact, [], []) for fact in knowledge.facts]


def spelled(values):
    return {f"{atom[0]}({','.join(atom[1:])})": value for atom, value in values.items()}


class RandomModels(ReasoningCase):
    maxDiff = None

    def compare(self, knowledge, seen):
        """Where an axiom is not covered, the model of the rules without negation is still sound."""
        found = self.reason(turtle(knowledge))
        if found.uncovered:
            knowledge = knowledge._replace(rules=[rule for rule in knowledge.rules if not rule[2]])
            found = self.reason(turtle(knowledge))
            seen["uncovered"] += 1
        for depth in DEPTHS:
            ontology = ChasedOntology(knowledge.axioms, INDIVIDUALS, depth)
            verdict, values = well_founded(ontology, as_rules(knowledge), INDIVIDUALS)
            expected = (verdict, found.values if values is None else spelled(values))
            if found.uncovered and (values is None or found.verdict == "consistent" and
                                    found.values.items() <= expected[1].items()):
                return
            if (found.verdict, found.values) == expected:
                break
        self.assertEqual((found.verdict, found.values), expected, turtle(knowledge))
        seen.update([verdict, *set(found.values.values())])

    def run_family(self, family, most_uncovered=0.0):
        seen = Counter()
        for seed in SEEDS:
            with self.subTest(seed=seed):
                self.compare(Generator(random.Random(f"{family} {seed}"), family).knowledge(), seen)
        self.assertLessEqual(seen["uncovered"], most_uncovered * len(SEEDS))
        self.assertGreater(min(seen["consistent"], seen["undefined"]), 0)

    def test_rules_alone(self):
        self.run_family("rules")

    def test_el(self):
        self.run_family("el")

    def test_el_with_nominals(self):
        self.run_family("nominals")

    def test_ql(self):
        self.run_family("ql")

    def test_rl(self):
        self.run_family("rl")

    def test_existentials_with_inverses_and_universals(self):
        self.run_family("horn")

    def test_existentials_with_counting(self):
        self.run_family("counting")

    def test_everything_at_once(self):
        self.run_family("mixed", most_uncovered=0.4)

    def test_values_around_a_clash(self):
        verdicts = Counter()
        for seed in [seed * 3 + turn for seed in SEEDS for turn in range(3)]:
            source = random.Random(seed)
            axioms, rules = zip(*(rule_like_axiom(source) for _ in range(source.randint(3, 7))))
            knowledge = Generator(source, "rules").knowledge(axioms)
            verdict, values = well_founded(RuleOntology(rules, INDIVIDUALS), as_rules(knowledge),
                                           INDIVIDUALS)
            found = self.reason(turtle(knowledge))
            with self.subTest(seed=seed):
                self.assertEqual((found.verdict, found.values), (verdict, spelled(values)),
                                 turtle(knowledge))
            verdicts[verdict] += 1
        self.assertEqual(set(verdicts), {"consistent", "unresolved", "inconsistent"})


if __name__ == "__main__":
    unittest.main()
