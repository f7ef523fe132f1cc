"""JSON, parsed and then taken apart with errors that say what is missing."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterator
from itertools import chain, islice, takewhile
from operator import itemgetter
from typing import Any
from weakref import WeakKeyDictionary

from .source import Source, brief
from .tables.checks import MAX_GRID_CELLS, MAX_OBJECTS, MAX_PROPERTIES

LIST_OF_LISTS = r'\[\s*\[\s*(["\]]|true|false|[0-9]+\s*[,\]])'
_START = r'(\[\s*)?\{\s*"[^"\n]*"\s*:'
_SECOND_OBJECT = re.compile(r"\{.*\}\s*\n\{")  # of JSON Lines, which has an object on each line
_LINE_BETWEEN_OBJECTS = re.compile(r"(?<=\})(?=\s*[\r\n]\{)")
_PAIRS = re.compile(rb'"incidence"\s*:\s*\[\s*\[')  # of which an object has many
_ALL_BUT_PUNCTUATION = bytes(set(range(256)) - set(b'"[]{},'))
_KEY = re.compile(rb'"([^"]*)"\s*:')
_TOKEN = re.compile(rb'"[^"]*"|[^\s",[\]]+|\]')
_LIST_OF_PROPERTIES = re.compile(rb'"(?:properties|attributes|columns|AttrNames)"\s*:\s*\[')
_OTHER_NAMES = 10  # such as the key of a list of records, or a mark of gaps
_PIECE = 1 << 20  # bytes
_PARSED: WeakKeyDictionary[Source, Any] = WeakKeyDictionary()


def is_marked(source: Source) -> bool:
    """Return whether the text begins as a JSON object, or a list of them or of lists, does."""
    return bool(re.match(_START, source.head) or re.match(LIST_OF_LISTS, source.head))


def fits(source: Source) -> bool:
    """Return whether a JSON object begins near the top."""
    return bool(re.search(_START, source.head[:1000]))


def parse(source: Source) -> Any:
    """Return the document, parsed once for both telling its format and reading it."""
    if source not in _PARSED:
        _PARSED[source] = _loaded(source)
    return _PARSED[source]


def _require_small(source: Source, has_lines: bool) -> None:
    """Refuse a document that is past a limit, by its text and in little memory."""
    # Without escapes, each quotation mark opens or closes a string.
    data = source.utf8.replace(b"\\\\", b"\1").replace(b'\\"', b"\2")
    lines = data.count(b"\n{") + data.count(b"\r{") if has_lines else 0
    if lines >= MAX_OBJECTS or _has_too_long_a_list(data):
        raise source.error(f"it lists more than the limit of {MAX_OBJECTS:,} objects")
    if data.count(b",") < min(MAX_PROPERTIES, math.isqrt(MAX_GRID_CELLS)):
        return
    if re.match(LIST_OF_LISTS, source.head):
        _count_properties(source, map(itemgetter(0), _TOKEN.finditer(data)))
        return
    lists = (_items_from(data, start.end()) for start in _LIST_OF_PROPERTIES.finditer(data))
    _count_properties(source, chain.from_iterable(lists))
    keys = _count_properties(source, map(itemgetter(1), _KEY.finditer(data))) - _OTHER_NAMES
    records = sum(marks.count(b"{") for marks in _punctuation(data)) if keys > 0 else 0
    if records * keys > MAX_GRID_CELLS:
        raise source.error(f"its records have more than the limit of {MAX_GRID_CELLS:,} cells")


def _items_from(data: bytes, start: int) -> Iterator[bytes]:
    """Yield the items of the list whose content begins at some place."""
    return takewhile(b"]".__ne__, map(itemgetter(0), _TOKEN.finditer(data, start)))


def _count_properties(source: Source, names: Iterator[bytes]) -> int:
    """Return how many names differ, or refuse them as soon as they are too many."""
    distinct: set[bytes] = set()
    while some := set(islice(names, MAX_PROPERTIES)):
        distinct |= some
        if len(distinct) > MAX_PROPERTIES + _OTHER_NAMES:
            raise source.error(f"it names more than the limit of {MAX_PROPERTIES:,} properties")
    return len(distinct)


def _has_too_long_a_list(data: bytes) -> bool:
    """Return whether a list is past the limit, by its brackets and commas."""
    if data.count(b",") < MAX_OBJECTS:
        return False
    if pairs := _PAIRS.search(data):
        data = data[: pairs.start()]
    commas = [0]  # in each list or object that is open
    for marks in _punctuation(data):
        for run in re.findall(rb",+|.", re.sub(rb"[\[{],*[\]}]", b"", marks)):
            if run in b"[{":
                commas.append(0)
            elif run.startswith(b","):
                commas[-1] += len(run)
            elif len(commas) > 1:
                commas.pop()
            if commas[-1] >= MAX_OBJECTS:
                return True
    return False


def _punctuation(data: bytes) -> Iterator[bytes]:
    """Yield the brackets and commas that are outside strings, piece by piece."""
    quotes = 0
    for start in range(0, len(data), _PIECE):
        parts = data[start : start + _PIECE].translate(None, _ALL_BUT_PUNCTUATION).split(b'"')
        yield b"".join(parts[quotes % 2 :: 2])
        quotes += len(parts) - 1


def _loaded(source: Source) -> Any:
    """Parse the text. Numbers stay as they are written, since they may be names."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(result := dict(pairs)) < len(pairs):
            raise source.error(f"a key is repeated among {brief([key for key, _ in pairs])}")
        return result

    is_named_so = source.suffix in (".jsonl", ".ndjson") and source.head.startswith("{")
    has_lines = is_named_so or _SECOND_OBJECT.match(source.head)
    _require_small(source, bool(has_lines))
    decoder = json.JSONDecoder(parse_int=str, parse_float=str, object_pairs_hook=unique)
    try:
        if has_lines:
            return decoder.decode(f"[{_LINE_BETWEEN_OBJECTS.sub(',', source.text.strip())}]")
        return decoder.decode(source.text)
    except json.JSONDecodeError as error:
        raise source.error(f"this is not JSON: {error.msg}", error.lineno, error.colno) from None
    except RecursionError:
        raise source.error("this JSON is nested too deeply") from None


def field(source: Source, document: Any, key: str) -> Any:
    """Return a member of a JSON object, or say that it is missing."""
    if not isinstance(document, dict) or key not in document:
        raise source.error(f"expected an object with {key!r}, not {brief(document)}")
    return document[key]


def items(source: Source, value: Any) -> list[Any]:
    """Return a value that must be a list."""
    if not isinstance(value, list):
        raise source.error(f"expected a list, not {brief(value)}")
    return value


def names(source: Source, value: Any) -> list[str]:
    """Return a value that must be a list of strings or numbers."""
    for name in items(source, value):
        if not isinstance(name, str):
            raise source.error(f"expected a name, not {brief(name)}")
    return list(value)
