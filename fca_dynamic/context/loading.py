"""The module-level functions of concepts, giving live contexts."""

from __future__ import annotations

from typing import Any

from .. import io
from ..io.files import Path
from ..io.source import Source
from ..live import serialization
from ..views.basis.basis import Basis
from .context import Context


def load(
    filename: Path, encoding: str | None = None, frmat: str | None = None, **kwargs: Any
) -> Any:
    """Read a `Context` from a file in any format. docs/formats.md has the options.

    A `.fcad` file gives what was saved: a context with its bases live, or a table-free `Basis`.
    """
    return from_source(Source.of_file(filename, encoding), frmat, kwargs)


def from_source(source: Source, frmat: str | None, options: dict[str, Any]) -> Context | Basis:
    """`load`, for content that has been read already."""
    if not io.is_saved(source, frmat):
        return Context._fromsource(source, frmat, options)
    revision = serialization.load(source)
    if revision.table is None:
        return Basis._alone(revision.names, *revision.bases.values())
    return Context._of(revision)


def load_cxt(filename: Path, encoding: str | None = None) -> Context:
    """Read a CXT file."""
    return Context.fromfile(filename, "cxt", encoding)


def load_csv(
    filename: Path, dialect: Any = None, encoding: str | None = None, **kwargs: Any
) -> Context:
    """Read a CSV file, by default with the delimiter that it shows."""
    return Context.fromfile(filename, "csv", encoding, dialect=dialect, **kwargs)


def make_context(source: str, frmat: str | None = None, **kwargs: Any) -> Context:
    """Read a table from text.

    >>> make_context('''
    ...      |hot|sweet|
    ... tea  | X |     |
    ... cocoa| X |  X  |
    ... ''').intension(["tea", "cocoa"])
    ('hot',)
    """
    return Context.fromstring(source, frmat, **kwargs)
