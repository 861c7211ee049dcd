"""Random queries over random models, against a naive evaluator of the algebra.

TERTIUM_SEEDS=5000 runs more of them than the usual few hundred models.
"""
import os
import random
import subprocess
import unittest
from pathlib import Path

from naive_sparql import Model, Select, Setting, scope, select_solutions
from support import TERTIUM

ASK_FIXTURE = Path(TERTIUM).parent / "tests" / "unit" / "ask_fixture"
SEEDS = int(os.environ.get("TERTIUM_SEEDS", 300))
QUERIES_PER_MODEL = 10

NODES = [":a", ":b", ":c", ":g"]
PREDICATES = [":p", ":q", ":r"]
GRAPHS = [":g", ":h"]
VARIABLES = ["?w", "?x", "?y", "?z"]
TRUTHS = ['"true"', '"undefined"', '"inconsistent"']


class Generator(random.Random):
    def model(self):
        def triple():
            return self.choice(PREDICATES), self.choice(NODES), self.choice(NODES + [1, 2])
        standings = self.choice([["true"], ["true", "true", "undefined"],
                                 ["true"] * 3 + ["undefined"] * 2 + ["inconsistent", "clashing"]])
        atoms = [triple() for _ in range(self.randint(6, 20))]
        atoms += [(*triple(), self.choice(NODES)) for _ in range(6)]
        model = Model({atom: self.choice(standings) for atom in atoms},
                      {name: {triple() for _ in range(4)} for name in GRAPHS})
        for graph in model.graphs.values():
            model.atoms.update(dict.fromkeys(sorted(graph, key=str), "true"))
        return model

    def constant(self):
        return self.choice(NODES + [1, 2, 3, ":absent"])

    def term(self):
        return self.choice(VARIABLES) if self.random() < 0.85 else self.constant()

    def predicate(self):
        return self.choice(PREDICATES if self.random() < 0.8 else VARIABLES)

    def path(self, depth):
        kind = self.choice(["link", "link", "!"] + list("^/|?*+") * (depth > 0) * 2)
        if kind in ("link", "!"):
            return kind, *self.sample(PREDICATES, 1 if kind == "link" else self.randint(1, 2))
        return kind, *(self.path(depth - 1) for _ in range(2 if kind in "/|" else 1))

    def value(self, depth):
        kind = self.choice(["term"] * 4 + ["+", "coalesce", "if"] * (depth > 0))
        if kind == "term":
            return self.term()
        condition = [self.condition(depth - 1)] if kind == "if" else []
        return kind, *condition, self.value(depth - 1), self.value(depth - 1)

    def condition(self, depth):
        kind = self.choice(["=", "!=", "!=", "<", "bound", "in"] +
                           ["!", "&&", "||", "exists", "exists", "absent", "absent"] * (depth > 0))
        if kind == "bound":
            return kind, self.choice(VARIABLES)
        if kind == "in":
            return kind, self.term(), *(self.constant() for _ in range(self.randint(1, 4)))
        if kind in ("exists", "absent"):
            exists = "exists", self.group(depth - 1)
            return exists if kind == "exists" else ("!", exists)
        if kind in ("!", "&&", "||"):
            return kind, *(self.condition(depth - 1) for _ in range(1 if kind == "!" else 2))
        return kind, self.value(depth), self.value(depth)

    def values(self):
        columns = self.sample(VARIABLES, self.randint(0, 2))
        return "values", columns, [[self.choice([None, self.constant(), self.choice(NODES)])
                                    for _ in columns] for _ in range(self.choice([0, 1, 2, 3, 10]))]

    def part(self, depth, free):
        kind = self.choice(["triple"] * 7 + ["path", "atom", "values", "filter", "bind"] + [
            "optional", "optional", "minus", "minus", "union", "group", "graph", "select",
            "filter", "filter"] * (depth > 0))
        if kind == "bind" and free:
            return kind, self.value(depth), self.choice(free)
        return {
            "path": lambda: (kind, self.term(), self.path(2), self.term()),
            "atom": lambda: (kind, self.predicate(),
                             *(self.term() for _ in range(self.randint(2, 3)))),
            "values": self.values,
            "filter": lambda: (kind, self.condition(depth)),
            "optional": lambda: (kind, self.group(depth - 1)),
            "minus": lambda: (kind, self.group(depth - 1)),
            "union": lambda: (kind, self.group(depth - 1), self.group(depth - 1)),
            "group": lambda: self.group(depth - 1),
            "graph": lambda: (kind, self.choice(GRAPHS + VARIABLES + [":a"]),
                              self.group(depth - 1)),
            "select": lambda: (kind, self.select(depth - 1)),
        }.get(kind, lambda: ("triple", self.term(), self.predicate(), self.term()))()

    def group(self, depth):
        group = ("group",)
        for _ in range(self.choice([0] + [1, 1, 2, 2, 2, 3] * 4)):
            group += (self.part(depth, sorted(set(VARIABLES) - scope(group))),)
        return group

    def select(self, depth):
        columns = self.sample(VARIABLES, self.randint(1, 4))
        where = self.group(depth)
        grouping = None
        if self.random() < 0.2:
            aliases = [v for v in columns if v not in scope(where)][:2]
            grouping = [v for v in columns if v not in aliases], [
                (function := self.choice(["COUNT", "COUNT", "SUM", "MIN", "MAX"]),
                 self.random() < 0.3,
                 self.choice(sorted(scope(where)) + ["*"] * (function == "COUNT") or ["?none"]),
                 alias) for alias in aliases]
        if self.random() < 0.8:
            return Select(columns, where, self.random() < 0.3, grouping, [], 0, None)
        # A slice is determined only if the rows are distinct, and sorted by every column.
        order = [(v, self.random() < 0.5) for v in self.sample(columns, len(columns))]
        return Select(columns, where, True, grouping, order, self.choice([0, 0, 1]),
                      self.choice([None, 1, 3]))


