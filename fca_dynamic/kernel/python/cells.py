"""Split delimited text into cells. It is the one loop over text that is worth compiling."""

from __future__ import annotations


def split_cells(text: str, delimiter: str) -> list[list[str]]:
    """Return the cells of each line, as `csv.reader` does for text without quotation marks.

    Equal cells may be one object. Records repeat a few values very often, and then take a fraction
    of the memory, and of the time to go through.

    >>> split_cells("a,b\\r\\n\\n,c", ",")
    [['a', 'b'], [], ['', 'c']]
    """
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    if not lines[-1]:
        lines.pop()
    return [line.split(delimiter) if line else [] for line in lines]
