"""Tables in every text format."""

import json
import warnings

import concepts
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import fca_dynamic
from fca_dynamic import Context, FormatError

from ...samples import context_of, drinks

PETS = context_of(
    ["fur", "wings", "süß"], {"cat": ["fur", "süß"], "bat": ["fur", "wings"], "eel": []}
)
CXT = "cat\nbat\neel\nfur\nwings\nsüß\nX.X\nXX.\n...\n"
FORMATS = ["table", "cxt", "csv", "tsv", "json", "conexp-json", "cex", "slf"]


@pytest.fixture
def load(tmp_path):
    def read(content, name="table", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return fca_dynamic.load(tmp_path / name, **options)

    return read


def csv(yes, no, between=",", corner=""):
    rows = [
        [corner, "fur", "wings", "süß"],
        ["cat", yes, no, yes],
        ["bat", yes, yes, no],
        ["eel", no, no, no],
    ]
    return "".join(between.join(row) + "\n" for row in rows)


@pytest.mark.parametrize(
    "text",
    [
        "B\nMy pets\n3\n3\n\n" + CXT,
        "B\n2024\n3\n3\n\n" + CXT,
        "B\n3\n3\n" + CXT.lower(),
        "B\n\n3 3\n\n" + CXT,
        "\nB \n\n\n3 \n3\n\n\n" + CXT.replace("\n", "  \n\n"),
        *(
            csv(yes, no)
            for yes, no in [
                ("x", " "),
                ("1", "0"),
                ("1.0", "0.0"),
                ("TRUE", "False"),
                ("Yes", "NO"),
            ]
        ),
        csv("1", "0", ";", "animal"),
        csv("1,0", "0,0", ";"),
        csv("X", "-"),
        csv("+", "-"),
        "B\n\n3\n3\n\n" + CXT.replace(".", "-"),
        "|fur|wings|süß|\ncat|f| |s|\nbat|f|w| |\neel| | | |",
        "|fur|wings|süß|\ncat|T|F|T|\nbat|T|T|F|\neel|F|F|F|",
        csv("1.000e+00", "0.000e+00"),
        csv("X", "", "\t", "animal"),
        csv("1", "0", ", "),
        "sep=|\n" + csv("1", "0", "|"),
        csv("1", "0").replace("\n", ",,\n\n,,,,,\n"),
        csv("1", "0")[1:],
        "".join(f",{line}\n" for line in csv("1", "0", corner="name").splitlines()),
        "object,attribute\ncat,fur\nbat,wings\nbat,fur\ncat,süß\neel,\n",
        "cat;fur\nbat;fur\nbat;wings\ncat;süß\neel;\n",
        "fur|wings|süß\ncat|X| |X\nbat|X|X|\neel| | |",
        "# pets\n|fur|wings|süß|\ncat|X||X|\nbat|X|X||\neel||||",
        "|fur|wings|süß|\n---|---|---|---|\ncat|1|0|1|\n||||\nbat|+|*| |\neel|no|0|false|",
        json.dumps(
            {
                "attributes": PETS.properties,
                "adjacency-list": [
                    {"object": g, "attributes": PETS.intension([g])} for g in PETS.objects
                ],
            }
        ),
    ],
)
def test_ways_to_write_one_table(load, text):
    assert (
        Context.fromstring(text)
        == load(text)
        == load(text, "wrong.cxt")
        == load(text, "wrong.csv")
        == PETS
    )


@pytest.mark.parametrize(
    "text",
    [
        "My pets\n\n" + csv("X", ""),
        "My pets;;;\nas of May, roughly;;;\n;;;\n" + csv("X", "", ";", "animal"),
        "Pets, 2024\n" + csv("1", "0"),
    ],
)
def test_a_title_is_skipped_and_named(load, text):
    assert load(text) == PETS
    assert "above the table" in load(text).reading.notes[0]


@pytest.mark.parametrize("frmat", FORMATS)
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "cp1252"]
)
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_encodings_and_line_endings(load, frmat, encoding, ending):
    text = ending.join(PETS.tostring(frmat).replace("&#252;&#223;", "üß").splitlines())
    content = text.encode(encoding)
    assert load(content, **{"encoding": encoding} if encoding == "cp1252" else {}) == PETS


def test_another_code_page(load):
    content = ",мех\nящик,X\n".encode("cp1251")
    with pytest.raises(FormatError, match=r"encoding=.*cp1251"):
        load(content)
    assert load(content, encoding="cp1251").objects == ("ящик",)


