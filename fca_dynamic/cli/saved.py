"""What `add`, `remove`, `append` and `views` share: one edit of a saved file, under its lock.

A failing status must mean that nothing was saved, or a job would repeat the edit. So all that the
command has to say is put together before the save, and nothing after the save can fail it.
"""

from __future__ import annotations

import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ..context import Context
from ..context.loading import from_source
from ..errors import LimitError
from ..io import is_saved
from ..io.locks import locked
from ..io.source import Source
from ..views.basis import Basis
from . import limits, output

STOP_SIGNALS = signal.SIGINT, signal.SIGTERM


def edit(path: str, change: Callable[[Context | Basis], list[str]]) -> None:
    """Open a saved file, change it, store it, and print the lines that `change` has returned."""
    with locked(path):
        source = Source.of_file(path)
        if not is_saved(source, None):
            raise source.error(
                "only a saved file can be edited. Make one: fca-dynamic basis FILE -o FILE.fcad"
            )
        content = from_source(source, None, {})
        before = content._store.current
        try:
            lines = change(content)
        except LimitError as error:
            raise ValueError(limits.of_a_saved_file(error, path, content)) from None
        if content._store.current is not before:
            save(content, path)
    _print(lines)


def save(content: Context | Basis, path: str) -> None:
    """Store what a command has made. From here on, no signal to stop can fail the command."""
    if threading.current_thread() is threading.main_thread():
        for number in STOP_SIGNALS:
            signal.signal(number, signal.SIG_IGN)
    content.save(path)


def _print(lines: list[str]) -> None:
    try:
        print(*lines, sep="\n", flush=True)
    except OSError as error:
        is_closed = output.is_closed_pipe(error)
        output.discard_the_rest(sys.stdout)
        if not is_closed:
            try:
                output.say(f"warning: the edit is saved, but its report is cut short: {error}")
            except OSError:
                with suppress(OSError):
                    output.discard_the_rest(sys.stderr)


def views_of(content: Context | Basis) -> list[Any]:
    """Return the views of a saved file. A table without any gains the default basis."""
    return [content] if isinstance(content, Basis) else list(content.views) or [content.basis]
