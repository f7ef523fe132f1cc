"""Names as LaTeX text, and a cross table as LaTeX that needs no package."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from ..model.data import TableData
from ..model.notation import quoted_if_needed

_ESCAPES = str.maketrans(
    {
        **{c: f"\\{c}" for c in "#$%&_{}"},
        **{c: f"{{{c}}}" for c in "[]*`"},
        **{c: f"{c}{{}}" for c in "-'"},  # no ligatures
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\texttt{\char34}",
    }
)


_MARKS = {
    "": "",
    "X": r"$\times$",
    "↙": r"$\swarrow$",
    "↗": r"$\nearrow$",
    "↙↗": r"\rlap{$\swarrow$}$\nearrow$",
}


@lru_cache(maxsize=1 << 14, typed=True)
def escaped(name: str) -> str:
    """Return a name in which no character has a meaning for LaTeX."""
    return escaped_text(quoted_if_needed(name))


def escaped_text(text: str) -> str:
    """Return a line of text in which no character has a meaning for LaTeX."""
    return text.translate(_ESCAPES)


def cross_table(properties: Sequence[str], lines: Sequence[Sequence[str]]) -> str:
    """Return a `tabular`. A line is the name of an object and its crosses and arrows."""
    rows = [
        ["", *map(escaped, properties)],
        *([escaped(name), *map(_MARKS.__getitem__, marks)] for name, *marks in lines),
    ]
    body = "".join(" & ".join(cells) + " \\\\ \\hline\n" for cells in rows)
    return f"\\begin{{tabular}}{{|l|{'c|' * len(properties)}}}\n\\hline\n{body}\\end{{tabular}}\n"


def plain_cross_table(data: TableData) -> str:
    """Return a table with its crosses alone as a `tabular`."""
    lines = [
        [g, *("X" * cross for cross in row)]
        for g, row in zip(data.objects, data.bools(), strict=True)
    ]
    return cross_table(data.properties, lines)
