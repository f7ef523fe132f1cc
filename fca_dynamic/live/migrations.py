"""What earlier releases stored, restated in the current format. See `io/fcad.py`."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import Any

from ..kernel import Family, Rows, Sets
from ..kernel.bits import split_bytes
from ..kernel.pairs import pair_width
from ..model.cells import number_of
from ..model.column_scale import CODE, GAP, NOMINAL
from .packed import Block, Packed


def migrated(packed: Packed, version: int) -> Packed:
    """Restate the content of any version so far."""
    for step in (_from_version_1, _from_version_2, _from_version_3)[version - 1 :]:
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
    views = [
        {**basis, **common, "limit": basis["max_implications"], "floor": basis["min_support"]}
        for basis in old["bases"]
    ]
    return Packed({"table": table, "views": views}, blocks)


def _from_version_2(packed: Packed) -> Packed:
    """Restate version 2, which stored each member as a whole bit set, and had no counts."""
    table = packed.header["table"]
    old_blocks = iter(packed.blocks)
    blocks = []
    if table is not None:
        table = {**table, "reading": None, "appended": []}
        blocks.append(next(old_blocks))
    views = []
    for old in packed.header["views"]:
        width = len((table or old)["properties"])
        own_blocks = list(islice(old_blocks, old["blocks"]))
        view = view_from_version_2(old["type"], Packed(old, own_blocks), width)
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


def _column_from_version_3(column: dict[str, Any]) -> dict[str, Any]:
    values = set(column["values"]) - {GAP}
    if column["kind"] == NOMINAL and values and all(number_of(v) is None for v in values):
        return {**column, "kind": CODE}
    return column


def view_from_version_2(type_name: str, view: Packed, width: int) -> Packed:
    """Restate one view. It may hold members down to a `floor` below its support."""
    header: dict[str, Any] = {**view.header, "work": 0}
    blocks = view.blocks
    if type_name == "basis":
        roles = Rows(width, split_bytes(blocks[0], width)).tobytes()
        blocks = [family_of_bit_sets(width, blocks[1:]).tobytes(), b"", roles]
    elif type_name == "rules":
        header["significance"] = None
        blocks = [family_of_bit_sets(width, blocks).tobytes(), b""]
    elif type_name == "lattice":
        blocks = [sets_of_bit_sets(width, blocks).tobytes(), b""]
    elif type_name == "duquenne-guigues":
        blocks = [sets_of_bit_sets(pair_width(width), blocks).tobytes(), b""]
    return Packed(header, blocks)


def family_of_bit_sets(width: int, sectors: Sequence[Block]) -> Family:
    """Read a block of whole bit sets for each conclusion."""
    if len(sectors) != width:
        raise ValueError("the widths differ")
    return Family(width, {d: split_bytes(block, width) for d, block in enumerate(sectors) if block})


def sets_of_bit_sets(width: int, blocks: Sequence[Block]) -> Sets:
    """Read one block of whole bit sets."""
    (block,) = blocks
    return Sets(width, split_bytes(block, width))
