"""Edits, their errors, and reduced contexts."""

import pytest
from hypothesis import given

from fca_dynamic import Basis, Context

from ..oracle import COMBINATIONS, Oracle, pairs
from ..samples import assert_exact, context_of, oracle_of, state_of, tangled_tables


@pytest.mark.parametrize(
    ("method", "arguments", "error", "message"),
    [
        ("add_object", ("tea", ["hott"]), KeyError, "did you mean 'hot'.*create_properties=True"),
        ("add_object", ("cola", []), ValueError, "already an object"),
        ("add_object", ("hot", []), ValueError, "already a property"),
        ("add_object", ("tea", "hot"), TypeError, "not one string"),
        ("add_object", ("tea", None), TypeError, "list of properties"),
        ("add_object", ("tea", [1, 0, 0, 1, 0]), TypeError, "strings"),
        ("add_object", ("tea", {"hot": 2}), ValueError, "2, given for 'hot', is not yes or no"),
        ("add_object", (7, []), TypeError, "strings"),
        ("add_objects", ([("tea", ["hot"]), ("tea", [])],), ValueError, "twice"),
        ("add_objects", ({"tea": ["hot"], "mate": ["bitter"]},), KeyError, "bitter"),
        ("add_objects", (["ab"],), TypeError, "pair"),
        ("remove_object", ("lemonad",), KeyError, "did you mean 'lemonade'"),
        ("remove_object", (["cola"],), TypeError, "strings"),
        ("remove_objects", ("cola",), TypeError, "not one string"),
        ("remove_objects", (["cola", "tea"],), KeyError, "tea"),
        ("set_object", ("Cola", []), KeyError, "did you mean 'cola'"),
        ("set_object", ("cola", "hot"), TypeError, "not one string"),
        ("add_property", ("hot",), ValueError, "already a property"),
        ("add_property", ("cola",), ValueError, "already an object"),
        ("add_property", ("brown", ["cola", "coco"]), KeyError, "did you mean 'cocoa'"),
        ("add_property", ("brown", "cola"), TypeError, "not one string"),
        ("set_property", ("cold", []), KeyError, "cold"),
        ("remove_property", ("mlik",), KeyError, "did you mean 'milk'"),
        ("rename_object", ("cola", "latte"), ValueError, "already"),
        ("rename_object", ("coke", "pop"), KeyError, "coke"),
        ("rename_property", ("hot", "milk"), ValueError, "already"),
        ("rename_property", ("hot", "cola"), ValueError, "already"),
        ("attach_basis", ("e",), ValueError, "kind is one of"),
        ("detach", (Basis.fromstring("a -> b"),), ValueError, "not attached"),
    ],
)
def test_a_bad_call_changes_nothing(drinks, method, arguments, error, message):
    drinks.attach_basis()
    before = state_of(drinks)
    with pytest.raises(error, match=message):
        getattr(drinks, method)(*arguments)
    assert state_of(drinks) == before


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"system": "clarified"}, ValueError),
        ({"targets": "hot"}, TypeError),
        ({"targets": ["cold"]}, KeyError),
        ({"min_support": 1.5}, ValueError),
        ({"min_support": "2%"}, TypeError),
        ({"kind": "duquenne-guigues", "targets": ["hot"]}, ValueError),
        ({"kind": "duquenne-guigues", "system": "reduced"}, ValueError),
        ({"min_support": -1}, ValueError),
        ({"max_premise": True}, TypeError),
        ({"workers": 0}, ValueError),
        ({"executor": 4}, TypeError),
    ],
)
def test_bad_options(drinks, options, error):
    with pytest.raises(error):
        drinks.attach_basis(**options)
    assert drinks.bases == ()


def test_huge_bounds_are_no_error(drinks):
    assert not drinks.attach_basis(min_support=10**30)
    assert drinks.attach_basis(max_premise=10**30, max_implications=10**30) == drinks.attach_basis()


def test_created_properties_cannot_be_objects(drinks):
    for name in "tea", "cola":
        with pytest.raises(ValueError, match=name):
            drinks.add_object("tea", [name], create_properties=True)


def test_the_last_property_stays():
    with pytest.raises(ValueError, match="last property"):
        context_of("a", ["a"]).remove_property("a")


def test_the_default_basis_is_attached_on_first_use(drinks):
    assert not drinks.add_object("water")
    assert drinks.bases == ()
    basis = drinks.basis
    assert drinks.basis is basis is drinks.bases[0]
    assert (basis.kind, basis.system) == ("canonical-direct", "original")


def test_a_detached_basis_stays_as_it_was(drinks):
    first, second = drinks.attach_basis(), drinks.attach_basis()
    before = list(first)
    drinks.detach(first)
    change = drinks.add_object("hot soda", ["hot", "fizzy"])
    assert list(first) == before != list(second)
    assert drinks.basis is second
    with pytest.raises(KeyError):
        change[first]
    assert first.add_closed_set(["hot", "fizzy"]).added == change.added


def test_a_change_outlives_later_edits(drinks):
    before = pairs(drinks.basis)
    change = drinks.add_object("hot soda", ["hot", "fizzy"])
    after, shown = pairs(drinks.basis), str(change)
    drinks.remove_property("hot")
    drinks.remove_objects(drinks.objects)
    assert (pairs(change.removed), pairs(change.added)) == (before - after, after - before)
    assert str(change) == shown


