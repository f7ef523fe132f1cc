"""From a grid of cells to a table: the reading that CSV, TSV and spreadsheets share."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from ...model.notation import counted
from ..cells import MISSING, digit_of
from ..source import Source, brief
from .data import TableData, from_intents, numbered, require_size
from .scaling import Scaling, require_scale

_OBJECT_WORDS = frozenset(["", "object", "objects", "name", "id", "index"])
_PAIR_WORDS = frozenset(
    ["attribute", "attributes", "property", "properties", "feature", "item", "m"]
)


class Line(NamedTuple):
    """A row of the grid, with its place in the file."""

    number: int
    cells: list[str]


@dataclass(frozen=True)
class Layout:
    """What the caller says about a grid. `None` leaves it to the content."""

    scale: str | None = None
    header: bool | None = None
    object_names: bool | None = None
    pairs: bool | None = None

    def __post_init__(self) -> None:
        require_scale(self.scale)


def read(source: Source, lines: list[Line], layout: Layout) -> TableData:
    """The table that a grid shows, or an error that names the option that would settle a doubt."""
    lines = [line for line in lines if "".join(line.cells).strip()]
    if not lines:
        raise source.error("there is no table")
    lines = _squared(source, _below_title(lines, layout))
    if _is_pair_list(source, lines, layout):
        return _read_pairs(source, lines, layout)
    if layout.header is False:
        top, body = Line(lines[0].number, []), lines
    else:
        top, *body = lines
        _require_header(source, top, body, layout)
    width = len(lines[0].cells)
    require_size(source, len(body), width - 1)
    start = int(_has_object_names(source, top, body, layout))
    columns = top.cells[start:] or numbered("c", width - start)
    objects = [line.cells[0] for line in body]
    values = set().union(*(line.cells[start:] for line in body))
    if not values <= {"X", ""}:  # in a file of its own form, concepts keeps the spaces in a name
        columns, objects = [name.strip() for name in columns], [name.strip() for name in objects]
    for position, name in enumerate(columns, start + 1):
        if not name.strip():
            raise source.error("this column has cells but no name", top.number, position)
    if layout.scale:
        properties, rows = _scaled(source, body, start, columns)
    else:
        properties, rows = columns, _crosses(source, body, start, columns, values)
    return TableData(objects if start else numbered("r", len(body), properties), properties, rows)


def _reach(line: Line) -> int:
    """The number of cells up to the last that is filled."""
    return max(i for i, cell in enumerate(line.cells, 1) if cell.strip())


def _below_title(lines: list[Line], layout: Layout) -> list[Line]:
    """A title stops short of the header, which is the first wide line that is not crosses."""
    for i, line in enumerate(lines[:20]):
        marks = [digit_of(cell) for cell in line.cells if cell.strip()]
        if i and 2 * marks.count(None) <= len(marks):
            break
        if i and all(_is_title(above, line, layout) for above in lines[:i]):
            return lines[i:]
    return lines


def _is_title(line: Line, header: Line, layout: Layout) -> bool:
    filled = sum(1 for cell in line.cells if cell.strip())
    if filled == 1 or not layout.scale:
        return _reach(line) < _reach(header)
    return _reach(line) < _reach(header) - 1  # a header without a corner is one cell short


def _squared(source: Source, lines: list[Line]) -> list[Line]:
    """Lines of one length, without the columns that are empty throughout."""
    top = lines[0]
    longer = all(len(line.cells) == len(top.cells) + 1 for line in lines[1:])
    if longer and top.cells[0].strip() and any(line.cells[-1].strip() for line in lines[1:]):
        lines[0] = top = Line(top.number, ["", *top.cells])  # R writes no corner
    width = _reach(top)
    for number, cells in lines:
        if len(cells) < width or (len(cells) > width and "".join(cells[width:]).strip()):
            found = len(cells) if len(cells) < width else _reach(Line(number, cells))
            cause = f"found {counted(found, 'cell')}, but line {top.number} has {width:,}"
            raise source.error(cause, number)
    used = [
        i
        for i in range(width)
        if (i == 0 and len(lines) == 1) or any(line.cells[i].strip() for line in lines)
    ]
    if len(used) == width:
        return [
            line if len(line.cells) == width else Line(line.number, line.cells[:width])
            for line in lines
        ]
    return [Line(number, [cells[i] for i in used]) for number, cells in lines]


def _is_pair_list(source: Source, lines: list[Line], layout: Layout) -> bool:
    (number, top), body = lines[0], lines[1:]
    if layout.pairs and len(top) != 2:
        raise source.error(f"a list of pairs has 2 columns, not {len(top):,}", number)
    if layout.pairs is not None:
        return layout.pairs
    if len(top) != 2 or layout.scale or not top[0].strip():
        return False
    if all(digit_of(line.cells[1]) for line in body):
        return False
    if top[1].strip().lower() in _PAIR_WORDS:
        return True
    first = [line.cells[0].strip() for line in lines]
    crosses = sum(1 for line in body if digit_of(line.cells[1]))
    if all(map(digit_of, first[1:])) and 2 * crosses >= len(body) and not digit_of(first[0]):
        return False  # two columns of crosses, with a slip
    if len(set(first)) == len(first) and 2 * crosses < len(body):
        raise source.error(
            f"{brief(body[0].cells[1])} is not yes or no. Pass scale='nominal' to read a "
            "many-valued table, or pairs=True to read object-attribute pairs.",
            body[0].number,
            top[1],
        )
    return len(set(first)) < len(first)


def _read_pairs(source: Source, lines: list[Line], layout: Layout) -> TableData:
    pairs = [(cells[0].strip(), cells[1].strip()) for _, cells in lines]
    header = layout.header
    if header is None:
        (g, m), rest = pairs[0], pairs[1:]
        header = m.lower() in _PAIR_WORDS and (len(m) > 1 or g.lower() == "g")
        if not header and not any(g == other or m == its for other, its in rest):
            raise source.error(
                f"{brief(g)}, {brief(m)} may be a header or a pair. Pass header=True or False.",
                lines[0].number,
            )
    intents: dict[str, list[str]] = {}
    for line, (g, m) in zip(lines[header:], pairs[header:], strict=True):
        if not g:
            raise source.error("this pair has no object", line.number)
        intents.setdefault(g, []).extend([m] if m else [])
    properties = list(dict.fromkeys(m for _, m in pairs[header:] if m))
    return from_intents(source, list(intents), properties, intents.values())


def _require_header(source: Source, top: Line, body: list[Line], layout: Layout) -> None:
    if layout.header or not top.cells[0].strip():
        return
    if not body:
        cause = "there is only one line. Pass header=True or False to say if it has the names."
        raise source.error(cause, top.number)
    names = [cell.strip() for cell in top.cells[1:] or top.cells]
    crosses = all(map(digit_of, names))
    shift = len(top.cells) - len(names)
    recurring = (
        any(line.cells[i].strip() == name for line in body) for i, name in enumerate(names, shift)
    )
    if crosses:
        values = {cell.strip() for line in body for cell in line.cells[shift:]}
        looks_like_a_row = len(set(names)) < len(names) or values.issuperset(names)
    else:
        looks_like_a_row = bool(layout.scale) and all(recurring)
    if looks_like_a_row:
        cause = "this looks like a row, not like names. Pass header=False if there is no header"
        raise source.error(f"{cause}, or header=True if this is one.", top.number)


def _has_object_names(source: Source, top: Line, body: list[Line], layout: Layout) -> bool:
    if layout.object_names is not None:
        return layout.object_names
    corner = top.cells[0].strip() if top.cells else None
    first = [line.cells[0].strip() for line in body]
    distinct = len(set(first))
    if len((body or [top])[0].cells) == 1:
        return False
    if corner is not None and corner.lower() in _OBJECT_WORDS:
        return True
    crosses = sum(1 for cell in first if digit_of(cell))
    if distinct < len(first) and 2 * crosses > len(first):
        return False
    if first and crosses == len(first):  # too few rows to tell 0 and 1 from names
        if {cell.strip() for line in body for cell in line.cells[1:]} <= {"X", ""}:
            return not set(first) <= {"X", ""}
    elif distinct == len(first):
        return True
    elif layout.scale:
        if 4 * distinct <= 3 * len(first):
            return False
    elif len(first) < 4 or 2 * distinct > len(first):  # names, of which a few are repeated
        return True
    if not layout.scale and not all(digit_of(cell) for line in body for cell in line.cells[1:]):
        return True  # the table will be refused for that other cell, which tells more
    raise source.error(
        "this column may name the objects or be data. Pass object_names=True or False, and "
        "scale='nominal' for a many-valued table.",
        top.number,
        corner or 1,
    )


def _crosses(
    source: Source, body: list[Line], start: int, columns: list[str], values: set[str]
) -> list[int]:
    digits = {value: digit for value in values if (digit := digit_of(value))}
    rows = []
    for number, cells in body:
        try:
            rows.append(int("".join([digits[cell] for cell in cells[start:]])[::-1] or "0", 2))
        except KeyError as error:
            raise source.error(
                f"{brief(error.args[0])} is not yes or no. "
                "Pass scale='nominal' to read a many-valued table.",
                number,
                columns[cells.index(error.args[0], start) - start],
            ) from None
    return rows


def _scaled(
    source: Source, body: list[Line], start: int, columns: list[str]
) -> tuple[list[str], list[int]]:
    table = Scaling(source, len(body))
    for i, column in enumerate(columns, start):
        cells = (line.cells[i].strip() for line in body)
        table.add_nominal(column, [None if cell in MISSING else cell for cell in cells])
    return table.properties, table.rows
