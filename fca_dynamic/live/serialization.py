"""A revision as plain data and back, for `.fcad` files and pickles. See `io/fcad.py`."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import Any

from ..model.left_out import LeftOut
from ..model.objects import Numbered
from ..model.reading import Reading, SkippedLines
from ..model.table import Table, restore_table
from ..scaling.scaling import Scaling
from .packed import Block, Packed
from .revision import Revision
from .state import STATE_TYPES, ViewState

FORMAT_VERSION = 5


class UnknownView(ValueError):
    """The data holds a kind of view that this release does not have."""


def pack(revision: Revision) -> Packed:
    """Return a header of names and options, and blocks of bit sets."""
    header: dict[str, Any] = {"table": None, "views": []}
    blocks: list[Block] = []
    if revision.table is not None:
        header["table"] = _table_header(revision.table)
        blocks += revision.table.rows.tobytes(), revision.table.record_hashes
    for state in revision.states.values():
        view = state.packed()
        header["views"].append({**view.header, "type": state.type_name, "blocks": len(view.blocks)})
        blocks += view.blocks
    return Packed(header, blocks)


def content_of(packed: Packed) -> object:
    """Return what two stored revisions share if they have the same table and views.

    The options of a view decide its members. Its counts and its work depend on the way it took.
    """

    def options(view: dict[str, Any]) -> dict[str, Any]:
        own = {key: value for key, value in view.items() if key not in ("work", "pairs")}
        return own | {"negated": list(map(options, view.get("negated", [])))}

    table = packed.header["table"]
    blocks = packed.blocks[:1] if table else packed.blocks
    return table, list(map(options, packed.header["views"])), list(map(bytes, blocks))


def unpack(packed: Packed) -> Revision:
    """Read what `pack` gave. Everything is checked before it reaches the kernel."""
    blocks = iter(packed.blocks)
    stored = packed.header["table"]
    table = None if stored is None else _table(stored, next(blocks), next(blocks))
    states: dict[object, ViewState] = {}
    for i, view in enumerate(packed.header["views"]):
        if view["type"] not in STATE_TYPES:
            raise UnknownView(
                f"it holds a view of the unknown type {view['type']!r}. Upgrade fca-dynamic."
            )
        own_blocks = list(islice(blocks, view["blocks"]))
        states[i] = STATE_TYPES[view["type"]].unpacked(Packed(view, own_blocks), table)
    if next(blocks, None) is not None or (table is None and len(states) != 1):
        raise ValueError("the blocks do not match the header")
    return Revision(table, states)


def _table_header(table: Table) -> dict[str, Any]:
    names = table.objects.listed()
    objects: Any
    if isinstance(names, Numbered):
        objects = {"stem": names.stem, "first": names.numbers.start, "count": len(names)}
    else:
        objects = list(names)
    header = {
        "objects": objects,
        "properties": list(table.properties.listed),
        "scaling": table.scaling and table.scaling._pack(),
        "reading": table.reading and table.reading._asdict(),
        "appended": list(table.fingerprints),
        "skipped": table.skipped_lines and table.skipped_lines._asdict(),
        "workbench": table.workbench,
        "last_added": table.last_added,
    }
    if table.name_cells:
        header["name_cells"] = dict(table.name_cells)
    if left_out := table.left_out_by_position:
        header["left_out"] = left_out.packed()
    return header


def _table(header: dict[str, Any], rows: Block, hashes: Block) -> Table:
    stored = header["objects"]
    objects: Sequence[str] = stored
    if isinstance(stored, dict):
        first = stored["first"]
        if not isinstance(stored["stem"], str) or first < 0 or stored["count"] > len(rows):
            raise ValueError("the objects are not numbered properly")
        objects = Numbered(stored["stem"], range(first, first + stored["count"]))
    scaling = header["scaling"] and Scaling._unpack(header["scaling"])
    reading = header["reading"]
    if reading is not None:
        notes = tuple(map(str, reading.get("notes", ())))
        reading = Reading(reading["frmat"].lower(), dict(reading["options"]), notes)
    appended = tuple(map(str, header["appended"]))
    skipped = header["skipped"]
    if skipped is not None:
        skipped = SkippedLines(*(tuple(map(str, skipped[key])) for key in SkippedLines._fields))
    workbench = header["workbench"] and str(header["workbench"])
    origin = scaling, reading, appended, skipped, workbench, int(header["last_added"])
    cells = {name: str(cell) for name, cell in dict(header.get("name_cells", ())).items()}
    left_out = LeftOut.unpacked(header["left_out"]) if "left_out" in header else None
    records = memoryview(hashes).cast("Q").tobytes(), cells, left_out
    table = restore_table(header["properties"], objects, rows, *origin, *records)
    if any(table.objects.find(name) is None for name in cells):
        raise ValueError("the cells of the names are not those of the table")
    return table
