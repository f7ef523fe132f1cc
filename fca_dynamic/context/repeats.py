"""Find the records that a table has had already, so that none counts twice.

Each record has a hash of its name and of its cells before they were scaled. The sum of those is the
fingerprint of a file, whatever its order, its line endings, its encoding or its delimiter. A single
record can be known only if it has a name, or a key in a column that was left out.
"""

from __future__ import annotations

import re
import zlib
from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count, filterfalse, repeat
from operator import methodcaller

from ..caching import cached
from ..io.source import Source, brief
from ..io.tables.evidence import numbers_rows
from ..kernel import Codes, hash_records
from ..live.migrations import knows_file_by_its_bytes
from ..model.column import Column
from ..model.data import TableData
from ..model.marks import MISSING
from ..model.notation import counted
from ..model.table import Table
from ..scaling.column_scale import LEFT_OUT
from ..scaling.scale_choice import MOST_CATEGORIES

_FILES_REMEMBERED = 1000  # at least, and beyond that all whose records are still in the table
_HASH_BYTES = 8
_WORD_OR_DATE = re.compile(r"[^\W\d]|[0-9]-[0-9]")


class Repeats:
    """Tells which of some new records a table has had, and lets it remember the others."""

    def __init__(self, source: Source, data: TableData) -> None:
        self._source = source
        self._data = data

    @cached
    def _hashes_and_sum(self) -> tuple[bytes, int]:
        data = self._data
        parts = [
            (_checksums(name, map(_without_point_zero, column.stripped_values())), column.codes)
            for name, column in data.raw_columns.items()
        ]
        by_record = [] if parts else [data.stored().hashes(_checksums("", data.properties or [""]))]
        if data.named:
            by_record.append(_checksums("", data.objects))
        parts += [(keys, array("I", range(len(keys)))) for keys in by_record]
        return hash_records(parts)

    @property
    def _hashes(self) -> memoryview:
        return memoryview(self._hashes_and_sum[0]).cast("Q")

    @cached
    def _fingerprint(self) -> str | None:
        """The number of the records of a file, and the sum of their hashes."""
        if not self._source.data:
            return None
        if not self._data.rows:  # its records may all have been left out, and those count too
            return f"0:{zlib.crc32(self._source.data):x}" if self._data.left_out else None
        return f"{len(self._data.rows)}:{self._hashes_and_sum[1]:x}"

    @cached
    def _names_identify(self) -> bool:
        """Whether a name with its cells tells a record.

        The numbers that a filtered frame has left in its index do not. Nor do the names in
        mappings, which a program hands over one event at a time.
        """
        data = self._data
        if not data.named or (self._source.unit == "record" and not self._source.data):
            return False
        has_name_column = bool(data.scaling and data.scaling._name_column)
        return (
            bool(self._source.data)
            or has_name_column
            or bool(_WORD_OR_DATE.search("".join(data.objects)))
        )

    @cached
    def _key(self) -> str | None:
        """The name of a column that gives no property, and has another value in each record."""
        data = self._data
        if data.named or (self._source.unit == "record" and not self._source.data):
            return None
        for name in self._left_out_columns:
            column = data.raw_columns.get(name)
            if column and len(column.values) == len(column.codes) and not _is_blank(column):
                return name
        return None

    @property
    def _left_out_columns(self) -> list[str]:
        scales = self._data.scaling._scales if self._data.scaling else ()
        return [scale.column for scale in scales if scale.kind == LEFT_OUT]

    def _has_keys(self, table: Table) -> bool:
        """Return whether `_key` tells the records apart. In a few it may do so by chance."""
        is_proven = len(self._data.rows) > MOST_CATEGORIES or bool(table.record_hashes)
        return is_proven and self._key is not None

    def blank_keys(self, table: Table) -> list[str]:
        """Return the columns without a value, if one of them has told a table's records apart."""
        data = self._data
        if not table.record_hashes or not data.rows or self._key is not None:
            return []
        if data.named and any(data.name_cells or data.objects):
            return []
        if table.name_column:
            return [table.name_column]
        raw = data.raw_columns
        return [name for name in self._left_out_columns if name not in raw or _is_blank(raw[name])]

    def remembered_by(
        self, table: Table, window: int | None = None, skipped: Sequence[int] = ()
    ) -> Table:
        """Return a table that has been given the records, with their fingerprint and hashes."""
        files = table.fingerprints
        if self._fingerprint:
            files = _latest((*files, self._fingerprint), len(table))
        hashes = table.record_hashes
        if self._data.raw_columns and (self._names_identify or self._has_keys(table)):
            if skipped:  # they count as given again, so the window does not make it forget them
                others = filterfalse(set(self._hashes).__contains__, memoryview(hashes).cast("Q"))
                hashes = array("Q", others).tobytes()
            hashes += self._hashes.tobytes()
        if window:  # with room for removed records, and for an export that overlaps the next
            hashes = hashes[-2 * max(window, len(self._data.rows)) * _HASH_BYTES :]
        return replace(table, fingerprints=files, record_hashes=hashes)

    def is_known_file(self, table: Table) -> bool:
        """Return whether the table has been given a file with just these records."""
        known = table.fingerprints
        return bool(self._fingerprint) and (
            self._fingerprint in known or knows_file_by_its_bytes(known, self._source.data)
        )

    def positions(self, table: Table) -> list[int]:
        """Return the positions of the records that the table has had."""
        data = self._data
        if self.is_known_file(table):
            return list(range(len(data.rows)))
        if self._has_keys(table):
            return self._with_the_same_key(table)
        if not self._names_identify:
            return []
        found = set(self._with_the_same_hash(table))
        if not _goes_by_hashes_alone(table):
            found.update(self._with_the_same_row(table))
        return sorted(found)

    def _with_the_same_hash(self, table: Table) -> list[int]:
        if not table.record_hashes:
            return []
        known = set(self._hashes).intersection(memoryview(table.record_hashes).cast("Q"))
        return [i for i, value in enumerate(self._hashes) if value in known]

    def _with_the_same_key(self, table: Table) -> list[int]:
        """Return the repeats. Where files number their rows anew, only a long run is no chance."""
        assert self._key is not None
        found = self._with_the_same_hash(table)
        if not found or not numbers_rows(self._data.whole_columns[self._key].texts()):
            return found
        for last in reversed(range(MOST_CATEGORIES, len(found))):
            if found[last] - found[last - MOST_CATEGORIES] == MOST_CATEGORIES:
                return found[: last + 1]
        return []

    def _with_the_same_row(self, table: Table) -> Iterator[int]:
        data = self._data
        taken = set(table.objects.taken(data.objects))
        twins = table.objects.taken([f"{name} (2)" for name in data.objects])
        taken.update(twin.removesuffix(" (2)") for twin in twins)
        if not taken:
            return
        width = len(table.properties)
        found = map(table.properties.find, data.properties)
        places = [width if a is None else a for a in found]  # a last one for all that is new
        rows = data.stored().renumber(places or [-1], width + 1)
        earlier = {name: set(_rows_under(table, name)) for name in taken}
        for position, name in enumerate(data.objects):
            if name in taken and rows.row(position) in earlier[name]:
                yield position

    def require_none(self, table: Table) -> None:
        """Refuse the records if any of them would count twice."""
        advice = "Pass again=True to add them anyway. The command `append --once` skips them."
        if self.is_known_file(table):
            raise self._source.error(f"the table has had the records of this file. {advice}")
        if positions := self.positions(table):
            raise self._source.error(f"{self._described(positions)}. {advice}")

    def safe_to_skip(self, table: Table) -> list[int]:
        """Return `positions`, and refuse them if they may be new records that equal old ones."""
        positions = self.positions(table)
        if doubt := self._doubt(table, positions):
            raise self._source.error(
                f"{self._described(positions)}, but {doubt}. Pass again=True to add them all."
            )
        return positions

    def certain(self, table: Table) -> list[int]:
        """Return `positions`, or none if they may be new records that equal old ones."""
        positions = self.positions(table)
        return [] if self._doubt(table, positions) else positions

    def _doubt(self, table: Table, positions: Sequence[int]) -> str | None:
        """Say why some records may equal old ones by chance, as where ids begin anew each day."""
        data = self._data
        if not positions or self.is_known_file(table) or self._is_overlap(table, positions):
            return None
        if not data.named:
            return "they are not where two exports overlap, so the ids may have been used again"
        found = set(positions)
        changed = table.objects.taken([n for i, n in enumerate(data.objects) if i not in found])
        if not changed:
            return None
        return (
            f"{brief(changed[0])} has another row than before, so the names may not tell the "
            "records apart"
        )

    def _is_overlap(self, table: Table, positions: Sequence[int]) -> bool:
        """Return whether the repeats are what two exports of the same records would share.

        Then the new one begins with the latest records of the table. Or it lists the newest first,
        and so ends as the latest file began. Or it has many records, and no others.
        """
        number = len(positions)
        known = memoryview(table.record_hashes).cast("Q")
        repeated = {self._hashes[position] for position in positions}
        if positions[0] == 0 and repeated == set(known[-number:]):
            return True
        length = _records_in(table.fingerprints[-1]) if table.fingerprints else 0
        if self._hashes[-number:] == known[-length:][:number]:
            return True
        return number == len(self._data.rows) > MOST_CATEGORIES

    def _described(self, positions: Sequence[int]) -> str:
        data = self._data
        names = data.objects if self._key is None else data.raw_columns[self._key].texts()
        first = brief(names[positions[0]])
        return f"the table has {counted(len(positions), 'record')} of these, such as {first}"


