"""`fca-dynamic append`: a file of records into a saved file."""

from __future__ import annotations

from typing import Any

from ..display.excerpt import SHOWN
from ..live.change import Change
from ..model.notation import counted
from ..views.basis import Basis
from ..views.options import whole_number
from . import arguments, opening, output, saved
from .arguments import Commands, Options


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    parser = arguments.command(
        commands, "append", append, "customers.fcad tuesday.csv --window 100000", first="STATE"
    )
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("--window", type=int, metavar="N", help="keep only the last N objects")
    arguments.add_showing(parser, SHOWN)
    arguments.add_json(parser)
    arguments.add_reading(parser, scaling=False)


def append(options: Options) -> None:
    """Append the records of FILE to a saved file, and print what they broke.

    They are scaled as the first records were. Either all of them are added, or none.
    """
    if options.window is not None:
        whole_number("--window", options.window, least=1)
    with saved.editing(options.state) as context:
        if isinstance(context, Basis):
            raise ValueError(f"{options.state} has no table to append to")
        before, layout = (
            context._table(),
            arguments.given(options, "frmat", "encoding", *opening.LAYOUT),
        )
        change = context.add_records(options.file, window=options.window, **layout)
    after = context._table()
    dropped = (
        sum(after.objects.find(name) is None for name in before.objects) if options.window else 0
    )
    added, new = (
        len(after) - len(before) + dropped,
        after.properties.listed[len(before.properties) :],
    )
    if options.format == "json":
        views = [_described(view, change) for view in context.views]
        output.write_json(
            {
                "added": added,
                "dropped": dropped,
                "objects": len(after),
                "new_properties": new,
                "views": views,
            }
        )
        return
    extras = [f"{dropped:,} dropped"] * bool(dropped) + [counted(len(new), "new property")] * bool(
        new
    )
    print(", ".join([f"{counted(added, 'record')} added", *extras]) + f"; now {len(after):,}")
    output.write_change(change, context.views, options.show)


def _described(view: Any, change: Change) -> dict[str, Any]:
    """Return a view's headline with all that it lost and gained."""
    columns, records = change[view]._first().records()
    result: dict[str, Any] = {
        "view": output.headline(view),
        "broken": [],
        "dropped": [],
        "added": [],
    }
    for kind, *values in records:
        result[kind].append(
            {
                name: value
                for name, value in zip(columns[1:], values, strict=True)
                if name != "objects" or value
            }
        )
    return result
