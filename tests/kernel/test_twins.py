"""The compiled kernel gives what the Python one does, with each set of instructions."""

import importlib
import random

import pytest

from fca_dynamic.kernel.bits import members, set_of
from fca_dynamic.kernel.python import derive as python_derive
from fca_dynamic.kernel.python import family as python_family
from fca_dynamic.kernel.python import rows as python_rows
from fca_dynamic.kernel.python import search as python_search

from ..samples import needs_compiled

pytestmark = needs_compiled
WIDTHS = [1, 9, 20, 63, 64, 65, 128, 129, 200]


@pytest.fixture(params=[0, 1, 2], ids=["portable", "avx2", "avx512"])
def compiled(request):
    module = importlib.import_module("fca_dynamic.kernel._compiled")
    module.use_instructions(request.param)
    yield module
    module.use_instructions(2)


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
    for _ in range(3):  # enough scans for an index, and enough edits for overlays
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
                family.made_redundant(other.select(everything, within).sized(1, 2), outside),
                family.made_redundant(other.select(everything, within), outside, below),
                family.maximal(below),
                other.substitute(options),
                family.redirect({pool[-1]: pool[0]}),
                family.renumber(positions, width + 1),
                family | other,
                family - edited,
                edited - family,
                type(family).frombytes(width, [edited.tobytes(d) for d in range(width)]),
                edited,
            ]
            facts = (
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
        rows = rows_of(width, table).edited(table[:2], added[:count])
        found = [search(rows, *query).run(targets) for query in queries]
        shares = [search(rows, *queries[0]).run(targets, i, 3) for i in range(3)]
        assert sum(map(len, shares)) == len(found[0])
        assert listed(shares[0] | shares[1] | shares[2]) == listed(found[0])
        found.append(rows.supported(found[0], 1))
        results.append(
            (
                list(map(listed, found)),
                rows.tolist(),
                rows.supports(sets),
                list(map(rows.close, sets)),
            )
        )
    assert results[0] == results[1]


@pytest.mark.parametrize("width", WIDTHS)
def test_derive(compiled, width):
    chance = random.Random(width)
    pool = chance.sample(range(width), min(width, 12))
    rules = {
        some(chance, pool, 3) | 1 << chance.choice(pool): some(chance, pool, 2) for _ in range(14)
    }
    chain = python_derive.ForwardChainer(width, rules)
    rules, goals = {p: chain.close(p) for p in rules}, {d: 1 << d for d in pool}
    assert listed(compiled.derive(width, rules, goals)) == listed(
        python_derive.derive(width, rules, goals)
    )


def test_nothing_ill_formed_gets_in(compiled):
    family, rows = compiled.Family(3, {0: [2]}), compiled.Rows(3, [1])
    for call in [
        lambda: compiled.Family(0),
        lambda: compiled.Family(3, {3: [1]}),
        lambda: compiled.Family(3, {0: [8]}),
        lambda: compiled.Family(3, {0: [-1]}),
        lambda: compiled.Family.frombytes(3, [b"\4\2", b"", b""]),
        lambda: compiled.Family.frombytes(3, [b"\1", b"", b""]),
        lambda: compiled.Family.frombytes(9, [b"\2"] + [b""] * 8),
        lambda: family | compiled.Family(70),
        lambda: family.premises(3),
        lambda: family.maximal([0]),
        lambda: family.renumber([0, 1, 5], 3),
        lambda: rows.edited([2], []),
        lambda: rows.close(1 << 200),
    ]:
        with pytest.raises((ValueError, OverflowError)):
            call()
