"""Small random knowledge bases in the terms of naive_mknf.py, and their Turtle."""
from collections import namedtuple

from naive_mknf import SAME
from support import PREFIXES

INDIVIDUALS = ["a", "b", "c"]
CLASSES = ["A", "B", "C", "D"]
SIMPLE_ROLES = ["r", "s"]
ROLES = SIMPLE_ROLES + ["t"]  # only t is ever transitive, or implied by a chain

# What each family of ontologies may use.
FAMILIES = {
    "rules": "",
    "el": "and some promise not sub chain transitive range",
    "nominals": "and some promise not sub chain transitive range one self key",
    "ql": "promise not sub inverse disjoint_roles range",
    "rl": "and or some not all sub inverse chain transitive disjoint_roles max1 key same",
    "horn": "and or some promise not all sub inverse transitive disjoint_roles",
    "counting": "and some promise not all sub inverse transitive max1",
    "mixed": "and or some promise not all sub inverse chain transitive disjoint_roles max1 "
             "one self",
}

Knowledge = namedtuple("Knowledge", "axioms facts rules")


class Generator:
    def __init__(self, random, family):
        self.random = random
        self.features = FAMILIES[family].split()

    def pick(self, *options):
        """One of the options that the family has, or None."""
        return self.random.choice([one for one in options if one is None or one in self.features]
                                  or [None])

    def role(self, names=ROLES):
        name = self.random.choice(names)
        return ("inverse", name) if self.pick("inverse", None, None) else name

    def filler(self, side, depth):
        return "Thing" if self.random.random() < 0.2 else side(depth - 1)

    def left(self, depth=2):
        match depth and self.pick("and", "or", "some", "some", "one", "self", *[None] * 4):
            case "and" | "or" as kind:
                return kind, self.left(depth - 1), self.left(depth - 1)
            case "some":
                return "some", self.role(), self.filler(self.left, depth)
            case "one":
                return "some", self.role(), ("one", self.random.choice(INDIVIDUALS))
            case "self":
                return "self", self.random.choice(SIMPLE_ROLES)
        return self.random.choice(CLASSES)

    def right(self, depth=2):
        match depth and self.pick("and", "promise", "promise", "promise", "not", "all", "all",
                                  "max1", "max1", "one", "one", "self", None, None):
            case "and":
                return "and", self.right(depth - 1), self.right(depth - 1)
            case "promise":
                return "some", self.role(), self.filler(self.right, depth)
            case "not":
                return "not", self.left(depth - 1)
            case "all":
                return "all", self.role(), self.right(depth - 1)
            case "max1":
                return "max1", self.role(SIMPLE_ROLES), self.random.choice(["Thing", self.left(0)])
            case "one":
                one = ("one", self.random.choice(INDIVIDUALS))
                return one if self.random.random() < 0.25 else ("some", self.role(), one)
            case "self":
                return "self", self.random.choice(SIMPLE_ROLES)
        return self.random.choice(CLASSES)

    def axiom(self):
        simple = self.role(SIMPLE_ROLES)
        match self.pick("sub", "sub", "chain", "transitive", "range", "disjoint_roles", "max1",
                        "key", "same", *[None] * 10):
            case "sub":
                return "chain", [simple], self.role()
            case "chain":
                other = self.role(SIMPLE_ROLES)
                return "chain", self.random.choice([[simple, other], [simple, "t"], ["t", simple],
                                                    [simple, other, simple]]), "t"
            case "transitive":
                return "chain", ["t", "t"], "t"
            case "range":
                return "sub", ("some", ("inverse", self.random.choice(SIMPLE_ROLES)), "Thing"), \
                    self.right(1)
            case "disjoint_roles":
                return "disjoint_roles", simple, self.role(SIMPLE_ROLES)
            case "max1":
                return "sub", "Thing", ("max1", simple, "Thing")
            case "key":
                return "key", self.left(0), self.random.choice(SIMPLE_ROLES)
            case "same":
                return "different", *self.random.sample(INDIVIDUALS, 2)
        return "sub", self.left(), self.right()

    def atom(self, terms):
        if self.random.random() < 0.7:
            return self.random.choice(CLASSES + ["p", "q"]), self.random.choice(terms)
        if self.pick("same", *[None] * 12) and terms is INDIVIDUALS:
            return SAME, *self.random.sample(terms, 2)
        return self.random.choice(ROLES + ["u"]), *self.random.choices(terms, k=2)

    def rules(self):
        """One rule, or two that defeat each other."""
        positive = [self.atom(["?x", "?y"]) for _ in range(self.random.choice([0, 1, 1, 1, 2]))]
        terms = [term for atom in positive for term in atom[1:]] or INDIVIDUALS
        head = self.atom(terms)
        negative = [self.atom(terms) for _ in range(self.random.choice([0, 1, 1, 2]))]
        negative = [atom for atom in negative if atom[0] != SAME]
        if negative and head[0] != SAME and self.random.random() < 0.4:
            return [(head, positive, negative), (negative[0], positive, [head])]
        return [(head, positive, negative)]

    def knowledge(self, axioms=None):
        count = self.random.randint
        if axioms is None:
            axioms = [self.axiom() for _ in range(count(3, 8) if self.features else 0)]
        return Knowledge(axioms, [self.atom(INDIVIDUALS) for _ in range(count(2, 6))],
                         [rule for _ in range(count(0, 5)) for rule in self.rules()])


