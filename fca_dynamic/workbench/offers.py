"""The files that the page may take up or discard. It knows them only by their bare names."""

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
    """A file that is `unsaved` work, an `edited` copy of the open file, or a `recent` table."""

    kind: str
    path: str


def offers_for(file: DocumentFile) -> dict[str, Offer]:
    """Return the offers by name, this file's first. Recent tables are offered in place of none."""
    found = {}
    recent = []
    for folder in dict.fromkeys([file.folder, file.own_folder]):
        with suppress(OSError):
            names = set(os.listdir(folder))
            for name in sorted(names):
                path = os.path.join(folder, name)
                edited = _EDITED.fullmatch(name)
                if path in (file.path, file.rescue and file.rescue.path):
                    continue
                if is_abandoned(path):
                    found[name] = Offer(UNSAVED, path)
                elif edited and edited[1] == file.stem:
                    found[name] = Offer("edited", path)
                elif file.is_new and _was_saved_here(name, names):
                    recent.append((os.lstat(path).st_mtime, name, path))
    for _, name, path in sorted(recent, reverse=True)[:_MOST_RECENT]:
        found[name] = Offer("recent", path)
    return dict(sorted(found.items(), key=lambda item: not item[0].startswith(f"{file.stem}.")))


def _was_saved_here(name: str, names: set[str]) -> bool:
    return name + NOTES in names or (name.endswith(".fcad") and ".unsaved" not in name)
