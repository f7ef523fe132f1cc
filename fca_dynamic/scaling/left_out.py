"""Where gaps have left records out, so that a day with unusually many of them can be told."""

from __future__ import annotations

from base64 import b64decode, b64encode
from collections.abc import Collection
from typing import NamedTuple

_KEPT = "0"
_LEFT_OUT = "1"


class LeftOut(NamedTuple):
    """A mark for each of the latest records, from the first that was left out on.

    One that was left out counts with the next that was kept. Removing a record from the middle of a
    table shifts the earlier marks by one, which no count of a whole stretch minds.
    """

    marks: str = ""

    def after(self, length: int, skipped: Collection[int]) -> LeftOut:
        """Return it after some records, of which those at some positions were left out."""
        if len(skipped) == length or not (skipped or self.marks):
            return self
        new = [_KEPT] * length
        for position in skipped:
            new[position] = _LEFT_OUT
        # The last record that was kept moves to the end, so that the others count with this file.
        before, _, after = "".join(new).rpartition(_KEPT)
        return LeftOut((self.marks + before + after + _KEPT).lstrip(_KEPT))

    def within(self, kept: int) -> LeftOut:
        """Forget what came before so many records that were kept, once that is most of it."""
        if self.marks.count(_KEPT) <= 2 * kept:
            return self
        return LeftOut(_KEPT.join(self.marks.rsplit(_KEPT, kept + 1)[1:]).lstrip(_KEPT))

    def in_stretches(self, size: int, number: int) -> list[int]:
        """Count those left out among each of the last stretches of `size` kept records."""
        wanted = size * number
        runs = list(map(len, self.marks.rsplit(_KEPT, wanted + 1)[:-1]))[-wanted:]
        runs = [0] * (wanted - len(runs)) + runs
        return [sum(runs[start : start + size]) for start in range(0, wanted, size)]

    def packed(self) -> str:
        """Return the marks as bits, in Base64."""
        return b64encode(
            int(self.marks or "0", 2).to_bytes(-(-len(self.marks) // 8), "big")
        ).decode()

    @classmethod
    def unpacked(cls, text: str) -> LeftOut:
        """Read what `packed` gave."""
        return cls(f"{int.from_bytes(b64decode(text), 'big'):b}".lstrip(_KEPT))
