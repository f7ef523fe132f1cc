"""Tell which format a list of rules is in, and hand it to that format's reader or writer."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator

from ...model.notation import ARROW, WrittenRule
from .. import documents
from ..files import Path
from ..source import Source
from . import rule_csv, rule_json, rule_latex, rule_text

WRITERS = {
    "text": rule_text.write,
    "csv": rule_csv.write,
    "json": rule_json.write,
    "latex": rule_latex.write,
}
_ARROW_ON_TOP = re.compile(f".*({ARROW})")
_SUFFIXES = {".csv": "csv", ".json": "json", ".tex": "latex", ".fcad": "fcad"}


def read_rules(
    source: Source, frmat: str | None, separator: str | None = None, *, exact: bool = True
) -> list[WrittenRule]:
    """Read rules as they are written, in the given format or else in the one that they show.

    If they must be `exact`, a confidence below 1 is an error.
    """
    if frmat is None:
        has_header = rule_csv.fits(source)
        delimited = source.suffix in (".csv", ".tsv") and not rule_text.fits(source)
        shown = (
            "csv" if delimited or (has_header and not _ARROW_ON_TOP.match(source.head)) else "text"
        )
        frmat = "json" if documents.is_marked(source) else shown
    frmat = frmat.lower()
    if frmat not in ("text", "csv", "json"):
        raise KeyError(f"unknown format {frmat!r}: implications are read from text, csv or json")
    if frmat == "text":
        return rule_text.read(source, separator, exact)
    return rule_csv.read(source, exact) if frmat == "csv" else rule_json.read(source, exact)


def rule_format_for(path: Path) -> str:
    """Return the format that a suffix asks for, which is text for an unknown one."""
    return _SUFFIXES.get(os.path.splitext(os.fsdecode(path))[1].lower(), "text")


def write_rules(
    rules: Iterable[WrittenRule], frmat: str, *, figures: bool = False
) -> Iterator[str]:
    """Yield the text piece by piece. With `figures`, the rules have a confidence and a lift."""
    if frmat.lower() not in WRITERS:
        raise KeyError(
            f"unknown format {frmat!r}: implications are written as {', '.join(WRITERS)}"
        )
    return WRITERS[frmat.lower()](rules, figures)
