"""A list of a few rules that together explain a target.

Each row belongs to the *group* of the first rule that it meets, or else to the rest. Step by step,
the rule and the place in the list are taken that raise the log-likelihood of the groups most. So a
later rule can split a broad earlier one.
"""

from __future__ import annotations

from array import array
from functools import reduce
from math import erfc, sqrt
from operator import add, sub
from typing import NamedTuple

from ..kernel import Codes, MemberList, Rows
from ..kernel.bits import members, set_of
from .supports import Counting


class Chosen(NamedTuple):
    """A rule's premise, with the rows of its group and those of them that have the target."""

    premise: int
    rows: int
    both: int


class _Group(NamedTuple):
    """Some slots, and for each rule how many of them have its premise, and both of its sides."""

    premise: int
    slots: int
    sizes: Codes
    both: Codes

    def plus(self, other: _Group) -> _Group:
        sizes = array("I", map(add, self.sizes, other.sizes))
        both = array("I", map(add, self.both, other.both))
        return _Group(self.premise, self.slots | other.slots, sizes, both)

    def minus(self, other: _Group) -> _Group:
        sizes = array("I", map(sub, self.sizes, other.sizes))
        both = array("I", map(sub, self.both, other.both))
        return _Group(self.premise, self.slots ^ other.slots, sizes, both)


def summarize(
    rules: MemberList, target: int, rows: Rows, most: int, level: float, counting: Counting
) -> list[Chosen]:
    """Return up to `most` rules, ending where the p-value of the best gain is above `level`."""
    with_target = rows.extent(1 << target)

    def tally(group: _Group) -> tuple[int, int]:
        return group.slots.bit_count(), (group.slots & with_target).bit_count()

    def counted(premise: int, slots: int) -> _Group:
        part = rows if slots.bit_count() == len(rows) else rows.take(members(slots))
        sizes = counting.supports(rules, part)
        return _Group(premise, slots, sizes, counting.rule_supports(rules, part))

    def split(group: _Group, extent: int) -> tuple[_Group, _Group]:
        """Return the parts of a group inside and outside an extent. The smaller is counted."""
        inside, outside = group.slots & extent, group.slots & ~extent
        if inside.bit_count() <= outside.bit_count():
            taken = counted(group.premise, inside)
            return taken, group.minus(taken)
        left = counted(group.premise, outside)
        return group.minus(left), left

    groups = [counted(0, rows.extent(0))]
    while len(groups) <= most:
        gain, position, place = rules.best_insertion([(*tally(g), g.sizes, g.both) for g in groups])
        if not gain or erfc(sqrt(gain)) > level:  # the p-value of twice the gain, as chi-squared
            break
        premise = set_of(rules.sets(array("I", [position]))[0])
        extent = rows.extent(premise)
        taken = []
        for i, group in enumerate(groups[place:], place):
            if group.slots & extent:
                inside, groups[i] = split(group, extent)
                taken.append(inside)
        groups.insert(place, reduce(_Group.plus, taken)._replace(premise=premise))
        groups = [group for group in groups if group.slots or not group.premise]
    return [Chosen(group.premise, *tally(group)) for group in groups[:-1]]
