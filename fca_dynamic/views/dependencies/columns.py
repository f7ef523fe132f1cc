"""The columns of a scaled table, as dependencies see them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import compress

from ...algorithms.dependencies import refuting
from ...algorithms.runtime.options import BuildOptions
from ...caching import cached
from ...kernel import Agreements, Family
from ...kernel.bits import members, set_of
from ...model.names import Names, listed, unknown
from ...model.notation import join_names, quoted_if_needed
from ...model.table import Table
from ...scaling.column_scale import CALENDAR, CUT_KINDS, GAP, LEFT_OUT, YES_OR_NO
from ...scaling.scaling import Scaling

FEW = 5
_RECORDS_PER_REPEAT = 20
"""A column is nearly a key while at most one in so many records repeats a value."""


def scaling_of(table: Table) -> Scaling:
    """Return the scaling of a table, or say how to get one."""
    if table.scaling is None:
        raise ValueError(
            "dependencies are between the columns of raw records, and this table has only crosses. "
            "Load it with scale='nominal', or use a basis for its implications."
        )
    return table.scaling


def column_names(table: Table) -> list[str]:
    """Return the columns, but those that were left out or have lost all their properties.

    One that names the objects comes first.
    """
    scaling = scaling_of(table)
    own = scaling.columns
    names = [
        scale.column
        for scale in scaling._scales
        if scale.kind != LEFT_OUT and (own[scale.column] or not (scale.labels() or scale.removed))
    ]
    naming = _naming_column(table)
    return [naming, *names] if naming else names


def _naming_column(table: Table) -> str | None:
    """Return the column that names the objects. An index may be called like another column."""
    column = table.name_column
    while column in scaling_of(table)._columns:
        column = f"{column} (names)"
    return column


class TableColumns:
    """Some columns of the raw records behind a table, and which records agree on them."""

    def __init__(self, table: Table, names: Names) -> None:
        self.table = table
        self.names = names
        self._naming = _naming_column(table)

    def __len__(self) -> int:
        return len(self.table)

    @cached
    def column_of(self) -> list[int]:
        """The position of each attribute's column, or -1.

        A property that was made by hand belongs to a column if it is named like its categories.
        """
        properties = self.table.properties.positions
        scaling = scaling_of(self.table)
        own = scaling.columns
        column_of = [-1] * len(properties)
        for position, column in enumerate(self.names.listed):
            for name in own.get(column, ()):
                column_of[properties[name]] = position
        if -1 in column_of:
            nominal = set(scaling._nominal_columns()).intersection(self.names.listed)
            for name, a in properties.items():
                column, equals, _ = name.partition("=")
                if column_of[a] < 0 and equals and column in nominal:
                    column_of[a] = self.names.position(column)
        return column_of

    @cached
    def namesakes(self) -> list[list[int]] | None:
        """The groups of slots that agree on the column of names, or `None` if that is not here.

        The first group, which may be empty, has the records that came without a name.
        """
        if self._naming not in self.names.listed:
            return None
        objects = self.table.objects
        cells = self.table.name_cells
        groups = defaultdict(list)
        for name, cell in cells.items():
            groups[cell].append(objects.require(name))
        nameless = sorted(groups.pop("", []))
        for cell, group in groups.items():
            slot = objects.find(cell)
            if slot is not None and objects.at([slot])[0] not in cells:
                group.append(slot)
        return [nameless, *sorted(sorted(group) for group in groups.values() if len(group) > 1)]

    @cached
    def with_gaps(self) -> int:
        """The set of columns in which a record without a cross, or without a name, has a gap."""
        return self.names.set_of(c for c in self.names.listed if c not in self._without_a_cross)

    def agreements(self) -> Agreements:
        """Return the columns coded for comparing records. That copy is large, and is not kept."""
        return Agreements(self.table.rows, self.column_of, len(self.names), self.namesakes)

    def supports(self, premises: Iterable[int]) -> list[int]:
        """Return, for each set of columns, how many records repeat the values of an earlier one."""
        return self.agreements().supports(premises)

    def agreeing_on(self, columns: Sequence[str]) -> tuple[str, ...]:
        """Return two records that agree on some columns, which have been lost as a key."""
        identity = len(self.names)
        key = Family(identity + 1, {identity: [self.names.set_of(columns)]})
        slots, *_ = refuting(self.agreements(), key, None, BuildOptions()).values()
        return self.table.objects.at(slots)

    def repeats(self, columns: int) -> list[tuple[int, int]]:
        """Pair each record that repeats the values in some columns with the first that has them."""
        identity = len(self.names)
        return [(first, slot) for slot, first, _ in self.agreements().strays(columns, 0, identity)]

    @cached
    def near_keys(self) -> list[int]:
        """The columns in which a few records repeat a value, those with the fewest first.

        The column that names the objects is meant as a key, so there any number counts as few.
        """
        most = len(self) // _RECORDS_PER_REPEAT
        varied = [
            position
            for position, column in enumerate(self.names.listed)
            if column == self._naming
            or self._attributes[column].bit_count() + most + 1 >= len(self)
        ]
        counts = zip(self.supports(1 << c for c in varied), varied, strict=True)
        return [
            c
            for n, c in sorted(counts)
            if n and (n <= most or self.names.listed[c] == self._naming)
        ]

    def keys_lost(self, keys: list[int]) -> list[tuple[str, ...]]:
        """Return those keys of an earlier table on which two records of this one agree."""
        return list(map(self.names.of, compress(keys, self.supports(keys)))) if keys else []

    def set_of(self, columns: Iterable[str]) -> int:
        """Return some columns as a bit set, or raise an error that suggests a near one."""
        given = listed(columns, "columns")
        for column in given:
            if self.names.find(column) is None:
                raise unknown("column", column, self.names.listed)
        return self.names.set_of(given)

    def shown(self, pair: Sequence[str], premise: Sequence[str], conclusion: str) -> str:
        """Say what two records share, and how they differ."""
        older, younger = pair
        shared = join_names(label for column in premise for label in self.labels(older, column))
        first, second = (join_names(self.labels(name, conclusion)) for name in pair)
        names = quoted_if_needed(older), quoted_if_needed(younger)
        both = f"both have {shared}, but " if premise else ""
        return f"{both}{names[0]} has {first} and {names[1]} has {second}"

    def value(self, slot: int, column: str) -> str:
        """Return what a record has in a column: its category, yes or no, a bin, or "" for a gap."""
        labels = self._labels_at(slot, column)
        if labels in ([column], [f"not {column}"]):
            return "yes" if labels == [column] else "no"
        return ", ".join(label.removeprefix(f"{column}=") for label in labels)

    def labels(self, name: str, column: str) -> list[str]:
        """Return what an object has in a column, spelled as properties are."""
        return self._labels_at(self.table.objects.require(name), column) or [f"{column}={GAP}"]

    def _labels_at(self, slot: int, column: str) -> list[str]:
        """Return the properties that a record has in a column. A name is spelled like one."""
        table = self.table
        if column == self._naming:
            cell = table.name_cell(*table.objects.at([slot]))
            return [f"{column}={cell}"] if cell else []
        crosses = table.rows.row(slot) & self._attributes[column]
        labels = [table.properties.listed[a] for a in members(crosses)]
        return labels or self._without_a_cross.get(column, [])

    @cached
    def _attributes(self) -> dict[str, int]:
        """The attributes of each column."""
        own = defaultdict(list)
        for a, position in enumerate(self.column_of):
            own[position].append(a)
        return {column: set_of(own[i]) for i, column in enumerate(self.names.listed)}

    @cached
    def _without_a_cross(self) -> dict[str, list[str]]:
        """The label of the value that leaves no cross, where there is one: a no, or the lowest."""
        scales = scaling_of(self.table)._scales
        return {s.column: [f"not {s.labels()[0]}"] for s in scales if () in s.by_rank()[:1]}

    @cached
    def doubts(self) -> list[str]:
        """Notes on the columns in which records may agree, or differ, unexpectedly."""
        scales = [s for s in scaling_of(self.table)._scales if s.column in self.names.listed]
        coarse = [
            scale.column
            for scale in scales
            if scale.kind in (*CUT_KINDS, CALENDAR) or (scale.kind == YES_OR_NO and scale.had_gaps)
        ]
        values: dict[str, Collection[str]] = {s.column: s.categories() for s in scales}
        if self._naming in self.names.listed:
            names: Collection[str] = list(self.table.objects)
            if self.table.name_cells:
                names = dict.fromkeys(map(self.table.name_cell, names))
            values = {self._naming: names, **values}
        spelled = [
            f"{quoted_if_needed(column)} has {' and '.join(map(quoted_if_needed, spellings))}"
            for column, own in values.items()
            for spellings in _spelled_apart(own)
        ]
        doubts = []
        if coarse:
            doubts.append(f"compared as they are scaled, and not by value: {join_names(coarse)}")
        if spelled:
            doubts.append(f"spellings that count as different: {first_few(spelled, '; ')}")
        return doubts


def first_few(texts: Sequence[str], separator: str) -> str:
    """Join the first of some texts, and count the others."""
    more = len(texts) - FEW
    return separator.join(texts[:FEW]) + (f" and {more:,} more" if more > 0 else "")


def _spelled_apart(distinct: Collection[str]) -> list[list[str]]:
    """Return the groups of values that differ only in their letter case or their spaces."""
    text = "".join(distinct)
    if text.isascii() and " " not in text and text in (text.lower(), text.upper()):
        return []  # so are most ids, of which there may be millions
    folded = [value.casefold().replace(" ", "") for value in distinct]
    groups: dict[str, list[str]] = {key: [] for key, times in Counter(folded).items() if times > 1}
    for value, key in zip(distinct, folded, strict=True) if groups else ():
        if key in groups:
            groups[key].append(value)
    return list(groups.values())
