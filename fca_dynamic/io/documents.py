"""JSON, parsed and then taken apart with errors that say what is missing."""

from __future__ import annotations

import json
import re
from typing import Any
from weakref import WeakKeyDictionary

from .source import Source, brief

LIST_OF_LISTS = r'\[\s*\[\s*(["\]]|true|false|[0-9]+\s*[,\]])'
_START = r'(\[\s*)?\{\s*"[^"\n]*"\s*:'
_SECOND_OBJECT = re.compile(r"\{.*\}\s*\n\{")  # of JSON Lines, which has an object on each line
_LINE_BETWEEN_OBJECTS = re.compile(r"(?<=\})(?=\s*\n\{)")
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


def _loaded(source: Source) -> Any:
    """Parse the text. Numbers stay as they are written, since they may be names."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(result := dict(pairs)) < len(pairs):
            raise source.error(f"a key is repeated among {brief([key for key, _ in pairs])}")
        return result

    decoder = json.JSONDecoder(parse_int=str, parse_float=str, object_pairs_hook=unique)
    try:
        if _SECOND_OBJECT.match(source.head):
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
