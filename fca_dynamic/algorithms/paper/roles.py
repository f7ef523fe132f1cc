"""Section 2: which attributes a system keeps, and what the others are equivalent to."""

from __future__ import annotations

from collections import defaultdict

from ...caching import cached
from ...kernel import Family
from ...kernel.bits import members
from .order import Closure, Order

DIRECT, D = KINDS = ("canonical-direct", "d")
ORIGINAL, REDUCED, STANDARD = SYSTEMS = ("original", "reduced", "standard")


class AttributeRoles:
    """What a basis of some kind and system must know about single attributes.

    `kept` are the attributes of the system, and `sources` those of them that may stand in a premise
    of two or more. `below` is the order that refines premises, or `None` where there is none.

    The canonical direct basis of the original system needs no order and does not pay for one: its
    `order` is `None`.
    """

    def __init__(self, kind: str, system: str, width: int, order: Order | None, kept: int) -> None:
        self.kind = kind
        self.system = system
        self.width = width
        self.everything = (1 << width) - 1
        self.order = order
        self.kept = kept
        self.sources = kept
        self.below: tuple[int, ...] | None = None
        if order and kind == D:
            self.sources &= order.representatives
            self.below = order.below if any(order.below) else None

    @classmethod
    def of(
        cls, kind: str, system: str, width: int, close: Closure, order: Order | None = None
    ) -> AttributeRoles:
        """Find the roles under a closure operator, whose `order` may be known already."""
        kept = (1 << width) - 1
        if (kind, system) == (DIRECT, ORIGINAL):
            return cls(kind, system, width, None, kept)
        order = order or Order.of(width, close)
        if system != ORIGINAL:
            kept = order.representatives
        if system == STANDARD:
            kept &= ~order.reducible(close)
        return cls(kind, system, width, order, kept)

    def revised(self, close: Closure, edited: int) -> AttributeRoles:
        """Return the roles after the set `edited` came or went, or `self` if nothing differs."""
        if not self.order:
            return self
        order = self.order.revised(close, edited)
        new = AttributeRoles.of(self.kind, self.system, self.width, close, order)
        return self if order is self.order and new.kept == self.kept else new

    def keeping(self, kept: int) -> AttributeRoles:
        """Return the same roles for a system that keeps other attributes."""
        return AttributeRoles(self.kind, self.system, self.width, self.order, kept)

    def widened(self, width: int, dropped: dict[int, int]) -> AttributeRoles:
        """Return the roles with more attributes that are only concluded, or else are `dropped`."""
        roles = AttributeRoles(self.kind, self.system, width, None, self.kept)
        roles.equivalences = self.equivalences | dropped
        return roles

    @cached
    def equivalences(self) -> dict[int, int]:
        """Map each dropped attribute to the maximal kept attributes that it implies."""
        order = self.order
        if not order:
            return {}
        dropped = members(self.everything ^ self.kept)
        return {a: order.maximal(order.down[a] & self.kept) for a in dropped}

    @cached
    def equivalence_implications(self) -> Family:
        """The equivalences as implications: B → a and, for each b of B, a → b."""
        sectors = defaultdict(list)
        for a, equivalent in self.equivalences.items():
            sectors[a].append(equivalent)
            for b in members(equivalent):
                sectors[b].append(1 << a)
        return Family(self.width, sectors)

    def short_implications(self, among: int) -> Family:
        """Return the implications from the empty premise, and from single attributes `among`."""
        assert self.order
        variable = self.kept & ~self.order.constants
        sectors = defaultdict(list, {c: [0] for c in members(self.kept ^ variable)})
        for a in members(among & variable):
            for d in members(self.order.down[a] & variable ^ 1 << a):
                sectors[d].append(1 << a)
        return Family(self.width, sectors)

    def changed_since(self, old: AttributeRoles) -> tuple[int, int]:
        """Return the attributes with another role than in `old`: in premises, and concluded."""
        if self is old:
            return 0, 0
        in_premises = as_conclusions = self.kept ^ old.kept
        if self.kind == D and self.order and old.order:
            new_order = self.order
            old_order = old.order
            as_conclusions |= new_order.constants ^ old_order.constants
            in_premises |= as_conclusions | self.sources ^ old.sources
            for a in range(self.width):
                if (
                    new_order.down[a] != old_order.down[a]
                    or new_order.below[a] != old_order.below[a]
                ):
                    in_premises |= 1 << a
        return in_premises, as_conclusions