def test_tables_without_names(load):
    expected = [(True, False, True), (True, True, False), (False, False, False)]
    for text, options, properties in [
        ("a,b,c\n1,0,1\n1,1,0\n0,0,0\n", {}, ("a", "b", "c")),
        ("1,0,1\n1,1,0\n0,0,0\n", {"header": False}, ("c1", "c2", "c3")),
        ("3\n3\n1 0 1\n1 1 0\n0 0 0\n", {}, ("c1", "c2", "c3")),
    ]:
        context = load(text, **options)
        assert (context.objects, context.properties, context.bools) == (
            ("r1", "r2", "r3"),
            properties,
            expected,
        )
    assert load("10 2\n\n2  7\n\n") == context_of(
        ["2", "7", "10"], {"r1": ["2", "10"], "r2": [], "r3": ["2", "7"]}
    )
    assert load("r1,b\n1,1\n1,0\n1,0\n").objects == ("r_1", "r_2", "r_3")


def test_nominal_scaling(load):
    text = "name,legs,coat\ncat,4,fur\nhen,2,?\neel,,NA\n"
    with pytest.raises(
        FormatError, match=r"pets.csv, line 2, column 'legs': '4' .* scale='nominal'"
    ):
        load(text, "pets.csv")
    rows = {"cat": ["legs=4", "coat=fur"], "hen": ["legs=2"], "eel": []}
    assert load(text, scale="nominal") == context_of(["legs=2", "legs=4", "coat=fur"], rows)
    assert load("a,b\nu,v\nu,w\nu,w\n", scale="nominal").properties == ("a=u", "b=v", "b=w")


def test_forbidden_names_are_mended(load):
    context = load(",a,b\na,X,\nc,,X\nc,X,X\nc (2),,\n")
    assert (context.objects, context.properties) == (("a (2)", "c", "c (3)", "c (2)"), ("a", "b"))
    assert context.reading.notes[0].startswith("numbered 2 objects")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "it is empty"),
        (",süß\n".encode() + b"g\xe9,X\n", "line 2: this is not UTF-8"),
        ('// note\n{"objects": [], "context": []}', "line 1, column 1: this is not JSON"),
        ("a,b,\nX,,cat\n,X,dog\n", "line 2, column 'c3': 'cat'"),
        ("party,a\nleft,y\nleft,n\nright,y\nright,y\n", "column 'party': .*scale='auto'"),
        ("just some words", "frmat="),
        ("hello, world", "line 1: .*header="),
        ("a -> b\nb, c -> d", "implications, not a table"),
        ("[1 -> 2, 2 3 -> 4]", "implications, not a table"),
        ("premise,conclusion\na,b\na,c\n", "implications, not a table"),
        (b"\x1f\x8b\x08\0\0\0\0\0", "gzip"),
        ("B\n\n3\n3\n\n" + CXT[:-4], "line 3: the header promises 3 objects"),
        ("B\n\n3\n3\n\n" + CXT.replace("XX.", "XX"), "line 13: expected 3 cells, not 2"),
        ("B\n\n3\n3\n\n" + CXT.replace("XX.", "X?."), "line 13: '\\?' is not 'X'"),
        ("B\n\n1000000000\n3\n\n", "limit of 10,000,000"),
        ("[Lattice]\n5\n1000000000\n", "limit of 100,000"),
        ("B\n\n9000000\n90000\n\n", "limit of 20,000,000,000"),
        (",a,b\ng,1,0\nh,1\n", "line 3: found 2 cells"),
        (",a,b\ng,1,0\nh,1,0,1\n", "line 3: '1' stands beyond"),
        ("1,0,1\n1,1,0\n0,0,1\n", "line 1: .*header="),
        ("a,b\n1,0\n1,1\n2,0\n0,0\n", "line 4, column 'a'"),
        ("animal,trait\ncat,fur\ncat,tail\n", "line 1: .*header=True or False"),
        (
            "name,colour\ncat,black\ndog,brown\n",
            "line 2, column 'colour': .*scale='nominal'.*pairs=True",
        ),
        ("1 0 1\n0 1 1\n", "line 1: .*header="),
        ("|a|b|\ng|X|\n", "line 2: expected 2 cells"),
        ('{"objects": ["g"], "attributes": ["a"], "incidence": [["g", "b"]]}', "'b', which is not"),
        ('{"objects": ["g"], "properties": ["a"], "context": [[2]]}', "'2', which is not"),
        ('{"objects": [\n"g"', "line 2"),
        pytest.param('{"objects": ' + "[" * 200_000, "nested too deeply", id="deep"),
        (
            '<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "bb"><!ENTITY c "&b;&b;">]><a>&c;</a>',
            "DOCTYPE",
        ),
    ],
)
def test_refusals(load, text, message):
    with pytest.raises(FormatError, match=f"table[:,] .*{message}|table, {message}"):
        load(text)


def test_a_file_past_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr("fca_dynamic.io.source.MAX_BYTES", 20)
    PETS.tofile(tmp_path / "pets.cxt")
    with pytest.raises(FormatError, match="limit of 20 bytes"):
        fca_dynamic.load(tmp_path / "pets.cxt")


