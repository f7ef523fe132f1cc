"""The columns of a scaled table, as dependencies see them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from ...caching import cached
from ...kernel import Agreements
from ...kernel.bits import members
from ...model.column_scale import LEFT_OUT, YES_OR_NO
from ...model.names import Names
from ...model.notation import join_names, quoted_if_needed
from ...model.scaling import Scaling
from ...model.table import Table

_NUMBERED_TWIN = re.compile(r"(.*) \([0-9]+\)", re.DOTALL)  # as a reader renames a repeated name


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
        if scale.kind != LEFT_OUT and (own[scale.column] or not scale.labels())
    ]


class TableColumns:
    """Some columns of a table. It counts supports as the rows of a table do."""

    def __init__(self, table: Table, names: Names) -> None:
        self.table = table
        self.names = names

    def __len__(self) -> int:
        return len(self.table)

    @cached
    def _column_of(self) -> list[int]:
        """The position of each attribute's column, or -1."""
        properties = self.table.properties.positions
        own = scaling_of(self.table).columns
        column_of = [-1] * len(properties)
        for position, column in enumerate(self.names.listed):
            for name in own[column]:
                column_of[properties[name]] = position
        return column_of

    def agreements(self) -> Agreements:
        """Return them for the kernel. They take as much memory as the table, and are not kept."""
        return Agreements(self.table.rows, self._column_of, len(self.names))

    def supports(self, premises: Iterable[int]) -> list[int]:
        """Return, for each set of columns, how many records repeat the values of an earlier one."""
        return self.agreements().supports(premises)

    @cached
    def naming_key(self) -> str | None:
        """The column that names the objects, unless a name came twice and had to be numbered."""
        objects = self.table.objects
        column = scaling_of(self.table)._name_column
        twins = filter(None, map(_NUMBERED_TWIN.fullmatch, objects if column else ()))
        has_twins = any(objects.find(twin[1]) is not None for twin in twins)
        return None if has_twins else column or None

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
        if crosses := [a for a in members(self.table.row(name)) if self._column_of[a] == position]:
            return tuple(self.table.properties.listed[a] for a in crosses)
        scales = scaling_of(self.table)._scales
        is_yes_or_no = any(scale.column == column and scale.kind == YES_OR_NO for scale in scales)
        return (f"not {column}" if is_yes_or_no else f"{column}=?",)
