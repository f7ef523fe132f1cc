"""Find the records that a table has had already, so that none counts twice.

A file is known by a fingerprint of its records, whatever their order, its line endings, its
encoding or its delimiter. A single record is known by its name together with its row.
"""

from __future__ import annotations

import zlib
from collections.abc import Iterator
from itertools import count

from ..io.source import Source, brief
from ..live.migrations import knows_file_by_its_bytes
from ..model.column import digest_of_texts
from ..model.data import TableData
from ..model.notation import counted
from ..model.table import Table

_FILES_REMEMBERED = 1000  # at least, and beyond that all whose records are still in the table


def fingerprint(data: TableData) -> str:
    """Return the number of some records, and a hash of their crosses, names and cells."""
    keys = [zlib.crc32(name.encode(errors="replace")) for name in data.properties]
    digest = data.stored().digest(keys or [0]) + data.digest_of_cells
    if data.named:
        digest += digest_of_texts("", data.objects)
    return f"{len(data.rows)}:{digest % (1 << 64):x}"


def with_file(files: tuple[str, ...], latest: str, objects: int) -> tuple[str, ...]:
    """Return the fingerprints that a table of so many objects keeps, with a new file."""
    files = (*files, latest)
    kept = 0
    while kept < len(files) and (kept < _FILES_REMEMBERED or objects > 0):
        kept += 1
        objects -= int(files[-kept].rpartition(":")[0] or 0)
    return files[-kept:]


class Repeats:
    """Those of some new records that a table has had."""

    def __init__(self, table: Table, source: Source, data: TableData, file: str | None) -> None:
        self._source = source
        self._data = data
        known = table.appended_files
        self.is_whole_file = bool(file) and (
            file in known or knows_file_by_its_bytes(known, source.data)
        )
        self.positions: list[int] = []
        self._changed: str | None = None  # a name that the table has with another row
        if self.is_whole_file:
            self.positions = list(range(len(data.rows)))
        elif data.named and (taken := set(table.objects.taken(data.objects))):
            self._compare(table, taken)

    def _compare(self, table: Table, taken: set[str]) -> None:
        data = self._data
        width = len(table.properties)
        found = map(table.properties.find, data.properties)
        places = [width if a is None else a for a in found]  # a last one for all that is new
        rows = data.stored().renumber(places or [-1], width + 1)
        earlier = {name: set(_rows_under(table, name)) for name in taken}
        for position, name in enumerate(data.objects):
            if name in taken and rows.row(position) in earlier[name]:
                self.positions.append(position)
            elif name in taken:
                self._changed = name

    def require_none(self) -> None:
        """Refuse the records if any of them would count twice."""
        advice = "Pass again=True to add them anyway. The command `append --once` skips them."
        if self.is_whole_file:
            raise self._source.error(f"the table has had the records of this file. {advice}")
        if self.positions:
            raise self._source.error(f"{self._described()}. {advice}")

    def require_certain(self) -> None:
        """Refuse to skip records that may be new ones, which have an old name and row by chance."""
        if self.positions and self._changed is not None:
            raise self._source.error(
                f"{self._described()}, but {brief(self._changed)} has another row than before, so "
                "the names may not tell the records apart. Pass again=True to add them all."
            )

    def _described(self) -> str:
        first = brief(self._data.objects[self.positions[0]])
        return f"the table has {counted(len(self.positions), 'record')} of these, such as {first}"


def _rows_under(table: Table, name: str) -> Iterator[int]:
    """Yield the row of each object that came with a name: `frog`, `frog (2)` and so on."""
    for number in count(1):
        slot = table.objects.find(name if number == 1 else f"{name} ({number})")
        if slot is None:
            return
        yield table.rows.row(slot)
