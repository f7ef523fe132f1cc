"""Timing, the yardstick, fresh processes and output."""

import multiprocessing
import os
import platform
import random
import re
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import mean
from unittest import mock

import fca_dynamic
from fca_dynamic.algorithms.runtime.parallel import cores

DOCS = Path(__file__).parents[2] / "docs"


def has_data():
    return bool(os.environ.get("FCA_DATA"))


def data():
    if not has_data():
        raise SystemExit("set FCA_DATA to the folder of public data; see docs/contributing.md")
    return Path(os.environ["FCA_DATA"])


def path_of(name):
    return data() / "contexts" / f"{name}.cxt"


def yardstick(name, runs=3):
    """The number of implications and the best time of the fixed from-scratch baseline."""
    program = os.environ.get("FCA_YARDSTICK") or data().parent / "tools" / "yardstick"
    implications, seconds = subprocess.check_output([program, path_of(name), str(runs)]).split()
    return int(implications), float(seconds)


def timed(function, *arguments, **options):
    start = time.perf_counter()
    result = function(*arguments, **options)
    return time.perf_counter() - start, result


def best(function, runs=3):
    return min(timed(function)[0] for _ in range(runs))


def updates(context, view, rows=100):
    """The times to remove each of some random rows, and to add it back, with the change sized."""
    removals, additions, size = [], [], len(view)
    for name in random.Random(0).sample(context.objects, min(rows, len(context.objects))):
        row = context.intension([name])
        start = time.perf_counter()
        change = context.remove_object(name)
        between = size + len(change.added) - len(change.removed)
        middle = time.perf_counter()
        change = context.add_object(name, row)
        restored = between + len(change.added) - len(change.removed)
        additions.append(time.perf_counter() - middle)
        removals.append(middle - start)
        assert restored == size == len(view)
    return removals, additions


def live(context, attach, rounds=3):
    """The size of a view, and the best of some rounds for its build, mean add and mean removal."""
    results = []
    for _ in range(rounds):
        copy = context.copy()
        build, view = timed(attach, copy)
        removals, additions = updates(copy, view)
        results.append((len(view), build, mean(additions), mean(removals)))
    return tuple(map(min, zip(*results, strict=True)))


_RECORDED = {}


def record(view, peer, name, baseline, times):
    """Keep the ratios of a build, an addition and a removal for the overview."""
    _RECORDED.setdefault((view, peer), {})[name] = [baseline / seconds for seconds in times]


def overview():
    def between(ratios):
        return f"**{figure(min(ratios))}** to **{figure(max(ratios))}**"

    lines = [
        [
            view,
            peer,
            "; ".join(tables),
            between([r[0] for r in tables.values()]),
            between([x for r in tables.values() for x in r[1:]]),
        ]
        for (view, peer), tables in _RECORDED.items()
    ]
    return table(
        [
            "view",
            "peer",
            "tables",
            "our build, times faster",
            "our edit, times faster than its run",
        ],
        lines,
    )


def ratio(baseline, seconds):
    return f"**{figure(baseline / seconds)}** ({duration(seconds)})"


def apart(function, *arguments, kernel="compiled"):
    """Call a function in a fresh process."""
    spawn = multiprocessing.get_context("spawn")
    with (
        mock.patch.dict(os.environ, FCA_DYNAMIC_KERNEL=kernel),
        ProcessPoolExecutor(1, spawn) as pool,
    ):
        return pool.submit(function, *arguments).result()


def resident(field="VmRSS"):
    """Bytes in memory now or, for VmHWM, at the peak. Linux only."""
    return 1024 * int(re.search(rf"{field}:\s+(\d+)", Path("/proc/self/status").read_text())[1])


def machine():
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return (
        f"Measured on {cores()} cores of {model[1] if model else platform.machine()}, "
        f"{platform.system()}, Python {platform.python_version()}, {fca_dynamic.KERNEL} kernel."
    )


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def figure(number):
    return f"{number:,.0f}" if number >= 20 else f"{number:.{2 + (number >= 10)}g}"


def duration(seconds):
    for unit, factor in ("s", 1), ("ms", 1e3), ("µs", 1e6):
        if seconds * factor >= 1 or unit == "µs":
            return f"{figure(seconds * factor)} {unit}"


def plotting():
    import matplotlib

    matplotlib.use("Agg")
    import matplotlib.pyplot

    matplotlib.rcParams.update({"axes.spines.top": False, "axes.spines.right": False})
    return matplotlib.pyplot


def save(drawing, name):
    if "--write" in sys.argv:
        drawing.savefig(DOCS / "figures" / name, dpi=90, bbox_inches="tight")
