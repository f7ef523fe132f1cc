"""Tell which format a list of rules is in, and hand it to that format's reader."""

from __future__ import annotations

import re

from ...model.notation import ARROW, WrittenRule
from .. import documents, parquet
from ..source import Source
from ..tables import xlsx
from . import rule_csv, rule_frames, rule_json, rule_text
from .separators import split_names, warn_of_names

_ARROW_ON_TOP = re.compile(f".*({ARROW})")


def read_rules(
    source: Source, frmat: str | None, separator: str | None = None, *, exact: bool = True
) -> list[WrittenRule]:
    """Read rules as they are written, in the given format or else in the one that they show.

    If they must be `exact`, a confidence below 1 is an error.
    """
    if separator not in (None, ",", " ", ""):
        raise ValueError(f"separator is ',', ' ' or '', not {separator!r}")
    if frmat in (None, "xlsx") and xlsx.is_marked(source):
        source = xlsx.as_lines(source)
        frmat = None
    frmat = (frmat or format_of_rules(source)).lower()
    if frmat in ("json", "parquet") and separator not in (None, ","):
        raise TypeError(f"{source.name} has lists of names, so there is no separator to give")
    if frmat == "json":
        return rule_json.read(source, exact)
    if frmat == "parquet":
        rows = Source(source.name, b"", unit="row")
        return rule_frames.read_rules(parquet.frame_in(source)[0], rows, exact=exact)
    if frmat == "text":
        rules = rule_text.read(source, " " if separator == "" else separator, exact)
    elif frmat == "csv":
        rules = _read_csv(source, separator, exact)
    else:
        known = "text, csv, json, xlsx or parquet"
        raise KeyError(f"unknown format {frmat!r}: implications are read from {known}")
    return [split_names(rule, list) for rule in rules] if separator == "" else rules


def _read_csv(source: Source, separator: str | None, exact: bool) -> list[WrittenRule]:
    rules = rule_csv.read(source, exact)
    if separator in (" ", ""):
        return [split_names(rule, str.split) for rule in rules]
    sides = [side for rule in rules for side in (rule.premise, rule.conclusions)]
    has_spaces = any(" " in name for side in sides for name in side)
    if separator is None and has_spaces and max(map(len, sides)) == 1:
        warn_of_names(source, rules)
    return rules


def format_of_rules(source: Source) -> str:
    """Return the format that a list of rules shows."""
    if parquet.is_marked(source):
        return "parquet"
    if xlsx.is_marked(source):
        return "xlsx"
    if documents.is_marked(source):
        return "json"
    is_delimited = source.suffix in (".csv", ".tsv") and not rule_text.fits(source)
    has_header = rule_csv.fits(source) and not _ARROW_ON_TOP.match(source.head)
    return "csv" if is_delimited or has_header else "text"
