"""From CSV and TSV to cells. CleverCSV finds the delimiter, and pyarrow splits the lines."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice
from typing import Any

from ...errors import FormatError
from ...model.column import Column, in_threads
from ..arrow import coded_column, own_copy
from ..source import MAX_LINE, Source
from .cells import SAMPLE, Cells, Grid, LazyNumbers
from .checks import MAX_GRID_CELLS, MAX_OBJECTS, require_delimiter, require_few_lines, require_size
from .evidence import MOST_TITLES, reach
from .first_file import FirstFile
from .quoting import NEVER_CLOSED, SEPARATOR_HINT, split_lines

DELIMITERS = ",;\t"

_BINARY = re.compile(r'"?binary CSV"?[,;\t]*\n')
_OF_A_BINARY_MATRIX = {"title_lines": 1, "header": False, "object_names": False}
_FIRST_LINES = re.compile(rb"(?:[^\r\n]*(?:[\r\n]+|$)){0,%d}" % (SAMPLE + 50))
_QUOTED = re.compile(r'"[^"]*"')
_MOST_SHORT_ROWS = 50_000  # which could all be titles, comments or footers
_SNIFFED = 1 << 14  # characters


def is_marked(source: Source) -> bool:
    """Return whether the first line names the delimiter, or is conexp-clj's mark of a matrix."""
    return bool(SEPARATOR_HINT.match(source.head) or _BINARY.match(source.head))


def fits(source: Source) -> bool:
    """Return whether there is a delimiter near the top."""
    return any(delimiter in source.head for delimiter in DELIMITERS)


def words_in_columns(source: Source) -> list[list[str]]:
    """Return the words of the first lines if each has equally many, and more than one."""
    lines = source.head.split("\n")[:SAMPLE]
    rows = [words for line in lines[: len(lines) - (len(lines) > 50)] if (words := line.split())]
    return rows if len(set(map(len, rows))) == 1 and len(rows[0]) > 1 else []


def earlier_delimiter(source: Source, first: FirstFile) -> str | None:
    """Return the first file's delimiter if it parts known names here, or every line alike."""
    usual: str | None = first.options.get("delimiter")
    if not usual or is_marked(source) or not source.head:
        return None
    rows = [line.split(usual) for line in source.head.split("\n")[:MOST_TITLES] if line.strip()]
    is_even = len(set(map(len, rows))) == 1 or usual not in DELIMITERS
    has_known_names = any(sum(first.knows([cell]) for cell in row) > 1 for row in rows)
    return usual if (is_even and len(rows[0]) > 1) or has_known_names else None


def read(
    source: Source,
    *,
    dialect: Any = None,
    delimiter: str | None = None,
    bools_as_int: bool | None = None,
) -> Grid:
    """Return the first rows, and the way to all the cells.

    `bools_as_int` is an option of later versions of concepts. Both spellings are read without it.
    """
    data = source.utf8
    first_line = 1
    if hint := SEPARATOR_HINT.match(source.beginning):
        data = data[len(hint[0].encode()) :]
        first_line = 2
        delimiter = delimiter or hint[1]
    require_delimiter(delimiter)
    top = _first_lines(source, data)
    given: dict[str, Any] = {"delimiter": delimiter} if delimiter else {}
    if dialect is None and not delimiter:
        given = {"delimiter": _delimiter_in(source, top)}
    form = csv.reader([], dialect or "excel", **given).dialect
    plain = _without_padding(data, top, form, has_dialect=dialect is not None)
    top = top if plain is data else _first_lines(source, plain)
    reader = csv.reader(io.StringIO(top, newline=""), form)
    try:
        numbered = [
            (first_line - 1 + reader.line_num, row)
            for row in islice(filter(None, reader), SAMPLE + 50)
        ]
    except csv.Error as error:
        raise source.error(f"{error}; is a quotation mark left open?", reader.line_num) from None
    rows = [row for _, row in numbered]
    text = _DelimitedText(source, plain, form, first_line, trusts_quotes=dialect is not None)
    return Grid(
        rows,
        [number for number, _ in numbered],
        _OF_A_BINARY_MATRIX if _BINARY.match(source.head) else {},
        delimiter=None if dialect else form.delimiter,
        whole=partial(text.cells, rows),
    )


