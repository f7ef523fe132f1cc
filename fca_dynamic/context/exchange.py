"""A context to and from files, strings and data frames."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import TYPE_CHECKING, Any

from concepts import Context as PlainContext

from .. import io
from ..display import html
from ..io import frames
from ..io.files import Path
from ..io.source import Source
from ..io.tables.data import TableData, row_of
from ..live import serialization
from ..live.revision import Revision
from ..model.names import Names
from ..model.table import Table
from .compatibility import CompatibleContext

if TYPE_CHECKING:
    from typing_extensions import Self


class ExchangeableContext(CompatibleContext):
    """The part of `Context` that reads and writes. docs/formats.md has the formats and options."""

    @classmethod
    def _fromdata(cls, data: TableData) -> Self:
        names = Names(data.properties)
        table = Table.of(len(names), zip(data.objects, data.rows, strict=True))
        return cls._of(Revision(names, table, {}))

    @classmethod
    def _fromsource(cls, source: Source, frmat: str | None, options: dict[str, Any]) -> Self:
        if not io.is_saved(source, frmat):
            with _collector_paused():
                return cls._fromdata(io.read_table(source, frmat, options))
        revision = serialization.load(source)
        if revision.table is None:
            raise source.error("it holds a basis without a table. Open it with Basis.fromfile.")
        return cls._of(revision)

    @classmethod
    def fromstring(cls, source: str, frmat: str | None = None, **kwargs: Any) -> Self:
        """Read a table from text, by default in the format that the content shows."""
        return cls._fromsource(Source.of_text(source), frmat, kwargs)

    @classmethod
    def fromfile(
        cls, filename: Path, frmat: str | None = None, encoding: str | None = None, **kwargs: Any
    ) -> Self:
        """Read a table, by default in the format and encoding that the file shows."""
        return cls._fromsource(Source.of_file(filename, encoding), frmat, kwargs)

    @classmethod
    def fromcontext(cls, context: PlainContext) -> Self:
        """A live context with the table of any `concepts.Context`."""
        if not isinstance(context, PlainContext):
            raise TypeError(f"expected a concepts.Context, not {type(context).__name__}")
        objects, properties, bools = context.definition()
        return cls._fromdata(TableData(objects, properties, list(map(row_of, bools))))

    @classmethod
    def fromdataframe(cls, df: Any, *, scale: str | None = None, objects: Any = None) -> Self:
        """Read a pandas or polars roles of Boolean or 0/1 columns.

        With `scale="nominal"` any other column gives one property for each value. A missing value
        gives no cross. The objects are named by the index, or by the column `objects`.
        """
        return cls._fromdata(frames.read_table(df, scale, objects))

    def todataframe(self) -> Any:
        """A Boolean pandas roles, indexed by the objects."""
        return frames.write_table(self._data())

    def tostring(self, frmat: str = "table", **kwargs: Any) -> str:
        """The table as text."""
        return io.table_text(self._data(), frmat, kwargs)

    def tofile(
        self, filename: Path, frmat: str | None = "cxt", encoding: str = "utf-8", **kwargs: Any
    ) -> None:
        """Write the table. As in concepts the default is CXT; `frmat=None` goes by the suffix."""
        frmat = frmat or io.table_format_for(filename)
        if frmat == "fcad":
            self.save(filename)
        else:
            io.write_table(filename, self._data(), frmat, encoding, kwargs)

    def save(self, path: Path) -> None:
        """Store the table with its attached bases as `.fcad`, atomically. `load` revives them."""
        serialization.save(self._store.current, path)

    def _repr_html_(self) -> str:
        revision = self._store.current
        table = revision.live_table
        first = list(islice(table.ordered.items(), html.ROWS))
        return html.cross_table(revision.names.listed, first, len(table))


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Reading makes many containers and no cycles; to search them for cycles doubles its time."""
    enabled = gc.isenabled()
    try:
        gc.disable()
        yield
    finally:
        if enabled:
            gc.enable()
