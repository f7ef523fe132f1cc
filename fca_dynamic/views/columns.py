"""The members of a view as columns. Each is computed only if it is asked for."""

from __future__ import annotations

from abc import ABC, abstractmethod
from array import array
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from ..caching import cached
from ..io.listings.listing import Chunk
from ..kernel import Codes, MemberList, Rows, compacted, gather
from ..kernel.bits import set_of
from ..model.data import CodedLists
from .member_set import NamedMembers

_MOST_LINES = 1 << 14  # of a chunk
_MOST_NAMES = 1 << 17  # in the sets of a chunk, unless it has only one line


class MemberColumns(ABC):
    """Some members, known by their positions in a `MemberList`."""

    def __init__(self, named: NamedMembers[Any], listed: MemberList) -> None:
        self.named = named
        self.listed = listed

    def __len__(self) -> int:
        return len(self.listed)

    @abstractmethod
    def column(self, name: str, positions: Codes) -> Any:
        """Return the values that some members have in a column."""

    def chunks(self, names: Collection[str], order: Codes) -> Iterator[Chunk]:
        """Yield some columns of the members at some positions, in that order."""
        lengths = self.lengths(names)
        for start in range(0, len(order), _MOST_LINES):
            for positions in _short_enough(order[start : start + _MOST_LINES], lengths):
                yield Chunk(len(positions), {name: self.column(name, positions) for name in names})

    def lengths(self, names: Collection[str]) -> list[Codes]:
        """Return the sizes of the sets that can make a line of some columns long."""
        return [self.sizes]

    @cached
    def sizes(self) -> Codes:
        """The size of each premise or intent."""
        return self.listed.sizes()

    @cached
    def supports(self) -> Codes:
        """The number of objects that have each premise or intent."""
        counts = self.named.counts
        assert counts is not None
        if isinstance(counts, Rows):
            return self.named.counting.supports(self.listed, counts)
        return array("I", counts.supports(self.bit_sets(self.all_positions())))

    def all_positions(self) -> Codes:
        """Return the positions in their own order."""
        return array("I", range(len(self)))

    def bit_sets(self, positions: Iterable[int]) -> list[int]:
        """Return a few premises or intents as bit sets."""
        attributes, ends = self.listed.sets(array("I", positions))
        return [set_of(attributes[start:end]) for start, end in pairwise([0, *ends])]

    def properties(self, column: tuple[Codes, Codes]) -> CodedLists:
        """Put names to a column of sets of attributes."""
        names = self.named.names.listed
        return with_names(column, lambda attributes: map(names.__getitem__, attributes))


def with_names(
    column: tuple[Codes, Codes], names_of: Callable[[Codes], Iterable[str]]
) -> CodedLists:
    """Return a column of sets with the names of just the numbers that occur in it."""
    numbers, ends = column
    distinct, codes = compacted(numbers)
    return CodedLists(list(names_of(distinct)), codes, ends)


def _short_enough(positions: Codes, lengths: Sequence[Codes]) -> Iterator[Codes]:
    """Halve some positions until the sets of each part have few enough names."""
    names = sum(sum(gather(sizes, positions)) for sizes in lengths)
    if names <= _MOST_NAMES or len(positions) == 1:
        yield positions
        return
    middle = len(positions) // 2
    yield from _short_enough(positions[:middle], lengths)
    yield from _short_enough(positions[middle:], lengths)
