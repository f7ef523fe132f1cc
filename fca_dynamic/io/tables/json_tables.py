"""Tables in JSON: those of concepts, conexp-clj, FCApy, FCAPS and LatViz, and plain matrices."""

from __future__ import annotations

import json
from typing import Any

from ...kernel.bits import members
from ...model.cells import digit_of
from ...model.data import TableData, numbered, row_of
from ..documents import field, items, names, parse
from ..source import Source, brief
from .checks import from_intents, require_size


def read(source: Source) -> TableData:
    """Read any of the forms, which their keys tell apart."""
    document = parse(source)
    if isinstance(document, list):
        return _fcaps(source, document)
    if isinstance(document, dict) and isinstance(document.get("context"), dict):
        document = document["context"]  # conexp-clj's FCA, which may also hold a lattice
    keys = document.keys() if isinstance(document, dict) else ()
    if "adjacency-list" in keys:
        return _adjacency(source, document)
    if "incidence" in keys and not _is_matrix(document, "incidence"):
        return _incidence(source, document)
    key = next(
        (key for key in ("context", "incidence", "matrix", "bools", "data") if key in keys), None
    )
    if key is None:
        raise source.error("expected an object with 'context', 'adjacency-list' or 'incidence'")
    objects = names(source, field(source, document, "index" if "index" in keys else "objects"))
    columns = next(
        (key for key in ("properties", "attributes", "columns") if key in keys), "properties"
    )
    properties = names(source, field(source, document, columns))
    rows = items(source, document[key])
    if len(rows) != len(objects):
        raise source.error(f"there are {len(objects):,} objects but {len(rows):,} rows")
    if key != "context" or _is_matrix(document, key):
        return TableData(
            objects, properties, [_matrix_row(source, row, len(properties)) for row in rows]
        )
    if (
        len(properties) == 2
        and ["1", "0"] in rows
        and all(row in (["0", "1"], ["1", "0"]) for row in rows)
    ):
        raise source.error(
            "the rows may be positions, as concepts writes them, or a matrix. "
            "Write true and false for a matrix."
        )
    return _by_position(source, objects, properties, rows)


def _is_matrix(document: Any, key: str) -> bool:
    """Return whether rows of 0 and 1 are booleans, or else cannot be positions or pairs."""
    rows = document[key]
    width = document.get("properties", document.get("attributes"))
    if not (
        isinstance(rows, list)
        and isinstance(width, list)
        and all(isinstance(row, list) and len(row) == len(width) for row in rows)
    ):
        return False
    cells = [cell for row in rows for cell in row]
    if any(isinstance(cell, bool) for cell in cells):
        return True
    if not cells or any(cell not in ("0", "1") for cell in cells):
        return False
    if key == "incidence":
        return not all(
            isinstance(known := document.get("objects"), list) and row[0] in known for row in rows
        )
    return any(len(set(row)) < len(row) or row == ["1"] for row in rows)


def _matrix_row(source: Source, row: Any, width: int) -> int:
    digits = [digit_of(str(cell)) for cell in items(source, row)]
    if len(digits) != width or None in digits:
        raise source.error(f"expected {width:,} times true or false, not {brief(row)}")
    return row_of(digit == "1" for digit in digits)


def _by_position(
    source: Source, objects: list[str], properties: list[str], rows: list[Any]
) -> TableData:
    positions = [str(a) for a in range(len(properties))]
    return from_intents(source, objects, positions, [names(source, row) for row in rows])._replace(
        properties=properties
    )


def _fcaps(source: Source, document: list[Any]) -> TableData:
    """Read any names from a first object, and from a second each row as `Inds`."""
    if len(document) != 2 or not isinstance(about := document[0], dict):
        raise source.error("expected a list of two objects, with 'ObjNames' and with 'Data'")
    rows = [
        names(source, field(source, row, "Inds"))
        for row in items(source, field(source, document[1], "Data"))
    ]
    if str(document[1].get("Count", len(rows))) != str(len(rows)):
        raise source.error(
            f"'Count' promises {document[1]['Count']} rows, but {len(rows):,} follow"
        )
    given = about["Params"].get("AttrNames") if isinstance(about.get("Params"), dict) else None
    if given is None:
        width = max(
            (
                int(a) + 1
                for row in rows
                for a in row
                if a.isascii() and a.isdigit() and len(a) < 20
            ),
            default=0,
        )
        require_size(source, len(rows), width)
        given = numbered("c", width)
    properties = names(source, given)
    objects = names(source, about.get("ObjNames") or numbered("r", len(rows), properties))
    if len(rows) != len(objects):
        raise source.error(f"there are {len(objects):,} objects but {len(rows):,} rows")
    return _by_position(source, objects, properties, rows)._replace(
        named=bool(about.get("ObjNames"))
    )


def _adjacency(source: Source, document: Any) -> TableData:
    entries = items(source, document["adjacency-list"])
    objects = names(source, [field(source, entry, "object") for entry in entries])
    intents = [names(source, field(source, entry, "attributes")) for entry in entries]
    met = list(dict.fromkeys(name for intent in intents for name in intent))
    return from_intents(source, objects, names(source, document.get("attributes", met)), intents)


def _incidence(source: Source, document: Any) -> TableData:
    objects, properties = (
        names(source, field(source, document, k)) for k in ("objects", "attributes")
    )
    intents: dict[str, list[str]] = {name: [] for name in objects}
    if len(intents) < len(objects):
        raise source.error("an object is listed twice, so its pairs could belong to either")
    for pair in items(source, document["incidence"]):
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
