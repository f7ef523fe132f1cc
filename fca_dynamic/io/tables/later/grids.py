"""A later grid or frame: raw records, order lines, pairs or crosses."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import takewhile

from ....model.cells import digit_of
from ....model.notation import counted
from ...source import Source, brief
from .. import delimited, evidence
from ..evidence import MOST_TITLES, TOTAL, Cells, filled, reach
from ..grid_options import Grid, GridOptions
from ..layout import margins
from ..layout.header import line_with_most, warn_of_titles
from ..layout.lines import Lines
from .first_file import FirstFile, Options
from .lists import top_of_a_list


def options_of_frame(first: FirstFile) -> Options:
    """Return the options for later records that have no layout."""
    if first.options.get("pairs") not in (None, True, False):
        return first.kept("pairs", "separator")
    return {"_wanted": first.wanted} if first.scaling else {}


def delimiter_of_grid(source: Source, first: FirstFile) -> str | None:
    """Return the first file's delimiter if it parts known names here, or every line alike."""
    usual: str | None = first.options.get("delimiter")
    if not usual or delimited.is_marked(source) or not source.head:
        return None
    rows = [line.split(usual) for line in source.head.split("\n")[:MOST_TITLES] if line.strip()]
    is_even = len(set(map(len, rows))) == 1 or usual not in delimited.DELIMITERS
    parts_the_lines = is_even and len(rows[0]) > 1
    return usual if parts_the_lines or line_with_most(rows, first.names)[1] > 1 else None


def options_of_grid(source: Source, grid: Grid, given: Options, first: FirstFile) -> Options:
    """Return the options for a later grid."""
    lines = Lines(source, grid, GridOptions())
    found = _margin(lines, "footer_lines", given, first)
    lines.skip_last((found | given).get("footer_lines", 0))
    if not lines.kept:
        return {}
    if _are_pairs(lines.sample, first):
        top = top_of_a_list(source, lines.sample[:MOST_TITLES], given, first)
        return {
            "title_lines": 0,
            "header": False,
            **top,
            **found,
            **first.kept("pairs", "separator"),
        }
    found |= options_of_frame(first) | first.kept("empty_rows", "short_rows", "notes")
    found |= _top(lines, found | given, first)
    settled = found | given
    lines.skip_first((settled.get("title_lines") or 0) + bool(settled.get("header")))
    found |= _margin(lines, "note_lines", given, first)
    if first.options.get("total_row") and "total_row" not in given and lines.kept:
        found["total_row"] = _has_totals(lines, first)
    return found


def _are_pairs(rows: Sequence[Cells], first: FirstFile) -> bool:
    rows = rows[first.options.get("title_lines", 0) :] or rows
    are_narrow = max(map(reach, rows)) <= 2 and bool(rows[0][0].strip())
    return first.options.get("pairs") is True and are_narrow


def _margin(lines: Lines, option: str, given: Options, first: FirstFile) -> Options:
    """Count the notes under the header, or the footers, if the first file had such lines."""
    if option in given or not first.options.get(option):
        return {}
    if option == "note_lines":
        rows = lines.sample
        suspects = evidence.count_notes(rows)
    else:
        rows = lines.rows[:0:-1]
        suspects = evidence.count_footers(lines.both_ends, by_length=True)
    count = len(list(takewhile(first.skipped, rows[: first.options[option]])))
    if suspects > count:
        lines.source.warn(
            f"left out {counted(suspects, 'line')}, such as {brief(filled(rows[count])[0])}, where "
            f"the first file had no records either. Pass {option}={suspects} to confirm that, "
            f"or {option}={count}."
        )
    return {option: max(count, suspects)}


def _has_totals(lines: Lines, first: FirstFile) -> bool | None:
    """Return whether the last row has totals, as that of the first file had."""
    last = lines.grid.rows[lines.kept[-1]]
    if first.skipped(last):
        return True
    if not margins.has_sums(lines):
        return None
    if TOTAL.fullmatch(filled(last)[0]):
        return True
    margins.warn_of_totals(lines)
    return False


def _top(lines: Lines, given: Options, first: FirstFile) -> Options:
    """Return the titles, the header and the names of a grid of records, order lines or crosses."""
    rows = lines.sample[given.get("title_lines", 0) :]
    candidates = rows[:1] if "title_lines" in given else rows[:MOST_TITLES]
    if not rows:
        return {}
    usual = min(first.options.get("title_lines", 0), len(candidates) - 1)
    if first.options.get("names") and first.options.get("header"):
        places = [place for place, cells in enumerate(candidates) if first.skipped(cells)]
        if places or not first.skipped_lines:
            titles = max([place for place in places if place <= usual] or [usual])
            return {"title_lines": titles, **first.kept("header", "names")}
    place = None if "names" in given else _place_of_header(rows, candidates, given, first)
    if place is None or given.get("header") is False:
        return _top_without_header(rows, given, first)
    if place > usual:
        warn_of_titles(lines.source, rows[:place])
    found = {"title_lines": place, "header": True}
    if first.scaling or given.get("pairs"):
        return found
    return found | _object_names(rows[place:], first)


def _place_of_header(
    rows: Sequence[Cells], candidates: Sequence[Cells], given: Options, first: FirstFile
) -> int | None:
    """Return which of the `candidates` has the names of the columns, if one has."""
    order_columns = GridOptions(pairs=given.get("pairs")).order_columns
    names = {*order_columns.keys, order_columns.item} if order_columns else first.names
    place, known = line_with_most(candidates, names)
    if order_columns or first.scaling:
        needed = len(names) / 2 if first.options.get("header") is False else 0
        return place if known > needed else None
    marks = [digit_of(cell) for cells in rows[place + 1 :] for cell in cells[1:]]
    is_over_crosses = 2 * marks.count(None) <= len(marks) and not evidence.look_like_baskets(rows)
    return place if is_over_crosses and 2 * known > len(filled(rows[place])) else None


def _object_names(rows: Sequence[Cells], first: FirstFile) -> Options:
    """Return whether a cross table has names in front, if its header or the first file tells."""
    header, *below = rows
    lacks_corner = any(len(cells) > len(header) for cells in below)
    if first.knows(header[:1]) and not lacks_corner:
        return {"object_names": False}
    return {"object_names": first.options.get("object_names") or None}


def _top_without_header(rows: Sequence[Cells], given: Options, first: FirstFile) -> Options:
    """Return the same for a grid in which no line has the known names."""
    width = max(map(len, rows))

    def is_a_title(cells: Cells) -> bool:
        return first.skipped(cells) or len(cells) < width

    titles = len(list(takewhile(is_a_title, rows[: first.options.get("title_lines", 0)])))
    if first.scaling:
        found = first.kept("names") if first.options.get("header") else {}
        header = None if "names" in found | given else not first.scaling._order
        return {**found, "title_lines": titles, "header": header}
    found = {**first.kept("names"), "title_lines": titles or None}
    is_a_pair = width == 2 and first.knows(rows[0][1:]) and not first.knows(rows[0][:1])
    if first.options.get("header") is False:
        return found | first.kept("header", "object_names")
    return found | {"header": False} if is_a_pair else found
