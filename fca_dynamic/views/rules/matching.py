"""Which rules apply to records that are not in the table."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ...caching import cached
from ...errors import import_extra
from ...io import frames
from ...io.one_record import RecordReader
from ...io.records import read_later_records, warn_of_unknown_items
from ...io.source import Source
from ...kernel import Codes, Family, PremiseIndex, Rows
from ...kernel.bits import full_mask, set_of
from ...model.data import TableData
from ...model.implication import Rule
from ...model.table import Table
from ..member_set import NamedMembers
from .columns import RuleColumns

_RECORDS_BEFORE_INDEX = 30  # an index of all rules costs about as much as so many selections


class Predictor:
    """Finds the best rule for each property that a record lacks, for one record after another.

    It selects the rules that apply to each of the first records, since the next edit may come
    soon. Only then does it pay for an index of them all.
    """

    def __init__(
        self, named: NamedMembers[Family], table: Table, negation_of: dict[int, int]
    ) -> None:
        self._named = named
        self._negation_of = negation_of
        self._reader = RecordReader(table)
        self._everything = full_mask(table.rows.width)
        self._records_seen = 0

    def predict(self, record: Any) -> dict[str, Rule]:
        """Return each suggested property with its most confident rule, the surest first."""
        row = self._reader.row(record)
        known = row.crosses | row.settled
        known |= set_of(place for a, place in self._negation_of.items() if known >> a & 1)
        lacked = self._everything & ~known
        self._records_seen += 1
        if self._records_seen > _RECORDS_BEFORE_INDEX:
            return self._all_rules.best(row.crosses, lacked)
        applying = self._named.part(self._named.members.select(lacked, row.crosses))
        return _IndexedRules(applying).best(row.crosses, lacked)

    @cached
    def _all_rules(self) -> _IndexedRules:
        return _IndexedRules(self._named)


class _IndexedRules:
    """Some rules with their confidences, and an index of their premises."""

    def __init__(self, named: NamedMembers[Family]) -> None:
        self._columns = RuleColumns(named)
        self._index = PremiseIndex(self._columns.listed)
        self._confidences = self._columns.counts.figure("confidence")
        self._rules: dict[int, Rule] = {}  # by position, those that have been suggested

    def best(self, row: int, wanted: int) -> dict[str, Rule]:
        """Return for each wanted conclusion the best rule whose premise a row has."""
        best: dict[int, int] = {}
        for position in sorted(self._index.applying(row, wanted), key=self._rank):
            best.setdefault(self._columns.conclusions[position], position)
        rules = map(self._rule, best.values())
        return {rule.conclusion: rule for rule in rules}

    def _rule(self, position: int) -> Rule:
        if position not in self._rules:
            self._rules[position] = self._columns.rule(position)
        return self._rules[position]

    def _rank(self, position: int) -> tuple[float, ...]:
        """Return a key for confidence, then support, and then the order of iteration."""
        columns = self._columns
        merit = -self._confidences[position], -columns.counts.both[position]
        return *merit, columns.conclusions[position], columns.sizes[position]


def matches(
    columns: RuleColumns, table: Table, targets: int | None, records: Any, options: dict[str, Any]
) -> Any:
    """Return a frame that says for each record and each rule whether it has the premise."""
    pandas = import_extra("pandas", "pandas")
    order = columns.listed.shortest_first()
    in_premises = set_of(set(columns.listed.sets(order)[0]))
    needed = in_premises & ~(targets or 0)
    source, data = _read(table, in_premises, needed, records, options)
    _compare_columns(source, data, table, needed)
    found = map(table.properties.find, data.properties)
    positions = [-1 if a is None else a for a in found]
    rows = data.stored().renumber(positions or [-1], table.rows.width)
    index = list(data.objects) if data.named else None
    if isinstance(records, pandas.DataFrame | pandas.Series) and data.complete:
        index = records.index
    crosses = _crosses(rows, columns, order)
    labels = list(map(str, columns.rules(order)))
    return pandas.DataFrame(crosses.T, index=index, columns=labels, copy=False)


def _read(
    table: Table, used: int, needed: int, records: Any, options: dict[str, Any]
) -> tuple[Source, TableData]:
    """Read every record, in the columns of the `used` properties. The `needed` must be there."""
    wanted = None
    if table.scaling:
        used_names = set(table.properties.of(used))
        needed_names = set(table.properties.of(needed))
        wanted = {
            column: not needed_names.isdisjoint(own)
            for column, own in table.scaling.columns.items()
            if not used_names.isdisjoint(own)
        }
        table = replace(table, scaling=table.scaling._without_skipping())
        options = {"total_row": False} | options
    if hasattr(records, "reset_index") and frames.is_frame(records):
        records = records.reset_index(drop=True)  # its labels may repeat, unlike those of objects
    if frames.is_frame(records):
        options = {"empty_rows": True} | options  # each of its rows gets an answer
    return read_later_records(table, records, options, wanted)


def _compare_columns(source: Source, data: TableData, table: Table, needed: int) -> None:
    """Refuse records that lack the column of a `needed` property, and name unknown items."""
    if not data.complete:
        warn_of_unknown_items(table.properties, data.properties)
        return
    if not data.rows:
        return
    if not table.scaling:
        given = set_of(a for a in map(table.properties.find, data.properties) if a is not None)
        if absent := table.properties.of(needed & ~given):
            raise source.error("this column is missing, and a premise needs it.", None, absent[0])
        return
    scaling = table.scaling
    for column in scaling._columns_of(table.properties.of(needed)):
        if column in data.blank_columns and not scaling._has_had_gaps(column):
            cause = "a premise needs this column, and it has only gaps, unlike any earlier record"
            raise source.error(cause, None, column)


def _crosses(rows: Rows, columns: RuleColumns, order: Codes) -> Any:
    """Return a Boolean matrix with a line for each rule and a column for each row."""
    numpy = import_extra("numpy", "pandas")
    crosses = numpy.empty((len(order), len(rows)), dtype=bool)
    length = (len(rows) + 7) // 8
    for line, position in enumerate(order):
        (premise,) = columns.bit_sets([position])
        packed = numpy.frombuffer(rows.extent(premise).to_bytes(length, "little"), "uint8")
        crosses[line] = numpy.unpackbits(packed, count=len(rows), bitorder="little").view(bool)
    return crosses
