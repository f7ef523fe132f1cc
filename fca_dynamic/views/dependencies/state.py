"""The state of the dependencies between the columns of a table."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from ...algorithms import routes
from ...algorithms.algorithm import Algorithm, Result
from ...algorithms.dependencies import Discovery, Sample
from ...algorithms.live_basis import DirectBasis
from ...algorithms.paper.roles import DIRECT, ORIGINAL, AttributeRoles
from ...algorithms.runtime.members import exchange
from ...algorithms.runtime.options import REBUILD
from ...algorithms.runtime.specification import Specification
from ...caching import cached
from ...errors import LimitError
from ...kernel import Family, Rows
from ...kernel.bits import full_mask, members
from ...live.edit import Edit
from ...live.packed import Packed
from ...model.implication import Implication
from ...model.names import Names
from ...model.notation import counted
from ...model.table import Table
from ..implications import NamedFamily, NamedImplications
from ..state import State, stored_specification
from .columns import TableColumns, column_names
from .difference import DependencyDifference

if TYPE_CHECKING:
    from typing_extensions import Self

DEPENDENCIES = "dependencies"


class NamedDependencies(NamedFamily):
    """Implications between columns."""

    noun = "dependency"

    def by_support(self) -> list[Implication]:
        """Return the dependencies, the best supported first, and of those the shortest."""
        return [Implication(rule.premise, *rule.conclusions) for rule in self.written(sort=True)]


@dataclass(frozen=True, eq=False)
class DependencyState(State[Family, NamedImplications[Any]]):
    """The minimal dependencies. Its names are those of the columns, and its targets among them."""

    type_name = DEPENDENCIES
    limit_name = "max_implications"

    table: Table
    columns: TableColumns = field(kw_only=True)
    sample: Sample = field(kw_only=True)

    @staticmethod
    def algorithm_type(specification: Specification) -> type[Algorithm[Any]]:
        """Return the algorithm that keeps the basis of the sample."""
        return DirectBasis

    @classmethod
    def first(
        cls, table: Table, specification: Specification, targets: Iterable[str] | None = None
    ) -> Self:
        """Build the first state for a table."""
        names = column_names(table)
        if not names:
            raise ValueError("dependencies need a column, and all have been left out or removed")
        columns = TableColumns(table, Names(names))
        wanted = None if targets is None else columns.set_of(targets)
        specification = specification._replace(targets=wanted)
        return cls._found(specification, columns, Discovery.build)

    @classmethod
    def _found(
        cls,
        specification: Specification,
        columns: TableColumns,
        search: Callable[[Discovery], Sample],
    ) -> Self:
        """Return the state that a search gives. On its way, the basis may pass the limit."""
        names = columns.names
        table = columns.table
        options = specification.options
        identity = 1 << len(names)
        of_the_sample = specification._replace(
            kind=DIRECT,
            options=options._replace(limit=options.most_candidates),
            targets=None if specification.targets is None else specification.targets | identity,
        )
        agreements = columns.agreements()
        try:
            sample = search(Discovery(of_the_sample, agreements, len(names) + 1, table.objects.at))
            shown = sample.dependencies.resized(len(names))
            options.check(len(shown))
        except LimitError:
            raise LimitError(
                f"there would be more than max_implications={options.limit:,} dependencies, so "
                "nothing was changed. Restrict them with targets or max_premise, or raise "
                "max_implications."
            ) from None
        return cls(specification, names, table, Result(shown), columns=columns, sample=sample)

    def built(self, table: Table) -> Self:
        """Return the state for any table, with the targets that it still has."""
        targets = self.targets and set(self.targets).intersection(column_names(table))
        return self.first(table, self.specification, targets)

    def advanced(self, edit: Edit) -> Self:
        """Return the state after an edit. One of a column may change any agree set."""
        before, after, delta, _ = edit
        if delta is None or (delta.emptied_columns and self._has_the_columns_of(after)):
            renamed = self._renamed(after, in_the_same_slots=delta is None)
            is_alike = renamed.columns.namesakes == self.columns.namesakes
            return renamed if is_alike else self.built(after)
        if delta.positions is not None or not self._has_the_columns_of(after):
            return self.built(after)
        columns = TableColumns(after, self.names)
        if columns.column_of[: len(before.properties)] != self.columns.column_of:
            return self.built(after)
        # A changed record counts as one that went and came. The really new ones stand last.
        gone = before.objects.at(delta.removed_slots)
        changed = [slot for slot in map(after.objects.find, gone) if slot is not None]
        came = len(delta.added) - len(changed)
        new_slots = [*changed, *after.rows.slots_between(len(after) - came, len(after))]

        def update(discovery: Discovery) -> Sample:
            return discovery.update(self.sample, set(gone), new_slots)

        state = self._found(self.specification, columns, update)
        # The old members are edited into the new ones, so that the two states share their memory.
        return replace(state, result=Result(exchange(self.members, self.members, state.members)))

    def _has_the_columns_of(self, table: Table) -> bool:
        return tuple(column_names(table)) == self.names.listed

    def named_targets(self) -> int:
        """Return no property, since its targets are columns."""
        return 0

    def _renamed(self, table: Table, *, in_the_same_slots: bool) -> Self:
        """Return it for the same records. They keep either their slots or else their names."""

        def renamed(pair: tuple[str, ...]) -> tuple[str, ...]:
            return table.objects.at(map(self.table.objects.require, pair))

        pairs = self.sample.pairs
        if in_the_same_slots and table.objects is not self.table.objects:
            pairs = {agree_set: renamed(pair) for agree_set, pair in pairs.items()}
        sample = self.sample._replace(pairs=pairs)
        return replace(self, table=table, columns=TableColumns(table, self.names), sample=sample)

    @cached
    def named(self) -> NamedDependencies:
        """The members with their names and supports."""
        return NamedDependencies(self.names, self.members, self.columns)

    @cached
    def key_sets(self) -> list[int]:
        """The minimal keys as bit sets: what determines a last column that numbers the records."""
        keys: list[int] = self.sample.outcome.result.members.premises(len(self.names))
        return keys

    @cached
    def keys(self) -> tuple[tuple[str, ...], ...]:
        """The minimal keys by name, the shortest first."""
        shortest_first = sorted(self.key_sets, key=lambda key: (key.bit_count(), members(key)))
        return tuple(map(self.names.of, shortest_first))

    def headline(self) -> str:
        """Say in a line what the dependencies are."""
        size = counted(len(self.members), "dependency")
        between = f"{size} between {counted(len(self.names), 'column')}"
        return ", ".join([between, *self.describe_restriction()])

    def difference(self, earlier: Self) -> DependencyDifference:
        """Return the dependencies and the keys that were lost and gained."""
        return DependencyDifference(earlier, self)

    _difference = difference

    def packed(self) -> Packed:
        """Return the pairs in the header, and their agree sets and their basis as blocks."""
        pairs, rows, (result, work, _) = self.sample
        own = {"columns": list(self.names.listed), "work": work, "pairs": list(pairs.values())}
        return Packed(super().packed().header | own, [result.members.tobytes(), rows.tobytes()])

    @classmethod
    def unpacked(cls, packed: Packed, table: Table | None) -> Self:
        """Read what `packed` gave."""
        if table is None:
            raise ValueError("dependencies need a table")
        names = Names(column_names(table))
        specification = stored_specification(cls, packed.header, names)
        columns = TableColumns(table, names)
        if table.name_column and "columns" not in packed.header:
            return cls._with_the_column_of_names(specification, columns)
        width = len(names) + 1
        rows = Rows.frombytes(width, packed.blocks[1])
        stored = [(older, younger) for older, younger in packed.header["pairs"]]
        pairs: dict[int, tuple[str, ...]] = dict(zip(rows.tolist(), stored, strict=True))
        if len(pairs) < len(rows) or any(table.objects.find(g) is None for p in stored for g in p):
            raise ValueError("the pairs are not those of the table")
        roles = AttributeRoles(DIRECT, ORIGINAL, width, None, full_mask(width))
        result = Result(Family.frombytes(width, packed.blocks[0]), roles)
        sample = Sample(pairs, rows, routes.Outcome(result, int(packed.header["work"]), REBUILD))
        shown = Result(sample.dependencies.resized(len(names)))
        return cls(specification, names, table, shown, columns=columns, sample=sample)

    @classmethod
    def _with_the_column_of_names(cls, specification: Specification, columns: TableColumns) -> Self:
        """Build anew what version 4 stored without that column. It may need a higher limit."""
        options = specification.options
        unlimited = specification._replace(options=options._replace(limit=sys.maxsize >> 8))
        state = cls._found(unlimited, columns, Discovery.build)
        options = options._replace(limit=max(options.limit, len(state.members)))
        return replace(state, specification=specification._replace(options=options))
