"""Text, marks, workbooks, Markdown, declared columns and JSON: each is read right, or refused."""

import gzip
import io
import json
import zipfile
from datetime import datetime

import pytest

import fca_dynamic
from fca_dynamic import Context, FormatError
from fca_dynamic.io import documents
from fca_dynamic.io.source import Source
from fca_dynamic.io.tables import arff, markdown, xlsx

from .reading import AUTO, appended, rows, saved_and_opened, written

# Text


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "utf-32-be"]
)
def test_unicode_needs_no_option(tmp_path, encoding):
    path = written(tmp_path, ",łąka,мех\nu,X,\nv,X,X\n".encode(encoding))
    assert rows(fca_dynamic.load(path)) == "łąka; łąka мех"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(("name", "page"), [("Bär", "cp1252"), ("Łoś", "cp1250"), ("ёж", "cp1251")])
def test_a_code_page_is_refused_until_it_is_named(tmp_path, name, page, ending):
    path = written(tmp_path, ending.join([",a,b", "u,X,", f"{name},,X"]).encode(page))
    with pytest.raises(FormatError, match=f"line 3: .*encoding=.*{page}"):
        fca_dynamic.load(path)
    assert fca_dynamic.load(path, page).objects == ("u", name)


@pytest.mark.parametrize("later", ["cp1250", "utf-8", "utf-16"])
def test_the_first_encoding_serves_a_later_file_that_is_not_unicode(tmp_path, later):
    first = "city,k\n" + "Łódź,a\nKraków,b\n" * 3
    context = saved_and_opened(tmp_path, first.encode("cp1250"), encoding="cp1250", **AUTO)
    path = written(tmp_path, "city,k\nŁódź,b\n".encode(later))
    assert rows(appended(context, path)) == "city=Łódź k=b"


def test_a_large_file_is_checked_to_its_end_and_not_copied():
    data = ("a" + "é" * 200_000).encode()
    source = Source("t", data)
    assert source.utf8 is data and source.beginning.startswith("aéé")
    assert "text" not in vars(source)
    for end, cause in (b"\xe9", "encoding="), (b"\0", "NUL"):
        with pytest.raises(FormatError, match=f"line 2: .*{cause}"):
            _ = Source("t", data + b"\n" + end).utf8


def test_a_packed_file_is_checked_for_its_size_and_for_damage(monkeypatch):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("t.csv", "abcdef")
    with pytest.raises(FormatError, match="not a whole"):
        Source.of_bytes("t.zip", content.getvalue().replace(b"abcdef", b"abcdeg"))
    monkeypatch.setattr("fca_dynamic.io.source.MAX_BYTES", 100)
    assert Source.of_bytes("t.gz", gzip.compress(b"a" * 100)).data == b"a" * 100
    with pytest.raises(FormatError, match="limit of 100 bytes"):
        Source.of_bytes("t.gz", gzip.compress(b"a" * 101))


# Marks

MARKED = {
    "table": "  |a|b|\nu|{0}|{1}|\nv|{0}|{0}|\n",
    "wikitable": '{{| class="x"\n!\n!a!!b\n|-\n!u\n|{0}||{1}\n|-\n!v\n|{0}||{0}\n|}}\n',
    "csv": ",a,b\nu,{0},{1}\nv,{0},{0}\n",
    "markdown": "|name|a|b|\n|---|---|---|\n|u|{0}|{1}|\n|v|{0}|{0}|\n",
    "json": '{{"objects":["u","v"],"attributes":["a","b"],"matrix":[["{0}","{1}"],["{0}","{0}"]]}}',
}


@pytest.mark.parametrize("frmat", MARKED)
@pytest.mark.parametrize(
    "marks", ["✓✗", "✔✘", "✅❌", "☑☐", "☒☐", "+\u2212", "• ", "●·", "*\u2014", ("✔\ufe0f", " ")]
)
def test_the_usual_marks(frmat, marks):
    assert rows(Context.fromstring(MARKED[frmat].format(*marks), frmat)) == "a; a b"


@pytest.mark.parametrize("frmat", MARKED)
@pytest.mark.parametrize("mark", ["?", "n/a", "o", "○", "2"])
def test_any_other_mark_is_refused(frmat, mark):
    with pytest.raises(FormatError, match=r"column 'b': .* is not yes or no"):
        Context.fromstring(MARKED[frmat].format("X", mark), frmat)


@pytest.mark.parametrize("frmat", MARKED)
@pytest.mark.parametrize("marks", ["✗ ", "X✘", "✓x", "✓\u00d7", "☑☒"])
def test_marks_with_two_readings_are_refused(frmat, marks):
    with pytest.raises(FormatError, match="may mean yes or no"):
        Context.fromstring(MARKED[frmat].format(*marks), frmat)


