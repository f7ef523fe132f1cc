"""Builds beside pyfim, from lists of items to every result with its figures."""

from fca_dynamic import Context, Lattice

from . import measure
from .measure import best, duration, ratio, table
from .tables import rows_of

VIEWS = {
    "lattice": lambda context, **options: context.attach_lattice(**options),
    "basis": lambda context, **options: context.attach_basis(**options),
    "rules": lambda context, **options: context.attach_rules(0.9, **options),
}
SPARSE = [("retail", 89), ("retail", 9), ("T10I4D100K", 100), ("T10I4D100K", 10), ("log", 10)]
DENSE = [("chess", 1918), ("mushroom", 813), ("votes", 44)]
_TARGETS = {"lattice": "c", "basis": "g", "rules": "r"}
_TOO_MANY_RULES = {"chess"}  # pyfim lists every confident rule, which takes minutes there


def stem(context, **options):
    return context.attach_basis("stem", **options)


def pyfim(rows, view, support, runs=3):
    """The time of the faster of pyfim's two miners, which return a list of what they find."""
    import fim

    options = {"target": _TARGETS[view], "supp": -support, "report": "a"}
    if view == "rules":
        options |= {"conf": 90, "zmin": 1, "mode": "o", "report": "aCl"}
    return min(best(lambda m=m: m(rows, **options), runs) for m in (fim.eclat, fim.fpgrowth))


def in_hand(view):
    """The members of a view with their figures, as a pandas frame."""
    return view.todataframe(["intent", "support"] if isinstance(view, Lattice) else None)


def build(rows, attach, runs=3, **options):
    return best(lambda: in_hand(attach(Context.frombaskets(rows), **options)), runs)


def beside_pyfim():
    lines = []
    for name, support in SPARSE + DENSE:
        rows = rows_of(name)
        cells, ours, alone = [], {}, []
        for view, attach in VIEWS.items():
            ours[view] = build(rows, attach, min_support=support)
            if view == "rules" and name in _TOO_MANY_RULES:
                cells.append(duration(ours[view]))
                continue
            theirs = pyfim(rows, view, support)
            cells.append(ratio(theirs, ours[view]))
            alone.append(theirs / build(rows, attach, min_support=support, workers=1))
            kind = "sparse" if (name, support) in SPARSE else "dense"
            measure.record(f"lists to a frame, {kind} tables", "pyfim", theirs / ours[view])
        cover = build(rows, stem, min_support=support)
        lines.append([name, f"{support:,}", *cells, measure.figure(min(alone)), duration(cover)])
    header = ["table", "support", *VIEWS, "worst on one core", "Duquenne-Guigues"]
    return table(header, lines)


def by_support():
    plot = measure.plotting()
    sweeps = {"retail": [400, 160, 64, 26, 10], "T10I4D100K": [400, 160, 64, 26, 25, 10]}
    drawing, panels = plot.subplots(1, 2, figsize=(9, 3.4), sharey=True)
    for panel, (name, supports) in zip(panels, sweeps.items(), strict=True):
        rows = rows_of(name)
        for colour, (view, attach) in enumerate(VIEWS.items()):
            ours = [build(rows, attach, 2, min_support=support) for support in supports]
            theirs = [pyfim(rows, view, support, 1) for support in supports]
            panel.loglog(supports, ours, "o-", color=f"C{colour}", markersize=3, label=view)
            panel.loglog(supports, theirs, ":", color=f"C{colour}", label=f"{view}, pyfim")
        panel.set(title=name, xlabel="min_support")
        panel.invert_xaxis()
    panels[0].set_ylabel("seconds")
    panels[0].legend(frameon=False, fontsize=8, ncols=2)
    measure.save(drawing, "support.png")
    return "![The time of a build against its support](figures/support.png)"
