"""How commands write: never over their input, but for one edit of a saved file under its lock.

A failing status must mean that nothing was saved, or a job would repeat the edit. So all that the
command has to say is put together before the save, and nothing after the save can fail it.
"""

from __future__ import annotations

import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from typing import Any

from ..context import Context
from ..context.loading import from_source
from ..errors import LimitError
from ..io import is_saved
from ..io.files import is_saved_file
from ..io.locks import WriteLock
from ..io.source import Source
from ..views.basis import Basis
from . import limits, output
from .arguments import Options

STOP_SIGNALS = signal.SIGINT, signal.SIGTERM


def require_another_file(options: Options) -> None:
    """Refuse an output that the command also reads, unless FILE is a saved file to be edited."""
    for flag in "file", "scaling", "background", "answers":
        read = getattr(options, flag, None)
        if _is_the_output(read, options) and not (flag == "file" and is_saved_file(read or "")):
            raise ValueError(f"{options.output} is read by this command. Write to another file.")


def lock_of_input(options: Options) -> AbstractContextManager[object]:
    """Return the lock that a command holds from reading its file to saving that same file."""
    is_edit = _is_the_output(getattr(options, "file", None), options)
    return WriteLock(options.output) if is_edit else nullcontext()


def _is_the_output(read: str | None, options: Options) -> bool:
    written: str | None = getattr(options, "output", None)
    if not read or not written:
        return False
    if os.path.exists(read) and os.path.exists(written):
        return os.path.isfile(read) and os.path.samefile(read, written)
    return os.path.realpath(read) == os.path.realpath(written)


def opened(path: str) -> Context | Basis:
    """Return what a saved file holds."""
    source = Source.of_file(path)
    if not is_saved(source, None):
        raise source.error(
            "only a saved file can be edited. Make one: fca-dynamic basis FILE -o FILE.fcad"
        )
    return from_source(source, None, {})


def edit(path: str, change: Callable[[Context | Basis], list[str]]) -> None:
    """Open a saved file, change it, store it, and print the lines that `change` has returned."""
    with WriteLock(path):
        content = opened(path)
        before = content._store.current
        try:
            lines = change(content)
        except LimitError as error:
            raise ValueError(limits.of_a_saved_file(error, path, content)) from None
        if content._store.current is not before:
            _save(content, path, overwrite=False)
    _print(lines)


def save_output(content: Context | Basis, options: Options) -> None:
    """Store what a command has made in OUT. Over FILE itself, only an edit of it is stored."""
    is_the_input = _is_the_output(options.file, options)
    try:
        _save(content, options.output, options.overwrite and not is_the_input)
    except FileExistsError:
        if not is_the_input:
            raise
        cause = "is the input, and this is no edit of what it holds. Write to another file."
        raise ValueError(f"{options.output} {cause}") from None


def _save(content: Context | Basis, path: str, overwrite: bool) -> None:
    """Store a table or a basis. From here on, no signal to stop can fail the command."""
    if threading.current_thread() is threading.main_thread():
        for number in STOP_SIGNALS:
            signal.signal(number, signal.SIG_IGN)
    content.save(path, overwrite=overwrite)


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