def test_marks_with_two_readings_are_categories_among_records():
    context = Context.fromstring("a,b,c\n✓,✓,✗\n✗,x,\n✓,x,✗\n", object_names=False, **AUTO)
    assert rows(context) == "a b=✓ c=✗; b=x; a b=x c=✗"


# Workbooks


def workbook(value, number_format="General", change=lambda xml: xml):
    book = pytest.importorskip("openpyxl").Workbook()
    book.active.append(["k", "v"])
    book.active.append(["h", value])
    book.active["B2"].number_format = number_format
    book.save(saved := io.BytesIO())
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(content := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name).replace(b"<v />", b"<v></v>")))
    return Source("t.xlsx", content.getvalue())


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (0.95, "0%", "95%"),
        (0.07, "0.00%", "7%"),
        (-0.1234, "0%;[Red]-0%", "-12.34%"),
        (95, '0"%"', "95"),
        (95, r"0\%", "95"),
        (123, "00000", "00123"),
        (123456, "00000", "123456"),
        (1231234, r"00000\-0000", "00123-1234"),
        (0.1 + 0.2, "General", "0.3"),
        (1234.5, "#,##0", "1234.5"),
        (True, "0%", "True"),
        (datetime(2024, 2, 3), "dd/mm/yy", "2024-02-03"),
        (datetime(2024, 2, 3, 14, 30), "m/d/yy h:mm", "2024-02-03 14:30:00"),
    ],
)
def test_a_cell_of_a_workbook(value, number_format, text):
    assert xlsx.read(workbook(value, number_format)).rows == [["k", "v"], ["h", text]]


def test_a_formula_needs_a_calculated_value():
    def stored(value, mark=b'fullCalcOnLoad="1"'):
        def change(xml):
            return xml.replace(b"<v></v>", b"<v>%b</v>" % value).replace(
                b'fullCalcOnLoad="1"', mark
            )

        return xlsx.read(workbook("=A9", "0%", change)).rows[1][1]

    assert (stored(b"0.5"), stored(b"0", mark=b"")) == ("50%", "0%")
    for value in b"", b"0":
        with pytest.raises(FormatError, match="line 2, column 'B': this formula"):
            stored(value)


def test_merged_cells_all_have_the_value():
    merge = b'</sheetData><mergeCells><mergeCell ref="B1:B2"/></mergeCells>'
    source = workbook(None, change=lambda xml: xml.replace(b"</sheetData>", merge))
    assert xlsx.read(source).rows == [["k", "v"], ["h", "v"]]


# Markdown

TABLE = "|name|a|b|\n|---|---|---|\n|u|X| |\n|v|X|X|\n"


def test_one_of_several_markdown_tables_is_chosen():
    text = TABLE + "\nname|c\n-|-\nw|X\n"
    for sheet in None, 3:
        with pytest.raises(FormatError, match=r"sheet= .* 1 to 2"):
            Context.fromstring(text, sheet=sheet)
    assert [rows(Context.fromstring(text, sheet=sheet)) for sheet in (1, "2")] == ["a; a b", "c"]


def test_text_around_a_markdown_table_is_noted_and_no_row_is_lost(tmp_path):
    text = "Tea, or not.\n" * 50 + TABLE + "\n|w| |X|\n\nThe end | of it\n"
    assert rows(fca_dynamic.load(written(tmp_path, (".md", text)))) == "a; a b; b"
    markdown.read(source := Source.of_text(text))
    assert source.notes == ["left out 51 lines of text around the table"]


# Declared columns


@pytest.mark.parametrize(
    ("suffix", "text"),
    [
        (".tab", "k\tw\nd\tc\n\tweight\nh\t1\nz\t{}\n"),
        (".csv", '"k";"w"\n"d";"c"\n"";"weight"\nh;1\nz;{}\n'),
        (".csv", "D#k,w#w\nh,1\nz,{}\n"),
        (".arff", "@relation r\n@attribute k {{h,z}}\n@data\nh\nz, {{{}}}\n"),
    ],
)
def test_only_weights_of_1_are_read(tmp_path, suffix, text):
    path = written(tmp_path, (suffix, text.format("1.00")))
    assert rows(fca_dynamic.load(path, **AUTO)) == "k=h; k=z"
    for weight in "50", "0", "?":
        with pytest.raises(FormatError, match=r"line [35].*weight"):
            fca_dynamic.load(written(tmp_path, (suffix, text.format(weight))), **AUTO)


