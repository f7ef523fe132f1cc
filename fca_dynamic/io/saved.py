"""Save a revision as a `.fcad` file and open it again, without undoing another process's edit."""

from __future__ import annotations

import errno
import os
from itertools import count
from typing import Any, NamedTuple

from ..live.migrations import migrated
from ..live.revision import Revision
from ..live.serialization import UnknownView, pack, unpack
from . import fcad
from .files import Path, locked
from .source import Source

_INCONSISTENT = (ArithmeticError, AttributeError, LookupError, TypeError, ValueError, StopIteration)


class Origin(NamedTuple):
    """A file that a context came from, or was saved to.

    `generation` tells its versions apart. It changes only when another process writes the file.
    """

    path: str
    generation: int


_GENERATIONS = count()
_last_seen: dict[str, tuple[bytes, int]] = {}  # the checksum and the generation of each file


def origin_of(path: Path, checksum: bytes) -> Origin:
    """Return the origin for a file that has been found with some checksum."""
    real = os.path.realpath(os.fsdecode(path))
    if real not in _last_seen or _last_seen[real][0] != checksum:
        _last_seen[real] = checksum, next(_GENERATIONS)
    return Origin(real, _last_seen[real][1])


def save(revision: Revision, path: Path, origins: dict[str, int] | None = None) -> Origin:
    """Write a `.fcad` file, unless `origins` has it in a generation that is no longer its own."""
    packed = pack(revision)
    if not _has_text_names(packed.header):
        raise TypeError("only names that are strings can be saved")
    with locked(path):
        found = fcad.checksum_of_file(path)
        origin = origin_of(path, found)
        if found and (origins or {}).get(origin.path, origin.generation) != origin.generation:
            raise OSError(
                errno.EBUSY,
                "another process has changed the file since this context was read from it, so "
                "nothing was saved. Edit it with fca_dynamic.editing(path), or pass overwrite=True",
                os.fsdecode(path),
            )
        _last_seen[origin.path] = fcad.write(path, packed), origin.generation
    return origin


def load(source: Source) -> Revision:
    """Read a `.fcad` file of any version so far."""
    version, packed = fcad.read(source)
    try:
        packed = migrated(packed, version)
        if not _has_text_names(packed.header):
            raise ValueError("a name is no string")
        return unpack(packed)
    except UnknownView as error:
        raise source.error(str(error)) from None
    except _INCONSISTENT as error:
        raise source.error(f"the content is inconsistent ({error!r})") from None


def _has_text_names(header: dict[str, Any]) -> bool:
    parts = [header["table"] or {}, *header["views"]]
    lists = [part["properties"] for part in parts if "properties" in part]
    if header["table"] and not isinstance(header["table"]["objects"], dict):
        lists.append(header["table"]["objects"])
    return all(
        isinstance(names, list) and all(issubclass(kind, str) for kind in set(map(type, names)))
        for names in lists
    )
