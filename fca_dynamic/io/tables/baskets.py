"""Baskets: a line of named items for each object, ragged or padded, with any usual delimiter."""

from __future__ import annotations

import re
from array import array
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import asdict, replace
from itertools import count
from typing import Any

from ...kernel import code_items
from ...model.data import CodedLists, TableData
from ...model.marks import PADDING
from ...model.notation import counted
from ...model.reading import Reading
from ..source import Source
from . import evidence
from .basket_layout import (
    BasketOptions,
    decide_layout,
    have_quantities,
    warn_of_inner_totals,
    without_quantity,
)
from .basket_lines import (
    BasketLines,
    has_brackets,
    have_names_in_front,
    rough_cells,
    with_name_apart,
)
from .checks import MAX_PROPERTIES, require_size, warn_of_empty_lines
from .items import split_items, table_of_items
from .layout.lines import SAMPLE

_MOST_SPELLINGS = 3 * MAX_PROPERTIES


def is_marked(source: Source) -> bool:
    """Return whether each line is a list between brackets."""
    return source.head[:1] in ("[", "{", "(") and has_brackets(BasketLines(source).top)


def read(source: Source, **given: Any) -> TableData:
    """Read baskets. The options are those of `BasketOptions`."""
    lines = BasketLines(source)
    options = decide_layout(lines, BasketOptions(**given))
    assert options.delimiter
    _skip_repeated_header(lines)
    names = None
    baskets = _read_plain_text(lines, options)
    if baskets is None:
        cells = lines.split(options.delimiter)
        if options.object_names and have_names_in_front(lines.sample(options.delimiter)):
            cells = map(with_name_apart, cells)
        baskets, names = _read_lines(source, cells, options)
    baskets = baskets._replace(values=list(map(str.strip, baskets.values)))
    if options.footer_lines != 0:
        warn_of_inner_totals(lines, [*baskets.values, *(names or ())])
    baskets = split_items(source, baskets, options.separator)
    if options.quantities is None and "=" in "".join(baskets.values):
        options = replace(options, quantities=have_quantities(source, baskets.values))
    if options.quantities:
        baskets = baskets._replace(values=list(map(without_quantity, baskets.values)))
    decided = {name: value for name, value in asdict(options).items() if value is not None}
    skipped = list(map(rough_cells, lines.skipped))
    outlines = evidence.skipped_lines((), skipped, list(map(rough_cells, lines.top[:SAMPLE])))
    data = table_of_items(source, baskets, names)
    return data._replace(reading=Reading("baskets", decided), skipped_lines=outlines)


def _skip_repeated_header(lines: BasketLines) -> None:
    """Leave out the header where it comes again, as in files that were joined end to end."""
    header = lines.header
    again = re.compile(rf"(?m)^\ufeff?{re.escape(header)}[ \t]*(\r\n?|\n|\Z)")
    if header and header in lines.text and (found := again.search(lines.text)):
        number = lines.first_line + lines.text.count("\n", 0, found.start())
        lines.text = again.sub("", lines.text)
        lines.source.warn(f"left out line {number}, and any like it, which repeats the header")


def _read_plain_text(lines: BasketLines, options: BasketOptions) -> CodedLists | None:
    """Read in the kernel, or return `None` if some line needs a closer look."""
    text = lines.text
    delimiter = options.delimiter or ""
    has_only_items = not (options.object_names or options.item_counts or has_brackets(lines.top))
    kernel_can_split = delimiter.isascii() and not (delimiter == " " and "\t" in text)
    if '"' in text or not (has_only_items and kernel_can_split):
        return None
    data = text.strip("\r\n").encode(errors="surrogatepass")
    baskets = CodedLists(*code_items(data, delimiter, _MOST_SPELLINGS))
    _require_few_items(lines.source, len(baskets.values))
    has_padding = any(item.strip() in PADDING for item in baskets.values)
    if has_padding or 0 in baskets.ends[:1] or len(set(baskets.ends)) < len(baskets.ends):
        return None
    return baskets


def _read_lines(
    source: Source, lines: Iterable[list[str]], options: BasketOptions
) -> tuple[CodedLists, list[str] | None]:
    """Return the baskets of some lines, and their names if they have any."""
    code_of: dict[str, int] = defaultdict(count().__next__)
    codes = array("I")
    ends = array("I")
    names = []
    empty_rows = options.empty_rows
    skipped_cells = 1 if options.object_names or options.item_counts else 0
    blank = 0
    padded = 0
    waiting = 0  # blank lines, which count only between two baskets
    for cells in lines:
        if PADDING.issuperset(map(str.strip, cells)):
            if options.object_names or empty_rows is False:
                continue
            if len(cells) < 2:
                waiting += bool(ends)
                continue
            padded += 1
        if empty_rows:
            ends.extend([len(codes)] * waiting)
        blank += waiting
        waiting = 0
        codes.extend(map(code_of.__getitem__, cells[skipped_cells:]))
        ends.append(len(codes))
        _require_few_items(source, len(code_of))
        if options.object_names:
            names.append(cells[0].strip() or f"r{len(ends)}")
    if empty_rows is None:
        done = {
            f"skipped {counted(blank, 'blank line')}": blank,
            f"read {counted(padded, 'line')} without items as empty baskets": padded,
        }
        warn_of_empty_lines(source, done, "baskets")
    return CodedLists(list(code_of), codes, ends), names if options.object_names else None


def _require_few_items(source: Source, spellings: int) -> None:
    if spellings > _MOST_SPELLINGS:
        require_size(source, 0, spellings)
