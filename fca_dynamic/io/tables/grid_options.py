"""A grid of cells as CSV, a workbook, Markdown or a data frame gives it, and the user's options."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ...model.names import listed
from ...model.scales import Scale, require_missing
from ...model.scaling import Scaling


class Grid(NamedTuple):
    """Rows of text cells, with the number of the line on which each begins."""

    rows: Sequence[list[str]]
    numbers: Sequence[int]


@dataclass(frozen=True)
class GridOptions:
    """What the caller says about a grid. `None` leaves it to the content. See docs/formats.md."""

    scale: Any = None
    missing: str | None = None
    decimal: str | None = None
    names: Sequence[str] | None = None
    header: bool | None = None
    object_names: bool | None = None
    pairs: bool | None = None
    title_lines: int | None = None
    empty_rows: bool | None = None
    short_rows: bool | None = None
    notes: bool | None = None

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

    @property
    def scaled(self) -> bool:
        """Whether the cells are values to scale, and not crosses."""
        return self.scale is not None
