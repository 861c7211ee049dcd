"""The well-founded MKNF model, straight from its definitions and with no thought for speed.

An atom is a tuple (predicate, term...). A role is a name, or ("inverse", name). A class expression
is a name or a tuple that starts with its kind, and so is an axiom. A rule is (head, positive atoms,
negated atoms), and its variables start with "?".
"""
import itertools
from collections import defaultdict

SAME = "sameAs"


class Chase:
    """The least model of a Horn ontology and some atoms, with unnamed individuals to some depth."""

    def __init__(self, axioms, individuals, atoms, depth):
        self.names = individuals
        self.limit = depth
        self.depth = dict.fromkeys(individuals, 0)
        self.replaced = {}
        self.rows = defaultdict(set)
        self.kept = set()
        self.clash = False
        for predicate, *terms in atoms:
            if predicate == SAME:
                self.merge(*terms)
            else:
                self.add(predicate, *terms)
        self.changed = True
        while self.changed:
            self.changed = False
            for kind, *parts in axioms:
                getattr(self, "apply_" + kind)(*parts)

    def find(self, element):
        while element in self.replaced:
            element = self.replaced[element]
        return element

    def add(self, predicate, *terms):
        row = tuple(map(self.find, terms))
        if row not in self.rows[predicate]:
            self.rows[predicate].add(row)
            self.changed = True

    def merge(self, a, b):
        keep, drop = sorted((self.find(a), self.find(b)), key=self.depth.get)
        if keep != drop:
            self.replaced[drop] = keep
            del self.depth[drop]
            for predicate, rows in self.rows.items():
                self.rows[predicate] = {tuple(map(self.find, row)) for row in rows}
            self.changed = True

    def pairs(self, role):
        if isinstance(role, tuple):
            return {(y, x) for x, y in self.rows[role[1]]}
        return set(self.rows[role])

    def link(self, role, x, y):
        if isinstance(role, tuple):
            self.add(role[1], y, x)
        else:
            self.add(role, x, y)

    def members(self, expression):
        match expression:
            case "Thing":
                return set(self.depth)
            case ("and", a, b):
                return self.members(a) & self.members(b)
            case ("or", a, b):
                return self.members(a) | self.members(b)
            case ("some", role, filler):
                fillers = self.members(filler)
                return {x for x, y in self.pairs(role) if y in fillers}
            case ("one", name):
                return {self.find(name)}
            case ("self", role):
                return {x for x, y in self.pairs(role) if x == y}
        return {x for x, in self.rows[expression]}

    def successors(self, role, x):
        return [y for source, y in self.pairs(role) if source == self.find(x)]

    def promise(self, x, expression):
        _, role, filler = expression
        if isinstance(filler, tuple) and filler[0] == "one":
            self.link(role, x, filler[1])
            return
        child = (self.find(x), expression)
        if child not in self.kept and self.depth[child[0]] < self.limit:
            self.kept.add(child)
            self.depth[child] = self.depth[child[0]] + 1
            self.link(role, x, child)
        if child in self.kept:
            self.impose(child, filler)

    def impose(self, x, expression):
        match expression:
            case "Thing":
                pass
            case "Nothing":
                self.clash = True
            case ("and", a, b):
                self.impose(x, a)
                self.impose(x, b)
            case ("not", inner):
                self.clash |= self.find(x) in self.members(inner)
            case ("some", _, _):
                self.promise(x, expression)
            case ("all", role, filler):
                for y in self.successors(role, x):
                    self.impose(y, filler)
            case ("max1", role, filler):
                counted = self.members(filler).intersection(self.successors(role, x))
                for y, z in itertools.pairwise(counted):
                    self.merge(y, z)
            case ("one", name):
                self.merge(x, name)
            case ("self", role):
                self.link(role, x, x)
            case _:
                self.add(expression, x)

    def apply_sub(self, left, right):
        for x in self.members(left):
            self.impose(x, right)

    def apply_chain(self, roles, result):
        paths = self.pairs(roles[0])
        for role in roles[1:]:
            steps = defaultdict(list)
            for y, z in self.pairs(role):
                steps[y].append(z)
            paths = {(x, z) for x, y in paths for z in steps[y]}
        for x, y in paths:
            self.link(result, x, y)

    def apply_disjoint_roles(self, a, b):
        self.clash |= bool(self.pairs(a) & self.pairs(b))

    def apply_different(self, a, b):
        self.clash |= self.find(a) == self.find(b)

    def apply_key(self, name, role):
        named = {self.find(one) for one in self.names}
        keyed = [(x, y) for x, y in self.pairs(role) if x in self.members(name) and {x, y} <= named]
        for (x, value), (y, other) in itertools.combinations(keyed, 2):
            if value == other:
                self.merge(x, y)

    def named_atoms(self):
        spellings = defaultdict(list)
        for name in self.names:
            spellings[self.find(name)].append(name)
        atoms = {(SAME, *pair) for names in spellings.values()
                 for pair in itertools.permutations(names, 2)}
        return atoms | {(predicate, *terms) for predicate, rows in self.rows.items() for row in rows
                        for terms in itertools.product(*(spellings[term] for term in row))}


