"""A later grid or frame: raw records, order lines, pairs or crosses.

| the top of the grid has | its columns are |
| --- | --- |
| the header that `names` replaced in the first file | named as they were there |
| a line with the known names | named by that line |
| neither | those of the first file, in its order |
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import takewhile

from ....model.marks import digit_of
from ....model.notation import counted
from ...source import Source, brief
from .. import delimited, evidence
from ..evidence import MOST_TITLES, PAIR_WORDS, TOTAL, Cells, filled, reach
from ..grid_options import Grid, GridOptions
from ..layout import margins
from ..layout.header import line_with_most, warn_of_titles
from ..layout.lines import Lines
from .first_file import FirstFile, Options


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
    if first.frmat in ("baskets", "fimi"):  # their layout says nothing about a grid
        first = first._replace(options={})
    lines = Lines(source, grid, GridOptions())
    found = _margin(lines, "footer_lines", given, first)
    lines.skip_last((found | given).get("footer_lines", 0))
    if not lines.kept:
        return {}
    if _are_pairs(lines.sample, first):
        top = top_of_a_list(source, lines.sample[:MOST_TITLES], given, first)
        has_labels = lines.sample[0][-1].strip().lower() in PAIR_WORDS
        found |= first.kept("pairs", "separator")
        return {"title_lines": 0, "header": has_labels} | top | found
    found |= options_of_frame(first) | first.kept("empty_rows", "short_rows", "notes")
    found |= first.kept("decimal", "day_first") if first.scaling else {}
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
        suspects = evidence.count_footers(lines.both_ends, of_records=first.scaling is not None)
    count = len(list(takewhile(first.resembles_skipped, rows[: first.options[option]])))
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
    if first.resembles_skipped(last):
        return True
    if not margins.has_sums(lines):
        return None
    if TOTAL.fullmatch(last[0].strip()) or not last[0].strip():
        return True
    margins.warn_of_totals(lines)
    return False


def _top(lines: Lines, settled: Options, first: FirstFile) -> Options:
    """Return the titles, the header and the names of a grid of records, order lines or crosses."""
    rows = lines.sample[settled.get("title_lines", 0) :]
    if not rows:
        return {}
    candidates = rows[:1] if "title_lines" in settled else rows[:MOST_TITLES]
    if first.replaced_its_header and (
        replaced := _replaced_header(lines.source, candidates, first)
    ):
        return replaced
    place = None if "names" in settled else _place_of_header(rows, candidates, settled, first)
    if place is None or settled.get("header") is False:
        return _top_without_header(lines.source, rows, settled, first)
    if place > first.options.get("title_lines", 0):
        warn_of_titles(lines.source, rows[:place])
    found = {"title_lines": place, "header": True}
    if first.scaling or settled.get("pairs"):
        return found
    return found | _object_names(rows[place:], first)


def _replaced_header(source: Source, candidates: Sequence[Cells], first: FirstFile) -> Options:
    """Find the header that `names` replaced, and give each column the name that it had then."""
    names = first.options["names"]
    titles = first.options.get("title_lines", 0)
    if first.skipped_lines is None:  # the header is not known, so it is taken on trust
        return {"title_lines": titles, "header": True, "names": names}
    known = list(first.skipped_lines.header)
    for place, cells in enumerate(candidates[: titles + 1]):
        header = [cell.strip() for cell in cells[: reach(cells)]]
        if known in (header, ["", *header]):
            return {"title_lines": place, "header": True, "names": names}
        if sorted(header) == sorted(known):
            if not len(set(known)) == len(known) == len(names):
                raise source.error("its columns are in another order. Put them as they were.")
            in_new_order = [names[known.index(text)] for text in header]
            return {"title_lines": place, "header": True, "names": in_new_order}
    return {}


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


def _top_without_header(
    source: Source, rows: Sequence[Cells], settled: Options, first: FirstFile
) -> Options:
    """Return the same for a grid in which no line has the known names."""
    titles = _count_titles(source, rows, first) if "title_lines" not in settled else 0
    found = first.kept("names") if first.replaced_its_header or not first.scaling else {}
    if titles or first.scaling:
        found["title_lines"] = titles
    if first.replaced_its_header and "header" not in settled:
        _warn_of_another_header(source, rows[titles:], first)
        return found | {"header": False}
    if first.scaling:
        return found | {"header": None if "names" in settled else not first.scaling._order}
    if first.options.get("header") is False:
        return found | first.kept("header", "object_names")
    is_a_pair = len(rows[0]) == 2 and first.knows(rows[0][1:]) and not first.knows(rows[0][:1])
    return found | {"header": False} if is_a_pair else found


def _count_titles(source: Source, rows: Sequence[Cells], first: FirstFile) -> int:
    """Count the titles where no header tells. A lone cell that is a new title goes with a word."""
    is_wide = max(map(reach, rows)) > 1
    candidates = rows[: first.options.get("title_lines", 0)]
    titles = list(
        takewhile(lambda c: first.resembles_skipped(c) or (is_wide and reach(c) == 1), candidates)
    )
    if first.skipped_lines is not None and not all(map(first.resembles_skipped, titles)):
        warn_of_titles(source, titles)
    return len(titles)


def _warn_of_another_header(source: Source, rows: Sequence[Cells], first: FirstFile) -> None:
    """Name a first line that has no cross and no value that the first records had."""
    scales = first.scaling._scales if first.scaling else ()
    values = {value for scale in scales for value in scale.values}
    texts = filled(rows[0]) if rows else []
    is_usual = any(text in values or digit_of(text) or evidence.is_figure(text) for text in texts)
    if texts and not is_usual and not first.knows(texts):
        source.warn(
            f"its first line, from {brief(texts[0])} on, is not the header of the first file, and "
            "was read as a record. Pass header=True or False."
        )


def top_of_a_list(
    source: Source, rows: Sequence[Cells], given: Options, first: FirstFile
) -> Options:
    """Return the titles and the header above some baskets or pairs.

    Of the lines that the first file had above its first basket, this one may have any number. They
    have no known item, and the last of them is the header if the first file had one.
    """
    start = given.get("title_lines", 0)
    rows = [cells for cells in rows[start:] if filled(cells)]
    had_header = bool(first.options.get("header"))
    lines_in_first = sum(first.kept("title_lines", "note_lines").values()) + had_header
    expected = max(0, lines_in_first - start)
    unknown = list(takewhile(lambda cells: not first.knows(cells), rows))
    count = len(list(takewhile(partial(_is_no_basket, first, rows), unknown[:expected])))
    has_header = had_header and count > 0
    titles = count - has_header
    found: Options = {"title_lines": start + titles} if count else {}
    if has_header or len(unknown) == count:
        found["header"] = has_header
    if count < min(expected, len(unknown)) and not given.keys() & {"title_lines", "header"}:
        source.warn(
            f"{brief(filled(unknown[count])[0])} is no known item, and stands where the first file "
            f"had a title or a header. Pass title_lines={count + 1} if it is one, "
            f"or title_lines={titles}."
        )
    return found


def _is_no_basket(first: FirstFile, rows: Sequence[Cells], cells: Cells) -> bool:
    """Go by the first file's lines or, if those are not known, by whether a cell comes again."""
    if first.skipped_lines is not None:
        return first.resembles_skipped(cells)
    others = {text for other in rows if other is not cells for text in filled(other)}
    return others.isdisjoint(filled(cells))
