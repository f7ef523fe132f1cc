"""Forward chaining over rules that need not be direct. Both kernels share it."""

from __future__ import annotations

from collections.abc import Mapping

from .bits import members
from .subset_index import SubsetIndex


class ForwardChainer:
    """A growing list of rules, each a premise with any number of conclusions.

    >>> bin(ForwardChainer(3, {0b001: 0b010, 0b010: 0b100}).close(0b001))
    '0b111'
    """

    def __init__(self, width: int, rules: Mapping[int, int] | None = None) -> None:
        self._premises = SubsetIndex(width)
        self._giving: dict[int, int] = {}
        for premise, conclusions in (rules or {}).items():
            self.append(premise, conclusions)

    def append(self, premise: int, conclusions: int) -> None:
        """Add a rule, at the next position."""
        position = 1 << len(self._premises.sets)
        self._premises.append(premise)
        for a in members(conclusions & ~premise):
            self._giving[1 << a] = self._giving.get(1 << a, 0) | position

    def close(self, known: int, ignoring: int = 0) -> int:
        """The closure of `known` under the rules, but for those at the positions `ignoring`."""
        while ready := self._premises.within(known) & ~ignoring:
            before = known
            for attribute, rules in self._giving.items():
                if not attribute & known and rules & ready:
                    known |= attribute
            if known == before:
                break
        return known