def _first_lines(source: Source, data: bytes) -> str:
    match = _FIRST_LINES.match(data, 0, MAX_LINE)
    assert match
    top = match[0]
    if len(top) == MAX_LINE:
        top = top[: max(top.rfind(b"\n"), top.rfind(b"\r")) + 1]
        if not top:
            raise source.error(f"this line is longer than the limit of {MAX_LINE:,} characters", 1)
    return top.decode(errors="replace")


def _delimiter_in(source: Source, top: str) -> str:
    """Return the delimiter that every line has equally often, and else ask CleverCSV."""
    first_line = top.lstrip().partition("\n")[0]
    present = [sign for sign in "\t;,|" if sign in (first_line if sign == "|" else top)]
    if not present:
        return " " if source.suffix != ".csv" and words_in_columns(source) else ","
    lines = list(filter(str.strip, _QUOTED.sub("", top).splitlines()[:SAMPLE]))
    for sign in sorted(present, key=lambda sign: sign != top[0]):  # an empty corner comes first
        counts = {line.count(sign) for line in lines}
        if len(present) == 1 or (len(counts) == 1 and 0 not in counts):
            return sign
    import clevercsv

    sample = top[: max(top.rfind("\n", 0, _SNIFFED), top.find("\n")) + 1] or top
    found = clevercsv.Sniffer().sniff(sample, delimiters=present)
    return str(
        (found and found.delimiter in present and found.delimiter) or max(present, key=top.count)
    )


def _without_padding(data: bytes, top: str, form: Any, *, has_dialect: bool) -> bytes:
    """Take out the spaces that align words, or that stand before a quoted cell."""
    if form.delimiter == " " and not has_dialect:
        trimmed = re.sub(rb"(?m)^[ \t]+|[ \t]+(?=\r?$)", b"", data)
        return re.sub(rb'("[^"]*")|[ \t]+', lambda match: match[1] or b" ", trimmed)
    delimiter = re.escape(form.delimiter)
    if form.skipinitialspace or re.search(f'{delimiter} +"[^"{delimiter}]', top):
        quoted_or_spaces = f'("[^"]*")|(?<={delimiter}) +'.encode()
        return re.sub(quoted_or_spaces, lambda match: match[1] or b"", data)
    return data