def test_the_rows_may_be_made_by_reading_the_context(drinks):
    drinks.add_objects((f"{name} again", drinks.intension([name])) for name in drinks.objects)
    assert drinks.bools[:7] == drinks.bools[7:]


@given(tangled_tables())
def test_clarifying_and_reducing(table):
    (properties, rows), context = table, context_of(*table)
    kept = Oracle(*table).kept("standard")
    needed = [
        f"g{i}"
        for i, row in enumerate(rows)
        if row not in rows[:i]
        and set(properties).intersection(*(r for r in rows if r > row)) != row
    ]
    assert context.reducible_objects == tuple(g for g in context.objects if g not in needed)
    assert context.reducible_properties == tuple(p for p in properties if p not in kept)
    columns = [context.extension([p]) for p in properties]
    assert context.clarified() == context_of(
        [p for i, p in enumerate(properties) if columns[i] not in columns[:i]],
        {f"g{i}": row for i, row in enumerate(rows) if row not in rows[:i]},
    )
    assert context.reduced(objects=False, properties=False) == context
    assert context.reduced(properties=False).objects == tuple(needed)
    for kind, system in COMBINATIONS:
        context.attach_basis(kind, system=system)
    assert not any(context.copy().remove_object(name) for name in context.reducible_objects)
    if not kept:
        with pytest.raises(ValueError, match="properties=False"):
            context.reduced()
        return
    reduced = context.reduced()
    assert reduced == context_of(kept, {g: rows[int(g[1:])] for g in needed})
    assert isinstance(reduced, Context)
    bases = [reduced.attach_basis(kind, system=system) for kind, system in COMBINATIONS]
    assert reduced.remove_object(needed[0])
    for basis in bases:
        assert_exact(basis, oracle_of(reduced))


def test_a_mapping_or_a_series_means_what_it_says(drinks):
    numpy, pandas = pytest.importorskip("numpy"), pytest.importorskip("pandas")
    marks = [
        (True, False),
        (numpy.True_, numpy.False_),
        (1.0, 0.0),
        (1, float("nan")),
        ("yes", "no"),
        ("X", None),
        (numpy.int8(1), numpy.float32(0)),
    ]
    for i, (yes, no) in enumerate(marks):
        row = {"hot": yes, "milk": no}
        drinks.add_objects({f"a{i}": row, f"b{i}": pandas.Series(row)})
        drinks.add_property(f"p{i}", {"cola": yes, "latte": no})
        assert drinks.intension([f"a{i}"]) == drinks.intension([f"b{i}"]) == ("hot",)
        assert drinks.extension([f"p{i}"]) == ("cola",)
    drinks.add_object("list", pandas.Series(["hot", "milk"]))
    assert drinks.intension(["list"]) == ("hot", "milk")


def test_arrays_and_sparse_matrices(drinks, monkeypatch):
    numpy, sparse = pytest.importorskip("numpy"), pytest.importorskip("scipy.sparse")
    dense = numpy.array(drinks.bools)
    matrices = [
        dense,
        dense * 1.0,
        numpy.asfortranarray(dense),
        sparse.csr_matrix(dense),
        sparse.coo_array(dense * 3),
    ]
    for kind in sparse.csr_matrix, sparse.csr_array, sparse.coo_array:
        monkeypatch.setattr(kind, "toarray", None)
    for matrix in matrices:
        assert Context(numpy.array(drinks.objects), drinks.properties, matrix) == drinks
        context = Context([], drinks.properties, [])
        context.add_objects(drinks.objects, matrix)
        assert context == drinks
        context.add_objects(matrix)
        assert (context.bools, context.objects[-1]) == (2 * drinks.bools, "r14")
    with pytest.raises(ValueError, match="NaN"):
        drinks.add_objects(numpy.full((1, 5), numpy.nan))
    with pytest.raises(ValueError, match="4 columns"):
        drinks.add_objects(["x"], numpy.ones((1, 4)))


def test_names_are_compared_in_one_normal_form():
    composed, decomposed = "caf\u00e9", "cafe\u0301"
    context = context_of([composed], {f"{decomposed}s": [composed]})
    context.add_object("new", [decomposed], create_properties=True)
    assert (context.properties, context.intension([f"{composed}s"])) == ((composed,), (composed,))
    with pytest.raises(ValueError, match="already an object"):
        context.add_object(f"{composed}s")


@given(tangled_tables())
def test_arrows(table):
    context = context_of(*table)
    arrows = context.arrows()
    assert arrows == {(f"g{g}", m): arrow for (g, m), arrow in Oracle(*table).arrows().items()}
    for g, line in zip(context.objects, str(arrows).splitlines()[1:], strict=True):
        assert line.count("↙") == sum(arrow != "up" for (h, _), arrow in arrows.items() if h == g)
        assert g in context.reducible_objects or "↙" in line


def test_a_large_table_prints_its_corner():
    context = Context.frombaskets([["a"], ["b"]] * 600)
    assert context.shape == (1200, 2)
    assert len(str(context).splitlines()) == 23
    assert "1200 objects" in repr(context)


def test_what_was_added_as_a_mapping_can_be_removed_as_one(drinks):
    before, rows = state_of(drinks), {"tea": ["hot"], "water": []}
    drinks.add_objects(rows)
    drinks.remove_objects(rows)
    assert state_of(drinks) == before
