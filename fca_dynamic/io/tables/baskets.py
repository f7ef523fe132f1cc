"""Baskets: a line of named items for each object, ragged or padded, with any usual separator."""

from __future__ import annotations

import re
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, count, islice

from ...kernel import code_items
from ...model.cells import PADDING, number_of
from ...model.data import CodedLists, TableData
from ...model.notation import counted
from ...model.reading import Reading
from ..source import Source, brief
from .checks import MAX_PROPERTIES, require_size
from .evidence import counts_up, filled, is_identifier
from .grid_options import NOTHING_EARLIER, Earlier
from .items import table_of_items
from .quoting import SEPARATOR_HINT, split_lines

_SAMPLE = 500  # lines
_SAMPLE_LENGTH = 100_000  # characters
_MOST_SPELLINGS = 3 * MAX_PROPERTIES
_FEW_NAMES = 8  # so few distinct first cells may be items as well as names
_SEPARATORS = "\t;,|"
_HEADERS = frozenset(
    ["items", "item(s)", "products", "basket", "transaction", "transactions", "itemlist"]
)
_QUOTED = re.compile(r'"[^"]*"')
_LINE = re.compile(r"[^\r\n]*(\r\n?|\n|$)")


@dataclass(frozen=True)
class BasketOptions:
    """What the caller says about the lines. `None` leaves it to their content."""

    header: bool | None = None
    object_names: bool | None = None
    item_counts: bool | None = None
    quantities: bool | None = None
    empty_rows: bool | None = None
    earlier: Earlier = NOTHING_EARLIER


def read(
    source: Source,
    *,
    delimiter: str | None = None,
    header: bool | None = None,
    object_names: bool | None = None,
    item_counts: bool | None = None,
    quantities: bool | None = None,
    empty_rows: bool | None = None,
    title_lines: int | None = None,
    earlier: Earlier = NOTHING_EARLIER,
) -> TableData:
    """Read baskets. With `object_names`, each line begins with the name of its basket."""
    if delimiter is not None and len(delimiter) != 1:
        raise ValueError(f"the delimiter is one character, not {delimiter!r}")
    text = source.text_of_short_lines
    start = 0
    if hint := SEPARATOR_HINT.match(text):
        start = hint.end()
        delimiter = delimiter or hint[1]
    if title_lines is None and not _begins_with_known_item(text[start:][:_SAMPLE_LENGTH], earlier):
        title_lines = earlier.options.get("title_lines")
    if title_lines is None and text.startswith(("# ", "```"), start):
        source.warn(
            "read the first line as a basket, though it looks like a comment. "
            "Pass title_lines=1 to skip it, or title_lines=0 to confirm it."
        )
    for _ in range(title_lines or 0):
        start = _after_filled_line(text, start)
    first_line = 1 + len(text[:start].splitlines())
    text = text[start:]
    if delimiter is None:
        text = _without_outer_quotes(source, text)
        delimiter = _separator(source, text, earlier)

    def lines_of(part: str) -> Iterator[list[str]]:
        split = split_lines(source, part, first_line, delimiter=delimiter, skipinitialspace=True)
        return (cells for _, cells in split)

    options = BasketOptions(header, object_names, item_counts, quantities, empty_rows, earlier)
    lines = lines_of(text)
    sample = list(islice(lines, _SAMPLE))
    options = _decided(source, sample, options)
    data = _read_plain_text(source, text, delimiter, options)
    if data is None:
        data = _read_lines(source, chain(sample, lines), options)
    assert data.reading
    decided = {"delimiter": delimiter, **data.reading.options}
    if title_lines:
        decided["title_lines"] = title_lines
    return data._replace(reading=Reading("baskets", decided))


def from_lines(source: Source, lines: Iterator[list[str]], options: BasketOptions) -> TableData:
    """Return the table of baskets that are split into cells already."""
    sample = list(islice(lines, _SAMPLE))
    return _read_lines(source, chain(sample, lines), _decided(source, sample, options))


# What the lines hold


def _decided(source: Source, lines: Sequence[list[str]], options: BasketOptions) -> BasketOptions:
    """Settle what the caller has left open: as the first file had it, or else by the content."""
    earlier = options.earlier
    sample = [cells for cells in lines if filled(cells)]
    header = options.header
    if header is None:
        header = _has_header(source, sample, earlier)
    sample = sample[1:] if header else sample
    item_counts = options.item_counts
    if item_counts is None and not options.object_names:
        item_counts = earlier.options.get("item_counts") is not False and _have_counts(sample)
        if item_counts and not earlier.options.get("item_counts"):
            source.warn(
                "the first cell of each line counts its items, and was left out. "
                "Pass item_counts=True or False."
            )
    object_names = options.object_names
    if object_names is None and not any(cells[0].strip() in earlier.names for cells in sample):
        object_names = earlier.options.get("object_names")
        if object_names is None and not item_counts and _have_names(sample):
            object_names = True
            source.warn(
                "the first cell of each line is unlike all others, and names its basket. "
                "Pass object_names=True or False."
            )
    return replace(
        options, header=header, item_counts=bool(item_counts), object_names=bool(object_names)
    )


