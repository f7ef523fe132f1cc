"""The lattice and the Duquenne-Guigues basis on the public tables, beside the fastest programs.

Those programs are not run here. Their times were measured in yardsticks, and the yardstick is.
"""

import concepts

import fca_dynamic

from .measure import (
    apart,
    best,
    duration,
    figure,
    live,
    path_of,
    ratio,
    record,
    resident,
    table,
    timed,
    yardstick,
)

FCBO = {"votes": 2.0, "random-1000x40": 0.042, "mushroom": 0.061}
FCA4J_WITH_EDGES = {"votes": 14.5, "random-1000x40": 0.26, "mushroom": 0.98}
LINCBO = {"bob-ross": 0.57, "votes": 48, "random-1000x40": 4.6, "mushroom": 0.88}


def _peak():
    context = fca_dynamic.load(path_of("mushroom"))
    with open("/proc/self/clear_refs", "w") as file:  # the peak starts again from here
        file.write("5")
    before = resident()
    size = len(context.attach_lattice())
    return (resident("VmHWM") - before) / size


def lattice():
    lines = []
    for name, peer in FCBO.items():
        context, unit = fca_dynamic.load(path_of(name)), yardstick(name)[1]
        size, *times = live(context, lambda c: c.attach_lattice())
        with_edges = best(lambda context=context: len(context.copy().attach_lattice().edges))
        cells = [ratio(peer * unit, seconds) for seconds in times]
        lines.append(
            [
                name,
                f"{size:,}",
                duration(peer * unit),
                *cells,
                ratio(FCA4J_WITH_EDGES[name] * unit, with_edges),
            ]
        )
        record("lattice", "FCbO", name, peer * unit, times)
    zoo = fca_dynamic.load(path_of("zoo"))
    theirs = timed(
        lambda: [(c.extent, c.intent) for c in concepts.Context(*zoo.definition()).lattice]
    )[0]
    ours = best(lambda: [(c.extent, c.intent) for c in zoo.copy().lattice], 7)
    header = [
        "table",
        "concepts",
        "FCbO",
        "build",
        "mean add",
        "mean removal",
        "build and count edges, against FCA4J",
    ]
    return (
        f"{table(header, lines)}\n\nListing zoo's concepts with extent and intent, "
        f"against concepts: {ratio(theirs, ours)}.\n"
        f"Peak memory on mushroom is {figure(apart(_peak))} bytes a concept."
    )


def duquenne_guigues():
    lines = []
    for name, peer in LINCBO.items():
        context, unit = fca_dynamic.load(path_of(name)), yardstick(name)[1]
        size, *times = live(context, lambda c: c.attach_basis("duquenne-guigues"))
        lines.append(
            [
                name,
                f"{size:,}",
                duration(peer * unit),
                *(ratio(peer * unit, seconds) for seconds in times),
            ]
        )
        record("Duquenne-Guigues basis", "LinCbO", name, peer * unit, times)
    return table(["table", "implications", "LinCbO", "build", "mean add", "mean removal"], lines)


def derivation():
    lines = []
    for name in "bob-ross", "votes", "mushroom":
        context, (size, unit) = fca_dynamic.load(path_of(name)), yardstick(name)
        cover, d_basis = (
            list(context.attach_basis("duquenne-guigues")),
            context.attach_basis("d", system="standard").copy(),
        )
        seconds, basis = timed(fca_dynamic.Basis.fromimplications, cover, context.properties)
        converting, converted = timed(d_basis.convert, "canonical-direct", "original")
        assert len(basis) == len(converted) == size
        lines.append(
            [name, *(f"{figure(t / unit)} ({duration(t)})" for t in (seconds, converting))]
        )
    return table(
        [
            "canonical direct basis of",
            "from the Duquenne-Guigues basis, in yardsticks",
            "from the standard D-basis",
        ],
        lines,
    )


def short_premises():
    lines = []
    for name in "bob-ross", "mushroom":
        for longest in 2, 3:
            size, build, *edits = live(
                fca_dynamic.load(path_of(name)),
                lambda c, k=longest: c.attach_basis("d", max_premise=k),
            )
            lines.append(
                [
                    name,
                    longest,
                    f"{size:,}",
                    duration(build),
                    *(ratio(build, seconds) for seconds in edits),
                ]
            )
    return table(
        ["table", "`max_premise`", "implications", "its own rebuild", "mean add", "mean removal"],
        lines,
    )
