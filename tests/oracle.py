"""Bases by brute force, straight from the definitions. Shares no code with the package."""

from functools import cache
from itertools import combinations

COMBINATIONS = [
    (kind, system)
    for kind in ("canonical-direct", "d")
    for system in ("original", "reduced", "standard")
]


def subsets(items):
    items = list(items)
    return [frozenset(c) for n in range(len(items) + 1) for c in combinations(items, n)]


def models(properties, rules):
    """The sets that satisfy (premise, conclusions) pairs."""
    return [
        candidate
        for candidate in subsets(properties)
        if all(set(c) <= candidate for p, c in rules if set(p) <= candidate)
    ]


def pairs(implications):
    """The package's implications in the oracle's terms."""
    listed = [(frozenset(i.premise), i.conclusion) for i in implications]
    assert len(listed) == len(set(listed)) == len(implications)
    return set(listed)


class Oracle:
    def __init__(self, properties, rows):
        self.properties = list(properties)
        self.rows = [frozenset(row) for row in rows]
        self._closure = cache(self._intersect)
        self.direct = cache(self._direct)

    def _intersect(self, names):
        return frozenset(self.properties).intersection(*(r for r in self.rows if names <= r))

    def closure(self, names):
        return self._closure(frozenset(names))

    def closed_sets(self):
        return {self.closure(names) for names in subsets(self.properties)}

    def support(self, premise):
        return sum(frozenset(premise) <= row for row in self.rows)

    def kept(self, system):
        if system == "original":
            return list(self.properties)
        first = {}
        for a in self.properties:
            if a not in self.closure([]):
                first.setdefault(self.closure([a]), a)
        reduced = list(first.values())
        if system == "reduced":
            return reduced
        return [a for a in reduced if a not in self.closure(self.closure([a]) & {*reduced} - {a})]

    def equivalences(self, system):
        kept, result = self.kept(system), {}
        for a in self.properties:
            if a not in kept:
                under = [b for b in kept if b in self.closure([a])]
                result[a] = tuple(
                    b for b in under if not any(b != c and b in self.closure([c]) for c in under)
                )
        return result

    def _direct(self):
        return {
            (premise, d)
            for premise in subsets(self.properties)
            for d in self.closure(premise) - premise
            if not any(d in self.closure(premise - {p}) for p in premise)
        }

    def d_basis(self):
        representatives = set(self.kept("reduced"))
        eligible = {(p, d) for p, d in self.direct() if p <= representatives}
        result = {(p, d) for p, d in self.direct() if len(p) < 2}
        for premise, d in eligible:
            down = frozenset().union(*(self.closure([p]) for p in premise))
            if not any(e == d and other != premise and other <= down for other, e in eligible):
                result.add((premise, d))
        return result

    def basis(self, kind, system, targets=None, min_support=0, max_premise=None):
        kept = set(self.kept(system))
        return {
            (premise, d)
            for premise, d in (self.d_basis() if kind == "d" else self.direct())
            if premise | {d} <= kept
            and (targets is None or d in targets)
            and self.support(premise) >= min_support
            and (max_premise is None or len(premise) <= max_premise)
        }

    def duquenne_guigues(self):
        pseudo = []
        for candidate in subsets(self.properties):
            if candidate != self.closure(candidate) and all(
                self.closure(p) <= candidate for p in pseudo if p < candidate
            ):
                pseudo.append(candidate)
        return {(p, self.closure(p) - p) for p in pseudo}
