"""What `add`, `remove` and `append` share: one edit of a saved file, under its lock."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..context import Context
from ..context.loading import from_source
from ..io import is_saved
from ..io.files import locked
from ..io.source import Source
from ..views.basis import Basis


@contextmanager
def editing(path: str) -> Iterator[Context | Basis]:
    """Open a saved file, and store it again if the block ends well. Other commands wait."""
    with locked(path):
        source = Source.of_file(path)
        if not is_saved(source, None):
            raise source.error(
                "only a saved file can be edited. Make one: fca-dynamic basis FILE -o FILE.fcad"
            )
        yield (content := from_source(source, None, {}))
        content.save(path)


def views_of(content: Context | Basis) -> list[Any]:
    """Return the views of a saved file. A table without any gains the default basis."""
    return [content] if isinstance(content, Basis) else list(content.views) or [content.basis]
