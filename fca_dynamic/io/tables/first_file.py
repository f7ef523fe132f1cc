"""What a table knows of how its first records were read."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from ...model.names import normalized
from ...model.reading import SkippedLines
from ...model.table import Table
from ...scaling.scaling import Scaling
from .evidence import Row, filled, outline

Options = dict[str, Any]
"""Options of a reader. One that is absent or `None` is left to the content, unlike `False` or 0."""


class FirstFile(NamedTuple):
    """The reading of a table, with the names and the lines by which a later file is checked."""

    frmat: str | None
    options: Mapping[str, Any]
    names: Collection[str]
    """The columns of raw records, and else the properties."""
    skipped_lines: SkippedLines | None = None
    scaling: Scaling | None = None
    wanted: Mapping[str, bool] | None = None
    """If later records are read only in part: the columns to read, and whether each is required."""

    @classmethod
    def of(cls, table: Table) -> FirstFile:
        """Return it for a table."""
        frmat, options, _ = table.reading or (None, {}, ())
        names = cls.of_scaling(table.scaling).names if table.scaling else table.properties.positions
        return cls(frmat, options, names, table.skipped_lines, table.scaling)

    @classmethod
    def of_scaling(cls, scaling: Scaling) -> FirstFile:
        """Return it for records of which only the scaling is known."""
        header = {"header": False} if scaling._order else {}
        return cls(None, header, set(map(normalized, scaling.columns)), SkippedLines(), scaling)

    @property
    def has_columns(self) -> bool:
        """Whether it had raw records or order lines, whose header a later file must repeat."""
        return bool(self.scaling or isinstance(self.options.get("pairs"), list | tuple))

    def kept(self, *names: str) -> Options:
        """Return those of some options that it has."""
        return {name: self.options[name] for name in names if name in self.options}

    def options_of_columns(self) -> Options:
        """Return those options that say what its columns mean, in any format."""
        if self.scaling:
            return self.kept("decimal", "day_first") | {"_wanted": self.wanted}
        return self.kept("pairs", "separator") if self.has_columns else {}

    def knows(self, cells: Row) -> bool:
        """Return whether some cell is one of its names."""
        return any(text in self.names for text in filled(cells))

    def resembles_skipped(self, cells: Row) -> bool:
        """Return whether a line is like one of the first file that was no record."""
        return self.skipped_lines is not None and outline(cells) in self.skipped_lines.outlines