def test_an_option_that_would_be_ignored_is_refused():
    with pytest.raises(TypeError, match="read as cxt, which has no option 'scale'"):
        Context.fromstring(PETS.tostring("cxt"), scale="nominal")


def test_a_format_that_a_script_adds_to_concepts():
    class Words(concepts.formats.Format):
        @staticmethod
        def loads(source):
            return ["g"], source.split(), [[True] * len(source.split())]

    assert Context.fromstring("a b", "words") == context_of("ab", {"g": "ab"})


@st.composite
def contexts(draw, names, least=0):
    labels = draw(st.lists(names, min_size=1 + least, max_size=8, unique=True))
    cut = draw(st.integers(1, len(labels) - least))
    row = st.lists(st.booleans(), min_size=cut, max_size=cut)
    return Context(labels[cut:], labels[:cut], [draw(row) for _ in labels[cut:]])


TRICKY = st.sampled_from(
    ["X", "x", "0", "1", "2", "B", "name", "no", "a,b", "a;b", '"', "[Objects]", "->", "a b"]
)
PRINTABLE = st.text(st.characters(categories=["L", "N", "P", "S"]), min_size=1, max_size=4) | TRICKY


@pytest.mark.parametrize("frmat", FORMATS)
@given(data=st.data())
def test_what_we_write_reads_back(frmat, data):
    names = st.text(max_size=4) if "json" in frmat else PRINTABLE
    context = data.draw(contexts(names.filter(lambda n: frmat != "table" or not {*"|#"} & {*n})))
    assert Context.fromstring(context.tostring(frmat), frmat) == context


@pytest.mark.filterwarnings("ignore:.*fimi cannot hold")
@given(contexts(PRINTABLE, least=1))
def test_formats_without_names_read_back(context):
    assert Context.fromstring(context.tostring("dbasis"), "dbasis").bools == context.bools
    assume(any(context.bools[-1]))
    read = Context.fromstring(context.tostring("fimi"), "fimi")
    for g, row in zip(read.objects, context.bools, strict=True):
        assert read.intension([g]) == tuple(str(a) for a, cross in enumerate(row) if cross)


@pytest.mark.parametrize(("frmat", "suffix"), [("table", "txt"), ("cxt", "cxt"), ("csv", "csv")])
@given(context=contexts(PRINTABLE | st.sampled_from([" a", "b "]), least=1))
def test_what_concepts_reads_right_we_read_the_same(tmp_path, frmat, suffix, context):
    path = tmp_path / f"table.{suffix}"
    context.snapshot().tofile(path, frmat)
    try:
        assume(concepts.load(path) == context)
    except ValueError:
        assume(False)
    assert fca_dynamic.load(path) == context


@pytest.mark.parametrize("name", ["+", "-", "---", "+-+", "++", "+ +", "-----+"])
@pytest.mark.parametrize("row", [[False], [True], [False, False], [False, True]])
@pytest.mark.parametrize("position", [0, 1])
def test_an_object_named_like_a_drawn_line(tmp_path, name, row, position):
    objects = ["g", name][:: 1 if position else -1]
    context = Context(objects, ["a", "b"][: len(row)], [row, row])
    context.snapshot().tofile(tmp_path / "table.txt", "table")
    assert fca_dynamic.load(tmp_path / "table.txt") == context


def test_drawn_lines_are_no_objects_and_a_plus_is_a_mark():
    text = "  |a|b|\n--- |---|---|\n+ |+| |\n+---+---+\n|---+---|\n||||\ng | |+|\n-------"
    context = Context.fromstring(text, "table")
    assert (context.objects, context.bools) == (("+", "g"), [(True, False), (False, True)])


@st.composite
def mutated(draw, content):
    pieces = st.binary(max_size=3) | st.sampled_from(
        [b"\n", b",", b'"', b"9" * 12, b"[", b"<", b" ", b"|", b"0"]
    )
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(content)))
        end = start + draw(st.sampled_from([0, 1, 2, 9, len(content)]))
        content = content[:start] + draw(pieces) + content[end:]
    return content


@pytest.mark.parametrize("frmat", [*FORMATS, "fimi", "dbasis"])
@given(data=st.data())
def test_mutated_input_gives_a_table_or_a_format_error(load, frmat, data):
    content = data.draw(mutated(drinks().tostring(frmat).encode()))
    options = [{}, {"frmat": frmat}] + [{"frmat": frmat, "scale": "nominal"}] * frmat.endswith("sv")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            context = load(content, **data.draw(st.sampled_from(options)))
        except FormatError as error:
            assert "table" in str(error)
        else:
            assert context == Context(*context.definition())
