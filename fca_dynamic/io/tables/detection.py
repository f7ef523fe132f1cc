"""Tell which format a file is in, by its content and its name."""

from __future__ import annotations

import re
from collections.abc import Collection

from ...model.marks import digit_of
from .. import documents
from ..files import SAVED_MAGIC
from ..rules import rule_csv, rule_json, rule_text
from ..source import MAX_LINE, Source
from . import bars, dbasis, delimited, fimi, json_tables, xlsx
from .registry import BY_SUFFIX, FORMATS

_NAME_OF_A_PREMISE = f"(?i)>({'|'.join(rule_csv.PREMISES)})s?<".encode()
_PLAIN_FIRST_LINE = re.compile(rb'"?\w[^\0-\x1f|:,;]*[,;\t][^\0-\x08|\r\n]*[\r\n]')
_OPTIONS_OF_A_GRID = {"delimiter", "scale", "names", "pairs", "objects"}
_OPTIONS_OF_BASKETS = {"item_counts", "quantities"}


def is_saved(source: Source, frmat: str | None) -> bool:
    """Return whether this is a `.fcad` file, or is meant to be one and is no table either."""
    if frmat is not None:
        return frmat.lower() == "fcad"
    if source.data.startswith(SAVED_MAGIC):
        return True
    return source.suffix == ".fcad" and (b"\0" in source.data[:20] or not source.data[20:])


def marked_format(source: Source) -> str | None:
    """Return the format that the content declares, if it does."""
    names = ("orange", "csv") if _is_as_named(source) else FORMATS
    return next((name for name in names if FORMATS[name].is_marked(source)), None)


def _is_as_named(source: Source) -> bool:
    """Return whether CSV or TSV by name begins with plain cells, as no other format does."""
    return source.suffix in (".csv", ".tsv") and bool(
        _PLAIN_FIRST_LINE.match(source.data, 0, MAX_LINE)
    )


def holds_rules(source: Source) -> bool:
    """Return whether the content is implications, and not a table."""
    if xlsx.is_marked(source):
        return xlsx.mentions(source, _NAME_OF_A_PREMISE) and holds_rules(xlsx.as_lines(source))
    if is_saved(source, None) or marked_format(source) not in (None, "json"):
        return False
    if source.suffix in (".csv", ".tsv"):
        return rule_csv.fits(source)
    if documents.is_marked(source):
        return rule_json.fits(source)
    return rule_csv.fits(source) or rule_text.fits(source)


def holds_columns(source: Source, frmat: str | None) -> bool:
    """Return whether the format has columns of values, and not just crosses or lists of items."""
    if is_saved(source, frmat):
        return False
    is_plain_text = source.suffix == ".txt" and not marked_format(source)
    frmat = (frmat or format_to_read(source, ["scale"] if is_plain_text else [])).lower()
    if frmat == "json":
        return not json_tables.has_lists(source)
    return frmat == "parquet" or (frmat in FORMATS and FORMATS[frmat].is_a_grid)


def format_to_read(source: Source, options: Collection[str]) -> str:
    """Return the format that the content shows, unless some given options fit only another."""
    if "sheet" not in options and holds_rules(source):
        raise source.error("it holds implications, not a table. Read it with Basis.fromfile.")
    is_for_a_grid = not _OPTIONS_OF_A_GRID.isdisjoint(options)
    if is_for_a_grid and source.suffix == ".txt" and not marked_format(source):
        return "csv"
    frmat = _format_of_content(source)
    if is_for_a_grid and frmat in ("table", "fimi", "dbasis", "oal") and not bars.is_marked(source):
        return "csv"
    if frmat in ("csv", "tsv") and not _OPTIONS_OF_BASKETS.isdisjoint(options):
        return "baskets"
    return frmat


def _format_of_content(source: Source) -> str:
    """Go by a mark in the content, else by the suffix if the content fits, else by what fits."""
    if marked := marked_format(source):
        return marked
    suffixed = BY_SUFFIX.get(source.suffix)
    if suffixed and _is_as_named(source):
        return suffixed
    fitting = [name for name, f in FORMATS.items() if f.fits(source)]
    is_a_column_of_numbers = (
        bool(fitting) and set(fitting) <= {"cxt", "fimi"} and " " not in source.head
    )
    if suffixed in ("oal", "baskets") or (suffixed in ("csv", "tsv") and is_a_column_of_numbers):
        return suffixed
    if "dbasis" in fitting:
        return _matrix_or_transactions(source, suffixed == "fimi")
    words = delimited.words_in_columns(source) if suffixed != "fimi" else []
    has_only_marks = all(digit_of(word) for row in words[1:] for word in row[1:])
    if words[1:] and has_only_marks and (not fitting or len(set(words[1])) < len(words[1])):
        return "csv"  # a matrix with spaces, since no transaction repeats an item
    if suffixed == "table" and not fitting and "|" not in source.head and source.head:
        raise source.error("it has no delimiter. Pass frmat='baskets' if each line is a basket.")
    if suffixed and (suffixed in fitting or not fitting):
        return suffixed
    if not fitting:
        cause = (
            "its format cannot be told from its name or content" if source.head else "it is empty"
        )
        advice = "Pass frmat='baskets' if each line is a basket, or another of"
        raise source.error(f"{cause}. {advice} {', '.join(FORMATS)}.")
    return fitting[0]


def _matrix_or_transactions(source: Source, named_as_transactions: bool) -> str:
    """Choose between two formats of which the first lines can be alike."""
    if fimi.repeats_an_item(source):
        return "dbasis"
    if not dbasis.adds_up(source):
        return "fimi"
    if named_as_transactions:
        return "fimi"
    raise source.error(
        "this may be transactions or a matrix under its size. Pass frmat='fimi' or frmat='dbasis'."
    )
