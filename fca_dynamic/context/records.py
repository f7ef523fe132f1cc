"""Turn new records into an edit of a table, and check records against trusted implications."""

from __future__ import annotations

import gc
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from itertools import count, islice
from typing import Any

from concepts import Context as PlainContext

from .. import io
from ..io import frames
from ..io.source import Source, brief
from ..io.tables.baskets import Items
from ..io.tables.checks import unique
from ..io.tables.grid_options import GridOptions
from ..kernel.bits import union
from ..live import serialization
from ..live.edit import Edit, require_free, set_rows
from ..model.cells import text_of
from ..model.data import TableData, numbered, row_of
from ..model.implication import Implication, as_full
from ..model.matrices import is_matrix, rows_of_matrix
from ..model.names import listed
from ..model.notation import counted
from ..model.table import Table
from ..views.basis.table_free import equivalences_of
from ..views.set_view import SetView

BASKETS = Source("<baskets>", b"", unit="basket")


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pause the garbage collector, since reading makes many containers but no cycles."""
    enabled = gc.isenabled()
    try:
        gc.disable()
        yield
    finally:
        if enabled:
            gc.enable()


def data_of_baskets(baskets: Any) -> TableData:
    """Return the table of some lists of items, or of a mapping from names to such lists."""
    if isinstance(baskets, str | bytes | os.PathLike) or frames.is_frame(baskets):
        raise TypeError("expected lists of items. For a file, use load(path, frmat='baskets').")
    named, items, rows = isinstance(baskets, Mapping), Items(BASKETS, strip=False), []
    for basket in baskets.values() if named else baskets:
        given = (
            sorted(basket, key=str)
            if isinstance(basket, set | frozenset)
            else listed(basket, "items")
        )
        rows.append(items.row(text for text in map(text_of, given) if text is not None))
    objects = list(map(str, baskets)) if named else numbered("r", len(rows), items.names)
    return TableData(objects, items.names, rows, named=named, complete=False)


def data_of_context(context: PlainContext) -> TableData:
    """Return the table of any `concepts.Context`."""
    if hasattr(type(context), "_table"):
        return context._table().data()  # type: ignore[no-any-return]
    objects, properties, bools = context.definition()
    return TableData(objects, properties, list(map(row_of, bools)))


def read_records(table: Table, records: Any, options: dict[str, Any]) -> tuple[Source, TableData]:
    """Read records in any form, scaled as the table's first records were."""
    scaling: dict[str, Any] = {"scale": table.scaling} if table.scaling else {}
    if "scale" in options or "missing" in options:
        raise TypeError(
            "records are scaled as the first ones were, so there is no scale or missing to give"
        )
    if isinstance(records, str | bytes | os.PathLike):
        frmat, encoding = options.pop("frmat", None), options.pop("encoding", None)
        source = Source.of_file(records, encoding)
        if io.is_saved(source, frmat):
            if (saved := serialization.load(source).table) is None:
                raise source.error("it holds a basis without a table, and so no records")
            return source, saved.data()._replace(scaling=None)
        with collector_paused():
            return source, io.read_table(source, frmat, options | scaling)
    if frames.is_frame(records):
        return frames.SOURCE, frames.read_table(
            records, options.pop("objects", None), GridOptions(**options | scaling)
        )
    if options:
        raise TypeError(f"{min(options)!r} is an option for files and data frames")
    if isinstance(records, PlainContext):
        return Source("<context>", b""), data_of_context(records)._replace(scaling=None)
    if not table.scaling:
        return BASKETS, data_of_baskets(records)
    if isinstance(records, Mapping) or not isinstance(records, Iterable):
        raise TypeError(
            "expected a path, a data frame or a list of records. For one record, write [record]."
        )
    return frames.MAPPINGS, frames.read_mappings(list(records), GridOptions(**scaling))


