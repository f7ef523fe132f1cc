"""A revision as plain data and back, for `.fcad` files and pickles. See docs/formats.md."""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice
from typing import Any

from ..io import fcad
from ..io.fcad import Block, Packed
from ..io.files import Path
from ..io.source import Source
from ..kernel import Rows
from ..kernel.bits import split_bytes
from ..model.scaling import Scaling
from ..model.table import restore_table
from .revision import Revision
from .state import STATE_TYPES


class _UnknownView(ValueError):
    """The data holds a kind of view that this release does not have."""


def save(revision: Revision, path: Path) -> None:
    """Write a `.fcad` file."""
    packed = pack(revision)
    if not _has_text_names(packed.header):
        raise TypeError("only names that are strings can be saved")
    fcad.write(path, packed)


def load(source: Source) -> Revision:
    """Read a `.fcad` file of any version so far."""
    version, packed = fcad.read(source)
    try:
        packed = _FROM_VERSION[version](packed)
        if not _has_text_names(packed.header):
            raise ValueError("a name is no string")
        return unpack(packed)
    except _UnknownView as error:
        raise source.error(str(error)) from None
    except (
        ArithmeticError,
        AttributeError,
        LookupError,
        TypeError,
        ValueError,
        StopIteration,
    ) as error:
        raise source.error(f"the content is inconsistent ({error!r})") from None


def pack(revision: Revision) -> Packed:
    """Return a header of names and options, and blocks of bit sets."""
    header: dict[str, Any] = {"table": None, "views": []}
    blocks: list[Block] = []
    if (table := revision.table) is not None:
        scaling = table.scaling and table.scaling._pack()
        header["table"] = {
            "objects": list(table.objects),
            "properties": list(table.properties.listed),
            "scaling": scaling,
        }
        blocks.append(table.rows.tobytes())
    for state in revision.states.values():
        view = state.packed()
        header["views"].append({**view.header, "type": state.type_name, "blocks": len(view.blocks)})
        blocks += view.blocks
    return Packed(header, blocks)


def unpack(packed: Packed) -> Revision:
    """Read what `pack` gave. Everything is checked before it reaches the kernel."""
    blocks, table = iter(packed.blocks), None
    if (stored := packed.header["table"]) is not None:
        scaling = stored["scaling"] and Scaling._unpack(stored["scaling"])
        table = restore_table(stored["properties"], stored["objects"], next(blocks), scaling)
    states = {}
    for i, view in enumerate(packed.header["views"]):
        if view["type"] not in STATE_TYPES:
            raise _UnknownView(
                f"it holds a view of the unknown type {view['type']!r}. Upgrade fca-dynamic."
            )
        states[i] = STATE_TYPES[view["type"]].unpacked(
            Packed(view, list(islice(blocks, view["blocks"]))), table
        )
    if next(blocks, None) is not None or (table is None and len(states) != 1):
        raise ValueError("the blocks do not match the header")
    return Revision(table, dict(states.items()))


def from_version_1(packed: Packed) -> Packed:
    """Restate version 1, which held only bases and stored each row as a whole bit set."""
    old, blocks, table = packed.header, list(packed.blocks), None
    properties, width = old["properties"], len(old["properties"])
    if old["objects"] is not None:
        table = {"objects": old["objects"], "properties": properties, "scaling": None}
        blocks[0] = Rows(width, split_bytes(blocks[0], width)).tobytes()
    common = {"type": "basis", "blocks": width + 1, "properties": properties, "target_columns": []}
    views = [
        {**basis, **common, "limit": basis["max_implications"], "floor": basis["min_support"]}
        for basis in old["bases"]
    ]
    return Packed({"table": table, "views": views}, blocks)


_FROM_VERSION: dict[int, Callable[[Packed], Packed]] = {1: from_version_1, 2: lambda packed: packed}


def _has_text_names(header: dict[str, Any]) -> bool:
    parts = [header["table"] or {}, *header["views"]]
    lists = [part[key] for part in parts for key in ("objects", "properties") if key in part]
    return all(
        isinstance(names, list) and all(isinstance(n, str) for n in names) for names in lists
    )
