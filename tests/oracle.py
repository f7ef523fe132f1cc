"""Bases, lattices and rules by brute force from the definitions, with no code of the package."""

from fractions import Fraction
from functools import cache
from itertools import combinations
from math import ceil, comb, log, sqrt
from statistics import NormalDist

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


def fisher(k, x, y, n):
    """The chance that k or more of x objects, drawn from n, are among y given ones."""
    return Fraction(sum(comb(y, i) * comb(n - y, x - i) for i in range(k, x + 1)), comb(n, x))


def dependencies(columns, records):
    """The minimal (premise, column) pairs and the minimal keys. A record maps columns to values."""
    agreeing = [
        frozenset(c for c in columns if one[c] == other[c])
        for one, other in combinations(records, 2)
    ]

    def minimal(holds):
        return {p for p in subsets(columns) if holds(p) and not any(holds(p - {c}) for c in p)}

    found = {
        (premise, d)
        for d in columns
        for premise in minimal(
            lambda p, d=d: d not in p and all(d in s for s in agreeing if p <= s)
        )
    }
    return found, minimal(lambda p: not any(p <= s for s in agreeing))


class Oracle:
    def __init__(self, properties, rows):
        self.properties = list(properties)
        self.rows = [frozenset(row) for row in rows]
        self._closure = cache(self._intersect)
        self._support = cache(lambda premise: sum(premise <= row for row in self.rows))
        self.direct, self.duquenne_guigues = cache(self._direct), cache(self._duquenne_guigues)

    def _intersect(self, names):
        return frozenset(self.properties).intersection(*(r for r in self.rows if names <= r))

    def closure(self, names):
        return self._closure(frozenset(names))

    def closed_sets(self):
        return {self.closure(names) for names in subsets(self.properties)}

    def inverted(self, name):
        """The table in which one column is inverted."""
        return Oracle(self.properties, [row ^ {name} for row in self.rows])

    def support(self, premise):
        return self._support(frozenset(premise))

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
            and self.support(premise) >= self.threshold(min_support)
            and (max_premise is None or len(premise) <= max_premise)
        }

    def _duquenne_guigues(self):
        pseudo = []
        for candidate in subsets(self.properties):
            if candidate != self.closure(candidate) and all(
                self.closure(p) <= candidate for p in pseudo if p < candidate
            ):
                pseudo.append(candidate)
        return {(p, self.closure(p) - p) for p in pseudo}

    def threshold(self, min_support):
        if isinstance(min_support, int):
            return min_support
        return max(1, ceil(Fraction(str(min_support)) * len(self.rows)))

    def intents(self, min_support=0):
        frequent = {b for b in self.closed_sets() if self.support(b) >= self.threshold(min_support)}
        return frequent | {frozenset(self.properties)}

    def edges(self, min_support=0):
        """(lower, upper) intents with nothing between them."""
        intents = self.intents(min_support)
        return {
            (b, a)
            for a in intents
            for b in intents
            if a < b and not any(a < c < b for c in intents)
        }

    def cover(self, min_support=0, max_premise=None):
        return {
            (p, c)
            for p, c in self.duquenne_guigues()
            if self.support(p) >= self.threshold(min_support)
            and (max_premise is None or len(p) <= max_premise)
        }

    def confident_rules(self, min_confidence, min_support=1, targets=None, max_premise=None):
        """Each minimal confident rule, with its support, confidence and lift."""
        least, found = Fraction(str(min_confidence)), {}

        def reaches(premise, d):
            return self.support(premise | {d}) >= least * self.support(premise)

        for premise in subsets(self.properties):
            for d in set(self.properties if targets is None else targets) - premise:
                both = self.support(premise | {d})
                wanted = both >= self.threshold(min_support) and (
                    max_premise is None or len(premise) <= max_premise
                )
                if (
                    wanted
                    and reaches(premise, d)
                    and not any(reaches(q, d) for q in subsets(premise)[:-1])
                ):
                    confidence = Fraction(both, self.support(premise))
                    lift = confidence / Fraction(self.support([d]), len(self.rows))
                    found[premise, d] = both, float(confidence), float(lift)
        return found

    def significant_rules(
        self, level, min_confidence=0, min_support=1, targets=None, longest=3, others=0
    ):
        targets = self.properties if targets is None else targets
        found = set()
        for size in range(1, longest + 1):
            for premise in map(frozenset, combinations(self.properties, size)):
                x = self.support(premise)
                for d in set(targets) - premise:
                    k = self.support(premise | {d})
                    if k < max(self.threshold(min_support), Fraction(str(min_confidence)) * x):
                        continue
                    tests = longest * (len(targets) + others) * comb(len(self.properties) - 1, size)
                    if all(
                        fisher(k, x, self.support(q | {d}), self.support(q)) * tests
                        <= Fraction(str(level))
                        for q in (frozenset(), *(premise - {p} for p in premise))
                    ):
                        found.add((premise, d))
        return found

    def summary(self, premises, d, significance):
        """Each line as (premise, objects, confidence), by trying every premise at every place."""
        singles = {frozenset([a]) for a in self.properties if a != d and self.support({a, d})}
        premises = sorted({*premises, *singles}, key=len)

        def groups(listed):
            found = [[] for _ in range(len(listed) + 1)]
            for row in self.rows:
                place = next((i for i, p in enumerate(listed) if p <= row), len(listed))
                found[place].append(d in row)
            return found

        def likelihood(listed):
            sides = [(g.count(side), len(g)) for g in groups(listed) for side in (True, False)]
            return sum(k * log(k / x) for k, x in sides if k)

        def rate(listed, place):
            group = groups(listed)[place]
            return Fraction(sum(group), max(1, len(group)))

        listed = []
        while len(listed) < 10:
            longer = [
                new
                for premise in premises
                for place in range(len(listed) + 1)
                if rate(new := [*listed[:place], premise, *listed[place:]], place)
                > rate(listed, place)
            ]
            best = max(longer, key=lambda new: round(likelihood(new), 6), default=listed)
            chi_squared = max(0, 2 * (likelihood(best) - likelihood(listed)))
            if 2 * NormalDist().cdf(-sqrt(chi_squared)) > significance / len(premises):
                break
            listed = [premise for premise, group in zip(best, groups(best), strict=False) if group]
        return [(p, len(g), sum(g) / len(g)) for p, g in zip(listed, groups(listed), strict=False)]

    def relevance(self, kind, d, min_support):
        def total(table, a):
            basis = table.basis(kind, "original", [d], min_support)
            equal = [b for b in self.properties if table.closure([b]) == table.closure([a])]
            first = next(b for b in equal if b != d)
            return sum(Fraction(table.support(p), len(p)) for p, _ in basis if first in p)

        others = [a for a in self.properties if a != d]
        return {a: float(total(self, a) / Fraction(1 + total(self.inverted(d), a))) for a in others}

    def arrows(self):
        """(row number, property) with its arrow."""
        columns = {m: {g for g, row in enumerate(self.rows) if m in row} for m in self.properties}
        found = {}
        for g, row in enumerate(self.rows):
            for m in set(self.properties) - row:
                down = all(m in other for other in self.rows if other > row)
                up = all(n in row for n in self.properties if columns[n] > columns[m])
                if down or up:
                    found[g, m] = "both" if down and up else "down" if down else "up"
        return found