class _DelimitedText:
    """Delimited text in UTF-8, with its dialect."""

    def __init__(
        self, source: Source, data: bytes, form: Any, first_line: int, trusts_quotes: bool
    ) -> None:
        self.source = source
        self.data = data
        self.form = form
        self.first_line = first_line
        self.trusts_quotes = trusts_quotes
        self.has_quotes = form.quoting != csv.QUOTE_NONE and form.quotechar.encode() in data

    def cells(self, top: Sequence[Sequence[str]], may_be_ragged: bool) -> Cells:
        """Split all lines. Those that do not have the usual number of cells are put in after."""
        source = self.source
        lengths = Counter(map(len, top))
        width = max(lengths, key=lambda length: (lengths[length], length))
        if len(self.data) > min(MAX_OBJECTS * width, MAX_GRID_CELLS):
            require_few_lines(self.source, beside=1, width=width)
        require_size(source, 0, width - 1)
        columns, odd_rows = self._split(width, may_be_ragged)
        height = len(columns[0].codes) + len(odd_rows)
        numbers = LazyNumbers(height, self._line_finder(skips_blank_lines=width > 1))
        cells = Cells(columns, numbers)
        if odd_rows:
            split = {i: self._cells_in(text, numbers, i) for i, text in odd_rows.items()}
            trimmed = {i: row[: max(reach(row), width + 1)] for i, row in split.items()}
            cells = cells.with_rows(source, trimmed)
        try:
            if self.has_quotes:
                self._require_closed_quotes(cells, width)
        except FormatError:
            if self.form.delimiter != "\t" or self.trusts_quotes:
                raise
            self.has_quotes = False  # tabs need no quoting, so these marks are text
            return self.cells(top, may_be_ragged)
        return cells

    def _split(self, width: int, may_be_ragged: bool) -> tuple[list[Column], dict[int, str]]:
        """Return the columns of the rows of some width, and by position the text of the others."""
        import pyarrow
        import pyarrow.csv

        form = self.form
        delimiter, data = form.delimiter, self.data
        if not delimiter.isascii():
            delimiter, data = "\x1f", data.replace(delimiter.encode(), b"\x1f")
        names = list(map(str, range(width)))
        as_text = pyarrow.dictionary(pyarrow.int32(), pyarrow.string())
        odd_rows: dict[int, str] = {}
        short_rows: list[int] = []

        def set_aside(row: Any) -> str:
            odd_rows[row.number - 1] = row.text.replace(delimiter, form.delimiter)
            if row.actual_columns < width and not may_be_ragged:
                short_rows.append(row.number - 1)
            return "error" if len(short_rows) > _MOST_SHORT_ROWS else "skip"

        def split(handler: Callable[[Any], str] | None) -> Any:
            return pyarrow.csv.read_csv(
                own_copy(data),
                pyarrow.csv.ReadOptions(
                    column_names=names,
                    use_threads=handler is None,  # threads do not know the number of a row
                    block_size=MAX_LINE if handler else MAX_LINE // 8,
                ),
                pyarrow.csv.ParseOptions(
                    delimiter=delimiter,
                    quote_char=self.has_quotes and form.quotechar,
                    double_quote=form.doublequote,
                    escape_char=form.escapechar or False,
                    newlines_in_values=self.has_quotes or bool(form.escapechar),
                    ignore_empty_lines=width > 1,
                    invalid_row_handler=handler,
                ),
                pyarrow.csv.ConvertOptions(
                    column_types=dict.fromkeys(names, as_text), check_utf8=False
                ),
            )

        for handler in None, set_aside:
            try:
                chunks = split(handler).columns
                columns = in_threads(coded_column, chunks, len(chunks[0]))
                chunks.clear()
                pyarrow.default_memory_pool().release_unused()  # about twice the size of the text
                return columns, odd_rows
            except pyarrow.ArrowInvalid as error:
                require_few_lines(self.source, beside=1, width=width)
                cause = str(error)
        if len(short_rows) > _MOST_SHORT_ROWS:
            raise self.source.error(
                f"this row and many others have fewer than {width:,} cells. Pass short_rows=True "
                "to fill such rows with blanks",
                self._line_finder(skips_blank_lines=True)(short_rows[len(short_rows) // 100]),
            )
        if "straddl" in cause:
            cause = f"a line, or an open quotation, is longer than the limit of {MAX_LINE:,} bytes"
        raise self.source.error(cause)

    def _cells_in(self, text: str, numbers: Sequence[int], position: int) -> list[str]:
        if not self.has_quotes and not self.form.escapechar:
            return text.split(self.form.delimiter)
        try:
            ((_, cells),) = split_lines(self.source, text + "\n", 1, self.form)
        except ValueError:
            raise self.source.error(NEVER_CLOSED, numbers[position]) from None
        return cells

    def _line_finder(self, skips_blank_lines: bool) -> Callable[[int], int]:
        """Return what finds the line of a row, which blank lines and quotations can shift."""

        def line_of(position: int) -> int:
            lines = io.TextIOWrapper(io.BytesIO(self.data), "utf-8", "replace", newline="")
            reader = csv.reader(lines, self.form)
            line = 0
            try:
                for cells in reader:
                    position -= bool(cells) or not skips_blank_lines
                    if position < 0:
                        break
                    line = reader.line_num
            except csv.Error:  # the cell that is too long is the one to be found
                pass
            return self.first_line + line

        return line_of

    def _require_closed_quotes(self, cells: Cells, width: int) -> None:
        """Refuse a quotation mark that is never closed, or that makes one cell of whole records."""
        last = cells.row(len(cells) - 1)[-1].rstrip("\r\n")
        if "\n" in last and not self.data.rstrip().endswith(self.form.quotechar.encode()):
            raise self.source.error(NEVER_CLOSED, cells.numbers[len(cells) - 1])
        between_cells = re.compile(f"{re.escape(self.form.delimiter)}(?! )")
        for place, column in enumerate([] if self.trusts_quotes or width < 2 else cells.columns):
            for text in (value for value in column.values if value and "\n" in value):
                first, *inner, final = (len(between_cells.findall(t)) for t in text.split("\n"))
                if (first, final) == (width - 1 - place, place) and set(inner) <= {width - 1}:
                    raise self.source.error(
                        "a quotation mark makes one cell of several records. Close it, or pass "
                        f"dialect='excel' with delimiter={self.form.delimiter!r} if that is meant.",
                        cells.numbers[column.position(text)],
                    )
