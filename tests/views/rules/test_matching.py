"""The top rules, and the rules that apply to new records."""

import random
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fca_dynamic
from fca_dynamic import Context, FormatError, scales

from ...samples import context_of, oracle_of, part_of, tangled_tables

HEADER = "loan,amount,kind,secured,late"


def loans(first, count):
    chance = random.Random(first)
    lines = [HEADER]
    for i in range(first, first + count):
        amount, kind = chance.randrange(1000), chance.choice(["car", "home", "boat", ""])
        late = chance.random() < (0.8 if kind == "car" or amount >= 700 else 0.1)
        secured = chance.choice(["yes", "no"])
        lines.append(f"L{i},{amount}.5,{kind},{secured},{'yes' if late else 'no'}")
    return "\n".join(lines) + "\n"


def bank(**options):
    scale = {"amount": scales.bins([300, 700])}
    return fca_dynamic.make_context(loans(0, 400), scale=scale, object_names=True, **options)


def records_of(text):
    return [dict(zip(HEADER.split(","), line.split(","), strict=True)) for line in text.split()[1:]]


def rows_of(text, context):
    later = fca_dynamic.make_context(text, scale=context.scaling)
    return [set(later.intension([name])) for name in later.objects]


@given(tangled_tables(most=5), st.sampled_from(["leverage", "lift", "confidence"]))
def test_the_top_is_as_defined(table, by):
    context = context_of(*table)
    rules = context.attach_rules(0.3)
    oracle = oracle_of(context)
    support = oracle.support

    def figures(premise, d):
        n, x, y, k = support([]), support(premise), support([d]), support([*premise, d])
        leverage = Fraction(k * n - x * y, n * n)
        return {"leverage": leverage, "lift": Fraction(k * n, x * y), "confidence": Fraction(k, x)}

    expected = []
    for p, d in sorted(
        rules, key=lambda r: (-figures(*r)[by], -figures(*r)["leverage"], len(r.premise))
    ):
        alike = [tuple(r) for r in rules if {*r.premise, r.conclusion} == {*p, d}]
        surest = max(figures(*r)["confidence"] for r in alike)
        shared = [(support(p + q), support(q)) for q, e in expected if e == d]
        overlaps = any(2 * both > support(p) + other - both for both, other in shared)
        if figures(p, d)["confidence"] == surest and not overlaps and {*alike}.isdisjoint(expected):
            expected.append((p, d))
    assert list(map(tuple, rules.top(100, by=by))) == expected


def test_the_top_has_the_more_confident_of_two_directions():
    rules = Context.frombaskets([["a", "b"]] * 30 + [["b"]] * 20 + [["c"]] * 50).attach_rules()
    assert set(map(str, rules)) == {"a -> b", "b -> a"}
    assert list(map(str, rules.top())) == ["a -> b"]
    with pytest.raises(ValueError, match="by is one of 'leverage', 'lift', 'confidence'"):
        rules.top(by="size")


@given(tangled_tables(most=5), st.data())
def test_predictions_are_as_defined(table, data):
    context = context_of(*table)
    rules = context.attach_rules(0.4)
    row = set(data.draw(part_of(context.properties)))
    best = {}
    for (premise, d), (support, confidence, _) in oracle_of(context).confident_rules(0.4).items():
        if premise <= row and d not in row:
            best[d] = max(best.get(d, ()), (confidence, support))
    found = rules.predict(row)
    assert {d: (rule.confidence, rule.support) for d, rule in found.items()} == best
    assert [best[d] for d in found] == sorted(best.values(), reverse=True)
    assert all(set(rule.premise) <= row for rule in found.values())


@pytest.mark.parametrize("as_number", [str, float, lambda text: text.replace(".", ",") + "000"])
def test_raw_records_are_predicted_as_their_rows_are(as_number):
    context = bank()
    rules = context.attach_rules(0.3, targets=["late"], min_support=5)
    rules = context.attach_rules(targets=["late"]) if as_number is float else rules
    text = loans(1000, 150) + "La,300,car,no,no\nLb,299.99,home,no,no\nLc,700,home,no,no\n"
    found = []
    for record, row in zip(records_of(text), rows_of(text, context), strict=True):
        record = record | {"amount": as_number(f"{float(record['amount'])}"), "late": None}
        found.append(rules.predict(record))
        assert found[-1] == rules.predict(row - {"late"})
    assert any(found)


def test_a_bad_record_is_refused_every_time():
    rules = bank().attach_rules(targets=["late"])
    for _ in range(2):
        assert rules.predict({"amount": "many"}) == rules.predict({"amount": None})
        with pytest.raises(FormatError, match="'colour': this column is unknown"):
            rules.predict({"amount": 5, "colour": "red"})
        with pytest.raises(FormatError, match="'amuont': this column is unknown"):
            rules.predict({"amuont": 5})


def test_predictions_follow_an_edit():
    context = fca_dynamic.example()
    rules = context.attach_rules(0.9)
    assert list(rules.predict(["milk"])) == ["hot"]
    context.add_object("shake", ["milk"])
    assert rules.predict(["milk"]) == {}


def test_the_first_predictions_are_like_the_later_ones():
    context = bank()
    rules = context.attach_rules(0.5, max_premise=2)
    rows = [row - {"late"} for row in rows_of(loans(1000, 10), context)]
    first, *_, last = ([list(rules.predict(row).items()) for row in rows] for _ in range(10))
    assert first == last != [[]] * 10


