"""An immutable collection of plain sets, such as the intents of a lattice."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..bits import renumbered, set_of
from .encoding import ByteReader, write_sectors


class Sets:
    """Distinct sets of up to `width` attributes. The operations are those of one sector."""

    def __init__(self, width: int, sets: Iterable[int] = ()) -> None:
        self.width = width
        self._sets = frozenset(sets)

    @staticmethod
    def frombytes(width: int, data: bytes | memoryview) -> Sets:
        """Read what `tobytes` wrote. Anything ill-formed is a `ValueError`."""
        return Sets(width, dict(ByteReader(data).sectors(width, 1)).get(0, ()))

    def tobytes(self) -> bytes:
        """Write the sets as the one sector of `encoding.write_sectors`."""
        return write_sectors({0: self.tolist()})

    def tolist(self) -> list[int]:
        """Return the sets, ascending."""
        return sorted(self._sets)

    def __len__(self) -> int:
        return len(self._sets)

    def __contains__(self, attributes: int) -> bool:
        return attributes in self._sets

    def __or__(self, other: Sets) -> Sets:
        return Sets(self.width, self._sets | other._sets)

    def __sub__(self, other: Sets) -> Sets:
        return Sets(self.width, self._sets - other._sets)

    def replace(self, removed: Sets, added: Sets) -> Sets:
        """Take out `removed`, which must all be members, and put in `added`, which must be new."""
        return (self - removed) | added

    def within(self, attributes: int) -> Sets:
        """Return the subsets of `attributes`."""
        return Sets(self.width, [s for s in self._sets if s & attributes == s])

    def containing(self, cores: Sequence[int]) -> Sets:
        """Return the sets that contain one of the `cores`."""
        return Sets(self.width, [s for s in self._sets if any(s & c == c for c in cores)])

    def renumber(self, positions: Sequence[int], width: int) -> Sets:
        """Move each `a` to `positions[a]`, and drop the sets with one where that is negative."""
        dropped = set_of(a for a, to in enumerate(positions) if to < 0)
        return Sets(width, [renumbered(s, positions) for s in self._sets if not s & dropped])

    def resized(self, width: int) -> Sets:
        """Return the sets on another number of attributes, less those that do not fit."""
        return Sets(width, [s for s in self._sets if not s >> width])