def append_records(
    table: Table, records: Any, window: int | None, options: dict[str, Any]
) -> list[Edit]:
    """Return the edits that add some records, and drop the oldest objects past `window`."""
    source, data = read_records(table, records, options)
    names = table.properties
    found = [names.find(name) for name in data.properties]
    new = [name for name, a in zip(data.properties, found, strict=True) if a is None]
    if data.complete and data.scaling is None:
        _warn_of_other_columns(
            source, new, [name for a, name in enumerate(names.listed) if a not in found]
        )
    fresh = count(len(names))
    bits, rows = [1 << (next(fresh) if a is None else a) for a in found], data.rows
    if found != list(range(len(found))):
        rows = [union(bits, row) for row in rows]
    has = _taken_in(table, new)
    objects = (
        unique(source, data.objects, has, "object", "the table already")
        if data.named
        else islice(_numbered_on(table, has), len(rows))
    )
    excess = max(0, len(table) + len(rows) - window) if window else 0
    edits: dict[str, int | None] = dict.fromkeys(islice(table.objects, excess))
    edits.update(islice(zip(objects, rows, strict=True), excess - len(edits), None))
    return set_rows(table, edits, new, data.scaling)


def append_matrix(table: Table, names: Sequence[str] | None, matrix: Any) -> list[Edit]:
    """Return the edit that adds the rows of an array or a sparse matrix, numbered on if need be."""
    if not is_matrix(matrix):
        raise TypeError(
            f"expected a NumPy array or a SciPy sparse matrix, not {type(matrix).__name__}"
        )
    rows = rows_of_matrix(matrix, len(table.properties))
    if names is None:
        names = list(islice(_numbered_on(table, _taken_in(table, [])), len(rows)))
    elif len(names) != len(rows):
        raise ValueError(f"there are {counted(len(names), 'name')} for {counted(len(rows), 'row')}")
    require_free(table, names)
    return set_rows(table, dict(zip(names, rows, strict=True)))


def _taken_in(table: Table, more: Iterable[str]) -> Callable[[str], bool]:
    taken = {*table.properties.listed, *more}
    return lambda name: name in taken or table.objects.find(name) is not None


def _warn_of_other_columns(source: Source, new: list[str], absent: list[str]) -> None:
    if new:
        source.warn(
            f"added {counted(len(new), 'property')} that the table lacked, such as {brief(new[0])}"
        )
    if absent:
        source.warn(
            f"it lacks {counted(len(absent), 'property')} of the table, "
            f"such as {brief(absent[0])}, so its objects have no cross there"
        )


def _numbered_on(table: Table, is_taken: Callable[[str], bool]) -> Iterator[str]:
    """Yield names that go on from the latest numbered object, so that no name returns."""
    stem, start = "r", len(table) + 1
    for name in islice(reversed(table.objects), 1000):
        if isinstance(name, str) and (match := re.fullmatch(r"(r_*|)([0-9]{1,18})", name)):
            stem, start = match[1], int(match[2]) + 1
            break
    return (name for number in count(start) if not is_taken(name := f"{stem}{number}"))


def violations(table: Table, rules: Any) -> dict[Any, tuple[str, ...]]:
    """Map each implication that the table violates to the objects that do."""
    names = table.properties
    if isinstance(rules, SetView):
        state = rules._state()
        here = type(state.named)(names, state.named.same_names_in(names), None)
        if len(here) == len(state.named):  # the kernel finds the violated ones among many
            suspects = state.named.part(
                here.part(here.refuted_by(table.rows, Fraction(1))).same_names_in(state.names)
            )
        else:
            suspects = state.named
        rules = [*suspects, *equivalences_of(state)]
    elif frames.is_frame(rules):
        rules = [rule[:2] for rule in frames.read_rules(rules, exact=False)]
    elif isinstance(rules, str | Implication):
        raise TypeError("expected a basis or a list of implications")
    found = {}
    for rule in rules:
        full = as_full(rule, exact=False)
        if objects := table.having(names.set_of(full.premise), names.set_of(full.conclusions)):
            found[rule if isinstance(rule, Implication) else full] = objects
    return found
