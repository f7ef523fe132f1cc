"""Galicia's SLF: sizes, objects, attributes and a 0/1 relation, under bracketed headings."""

from __future__ import annotations

from ...model.data import TableData
from ..source import Source, brief
from .checks import fits_a_line, marked_rows, require_names
from .row_lines import lines_of_a_matrix, under_its_size


def is_marked(source: Source) -> bool:
    """Return whether the text begins with the first heading."""
    return source.head[:100].partition("\n")[0].strip().lower() == "[lattice]"


def read(source: Source) -> TableData:
    """Read the table. The sizes tell where a section ends, so a name may look like a heading."""
    lines = lines_of_a_matrix(source, each=2)

    def section(heading: str, start: int, length: int) -> list[tuple[int, str]]:
        if len(lines) <= start + length:
            cause = f"the file ends before the {length:,} lines of {heading} do"
            raise source.error(cause, len(source.lines))
        number, text = lines[start]
        if text.lower() != heading.lower():
            raise source.error(f"expected {heading}, not {brief(text)}", number)
        return lines[start + 1 : start + 1 + length]

    n, m, _ = under_its_size(source, section("[Lattice]", 0, 2))
    objects = [name for _, name in section("[Objects]", 3, n)]
    properties = [name for _, name in section("[Attributes]", 4 + n, m)]
    rows = marked_rows(source, section("[relation]", 5 + n + m, n), m)
    if rest := lines[6 + 2 * n + m :]:
        raise source.error(f"there are more than the {n:,} rows of the header", rest[0][0])
    return TableData(objects, properties, rows)


def dumps(data: TableData) -> str:
    """Write what `read` reads."""
    require_names(data, "slf", fits_a_line)
    lines = ["[Lattice]", len(data.objects), len(data.properties)]
    lines += ["[Objects]", *data.objects, "[Attributes]", *data.properties]
    lines += ["[relation]", *map(" ".join, data.digits())]
    return "".join(f"{line}\n" for line in lines)
