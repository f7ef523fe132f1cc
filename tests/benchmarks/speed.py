"""Builds, updates, memory and files on the public tables, through the public calls."""

import tempfile
from pathlib import Path
from statistics import mean

import fca_dynamic

from . import measure
from .measure import apart, best, duration, figure, path_of, resident, table, timed, yardstick

KINDS = {"canonical-direct": "direct", "d": "D-basis"}
ROUNDS = {"bob-ross": 9, "votes": 9, "random-1000x40": 3, "mushroom": 3}


def _round(name, kind):
    build, alone = (
        timed(fca_dynamic.load(path_of(name)).attach_basis, kind, workers=workers)[0]
        for workers in (None, 1)
    )
    context = fca_dynamic.load(path_of(name))
    basis = context.attach_basis(kind)
    removals, additions = measure.updates(context, basis)
    return len(basis), build, alone, mean(additions), mean(removals), max(removals + additions)


def builds_and_updates():
    lines, bars = [], {}
    for name, rounds in ROUNDS.items():
        baseline, results = [], {kind: [] for kind in KINDS}
        for _ in range(rounds):  # in turns, so that both sides meet the same machine
            implications, seconds = yardstick(name, 1)
            baseline.append(seconds)
            for kind in KINDS:
                results[kind].append(_round(name, kind))
        assert results["canonical-direct"][0][0] == implications
        for kind, label in KINDS.items():
            size, *times, slowest = map(min, zip(*results[kind], strict=True))
            ratios = bars[f"{name}, {label}"] = [min(baseline) / seconds for seconds in times]
            if kind == "canonical-direct":
                measure.record(
                    "canonical direct basis", "MMCS", name, min(baseline), [times[0], *times[2:]]
                )
            cells = [f"**{figure(r)}** ({duration(t)})" for r, t in zip(ratios, times, strict=True)]
            lines.append(
                [name, duration(min(baseline)), label, f"{size:,}", *cells, duration(slowest)]
            )
    _draw(bars)
    header = (
        "table, yardstick, basis, implications, build, build on one core, mean add, mean removal"
    )
    return table([*header.split(", "), "slowest update"], lines)


def _draw(bars):
    drawing, axes = measure.plotting().subplots(figsize=(8, 4.5))
    for place, (column, label) in enumerate([(0, "build"), (2, "add"), (3, "removal")]):
        positions = [i + 0.27 * (place - 1) for i in range(len(bars))]
        axes.barh(positions, [ratios[column] for ratios in bars.values()], 0.27, label=label)
    axes.set(xscale="log", xlim=(1, None), xlabel="times faster than the yardstick's build")
    axes.set_yticks(range(len(bars)), list(bars))
    axes.invert_yaxis()
    axes.legend()
    measure.save(drawing, "speed.png")


def _peak(name, kind):
    before = resident()
    context = fca_dynamic.load(path_of(name))
    basis = context.attach_basis(kind)
    built = resident("VmHWM") - before
    measure.updates(context, basis)
    return built / len(basis), (resident("VmHWM") - before) / len(basis)


def _drift(name):
    context = fca_dynamic.load(path_of(name))
    context.attach_basis()
    rows = [(g, context.intension([g])) for g in context.objects]
    sizes = []
    for i in range(50_000):
        g, row = rows[i % len(rows)]
        context.remove_object(g)
        context.add_object(g, row)
        if i + 1 in (5_000, 50_000):
            sizes.append(resident())
    return sizes


def memory():
    peaks = [
        [name, label, *map(figure, apart(_peak, name, kind))]
        for name in ("mushroom", "random-1000x40")
        for kind, label in KINDS.items()
    ]
    drifts = [
        [name, *(f"{size / 1e6:.1f} MB" for size in apart(_drift, name))]
        for name in ("bob-ross", "votes")
    ]
    return "\n\n".join(
        [
            table(["table", "basis", "peak bytes an implication: build", "and 200 updates"], peaks),
            table(["table", "process after 10,000 edits", "after 100,000"], drifts),
        ]
    )


def _add_many(whole, count):
    rows = {name: whole.intension([name]) for name in whole.objects[:: len(whole.objects) // count]}
    rows = dict(list(rows.items())[:count])
    start = whole.copy()
    start.remove_objects(rows)
    start.attach_basis()
    single = start.copy()
    one_by_one = timed(lambda: [len(single.add_object(*row).added) for row in rows.items()])[0]
    return one_by_one, timed(start.add_objects, rows)[0]


def bulk():
    baseline = yardstick("mushroom")[1]
    whole = fca_dynamic.load(path_of("mushroom"))
    context = whole.copy()
    basis = context.attach_basis()
    liver = fca_dynamic.load(path_of("liver"))
    with tempfile.TemporaryDirectory() as folder:
        saved = Path(folder) / "mushroom.fcad"
        times = {
            "read the table": best(lambda: fca_dynamic.load(path_of("mushroom"))),
            "build": best(lambda: whole.copy().attach_basis()),
            "build with `min_support=10`": best(lambda: whole.copy().attach_basis(min_support=10)),
            "build with `max_premise=2`": best(lambda: whole.copy().attach_basis(max_premise=2)),
            "save `.fcad`": best(lambda: context.save(saved)),
            "open `.fcad`": best(lambda: fca_dynamic.load(saved)),
            "`str(basis)`": best(lambda: str(basis)),
        }
        assert fca_dynamic.load(saved).basis == basis
    for count in 10, 1000:
        single, together = _add_many(whole, count)
        times[f"{count:,} rows by `add_object`"] = single
        times[f"{count:,} rows by `add_objects`"] = together
    lines = [[what, duration(t), figure(baseline / t)] for what, t in times.items()]
    wide = best(lambda: liver.copy().attach_basis(targets=["c1112"], min_support=3))
    return (
        table(["on mushroom", "time", "times faster than the yardstick"], lines)
        + f"\n\nOn liver (22 by 1,112), one target at `min_support=3` takes {duration(wide)}."
    )
