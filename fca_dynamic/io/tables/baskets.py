"""Baskets: a line of named items for each object, ragged or padded, with any usual separator."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from ...kernel import split_cells
from ...model.data import PackedRows, TableData, numbered
from ...model.names import normalized
from ...model.notation import counted
from ..source import Source, brief
from .checks import require_size
from .evidence import counts_up, filled, is_identifier

_SAMPLE = 500
_PADDING = frozenset(["", "nan", "NaN"])
_SEPARATORS = "\t;,|"
_HEADERS = frozenset(
    ["items", "item(s)", "products", "basket", "transaction", "transactions", "itemlist"]
)


class Items(dict[str, int]):
    """Maps each cell to the bit of its item, and gives the next bit to an item that is new."""

    def __init__(self, source: Source, *, strip: bool = True) -> None:
        super().__init__()
        self.names: list[str] = []
        self._source, self._strip, self._bits = source, strip, dict[str, int]()

    def __missing__(self, cell: str) -> int:
        name = cell.strip() if self._strip else cell
        if self._strip and name in _PADDING:
            return self.setdefault(cell, 0)
        if (key := normalized(name)) not in self._bits:
            require_size(self._source, 0, len(self.names) + 1)
            self._bits[key] = 1 << len(self.names)
            self.names.append(name)
        return self.setdefault(cell, self._bits[key])

    def row(self, cells: Iterable[str]) -> int:
        """Return the row of a basket."""
        row = 0
        for cell in cells:
            row |= self[cell]
        return row


def read(
    source: Source,
    *,
    delimiter: str | None = None,
    header: bool | None = None,
    object_names: bool | None = None,
    empty_rows: bool | None = None,
    title_lines: int | None = None,
) -> TableData:
    """Read baskets. With `object_names`, each line begins with the name of its basket."""
    if delimiter is not None and len(delimiter) != 1:
        raise ValueError(f"the delimiter is one character, not {delimiter!r}")
    lines = _split(source, delimiter or _separator(source))
    for _ in range(title_lines or 0):
        next(filter(filled, lines), None)
    try:
        return from_lines(
            source, lines, header=header, object_names=object_names, empty_rows=empty_rows
        )
    except csv.Error as error:
        raise source.error(f"{error}; is a quotation mark left open?") from None


def from_lines(
    source: Source,
    lines: Iterator[list[str]],
    *,
    header: bool | None,
    object_names: bool | None = None,
    empty_rows: bool | None = None,
) -> TableData:
    """Return the table of baskets that are split into cells already, reading one at a time."""
    sample = list(islice(lines, _SAMPLE))
    while sample and not "".join(sample[0]).strip() and len(sample[0]) < 2:
        del sample[0]
    if header is None and (header := _has_header(sample)):
        source.warn(
            f"skipped the first line, from {brief(filled(sample[0])[0])} on, as a header. "
            "Pass header=True or False."
        )
    sample = sample[1:] if header else sample
    if object_names is None and (object_names := _have_names(sample)):
        source.warn(
            "the first cell of each line is unlike all others, and names its basket. "
            "Pass object_names=True or False."
        )
    items, rows, names = Items(source), PackedRows(), []
    blank = padded = waiting = 0
    for cells in chain(sample, lines):
        row = items.row(cells[1:] if object_names else cells)
        if not row and not (object_names and cells and cells[0].strip()):
            if object_names or empty_rows is False:
                continue
            if len(cells) < 2:  # a blank line counts only if a basket follows
                waiting += 1
                continue
            padded += 1
        if waiting:
            for _ in range(waiting if empty_rows else 0):
                rows.append(0)
            blank, waiting = blank + waiting, 0
        rows.append(row)
        if object_names:
            names.append(cells[0].strip() or f"r{len(rows)}")
    if empty_rows is None and (blank or padded):
        done = [f"skipped {counted(blank, 'blank line')}"] * bool(blank) + [
            f"read {counted(padded, 'line')} without items as empty baskets"
        ] * bool(padded)
        source.warn(
            f"{', and '.join(done)}. Pass empty_rows=True or False to say if they are baskets."
        )
    objects = names if object_names else numbered("r", len(rows), items.names)
    return TableData(objects, items.names, rows, named=bool(object_names), complete=False)


def _separator(source: Source) -> str:
    """Return the separator that most lines have. Spaces part the items only where none is used."""
    lines = [
        re.sub(r'"[^"]*"', "item", line)
        for line in source.head[:100_000].split("\n")
        if line.strip()
    ]
    uses = {separator: sum(separator in line for line in lines) for separator in _SEPARATORS}
    if uses[best := max(uses, key=uses.__getitem__)]:
        return best
    distinct = {line.strip() for line in lines}
    words = Counter(word for line in distinct for word in set(line.split()))
    if any(" " in line for line in distinct) and 3 * sum(n > 1 for n in words.values()) < len(
        words
    ):
        source.warn(
            "spaces may part the items, as they were read, or be part of their names. "
            "Pass delimiter=' ' or delimiter=','."
        )
    return " "


def _split(source: Source, separator: str) -> Iterator[list[str]]:
    """Yield the cells of each line, from one piece of the text at a time."""
    text, start = source.text, 0
    quoted = '"' in text
    while start < len(text):
        end = text.find("\n", start + (1 << 20)) + 1 or len(text)
        if quoted and text.count('"', start, end) % 2:  # an item may go on in the next line
            end = len(text)
        if quoted:
            piece = io.StringIO(text[start:end], newline="")
            yield from csv.reader(piece, delimiter=separator, skipinitialspace=True)
        else:
            yield from split_cells(text[start:end], separator)
        start = end


def _has_header(sample: Sequence[list[str]]) -> bool:
    """Return whether the first line has labels such as `Item 1, Item 2`, which no basket has."""
    if len(sample) < 2 or not (top := filled(sample[0])):
        return False
    if not {item for cells in sample[1:] for item in filled(cells)}.isdisjoint(top):
        return False
    ends = [re.sub(r"^\D*", "", label) for label in top]
    widest = len(top) >= max(len(filled(cells)) for cells in sample)
    return (
        (widest and (counts_up(ends) or counts_up(ends[1:])))
        or top[-1].lower() in _HEADERS
        or is_identifier(top[0])
    )


def _have_names(sample: Sequence[list[str]]) -> bool:
    """Return whether many first cells occur only once, while the other items recur."""
    first = [cells[0].strip() for cells in sample if filled(cells)]
    others = [item for cells in sample for item in filled(cells[1:])]
    unique = len(set(first)) == len(first) and set(first).isdisjoint(others)
    return (
        unique
        and (counts_up([re.sub(r"^\D*", "", name) for name in first]) or len(first) > 8)
        and len(first) > 2
        and 3 * len(set(others)) <= 2 * len(others)
    )
