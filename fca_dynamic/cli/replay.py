"""`fca-dynamic replay`: a table fed in one row at a time."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..algorithms.runtime.progress import chosen_progress
from ..context import Context
from ..live.change import Change
from ..live.edit import copy_object
from ..model.notation import counted, quoted_if_needed
from ..views.differences import equivalence_rules
from ..views.options import whole_number
from . import arguments, opening, output
from .arguments import Commands, Options

_STEPS_ON_A_TERMINAL = 30


class Step(NamedTuple):
    """One edit of a replay."""

    verb: str
    name: str
    change: Change


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    parser = arguments.command(commands, "replay", replay, "zoo.cxt --window 50 --check")
    parser.add_argument("--window", type=int, metavar="N", help="keep only the last N rows")
    parser.add_argument("--check", action="store_true", help="compare the end with a fresh build")
    arguments.add_showing(parser, 3)
    arguments.add_all(parser)
    arguments.add_view(parser, basis=True, lattice=True, rules=True)
    arguments.add_reading(parser)


def replay(options: Options) -> int:
    """Feed the rows in one at a time, and report what each changed.

    It follows a basis, or the lattice with --lattice, or rules with --min-confidence.
    """
    if options.window is not None:
        whole_number("--window", options.window, least=1)
    table = opening.table_of(options)
    context = emptied(table, opening.chosen_views(table, options), options)
    views = context.views
    cut = output.is_cut(options) and table.shape.objects > _STEPS_ON_A_TERMINAL
    print(f"start: {_sizes(views)}")
    # On a terminal that shows every step, those are the progress.
    progress = arguments.shows_progress(options) and (cut or not sys.stdout.isatty())
    for done, (verb, name, change) in enumerate(steps(table, context, options.window, progress)):
        if cut and done >= _STEPS_ON_A_TERMINAL:
            if done == _STEPS_ON_A_TERMINAL:
                print("... the later steps are left out; --all shows all")
            continue
        for view in views:
            print(f"{verb} {quoted_if_needed(name)}: {change[view]._headline()}; now {len(view):,}")
            sys.stdout.writelines(f"    {line}\n" for line in change[view]._lines(options.show))
    for basis in context.bases:
        sys.stdout.writelines(f"{rule}\n" for rule in equivalence_rules(basis.equivalences))
    if not options.check:
        print(f"end: {_sizes(views)}")
        return 0
    rebuilt = Context._fromdata(context._table().data())
    for view in views:
        fresh = opening.attach(rebuilt, type(view), opening.described(view), options)
        if fresh._state().difference(view._state()):
            print(
                f"fca-dynamic: check failed: a fresh build differs, with {len(fresh):,}",
                file=sys.stderr,
            )
            return 1
    print(f"end: {_sizes(views)}, the same as a fresh build")
    return 0


def _sizes(views: tuple[Any, ...]) -> str:
    return ", ".join(counted(len(view), view._state().named.noun) for view in views)


def emptied(table: Context, views: list[tuple[type, dict[str, Any]]], options: Options) -> Context:
    """Return a context with the properties of `table`, no objects, and some views."""
    data = table._table().data()
    scaling = data.scaling and data.scaling._with_all_declared()  # later rows need every category
    context = Context._fromdata(
        data._replace(objects=[], rows=[], scaling=scaling, name_cells=None)
    )
    for view_type, description in views:
        opening.attach(context, view_type, description, options)
    return context


def steps(table: Context, context: Context, window: int | None, progress: bool) -> Iterator[Step]:
    """Add each row of `table` to `context`, and retire those that leave the window."""
    objects = table.objects
    with chosen_progress(progress)(len(objects)) as advance:
        for i, name in enumerate(objects):
            yield Step("add", name, context._store.edit(copy_object, table._table(), name))
            if window is not None and i >= window:
                yield Step(
                    "remove", objects[i - window], context.remove_object(objects[i - window])
                )
            advance(i + 1)
