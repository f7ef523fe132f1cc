"""A view with negated targets, joined from views that have none.

The members for `not d` are those that d has in the table whose column d is inverted. They come from
a *part*: an ordinary state for another table, which follows each edit by the usual routes. One more
part has the plain targets. The joined state shows them all, and describes the table with a last
column for each negation, so that it is counted and listed like any other.

A basis has a part for each negation, since each inverted table has equivalences of its own. Rules
have one for all, whose table begins with the negations, as columns that stand in no premise.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any

from ..algorithms.algorithm import Result
from ..algorithms.runtime.specification import Specification
from ..kernel import Family, Rows
from ..kernel.bits import full_mask, members, renumbered, set_of
from ..live.edit import Edit
from ..live.packed import Packed
from ..model.names import Names
from ..model.negation import names_with_negations, rows_with_negations
from ..model.table import Table

if TYPE_CHECKING:
    from .state import State

    AnyState = State[Any, Any]


@dataclass(frozen=True)
class Negations(ABC):
    """The parts of a view: one for its plain targets, and those that negate some `attributes`."""

    plain: AnyState
    negated: Sequence[AnyState]
    attributes: Sequence[int]

    @classmethod
    @abstractmethod
    def of(cls, plain: AnyState, wanted: Specification, attributes: Sequence[int]) -> Negations:
        """Build the parts for some negations, beside the plain one."""

    @abstractmethod
    def _after(self, plain: AnyState, attributes: Sequence[int], edit: Edit) -> Negations:
        """Return the parts after an edit, which has left some of the attributes."""

    @abstractmethod
    def _result(self) -> Result:
        """Return the members of all parts, with the conclusion of each negation in its place."""

    def attributes_in(self, table: Table) -> int:
        """Return those of the negated attributes that another table has, where it has them."""
        names = self.plain.names
        if table.properties is names or table.properties.extends(names):
            return set_of(self.attributes)
        return renumbered(set_of(self.attributes), names.same_columns_in(table.properties))

    def built(self, table: Table) -> Any:
        """Return the joined state for any table, with the targets that it still has."""
        negated = self.attributes_in(table)
        return first(type(self.plain), table, self.plain.specification_for(table), negated)

    def advanced(self, earlier: AnyState, edit: Edit) -> Any:
        """Return the joined state after an edit. A negation goes when its property does."""
        attributes = members(self.attributes_in(edit.after))
        plain = _sharing(self.plain, len(attributes))._advanced(edit)
        if not attributes:
            return plain
        assert earlier.table is not None
        rows = _followed(earlier.table.rows, edit, partial(rows_with_negations, attributes))
        return self._after(plain, attributes, edit).joined(rows, earlier)

    def joined(self, rows: Rows | None, earlier: AnyState | None = None) -> Any:
        """Return the state that shows all the parts. The `rows` have a column for each negation."""
        plain = self.plain
        before = earlier.negations if earlier else None
        if earlier and before and before.plain.names is plain.names:
            names = earlier.names
            result = earlier.result if self._has_members_of(before) else self._result()
        else:
            names = names_with_negations(plain.names, self.attributes)
            result = self._result()
        plain.options.check(len(result.members))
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

    def detached(self) -> Negations:
        """Return the parts as they are when their view stops following the table."""
        negated = [part.detached() for part in self.negated]
        return replace(self, plain=self.plain.detached(), negated=negated)

    def packed(self) -> Packed:
        """Return the plain part, with the headers and the blocks of the others after its own."""
        plain = self.plain.packed()
        parts = self._packed_parts()
        header = plain.header | {"negated": [part.header for part in parts]}
        return Packed(header, [block for part in (plain, *parts) for block in part.blocks])

    def _packed_parts(self) -> list[Packed]:
        return [part.packed() for part in self.negated]


class _Inverted(Negations):
    """A part for each negation, on the table in which that column is inverted."""

    @classmethod
    def of(cls, plain: AnyState, wanted: Specification, attributes: Sequence[int]) -> Negations:
        assert plain.table is not None
        parts = [
            plain.first(_inverted_table(d, plain.table), wanted._replace(targets=1 << d))
            for d in attributes
        ]
        return cls(plain, parts, attributes)

    def _after(self, plain: AnyState, attributes: Sequence[int], edit: Edit) -> Negations:
        staying = [part for part in self.negated if part.specification_for(edit.after).targets]
        parts = [
            part._advanced(_edit_of_part(part, edit, partial(_inverted, d)))
            for part, d in zip(staying, attributes, strict=True)
        ]
        return _Inverted(plain, parts, attributes)

    def _result(self) -> Result:
        first_place = len(self.plain.names)
        width = first_place + len(self.negated)
        family = self.plain.members.resized(width)
        equivalences = {}
        places = range(first_place, width)
        for place, d, part in zip(places, self.attributes, self.negated, strict=True):
            family |= part.members.resized(width).redirect({place: d})
            own = part.result.roles
            if own and d in own.equivalences:
                equivalences[place] = own.equivalences[d]
            elif own:  # the joined basis lacks the part's equivalences, of which some conclude d
                family |= own.equivalence_implications.resized(width).redirect({place: d})
        roles = self.plain.result.roles
        return Result(family, roles and roles.widened(width, equivalences))


class _Shared(Negations):
    """One part for all negations, on a table that begins with them. New columns so come last."""

    @classmethod
    def of(cls, plain: AnyState, wanted: Specification, attributes: Sequence[int]) -> Negations:
        table = cls.table_for(plain, attributes)
        part = plain.first(table, cls.specified(wanted, plain, attributes))
        return cls(plain, [part], attributes)

    @staticmethod
    def table_for(plain: AnyState, attributes: Sequence[int]) -> Table:
        """Return the table of the part."""
        assert plain.table is not None
        names = _negations_first(plain.names, attributes)
        return replace(plain.table, properties=names, rows=_leading(attributes, plain.table.rows))

    @staticmethod
    def specified(
        wanted: Specification, plain: AnyState, attributes: Sequence[int]
    ) -> Specification:
        """Return the specification of the part, which shares its significance with the plain."""
        return wanted._replace(
            targets=full_mask(len(attributes)),
            only_concluded=len(attributes),
            other_targets=(plain.specification.targets or 0).bit_count(),
        )

    def _after(self, plain: AnyState, attributes: Sequence[int], edit: Edit) -> Negations:
        (part,) = self.negated
        shift = len(attributes)
        if shift < len(self.attributes):
            return self.of(plain, part.specification, attributes)
        names = part.names
        if plain.names is not self.plain.names:
            names = _negations_first(plain.names, attributes)
        _, after, delta, _ = _edit_of_part(part, edit, partial(_leading, attributes))
        if delta is not None and delta.positions is not None:
            moved = (a + shift if a >= 0 else a for a in delta.positions)
            changed = set_of(i for i, a in enumerate(attributes) if delta.changed >> a & 1)
            changed |= delta.changed << shift
            delta = delta._replace(positions=[*range(shift), *moved], changed=changed)
        specification = self.specified(part.specification, plain, attributes)
        assert part.table is not None
        own = Edit(part.table, replace(after, properties=names), delta)
        part = replace(part, specification=specification, names=names)._advanced(own)
        return _Shared(plain, [part], attributes)

    def _result(self) -> Result:
        first_place = len(self.plain.names)
        width = first_place + len(self.attributes)
        positions = [*range(first_place, width), *range(first_place)]
        negated: Family = self.negated[0].members.renumber(positions, width)
        return Result(self.plain.members.resized(width) | negated)

    def _packed_parts(self) -> list[Packed]:
        header, blocks = self.negated[0].packed()
        negated = self.plain.names.of(set_of(self.attributes))
        return [Packed(header | {"targets": list(negated), "shared": True}, blocks)]


def first(kind: type[AnyState], table: Table, specification: Specification, negated: int) -> Any:
    """Build the state for the targets of a specification, and the negations of some attributes."""
    attributes = members(negated)
    plain = kind.first(table, specification._replace(other_targets=len(attributes)))
    return _beside(plain, specification, attributes) if attributes else plain


def _beside(plain: AnyState, specification: Specification, attributes: Sequence[int]) -> Any:
    """Build the parts for some negations, and join them to the plain one."""
    assert plain.table is not None
    layout = _Shared if _can_share(plain) else _Inverted
    parts = layout.of(plain, specification._replace(target_columns=()), attributes)
    return parts.joined(rows_with_negations(attributes, plain.table.rows))


def unpacked(kind: type[AnyState], packed: Packed, table: Table | None) -> Any:
    """Read what `Negations.packed` gave. All parts have equally many blocks."""
    headers = packed.header["negated"]
    blocks = iter(packed.blocks)
    size = len(packed.blocks) // (1 + len(headers))

    def part(header: dict[str, Any], own_table: Table | None) -> AnyState:
        return kind._unpacked(Packed(header | {"negated": []}, [*islice(blocks, size)]), own_table)

    plain = part(packed.header, table)
    attributes = [plain.names.position(name) for header in headers for name in header["targets"]]
    plain = _sharing(plain, len(attributes))
    parts: Negations
    if not _can_share(plain):
        negated = [
            part(header, None if table is None else _inverted_table(d, table))
            for header, d in zip(headers, attributes, strict=True)
        ]
        if any(part.names.listed != plain.names.listed for part in negated):
            raise ValueError("the parts of a view have different properties")
        parts = _Inverted(plain, negated, attributes)
    elif headers[0].get("shared"):
        own_table = _Shared.table_for(plain, attributes)
        negations = own_table.properties.listed[: len(attributes)]
        shared = part(headers[0] | {"targets": negations}, own_table)
        specification = _Shared.specified(shared.specification, plain, attributes)
        parts = _Shared(plain, [replace(shared, specification=specification)], attributes)
    else:  # up to version 4 of the format, rules too had a part for each negation
        return _beside(plain, plain.specification, attributes)
    return parts.joined(None if table is None else rows_with_negations(attributes, table.rows))


def _can_share(plain: AnyState) -> bool:
    return plain.algorithm_type(plain.specification).takes_only_concluded


def _sharing(part: AnyState, other_targets: int) -> AnyState:
    """Return a part that shares its significance with so many other targets."""
    return replace(part, specification=part.specification._replace(other_targets=other_targets))


def _inverted(d: int, rows: Rows) -> Rows:
    return rows.with_negation(d, d)


def _inverted_table(d: int, table: Table) -> Table:
    return replace(table, rows=_inverted(d, table.rows))


def _leading(attributes: Sequence[int], rows: Rows) -> Rows:
    return rows.with_negations(attributes, 0)


def _negations_first(names: Names, attributes: Sequence[int]) -> Names:
    return Names([*names_with_negations(names, attributes).listed[len(names) :], *names.listed])


def _edit_of_part(part: AnyState, edit: Edit, derive: Callable[[Rows], Rows]) -> Edit:
    """Return an edit as it is on the rows of a negated part."""
    assert part.table is not None
    before = part.table.rows
    after = _followed(before, edit, derive)
    delta = edit.delta
    if delta is not None:
        delta = delta._replace(before=before, after=after, added=derive(delta.added))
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
