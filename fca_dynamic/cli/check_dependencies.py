"""The part of `fca-dynamic check` that is about dependencies between columns, saved or written."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from ..errors import FormatError
from ..io.source import Source, warn
from ..model.data import TableData
from ..model.implication import FullImplication
from ..model.marks import digit_of
from ..model.names import Names, unknown
from ..model.notation import join_names, quoted_if_needed
from ..model.table import Table
from ..views.dependencies import Dependencies
from ..views.dependencies.columns import TableColumns, column_names
from ..views.dependencies.difference import violations
from .arguments import Options
from .dependencies import comparing_text

Remarks = dict[str, Callable[[], str]]
"""Maps some objects to what says why each violates a rule. Few of them may ever be printed."""


def broken_in(view: Dependencies, table: Table) -> Iterator[tuple[str, dict[str, Any]]]:
    """Describe the saved dependencies and keys that a table breaks, as text and as data."""
    state = view._state()
    columns = TableColumns(table, state.names)
    for one, pair in violations(table, state).items():
        record = {"premise": one.premise, "conclusion": one.conclusions, "objects": pair}
        yield f"{one}: {columns.shown(pair, one.premise, one.conclusion)}", record
    for key in columns.keys_lost(state.key_sets):
        pair = columns.agreeing_on(key)
        line = f"key {{{join_names(key)}}}: {' and '.join(map(quoted_if_needed, pair))} agree on it"
        yield line, {"key": key, "objects": pair}


def read_for_rules(
    source: Source,
    options: Options,
    rules: list[FullImplication],
    read: Callable[[Options], TableData],
) -> tuple[TableData, list[FullImplication]]:
    """Read FILE, and return it with those of some rules that are dependencies between its columns.

    The flags say how to read it. Only where that gives no properties for the rules, and no flag
    rules it out, its columns are read as text instead.
    """
    mentioned = {name for rule in rules for side in rule for name in side}
    as_text = comparing_text(source, options) if mentioned else options
    try:
        data = read(options)
    except FormatError:
        if as_text is options:
            raise
        data = read(as_text)
        # A cross table with one stray cell must not turn its implications into dependencies.
        if all(_has_marks(data, column) for column in mentioned & _columns_of(data)):
            raise
        return data, _between_columns(source, data, rules, mentioned)
    if not data.complete or mentioned.issubset(data.properties):
        return data, []
    if as_text is not options and (not data.scaling or mentioned <= _columns_of(data)):
        with suppress(FormatError):
            if mentioned <= _columns_of(texts := read(as_text)):
                data = texts
    return data, _between_columns(source, data, rules, mentioned)


def _columns_of(data: TableData) -> set[str]:
    """Return the columns of raw records, with any that names them."""
    scaling = data.scaling
    return {*scaling.columns, *filter(None, [scaling._name_column])} if scaling else set()


def _has_marks(data: TableData, name: str) -> bool:
    """Return whether most values in a column say yes or no."""
    if (column := data.raw_columns.get(name)) is None:
        return False
    counts = zip(column.stripped_values(), column.counts, strict=True)
    return sum(count if digit_of(text) else -count for text, count in counts if text) >= 0


def _between_columns(
    source: Source, data: TableData, rules: list[FullImplication], mentioned: set[str]
) -> list[FullImplication]:
    """Return the rules that are dependencies, and refuse one that is so only in part."""
    columns = _columns_of(data)
    no_properties = columns.difference(data.properties)
    if mentioned.isdisjoint(no_properties):
        return []
    if mentioned <= columns:
        return rules
    found = [r for r in rules if not no_properties.isdisjoint([*r.premise, *r.conclusions])]
    for rule in found:
        for name in (*rule.premise, *rule.conclusions):
            if name not in columns:
                advice = f"The rule {rule} has a column of {source.name}, so all its names must be."
                raise unknown("column", name, sorted(columns), advice)
    return found


def strays_in(
    source: Source, table: Table, blank: Collection[str], rules: list[FullImplication]
) -> dict[FullImplication, Remarks]:
    """Find the records that lack the commonest value among those with the same premise."""
    if not rules:
        return {}
    mentioned = {name for rule in rules for side in rule for name in side}
    compared = [column for column in column_names(table) if column in mentioned]
    for column in sorted(mentioned.difference(compared)):
        raise source.error("the rules mention this column, and it is left out", None, column)
    for rule in rules:
        for column in (*rule.premise, *rule.conclusions) if rule.premise else ():
            if column in blank:
                cause = "the rules mention this column, and it has nothing but gaps"
                raise source.error(cause, None, column)
    columns = TableColumns(table, Names(compared))
    for doubt in columns.doubts:
        warn(f"{source.name}: {doubt}")
    agreements = columns.agreements()
    found: dict[FullImplication, Remarks] = {}
    for rule in rules:
        premise = columns.set_of(rule.premise)
        # Gaps agree in a premise, as in every exact dependency, but no value is blamed for a gap.
        gaps = columns.with_gaps & ~premise if premise else 0
        strays = [
            (slot, usual, column)
            for column in rule.conclusions
            for slot, usual, _ in agreements.strays(premise, gaps, columns.names.position(column))
        ]
        for slot, usual, column in sorted(strays):
            other, name = table.objects.at([usual, slot])
            remark = partial(columns.shown, (other, name), rule.premise, column)
            found.setdefault(rule, {}).setdefault(name, remark)
    return found
