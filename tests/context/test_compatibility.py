"""All of concepts describes the table as it is now."""

import copy
import importlib
import io
import pickle
import pkgutil

import concepts
import pytest
from hypothesis import given

import fca_dynamic
from fca_dynamic import Context

from ..oracle import subsets
from ..samples import assert_exact, context_of, oracle_of, run_python, state_of, tangled_tables


def plain(context):
    return concepts.Context(context.objects, context.properties, context.bools)


@given(tangled_tables(most=4))
def test_derivation_agrees(table):
    ours = context_of(*table)
    ours.add_object("last", table[0][:1])
    theirs = plain(ours)
    for objects in subsets(ours.objects[-3:]):
        assert (ours.intension(objects), ours[objects]) == (
            theirs.intension(objects),
            theirs[objects],
        )
    for names in subsets(ours.properties):
        assert (ours.extension(names), ours[names]) == (theirs.extension(names), theirs[names])


def test_everything_follows_an_edit(drinks, tmp_path):
    lattice, snapshot = drinks.lattice, drinks.snapshot()
    old = str(lattice).splitlines()[1:]
    drinks.add_object("hot soda", ["hot", "fizzy"])
    drinks.rename_property("milk", "milky")
    theirs = plain(drinks)
    assert "lattice" not in drinks.todict(ignore_lattice=None)
    assert drinks == theirs == drinks == Context.fromcontext(theirs) != snapshot
    assert drinks.todict() == theirs.todict()
    assert drinks.definition() == theirs.definition()
    assert str(drinks.relations()) == str(theirs.relations())
    assert drinks.neighbors(["hot soda"]) == theirs.neighbors(["hot soda"])
    assert drinks.intension(["latte"], raw=True).members() == drinks.intension(["latte"])
    assert drinks.lattice is drinks.lattice
    assert len(drinks.lattice) == len(theirs.lattice) > len(lattice)
    assert str(lattice).splitlines()[1:] == old
    assert type(snapshot) is concepts.Context
    for frmat in "table", "cxt", "csv", "wikitable":
        drinks.tofile(tmp_path / "ours", frmat)
        theirs.tofile(tmp_path / "theirs", frmat)
        assert (tmp_path / "ours").read_bytes() == (tmp_path / "theirs").read_bytes()
        assert drinks.tostring(frmat) == theirs.tostring(frmat)
    drinks.tojson(mine := io.StringIO())
    theirs.tojson(its := io.StringIO())
    assert mine.getvalue() == its.getvalue()


def test_edits_and_derivation_build_no_snapshot(drinks, monkeypatch):
    monkeypatch.setattr(concepts.Context, "__init__", None)
    basis = drinks.attach_basis()
    drinks.add_object("tea", ["hot", "caffeine"])
    assert drinks.intension(["tea", "cocoa"]) == ("hot",)
    assert (
        drinks.extension(["hot", "caffeine"]) == drinks[["tea"]][0] == ("espresso", "latte", "tea")
    )
    assert basis.closure(["milk"]) == ("hot", "milk")
    assert "8 objects" in repr(drinks)


@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda c: pickle.loads(pickle.dumps(c))]
)
def test_a_copy_shares_nothing(drinks, duplicate):
    heard = []
    drinks.attach_basis("d", system="reduced", min_support=1).subscribe(heard.append)
    drinks.note, before, lattice = "mine", state_of(drinks), drinks.lattice
    twin = duplicate(drinks)
    assert (state_of(twin), twin.note) == (before, "mine")
    assert twin.lattice is not lattice
    twin.add_object("milk shake", ["milk", "sweet"])
    assert_exact(twin.basis, oracle_of(twin))
    assert (state_of(drinks), heard) == (before, [])


def test_pickles_open_in_another_process(drinks, tmp_path):
    basis, change = drinks.basis, drinks.add_object("hot soda", ["hot", "fizzy"])
    (path := tmp_path / "all.pickle").write_bytes(
        pickle.dumps((drinks, basis, change, list(basis)))
    )
    code = """if True:
        import pickle, sys
        context, basis, change, implications = pickle.load(open(sys.argv[1], "rb"))
        assert context.basis is basis and list(basis) == implications
        assert context.remove_object("hot soda").added == change[basis].removed
        print(change)
    """
    assert run_python(code, path) == f"{change}\n"


def test_no_objects():
    context = Context([], ["a", "b"], [])
    assert (context.intension([]), context.extension([]), context.bools) == (("a", "b"), (), [])
    assert Context.fromdict(context.todict()) == context == Context(*context.definition())
    assert "0 objects" in str(context)
    with pytest.raises(ValueError, match="at least one object"):
        _ = context.lattice


