"""The `fca-dynamic` command. Results go to standard output, and all else to standard error."""

from __future__ import annotations

import argparse
import io
import signal
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

from .._version import VERSION
from ..errors import LimitError
from ..kernel import KERNEL
from . import (
    add,
    append,
    basis,
    check,
    closure,
    convert,
    dependencies,
    edit,
    explore,
    lattice,
    limits,
    output,
    remove,
    replay,
    report,
    rules,
    saved,
    views,
)
from .flags import in_flags, with_bare_flags


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see --help)\n")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    handlers = {number: signal.getsignal(number) for number in saved.STOP_SIGNALS}
    try:
        return _run(_parser().parse_args(arguments))
    finally:
        # A caller gets its handlers back. As a process, it stays deaf from its save to its end.
        for number, handler in handlers.items():
            if arguments is not None and signal.getsignal(number) != handler:
                signal.signal(number, handler)


def _run(options: argparse.Namespace) -> int:
    if sys.stdout is None:  # it was closed
        sys.stdout = io.StringIO()
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            # A file gets UTF-8 on every platform; a terminal gets what it can show.
            encoding = None if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace", newline="\n")
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: output.say(
            f"warning: {in_flags(str(message))}"
        )
        try:
            saved.require_another_file(options)
            with saved.lock_of_input(options):
                status: int = options.run(options) or 0
            sys.stdout.flush()
            if hasattr(options, "source") and options.source.notes:
                output.say(f"{options.source.name}: {'; '.join(options.source.notes)}")
        except KeyboardInterrupt:
            output.say("interrupted")
            return 130
        except (
            OSError,
            ValueError,
            KeyError,
            TypeError,
            ImportError,
            LimitError,
            MemoryError,
        ) as error:
            if output.is_closed_pipe(error):
                output.discard_the_rest(sys.stdout)
                return 0
            output.say(_explained(error, options))
            return 1
    return status


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="fca-dynamic",
        description=(
            "Concept lattices, implications and rules that stay exact while a table changes."
        ),
        epilog="example:\n  fca-dynamic basis zoo.cxt --kind d --min-support 10",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "--version", action="version", version=f"fca-dynamic {VERSION} ({KERNEL} kernel)"
    )
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in (
        lattice,
        basis,
        rules,
        dependencies,
        closure,
        replay,
        add,
        remove,
        append,
        views,
        check,
        convert,
        explore,
        edit,
        report,
    ):
        module.register(commands)
    return parser


def _explained(error: Exception, options: argparse.Namespace) -> str:
    if isinstance(error, MemoryError):
        return "out of memory. Restrict the result with --target, --min-support or --max-premise."
    if isinstance(error, OSError) and error.strerror:
        cause = in_flags(error.strerror)
        return f"{error.filename}: {cause}" if error.filename else cause
    message = str(error.args[0] if isinstance(error, KeyError) else error)
    if isinstance(error, LimitError):
        return limits.explained(error, options)
    if message.startswith(("min_", "max_", "as a share", "signif")):
        message = with_bare_flags(message)
    return in_flags(message)
