"""Decide how the lines of a file hold its baskets, where no option says so."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import dropwhile, takewhile

from ...model.marks import PADDING
from ...model.notation import counted
from ...scaling.cells import number_of
from ..source import Source, brief
from .basket_lines import (
    BasketLines,
    has_brackets,
    have_names_in_front,
    rough_cells,
    space_or_comma,
    usual_delimiter,
)
from .checks import require_delimiter
from .evidence import (
    PERHAPS_TOTAL,
    REMARK,
    TOTAL,
    bare,
    counts_up,
    filled,
    is_figure,
    is_identifier,
)
from .grid_options import require_counts

_FEW_NAMES = 8  # so few distinct first cells may be items as well as names
_NUMBER_OF_ROWS = re.compile(r"[0-9][0-9,.]* (rows|lines|records|baskets)\W*", re.IGNORECASE)
_HEADERS = frozenset(
    ["items", "item(s)", "products", "basket", "transaction", "transactions", "itemlist"]
)


@dataclass(frozen=True)
class BasketOptions:
    """What the caller says about the lines. `None` leaves it to their content."""

    delimiter: str | None = None
    title_lines: int | None = None
    header: bool | None = None
    note_lines: int | None = None
    footer_lines: int | None = None
    object_names: bool | None = None
    item_counts: bool | None = None
    empty_rows: bool | None = None
    separator: str | None = None
    quantities: bool | None = None

    def __post_init__(self) -> None:
        require_delimiter(self.delimiter)
        require_counts(self)


def decide_layout(lines: BasketLines, options: BasketOptions) -> BasketOptions:
    """Return the options with all but `quantities` settled, and leave only baskets in play."""
    source = lines.source
    lines.skip_first(options.title_lines or 0)
    lines.skip_last(options.footer_lines or 0)
    _warn_of_remarks(lines, options)
    options = _with_delimiter(lines, options)
    assert options.delimiter
    sample = lines.sample(options.delimiter)
    header = options.header
    if header is None:
        header = bool(options.note_lines) or _has_header(source, sample)
    skipped = header + (options.note_lines or 0)
    lines.header = lines.top[0] if header else ""
    lines.skip_first(skipped)
    del sample[:skipped]
    item_counts = options.item_counts
    if item_counts is None and not options.object_names and have_counts(sample):
        item_counts = True
        source.warn(
            "the first cell of each line counts its items, and was left out. "
            "Pass item_counts=True or False."
        )
    object_names = options.object_names
    if object_names is None:
        object_names = not item_counts and _have_names(source, sample)
    return replace(options, header=header, item_counts=item_counts, object_names=object_names)


def _warn_of_remarks(lines: BasketLines, options: BasketOptions) -> None:
    """Name the comments, code fences and notes around the baskets, unless most lines are such."""
    top = lines.top
    remarks = list(filter(_is_a_remark, top))
    if 3 * len(remarks) > 2 * len(top):
        return
    above = list(takewhile(_is_a_remark, top))
    below = list(takewhile(_is_a_footer, lines.foot))
    between = [line for line in remarks if line not in (*above, *below)]
    doubt = "as a basket, though it looks like a comment"
    if above and options.title_lines is None:
        lines.source.warn(
            f"read line {lines.first_line}, {brief(above[0])}, {doubt}. Pass "
            f"title_lines={len(above)} to skip {counted(len(above), 'line')}, or title_lines=0."
        )
    if below and options.footer_lines is None:
        lines.source.warn(
            f"read {brief(below[-1])} as a basket, though it looks like a footer. Pass "
            f"footer_lines={len(below)} to skip {counted(len(below), 'line')}, or footer_lines=0."
        )
    if between and between[0].startswith(("# ", "//", "```")):
        lines.source.warn(f"read {brief(between[0])} {doubt}. Remove it if it is one.")


def _is_a_remark(line: str) -> bool:
    return bool(REMARK.match(line)) or line.startswith("#")


def _is_a_footer(line: str) -> bool:
    """Return whether a line is a remark, a number of rows, or a word for totals with figures."""
    return _is_a_line_of_totals(line) or bool(_NUMBER_OF_ROWS.fullmatch(line)) or _is_a_remark(line)


def _is_a_line_of_totals(line: str) -> bool:
    """Return whether a line is like `Total,146` or `Total items 146`."""
    first, *figures = filled(rough_cells(line)) or [""]
    label, _, last_word = first.rpartition(" ")
    if is_figure(last_word):
        figures.append(last_word)
    else:
        label = first
    is_label = TOTAL.fullmatch(label) or PERHAPS_TOTAL.fullmatch(label)
    return bool(is_label and figures) and all(map(is_figure, figures))


def warn_of_inner_totals(lines: BasketLines, cells: Sequence[str]) -> None:
    """Name a line of totals between the baskets, as files that were joined end to end have.

    The lines are searched only if one of their distinct `cells` has a word for totals.
    """
    if not any(map(PERHAPS_TOTAL.fullmatch, cells)):
        return
    from_the_foot = map(str.strip, reversed(lines.text.strip().splitlines()))
    totals = next(filter(_is_a_line_of_totals, dropwhile(_is_a_footer, from_the_foot)), None)
    if totals:
        lines.source.warn(
            f"read {brief(totals)} as a basket, though it looks like totals. Remove any such line, "
            "or pass footer_lines=0 if it is a basket."
        )


def _with_delimiter(lines: BasketLines, options: BasketOptions) -> BasketOptions:
    """Return the options with what parts the cells, and what parts the items of a quoted cell."""
    delimiter = options.delimiter or lines.named_delimiter
    if delimiter or has_brackets(lines.top):
        return replace(options, delimiter=delimiter or ",")
    inner = lines.separator_in_quotes()
    if inner and options.separator is None:
        lines.source.warn(
            "split each quoted line into its items. "
            f"Pass separator={inner!r} to confirm that, or separator='' if each is one item."
        )
        options = replace(options, separator=inner)
    delimiter = usual_delimiter(lines.top) or inner or space_or_comma(lines.source, lines.top)
    return replace(options, delimiter=delimiter)


def _has_header(source: Source, sample: Sequence[list[str]]) -> bool:
    """Return whether the first line has labels such as `Item 1, Item 2`, which no basket has."""
    if len(sample) < 2:
        return False
    top = filled(sample[0])
    items = {item for cells in sample[1:] if bare(cells) != top for item in filled(cells)}
    ends = [re.sub(r"^\D*", "", label) for label in top]
    widest = len(top) >= max(len(filled(cells)) for cells in sample)
    is_numbered = widest and (counts_up(ends) or counts_up(ends[1:]))
    has_labels = is_numbered or top[-1].lower() in _HEADERS or is_identifier(top[0])
    if not has_labels or not items or not items.isdisjoint(top):
        return False
    source.warn(
        f"skipped the first line, from {brief(top[0])} on, as a header. Pass header=True or False."
    )
    return True


def have_counts(sample: Sequence[list[str]]) -> bool:
    """Return whether each line begins with the number of its other items."""

    def is_counted(cells: list[str]) -> bool:
        return cells[0].strip() == str(sum(cell.strip() not in PADDING for cell in cells[1:]))

    others = [item for cells in sample for item in filled(cells[1:])]
    is_telling = len(sample) > _FEW_NAMES or not all(map(str.isdigit, others))
    return is_telling and all(map(is_counted, sample))


def _have_names(source: Source, sample: Sequence[list[str]]) -> bool:
    """Return whether many first cells occur only once, while the other items recur."""
    first = [cells[0].strip() for cells in sample]
    others = [item for cells in sample for item in filled(cells[1:])]
    unique = len(set(first)) == len(first) > 2 and set(first).isdisjoint(others)
    many = counts_up([re.sub(r"^\D*", "", name) for name in first]) or len(first) > _FEW_NAMES
    are_cells = unique and many and 3 * len(set(others)) <= 2 * len(others)
    if not are_cells and not (len(sample) > 1 and have_names_in_front(sample)):
        return False
    source.warn(
        f"the beginning of each line, as in {brief(first[0])}, is unlike all others, and names its "
        "basket. Pass object_names=True or False."
    )
    return True


def have_quantities(source: Source, items: Sequence[str]) -> bool:
    """Return whether `pen=3` is three pens, as in Orange's files, and not an item of its own."""
    with_a_sign = [item for item in items if "=" in item]
    counted_items = [item for item in with_a_sign if without_quantity(item) != item]
    also_bare = not set(map(without_quantity, counted_items)).isdisjoint(filter(None, items))
    if not counted_items or (not also_bare and len(counted_items) < len(with_a_sign)):
        return False
    found = also_bare or source.suffix == ".basket"
    taken = "a quantity" if found else "a part of the item"
    source.warn(
        f"read the number in {brief(counted_items[0])}, and others like it, as {taken}. "
        "Pass quantities=True or False."
    )
    return found


def without_quantity(item: str) -> str:
    """Return `pen` for `pen=3`, nothing for `pen=0`, and any other item as it is."""
    name, equals, number = item.rpartition("=")
    quantity = number_of(number.strip()) if equals else None
    if quantity is None:
        return item
    return name.strip() if quantity else ""
