"""Beside other packages, once their results agree with ours."""

import fca_dynamic

from .measure import apart, duration, figure, path_of, table, timed

TABLES = ["zoo", "bob-ross"]


def _supported(name):
    runs = [timed(fca_dynamic.load(path_of(name)).attach_basis, min_support=1) for _ in range(5)]
    named, implications = timed(list, runs[0][1])
    pairs = {(frozenset(premise), conclusion) for premise, conclusion in implications}
    return min(seconds for seconds, _ in runs), named, pairs


def caspailleur():
    import caspailleur as rival

    lines = []
    for name in TABLES:
        frame = fca_dynamic.load(path_of(name)).todataframe()
        columns = ["premise", "conclusion"]
        seconds, found = timed(rival.mine_implications, frame, "Canonical Direct", True, columns)
        theirs = set(zip(map(frozenset, found["premise"]), found["conclusion"], strict=True))
        cells = []
        for kernel in "compiled", "python":
            building, named, ours = apart(_supported, name, kernel=kernel)
            assert ours == theirs
            times = (building, building + named) if kernel == "compiled" else (building,)
            cells += [f"**{figure(seconds / t)}** ({duration(t)})" for t in times]
        lines.append([name, f"{len(theirs):,}", duration(seconds), *cells])
    header = ["compiled", "compiled, and listed as objects", "Python kernel"]
    return table(["table", "implications", "caspailleur", *header], lines)


def _cover(context):
    return list(context.attach_basis("duquenne-guigues"))


def minimum_cover():
    import odis

    lines = []
    for name in TABLES:
        context = fca_dynamic.load(path_of(name))
        seconds, found = timed(
            odis.FormalContext.from_file(str(path_of(name))).canonical_basis_optimised
        )
        mine, cover = timed(_cover, context)
        theirs = {(frozenset(i.premise), frozenset(i.conclusion) - set(i.premise)) for i in found}
        assert theirs == {(frozenset(premise), frozenset(rest)) for premise, rest in cover}
        lines.append(
            [name, f"{len(cover):,}", duration(seconds), duration(mine), figure(seconds / mine)]
        )
    return table(["table", "implications", "odis-python", "ours, listed", "times faster"], lines)
