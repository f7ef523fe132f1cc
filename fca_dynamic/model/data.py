"""A table as plain data, on its way between a file and the row store."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ..kernel import Rows
from ..kernel.bits import members

if TYPE_CHECKING:
    from .scaling import Scaling

_DIGITS = bytes.maketrans(b"\0\1", b"01")


class TableData(NamedTuple):
    """Bit `a` of a row tells whether its object has `properties[a]`.

    `named` is false where the source had no names, so that the objects were numbered. `complete` is
    false where the source, like a list of baskets, knows only the properties that occur in it.
    """

    objects: Sequence[str]
    properties: Sequence[str]
    rows: Sequence[int]
    scaling: Scaling | None = None
    named: bool = True
    complete: bool = True

    def digits(self) -> Iterator[str]:
        """Yield each row as a string of 0 and 1."""
        return (f"{row:0{len(self.properties)}b}"[::-1] for row in self.rows)

    def bools(self) -> list[tuple[bool, ...]]:
        """Return each row as concepts has it."""
        return [tuple(map("1".__eq__, digits)) for digits in self.digits()]

    def intents(self) -> Iterator[list[str]]:
        """Yield each row as the names of its properties."""
        return ([self.properties[a] for a in members(row)] for row in self.rows)


class PackedRows(Sequence[int]):
    """A growing list of rows that takes memory for their crosses, and not for their cells."""

    def __init__(self) -> None:
        self._packed, self._count, self._width = bytearray(), 0, 1
        self._latest: list[int] = []

    def append(self, row: int) -> None:
        """Add a last row."""
        self._latest.append(row)
        if len(self._latest) == 4096:
            self._pack()

    def _pack(self) -> None:
        self._width = max(self._width, max(self._latest, default=0).bit_length())
        self._packed += Rows(self._width, self._latest).tobytes()
        self._count, self._latest = self._count + len(self._latest), []

    def stored(self, width: int = 0) -> Rows:
        """Return the rows as the kernel stores them, on at least `width` attributes."""
        self._pack()
        return Rows.frombytes(max(width, self._width), bytes(self._packed))

    def __len__(self) -> int:
        return self._count + len(self._latest)

    def __iter__(self) -> Iterator[int]:
        return iter(self.stored().tolist())

    def __getitem__(self, position: Any) -> Any:
        return list(self)[position]


def row_of(cells: Iterable[object]) -> int:
    """Return the row with a cross for each true cell."""
    return int(bytes(map(bool, cells)).translate(_DIGITS)[::-1] or b"0", 2)


def numbered(stem: str, number: int, taken: Iterable[str] = ()) -> list[str]:
    """Return names for a source that has none: `r1`, `r2` and so on, clear of those `taken`."""
    others = set(taken)
    while not others.isdisjoint(names := [f"{stem}{i}" for i in range(1, number + 1)]):
        stem += "_"
    return names