def rule_like_axiom(random):
    """An axiom, and the positive rule that says the same."""
    a, b, c = random.sample(CLASSES, 3)
    r, s = random.sample(ROLES, 2)
    x, y, z = "?x", "?y", "?z"
    return random.choice([
        (("sub", a, b), ((b, x), [(a, x)], [])),
        (("sub", ("and", a, b), c), ((c, x), [(a, x), (b, x)], [])),
        (("sub", a, ("not", b)), (None, [(a, x), (b, x)], [])),
        (("sub", ("and", a, b), ("not", c)), (None, [(a, x), (b, x), (c, x)], [])),
        (("sub", ("some", r, a), b), ((b, x), [(r, x, y), (a, y)], [])),
        (("sub", ("some", r, a), ("not", b)), (None, [(r, x, y), (a, y), (b, x)], [])),
        (("sub", a, ("all", r, b)), ((b, y), [(a, x), (r, x, y)], [])),
        (("chain", [r], s), ((s, x, y), [(r, x, y)], [])),
        (("chain", [r, r], r), ((r, x, z), [(r, x, y), (r, y, z)], [])),
        (("disjoint_roles", r, s), (None, [(r, x, y), (s, x, y)], [])),
    ])


def turtle_of(part):
    """A term, role or class expression."""
    def restriction(role, rest):
        return f"[ owl:onProperty {turtle_of(role)} ; {rest} ]"
    match part:
        case "Thing" | "Nothing" | "sameAs":
            return "owl:" + part
        case str():
            return "v:" + part[1:] if part[0] == "?" else ":" + part
        case ("inverse", name):
            return f"[ owl:inverseOf :{name} ]"
        case ("and" | "or" as kind, a, b):
            name = "intersectionOf" if kind == "and" else "unionOf"
            return f"[ owl:{name} {turtle_list([a, b])} ]"
        case ("not", inner):
            return f"[ owl:complementOf {turtle_of(inner)} ]"
        case ("one", name):
            return f"[ owl:oneOf ( :{name} ) ]"
        case ("some" | "all" as kind, role, filler):
            return restriction(role, f"owl:{kind}ValuesFrom {turtle_of(filler)}")
        case ("max1", role, filler):
            return restriction(role,
                               f"owl:maxQualifiedCardinality 1 ; owl:onClass {turtle_of(filler)}")
        case ("self", role):
            return restriction(role, "owl:hasSelf true")


def turtle_list(parts):
    return f"( {' '.join(map(turtle_of, parts))} )"


def turtle_of_axiom(axiom):
    kind, first, second = axiom
    if kind == "chain" and len(first) > 1:
        return f"{turtle_of(second)} owl:propertyChainAxiom {turtle_list(first)} ."
    if kind == "key":
        return f"{turtle_of(first)} owl:hasKey {turtle_list([second])} ."
    predicate = {"sub": "rdfs:subClassOf", "chain": "rdfs:subPropertyOf",
                 "disjoint_roles": "owl:propertyDisjointWith",
                 "different": "owl:differentFrom"}[kind]
    return f"{turtle_of(first[0] if kind == 'chain' else first)} {predicate} {turtle_of(second)} ."


def turtle(knowledge):
    lines = [f":{name} a owl:NamedIndividual ." for name in INDIVIDUALS]
    lines += map(turtle_of_axiom, knowledge.axioms)
    for predicate, subject, *rest in knowledge.facts:
        lines.append(f":{subject} {turtle_of(predicate)} :{rest[0]} ." if rest
                     else f":{subject} a :{predicate} .")
    for head, positive, negative in knowledge.rules:
        body = [turtle_list(atom) for atom in positive]
        body += [f"[ mknf:not {turtle_list(atom)} ]" for atom in negative]
        lines.append(f"[] a mknf:Rule ; mknf:if ( {' '.join(body)} ) ; "
                     f"mknf:then {turtle_list(head)} .")
    return PREFIXES + "\n".join(lines) + "\n"
