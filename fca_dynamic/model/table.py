"""The row store: objects with their rows, as an immutable value that is cheap to edit."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from ..kernel import Rows
from .names import unknown

_BUCKETS = 64
_Bucket = dict[str, tuple[int, int]]  # for each object: its place in the order, and its row


class Table:
    """An ordered mapping from objects to rows. Versions share all the buckets but those edited."""

    def __init__(self, width: int, buckets: tuple[_Bucket, ...], next_place: int) -> None:
        self.width, self._buckets, self._next_place = width, buckets, next_place

    @classmethod
    def of(cls, width: int, items: Iterable[tuple[str, int]]) -> Table:
        """The table of (object, row) pairs with distinct objects."""
        buckets: tuple[_Bucket, ...] = tuple({} for _ in range(_BUCKETS))
        for place, (name, row) in enumerate(items):
            buckets[hash(name) % _BUCKETS][name] = place, row
        return cls(width, buckets, sum(map(len, buckets)))

    def __reduce__(self) -> tuple[Any, ...]:  # hashes differ from process to process
        return Table.of, (self.width, list(self.ordered.items()))

    def __len__(self) -> int:
        return sum(map(len, self._buckets))

    def __contains__(self, name: str) -> bool:
        return name in self._buckets[hash(name) % _BUCKETS]

    def row(self, name: str) -> int:
        """The row of an object, or an error that suggests the nearest name."""
        try:
            return self._buckets[hash(name) % _BUCKETS][name][1]
        except (KeyError, TypeError):
            raise unknown("object", name, self.ordered) from None

    @cached_property
    def ordered(self) -> dict[str, int]:
        """Each object with its row, in table order."""
        entries = [(*entry, name) for bucket in self._buckets for name, entry in bucket.items()]
        entries.sort()
        return {name: row for _, row, name in entries}

    @cached_property
    def objects(self) -> tuple[str, ...]:
        """The objects, in table order."""
        return tuple(self.ordered)

    @cached_property
    def rows(self) -> Rows:
        """The rows as the kernel takes them."""
        return Rows(self.width, [row for bucket in self._buckets for _, row in bucket.values()])

    def having(self, attributes: int) -> tuple[str, ...]:
        """The objects whose row contains `attributes`, in table order."""
        return tuple([name for name, row in self.ordered.items() if not attributes & ~row])

    def bare(self) -> Table:
        """The same table without what it has computed, to be kept for long at little cost."""
        return Table(self.width, self._buckets, self._next_place)

    def edited(self, edits: Mapping[str, int | None]) -> tuple[Table, list[int], list[int]]:
        """The table with some rows set or, for `None`, removed; the rows that went and came."""
        buckets, next_place = list(self._buckets), self._next_place
        removed, added = [], []
        for name, row in edits.items():
            at = hash(name) % _BUCKETS
            if buckets[at] is self._buckets[at]:
                buckets[at] = buckets[at].copy()
            place, old = buckets[at].pop(name, (next_place, None))
            next_place += 1
            if row is not None:
                buckets[at][name] = place, row
            if old is not None and old != row:
                removed.append(old)
            if row is not None and old != row:
                added.append(row)
        table = Table(self.width, tuple(buckets), next_place)
        if "rows" in vars(self):
            table.rows = self.rows.edited(removed, added)
        return table, removed, added

    def renamed(self, old: str, new: str) -> Table:
        """The table with one object under another name, in the same place."""
        buckets = list(self._buckets)
        source, target = hash(old) % _BUCKETS, hash(new) % _BUCKETS
        buckets[source] = buckets[source].copy()
        entry = buckets[source].pop(old)
        buckets[target] = {**buckets[target], new: entry}
        return Table(self.width, tuple(buckets), self._next_place)
