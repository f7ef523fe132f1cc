"""Baskets: a line of named items for each object, ragged or padded, with any usual delimiter.

A first file and a later one take the same way. All that a later one has more to go by is the items
of the table, and how its first file was read.
"""

from __future__ import annotations

import re
from array import array
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain, count, dropwhile
from typing import Any

from ...kernel import code_items
from ...model.data import CodedLists, TableData
from ...model.marks import MISSING, PADDING, digit_of
from ...model.reading import Reading, SkippedLines
from ...scaling.cells import number_of
from ..source import Source, brief
from . import evidence, fimi, xlsx
from .basket_lines import SAMPLE, BasketLines, has_brackets, rough_cells, usual_delimiter
from .checks import MAX_PROPERTIES, require_delimiter, require_size
from .evidence import NAME_WORDS, PAIR_WORDS, Line, counts_up, filled, reach
from .first_file import FirstFile
from .items import split_items, table_of_items

_COUNTS = {"title_lines", "note_lines", "footer_lines"}
_SWITCHES = {"header", "empty_rows", "object_names", "item_counts", "quantities"}
OPTIONS = frozenset({"delimiter", "separator"} | _COUNTS | _SWITCHES)

Rows = Sequence[Sequence[str]]

_NO_FIRST_FILE = FirstFile(None, {}, (), SkippedLines())
_MOST_SPELLINGS = 3 * MAX_PROPERTIES
_FEW_LINES = 8  # so few may each begin with another item by chance
_GAPS = MISSING | {"None"}
_NAME_IN_FRONT = re.compile(r"(?s)([^:]+):(?:\s+|(?![0-9])|$)(.*)|(\w*[0-9][.)]?)\s+(?:- )?(.*)")
_SUFFIXES_OF_OTHER_FORMATS = ".cxt", ".ctx", ".json", ".cex", ".slf", ".md", ".oal"


def is_marked(source: Source) -> bool:
    """Return whether each line is a list between brackets."""
    if source.head[:1] not in ("[", "{", "("):
        return False
    lines = source.head.split("\n")
    is_cut_short = len(source.beginning) < len(source.text) and len(lines) > 1
    return has_brackets(filled(lines[: len(lines) - is_cut_short])[:SAMPLE])


def look_like_baskets(rows: Rows) -> bool:
    """Return whether items turn up in various columns, or stand under `Item 1, Item 2, ...`."""
    if not rows or any(len(filled(cells)) < reach(cells) for cells in rows[1:]):
        return False
    labels = [re.fullmatch(r"(?i)(?:item|product)[ _]?([0-9]+)", text) for text in filled(rows[0])]
    if counts_up([label[1] for label in labels if label]) and all(labels[1:]):
        return not all(digit_of(text) for cells in rows[1:] for text in cells[1:])
    if any(len(set(filled(cells))) < reach(cells) for cells in rows):
        return False
    is_even = len(set(map(len, rows))) == 1 and reach(rows[0]) == len(rows[0])
    if is_even and set(filled(rows[0])).isdisjoint(chain.from_iterable(map(filled, rows[1:]))):
        return False  # the first line may be the header of a grid
    wandering = [item for item in _wandering(rows) if not digit_of(item)]
    are_most = 2 * len(wandering) > len({item for cells in rows for item in filled(cells)})
    return bool(wandering) and (are_most or len(set(map(reach, rows))) > 1)


def _wandering(rows: Rows) -> set[str]:
    """Return the items that stand in more than one place."""
    places = Counter(item for _, item in {pair for row in rows for pair in enumerate(filled(row))})
    return {item for item, number in places.items() if number > 1}


