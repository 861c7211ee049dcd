"""SPARQL's algebra over a three-valued model, straight from the definitions, with no thought for
speed. Everything is evaluated from the bottom up, and joined by comparing all pairs of rows.

A term is ":name" or an integer, and a variable is "?name". Patterns, paths and expressions are
tuples that start with their kind. A solution is a dict and a truth value.
"""
from collections import defaultdict, namedtuple

TRUE, UNDEFINED, INCONSISTENT = range(3)
STANDINGS = {"true": TRUE, "undefined": UNDEFINED, "inconsistent": INCONSISTENT,
             "clashing": INCONSISTENT}

# `atoms` maps (predicate, arguments...) to a standing, and `graphs` names to sets of atoms.
Model = namedtuple("Model", "atoms graphs")

# `seed` holds what an EXISTS has put in; every group starts with it.
Setting = namedtuple("Setting", "model sure graph seed")


def is_variable(term):
    return isinstance(term, str) and term.startswith("?")


def atoms_in(setting):
    if setting.graph:
        return dict.fromkeys(setting.model.graphs[setting.graph], TRUE)
    return {atom: STANDINGS[standing] for atom, standing in setting.model.atoms.items()
            if not setting.sure or standing in ("true", "clashing")}


def triples_in(setting):
    return [(atom[1], atom[0], atom[2], truth) for atom, truth in atoms_in(setting).items()
            if len(atom) == 3]


def agree(a, b):
    return all(b.get(variable, term) == term for variable, term in a.items())


def join(left, right):
    return [({**a, **b}, max(s, t)) for a, s in left for b, t in right if agree(a, b)]


def match(terms, candidates):
    for values, truth in candidates:
        row = {}
        if len(values) == len(terms) and all(
                (row.setdefault(term, value) if is_variable(term) else term) == value
                for term, value in zip(terms, values)):
            yield row, truth


def best_of(pairs):
    best = {}
    for key, truth in pairs:
        best[key] = min(truth, best.get(key, truth))
    return best


def compose(left, right):
    return [((a, d), max(s, t)) for (a, b), s in left for (c, d), t in right if b == c]


def connections(path, triples, empty):
    """The pairs that a path connects, once each. `empty` is what the empty path connects."""
    kind, *parts = path
    if kind in ("link", "!"):
        return best_of(((s, o), truth) for s, p, o, truth in triples
                       if (p in parts) == (kind == "link")).items()
    inner = [list(connections(part, triples, empty)) for part in parts]
    pairs = {"^": lambda: [((o, s), truth) for (s, o), truth in inner[0]],
             "/": lambda: compose(*inner), "|": lambda: inner[0] + inner[1],
             "?": lambda: inner[0] + empty, "*": lambda: inner[0] + empty,
             "+": lambda: inner[0]}[kind]()
    best = best_of(pairs)
    while kind in "*+" and best != (more := best_of([*best.items(),
                                                     *compose(best.items(), inner[0])])):
        best = more
    return best.items()


def path_solutions(subject, path, target, setting, middle="?middle"):
    kind, *parts = path
    if kind == "^":
        return path_solutions(target, parts[0], subject, setting, middle)
    if kind == "|":
        return [row for part in parts
                for row in path_solutions(subject, part, target, setting, middle)]
    if kind == "/":
        rows = join(path_solutions(subject, parts[0], middle, setting, middle + "0"),
                    path_solutions(middle, parts[1], target, setting, middle + "1"))
        return [({v: t for v, t in row.items() if v != middle}, truth) for row, truth in rows]
    triples = triples_in(setting)
    ends = [setting.seed.get(end, end) for end in (subject, target)]
    nodes = [(node, truth) for s, _, o, truth in triples for node in (s, o)]
    empty = [((node, node), truth) for node, truth in
             nodes + [(end, TRUE) for end in ends if not is_variable(end)]]
    return list(match((subject, target), connections(path, triples, empty)))


def scope(pattern):
    kind, *rest = pattern
    if kind in ("triple", "path", "atom"):
        return set(filter(is_variable, rest))
    if kind in ("group", "union", "optional", "graph"):
        return set().union(*(scope(part) if isinstance(part, tuple) else
                             set(filter(is_variable, [part])) for part in rest))
    return set({"values": lambda: rest[0], "bind": lambda: rest[1:],
                "select": lambda: rest[0].columns}.get(kind, list)())


def negation(matches, setting):
    """Whether `matches`, a function of a setting, has solutions in the other view, and how sure."""
    if matches(setting._replace(sure=not setting.sure)):
        return True, TRUE
    return False, UNDEFINED if not setting.sure and matches(setting) else TRUE


def connective(decisive, operands):
    deciding = [truth for value, truth in operands if value is not None and bool(value) == decisive]
    if deciding:
        return decisive, min(deciding)
    failed = any(value is None for value, _ in operands)
    return None if failed else not decisive, max(truth for _, truth in operands)


def operate(kind, a, b):
    if a is None or b is None:
        return None
    if kind in ("=", "!="):
        return (a == b) == (kind == "=")
    if isinstance(a, str) or isinstance(b, str):
        return None
    return a < b if kind == "<" else a + b


