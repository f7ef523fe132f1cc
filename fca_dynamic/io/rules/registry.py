"""Tell which format a list of rules is in, and hand it to that format's reader."""

from __future__ import annotations

import re

from ...model.notation import ARROW, WrittenRule
from .. import documents
from ..source import Source
from . import rule_csv, rule_json, rule_text

_ARROW_ON_TOP = re.compile(f".*({ARROW})")


def read_rules(
    source: Source, frmat: str | None, separator: str | None = None, *, exact: bool = True
) -> list[WrittenRule]:
    """Read rules as they are written, in the given format or else in the one that they show.

    If they must be `exact`, a confidence below 1 is an error.
    """
    frmat = (frmat or format_of_rules(source)).lower()
    if frmat not in ("text", "csv", "json"):
        raise KeyError(f"unknown format {frmat!r}: implications are read from text, csv or json")
    if frmat == "text":
        return rule_text.read(source, separator, exact)
    return rule_csv.read(source, exact) if frmat == "csv" else rule_json.read(source, exact)


def format_of_rules(source: Source) -> str:
    """Return the format that a list of rules shows."""
    if documents.is_marked(source):
        return "json"
    is_delimited = source.suffix in (".csv", ".tsv") and not rule_text.fits(source)
    has_header = rule_csv.fits(source) and not _ARROW_ON_TOP.match(source.head)
    return "csv" if is_delimited or has_header else "text"
