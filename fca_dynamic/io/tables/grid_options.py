"""A grid of cells as CSV, a workbook, Markdown or a data frame gives it, and the user's options."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ...model.column import Column
from ...model.names import listed
from ...model.scales import Scale, require_missing
from ...model.scaling import Scaling


class Grid(NamedTuple):
    """Rows of text cells, with the number of the line on which each begins."""

    rows: Sequence[list[str]]
    numbers: Sequence[int]
    rest: Sequence[Column] = ()
    """In a long and regular file, all the further lines, by column."""
    categories: frozenset[int] = frozenset()
    """The positions of the columns that are declared to hold categories."""
    delimiter: str | None = None

    @property
    def rest_lines(self) -> range:
        """The numbers of those further lines."""
        first = self.numbers[-1] + 1 if self.rest else 0
        return range(first, first + len(self.rest[0].codes) if self.rest else 0)

    def whole(self) -> Grid:
        """Return the grid with the further lines as rows."""
        if not self.rest:
            return self
        columns = ([cell or "" for cell in column.cells()] for column in self.rest)
        rows = [*self.rows, *map(list, zip(*columns, strict=True))]
        return self._replace(rows=rows, numbers=[*self.numbers, *self.rest_lines], rest=())


class Earlier(NamedTuple):
    """How the first records of a table were read, and the names of their columns or items."""

    frmat: str | None
    options: Mapping[str, Any]
    names: Collection[str]
    wanted: Mapping[str, bool] | None = None
    """If later records are read only in part: the columns to read, and whether each is required."""


NOTHING_EARLIER = Earlier(None, {}, ())


class OrderColumns(NamedTuple):
    """The columns of order lines that make the key of a basket, and the column of the item."""

    keys: tuple[str, ...]
    item: str


@dataclass(frozen=True)
class GridOptions:
    """What the caller says about a grid. `None` leaves it to the content. See docs/formats.md."""

    scale: Any = None
    missing: str | None = None
    decimal: str | None = None
    names: Sequence[str] | None = None
    header: bool | None = None
    object_names: bool | None = None
    pairs: Any = None
    title_lines: int | None = None
    empty_rows: bool | None = None
    short_rows: bool | None = None
    notes: bool | None = None
    day_first: bool | None = None
    total_row: bool | None = None
    earlier: Earlier = NOTHING_EARLIER

    def __post_init__(self) -> None:
        scale = self.scale
        if isinstance(scale, Mapping):
            for column, chosen in scale.items():
                if not (
                    chosen is None or isinstance(chosen, Scale) or chosen in ("auto", "nominal")
                ):
                    raise TypeError(
                        f"the scale of {column!r} is one of fca_dynamic.scales, 'auto' or None, "
                        f"not {chosen!r}"
                    )
        elif not isinstance(scale, Scaling | Scale) and scale not in (None, "nominal", "auto"):
            raise ValueError(
                "scale is 'auto', 'nominal', a mapping by column or a context's scaling, "
                f"not {scale!r}"
            )
        require_missing(self.missing)
        if (self.missing or self.decimal) and scale is None:
            raise ValueError(
                "missing and decimal are about many-valued columns. Pass scale='auto' too."
            )
        if self.decimal not in (None, ".", ","):
            raise ValueError(f"decimal is '.' or ',', not {self.decimal!r}")
        if self.names is not None:
            object.__setattr__(self, "names", tuple(map(str, listed(self.names, "column names"))))
        if self.title_lines is not None and (
            not isinstance(self.title_lines, int) or self.title_lines < 0
        ):
            raise ValueError(f"title_lines is a count, not {self.title_lines!r}")
        if self.order_columns and scale is not None:
            raise ValueError("order lines are baskets, so there is no scale to give with pairs=")

    @property
    def order_columns(self) -> OrderColumns | None:
        """The columns that `pairs` names, if it does."""
        pairs = self.pairs
        if pairs is None or pairs in (True, False):
            return None
        if isinstance(pairs, str) or not isinstance(pairs, Sequence) or len(pairs) != 2:
            raise TypeError(
                f"pairs is True, False or two columns as in ('order', 'item'), not {pairs!r}"
            )
        keys = pairs[0] if isinstance(pairs[0], list | tuple) else [pairs[0]]
        if not keys:
            raise ValueError("pairs names no column for the key")
        return OrderColumns(tuple(map(str, keys)), str(pairs[1]))

    @property
    def scaled(self) -> bool:
        """Whether the cells are values to scale, and not crosses."""
        return self.scale is not None
