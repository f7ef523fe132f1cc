"""The tests for the columns of a grid: which belong to the table, and which names the objects."""

from __future__ import annotations

from collections.abc import Mapping, Sequence, Set

from ....model.cells import digit_of
from ....model.notation import counted
from ...source import Source, brief
from .. import evidence
from ..evidence import NAME_WORDS, VARIABLE_WORDS, Cells, filled, reach
from ..grid_options import GridOptions
from .lines import Lines

_FEW_ROWS = 8  # so few distinct values may be categories as well as names


def name_columns(lines: Lines, top: Cells | None, line: int) -> dict[int, str]:
    """Return the name, which may be blank, of each column that belongs to the table."""
    rows = list(map(lines.grid.rows.__getitem__, lines.kept))
    given = lines.given_names
    lengths = set(map(len, rows))
    longest = max(lengths, default=0)
    is_used = lines.is_used
    if lines.options.names or (given and top is None):
        needed = max((i + 1 for i in range(len(given) - 1, longest) if is_used(i)), default=0)
        top = ["", *given] if lines.options.object_names and needed == len(given) + 1 else given
        require_width(lines, len(top), lengths, f"{counted(len(given), 'column')} are named")
        return dict(enumerate(top))
    if top is None:
        columns = {position: "" for position in range(longest) if is_used(position)}
        require_width(lines, max(columns) + 1, lengths, f"other lines have {max(columns) + 1:,}")
        if len(columns) < min(lengths):
            lines.source.warn(
                f"left out {counted(min(lengths) - len(columns), 'empty column')}. "
                "Pass names= with a name for every column to keep them."
            )
        return columns
    require_width(lines, reach(top), lengths, f"line {line} has {reach(top):,}", len(top))
    return {
        i: name
        for i, name in enumerate(top[: reach(top)])
        if name.strip() or is_used(i) or not (i or rows)
    }


def require_width(
    lines: Lines, width: int, lengths: set[int], expected: str, padded: int = 0
) -> None:
    """Refuse rows that are too short or too long, unless the rest is a note in the margin."""
    if lengths <= {width}:
        return
    options = lines.options
    noted = []
    for i in lines.kept:
        cells = lines.grid.rows[i]
        number = lines.grid.numbers[i]
        if len(cells) < width and not options.short_rows:
            advice = (
                "Pass short_rows=True to fill such rows with blanks, "
                "title_lines= to skip a title, or frmat='baskets' for lists of items."
            )
            raise lines.source.error(
                f"found {counted(len(cells), 'cell')}, but {expected}. {advice}", number
            )
        if len(cells) > width and (beyond := filled(cells[width:])) and not options.notes:
            noted.append((number, beyond[0]))
            in_the_margin = len(cells) <= padded or not cells[width].strip()
            crowded = cells[width].strip() and 2 * len(noted) > len(lines.kept)
            if options.notes is False or not in_the_margin or crowded or all(map(digit_of, beyond)):
                advice = (
                    "Pass notes=True to leave out the cells without a column, "
                    "or title_lines= to skip a title."
                )
                raise lines.source.error(
                    f"found {counted(reach(cells), 'cell')}, but {expected}. {advice}", number
                )
    if noted:
        lines.source.warn(
            f"left out {counted(len(noted), 'note')} to the right of the header, "
            f"such as {brief(noted[0][1])} in line {noted[0][0]}. "
            "Pass notes=True to confirm that, or give the column a name."
        )


def known_name_column(lines: Lines, columns: dict[int, str]) -> tuple[int, str] | None:
    """Take out the column that named the objects of the first records, wherever it is now."""
    for position, name in columns.items():
        if (
            lines.scaling
            and name.strip() == lines.scaling._name_column
            and lines.options.object_names is None
        ):
            return position, columns.pop(position)
    return None


def first_column_names(lines: Lines, columns: dict[int, str], line: int) -> bool:
    """Return whether the first column names the objects."""
    options = lines.options
    position, header = next(iter(columns.items()))
    headed = any(name.strip() for name in columns.values())
    header = header.strip()
    if options.object_names is not None:
        return options.object_names
    if len(columns) == 1:
        return False
    if lines.scaling:
        return not header
    if header in lines.earlier.names:
        return False
    if lines.earlier.options.get("object_names") and not options.scaled:
        return True
    rows = list(map(lines.grid.rows.__getitem__, lines.kept))
    first = lines.column(position)
    if options.scaled:
        few = rows if len(rows) <= _FEW_ROWS else []
        others = {text for cells in few for text in filled(cells[position + 1 :])}
        return names_the_objects(
            lines.source, options, header if headed else None, first, line, others
        )
    if headed and header.lower() in NAME_WORDS:
        return True
    distinct = len(set(first))
    crosses = sum(1 for cell in first if digit_of(cell))
    if distinct < len(first) and 2 * crosses > len(first):
        return False
    if first and crosses == len(first):  # too few rows to tell 0 and 1 from names
        if {cell.strip() for cells in rows for cell in cells[position + 1 :]} <= {"X", ""}:
            return not set(first) <= {"X", ""}
    elif distinct == len(first) or len(first) < 4 or 2 * distinct > len(first):
        return True
    if not all(digit_of(cell) for cells in rows for cell in cells[position + 1 :]):
        return True  # the table will be refused for that other cell, which tells more
    raise _names_or_data(lines.source, line, header)


def with_empty_rows(lines: Lines, start: int, width: int) -> Sequence[int]:
    """Add the rows without any mark, which may be objects where no name tells."""
    rows = lines.grid.rows
    wanted = lines.options.empty_rows
    kept = set(lines.kept)
    last = lines.kept[-1] if lines.kept else start
    if lines.grid.rest:
        last = len(rows)
    empty = [
        i
        for i in range(start, len(rows))
        if i not in kept and (len(rows[i]) > 1 or (width == 1 and (rows[i] or i < last)))
    ]
    if empty and wanted is None:
        inner = [i for i in empty if i < last]
        done = []
        if inner:
            done.append(f"read {counted(len(inner), 'empty row')} as objects without crosses")
        if len(inner) < len(empty):
            done.append(f"left out {counted(len(empty) - len(inner), 'empty row')} at the end")
        lines.source.warn(
            f"{', and '.join(done)}, from line {lines.grid.numbers[empty[0]]} on. "
            "Pass empty_rows=True or False to say if they are objects."
        )
        empty = inner
    return sorted([*lines.kept, *empty]) if empty and wanted is not False else lines.kept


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
    scale = options.scale
    word = (header or "").lower()
    distinct = len(set(cells))
    if isinstance(scale, Mapping) and header in scale:
        return False
    by_text = scale == "nominal"
    mostly_distinct = 4 * distinct > 3 * len(cells)
    if header is not None and word in NAME_WORDS and (by_text or not word or mostly_distinct):
        if not by_text and word in ("id", "index") and len(cells) > _FEW_ROWS:
            _warn_of_identifier(source, header)
        return True
    if distinct < len(cells):
        if mostly_distinct and not all(map(evidence.is_figure, set(cells))):
            if by_text:
                raise _names_or_data(source, line, header)
            if len(cells) > _FEW_ROWS or evidence.is_identifier(header or ""):
                source.warn(
                    f"the column {brief(header or 1)} has few values twice, and was read as data. "
                    "Pass object_names=True if it names the objects, or object_names=False."
                )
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