def _has_header(source: Source, sample: Sequence[list[str]], earlier: Earlier) -> bool:
    """Return whether the first line has labels such as `Item 1, Item 2`, which no basket has."""
    top = filled(sample[0]) if sample else []
    if not top or any(item in earlier.names for item in top):
        return False
    if not {item for cells in sample[1:] for item in filled(cells)}.isdisjoint(top):
        return False
    if earlier.options.get("header"):
        return True
    ends = [re.sub(r"^\D*", "", label) for label in top]
    widest = len(top) >= max(len(filled(cells)) for cells in sample)
    is_numbered = widest and (counts_up(ends) or counts_up(ends[1:]))
    if len(sample) < 2 or not (is_numbered or top[-1].lower() in _HEADERS or is_identifier(top[0])):
        return False
    source.warn(
        f"skipped the first line, from {brief(top[0])} on, as a header. Pass header=True or False."
    )
    return True


def _have_counts(sample: Sequence[list[str]]) -> bool:
    """Return whether each line begins with the number of its other items."""

    def is_counted(cells: list[str]) -> bool:
        return cells[0].strip() == str(sum(cell.strip() not in PADDING for cell in cells[1:]))

    others = [item for cells in sample for item in filled(cells[1:])]
    is_telling = len(sample) > _FEW_NAMES or not all(map(str.isdigit, others))
    return is_telling and all(map(is_counted, sample))


def _have_names(sample: Sequence[list[str]]) -> bool:
    """Return whether many first cells occur only once, while the other items recur."""
    first = [cells[0].strip() for cells in sample]
    others = [item for cells in sample for item in filled(cells[1:])]
    unique = len(set(first)) == len(first) > 2 and set(first).isdisjoint(others)
    many = counts_up([re.sub(r"^\D*", "", name) for name in first]) or len(first) > _FEW_NAMES
    return unique and many and 3 * len(set(others)) <= 2 * len(others)


def _have_quantities(source: Source, items: Sequence[str], options: BasketOptions) -> bool:
    """Return whether `pen=3` is three pens, as in Orange's files, and not an item of its own."""
    given = options.quantities
    if given is None:
        given = options.earlier.options.get("quantities")
    parts = [item.rpartition("=") for item in items if "=" in item]
    counted_items = [name for name, _, number in parts if number_of(number.strip()) is not None]
    if given is not None or not counted_items:
        return bool(given)
    if any("".join(part) in options.earlier.names for part in parts):
        return False
    names = {name.strip() for name in counted_items}
    also_bare = not names.isdisjoint(items) or any(name in options.earlier.names for name in names)
    if not also_bare and len(counted_items) < len(parts):
        return False
    found = also_bare or source.suffix == ".basket"
    taken = "a quantity" if found else "a part of the item"
    source.warn(
        f"read the number after {brief(counted_items[0] + '=')}, and others like it, as {taken}. "
        "Pass quantities=True or False."
    )
    return found


def _without_quantity(item: str) -> str:
    name, equals, number = item.rpartition("=")
    quantity = number_of(number.strip()) if equals else None
    if quantity is None:
        return item
    return name.strip() if quantity else ""


# From lines to rows


def _read_plain_text(
    source: Source, text: str, delimiter: str, options: BasketOptions
) -> TableData | None:
    """Read in the kernel, or return `None` if some line needs a closer look."""
    if '"' in text or options.object_names or options.item_counts or not delimiter.isascii():
        return None
    if delimiter == " " and "\t" in text:
        return None
    if options.header:
        text = text[_after_filled_line(text, 0) :]
    data = text.strip("\r\n").encode(errors="surrogatepass")
    baskets = CodedLists(*code_items(data, delimiter, _MOST_SPELLINGS))
    _require_few_items(source, len(baskets.values))
    has_padding = any(item.strip() in PADDING for item in baskets.values)
    if has_padding or 0 in baskets.ends[:1] or len(set(baskets.ends)) < len(baskets.ends):
        return None
    return _table(source, baskets, None, options)


