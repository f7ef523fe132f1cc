"""The order that single attributes impose: y >= x when y -> x."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ...kernel.bits import members, union

Closure = Callable[[int], int]


class Order:
    """The closures of the empty set and of each attribute, and what follows from them."""

    __slots__ = ("below", "constants", "down", "representatives")

    def __init__(self, constants: int, down: Sequence[int]) -> None:
        classes: dict[int, int] = {}
        for a, closure in enumerate(down):
            classes[closure] = classes.get(closure, 0) | 1 << a
        self.constants = constants
        self.down = tuple(down)
        self.below = tuple([closure & ~classes[closure] for closure in down])
        self.representatives = sum([alike & -alike for alike in classes.values()]) & ~constants

    @classmethod
    def of(cls, width: int, close: Closure) -> Order:
        """Find the order of a closure operator, at the cost of one closure an attribute."""
        return cls(close(0), [close(1 << a) for a in range(width)])

    def revised(self, close: Closure, edited: int) -> Order:
        """Return the order after the set `edited` came or went. Only its members are affected."""
        down = list(self.down)
        for a in members(edited):
            down[a] = close(1 << a)
        constants = close(0)
        same = constants == self.constants and tuple(down) == self.down
        return self if same else Order(constants, down)

    def down_set(self, attributes: int) -> int:
        """Return all that single members of `attributes` imply, constants included."""
        return self.constants | union(self.down, attributes)

    def alike(self, a: int) -> int:
        """Return the attributes with the same closure as `a`."""
        return self.down[a] ^ self.below[a]

    def maximal(self, attributes: int) -> int:
        """Return the members of `attributes` that are below no other."""
        return attributes & ~union(self.below, attributes)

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
