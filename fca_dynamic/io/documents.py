"""JSON, parsed and then taken apart with errors that say what is missing."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any
from weakref import WeakKeyDictionary

from .source import Source, brief
from .tables.checks import MAX_OBJECTS

LIST_OF_LISTS = r'\[\s*\[\s*(["\]]|true|false|[0-9]+\s*[,\]])'
_START = r'(\[\s*)?\{\s*"[^"\n]*"\s*:'
_SECOND_OBJECT = re.compile(r"\{.*\}\s*\n\{")  # of JSON Lines, which has an object on each line
_LINE_BETWEEN_OBJECTS = re.compile(r"(?<=\})(?=\s*\n\{)")
_PAIRS = re.compile(rb'"incidence"\s*:\s*\[\s*\[')  # of which an object has many
_ALL_BUT_PUNCTUATION = bytes(set(range(256)) - set(b'"[]{},'))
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


def _has_too_long_a_list(data: bytes) -> bool:
    """Return whether a list is past the limit, by its brackets and commas and in little memory."""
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
    data = data.replace(b"\\\\", b"").replace(b'\\"', b"")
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
    if source.utf8.count(b"\n{") >= MAX_OBJECTS if has_lines else _has_too_long_a_list(source.utf8):
        raise source.error(f"it lists more than the limit of {MAX_OBJECTS:,} objects")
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
