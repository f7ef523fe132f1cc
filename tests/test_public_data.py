"""The known answers of the public data."""

import pytest

import fca_dynamic
from fca_dynamic import Basis, Context, FormatError

from .oracle import COMBINATIONS, pairs
from .samples import needs_compiled, rules

# Each combination of kind and system; min_support 1 and 10, direct and D; max_premise 2.
COUNTS = {
    "livingbeings_en": (55, 54, 54, 26, 25, 25, 10, 10, 0, 0, 55),
    "planets_en": (31, 31, 31, 23, 23, 23, 8, 8, 0, 0, 31),
    "zoo": (30598, 26505, 19989, 12660, 11853, 9778, 5229, 3369, 792, 628, 7501),
    "bob-ross": (240712, 226165, 160515, 126134, 121739, 97635, 7206, 5398, 216, 188, 77835),
    "votes": (*[239337] * 6, 124015, 124015, 9506, 9506, 672),
    "mushroom": (
        1922027,
        1759626,
        1444845,
        1029543,
        966095,
        846021,
        66566,
        49280,
        55161,
        41222,
        355419,
    ),
    "random-1000x40": (*[3218780] * 6, 424278, 424278, 0, 0, 0),
}
SHAPES = [
    *({"kind": kind, "system": system} for kind, system in COMBINATIONS),
    *({"kind": kind, "min_support": n} for n in (1, 10) for kind in ("canonical-direct", "d")),
    {"max_premise": 2},
]
TABLES = [pytest.param(name, marks=[needs_compiled] * (i > 2)) for i, name in enumerate(COUNTS)]


def load(data, name):
    return fca_dynamic.load(data / "contexts" / f"{name}.cxt")


@pytest.mark.parametrize("name", TABLES)
def test_counts(data, name):
    context = load(data, name)
    assert tuple(len(context.copy().attach_basis(**shape)) for shape in SHAPES) == COUNTS[name]


@pytest.mark.parametrize("name", TABLES[:5])
def test_row_by_row_in_and_out(data, name):
    table = load(data, name)
    context = Context([], table.properties, [])
    bases = [context.attach_basis(**shape) for shape in SHAPES]
    for g in table.objects:
        context.add_object(g, table.intension([g]))
    assert tuple(map(len, bases)) == COUNTS[name]
    for g in table.objects[::3]:
        context.remove_object(g)
    fresh = Context(*context.definition())
    assert bases == [fresh.attach_basis(**shape) for shape in SHAPES]


@needs_compiled
def test_a_wide_table(data):
    context = load(data, "liver")
    shapes = {"min_support": 5}, {"min_support": 3}, {"max_premise": 2}
    bases = [context.attach_basis(targets=["c1112"], **shape) for shape in shapes]
    for name in context.objects:
        row = context.intension([name])
        context.remove_object(name)
        context.add_object(name, row)
    assert list(map(len, bases)) == [285, 4185, 140635]


def test_the_authors_update(data):
    folder = data / "authors"
    old, new = (
        rules((folder / name).read_text().strip("[]\r\n ").replace("->", ">"))
        for name in ("OriginalBasis.txt", "BasisExtendedBy6_7.txt")
    )
    context = fca_dynamic.load(folder / "Original10x22.csv")
    live = context.attach_basis("d", system="reduced")
    free = live.copy()
    assert (len(old), len(new), pairs(live)) == (721, 752, old)
    assert live.equivalences == {"6": (), "8": ("7",)}
    assert context.add_object("new", ["6", "7"]).removed_equivalences == {"8": ("7",)}
    free.add_closed_set(["6", "7"])
    assert pairs(live) == pairs(free) == new
    assert context.bools == fca_dynamic.load(folder / "ExtendedBy6_7.csv").bools
    context.remove_object("new")
    assert pairs(live) == old
    assert pairs(Basis.fromfile(folder / "OriginalBasis.txt", kind="d")) == old


@needs_compiled
@pytest.mark.parametrize(("kind", "system"), COMBINATIONS)
def test_zoo_without_its_table(data, kind, system):
    context = load(data, "zoo")
    live = context.attach_basis(kind, system=system)
    whole = live.copy()
    assert [len(whole.convert(*target)) for target in COMBINATIONS] == list(COUNTS["zoo"][:6])
    for name in context.reduced(properties=False).objects[::6]:
        row = context.intension([name])
        context.remove_object(name)
        free = live.copy()
        assert free.add_closed_set(row).added == context.add_object(name, row).added
        assert free == whole
        assert free.remove_closed_set(row)
        assert free.closure(row) != row
        free.add_closed_set(row)
        assert free == whole


