"""Closure under rules that need not be direct, and the Duquenne-Guigues basis of such rules.

Rules are full implications, stored as `kernel.pairs` describes.
"""

from __future__ import annotations

from ..bits import Monitor, members
from ..pairs import join_pairs, pair_width, unpack_rules
from .family import Family
from .rows import Rows
from .sets import Sets
from .subset_index import SubsetIndex


class ForwardChainer:
    """Closes sets by applying rules until none adds anything."""

    def __init__(self, width: int, rules: Sets) -> None:
        self._width = width
        self._premises = SubsetIndex(width)
        self._giving: dict[int, int] = {}  # for each attribute, the rules that conclude it
        for premise, conclusions in unpack_rules(rules):
            self._append(premise, conclusions)

    def close(self, known: int) -> int:
        """Return the closure of `known`."""
        return self._close(known, 0)

    def counterexamples(self, family: Family, most: int, monitor: Monitor) -> list[int]:
        """Return closed sets that refute false implications, up to `most` for each conclusion.

        Each is maximal among the closed sets without that conclusion.
        """
        found = []
        for d in members(family.conclusions):
            models: list[int] = []
            for premise in family.premises(d):
                monitor(0)
                if len(models) == most or any(not premise & ~model for model in models):
                    continue
                model = self.close(premise)
                if not model >> d & 1:
                    for a in range(self._width):
                        grown = self.close(model | 1 << a)
                        if not grown >> d & 1:
                            model = grown
                    models.append(model)
            found += models
        return found

    def _append(self, premise: int, conclusions: int) -> int:
        """Add a rule, and return the bit that stands for it. Only this package's searches do."""
        position = 1 << len(self._premises.sets)
        self._premises.append(premise)
        for a in members(conclusions & ~premise):
            self._giving[1 << a] = self._giving.get(1 << a, 0) | position
        return position

    def _close(self, known: int, ignored: int) -> int:
        while ready := self._premises.within(known) & ~ignored:
            before = known
            for attribute, rules in self._giving.items():
                if not attribute & known and rules & ready:
                    known |= attribute
            if known == before:
                break
        return known


def grouped(family: Family) -> Sets:
    """Join the unit implications of each premise into one full implication."""
    rules: dict[int, int] = {}
    for d in members(family.conclusions):
        for premise in family.premises(d):
            rules[premise] = rules.get(premise, 0) | 1 << d
    return Sets(pair_width(family.width), join_pairs(family.width, rules.items()))


def with_closures(rows: Rows, premises: Sets, monitor: Monitor) -> Sets:
    """Return each premise as a full implication that concludes its closure in a table."""
    monitor(0)
    closed = [(premise, rows.close(premise)) for premise in premises.tolist()]
    return Sets(pair_width(rows.width), join_pairs(rows.width, closed))


def saturate(width: int, settled: Sets, candidates: Sets, monitor: Monitor) -> Sets:
    """Return what `settled`, a part of a Duquenne-Guigues basis, lacks of the whole basis.

    Each candidate concludes the closure of its premise, and with `settled` they describe the
    closure system. Taken by size of closure, a premise is closed under the rules accepted so far,
    and is dropped if that reaches its closure. Of those with one closure, the minimal ones remain.

    For only some of the candidates, it returns fewer that say as much together with `settled`.
    """
    chainer = ForwardChainer(width, settled)
    accepted = []
    for premise, closure in sorted(unpack_rules(candidates), key=lambda rule: rule[1].bit_count()):
        monitor(0)
        if (premise := chainer.close(premise)) != closure:
            accepted.append((premise, closure, chainer._append(premise, closure)))
    minimal = [(p, closure) for p, closure, itself in accepted if chainer._close(p, itself) == p]
    return Sets(pair_width(width), join_pairs(width, minimal))


def minimum_cover(width: int, rules: Sets, monitor: Monitor) -> Sets:
    """Return the Duquenne-Guigues basis of any rules.

    A first pass keeps a rule only if the shorter ones do not give it, which discards most of a
    direct basis at the cost of one closure a rule.
    """
    nothing = Sets(rules.width)
    chainer = ForwardChainer(width, nothing)
    premises = []
    for premise, conclusions in sorted(unpack_rules(rules), key=lambda rule: rule[0].bit_count()):
        monitor(0)
        if conclusions & ~chainer.close(premise):
            chainer._append(premise, conclusions)
            premises.append(premise)
    closed = join_pairs(width, [(premise, chainer.close(premise)) for premise in premises])
    return saturate(width, nothing, Sets(rules.width, closed), monitor)
