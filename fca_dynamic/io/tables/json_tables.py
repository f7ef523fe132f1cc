"""JSON: records, baskets, matrices, and the tables of concepts, conexp-clj, FCApy and FCAPS."""

from __future__ import annotations

import json
import re
from collections import Counter
from itertools import count
from typing import Any

from ...kernel.bits import members
from ...model.data import TableData, numbered
from ...model.marks import digit_of
from ...model.reading import Reading
from .. import frames
from ..documents import LIST_OF_LISTS, field, items, names, parse
from ..source import Source, brief
from .checks import from_intents, require_options, require_room, require_size
from .first_file import FirstFile
from .grid_options import GridOptions
from .items import coded_texts, table_of_items
from .row_lines import table_of_marks

_POSITION = re.compile("[0-9]{1,19}")
_OF_ROWS = "context", "incidence", "matrix", "bools", "data"


def has_lists(source: Source) -> bool:
    """Return whether it begins as a JSON list of lists does."""
    return bool(re.match(LIST_OF_LISTS, source.head))


def read_baskets(source: Source) -> TableData:
    """Read a list of lists of items."""
    coded = coded_texts([names(source, basket) for basket in items(source, parse(source))])
    return table_of_items(source, coded, None)._replace(reading=Reading("baskets", {}))


def read(source: Source, *, first: FirstFile | None = None, **options: Any) -> TableData:
    """Read a cross table, baskets, or records. The options are for records."""
    document = parse(source)
    if records := _records_in(document):
        return _read_records(source, records, frames.options_of(options, first), first)
    require_options(source, "JSON without records", options)
    if not has_lists(source):
        return _fcaps(source, document) if type(document) is list else _crosses(source, document)
    if _may_be_rows([list(map(str, items(source, basket))) for basket in document]):
        raise source.error(
            "its lists are equally long, as the rows of a table are. Pass frmat='baskets' if each "
            "is a basket, as for Context.frombaskets, or else make a data frame of them."
        )
    return read_baskets(source)


def _may_be_rows(lists: list[list[str]]) -> bool:
    """Return whether lists are equally long, and repeat an item or keep most items in one place."""
    if len(set(map(len, lists))) > 1:
        return False
    columns = Counter(item for column in zip(*lists, strict=True) for item in set(column))
    wandering = [item for item, places in columns.items() if places > 1 and not digit_of(item)]
    return 2 * len(wandering) <= len(columns) or any(len(set(row)) < len(row) for row in lists)


def _records_in(document: Any) -> list[dict[str, Any]]:
    """Return the objects of a list, which may be the one list in an object, unless it is FCAPS."""
    if isinstance(document, dict) and "adjacency-list" not in document:
        lists = [value for value in document.values() if isinstance(value, list)]
        document = lists[0] if len(lists) == 1 else None
    if not isinstance(document, list) or not all(isinstance(entry, dict) for entry in document):
        return []
    is_of_fcaps = any(key in entry for entry in document[:2] for key in ("ObjNames", "Data"))
    return [] if is_of_fcaps else document


def _read_records(
    source: Source, records: list[dict[str, Any]], options: GridOptions, first: FirstFile | None
) -> TableData:
    """Read records in which a key that is left out is a gap."""
    keys = dict.fromkeys(key for record in records for key in record)
    require_size(source, len(records), len(keys))
    require_room(source, len(records), len(keys))
    columns = {key: [record.get(key) for record in records] for key in keys}
    for key, values in columns.items():
        cells = (cell for value in values for cell in (value if type(value) is list else [value]))
        if any(isinstance(cell, dict | list) for cell in cells):
            cause = "its values are nested. Flatten them into a data frame, as json_normalize does."
            raise source.error(cause, column=key)
    source.unit = "record"
    return frames.read_columns(source, columns, options, first)