def instances(rules, individuals):
    for head, positive, negative in rules:
        variables = sorted({term for atom in positive for term in atom if term[0] == "?"})
        for values in itertools.product(individuals, repeat=len(variables)):
            given = dict(zip(variables, values))

            def ground(atom, given=given):
                return tuple(given.get(term, term) for term in atom)
            yield head and ground(head), set(map(ground, positive)), set(map(ground, negative))


class ChasedOntology:
    """Any Horn ontology. It knows what a set refutes only if that set has no clash."""

    def __init__(self, axioms, individuals, depth):
        self.parts = (axioms, individuals)
        self.depth = depth
        self.known = {}

    def consequences(self, atoms):
        """Cl(atoms), and whether it has a clash."""
        atoms = frozenset(atoms)
        if atoms not in self.known:
            chase = Chase(*self.parts, atoms, self.depth)
            self.known[atoms] = (chase.named_atoms(), chase.clash)
        return self.known[atoms]

    def refutes(self, proved, atom):
        return self.consequences(proved | {atom})[1]


class RuleOntology:
    """An ontology that is given as positive rules. One without a head is a clash."""

    def __init__(self, rules, individuals):
        self.rules = list(instances(rules, individuals))

    def consequences(self, atoms):
        atoms = set(atoms)
        while heads := {head for head, body, _ in self.rules if body <= atoms} - atoms:
            atoms |= heads
        return atoms - {None}, None in atoms

    def refutes(self, proved, atom):
        """Whether the atom takes part in a derivation of a clash."""
        atoms, _ = self.consequences(proved | {atom})
        involved = {None}
        while more := {one for head, body, _ in self.rules if head in involved and body <= atoms
                       for one in body} - involved:
            involved |= more
        return atom in involved


def gamma(ontology, ground, blocking, admits=lambda atom: True):
    atoms = set()
    while True:
        heads = {head for head, positive, negative in ground
                 if positive <= atoms and not negative & blocking and admits(head)}
        grown = set(filter(admits, ontology.consequences(atoms | heads)[0]))
        if grown == atoms:
            return atoms
        atoms = grown


def well_founded(ontology, rules, individuals):
    """The verdict, and the value of each atom that is not false; None for the values if the
    ontology cannot tell them."""
    ground = list(instances(rules, individuals))
    proved = set()
    while True:
        if ontology.consequences(proved)[1] and isinstance(ontology, ChasedOntology):
            return "inconsistent", None
        harmless = not ontology.consequences(proved | gamma(ontology, ground, proved))[1]
        possible = gamma(ontology, ground, proved,
                         lambda atom: harmless or not ontology.refutes(proved, atom))
        grown = gamma(ontology, ground, possible)
        if grown == proved:
            break
        proved = grown
    values = dict.fromkeys(possible, "undefined")
    values.update({atom: "true" if atom in possible else "inconsistent" for atom in proved})
    if ontology.consequences(proved)[1]:
        return "inconsistent", values
    return "consistent" if harmless else "unresolved", values
