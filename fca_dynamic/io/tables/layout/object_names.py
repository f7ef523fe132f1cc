"""The tests for the first column: whether it names the objects, or is data like the others."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Set

from ....caching import cached
from ....model.column import Column
from ....model.marks import digit_of
from ...source import Source, brief
from .. import evidence
from ..checks import many_valued
from ..evidence import NAME_WORDS, VARIABLE_WORDS, filled
from ..grid_options import GridOptions
from .lines import Lines

_FEW_ROWS = 8  # so few distinct values may be categories as well as names
_ADVICE = "Pass object_names=True if it names the objects, or object_names=False."


def position_of_names(lines: Lines, columns: Mapping[int, str], line: int) -> int | None:
    """Return which column of a grid names the objects, if one does. The header is in some `line`.

    That is the first, or the one that named the objects of the first records, wherever it is now.
    """
    options = lines.options
    is_ruled_out = options.object_names is not None and not options.object_names
    if options.order_columns or is_ruled_out:
        return None
    if options.object_names or (len(columns) > 1 and _first_has_names(lines, columns, line)):
        return next(iter(columns))
    known = lines.scaling and lines.scaling._name_column
    return next((position for position, name in columns.items() if name.strip() == known), None)


def _first_has_names(lines: Lines, columns: Mapping[int, str], line: int) -> bool:
    position = next(iter(columns))
    header = columns[position].strip() if filled(list(columns.values())) else None
    if lines.scaling:
        return not header
    first = FirstColumn(lines.source, lines.options, header, lines.column(position), line)
    others = (cell.strip() for cells in lines.rows for cell in cells[position + 1 :])
    if lines.options.scaled:
        return first.names_records(set(others) - {""} if first.is_short else set())
    return first.has_a_word_for_names or first.names_rows_of_crosses(set(others))


class FirstColumn:
    """The first column of a grid or a frame, with what its header and its cells suggest."""

    def __init__(
        self,
        source: Source,
        options: GridOptions,
        header: str | None,
        column: Column,
        line: int | None = None,
    ) -> None:
        self.source = source
        self.scale = options.scale
        self.header = header
        self.column = column
        self.line = line
        self.length = len(column.codes)
        stripped = column.stripped_values()
        self.distinct: Collection[str] = stripped if stripped == column.values else set(stripped)
        self.word = (header or "").lower()
        self.is_key = evidence.is_identifier(header or "")
        self.is_short = self.length <= _FEW_ROWS
        self.by_text = options.scale == "nominal"
        self.has_a_word_for_names = header is not None and self.word in NAME_WORDS
        self.is_mostly_distinct = 4 * len(self.distinct) > 3 * self.length

    @cached
    def has_figures(self) -> bool:
        """Whether it has only numbers or dates, and its header announces no keys."""
        return bool(self.length) and not self.is_key and all(map(evidence.is_figure, self.distinct))

    # In many-valued records

    def names_records(self, others: Set[str] = frozenset()) -> bool:
        """Decide for records. It is in doubt if it shares a value with the `others` columns."""
        if isinstance(self.scale, Mapping) and self.header in self.scale:
            return False
        may_repeat = self.by_text or not self.word
        is_long = not self.by_text and not self.is_short
        if self.has_a_word_for_names and (may_repeat or self.is_mostly_distinct):
            is_in_doubt = is_long and self.word in ("id", "index")
        elif self._repeats_values() or self._is_a_variable():
            return False
        else:
            is_in_doubt = is_long or self.has_figures or not others.isdisjoint(self.distinct)
        if is_in_doubt:
            self._warn(
                "only identifies its row, so it is left out of the properties and names the "
                "objects. Pass object_names=True to confirm that, or object_names=False."
            )
        return True

    def _repeats_values(self) -> bool:
        if len(self.distinct) == self.length:
            return False
        if self.is_mostly_distinct and not all(map(evidence.is_figure, self.distinct)):
            if self.by_text:
                raise self._names_or_data()
            if not self.is_short or self.is_key:
                self._warn(f"has few values twice, and was read as data. {_ADVICE}")
        return True

    def _is_a_variable(self) -> bool:
        """Return whether its values, which all differ, are measurements or categories."""
        has_measurements = self.has_figures and not evidence.numbers_rows(self.column.texts())
        has_categories = self.word in VARIABLE_WORDS or all(map(digit_of, self.distinct))
        if not self.length or self.is_key or not (has_measurements or has_categories):
            return False
        if self.by_text or self.is_short:
            self._warn(f"has no value twice, and was read as data. {_ADVICE}")
        return True

    # In a cross table

    def names_rows_of_crosses(self, others: Set[str]) -> bool:
        """Decide for a cross table, whose other columns have some distinct cells."""
        crosses = sum(1 for text in self.column.texts() if digit_of(text))
        has_only_crosses = 0 < crosses == self.length
        is_varied = len(self.distinct) == self.length or 2 * len(self.distinct) > self.length
        if len(self.distinct) < self.length and 2 * crosses > self.length:
            return False
        if has_only_crosses and others <= {"X", ""}:  # too few rows to tell 0 and 1 from names
            return not {"X", ""}.issuperset(self.distinct)
        if not has_only_crosses and (is_varied or self.length < _FEW_ROWS / 2):
            return True
        if not all(map(digit_of, others)):
            return True  # the table will be refused for that other cell, which tells more
        raise self._names_or_data()

    # What the user is told

    def _warn(self, doubt: str) -> None:
        self.source.warn(f"the column {brief(self.header or 1)} {doubt}")

    def _names_or_data(self) -> Exception:
        cause = "this column may name the objects or be data. Pass object_names=True or False"
        return many_valued(
            self.source.error(cause, self.line, self.header or 1),
            "For a many-valued table, pass scale='nominal' too.",
        )
