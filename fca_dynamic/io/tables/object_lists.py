"""Formats with a line `object: attributes` for each object: ConExp's `.oal`, and java-lattices'."""

from __future__ import annotations

import re

from ...model.data import TableData
from ...scaling.several import cell_with_several, separator_in
from ..source import Source, brief
from .checks import from_intents
from .items import table_of_lists

_WORD = re.compile(r'"((?:[^"\\]|\\.)+)"|([^\s:"]+)')
_ENTRY = re.compile(rf"({_WORD.pattern})\s*:(.*)")


def oal_fits(source: Source) -> bool:
    """Return whether the first lines each have one colon, with no usual delimiter before it."""
    lines = [
        line
        for line in source.head[:10_000].split("\n")[:20]
        if line.strip() and not line.startswith("%")
    ]
    return bool(lines) and all(re.fullmatch(r"[^:;,\t|]+:[^:\t|]*", line) for line in lines)


def read_oal(source: Source, *, separator: str | None = None) -> TableData:
    """Read `hen:wings;eggs`, or `T1: twine, wax`. A line that begins with `%` is a comment."""
    lines = [(number, line) for number, line in source.filled_lines() if not line.startswith("%")]
    objects = []
    lists = []
    for number, line in lines:
        name, _, rest = line.partition(":")
        if not name.strip() or ":" in rest or (";" in name and not rest):
            raise source.error(f"expected 'object:attribute;attribute', not {brief(line)}", number)
        objects.append(name.strip())
        lists.append([part.strip() for part in rest.split(";")])
    if separator is None and all(len(parts) == 1 for parts in lists):
        separator = _other_separator(source, {text for (text,) in lists})
    return table_of_lists(source, objects, lists, separator)


def _other_separator(source: Source, texts: set[str]) -> str | None:
    """Return the comma where it has the place of ConExp's semicolon, and refuse spaces that may."""
    if source.suffix != ".oal" and separator_in(texts) == ",":
        return ","
    if found := cell_with_several(sorted(texts), " "):
        raise source.error(
            f"{brief(found[0])} may be one attribute or several. "
            "Pass separator=' ' if spaces part them, or separator=''."
        )
    return None


def galactic_is_marked(source: Source) -> bool:
    """Return whether the text begins with the two declarations of java-lattices."""
    return bool(re.match(r"Observations\s*:.*\n\s*Attributes\s*:", source.head))


def read_galactic(source: Source) -> TableData:
    """Read the observations, the attributes, and then what each observation has."""
    entries = [_entry(source, number, line) for number, line in source.filled_lines()]
    if [name for name, _ in entries[:2]] != ["Observations", "Attributes"]:
        raise source.error("expected the lines 'Observations:' and 'Attributes:'", 1)
    intents: dict[str, list[str]] = {name: [] for name in entries[0][1]}
    if len(intents) < len(entries[0][1]):
        raise source.error("an observation is listed twice, so its line could belong to either", 1)
    for (number, _), (name, intent) in zip(source.filled_lines()[2:], entries[2:], strict=True):
        if name not in intents:
            raise source.error(f"{brief(name)} is not among the observations", number)
        intents[name] += intent
    return from_intents(source, list(intents), entries[1][1], intents.values())


def _entry(source: Source, number: int, line: str) -> tuple[str, list[str]]:
    match = _ENTRY.fullmatch(line)
    if not match or _WORD.sub("", match[4]).strip():
        raise source.error(f"expected 'name: names', not {brief(line)}", number)
    return _words(match[1])[0], _words(match[4])


def _words(text: str) -> list[str]:
    return [
        plain or quoted.replace('\\"', '"').replace("\\n", "\n").replace("\\t", "\t")
        for quoted, plain in _WORD.findall(text)
    ]
