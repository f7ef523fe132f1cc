"""The ways to take a result away, which all views and short lists share."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..io.files import Path
from ..io.listings import arrow, frame, writing
from ..io.listings.listing import Listing

FRAME = "frame"
ARROW = "arrow"
"""The two destinations that are no format of a file."""


class Exportable:
    """A result that becomes a data frame, an Arrow table, text or a file."""

    def _listing(self, frmat: str, columns: Iterable[str] | None) -> Listing:
        """Return the result with some columns, or else with those that are usual in a format.

        The format may also be `FRAME` or `ARROW`. A subclass may take keywords for the order of
        the lines, which its own `tostring` and `tofile` pass through `_text` and `_write`.
        """
        raise NotImplementedError

    def todataframe(self, columns: Iterable[str] | None = None) -> Any:
        """Return a pandas frame with a line for each member, in the order of iteration.

        Args:
            columns: The columns to compute; by default, the usual ones. docs/results.md lists both.

        Returns:
            A frame in which each set is a tuple of names.

        Raises:
            ImportError: pandas is not installed.
            ValueError: There is no such column.

        Examples:
            >>> from fca_dynamic import example
            >>> example().attach_lattice(min_support=2).todataframe(["intent", "support"])
                                  intent  support
            0  (hot, milk, sweet, fizzy)        0
            1                     (hot,)        2
            2                         ()        3
        """
        return frame.frame_of(self._listing(FRAME, columns))

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        """Give the usual columns to pyarrow, polars or DuckDB. It needs the extra `parquet`."""
        return arrow.batches_of(self._listing(ARROW, None)).__arrow_c_stream__(requested_schema)

    def tostring(self, frmat: str = "text", *, columns: Iterable[str] | None = None) -> str:
        """Write a line for each member, in the order of iteration.

        Args:
            frmat: `"text"`, `"csv"` or `"json"`; for rules also `"latex"`.
            columns: As for `todataframe`, in CSV and JSON.

        Returns:
            The text.

        Raises:
            KeyError: The format is unknown.
            ValueError: There is no such column.

        Examples:
            >>> from fca_dynamic import example
            >>> print(example().attach_lattice(min_support=2).tostring(), end="")
            {hot, milk, sweet, fizzy}  (support 0)
            {hot}  (support 2)
            {}  (support 3)
        """
        return self._text(frmat, columns)

    def tofile(
        self,
        filename: Path,
        frmat: str | None = None,
        encoding: str = "utf-8",
        *,
        columns: Iterable[str] | None = None,
        progress: bool | None = None,
    ) -> None:
        """Stream the members into a file, whole or not at all.

        Args:
            filename: The file.
            frmat: As for `tostring`, or `"parquet"` or `"xlsx"`; by default, the file's suffix.
            encoding: The text encoding.
            columns: As for `tostring`.
            progress: Whether to show a progress bar for long work; by default, on a terminal.

        Raises:
            KeyError: The format is unknown.
            ValueError: The suffix is that of another format, or a sheet has too little room.
            ImportError: The format needs the extra `parquet` or `xlsx`.
            OSError: The file cannot be written.

        Examples:
            >>> from fca_dynamic import example
            >>> example().lattice.tofile("concepts.csv", columns=["extent", "intent"])
        """
        self._write(filename, frmat, encoding, columns, progress)

    def _text(self, frmat: str, columns: Iterable[str] | None, **order: Any) -> str:
        frmat = frmat.lower()
        return "".join(writing.texts_of(self._to_write(frmat, columns, order), frmat))

    def _write(
        self,
        filename: Path,
        frmat: str | None,
        encoding: str,
        columns: Iterable[str] | None,
        progress: bool | None,
        **order: Any,
    ) -> None:
        frmat = writing.format_of_file(filename, frmat)
        listing = self._to_write(frmat, columns, order)
        writing.write_file(listing, filename, frmat, encoding, progress)

    def _to_write(
        self, frmat: str, columns: Iterable[str] | None, order: dict[str, Any]
    ) -> Listing:
        if columns is not None and frmat in ("text", "latex"):
            raise ValueError(f"{frmat} has no columns to choose. Use csv, json, parquet or xlsx.")
        return self._listing(frmat, columns, **order)
