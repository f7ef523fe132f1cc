"""Print answers. A long one is cut on a terminal, and never in a pipe or a file."""

from __future__ import annotations

import errno
import io
import json
import os
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, redirect_stdout
from itertools import islice
from typing import Any, TextIO

from ..display.excerpt import SHOWN
from ..live.change import Change
from ..views.rules import Rules
from .arguments import Options
from .flags import in_flags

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


def change_lines(change: Change, views: Iterable[Any], limit: int | None) -> list[str]:
    """Say what each view lost and gained, under its headline if there are several.

    Rules with exceptions come and go at their threshold by chance, so without a `limit` those are
    only counted.
    """
    listed = list(views)
    lines = []
    for view in listed:
        if len(listed) > 1:
            lines.append(f"{headline(view)}:")
        own = change[view]
        has_exceptions = isinstance(view, Rules) and view.min_confidence < 1
        if limit is None and has_exceptions:
            hint = " at the threshold; --show 10 lists them" if own else ""
            lines.append(own._headline() + hint)
            continue
        shown = own._lines(SHOWN if limit is None else limit)
        lines += [own._headline(), *shown]
        if sys.stdout.isatty() and any(line[2:].startswith("... and") for line in shown):
            lines.append("--show all shows all")
    return lines


def say(message: str) -> None:
    """Write a message on one line of standard error."""
    print("fca-dynamic:", " ".join(message.splitlines()), file=sys.stderr, flush=True)


@contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """Print each warning of a block once when it has ended, and put its text into the list."""
    messages: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        yield messages
    messages += dict.fromkeys(str(warning.message) for warning in caught)
    for message in messages:
        say(f"warning: {in_flags(message)}")


def with_verdict(run: Callable[[Options], int], options: Options) -> int:
    """Run a command whose status is a verdict, which a reader that stops early must not change."""
    if sys.stdout.isatty():
        return run(options)
    with redirect_stdout(io.StringIO()) as held:
        status = run(options)
    try:
        print(held.getvalue(), end="", flush=True)
    except OSError as error:
        if not is_closed_pipe(error):
            raise
        discard_the_rest(sys.stdout)
    return status


def is_closed_pipe(error: BaseException) -> bool:
    """Return whether the reader of the output has gone. Windows calls that an invalid argument."""
    if os.name == "nt" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        try:
            print(flush=True)  # to learn whether it was the output that failed
        except OSError:
            return True
    return isinstance(error, BrokenPipeError)


def discard_the_rest(stream: TextIO) -> None:
    """Let a stream that cannot be written take what is left, so that the last flush succeeds."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
