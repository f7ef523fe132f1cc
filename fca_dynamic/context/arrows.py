"""The arrow relations of a table, and the smaller tables that they lead to."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from ..algorithms import reduction
from ..display import html, text
from ..io import latex
from ..kernel.bits import members, transpose
from ..model.data import TableData

_SIGNS = {"down": "↙", "up": "↗", "both": "↙↗", None: ""}


class Arrows(dict[tuple[str, str], str]):
    """Maps (object, property) to `"down"`, `"up"` or `"both"`, and prints as a cross table.

    An object without a down arrow is reducible, and so is a property without an up arrow.
    """

    def __init__(self, data: TableData) -> None:
        super().__init__()
        self._data = data
        width = len(data.properties)
        height = len(data.rows)
        up = transpose(reduction.arrows(transpose(data.rows, width), height), height)
        for name, downs, ups in zip(
            data.objects, reduction.arrows(data.rows, width), up, strict=True
        ):
            for a in members(downs | ups):
                self[name, data.properties[a]] = (
                    "both" if (downs & ups) >> a & 1 else "down" if downs >> a & 1 else "up"
                )

    def tostring(self, frmat: str = "text") -> str:
        """Write the whole cross table with its arrows.

        Args:
            frmat: `"text"`, `"html"` or `"latex"`. The LaTeX needs no package.

        Returns:
            The text.

        Raises:
            KeyError: The format is unknown.
        """
        properties, lines = self._corner(None, None)
        if frmat == "text":
            return "\n".join(text.cross_table(properties, lines))
        if frmat == "html":
            return html.cross_table(properties, lines, (len(lines), len(properties)))
        if frmat == "latex":
            return latex.cross_table(properties, lines)
        raise KeyError(f"unknown format {frmat!r}: arrows are written as text, html or latex")

    def _corner(
        self, height: int | None, width: int | None
    ) -> tuple[Sequence[str], list[list[str]]]:
        properties = self._data.properties[:width]
        rows = zip(self._data.objects[:height], self._data.rows, strict=False)
        return properties, [
            [
                g,
                *(
                    "X" if row >> a & 1 else _SIGNS[self.get((g, m))]
                    for a, m in enumerate(properties)
                ),
            ]
            for g, row in rows
        ]

    def __str__(self) -> str:
        properties, lines = self._corner(2 * html.ROWS, html.COLUMNS)
        whole = (len(lines), len(properties)) == (
            len(self._data.objects),
            len(self._data.properties),
        )
        note = (
            []
            if whole
            else [
                f"... the first {len(lines)} objects and {len(properties)} properties; "
                "tostring() has all"
            ]
        )
        return "\n".join([*text.cross_table(properties, lines), *note])

    def _repr_html_(self) -> str:
        return html.cross_table(
            *self._corner(2 * html.ROWS, html.COLUMNS),
            (len(self._data.objects), len(self._data.properties)),
        )


Choose = Callable[[Sequence[int], int], list[int]]


def part_of(data: TableData, choose: Choose, objects: bool, properties: bool) -> TableData:
    """Keep the columns, and then the rows, whose positions `choose` gives."""
    names = data.properties
    rows = data.rows
    if properties:
        columns = transpose(rows, len(names))
        if not (chosen := choose(columns, len(rows))):
            raise ValueError(
                "every property is reducible, and a context needs one; pass properties=False"
            )
        names = [names[a] for a in chosen]
        rows = transpose([columns[a] for a in chosen], len(rows))
    kept = choose(rows, len(names)) if objects else range(len(rows))
    return TableData([data.objects[i] for i in kept], names, [rows[i] for i in kept])


def reducible(names: Sequence[str], rows: Iterable[int], width: int) -> tuple[str, ...]:
    """Return the names of the rows that equal an earlier one, or an intersection of larger ones."""
    needed = set(reduction.irreducible(list(rows), width))
    return tuple(name for i, name in enumerate(names) if i not in needed)
