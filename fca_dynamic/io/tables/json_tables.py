"""Tables in JSON: concepts' own, and conexp-clj's adjacency and incidence lists."""

from __future__ import annotations

import json
from typing import Any

from ...kernel.bits import members
from ..documents import field, items, names, parse
from ..source import Source, brief
from .data import TableData, from_intents


def read(source: Source) -> TableData:
    """The keys tell the three forms apart."""
    document = parse(source)
    keys = document.keys() if isinstance(document, dict) else ()
    if "adjacency-list" in keys:
        return _adjacency(source, document)
    if "incidence" in keys:
        return _incidence(source, document)
    if "context" not in keys:
        raise source.error("expected an object with 'context', 'adjacency-list' or 'incidence'")
    objects, properties = (
        names(source, field(source, document, k)) for k in ("objects", "properties")
    )
    rows = [names(source, row) for row in items(source, document["context"])]
    if len(rows) != len(objects):
        raise source.error(f"there are {len(objects):,} objects but {len(rows):,} rows")
    indexes = [str(a) for a in range(len(properties))]
    return from_intents(source, objects, indexes, rows)._replace(properties=properties)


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
    """As `tojson` writes it, without the lattice."""
    context = list(map(members, data.rows))
    return json.dumps({"context": context, "objects": data.objects, "properties": data.properties})


def dumps_conexp(data: TableData) -> str:
    """conexp-clj's incidence list."""
    pairs = [[g, m] for g, intent in zip(data.objects, data.intents(), strict=True) for m in intent]
    return json.dumps({"objects": data.objects, "attributes": data.properties, "incidence": pairs})