@needs_compiled
@pytest.mark.parametrize(("name", "step"), [("zoo", 3), ("mushroom", 10)])
def test_a_set_that_breaks_much_of_the_order(data, name, step):
    context = load(data, name)
    free, row = context.attach_basis("d").copy(), context.properties[::step]
    free.add_closed_set(row)
    context.add_object("wild", row)
    assert free == context.basis


@pytest.mark.parametrize(("name", "size"), [("livingbeings_en", 10), ("zoo", 401)])
def test_minimum_cover(data, name, size):
    assert len(load(data, name).basis.minimum_cover()) == size


def crosses(context):
    return {(g, m) for g in context.objects for m in context.intension([g])}


@pytest.mark.parametrize(
    "name", ["digits.csv", "digits.cex", "digits-context.json", "digits-context1.1.json"]
)
def test_the_digits_in_every_format(data, name):
    expected = crosses(fca_dynamic.load(data / "formats" / "digits.cxt"))
    assert crosses(fca_dynamic.load(data / "formats" / name)) == expected


@pytest.mark.parametrize(
    ("name", "size"),
    [
        ("seasoningplanner_de.cxt", (56, 37, 413)),
        ("Diagnosis.ctx", (120, 17, 960)),
        ("airlines.csv", (5, 9, 22)),
        ("galicia.slf", (10, 10, 40)),
        ("fcalgs-ctx", (4, 6, 14)),
    ],
)
def test_other_tools_files(data, name, size):
    context = fca_dynamic.load(data / "formats" / name)
    assert (len(context.objects), len(context.properties), len(crosses(context))) == size


def test_files_that_need_more(data):
    folder = data / "formats"
    assert len(fca_dynamic.load(folder / "Cointoss-1.ctx").objects) == 793
    with pytest.raises(FormatError, match=r"line 2, column .*scale='nominal'"):
        fca_dynamic.load(folder / "house-votes-84.data")
    assert (
        fca_dynamic.load(folder / "house-votes-84.data", scale="nominal").bools
        == load(data, "votes").bools
    )
    matrix, liver = (
        fca_dynamic.load(folder / "liver_cancer_longcopyconv_corrected.txt"),
        load(data, "liver"),
    )
    assert (matrix.properties, matrix.bools) == (liver.properties, liver.bools)
    digits = fca_dynamic.load(folder / "digits.cxt")
    read = Basis.fromfile(folder / "digits-implication.json", properties=digits.properties)
    assert read.implies(["e", "g"], "d")


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("zoo", (4579, 19076, 401)),
        ("bob-ross", (3463, 12935, 1340)),
        pytest.param("votes", (247955, 1537461, 13948), marks=needs_compiled),
        pytest.param("random-1000x40", (50107, 240072, 66471), marks=needs_compiled),
        pytest.param("mushroom", (238710, 1370991, 2323), marks=needs_compiled),
    ],
)
def test_concepts_edges_and_pseudo_intents(data, name, counts):
    context = load(data, name)
    first = context.objects[0], context.intension(context.objects[:1])
    context.remove_object(first[0])
    lattice, basis = context.attach_lattice(), context.attach_basis("duquenne-guigues")
    context.add_object(*first)
    assert (len(lattice), len(lattice.edges), len(basis)) == counts


@needs_compiled
@pytest.mark.parametrize(
    ("name", "support", "counts"),
    [
        ("zoo", 5, [1332, 1770]),
        ("bob-ross", 9, [161, 261]),
        ("votes", 44, [3072, 875]),
        ("mushroom", 813, [2064, 2717]),
        ("mushroom", 82, [18282, 25931]),
    ],
)
def test_minimal_confident_rules(data, name, support, counts):
    context = load(data, name)
    assert [len(context.attach_rules(c, min_support=support)) for c in (0.9, 1)] == counts


@pytest.mark.parametrize(("name", "questions"), [("livingbeings_en", 10), ("zoo", 401)])
def test_the_questions_of_an_exploration(data, name, questions):
    asked = []
    fca_dynamic.explore(load(data, name), asked.append, kind="duquenne-guigues")
    assert len(asked) == questions


def test_census_records_without_a_header(data):
    context = fca_dynamic.load(data / "formats" / "adult.data", scale="auto")
    assert (context.shape.objects, len(context.extension(["c15=>50K"]))) == (32561, 7841)
