"""A live basis on a wide sparse table: single rows, and the questions that it answers."""

import random

import concepts

import fca_dynamic
from fca_dynamic import Context

from . import measure
from .measure import best, duration, ratio, table, timed
from .tables import rows_of

BASES = {
    "canonical direct": {"kind": "canonical-direct"},
    "D-basis": {"kind": "d"},
    "D-basis, reduced": {"kind": "d", "system": "reduced"},
    "D-basis, standard": {"kind": "d", "system": "standard"},
    "Duquenne-Guigues": {"kind": "duquenne-guigues"},
}
EDITS = 200


def edits(context, new, options):
    """The time of a build, and the mean times of adding each new row and of removing an old one."""
    build = best(lambda: context.copy().attach_basis(min_support=2, **options))
    live = context.copy()
    size = len(live.attach_basis(min_support=2, **options))
    old = context.objects[: len(new)]

    def add():
        for number, row in enumerate(new):
            len(live.add_object(f"new{number}", row, create_properties=True).added)

    def remove():
        for name in old:
            len(live.remove_object(name).added)

    return size, build, timed(add)[0] / len(new), timed(remove)[0] / len(old)


def single_rows():
    lines = []
    for name in "retail", "T10I4D100K":
        rows = random.Random(1).sample(rows_of(name)[10_000:20_000], 10_000)
        context = Context.frombaskets(rows[:-EDITS])
        for label, options in BASES.items():
            size, build, *times = edits(context, rows[-EDITS:], options)
            for seconds in times:
                task = "one row comes or goes, live basis of a sparse table"
                measure.record(task, "our rebuild", build / seconds)
            gains = [ratio(build, seconds) for seconds in times]
            lines.append([name, label, f"{size:,}", duration(build), *gains])
    return table(["table", "basis", "implications", "build", "one more", "one fewer"], lines)


def closures(context):
    """The gains of `closure` and `implies` over a scan of the columns as Python's integers."""
    chance = random.Random(0)
    names = context.properties
    columns = dict.fromkeys(names, 0)
    for place, name in enumerate(context.objects):
        for column in context.intension([name]):
            columns[column] |= 1 << place
    rows = [context.intension([name]) for name in chance.choices(context.objects, k=200)]
    asked = [(chance.sample(row, len(row) // 2), chance.choice(names)) for row in rows]
    everyone = (1 << len(context.objects)) - 1

    def extent(premise):
        found = everyone
        for name in premise:
            found &= columns[name]
        return found

    def closure(premise, _):
        found = extent(premise)
        return tuple(name for name, column in columns.items() if found & column == found)

    def implies(premise, conclusion):
        found = extent(premise)
        return found & columns[conclusion] == found

    def each(call):
        return best(lambda: [call(*one) for one in asked], 7) / len(asked)

    basis = context.attach_basis("d")
    ours = each(lambda premise, _: basis.closure(premise))
    measure.record("a closure under a live basis", "Python's integers", each(closure) / ours)
    return [ratio(each(closure), ours), ratio(each(implies), each(basis.implies))]


def calls_of_concepts(package, path):
    """The times of some calls, on a lattice that has been looked at before."""
    context = package.load_cxt(str(path))
    lattice = context.lattice
    chance = random.Random(0)
    pairs = [chance.choices(list(lattice), k=2) for _ in range(200)]
    groups = [chance.sample(context.objects, 2) for _ in pairs]
    stored = context.todict()
    return [
        best(lambda: list(map(context.intension, groups)), 7) / len(groups),
        best(lambda: [a | b for a, b in pairs], 7) / len(pairs),
        best(lambda: lattice.graphviz().source),
        best(lambda: package.Context.fromdict(stored).lattice, 7),
    ]


def queries():
    lines = [
        [name, *closures(fca_dynamic.load(measure.path_of(name)))]
        for name in ("zoo", "votes", "mushroom")
    ]
    against_integers = table(["table", "`closure`", "`implies`"], lines)
    lines = []
    for name in "livingbeings_en", "zoo":
        times = [calls_of_concepts(one, measure.path_of(name)) for one in (concepts, fca_dynamic)]
        lines.append([name, *map(ratio, *times)])
    header = ["table", "`intension`", "`join`", "`graphviz`", "`fromdict`"]
    return f"{against_integers}\n\nAgainst the same calls in concepts:\n\n{table(header, lines)}"
