"""What a basis, rules or a lattice lost and gained, at a cost in proportion to that."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from ..caching import cached
from ..display import html, text
from ..display.excerpt import Excerpt
from ..kernel import Family
from ..live.state import Difference
from ..model.implication import as_full
from ..model.notation import WrittenRule, join_names
from ..model.table import Table
from .implications import NamedImplications
from .member_set import MemberSet, NamedMembers

_SMALL_TABLE = 10_000  # rows
_SMALL_CHANGE = 32  # members
_SHOWN_OBJECTS = 3


def equivalence_rules(equivalences: Mapping[str, tuple[str, ...]]) -> list[WrittenRule]:
    """Return equivalences as plain data."""
    return [WrittenRule((name,), others, both_ways=True) for name, others in equivalences.items()]


def _only_in(mine: NamedMembers[Any], theirs: NamedMembers[Any], shared: int | None = None) -> Any:
    """Return the members that only the first has. `shared` counts those of both, if known."""
    if shared == len(mine):
        return mine.members - mine.members  # none, in whichever type these members have
    if theirs.names is not mine.names and theirs.names.extends(mine.names):
        # Widening keeps the memory that the two share, and narrowing would not.
        widened = mine.same_names_in(theirs.names)
        return theirs.part(widened - theirs.members).same_names_in(mine.names)
    return mine.members - theirs.same_names_in(mine.names)


class MemberDifference(Difference):
    """The members that only the earlier, or only the later, of two states has.

    Versions share their memory, so subtracting them is cheap. The figures of the members are
    counted on demand, from the tables of the two states. Where a table would outweigh the change,
    they are counted at once, and the table is let go.
    """

    def __init__(self, earlier: NamedMembers[Any], later: NamedMembers[Any]) -> None:
        # The larger side is compared first. The sizes then show if the other has nothing of its
        # own, as when a lattice only grows or only shrinks.
        if len(later) >= len(earlier):
            came = _only_in(later, earlier)
            went = _only_in(earlier, later, len(later) - len(came))
        else:
            went = _only_in(earlier, later)
            came = _only_in(later, earlier, len(earlier) - len(went))
        # A change may be kept for long, so it does not hold on to the counts of either search.
        self._went = type(earlier)(earlier.names, went, earlier.counts)
        self._came = type(later)(later.names, came, later.counts)
        super().__init__(MemberSet(self._went), MemberSet(self._came), later.noun)
        size = len(went) + len(came)
        rows = 0 if later.counts is None else len(later.counts)
        if not size or (rows > _SMALL_TABLE and size <= _SMALL_CHANGE):
            self._record_counts()

    def _record_counts(self) -> None:
        self._went = self._went.recorded()
        self._came = self._came.recorded()
        self.removed = MemberSet(self._went)
        self.added = MemberSet(self._came)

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
    """A difference of implications or rules, which tells the broken ones from the others.

    The `directions` are those of a basis's earlier equivalences. They are no members, and so are
    never `removed`, but they are broken just as members are.
    """

    _went: NamedImplications[Any]
    _came: NamedImplications[Any]

    def __init__(
        self,
        earlier: NamedImplications[Any],
        later: NamedImplications[Any],
        table: Table | None,
        confidence: Fraction = Fraction(1),
        earlier_table: Table | None = None,
        *,
        directions: Family | None = None,
    ) -> None:
        self._directions = directions
        self._table = table
        self._earlier_table = earlier_table
        self._confidence = confidence
        super().__init__(earlier, later)

    def _record_counts(self) -> None:
        _ = self._refuted, self._exceptions, self._remarks
        if self._directions:  # the broken ones are shown with their counts too
            went = self._went
            self._went = (
                went.part(went.members | self._refuted.members).recorded().part(went.members)
            )
        self._directions = None
        self._table = None
        self._earlier_table = None
        super()._record_counts()

    @cached
    def _refuted(self) -> NamedImplications[Any]:
        """The removed members, and the directions of equivalences, that the later table refutes."""
        went = self._went
        if self._directions:
            went = went.part(went.members | self._directions)
        table = self._table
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
        """Map each implication that held, and that the table refutes, to the objects that do."""
        return self._exceptions

    def _excerpts(self, limit: int) -> list[tuple[str, Excerpt]]:
        went = self._went
        broken = went.part(self._refuted.members).excerpt(limit)
        dropped = went.part(went.members - self._refuted.members).excerpt(limit - len(broken.rules))
        rules = [
            rule._replace(remark=self._remark(rule.premise, rule.conclusions))
            for rule in broken.rules
        ] + dropped.rules
        removed = Excerpt(rules, broken.more + dropped.more)
        return [
            ("removed", removed.after(equivalence_rules(self.removed_equivalences), limit)),
            (
                "added",
                self._came.excerpt(limit).after(equivalence_rules(self.added_equivalences), limit),
            ),
        ]

    @cached
    def _remarks(self) -> dict[Any, str]:
        """The remark on each broken rule, for when the tables have been let go."""
        if self._earlier_table is None:
            return {}
        return {sides: self._remark(*sides) for sides in self._by_sides}

    def _remark(self, premise: tuple[str, ...], conclusions: tuple[str, ...]) -> str:
        """Name the latest objects that break a member and, for a rule, its confidence now."""
        if remark := vars(self).get("_remarks", {}).get((premise, conclusions)):
            return str(remark)
        objects = self._objects_against(premise, conclusions)
        table = self._table
        earlier = self._earlier_table
        if table is None or earlier is None or self._confidence == 1:
            return f"broken by {_latest(objects)}"
        (rows,) = table.rows.supports([table.properties.set_of(premise)])
        now = WrittenRule(premise, conclusions, confidence=1 - len(objects) / rows).figures()
        names = earlier.properties
        known = set(earlier.having(names.set_of(premise), names.set_of(conclusions)))
        new = [name for name in objects if name not in known]
        cause = f"broken by {_latest(new)}" if new else "as objects that bore it out have gone"
        return f"now {now['confidence']}, {cause}"

    def records(self) -> tuple[list[str], list[list[Any]]]:
        """Return a record for each broken, dropped and added member, with its figures."""
        went = self._went
        full = self._went.full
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


def _latest(objects: Sequence[str]) -> str:
    more = len(objects) - _SHOWN_OBJECTS
    names = join_names(objects[-_SHOWN_OBJECTS:])
    return f"{names} and {more:,} more" if more > 0 else names
