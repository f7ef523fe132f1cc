"""Decide the layout of a grid, in one place and before any cell is read.

An option that the user gave always wins. Whatever else is skipped or guessed, and could have been
data, is said in a warning or an error, with the option that settles it.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass

from ...model.cells import digit_of
from ...model.data import numbered
from ...model.names import normalized
from ...model.notation import counted
from ...model.scaling import Scaling
from ..source import Source, brief
from . import evidence
from .evidence import NAME_WORDS, PAIR_WORDS, VARIABLE_WORDS, Cells, Line, column, filled, reach
from .grid_options import Grid, GridOptions

CROSSES, VALUES, PAIRS, BASKETS = "crosses", "values", "pairs", "baskets"

_SAMPLE = 200  # lines that are weighed; the rest must only fit
_FEW_ROWS = 8  # so few distinct values may be categories as well as names


@dataclass(frozen=True)
class Layout:
    """How a grid holds its table."""

    cells: str
    """What the cells are: crosses, values to scale, object-attribute pairs, or items of baskets."""
    title_lines: int
    header: bool
    body: Sequence[int]
    """The positions in the grid of the rows that hold data."""
    columns: Mapping[int, str]
    """The name of the column at each position that holds data."""
    name_column: tuple[int, str] | None = None
    """The position and the header of the column that names the objects."""

    def __str__(self) -> str:
        names = f"names in column {self.name_column[0] + 1}" if self.name_column else "no names"
        size = (
            f"{counted(len(self.body), 'row')} of {self.cells} in "
            f"{counted(len(self.columns), 'column')}"
        )
        return (
            f"{counted(self.title_lines, 'title line')}, {'a' if self.header else 'no'} header, "
            f"{names}, {size}"
        )


def decide_layout(source: Source, grid: Grid, options: GridOptions) -> Layout:
    """Return the layout of a grid, or raise an error that names the option that would settle it."""
    return _Decision(source, grid, options).layout()


class _Decision:
    """The steps of the decision. `kept` are the positions of the rows that are still in play."""

    def __init__(self, source: Source, grid: Grid, options: GridOptions) -> None:
        self.source, self.grid, self.options = source, grid, options
        self.scaling = options.scale if isinstance(options.scale, Scaling) else None
        self.kept = [
            i
            for i, cells in enumerate(grid.rows)
            if cells and (cells[0].strip() or "".join(cells).strip())
        ]

    @property
    def sample(self) -> list[Cells]:
        return [self.grid.rows[i] for i in self.kept[:_SAMPLE]]

    @property
    def line(self) -> int:
        """The number of the first line that is still in play."""
        return self.grid.numbers[self.kept[0]] if self.kept else 1

    def layout(self) -> Layout:
        titles = self.count_titles() if self.kept else 0
        start = self.kept[titles - 1] + 1 if 0 < titles <= len(self.kept) else 0
        del self.kept[:titles]
        if not self.kept:
            raise self.source.error("there is no table")
        if self.are_baskets():
            return Layout(BASKETS, titles, False, range(start, len(self.grid.rows)), {})
        if self.are_pairs():
            header = self.pairs_have_header()
            return Layout(PAIRS, titles, header, self.kept[header:], {0: "object", 1: "attribute"})
        line, top = self.line, None
        if header := self.has_header():
            top, start = self.header_cells(), self.kept.pop(0) + 1
        columns = self.name_columns(top, line)
        first = next(iter(columns))
        name_column = (
            (first, columns.pop(first))
            if self.first_column_names(columns, line)
            else self.known_name_column(columns)
        )
        if top is None and not self.given_names():
            columns = dict(zip(columns, numbered("c", len(columns)), strict=True))
        for position, name in columns.items():
            if not name.strip():
                raise self.source.error("this column has cells but no name", line, position + 1)
        body = self.kept if name_column else self.with_empty_rows(start, len(columns))
        return Layout(
            VALUES if self.options.scaled else CROSSES, titles, header, body, columns, name_column
        )

    # Above the table

    def count_titles(self) -> int:
        options, sample = self.options, self.sample
        if options.title_lines is not None:
            return options.title_lines
        if options.header is False or (options.names and not options.header):
            return 0
        if self.scaling:
            known = [self.known_names_in(cells) for cells in sample[:20]]
            titles = known.index(max(known))
        else:
            titles = evidence.count_titles(
                sample, [self.grid.numbers[i] for i in self.kept[:_SAMPLE]]
            )
        if titles:
            self.source.warn(
                f"skipped {counted(titles, 'line')} above the header as a title, "
                f"from {brief(filled(sample[0])[0])} on. "
                f"Pass title_lines={titles} to confirm that, or title_lines=0."
            )
        return titles

    def known_names_in(self, cells: Cells) -> int:
        assert self.scaling
        return len(
            set(map(normalized, self.scaling.columns)).intersection(map(normalized, filled(cells)))
        )

    def given_names(self) -> Sequence[str]:
        return self.options.names or (self.scaling._order if self.scaling else ())

    def has_header(self) -> bool:
        options, (top, *below) = self.options, self.sample
        if options.header is not None:
            return options.header
        if self.scaling and not options.names:
            return not self.scaling._order or 2 * self.known_names_in(top) > len(
                self.scaling.columns
            )
        if options.names:
            is_header = bool(below) and (
                filled(top) == list(options.names) or evidence.judge_line(top, below) is Line.NAMES
            )
            if is_header:
                self.source.warn(
                    f"line {self.line} looks like a header, which names= replaces. "
                    "Pass header=True or False."
                )
            return is_header
        if not below and top[0].strip():
            raise self.source.error(
                "there is only one line. Pass header=True or False to say if it has the names.",
                self.line,
            )
        if isinstance(options.scale, Mapping) and set(filled(top)) & set(options.scale):
            return True
        looks = evidence.judge_line(
            ["", *top] if self.lacks_corner() else top[: max(map(reach, self.sample))], below
        )
        distinct = len(set(filled(top))) == len(filled(top))
        if (
            looks is Line.NAMES
            or (looks is Line.PERHAPS_NAMES and distinct)
            or (looks is Line.UNKNOWN and not options.scaled)
        ):
            return True
        advice = "Pass header=False if there is no header, or header=True if this is one."
        if self.repeats_its_columns(top, below):
            raise self.source.error(f"this looks like a row, not like names. {advice}", self.line)
        taken = "a row" if looks is Line.ROW else "the header"
        self.source.warn(
            f"line {self.line} may be a header or a row, and was read as {taken}. {advice}"
        )
        return looks is not Line.ROW

    def repeats_its_columns(self, top: Cells, below: Sequence[Cells]) -> bool:
        """Return whether nothing after the first cell of a line sets it apart from those below."""
        start = int(len(top) > 1)
        texts = [cell.strip() for cell in top[start:]]
        if all(map(digit_of, texts)):
            values = {cell.strip() for cells in below for cell in cells[start:]}
            return len(set(texts)) < len(texts) or values.issuperset(texts)
        return self.options.scaled and all(
            text in column(below, i) for i, text in enumerate(texts, start)
        )

    def lacks_corner(self) -> bool:
        """Return whether the header is one cell short, as R writes it above the names of rows."""
        top, *below = self.sample
        longer = all(len(cells) == len(top) + 1 for cells in below)
        return longer and bool(top[0].strip()) and any(cells[-1].strip() for cells in below)

    def header_cells(self) -> Cells:
        top = self.sample[0]
        if not self.lacks_corner() or self.options.notes:
            return top
        if self.options.scaled and not self.scaling and self.options.object_names is None:
            self.source.warn(
                f"line {self.line} is one cell short, "
                "and was read as a header over a first column of names. "
                "Pass object_names=True to confirm that, or title_lines=1 if it is a title."
            )
        return ["", *top]

    # Lists, which are no table

    def are_baskets(self) -> bool:
        options, sample = self.options, self.sample
        if (
            options.scaled
            or options.pairs is not None
            or options.header
            or options.names
            or options.object_names
        ):
            return False
        if sample[0][0].strip().lower() in NAME_WORDS or not evidence.look_like_baskets(sample):
            return False
        if max(map(reach, sample)) == 2 and sample[0][-1].strip().lower() in PAIR_WORDS:
            return False
        other = ", or pairs=True for object-attribute pairs" if max(map(reach, sample)) == 2 else ""
        self.source.warn(
            f"read each line as a basket of items. Pass frmat='baskets' to confirm that{other}."
        )
        return True

    def are_pairs(self) -> bool:
        options, top = self.options, self.sample[0]
        width = max(map(reach, self.sample))
        if options.pairs and width > 2:
            raise self.source.error(f"a list of pairs has 2 columns, not {width:,}", self.line)
        if options.pairs is not None:
            return options.pairs
        if width != 2 or options.scaled or not top[0].strip():
            return False
        rows = [self.grid.rows[i] for i in self.kept]
        first, (word, *second) = column(rows, 0), column(rows, 1)
        repeated, crosses = (
            len(set(first)) < len(first),
            sum(1 for text in second if digit_of(text)),
        )
        if word.lower() in PAIR_WORDS and (crosses < len(second) or (repeated and len(word) > 1)):
            return True
        if crosses == len(second):
            return False
        if all(map(digit_of, first[1:])) and 2 * crosses >= len(second) and not digit_of(first[0]):
            return False  # two columns of crosses, with a slip
        if not repeated and 2 * crosses < len(second):
            raise self.source.error(
                f"{brief(second[0])} is not yes or no. "
                "Pass scale='nominal' to read a many-valued table, "
                "pairs=True to read object-attribute pairs, or frmat='baskets' to read baskets.",
                self.grid.numbers[self.kept[1]],
                word or 2,
            )
        pairs = list(zip(first, [word, *second], strict=True))
        bare = {g for g, m in pairs if not m}
        if len(set(pairs)) < len(pairs) or any(m and g in bare for g, m in pairs):
            self.source.warn(
                "read the lines as object-attribute pairs, though some add nothing to the others. "
                "Pass pairs=True to confirm that, or frmat='baskets' if each line is a basket."
            )
        return repeated

    def pairs_have_header(self) -> bool:
        if self.options.header is not None:
            return self.options.header
        rows = [self.grid.rows[i] for i in self.kept]
        (g, *objects), (m, *attributes) = column(rows, 0), column(rows, 1)
        if m.lower() in PAIR_WORDS and (len(m) > 1 or g.lower() == "g"):
            return True
        if m and g not in objects and m not in attributes:
            raise self.source.error(
                f"{brief(g)}, {brief(m)} may be a header or a pair. Pass header=True or False.",
                self.line,
            )
        return False

    # Columns

    def name_columns(self, top: Cells | None, line: int) -> dict[int, str]:
        """Return the name, which may be blank, of each column that belongs to the table."""
        rows, given = list(map(self.grid.rows.__getitem__, self.kept)), self.given_names()
        lengths = set(map(len, rows))
        longest = max(lengths, default=0)

        def is_used(position: int) -> bool:
            return any(cells[position].strip() for cells in rows if position < len(cells))

        if self.options.names or (given and top is None):
            needed = max((i + 1 for i in range(len(given) - 1, longest) if is_used(i)), default=0)
            top = ["", *given] if self.options.object_names and needed == len(given) + 1 else given
            self.require_width(len(top), lengths, f"{counted(len(given), 'column')} are named")
            return dict(enumerate(top))
        if top is None:
            columns = {position: "" for position in range(longest) if is_used(position)}
            self.require_width(max(columns) + 1, lengths, f"other lines have {max(columns) + 1:,}")
            if len(columns) < min(lengths):
                self.source.warn(
                    f"left out {counted(min(lengths) - len(columns), 'empty column')}. "
                    "Pass names= with a name for every column to keep them."
                )
            return columns
        self.require_width(reach(top), lengths, f"line {line} has {reach(top):,}", len(top))
        return {
            i: name
            for i, name in enumerate(top[: reach(top)])
            if name.strip() or is_used(i) or not (i or rows)
        }

    def require_width(self, width: int, lengths: set[int], expected: str, padded: int = 0) -> None:
        """Refuse rows that are too short or too long, unless the rest is a note in the margin."""
        if lengths <= {width}:
            return
        options, noted = self.options, []
        for i in self.kept:
            cells, number = self.grid.rows[i], self.grid.numbers[i]
            if len(cells) < width and not options.short_rows:
                advice = (
                    "Pass short_rows=True to fill such rows with blanks, "
                    "title_lines= to skip a title, or frmat='baskets' for lists of items."
                )
                raise self.source.error(
                    f"found {counted(len(cells), 'cell')}, but {expected}. {advice}", number
                )
            if len(cells) > width and (beyond := filled(cells[width:])) and not options.notes:
                noted.append((number, beyond[0]))
                in_the_margin = len(cells) <= padded or not cells[width].strip()
                crowded = cells[width].strip() and 2 * len(noted) > len(self.kept)
                if (
                    options.notes is False
                    or not in_the_margin
                    or crowded
                    or all(map(digit_of, beyond))
                ):
                    advice = (
                        "Pass notes=True to leave out the cells without a column, "
                        "or title_lines= to skip a title."
                    )
                    raise self.source.error(
                        f"found {counted(reach(cells), 'cell')}, but {expected}. {advice}", number
                    )
        if noted:
            self.source.warn(
                f"left out {counted(len(noted), 'note')} to the right of the header, "
                f"such as {brief(noted[0][1])} in line {noted[0][0]}. "
                "Pass notes=True to confirm that, or give the column a name."
            )

    def known_name_column(self, columns: dict[int, str]) -> tuple[int, str] | None:
        """Take out the column that named the objects of the first records, wherever it is now."""
        for position, name in columns.items():
            if (
                self.scaling
                and name.strip() == self.scaling._name_column
                and self.options.object_names is None
            ):
                return position, columns.pop(position)
        return None

    def first_column_names(self, columns: dict[int, str], line: int) -> bool:
        options, (position, header) = self.options, next(iter(columns.items()))
        headed, header = any(name.strip() for name in columns.values()), header.strip()
        if options.object_names is not None:
            return options.object_names
        if len(columns) == 1:
            return False
        if self.scaling:
            return not header
        rows = list(map(self.grid.rows.__getitem__, self.kept))
        first = column(rows, position)
        if options.scaled:
            few = rows if len(rows) <= _FEW_ROWS else []
            others = {text for cells in few for text in filled(cells[position + 1 :])}
            return names_the_objects(
                self.source, options, header if headed else None, first, line, others
            )
        if headed and header.lower() in NAME_WORDS:
            return True
        distinct, crosses = len(set(first)), sum(1 for cell in first if digit_of(cell))
        if distinct < len(first) and 2 * crosses > len(first):
            return False
        if first and crosses == len(first):  # too few rows to tell 0 and 1 from names
            if {cell.strip() for cells in rows for cell in cells[position + 1 :]} <= {"X", ""}:
                return not set(first) <= {"X", ""}
        elif distinct == len(first) or len(first) < 4 or 2 * distinct > len(first):
            return True
        if not all(digit_of(cell) for cells in rows for cell in cells[position + 1 :]):
            return True  # the table will be refused for that other cell, which tells more
        raise _names_or_data(self.source, line, header)

    def with_empty_rows(self, start: int, width: int) -> Sequence[int]:
        """Add the rows without any mark, which may be objects where no name tells."""
        rows, wanted, kept = self.grid.rows, self.options.empty_rows, set(self.kept)
        last = self.kept[-1] if self.kept else start
        empty = [
            i
            for i in range(start, len(rows))
            if i not in kept and (len(rows[i]) > 1 or (width == 1 and (rows[i] or i < last)))
        ]
        if empty and wanted is None:
            inner = [i for i in empty if i < last]
            done = [f"read {counted(len(inner), 'empty row')} as objects without crosses"] * bool(
                inner
            )
            done += [f"left out {counted(len(empty) - len(inner), 'empty row')} at the end"] * (
                len(inner) < len(empty)
            )
            self.source.warn(
                f"{', and '.join(done)}, from line {self.grid.numbers[empty[0]]} on. "
                "Pass empty_rows=True or False to say if they are objects."
            )
            empty = inner
        return sorted([*self.kept, *empty]) if empty and wanted is not False else self.kept


def names_the_objects(
    source: Source,
    options: GridOptions,
    header: str | None,
    cells: Sequence[str],
    line: int | None,
    others: Set[str] = frozenset(),
) -> bool:
    """Decide whether the first column of many-valued records names the objects.

    It is in doubt if one of its cells is among the `others`, the values of the other columns.
    """
    scale, word, distinct = options.scale, (header or "").lower(), len(set(cells))
    if isinstance(scale, Mapping) and header in scale:
        return False
    by_text = scale == "nominal"
    if (
        header is not None
        and word in NAME_WORDS
        and (by_text or not word or distinct == len(cells))
    ):
        if not by_text and word in ("id", "index") and len(cells) > _FEW_ROWS:
            _warn_of_identifier(source, header)
        return True
    if distinct < len(cells):
        if (
            by_text
            and 4 * distinct > 3 * len(cells)
            and not all(map(evidence.is_figure, set(cells)))
        ):
            raise _names_or_data(source, line, header)
        return False
    keys = evidence.is_identifier(header or "")
    numbers = bool(cells) and not keys and all(map(evidence.is_figure, cells))
    if not keys and (
        (numbers and not (evidence.counts_up(cells) and int(cells[0]) < 2))
        or word in VARIABLE_WORDS
        or all(map(digit_of, cells))
    ):
        if cells and (by_text or len(cells) <= _FEW_ROWS):
            source.warn(
                f"the column {brief(header or 1)} has no value twice, and was read as data. "
                "Pass object_names=True if it names the objects, or object_names=False."
            )
        return not cells
    if numbers or (not by_text and len(cells) > _FEW_ROWS) or not others.isdisjoint(cells):
        _warn_of_identifier(source, header)
    return True


def _warn_of_identifier(source: Source, header: str | None) -> None:
    source.warn(
        f"the column {brief(header or 1)} only identifies its row, "
        "so it is left out of the properties and names the objects. "
        "Pass object_names=True to confirm that, or object_names=False."
    )


def _names_or_data(source: Source, line: int | None, header: str | None) -> Exception:
    cause = (
        "this column may name the objects or be data. "
        "Pass object_names=True or False, and scale='nominal' for a many-valued table."
    )
    return source.error(cause, line, header or 1)
