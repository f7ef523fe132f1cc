"""What users ask of rules. tests/algorithms/test_updates.py checks which rules there are."""

import json

import pytest

from fca_dynamic import Context, LimitError

from ...oracle import pairs
from ...samples import figures_of, oracle_of, random_context, state_of


def nine_of_ten():
    return Context.frombaskets([["a", "b"]] * 9 + [["a"]] + [["c"]] * 10)


def test_thresholds_are_exact_and_duplicates_count():
    context = nine_of_ten()
    rules = context.attach_rules(0.9)
    assert figures_of(rules)[frozenset("a"), "b"] == (9, 0.9, 2.0)
    assert rules.exceptions((["a"], "b")) == ("r10",)
    change = context.add_object("another", ["a"])
    (gone,) = change.removed
    assert (tuple(gone), gone.confidence) == ((("a",), "b"), 0.9)
    assert change.broken == {gone: ("r10", "another")}


def test_at_confidence_one_they_are_the_supported_basis():
    context = random_context(25, 9)
    assert pairs(context.attach_rules(1, min_support=2)) == pairs(
        context.attach_basis(min_support=2)
    )


@pytest.mark.parametrize(
    ("confidence", "message"), [(90, r"0\.9"), (0, r"\(0, 1\]"), (float("nan"), r"\(0, 1\]")]
)
def test_a_confidence_out_of_range(drinks, confidence, message):
    with pytest.raises(ValueError, match=message):
        drinks.attach_rules(confidence)
    assert drinks.views == ()


def test_predicting_and_sorting():
    context = random_context(40, 8)
    rules = context.attach_rules(0.6, min_support=2)
    for row in oracle_of(context).rows:
        fitting = [r for r in rules if row >= set(r.premise) and r.conclusion not in row]
        best = {r.conclusion: r.confidence for r in sorted(fitting, key=lambda r: r.confidence)}
        assert {name: r.confidence for name, r in rules.predict(row).items()} == best
    for figure in "support", "confidence", "lift":
        found = [getattr(rule, figure) for rule in rules.sorted(figure)]
        assert found == sorted((getattr(rule, figure) for rule in rules), reverse=True)
    best, *_ = rules.sorted()
    assert str(rules).splitlines()[1].strip().startswith(str(best).partition("  (")[0])


def test_every_figure_agrees_with_mlxtend():
    mining = pytest.importorskip("mlxtend.frequent_patterns")
    context = random_context(60, 8)
    ours = context.attach_rules(0.6, min_support=3).todataframe(style="mlxtend")
    frequent = mining.fpgrowth(context.todataframe(), 0.049, use_colnames=True)
    theirs = mining.association_rules(frequent, min_threshold=0.59)
    assert list(ours.columns) == list(theirs.columns)
    known = {row[:2]: row[2:] for row in theirs.itertuples(index=False, name=None)}
    rows = [row for row in ours.itertuples(index=False, name=None) if row[0]]
    assert len(rows) > 10
    for row in rows:
        assert row[2:] == pytest.approx(known[row[:2]], abs=1e-9)


def test_text_csv_and_json():
    rules = nine_of_ten().attach_rules(0.9, targets=["b"])
    assert rules.tostring() == "a -> b  # support 9, confidence 0.900, lift 2.00\n"
    assert rules.tostring("csv").split() == [
        "premise,conclusion,support,confidence,lift",
        "a,b,9,0.9,2.0",
    ]
    (written,) = json.loads(rules.tostring("json"))["rules"]
    assert (written["premise"], written["confidence"]) == (["a"], 0.9)


def test_the_limit_is_exact_and_changes_nothing():
    context = nine_of_ten()
    context.add_object("another", ["a"])
    size = len(context.copy().attach_rules(0.9))
    context.attach_rules(0.9, max_rules=size)
    before = state_of(context)
    with pytest.raises(LimitError, match="max_rules="):
        context.remove_object("another")
    assert state_of(context) == before
