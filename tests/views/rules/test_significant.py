"""Significant rules, their top ten, and their shifts."""

import random

import pytest

import fca_dynamic
from fca_dynamic import Context
from fca_dynamic.algorithms.routes import asking_for

from ...samples import needs_compiled


def customers(chance, count, monthly_rate=0.5):
    """Those who pay monthly leave far more often. Nothing else matters."""
    records = []
    for _ in range(count):
        contract = chance.choice(["monthly", "yearly", "long"])
        rate = monthly_rate if contract == "monthly" else 0.1
        records.append(
            {
                "contract": contract,
                "region": chance.choice(["north", "south", "east"]),
                "left": "yes" if chance.random() < rate else "no",
            }
        )
    return records


@pytest.fixture
def context():
    lines = [",".join(record.values()) for record in customers(random.Random(0), 3000)]
    return fca_dynamic.make_context("\n".join(["contract,region,left", *lines]), scale="auto")


def test_the_driver_comes_first_and_noise_does_not_come(context):
    rules = context.attach_rules(targets=["left"])
    assert list(map(str, rules.top())) == ["contract=monthly -> left"]
    assert "base rate of left" in str(rules.top())
    assert "<table" in rules.top()._repr_html_()
    assert rules.predict({"contract": "monthly", "region": "north"})
    assert not rules.predict({"contract": "long", "region": "north"})


def test_p_values_are_scipys(context):
    stats = pytest.importorskip("scipy.stats")
    height = context.shape.objects
    rules = context.attach_rules(0.3, max_premise=2, min_support=50)
    assert len(rules) > 5
    for rule in rules:
        x, y, k = (
            len(context.extension(names))
            for names in (rule.premise, rule.conclusions, rule.premise + rule.conclusions)
        )
        assert rule.log_p == pytest.approx(stats.hypergeom.logsf(k - 1, height, y, x), abs=1e-6)
        assert rule.leverage == pytest.approx(k / height - x * y / height**2)
        assert rule.base_rate == pytest.approx(y / height)


def test_a_planted_drift_is_found_and_quiet_days_are_quiet(context):
    rules = context.attach_rules(targets=["left"])
    chance = random.Random(1)
    alarms = 0
    for _ in range(20):
        context.add_records(customers(chance, 100), window=3000)
        alarms += bool(rules.shifts(100))
    assert alarms <= 1
    context.add_records(customers(chance, 500, monthly_rate=0.25), window=3000)
    (shift,) = rules.shifts(500)
    assert str(shift.rule) == "contract=monthly -> left"
    assert (shift.earlier, shift.recent) == pytest.approx((0.5, 0.25), abs=0.07)
    stats = pytest.importorskip("scipy.stats")
    table = [(k, n - k) for k, n in (shift.earlier_counts, shift.recent_counts)]
    assert shift.p_value == pytest.approx(2 * stats.fisher_exact(table, "greater").pvalue)


def test_an_empty_result_says_what_to_try(context):
    assert "Leave out min_confidence" in str(context.attach_rules(0.9, targets=["left"]))
    assert "hides every longer one" in str(context.attach_rules(0.1, targets=["left"]).top())
    assert "chance" in str(Context.frombaskets([["a"], ["a", "b"], []]).attach_rules())
    with pytest.raises(KeyError, match="nominal"):
        context.attach_rules(targets=["left=no"])


@needs_compiled
def test_known_counts(data):
    def table(name):
        return fca_dynamic.load(data / "contexts" / f"{name}.cxt")

    sizes = [len(table(name).attach_rules()) for name in ("zoo", "bob-ross", "votes")]
    assert sizes == [205, 82, 558]
    rules = table("votes").attach_rules(targets=["democrat"])
    assert len(rules) == 15
    assert [(rule.premise, rule.support) for rule in rules.top()] == [
        (("vote4=n",), 245),
        (("vote9=y", "vote15=y"), 127),
        (("vote11=y",), 129),
    ]


def test_the_level_of_a_shift_is_shared_among_the_rules():
    earlier = [["a", "b"]] * 40 + [["a"]] * 4 + [["c", "d"]] * 40 + [[]] * 40
    context = Context.frombaskets(earlier + [["a", "b"]] * 4 + [["a"]] * 6)
    rules = context.attach_rules()
    (shift,) = rules.shifts(10, level=0.5)
    assert len(rules) > 2
    assert rules.shifts(10, level=shift.p_value * len(rules) * 1.01)
    assert not rules.shifts(10, level=shift.p_value * len(rules) * 0.99)


@pytest.mark.parametrize(("shared", "listed"), [(20, 2), (21, 1)])
def test_the_top_skips_a_rule_about_more_than_half_of_the_same_objects(shared, listed):
    rows = [["a", "b", "d"]] * shared + [["a", "d"]] * 10 + [["b", "d"]] * 10 + [[]] * 60
    assert len(Context.frombaskets(rows).attach_rules(targets=["d"]).top()) == listed


def test_the_top_skips_what_a_scale_makes_true():
    text = "\n".join(["age,kind", *(f"{age},k" for age in [10, 30, 70] * 40)])
    context = fca_dynamic.make_context(text, scale={"age": fca_dynamic.scales.ordinal([18, 65])})
    rules = context.attach_rules()
    assert "age>=65 -> age>=18" in map(str, rules)
    assert "age>=65 -> age>=18" not in map(str, rules.top())


def test_the_search_finds_the_barely_significant_rules_of_the_counts():
    longer = 0
    for seed in range(10):
        chance = random.Random(seed)
        baskets = [[item for item in "abc" if chance.random() < 0.5] for _ in range(600)]
        for basket in baskets:
            if chance.random() < (0.8 + seed / 50 if {"a", "b"} <= set(basket) else 0.1):
                basket.append("d")
        found = []
        for route in "counts", "one search":
            with asking_for(route):
                context = Context.frombaskets(baskets)
                found.append(set(context.attach_rules(targets=["d"], significance=1e-35)))
        assert found[0] == found[1]
        longer += any(len(rule.premise) > 1 for rule in found[0])
    assert longer
