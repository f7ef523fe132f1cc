"""The names of a table's objects, as an immutable value that is cheap to edit at any size."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain
from math import isqrt
from operator import is_not
from typing import Any

from .names import other_forms, require_distinct, unknown

VACANT: Any = object()
"""What stands in a slot whose object has been removed."""


class ObjectNames:
    """A name for each slot of a `kernel.Rows`, and the slot of each name.

    Versions share all pages of names but those edited, and a page is about as long as there are
    pages. They also share a large index, beside which each keeps a small one of the recent edits.
    An entry counts only while its slot has that name.
    """

    __slots__ = ("_index", "_page_size", "_pages", "_recent")

    def __init__(
        self, pages: list[list[str]], page_size: int, index: dict[str, int], recent: dict[str, int]
    ) -> None:
        if len(pages) > 4 * page_size:
            names = list(chain.from_iterable(pages))
            page_size = isqrt(len(names))
            pages = [names[i : i + page_size] for i in range(0, len(names), page_size)]
        self._pages, self._page_size, self._index, self._recent = pages, page_size, index, recent

    @classmethod
    def of(cls, names: Sequence[str]) -> ObjectNames:
        """Put distinct names into the first slots."""
        index = dict(zip(names, range(len(names)), strict=True))
        if len(index) < len(names):
            require_distinct(names, "objects")
        size = max(16, isqrt(len(names)))
        return cls([list(names[i : i + size]) for i in range(0, len(names), size)], size, index, {})

    def __iter__(self) -> Iterator[str]:
        return filter(partial(is_not, VACANT), chain.from_iterable(self._pages))

    def __reversed__(self) -> Iterator[str]:
        return filter(
            partial(is_not, VACANT), chain.from_iterable(map(reversed, reversed(self._pages)))
        )

    def at(self, slots: Iterable[int]) -> tuple[str, ...]:
        """Return the names in some slots."""
        pages, size = self._pages, self._page_size
        return tuple([pages[slot // size][slot % size] for slot in slots])

    def find(self, name: Any) -> int | None:
        """Return the slot of a name, in any Unicode normal form, or `None`."""
        pages, size = self._pages, self._page_size
        for form in name, *other_forms(name):
            try:
                slot = self._recent.get(form, self._index.get(form))
            except TypeError:  # it cannot be hashed
                return None
            if slot is not None and pages[slot // size][slot % size] == form:
                return slot
        return None

    def slot(self, name: str) -> int:
        """Return the slot of an object, or raise an error that suggests a near name."""
        if (slot := self.find(name)) is None:
            raise unknown("object", name, reversed(self))
        return slot

    def edited(self, changes: Mapping[int, str]) -> ObjectNames:
        """Put a name, or `VACANT`, into each of some slots. New slots come in ascending order."""
        pages, index, recent = self._pages.copy(), self._index, self._recent
        for slot, name in changes.items():
            number, place = divmod(slot, self._page_size)
            if number == len(pages):
                pages.append([])
            elif number < len(self._pages) and pages[number] is self._pages[number]:
                pages[number] = pages[number].copy()
            pages[number][place : place + 1] = [name]
            if name is not VACANT:
                recent = recent.copy() if recent is self._recent else recent
                recent[name] = slot
        if len(recent) ** 2 > 4 * len(index) + 64:  # balances the two costs of copying
            index, recent = index | recent, {}
        return ObjectNames(pages, self._page_size, index, recent)
