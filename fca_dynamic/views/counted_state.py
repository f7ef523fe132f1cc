"""The state that bases, lattices and rules share: a maintained result with a support threshold."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar, Generic

from ..algorithms.runtime.bounded import Restriction
from ..algorithms.runtime.maintenance import Maintained
from ..algorithms.runtime.parallel import Members
from ..algorithms.runtime.threshold import MinSupport, Thresholded, threshold_of
from ..io.fcad import Block, Packed
from ..kernel.bits import set_of
from ..live.edit import Edit
from ..live.state import Difference, ViewState
from ..model.names import Names, listed
from ..model.notation import counted, join_names
from ..model.table import Table
from .options import check_build_options, check_min_support, whole_number

if TYPE_CHECKING:
    from typing_extensions import Self


@dataclass(frozen=True, eq=False)
class CountedState(ViewState, Generic[Members]):
    """A result on bit sets, with the names to read it by and the table that it follows."""

    limit_name: ClassVar[str]

    names: Names
    table: Table | None
    result: Thresholded[Members]
    target_columns: tuple[str, ...] = ()
    """The scaled columns whose later properties become targets too."""
    _no_difference: list[Difference] = field(default_factory=list)
    """Most edits change nothing, so all states with the same names share what says so."""

    @classmethod
    def first(
        cls,
        table: Table,
        empty: Maintained[Members],
        targets: Iterable[str] | None,
        min_support: MinSupport,
        max_premise: int | None,
    ) -> Self:
        """Build the first state for a table. `empty` says what to build, and with which options."""
        names, wanted, columns = table.properties, None, []
        if targets is not None:
            scaled, wanted = table.scaling.columns if table.scaling else {}, 0
            for name in listed(targets, "targets"):
                if (
                    isinstance(name, str)
                    and name in scaled
                    and (name in scaled[name] or names.find(name) is None)
                ):
                    columns.append(name)
                    wanted |= names.set_of(scaled[name])
                else:
                    wanted |= 1 << names.position(name)
        bound = None if max_premise is None else whole_number("max_premise", max_premise)
        plan = empty.changed(restriction=Restriction(wanted, 0, bound))
        return cls(
            names,
            table,
            Thresholded(plan, plan.members, min_support).rebuild(table.rows),
            tuple(columns),
        )

    @property
    def members(self) -> Members:
        """What the view shows."""
        return self.result.shown

    @property
    def restriction(self) -> Restriction:
        """The bounds that the members meet now."""
        restriction = self.result.kept.restriction
        if self.table is None:
            return restriction
        return restriction._replace(
            min_support=threshold_of(self.result.min_support, len(self.table))
        )

    @property
    def min_support(self) -> int | float:
        """The support as the user gave it."""
        given = self.result.min_support
        return given if isinstance(given, int) else float(given)

    @property
    def targets(self) -> tuple[str, ...] | None:
        """The names of the conclusions that it is restricted to, if it is."""
        targets = self.result.kept.restriction.targets
        return None if targets is None else self.names.of(targets)

    def describe_restriction(self) -> list[str]:
        """Return a phrase for each bound that it has."""
        parts, targets = [], self.targets
        if targets is not None:
            few = 0 < len(targets) < 4
            parts.append(f"for {join_names(targets) if few else counted(len(targets), 'target')}")
        if self.min_support:
            parts.append(f"min_support={self.min_support}")
        if (max_premise := self.restriction.max_premise) is not None:
            parts.append(f"max_premise={max_premise}")
        return parts

    def built(self, table: Table) -> Self:
        """Return the state for any table, with the targets that it still has."""
        kept = self.result.kept.retargeted(
            self.names.same_columns_in(table.properties), set_of(self._column_targets(table))
        )
        return self._on(
            table, Thresholded(kept, kept.members, self.result.min_support).rebuild(table.rows)
        )

    def advanced(self, edit: Edit) -> Self:
        """Return the state after an edit."""
        result, rows = self.result, edit.after.rows
        if edit.positions is not None:
            new_targets = set_of(self._column_targets(edit.after)) & edit.changed
            result = result.edit_columns(edit.positions, edit.changed, rows, new_targets)
        elif edit.removed or edit.added:
            result = result.edit_rows(edit.removed, edit.added, edit.before.rows, rows)
        return self._on(edit.after, result)

    def _on(self, table: Table, result: Thresholded[Members]) -> Self:
        shared = self._no_difference if table.properties is self.names else []
        return type(self)(table.properties, table, result, self.target_columns, shared)

    def difference(self, earlier: Self) -> Difference:
        """Return the members that were lost and gained."""
        if self.result is not earlier.result or self.names is not earlier.names:
            return self._difference(earlier)
        if not self._no_difference:
            self._no_difference.append(self._difference(earlier))
        return self._no_difference[0]

    @abstractmethod
    def _difference(self, earlier: Self) -> Difference:
        """Compare the members with those of an earlier state."""

    def _column_targets(self, table: Table) -> list[int]:
        scaled = table.scaling.columns if table.scaling and self.target_columns else {}
        names = (name for column in self.target_columns for name in scaled.get(column, ()))
        return [a for a in map(table.properties.find, names) if a is not None]

    def packed(self) -> Packed:
        """Return the options as a header, and the members, those in reserve too, as blocks."""
        kept, given = self.result.kept, self.result.min_support
        extra, blocks = self._pack_members()
        header = {
            "targets": None if self.targets is None else list(self.targets),
            "target_columns": list(self.target_columns),
            "min_support": given
            if isinstance(given, int)
            else [given.numerator, given.denominator],
            "floor": kept.restriction.min_support,
            "max_premise": kept.restriction.max_premise,
            "limit": kept.options.limit,
        }
        if self.table is None:
            header["properties"] = list(self.names.listed)
        return Packed(header | extra, blocks)

    @classmethod
    def unpacked(cls, packed: Packed, table: Table | None) -> Self:
        """Read what `packed` gave."""
        header = packed.header
        names = Names(header["properties"]) if table is None else table.properties
        targets, given, max_premise = (
            header["targets"],
            header["min_support"],
            header["max_premise"],
        )
        restriction = Restriction(
            None if targets is None else names.set_of(targets),
            whole_number("floor", header["floor"]),
            None if max_premise is None else whole_number("max_premise", max_premise),
        )
        options = check_build_options(cls.limit_name, header["limit"])
        kept = cls._unpack_members(packed, len(names)).changed(
            restriction=restriction, options=options
        )
        result = Thresholded(
            kept,
            kept.members,
            check_min_support(Fraction(*given) if isinstance(given, list) else given),
        )
        return cls(
            names,
            table,
            result if table is None else result.showing(kept, table.rows),
            tuple(header["target_columns"]),
        )

    @abstractmethod
    def _pack_members(self) -> tuple[dict[str, Any], list[Block]]:
        """Return the entries of the header that only this kind of state has, and the blocks."""

    @classmethod
    @abstractmethod
    def _unpack_members(cls, packed: Packed, width: int) -> Maintained[Members]:
        """Read what `_pack_members` gave."""