def _is_blank(column: Column) -> bool:
    return MISSING.issuperset(column.stripped_values())


def _without_point_zero(text: str) -> str:
    """Return a cell so that 20 and 20.0 are alike. A gap in a column makes pandas write that."""
    return text.removesuffix(".0")


def _checksums(label: str, texts: Iterable[str]) -> Codes:
    encoded = map(methodcaller("encode", "utf-8", "replace"), texts)
    return array("I", map(zlib.crc32, encoded, repeat(zlib.crc32(label.encode(errors="replace")))))


def _goes_by_hashes_alone(table: Table) -> bool:
    """Return whether equal rows prove no repeat, as with bins, and every record has a hash."""
    is_exact = not table.scaling or all(scale.keeps_its_values for scale in table.scaling._scales)
    return not is_exact and len(table.record_hashes) >= _HASH_BYTES * len(table)


def _latest(fingerprints: tuple[str, ...], objects: int) -> tuple[str, ...]:
    """Return those fingerprints that a table of so many objects keeps."""
    kept = 0
    while kept < len(fingerprints) and (kept < _FILES_REMEMBERED or objects > 0):
        kept += 1
        objects -= _records_in(fingerprints[-kept])
    return fingerprints[-kept:]


def _records_in(fingerprint: str) -> int:
    """Return how many records a file had, or 0 if it is known only by its bytes."""
    return int(fingerprint.rpartition(":")[0] or 0)


def _rows_under(table: Table, name: str) -> Iterator[int]:
    """Yield the row of each object that came with a name: `frog`, `frog (2)` and so on."""
    for number in count(1):
        slot = table.objects.find(name if number == 1 else f"{name} ({number})")
        if slot is not None:
            yield table.rows.row(slot)
        elif number > 1:
            return
