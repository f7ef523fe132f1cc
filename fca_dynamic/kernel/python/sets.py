"""An immutable collection of plain sets, such as the intents of a lattice."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..bits import join_bytes, renumbered, set_of, split_bytes


class Sets:
    """Distinct sets of up to `width` attributes. The operations are those of one sector."""

    def __init__(self, width: int, sets: Iterable[int] = ()) -> None:
        self.width = width
        self._sets = frozenset(sets)

    @staticmethod
    def frombytes(width: int, data: bytes | memoryview) -> Sets:
        """Read what `tobytes` wrote. Anything ill-formed is a `ValueError`."""
        sets = split_bytes(data, width)
        if any(map(int.__ge__, sets, sets[1:])):
            raise ValueError("the sets are out of order")
        return Sets(width, sets)

    def tobytes(self) -> bytes:
        """Write the sets, ascending, as little-endian numbers of equal length."""
        return join_bytes(self.tolist(), self.width)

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
