"""Names as LaTeX text, and a cross table as LaTeX that needs no package."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

from ..model.data import TableData
from ..model.notation import quoted_if_needed
from .source import warn

_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "varsigma sigma tau upsilon varphi chi psi omega"
)
_GREEK_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
_SYMBOLS = {
    **{chr(ord("\u03b1") + i): name for i, name in enumerate(_GREEK.split()) if name != "omicron"},
    **dict(zip("ΓΔΘΛΞΠΣΦΨΩ", _GREEK_CAPITALS.split(), strict=True)),
    **{"≤": "leq", "≥": "geq", "≠": "neq", "≈": "approx", "∞": "infty", "∅": "emptyset"},
    **{"∈": "in", "⊂": "subset", "⊆": "subseteq", "∩": "cap", "\u222a": "cup", "∧": "wedge"},
    **{"\u2228": "vee", "↔": "leftrightarrow", "⇒": "Rightarrow", "\u22a4": "top", "⊥": "bot"},
}
_NOT_IN_PDFLATEX = re.compile("[^\0-\u017e\u2013\u2014\u2018\u2019“”…€→←]|[ðÐþÞąĄęĘįĮųŲđĐŋŊ«»]")
_ESCAPES = str.maketrans(
    {
        **{symbol: f"$\\{name}$" for symbol, name in _SYMBOLS.items()},
        "\u2212": "$-$",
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


def escaped(name: str) -> str:
    """Return a name in which no character has a meaning for LaTeX."""
    return escaped_text(quoted_if_needed(name))


def escaped_text(text: str) -> str:
    """Return a line of text in which no character has a meaning for LaTeX."""
    result = text.translate(_ESCAPES)
    if letter := _NOT_IN_PDFLATEX.search(result):
        script = unicodedata.name(letter[0], "other").split()[0].title()
        warn(
            f"some names have {script} characters that plain pdflatex refuses. Load fontenc for "
            "them, or use LuaLaTeX or XeLaTeX with a font that has them."
        )
    return result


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
