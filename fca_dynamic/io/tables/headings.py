"""Refuse a header of several lines, and words at the foot that stand where numbers belong.

Which line of such a header names the columns best is for the caller to say.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice, takewhile

from ...scaling.cells import is_amount
from .evidence import GAP_WORDS, MOST_TITLES, Row, column, counts_up, filled, is_year, reach
from .grid_options import GridOptions
from .margins import Body, is_a_note

_MANY_WORDS = 3  # more than a record has for its gaps, such as `absent` and `ill`
_ROWS = 3 * MOST_TITLES  # enough for most of them to be records


def require_one_line(body: Body, titles: int, options: GridOptions) -> None:
    """Refuse a header, the first row in play, that goes on above or below or names too little."""
    if options.pairs or options.names or options.note_lines is not None:
        return
    positions = list(islice(body.from_the_top(), _ROWS))
    header, *rows = map(body.cells.row, positions)
    used = [i for i in range(1, len(header)) if 2 * len(filled(column(rows, i))) > len(rows)]
    unnamed = [place for place in used if not header[place].strip()]
    names = filled(header)
    has_repeats = len(set(names)) < len(names)
    more = _lines_under(header, rows, unnamed) if options.scaled else 0
    first, last = (body.cells.numbers[positions[i]] for i in (0, more))
    if more:
        raise body.source.error(
            f"the header may go on to line {last}. Pass title_lines={titles + more} to name the "
            f"columns by that line, title_lines={titles} with note_lines={more} to name them by "
            "this one, or note_lines=0 if the lines under it are records.",
            first,
        )
    if options.title_lines is not None:
        return
    above = [row for position, row in sorted(body.left_out.items()) if position < positions[0]]
    groups = [text for row in above[-1:] for text in filled(row) if text != row[0].strip()]
    if has_repeats and len(groups) > 1:
        raise body.source.error(
            "the line above may be part of this header, in which names are repeated. "
            f"Pass title_lines={titles} to number those, or title_lines={titles} with names=.",
            first,
        )
    if len(unnamed) > len(names) and not options.notes:
        raise body.source.error(
            f"this leaves most columns without a name. Pass title_lines={titles + 1} if it is a "
            f"title, or title_lines={titles} if it is the header.",
            first,
        )


def _lines_under(header: Row, rows: Sequence[Row], unnamed: Sequence[int]) -> int:
    """Return how many of the rows under a header go on with it.

    A note does if it names a column that has no name. Any other row does if it has words above
    most columns of numbers: many words, or any if those columns lack names of their own.
    """
    places = _places_of_numbers(rows)

    def has_no_number(row: Row) -> bool:
        return not _numbers_in(row, places) or bool(_years_in(row, places, rows))

    leading = list(takewhile(has_no_number, rows[:MOST_TITLES])) if places else rows[:1]
    records = [row for row in rows[len(leading) :] if not places or _numbers_in(row, places)]
    fewest = 1 if len(set(_cells_at(header, places))) < len(places) else _MANY_WORDS

    def goes_on(row: Row) -> bool:
        if is_a_note(row, header, records):
            return any(column([row], i)[0] not in ("", *column(records, i)) for i in unnamed)
        words = _years_in(row, places, rows) or _words_in(row, places, records)
        return len(set(words)) >= fewest

    return max((n for n, row in enumerate(leading, 1) if records and goes_on(row)), default=0)


def require_record_at_the_foot(body: Body) -> None:
    """Refuse the last rows if they have many different words under most columns of numbers."""
    positions = list(islice(body.from_the_foot(), _ROWS))
    rows = list(map(body.cells.row, positions))
    places = _places_of_numbers(rows)
    trailing = list(takewhile(lambda row: not _numbers_in(row, places), rows))
    for count in range(len(trailing), 0, -1):
        if len(set(_words_in(rows[count - 1], places, rows[len(trailing) :]))) >= _MANY_WORDS:
            under = sum(position > positions[0] for position in body.left_out)
            advice = f"footer_lines={count + under} to leave it out, or footer_lines={under}"
            raise body.doubt(positions[count - 1], "a footer", advice)


def _places_of_numbers(rows: Sequence[Row]) -> list[int]:
    """Return the columns, after the first, in which most values are numbers."""
    places = []
    for place in range(1, max(map(reach, rows), default=0)):
        values = [text for text in column(rows, place) if text not in GAP_WORDS]
        if 2 * sum(map(_is_a_number, values)) > len(values):
            places.append(place)
    return places


def _is_a_number(text: str) -> bool:
    return is_amount(text.lstrip("<>~≤≥ "))


def _cells_at(row: Row, places: Sequence[int]) -> list[str]:
    return filled([row[place] for place in places if place < len(row)])


def _numbers_in(row: Row, places: Sequence[int]) -> list[str]:
    return list(filter(_is_a_number, _cells_at(row, places)))


def _years_in(row: Row, places: Sequence[int], rows: Sequence[Row]) -> list[str]:
    """Return the cells of a row at some places, if they are consecutive years unlike most there."""
    cells = _cells_at(row, places)
    if not (counts_up(cells) and all(map(is_year, cells))):
        return []
    others = [text for other in rows if other is not row for text in _cells_at(other, places)]
    return cells if 2 * sum(map(is_year, others)) < len(others) else []


def _words_in(row: Row, places: Sequence[int], records: Sequence[Row]) -> list[str]:
    """Return the cells of a row at some places, if most are words that no record has there."""
    usual = GAP_WORDS.union(*(_cells_at(record, places) for record in records))
    words = [text for text in _cells_at(row, places) if text not in usual]
    words = [text for text in words if any(map(str.isalnum, text))]
    return words if 2 * len(words) > len(places) else []
