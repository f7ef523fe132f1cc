"""What the caller says about the cells of a file or a frame."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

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
    note_lines: int | None = None
    footer_lines: int | None = None
    separator: str | None = None
    objects: Any = None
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
        for name in "title_lines", "note_lines", "footer_lines":
            lines = getattr(self, name)
            if lines is not None and (not isinstance(lines, int) or lines < 0):
                raise ValueError(f"{name} is a count, not {lines!r}")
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
    def saved_pairs(self) -> Any:
        """The option `pairs` as a saved file gives it back, with lists in place of tuples."""
        wanted = self.order_columns
        return [list(wanted.keys), wanted.item] if wanted else self.pairs

    @property
    def is_of_pairs(self) -> bool:
        """Whether each record is an object and one of its properties."""
        return bool(self.pairs) and not self.order_columns

    @property
    def order_of_columns(self) -> Sequence[str]:
        """The columns of a kept scaling, in the order of a first file that had no header."""
        return self.scale._order if isinstance(self.scale, Scaling) else ()

    @property
    def scaled(self) -> bool:
        """Whether the cells are values to scale, and not crosses."""
        return self.scale is not None


GRID_OPTIONS = frozenset(field.name for field in fields(GridOptions) if field.name[0] != "_")
