"""The compiled kernel takes members out as the Python one does."""

import random
from array import array
from fractions import Fraction

import pytest

from fca_dynamic.kernel.bits import set_of, unmonitored
from fca_dynamic.kernel.goal import Goal
from fca_dynamic.kernel.pairs import join_pairs, pair_width
from fca_dynamic.kernel.spelling import SpelledSets

from ..samples import needs_compiled
from .test_twins import compiled, on_both, some  # noqa: F401

pytestmark = needs_compiled
WIDTHS = [17, 64, 130, 700]


@pytest.fixture
def both(compiled):  # noqa: F811
    return lambda compute: on_both(compiled, compute)


def table_on(chance, pool, height):
    """Rows with many repeats, in which the last two attributes are rare."""
    shares = [0.6] * (len(pool) - 2) + [0.002] * 2
    rows = [
        set_of(a for a, share in zip(pool, shares, strict=True) if chance.random() < share)
        for _ in range(height // 2)
    ]
    return chance.choices(rows, [1 / rank for rank in range(1, len(rows) + 1)], k=height)


@pytest.mark.parametrize("width", WIDTHS)
@pytest.mark.parametrize("form", ["family", "sets", "pairs"])
def test_lists_of_members(both, width, form):
    chance = random.Random(width)
    pool = chance.sample(range(width), 12)
    sets = [some(chance, pool[3:], 5) for _ in range(200)]
    pairs = join_pairs(width, [(s, s | some(chance, pool, 4)) for s in set(sets)])
    row, wanted = some(chance, pool, 12) | sets[0], set_of(pool[:2])

    def compute(kernel):
        packed = {
            "family": kernel.Family(width, {d: sets[i::3] for i, d in enumerate(pool[:3])}),
            "sets": kernel.Sets(width, sets),
            "pairs": kernel.Sets(pair_width(width), pairs),
        }[form]
        listed = kernel.MemberList(packed, form == "pairs")
        order = listed.shortest_first()
        seen = [len(listed), listed.sizes(), order, listed.in_dictionary_order()]
        seen += [listed.sets(order), listed.conclusions(order), listed.sets(order[:0])]
        if form == "family":
            seen += [packed.sector_sizes(), kernel.PremiseIndex(listed).applying(row, wanted)]
            assert seen[-1]
        return seen

    both(compute)


@pytest.mark.parametrize("width", WIDTHS)
@pytest.mark.parametrize("counts_from", ["tree", "merged rows", "rows"])
def test_supports_and_extents(both, width, counts_from):
    chance = random.Random(width)
    pool = chance.sample(range(width), 17)
    table = table_on(chance, pool, 5000)
    premises = [set_of(a for a in pool[1:] if chance.random() < 0.3) for _ in range(9000)]
    support = 20

    def compute(kernel):
        rows = kernel.Rows(width, table).edited(dict.fromkeys(range(3, 700, 5)))
        everything = (1 << width) - 1
        tree = None
        if counts_from == "tree":
            root = kernel.CountTree(rows, support)
            goal = Goal(True, everything, Fraction(1), width)
            tree = root.joined([root.grow(rows, goal, everything, None, unmonitored)])
        sets = premises[: 300 if counts_from == "rows" else None]
        intents = kernel.MemberList(kernel.Sets(width, {rows.close(p) for p in sets} | {0}))
        rules = kernel.MemberList(kernel.Family(width, {pool[0]: sets}))
        of_intents = kernel.Supports(intents, rows, tree, support)
        of_rules = kernel.Supports(rules, rows, tree, support)
        supports = of_intents.of_sets(0, len(intents), unmonitored)
        by_support = kernel.order_by([(supports, False)])
        order = kernel.ExtentOrder(intents, rows).sorted(by_support, supports, unmonitored)
        return (
            order,
            supports,
            of_intents.maximal(support + 1, 0, len(intents), unmonitored),
            of_rules.of_sets(7, len(rules), unmonitored),
            of_rules.of_rules(0, len(rules), unmonitored),
            [kernel.extents(rows, intents, order[::40], exact) for exact in (False, True)],
        )

    order, *_ = both(compute)
    assert (len(order) >= 2000) == (counts_from != "rows")


@pytest.mark.parametrize("size", [0, 1, 500, 300_000])  # the last is sorted in two parts
def test_sorting_and_gathering(both, size):
    chance = random.Random(size)
    few = array("I", chance.choices(range(5), k=size))
    large = array("I", chance.choices([0, 7, 2**32 - 1], k=size))
    reals = array("d", chance.choices([-1.5, 0.0, 1e-300, 2.0], k=size))

    def compute(kernel):
        keys = [[(few, down)] for down in (False, True)] + [[(large, True)]]
        keys += [[(reals, True), (few, False)], [(few, True), (reals, False), (large, True)]]
        orders = list(map(kernel.order_by, keys))
        return orders, kernel.gather(large, orders[-1]), kernel.compacted(few)

    both(compute)


def test_lines_and_tuples(both):
    chance = random.Random(0)
    reals = [0.0, 1.0, -2.5, 1e-4, 9.9e-5, 1e15, 1e16, 123456789012345.0, 5e-324, 1 / 3]
    reals += [chance.random() * 10 ** chance.randint(-8, 18) for _ in range(2000)]
    sizes = chance.choices(range(4), k=len(reals))
    codes = array("I", chance.choices(range(3), k=sum(sizes)))
    ends = array("I", [sum(sizes[: i + 1]) for i in range(len(sizes))])
    sets = SpelledSets(codes, ends, "∅", ["A", "É", ""], ["a", "é", "\0"], "{", ", ", "}")
    counts = array("I", chance.choices([0, 9, 10, 2**32 - 1], k=len(reals)))
    pieces = [sets, " ", array("d", reals), " ", counts, list(map(str, sizes)), "\n"]

    def compute(kernel):
        names = [["a", "b", "c"], [1, (2,), None]]
        return kernel.join_lines(len(reals), pieces), [
            kernel.tuples_of(n, codes, ends) for n in names
        ]

    both(compute)


@pytest.mark.parametrize(
    "lists",
    [
        [],
        [["a", "long name", "é"], (), ("\ud800", "", "long name", "\ud800", "a")],
        [[5, "5", -1, 0, "", 5], [2**31 - 1]],
        [[2**31]],
        [["a", True]],
        [["a", None]],
        [["a", ["b"]]],
    ],
)
def test_coding_lists(both, lists):
    both(lambda kernel: kernel.code_lists(lists))


def test_positions_are_checked(compiled):  # noqa: F811
    listed = compiled.MemberList(compiled.Sets(4, [1, 2]))
    beyond = array("I", [2])
    for call in (
        lambda: listed.sets(beyond),
        lambda: compiled.gather(beyond, beyond),
        lambda: compiled.tuples_of(["a"], beyond, array("I", [1])),
        lambda: compiled.tuples_of(["a"], array("I", [0]), beyond),
        lambda: compiled.join_lines(2, [["a"]]),
        lambda: compiled.Supports(listed, compiled.Rows(4, [1]), None, 0).of_sets(0, 3, None),
        lambda: compiled.Supports(listed, compiled.Rows(3, [1]), None, 0),
    ):
        with pytest.raises(ValueError):
            call()
