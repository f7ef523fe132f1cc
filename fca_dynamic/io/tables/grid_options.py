"""A grid of cells as CSV, a workbook, Markdown or a data frame gives it, and the user's options."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

from ...model.column import Column
from ...model.names import listed
from ...scaling.scales import Scale, require_missing
from ...scaling.scaling import Scaling

ONLY_RECORDS = {
    "header": True,
    "title_lines": 0,
    "note_lines": 0,
    "footer_lines": 0,
    "pairs": False,
}
"""The layout of a format that declares its columns, and has nothing but records under them."""


class Grid(NamedTuple):
    """Rows of text cells, with the number of the line on which each begins."""

    rows: Sequence[list[str]]
    numbers: Sequence[int]
    middle: Sequence[Column] = ()
    """In a long and regular file, the lines between its first and its last ones, by column."""
    middle_at: int = 0
    """The position among `rows` of the first row after those lines."""
    delimiter: str | None = None
    options: Mapping[str, Any] = {}
    """The options of the layout that its format declares."""
    types: Mapping[int, str] = {}
    """What the column at each position is declared to hold. See `Column.declared`."""

    @property
    def middle_lines(self) -> range:
        """The numbers of the lines in the middle."""
        if not self.middle:
            return range(0)
        end = self.numbers[self.middle_at]
        return range(end - len(self.middle[0].codes), end)

    def whole(self) -> Grid:
        """Return the grid with the lines in the middle as rows."""
        if not self.middle:
            return self
        at = self.middle_at
        columns = ([cell or "" for cell in column.cells()] for column in self.middle)
        rows = [*self.rows[:at], *map(list, zip(*columns, strict=True)), *self.rows[at:]]
        numbers = [*self.numbers[:at], *self.middle_lines, *self.numbers[at:]]
        return self._replace(rows=rows, numbers=numbers, middle=(), middle_at=0)


class OrderColumns(NamedTuple):
    """The columns of order lines that make the key of a basket, and the column of the item."""

    keys: tuple[str, ...]
    item: str


def require_counts(options: Any) -> None:
    """Refuse a number of lines that is no count."""
    for name in "title_lines", "note_lines", "footer_lines":
        lines = getattr(options, name)
        if lines is not None and (not isinstance(lines, int) or lines < 0):
            raise ValueError(f"{name} is a count, not {lines!r}")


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
    note_lines: int | None = None
    footer_lines: int | None = None
    separator: str | None = None
    _wanted: Mapping[str, bool] | None = None
    """If records are read only in part: the columns to read, and whether each is required."""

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
        if (self.missing or self.decimal or self.day_first is not None) and scale is None:
            raise ValueError(
                "missing, decimal and day_first are about many-valued columns. "
                "Pass scale='auto' too."
            )
        if self.decimal not in (None, ".", ","):
            raise ValueError(f"decimal is '.' or ',', not {self.decimal!r}")
        if self.names is not None:
            object.__setattr__(self, "names", tuple(map(str, listed(self.names, "column names"))))
        require_counts(self)
        if self.pairs and scale is not None:
            raise ValueError(
                "pairs and order lines are baskets, so there is no scale to give with pairs="
            )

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


GRID_OPTIONS = frozenset(field.name for field in fields(GridOptions) if field.name[0] != "_")
