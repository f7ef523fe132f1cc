"""Read a file for the page. Where it has more than one reading, the page has it settled there."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ..context import Context
from ..context.loading import from_source
from ..context.revisions import context_of, table_of
from ..display.plain import arguments_in, without_code
from ..io.source import Source
from ..io.tables import sheets, xlsx
from ..model.data import TableData, row_of
from ..model.marks import digit_of
from ..model.notation import counted
from ..model.table import Table

_PREVIEWED_ROWS = 8
_PREVIEWED_COLUMNS = 12
_PREVIEWED_CHARACTERS = 200  # of a line
_PREVIEWED_BYTES = 1 << 16
_MOST_SKIPPED = 12  # lines

_YES_OR_NO = {"Yes": True, "No": False}
_COUNTS = {str(n): n for n in range(_MOST_SKIPPED + 1)}
_CODE_PAGES = {
    "Western European (Windows)": "cp1252",
    "Central European (Windows)": "cp1250",
    "Cyrillic (Windows)": "cp1251",
    "Greek (Windows)": "cp1253",
    "Turkish (Windows)": "cp1254",
    "Hebrew (Windows)": "cp1255",
    "Arabic (Windows)": "cp1256",
    "Baltic (Windows)": "cp1257",
    "Western European (Mac)": "mac_roman",
    "Western European (DOS)": "cp850",
    "Chinese, simplified": "gbk",
    "Chinese, traditional": "cp950",
    "Japanese": "cp932",
    "Korean": "cp949",
    "Unicode, 16 bits": "utf-16-le",
}
_SIGNS = {"Comma": ",", "Semicolon": ";", "Tab": "\t", "Bar": "|", "Space": " "}
_FORMATS = {
    "A table with rows and columns": "csv",
    "A list of items in each line": "baskets",
    "A list of item numbers in each line": "fimi",
    "A matrix under its size": "dbasis",
}
_SCALES = {"Values; group the numbers": "auto", "Values; each is a property": "nominal"}
_CROSS = "cross:"  # before the word for a cross, in place of a scale
_WORDS_FOR_YES = "wahr ja vrai oui verdadero verdadeiro vero waar sí sì sim ano tak pravda prawda"

_QUESTIONS: dict[str, tuple[str, Mapping[str, Any]]] = {
    "encoding": ("Alphabet", _CODE_PAGES),
    "sheet": ("Sheet or table", {}),
    "scale": ("The cells are", _SCALES),
    "header": ("The first row has names", _YES_OR_NO),
    "object_names": ("The first column has names", _YES_OR_NO),
    "title_lines": ("Lines above the table", _COUNTS),
    "note_lines": ("Lines of notes under the header", _COUNTS),
    "footer_lines": ("Lines under the table", _COUNTS),
    "frmat": ("The file is", _FORMATS),
    "delimiter": ("Between the cells", _SIGNS),
    "pairs": ("Each row is an object and one property", _YES_OR_NO),
    "total_row": ("The last row has totals", _YES_OR_NO),
    "empty_rows": ("An empty row is an object", _YES_OR_NO),
    "short_rows": ("Fill short rows with blanks", _YES_OR_NO),
    "notes": ("Leave out cells beyond the header", _YES_OR_NO),
    "decimal": ("Decimal mark", {"Comma": ",", "Point": "."}),
    "day_first": ("01/02/2024 is in February", _YES_OR_NO),
    "separator": ("Between items in one cell", {**_SIGNS, "Nothing": ""}),
    "item_counts": ("A line begins with its number of items", _YES_OR_NO),
    "quantities": ("A number after an item is a quantity", _YES_OR_NO),
    "dialect": ("A cell in quotation marks may span lines", {"Yes": "excel"}),
}
"""For each option of the readers, its question and its answers in the words of the page."""

_UNREADABLE = (ImportError, KeyError, TypeError, ValueError)


def context_in(source: Source, answers: Mapping[str, Any]) -> Context:
    """Return the table in some content, read by the answers to the questions of `preview_of`."""
    options = dict(answers)
    if not options.keys() <= _QUESTIONS.keys():
        raise ValueError("That is no way to read a file.")
    source.encoding = options.pop("encoding", None)
    frmat = options.pop("frmat", None)
    scale = str(options.get("scale"))
    if scale.startswith(_CROSS):
        options["scale"] = "nominal"
    context = from_source(source, frmat, options)
    if not isinstance(context, Context):
        raise ValueError("This file has implications, and no table.")
    return _crossed(context, scale.removeprefix(_CROSS)) if scale.startswith(_CROSS) else context


def preview_of(name: str, data: bytes, answers: Mapping[str, Any]) -> dict[str, Any]:
    """Return the questions about a file, with the table that some answers give, or the obstacle."""
    source = Source.of_bytes(name, data)
    preview: dict[str, Any] = {"name": name}
    try:
        preview["table"] = _corner(context_in(source, answers), source)
        advised = []
    except _UNREADABLE as error:
        preview |= {"obstacle": _obstacle(error, name), "lines": _first_lines(source, answers)}
        advised = arguments_in(str(error))
    crosses = {f"Crosses where it says {w}": _CROSS + w for w in _two_words(name, data, answers)}
    advised += ["scale"] if crosses else []
    found: dict[str, Mapping[str, Any]] = {
        "sheet": sheets.choices(source),
        "scale": crosses | _SCALES,
    }
    preview["questions"] = [
        {
            "key": key,
            "text": text,
            "answers": list(choices.items()),
            "isAsked": key in advised or key in answers,
        }
        for key, (text, usual) in _QUESTIONS.items()
        if (choices := found.get(key, usual))
    ]
    return preview


def is_a_question(error: Exception) -> bool:
    """Return whether a refusal to read a file advises something that the page asks about."""
    return not _QUESTIONS.keys().isdisjoint(arguments_in(str(error)))


def words_for_crosses(name: str, data: bytes, answers: Mapping[str, Any]) -> dict[str, str]:
    """Return the settings `cross` and `no_cross`, if the answers say which word is a cross."""
    scale = str(answers.get("scale"))
    if not scale.startswith(_CROSS):
        return {}
    cross = scale.removeprefix(_CROSS)
    others = (word for word in _two_words(name, data, answers) if word != cross)
    return {"cross": cross, "no_cross": next(others, "")}


def _obstacle(error: Exception, name: str) -> str:
    if isinstance(error, TypeError):
        return "One of your choices does not apply to this file."
    if isinstance(error, ImportError):
        return "The part of the program that reads this kind of file is not installed."
    cause = without_code(str(error.args[0]).removeprefix(name).lstrip(",: "))
    return cause[:1].upper() + cause[1:] or "This file can be read in more than one way."


def _corner(context: Context, source: Source) -> dict[str, Any]:
    """Return the first rows and columns of a table, its size, and what was left out."""
    properties = context.properties[:_PREVIEWED_COLUMNS]
    rows = [
        [name, *("\N{MULTIPLICATION SIGN}" * (p in context.intension([name])) for p in properties)]
        for name in context.objects[:_PREVIEWED_ROWS]
    ]
    size = f"{counted(len(context.objects), 'object')} and "
    size += counted(len(context.properties), "property")
    return {"about": "; ".join([size, *source.notes]), "rows": [["", *properties], *rows]}


def _first_lines(source: Source, answers: Mapping[str, Any]) -> list[str]:
    """Return the beginning of a file as it is written, as far as that can be told."""
    with suppress(*_UNREADABLE, LookupError):
        if xlsx.is_marked(source):
            rows = xlsx.read(source, sheet=answers.get("sheet")).rows[:_PREVIEWED_ROWS]
            lines = ["\t".join(row) for row in rows]
        else:
            encoding = answers.get("encoding") or source.decoded_as or "utf-8"
            lines = source.data[:_PREVIEWED_BYTES].decode(encoding, "replace").splitlines()
        return [line[:_PREVIEWED_CHARACTERS] for line in lines[:_PREVIEWED_ROWS]]
    return []


def _two_words(name: str, data: bytes, answers: Mapping[str, Any]) -> list[str]:
    """Return the values in a file's cells if they are at most two, such as WAHR and FALSCH."""
    words: dict[str, None] = {}
    with suppress(*_UNREADABLE):
        scaling = context_in(Source.of_bytes(name, data), {**answers, "scale": "nominal"}).scaling
        for column, names in scaling.columns.items() if scaling else ():
            words |= dict.fromkeys(one.removeprefix(f"{column}=") for one in names if one != column)
    return sorted(words, key=_may_mean_yes, reverse=True) if len(words) <= 2 else []


def _may_mean_yes(word: str) -> bool:
    return digit_of(word) == "1" or word.lower() in _WORDS_FOR_YES.split()


def _crossed(scaled: Context, word: str) -> Context:
    """Return a table that has a property for each column, with a cross where it says a word."""
    columns = list(scaled.scaling.columns if scaled.scaling else ())
    if not columns:
        raise ValueError(f"No column says “{word}”.")
    table = table_of(scaled)
    places = [table.properties.positions.get(f"{column}={word}") for column in columns]
    rows = [row_of(a is not None and row >> a & 1 for a in places) for row in table.rows.tolist()]
    return context_of(Table.of(TableData(scaled.objects, columns, rows, reading=scaled.reading)))
