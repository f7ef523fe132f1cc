"""Tell which format a list of rules is in, and hand it to that format's reader."""

from __future__ import annotations

import re

from ...model.notation import ARROW, WrittenRule
from .. import documents, parquet
from ..source import Source
from ..tables import xlsx
from . import dimacs, rule_csv, rule_frames, rule_json, rule_text

_ARROW_ON_TOP = re.compile(f".*({ARROW})")


def read_rules(
    source: Source, frmat: str | None, separator: str | None = None, *, exact: bool = True
) -> list[WrittenRule]:
    """Read rules as they are written, in the given format or else in the one that they show.

    If they must be `exact`, a confidence below 1 is an error.
    """
    if separator not in (None, ",", ";", " ", ""):
        raise ValueError(f"separator is ',', ';', ' ' or '', not {separator!r}")
    if frmat in (None, "xlsx") and xlsx.is_marked(source):
        source = xlsx.as_lines(source)
        if _format_of(source) == "csv":
            return rule_csv.read(source, separator, exact, is_a_sheet=True)
        frmat = "text"
    frmat = (frmat or _format_of(source)).lower()
    if frmat in ("json", "parquet") and separator not in (None, ","):
        raise TypeError(f"{source.name} has lists of names, so there is no separator to give")
    if frmat == "dimacs":
        if separator is not None:
            raise TypeError(f"{source.name} has numbered names, so there is no separator to give")
        return dimacs.read(source)
    if frmat == "json":
        return rule_json.read(source, exact)
    if frmat == "parquet":
        return rule_frames.read_rules(parquet.read(source), source, exact=exact)
    if frmat == "text":
        return rule_text.read(source, separator, exact)
    if frmat == "csv":
        return rule_csv.read(source, separator, exact)
    known = "text, csv, json, dimacs, xlsx or parquet"
    raise KeyError(f"unknown format {frmat!r}: implications are read from {known}")


def _format_of(source: Source) -> str:
    """Return the format that a list of rules shows."""
    if parquet.is_marked(source):
        return "parquet"
    if documents.is_marked(source):
        return "json"
    if dimacs.fits(source):
        return "dimacs"
    is_delimited = source.suffix in (".csv", ".tsv") and not rule_text.fits(source)
    has_header = rule_csv.fits(source) and not _ARROW_ON_TOP.match(source.head)
    return "csv" if is_delimited or has_header else "text"
