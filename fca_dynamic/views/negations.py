"""A view with negated targets, joined from views that have none.

The members for `not d` are those that d has in the table whose column d is inverted. So each
negated target has a *part*: an ordinary state for that table, which follows each edit by the usual
routes. One more part has the plain targets. The joined state shows them all, and describes the
table with a last column for each negation, so that it is counted and listed like any other.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any

from ..algorithms.algorithm import Result
from ..algorithms.runtime.delta import Delta
from ..algorithms.runtime.specification import Specification
from ..kernel import Rows
from ..kernel.bits import full_mask, members
from ..live.edit import Edit
from ..live.packed import Packed
from ..model.negation import names_with_negations, rows_with_negations
from ..model.table import Table

if TYPE_CHECKING:
    from .state import State


@dataclass(frozen=True)
class Negations:
    """The parts of a view: one for its plain targets, and one for each negated target."""

    plain: State[Any, Any]
    negated: Sequence[State[Any, Any]]

    @property
    def attributes(self) -> list[int]:
        """The attribute that each negated part concludes."""
        return [_target_of(part.specification) for part in self.negated]

    def attributes_in(self, table: Table) -> int:
        """Return those of the negated attributes that another table has, where it has them."""
        return sum(part.specification_for(table).targets or 0 for part in self.negated)

    def built(self, table: Table) -> Any:
        """Return the joined state for any table, with the targets that it still has."""
        negated = self.attributes_in(table)
        return first(type(self.plain), table, self.plain.specification_for(table), negated)

    def advanced(self, earlier: State[Any, Any], edit: Edit) -> Any:
        """Return the joined state after an edit. A part goes when its property does."""
        table = edit.after
        staying = [part for part in self.negated if part.specification_for(table).targets]
        plain_targets = self.plain.specification_for(table).targets or 0
        plain = _sharing(self.plain, len(staying))._advanced(edit)
        other_targets = plain_targets.bit_count() + len(staying) - 1
        negated = [
            _sharing(part, other_targets)._advanced(_inverted_edit(part, edit)) for part in staying
        ]
        if not negated:
            return plain
        parts = Negations(plain, negated)
        assert earlier.table is not None
        widened = partial(rows_with_negations, parts.attributes)
        return parts.joined(_followed(earlier.table.rows, edit, widened), earlier)

    def joined(self, rows: Rows | None, earlier: State[Any, Any] | None = None) -> Any:
        """Return the state that shows all the parts. The `rows` have a column for each negation."""
        plain = self.plain
        before = earlier.negations if earlier else None
        if earlier and before and before.plain.names is plain.names:
            names = earlier.names
            result = earlier.result if self._has_members_of(before) else self._result()
        else:
            names = names_with_negations(plain.names, self.attributes)
            result = self._result()
        table = None
        if plain.table is not None and rows is not None:
            table = replace(plain.table, properties=names, rows=rows)
        negations = full_mask(len(names)) ^ full_mask(len(plain.names))
        targets = (plain.specification.targets or 0) | negations
        specification = plain.specification._replace(targets=targets, other_targets=0)
        return type(plain)(specification, names, table, result, route=plain.route, negations=self)

    def _has_members_of(self, other: Negations) -> bool:
        pairs = zip([self.plain, *self.negated], [other.plain, *other.negated], strict=True)
        return all(
            mine.members is theirs.members and mine.result.roles is theirs.result.roles
            for mine, theirs in pairs
        )

    def _result(self) -> Result:
        """Return the members of all parts, with the conclusion of each negation in its place."""
        first_place = len(self.plain.names)
        width = first_place + len(self.negated)
        family = self.plain.members.resized(width)
        equivalences = {}
        for place, part in enumerate(self.negated, first_place):
            d = _target_of(part.specification)
            family |= part.members.resized(width).redirect({place: d})
            own = part.result.roles
            if own and d in own.equivalences:
                equivalences[place] = own.equivalences[d]
            elif own:  # the joined basis lacks the part's equivalences, of which some conclude d
                family |= own.equivalence_implications.resized(width).redirect({place: d})
        self.plain.options.check(len(family))
        roles = self.plain.result.roles
        return Result(family, roles and roles.widened(width, equivalences))

    def detached(self) -> Negations:
        """Return the parts as they are when their view stops following the table."""
        return Negations(self.plain.detached(), [part.detached() for part in self.negated])

    def packed(self) -> Packed:
        """Return the plain part, with the headers and the blocks of the others after its own."""
        plain = self.plain.packed()
        parts = [part.packed() for part in self.negated]
        header = plain.header | {"negated": [part.header for part in parts]}
        return Packed(header, [block for part in (plain, *parts) for block in part.blocks])


def first(
    kind: type[State[Any, Any]], table: Table, specification: Specification, negated: int
) -> Any:
    """Build the state for the targets of a specification, and the negations of some attributes."""
    attributes = members(negated)
    plain = kind.first(table, specification._replace(other_targets=len(attributes)))
    if not attributes:
        return plain
    others = (specification.targets or 0).bit_count() + len(attributes) - 1
    parts = []
    for d in attributes:
        own = specification._replace(targets=1 << d, target_columns=(), other_targets=others)
        parts.append(kind.first(replace(table, rows=_inverted(d, table.rows)), own))
    return Negations(plain, parts).joined(rows_with_negations(attributes, table.rows))


def unpacked(kind: type[State[Any, Any]], packed: Packed, table: Table | None) -> Any:
    """Read what `Negations.packed` gave. All parts have equally many blocks."""
    headers = packed.header["negated"]
    blocks = iter(packed.blocks)
    size = len(packed.blocks) // (1 + len(headers))

    def part(header: dict[str, Any], own_table: Table | None) -> State[Any, Any]:
        return kind._unpacked(Packed(header | {"negated": []}, [*islice(blocks, size)]), own_table)

    plain = part(packed.header, table)
    negated = []
    for header in headers:
        (name,) = header["targets"]
        d = plain.names.position(name)
        inverted = None if table is None else replace(table, rows=_inverted(d, table.rows))
        negated.append(part(header, inverted))
    if any(part.names.listed != plain.names.listed for part in negated):
        raise ValueError("the parts of a view have different properties")
    parts = Negations(_sharing(plain, len(negated)), negated)
    rows = None if table is None else rows_with_negations(parts.attributes, table.rows)
    return parts.joined(rows)


def _target_of(specification: Specification) -> int:
    """Return the one target of a negated part."""
    (d,) = members(specification.targets or 0)
    return d


def _sharing(part: State[Any, Any], other_targets: int) -> State[Any, Any]:
    """Return a part that shares its significance with so many other targets."""
    return replace(part, specification=part.specification._replace(other_targets=other_targets))


def _inverted(d: int, rows: Rows) -> Rows:
    return rows.with_negation(d, d)


def _inverted_edit(part: State[Any, Any], edit: Edit) -> Edit:
    """Return an edit as it is on the table of a negated part."""
    assert part.table is not None
    inverted = partial(_inverted, _target_of(part.specification_for(edit.after)))
    before = part.table.rows
    after = _followed(before, edit, inverted)
    delta: Delta | None = edit.delta
    if delta is not None:
        delta = delta._replace(before=before, after=after, added=inverted(delta.added))
    return Edit(part.table, replace(edit.after, rows=after), delta)


def _followed(derived: Rows, edit: Edit, derive: Callable[[Rows], Rows]) -> Rows:
    """Bring a transformed copy of a table's rows up to date with an edit.

    `derived` is the copy before the edit, and `derive` the transformation. Where rows only went, or
    came at the end, just the new ones are transformed.
    """
    delta = edit.delta
    if delta is None:
        return derived
    if delta.only_appends and not delta.new_columns:
        return derived.edited(dict.fromkeys(delta.removed_slots)).appended(derive(delta.added))
    return derive(delta.after)