def format_of_later_file(source: Source, given: Mapping[str, Any], first: FirstFile) -> str | None:
    """Return the format for a table of baskets, or `None` if the file plainly has another.

    Raw records in columns are refused.
    """
    from .detection import holds_rules, marked_format  # which know all formats, and so this one

    if first.frmat not in ("baskets", "fimi") or given.keys() & {"scale", "pairs", "names"}:
        return None
    text = xlsx.as_lines(source, given.get("sheet"))
    marked = marked_format(text)
    if marked == "json" and re.match(r"\[\s*\[", text.head):
        return "baskets"
    if marked not in (None, "csv", "baskets") or source.suffix in _SUFFIXES_OF_OTHER_FORMATS:
        return None
    if first.frmat == "fimi" and text is source and fimi.fits(source) and not given:
        return "fimi"
    if holds_rules(text):
        return None
    lines = BasketLines(text, first, {}).sample()
    rows = [rough_cells(line, usual_delimiter(lines) or ",") for line in lines]
    options = {**first.options, **given}
    if not rows or first.resembles_skipped(rows[0]) or has_brackets(lines):
        return "baskets"
    if not options.get("object_names") and _are_crosses_or_pairs(rows):
        return None
    if _are_raw_records(
        rows, first, bool(options.get("object_names") or options.get("item_counts"))
    ):
        raise source.error(
            "it looks like raw records in columns, and the table is one of baskets. "
            "Pass frmat='baskets' if each line is a basket all the same."
        )
    return "baskets"


def _are_crosses_or_pairs(rows: Rows) -> bool:
    top, *below = rows
    if top[0].lower() in NAME_WORDS or (len(top) == 2 and top[1].lower() in PAIR_WORDS):
        return True
    marks = [cell for cells in below for cell in cells[1:]]
    is_even = all(len(cells) == len(top) for cells in below)
    return is_even and any(marks) and all(map(digit_of, marks)) and not all(map(digit_of, top))


def _are_raw_records(rows: Rows, first: FirstFile, skips_a_cell: bool) -> bool:
    """Return whether nearly all rows are equally long, and some column has no item of the table."""
    width = Counter(map(len, rows)).most_common(1)[0][0]
    top, *below = table = [cells for cells in rows if len(cells) == width]
    if width < 2 or not below or 5 * len(table) < 4 * len(rows) or first.knows(top):
        return False
    strange = [not first.knows(evidence.column(table, i)) for i in range(skips_a_cell, width)]
    heading = evidence.judge_line(top, below)
    if look_like_baskets(table) and heading is not Line.NAMES:
        return False
    has_header = heading in (Line.NAMES, Line.PERHAPS_NAMES)
    return (has_header and any(strange)) or (all(strange) and len(below) > 1)


def read(source: Source, first: FirstFile | None = None, **options: Any) -> TableData:
    """Read baskets, with any of `OPTIONS`. One that is `None` is left to the content."""
    first = first or _NO_FIRST_FILE
    options = {name: value for name, value in options.items() if value is not None}
    for name, value in options.items():
        if name in _COUNTS and (not isinstance(value, int) or value < 0):
            raise ValueError(f"{name} is a count, not {value!r}")
    require_delimiter(options.get("delimiter"))
    options = first.kept("empty_rows", "separator", "quantities") | options
    lines = BasketLines(source, first, options)
    if "delimiter" not in options:
        options |= _delimiter_of(source, lines.sample(), first) | options
    lines.keep_only_baskets()
    sample = lines.first_rows()
    if not options.get("object_names") and "item_counts" not in options:
        options["item_counts"] = _have_counts(sample, first)
    if "object_names" not in options:
        options["object_names"] = not options["item_counts"] and _have_names(source, sample, first)
    baskets, names = _coded(lines, sample)
    padding = _padding_in(sample).difference(first.names)
    if padding.intersection(baskets.values) - PADDING:
        source.note("left out the marks of gaps that fill up short baskets")
    baskets = baskets._replace(values=["" if item in padding else item for item in baskets.values])
    baskets = split_items(source, baskets, options.get("separator"), first.names)
    if "quantities" not in options and "=" in "".join(baskets.values):
        options["quantities"] = _have_quantities(source, baskets.values, first.names)
    if options.get("quantities"):
        baskets = baskets._replace(values=list(map(_without_quantity, baskets.values)))
    skipped, kept = (list(map(rough_cells, some)) for some in (lines.skipped, lines.sample()))
    return table_of_items(source, baskets, names)._replace(
        reading=Reading("baskets", dict(sorted(options.items()))),
        skipped_lines=evidence.skipped_lines((), skipped, kept),
    )


