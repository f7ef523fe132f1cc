"""How costs grow with the rows, and with the implications, on seeded random tables."""

import random
import tempfile
from pathlib import Path
from statistics import mean

import fca_dynamic

from . import measure
from .measure import apart, best, duration, resident, table, timed


def random_rows(rows, columns, density):
    chance = random.Random(1)
    return [[chance.random() < density for _ in range(columns)] for _ in range(rows)]


def _costs(path):
    before = resident()
    loading, context = timed(fca_dynamic.load, path)
    basis = context.attach_basis()
    peak = resident("VmHWM") - before
    plain = context.copy()
    plain.detach_basis(plain.basis)
    building = best(lambda: plain.copy().attach_basis(), 2)
    removals, additions = measure.updates(context, basis)
    return len(basis), loading, building, mean(additions), mean(removals), peak


def _series(tables):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.cxt"
        for bools in tables:
            objects = [f"g{i}" for i in range(len(bools))]
            properties = [f"m{i}" for i in range(len(bools[0]))]
            fca_dynamic.Context(objects, properties, bools).tofile(path)
            yield len(objects), len(properties), *apart(_costs, path)


def growth():
    series = {
        "more rows": list(_series(random_rows(n, 24, 0.15) for n in (800, 8_000, 80_000, 240_000))),
        "more columns": list(_series(random_rows(1000, m, 0.2) for m in (24, 32, 43))),
    }
    lines = [
        [f"{n:,} by {m}", f"{size:,}", *map(duration, times), f"{peak / 1e6:.0f} MB"]
        for results in series.values()
        for n, m, size, *times, peak in results
    ]
    drawing, panels = measure.plotting().subplots(1, 2, figsize=(9, 3.5), sharey=True)
    for axes, results, (x, label) in zip(
        panels, series.values(), [(0, "rows"), (2, "implications")], strict=True
    ):
        for y, name in enumerate(["read", "build", "add", "removal"], 3):
            axes.loglog([r[x] for r in results], [r[y] for r in results], "o-", label=name)
        axes.set_xlabel(label)
        axes.tick_params("x", which="minor", labelbottom=False)
    panels[0].set_ylabel("seconds")
    panels[0].legend()
    measure.save(drawing, "scaling.png")
    return table(
        ["table", "implications", "read", "build", "mean add", "mean removal", "peak"], lines
    )
