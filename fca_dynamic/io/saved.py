"""Save a revision as a `.fcad` file and open it again, without losing what that file holds.

One rule guards every save. A file is replaced only by what was loaded from it or saved to it, and
only if no one has changed it since. For that, a table or a basis remembers checksums: its
*origins*. Saving the content that a file has already is no error, so a script can run again.
"""

from __future__ import annotations

import errno
from collections.abc import Callable, Mapping
from typing import Any

from ..errors import FormatError
from ..live.migrations import migrated
from ..live.packed import Packed
from ..live.revision import Revision
from ..live.serialization import UnknownView, content_of, pack, unpack
from ..live.store import Origins
from . import fcad
from .files import Path, is_saved_file, replacing
from .locks import WriteLock
from .source import Source
from .tables.checks import require_options

_INCONSISTENT = (ArithmeticError, AttributeError, LookupError, TypeError, ValueError, StopIteration)


def origins_of(source: Source) -> Origins:
    """Return the origins of what has just been read from a `.fcad` file."""
    return {source.real_path: (fcad.checksum_of(source),)}


def save(
    current: Callable[[], Revision],
    path: Path,
    origins: Origins,
    overwrite: bool,
    beside: str | None = None,
) -> None:
    """Write the revision that is `current` once the file is locked, and note that in `origins`."""
    with WriteLock(path, origins) as lock:
        packed = pack(current())
        if not _has_text_names(packed.header):
            raise TypeError("only names that are strings can be saved")
        *parts, checksum = fcad.encoded(packed)
        found = fcad.checksum_of_file(path)
        if overwrite or found in (b"", checksum, *origins.get(lock.path, ())):
            origins[lock.path] = found, bytes(checksum)  # Ctrl-C may leave either one in place
            with replacing(path, beside=beside, is_save=True) as file:
                file.writelines([*parts, checksum])
            origins[lock.path] = (bytes(checksum),)
        elif _has_content(path, packed):
            origins[lock.path] = (found,)
        else:
            raise _refusal(lock.name, came_from_it=lock.path in origins)


def _has_content(path: Path, packed: Packed) -> bool:
    """Return whether a file holds the same table and views, though in other bytes."""
    try:
        there = is_saved_file(path) and pack(load(Source.of_file(path)))
    except FormatError:
        return False
    return bool(there and content_of(there) == content_of(packed))


def _refusal(name: str, came_from_it: bool) -> OSError:
    if came_from_it:
        cause = (
            "another process or object has changed the file since this one read or wrote it, so "
            "nothing was saved. Load it again, as fca_dynamic.editing(path) does"
        )
        return OSError(errno.EBUSY, f"{cause}, or pass overwrite=True", name)
    cause = "it holds other content, which would be lost, so nothing was saved. Choose another name"
    return OSError(errno.EEXIST, f"{cause}, or pass overwrite=True", name)


def load(source: Source, options: Mapping[str, object] | None = None) -> Revision:
    """Read a `.fcad` file of any version so far. It has none of the `options` of a reader."""
    require_options(source, "fcad", options or {})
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