def write_path(path):
    kind, *parts = path
    if kind in ("link", "!"):
        return parts[0] if kind == "link" else f"!({'|'.join(parts)})"
    inner = [f"({write_path(part)})" for part in parts]
    return kind.join(inner) if kind in "/|" else "^" + inner[0] if kind == "^" else inner[0] + kind


def write_expression(expression):
    if not isinstance(expression, tuple):
        return str(expression)
    kind, *arguments = expression
    if kind == "exists":
        return f"EXISTS {write(arguments[0])}"
    parts = list(map(write_expression, arguments))
    if kind == "!":
        return f"NOT {parts[0]}" if parts[0].startswith("EXISTS") else f"!({parts[0]})"
    if kind == "in":
        return f"({parts[0]} IN ({', '.join(parts[1:])}))"
    return f"{kind}({', '.join(parts)})" if kind.isalpha() else f"({parts[0]} {kind} {parts[1]})"


def write_select(select):
    keys, aggregates = select.grouping or ([], [])
    computed = {alias: f"({function}({'DISTINCT ' * distinct}{argument}) AS {alias})"
                for function, distinct, argument, alias in aggregates}
    order = [f"DESC({v})" if descending else v for v, descending in select.order]
    return " ".join(
        ["SELECT"] + ["DISTINCT"] * select.distinct + [computed.get(v, v) for v in select.columns] +
        [write(select.where)] + ["GROUP BY", *keys] * bool(keys) +
        ["ORDER BY", *order, f"OFFSET {select.offset}"] * bool(order) +
        [f"LIMIT {select.limit}"] * (select.limit is not None))


def words(terms):
    return " ".join("UNDEF" if term is None else str(term) for term in terms)


def write(pattern):
    kind, *rest = pattern
    return {
        "triple": lambda: f"{words(rest)} .",
        "path": lambda: f"{rest[0]} {write_path(rest[1])} {rest[2]} .",
        "atom": lambda: f"{rest[0]} mknf:holds ({words(rest[1:])}) .",
        "values": lambda: f"VALUES ({words(rest[0])}) "
                          f"{{ {words(f'({words(row)})' for row in rest[1])} }}",
        "filter": lambda: f"FILTER({write_expression(rest[0])})",
        "bind": lambda: f"BIND({write_expression(rest[0])} AS {rest[1]})",
        "union": lambda: " UNION ".join(map(write, rest)),
        "group": lambda: f"{{ {words(map(write, rest))} }}",
        "graph": lambda: f"GRAPH {rest[0]} {write(rest[1])}",
        "select": lambda: f"{{ {write_select(rest[0])} }}",
    }.get(kind, lambda: f"{kind} {write(rest[0])}")()


def write_model(model):
    atoms = [(standing, *atom) for atom, standing in model.atoms.items()]
    atoms += [(name, *atom) for name, graph in model.graphs.items()
              for atom in sorted(graph, key=str)]
    return "; ".join(map(words, atoms))


def expected_rows(select, model, all_truths):
    return [" ".join([str(row.get(v, "-")) for v in select.columns] + [TRUTHS[truth]] * all_truths)
            for row, truth in select_solutions(select, Setting(model, not all_truths, None, {}))]


class Differential(unittest.TestCase):
    def test_generated_queries_agree_with_the_naive_evaluator(self):
        lines = []
        cases = []
        for seed in range(SEEDS):
            generator = Generator(seed)
            model = generator.model()
            lines.append(f"model {write_model(model)}")
            for _ in range(QUERIES_PER_MODEL):
                select = generator.select(generator.randint(1, 3))
                for truth in ("true", "all"):
                    lines.append(f"{truth} {write_select(select)}")
                    cases.append((seed, model, select, truth))
        answers = subprocess.run([ASK_FIXTURE], input="\n".join(lines) + "\n", text=True,
                                 stdout=subprocess.PIPE, check=True).stdout.splitlines()
        self.assertEqual(len(answers), len(cases))

        for (seed, model, select, truth), answer in zip(cases, answers):
            arrange = list if select.order else sorted
            case = f"seed {seed}\nmodel {write_model(model)}\n{truth} {write_select(select)}"
            self.assertFalse(answer.startswith("failed"), f"{answer}\n{case}")
            self.assertEqual(arrange(answer.split("|")[:-1]),
                             arrange(expected_rows(select, model, truth == "all")), case)
        for word in TRUTHS:
            self.assertGreater(sum(word in answer for answer in answers), len(answers) / 50, word)


if __name__ == "__main__":
    unittest.main()
