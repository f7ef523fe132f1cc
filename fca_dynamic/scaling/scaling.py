"""How the columns of raw records become properties, decided once and kept for later records."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import reduce
from html import escape
from itertools import compress, count, filterfalse
from operator import is_, or_
from typing import Any, NamedTuple

from ..caching import cached
from ..kernel import Codes, Rows, code_values, compacted, gather
from ..kernel.bits import set_of
from ..model.column import rows_of_columns
from ..model.marks import MISSING, PLAIN_GAPS
from ..model.names import Names, normalized
from ..model.notation import counted, join_names, quoted_if_needed
from .cells import NO_DAY
from .column_scale import (
    CALENDAR,
    CATEGORY,
    CATEGORY_KINDS,
    CUT_KINDS,
    GAP,
    KINDS,
    LEFT_OUT,
    SEVERAL,
    UNDECIDED,
    YES_OR_NO,
    ColumnScale,
)
from .crosses import labels_of, outcomes_of
from .scales import require_missing
from .values import Values

_SHOWN_COLUMNS = 30
_SHOWN_PROPERTIES = 6

_CELLS_FOR_A_VALUE = 200


class ScaledRecords(NamedTuple):
    """The rows of some records, or of those at the positions `kept` if gaps leave some out."""

    scaling: Scaling
    properties: list[str]
    rows: Rows
    kept: Codes | None
    blank_columns: tuple[str, ...]


@dataclass(frozen=True, repr=False)
class Scaling:
    """What was chosen for each column of raw records, cuts included. It is `context.scaling`.

    It prints readably, and a reader takes it as `scale=` to scale other records in the same way.

    Examples:
        >>> from fca_dynamic import make_context, scales
        >>> text = "name,age,coat\\ncat,3,fur\\nhen,1,down"
        >>> print(make_context(text, scale={"age": scales.bins([2])}).scaling)
        2 columns scaled to 4 properties; 'name' names the objects
        age: bins: age<2, age>=2
        coat: nominal: coat=down, coat=fur
    """

    _scales: tuple[ColumnScale, ...]
    _name_column: str | None = None
    _order: tuple[str, ...] = ()  # of the columns in a file without a header
    _renamed: Mapping[str, str | None] = field(default_factory=dict, hash=False)

    @property
    def columns(self) -> dict[str, tuple[str, ...]]:
        """Map each column of the records to the properties that it has given so far.

        Examples:
            >>> from fca_dynamic import make_context
            >>> make_context("name,coat\\ncat,fur\\nhen,down", scale="auto").scaling.columns
            {'coat': ('coat=down', 'coat=fur')}
        """
        return self._columns.copy()

    @cached
    def _columns(self) -> dict[str, tuple[str, ...]]:
        return {scale.column: tuple(filter(None, self._names(scale))) for scale in self._scales}

    def __getstate__(self) -> dict[str, Any]:
        return {
            name: value for name, value in vars(self).items() if name in self.__dataclass_fields__
        }

    def _column_named(self, name: str) -> str | None:
        """Return the column that later records mean by a name, which may be in another case."""
        return name if name in self._columns else self._by_folded_name.get(_folded(name))

    @cached
    def _by_folded_name(self) -> dict[str, str]:
        return {_folded(scale.column): scale.column for scale in reversed(self._scales)}

    def _names(self, scale: ColumnScale) -> list[str | None]:
        """Return the current name of each label of a column, or `None` if it is no property."""
        if not self._renamed and scale.only is None:
            return [*scale.labels()]
        return [
            self._renamed.get(label, label) if scale.only in (None, label) else None
            for label in scale.labels()
        ]

    def _nominal_columns(self) -> list[str]:
        """Return the columns in which any value may turn up."""
        return [scale.column for scale in self._scales if scale.kind in CATEGORY_KINDS]

    def _of_the_calendar(self, names: Names) -> int:
        """Return the attributes for a weekday, month or year, or for a range of dates."""
        found = (
            names.find(name)
            for scale in self._scales
            if scale.kind == CALENDAR or scale.dates
            for label, name in zip(scale.labels(), self._names(scale), strict=True)
            if scale.tells_the_day(label)
        )
        return set_of(a for a in found if a is not None)

    def _with_name(self, old: str, new: str) -> Scaling:
        """Follow a property that is renamed."""
        return replace(
            self, _renamed={**self._renamed, **dict.fromkeys(self._labels_of({old}), new)}
        )

    def _labels_of(self, names: Collection[str]) -> list[str]:
        labels = (label for scale in self._scales for label in scale.labels())
        return [label for label in labels if self._renamed.get(label, label) in names]

    def _without_properties(self, names: set[str]) -> Scaling:
        """Follow some properties that are removed.

        Whoever removes several categories of a column, and leaves none, means the whole column.
        """
        scales = []
        for scale in self._scales:
            own = self._columns[scale.column]
            is_emptied = scale.kind in CATEGORY_KINDS and own and names.issuperset(own)
            is_meant = is_emptied and len(own) + len(scale.removed) > 1
            scales.append(ColumnScale(scale.column, LEFT_OUT) if is_meant else scale)
        renamed = {**self._renamed, **dict.fromkeys(self._labels_of(names))}
        return replace(self, _scales=tuple(scales), _renamed=renamed)._without_removed()

    def _without_removed(self) -> Scaling:
        """Return it with a hash in place of each category whose property has been removed."""
        scales = []
        for scale in self._scales:
            labels = scale.categories().items()
            gone = {v for v, label in labels if self._renamed.get(label, label) is None} - {GAP}
            removed = (*scale.removed, *sorted(map(scale.hash_of, gone)))
            scales.append(_without_values(scale, gone)._replace(removed=removed))
        in_use = {label for scale in scales for label in scale.labels()}
        renamed = {label: name for label, name in self._renamed.items() if label in in_use}
        return replace(self, _scales=tuple(scales), _renamed=renamed)

    def _without_categories(self, unused: set[str]) -> tuple[Scaling, list[str]]:
        """Return it without the categories among some properties, and the names of those.

        A declared or renamed one stays. A target's column forgets all values but the target.
        """
        scales = list(self._scales)
        names: list[str] = []
        for position, scale in enumerate(scales):
            labels = unused.intersection(self._columns[scale.column])
            if scale.only is not None:
                labels = set(scale.labels()) - {scale.only}
            if not labels:
                continue
            staying = set(scale.declared)
            if scale.kind != CATEGORY or scale.only:  # NA is a value just while it is among them
                staying |= MISSING - PLAIN_GAPS
            if scale.missing == "value":
                staying.add(GAP)
            gone = {
                value: label
                for value, label in scale.categories().items()
                if label in labels and value not in staying and label not in self._renamed
            }
            scales[position] = _without_values(scale, gone) if gone else scale
            names += gone.values() if scale.only is None else ()
        is_the_same = all(map(is_, scales, self._scales))
        return self if is_the_same else replace(self, _scales=tuple(scales)), names

    def _with_all_declared(self) -> Scaling:
        """Return it with categories that stay when their last record goes."""
        return replace(self, _scales=tuple(s._replace(declared=s.values) for s in self._scales))

    def _with_a_gap_category(self) -> tuple[Scaling, str]:
        """Return it with a property for the gaps of a column of categories, and that name."""
        scales = list(self._scales)
        unfitness = [(scale.kind not in CATEGORY_KINDS, scale.kind == LEFT_OUT) for scale in scales]
        position = unfitness.index(min(unfitness))
        scales[position] = scales[position]._replace(values=(GAP,))
        return replace(self, _scales=tuple(scales)), scales[position].labels()[-1]

    def _without_skipping(self) -> Scaling:
        """Return it with no gap leaving out its record."""
        scales = [s._replace(missing="empty") if s.missing == "skip" else s for s in self._scales]
        return replace(self, _scales=tuple(scales))

    def _columns_of(self, properties: Iterable[str]) -> list[str]:
        """Return the columns that some properties come from."""
        wanted = set(properties)
        return [column for column, own in self._columns.items() if not wanted.isdisjoint(own)]

    def _answers_in(self, column: str) -> list[str]:
        """Return the properties of a column that stand for values, and not for its gaps."""
        gap = f"{column}={GAP}"
        return [n for n in self._columns.get(column, ()) if n != self._renamed.get(gap, gap)]

    def _scale_of(self, column: str) -> ColumnScale:
        return next(scale for scale in self._scales if scale.column == column)

    def _has_had_gaps(self, column: str) -> bool:
        """Return whether any record so far has lacked a value in a column."""
        scale = self._scale_of(column)
        return scale.had_gaps or GAP in scale.values

    def _tells_gaps(self, column: str, names: Names) -> bool:
        """Return whether the crosses of each record show if it has a gap in a column."""
        scale = self._scale_of(column)
        if self._has_a_cross_for_each_value(scale, names):
            return True
        if GAP in scale.values and self._attributes_of(scale, names)[scale.gap_label] is None:
            return False  # the property of its gaps has been removed
        return not scale.has_unmarked_gaps

    def _without_a_value(self, column: str, names: Names, rows: Rows, unless: int = 0) -> int:
        """Return the slots of the rows that are known to lack a value in a column.

        Such a row has the property of the gaps, or that of a word where the column has figures or
        yes and no, unless that property is in `unless`. Or it has no cross where any value has one.
        """
        scale = self._scale_of(column)
        attributes = self._attributes_of(scale, names)
        labels = [scale.gap_label] if scale.kind in CATEGORY_KINDS else scale.categories().values()
        marks = (a for a in map(attributes.get, labels) if a is not None and not unless >> a & 1)
        slots = _with_any(rows, marks)
        may_be_an_empty_list = scale.kind == SEVERAL and not scale.has_unmarked_gaps
        if self._has_a_cross_for_each_value(scale, names) and not may_be_an_empty_list:
            slots |= self._without_a_cross(column, names, rows)
        return slots

    def _has_a_cross_for_each_value(self, scale: ColumnScale, names: Names) -> bool:
        has_lost_one = None in self._attributes_of(scale, names).values() or bool(scale.removed)
        return not has_lost_one and not scale.has_an_answer_without_a_cross

    def _attributes_of(self, scale: ColumnScale, names: Names) -> dict[str, int | None]:
        """Map each label of a column to its attribute, or to `None` if it is no property."""
        return dict(zip(scale.labels(), map(names.find, self._names(scale)), strict=True))

    def _without_a_cross(self, column: str, names: Names, rows: Rows) -> int:
        """Return the slots of the rows that have none of the properties of a column."""
        own = (a for a in map(names.find, self._columns[column]) if a is not None)
        return rows.extent(0) & ~_with_any(rows, own)

    def _skipping_columns(self) -> list[str]:
        """Return the columns whose gaps have left out some records."""
        return [
            scale.column for scale in self._scales if scale.missing == "skip" and scale.had_gaps
        ]

    def _advice_for_missing_target(self, name: str) -> str:
        """Say how to get a property such as `churned=no` or `cost>=300` from its column."""
        for scale in self._scales:
            column = scale.column
            if scale.kind == YES_OR_NO and name.startswith(f"{column}="):
                return (
                    f"The column {column!r} is yes or no, so it gave one property, {column!r}, for "
                    f"yes. For no, take the target {'not ' + column!r}, or read the raw file with "
                    f"scale={{{column!r}: 'nominal'}}."
                )
            if name.removeprefix("not ").startswith((f"{column}>", f"{column}<")):
                return "For any cut, use rules_for, or the command `rules` on the raw file."
        return ""

    def _implying(self, names: Names) -> dict[int, int]:
        """Map attributes to those that imply them by their scale, as 65 is over 18."""
        implying: dict[int, int] = {}
        for scale in self._scales:
            if scale.kind not in ("ordinal", "interordinal") and not scale.date_cuts:
                continue
            positions = [names.find(name) for name in self._names(scale)]
            cuts = len(scale.date_cuts or scale.cuts)
            at_least = positions[:cuts]
            below = positions[cuts : len(positions) - len(scale.values)]
            for weakest_first in at_least, below[::-1]:
                chain = [a for a in weakest_first if a is not None]
                implying.update({a: set_of(chain[i + 1 :]) for i, a in enumerate(chain)})
        return implying

    def _excluding(self, names: Names, a: int) -> int:
        """Return the attributes that no value of the same column can have together with `a`."""
        for scale in self._scales:
            positions = [names.find(name) for name in self._names(scale)]
            if a in positions:
                others = (positions[label] for label in scale.excluded_by(positions.index(a)))
                return set_of(other for other in others if other is not None)
        return 0

    def _apply(
        self,
        columns: Mapping[str, Values],
        length: int,
        require_width: Callable[[Mapping[str, int]], None],
    ) -> ScaledRecords:
        """Scale some records. `require_width` may refuse too many properties before any exist."""
        scales = [scale for scale in self._scales if scale.kind != LEFT_OUT]
        of_one_each = (s.column for s in scales if s.kind in CATEGORY_KINDS and s.kind != SEVERAL)
        require_width({name: len(columns[name].texts) for name in of_one_each})
        read = []
        skipped: set[int] = set()
        for scale in scales:
            values = columns[scale.column]
            scale, outcomes = outcomes_of(scale, values)
            distinct, _, outcome_of_value = code_values(outcomes)
            if scale.missing == "skip" and None in distinct:
                codes = gather(outcome_of_value, values.column.codes)
                scale = scale._replace(had_gaps=True)
                skipped.update(compress(count(), map(distinct.index(None).__eq__, codes)))
            read.append((scale, distinct, outcome_of_value))
        blank = tuple(scale.column for scale, distinct, _ in read if distinct in ([], [None]))
        kept = array("I", filterfalse(skipped.__contains__, range(length))) if skipped else None
        positions: dict[str, int] = {}
        grown = {}
        parts = []
        for scale, distinct, outcome_of_value in read:
            codes = columns[scale.column].column.codes
            # With few values, it is cheaper to give each its labels than to recode every cell.
            by_value = kept is None and len(outcome_of_value) <= length // _CELLS_FOR_A_VALUE
            if not by_value:
                codes = gather(outcome_of_value, codes)
            if kept is not None:
                used, codes = compacted(gather(codes, kept))
                distinct = [distinct[code] for code in used]
            if scale.marks_gaps and scale.missing == "empty":
                distinct = [(GAP,) if outcome is None else outcome for outcome in distinct]
            scale, labels = labels_of(scale, columns[scale.column], distinct)
            grown[scale.column] = scale
            names = self._names(scale)
            places = [-1 if n is None else positions.setdefault(n, len(positions)) for n in names]
            sets = [[places[i] for i in own if places[i] >= 0] for own in labels]
            parts.append((codes, [sets[i] for i in outcome_of_value] if by_value else sets))
            if scale.date_cuts:
                codes = columns[scale.column].column.codes
                ranges = _ranges_of_dates(scale, columns[scale.column])
                sets = [[places[i] for i in own if places[i] >= 0] for own in ranges]
                parts.append((codes if kept is None else gather(codes, kept), sets))
        scaling = replace(self, _scales=tuple(grown.get(s.column, s) for s in self._scales))
        require_width({column: len(names) for column, names in scaling._columns.items()})
        scaling._require_distinct_names()
        rows = rows_of_columns(len(positions), length - len(skipped), parts)
        return ScaledRecords(scaling, list(positions), rows, kept, blank)

    def _require_distinct_names(self) -> None:
        own = self._columns.values()
        if len(set().union(*own)) == sum(map(len, own)):
            return
        makers: dict[str, str] = {}
        for column, names in self.columns.items():
            for name in names:
                if name in makers:
                    raise ValueError(
                        f"the columns {makers[name]!r} and {column!r} both give the property "
                        f"{name!r}. Rename one."
                    )
                makers[name] = column

    def _pack(self) -> dict[str, Any]:
        """Return it as data for JSON."""
        scales = [scale._asdict() for scale in self._scales]
        return {
            "columns": scales,
            "name_column": self._name_column,
            "order": self._order,
            "renamed": dict(self._renamed),
        }

    @classmethod
    def _unpack(cls, packed: Mapping[str, Any]) -> Scaling:
        """Read what `_pack` gave."""
        scales = [
            ColumnScale(**c | {key: tuple(v) for key, v in c.items() if isinstance(v, list)})
            for c in packed["columns"]
        ]
        for scale in scales:
            require_missing(scale.missing)
            if scale.kind not in KINDS or (scale.kind in CUT_KINDS and not scale.cuts):
                raise ValueError(f"{scale.kind!r} is no scale")
        names = packed["name_column"], tuple(packed["order"]), dict(packed["renamed"])
        return cls(tuple(scales), *names)

    def _headline(self) -> str:
        properties = counted(sum(map(len, self.columns.values())), "property")
        names = f"; {self._name_column!r} names the objects" if self._name_column else ""
        return f"{counted(len(self._scales), 'column')} scaled to {properties}{names}"

    def _lines(self) -> list[list[str]]:
        """Return the column, the scale and the first properties, for each of the first columns."""
        lines = []
        for scale in self._scales[:_SHOWN_COLUMNS]:
            names = tuple(filter(None, self._names(scale)))
            kind = scale.kind
            if kind in CATEGORY_KINDS and kind not in (SEVERAL, UNDECIDED):
                kind = "nominal"
            kind += "" if scale.missing == "empty" or not names else f", missing={scale.missing!r}"
            shown = (
                len(names) if scale.kind in CUT_KINDS and len(names) <= 20 else _SHOWN_PROPERTIES
            )
            more = f" and {len(names) - shown:,} more" if len(names) > shown else ""
            lines.append([quoted_if_needed(scale.column), kind, join_names(names[:shown]) + more])
        if (more_columns := len(self._scales) - _SHOWN_COLUMNS) > 0:
            lines.append([f"... and {more_columns:,} more", "", ""])
        return lines

    def __repr__(self) -> str:
        return f"<Scaling: {self._headline()}>"

    def __str__(self) -> str:
        return "\n".join(
            [self._headline(), *(": ".join(filter(None, line)) for line in self._lines())]
        )

    def _repr_html_(self) -> str:
        rows = "".join(
            f"<tr>{''.join(f'<td>{escape(cell)}</td>' for cell in line)}</tr>"
            for line in self._lines()
        )
        head = "<thead><tr><th>column</th><th>scale</th><th>properties</th></tr></thead>"
        return (
            f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{escape(self._headline())}</b></p>'
            f"<table>{head}<tbody>{rows}</tbody></table></div>"
        )


def _ranges_of_dates(scale: ColumnScale, values: Values) -> list[tuple[int, ...]]:
    """Return the labels that the `date_cuts` of a calendar give to each distinct cell."""
    cuts = list(map(datetime.fromisoformat, scale.date_cuts))
    by_rank = scale.by_rank()
    dates = values.dates(scale)
    return [by_rank[bisect_right(cuts, d)] if d and d.year != NO_DAY else () for d in dates]


def _with_any(rows: Rows, attributes: Iterable[int]) -> int:
    return reduce(or_, (rows.extent(1 << a) for a in attributes), 0)


def _without_values(scale: ColumnScale, gone: Collection[str]) -> ColumnScale:
    values = tuple(filterfalse(gone.__contains__, scale.values))
    declared = tuple(filterfalse(gone.__contains__, scale.declared))
    return scale._replace(values=values, declared=declared)


def _folded(name: str) -> str:
    return normalized(name).casefold()
