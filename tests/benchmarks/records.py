"""Loading, beside plain Python and pandas; and significant rules, beside two other packages."""

import io
import random
import tempfile
import warnings
from pathlib import Path

import fca_dynamic

from . import measure
from .measure import apart, best, ratio, resident, table, timed
from .tables import ADULT_COLUMNS, adult_lines, fimi_text

NUMERIC = ["age", "fnlwgt", "education-num", "capital-gain", "capital-loss", "hours-per-week"]
TARGET = "income=>50K"


def _peak(path, support):
    warnings.simplefilter("ignore")
    if support:
        fca_dynamic.load(path).attach_lattice(min_support=support)
    else:
        fca_dynamic.load(path, scale="auto")
    return f"{resident('VmHWM') / 1e6:.0f} MB"


def loading():
    import pandas

    lines = []
    with tempfile.TemporaryDirectory() as folder:
        retail = Path(folder, "retail.dat")
        retail.write_text(fimi_text("retail"))

        def split():
            with retail.open() as file:
                return [line.split() for line in file]

        ours = best(lambda: fca_dynamic.load(retail), 5)
        peak = apart(_peak, retail, 9) + ", with its lattice at 9"
        lines.append(["retail", "`str.split`", ratio(best(split, 5), ours), peak])
        census = Path(folder, "census.csv")
        for size in 100_000, 1_000_000:
            records = random.Random(0).choices(adult_lines(), k=size)
            census.write_text("\n".join([ADULT_COLUMNS, *records, ""]))
            theirs = best(lambda: pandas.get_dummies(pandas.read_csv(census)), 2)
            ours = best(lambda: fca_dynamic.load(census, scale="auto"), 2)
            peer = "`read_csv`, `get_dummies`"
            lines.append([f"{size:,} records", peer, ratio(theirs, ours), apart(_peak, census, 0)])
    return table(["file", "peer", "our load", "peak of the process"], lines)


def _census(lines):
    text = "\n".join([ADULT_COLUMNS, *lines])
    return text, fca_dynamic.make_context(text, scale=dict.fromkeys(NUMERIC))


def significant():
    import kingfisher_bnb
    import pandas
    import pysubgroup

    text, context = _census(adult_lines())
    frame = pandas.read_csv(io.StringIO(text), na_values="?").drop(columns=NUMERIC)

    def subgroups():
        target = pysubgroup.BinaryTarget("income", ">50K")
        space = pysubgroup.create_selectors(frame, ignore=["income"])
        task = pysubgroup.SubgroupDiscoveryTask(
            frame, target, space, result_set_size=10, depth=3, qf=pysubgroup.WRAccQF()
        )
        searches = pysubgroup.Apriori(use_numba=False), pysubgroup.DFS(), pysubgroup.BeamSearch()
        return min(timed(search.execute, task)[0] for search in searches)

    rows = [[a for a, cross in enumerate(row) if cross] for row in context.bools]
    width = len(context.properties)
    kingfisher = best(lambda: kingfisher_bnb.find_rules_from_data(rows, width - 1, 10, 4, 1), 2)
    one = best(lambda: context.copy().attach_rules(targets=[TARGET]).top())
    every = best(lambda: context.copy().attach_rules().top())
    peer = min(subgroups(), subgroups())
    measure.record("top ten significant rules, one target", "pysubgroup", peer / one)
    lines = [
        ["the top ten for one target", "pysubgroup", ratio(peer, one)],
        ["the top ten of all conclusions", "kingfisher-bnb", ratio(kingfisher, every)],
    ]
    tenfold = adult_lines() * 10
    random.Random(0).shuffle(tenfold)
    size = len(tenfold) // 100
    _, large = _census(tenfold[size:])
    day = fca_dynamic.make_context(_census(tenfold[:size])[0], scale=large.scaling)
    batch = {f"new{i}": day.intension([name]) for i, name in enumerate(day.objects)}
    for label, targets in ("one target", [TARGET]), ("all conclusions", None):
        live = large.copy()
        live.attach_rules(targets=targets)

        def follow(live=live):
            copy = live.copy()
            copy.add_objects(batch)
            return copy.views[0].shifts(size)

        def start_again(targets=targets):
            copy = large.copy()
            copy.add_objects(batch)
            return copy.attach_rules(targets=targets).shifts(size)

        task = f"ten copies, 1% more and `shifts`, {label}"
        lines.append([task, "our rebuild", ratio(best(start_again), best(follow))])
    return table(["on adult.data", "peer", "ours"], lines)
