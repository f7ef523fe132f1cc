"""Bases of every kind without a table, against their closed sets, listed by brute force."""

import pickle
import random
from itertools import chain, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fca_dynamic as fca
from fca_dynamic import Basis, Implication, LimitError
from fca_dynamic.algorithms import derivation
from fca_dynamic.algorithms.paper import conversion
from fca_dynamic.algorithms.runtime.options import TooLarge
from fca_dynamic.algorithms.theory import direct_addition, generators, graph_basis, projection

from ...oracle import COMBINATIONS, Oracle, models, subsets
from ...samples import assert_exact, needs_compiled, needs_linux, part_of, run_python

GIVEN, STEM = ("as-given", "original"), ("duquenne-guigues", "original")
EVERY_KIND = [GIVEN, STEM, *COMBINATIONS]
SEARCHES = "list_closed_sets", "resolve", "tabulate"


def rules_on(properties, most=10):
    """Short premises are the more likely, so that there are chains and cycles."""
    name = st.sampled_from(properties)
    premise = st.sampled_from([1, 1, 1, 1, 1, 2, 2, 2, 3, 0]).flatmap(
        lambda size: st.lists(name, min_size=size, max_size=size)
    )
    return st.lists(st.tuples(premise, st.lists(name, min_size=1, max_size=2)), max_size=most)


@st.composite
def theories(draw):
    properties = list("abcdefg"[: draw(st.integers(1, 7))])
    return properties, draw(rules_on(properties))


def sides(rules):
    return {(frozenset(rule.premise), frozenset(rule.conclusions)) for rule in rules}


def as_written(rules):
    first = {}
    for premise, conclusions in rules:
        written = tuple(dict.fromkeys(premise)), tuple(dict.fromkeys(conclusions))
        first.setdefault((frozenset(premise), frozenset(conclusions)), written)
    return list(first.values())


def assert_describes(basis, properties, closed):
    oracle = Oracle(properties, closed)
    assert all(set(basis.closure(s)) == oracle.closure(s) for s in subsets(properties))
    if basis.kind == "as-given":
        assert set(models(properties, list(basis))) == closed
        assert len(sides(basis)) == len(basis)
    else:
        assert_exact(basis, oracle)


def edit(basis, properties, closed, data):
    """Make any edit, and return its change with the closed sets that it should lead to."""
    before = list(basis)
    action = data.draw(st.sampled_from(["set", "set", "rules", "rules", "new", "unset", "back"]))
    irreducible = [
        s for s in closed if frozenset(properties).intersection(*(t for t in closed if s < t)) != s
    ]
    if action == "set":
        new = frozenset(data.draw(part_of(properties)))
        change = basis.add_closed_set(new)
        if basis.kind == "as-given":
            unbroken = [(p, c) for p, c in before if set(c) <= new or not set(p) <= new]
            assert list(basis)[: len(unbroken)] == unbroken
        return change, closed | {new & s for s in closed}
    if action == "unset" and irreducible:
        old = data.draw(st.sampled_from(sorted(map(sorted, irreducible))))
        return basis.remove_closed_set(old), closed - {frozenset(old)}
    if action == "back" and before and (basis.kind, basis.system) in (GIVEN, STEM):
        gone = data.draw(st.lists(st.sampled_from(before), max_size=2))
        change = basis.remove_implications([(p[::-1], c[::-1]) for p, c in gone])
        return change, set(models(properties, [rule for rule in before if rule not in gone]))
    rules = data.draw(rules_on(properties, 2))
    if action == "new" and "z" not in properties:
        rules.append((["z"], [properties[0]])[:: data.draw(st.sampled_from([1, -1]))])
        properties.append("z")
        closed = closed | {s | {"z"} for s in closed}
    change = basis.add_implications(rules, create_properties=action == "new")
    if basis.kind == "as-given":
        assert list(basis) == as_written(before + rules)
    return change, closed & set(models(properties, rules))


