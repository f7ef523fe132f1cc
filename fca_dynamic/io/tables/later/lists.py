"""A later file for a table that was read from lists: baskets, or pairs."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import takewhile

from ...source import Source, brief
from .. import evidence, fimi, json_tables, xlsx
from ..basket_layout import have_counts, without_quantity
from ..basket_lines import BasketLines, have_names_in_front, rough_cells, usual_delimiter
from ..detection import holds_rules, marked_format
from ..evidence import MOST_TITLES, Cells, Line, filled
from ..layout.lines import SAMPLE
from ..registry import BY_SUFFIX
from .first_file import FirstFile, Options

_OF_TABLES_ONLY = ("cxt", "json", "cex", "slf", "markdown", "oal")
_FEW_NEW_ITEMS = 8  # so many lines may each begin with another one by chance
_FEW_LINES = 2  # with nothing known in them, which may be just new baskets


def format_of_lists(source: Source, given: Options, first: FirstFile) -> str | None:
    """Return the format of a first file of baskets, unless this file plainly has another."""
    if first.frmat not in ("baskets", "fimi") or given.keys() & {"scale", "pairs", "names"}:
        return None
    text = xlsx.as_lines(source, given.get("sheet"))
    if holds_rules(text) or marked_format(text) not in (None, "csv", "baskets"):
        return "baskets" if json_tables.has_lists(text) else None
    if BY_SUFFIX.get(source.suffix) in _OF_TABLES_ONLY:
        return None
    if first.frmat == "fimi" and text is source and fimi.fits(source) and not given:
        return "fimi"
    rows = list(map(rough_cells, BasketLines(text).top[:SAMPLE]))
    has_own_header = first.options.get("object_names") or first.resembles_skipped(rows[0])
    if filled(rows[0]) and evidence.looks_like_a_table(rows) and not has_own_header:
        return None
    if _are_raw_records(rows, first) and not given:
        raise source.error(
            "it looks like raw records in columns, and the table is one of baskets. "
            "Pass frmat='baskets' if each line is a basket all the same."
        )
    return "baskets"


def _are_raw_records(rows: Sequence[Cells], first: FirstFile) -> bool:
    """Return whether even rows keep each value to its column, and some column has no known item."""
    top, *below = rows
    is_familiar = first.knows(top) or first.resembles_skipped(top)
    is_even = 10 * sum(len(cells) != len(top) for cells in below) <= len(below)
    has_columns = len(top) > 1 and len(rows) > 1 and is_even
    if is_familiar or not has_columns or evidence.look_like_baskets(rows):
        return False
    start = bool(first.options.get("object_names") or first.options.get("item_counts"))
    strange = [not first.knows(evidence.column(rows, i)) for i in range(start, len(top))]
    has_header = evidence.judge_line(top, below) in (Line.NAMES, Line.PERHAPS_NAMES)
    return (has_header and any(strange)) or (all(strange) and len(rows) > _FEW_LINES)


def options_of_baskets(source: Source, given: Options, first: FirstFile) -> Options:
    """Return the options for a later file of baskets."""
    lines = BasketLines(source)
    found = first.kept("empty_rows", "separator", "quantities")
    found |= top_of_a_list(source, list(map(rough_cells, lines.top[:MOST_TITLES])), given, first)
    foot = map(rough_cells, lines.foot[: first.options.get("footer_lines", 0)])
    footers = list(
        takewhile(lambda cells: first.resembles_skipped(cells) and not first.knows(cells), foot)
    )
    found["footer_lines"] = len(footers) or None
    settled = found | given
    lines.skip_first(settled.get("title_lines", 0) + bool(settled.get("header")))
    lines.skip_last(settled["footer_lines"] or 0)
    found["delimiter"] = lines.named_delimiter or _delimiter(lines, settled, first)
    sample = lines.sample(given.get("delimiter") or found["delimiter"] or ",")
    if "quantities" not in settled:
        found["quantities"] = _quantities(source, sample, first)
    return found | _first_cells(source, [] if "object_names" in given else sample, first)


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


def _delimiter(lines: BasketLines, settled: Options, first: FirstFile) -> str | None:
    """Return the first file's delimiter, unless this one has only another."""
    unknown = [line for line in lines.top if line.strip('"') not in first.names]
    if unknown and lines.separator_in_quotes() and "separator" not in settled:
        return None
    usual: str | None = first.options.get("delimiter")
    other = usual_delimiter(unknown)
    if usual and (not other or (usual != " " and any(usual in line for line in lines.top))):
        return usual
    return other or (None if unknown else "\t")


def _first_cells(source: Source, sample: Sequence[list[str]], first: FirstFile) -> Options:
    """Return whether the lines begin with a name or a count, as far as the first file tells."""
    found = first.kept("object_names", "item_counts")
    if found.get("item_counts") and not have_counts(sample):
        del found["item_counts"]
    beginnings = [cells[0] for cells in sample]
    items = [cell for cell in beginnings if first.knows([cell])]
    may_be_names = len(set(beginnings)) == len(beginnings) >= 2 * len(items)
    had_only_items = found.get("object_names") is False and not found.get("item_counts")
    lines_with_known_items = sum(first.knows(cells[1:]) for cells in sample)
    if items and may_be_names and found.get("object_names"):
        source.warn(
            f"read the first cell of each line as a name, though {brief(items[0])} is an item too. "
            "Pass object_names=True or False."
        )
    elif items:
        found["object_names"] = False
    elif not found.get("object_names") and have_names_in_front(sample):
        found["object_names"] = None
    elif had_only_items and may_be_names and lines_with_known_items > _FEW_NEW_ITEMS:
        source.warn(
            f"read the first cell of each line, as in {brief(beginnings[0])}, as an item, though "
            "all are new and differ. Pass object_names=True if they name the baskets, "
            "or object_names=False."
        )
    return found


def _quantities(source: Source, sample: Sequence[list[str]], first: FirstFile) -> bool | None:
    """Return whether `pen=3` is three pens, if the table has the item `pen=3` or `pen`."""
    amounts = [item for cells in sample for item in filled(cells) if without_quantity(item) != item]
    if first.knows(amounts):
        return False
    if not first.knows(list(map(without_quantity, amounts))):
        return None
    source.warn(
        f"read the number in {brief(amounts[0])}, and others like it, as a quantity. "
        "Pass quantities=True or False."
    )
    return True
