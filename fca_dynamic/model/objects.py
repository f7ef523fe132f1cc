"""The names of a table's objects, as an immutable value that is cheap to edit at any size."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain
from operator import is_not
from typing import Any

from .names import other_forms, require_distinct, unknown

VACANT: Any = object()
"""What stands in a slot whose object has been removed."""

_PAGE = 512


class ObjectNames:
    """A name for each slot of a `kernel.Rows`, and the slot of each name.

    Versions share all pages of names but those edited. They also share a large index, beside which
    each keeps a small one of the recent edits. An entry counts only while its slot has that name.
    """

    __slots__ = ("_index", "_pages", "_recent")

    def __init__(
        self, pages: tuple[tuple[str, ...], ...], index: dict[str, int], recent: dict[str, int]
    ) -> None:
        self._pages, self._index, self._recent = pages, index, recent

    @classmethod
    def of(cls, names: Sequence[str]) -> ObjectNames:
        """Put distinct names into the first slots."""
        index = dict(zip(names, range(len(names)), strict=True))
        if len(index) < len(names):
            require_distinct(names, "objects")
        return cls(
            tuple([tuple(names[i : i + _PAGE]) for i in range(0, len(names), _PAGE)]), index, {}
        )

    def __iter__(self) -> Iterator[str]:
        return filter(partial(is_not, VACANT), chain.from_iterable(self._pages))

    def __reversed__(self) -> Iterator[str]:
        return filter(
            partial(is_not, VACANT), chain.from_iterable(map(reversed, reversed(self._pages)))
        )

    def at(self, slots: Iterable[int]) -> tuple[str, ...]:
        """Return the names in some slots."""
        pages = self._pages
        return tuple([pages[slot // _PAGE][slot % _PAGE] for slot in slots])

    def find(self, name: Any) -> int | None:
        """Return the slot of a name, in any Unicode normal form, or `None`."""
        for form in name, *other_forms(name):
            try:
                slot = self._recent.get(form, self._index.get(form))
            except TypeError:  # it cannot be hashed
                return None
            if slot is not None and self._pages[slot // _PAGE][slot % _PAGE] == form:
                return slot
        return None

    def slot(self, name: str) -> int:
        """Return the slot of an object, or raise an error that suggests a near name."""
        if (slot := self.find(name)) is None:
            raise unknown("object", name, reversed(self))
        return slot

    def edited(self, changes: Mapping[int, str]) -> ObjectNames:
        """Put a name, or `VACANT`, into each of some slots. New slots come in ascending order."""
        pages, opened = list(self._pages), dict[int, list[str]]()
        for slot, name in changes.items():
            number, place = divmod(slot, _PAGE)
            if number not in opened:
                opened[number] = list(pages[number]) if number < len(pages) else []
            opened[number][place : place + 1] = [name]
        for number in sorted(opened):
            pages[number : number + 1] = [tuple(opened[number])]
        index, recent = self._index, self._recent
        if named := {name: slot for slot, name in changes.items() if name is not VACANT}:
            recent = recent | named
        if len(recent) ** 2 > 16 * len(index) + 4096:  # balances the two costs of copying
            index, recent = index | recent, {}
        return ObjectNames(tuple(pages), index, recent)
