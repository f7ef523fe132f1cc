"""`fca-dynamic append`: a file of records into a saved file."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from ..algorithms.surprises import LEAST_EFFECT
from ..context import Context
from ..context.records import NewRecords, append_new
from ..display.excerpt import SHOWN
from ..live.change import Change
from ..model.negation import NOT
from ..model.notation import counted
from ..model.table import Table
from ..views.basis import Basis
from ..views.dependencies.difference import DependencyDifference
from ..views.options import whole_number
from ..views.rules import Rules
from ..views.rules.shifts import Shift, collapses_of, shifts_of
from ..views.rules.state import RulesState
from ..views.short_list import ShortList
from ..views.surprises import has_history_for, too_short
from . import arguments, opening, output, saved
from .arguments import Commands, Options

_NOTHING_TESTED: dict[str, Any] = {"surprises": None, "views": []}


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    parser = arguments.command(
        commands, "append", append, "customers.fcad tuesday.csv --window 100000", first="STATE"
    )
    add = parser.add_argument
    add("file", metavar="FILE")
    add("--window", type=int, metavar="N", help="keep only the last N objects")
    purpose = "print the shifts in the last N records, in place of the surprises"
    add("--recent", type=int, metavar="N", help=purpose)
    repeated = parser.add_mutually_exclusive_group().add_argument
    purpose = "a file, or named records, that the table has had; by default those are refused"
    repeated("--once", action="store_true", help=f"skip {purpose}")
    repeated("--again", action="store_true", help="add them a second time")
    arguments.add_alarm(parser)
    arguments.add_showing(parser)
    arguments.add_json(parser)
    arguments.add_reading(parser, scaling=False)


def append(options: Options) -> None:
    """Append the records of FILE to a saved file, and print what is surprising or has broken.

    They are read and scaled as the first records were. A failing status means that none was added.
    Until five times as many records come before them, it prints shifts in place of surprises.
    """
    for flag in "window", "recent":
        if getattr(options, flag) is not None:
            whole_number(f"--{flag}", getattr(options, flag), least=1)
    arguments.alarm(options)  # so that a bad flag is refused before any work
    saved.edit(options.state, partial(_appended, options))


def _appended(options: Options, context: Context | Basis) -> list[str]:
    if isinstance(context, Basis):
        raise ValueError(f"{options.state} has no table to append to")
    before = context._table()
    earlier_rules = {view._key: view._state() for view in context.views if isinstance(view, Rules)}
    new, skipped = _new_records(before, options)
    added = len(new.data.rows) - len(skipped)
    if not added and (skipped or (options.once and new.repeats.is_known_file(before))):
        return [_skipped(before, len(skipped), options)]
    change = context._store.edit(append_new, new, options.window, skipped)
    summary = _summary(before, context._table(), added, len(skipped))
    findings = _Findings(context, earlier_rules, min(summary["added"], summary["objects"]), options)
    if options.format == "json":
        views = [_described(view, change, findings.of_rules(view)) for view in context.views]
        listed = None if findings.surprises is None else list(findings.surprises._records)
        return [_json(summary | {"skipped": False, "surprises": listed, "views": views})]
    changes = output.change_lines(change, context.views, options.show)
    return [_headline(summary), *findings.lines(options.show or SHOWN), *changes]


def _new_records(table: Table, options: Options) -> tuple[NewRecords, list[int]]:
    """Return the records of FILE and the positions of those that are skipped as repeats."""
    layout = arguments.given(options, "frmat", *opening.LAYOUT)
    new = NewRecords.read(table, opening.source_of(options), layout)
    if not (options.once or options.again):
        new.repeats.require_none(table)
    return new, new.repeats.safe_to_skip(table) if options.once else []


def _skipped(table: Table, repeats: int, options: Options) -> str:
    if options.format == "json":
        return _json(_summary(table, table, 0, repeats) | {"skipped": True, **_NOTHING_TESTED})
    return f"skipped {options.file}, which has been appended before; still {len(table):,}"


class _Findings:
    """What the new records show: their surprises, and the rules that collapsed or shifted."""

    def __init__(
        self, context: Context, earlier: Mapping[object, RulesState], added: int, options: Options
    ) -> None:
        alarm = arguments.alarm(options)
        self._rules = [view for view in context.views if isinstance(view, Rules)]
        self._earlier = earlier
        self._recent = options.recent or added
        self._level = alarm["level"]
        self.surprises = None
        if has_history_for(context._table(), added):
            effect = alarm.get("min_effect")
            self.surprises = context.surprises(added, level=self._level, min_effect=effect)
        elif added >= LEAST_EFFECT and not options.recent:
            output.say(f"no search for surprises: {too_short(context._table(), added)}")
        self._printed = None if options.recent else self.surprises

    def of_rules(self, view: Any) -> dict[str, ShortList[Shift]]:
        """Return the lists that JSON has for a view."""
        if not isinstance(view, Rules):
            return {}
        return {"shifts": self._shifts(view), "collapsed": self._collapsed(view)}

    def lines(self, shown: int) -> list[str]:
        """Return the surprises or else the shifts, and the rules that collapsed."""
        lines = [] if self._printed is None else self._printed._lines(shown)
        for view in self._rules:
            collapsed = self._collapsed(view)
            if collapsed:
                lines += collapsed._lines(shown)
            shifts = self._shifts(view) if self._printed is None else None
            if shifts is not None and (shifts or not collapsed):  # "no shift" would mislead
                lines += shifts._lines(shown)
        return lines

    def _shifts(self, view: Rules) -> ShortList[Shift]:
        return shifts_of(view._state(), self._recent, self._level)

    def _collapsed(self, view: Rules) -> ShortList[Shift]:
        state = view._state()
        as_usual: set[str] = set()
        if self._printed is not None:
            unusual = {surprise.conclusion for surprise in self._printed if not surprise.premise}
            as_usual = {
                name for name in state.names.listed if name.removeprefix(NOT) not in unusual
            }
        return collapses_of(self._earlier[view._key], state, self._recent, self._level, as_usual)


def _headline(summary: dict[str, Any]) -> str:
    parts = [f"{counted(summary['added'], 'record')} added"]
    if summary["repeats"]:
        parts.append(f"{summary['repeats']:,} skipped that the table has")
    if summary["dropped"]:
        parts.append(f"{summary['dropped']:,} dropped")
    if summary["new_properties"]:
        parts.append(counted(len(summary["new_properties"]), "new property"))
    return f"{', '.join(parts)}; now {summary['objects']:,}"


def _summary(before: Table, after: Table, added: int, repeats: int) -> dict[str, Any]:
    """Count the records. Those that never entered a small window count as added and dropped."""
    known = before.properties.positions
    return {
        "added": added,
        "dropped": len(before) + added - len(after),
        "repeats": repeats,
        "objects": len(after),
        "new_properties": [name for name in after.properties.listed if name not in known],
    }


def _json(document: dict[str, Any]) -> str:
    return json.dumps(document, ensure_ascii=False)


def _described(view: Any, change: Change, tested: Mapping[str, Iterable[Shift]]) -> dict[str, Any]:
    """Return a view's headline with its shifts, and all that it lost and gained."""
    result: dict[str, Any] = {"view": output.headline(view)}
    for key, shifts in tested.items():
        result[key] = [
            {"premise": shift.rule.premise, "conclusion": shift.rule.conclusion}
            | {name: value for name, value in shift._asdict().items() if name != "rule"}
            for shift in shifts
        ]
    result |= {"broken": [], "dropped": [], "added": []}
    difference = change[view]._first()
    if isinstance(difference, DependencyDifference):
        result["lost_keys"] = difference.lost_keys
    columns, records = difference.records()
    for kind, *values in records:
        fields = zip(columns[1:], values, strict=True)
        result[kind].append({name: value for name, value in fields if name != "objects" or value})
    return result
