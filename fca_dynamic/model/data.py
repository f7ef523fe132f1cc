"""A table as plain data, on its way between a file and the row store."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from struct import Struct
from typing import TYPE_CHECKING, Any, NamedTuple

from ..kernel import Codes, Rows, code_lists
from ..kernel.bits import members
from .column import Column
from .objects import Numbered
from .reading import Reading, SkippedLines

if TYPE_CHECKING:
    from ..scaling.scaling import Scaling

_DIGITS = bytes.maketrans(b"\0\1", b"01")


class TableData(NamedTuple):
    """Bit `a` of a row tells whether its object has `properties[a]`.

    `named` is false where the source had no names, so that the objects were numbered. `complete` is
    false where the source, like a list of baskets, knows only the properties that occur in it.
    """

    objects: Sequence[str]
    properties: Sequence[str]
    rows: Sequence[int]
    scaling: Scaling | None = None
    named: bool = True
    complete: bool = True
    reading: Reading | None = None
    blank_columns: tuple[str, ...] = ()
    """The scaled columns that have nothing but gaps."""
    skipped_lines: SkippedLines = SkippedLines()
    raw_columns: Mapping[str, Column] = {}
    """The cells of scaled records as they came, by which a record is known again."""
    whole_columns: Mapping[str, Column] = {}
    """The same, with the cells of the records that were left out."""
    name_cells: Sequence[str] | None = None
    """Each object's value in the column that names them, which is blank for a gap."""
    left_out: Sequence[int] | None = None
    """Where gaps leave records out, the position of a neighbour of each that was."""

    def stored(self) -> Rows:
        """Return the rows as the kernel stores them."""
        width = max(1, len(self.properties))
        if isinstance(self.rows, StoredRows):
            return self.rows.rows.resized(width)
        return Rows(width, self.rows)

    def digits(self) -> Iterator[str]:
        """Yield each row as a string of 0 and 1."""
        return (f"{row:0{len(self.properties)}b}"[::-1] for row in self.rows)

    def bools(self) -> list[tuple[bool, ...]]:
        """Return each row as concepts has it."""
        unpack = Struct(f"{len(self.properties)}?").unpack
        return [unpack(digits.encode().replace(b"0", b"\0")) for digits in self.digits()]

    def intents(self) -> Iterator[list[str]]:
        """Yield each row as the names of its properties."""
        return ([self.properties[a] for a in members(row)] for row in self.rows)


class StoredRows(Sequence[int]):
    """Rows that are in the kernel's store already, where they take memory by their crosses."""

    def __init__(self, rows: Rows) -> None:
        self.rows = rows

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[int]:
        return iter(self.rows.tolist())

    def __getitem__(self, position: Any) -> Any:
        return self.rows.tolist()[position]


class CodedLists(NamedTuple):
    """Lists of texts, as the distinct texts, a code for each item, and where each list ends."""

    values: list[str]
    codes: Codes
    ends: Codes


def coded_lists(lists: Sequence[Sequence[Any]]) -> CodedLists | None:
    """Number the distinct items of some lists, or return `None` unless all are strings or ints."""
    coded = code_lists(lists)
    return None if coded is None else CodedLists(*coded)


def row_of(cells: Iterable[object]) -> int:
    """Return the row with a cross for each true cell."""
    return int(bytes(map(bool, cells)).translate(_DIGITS)[::-1] or b"0", 2)


def numbered(stem: str, number: int, taken: Collection[str] = ()) -> Numbered:
    """Return names for a source that has none: `r1`, `r2` and so on, clear of those `taken`."""
    others = [name for name in taken if name.startswith(stem)] if stem in "".join(taken) else []
    names = Numbered(stem, range(1, number + 1))
    while any(name in names for name in others):
        names = Numbered(names.stem + "_", names.numbers)
    return names
