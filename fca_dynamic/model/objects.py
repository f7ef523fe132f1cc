"""The names of a table's objects, as an immutable value that is cheap to edit at any size."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from operator import is_not
from typing import Any

from .names import other_forms, require_distinct, unknown

VACANT: Any = object()
"""What stands in a slot whose object has been removed."""

_PAGE = 1024  # names; an edit copies one page, and the list of pages
_INDEX_GROWTH = 8  # each index is at least so many times as large as the next newer one
_MOST_DIGITS = 18


@dataclass(frozen=True)
class Numbered(Sequence[str]):
    """Names such as `r1`, `r2` and so on, which are made only when someone looks."""

    stem: str
    numbers: range

    def __len__(self) -> int:
        return len(self.numbers)

    def __iter__(self) -> Iterator[str]:
        stem = self.stem
        return (f"{stem}{number}" for number in self.numbers)

    def __getitem__(self, position: Any) -> Any:
        if isinstance(position, slice):
            return Numbered(self.stem, self.numbers[position])
        return f"{self.stem}{self.numbers[position]}"

    def __contains__(self, name: object) -> bool:
        return self.position(name) is not None

    def meets(self, names: Collection[str]) -> bool:
        """Return whether one of these is among some names, by a look at the fewer of the two."""
        if len(self) < len(names):
            return any(map(names.__contains__, self))
        return any(map(self.__contains__, names))

    def position(self, name: object) -> int | None:
        """Return the position of a name, or `None`."""
        if not isinstance(name, str) or not name.startswith(self.stem):
            return None
        digits = name[len(self.stem) :]
        if not (digits.isascii() and digits.isdigit() and len(digits) <= _MOST_DIGITS):
            return None
        number = int(digits)
        if number in self.numbers and str(number) == digits:
            return self.numbers.index(number)
        return None


_NOT_NUMBERED = Numbered("r", range(0))


class ObjectNames:
    """A name for each slot of a `kernel.Rows`, and the slot of each name.

    The first slots may be `numbered`, which takes no memory. Other names lie in pages, and versions
    share all pages but those edited; a page of nothing but numbered names is `None`. Those other
    names are found through a few dictionaries, of which only the newest and smallest are copied.
    An entry there counts only while its slot has that name.
    """

    __slots__ = ("_indexes", "_numbered", "_pages", "_slots")

    def __init__(
        self,
        numbered: Numbered,
        pages: list[list[str] | None],
        slots: int,
        indexes: tuple[dict[str, int], ...],
    ) -> None:
        self._numbered = numbered
        self._pages = pages
        self._slots = slots
        self._indexes = indexes

    @classmethod
    def of(cls, names: Sequence[str]) -> ObjectNames:
        """Put distinct names into the first slots."""
        result = cls(_NOT_NUMBERED, [], 0, ()).appended(names)
        if result._indexes and len(result._indexes[0]) < len(names):
            require_distinct(names, "objects")
        return result

    def __iter__(self) -> Iterator[str]:
        pages = map(self._page, range(len(self._pages)))
        return filter(partial(is_not, VACANT), chain.from_iterable(pages))

    def __reversed__(self) -> Iterator[str]:
        pages = map(self._page, reversed(range(len(self._pages))))
        return filter(partial(is_not, VACANT), chain.from_iterable(map(reversed, pages)))

    def listed(self) -> Sequence[str]:
        """Return the names, as `Numbered` if they are consecutive numbered ones."""
        if len(self._numbered) < self._slots or self._indexes:
            return tuple(self)
        vacant = sum(page.count(VACANT) for page in self._pages if page)
        number, place = divmod(vacant, _PAGE)
        first = [
            *self._pages[:number],
            *(page and page[:place] for page in self._pages[number:][:1]),
        ]
        if sum(page.count(VACANT) for page in first if page) < vacant:
            return tuple(self)
        return Numbered(self._numbered.stem, self._numbered.numbers[vacant:])

    def at(self, slots: Iterable[int]) -> tuple[str, ...]:
        """Return the names in some slots."""
        pages = self._pages
        stem = self._numbered.stem
        first = self._numbered.numbers.start
        return tuple(
            [
                page[slot % _PAGE] if (page := pages[slot // _PAGE]) else f"{stem}{first + slot}"
                for slot in slots
            ]
        )

    def find(self, name: Any) -> int | None:
        """Return the slot of a name, in any Unicode normal form, or `None`."""
        slot = self._find_as_spelled(name)
        if slot is None:
            found = (self._find_as_spelled(form) for form in other_forms(name))
            return next((slot for slot in found if slot is not None), None)
        return slot

    def _find_as_spelled(self, name: Any) -> int | None:
        pages = self._pages
        try:
            for index in self._indexes:
                if name in index:
                    slot = index[name]
                    page = pages[slot // _PAGE]
                    if page is None or page[slot % _PAGE] == name:
                        return slot
        except TypeError:  # it cannot be hashed
            return None
        if (position := self._numbered.position(name)) is None:
            return None
        page = pages[position // _PAGE]
        return position if page is None or page[position % _PAGE] == name else None

    def taken(self, names: Sequence[str]) -> list[str]:
        """Return those of some strings that are names already, without a look at most of them."""
        if isinstance(names, Numbered) and self._continues_with(names) and not self._indexes:
            return []
        suspects = set().union(*(index.keys() & names for index in self._indexes))
        joined = "".join(names)
        if self._numbered and self._numbered.stem in joined:
            suspects.update(filter(self._numbered.__contains__, names))
        if not joined.isascii():
            suspects.update(name for name in names if not name.isascii())
        if not suspects:
            return []
        return [name for name in names if name in suspects and self.find(name) is not None]

    def require(self, name: str) -> int:
        """Return the slot of an object, or raise an error that suggests a near name."""
        slot = self.find(name)
        if slot is None:
            raise unknown("object", name, reversed(self))
        return slot

    def edited(self, changes: Mapping[int, str]) -> ObjectNames:
        """Put another name, or `VACANT`, into each of some slots."""
        numbers = {slot // _PAGE for slot in changes}
        copies = {number: list(self._page(number)) for number in numbers}
        for slot, name in changes.items():
            copies[slot // _PAGE][slot % _PAGE] = name
        pages = self._pages.copy()
        for number, page in copies.items():
            pages[number] = page
        named = {name: slot for slot, name in changes.items() if name is not VACANT}
        return ObjectNames(self._numbered, pages, self._slots, self._indexed(named))

    def appended(self, names: Sequence[str]) -> ObjectNames:
        """Put new names into new slots."""
        slots = self._slots + len(names)
        pages = self._pages.copy()
        room = -self._slots % _PAGE
        if isinstance(names, Numbered) and self._continues_with(names):
            first = names.numbers.start - self._slots
            if room and (last := pages[-1]):
                pages[-1] = [*last, *names[:room]]
            pages += [None] * len(range(room, len(names), _PAGE))
            numbered = Numbered(names.stem, range(first, first + slots))
            return ObjectNames(numbered, pages, slots, self._indexes)
        names = list(names)
        if room:
            pages[-1] = [*self._page(len(pages) - 1), *names[:room]]
        pages += [names[start : start + _PAGE] for start in range(room, len(names), _PAGE)]
        index = dict(zip(names, range(self._slots, slots), strict=True))
        return ObjectNames(self._numbered, pages, slots, self._indexed(index))

    def _continues_with(self, names: Numbered) -> bool:
        known = self._numbered
        follows = names.stem == known.stem and names.numbers.start == known.numbers.stop
        return not self._slots or (follows and len(known) == self._slots)

    def _page(self, number: int) -> Sequence[str]:
        start = number * _PAGE
        return self._pages[number] or self._numbered[start : start + _PAGE]

    def _indexed(self, new: dict[str, int]) -> tuple[dict[str, int], ...]:
        if not new:
            return self._indexes
        older = list(self._indexes)
        while older and len(older[-1]) < _INDEX_GROWTH * len(new):
            new = older.pop() | new
        return (*older, new)
