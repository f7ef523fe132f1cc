"""Open what earlier releases stored: `.fcad` files, and pickles of a `Context` or `Basis`.

Their content is restated in the current format, which `io/fcad.py` describes.
"""

from __future__ import annotations

import hashlib
import re
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from fractions import Fraction
from functools import partial
from itertools import islice
from math import ceil
from typing import Any

from ..kernel import Family, Rows, Sets
from ..kernel.bits import full_mask, split_bytes
from ..kernel.pairs import pair_width
from ..scaling.cells import number_of
from ..scaling.column_scale import CODE, GAP, NUMBER
from ..scaling.scaling import Scaling
from .packed import Block, Packed

UNSTATED_VERSION = 2
"""The format of a pickled store that names none, as those of release 0.2.0."""

_RENAMED_ATTRIBUTES = {"_ledger": "_store", "_snapshot": "_lattice_of"}
_NUMBERED_TWIN = re.compile(r"(.*) \(([0-9]{1,9})\)", re.DOTALL)


def pickled_modules(restore_store: Callable[..., Any], basis: type) -> dict[str, dict[str, Any]]:
    """Return the modules that the pickles of release 0.1.0 name, with what they take from each.

    The function and the class are passed in because their own modules import this one.
    """
    return {"ledger": {"_restored": partial(restore_store, version=1)}, "basis": {"Basis": basis}}


def renamed_attributes(pickled: dict[str, Any]) -> dict[str, Any]:
    """Give today's names to the attributes of a context or a basis that release 0.1.0 pickled."""
    return {_RENAMED_ATTRIBUTES.get(name, name): value for name, value in pickled.items()}


def knows_file_by_its_bytes(files: Sequence[str], content: bytes) -> bool:
    """Return whether a file is among those that a table was given up to version 4 of the format.

    Those have a checksum of their bytes in place of a fingerprint, and are the oldest.
    """
    has_checksums = bool(files) and ":" not in files[0]
    return has_checksums and hashlib.sha256(content).hexdigest()[:32] in files


def order_of_answers(stored: list[str | None], answers: list[str | None]) -> list[str | None]:
    """Return the order in which an exploration was answered, or none if release 0.1.0 stored it."""
    return stored if Counter(stored) == Counter(answers) else []


def migrated_origins(origins: Any, version: int) -> Any:
    """Forget the files of a pickle up to version 4, where a part had those of its whole table."""
    return origins if version > 4 else None


def migrated(packed: Packed, version: int) -> Packed:
    """Restate the content of any version so far."""
    steps = _from_version_1, _from_version_2, _from_version_3, _from_version_4
    for step in steps[version - 1 :]:
        packed = step(packed)
    return packed


def _from_version_1(packed: Packed) -> Packed:
    """Restate version 1, which held only bases and stored each row as a whole bit set."""
    old = packed.header
    blocks = list(packed.blocks)
    properties = old["properties"]
    width = len(properties)
    table = None
    if old["objects"] is not None:
        table = {"objects": old["objects"], "properties": properties, "scaling": None}
        blocks[0] = Rows(width, split_bytes(blocks[0], width)).tobytes()
    common = {"type": "basis", "blocks": width + 1, "properties": properties, "target_columns": []}
    views = [{**basis, **common, "limit": basis["max_implications"]} for basis in old["bases"]]
    return Packed({"table": table, "views": views}, blocks)


def _from_version_2(packed: Packed) -> Packed:
    """Restate version 2, which stored each member as a whole bit set, and had no counts."""
    table = packed.header["table"]
    old_blocks = iter(packed.blocks)
    blocks = []
    rows = None
    if table is not None:
        table = {**table, "reading": None, "appended": []}
        blocks.append(next(old_blocks))
        rows = Rows.frombytes(len(table["properties"]), blocks[0])
    views = []
    for old in packed.header["views"]:
        width = len((table or old)["properties"])
        own_blocks = list(islice(old_blocks, old["blocks"]))
        view = _view_from_version_2(Packed(old, own_blocks), width, rows)
        views.append({**view.header, "blocks": len(view.blocks)})
        blocks += view.blocks
    return Packed({"table": table, "views": views}, [*blocks, *old_blocks])


