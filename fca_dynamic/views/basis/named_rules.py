"""Rules as they were given, with their names."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import islice
from typing import Any

from ...algorithms.theory.rule_list import Rule, RuleList, Side, bit_set
from ...display.excerpt import SHOWN, Excerpt
from ...kernel import Codes, Rows
from ...kernel.python.member_list import as_column
from ...live.packed import Block
from ...model.implication import FullImplication, as_full
from ...model.names import Names
from ...model.notation import WrittenRule
from ..implications import ImplicationColumns, NamedImplications, Ordered


def side_of(names: Names, side: Sequence[str], advice: str = "") -> Side:
    """Return the positions of some properties, in their own order and without repeats."""
    try:
        return tuple(dict.fromkeys(map(names.positions.__getitem__, side)))
    except (KeyError, TypeError):
        return tuple(dict.fromkeys([names.position(name, advice) for name in side]))


def with_names(names: Names, rule: Rule) -> FullImplication:
    """Return a rule by name."""
    name = names.listed.__getitem__
    return FullImplication(tuple(map(name, rule[0])), tuple(map(name, rule[1])))


class NamedRules(NamedImplications[Any]):
    """The rules of a `RuleList`, in its order."""

    full = True

    def __iter__(self) -> Iterator[FullImplication]:
        return (with_names(self.names, rule) for rule in self.members)

    def __contains__(self, item: object) -> bool:
        try:
            return tuple(side_of(self.names, side) for side in as_full(item)) in self.members  # type: ignore[arg-type]
        except (KeyError, TypeError, ValueError):
            return False

    def in_order(self, *, sort: bool = False) -> Iterator[Ordered]:
        """Yield them as one part. Without a table, the best are the shortest."""
        columns = ImplicationColumns(self, _AsMemberList(self.members.listed))  # type: ignore[arg-type]
        yield columns, columns.best_first() if sort else columns.all_positions()

    def grouped(self) -> NamedRules:
        """Return them with one member for each premise, where that first stood."""
        premises: dict[frozenset[int], Side] = {}
        joined: dict[Side, dict[int, None]] = defaultdict(dict)
        for premise, conclusions in self.members:
            joined[premises.setdefault(frozenset(premise), premise)] |= dict.fromkeys(conclusions)
        rules = ((premise, tuple(conclusions)) for premise, conclusions in joined.items())
        return self.part(RuleList.of(len(self.names), rules))

    def excerpt(self, limit: int = SHOWN) -> Excerpt:
        """Return the first ones."""
        return Excerpt.first([WrittenRule(*rule) for rule in islice(self, limit)], len(self))

    def refuted_by(self, rows: Rows, confidence: Fraction) -> RuleList:
        """Return those of which some row has the premise but not all conclusions."""
        refuted = (r for r in self.members if bit_set(r[1]) & ~rows.close(bit_set(r[0])))
        return RuleList.of(len(self.names), refuted)

    def counted_sets(self) -> Iterable[int]:
        """Yield the premises."""
        return (bit_set(premise) for premise, _ in self.members)

    @staticmethod
    def frombytes(width: int, data: Block) -> RuleList:
        """Read a list of rules."""
        return RuleList.frombytes(width, data)


class _AsMemberList:
    """What the columns of implications ask of the kernel's `MemberList`."""

    def __init__(self, rules: list[Rule]) -> None:
        self._rules = rules

    def __len__(self) -> int:
        return len(self._rules)

    def sizes(self) -> Codes:
        return array("I", [len(premise) for premise, _ in self._rules])

    def sets(self, positions: Codes) -> tuple[Codes, Codes]:
        return as_column(list(self._rules[position][0]) for position in positions)

    def conclusions(self, positions: Codes) -> tuple[Codes, Codes]:
        return as_column(list(self._rules[position][1]) for position in positions)
