"""What a basis, rules or a lattice lost and gained, at a cost in proportion to that."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from ..caching import cached
from ..display import html, text
from ..display.excerpt import Excerpt
from ..live.state import Difference
from ..model.implication import as_full
from ..model.notation import WrittenRule, join_names
from ..model.table import Table
from .implications import NamedImplications
from .member_set import MemberSet, NamedMembers

_SMALL_TABLE, _LARGE_CHANGE = 10_000, 256
_SHOWN_OBJECTS = 3


def equivalence_rules(equivalences: Mapping[str, tuple[str, ...]]) -> list[WrittenRule]:
    """Return equivalences as plain data."""
    return [WrittenRule((name,), others, both_ways=True) for name, others in equivalences.items()]


class MemberDifference(Difference):
    """The members that only the earlier, or only the later, of two states has.

    Versions share their memory, so subtracting them is cheap. The figures of the members are
    counted on demand, from the tables of the two states. Where a table would outweigh the change,
    they are counted at once, and the table is let go.
    """

    def __init__(self, earlier: NamedMembers[Any], later: NamedMembers[Any]) -> None:
        went = earlier.members - later.same_names_in(earlier.names)
        came = later.members - earlier.same_names_in(later.names)
        self._went, self._came = earlier.part(went), later.part(came)
        super().__init__(MemberSet(self._went), MemberSet(self._came), later.noun)
        size, rows = len(went) + len(came), 0 if later.counts is None else len(later.counts)
        if not size or (size < _LARGE_CHANGE and rows > _SMALL_TABLE):
            self._record_counts()

    def _record_counts(self) -> None:
        self._went, self._came = self._went.recorded(), self._came.recorded()
        self.removed, self.added = MemberSet(self._went), MemberSet(self._came)

    def __getstate__(self) -> dict[str, Any]:
        self._record_counts()
        return vars(self)

    def _excerpts(self, limit: int) -> list[tuple[str, Excerpt]]:
        return [("removed", self._went.excerpt(limit)), ("added", self._came.excerpt(limit))]

    def lines(self, limit: int) -> list[str]:
        """Show up to `limit` members of each side, best first."""
        return [
            line
            for caption, shown in self._excerpts(limit)
            for line in text.excerpt(shown, "+ " if caption == "added" else "- ")
        ]

    def html(self, limit: int) -> str:
        """Show the same as tables."""
        return html.panel(self.headline(), self._excerpts(limit))


class ImplicationDifference(MemberDifference):
    """A difference of implications or rules, which tells the broken ones from the others."""

    _went: NamedImplications[Any]
    _came: NamedImplications[Any]

    def __init__(
        self,
        earlier: NamedImplications[Any],
        later: NamedImplications[Any],
        table: Table | None,
        confidence: Fraction = Fraction(1),
    ) -> None:
        self._table, self._confidence = table, confidence
        super().__init__(earlier, later)

    def _record_counts(self) -> None:
        _ = self._refuted, self._exceptions
        self._table = None
        super()._record_counts()

    @cached
    def _refuted(self) -> NamedImplications[Any]:
        """The removed members that the later table refutes, with their counts before the edit."""
        went, table = self._went, self._table
        if table is None or not went:
            return type(went)(went.names, went.members - went.members, None)
        now = type(went)(table.properties, went.same_names_in(table.properties), None)
        return type(went)(
            went.names,
            now.part(now.refuted_by(table.rows, self._confidence)).same_names_in(went.names),
            None,
        )

    @cached
    def _exceptions(self) -> dict[Any, tuple[str, ...]]:
        refuted = self._went.part(self._refuted.members) if self._refuted else ()
        return {member: self._objects_against(*as_full(member, exact=False)) for member in refuted}

    def _objects_against(
        self, premise: tuple[str, ...], conclusions: tuple[str, ...]
    ) -> tuple[str, ...]:
        if (table := self._table) is None:
            return self._by_sides[premise, conclusions]
        return table.having(table.properties.set_of(premise), table.properties.set_of(conclusions))

    @cached
    def _by_sides(self) -> dict[Any, tuple[str, ...]]:
        return {
            as_full(member, exact=False): objects for member, objects in self._exceptions.items()
        }

    def broken(self) -> dict[Any, tuple[str, ...]]:
        """Map each removed member that the table now refutes to the objects that do."""
        return self._exceptions

    def _excerpts(self, limit: int) -> list[tuple[str, Excerpt]]:
        went = self._went
        broken = went.part(self._refuted.members).excerpt(limit)
        dropped = went.part(went.members - self._refuted.members).excerpt(limit - len(broken.rules))
        rules = [rule._replace(remark=self._blame(rule)) for rule in broken.rules] + dropped.rules
        removed = Excerpt(rules, broken.more + dropped.more)
        return [
            ("removed", removed.after(equivalence_rules(self.removed_equivalences), limit)),
            (
                "added",
                self._came.excerpt(limit).after(equivalence_rules(self.added_equivalences), limit),
            ),
        ]

    def _blame(self, rule: WrittenRule) -> str:
        """Name the latest of the objects that break a rule."""
        objects = self._objects_against(rule.premise, rule.conclusions)
        more = len(objects) - _SHOWN_OBJECTS
        return f"broken by {join_names(objects[-_SHOWN_OBJECTS:])}" + (
            f" and {more:,} more" if more > 0 else ""
        )

    def records(self) -> tuple[list[str], list[list[Any]]]:
        """Return a record for each broken, dropped and added member, with its figures."""
        went, full = self._went, self._went.full
        figures = ["support", "confidence", "lift"][: 3 if self.noun == "rule" else 1]
        parts = (
            ("broken", went.part(self._refuted.members)),
            ("dropped", went.part(went.members - self._refuted.members)),
            ("added", self._came),
        )
        records = [
            [
                kind,
                rule.premise,
                rule.conclusions if full else rule.conclusions[0],
                *(getattr(rule, figure) for figure in figures),
                self._objects_against(rule.premise, rule.conclusions) if kind == "broken" else (),
            ]
            for kind, part in parts
            for rule in part.written(sort=True)
        ]
        return ["change", "premise", "conclusion", *figures, "objects"], records
