"""The `.fcad` container: a JSON header and blocks of bytes, under a checksum.

Numbers of a fixed size are little-endian.

    bytes            content
    8                89 46 43 41 44 0D 0A 1A
    4                the version: 1 to 5
    8                the length of the header
    that many        the header, JSON in ASCII
    sum of `blocks`  the blocks, one after another
    32               the SHA-256 of all the bytes before

In version 5, which is written now, the header has:

- `blocks`, the length of each.
- `table`, or null. It has `objects`, `properties`, `scaling`, `reading`, the header and the
  outlines of the `skipped` lines, the fingerprints of the `appended` files, the number
  `last_added`, any `name_cells` of objects whose names are not their cells, any places of
  records that gaps have `left_out`, and any notes of the `workbench` as a string.
- `views`. Each has its `type`, its number of `blocks`, its options, and the `work` of its last
  build. Without a table it has the `properties` too.

If there is a table, the first block has its rows, and the second the hashes of its named records.
Each view then has a block of members and a block of counts, which may be empty.
A direct basis has a third, with the properties that it keeps and
their closures. Dependencies have their `columns` and `pairs` of objects in their header, and as
blocks a basis and the pairs' agree sets.
A view has a header, and as many blocks again, for each of its `negated` targets.
A set is stored as the steps from each of its properties to the next. `kernel/python/encoding.py`
and `count_tree.py` define the bytes. A pickle holds the same header and blocks.

Version 4 knew a file by a checksum of its bytes, and lacked the hashes of records and a scale's
`declared` and `removed`. It had no `name_cells`, and its dependencies left out the column of names.
Version 3 lacked the outlines, and the scales of lists, durations and empty columns. Versions 1 and
2 stored members as bit sets of m / 8 bytes, rounded up, for m properties, with a block for each
conclusion and no counts. Version 1 held only direct bases. `live/migrations.py` defines them all.
"""

from __future__ import annotations

import hashlib
import json
import os
import struct
from itertools import accumulate, pairwise

from ..live.packed import Block, Packed
from ..live.serialization import FORMAT_VERSION as VERSION
from .files import SAVED_MAGIC, Path
from .source import Source

_START = struct.Struct("<8sIQ")  # the magic, the version, the length of the header
_DIGEST = hashlib.sha256().digest_size


def encoded(packed: Packed) -> list[Block]:
    """Return the bytes of a file in parts, of which the last is its checksum."""
    header = {**packed.header, "blocks": list(map(len, packed.blocks))}
    text = json.dumps(header, sort_keys=True, separators=(",", ":")).encode("ascii")
    parts = [_START.pack(SAVED_MAGIC, VERSION, len(text)), text, *packed.blocks]
    digest = hashlib.sha256()
    for part in parts:
        digest.update(part)
    return [*parts, digest.digest()]


def checksum_of(source: Source) -> bytes:
    """Return the checksum that ends a `.fcad` file."""
    return source.data[-_DIGEST:]


def checksum_of_file(path: Path) -> bytes:
    """Return the same without reading the rest, or nothing if there is no such file."""
    if not os.path.isfile(path):
        return b""
    with open(path, "rb") as file:
        file.seek(max(0, os.fstat(file.fileno()).st_size - _DIGEST))
        return file.read()


def read(source: Source) -> tuple[int, Packed]:
    """Return the version and the content. The blocks are views of the source, not copies."""
    data = memoryview(source.data)
    if len(data) < _START.size + _DIGEST or data[: len(SAVED_MAGIC)] != SAVED_MAGIC:
        raise source.error("this is not a .fcad file, or its beginning is damaged")
    _, version, length = _START.unpack_from(data)
    if not 1 <= version <= VERSION:
        raise source.error(
            f"it has format version {version}, and this release reads up to {VERSION}. "
            "Upgrade fca-dynamic."
        )
    if hashlib.sha256(data[:-_DIGEST]).digest() != data[-_DIGEST:]:
        raise source.error("its checksum is wrong: the file is truncated or altered")
    start = _START.size + length
    try:
        header = json.loads(bytes(data[_START.size : start]))
        ends = list(accumulate(header["blocks"], initial=start))
        if ends == sorted(ends) and ends[-1] == len(data) - _DIGEST:
            return version, Packed(header, [data[a:b] for a, b in pairwise(ends)])
    except (KeyError, TypeError, ValueError, RecursionError):
        pass
    raise source.error("its header does not describe its content")