def _delimiter_of(source: Source, lines: list[str], first: FirstFile) -> dict[str, str]:
    """Return the delimiter, and the separator too if each basket is one quoted cell."""
    if has_brackets(lines):
        return {"delimiter": ","}
    before = first.options.get("delimiter", "")
    if before.strip(" ") and any(before in line for line in lines):
        return {"delimiter": before}
    unknown = list({line.strip() for line in lines if line.strip(' "') not in first.names})
    if usual := usual_delimiter(unknown):
        return {"delimiter": usual}
    if inner := usual_delimiter([line.replace('"', "") for line in unknown]):
        return {"delimiter": inner, "separator": inner}
    words = [re.sub(r'"[^"]*"', "item", line).split() for line in unknown]
    if before or all(len(some) < 2 for some in words):
        return {"delimiter": before or ("\t" if first.names else ",")}
    uses = Counter(chain.from_iterable(words) if _wandering(words) else ())
    are_items = [uses[w] > 1 or w in first.names or w.isdigit() for some in words for w in some]
    if 2 * sum(are_items) >= len(are_items):
        return {"delimiter": " "}
    raise source.error(
        "spaces may part the items, or be part of their names. Pass delimiter=' ' or delimiter=','."
    )


def _have_counts(sample: Rows, first: FirstFile) -> bool:
    """Return whether each line begins with the number of its other items."""
    items = [[item for item in filled(cells[1:]) if item not in _GAPS] for cells in sample]
    is_telling = len(sample) > _FEW_LINES or not all(i.isdigit() for some in items for i in some)
    fit = all(cells[0].strip() == str(len(some)) for cells, some in zip(sample, items, strict=True))
    return bool(sample) and fit and first.options.get("item_counts", is_telling)


def _have_names(source: Source, sample: Rows, first: FirstFile) -> bool:
    """Return whether the first cells are no items, since they differ and occur nowhere else."""
    beginnings = [cells[0].strip() for cells in sample]
    others = [item for cells in sample for item in filled(cells[1:])]
    differ = 10 * len(set(beginnings)) >= 9 * len(beginnings)
    are_numbered = counts_up([re.sub(r"^\D*", "", name) for name in beginnings])
    known = sum(name in first.names for name in beginnings)
    had_names = first.options.get("object_names")
    if had_names and (not known or (are_numbered and len(sample) > 2)):
        return True
    if not known and (len(sample) > 1 or first.knows(others)) and _have_names_in_front(sample):
        return True
    are_many = len(sample) > (2 if are_numbered else _FEW_LINES)
    others_recur = 0 < 3 * len(set(others)) <= 2 * len(others)
    are_names = differ and are_many and others_recur and set(beginnings).isdisjoint(others)
    if had_names is None or not differ or 2 * known > len(sample):
        return are_names and not known
    if had_names or (are_names and not known):
        raise source.error(
            f"the first cell of each line, as {brief(beginnings[0])}, may name its basket or be an "
            "item. Pass object_names=True or False."
        )
    return False


def _have_names_in_front(sample: Rows) -> bool:
    """Return whether each first cell is a name and an item, as `T1: twine` or `1. twine` is."""
    matches = list(filter(None, (_NAME_IN_FRONT.fullmatch(cells[0].strip()) for cells in sample)))
    names = [match[1] or match[3] for match in matches]
    if not sample or len(matches) < len(sample):
        return False
    if not all(match[1] for match in matches):
        return counts_up([re.sub(r"\D", "", name) for name in names])
    has_one_colon = not any(":" in cell for cells in sample for cell in cells[1:])
    may_recur = has_one_colon and all(": " in f"{cells[0]} " for cells in sample)
    return len(set(names)) == len(names) or (may_recur and len(set(names)) > 1)