def _crosses(source: Source, document: Any) -> TableData:
    """Read any of the forms of a cross table, which their keys tell apart."""
    document = document if isinstance(document, dict) else {}
    if isinstance(document.get("context"), dict):
        document = document["context"]  # conexp-clj's FCA, which may also hold a lattice

    def listed(*keys: str) -> list[str]:
        key = next(filter(document.__contains__, keys), keys[0])
        return names(source, field(source, document, key))

    if "adjacency-list" in document:
        return _adjacency(source, document)
    key = next(filter(document.__contains__, _OF_ROWS), None)
    if key is None:
        raise source.error(
            "expected a cross table with 'context', 'adjacency-list' or 'incidence', a list of "
            "records or a list of baskets. For baskets by name, use Context.frombaskets."
        )
    objects = listed("objects", "index")
    properties = listed("properties", "attributes", "columns")
    rows = [items(source, row) for row in items(source, document[key])]
    if key == "incidence" and not _is_matrix(rows, len(properties), objects):
        return _incidence(source, objects, properties, rows)
    _require_a_row_each(source, objects, rows)
    if key != "context" or _is_matrix(rows, len(properties)):
        source.unit = "row"
        cells = ([str(cell) for cell in row] for row in rows)
        return table_of_marks(source, properties, list(zip(count(1), objects, cells)))
    are_both_positions = all(row in (["0", "1"], ["1", "0"]) for row in rows)
    if len(properties) == 2 and are_both_positions and ["1", "0"] in rows:
        raise source.error(
            "the rows may be positions, as concepts writes them, or a matrix. "
            "Write true and false for a matrix."
        )
    return _by_position(source, objects, properties, rows)


def _is_matrix(rows: list[list[Any]], width: int, paired: list[str] | None = None) -> bool:
    """Return whether rows are booleans, or 0 and 1 that cannot be positions or `paired` objects."""
    if not any(rows) or any(len(row) != width for row in rows):
        return False
    if not all(cell in ("0", "1") for row in rows for cell in row):
        return any(isinstance(cell, bool) for row in rows for cell in row)
    if paired is not None:
        return not {row[0] for row in rows}.issubset(paired)
    return any(len(set(row)) < width or row == ["1"] for row in rows)


def _by_position(
    source: Source, objects: list[str], properties: list[str], rows: list[Any]
) -> TableData:
    positions = [str(a) for a in range(len(properties))]
    data = from_intents(source, objects, positions, [names(source, row) for row in rows])
    return data._replace(properties=properties)


def _fcaps(source: Source, document: list[Any]) -> TableData:
    """Read any names from a first object, and from a second each row as `Inds`."""
    if len(document) != 2 or not isinstance(about := document[0], dict):
        raise source.error("expected a list of two objects, with 'ObjNames' and with 'Data'")
    entries = items(source, field(source, document[1], "Data"))
    rows = [names(source, field(source, entry, "Inds")) for entry in entries]
    if (promised := str(document[1].get("Count", len(rows)))) != str(len(rows)):
        raise source.error(f"'Count' promises {promised} rows, but {len(rows):,} follow")
    given = about["Params"].get("AttrNames") if isinstance(about.get("Params"), dict) else None
    if given is None:
        width = max((int(a) + 1 for row in rows for a in row if _POSITION.fullmatch(a)), default=0)
        require_size(source, len(rows), width)
        given = numbered("c", width)
    properties = names(source, given)
    objects = names(source, about.get("ObjNames") or numbered("r", len(rows), properties))
    _require_a_row_each(source, objects, rows)
    data = _by_position(source, objects, properties, rows)
    return data._replace(named=bool(about.get("ObjNames")))


def _require_a_row_each(source: Source, objects: list[str], rows: list[Any]) -> None:
    if len(rows) != len(objects):
        raise source.error(f"there are {len(objects):,} objects but {len(rows):,} rows")


def _adjacency(source: Source, document: Any) -> TableData:
    entries = items(source, document["adjacency-list"])
    objects = names(source, [field(source, entry, "object") for entry in entries])
    intents = [names(source, field(source, entry, "attributes")) for entry in entries]
    met = list(dict.fromkeys(name for intent in intents for name in intent))
    return from_intents(source, objects, names(source, document.get("attributes", met)), intents)


def _incidence(
    source: Source, objects: list[str], properties: list[str], pairs: list[Any]
) -> TableData:
    intents: dict[str, list[str]] = {name: [] for name in objects}
    if len(intents) < len(objects):
        raise source.error("an object is listed twice, so its pairs could belong to either")
    for pair in pairs:
        if len(names(source, pair)) != 2 or pair[0] not in intents:
            raise source.error(f"{brief(pair)} is not one of the objects with an attribute")
        intents[pair[0]].append(pair[1])
    return from_intents(source, objects, properties, intents.values())


def dumps(data: TableData) -> str:
    """Write what `tojson` does, without the lattice."""
    context = list(map(members, data.rows))
    return json.dumps({"context": context, "objects": data.objects, "properties": data.properties})


def dumps_conexp(data: TableData) -> str:
    """Write conexp-clj's incidence list."""
    pairs = [[g, m] for g, intent in zip(data.objects, data.intents(), strict=True) for m in intent]
    return json.dumps({"objects": data.objects, "attributes": data.properties, "incidence": pairs})
