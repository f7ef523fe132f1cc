"""`fca-dynamic replay`: a table fed in one row at a time."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from typing import NamedTuple

from ..algorithms.runtime.options import silent
from ..context.context import Context
from ..display.progress import progress_bar
from ..live.change import Change, equivalence_rules
from ..model.notation import counted, quoted_if_needed
from ..views.options import whole_number
from . import arguments
from .arguments import Commands, Options
from .edits import add_showing


class Step(NamedTuple):
    """One edit of a replay, and the size of the basis after it."""

    verb: str
    name: str
    change: Change
    size: int


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    parser = arguments.command(commands, "replay", replay, "zoo.cxt --window 50 --check")
    parser.add_argument("--window", type=int, metavar="N", help="keep only the last N rows")
    parser.add_argument("--check", action="store_true", help="compare the end with a fresh build")
    add_showing(parser, 3)
    arguments.add_basis(parser)
    arguments.add_reading(parser)


def replay(options: Options) -> int:
    """Feed the rows in one at a time, and report what each changed."""
    if options.window is not None:
        whole_number("--window", options.window, least=1)
    table = arguments.table_of(options)
    context = emptied(table, options)
    basis = context.basis
    print(f"start: {counted(len(basis), 'implication')}")
    # On a terminal the steps themselves show the progress.
    progress = arguments.shows_progress(options) and not sys.stdout.isatty()
    for verb, name, change, size in steps(table, context, options.window, progress):
        print(f"{verb} {quoted_if_needed(name)}: {change._headline()}; now {size:,}")
        sys.stdout.writelines(f"    {line}\n" for line in change._lines(options.show))
    sys.stdout.writelines(f"{rule}\n" for rule in equivalence_rules(basis.equivalences))
    end = f"end: {counted(len(basis), 'implication')}"
    if not options.check:
        print(end)
        return 0
    fresh = Context(*context.definition()).attach_basis(
        **arguments.shape_of(basis), **arguments.build_options(options)
    )
    if fresh != basis or fresh.equivalences != basis.equivalences:
        print(
            f"fca-dynamic: check failed: a fresh build differs, with {len(fresh):,}",
            file=sys.stderr,
        )
        return 1
    print(f"{end}, the same as a fresh build")
    return 0


def emptied(table: Context, options: Options) -> Context:
    """A context with the properties of `table`, no objects, and the basis that is asked for."""
    wanted = arguments.shape(options)
    if not wanted and table.bases:
        wanted = arguments.shape_of(table.basis)
    context = Context([], table.properties, [])
    context.attach_basis(**wanted, **arguments.build_options(options))
    return context


def steps(table: Context, context: Context, window: int | None, progress: bool) -> Iterator[Step]:
    """Add each row of `table` to `context`, and retire those that leave the window."""
    objects, basis = table.objects, context.basis
    with (progress_bar if progress else silent)(len(objects)) as advance:
        for i, name in enumerate(objects):
            yield Step("add", name, context.add_object(name, table.intension([name])), len(basis))
            if window is not None and i >= window:
                old = objects[i - window]
                yield Step("remove", old, context.remove_object(old), len(basis))
            advance(i + 1)
