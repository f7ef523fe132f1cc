"""`fca-dynamic check`: the records that violate trusted rules."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from fractions import Fraction
from functools import cache, partial
from itertools import compress, islice
from typing import Any

from .. import io
from ..context import Context, records
from ..context.loading import from_source
from ..errors import FormatError
from ..io.rules import dimacs
from ..io.source import Source, brief, warn
from ..io.tables.first_file import FirstFile
from ..kernel.bits import set_of
from ..model.data import TableData
from ..model.implication import FullImplication, Rule, as_full
from ..model.negation import negated_attribute
from ..model.notation import WrittenRule, counted, quoted_if_needed
from ..model.table import Table
from ..scaling.column_scale import CATEGORY_KINDS, LEFT_OUT, ColumnScale
from ..scaling.crosses import gaps_of
from ..scaling.scaling import Scaling
from ..scaling.values import Values
from ..views.basis import Basis
from ..views.basis.table_free import with_equivalences
from ..views.dependencies import Dependencies
from ..views.set_view import SetView
from . import arguments, gate, opening, output
from .arguments import Commands, Options
from .check_dependencies import broken_in, read_for_rules, strays_in

VIOLATED = 3
_FOR_EXCEPTIONS = (
    "Rules with exceptions are no laws. Judge the records against a saved table with --surprises, "
    "or say with --tolerance what share of them may violate a rule."
)


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    parser = arguments.command(
        commands, "check", check, "trusted.txt tuesday.csv --scaling customers.fcad", first="RULES"
    )
    parser.add_argument("file", metavar="FILE")
    purpose = "end with status 3 also for a warning about the records"
    parser.add_argument("--strict", action="store_true", help=purpose)
    purpose = "end with status 0 while at most this share of the records violate, such as 1%%"
    parser.add_argument("--tolerance", type=arguments.share, metavar="SHARE", help=purpose)
    purpose = "judge FILE against the records of a saved file, in place of its rules"
    parser.add_argument("--surprises", action="store_true", help=purpose)
    arguments.add_alarm(parser)
    arguments.add_json(parser)
    arguments.add_all(parser)
    arguments.add_reading(parser)


def check(options: Options) -> int:
    """List the records of FILE that violate some rules, without building a basis.

    The status is 0 if there is none, and 3 if there are some. RULES may be a saved file, whose
    bases and rules are then checked, and whose reading and scaling are used.
    Its dependencies are checked on its own records together with those of FILE.
    A record with a gap where an implication concludes is no counterexample.
    A written rule whose names are columns of raw records, such as `zip -> city`, is a dependency.
    A record violates it if it lacks the commonest value among the records with its premise.
    The status is 1 if nothing can be checked: there is no record or no rule, or a column of the
    rules has no value that they could be about. Rules with exceptions need a --tolerance.
    With --surprises, RULES is a saved file, and the status is 3 if FILE is unlike its records.
    """
    return output.with_verdict(_checked, options)


def _checked(options: Options) -> int:
    if options.surprises:
        return VIOLATED if gate.is_surprising(options) else 0
    if arguments.given(options, "level", "min_effect"):
        raise ValueError("--level and --min-effect are for --surprises")
    tolerance = options.tolerance or 0
    if not 0 <= tolerance <= 1:
        raise ValueError(f"--tolerance is a share such as 1%, not {tolerance:g}")
    trusted_file = Source.of_file(options.rules)
    rules, earlier, dependencies = _trusted(trusted_file, options)
    if dependencies and options.tolerance:
        raise ValueError("--tolerance counts records, and a dependency is broken by a pair of them")
    if not rules and not any(len(view) or view.keys for view in dependencies):
        raise ValueError(f"{options.rules} has no rule, so there is nothing to check")
    written = rules if earlier is None else []  # those of a saved table are about its properties
    if options.scaling:
        earlier = opening.scaled_table(options.scaling)
    with output.collected_warnings() as doubts:
        source = opening.source_of(options)
        broken = {}
        if dependencies:
            layout = arguments.given(options, "frmat", *opening.LAYOUT)
            saved = dependencies[0]._state().table
            new = records.NewRecords.read(saved, source, layout)
            both = records.append_new(saved, new, None, new.repeats.positions(saved)).after
            broken = dict(found for view in dependencies for found in broken_in(view, both))
        between_columns: list[FullImplication] = []
        if rules or not dependencies:
            read = partial(_records, source, earlier)
            data, between_columns = read_for_rules(source, options, written, read)
        else:
            data = new.data
        _require_records(source, len(data.rows))
        of_columns = set(between_columns)
        implications = [rule for rule in rules if rule not in of_columns]
        if implications:
            data = _with_all_mentioned(source, data, options, earlier, implications)
        table = Table.of(data)
        forbids = any(dimacs.FALSE in rule.conclusions for rule in written)
        if forbids and (io.is_saved(trusted_file, None) or dimacs.fits(trusted_file)):
            dimacs.require_no_false(table)
        remarks = strays_in(source, table, data.blank_columns, between_columns)
        found = _counterexamples(source, table, data, implications)
        found |= {rule: tuple(by_name) for rule, by_name in remarks.items()}
    by_object = defaultdict(list)
    for rule, objects in found.items():
        for name in objects:
            by_object[name].append(rule)
    if options.format == "json":
        violations = [
            {"premise": p, "conclusion": c, "objects": objects} for (p, c), objects in found.items()
        ]
        output.write_json(
            {
                "records": len(table),
                "rules": len(rules),
                "violating": len(by_object),
                "violations": violations,
                "warnings": doubts,
            }
            | ({"dependencies": list(broken.values())} if dependencies else {})
        )
    elif rules or not dependencies:
        lines = (
            f"{quoted_if_needed(name)}: {rule}"
            + (f": {remarks[rule][name]()}\n" if rule in remarks else "\n")
            for name in sorted(by_object, key=table.objects.require)
            for rule in by_object[name]
        )
        output.write_lines(lines, options, sum(map(len, found.values())))
        print(
            f"{len(by_object):,} of {counted(len(table), 'record')} violate {len(found):,} of "
            f"{counted(len(rules), 'rule')}"
        )
    if dependencies and options.format != "json":
        output.write_lines((f"{line}\n" for line in broken), options, len(broken))
        trusted = len({one for view in dependencies for one in (*view, *view.keys)})
        print(f"{len(broken):,} of {trusted:,} dependencies and keys broken")
        if broken:
            first = quoted_if_needed(next(islice(both.objects, len(saved), None)))
            print(
                f"Each shows one pair, and may have more. The file's first new record is {first}."
            )
    too_many = len(by_object) > Fraction(str(tolerance)) * len(table)
    return VIOLATED if too_many or broken or (options.strict and doubts) else 0


def _counterexamples(
    source: Source, table: Table, data: TableData, rules: list[FullImplication]
) -> dict[FullImplication, tuple[str, ...]]:
    """Map each violated rule to its objects, but for those that only lack a value to satisfy it."""
    found = records.violations(table, rules)
    scaling = data.scaling
    if not found or scaling is None:
        return found
    scales = {
        name: scale
        for scale in scaling._scales
        if scale.kind != LEFT_OUT and scale.missing != "value"
        for name in (scale.column, *scaling._columns[scale.column])
    }
    in_column = cache(partial(_without_a_value, table, data))

    def unknown(name: str) -> set[str]:
        if (a := negated_attribute(table.properties, name)) is not None:
            name = table.properties.listed[a]
        scale = scales.get(name) or scales.get(name.partition("=")[0])
        return in_column(scale) if scale else set()

    certain = {}
    doubtful: set[str] = set()
    for rule, objects in found.items():
        sure: set[str] = set()
        for name in rule.conclusions:
            lacking = records.violations(table, [FullImplication(rule.premise, (name,))])
            sure |= set().union(*lacking.values()) - unknown(name)
        negated = (n for n in rule.premise if negated_attribute(table.properties, n) is not None)
        sure = sure.difference(*map(unknown, negated))
        doubtful |= set(objects) - sure
        if sure:
            certain[rule] = tuple(filter(sure.__contains__, objects))
    if doubtful:
        warn(f"{source.name}: gaps leave a rule undecided in {counted(len(doubtful), 'record')}")
    return certain


def _without_a_value(table: Table, data: TableData, scale: ColumnScale) -> set[str]:
    """Return the objects that have a gap in a column, or a word where it has numbers or crosses."""
    objects: set[str] = set()
    if column := data.raw_columns.get(scale.column):
        gaps = gaps_of(scale, Values(scale.column, column))
        objects.update(compress(data.objects, map(gaps.__contains__, column.texts())))
    if scale.kind not in CATEGORY_KINDS:
        for a in map(table.properties.find, scale.categories().values()):
            objects.update(() if a is None else table.having(1 << a))
    return objects


def _trusted(
    source: Source, options: Options
) -> tuple[list[FullImplication], Table | None, list[Dependencies]]:
    if not io.is_saved(source, None):
        rules = [
            FullImplication(one.premise, one.conclusions)
            for rule in _written_rules(source, options)
            for one in rule.one_way()
            if one.conclusions
        ]
        return list(dict.fromkeys(rules)), None, []
    content = from_source(source, None, {})
    views: list[Any] = (
        [content]
        if isinstance(content, Basis)
        else [view for view in content.views if isinstance(view, SetView)]
    )
    if not views:
        raise source.error("it holds neither a basis nor rules")
    dependencies = [view for view in views if isinstance(view, Dependencies)]
    others = [view for view in views if not isinstance(view, Dependencies)]
    listed = [rule for view in others for rule in with_equivalences(view)]
    for rule in listed if options.tolerance is None else ():
        if isinstance(rule, Rule) and rule.confidence < 1:
            raise source.error(f"{rule} has a confidence below 1. {_FOR_EXCEPTIONS}")
    rules = [as_full(rule, exact=False) for rule in listed]
    table = content._table() if isinstance(content, Context) else None
    return list(dict.fromkeys(rules)), table, dependencies


def _written_rules(source: Source, options: Options) -> list[WrittenRule]:
    """Read the rules of a file. They may have exceptions only if there is a --tolerance."""
    try:
        return io.read_rules(source, None, options.separator, exact=options.tolerance is None)
    except FormatError as error:
        io.read_rules(source, None, options.separator, exact=False)  # any other fault comes first
        raise FormatError(f"{str(error).removesuffix('.')}. {_FOR_EXCEPTIONS}") from None


def _require_records(source: Source, number: int) -> None:
    if not number:
        raise source.error("it has no records, so there is nothing to check")


def _records(source: Source, earlier: Table | None, options: Options) -> TableData:
    """Read FILE as the flags say, and as the records of a saved table were."""
    reading = opening.reading_options(options)
    scaling = None if earlier is None else earlier.scaling
    if io.is_saved(source, options.frmat):
        data = opening.table_of(options)._table().data()
    else:
        first = None if earlier is None else FirstFile.of(earlier)
        data = io.read_table(source, options.frmat, {"scale": scaling} | reading, first)
        if scaling and not options.scale:
            _warn_of_strange_columns(source, data, scaling)
    return data


def _with_all_mentioned(
    source: Source,
    data: TableData,
    options: Options,
    earlier: Table | None,
    rules: list[FullImplication],
) -> TableData:
    """Return the records with an empty column for each item or category that only rules have."""
    mentioned = {name for rule in rules for side in rule for name in side}
    scaling = None if earlier is None else earlier.scaling
    table = Table.of(data)
    nominal = data.scaling._nominal_columns() if data.scaling else []
    known = table.properties if earlier is None else earlier.properties
    for name in mentioned.copy():
        if (a := negated_attribute(known, name)) is not None:
            mentioned = mentioned - {name} | {known.listed[a]}
    _require_values(source, table, data.blank_columns, scaling, mentioned)
    if dimacs.FALSE in mentioned and table.properties.find(dimacs.FALSE) is None:
        mentioned.remove(dimacs.FALSE)  # what a forbidding rule concludes, and no record has
        data = data._replace(properties=[*data.properties, dimacs.FALSE])
    absent = [name for name in sorted(mentioned) if table.properties.find(name) is None]
    for name in absent:
        if data.complete and not any(name.startswith(f"{column}=") for column in nominal):
            advice = (
                ""
                if scaling or options.scaling
                else " If the rules come from raw records, pass --scaling STATE.fcad."
            )
            raise source.error(
                f"the rules mention {name!r}, which is none of its properties.{advice}"
            )
    if (
        absent
        and len(absent) == len(mentioned)
        and all(known.find(name) is None for name in absent)
    ):
        raise source.error(
            f"it has none of the properties that the rules mention, such as {brief(absent[0])}, so "
            "there is nothing to check"
        )
    if absent and data.scaling:
        warn(f"{source.name}: no record has had {absent[0]!r}, which the rules mention")
    return data._replace(properties=[*data.properties, *absent])


def _require_values(
    source: Source,
    table: Table,
    blank: Collection[str],
    earlier: Scaling | None,
    mentioned: set[str],
) -> None:
    """Refuse a column of the rules that has only gaps, or only categories that are unknown."""
    if table.scaling is None:
        return
    present = set(table.properties.of(table.rows.attributes(1)))
    categories = {
        scale.column: earlier._names(scale)
        for scale in (earlier._scales if earlier else ())
        if earlier and scale.kind in CATEGORY_KINDS
    }
    for scale in table.scaling._scales:
        column = scale.column
        own = {column, *table.scaling._columns[column]}
        asked = {name for name in mentioned if name in own or name.startswith(f"{column}=")}
        if not asked:
            continue
        known = categories.get(column)
        if column in blank:
            if f"{column}=?" not in asked:
                cause = "the rules mention this column, and it has nothing but gaps"
                raise source.error(cause, None, column)
        # A category that is no property leaves no cross, so there its records cannot be told.
        elif known and all(known) and present.isdisjoint([*known, *asked]):
            cause = "the rules mention this column, and it has no value that the table knows"
            raise source.error(f"{cause}, such as {brief(str(known[0]))}", None, column)


def _warn_of_strange_columns(source: Source, data: TableData, scaling: Scaling) -> None:
    """Name what the rules cannot speak of: categories that are new, and columns without a value."""
    assert data.scaling
    rows = data.stored()
    for column, names in data.scaling.columns.items():
        known = set(scaling.columns[column])
        unseen = [name for name in names if name not in known]
        if unseen:
            counts = rows.counts(set_of(map(data.properties.index, unseen)))
            warn(
                f"{source.name}: {sum(counts):,} of {counted(len(rows), 'record')} have a category "
                f"of {brief(column)} that the scaling has never seen, such as {brief(unseen[0])}"
            )
        if known and column in data.blank_columns:
            warn(f"{source.name}: the column {brief(column)} has nothing but gaps")
