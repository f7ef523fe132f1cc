"""The ways to take a result away, each from the start of the job to the result in hand."""

import io
import tempfile
from functools import partial

import fca_dynamic
from fca_dynamic import Context

from . import measure
from .builds import pyfim
from .measure import best, duration, figure, ratio, table
from .tables import ADULT_COLUMNS, adult_lines, rows_of

LATTICES = [("mushroom", 1), ("retail", 9), ("T10I4D100K", 10), ("21 copies of chess", 55_000)]


def closed_sets():
    import pyarrow

    ways = {
        "a loop": lambda lattice: [(concept.intent, concept.support) for concept in lattice],
        "a pandas frame": lambda lattice: lattice.todataframe(["intent", "support"]),
        "an Arrow table": pyarrow.table,
    }
    lines = []
    for name, support in LATTICES:
        rows = rows_of(name)

        def whole_job(way, rows=rows, support=support):
            return way(Context.frombaskets(rows).attach_lattice(min_support=support))

        theirs = pyfim(rows, "lattice", support)
        ours = {label: best(partial(whole_job, way)) for label, way in ways.items()}
        measure.record("closed sets, as an Arrow table", "pyfim", theirs / ours["an Arrow table"])
        cells = [ratio(theirs, seconds) for seconds in ours.values()]
        lines.append([name, f"{support:,}", f"{whole_job(len):,}", *cells])
    return table(["table", "support", "concepts", *ways], lines)


def files():
    views = {
        "mushroom's basis": ("mushroom", lambda context: context.attach_basis()),
        "T10I4D100K's rules": ("T10I4D100K", lambda c: c.attach_rules(0.5, min_support=10)),
    }
    suffixes = [".txt", ".csv", ".json", ".parquet"]
    lines = []
    with tempfile.TemporaryDirectory() as folder:
        for label, (name, attach) in views.items():
            context = Context.frombaskets(rows_of(name))
            build = best(lambda attach=attach, context=context: attach(context.copy()))
            view = attach(context)
            times = [best(partial(view.tofile, f"{folder}/x{suffix}")) for suffix in suffixes]
            lines.append([label, f"{len(view):,}", *map(duration, [build, *times])])
    return table(["view", "lines", "build", *suffixes], lines)


def new_records():
    import pandas

    frame = pandas.read_csv(io.StringIO("\n".join([ADULT_COLUMNS, *adult_lines()])), na_values="?")
    context = fca_dynamic.Context.fromdataframe(frame, scale="auto")
    rules = context.attach_rules(targets=["income"])
    unlabelled = frame.drop(columns="income")
    records = unlabelled[:2000].to_dict("records")
    crosses = context.todataframe()
    premises = [list(rule.premise) for rule in rules]

    def by_hand():
        Context.fromdataframe(frame, scale=context.scaling)
        return [crosses[premise].all(axis=1) for premise in premises]

    one = best(lambda: list(map(rules.predict, records))) / len(records)
    matching = best(lambda: rules.matches(unlabelled))
    return (
        f"With {len(rules):,} rules for the income of adult.data, `predict` takes {duration(one)} "
        f"for a raw record. `matches` takes {duration(matching)} for all {len(frame):,}, and is "
        f"**{figure(best(by_hand) / matching)}** times as fast as loading them and making the same "
        "masks in pandas. Both sides use one core."
    )
