"""The files of the page, one by one for the server, or joined for a notebook and a report."""

from __future__ import annotations

import re
from importlib.resources import files

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w.]+)";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export (?!default)", re.MULTILINE)


def assets() -> dict[str, str]:
    """Return the text of each file of the page by its name."""
    entries = files(__package__).joinpath("page").iterdir()
    return {entry.name: entry.read_text(encoding="utf-8") for entry in entries if entry.is_file()}


def joined(entry: str) -> str:
    """Return a module after all that it imports, as one module. No two define the same name."""
    sources = assets()
    parts: dict[str, str] = {}

    def add(name: str) -> None:
        for imported in _IMPORT.findall(sources[name]):
            add(imported)
        parts.setdefault(name, _EXPORT.sub("", _IMPORT.sub("", sources[name])))

    add(entry)
    return "\n".join(parts.values())
