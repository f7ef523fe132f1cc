"""What the package is compared with, on the same footing as its Python kernel: sets are ints."""

from fca_dynamic.kernel.bits import members


def naive_update(implications, new_set, everything):
    """The paper's: the body-building formula, then each implication against each other."""
    outside = [1 << x for x in members(everything & ~new_set)]
    drafts = []
    for premise, d in implications:
        if premise & ~new_set or new_set >> d & 1:
            drafts.append((premise, d))
        else:
            drafts += [(premise | x, d) for x in outside if x != 1 << d]
    result = []
    for premise, d in drafts:
        for other, e in drafts:
            if e == d and other & premise == other and other != premise:
                break
        else:
            result.append((premise, d))
    return result


def naive_update_by_sector(sectors, new_set, everything):
    """A stronger baseline: the same within each sector, and only where something broke."""
    result = {}
    for d, premises in sectors.items():
        broken = [] if new_set >> d & 1 else [p for p in premises if not p & ~new_set]
        if broken:
            outside = [1 << x for x in members(everything & ~new_set & ~(1 << d))]
            drafts = [p for p in premises if p & ~new_set] + [
                p | x for p in broken for x in outside
            ]
            premises = []
            for p in drafts:
                for other in drafts:
                    if other & p == other and other != p:
                        break
                else:
                    premises.append(p)
        result[d] = premises
    return result


def wild_update(rules, new_set, everything):
    """The naive update on full implications: each premise with all its conclusions."""
    drafts = {}
    outside = [1 << x for x in members(everything & ~new_set)]
    for premise, conclusions in rules.items():
        if not premise & ~new_set and (lost := conclusions & ~new_set):
            conclusions ^= lost
            for x in outside:
                if lost & ~x:
                    drafts[premise | x] = drafts.get(premise | x, 0) | lost & ~x
        if conclusions:
            drafts[premise] = drafts.get(premise, 0) | conclusions
    result = {}
    for premise, conclusions in drafts.items():
        for other in drafts:
            if other & premise == other and other != premise:
                conclusions &= ~drafts[other]
                if not conclusions:
                    break
        else:
            result[premise] = conclusions
    return result
