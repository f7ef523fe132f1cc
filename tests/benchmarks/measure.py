"""Timing, fresh processes and output."""

import multiprocessing
import os
import platform
import re
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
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


def timed(function, *arguments, **options):
    start = time.perf_counter()
    result = function(*arguments, **options)
    return time.perf_counter() - start, result


def best(function, runs=3):
    return min(timed(function)[0] for _ in range(runs))


_RECORDED = {}


def record(task, peer, gain):
    """Keep a ratio for the overview."""
    _RECORDED.setdefault((task, peer), []).append(gain)


def overview():
    lines = []
    for (task, peer), gains in _RECORDED.items():
        ends = dict.fromkeys(f"**{figure(gain)}**" for gain in (min(gains), max(gains)))
        lines.append([task, peer, " to ".join(ends)])
    return table(["task", "against", "times faster"], lines)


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