def _from_version_3(packed: Packed) -> Packed:
    """Restate version 3, which took a column of words for one that may have numbers too."""
    table = packed.header["table"]
    if table is None:
        return packed
    scaling = table["scaling"]
    if scaling:
        scaling = {**scaling, "columns": list(map(_column_from_version_3, scaling["columns"]))}
    table = {**table, "scaling": scaling, "skipped": None, "workbench": None}
    return Packed({**packed.header, "table": table}, packed.blocks)


def _from_version_4(packed: Packed) -> Packed:
    """Restate version 4, which kept the text of a category whose property had been removed."""
    table = packed.header["table"]
    if table is None:
        return packed
    scaling = table["scaling"] and Scaling._unpack(table["scaling"])._without_removed()._pack()
    has_names = scaling and (scaling["name_column"] or "" in scaling["order"])
    cells = _name_cells_from_version_4(table["objects"]) if has_names else {}
    table = {"last_added": 0, **table, "scaling": scaling, "name_cells": cells}
    rows, *of_views = packed.blocks
    return Packed({**packed.header, "table": table}, [rows, b"", *of_views])


def _name_cells_from_version_4(objects: Collection[str]) -> dict[str, str]:
    """Return the names that came again, as version 4 knew them: by the name numbered before."""
    known = set(objects)
    twins = filter(None, map(_NUMBERED_TWIN.fullmatch, objects))
    return {
        twin[0]: twin[1]
        for twin in twins
        if (twin[1] if twin[2] == "2" else f"{twin[1]} ({int(twin[2]) - 1})") in known
    }


def _column_from_version_3(column: dict[str, Any]) -> dict[str, Any]:
    values = set(column["values"]) - {GAP}
    if column["kind"] == NUMBER and values and all(number_of(v) is None for v in values):
        return {**column, "kind": CODE}
    return column


def _view_from_version_2(view: Packed, width: int, rows: Rows | None) -> Packed:
    """Restate one view. It may hold members down to a `floor` below its support, and those go."""
    header: dict[str, Any] = {**view.header, "work": 0}
    blocks = view.blocks
    support = 0 if rows is None else _rows_needed(header["min_support"], len(rows))
    if header.pop("floor", support) >= support:
        rows = None  # there is no member to drop
    if header["type"] == "basis":
        roles = Rows(width, split_bytes(blocks[0], width)).tobytes()
        family = _family_of_bit_sets(width, blocks[1:])
        if rows is not None:
            family = rows.supported(family, support)
        blocks = [family.tobytes(), b"", roles]
    elif header["type"] == "rules":
        header["significance"] = None
        family = _family_of_bit_sets(width, blocks)
        if rows is not None:
            family = rows.confident(family, support, Fraction(0))
        blocks = [family.tobytes(), b""]
    elif header["type"] == "lattice":
        intents = _sets_of_bit_sets(width, blocks)
        if rows is not None:
            intents = rows.frequent(intents, support) | Sets(width, [full_mask(width)])
        blocks = [intents.tobytes(), b""]
    elif header["type"] == "duquenne-guigues":
        cover = _sets_of_bit_sets(pair_width(width), blocks)
        if rows is not None:
            cover = rows.frequent(cover, support)
        blocks = [cover.tobytes(), b""]
    return Packed(header, blocks)


def _rows_needed(min_support: int | list[int], height: int) -> int:
    """Return a stored support, which is a count or the two terms of a share, as a count."""
    if isinstance(min_support, list):
        return max(1, ceil(Fraction(*min_support) * height))
    return min(min_support, height + 1)


def _family_of_bit_sets(width: int, sectors: Sequence[Block]) -> Family:
    """Read a block of whole bit sets for each conclusion."""
    if len(sectors) != width:
        raise ValueError("the widths differ")
    return Family(width, {d: split_bytes(block, width) for d, block in enumerate(sectors) if block})


def _sets_of_bit_sets(width: int, blocks: Sequence[Block]) -> Sets:
    """Read one block of whole bit sets."""
    (block,) = blocks
    return Sets(width, split_bytes(block, width))
