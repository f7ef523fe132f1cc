"""Surprises, against their definition with SciPy, and on real days."""

import csv
import gzip
import json
import pickle
import random
from itertools import groupby
from math import sqrt

import pytest

import fca_dynamic as fca
from fca_dynamic.algorithms.surprises import student_p_value

from ..samples import context_of, needs_compiled, oracle_of


def by_definition(oracle, r, targets, level, min_effect, column_of=lambda name: name):
    """Each surprise as (premise, conclusion, objects, observed, expected, p-value)."""
    stats, optimize = map(pytest.importorskip, ["scipy.stats", "scipy.optimize"])
    rows = oracle.rows
    b = min(30, len(rows) // r - 1)
    parts = [rows[len(rows) - (i + 1) * r : len(rows) - i * r] for i in range(b, -1, -1)]
    asked = [a for a in oracle.properties if ".weekday=" not in a]

    def on_margins(k, x, y, ratio):
        if {x, y} & {0, r}:
            return k, k, 0
        e = optimize.brentq(
            lambda e: e * (r - x - y + e) - ratio * (x - e) * (y - e),
            max(0, x + y - r),
            min(x, y),
            xtol=1e-14,
        )
        return k, e, 1 / (1 / e + 1 / (x - e) + 1 / (y - e) + 1 / (r - x - y + e))

    questions = []
    for a in asked:
        counts = [sum(a in row for row in part) for part in parts]
        p = (sum(counts[:-1]) + 0.5) / (b * r + 1)
        questions.append(((), a, r, [(o, r * p, r * p * (1 - p)) for o in counts]))
        for name in targets:
            d = name.removeprefix("not ")
            if column_of(a) == column_of(d):
                continue
            holding = [[row for row in part if (d in row) == (d == name)] for part in parts]
            tables = [
                (sum(a in row for row in some), x, len(some))
                for some, x in zip(holding, counts, strict=True)
            ]
            above = sum(k * (r - x - y + k) / r for k, x, y in tables[:-1]) + 0.25
            below = sum((x - k) * (y - k) / r for k, x, y in tables[:-1]) + 0.25
            stretches = [on_margins(*table, above / below) for table in tables]
            questions.append(((a,), name, counts[-1], stretches))
    questions = [question for question in questions if question[3][-1][2] > 0]
    found = []
    for *about, (*earlier, (o, e, v)) in questions:
        squares = [(k - m) ** 2 / (w + 0.25) for k, m, w in earlier if w > 0]
        freedom = max(1, len(squares) - 1)
        t = (o - e) / sqrt((v + 0.25) * max(1, sum(squares) / freedom) * (1 + 1 / b))
        p = 2 * stats.t.sf(abs(t), freedom)
        if p <= level / len(questions) and abs(o - e) >= max(10, min_effect * r):
            found.append((-abs(t), *about, o, e, p))
    return [entry[1:] for entry in sorted(found)]


def assert_as_defined(found, expected):
    assert [(s.premise, s.conclusion, s.objects, s.observed) for s in found] == [
        entry[:4] for entry in expected
    ]
    for surprise, (*_, count, p_value) in zip(found, expected, strict=True):
        assert (surprise.expected, surprise.p_value) == pytest.approx((count, p_value), 1e-6, 0)


@pytest.mark.parametrize("seed", range(12))
def test_against_the_definition(seed):
    chance = random.Random(seed)
    r = chance.choice([64, 90, 200])
    usual = dict(zip("abcdefgh", [0.5, 0.3, 0.9, 0.4, 0.02, 0, 1, 0.2], strict=True))
    days = chance.choice([6, 9, 34])
    rows = []
    for day in range(days + 1):
        rates = {
            a: rate * chance.uniform(0.85, 1.1) if rate < 1 else 1 for a, rate in usual.items()
        }
        is_odd = day == days
        rates |= {a: chance.random() for a in chance.sample("cefgh", 3 * is_odd)}
        rates["b"] *= day != 2  # a stretch with an empty margin
        for _ in range(r if day else 17):
            row = {a for a, rate in rates.items() if chance.random() < rate}
            rows.append(row | {"d"} if chance.choice("ab") in row and (is_odd or seed % 2) else row)
    context = context_of(list(usual), rows)
    context.remove_objects(["g20", "g100"])
    options = {"level": chance.choice([0.01, 0.9]), "min_effect": chance.choice([0, 0.02, 0.2])}
    targets = [chance.choice(["d", "not d"]), "g"]
    expected = by_definition(oracle_of(context), r, targets, **options)
    assert expected
    assert_as_defined(context.surprises(r, targets=targets, **options), expected)


@pytest.mark.parametrize("freedom", [1, 2, 5, 29])
def test_students_t(freedom):
    stats = pytest.importorskip("scipy.stats")
    for t in 0.01, 0.9, -2.5, 5.3, 5.5, 40, 3000:
        assert student_p_value(t, freedom) == pytest.approx(
            2 * stats.t.sf(abs(t), freedom), 1e-8, 0
        )


def day(chance, number, size=200, slow=None):
    records = []
    for _ in range(size):
        depot = chance.choice(["north", "south", "<east>"])
        is_late = chance.random() < (0.95 if depot == slow else 0.2)
        kilos = round(chance.uniform(1, 9), 2)
        date = f"2024-03-{number:02}"
        records.append(
            {"date": date, "depot": depot, "kilos": kilos, "late": "yes" * is_late or "no"}
        )
    return records


@pytest.fixture
def deliveries():
    chance = random.Random(0)
    records = [record for number in range(1, 21) for record in day(chance, number)]
    lines = [",".join(map(str, record.values())) for record in records]
    context = fca.make_context("\n".join(["date,depot,kilos,late", *lines]), scale="auto")
    context.attach_rules(targets=["late"])
    return context


def test_a_quiet_day_is_one_line_whatever_its_weekday(deliveries):
    deliveries.add_records(day(random.Random(1), 21))
    assert str(deliveries.surprises(200)) == "no surprise in the last 200 objects"
    assert str(deliveries.surprises(9)).endswith("it takes 10 to show one")


def test_a_link_takes_the_targets_of_the_views(deliveries):
    deliveries.add_records(day(random.Random(1), 21, slow="<east>"))
    found = deliveries.surprises(200)

    def column_of(name):
        return next(c for c, names in deliveries.scaling.columns.items() if name in names)

    oracle = oracle_of(deliveries)
    assert_as_defined(found, by_definition(oracle, 200, ["late"], 0.01, 0.02, column_of))
    north = by_definition(oracle, 200, ["depot=north"], 0.9, 0, column_of)
    assert_as_defined(deliveries.surprises(200, targets=["depot=north"], level=0.9), north)
    link = next(surprise for surprise in found if surprise.premise == ("depot=<east>",))
    assert str(link) == (
        f"depot=<east> -> late: {link.observed} objects, where {link.expected:.0f} were expected"
    )
    assert str(found).splitlines()[1:] == found.tostring().splitlines() == list(map(str, found))
    assert json.loads(found.tostring("json"))["surprises"][0]["observed"] == found[0].observed
    assert pickle.loads(pickle.dumps(found)) == found
    assert found._repr_html_().count("<img") == len(found)
    assert "<east>" not in found._repr_html_()
    assert [s.premise for s in deliveries.surprises(200, targets=[])] == [()]
    assert deliveries.surprises(200, targets=["late", "not late"]) == found


@pytest.mark.parametrize(
    ("spoilt", "named"),
    [
        (lambda r: {"depot": r["depot"].replace("south", "sud")}, {"depot=south", "depot=sud"}),
        (lambda r: {"depot": None}, {"depot=south", "depot=north", "depot=<east>", "depot=?"}),
        (
            lambda r: {"kilos": r["kilos"] * 1000},
            {"kilos<3", "3<=kilos<5", "5<=kilos<7", "kilos>=7"},
        ),
    ],
)
def test_a_spoilt_column_is_a_surprise(deliveries, spoilt, named):
    deliveries.add_records([record | spoilt(record) for record in day(random.Random(1), 21)])
    assert {surprise.conclusion for surprise in deliveries.surprises(200)} == named


def test_errors(deliveries):
    assert not deliveries.surprises(666)
    with pytest.raises(ValueError, match="3,335 before them, so 4,002 in all, and there are 4,000"):
        deliveries.surprises(667)
    for options in {"recent": 0}, {"level": 1}, {"min_effect": 2}:
        with pytest.raises(ValueError, match=next(iter(options))):
            deliveries.surprises(**{"recent": 100} | options)


@needs_compiled
def test_flights(data):
    with gzip.open(data / "records" / "flights.csv.gz", "rt") as file:
        flights = list(csv.DictReader(file))

    def alarms(records, planting):
        days = [list(group) for _, group in groupby(records, key=lambda record: record["date"])]
        lines = [",".join(record.values()) for one in days[:31] for record in one]
        context = fca.make_context("\n".join([",".join(records[0]), *lines]), scale="auto")
        raised = named_first = 0
        for number, one in enumerate(days[31:]):
            if planting and number % 5 == 0:
                carrier = ["UA", "B6", "EV", "DL", "AA", "MQ", "US", "9E"][number // 5 % 8]
                planted = context.copy()
                late = [r | {"late": "yes"} if r["carrier"] == carrier else r for r in one]
                planted.add_records(late, window=30_000)
                found = planted.surprises(len(one), targets=["late"])
                named_first += [s.premise for s in found[:1]] == [(f"carrier={carrier}",)]
            context.add_records(one, window=30_000)
            raised += bool(context.surprises(len(one), targets=["late"]))
        return raised, named_first

    raised, named_first = alarms(flights, True)
    assert 0 < raised <= 20
    assert named_first >= 0.85 * 67
    shuffled = random.Random(0).sample(flights, len(flights))
    redated = [r | {"date": old["date"]} for r, old in zip(shuffled, flights, strict=True)]
    assert alarms(redated, False)[0] <= 3


@pytest.mark.parametrize(("count", "found"), [(9, 0), (10, 1)])
def test_ten_records_are_the_least_surprise(count, found):
    usual = [["all"], ["all", "half"]] * 300
    context = fca.Context.frombaskets(usual + [["all"]] * (10 - count) + [usual[1]] * (10 + count))
    assert len(context.surprises(20, level=0.05)) == found