@pytest.mark.parametrize("combination", EVERY_KIND, ids="-".join)
@given(theories(), st.sampled_from([-1, 0.5, 1]), st.data())
def test_mixed_edits(tmp_path_factory, combination, theory, involved, data):
    properties, rules = theory
    path = tmp_path_factory.mktemp("theory") / "saved.fcad"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(graph_basis, "MOST_INVOLVED", involved)
        patch.setattr(projection, "_SMALL_SET", 3)
        basis = Basis.fromimplications(rules, properties, *combination)
        closed = set(models(properties, rules))
        assert_describes(basis, properties, closed)
        for _ in range(4):
            if data.draw(st.booleans()):
                basis.save(path)
                stored, basis = list(basis), fca.load(path)
                assert list(basis) == stored
            before, heard = sides(basis), []
            basis.subscribe(heard.append)
            change, closed = edit(basis, properties, closed, data)
            assert_describes(basis, properties, closed)
            assert sides(change.removed) == before - sides(basis)
            assert sides(change.added) == sides(basis) - before
            assert [sides(one.added) for one in heard] == [sides(change.added)] * bool(change)
            assert pickle.loads(pickle.dumps(change)).added == change.added
        other = basis.convert(*data.draw(st.sampled_from(EVERY_KIND)))
        assert_describes(pickle.loads(pickle.dumps(other)), properties, closed)


@pytest.mark.parametrize("search", SEARCHES)
def test_each_search_within_a_set_is_exact_alone(search, monkeypatch):
    def stall(border, *_):
        while True:
            border.steps += 1_000
            yield

    for other in set(SEARCHES) - {search}:
        monkeypatch.setattr(projection._Border, other, stall)
    monkeypatch.setattr(projection, "_SMALL_SET", -1)
    chance, properties = random.Random(1), list("abcdefghi")
    for _ in range(150):
        drawn = (chance.sample(properties, chance.choice([2, 3, 3, 4])) for _ in range(14))
        rules = [(premise, [conclusion]) for *premise, conclusion in drawn]
        new = frozenset(chance.sample(properties, chance.randint(3, 6)))
        basis = Basis.fromimplications(rules, properties, "as-given")
        basis.add_closed_set(new)
        closed = models(properties, rules)
        assert set(models(properties, list(basis))) == {*closed, *(new & s for s in closed)}


@given(theories(), st.sampled_from(EVERY_KIND), st.sampled_from(EVERY_KIND), st.data())
def test_questions(theory, combination, other_combination, data):
    properties, rules = theory
    closed = set(models(properties, rules))
    oracle = Oracle(properties, closed)
    basis = Basis.fromimplications(rules, properties, *combination)
    more = data.draw(rules_on(properties, 2))
    follow = closed <= set(models(properties, more))
    other = Basis.fromimplications(more + rules, properties[::-1], *other_combination)
    assert basis.entails(more) == basis.entails(other) == follow
    assert basis.is_equivalent(other) == other.is_equivalent(basis) == follow
    assert not basis.is_equivalent(Basis.fromimplications(rules, [*properties, "z"], *GIVEN))
    for goal in None, data.draw(part_of(properties)):
        wanted = set(properties if goal is None else goal)
        enough = [s for s in subsets(properties) if oracle.closure(s) >= wanted]
        least = [tuple(sorted(s)) for s in enough if not any(t < s for t in enough)]
        assert basis.generators(goal) == least


@given(theories(), st.data())
def test_rules_as_given_explain_by_themselves(theory, data):
    properties, rules = theory
    basis = Basis.fromimplications(rules, properties, *GIVEN)
    assert list(basis) == as_written(rules)
    assert list(
        Basis.fromstring(basis.tostring("json"), properties=properties, kind="as-given")
    ) == list(basis)
    known = set(data.draw(part_of(properties)))
    broken = [(p, c) for p, c in basis if set(p) <= known and not set(c) <= known]
    assert list(basis.violated_by(known)) == broken
    oracle = Oracle(properties, models(properties, rules))
    for goal in properties:
        assert list(basis.sector(goal)) == [rule for rule in basis if goal in rule.conclusions]
        answer, reached = basis.explain(known, goal), set(known)
        for step in answer.implications:
            assert step in list(basis)
            assert set(step.premise) <= reached
            reached.update(step.conclusions)
        assert bool(answer) == (goal in reached) == (goal in oracle.closure(known))