def test_names_as_concepts_takes_them():
    context = Context([1, 2], "ab", [(1, 0), (1, 1)])
    assert context.extension("ab") == plain(context).extension("ab") == (2,)
    assert str(context.attach_basis().sector("a")) == "-> a  (support 2)"
    for error in KeyError, TypeError:
        with pytest.raises(error, match="not one string"):
            context.extension("abc")
    with pytest.raises(KeyError, match="unknown"):
        context[["a", "z"]]


def test_importing_changes_nothing_in_concepts():
    code = """if True:
        import concepts, concepts.formats, sys
        spaces = concepts, concepts.Context, concepts.formats.Format
        before = [dict(vars(space)) for space in spaces]
        import fca_dynamic
        assert before == [dict(vars(space)) for space in spaces]
        print({"pandas", "openpyxl", "tqdm", "distributed"} & sys.modules.keys())
    """
    assert run_python(code) == "set()\n"
    assert {*concepts.__all__, "EXAMPLE"} <= set(fca_dynamic.__all__)


def test_the_submodules_of_concepts_give_our_classes(drinks):
    things = drinks, drinks.lattice, *drinks.lattice
    ours = {type(thing).__name__: type(thing) for thing in things}
    seen = set()
    for _, name, _ in pkgutil.iter_modules(concepts.__path__):
        if name[0] != "_" and name != "algorithms":
            module = importlib.import_module(f"fca_dynamic.{name}")
            assert module is getattr(fca_dynamic, name)
            for key, value in vars(importlib.import_module(f"concepts.{name}")).items():
                if key[0] != "_":
                    assert getattr(module, key) is ours.get(key, value)
                    seen.add(key)
    assert seen >= ours.keys() >= {"Context", "Lattice", "Concept", "Atom"}


class OwnLattice(fca_dynamic.lattices.Lattice):
    pass


@pytest.mark.parametrize("cls", [fca_dynamic.lattices.Lattice, OwnLattice])
def test_a_lattice_is_made_from_any_context(drinks, cls):
    expected = list(map(tuple, plain(drinks).lattice))
    for context in drinks, plain(drinks):
        lattice = cls(context)
        assert list(map(tuple, lattice)) == expected
        assert lattice[3].lattice is lattice
        assert type(pickle.loads(pickle.dumps(lattice))) is cls
    with pytest.raises(ValueError, match="every property"):
        cls(drinks, ["latte"])


def test_own_attributes_of_concepts_disturb_nothing(drinks):
    def results(context):
        lattice = context.lattice
        one, other = lattice[2], lattice[-3]
        walks = lattice.upset_union([one]), lattice.downset_union([other]), lattice.atoms
        return [
            context.todict(),
            lattice.tostring("csv"),
            [list(map(tuple, walk)) for walk in (*walks, lattice.most_stable(3))],
            [(lower.intent, upper.intent) for lower, upper in lattice.edges],
            (tuple(one | other), tuple(one & other), one < other, one in lattice),
        ]

    expected = results(drinks.copy())
    names = {name for name in dir(drinks.lattice[0]) if "__" not in name} - {"extent", "intent"}
    names |= {"_support", "_state", "_names", "_bits", "colour"}
    for concept in drinks.lattice:
        assert vars(concept) == {}
        for name in names:
            setattr(concept, name, name)
    assert results(drinks) == expected
    concept = pickle.loads(pickle.dumps(drinks.lattice[1]))
    assert {getattr(concept, name) for name in names} == names
    del concept.support
    assert concept.support == len(concept.extent)


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda c: pickle.loads(pickle.dumps(c))])
def test_own_attributes_of_concepts_survive_a_copy(drinks, duplicate):
    for lattice in plain(drinks).lattice, drinks.lattice:
        for concept in lattice:
            concept.support, concept.next = [concept.index], lattice[concept.index - 1]
        twin = duplicate(lattice)
        assert [concept.support for concept in twin] == [[i] for i in range(len(lattice))]
        assert twin[2].next is twin[1]
        assert twin[2].support is not lattice[2].support
        copy.copy(lattice[2]).support = None
        assert lattice[2].support == [2]
    one = duplicate(drinks.lattice[2])
    assert (one.support, one.next.support, one.lattice[2] is one) == ([2], [1], True)
    live = drinks.attach_lattice()
    live[1].stability = "high"
    assert duplicate(live)[1].stability == "high"