def _read_lines(source: Source, lines: Iterable[list[str]], options: BasketOptions) -> TableData:
    code_of: dict[str, int] = defaultdict(count().__next__)
    codes = array("I")
    ends = array("I")
    names = []
    empty_rows = options.empty_rows
    if empty_rows is None:
        empty_rows = options.earlier.options.get("empty_rows")
    skipped_cells = 1 if options.object_names or options.item_counts else 0
    blank = 0
    padded = 0
    waiting = 0  # blank lines, which count only between two baskets
    header_to_come = options.header
    for cells in lines:
        if header_to_come:
            header_to_come = not filled(cells)
            continue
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
        _warn_of_empty_lines(source, blank, padded)
    baskets = CodedLists(list(code_of), codes, ends)
    return _table(source, baskets, names if options.object_names else None, options)


def _require_few_items(source: Source, spellings: int) -> None:
    if spellings > _MOST_SPELLINGS:
        require_size(source, 0, spellings)


def _warn_of_empty_lines(source: Source, blank: int, padded: int) -> None:
    done = []
    if blank:
        done.append(f"skipped {counted(blank, 'blank line')}")
    if padded:
        done.append(f"read {counted(padded, 'line')} without items as empty baskets")
    if done:
        source.warn(
            f"{', and '.join(done)}. Pass empty_rows=True or False to say if they are baskets."
        )


def _table(
    source: Source, baskets: CodedLists, names: list[str] | None, options: BasketOptions
) -> TableData:
    items = list(map(str.strip, baskets.values))
    decided = {"header": options.header, "object_names": options.object_names}
    if options.item_counts:
        decided["item_counts"] = True
    if options.empty_rows is not None:
        decided["empty_rows"] = options.empty_rows
    if "=" in "".join(items):
        decided["quantities"] = _have_quantities(source, items, options)
        if decided["quantities"]:
            items = list(map(_without_quantity, items))
    data = table_of_items(source, baskets._replace(values=items), names)
    return data._replace(reading=Reading("baskets", decided))


# From text to lines


def _after_filled_line(text: str, start: int) -> int:
    for line in _LINE.finditer(text, start):
        if line[0].strip().strip(_SEPARATORS):
            return line.end()
    return len(text)


def _first_lines(text: str) -> list[str]:
    """Return the whole lines near the top that are not blank, or else a part of the first."""
    lines = text[:_SAMPLE_LENGTH].splitlines()
    if len(text) > _SAMPLE_LENGTH and len(lines) > 1:
        lines.pop()
    return [line.strip() for line in lines if line.strip()] or [""]


def _begins_with_known_item(text: str, earlier: Earlier) -> bool:
    first = re.split(f"[{_SEPARATORS}]", _first_lines(text)[0])
    return any(item.strip(' "') in earlier.names for item in first)


def _without_outer_quotes(source: Source, text: str) -> str:
    """Unwrap baskets that a spreadsheet has saved as one quoted cell each."""
    lines = [line.rstrip(_SEPARATORS) for line in _first_lines(text)]
    cells = [line for line in lines if _QUOTED.fullmatch(line)]
    others = "".join(line for line in lines if not _QUOTED.fullmatch(line))
    if set(others) & set(_SEPARATORS + '"') or not set("".join(cells)) & set(_SEPARATORS):
        return text
    source.warn(
        f"split each quoted line, such as {brief(cells[0])}, into its items. "
        "Pass delimiter= if each of them is one item."
    )
    return re.sub(r'(?m)^[ \t]*"([^"\r\n]*)"[,;\t ]*(?=\r|$)', r"\1", text)


def _separator(source: Source, text: str, earlier: Earlier) -> str:
    """Return the separator that most lines have. Spaces part the items only where none is used."""
    lines = [_QUOTED.sub("item", line) for line in _first_lines(text)]
    unknown = [line for line in lines if line not in earlier.names]
    uses = {separator: sum(separator in line for line in unknown) for separator in _SEPARATORS}
    best = max(uses, key=uses.__getitem__)
    known = earlier.options.get("delimiter")
    if known and (not uses[best] or (known != " " and any(known in line for line in lines))):
        return str(known)
    if uses[best] or not unknown:
        return best
    distinct = set(unknown)
    words = Counter(word for line in distinct for word in set(line.split()))
    has_spaces = any(" " in line for line in distinct)
    if has_spaces and 3 * sum(n > 1 for n in words.values()) < len(words):
        source.warn(
            "spaces may part the items, as they were read, or be part of their names. "
            "Pass delimiter=' ' or delimiter=','."
        )
    return " " if has_spaces else ","
