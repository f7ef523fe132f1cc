"""Names become bit positions here on the way in, and names again on the way out."""

from __future__ import annotations

import difflib
from collections.abc import Collection, Iterable, Mapping


class Names:
    """The properties of a table or a basis, in column order."""

    __slots__ = ("listed", "positions")

    def __init__(self, names: Iterable[str]) -> None:
        self.listed = tuple(names)
        self.positions = {name: a for a, name in enumerate(self.listed)}
        require_distinct(self.listed, "properties")
        if not self.listed:
            raise ValueError("empty properties: there must be at least one")

    def __len__(self) -> int:
        return len(self.listed)

    def position(self, name: str, advice: str = "") -> int:
        """The column of a property, or an error that ends with `advice`."""
        try:
            return self.positions[name]
        except (KeyError, TypeError):
            raise unknown("property", name, self.listed, advice) from None

    def set_of(self, names: Iterable[str], advice: str = "") -> int:
        """Some properties as a bit set."""
        attributes = 0
        for name in listed(names, "properties"):
            attributes |= 1 << self.position(name, advice)
        return attributes

    def of(self, attributes: int) -> tuple[str, ...]:
        """A bit set as names, in column order."""
        names, known = [], self.listed
        while attributes:
            a = attributes.bit_length() - 1
            attributes ^= 1 << a
            names.append(known[a])
        names.reverse()
        return tuple(names)

    def moves_to(self, other: Names) -> list[int]:
        """Where each of these names stands in `other`; -1 where it does not."""
        return [other.positions.get(name, -1) for name in self.listed]


def listed(names: Iterable[str], what: str) -> tuple[str, ...]:
    """`names` as a tuple. A string, or a mapping of names to yes and no, would be misread."""
    if type(names) not in (tuple, list):
        if isinstance(names, str | bytes):
            raise TypeError(f"expected a list of {what}, not one string; write [{names!r}]")
        if isinstance(names, Mapping) and any(isinstance(v, int) and not v for v in names.values()):
            raise TypeError(f"expected a list of {what}, not a mapping to true and false")
        if not isinstance(names, Iterable):
            raise TypeError(f"expected a list of {what}, not {type(names).__name__}")
    return tuple(names)


def require_distinct(names: tuple[str, ...], what: str) -> None:
    """Refuse repeated names, in the words of concepts."""
    if len(set(names)) != len(names):
        raise ValueError(f"duplicate {what}: {names!r}")


def unknown(what: str, name: object, known: Collection[str], advice: str = "") -> Exception:
    """The error for a name that is not among the `known`, with the nearest one that is."""
    texts = {other.casefold(): other for other in known if isinstance(other, str)}
    if not isinstance(name, str) and all(isinstance(other, str) for other in known):
        return TypeError(f"{what} names are strings, and {name!r} is not")
    nearest = difflib.get_close_matches(str(name).casefold(), texts, n=1, cutoff=0.5)
    hint = f"; did you mean {texts[nearest[0]]!r}?" if nearest else "."
    return KeyError(f"unknown {what} {name!r}{hint} {advice}".rstrip())