def evaluate(expression, row, setting, negated=False):
    """Gives a value, or None for an error, and the truth value that it rests on."""
    if not isinstance(expression, tuple):
        return row.get(expression) if is_variable(expression) else expression, TRUE
    kind, *arguments = expression

    def value_of(argument, flip=False):
        return evaluate(argument, row, setting, negated != flip)

    if kind == "exists":
        def matches(inner):
            return solutions(arguments[0], inner._replace(seed=row))
        if negated:
            return negation(matches, setting)
        truths = [truth for _, truth in matches(setting)]
        return bool(truths), min(truths, default=TRUE)
    if kind == "bound":
        return arguments[0] in row, TRUE
    if kind == "!":
        value, truth = value_of(arguments[0], flip=True)
        return None if value is None else not value, truth
    if kind in ("&&", "||"):
        return connective(kind == "||", [value_of(argument) for argument in arguments])
    if kind == "in":
        return connective(True, [value_of(("=", arguments[0], one)) for one in arguments[1:]])
    first, truth = value_of(arguments[0])
    if kind == "if" and first is None or kind == "coalesce" and first is not None:
        return first, truth
    second, second_truth = value_of(arguments[2 if kind == "if" and not first else 1])
    return second if kind in ("if", "coalesce") else operate(kind, first, second), \
        max(truth, second_truth)


def keep(rows, conditions, setting):
    for condition in conditions:
        judged = [(row, truth, evaluate(condition, row, setting)) for row, truth in rows]
        rows = [(row, max(truth, basis)) for row, truth, (value, basis) in judged if value]
    return rows


def extend(rows, variable, expression, setting):
    for row, truth in rows:
        value, basis = evaluate(expression, row, setting)
        yield from join([(row, truth)], [({} if value is None else {variable: value}, basis)])


def split_filters(group):
    return (("group", *(part for part in group[1:] if part[0] != "filter")),
            [part[1] for part in group[1:] if part[0] == "filter"])


def minus(rows, right, setting):
    sides = {sure: solutions(right, setting._replace(sure=sure)) for sure in (True, False)}
    for row, truth in rows:
        found, basis = negation(lambda inner: any(
            agree(row, other) and scope(right) & set(row) & set(other)
            for other, _ in sides[inner.sure]), setting)
        if not found:
            yield row, max(truth, basis)


def group_solutions(group, setting):
    body, conditions = split_filters(group)
    rows = [(setting.seed, TRUE)]
    for part in body[1:]:
        if part[0] == "optional":
            right, right_conditions = split_filters(part[1])
            others = solutions(right, setting)
            rows = [row for left in rows
                    for row in keep(join([left], others), right_conditions, setting) or [left]]
        elif part[0] == "minus":
            rows = list(minus(rows, part[1], setting))
        elif part[0] == "bind":
            rows = list(extend(rows, part[2], part[1], setting))
        else:
            rows = join(rows, solutions(part, setting))
    return keep(rows, conditions, setting)


def solutions(pattern, setting):
    kind, *rest = pattern
    if kind == "group":
        return group_solutions(pattern, setting)
    if kind == "triple":
        return list(match(rest, ((t[:3], t[3]) for t in triples_in(setting))))
    if kind == "atom":
        return list(match(rest, atoms_in(setting).items()))
    if kind == "path":
        return path_solutions(*rest, setting)
    if kind == "union":
        return [row for part in rest for row in solutions(part, setting)]
    if kind == "values":
        return [({v: t for v, t in zip(rest[0], row) if t is not None}, TRUE) for row in rest[1]]
    if kind == "graph":
        names = match(rest[:1], (((name,), TRUE) for name in setting.model.graphs))
        return [row for name, _ in names for row in join(
            [(name, TRUE)], solutions(rest[1], setting._replace(graph=name.get(rest[0], rest[0]))))]
    return select_solutions(rest[0], setting)


# `grouping` is None, or the keys and a list of (function, distinct, variable or "*", alias).
Select = namedtuple("Select", "columns where distinct grouping order offset limit")


def order_key(term):
    return (0, 0) if term is None else (1, term) if isinstance(term, str) else (2, term)


def aggregate(function, distinct, argument, rows):
    values = [frozenset(row.items()) if argument == "*" else row.get(argument) for row in rows]
    values = set(values) if distinct else values
    if function == "COUNT":
        return sum(value is not None for value in values)
    if function == "SUM":
        return sum(values) if all(isinstance(value, int) for value in values) else None
    return (min if function == "MIN" else max)(values, key=order_key, default=None)


def grouped(select, setting):
    keys, aggregates = select.grouping
    groups = defaultdict(list, {} if keys else {(): []})
    for row, truth in solutions(select.where, setting._replace(sure=True)):
        groups[tuple(map(row.get, keys))].append((row, truth))
    for key, members in groups.items():
        result = dict(zip(keys, key))
        for *call, alias in aggregates:
            result[alias] = aggregate(*call, [row for row, _ in members])
        yield ({v: t for v, t in result.items() if t is not None},
               max((truth for _, truth in members), default=TRUE))


def select_solutions(select, setting):
    setting = setting._replace(seed={v: t for v, t in setting.seed.items() if v in select.columns})
    rows = (join([(setting.seed, TRUE)], list(grouped(select, setting))) if select.grouping
            else solutions(select.where, setting))
    table = [(tuple(map(row.get, select.columns)), truth) for row, truth in rows]
    table = list(best_of(table).items()) if select.distinct else table
    for variable, descending in reversed(select.order):
        column = select.columns.index(variable)
        table.sort(key=lambda entry: order_key(entry[0][column]), reverse=descending)
    return [({v: t for v, t in zip(select.columns, values) if t is not None}, truth)
            for values, truth in table[select.offset:][:select.limit]]
