"""The columns of a scaled table, as dependencies see them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import compress

from ...algorithms.dependencies import refuting
from ...algorithms.runtime.options import BuildOptions
from ...caching import cached
from ...kernel import Agreements, Family
from ...kernel.bits import members
from ...model.names import Names, listed, unknown
from ...model.notation import join_names, quoted_if_needed
from ...model.table import Table
from ...scaling.column_scale import LEFT_OUT, YES_OR_NO
from ...scaling.scaling import Scaling

_NUMBERED_TWIN = re.compile(r"(.*) \(([0-9]{1,9})\)", re.DOTALL)  # a name that came again


def scaling_of(table: Table) -> Scaling:
    """Return the scaling of a table, or say how to get one."""
    if table.scaling is None:
        raise ValueError(
            "dependencies are between the columns of raw records, and this table has only crosses. "
            "Load it with scale='nominal', or use a basis for its implications."
        )
    return table.scaling


def column_names(table: Table) -> list[str]:
    """Return the columns, but those that were left out or have lost all their properties."""
    scaling = scaling_of(table)
    own = scaling.columns
    return [
        scale.column
        for scale in scaling._scales
        if scale.kind != LEFT_OUT and (own[scale.column] or not (scale.labels() or scale.removed))
    ]


class TableColumns:
    """The columns of the raw records behind a table, and which records agree on them."""

    def __init__(self, table: Table, names: Names) -> None:
        self.table = table
        self.names = names

    def __len__(self) -> int:
        return len(self.table)

    @cached
    def column_of(self) -> list[int]:
        """The position of each attribute's column, or -1.

        A property that was made by hand belongs to a column if it is named like its categories.
        """
        properties = self.table.properties.positions
        scaling = scaling_of(self.table)
        own = scaling.columns
        column_of = [-1] * len(properties)
        for position, column in enumerate(self.names.listed):
            for name in own[column]:
                column_of[properties[name]] = position
        if -1 in column_of:
            nominal = set(scaling._nominal_columns()).intersection(self.names.listed)
            for name, a in properties.items():
                column, equals, _ = name.partition("=")
                if column_of[a] < 0 and equals and column in nominal:
                    column_of[a] = self.names.position(column)
        return column_of

    def agreements(self) -> Agreements:
        """Return the columns coded for comparing records. That copy is large, and is not kept."""
        return Agreements(self.table.rows, self.column_of, len(self.names))

    def supports(self, premises: Iterable[int]) -> list[int]:
        """Return, for each set of columns, how many records repeat the values of an earlier one."""
        return self.agreements().supports(premises)

    @cached
    def _twins(self) -> tuple[str, ...]:
        """Two objects that came with the same name, so that one had to be numbered; or none."""
        objects = self.table.objects
        for twin in filter(None, map(_NUMBERED_TWIN.fullmatch, objects)):
            number = int(twin[2])
            earlier = twin[1] if number == 2 else f"{twin[1]} ({number - 1})"
            if objects.find(earlier) is not None:
                return earlier, twin[0]
        return ()

    @property
    def naming_key(self) -> str | None:
        """The column that names the objects, unless a name came twice."""
        column = scaling_of(self.table)._name_column
        return column if column and not self._twins else None

    def agreeing_on(self, columns: Sequence[str]) -> tuple[str, ...]:
        """Return two records that agree on some columns, which have been lost as a key."""
        if scaling_of(self.table)._name_column in columns:
            return self._twins
        identity = len(self.names)
        key = Family(identity + 1, {identity: [self.names.set_of(columns)]})
        slots, *_ = refuting(self.agreements(), key, None, BuildOptions()).values()
        return self.table.objects.at(slots)

    def keys_lost(self, naming_key: str | None, keys: list[int]) -> list[tuple[str, ...]]:
        """Return those keys of an earlier table on which two records of this one agree."""
        lost = list(map(self.names.of, compress(keys, self.supports(keys)))) if keys else []
        return [(naming_key,), *lost] if naming_key and not self.naming_key else lost

    def set_of(self, columns: Iterable[str]) -> int:
        """Return some columns as a bit set, or raise an error that suggests a near one."""
        given = listed(columns, "columns")
        for column in given:
            if column == scaling_of(self.table)._name_column:
                raise KeyError(
                    f"the column {column!r} names the objects, so it is only tested as a key. "
                    "Load the records with object_names=False to compare it like the others."
                )
            if self.names.find(column) is None:
                raise unknown("column", column, self.names.listed)
        return self.names.set_of(given)

    def shown(self, pair: Sequence[str], premise: Sequence[str], conclusion: str) -> str:
        """Say what two records share, and how they differ."""
        older, younger = pair
        shared = join_names(value for column in premise for value in self._values(older, column))
        first, second = (join_names(self._values(name, conclusion)) for name in pair)
        names = quoted_if_needed(older), quoted_if_needed(younger)
        both = f"both have {shared}, but " if premise else ""
        return f"{both}{names[0]} has {first} and {names[1]} has {second}"

    def _values(self, name: str, column: str) -> tuple[str, ...]:
        position = self.names.position(column)
        if crosses := [a for a in members(self.table.row(name)) if self.column_of[a] == position]:
            return tuple(self.table.properties.listed[a] for a in crosses)
        scales = scaling_of(self.table)._scales
        is_yes_or_no = any(scale.column == column and scale.kind == YES_OR_NO for scale in scales)
        return (f"not {column}" if is_yes_or_no else f"{column}=?",)
