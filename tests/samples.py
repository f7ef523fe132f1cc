"""Tables for the tests, and the check of a basis against the oracle."""

import ctypes
import os
import random
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import strategies as st

import fca_dynamic
from fca_dynamic import Context, Implication, Lattice, Rules

from .oracle import Oracle, pairs

ROOT = Path(__file__).parents[1]
DRINKS = ROOT / "docs" / "drinks.csv"
AWKWARD = [
    "<b>x</b>",
    'say "hi"',
    "</script><script>alert(1)</script>",
    "a&amp;b",
    "\\N",
    "$x_1$",
    "{{rules}}",
]

needs_compiled = pytest.mark.skipif(
    fca_dynamic.KERNEL != "compiled", reason="the compiled kernel is not in use"
)
needs_dot = pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
needs_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits and signals")


def drinks():
    return fca_dynamic.load(DRINKS)


def context_of(properties, rows):
    """`rows` is a list of rows, or a mapping from objects to rows."""
    rows = rows if isinstance(rows, dict) else {f"g{i}": row for i, row in enumerate(rows)}
    return Context(rows, properties, [[p in set(row) for p in properties] for row in rows.values()])


def random_context(rows, columns, density=0.4, seed=0):
    chance = random.Random(seed)
    properties = [f"m{i}" for i in range(columns)]
    return context_of(
        properties, [[p for p in properties if chance.random() < density] for _ in range(rows)]
    )


def insurance(count, seed=0):
    """Records as CSV. The charges jump for smokers at a BMI of 30, and rise a little with age."""
    chance = random.Random(seed)
    lines = ["client,age,bmi,children,smoker,region,charges"]
    for i in range(count):
        age, bmi = chance.randint(18, 64), round(chance.gauss(30.6, 6), 1)
        smoker = chance.random() < 0.2
        charges = (
            250 * age + chance.expovariate(1 / 4000) + smoker * (10_000 + 20_000 * (bmi >= 30))
        )
        region = chance.choice(["north", "south", "east"])
        cells = f"client{i}", age, bmi, chance.randint(0, 4), "yes" if smoker else "no", region
        lines.append(",".join(map(str, [*cells, round(charges, 2)])))
    return "\n".join([*lines, ""])


def exponential(n):
    """Row i lacks 2i, 2i + 1 and the last property, which so has 2 ** n premises."""
    properties = [f"m{i}" for i in range(2 * n + 1)]
    return context_of(
        properties, [properties[: 2 * i] + properties[2 * i + 2 : -1] for i in range(n)]
    )


def oracle_of(context):
    rows = [
        [p for p, cross in zip(context.properties, row, strict=True) if cross]
        for row in context.bools
    ]
    return Oracle(context.properties, rows)


def members_of(things):
    """Implications, rules or intents in the oracle's terms."""

    def plain(thing):
        if isinstance(thing, Implication):
            return frozenset(thing.premise), thing.conclusion
        if isinstance(thing, tuple) and thing and isinstance(thing[0], tuple):
            return frozenset(thing[0]), frozenset(thing[1])
        return frozenset(getattr(thing, "intent", thing))

    listed = list(map(plain, things))
    assert len(listed) == len(set(listed)) == len(things)
    return set(listed)


def figures_of(rules):
    return {(frozenset(r.premise), r.conclusion): (r.support, r.confidence, r.lift) for r in rules}


def assert_exact(view, oracle):
    if isinstance(view, Lattice):
        assert members_of(view) == oracle.intents(view.min_support)
        return
    restrictions = view.targets, view.min_support, view.max_premise
    if isinstance(view, Rules) and view.significance:
        bounds = view.min_confidence, view.min_support, view.targets, view.max_premise
        assert members_of(view) == oracle.significant_rules(view.significance, *bounds)
    elif isinstance(view, Rules):
        assert figures_of(view) == oracle.confident_rules(
            view.min_confidence, view.min_support, view.targets, view.max_premise
        )
    elif view.kind == "duquenne-guigues":
        assert members_of(view) == oracle.cover(*restrictions[1:])
    else:
        assert pairs(view) == oracle.basis(view.kind, view.system, *restrictions)
        assert list(view.properties) == oracle.kept(view.system)
        assert view.equivalences == oracle.equivalences(view.system)


def state_of(context):
    """All that an edit could change."""
    views = [(list(map(tuple, view)), getattr(view, "equivalences", {})) for view in context.views]
    return context.objects, context.properties, context.bools, context.scaling, views


def attach_every_view(context):
    return [
        context.attach_basis(),
        context.attach_basis("d", system="standard"),
        context.attach_basis("duquenne-guigues"),
        context.attach_lattice(),
        context.attach_lattice(min_support=0.3),
        context.attach_rules(0.7, min_support=0.2),
        context.attach_rules(significance=0.9, targets=context.properties[-1:], max_premise=1),
    ]


def rules(text):
    """'a b>c, >d' as the oracle's pairs."""
    sides = (item.split(">") for item in text.split(",") if item.strip())
    return {(frozenset(premise.split()), conclusion.strip()) for premise, conclusion in sides}


def python(*arguments, **options):
    """Start a process with this checkout's package."""
    path = os.pathsep.join([str(Path(fca_dynamic.__file__).parents[1]), str(ROOT)])
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    command = [sys.executable, *map(str, arguments)]
    return subprocess.Popen(command, env={**os.environ, "PYTHONPATH": path}, **streams | options)


def run_python(code, *arguments):
    with python("-c", code, *arguments) as process:
        try:
            out, err = process.communicate(timeout=120)
        finally:
            process.kill()
    assert process.returncode == 0, err
    return out


@st.composite
def tangled_tables(draw, most=7):
    """(properties, rows), rich in duplicate, nested, constant and reducible columns."""
    n = draw(st.integers(0, 7))
    everyone, columns = (1 << n) - 1, []
    for _ in range(draw(st.integers(1, most))):
        fresh = draw(st.integers(0, everyone))
        a, b = (draw(st.sampled_from(columns or [fresh])) for _ in range(2))
        columns.append(
            draw(st.sampled_from([fresh, fresh, a, a & b, a & fresh, a | fresh, everyone, 0]))
        )
    columns = draw(st.permutations(columns))
    properties = [f"m{i}" for i in range(len(columns))]
    return properties, [
        {p for p, c in zip(properties, columns, strict=True) if c >> g & 1} for g in range(n)
    ]


def part_of(items):
    items = list(items)
    return st.integers(0, (1 << len(items)) - 1).map(
        lambda bits: [x for i, x in enumerate(items) if bits >> i & 1]
    )


IS_WINE = sys.platform == "win32" and hasattr(ctypes.cdll.ntdll, "wine_get_version")
