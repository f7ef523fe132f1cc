"""The Duquenne-Guigues basis from a canonical direct one, whole or after a change to that.

Rules are full implications, stored as `kernel.pairs` describes.
"""

from __future__ import annotations

from ..bits import Monitor, members
from ..pairs import join_pairs, pair_width, unpack_rules
from .chaining import grouped, saturate
from .family import Family
from .rows import Rows
from .sets import Sets


def closed_above(
    rows: Rows, rules: Sets, min_support: int, max_premise: int, monitor: Monitor
) -> Sets:
    """Return what a table leaves of some rules, as premises with their closures.

    A rule with too few rows leaves nothing. If its closure still has all its conclusions, that is
    all. Otherwise the closure is extended by each attribute that is frequent with it, and closed
    again, until it has them or has reached `max_premise`. So a frequent set that respects the
    result either respects the rule, or is closed.

    For example, let x → b and a, b → c be the rules. They give a, x → c, which so needs no rule of
    its own. Once a row with a and b lacks c, nothing would say that, but for the extension a, b, x.
    """
    found: dict[int, int] = {}

    def record(premise: int) -> int:
        monitor(1)
        found[premise] = rows.close(premise)
        return found[premise]

    for premise, conclusions in unpack_rules(rows.frequent(rules, min_support)):
        waiting = [record(premise)]
        seen = set()
        while waiting:
            closed = waiting.pop()
            if conclusions & ~closed and closed.bit_count() < max_premise and closed not in seen:
                seen.add(closed)
                others = members(rows.companions(closed, min_support) & ~closed)
                waiting += [record(closed | 1 << x) for x in others]
    return Sets(rules.width, join_pairs(rows.width, found.items()))


def rules_below(rules: Sets, others: Sets) -> Sets:
    """Return the rules that lie, with both sides, within the conclusions of one of some others."""
    half = rules.width // 2
    bounds = {closure << half | closure for _, closure in unpack_rules(others)}
    return Sets(rules.width, [rule for bound in bounds for rule in rules.within(bound).tolist()])


def cover_of_direct(direct: Family, max_premise: int, monitor: Monitor) -> Sets:
    """Return the Duquenne-Guigues basis, from a canonical direct basis with the same bounds.

    Every pseudo-closed set is a direct premise with all that the rules of smaller closures add to
    it. The compiled kernel looks only at the rules within each closure.
    """
    width = direct.width
    premises = [premise for premise, _ in unpack_rules(grouped(direct))]
    closed = join_pairs(width, [(premise, direct.consequences(premise)) for premise in premises])
    cover = saturate(width, Sets(pair_width(width)), Sets(pair_width(width), closed), monitor)
    short = [rule for rule in unpack_rules(cover) if rule[0].bit_count() <= max_premise]
    return Sets(cover.width, join_pairs(width, short))
