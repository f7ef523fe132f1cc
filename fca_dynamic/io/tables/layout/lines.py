"""The lines of a grid whose layout is being decided."""

from __future__ import annotations

from collections.abc import Sequence

from ....model.scaling import Scaling
from ...source import Source
from ..evidence import Cells, column
from ..grid_options import Grid, GridOptions

SAMPLE = 200
"""So many lines are weighed. The rest must only fit."""


class Lines:
    """A grid with its options. `kept` are the positions of the rows that are still in play."""

    def __init__(self, source: Source, grid: Grid, options: GridOptions) -> None:
        self.source = source
        self.grid = grid
        self.options = options
        self.earlier = options.earlier
        self.scaling = options.scale if isinstance(options.scale, Scaling) else None
        self.kept = [i for i, cells in enumerate(grid.rows) if any(map(str.strip, cells))]

    @property
    def sample(self) -> list[Cells]:
        """The first rows that are still in play."""
        return [self.grid.rows[i] for i in self.kept[:SAMPLE]]

    @property
    def line(self) -> int:
        """The number of the first line that is still in play."""
        return self.grid.numbers[self.kept[0]] if self.kept else 1

    @property
    def given_names(self) -> Sequence[str]:
        """The names of the columns, if the caller or the first file without a header gave them."""
        return self.options.names or (self.scaling._order if self.scaling else ())

    def column(self, position: int) -> list[str]:
        """Return the stripped cells at one position, down to the end of the file."""
        cells = column([self.grid.rows[i] for i in self.kept], position)
        rest = self.grid.rest
        return cells + rest[position].texts() if position < len(rest) else cells

    def is_used(self, position: int) -> bool:
        """Return whether a column has any cell that is not blank."""
        rows = map(self.grid.rows.__getitem__, self.kept)
        if any(cells[position].strip() for cells in rows if position < len(cells)):
            return True
        rest = self.grid.rest
        return position < len(rest) and any((cell or "").strip() for cell in rest[position].values)
