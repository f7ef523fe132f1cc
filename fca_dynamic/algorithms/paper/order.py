"""The order that single attributes impose: y >= x when y -> x."""

from __future__ import annotations

from collections.abc import Callable

from ...caching import cached
from ...kernel import SingleClosures
from ...kernel.bits import members, union

Closure = Callable[[int], int]


class Order:
    """The closures of the empty set and of each attribute, and what follows from them.

    `down` and `below` take memory by the square of the width. So what serves a wide table asks
    `closures` for the few sets that it needs.
    """

    def __init__(self, closures: SingleClosures) -> None:
        self.closures = closures
        self.constants = closures.constants
        self.representatives = closures.representatives

    @classmethod
    def of(cls, width: int, close: Closure) -> Order:
        """Find the order of a closure operator, at the cost of one closure an attribute."""
        return cls(SingleClosures(close(0), [close(1 << a) for a in range(width)]))

    @cached
    def down(self) -> tuple[int, ...]:
        """The closure of each attribute."""
        return tuple(map(self.closures.down, range(self.closures.width)))

    @cached
    def below(self) -> tuple[int, ...]:
        """What is strictly below each attribute."""
        return tuple(map(self.closures.below, range(self.closures.width)))

    def revised(self, close: Closure, edited: int) -> Order:
        """Return the order after the set `edited` came or went. Only its members are affected."""
        down = list(self.down)
        for a in members(edited):
            down[a] = close(1 << a)
        return self.updated(SingleClosures(close(0), down))

    def updated(self, closures: SingleClosures) -> Order:
        """Return the order of some later closures, which is `self` if they are the same."""
        is_same = closures.constants == self.constants and not closures.differing(self.closures)
        return self if is_same else Order(closures)

    def down_set(self, attributes: int) -> int:
        """Return all that single members of `attributes` imply, constants included."""
        return self.constants | union(self.down, attributes)

    def alike(self, a: int) -> int:
        """Return the attributes with the same closure as `a`."""
        return self.closures.down(a) ^ self.closures.below(a)

    def maximal(self, attributes: int) -> int:
        """Return the members of `attributes` that are below no other."""
        return self.closures.maximal(attributes)

    def minimal(self, attributes: int) -> int:
        """Return the members of `attributes` that are above no other."""
        return sum([1 << a for a in members(attributes) if not self.below[a] & attributes])

    def reducible(self, close: Closure) -> int:
        """Return the representatives that follow from what is strictly below them."""
        return sum(
            1 << a
            for a in members(self.representatives)
            if self.below[a] != self.constants and close(self.below[a]) >> a & 1
        )
