"""What the content of a grid says about its layout. These functions weigh, and others decide."""

from __future__ import annotations

import re
from collections.abc import Sequence
from enum import Enum
from itertools import pairwise

from ...model.marks import MISSING, digit_of
from ...model.names import normalized
from ...model.reading import SkippedLines
from ...scaling.cells import NAME_OF_A_MONTH, WEEKDAYS, is_date, is_plain_amount, number_of
from ...scaling.durations import are_durations

Row = Sequence[str]

NAME_WORDS = frozenset(
    ["", "object", "objects", "name", "names", "id", "index", "unnamed: 0", "nb"]
)
"""Headers of a column that names the objects."""

PAIR_WORDS = frozenset(
    ["attribute", "attributes", "property", "properties", "feature", "item", "m"]
)
"""Headers of the second column in a list of pairs."""

REMARK = re.compile(r"[#%*]+ |[#%*]{2}|//|```|©|[A-Z][A-Za-z ]{1,20}:( |$)|\([0-9]+ rows?\b")
"""How a comment, a code fence or a note such as "Source: ..." begins."""

COMMENT = re.compile(
    r"[#%*]+ |//|©|(Source|Note|Key|Legend|Fuente|Fonte)s? ?:|(Quellen?|Hinweis|Bron):"
    r"|(Exported|Printed|Data (exported|extracted|retrieved))(:| on | at | by | from | [0-9])"
    r"|(Extracted|Retrieved)(:|.*[0-9]{4})|\([0-9]+ rows?\b"
)
"""Those of such beginnings that are hardly ever a name."""

WORD_FOR_TOTALS = r"(?:(?:grand|sub|column)[- ]?)?(?:total[es]?|summe|gesamt)\b"
WORD_FOR_A_SUMMARY = rf"(?:{WORD_FOR_TOTALS}|(?:sum|average|mean)\b)"
TOTAL = re.compile(rf"{WORD_FOR_A_SUMMARY}\W*|all", re.IGNORECASE)
"""A cell that says no more than that its row has totals."""

MOST_TITLES = 20
GAP_WORDS = MISSING | {"-", "--", ".", "None", "none", "Unknown", "unknown", "missing"}
_OPPOSITES = {"0", "1"}, {"no", "yes"}, {"false", "true"}
_PADDING = "\ufeff \t"
_PART_OF_A_DATE = re.compile(
    rf"[0-9]+|\b({NAME_OF_A_MONTH}|({'|'.join(WEEKDAYS)})([a-z]*day)?)\b", re.I
)
_IDENTIFIER = re.compile(r"(?i:(^|[\W_])(id|no|nr|number|key|code|uuid)\.?$)|[a-z](Id|ID)$|^#$")
_DATE_OR_TIME = re.compile(r"[0-9]+([-/.: T][0-9]+){1,6}")


class Line(Enum):
    """What a line looks like, beside the lines under it."""

    NAMES = "names over numbers or crosses"
    PERHAPS_NAMES = "text that its columns do not have"
    IN_DOUBT = "like its columns in some places"
    ROW = "like its columns in most places"


def reach(cells: Row) -> int:
    """Return the number of cells up to the last that is filled."""
    return max((i for i, cell in enumerate(cells, 1) if cell.strip()), default=0)


def filled(cells: Row) -> list[str]:
    """Return the cells that are not blank, stripped."""
    return [text for cell in cells if (text := cell.strip())]


def folded(cells: Row) -> list[str]:
    """Return the same in one letter case, without the byte-order mark of a joined file."""
    return [normalized(text).casefold() for text in filled([c.strip('\ufeff"') for c in cells])]


def column(rows: Sequence[Row], position: int) -> list[str]:
    """Return the stripped cells at one position, with blanks for the rows that end before it."""
    return [cells[position].strip() if position < len(cells) else "" for cells in rows]


def is_figure(text: str) -> bool:
    """Return whether a cell is a number, a date, a time or a duration."""
    if number_of(text) is not None or _DATE_OR_TIME.fullmatch(text):
        return True
    return is_plain_amount(text) or is_date(text) or are_durations([text])


