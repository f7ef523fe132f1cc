"""The compiled kernel gives what the Python one does, with each set of instructions."""

import csv
import importlib
import io
import random
from array import array
from fractions import Fraction
from functools import reduce
from itertools import pairwise, product
from operator import or_
from types import SimpleNamespace

import pytest

from fca_dynamic import KERNEL
from fca_dynamic.kernel.bits import members, set_of, union, unmonitored
from fca_dynamic.kernel.goal import Goal
from fca_dynamic.kernel.pairs import join_pairs, pair_width
from fca_dynamic.kernel.python import extensions as python_extensions
from fca_dynamic.kernel.python import family as python_family
from fca_dynamic.kernel.python import rows as python_rows
from fca_dynamic.kernel.python import search as python_search

from ..samples import needs_compiled

pytestmark = needs_compiled
WIDTHS = [1, 9, 20, 63, 64, 65, 128, 129, 200, 700]
INSTRUCTIONS = ["portable", "avx2", "avx512"]


def use_instructions(level):
    return importlib.import_module("fca_dynamic.kernel._compiled").use_instructions(level)


def instructions_of_this_processor():
    best = use_instructions(len(INSTRUCTIONS)) if KERNEL == "compiled" else 0
    return INSTRUCTIONS[: best + 1]


@pytest.fixture(params=instructions_of_this_processor())
def compiled(request):
    use_instructions(INSTRUCTIONS.index(request.param))
    yield importlib.import_module("fca_dynamic.kernel._compiled")
    use_instructions(len(INSTRUCTIONS))


def listed(family):
    return {d: family.premises(d) for d in members(family.conclusions)}, len(family)


def some(chance, pool, most):
    return set_of(chance.sample(pool, chance.randint(0, min(most, len(pool)))))


def order_on(chance, pool, width):
    below = [0] * width
    for i, a in enumerate(pool):
        for b in members(some(chance, pool[:i], 1)):
            below[a] |= 1 << b | below[b]
    return below


