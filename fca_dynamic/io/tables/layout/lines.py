"""The lines of a grid whose layout is being decided."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from operator import itemgetter

from ....model.column import Column
from ....scaling.scaling import Scaling
from ...source import Source
from ..evidence import Cells
from ..grid_options import Grid, GridOptions

SAMPLE = 200
"""So many lines are weighed. The rest must only fit."""


class Lines:
    """A grid with its options. `kept` are the positions of the rows that are still in play.

    The rows from `start` to `end` lie between those that were `skipped` at the top and the foot.
    """

    def __init__(self, source: Source, grid: Grid, options: GridOptions) -> None:
        self.source = source
        self.grid = grid
        self.options = options
        self.scaling = options.scale if isinstance(options.scale, Scaling) else None
        self.kept = [i for i, cells in enumerate(grid.rows) if any(map(str.strip, cells))]
        self.start = 0
        self.end = len(grid.rows)
        self.skipped: list[Cells] = []

    def skip_first(self, count: int) -> None:
        """Take some filled rows at the top out of play."""
        for i in self.kept[:count]:
            self.skipped.append(self.grid.rows[i])
            self.start = i + 1
        del self.kept[:count]

    def skip_last(self, count: int) -> None:
        """Take some filled rows at the foot out of play, and the blank ones above them."""
        for _ in range(min(count, len(self.kept))):
            self.skipped.append(self.grid.rows[self.kept.pop()])
            self.end = self.kept[-1] + 1 if self.kept else self.start

    @property
    def rows(self) -> list[Cells]:
        """The rows that are still in play, apart from the middle of a long file."""
        return list(map(self.grid.rows.__getitem__, self.kept))

    @property
    def sample(self) -> list[Cells]:
        """The first of them."""
        return [self.grid.rows[i] for i in self.kept[:SAMPLE]]

    @property
    def both_ends(self) -> Sequence[Cells]:
        """The first and the last rows in play, with the blank ones among them."""
        rows = self.grid.rows[self.start : self.end]
        return [*rows[:SAMPLE], *rows[SAMPLE:][-SAMPLE:]]

    @property
    def line(self) -> int:
        """The number of the first line that is still in play."""
        return self.number(0) if self.kept else 1

    def number(self, place: int) -> int:
        """Return the number of the line that has some place among those in play."""
        return self.grid.numbers[self.kept[place]]

    def numbers(self) -> Sequence[int]:
        """Return the number of each line in play."""
        numbers = list(map(self.grid.numbers.__getitem__, self.kept))
        middle = self.grid.middle_lines
        if middle and numbers[-1] - numbers[0] + 1 == len(numbers) + len(middle):
            return range(numbers[0], numbers[-1] + 1)
        at = bisect_left(self.kept, self.grid.middle_at)
        return [*numbers[:at], *middle, *numbers[at:]]

    @property
    def given_names(self) -> Sequence[str]:
        """The names of the columns, if the caller or the first file without a header gave them."""
        return self.options.names or (self.scaling._order if self.scaling else ())

    def columns(self, positions: Sequence[int]) -> dict[int, Column]:
        """Return the cells in play at some positions, with blanks for rows that end too soon."""
        width = max(positions, default=0) + 1
        rows = self.rows
        if min(map(len, rows), default=width) < width:
            rows = [[*cells, *[""] * (width - len(cells))] for cells in rows]
        at = bisect_left(self.kept, self.grid.middle_at)
        columns = {}
        for position in positions:
            cells = list(map(itemgetter(position), rows))
            if position < len(self.grid.middle):
                columns[position] = self.grid.middle[position].between(cells[:at], cells[at:])
            else:
                columns[position] = Column.of(cells, self.grid.types.get(position))
        return columns

    def column(self, position: int) -> Column:
        """Return the same for one position."""
        return self.columns([position])[position]

    def is_used(self, position: int) -> bool:
        """Return whether a column has any cell that is not blank."""
        rows = map(self.grid.rows.__getitem__, self.kept)
        if any(cells[position].strip() for cells in rows if position < len(cells)):
            return True
        middle = self.grid.middle[position : position + 1]
        return any((cell or "").strip() for column in middle for cell in column.values)