def _coded(lines: BasketLines, sample: Rows) -> tuple[CodedLists, list[str] | None]:
    """Return the baskets, and their names if they have any. The kernel splits plain text."""
    options, text = lines.options, lines.take_text()
    delimiter = options["delimiter"]
    names: list[str] = []
    has_only_items = not (options["object_names"] or options.get("item_counts"))
    is_plain = delimiter.isascii() and '"' not in text and not (delimiter == " " and "\t" in text)
    if has_only_items and is_plain and not has_brackets(lines.sample()):
        text = re.sub(r"\n\n+", "\n", text)
        data = text.encode(errors="surrogatepass")
        del text  # which may be large
        values, codes, ends = code_items(data, delimiter, _MOST_SPELLINGS)
        ends = ends[1:]  # since the text begins with a line feed
    else:
        rows: Iterable[list[str]] = lines.split(text)
        if options["object_names"] and _have_names_in_front(sample):
            rows = map(_with_name_apart, rows)
        code_of: dict[str, int] = defaultdict(count().__next__)
        codes, ends = array("I"), array("I")
        for cells in rows:
            codes.extend(map(code_of.__getitem__, cells if has_only_items else cells[1:]))
            ends.append(len(codes))
            if options["object_names"]:
                names.append("".join(cells[:1]).strip() or f"r{len(ends)}")
            if len(code_of) > _MOST_SPELLINGS:
                break
        values = list(code_of)
    if len(values) > _MOST_SPELLINGS:
        require_size(lines.source, 0, len(values))
    return CodedLists(list(map(str.strip, values)), codes, ends), names or None


def _with_name_apart(cells: list[str]) -> list[str]:
    match = _NAME_IN_FRONT.fullmatch(cells[0].strip()) if cells else None
    return [match[1] or match[3], match[2] or match[4] or "", *cells[1:]] if match else cells


def _padding_in(sample: Rows) -> frozenset[str]:
    """Return the marks of a gap that are no items.

    Those are all of them if the lines are equally long, and else those that only end a line. Among
    codes such as `DE` and `FR`, `NA` is an item.
    """
    rows = list(map(filled, sample))
    seen = {item for items in rows for item in items}
    inside = {i for items in rows for i in dropwhile(_GAPS.__contains__, reversed(items))}
    gaps = _GAPS if len(set(map(len, rows))) == 1 else (_GAPS & seen) - inside
    are_codes = all(len(item) == 2 and item.isupper() for item in seen - _GAPS)
    is_repeated = any(items.count("NA") > 1 for items in rows)
    return gaps - {"NA"} if are_codes and not is_repeated else gaps


def _have_quantities(source: Source, items: Sequence[str], known: Collection[str]) -> bool:
    """Return whether `pen=3` is three pens, as in Orange's files, and not an item of its own."""
    amounts = [item for item in items if _without_quantity(item) != item]
    if not amounts or any(item in known for item in amounts):
        return False
    if not {*items, *known}.isdisjoint(filter(None, map(_without_quantity, amounts))):
        return True
    if len(amounts) < sum("=" in item for item in (*items, *known)):
        return False
    raise source.error(
        f"the number in {brief(amounts[0])} may be a quantity, or a part of the item. "
        "Pass quantities=True or False."
    )


def _without_quantity(item: str) -> str:
    """Return `pen` for `pen=3`, nothing for `pen=0`, and any other item as it is."""
    name, equals, number = item.rpartition("=")
    quantity = number_of(number.strip()) if equals else None
    if quantity is None:
        return item
    return name.strip() if quantity else ""
