"""Updates, always with rows that the table has never held: it starts with its first nine tenths."""

import random
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import mean

from fca_dynamic import Context

from . import measure
from .builds import VIEWS, in_hand, pyfim, stem
from .measure import best, duration, figure, ratio, table, timed
from .tables import rows_of

BATCHES = 5
SPARSE = [("T10I4D100K", 90), ("retail", 80), ("a million baskets", 900)]
DENSE = ["bob-ross", "votes", "random-1000x40", "mushroom"]


def parts(name):
    rows = rows_of(name)
    start = len(rows) * 9 // 10
    return rows[:start], rows[start:]


def edit(context, batch, window=None, whole=False):
    """The time of one edit, with what came and went as lists, or else the `whole` view's frame."""

    def run():
        change = context.add_records(batch, window=window)
        return in_hand(context.views[0]) if whole else (list(change.added), list(change.removed))

    return timed(run)[0]


def updates(context, new, size, window=None, batches=BATCHES, runs=3, whole=False):
    """The best of some rounds for the mean time of successive batches."""
    starts = range(0, min(len(new) - size + 1, batches * size), size)
    copies = (context.copy() for _ in range(runs))
    return min(mean([edit(c, new[i : i + size], window, whole) for i in starts]) for c in copies)


def rebuild(bare, batch, attach, runs=3, **options):
    """The time to the same two lists without a live view: the edit, a build and a comparison."""
    before = attach(bare.copy(), **options)._state()

    def run():
        context = bare.copy()
        context.add_records(batch)
        difference = attach(context, **options)._state().difference(before)
        return list(difference.added), list(difference.removed)

    return best(run, runs)


def beside_pyfim():
    lines = []
    for name, support in SPARSE:
        old, new = parts(name)
        size = len(old) // 100
        for view, attach in VIEWS.items():
            context = Context.frombaskets(old)
            attach(context, min_support=support)
            theirs = pyfim(old + new[:size], view, support, 2)
            times = [updates(context, new, size), updates(context, new, size, len(old))]
            times.append(updates(context, new, 1, batches=100))
            times.append(updates(context, new, size, whole=True))
            measure.record("what 1% more rows change, sparse tables", "pyfim", theirs / times[0])
            measure.record("what one more row changes, sparse tables", "pyfim", theirs / times[2])
            lines.append([name, support, view, *(ratio(theirs, seconds) for seconds in times)])
    cases = ["1% more", "in a window", "one row", "1% more, whole view"]
    return table(["table", "support", "view", *cases], lines)


def whole_bases():
    lines = []
    for name in DENSE:
        old, new = parts(name)
        context = Context.frombaskets(old + new)
        context.remove_objects(context.objects[len(old) :])
        bare = context.copy()
        size = len(context.attach_basis())
        gains = []
        cells = []
        for rows, batches in (len(old) // 100, BATCHES), (1, 40):
            anew = rebuild(bare, new[:rows], VIEWS["basis"])
            seconds = updates(context, new, rows, batches=batches)
            gains.append(anew / seconds)
            cells.append(ratio(anew, seconds))
        measure.record("what 1% more rows change, whole direct basis", "our rebuild", gains[0])
        lines.append([name, f"{size:,}", *cells])
    return table(["table", "implications", "1% more", "one row"], lines)


def by_size():
    """The gain over a rebuild with the table's own edit, for batches of every size."""
    plot = measure.plotting()
    drawing, panels = plot.subplots(1, 2, figsize=(9, 3.4), sharey=True)
    worst = 0
    for panel, (name, support) in zip(panels, [("retail", 80), ("chess", 1726)], strict=True):
        rows = rows_of(name).copy()
        random.Random(0).shuffle(rows)
        old, new = rows[: len(rows) * 9 // 10], rows[len(rows) * 9 // 10 :]
        sizes = [1, 10, *(size for size in (100, 1000) if size < len(new)), len(new)]
        bare = Context.frombaskets(old)
        for view, attach in (VIEWS | {"Duquenne-Guigues": stem}).items():
            gains = []
            for size in sizes:
                for given in support, support / len(old):
                    context = bare.copy()
                    attach(context, min_support=given)
                    anew = rebuild(bare, new[:size], attach, 5, min_support=given)
                    gains.append(anew / updates(context, new, size, batches=1, runs=5))
            worst = max(worst, 1 / min(gains))
            panel.loglog(sizes, gains[::2], "o-", markersize=3, label=view)
            print(name, view, [figure(gain) for gain in gains], file=sys.stderr)
        panel.axhline(1, color="grey", linewidth=0.8)
        panel.set(title=f"{name} at {support:,}", xlabel="rows in the batch")
    panels[0].set_ylabel("times faster than a rebuild")
    panels[0].legend(frameon=False, fontsize=8)
    measure.save(drawing, "batches.png")
    return (
        "![The gain over a rebuild against the size of a batch](figures/batches.png)\n\n"
        f"With a count or a share as the support, the worst case took {worst:.2f} times a rebuild "
        "with the table's own edit."
    )


def commands():
    old, new = parts("a million baskets")
    with tempfile.TemporaryDirectory() as folder:
        files = {"old": old, "day": new[:10_000], "all": old + new[:10_000]}
        for name, rows in files.items():
            Path(folder, f"{name}.basket").write_text("".join(",".join(r) + "\n" for r in rows))

        def run(words):
            command = [sys.executable, "-m", "fca_dynamic", *words.split()]
            return timed(subprocess.run, command, cwd=folder, check=True, capture_output=True)[0]

        thresholds = "--min-confidence 0.9 --min-support 900"
        run(f"rules old.basket {thresholds} -o state.fcad")
        appending = run("append state.fcad day.basket --show all")
        mining = run(f"rules all.basket {thresholds}")
    return (
        f"From start to end, `fca-dynamic append` adds 10,000 baskets to 900,000 and prints the "
        f"change in {duration(appending)}. `fca-dynamic rules` prints the rules of the whole file "
        f"in {duration(mining)}."
    )
