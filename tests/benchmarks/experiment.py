"""The experiment of the paper's last section: one set added to each of 1,000 random tables."""

import random
from statistics import mean

from fca_dynamic import Context
from fca_dynamic.algorithms.paper.closed_sets import add_closed_set
from fca_dynamic.kernel import grouped
from fca_dynamic.kernel.pairs import unpack_rules

from . import measure
from .baselines import naive_update, naive_update_by_sector, wild_update
from .measure import apart, best, duration, figure, table

BANDS = [(0, 0), (1, 10), (11, 20), (21, 40), (41, 80), (81, 10_000)]
METHODS = ["naive", "Wild", "naive by sector", "modified", "modified, compiled"]


def cases(count=1000):
    chance = random.Random(2018)
    for _ in range(count):
        rows, columns = chance.randint(10, 15), chance.randint(10, 15)
        bools = [[chance.getrandbits(1) for _ in range(columns)] for _ in range(rows)]
        context = Context([f"g{i}" for i in range(rows)], [f"m{i}" for i in range(columns)], bools)
        yield context.attach_basis()._state().basis, chance.getrandbits(columns)


def compare(basis, new_set):
    """The number of broken implications and the time of each update, once they agree."""
    everything, family = basis.roles.everything, basis.members
    sectors = {d: family.premises(d) for d in range(family.width)}
    units = [(premise, d) for d, premises in sectors.items() for premise in premises]
    rules = dict(unpack_rules(grouped(family)))
    methods = [
        lambda: naive_update(units, new_set, everything),
        lambda: wild_update(rules, new_set, everything),
        lambda: naive_update_by_sector(sectors, new_set, everything),
        lambda: add_closed_set(basis, new_set).members,
    ]
    naive, wild, by_sector, modified = (method() for method in methods)
    assert all(sorted(premises) == modified.premises(d) for d, premises in by_sector.items())
    assert set(naive) == {(p, d) for d, premises in by_sector.items() for p in premises}
    assert wild == dict(unpack_rules(grouped(modified)))
    return len(family - modified), *map(best, methods)


def _run():
    return [compare(*case) for case in cases()]


def updates():
    plain, compiled = apart(_run, kernel="python"), apart(_run)
    results = [(*mine, theirs[-1]) for mine, theirs in zip(plain, compiled, strict=True)]
    lines = []
    for low, high in [*BANDS, (0, 10_000)]:
        band = [times for broken, *times in results if low <= broken <= high]
        label = f"{low} to {high}" if high < 10_000 else f"over {low - 1}" if low else "all"
        means = [mean(column) for column in zip(*band, strict=True)]
        lines.append([label if high else "0", len(band), *map(duration, means)])
    naive, wild, by_sector, modified, fast = means
    drawing, axes = measure.plotting().subplots(figsize=(8, 4.5))
    for column, label in enumerate(METHODS, 1):
        axes.scatter([r[0] for r in results], [1e3 * r[column] for r in results], 5, label=label)
    axes.set(yscale="log", xlabel="broken implications", ylabel="milliseconds")
    axes.legend(markerscale=3)
    measure.save(drawing, "experiment.png")
    return (
        f"{table(['broken implications', 'tables', *METHODS], lines)}\n\n"
        "![The time of an update against the implications it breaks](figures/experiment.png)\n\n"
        f"The modified formula is **{figure(naive / modified)}** times faster than the naive one, "
        f"**{figure(wild / modified)}** times faster than Wild's,\nand "
        f"{figure(by_sector / modified)} times faster than the naive one by sector. Compiled, "
        f"those are {figure(naive / fast)}, {figure(wild / fast)} and {figure(by_sector / fast)}."
    )
