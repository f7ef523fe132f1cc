"""`fca-dynamic append`: a file of records into a saved file."""

from __future__ import annotations

import json
import warnings
from collections.abc import Iterable
from functools import partial
from typing import Any

from ..context import Context
from ..display.excerpt import SHOWN
from ..live.change import Change
from ..model.notation import counted
from ..model.table import Table
from ..views.basis import Basis
from ..views.options import whole_number
from ..views.rules import Rules
from ..views.rules.shifts import Shift
from . import arguments, opening, output, saved
from .arguments import Commands, Options


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    parser = arguments.command(
        commands, "append", append, "customers.fcad tuesday.csv --window 100000", first="STATE"
    )
    add = parser.add_argument
    add("file", metavar="FILE")
    add("--window", type=int, metavar="N", help="keep only the last N objects")
    purpose = "test the last N records for shifts; default: those just added"
    add("--recent", type=int, metavar="N", help=purpose)
    add("--once", action="store_true", help="skip a file whose content the table was given before")
    add("--strict", action="store_true", help="add nothing if reading FILE gives a warning")
    arguments.add_showing(parser)
    arguments.add_json(parser)
    arguments.add_reading(parser, scaling=False)


def append(options: Options) -> None:
    """Append the records of FILE to a saved file, and print what has shifted or broken.

    They are read and scaled as the first records were. A failing status means that none was added.
    """
    for flag in "window", "recent":
        if getattr(options, flag) is not None:
            whole_number(f"--{flag}", getattr(options, flag), least=1)
    saved.edit(options.state, partial(_appended, options))


def _appended(options: Options, context: Context | Basis) -> list[str]:
    if isinstance(context, Basis):
        raise ValueError(f"{options.state} has no table to append to")
    source = opening.source_of(options)
    before = context._table()
    if options.once and source.checksum in before.appended_files:
        if options.format == "json":
            return [_json(_summary(before, before, 0) | {"skipped": True, "views": []})]
        return [f"skipped {options.file}, which has been appended before; still {len(before):,}"]
    layout = arguments.given(options, "frmat", *opening.LAYOUT)
    try:
        with warnings.catch_warnings():
            if options.strict:
                warnings.simplefilter("error", UserWarning)
            change = context.add_records(source, window=options.window, **layout)
    except UserWarning as doubt:
        raise ValueError(f"nothing was added: {doubt}") from None
    after = context._table()
    summary = _summary(before, after, _dropped(before, after) if options.window else 0)
    recent = options.recent or summary["added"]
    shifts = {view._key: view.shifts(recent) for view in context.views if isinstance(view, Rules)}
    if options.format == "json":
        views = [_described(view, change, shifts.get(view._key)) for view in context.views]
        return [_json(summary | {"skipped": False, "views": views})]
    parts = [f"{counted(summary['added'], 'record')} added"]
    if summary["dropped"]:
        parts.append(f"{summary['dropped']:,} dropped")
    if summary["new_properties"]:
        parts.append(counted(len(summary["new_properties"]), "new property"))
    lines = [f"{', '.join(parts)}; now {len(after):,}"]
    for found in shifts.values():
        lines += found._lines(options.show or SHOWN)
    return lines + output.change_lines(change, context.views, options.show)


def _dropped(before: Table, after: Table) -> int:
    """Count the objects that the window has dropped, which are the oldest."""
    for dropped, name in enumerate(before.objects):
        if after.objects.find(name) is not None:
            return dropped
    return len(before)


def _summary(before: Table, after: Table, dropped: int) -> dict[str, Any]:
    return {
        "added": len(after) - len(before) + dropped,
        "dropped": dropped,
        "objects": len(after),
        "new_properties": after.properties.listed[len(before.properties) :],
    }


def _json(document: dict[str, Any]) -> str:
    return json.dumps(document, ensure_ascii=False)


def _described(view: Any, change: Change, shifts: Iterable[Shift] | None) -> dict[str, Any]:
    """Return a view's headline with its shifts, and all that it lost and gained."""
    result: dict[str, Any] = {"view": output.headline(view)}
    if shifts is not None:
        result["shifts"] = [
            {"premise": shift.rule.premise, "conclusion": shift.rule.conclusion}
            | {name: value for name, value in shift._asdict().items() if name != "rule"}
            for shift in shifts
        ]
    result |= {"broken": [], "dropped": [], "added": []}
    columns, records = change[view]._first().records()
    for kind, *values in records:
        fields = zip(columns[1:], values, strict=True)
        result[kind].append({name: value for name, value in fields if name != "objects" or value})
    return result
