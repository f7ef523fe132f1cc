import io
import warnings
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fca_dynamic
from fca_dynamic import Context, FormatError

from ...samples import context_of
from ..tables.test_tables import PETS, PRINTABLE, contexts, mutated

openpyxl = pytest.importorskip("openpyxl")
SHEET = "xl/worksheets/sheet1.xml"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "book.xlsx"


def write(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)


def rewrite(path, change):
    with (
        zipfile.ZipFile(io.BytesIO(path.read_bytes())) as old,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == SHEET else old.read(name))


def test_a_sheet_as_people_make_it(path):
    rows = [
        ["My pets"],
        [],
        [None, "animal", "fur", "wings", "süß"],
        [None, "cat", 1, 0.0, True],
        [None, "bat", "x", "yes"],
        [None, "eel"],
    ]
    write(path, empty=[], notes=[["hello"]], pets=rows)
    assert fca_dynamic.load(path) == PETS
    write(path, other=[["a", "b"]], pets=rows)
    with pytest.raises(FormatError, match=r"sheet= .* 'other', 'pets'"):
        fca_dynamic.load(path)
    for sheet in "pets", 2:
        assert fca_dynamic.load(path, sheet=sheet, title_lines=1) == PETS


def test_a_formula_without_a_value_is_not_taken_for_blank(path):
    write(path, one=[[None, "a"], ["g", "=1"]])
    with pytest.raises(FormatError, match="line 2, column 'B': this formula"):
        fca_dynamic.load(path)


def test_names_stay_text(path):
    context_of(["=1+1", "#N/A"], {"007": []}).tofile(path, None)
    cells = [cell for row in openpyxl.load_workbook(path).active for cell in row if cell.value]
    assert [(cell.value, cell.data_type) for cell in cells] == [
        ("=1+1", "s"),
        ("#N/A", "s"),
        ("007", "s"),
    ]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda xml: xml + b" " * 2_000_000, "inflates"),
        (lambda xml: b'<!DOCTYPE a [<!ENTITY b "bb">]>' + xml, "DOCTYPE"),
        (lambda xml: xml.replace(b'<row r="2"', b'<row r="1000000000"'), "limit of 1,048,576 rows"),
    ],
)
def test_limits(path, monkeypatch, change, message):
    monkeypatch.setattr("fca_dynamic.io.tables.xlsx.MAX_INFLATED", 1_000_000)
    PETS.tofile(path, "xlsx")
    rewrite(path, change)
    with pytest.raises(FormatError, match=message):
        fca_dynamic.load(path)


@settings(max_examples=30)
@given(contexts(PRINTABLE))
def test_what_we_write_reads_back(path, context):
    context.tofile(path, "xlsx")
    assert fca_dynamic.load(path) == context


@settings(max_examples=50)
@given(st.data(), st.booleans())
def test_mutated_input_gives_a_table_or_a_format_error(path, data, inside):
    PETS.tofile(path, "xlsx")
    if inside:
        rewrite(path, lambda xml: data.draw(mutated(xml)))
    else:
        path.write_bytes(data.draw(mutated(path.read_bytes()[:2000])) + path.read_bytes()[2000:])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            assert isinstance(fca_dynamic.load(path), Context)
        except FormatError as error:
            assert "book.xlsx" in str(error)