@pytest.mark.parametrize(
    ("form", "value", "text"),
    [
        ("dd.MM.yy", "03.02.24", "2024-02-03"),
        ("yyyy-MM-dd'T'HH:mmXXX", "2024-02-03T04:05+01:00", "2024-02-03 04:05:00"),
        ("h:mm a z", "2:30 PM GMT+2", "14:30:00"),
        ("yyyy-MM", "2024-02", "2024-02"),
    ],
)
def test_a_declared_date(form, value, text):
    source = Source.of_text(f'@relation r\n@attribute v date "{form}"\n@data\n"{value}"\n')
    assert arff.read(source).rows == [["v"], [text]]


# JSON, and limits


def test_json_lines_may_be_one(tmp_path):
    path = written(tmp_path, (".jsonl", '{"name": "u", "p": true, "q": false}\n'))
    context = fca_dynamic.load(path, objects="name")
    assert (context.objects, rows(context)) == (("u",), "p")


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_json_lines_may_end_in_any_way(ending):
    text = '{"p": true, "q": false}' + ending + '{"p": true, "q": true}' + ending
    assert rows(Context.fromstring(text)) == "p; p q"


TRICKY = 'a,"],[\\'


@pytest.mark.parametrize("piece", [1, 7, 1000])
@pytest.mark.parametrize(
    "text",
    [
        lambda n: json.dumps([{"k": TRICKY, "l": ["a", "b"]}] * n),
        lambda n: json.dumps({"count": n, "rows": [{"k": TRICKY}] * n}, indent=1),
        lambda n: json.dumps([[TRICKY, "b"]] * n),
        lambda n: '{"k": 1, "l": 2}\n' * n,
    ],
)
def test_json_is_refused_just_past_the_limit(monkeypatch, text, piece):
    monkeypatch.setattr(documents, "MAX_OBJECTS", 5)
    monkeypatch.setattr(documents, "_PIECE", piece)
    assert documents.parse(Source.of_text(text(5)))
    with pytest.raises(FormatError, match="limit of 5 objects"):
        documents.parse(Source.of_text(text(6) + " and what no parser takes"))


@pytest.mark.parametrize(
    "document",
    [
        lambda names: {"objects": ["u"], "properties": names, "context": [[0]]},
        lambda names: {"adjacency-list": [{"object": n, "attributes": [n]} for n in names]},
        lambda names: [dict.fromkeys(names, TRICKY)],
        lambda names: {"rows": [{name: 1} for name in names]},
        lambda names: [[name, names[0]] for name in names],
    ],
)
def test_too_many_properties_are_refused_before_json_is_parsed(monkeypatch, document):
    monkeypatch.setattr(documents, "MAX_PROPERTIES", 50)
    names = [f"{TRICKY}{n}" for n in range(70)]
    assert documents.parse(Source.of_text(json.dumps(document(names[:50]))))
    with pytest.raises(FormatError, match="limit of 50 properties"):
        documents.parse(Source.of_text(json.dumps(document(names)) + " and what no parser takes"))


def test_too_many_cells_are_refused_before_json_is_parsed():
    text = json.dumps([{f"k{n}": 1} for n in range(15_000)]) + " and what no parser takes"
    with pytest.raises(FormatError, match="limit of 200,000,000 cells"):
        Context.fromstring(text)


def test_pairs_do_not_count_as_objects(monkeypatch):
    monkeypatch.setattr(documents, "MAX_OBJECTS", 5)
    full = Context("uvw", "abc", [[True] * 3] * 3)
    assert Context.fromstring(full.tostring("conexp-json")) == full


@pytest.mark.parametrize(
    ("frmat", "top", "line"),
    [
        ("arff", "@relation r\n@attribute a {0,1}\n@data\n", "1\n% remark\n\n"),
        ("orange", "a\tb\nd\td\n\tclass\n", "1\t0\n"),
        ("baskets", "", "a,b\r\n\r\n"),
        ("markdown", "|a|b|\n|-|-|\n", "|1|0|\n"),
    ],
)
def test_lines_are_refused_just_past_the_limit(monkeypatch, frmat, top, line):
    monkeypatch.setattr("fca_dynamic.io.tables.checks.MAX_OBJECTS", 5)
    assert len(Context.fromstring(top + line * 5, frmat, object_names=False).objects) == 5
    with pytest.raises(FormatError, match="6 objects are more than the limit of 5"):
        Context.fromstring(top + line * 6, frmat)


@pytest.mark.parametrize("name", ["two\nlines", " padded", ""])
def test_cxt_as_a_string_refuses_a_name_that_it_cannot_hold(name):
    with pytest.raises(ValueError, match="cxt cannot hold the name"):
        Context([name], ["p"], [[True]]).tostring("cxt")
