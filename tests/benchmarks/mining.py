"""Supported bases and rules beside pyfim and mlxtend, and growth on tall sparse tables."""

import tempfile
from pathlib import Path

import fca_dynamic
from fca_dynamic import Context

from . import generated
from .measure import (
    apart,
    best,
    duration,
    figure,
    has_data,
    live,
    path_of,
    ratio,
    record,
    resident,
    table,
    timed,
)


def _pyfim(rows, min_support):
    import fim

    return best(
        lambda: fim.fpgrowth(
            rows, target="r", supp=-min_support, conf=90, zmin=1, mode="o", report="#"
        )
    )


def _rows_of(name):
    if name == "log":
        return list(generated.log())
    if name.endswith("baskets"):
        return list(generated.baskets(int(name.split()[0].replace(",", "")), 300))
    context = fca_dynamic.load(path_of(name))
    return [list(context.intension([g])) for g in context.objects]


def _beside_pyfim(view, cases, attach):
    lines = []
    for name, min_support in cases.items():
        rows = _rows_of(name)
        size, *times = live(Context.frombaskets(rows), lambda c, s=min_support: attach(c, s))
        peer = _pyfim(rows, min_support)
        lines.append(
            [
                name,
                f"{min_support:,}",
                f"{size:,}",
                duration(peer),
                *(ratio(peer, seconds) for seconds in times),
            ]
        )
        record(view, "pyfim", name, peer, times)
    return table(
        ["table", "`min_support`", "members", "pyfim", "build", "mean add", "mean removal"], lines
    )


def supported_basis():
    cases = {"100,000 baskets": 100, "1,000,000 baskets": 1000, "log": 10}
    return _beside_pyfim(
        "basis with `min_support`", cases, lambda c, s: c.attach_basis(min_support=s)
    )


def _rule_cases():
    return ({"votes": 44, "mushroom": 813} if has_data() else {}) | {
        "100,000 baskets": 100,
        "log": 10,
    }


def rules():
    return _beside_pyfim("rules", _rule_cases(), lambda c, s: c.attach_rules(0.9, min_support=s))


def _from_a_frame(name, min_support, ours):
    """Return the seconds, the number of rules and the peak bytes, from a frame in memory."""
    from mlxtend.frequent_patterns import apriori, association_rules

    context = Context.frombaskets(_rows_of(name))
    frame = context.todataframe()
    Path("/proc/self/clear_refs").write_text("5")
    before = resident()

    def theirs():
        share = (min_support - 0.5) / len(frame)
        frequent = apriori(frame, min_support=share, use_colnames=True, low_memory=True)
        return association_rules(
            frequent, min_threshold=0.9, return_metrics=["support", "confidence", "lift"]
        )

    seconds, found = timed(
        (lambda: context.attach_rules(0.9, min_support=min_support).todataframe("mlxtend"))
        if ours
        else theirs
    )
    return seconds, len(found), resident("VmHWM") - before


def mlxtend():
    lines = []
    # At mushroom's support of 813, mlxtend would list hundreds of millions of rules.
    for name, min_support in (_rule_cases() | ({"mushroom": 2437} if has_data() else {})).items():
        (peer, many, much), (seconds, few, little) = (
            apart(_from_a_frame, name, min_support, ours) for ours in (False, True)
        )
        lines.append(
            [
                name,
                f"{min_support:,}",
                duration(peer),
                f"{many:,}",
                f"{figure(much / 1e6)} MB",
                ratio(peer, seconds),
                f"{few:,}",
                f"{figure(little / 1e6)} MB",
            ]
        )
    return table(
        [
            "table",
            "`min_support`",
            "mlxtend",
            "its rules",
            "its memory",
            "ours, as its data frame",
            "our rules",
            "our memory",
        ],
        lines,
    )


def _from_a_file(path, rows):
    loading, context = timed(fca_dynamic.load, path, frmat="baskets")
    building = timed(context.attach_basis, min_support=rows // 1000)[0]
    peak = resident("VmHWM")
    saving = timed(context.save, saved := path.with_suffix(".fcad"))[0]
    opening = timed(fca_dynamic.load, saved)[0]
    edit = (
        timed(context.add_object, "new", ["item0", "item7"])[0]
        + timed(context.remove_object, "r7")[0]
    )
    names, printing = timed(lambda: context.objects)[0], timed(str, context)[0]
    times = map(duration, [loading, building, edit / 2, names, printing, saving, opening])
    return [*times, f"{saved.stat().st_size / 1e6:.0f} MB", f"{peak / 1e6:.0f} MB"]


def growth():
    lines = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "baskets.csv"
        for rows, items in (100_000, 300), (1_000_000, 300), (100_000, 3000), (1_000_000, 3000):
            with path.open("w") as file:
                file.writelines(
                    ",".join(basket) + "\n" for basket in generated.baskets(rows, items)
                )
            lines.append([f"{rows:,} by {items:,}", *apart(_from_a_file, path, rows)])
    return table(
        [
            "baskets",
            "load",
            "build",
            "an edit",
            "then `objects`",
            "`str`",
            "save",
            "open",
            "file",
            "peak of load and build",
        ],
        lines,
    )
