"""A table is read right, or the doubt is named, and then the option that is named settles it."""

import io
import random
import re
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fca_dynamic
from fca_dynamic import Context, FormatError

from ...samples import AWKWARD, context_of

NOMINAL = {"scale": "nominal"}


def reading(text, **options):
    """Return the context or `None`, and all that was said."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            context, said = Context.fromstring(text, **options), []
        except FormatError as error:
            context, said = None, [str(error)]
    return context, " ".join([*said, *(str(warning.message) for warning in caught)])


def rows_of(context):
    return [set(context.intension([name])) for name in context.objects]


def sets(text):
    return [set(row.split()) for row in text.split("/")]


@pytest.mark.parametrize(
    ("text", "options", "settled", "rows"),
    [
        (
            "id,k,c,,\nu,1,x,,ok\nv,2,y,,\nw,1,x,,\n",
            NOMINAL,
            {"notes": True},
            "k=1 c=x/k=2 c=y/k=1 c=x",
        ),
        (
            "Stock,May\nname,k,c\nu,1,x\nv,2,y\nw,1,x\n",
            NOMINAL,
            {"title_lines": 1},
            "k=1 c=x/k=2 c=y/k=1 c=x",
        ),
        (
            "7,up\n9,down\n7,down\n9,up\n",
            NOMINAL,
            {"header": False},
            "c1=7 c2=up/c1=9 c2=down/c1=7 c2=down/c1=9 c2=up",
        ),
        ("oak,1,0\nelm,1,1\nash,0,1\n", {}, {"header": False}, "c1/c1 c2/c2"),
        ("p,q\nX,\n,\nX,X\n", {}, {"empty_rows": True}, "p//p q"),
        (
            "kg,ok\n61,y\n74,n\n80,n\n",
            NOMINAL,
            {"object_names": False},
            "kg=61 ok=y/kg=74 ok=n/kg=80 ok=n",
        ),
        (
            "nut,oil\nnut,egg,ham\noil\negg,oil,ice,nut\n",
            {},
            {"frmat": "baskets"},
            "nut oil/nut egg ham/oil/egg oil ice nut",
        ),
        (
            "nut\negg\nnut,oil\negg,oil\nnut,ham\n",
            {},
            {"frmat": "baskets"},
            "nut/egg/nut oil/egg oil/nut ham",
        ),
        ("1\n2\n0 1\n", {}, {"frmat": "fimi"}, "1/2/0 1"),
        ("| | p | q |\n|--|--|\n| u | X |\n| v | | X |\n", {}, {"short_rows": True}, "p/q"),
    ],
)
def test_a_doubt_is_named_with_the_option_that_settles_it(text, options, settled, rows):
    context, said = reading(text, **options)
    assert (context and rows_of(context) == sets(rows)) or all(f"{o}=" in said for o in settled)
    context, said = reading(text, **options, **settled)
    assert (rows_of(context), said) == (sets(rows), "")


@pytest.mark.parametrize(
    ("text", "options", "rows"),
    [
        (
            "u,1,,\nv,2,y,z\nw,1,x,z\n",
            NOMINAL | {"header": False, "object_names": True},
            "c1=1/c1=2 c2=y c3=z/c1=1 c2=x c3=z",
        ),
        ("rock,\nowl,p\nowl,q\nbee,q\n", {"pairs": True, "header": False}, "/p q/q"),
        ("u,X,\nv,,X\n", {"header": False}, "c1/c2"),
        ("object,attribute\nu,x\nu,y\nv,x\n", {}, "x y/x"),
        ("name,c\nu,n\u00e9\nv,ne\u0301\nw,o\n", NOMINAL, "c=n\u00e9/c=n\u00e9/c=o"),
        ("| name | p | q |\n|:--|:-:|--|\n| u | X | |\n| v | | X |\n", {}, "p/q"),
        (
            '[{"ObjNames":["u","v"],"Params":{"AttrNames":["p","q"]}},{"Count":2,"Data":[{"Inds":[1]},{"Inds":[]}]}]',
            {},
            "q/",
        ),
        ('{"objects":["u"],"properties":["p","q"],"context":[[false,true]]}', {}, "q"),
        ('{"context":{"objects":["u"],"attributes":["p","q"],"incidence":[["u","q"]]}}', {}, "q"),
        ("u:p;q\nv:q;r\n", {}, "p q/q r"),
        ("Observations: u v\nAttributes: p q\nu : q\nv : p q\n", {}, "q/p q"),
        ("binary CSV\n0,1\n1,1\n", {}, "c2/c1 c2"),
        ("A\n2\n2\n.X\nXX\n", {}, "c2/c1 c2"),
        ("nut;oil;;\nice cream;;;\n", {"frmat": "baskets"}, None),
    ],
)
def test_a_clean_file_is_read_without_a_word(text, options, rows):
    context, said = reading(text, **options)
    assert (rows_of(context), said) == (sets(rows) if rows else [{"nut", "oil"}, {"ice cream"}], "")


@pytest.mark.parametrize(
    ("content", "message", "shape"),
    [
        (b"name,p\n,0\nu,1\n", "without a name", (2, 1)),
        (b",p,p\nu,1,0\n", "numbered 1 property", (1, 2)),
        (b"B\n\n1\n2\n\nu\np\np\nX.\n", "numbered 1 property", (1, 2)),
    ],
)
def test_what_is_mended_is_noted(tmp_path, content, message, shape):
    (tmp_path / "table").write_bytes(content)
    context = fca_dynamic.load(tmp_path / "table")
    assert (context.shape, message in str(context.reading)) == (shape, True)


def written(seed):
    """Return a random table in a random layout, its rows, and the options that say the layout."""
    chance = random.Random(seed)
    properties = chance.sample(["red", "big", "old", "wet", "raw", "hot"], chance.randint(2, 5))
    rows = [{p for p in properties if chance.random() < 0.5} for _ in range(chance.randint(2, 7))]
    rows[chance.randrange(len(rows))] = set(properties)
    names = chance.sample(["ant", "bee", "cow", "dog", "elk", "fox", "gnu"], len(rows))
    kind = chance.choice(["crosses"] * 3 + ["values"] * 2 + ["pairs", "baskets"])
    header, named = chance.random() < 0.7, chance.random() < 0.7
    if kind == "baskets":
        pad = len(properties) * chance.getrandbits(1)
        lines = [sorted(row) + [""] * (pad - len(row)) for row in rows if row]
        rows = [row for row in rows if row]
        options = {"frmat": "baskets", "header": False, "object_names": False}
    elif kind == "pairs":
        lines = [[g, p] for g, row in zip(names, rows, strict=True) for p in sorted(row) or [""]]
        lines[:0] = [["object", "attribute"]] * header
        options = {"frmat": "csv", "pairs": True, "header": header}
    else:
        marks = [("X", ""), ("1", "0"), ("yes", "no")] if kind == "crosses" else [("up", "down")]
        yes, no = chance.choice(marks)
        lines = [
            [g] * named + [yes if p in row else no for p in properties]
            for g, row in zip(names, rows, strict=True)
        ]
        titled, short, note = (chance.random() < 0.25 for _ in range(3))
        options = {"frmat": "csv", "header": header, "object_names": named, "pairs": False}
        options |= {"title_lines": int(titled and header), "footer_lines": 0, "empty_rows": True}
        if note and header:
            chance.choice(lines).extend(["", "see above"])
            options["notes"] = True
        if short and header:
            for line in lines:
                while len(line) > 2 and not line[-1]:
                    line.pop()
            options["short_rows"] = True
        if header:
            lines[:0] = [["Survey"]] * titled + [[chance.choice(["", "name"])] * named + properties]
        column = {p: p if header else f"c{i + 1}" for i, p in enumerate(properties)}
        if kind == "crosses":
            rows = [{column[p] for p in row} for row in rows]
        else:
            rows = [{f"{column[p]}={yes if p in row else no}" for p in properties} for row in rows]
            options |= NOMINAL
    separator = chance.choice(",;\t")
    return "".join(separator.join(line) + "\n" for line in lines), rows, options


@pytest.mark.parametrize("seeds", [range(i, i + 250) for i in range(0, 1000, 250)])
def test_every_layout_comes_back_equal_or_with_the_doubt_named(seeds):
    quiet = 0
    for text, rows, options in map(written, seeds):
        followed = {name: value for name, value in options.items() if name == "scale"}
        if not rows[-1] and "empty_rows" in options:  # at the foot, it is taken for padding
            followed["empty_rows"] = True
        context, said = reading(text, **followed)
        quiet += not said
        while not context or rows_of(context) != rows:  # do as the messages advise
            advised = set(re.findall(r"(\w+)=", said)) & options.keys() - followed.keys()
            assert advised, (text, followed, said)
            followed |= {name: options[name] for name in advised}
            context, said = reading(text, **followed)
        context, said = reading(text, **options)
        assert (context and rows_of(context), said) == (rows, ""), (text, options)
    assert quiet > len(seeds) / 4


NAMES = st.lists(
    st.sampled_from(["a", "b c", "1", "0", "X", "yes", "name", "7.5", "é", "x,y", *AWKWARD]),
    min_size=2,
    max_size=7,
    unique=True,
)


@pytest.mark.parametrize("frmat", ["table", "cxt", "csv", "json", "cex", "slf", "wikitable"])
@given(NAMES, st.randoms(use_true_random=False))
def test_what_we_write_we_read_back_equal(frmat, names, chance):
    cut = chance.randrange(1, len(names))
    properties = names[cut:]
    rows = {g: [p for p in properties if chance.getrandbits(1)] for g in names[:cut]}
    context = context_of(properties, rows)
    assert reading(context.tostring(frmat))[0] == context


@pytest.mark.parametrize("cells", [("X", ""), ("yes", "no"), ("1", "0"), ("True", "False")])
def test_a_frame_takes_the_cells_that_a_file_does(cells):
    pandas = pytest.importorskip("pandas")
    text = ",p,q\nu,{0},{0}\nv,{0},{1}\nw,{1},{0}\n".format(*cells)
    frame = pandas.read_csv(io.StringIO(text), index_col=0)
    assert Context.fromdataframe(frame) == Context.fromstring(text)
    assert rows_of(Context.fromstring(text)) == sets("p q/p/q")
