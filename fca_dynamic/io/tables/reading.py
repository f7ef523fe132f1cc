"""Read a table: find its format, give each option to the step that takes it, and keep the reading.

A later file takes the same way as the first one. It has the options that describe the table, but
none of those that only describe the first file, such as the number of its titles.
"""

from __future__ import annotations

import inspect
from typing import Any

from concepts.formats import Format

from ...model.data import TableData, row_of
from ...model.reading import Reading
from ...scaling.scaling import Scaling
from .. import frames, parquet
from ..source import Source
from . import baskets, delimited, formulas, grid, json_tables, xlsx
from .cells import Grid
from .checks import require_options, with_unique_names
from .detection import format_to_read
from .first_file import FirstFile
from .grid_options import GRID_OPTIONS, GridOptions
from .registry import FORMATS

_WITHOUT_MARGINS = GRID_OPTIONS - {"title_lines", "note_lines", "footer_lines"}
_OPTIONS_OF_A_FORMAT = {"arff": _WITHOUT_MARGINS, "orange": _WITHOUT_MARGINS}  # only records
_OPTIONS_OF_THE_SCALING = {"scale", "missing"}


def read_table(
    source: Source, frmat: str | None, options: dict[str, Any], first: FirstFile | None = None
) -> TableData:
    """Read a table, with names that concepts accepts. A later file is read as the `first` was."""
    source.notes.clear()
    given = {name: value for name, value in options.items() if value is not None}
    if first is None and isinstance(given.get("scale"), Scaling):
        first = FirstFile.of_scaling(given["scale"])
    if first:
        source.fallback_encoding = first.options.get("encoding")
        frmat = frmat or baskets.format_of_later_file(source, given, first)
    frmat = (frmat or format_to_read(source, given)).lower()
    if frmat not in FORMATS:
        return _read_registered(source, frmat, given)
    if frmat == "baskets":
        data = _read_baskets(source, given, first)
        if first and not data.properties:  # a day without sales
            return data
    elif frmat in ("csv", "tsv"):
        data = _read_delimited(source, frmat, given, first)
    elif FORMATS[frmat].is_a_grid:
        data = _read_grid(source, frmat, given, first)
    else:
        data = _read_other(source, frmat, given, first)
    data = with_unique_names(source, data)
    read_as, decided, _ = data.reading or Reading(frmat, {})
    if source.encoding:
        decided = {**decided, "encoding": source.encoding}
    if read_as == "baskets":  # which a grid or JSON can turn out to hold
        frmat = read_as
    return data._replace(reading=Reading(frmat, decided, tuple(source.notes)))


def _options_of_the_reader(frmat: str) -> set[str]:
    return set(inspect.signature(FORMATS[frmat].read).parameters) - {"source"}


def _read_baskets(source: Source, given: dict[str, Any], first: FirstFile | None) -> TableData:
    if xlsx.is_marked(source):
        source = xlsx.as_lines(source, given.pop("sheet", None))
    if json_tables.has_lists(source):
        require_options(source, "JSON", given)
        return json_tables.read_baskets(source)
    require_options(source, "baskets", given, baskets.OPTIONS)
    return baskets.read(source, first, **given)


def _read_delimited(
    source: Source, frmat: str, given: dict[str, Any], first: FirstFile | None
) -> TableData:
    """Read CSV or TSV. The names of a cross table lose the marks that were for a spreadsheet."""
    has_marks = given.pop("spreadsheet", first.options.get("spreadsheet", True) if first else True)
    if first and has_marks and not first.scaling:  # so that its header is known with marks too
        marked = (formulas.marked(str(name), spreadsheet=True) for name in first.names)
        first = first._replace(names={*first.names, *marked})
    data = _read_grid(source, frmat, given, first)
    assert data.reading
    read_as, decided, _ = data.reading
    if data.scaling or read_as == "baskets" or decided.get("pairs"):
        return data
    if has_marks:
        return formulas.without_marks(data)
    return data._replace(reading=Reading(read_as, {**decided, "spreadsheet": False}))


def _read_grid(
    source: Source, frmat: str, given: dict[str, Any], first: FirstFile | None
) -> TableData:
    own = _options_of_the_reader(frmat)
    require_options(source, frmat, given, own | _OPTIONS_OF_A_FORMAT.get(frmat, GRID_OPTIONS))
    if first and "delimiter" in own and "dialect" not in given:
        given.setdefault("delimiter", delimited.earlier_delimiter(source, first))
    cells = FORMATS[frmat].read(source, **{name: given[name] for name in own & given.keys()})
    assert isinstance(cells, Grid)
    given = {name: value for name, value in given.items() if name in GRID_OPTIONS}
    options = {**cells.options, **given}
    if first and first.frmat in ("baskets", "fimi"):  # their layout says nothing about a grid
        first = first._replace(options={})
    elif first:
        of_lines = first.kept("empty_rows", "short_rows", "notes")
        options = of_lines | first.options_of_columns() | options
        if first.options.get("pairs") is True and grid.could_be_pairs(cells, first):
            options = first.kept("pairs", "separator") | options
    data = grid.read(source, cells, GridOptions(**options), first)
    assert data.reading
    said = {name: value for name, value in given.items() if value}
    kept = {*data.reading.options, *_OPTIONS_OF_THE_SCALING}
    require_options(source, _kind_of(data.reading), said, kept)
    return data


def _kind_of(reading: Reading) -> str:
    if reading.frmat == "baskets":
        return "baskets"
    return "a list of pairs" if reading.options.get("pairs") else "a table of columns"


def _read_other(
    source: Source, frmat: str, given: dict[str, Any], first: FirstFile | None
) -> TableData:
    """Read a format that has no layout to decide. Parquet and JSON may hold records."""
    has_records = frmat == "parquet" or FORMATS[frmat].read is json_tables.read
    if first and first.scaling and not has_records:
        raise source.error(f"this is {frmat}, and the table takes raw records with named columns")
    own = GRID_OPTIONS if has_records else _options_of_the_reader(frmat)
    require_options(source, frmat, given, own)
    if frmat == "parquet":
        return frames.read_frame(
            source, parquet.read(source), frames.options_of(given, first), first
        )
    data = FORMATS[frmat].read(source, **given | ({"first": first} if has_records else {}))
    assert isinstance(data, TableData)
    return data


def _read_registered(source: Source, frmat: str, options: dict[str, Any]) -> TableData:
    """Read a format that a script, or a later version, has added to concepts."""
    try:
        objects, properties, bools, *_ = Format[frmat].loads(source.text, **options)
    except (KeyError, NotImplementedError):
        known = ", ".join(FORMATS)
        raise KeyError(f"unknown format {frmat!r}: tables are read from {known}") from None
    if any(len(row) != len(properties) for row in bools):
        raise source.error(f"a row does not have the {len(properties):,} cells of the header")
    return with_unique_names(source, TableData(objects, properties, list(map(row_of, bools))))