@given(theories(), st.sampled_from([GIVEN, STEM]))
def test_only_a_meet_irreducible_set_can_go(theory, combination):
    properties, rules = theory
    closed = models(properties, rules)
    basis = Basis.fromimplications(rules, properties, *combination)
    for old in closed:
        if frozenset(properties).intersection(*(t for t in closed if old < t)) == old:
            with pytest.raises(ValueError, match="not meet-irreducible"):
                basis.remove_closed_set(old)


def test_a_step_through_a_broken_rule_is_not_lost():
    basis = Basis.fromstring("z1, z2 -> d\nz3, d -> u", kind="as-given")
    broken, built, within = basis.add_closed_set(["z1", "z2", "z3", "u"], trace=True).trace
    assert list(broken.implications) == [(("z1", "z2"), ("d",))]
    assert not built.implications
    assert list(within.implications) == [(("z1", "z2", "z3"), ("u",))]


def test_a_graph_with_some_longer_rules_against_reachability():
    chance, names = random.Random(3), [f"p{i}" for i in range(700)]
    rules = [([names[i]], [names[chance.randrange(i) // 3]]) for i in range(1, 700)]
    basis = Basis.fromimplications(rules, names, "d")
    for size in 1, 1, 2, 1, 2, 1:
        *premise, conclusion = chance.sample(names[:90], size + 1)
        rules.append((premise, [conclusion]))
        basis.add_implications(rules[-1:])

    def closure(known):
        while more := {c[0] for p, c in rules if known.issuperset(p)} - known:
            known |= more
        return known

    short = {Implication([a], b) for a in names for b in closure({a}) - {a}}
    assert {rule for rule in basis if len(rule.premise) < 2} == short
    assert any(len(rule.premise) > 1 for rule in basis)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(graph_basis, "MOST_INVOLVED", 0)
        assert basis == Basis.fromimplications(rules, names, "d", max_implications=10**12)


def test_a_refused_edit_says_why_and_changes_nothing(drinks):
    text = "a -> b, c\nb -> d"
    given, direct = Basis.fromstring(text, kind="as-given"), Basis.fromstring(text)
    member, part = (["b"], ["d"]), (["a"], ["b"])
    for call, error, words in (
        (lambda: given.remove_implications([member, part]), ValueError, "mean a -> b, c"),
        (lambda: direct.remove_implications([member]), ValueError, "follow from the others"),
        (lambda: given.add_implications([part, (["e"], "a")]), KeyError, "create_properties"),
        (lambda: given.add_implications("a -> b"), TypeError, "list of implications"),
        (lambda: given.entails([(["d"], "a"), (["e"], "a")]), KeyError, "unknown"),
        (lambda: given.convert(system="reduced"), ValueError, "original system"),
        (lambda: drinks.basis.add_implications([]), ValueError, "basis.copy"),
        (lambda: drinks.attach_basis("as-given"), ValueError, "a table has none"),
        (lambda: drinks.attach_basis(max_premise=1).generators(), ValueError, "restricted"),
    ):
        with pytest.raises(error, match=words):
            call()
    assert given.tostring() == text + "\n"


def test_a_table_is_checked_against_rules_as_given():
    context = fca.example()
    rules = Basis.fromstring("milk -> hot\nhot -> milk, hot", kind="as-given")
    assert context.violations(rules) == {(("hot",), ("milk", "hot")): ("tea",)}


@pytest.mark.parametrize("kind", ["as-given", "stem", "d", "canonical-direct"])
def test_the_limit_gives_advice_that_needs_no_table(kind):
    rules, names = [(["a"], ["b"]), (["c"], ["d"])], [*"abcdefg"]
    basis = Basis.fromimplications(rules, names, kind, max_implications=2)
    before, pairs = list(basis), "a <-> b\nc <-> d\ne <-> f"
    for call in (
        lambda: Basis.fromimplications(rules, names, kind, max_implications=1),
        lambda: basis.add_closed_set(["a"]),
        lambda: basis.add_implications([(["h"], ["f"])], create_properties=True),
        Basis.fromstring(pairs, kind="as-given", max_implications=6).generators,
        basis.tocontext,
    ):
        with pytest.raises(LimitError, match="higher") as caught:
            call()
        assert "targets" not in str(caught.value)
    assert (list(basis), list(basis.properties)) == (before, names)


def give_up(*_):
    raise TooLarge


def tangle(count, seed):
    chance, names = random.Random(seed), [f"v{i}" for i in range(count)]
    drawn = (chance.sample(names, chance.choice([2, 3, 3, 4])) for _ in range(2 * count))
    return [(premise, [conclusion]) for *premise, conclusion in drawn], names


@pytest.mark.parametrize("kind", ["d", "canonical-direct"])
def test_a_derivation_ends_at_its_share_of_work(kind, monkeypatch):
    monkeypatch.setattr(derivation, "STEPS_PER_IMPLICATION", 1e-4)
    rules, names = tangle(30, 1)
    with pytest.raises(LimitError, match=r"more work.*higher max_implications"):
        Basis.fromimplications(rules, names, kind)
    rules, names = tangle(12, 1)
    basis = Basis.fromimplications(rules, names, kind, max_implications=10**14)
    assert_describes(basis, names, set(models(names, rules)))


def tree(count, kind, **options):
    names = [f"p{i}" for i in range(count)]
    rules = [([names[i]], [names[i // 8]]) for i in range(1, count)]
    return Basis.fromimplications(rules, names, kind, **options), names


def test_a_search_that_has_no_room_is_refused_before_it_starts():
    with pytest.raises(LimitError, match=r"more memory.*as-given"):
        tree(15_000, "stem")
    basis, names = tree(15_000, "d")
    with pytest.raises(LimitError, match="more memory"):
        basis.remove_closed_set(names[:-1])
    with pytest.raises(LimitError, match="more memory"):
        basis.add_implications([(names[:-1], names[-1:])])


@needs_compiled
def test_a_long_rule_in_a_graph_searches_only_what_it_concludes(monkeypatch):
    basis, names = tree(1_100, "d")
    searched, search = set(), derivation.minimal_premises

    def recorded(roles, rules, within, goals, options):
        searched.update(goals)
        return search(roles, rules, within, goals, options)

    monkeypatch.setattr(derivation, "minimal_premises", recorded)
    change = basis.add_implications([(names[:-1], names[-1:])])
    assert list(change.added) == [Implication(names[138:-1], names[-1])]
    assert searched == {1_099, 137, 17, 2, 0}


def test_an_edited_graph_is_converted_as_a_graph(monkeypatch):
    basis, names = tree(200, "canonical-direct")
    basis.add_closed_set(set(names) - {"p10"})
    expected = Basis.fromimplications(basis, names, "d")
    monkeypatch.setattr(conversion, "convert", None)
    assert basis.convert("d") == expected


def test_a_chain_through_the_new_set_takes_three_rules_for_each_broken_one():
    names = [f"p{i}" for i in range(200)]
    basis = Basis.fromimplications([([a], [b]) for a, b in pairwise(names)], names, *GIVEN)
    change = basis.add_closed_set(names[::2])
    assert len(change.added) <= 3 * len(change.removed)
    for i, name in enumerate(names):
        assert list(basis.closure([name])) == names[i :: 2 - i % 2]


def test_a_long_premise_needs_each_of_its_names():
    names = [f"p{i}" for i in range(80)]
    rules = [(names[1:], names[:1]), (["p70"], ["p5"])]
    basis = Basis.fromimplications(rules, names, *GIVEN)
    for lacking in names[1:]:
        assert basis.implies(set(names[1:]) - {lacking}, "p0") == (lacking == "p5")


def test_a_union_has_a_rule_once_however_it_is_written():
    one = Basis.fromstring("a, b -> c", kind="as-given")
    other = Basis.fromstring("b, a -> c\nd -> e", kind="stem")
    assert len(one | other) == len(other | one) == len(one ^ other) + len(one & other) == 2
    assert one | one.convert("d") == one.convert("d") | one


def test_the_hint_for_a_rule_to_remove_has_its_conclusion():
    basis = Basis.fromstring("a, b -> x\nd -> c\na, b, d -> c", kind="as-given")
    with pytest.raises(ValueError, match="mean a, b, d -> c"):
        basis.remove_implications([(["a", "b"], ["c"])])


def test_the_advice_of_a_limit_can_be_followed(drinks):
    basis = Basis.fromstring("a <-> b\nb -> c", system="reduced", max_implications=1)
    with pytest.raises(LimitError) as caught:
        basis.add_implications([(["c"], ["d"])], create_properties=True)
    call = str(caught.value).partition("call ")[2].removesuffix(".")
    again = eval(call, {"Basis": Basis, "basis": basis, "LIMIT": 9})
    assert again.is_equivalent(basis)
    assert again.add_implications([(["c"], ["d"])], create_properties=True)
    pairs = Basis.fromstring("a <-> b\nc <-> d\ne <-> f", kind="as-given", max_implications=6)
    with pytest.raises(LimitError, match=r"6 generators.*generators\(\[goal\]\)") as caught:
        pairs.generators()
    assert "as-given" not in str(caught.value)
    live = drinks.attach_basis("stem", max_implications=len(drinks.basis.minimum_cover()))
    for call in (
        lambda: drinks.attach_basis("stem", max_premise=3, max_implications=1),
        lambda: drinks.add_object("new", ["milk", "fizzy", "w", "x"], create_properties=True),
    ):
        with pytest.raises(LimitError, match=r"changed\. Restrict it with min_support or max_p"):
            call()
    assert live


def test_a_rule_with_too_many_candidates_is_added_all_the_same(monkeypatch):
    monkeypatch.setattr(direct_addition, "_with_rule", give_up)
    rules, names = tangle(9, 2)
    basis = Basis.fromimplications(rules[6:], names)
    assert basis.add_implications(rules[:6])
    assert_describes(basis, names, set(models(names, rules)))


def test_generators_by_a_table_are_those_by_keys(monkeypatch):
    for seed in range(10):
        basis, found = Basis.fromimplications(*tangle(12, seed), *GIVEN), []
        for closed in "table_of", "minimal_premises":
            with monkeypatch.context() as patch:
                patch.setattr(generators, closed, give_up)
                found.append([basis.generators(), basis.generators(["v0", "v1"])])
        assert found[0] == found[1]


@needs_compiled
def test_exponentially_many_rules_within_a_set_are_refused():
    rules = [([f"{side}{i}"], [f"x{i}"]) for i in range(40) for side in "ab"]
    rules.append(([f"x{i}" for i in range(40)], ["goal"]))
    names = sorted({*chain(*chain(*rules))})
    basis = Basis.fromimplications(rules, names, "as-given")
    with pytest.raises(LimitError, match="more work"):
        basis.add_closed_set([name for name in names if name[0] != "x"])
    assert list(basis) == as_written(rules)


@needs_linux
def test_a_wide_theory_under_a_memory_cap(tmp_path):
    code = f"""
import random, resource, pytest
from fca_dynamic import Basis, LimitError, load

used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
_, hard = resource.getrlimit(resource.RLIMIT_AS)
resource.setrlimit(resource.RLIMIT_AS, (used + (450 << 20), hard))
chance, names = random.Random(1), [f"v{{i}}" for i in range(50_000)]
drawn = [chance.sample(names, chance.choice([2, 3, 3, 4])) for _ in range(150_000)]
rules = [(premise, [conclusion]) for *premise, conclusion in drawn]
Basis.fromimplications(rules, names, "as-given").tofile({str(tmp_path / "wide.cnf")!r})
with pytest.raises(LimitError, match="as-given"):
    Basis.fromimplications(rules, names, "d")
basis = Basis.fromfile({str(tmp_path / "wide.cnf")!r}, kind="as-given")
model = drawn[0][:-1]
assert basis.add_closed_set(model).removed
assert basis.remove_implications(rules[1:2]) and basis.add_implications(rules[1:2])
basis.save({str(tmp_path / "wide.fcad")!r})
print(set(load({str(tmp_path / "wide.fcad")!r}).closure(model)) == set(model))
"""
    assert run_python(code) == "True\n"
