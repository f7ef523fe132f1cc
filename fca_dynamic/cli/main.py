"""The `fca-dynamic` command. Results go to standard output, and all else to standard error."""

from __future__ import annotations

import argparse
import io
import os
import re
import shlex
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
    explore,
    lattice,
    remove,
    replay,
    report,
    rules,
)

_OPTIONS = (
    "scale|header|object_names|pairs|sheet|encoding|frmat|delimiter|separator|create_properties"
    "|names|missing|decimal|title_lines|empty_rows|short_rows|notes|min_support"
)
_AS_IN_PYTHON = re.compile(rf"(?<!['\w])({_OPTIONS})=(True or False|True|False|'[^']*'|[0-9]+)?")
_BARE = re.compile(
    r"\b(max_implications|max_concepts|max_rules|min_support|min_confidence|max_premise|targets|kind|system)\b(=)?"
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see --help)\n")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    options = _parser().parse_args(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A file gets UTF-8 on every platform; a terminal gets what it can show.
        encoding = None if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace", newline="\n")
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: _say(f"warning: {_in_flags(str(message))}")
        try:
            status: int = options.run(options) or 0
            sys.stdout.flush()
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # for the last flush
            return 0
        except KeyboardInterrupt:
            _say("interrupted")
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
            _say(_explained(error))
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
        closure,
        replay,
        add,
        remove,
        append,
        check,
        convert,
        explore,
        report,
    ):
        module.register(commands)
    return parser


def _explained(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "out of memory. Restrict the result with --target, --min-support or --max-premise."
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    message = str(error.args[0] if isinstance(error, KeyError) else error)
    if isinstance(error, LimitError) or message.startswith(("min_", "max_", "as a share")):
        message = _BARE.sub(lambda m: _flag(m[1]) + (" " if m[2] else ""), message)
    return _in_flags(message)


def _in_flags(message: str) -> str:
    """Turn the keyword arguments in the library's advice into flags."""

    def translated(match: re.Match[str]) -> str:
        flag, value = _flag(match[1]), (match[2] or "").strip("'")
        forms = {None: flag, "True": flag, "False": f"--no-{flag[2:]}"}
        forms["True or False"] = f"{flag} or {forms['False']}"
        return forms.get(match[2]) or f"{flag} {shlex.quote(value)}"

    return _AS_IN_PYTHON.sub(translated, message)


def _flag(keyword: str) -> str:
    return "--" + {"frmat": "from", "targets": "target"}.get(keyword, keyword).replace("_", "-")


def _say(message: str) -> None:
    print("fca-dynamic:", " ".join(message.splitlines()), file=sys.stderr)
