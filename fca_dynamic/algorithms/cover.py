"""The Duquenne-Guigues basis of any list of rules."""

from __future__ import annotations

from collections.abc import Mapping

from ..kernel import Family
from ..kernel.bits import members
from ..kernel.chain import ForwardChainer

Rules = Mapping[int, int]
"""Full implications: each premise with all its conclusions."""


def grouped(*families: Family) -> dict[int, int]:
    """Unit implications as full ones."""
    rules: dict[int, int] = {}
    for family in families:
        for d in members(family.conclusions):
            conclusion = 1 << d
            for premise in family.premises(d):
                rules[premise] = rules.get(premise, 0) | conclusion
    return rules


def minimum_cover(width: int, rules: Rules) -> dict[int, int]:
    """Each pseudo-closed set with its closure.

    A first pass keeps a rule only if the shorter ones kept do not give it, which discards most of a
    direct basis. Then, after Day, each premise is closed under the other rules, and a rule goes if
    that reaches its conclusions. Costs one closure a rule, and two more for each one kept.
    """
    chain, premises = ForwardChainer(width), []
    for premise in sorted(rules, key=int.bit_count):
        if rules[premise] & ~chain.close(premise):
            chain.append(premise, rules[premise])
            premises.append(premise)
    closures = {premise: chain.close(premise) for premise in premises}
    chain, dropped, cover = ForwardChainer(width, closures), 0, {}
    for i, (premise, closure) in enumerate(closures.items()):
        saturated = chain.close(premise, ignoring=dropped | 1 << i)
        if saturated == closure:
            dropped |= 1 << i
        else:
            cover[saturated] = closure
    return cover
