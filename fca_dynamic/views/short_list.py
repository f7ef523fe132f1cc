"""A few results, such as the top rules, that print as a table and can be taken away."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from ..display import html, text
from ..io.listings.listing import Kind, Listing, Notation, chosen_columns, chunk_of
from .exportable import Exportable

_T = TypeVar("_T")


@dataclass(frozen=True, eq=False, repr=False)
class ShortList(Exportable, Generic[_T]):
    """A few results in their order. It has a length, and is iterated and indexed.

    It prints as a table, and equals another short list with the same items. It is no
    `collections.abc.Sequence`, because pyarrow and polars would then take it for a list of cells,
    and not ask for its columns.

    Examples:
        >>> from fca_dynamic import example
        >>> top = example().attach_rules(0.9).top(1)
        >>> top[0].conclusion
        'sweet'
        >>> print(top.tostring("csv", columns=["premise", "conclusion", "lift"]), end="")
        premise,conclusion,lift
        fizzy,sweet,3.0
    """

    _items: tuple[_T, ...]
    _table: text.Table
    _title: str
    _columns: Mapping[str, Kind]
    _records: Sequence[Mapping[str, Any]]
    _notations: Mapping[str, Notation]

    def _listing(self, frmat: str, columns: Iterable[str] | None) -> Listing:
        kinds = chosen_columns(self._columns, columns, self._columns)
        chunks = [chunk_of(kinds, self._records)]
        return Listing(self._title, len(self), kinds, chunks, self._notations)

    def __len__(self) -> int:
        return len(self._items)

    def __iter__(self) -> Iterator[_T]:
        return iter(self._items)

    def __getitem__(self, position: Any) -> Any:
        return self._items[position]

    def __eq__(self, other: object) -> bool:
        return self._items == other._items if isinstance(other, ShortList) else NotImplemented

    def _lines(self, most: int) -> list[str]:
        """Return the table as text, with only its first rows."""
        table = self._table
        if len(table.rows) > most:
            below = [f"... and {len(table.rows) - most:,} more"]
            table = table._replace(rows=table.rows[:most], below=below)
        return text.table_lines(table)

    def __repr__(self) -> str:
        return "\n".join(text.table_lines(self._table))

    def _repr_html_(self) -> str:
        return html.table(self._table)