def is_year(text: str) -> bool:
    """Return whether a cell could be a recent year."""
    return len(text) == 4 and "1800" <= text <= "2100" and text.isdigit()


def are_years(cells: Row) -> bool:
    """Return whether a line has nothing but years, after an empty corner."""
    return not cells[0].strip() and len(filled(cells)) > 1 and all(map(is_year, filled(cells)))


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


def outline(cells: Row) -> str:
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


def skipped_lines(header: Row, skipped: Sequence[Row], records: Sequence[Row]) -> SkippedLines:
    """Return what to remember of some skipped lines. An outline that a record has is left out."""
    outlines = dict.fromkeys(map(outline, skipped))
    for cells in records:
        first = "".join(cells[: min(1, reach(cells))]).strip(_PADDING)
        # The first cell rules out nearly all records, at a fraction of the cost.
        if any(text.startswith((first, _masked(first))) for text in outlines):
            outlines.pop(outline(cells), None)
    return SkippedLines(tuple(cell.strip() for cell in header[: reach(header)]), tuple(outlines))


def judge_line(cells: Row, below: Sequence[Row]) -> Line:
    """Say whether a line looks like the names of the columns under it, or like one more row."""
    texts = [cell.strip() for cell in cells]
    if _has_a_corner(texts, below) or _heads_pairs(texts):
        return Line.NAMES
    marks = {text.lower() for row in below[:50] for text in filled(row) if digit_of(text)}
    marks = marks.union(*(pair for pair in _OPPOSITES if marks & pair))
    alike = []
    unlike = 0
    for position, text in enumerate(texts):
        values = [value for value in column(below, position) if value not in MISSING]
        distinct = set(values)
        has_marks = all(map(digit_of, distinct))
        figures = [] if has_marks else list(filter(is_figure, distinct))
        has_figures = bool(figures) and 5 * len(figures) >= 4 * len(distinct)
        is_no_cross = not text and position and all(digit_of(value) == "1" for value in distinct)
        if not values or (text in GAP_WORDS and not is_no_cross):
            continue
        if is_no_cross or text in distinct or (has_marks and text.lower() in marks):
            alike.append(text)
        elif has_figures and is_figure(text):
            fits = _is_in_range(text, figures)
            alike += [text] * fits
            unlike += not fits
        elif has_marks or has_figures:
            return Line.NAMES
        else:
            unlike += len(distinct) < len(values)
    if not alike:
        has_only_figures = all(map(is_figure, filled(texts))) and not counts_up(texts[1:])
        is_made_of_values = set(texts) <= {cell.strip() for row in below for cell in row}
        is_repeated = len(set(texts)) == 1 < len(texts)
        in_doubt = has_only_figures or is_made_of_values or is_repeated
        return Line.IN_DOUBT if in_doubt else Line.PERHAPS_NAMES
    if len(texts) > 2 and counts_up(texts[1:]):  # such as years
        return Line.IN_DOUBT if is_figure(texts[0]) or not is_year(texts[1]) else Line.PERHAPS_NAMES
    fractions = sum(isinstance(number_of(text), float) for text in alike)  # they name nothing
    return Line.ROW if len(alike) + fractions > 2 * unlike else Line.IN_DOUBT


def _is_in_range(text: str, figures: Sequence[str]) -> bool:
    """Return whether a figure could be one of some others, unlike a year above prices."""
    return not is_year(text) or any(map(is_year, figures))


def _has_a_corner(texts: Row, below: Sequence[Row]) -> bool:
    """Return whether a line begins with a word such as `name`, or a blank that is no mark."""
    if texts[0]:
        return texts[0].lower() in NAME_WORDS
    first = column(below, 0)
    rest = filled(texts)
    all_differ = all(first) and len(set(first)) == len(first) and len(set(rest)) == len(texts) - 1
    return all_differ or not all(map(digit_of, [*first, *rest]))


def _heads_pairs(texts: Row) -> bool:
    return len(texts) == 2 and len(texts[1]) > 1 and texts[1].lower() in PAIR_WORDS