def test_an_unknown_item_is_ignored_with_a_warning():
    rules = fca_dynamic.example().attach_rules(0.9)
    with pytest.warns(UserWarning, match="ignored the unknown item 'rum' and 1 more"):
        assert list(rules.predict(["rum", "milk", "ice"])) == ["hot"]
    with pytest.raises(KeyError, match="unknown property 'c'"):
        context_of(["a", "b"], [["a", "b"]]).attach_rules(0.9).predict(["c"])


@pytest.mark.parametrize("form", ["file", "mappings", "pandas", "polars"])
@pytest.mark.parametrize("with_target", [False, True])
def test_matches_of_raw_records(tmp_path, form, with_target):
    pandas = pytest.importorskip("pandas")
    context = bank()
    rules = context.attach_rules(targets=["late"])
    text = loans(1000, 70) + "Total,5,plane,no,no\n"
    expected = [
        [set(r.premise) <= row for r in rules]
        for row in rows_of(text.replace("Total", "x"), context)
    ]
    path = tmp_path / "new.csv"
    path.write_text("".join(line.rsplit(",", not with_target)[0] + "\n" for line in text.split()))
    labels = [i // 2 for i in range(71)]
    records = {
        "file": lambda: path,
        "mappings": lambda: pandas.read_csv(path).to_dict("records"),
        "pandas": lambda: pandas.read_csv(path).set_axis(labels),
        "polars": lambda: pytest.importorskip("polars").read_csv(path),
    }[form]()
    before = context.objects, context.properties, context.scaling
    found = rules.matches(records)
    assert found.to_numpy().tolist() == expected
    assert list(found) == list(map(str, rules)) != []
    assert set(found.dtypes.astype(str)) == {"bool"}
    assert list(found.index) == (
        labels if form == "pandas" else [r["loan"] for r in records_of(text)]
    )
    assert (context.objects, context.properties, context.scaling) == before


def test_matches_keep_a_record_with_a_gap():
    pytest.importorskip("pandas")
    rules = bank(missing="skip").attach_rules(targets=["late"])
    found = rules.matches([{"amount": 900, "kind": None}, {"amount": None, "kind": "car"}])
    assert found[["amount>=700 -> late", "kind=car -> late"]].to_numpy().tolist() == [
        [True, False],
        [False, True],
    ]


def test_matches_name_a_missing_column():
    pytest.importorskip("pandas")
    with pytest.raises(FormatError, match="'kind': this column is missing"):
        bank().attach_rules(targets=["late"]).matches([{"amount": 900}])
    with pytest.raises(FormatError, match="'kind': this column is missing"):
        bank().attach_rules().matches([{"amount": 900}])
    rules = bank().attach_rules(targets=["late"])
    blank = {"amount": None, "kind": "home"}
    with pytest.raises(FormatError, match="'amount': a premise needs this column, and it has"):
        rules.matches([blank])
    rules.context.add_records([blank | {"late": "no", "secured": "no"}])
    among_others = rules.matches([blank, blank | {"amount": 900}])
    assert rules.matches([blank]).equals(among_others[:1])


def test_matches_refuse_crosses_without_a_column_of_a_premise():
    pandas = pytest.importorskip("pandas")
    rules = fca_dynamic.example().attach_rules(0.9, targets=["hot", "sweet"])
    frame = pandas.DataFrame({"milk": [True], "fizzy": [False]})
    assert rules.matches(frame).to_numpy().tolist() == [[True, False]]
    with pytest.raises(FormatError, match="'fizzy': this column is missing"):
        rules.matches(frame[["milk"]])


def test_matches_ignore_the_columns_that_no_premise_mentions():
    pandas = pytest.importorskip("pandas")
    rules = bank().attach_rules(targets=["late"])
    plain = pandas.DataFrame({"amount": [900, 5], "kind": ["home", "car"]})
    scored = plain.assign(score=[0.1, 0.2], late="unknown")
    assert rules.matches(scored).equals(rules.matches(plain))
    with pytest.raises(FormatError, match="'kind': this column is missing, and 'Kinds' is unknown"):
        rules.matches(plain.rename(columns={"kind": "Kinds"}))
    with pytest.raises(TypeError, match="For many, use matches"):
        rules.predict(plain)


def test_mappings_may_differ_in_the_columns_that_matches_does_not_need():
    pytest.importorskip("pandas")
    rules = bank().attach_rules(targets=["late"])
    plain = [{"amount": 900, "kind": "home"}, {"amount": 5, "kind": "car"}]
    uneven = [plain[0] | {"late": "yes"}, plain[1] | {"note": "new"}]
    assert rules.matches(uneven).equals(rules.matches(plain))
    with pytest.raises(FormatError, match="record 2, column 'kind': this column is missing"):
        rules.matches([plain[0], {"amount": 5}])


def test_matches_of_baskets():
    pytest.importorskip("pandas")
    rules = fca_dynamic.example().attach_rules(0.6)
    assert list(map(str, rules)) == ["-> hot", "fizzy -> sweet", "sweet -> fizzy"]
    with pytest.warns(UserWarning, match="unknown item 'rum'"):
        found = rules.matches([[], ["rum", "sweet"]])
    assert found.to_numpy().tolist() == [[True, False, False], [True, False, True]]
    assert rules.matches([]).shape == (0, 3)
    assert rules.matches([[]]).shape == (1, 3)
