"""A revision as plain data and back, for `.fcad` files and pickles. See docs/formats.md."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from ..algorithms.paper.bit_basis import BitBasis
from ..algorithms.paper.order import Order
from ..algorithms.paper.roles import DIRECT, ORIGINAL, AttributeRoles
from ..io import fcad
from ..io.fcad import Block, Packed
from ..io.files import Path
from ..io.source import Source
from ..kernel import Family
from ..model.names import Names
from ..model.table import Table
from ..views.options import check_build_options, check_restriction, require_kind_and_system
from .revision import Revision

__all__ = ["Packed", "load", "pack", "save", "unpack"]


def save(revision: Revision, path: Path) -> None:
    """Write a `.fcad` file."""
    fcad.write(path, pack(revision))


def load(source: Source) -> Revision:
    """Read a `.fcad` file."""
    packed = fcad.read(source)
    try:
        return unpack(packed)
    except (KeyError, TypeError, ValueError, StopIteration) as error:
        raise source.error(f"the content is inconsistent ({error!r})") from None


def pack(revision: Revision) -> Packed:
    """A header of names and options, and blocks of bit sets."""
    names, table, bases = revision
    width = len(names)
    header: dict[str, Any] = {"properties": list(names.listed), "objects": None, "bases": []}
    blocks: list[Block] = []
    if table is not None:
        header["objects"] = list(table.objects)
        blocks.append(_joined(table.ordered.values(), width))
    for roles, family, restriction, build_options, _ in bases.values():
        targets = restriction.targets
        header["bases"].append(
            {
                "kind": roles.kind,
                "system": roles.system,
                "targets": None if targets is None else list(names.of(targets)),
                "min_support": restriction.min_support,
                "max_premise": restriction.max_premise,
                "max_implications": build_options.max_implications,
            }
        )
        order = [roles.order.constants, *roles.order.down] if roles.order else []
        blocks.append(_joined([roles.kept, *order], width))
        blocks += map(family.tobytes, range(width))
    return Packed(header, blocks)


def unpack(packed: Packed) -> Revision:
    """The inverse of `pack`. Everything is checked before it reaches the kernel."""
    header, blocks = packed.header, iter(packed.blocks)
    names, objects, table = Names(header["properties"]), header["objects"], None
    if objects is not None:
        table = Table.of(len(names), zip(objects, _split(next(blocks), len(names)), strict=True))
        if len(table) != len(objects) or not names.positions.keys().isdisjoint(objects):
            raise ValueError("a name is repeated")
    bases = {object(): _basis(options, names, blocks) for options in header["bases"]}
    if next(blocks, None) is not None or (table is None and len(bases) != 1):
        raise ValueError("the blocks do not match the header")
    return Revision(names, table, bases)


def _basis(options: dict[str, Any], names: Names, blocks: Iterator[Block]) -> BitBasis:
    width, kind, system = len(names), options["kind"], options["system"]
    require_kind_and_system(kind, system)
    kept, *closures = _split(next(blocks), width)
    if len(closures) != (0 if (kind, system) == (DIRECT, ORIGINAL) else width + 1):
        raise ValueError("a basis lacks its order")
    order = Order(closures[0], closures[1:]) if closures else None
    if order and not all(closure >> a & 1 for a, closure in enumerate(order.down)):
        raise ValueError("a property is outside its own closure")
    return BitBasis(
        AttributeRoles(kind, system, width, order, kept),
        Family.frombytes(width, list(islice(blocks, width))),
        check_restriction(
            names, options["targets"], options["min_support"], options["max_premise"]
        ),
        check_build_options(options["max_implications"]),
    )


def _joined(sets: Iterable[int], width: int) -> bytes:
    size = (width + 7) // 8
    return b"".join([attributes.to_bytes(size, "little") for attributes in sets])


def _split(block: Block, width: int) -> list[int]:
    data, size = bytes(block), (width + 7) // 8
    sets = [int.from_bytes(data[i : i + size], "little") for i in range(0, len(data), size)]
    if len(data) % size or max(sets, default=0) >> width:
        raise ValueError("a set does not fit the properties")
    return sets
