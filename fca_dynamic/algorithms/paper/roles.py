"""Section 2: which attributes a system keeps, and what the others are equivalent to."""

from __future__ import annotations

from collections import defaultdict
from functools import reduce
from operator import or_

from ...caching import cached
from ...kernel import Family, Rows, SingleClosures
from ...kernel.bits import full_mask, members
from .order import Closure, Order

DIRECT, D = KINDS = ("canonical-direct", "d")
ORIGINAL, REDUCED, STANDARD = SYSTEMS = ("original", "reduced", "standard")


class AttributeRoles:
    """What a basis of some kind and system must know about single attributes.

    `kept` are the attributes of the system, and `sources` those of them that may stand in a premise
    of two or more.

    The canonical direct basis of the original system needs no order and does not pay for one: its
    `order` is `None`.

    `of` and `revised` serve where there is no table, and ask for one closure at a time. `of_rows`
    and `revised_in_rows` give the same from a table, in time that follows its crosses.
    """

    def __init__(self, kind: str, system: str, width: int, order: Order | None, kept: int) -> None:
        self.kind = kind
        self.system = system
        self.width = width
        self.everything = (1 << width) - 1
        self.order = order
        self.kept = kept
        self.sources = kept
        self._without_order: dict[int, int] = {}  # the equivalences of `widened` roles
        if order and kind == D:
            self.sources &= order.representatives

    @cached
    def below(self) -> tuple[int, ...] | None:
        """The order that refines premises, or `None` where there is none."""
        order = self.order
        return order.below if order and self.kind == D and any(order.below) else None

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

    @classmethod
    def of_rows(cls, kind: str, system: str, rows: Rows) -> AttributeRoles:
        """Find the roles in a table."""
        kept = full_mask(rows.width)
        if (kind, system) == (DIRECT, ORIGINAL):
            return cls(kind, system, rows.width, None, kept)
        order = Order(SingleClosures.of_rows(rows))
        if system != ORIGINAL:
            kept = order.representatives
        if system == STANDARD:
            kept &= ~order.closures.reducible(rows, kept)
        return cls(kind, system, rows.width, order, kept)

    def revised_in_rows(self, rows: Rows, edited: int) -> AttributeRoles:
        """Return the roles in a table whose new and lost rows lie within `edited`, or `self`."""
        old = self.order
        if not old:
            return self
        order = old.updated(old.closures.revised(rows, edited))
        kept = full_mask(rows.width) if self.system == ORIGINAL else order.representatives
        if self.system == STANDARD:
            closures = order.closures
            doubtful = closures.differing(old.closures) | closures.resting_on(edited)
            if order.constants != old.constants:
                doubtful = kept
            kept &= (self.kept | doubtful) & ~closures.reducible(rows, doubtful)
        if order is old and kept == self.kept:
            return self
        return AttributeRoles(self.kind, self.system, rows.width, order, kept)

    def keeping(self, kept: int) -> AttributeRoles:
        """Return the same roles for a system that keeps other attributes."""
        return AttributeRoles(self.kind, self.system, self.width, self.order, kept)

    def widened(self, width: int, dropped: dict[int, int]) -> AttributeRoles:
        """Return the roles with more attributes that are only concluded, or else are `dropped`."""
        roles = AttributeRoles(self.kind, self.system, width, None, self.kept)
        roles._without_order = self.equivalences | dropped
        return roles

    @cached
    def equivalences(self) -> dict[int, int]:
        """Map each dropped attribute to the maximal kept attributes that it implies."""
        return spread(self.stand_ins(self.everything))

    def stand_ins(self, among: int) -> dict[int, int]:
        """Return the equivalences of some attributes, as the dropped ones for each kept set."""
        order = self.order
        dropped = among & self.everything & ~self.kept
        found: dict[int, int] = {}
        for a, kept in self._without_order.items():
            if among >> a & 1:
                found[kept] = found.get(kept, 0) | 1 << a
        while order and dropped:
            a = dropped.bit_length() - 1
            alike = order.alike(a) & dropped
            found[order.maximal(order.closures.down(a) & self.kept)] = alike
            dropped ^= alike
        return found

    def with_equivalents(self, known: int) -> int:
        """Return a set with all that one pass through the equivalences adds."""
        order = self.order
        dropped = self.everything ^ self.kept
        if not order or not dropped:
            return self.equivalence_implications.consequences(known)
        # A set stands in only for what is alike to one of its members, or has just them below it.
        near = reduce(or_, map(order.closures.down, members(known)), order.constants)
        resting = members(order.closures.resting_on(near | dropped) & dropped)
        near = reduce(or_, map(order.alike, resting), near)
        result = known
        for kept, stood_for in self.stand_ins(near).items():
            if stood_for & known:
                result |= kept
            if not kept & ~known:
                result |= stood_for
        return result

    def with_other_equivalence(self, old: AttributeRoles) -> int:
        """Return all attributes whose equivalence may differ from that in some earlier roles."""
        if self is old or self.system == ORIGINAL:
            return 0
        if not self.order or not old.order:
            return self.everything
        closures = self.order.closures
        return closures.above(closures.differing(old.order.closures) | self.kept ^ old.kept)

    @cached
    def equivalence_implications(self) -> Family:
        """The equivalences as implications."""
        return directions_of(self.equivalences, self.width)

    def short_implications(self, among: int, targets: int = -1) -> Family:
        """Return the implications from the empty premise, and from single attributes `among`."""
        assert self.order
        variable = self.kept & ~self.order.constants
        sectors = defaultdict(list, {c: [0] for c in members(self.kept ^ variable)})
        concluded = variable & targets
        for a in members(among & variable & self.order.closures.above(concluded)):
            for d in members(self.order.closures.down(a) & concluded & ~(1 << a)):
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
            in_premises |= new_order.closures.differing(old_order.closures)
        return in_premises, as_conclusions


def spread(stand_ins: dict[int, int]) -> dict[int, int]:
    """Map each dropped attribute, in ascending order, to the kept set that stands in for it."""
    return dict(sorted((a, kept) for kept, dropped in stand_ins.items() for a in members(dropped)))


def directions_of(equivalences: dict[int, int], width: int) -> Family:
    """Return each equivalence a ↔ B as implications: B → a and, for each b of B, a → b."""
    sectors = defaultdict(list)
    for a, equivalent in equivalences.items():
        sectors[a].append(equivalent)
        for b in members(equivalent):
            sectors[b].append(1 << a)
    return Family(width, sectors)
