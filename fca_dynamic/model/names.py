"""Names become bit positions here on the way in, and names again on the way out."""

from __future__ import annotations

import difflib
import unicodedata
from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import compress, count, islice, repeat
from typing import Any

from ..kernel import names_in_set, set_of_names
from ..kernel.bits import set_of
from .marks import digit_of, text_of

_COLUMN_IDS = count()
_MOST_SUGGESTIONS_TRIED = 2000


class Names:
    """The properties of a table or a basis, in column order.

    Each column also has an id, which it keeps when it is renamed or when others are removed.
    """

    __slots__ = ("_lineage", "ids", "listed", "positions")

    def __init__(self, names: Iterable[str], ids: Iterable[int] = ()) -> None:
        self.listed = tuple(names)
        self.positions = dict(zip(self.listed, count(), strict=False))
        self._lineage = object()  # all that come from it by `extended` share this
        known = tuple(ids)
        self.ids = (*known, *islice(_COLUMN_IDS, len(self.listed) - len(known)))
        if len(self.positions) < len(self.listed):
            require_distinct(self.listed, "properties")
        if not self.listed:
            raise ValueError("empty properties: there must be at least one")

    def __reduce__(self) -> tuple[Any, ...]:
        return Names, (self.listed,)

    def extended(self, new: Sequence[str]) -> Names:
        """Return the same columns with some more, whose names are free."""
        if not new:
            return self
        names = object.__new__(Names)
        names._lineage = self._lineage
        names.listed = self.listed + tuple(new)
        names.positions = self.positions | {name: a for a, name in enumerate(new, len(self))}
        names.ids = self.ids + tuple(islice(_COLUMN_IDS, len(new)))
        return names

    def without(self, attributes: Iterable[int]) -> Names:
        """Return the same columns but for some."""
        is_kept = [True] * len(self)
        for a in attributes:
            is_kept[a] = False
        return Names(compress(self.listed, is_kept), compress(self.ids, is_kept))

    def extends(self, other: Names) -> bool:
        """Return whether these are the columns of `other`, by name too, and perhaps some more."""
        if len(self) < len(other) or self.ids[len(other) - 1] != other.ids[-1]:
            return False
        if self._lineage is other._lineage:  # no id is given twice, so the columns before agree too
            return True
        return self.listed[: len(other)] == other.listed and self.ids[: len(other)] == other.ids

    def begins_like(self, other: Names) -> bool:
        """Return whether the shorter of two lists of names is the beginning of the longer."""
        if self.extends(other) or other.extends(self):
            return True
        return self.listed[: len(other)] == other.listed[: len(self)]

    def __len__(self) -> int:
        return len(self.listed)

    def find(self, name: object) -> int | None:
        """Return the column of a property, in any Unicode normal form, or `None`."""
        try:
            return self.positions[name]  # type: ignore[index]
        except (KeyError, TypeError):
            for form in other_forms(name):
                if form in self.positions:
                    return self.positions[form]
        return None

    def position(self, name: str, advice: str = "") -> int:
        """Return the column of a property, or raise an error that ends with `advice`."""
        if (a := self.find(name)) is None:
            raise unknown("property", name, self.listed, advice)
        return a

    def set_of(self, names: Iterable[str], advice: str = "") -> int:
        """Return some properties as a bit set."""
        attributes = set_of_names(self.positions, names)
        if attributes is None:
            return set_of(self.position(name, advice) for name in listed(names, "properties"))
        return attributes

    def of(self, attributes: int) -> tuple[str, ...]:
        """Return a bit set as names, in column order."""
        return names_in_set(self.listed, attributes)

    def same_names_in(self, other: Names) -> list[int]:
        """Return where each of these names stands in `other`, or -1 where it does not."""
        return list(map(other.positions.get, self.listed, repeat(-1)))

    def same_columns_in(self, other: Names) -> list[int]:
        """Return where each of these columns stands in `other`, under whatever name, or -1."""
        positions = {column: a for a, column in enumerate(other.ids)}
        return [positions.get(column, -1) for column in self.ids]


def normalized(name: str) -> str:
    """Return the Unicode normal form in which names are compared."""
    return unicodedata.normalize("NFC", name)


def other_forms(name: object) -> tuple[str, ...]:
    """Return the composed and the decomposed spelling of a name that could have two."""
    if not isinstance(name, str) or name.isascii():
        return ()
    return normalized(name), unicodedata.normalize("NFD", name)


def listed(names: Iterable[str], what: str) -> tuple[str, ...]:
    """Return some names as a tuple. A mapping or a pandas Series gives those marked with yes.

    One string is refused, since it would be taken for its characters.
    """
    if type(names) in (tuple, list):
        return tuple(names)
    if isinstance(names, str | bytes):
        raise TypeError(f"expected a list of {what}, not one string; write [{names!r}]")
    if not isinstance(names, Iterable):
        raise TypeError(f"expected a list of {what}, not {type(names).__name__}")
    if not _is_marked(names):
        return tuple(names)
    marked: Any = names
    return tuple([name for name, value in marked.items() if is_cross(value, name)])


def _is_marked(names: Any) -> bool:
    """Return whether names are the keys of marks. A Series may also be a plain list of names."""
    if isinstance(names, Mapping):  # one from names to their rows is just those names
        return not all(isinstance(value, tuple | list | Set) for value in names.values())
    if not (hasattr(names, "items") and hasattr(names, "index") and hasattr(names, "dtype")):
        return False
    if not all(isinstance(label, str) for label in names.index):
        return False
    return not all(isinstance(value, str) and digit_of(value) is None for value in names)


def is_cross(value: object, name: object) -> bool:
    """Return whether the value given for a name says yes. A missing value says no."""
    text = text_of(value)
    if text is None:
        return False
    if (digit := digit_of(text)) is None:
        raise ValueError(f"{value!r}, given for {name!r}, is not yes or no")
    return digit == "1"


def require_distinct(names: Sequence[str], what: str) -> None:
    """Refuse repeated names, in the words of concepts."""
    if len(set(names)) != len(names):
        raise ValueError(f"duplicate {what}: {names!r}")


def unknown(what: str, name: object, known: Iterable[str], advice: str = "") -> Exception:
    """Return the error for a name that is not among the `known`, with a near one that is."""
    others = list(islice(known, _MOST_SUGGESTIONS_TRIED))
    texts = {other.casefold(): other for other in others if isinstance(other, str)}
    if not isinstance(name, str) and all(isinstance(other, str) for other in others):
        return TypeError(f"{what} names are strings, and {name!r} is not")
    nearest = difflib.get_close_matches(str(name).casefold(), texts, n=1, cutoff=0.5)
    hint = f"; did you mean {texts[nearest[0]]!r}?" if nearest else "."
    return KeyError(f"unknown {what} {name!r}{hint} {advice}".rstrip())
