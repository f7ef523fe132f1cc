"""Sets of implications that stay packed in the kernel until someone looks at them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Set
from itertools import chain, islice, repeat
from typing import Any, NamedTuple, TypeVar

from ..algorithms.cover import grouped
from ..display import html, text
from ..display.excerpt import SHOWN, Excerpt
from ..kernel import Family
from ..kernel.bits import members
from ..model.implication import Implication, trusted_implication
from ..model.names import Names
from ..model.notation import WrittenRule, counted
from ..model.table import Table

_T = TypeVar("_T")


class NamedFamily(NamedTuple):
    """A family with the names to read it by and, if there is one, the table for its supports."""

    names: Names
    family: Family
    table: Table | None

    def __reduce__(self) -> tuple[Any, ...]:
        sectors = [self.family.tobytes(d) for d in range(len(self.names))]
        return _from_bytes, (self.names.listed, sectors, self.table)

    def part(self, family: Family) -> NamedFamily:
        """Other implications on the same names and table."""
        return NamedFamily(self.names, family, self.table)

    def implications(self) -> Iterator[Implication]:
        """By conclusion, then by size of premise. Unpacks one sector at a time."""
        for d, premises in self._sectors():
            yield from map(
                trusted_implication, map(self.names.of, premises), repeat(self.names.listed[d])
            )

    def rules(
        self, *, group: bool = False, sort: bool = False, support: bool = False
    ) -> Iterator[WrittenRule]:
        """As plain data. `group` joins equal premises, and `sort` puts the best supported first."""
        if not (sort and self.table):
            return self._rules(group, support or sort)
        # Most implications have no support, and need not be held in memory to be sorted.
        supported = self.table.rows.supported(self.family, 1)
        best = sorted(self.part(supported)._rules(group, True), key=_best_first)
        return chain(best, self.part(self.family - supported)._rules(group, True))

    def excerpt(self, limit: int = SHOWN) -> Excerpt:
        """The best-supported rules, shortest first, found by bisection without unpacking others."""
        enough, fewer = self.family, Family(len(self.names))
        low, high = 0, len(self.table) + 1 if self.table and limit else 0
        while self.table and high - low > 1:
            middle = (low + high) // 2
            supported = self.table.rows.supported(enough, middle)
            if len(supported) >= limit:
                low, enough = middle, supported
            else:
                high, fewer = middle, supported
        rules = sorted(self.part(fewer).rules(support=True), key=_best_first)
        ties, wanted = enough - fewer, min(limit, len(enough))
        for size in range(len(self.names)):
            if len(rules) == wanted:
                break
            level = self.part(ties.sized(size, size))
            rules += islice(level.rules(support=True), wanted - len(rules))
        return Excerpt(rules, len(self.family) - len(rules))

    def _sectors(self) -> Iterator[tuple[int, list[int]]]:
        for d in members(self.family.conclusions):
            yield d, sorted(self.family.premises(d), key=int.bit_count)

    def _rules(self, group: bool, support: bool) -> Iterator[WrittenRule]:
        of = self.names.of
        blocks: Iterable[tuple[list[int], Iterable[tuple[str, ...]]]]
        if group:
            full = grouped(self.family)
            premises = sorted(sorted(full), key=int.bit_count)
            blocks = [(premises, (of(full[premise]) for premise in premises))]
        else:
            blocks = ((premises, repeat(of(1 << d))) for d, premises in self._sectors())
        for premises, conclusions in blocks:
            supports: Iterable[int | None] = repeat(None)
            if support and self.table is not None:
                supports = self.table.rows.supports(premises)
            yield from map(WrittenRule, map(of, premises), conclusions, supports)


def _best_first(rule: WrittenRule) -> tuple[int, int]:
    return -(rule.support or 0), len(rule.premise)


def _from_bytes(names: tuple[str, ...], sectors: list[bytes], table: Table | None) -> NamedFamily:
    return NamedFamily(Names(names), Family.frombytes(len(names), sectors), table)


class Implications(Set[Implication]):
    """An immutable set of implications. Length and membership unpack nothing."""

    def __init__(self, named: NamedFamily) -> None:
        self._fixed = named

    def _named_family(self) -> NamedFamily:
        return self._fixed

    def __len__(self) -> int:
        return len(self._named_family().family)

    def __iter__(self) -> Iterator[Implication]:
        return self._named_family().implications()

    def __contains__(self, item: object) -> bool:
        names, family, _ = self._named_family()
        if not isinstance(item, Implication):
            return False
        try:
            premise = sum([1 << names.positions[name] for name in item.premise])
            return family.has(premise, names.positions[item.conclusion])
        except KeyError:
            return False

    def __le__(self, other: Set[Any]) -> bool:
        if isinstance(other, Implications):
            mine, theirs = self._named_family(), other._named_family()
            if mine.names.listed == theirs.names.listed:
                return not mine.family - theirs.family
        return super().__le__(other)

    @classmethod
    def _from_iterable(cls, it: Iterable[_T]) -> frozenset[_T]:
        return frozenset(it)

    def __repr__(self) -> str:
        return f"<{counted(len(self), 'implication')}>"

    def __str__(self) -> str:
        return "\n".join(text.excerpt(self._named_family().excerpt())) or "no implications"

    def _repr_html_(self) -> str:
        return html.panel(counted(len(self), "implication"), [("", self._named_family().excerpt())])