@pytest.mark.parametrize("width", WIDTHS)
@pytest.mark.parametrize(("size", "longest"), [(20, 3), (3000, 6), (700, 19)])
def test_families(compiled, width, size, longest):
    chance = random.Random(width + size)
    pool = chance.sample(range(width), min(width, 24))
    below, everything = order_on(chance, pool, width), (1 << width) - 1

    def twins(count):
        sectors = {
            d: [some(chance, pool, longest) & ~(1 << d) for _ in range(count)] for d in pool[:2]
        }
        return compiled.Family(width, sectors), python_family.Family(width, sectors)

    families = twins(size)
    for _ in range(3):  # enough scans for summaries, and enough edits for overlays
        others = twins(size // 10)
        within, besides = some(chance, pool, 20), some(chance, pool, 5)
        seeds, outside = some(chance, pool, 9), everything ^ within
        positions = [a + 1 if chance.random() < 0.95 else -1 for a in range(width)]
        options = [1 << a | (some(chance, pool, 1) if a in pool[:3] else 0) for a in range(width)]
        results = []
        for family, other in zip(families, others, strict=True):
            broken = family.select(everything, within)
            rivals = family.competing_premises(broken, outside, besides & within)
            edited = family.replace(family - (family - other), other - family)
            made = [
                broken,
                rivals,
                broken.sized(2, 4).extend(outside & set_of(pool), rivals),
                family.select(1 << pool[0], within, seeds & within),
                family.select(everything, within, seeds & outside),
                family.sized(0, 1),
                family.refined(other.sized(2, width)),
                family.refined(family.sized(3, width), below),
                family.maximal(below),
                other.substitute(options),
                family.redirect({pool[-1]: pool[0]}),
                family.renumber(positions, width + 1),
                family | other,
                family - edited,
                edited - family,
                type(family).frombytes(width, edited.tobytes()),
                edited.resized(width + 70),
                edited.resized(width // 2 + 1),
                edited,
            ]
            facts = (
                edited.tobytes(),
                edited.consequences(besides),
                [edited.has(p, pool[0]) for p in other.premises(pool[0])],
            )
            results.append((list(map(listed, made)), facts, edited))
        assert results[0][:2] == results[1][:2]
        families = results[0][2], results[1][2]


@pytest.mark.parametrize("width", WIDTHS)
@pytest.mark.parametrize(
    ("count", "usable", "density"), [(0, 5, 0.5), (25, 12, 0.5), (1500, 15, 0.45), (6, 200, 0.1)]
)
def test_rows_and_search(compiled, width, count, usable, density):
    chance = random.Random(width + count)
    pool = chance.sample(range(width), min(width, usable))
    table = [set_of(a for a in pool if chance.random() < density) for _ in range(count)]
    added, sets = (
        [some(chance, pool, 9) for _ in range(3)],
        [some(chance, pool, 3) for _ in range(9)],
    )
    below, targets, within = order_on(chance, pool, width), set_of(pool[:2]), set_of(pool)
    longest = width if usable < 100 else 2
    queries = [
        (targets, within, None, None, 0, longest),
        (targets, within, None, below, 2, 4),
        (targets, within, within & sets[0], None, 0, 2),
        (targets, within & ~sets[1], sets[1], below, 0, longest),
    ]
    results = []
    for rows_of, search in (
        (compiled.Rows, compiled.Search),
        (python_rows.Rows, python_search.Search),
    ):
        rows = rows_of(width, table).edited(
            dict(enumerate([None, added[0], None][:count])) | dict(enumerate(added, count))
        )
        found = [search(rows, *query).run(targets) for query in queries]
        shares = [search(rows, *queries[0]).run(targets, i, 3) for i in range(3)]
        assert sum(map(len, shares)) == len(found[0])
        assert listed(shares[0] | shares[1] | shares[2]) == listed(found[0])
        found += [
            rows.supported(found[0], 1),
            rows.witnessed(found[0], below),
            rows.confident(found[3], 1, Fraction(2, 3)),
        ]
        assert rows_of.frombytes(width, rows.tobytes()).tolist() == rows.tolist()
        results.append(
            (
                list(map(listed, found)),
                (
                    rows.tolist(),
                    rows.tobytes(),
                    len(rows),
                    rows.slots,
                    rows.crosses,
                    rows.counts(within),
                ),
                [(rows.extent(s), rows.having(s), rows.having(s, sets[0])) for s in sets],
                rows.supports(sets),
                rows.counts_between(
                    1 << pool[0], within, sorted([1, count // 64 * 64, rows.slots])
                ),
                [
                    (negated.tolist(), negated.having(1 << place), negated.slots, negated.crosses)
                    for place in (pool[0], width)
                    for negated in [rows.with_negation(pool[0], place)]
                ],
                list(map(rows.close, sets)),
            )
        )
    assert results[0] == results[1]


def on_both(compiled, compute):
    """Check that `compute(kernel)` gives the same with either kernel, and return that."""
    names = "cells chaining count_tree derive family intents mining neighbours pseudo_intents rows"
    names += (
        " agreements closures columns cover geometry member_list search sets significance supports"
    )
    python = SimpleNamespace()
    for name in names.split():
        vars(python).update(vars(importlib.import_module(f"fca_dynamic.kernel.python.{name}")))
    result = compute(compiled)
    assert result == compute(python)
    return result


@pytest.mark.parametrize("width", WIDTHS)
def test_rules(compiled, width):
    chance = random.Random(width)
    pool = chance.sample(range(width), min(width, 10))
    rules = {
        some(chance, pool, 3) | 1 << chance.choice(pool): some(chance, pool, 2) for _ in range(14)
    }
    sets = [some(chance, pool, 3) for _ in range(9)]
    rules[0] = (1 << width) - 1 ^ set_of(pool)  # or the others would make the models too many

    def compute(kernel):
        cover = kernel.minimum_cover(
            width, kernel.Sets(pair_width(width), join_pairs(width, rules.items())), unmonitored
        )
        chainer, family = (
            kernel.ForwardChainer(width, cover),
            kernel.derive(width, cover, {d: 1 << d for d in pool}, None, unmonitored),
        )
        false = kernel.Family(width, {d: [s & ~(1 << d) for s in sets] for d in pool})
        return (
            cover.tobytes(),
            listed(family),
            kernel.grouped(family).tolist(),
            list(map(chainer.close, sets)),
            chainer.counterexamples(false, 2, unmonitored),
            sorted(kernel.irreducible_models(width, cover, unmonitored)),
        )

    on_both(compiled, compute)


@pytest.mark.parametrize("width", WIDTHS)
@pytest.mark.parametrize(
    ("count", "usable", "density", "floor"),
    [(0, 5, 0.5, 0), (30, 11, 0.5, 0), (5000, 8, 0.3, 40), (7, 200, 0.3, 1)],
)
def test_lattices(compiled, width, count, usable, density, floor):
    chance = random.Random(width + count)
    pool, everything = chance.sample(range(width), min(width, usable)), (1 << width) - 1
    table = [set_of(a for a in pool if chance.random() < density) for _ in range(count)]
    row = some(chance, pool, 9)

    def compute(kernel):
        rows = kernel.Rows(width, [0, *table]).edited({0: None})
        intents = kernel.IntentSearch(rows, everything, floor).run(
            everything, unmonitored
        ) | kernel.Sets(width, [everything])
        sample = intents.tolist()[:: 1 + len(intents) // 20]
        return (
            intents.tolist(),
            intents.within(row).tolist(),
            intents.containing(sample[1:3]).tolist(),
            rows.frequent(intents, 3).tolist(),
            intents.renumber([a - 1 for a in range(width)], width + 1).tolist(),
            [
                (
                    sorted(kernel.upper_neighbours(rows, b)),
                    sorted(kernel.lower_neighbours(rows, b, floor)),
                )
                for b in sample
            ],
            kernel.count_edges(rows, intents, floor, 1, 3, unmonitored),
            kernel.with_closures(rows, kernel.Sets(width, [row, 0]), unmonitored).tolist(),
            kernel.intents_needing(rows, row, unmonitored).tolist(),
            kernel.IntentSearch(rows, row | rows.close(0), floor + 1)
            .run(row, unmonitored)
            .tolist(),
            kernel.pseudo_intents(
                rows, everything, floor, 3 if usable > 20 else width, 10**9, unmonitored
            ).tolist(),
        )

    on_both(compiled, compute)


@pytest.mark.parametrize("width", [9, 65, 200])
@pytest.mark.parametrize(
    ("count", "density", "floor"), [(40, 0.5, 2), (3000, 0.3, 20), (40_000, 0.03, 10)]
)
@pytest.mark.parametrize("confidence", [Fraction(1), Fraction(3, 5)])
def test_mining(compiled, width, count, density, floor, confidence):
    """The sizes make the compiled kernel count on whole columns, on samples and on projections."""
    chance = random.Random(width + count)
    pool = chance.sample(range(width), min(width, 10 if density > 0.1 else 40))
    table = [
        set_of(a for i, a in enumerate(pool) if chance.random() < density + 0.5 / (1 + i))
        for _ in range(count)
    ]
    table = [row | 1 << pool[3] if row >> pool[5] & row >> pool[1] & 1 else row for row in table]
    everything = (1 << width) - 1

    def compute(kernel):
        rows, found = kernel.Rows(width, table), []
        for tasks, shares in (
            ([(0, everything, everything)], 3),
            ([(0, set_of(pool[:6]), set_of(pool[2:]))], 1),
        ):
            parts = [
                kernel.mine(rows, tasks, floor, confidence, 3, share, shares, unmonitored)
                for share in range(shares)
            ]
            mined = reduce(or_, parts)
            found.append(listed(mined - mined.refined(mined)))
        seeded = kernel.mine(
            rows, [(1 << pool[5], everything, everything)], floor, confidence, 3, 0, 1, unmonitored
        )
        return found, listed(seeded - seeded.refined(seeded))

    assert on_both(compiled, compute)[0][0][1]


def test_nothing_ill_formed_gets_in(compiled):
    family, rows = compiled.Family(3, {0: [2]}), compiled.Rows(3, [1])
    for call in [
        lambda: compiled.Family(0),
        lambda: compiled.Family(3, {3: [1]}),
        lambda: compiled.Family(3, {0: [8]}),
        lambda: compiled.Family(3, {0: [-1]}),
        lambda: compiled.Family.frombytes(3, b"\0\2\3\0\2\0"),
        lambda: compiled.Family.frombytes(3, b"\0\1\1\0"),
        lambda: compiled.Family.frombytes(9, b"\0\2\2\0"),
        lambda: family | compiled.Family(70),
        lambda: family.premises(3),
        lambda: family.maximal([0]),
        lambda: family.renumber([0, 1, 5], 3),
        lambda: rows.edited({5: 1}),
        lambda: rows.row(1),
        lambda: compiled.Rows.frombytes(3, b"\4\0"),
        lambda: compiled.Rows.frombytes(3, b"\1"),
        lambda: compiled.ForwardChainer(3, compiled.Sets(128, [8])),
        lambda: rows.close(1 << 200),
    ]:
        with pytest.raises((ValueError, OverflowError)):
            call()


@pytest.mark.parametrize("letter", ["a", "é", "ł", "\U0001f34e"])
def test_cells_are_split_as_the_csv_module_splits_them(letter):
    compiled, chance = importlib.import_module("fca_dynamic.kernel._compiled"), random.Random(0)
    for length in [*range(12)] * 30 + [50_000]:
        text = "".join(chance.choices(f"{letter}bc ;;\r\n", k=length))
        data = text.encode()
        values, codes, ends = on_both(compiled, lambda k, data=data: k.code_items(data, ";", 10**6))
        found = [[values[code] for code in codes[a:b]] for a, b in pairwise([0, *ends])]
        rows = csv.reader(io.StringIO(text, newline=""), delimiter=";")
        assert found == [list(filter(None, cells)) for cells in rows]


@pytest.mark.parametrize("width", [9, 130, 700])
def test_empty_columns_go_and_rows_have_hashes(compiled, width):
    chance = random.Random(width)
    used = sorted(chance.sample(range(width), width // 2))
    table = [chance.sample(range(len(used)), chance.randint(0, 3)) for _ in range(5000)]
    keys = array("I", [chance.getrandbits(32) for _ in used])

    def compute(kernel):
        wide = kernel.Rows(width, [set_of(used[a] for a in row) for row in table])
        rows = wide.edited({7: None}).without_empty((1 << width) - 1 ^ set_of(used))
        plain = kernel.Rows(len(used), map(set_of, table)).edited({7: None})
        columns = [[r.extent(1 << a) for a in range(len(used))] for r in (rows, plain)]
        assert (rows.tolist(), rows.close(1), columns[0]) == (
            plain.tolist(),
            plain.close(1),
            columns[1],
        )
        hashes = rows.hashes(keys)
        assert len(set(hashes)) == len(set(rows.tolist()))
        return list(hashes), kernel.hash_records([(hashes, array("I", range(len(hashes))))] * 2)

    on_both(compiled, compute)


def test_dense_blocks_made_at_once_are_edited_like_others(compiled):
    chance = random.Random(0)
    codes = [array("I", chance.choices(range(3), k=9000)) for _ in range(3)]
    labels = [[[4], [], [0, 5]], [[1], [2], [1]], [[], [3], [4]]]

    def compute(kernel):
        rows = kernel.Rows.fromcolumns(7, 9000, zip(codes, labels, strict=True))
        edited = rows.edited({0: None, 5000: 64, 8999: 3})
        joined = rows.take(range(4096)).edited({7: None}).appended(rows).edited({4100: 1})
        return [
            (r.tolist(), r.crosses, [list(r.having(1 << a)) for a in range(7)], r.close(32))
            for r in (rows, edited, joined)
        ]

    on_both(compiled, compute)


@pytest.mark.parametrize("width", [9, 70, 700])
@pytest.mark.parametrize(
    ("intents", "confidence"), [(True, 1), (False, 1), (False, Fraction(2, 3))]
)
def test_count_trees(compiled, width, intents, confidence):
    """Both kernels write the same counts, and an updated tree finds what a fresh one does."""
    chance = random.Random(width)
    pool = chance.sample(range(width), min(width, 14))
    weights = [1 / (rank + 1) for rank in range(len(pool))]
    table = [set_of(chance.choices(pool, weights, k=chance.randint(0, 6))) for _ in range(700)]
    table = [row | (row >> pool[3] & 1) << pool[2] for row in table]  # one exact rule
    everything = (1 << width) - 1
    targets = everything if intents else set_of(pool[::2])
    goal = Goal(intents, targets, Fraction(confidence), width if intents else 4)

    def compute(kernel):
        def grown(rows, support, old=None, edit=None):
            root = kernel.CountTree(rows, support, old)
            halves = set_of(pool[:5]), everything & ~set_of(pool[:5])
            return root.joined([root.grow(rows, goal, half, edit, unmonitored) for half in halves])

        def found(tree):
            first, second = (tree.difference(None, goal, i, 2, unmonitored)[1] for i in (0, 1))
            return first | second

        rows = kernel.Rows(width, table[:400])
        tree = grown(rows, 8)
        seen, current, start = [], found(tree), 400
        for come, go, support in (1, 0, 8), (0, 1, 8), (60, 60, 8), (150, 3, 5), (9, 200, 11):
            slots = rows.slots_between(0, go)
            added = kernel.Rows(width, table[start : start + come])
            edit = tree, rows.take(slots), added
            rows, start = rows.edited(dict.fromkeys(slots)).appended(added), start + come
            old, tree = tree, grown(rows, support, tree, edit)
            went, came = tree.difference(old, goal, 0, 1, unmonitored)
            current = (current - went) | came
            root = kernel.CountTree(rows, support, tree)
            fresh = root.joined([root.grow(rows, goal, everything, None, unmonitored)])
            assert current.tobytes() == found(fresh).tobytes() == found(tree).tobytes() != b""
            tree = kernel.CountTree.frombytes(width, tree.tobytes())
            seen.append((len(tree), tree.tobytes()))
        return seen

    on_both(compiled, compute)


def test_counts_of_attributes_that_gain_many_rows_at_once(compiled):
    """A tall table has many rare attributes, and each batch brings a few of them in a burst."""
    chance = random.Random(3)
    width, support = 200, 40
    goal = Goal(True, (1 << width) - 1, Fraction(1), width)

    def batch(size, in_fashion):
        favoured = [a for a in in_fashion for _ in range(4)]
        rare = [*range(3, width), *favoured]
        return [some(chance, range(3), 3) | some(chance, rare, 2) for _ in range(size)]

    batches = [batch(6000, []), *(batch(150, chance.sample(range(3, 9), 3)) for _ in range(12))]

    def compute(kernel):
        def grown(rows, old=None, edit=None):
            root = kernel.CountTree(rows, support, old)
            return root.joined([root.grow(rows, goal, goal.targets, edit, unmonitored)])

        def found(tree):
            return tree.difference(None, goal, 0, 1, unmonitored)[1].tolist()

        rows = kernel.Rows(width, batches[0])
        tree, seen = grown(rows), []
        for new in batches[1:]:
            slots, added = rows.slots_between(0, 50), kernel.Rows(width, new)
            edit = tree, rows.take(slots), added
            rows = rows.edited(dict.fromkeys(slots)).appended(added)
            tree = grown(rows, tree, edit)
            assert found(tree) == found(grown(rows))
            seen.append(tree.tobytes())
        return seen

    on_both(compiled, compute)


@pytest.mark.parametrize("width", [20, 64, 128, 700])
def test_any_two_versions_of_a_family_are_subtracted(compiled, width):
    """Neighbours, distant versions and siblings, past a folding of changes and a gain of words."""
    chance = random.Random(width)
    pool = list({some(chance, range(1, 20), 7) for _ in range(3000)})
    premises = set(pool[:900])
    versions = [(premises, compiled.Family(width, {0: premises}))]
    for step, size in enumerate([1, 40, 120, 0, 120, 120, 500, 3, 3]):
        premises, family = versions[-2 if step == 8 else -1]
        went = set(chance.sample(sorted(premises), size))
        came = set(chance.sample(sorted(set(pool) - premises), size + 1))
        edits = (compiled.Family(width, {0: side}) for side in (went, came))
        versions.append((premises - went | came, family.replace(*edits)))
    for wider in width, width + 64:
        for (mine, family), (theirs, other) in product(versions, repeat=2):
            difference = family.resized(wider) - other.resized(wider)
            assert difference.premises(0) == sorted(mine - theirs)


@pytest.mark.parametrize("seed", range(4))
def test_the_flaws_of_a_drawing(compiled, seed):
    chance = random.Random(seed)
    xs, ys = ([30 * chance.randint(-6, 6) for _ in range(14)] for _ in range(2))
    pairs = [(a, b) for a in range(14) for b in range(14) if ys[a] < ys[b]]
    ends = [end for edge in chance.sample(pairs, 25) for end in edge]
    on_both(
        compiled,
        lambda kernel: [kernel.count_flaws(xs, ys, ends, p, [10, 36, 118]) for p in range(-1, 14)],
    )


@pytest.mark.parametrize("width", WIDTHS)
@pytest.mark.parametrize(("count", "longest"), [(0, 9), (12, 3), (12, 12), (700, 12)])
@pytest.mark.parametrize("ordered", [False, True])
def test_extensions_of_broken_premises(compiled, width, count, longest, ordered):
    chance = random.Random(width + count)
    pool = chance.sample(range(width), min(width, 12))
    below = order_on(chance, pool, width) if ordered else None
    drawn = [set_of(a for a in pool if chance.random() < 0.3) for _ in range(count + 6)]
    table = [row | union(below, row) if below else row for row in drawn]
    targets, usable = set_of(pool[-3:]), set_of(pool)
    twins = (
        (compiled.Rows, compiled.Search, compiled.extensions),
        (python_rows.Rows, python_search.Search, python_extensions.extensions),
    )
    results = []
    for rows_of, search, extensions in twins:
        before, after = (
            search(rows_of(width, rows), targets, usable, None, below, 0, width).run(targets)
            for rows in (table[:count], table)
        )
        broken = before.broken_by(rows_of(width, table[count:]))
        new = extensions(rows_of(width, table), broken, usable, below, longest, unmonitored)
        assert listed(broken) == listed(before - after)
        if longest == 12:
            assert listed(new) == listed(after - before)
        results.append(listed(new))
    assert results[0] == results[1]


@pytest.mark.parametrize("width", [9, 65, 700])
@pytest.mark.parametrize(("longest", "confidence", "support"), [(1, 0, 1), (3, 0, 1), (4, 0.5, 40)])
def test_both_ways_to_significant_rules(compiled, width, longest, confidence, support):
    chance = random.Random(width)
    *pool, target = chance.sample(range(width), 9)
    table = [set_of(a for a in pool if chance.random() < 0.6) for _ in range(2500)]
    causes = [set_of(pool[:4]), set_of(pool[3:6]), 1 << pool[6]]
    for i, row in enumerate(table):
        rate = 0.05 + 0.3 * sum(row & cause == cause for cause in causes)
        table[i] |= (chance.random() < rate) << target
    everything = (1 << width) - 1
    goal = Goal(False, 1 << target | 1 << pool[0], Fraction(confidence), longest)
    levels = [0, -6, -9, -7, -5][: longest + 1]

    def compute(kernel):
        rows = kernel.Rows(width, table).edited({5: None, 70: None})
        first, second = (
            kernel.search_significant(rows, goal, support, levels, i, 2, unmonitored)
            for i in (0, 1)
        )
        root = kernel.CountTree(rows, support)
        certain = goal._replace(confidence=Fraction(1))
        tree = root.joined([root.grow(rows, certain, everything, None, unmonitored)])
        counted = kernel.significant(tree, goal, levels, 0, 1, unmonitored)
        assert listed(first | second) == listed(counted)
        assert len(first) + len(second) == len(counted)
        return counted.premises(target)

    assert max(map(int.bit_count, on_both(compiled, compute))) == longest


@pytest.mark.parametrize("columns", [1, 5, 63, 64, 130])
def test_agreements(compiled, columns):
    """The kernels may choose other pairs, so each is held to what its pairs must show."""
    chance = random.Random(columns)
    column_of = [-1, *(c for c in range(columns) for _ in range(2))]
    table = [
        chance.getrandbits(len(column_of)) & chance.getrandbits(len(column_of)) for _ in range(60)
    ]
    table += [row ^ 1 << chance.randrange(len(column_of)) for row in table[:9]]
    premises = [some(chance, range(columns), 6) for _ in range(30)]
    sectors = {d: [p for p in premises if not p >> d & 1] for d in {0, columns - 1, columns}}

    def compute(kernel):
        rows = kernel.Rows(len(column_of), table).edited({3: None})
        agreements = kernel.Agreements(rows, column_of, columns, None)
        family = kernel.Family(columns + 1, sectors)
        first, second = (agreements.refuting(family, None, i, 2, unmonitored) for i in (0, 1))
        only_new = agreements.refuting(family, [60, 61], 0, 1, unmonitored)
        for pairs in first, second, only_new, agreements.neighbours(50, unmonitored):
            for agree_set, (older, younger) in pairs.items():
                differing = {column_of[a] for a in members(rows.row(older) ^ rows.row(younger))}
                assert (members(agree_set), older < younger) == (
                    sorted(set(range(columns)) - differing),
                    True,
                )
        broken = family.broken_by(kernel.Rows(columns + 1, first | second))
        assert len(family.broken_by(kernel.Rows(columns + 1, only_new))) <= len(broken) > 0
        without_first = [c or -1 for c in column_of]
        named = kernel.Agreements(rows, without_first, columns, [[0, 5, 60], [1, 61]])
        assert named.supports([1]) == [3]
        return listed(broken), [
            (
                one.supports(premises),
                [one.changes(p, gaps, most) for p in (0, 1, *premises) for most in (2, 70)],
                [
                    one.strays(p, gaps, d)
                    for p in (0, 1, *premises)
                    for d in (0, columns - 1, columns)
                ],
            )
            for one in (agreements, named)
            for gaps in (0, 1, (1 << columns) - 1)
        ]

    on_both(compiled, compute)


@pytest.mark.parametrize("width", [9, 64, 130, 700])
@pytest.mark.parametrize("count", [0, 1, 12, 300])
def test_single_closures_and_what_is_revised_with_them(compiled, width, count):
    chance = random.Random(width + count)
    pool = chance.sample(range(width), min(width, 40))
    table = [some(chance, pool, 5) | 1 << pool[0] for _ in range(count)]
    row = some(chance, pool[1:], 6) | 1 << width

    def compute(kernel):
        rows = kernel.Rows(width, table)
        later = rows.resized(width + 1).appended(kernel.Rows(width + 1, [row]))
        old = kernel.SingleClosures.of_rows(rows)
        new = old.revised(later, row)
        down = [new.down(a) for a in range(width + 1)]
        assert down == [later.close(1 << a) for a in range(width + 1)]
        assert not kernel.SingleClosures(new.constants, down).differing(new)
        everything = (1 << width + 1) - 1
        direct = kernel.Search(later, set_of(pool[:3]), set_of(pool), None, None, 1, 4)
        direct = direct.run(set_of(pool[:3]))
        cover = kernel.pseudo_intents(rows, everything >> 1, 1, 3, 10**6, unmonitored)
        left = kernel.closed_above(
            rows.edited({len(table): row ^ 1 << width}), cover, 1, 3, unmonitored
        )
        return (
            [new.below(a) for a in range(width + 1)],
            (new.constants, new.representatives, new.differing(old)),
            (new.above(row), new.resting_on(row), new.maximal(row), new.maximal(everything)),
            new.reducible(later, everything),
            listed(new.unrefined(later, direct, unmonitored)),
            (later.companions(1 << pool[1], 2), later.meets_above(), later.common([len(table)])),
            (left.tolist(), kernel.rules_below(cover, left).tolist()),
        )

    on_both(compiled, compute)


def test_names_become_sets_and_sets_names(compiled):
    names = tuple(f"m{i}" for i in range(130))
    positions = {name: a for a, name in enumerate(names)}

    def compute(kernel):
        asked = ["m129", "m3", "m3"], (), ["m130"], [[]], "m3", {"m3": False}
        return [kernel.set_of_names(positions, one) for one in asked], kernel.names_in_set(
            names, 1 << 129 | 8
        )

    assert on_both(compiled, compute) == ([1 << 129 | 8, 0, None, None, None, None], ("m3", "m129"))


@pytest.mark.parametrize("width", [24, 70])
@pytest.mark.parametrize("longest", [1, 2, 3])
def test_the_last_attribute_of_a_short_premise_among_many_rows(compiled, width, longest):
    """Rows of one size are all maximal, so that they fill several chunks of the search."""
    chance = random.Random(width)
    table = [set_of(chance.sample(range(width), 5)) for _ in range(4000)]
    causes = [0b10, 0b1100, 0b1110000]
    table = [row for row in table if row & 1 or all(row & cause != cause for cause in causes)]
    query = 0b101, (1 << width) - 1, None, None, 0, longest

    def compute(kernel):
        return listed(kernel.Search(kernel.Rows(width, table), *query).run(0b101))

    on_both(compiled, compute)
    found = compiled.Search(compiled.Rows(width, table), *query).run(1)
    assert set(causes[:longest]) <= set(found.premises(0))


def test_a_very_long_list_is_found_among_short_ones(compiled):
    long = (1 << 90_000) - 1
    sets = compiled.Sets(90_400, [long, long ^ 1, *(1 << a for a in range(90_000, 90_400))])
    assert sets.within(long).tolist() == [long ^ 1, long]
