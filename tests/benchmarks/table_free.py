"""The paper's operations on zoo without its table, and closure beside LinClosure."""

import random
from itertools import product
from statistics import mean

import fca_dynamic

from .baselines import LinClosure
from .measure import apart, best, duration, figure, path_of, table, timed, yardstick

KINDS = {"canonical-direct": "direct", "d": "D"}
SYSTEMS = ["original", "reduced", "standard"]


def _one_set_updates(context, kind):
    """Add each row that matters to the basis of the others, and remove it from the whole."""
    context = context.copy()
    basis = context.attach_basis(kind)
    whole, additions, removals, live = basis.copy(), [], [], []
    for name in context.objects:
        row = context.intension([name])
        if context.remove_object(name):
            live.append(min(timed(context.copy().add_object, name, row)[0] for _ in range(3)))
            additions.append(min(timed(basis.copy().add_closed_set, row)[0] for _ in range(3)))
            removals.append(timed(whole.copy().remove_closed_set, row)[0])
            restored = basis.copy()
            restored.add_closed_set(row)
            assert restored == whole
        context.add_object(name, row)
    return mean(additions), mean(removals), mean(live)


def operations():
    context = fca_dynamic.load(path_of("zoo"))
    baseline, lines = yardstick("zoo", 9)[1], []
    for kind, label in KINDS.items():
        times = _one_set_updates(context, kind)
        lines.append([label, *(f"**{figure(baseline / t)}** ({duration(t)})" for t in times)])
    bases = {
        f"{KINDS[kind]}, {system}": context.copy().attach_basis(kind, system=system).copy()
        for kind, system in product(KINDS, SYSTEMS)
    }

    def ratio(source, target):
        assert source.convert(target.kind, target.system) == target
        return figure(baseline / best(lambda: source.convert(target.kind, target.system)))

    conversions = [
        [label, *("" if source is target else ratio(source, target) for target in bases.values())]
        for label, source in bases.items()
    ]
    direct = bases["direct, original"]
    cover = direct.minimum_cover()
    from_cover = best(lambda: fca_dynamic.Basis.fromimplications(cover, context.properties))
    return "\n\n".join(
        [
            f"The yardstick builds zoo in {duration(baseline)}.",
            table(
                [
                    "basis",
                    "mean `add_closed_set`",
                    "mean `remove_closed_set`",
                    "with the table: `add_object`",
                ],
                lines,
            ),
            table(["`convert` from (row) to (column)", *bases], conversions),
            f"`fromimplications` takes {duration(from_cover)} from the {len(cover)} rules of the "
            f"minimum cover to the {len(direct):,} of the canonical direct basis.",
        ]
    )


def _closures(name):
    context, chance = fca_dynamic.load(path_of(name)), random.Random(0)
    rows = [context.intension([g]) for g in chance.choices(context.objects, k=200)]
    queries = [chance.sample(row, min(len(row), chance.randint(1, 5))) for row in rows]
    bases = [context.attach_basis(kind).copy() for kind in KINDS]
    linear = LinClosure(bases[1].minimum_cover())
    assert all(set(basis.closure(q)) == linear(q) for basis in bases for q in queries)
    methods = [basis.closure for basis in bases] + [linear]
    return [best(lambda f=f: list(map(f, queries))) / len(queries) for f in methods]


def closures():
    lines = []
    for name in "zoo", "bob-ross":
        direct, d_basis, linear = apart(_closures, name)
        plain = apart(_closures, name, kernel="python")[:2]
        cells = (f"**{figure(linear / t)}** ({duration(t)})" for t in (direct, d_basis, *plain))
        lines.append([name, duration(linear), *cells])
    header = ["table", "LinClosure", "direct", "D-basis", "direct, Python", "D-basis, Python"]
    return table(header, lines)
