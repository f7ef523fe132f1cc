"""What the content of a grid says about its layout. These functions weigh; `layout` decides."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from enum import Enum
from functools import cache
from itertools import pairwise

from ...model.marks import MISSING, digit_of
from ...model.reading import SkippedLines
from ...scaling.cells import NAME_OF_A_MONTH, WEEKDAYS, is_date, number_of, split_unit
from ...scaling.durations import are_durations
from ...scaling.several import printed_values

Cells = Sequence[str]

NAME_WORDS = frozenset(
    ["", "object", "objects", "name", "names", "id", "index", "unnamed: 0", "nb"]
)
"""Headers of a column that names the objects."""

PAIR_WORDS = frozenset(
    ["attribute", "attributes", "property", "properties", "feature", "item", "m"]
)
"""Headers of the second column in a list of pairs."""

VARIABLE_WORDS = frozenset(
    [
        "category",
        "class",
        "color",
        "colour",
        "gender",
        "grade",
        "group",
        "kind",
        "level",
        "region",
        "sex",
        "shape",
        "size",
        "status",
        "type",
    ]
)
"""Headers of a column that is data, even if its few values all differ."""

REMARK = re.compile(r"[#%*]+ |[#%*]{2}|//|```|©|[A-Z][A-Za-z ]{1,20}:( |$)|\([0-9]+ rows?\b")
"""How a comment, a code fence or a note such as "Source: ..." begins."""

_TOTAL = r"((grand|sub|column)[- ]?)?(totals?|totale|sum|summe|gesamt|average|mean)\b"
TOTAL = re.compile(rf"{_TOTAL}\W*|all", re.IGNORECASE)
"""A cell that says no more than that its row has totals."""
PERHAPS_TOTAL = re.compile(rf"{_TOTAL}.{{0,12}}", re.IGNORECASE)

MOST_TITLES = 20
_MOST_NOTES = 3
_OPPOSITES = {"0", "1"}, {"no", "yes"}, {"false", "true"}
_PADDING = "\ufeff \t"
_PART_OF_A_DATE = re.compile(
    rf"[0-9]+|\b({NAME_OF_A_MONTH}|({'|'.join(WEEKDAYS)})([a-z]*day)?)\b", re.I
)
_SIGN_OF_A_FOOTER = re.compile(r"[#%*]+ |//|©|(Source|Note|Key|Legend)s?:|(Exported|Printed)\b")
_IDENTIFIER = re.compile(r"(?i:(^|[\W_])(id|no|nr|number|key|code|uuid)\.?$)|[a-z](Id|ID)$|^#$")
_DATE_OR_TIME = re.compile(r"[0-9]+([-/.: T][0-9]+){1,6}")


class Line(Enum):
    """What a line looks like, beside the lines under it."""

    NAMES = "names over numbers or crosses"
    PERHAPS_NAMES = "text that its columns, which repeat their values, do not have"
    UNKNOWN = "text over text"
    PERHAPS_ROW = "like its columns in some places"
    ROW = "like its columns in most places"


def reach(cells: Cells) -> int:
    """Return the number of cells up to the last that is filled."""
    return max((i for i, cell in enumerate(cells, 1) if cell.strip()), default=0)


def filled(cells: Cells) -> list[str]:
    """Return the cells that are not blank, stripped."""
    return [text for cell in cells if (text := cell.strip())]


def bare(cells: Cells) -> list[str]:
    """Return the same without the byte-order mark that a joined file brings along."""
    return filled([cell.strip('\ufeff"') for cell in cells])


def column(rows: Sequence[Cells], position: int) -> list[str]:
    """Return the stripped cells at one position, with blanks for the rows that end before it."""
    return [cells[position].strip() if position < len(cells) else "" for cells in rows]


def is_figure(text: str) -> bool:
    """Return whether a cell is a number, a date, a time or a duration."""
    if number_of(text) is not None or _DATE_OR_TIME.fullmatch(text):
        return True
    return number_of(split_unit(text)[0]) is not None or is_date(text) or are_durations([text])


def may_be_a_name(text: str) -> bool:
    """Return whether a cell is text, and no figure or list that a scale could read."""
    if number_of(split_unit(text)[0]) is not None or is_date(text):
        return False
    return not are_durations([text]) and printed_values(text) is None


def is_identifier(header: str) -> bool:
    """Return whether a header announces keys, as `customer_id` does."""
    return bool(_IDENTIFIER.search(header))


def counts_up(texts: Sequence[str]) -> bool:
    """Return whether cells are consecutive whole numbers."""
    digits = all(text.isascii() and text.isdigit() and len(text) < 30 for text in texts)
    return digits and len(texts) > 1 and all(int(b) - int(a) == 1 for a, b in pairwise(texts))


def numbers_rows(texts: Sequence[str]) -> bool:
    """Return whether cells count up from 0 or 1."""
    return texts[0].lstrip("0") in ("", "1") and counts_up(texts)


def outline(cells: Cells) -> str:
    """Return what a line that is no record has in common with the same line of another file.

    That is its words, with 0 for each figure, month and weekday, and a repeated cell only once.
    A line of nothing but figures has to be the same.

    >>> outline(["Total", "", "6.50", "7"]), outline(["Exported on 3 May", ""])
    ('Total||0', 'Exported on 0 0')
    >>> outline(["14", "15"])
    '14|15'
    """
    texts = [cell.strip(_PADDING) for cell in cells[: reach(cells)]]
    if all(map(is_figure, filled(texts))):
        return "|".join(texts)
    return "|".join(dict.fromkeys(map(_masked, texts)))


def _masked(text: str) -> str:
    return "0" if is_figure(text) else _PART_OF_A_DATE.sub("0", text)


def skipped_lines(
    header: Cells, skipped: Sequence[Cells], records: Sequence[Cells]
) -> SkippedLines:
    """Return what to remember of some skipped lines. An outline that a record has is left out."""
    outlines = dict.fromkeys(map(outline, skipped))
    for cells in records:
        first = "".join(cells[: min(1, reach(cells))]).strip(_PADDING)
        # The first cell rules out nearly all records, at a fraction of the cost.
        if any(text.startswith((first, _masked(first))) for text in outlines):
            outlines.pop(outline(cells), None)
    return SkippedLines(tuple(cell.strip() for cell in header[: reach(header)]), tuple(outlines))


def ends_with_its_sum(texts: Sequence[str]) -> bool:
    """Return whether the last cell of a column is the sum of the others, and is not zero."""
    amount = cache(lambda text: number_of(split_unit(text)[0]) or 0)
    last = sum(map(amount, texts[-1:]))
    return last != 0 and math.isclose(sum(map(amount, texts)), 2 * last)


def count_notes(rows: Sequence[Cells]) -> int:
    """Return how many of the first rows describe their columns, as questions and units do."""
    for count in range(min(_MOST_NOTES, len(rows) - 2), 0, -1):
        if all(_describes(cells, rows[count:]) for cells in rows[:count]):
            return count
    return 0


def _describes(cells: Cells, below: Sequence[Cells]) -> bool:
    """Return whether a line has text that none of its columns could have, and nothing usual."""
    weight = 0
    for position, text in enumerate(map(str.strip, cells)):
        values = [value for value in column(below, position) if value not in MISSING]
        if text in MISSING or text == "-" or not values:
            continue
        if text in values or is_figure(text) or digit_of(text):
            return False
        if all(digit_of(value) or is_figure(value) for value in set(values)):
            weight += 2
        elif len(set(values)) < len(values):
            is_wordy = " " in text and len(text) > max(map(len, values))
            weight += 2 if text.endswith("Response") else is_wordy or text.endswith(("?", "}"))
    return weight > 1


def count_footers(rows: Sequence[Cells], of_records: bool) -> int:
    """Return how many of the last filled rows are text under the table. `rows` has blank ones too.

    A name without a cross is usual, but under rows `of_records` a lone cell is a doubt.
    """
    kept = [i for i, cells in enumerate(rows) if filled(cells)]
    body = list(kept)
    while len(body) > 1 and (
        reach(rows[body[-1]]) == 1 or _SIGN_OF_A_FOOTER.match(rows[body[-1]][0])
    ):
        body.pop()
    above = [rows[i][0] for i in body]
    if any(map(_SIGN_OF_A_FOOTER.match, above)):
        return 0
    narrowest = min((reach(rows[i]) for i in body), default=0)
    most_words = max((len(text.split()) for text in above), default=0)
    for place in range(len(body), len(kept)):
        text = rows[kept[place]][0]
        is_set_apart = narrowest > 1 and kept[place] > kept[place - 1] + 1
        is_long = narrowest > 1 and len(text.split()) > most_words + 1
        is_a_remark = REMARK.match(text) or _SIGN_OF_A_FOOTER.match(text)
        if is_a_remark or is_set_apart or (of_records and (is_long or narrowest > 2)):
            return len(kept) - place
    return 0


def judge_line(cells: Cells, below: Sequence[Cells]) -> Line:
    """Say whether a line looks like the names of the columns under it, or like one more row."""
    texts = [cell.strip() for cell in cells]
    if _has_a_corner(texts, below) or _heads_pairs(texts):
        return Line.NAMES
    marks = {text.lower() for row in below[:50] for text in filled(row) if digit_of(text)}
    marks = marks.union(*(pair for pair in _OPPOSITES if marks & pair))
    alike = unlike = 0
    for position, text in enumerate(texts):
        values = [value for value in column(below, position) if value not in MISSING]
        distinct = set(values)
        has_marks = all(map(digit_of, distinct))
        is_usual = text in distinct or (has_marks and text.lower() in marks)
        has_figures = not (is_usual or has_marks) and all(map(is_figure, distinct))
        if text in MISSING:
            alike += bool(values)
        elif is_usual or (has_figures and is_figure(text)):
            alike += 1
        elif values and (has_marks or has_figures):
            return Line.NAMES
        else:
            unlike += len(distinct) < len(values)
    if alike:
        return Line.ROW if alike > unlike and not counts_up(texts[1:]) else Line.PERHAPS_ROW
    return Line.PERHAPS_NAMES if unlike else Line.UNKNOWN


def _has_a_corner(texts: Cells, below: Sequence[Cells]) -> bool:
    """Return whether a line begins with a word such as `name`, or a blank that is no mark."""
    if texts[0]:
        return texts[0].lower() in NAME_WORDS
    first = column(below, 0)
    rest = filled(texts)
    all_differ = all(first) and len(set(first)) == len(first) and len(set(rest)) == len(texts) - 1
    return all_differ or not all(map(digit_of, [*first, *rest]))


def _heads_pairs(texts: Cells) -> bool:
    return len(texts) == 2 and len(texts[1]) > 1 and texts[1].lower() in PAIR_WORDS


def count_titles(rows: Sequence[Cells], numbers: Sequence[int]) -> int:
    """Return how many lines stand above a wider line that is clearly the header."""
    for i in range(1, min(MOST_TITLES, len(rows))):
        marks = [digit_of(text) for text in filled(rows[i])]
        if 2 * marks.count(None) <= len(marks):
            break
        is_wider = reach(rows[i]) > max(map(reach, rows[:i]))
        if is_wider and _is_under_titles(rows, i, numbers[i] > numbers[i - 1] + 1):
            return i
    return 0


def _is_under_titles(rows: Sequence[Cells], place: int, is_after_a_blank: bool) -> bool:
    """Return whether the line at some place is a header, and those above it are unlike rows."""
    above, header, below = rows[:place], rows[place], rows[place + 1 :]
    looks = judge_line(header[: reach(header)], below)
    are_lone = all(len(filled(cells)) == 1 for cells in above)
    if looks is Line.NAMES:
        is_over_crosses = all(digit_of(cell) for cells in below[:20] for cell in cells[1:])
        reaches = sorted(map(reach, below))
        return are_lone or is_over_crosses or max(map(reach, above)) < reaches[len(below) // 2]
    may_be_names = looks in (Line.PERHAPS_NAMES, Line.UNKNOWN)
    is_set_apart = are_lone and (reach(header) > 2 or is_after_a_blank)
    return may_be_names and is_set_apart and not look_like_baskets(rows)


def look_like_baskets(rows: Sequence[Cells]) -> bool:
    """Return whether lines of various lengths hold items that turn up in various columns."""
    places: dict[str, set[int]] = defaultdict(set)
    for cells in rows:
        items = filled(cells)
        if len(items) < reach(cells) or len(set(items)) < len(items):
            return False
        for position, item in enumerate(items):
            places[item].add(position)
    wandering = [
        item for item, positions in places.items() if len(positions) > 1 and not digit_of(item)
    ]
    lengths = set(map(reach, rows))
    return bool(wandering) and (len(lengths) > 1 or 2 * len(wandering) > len(places))


def numbers_its_items(rows: Sequence[Cells]) -> bool:
    """Return whether the header is `Item 1, Item 2, ...`, over names that fill from the left."""
    top, *below = rows
    labels = [re.fullmatch(r"(?:item|product)[ _]?([0-9]+)", text, re.I) for text in filled(top)]
    if not counts_up([label[1] for label in labels if label]) or not all(labels[1:]):
        return False
    items = [text for cells in below for text in filled(cells[1:])]
    from_the_left = all(len(filled(cells)) == reach(cells) for cells in below)
    return from_the_left and not all(map(digit_of, items))


def looks_like_a_table(rows: Sequence[Cells]) -> bool:
    """Return whether a first line of names stands over crosses, or heads a list of pairs."""
    top, *below = rows
    if top[0].strip().lower() in NAME_WORDS or (len(top) == 2 and top[1].lower() in PAIR_WORDS):
        return True
    marks = [cell for cells in below for cell in cells[1:]]
    is_even = all(len(cells) == len(top) for cells in below)
    return (
        is_even and any(filled(marks)) and all(map(digit_of, marks)) and not all(map(digit_of, top))
    )
