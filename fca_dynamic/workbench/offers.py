"""The files that the page may take up or discard. It can name no other."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from typing import NamedTuple

from .files import NOTES, DocumentFile
from .rescue import is_abandoned

UNSAVED = "unsaved"
_EDITED = re.compile(r"(.*)\.edited(-[0-9]+)?\.(cxt|fcad)")
_MOST_RECENT = 3


class Offer(NamedTuple):
    """A file that is `unsaved` work, an `edited` copy, a `recent` table, or one `asked` for."""

    kind: str
    path: str
    time: float
    """When it was last written, in seconds since 1970."""


def offers_for(file: DocumentFile) -> dict[str, Offer]:
    """Return the offers, this file's first. Recent tables are offered in place of none.

    One in the server's folder goes by its name, and any other by its path.
    """
    kinds = {}
    for folder in dict.fromkeys([file.own_folder, file.folder]):
        with suppress(OSError):
            names = set(os.listdir(folder))
            for name in sorted(names):
                path = os.path.join(folder, name)
                edited = _EDITED.fullmatch(name)
                if path in (file.path, file.rescue and file.rescue.path):
                    continue
                if is_abandoned(path):
                    kinds[path] = UNSAVED
                elif edited and edited[1] == file.stem:
                    kinds[path] = "edited"
                elif file.is_new and _was_saved_here(name, names):
                    kinds[path] = "recent"
    if file.asked_for:
        kinds[file.asked_for] = "asked"
    found = []
    for path, kind in kinds.items():
        with suppress(OSError):
            found.append(Offer(kind, path, os.path.getmtime(path)))
    found.sort(key=lambda one: -one.time)
    recent = [one for one in found if one.kind == "recent"]
    found.sort(
        key=lambda one: not one.path.startswith(os.path.join(file.own_folder, f"{file.stem}."))
    )
    found = [one for one in found if one.kind != "recent"] + recent[:_MOST_RECENT]
    return {_name_of(one.path, file.folder): one for one in found}


def _name_of(path: str, folder: str) -> str:
    return os.path.basename(path) if os.path.dirname(path) == folder else path


def _was_saved_here(name: str, names: set[str]) -> bool:
    return name + NOTES in names or (name.endswith(".fcad") and ".unsaved" not in name)
