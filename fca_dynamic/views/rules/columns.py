"""Rules as columns, with their figures and in the order of any of them."""

from __future__ import annotations

import math
from array import array
from collections.abc import Iterator
from itertools import repeat
from operator import mul, sub, truediv
from typing import Any, NamedTuple

from ...caching import cached
from ...io.listings.listing import Kind, python_values
from ...kernel import Codes, MemberList, Rows, gather, log_fisher, order_by
from ...kernel.bits import members
from ...model.implication import Rule, trusted_rule
from ..implications import ImplicationColumns
from ..member_set import NamedMembers

COLUMNS = {
    "premise": Kind.SET,
    "conclusion": Kind.NAME,
    "support": Kind.COUNT,
    "confidence": Kind.REAL,
    "lift": Kind.REAL,
    "leverage": Kind.REAL,
    "p_value": Kind.REAL,
    "log_p": Kind.REAL,
    "base_rate": Kind.REAL,
    "objects": Kind.COUNT,
}
"""Each is the attribute of a `Rule`, but for `objects`, which counts those with the premise."""


class RuleCounts(NamedTuple):
    """For some rules, the objects with both sides, the premise and the conclusion; and all."""

    both: Codes
    premise: Codes
    conclusion: Codes
    total: int

    def at(self, positions: Codes) -> RuleCounts:
        """Return the counts of the rules at some positions."""
        both, premise, conclusion = (gather(counts, positions) for counts in self[:3])
        return RuleCounts(both, premise, conclusion, self.total)

    def figure(self, name: str) -> Any:
        """Return a figure of each rule, exactly as `Rule` computes it."""
        if name in ("support", "objects"):
            return self.both if name == "support" else self.premise
        total = repeat(self.total)
        observed = map(mul, self.both, total)
        expected = map(mul, self.premise, self.conclusion)
        log_p = map(log_fisher, self.both, self.premise, self.conclusion, total)
        figures = {
            "confidence": map(truediv, self.both, self.premise),
            "lift": map(truediv, observed, expected),
            "leverage": map(truediv, map(sub, observed, expected), repeat(self.total**2)),
            "base_rate": map(truediv, self.conclusion, total),
            "log_p": log_p,
            "p_value": map(math.exp, log_p),
        }
        return array("d", figures[name])


class RuleColumns(ImplicationColumns):
    """Rules with their counts."""

    def __init__(self, named: NamedMembers[Any]) -> None:
        super().__init__(named, MemberList(named.members))

    @cached
    def conclusions(self) -> Codes:
        """The attribute that each rule concludes."""
        conclusions = array("I")
        for d, size in self.named.members.sector_sizes().items():
            conclusions += array("I", [d]) * size
        return conclusions

    @cached
    def counts(self) -> RuleCounts:
        """The counts of all the rules."""
        source = self.named.counts
        assert source is not None
        if isinstance(source, Rows):
            both = self.named.counting.rule_supports(self.listed, source)
            concluded = self.named.members.conclusions
            count_of = dict(zip(members(concluded), source.counts(concluded), strict=True))
            alone = array("I", map(count_of.__getitem__, self.conclusions))
            return RuleCounts(both, self.supports, alone, len(source))
        conclusions = [1 << d for d in self.conclusions]
        both_sides = map(int.__or__, self.bit_sets(self.all_positions()), conclusions)
        both = array("I", source.supports(both_sides))
        alone = array("I", source.supports(conclusions))
        return RuleCounts(both, self.supports, alone, len(source))

    def column(self, name: str, positions: Codes) -> Any:
        """Return the values that some rules have in one of `COLUMNS`, or their `counts`."""
        if name in ("premise", "conclusion"):
            return super().column(name, positions)
        counts = self.counts.at(positions)
        return counts if name == "counts" else counts.figure(name)

    def rules(self, order: Codes) -> Iterator[Rule]:
        """Yield the rules at some positions."""
        for chunk in self.chunks(["premise", "conclusion", "counts"], order):
            premises = python_values(Kind.SET, chunk.values["premise"])
            conclusions = python_values(Kind.NAME, chunk.values["conclusion"])
            both, premise, conclusion, total = chunk.values["counts"]
            counts = zip(both, premise, conclusion, repeat(total))
            yield from map(trusted_rule, premises, conclusions, counts)

    def rule(self, position: int) -> Rule:
        """Return one rule, at less cost than a chunk of one."""
        names = self.named.names.listed
        attributes, _ = self.listed.sets(array("I", [position]))
        premise = tuple(map(names.__getitem__, attributes))
        both, with_premise, with_conclusion, total = self.counts
        counts = both[position], with_premise[position], with_conclusion[position], total
        return trusted_rule(premise, names[self.conclusions[position]], counts)

    def best_first(self) -> Codes:
        """Return the positions by confidence, then by support, and then shortest first."""
        return self.ordered_by(["confidence", "support"])

    def ordered_by(self, figures: list[str], *, reverse: bool = False) -> Codes:
        """Return the positions, best first by some figures. Ties go to the shorter premise."""
        keys = []
        earlier: set[str] = set()
        for name in dict.fromkeys(figures):
            if name == "lift" and "confidence" in earlier:
                # At equal confidence, the rarer conclusion has the greater lift.
                keys.append((self.counts.conclusion, reverse))
            elif name == "p_value":
                keys.append((self.counts.figure("log_p"), reverse))
            else:
                keys.append((self.counts.figure(name), not reverse))
            earlier.add(name)
        return order_by([*keys, (self.sizes, False)])
