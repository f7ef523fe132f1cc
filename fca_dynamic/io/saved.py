"""Save a revision as a `.fcad` file and open it again, without undoing an edit of that file.

Whatever came from a file, or was saved to one, remembers the checksum of that content among the
`origins` of its store. It replaces no other content there unless it is told to.

Anything else may replace the file, as a script that runs again does. But a file that was edited in
place holds work that no script repeats. Its header says so, and a copy of it is kept.
"""

from __future__ import annotations

import errno
import os
import shutil
from collections.abc import Mapping
from typing import Any

from ..live.migrations import migrated
from ..live.revision import Revision
from ..live.serialization import UnknownView, pack, unpack
from ..live.store import Origins
from . import fcad
from .files import Path
from .locks import locked
from .source import Source, warn
from .tables.checks import require_options

_INCONSISTENT = (ArithmeticError, AttributeError, LookupError, TypeError, ValueError, StopIteration)


def origins_of(source: Source) -> Origins:
    """Return the origins of what has just been read from a `.fcad` file."""
    return {source.real_path: fcad.checksum_of(source)}


def save(revision: Revision, path: Path, origins: Origins, overwrite: bool) -> None:
    """Write a `.fcad` file, unless `origins` knows it with other content, and note it there."""
    packed = pack(revision)
    if not _has_text_names(packed.header):
        raise TypeError("only names that are strings can be saved")
    real_path = os.path.realpath(os.fsdecode(path))
    with locked(path):
        found = fcad.checksum_of_file(path)
        if found and origins.get(real_path, found) != found and not overwrite:
            raise OSError(
                errno.EBUSY,
                "another process or object has changed the file since this one read or wrote it, "
                "so nothing was saved. Load it again, as fca_dynamic.editing(path) does, "
                "or pass overwrite=True",
                os.fsdecode(path),
            )
        came_from_it = real_path in origins
        if found and not overwrite:
            _copy_what_would_be_lost(os.fsdecode(path), revision, came_from_it)
        # The same content must keep its checksum, or all who hold it would be refused a save.
        if found and (came_from_it or overwrite) and fcad.checksum_of_content(packed) != found:
            packed.header["edited"] = True
        origins[real_path] = fcad.write(path, packed)


def _copy_what_would_be_lost(path: str, revision: Revision, came_from_it: bool) -> None:
    """Keep a copy of a file whose content may exist nowhere else, and warn of that."""
    if came_from_it and revision.table is not None:
        return
    header = fcad.header_of_file(path)
    if header is None:
        cause = "is no .fcad file"
    elif header.get("table") and revision.table is None:
        cause = "holds a table, and what is saved is only a basis"
    elif header.get("edited") and not came_from_it:
        cause = "has been edited, and what is saved did not come from it"
    else:
        return
    stem, suffix = os.path.splitext(path)
    copy = f"{stem}.replaced{suffix}"
    warn(f"{path} {cause}. It is copied to {copy} before it is replaced.")
    shutil.copy2(path, copy)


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
