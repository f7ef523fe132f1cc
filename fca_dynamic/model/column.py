"""A column of raw records, held as its distinct cells and a code for each record."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from itertools import compress, count
from typing import Any, NamedTuple

from ..kernel import Codes, code_values
from .marks import Cell

CATEGORIES = "categories"
STRINGS = "strings"
NUMBERS = "numbers"


class Column(NamedTuple):
    """`values` are the distinct cells, and `counts` says how often each of them occurs."""

    values: Sequence[Cell]
    counts: Codes
    codes: Codes
    declared: str | None = None
    """`CATEGORIES` or `STRINGS` if its source says so, whatever the values look like.

    `NUMBERS` are typed, and so have a decimal point and no marks for thousands.
    """

    @classmethod
    def of(cls, cells: Sequence[Cell], declared: str | None = None) -> Column:
        """Number some cells."""
        return cls(*code_values(cells), declared)

    def cells(self) -> list[Cell]:
        """Return the cell of each record."""
        return list(map(self.values.__getitem__, self.codes))

    def texts(self) -> list[str]:
        """Return the stripped text of each record, which is blank for a missing value."""
        return list(map(self.stripped_values().__getitem__, self.codes))

    def stripped_values(self) -> Sequence[str]:
        """Return the same for each of `values`."""
        values: Any = self.values
        return list(map(str.strip, values)) if all(values) else [(v or "").strip() for v in values]

    def position(self, cell: Cell) -> int:
        """Return the position of the first record with a cell, given as it is or stripped."""
        stripped = (cell or "").strip()
        codes = [i for i, value in enumerate(self.values) if (value or "").strip() == stripped]
        return min(map(self.codes.index, codes), default=0)

    def between(self, above: Sequence[Cell], below: Sequence[Cell]) -> Column:
        """Return the column with some cells in front of it, and some behind it."""
        wanted = {*above, *below}
        values = list(self.values)
        codes_wanted = compress(count(), map(wanted.__contains__, values))
        code_of = {values[code]: code for code in codes_wanted}
        counts = array("I", self.counts)
        for cell in (*above, *below):
            if cell not in code_of:
                code_of[cell] = len(values)
                values.append(cell)
                counts.append(0)
            counts[code_of[cell]] += 1
        codes = array("I", map(code_of.__getitem__, above))
        codes.extend(self.codes)
        codes.extend(map(code_of.__getitem__, below))
        return Column(values, counts, codes, self.declared)
