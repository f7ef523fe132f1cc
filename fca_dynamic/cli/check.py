"""`fca-dynamic check`: the records that violate trusted rules."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from .. import io
from ..context import Context, records
from ..context.loading import from_source
from ..io.source import Source
from ..model.implication import FullImplication, as_full
from ..model.notation import counted, quoted_if_needed
from ..model.scaling import Scaling
from ..model.table import Table
from ..views.basis import Basis
from ..views.basis.table_free import with_equivalences
from ..views.set_view import SetView
from . import arguments, opening, output
from .arguments import Commands, Options

VIOLATED = 3


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    parser = arguments.command(
        commands, "check", check, "trusted.txt tuesday.csv --scaling customers.fcad", first="RULES"
    )
    parser.add_argument("file", metavar="FILE")
    arguments.add_json(parser)
    arguments.add_all(parser)
    arguments.add_reading(parser)


def check(options: Options) -> int:
    """List the records of FILE that violate some rules, without building a basis.

    The status is 0 if there is none, and 3 if there are some. RULES may be a saved file, whose
    bases and rules are then checked, and whose scaling is used.
    """
    rules, scaling = _trusted(options)
    table = _records(options, scaling, {name for rule in rules for side in rule for name in side})
    found = records.violations(table, rules)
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
            }
        )
    else:
        lines = (
            f"{quoted_if_needed(name)}: {rule}\n"
            for name in sorted(by_object, key=table.objects.slot)
            for rule in by_object[name]
        )
        output.write_lines(lines, options, sum(map(len, found.values())))
        print(
            f"{len(by_object):,} of {counted(len(table), 'record')} violate {len(found):,} of "
            f"{counted(len(rules), 'rule')}"
        )
    return VIOLATED if found else 0


def _trusted(options: Options) -> tuple[list[FullImplication], Scaling | None]:
    source = Source.of_file(options.rules)
    if not io.is_saved(source, None):
        written = io.read_rules(source, None, options.separator, exact=False)
        rules = [
            FullImplication(one.premise, one.conclusions)
            for rule in written
            for one in rule.one_way()
            if one.conclusions
        ]
        return list(dict.fromkeys(rules)), None
    content = from_source(source, None, {})
    views: list[Any] = (
        [content]
        if isinstance(content, Basis)
        else [view for view in content.views if isinstance(view, SetView)]
    )
    if not views:
        raise source.error("it holds neither a basis nor rules")
    rules = [as_full(rule, exact=False) for view in views for rule in with_equivalences(view)]
    return list(dict.fromkeys(rules)), content.scaling if isinstance(content, Context) else None


def _records(options: Options, scaling: Scaling | None, mentioned: set[str]) -> Table:
    """Read FILE, with an empty column for each item or category that only the rules have."""
    source, reading = opening.source_of(options), opening.reading_options(options)
    if io.is_saved(source, options.frmat):
        return opening.table_of(options)._table()
    data = io.read_table(source, options.frmat, {"scale": scaling} | reading)
    table, nominal = Table.of(data), data.scaling._nominal_columns() if data.scaling else []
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
    if absent and data.scaling:
        source.warn(f"no record has had {absent[0]!r}, which the rules mention")
    return Table.of(data._replace(properties=[*data.properties, *absent])) if absent else table
