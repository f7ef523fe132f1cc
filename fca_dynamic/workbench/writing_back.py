"""Write a table into the file that it came from, so that only what was edited changes there.

Whether that can be promised is tried, not assumed: the table as it was must give the file as it is,
byte for byte, and the new content must read back as the new table.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from .. import io
from ..io.source import Source
from ..io.tables.formulas import marked
from ..model.data import TableData
from ..model.marks import digit_of
from ..model.reading import Reading
from ..model.table import Table

_SIZES = re.compile(r"\d+(\s+)\d+(?=\s*\Z)")  # which end the head of CXT
_FIRST_LINES = 100_000  # characters
_OPPOSITES = {"1": "0", "yes": "no", "Yes": "No", "y": "n", "true": "false", "True": "False"}
_SEPARATOR_HINT = re.compile(r'\ufeff?"?sep=')


def written_back(source: Source, opened: Table, data: TableData) -> bytes:
    """Return the content of a file with other `data` in place of the table that it was `opened` as.

    Raises:
        ValueError: The file would lose something, or cannot hold the data. It says which.
    """
    assert opened.reading
    frmat, options, _ = opened.reading
    if opened.scaling:
        raise ValueError("it holds raw records, of which the table is only the scaling")
    if source.was_compressed or frmat in ("xlsx", "parquet") or options.get("pairs"):
        raise ValueError("its format cannot be changed in part")
    _ = source.text
    encoding = source.decoded_as or "utf-8"
    text = source.data.decode(encoding)
    old = opened.data()
    try:
        is_kept = _rewritten(text, frmat, options, old, old).encode(encoding) == source.data
    except (IndexError, ValueError):
        is_kept = False
    if not is_kept:
        raise ValueError("it has more in it than the table, which would be lost")
    try:
        rewritten = _rewritten(text, frmat, options, old, data)
        is_of_no_code_page = source.data.isascii() and encoding == "utf-8"
        content = (marked_for_excel(rewritten, frmat) if is_of_no_code_page else rewritten).encode(
            encoding
        )
    except UnicodeEncodeError as error:
        raise ValueError(f"its encoding has no “{error.object[error.start]}”") from None
    layout = {name: value for name, value in options.items() if name != "encoding"}
    require_same(Source(source.name, content, encoding), frmat, layout, data)
    return content


def marked_for_excel(text: str, frmat: str) -> str:
    """Put a byte-order mark before CSV that is more than ASCII. Without it, Excel garbles UTF-8."""
    return f"\ufeff{text}" if frmat in ("csv", "tsv") and not text.isascii() else text


def require_same(
    source: Source, frmat: str, options: dict[str, Any], data: TableData
) -> Reading | None:
    """Refuse some content that would not be read back as some data, and else return its reading."""
    try:
        read = io.read_table(source, frmat, options)
    except ValueError:
        read = None
    if read is None or not is_same(read, data):
        raise ValueError("it cannot hold this table")
    return read.reading


def is_same(one: TableData, other: TableData) -> bool:
    """Return whether two tables have the same names and crosses, wherever they came from."""
    return (
        list(one.objects) == list(other.objects)
        and list(one.properties) == list(other.properties)
        and list(one.digits()) == list(other.digits())
    )


def _rewritten(
    text: str, frmat: str, options: Mapping[str, Any], old: TableData, new: TableData
) -> str:
    """Return the text with the new table, in the notation that it has for the old one."""
    ending = next(iter(re.findall(r"\r\n?|\n", text[:_FIRST_LINES])), "\n")
    unfinished = "" if text.endswith(("\r", "\n")) else ending
    if frmat == "cxt":
        result = _cxt(text + unfinished, ending, old, new)
    elif frmat in ("csv", "tsv"):
        result = _delimited(text + unfinished, ending, options, old, new)
    else:
        return io.table_text(new, frmat, {})
    return result.removesuffix(unfinished)


class _Line(NamedTuple):
    """A filled line as it is written, after the blank ones above it."""

    above: str
    cells: list[str]
    ending: str


def _cxt(text: str, ending: str, old: TableData, new: TableData) -> str:
    """Keep the name line, the blank lines, the case of the crosses and the spaces around names."""
    lines, rest = _filled_lines(text, None)
    height = len(old.objects)
    width = len(old.properties)
    start = len(lines) - 2 * height - width
    head = "".join(line.above + line.cells[0] + line.ending for line in lines[:start])
    head = _SIZES.sub(rf"{len(new.objects)}\g<1>{len(new.properties)}", head)
    ends = accumulate([height, width, height], initial=start)
    blocks = [lines[begin:end] for begin, end in pairwise(ends)]
    cross = "x" if any("x" in line.cells[0] for line in blocks[2]) else "X"
    rows = [digits.replace("0", ".").replace("1", cross) for digits in new.digits()]
    parts = [head]
    for block, texts in zip(blocks, (new.objects, new.properties, rows), strict=True):
        as_written = {line.cells[0].strip(): line.cells[0] for line in block}
        parts += [line.above for line in block[:1]]
        parts += [as_written.get(text, text) + ending for text in texts]
    return "".join(parts) + rest


def _delimited(
    text: str, ending: str, options: Mapping[str, Any], old: TableData, new: TableData
) -> str:
    """Keep titles and footers, the corner, and every cell whose meaning is the same."""
    delimiter = options["delimiter"]
    lines, rest = _filled_lines(text, delimiter)
    titles = options.get("title_lines", 0) + bool(_SEPARATOR_HINT.match(text))
    start = titles + options["header"] + options.get("note_lines", 0)
    body = dict(zip(old.objects, lines[start:], strict=False))
    width = len(old.properties)
    names = int(options["object_names"])
    footers = lines[start + len(body) :]
    former_object = _former_names(old.objects, new.objects)
    former_property = _former_names(old.properties, new.properties)
    has_notes = any("".join(line.cells[names + width :]).strip() for line in body.values())
    if has_notes and _may_be_renamed(old.objects, new.objects):
        raise ValueError("the notes beside its rows could come to the wrong object")
    if options.get("note_lines") and _may_be_renamed(old.properties, new.properties):
        raise ValueError("the notes under its header could come to the wrong property")
    if any("".join(line.cells[1:]) for line in footers) and old.properties != new.properties:
        raise ValueError("the cells of its footer could come under the wrong property")
    marks = _marks(cell for line in body.values() for cell in line.cells[names : names + width])
    is_quoted = lines[titles].cells[-1].startswith('"')
    result = lines[:titles]
    for i, line in enumerate(lines[titles:start]):
        is_header = i == 0 and options["header"]
        corner = min(names, len(line.cells) - width)
        as_written = dict(zip(old.properties, line.cells[corner:], strict=False))
        cells = [
            as_written.get(name, _cell(name, options, is_quoted) if is_header else "")
            for name in new.properties
        ]
        result.append(
            line._replace(cells=[*line.cells[:corner], *cells, *line.cells[corner + width :]])
        )
    for name, digits in zip(new.objects, new.digits(), strict=True):
        line = body.get(former_object[name]) or _Line("", [], ending)
        first = line.cells if name in body else [_cell(name, options, is_quoted)]
        as_written = dict(zip(old.properties, line.cells[names:], strict=False))
        before = [as_written.get(former_property[column]) for column in new.properties]
        cells = [
            cell if cell is not None and digit_of(cell.strip('"')) == digit else marks[digit]
            for cell, digit in zip(before, digits, strict=True)
        ]
        result.append(line._replace(cells=[*first[:names], *cells, *line.cells[names + width :]]))
    result += footers
    return "".join(above + delimiter.join(cells) + end for above, cells, end in result) + rest


def _former_names(old: Sequence[str], new: Sequence[str]) -> dict[str, str]:
    """Map each name to itself or, if it is new and in the place of one that went, to that one."""
    gone = set(old) - set(new)
    come = set(new) - set(old)
    renamed = {b: a for a, b in zip(old, new, strict=False) if a in gone and b in come}
    return {name: renamed.get(name, name) for name in new}


def _may_be_renamed(old: Sequence[str], new: Sequence[str]) -> bool:
    """Return whether a name went and one came, which a removal and an addition also do."""
    return bool(set(old) - set(new)) and bool(set(new) - set(old))


def _filled_lines(text: str, delimiter: str | None) -> tuple[list[_Line], str]:
    """Return the filled lines with their cells as they are written, and the blank rest."""
    stop = re.escape(delimiter or "")
    quoted = r'"(?:[^"]|"")*"|' if delimiter else ""
    cell = re.compile(rf"({quoted}[^{stop}\r\n]*)({stop + '|' if stop else ''}\r\n?|\n)")
    lines = []
    blank = ""
    cells = []
    for written, end in cell.findall(text):
        cells.append(written)
        if end == delimiter:
            continue
        if "".join(cells).strip():
            lines.append(_Line(blank, cells, end))
            blank = ""
        else:
            blank += (delimiter or "").join(cells) + end
        cells = []
    return lines, blank


def _marks(cells: Iterable[str]) -> dict[str | None, str]:
    """Return the usual way to write `"1"` and `"0"`."""
    marks = {digit_of(cell.strip('"')): cell for cell, _ in reversed(Counter(cells).most_common())}
    cross = marks.get("1") or next((a for a, b in _OPPOSITES.items() if b == marks.get("0")), "X")
    return {"0": _OPPOSITES.get(cross, ""), **marks, "1": cross}


def _cell(name: str, options: Mapping[str, Any], is_quoted: bool) -> str:
    name = marked(name, options.get("spreadsheet"))
    if is_quoted or any(mark in name for mark in (options["delimiter"], '"', "\n", "\r")):
        return '"' + name.replace('"', '""') + '"'
    return name
