"""Print answers. A long one is cut on a terminal, and never in a pipe or a file."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable
from itertools import islice
from typing import Any

from ..live.change import Change
from .arguments import Options

TERMINAL_LINES = 40


def is_cut(options: Options) -> bool:
    """Return whether a long answer is cut."""
    return sys.stdout.isatty() and not options.all


def write_lines(lines: Iterable[str], options: Options, total: int | None = None) -> None:
    """Write lines that end in a newline. `total` is their number, if that is known."""
    remaining = iter(lines)
    if not is_cut(options):
        sys.stdout.writelines(remaining)
        return
    sys.stdout.writelines(islice(remaining, TERMINAL_LINES))
    if next(remaining, None) is not None:
        more = "more" if total is None else f"{total - TERMINAL_LINES:,} more"
        print(f"... and {more}; --all shows all")


def write_json(document: Any) -> None:
    """Write one JSON document on a line."""
    print(json.dumps(document, ensure_ascii=False))


def headline(view: Any) -> str:
    """Say in a line what a view is."""
    return str(view._state().headline())


def write_change(change: Change, views: Iterable[Any], limit: int) -> None:
    """Write what each view lost and gained, under its headline if there are several."""
    listed = list(views)
    for view in listed:
        if len(listed) > 1:
            print(f"{headline(view)}:")
        lines = change[view]._lines(limit)
        print(change[view]._headline(), *lines, sep="\n")
        if sys.stdout.isatty() and any(line[2:].startswith("... and") for line in lines):
            print("--show all shows all")
