"""The arguments that several commands share, and what they open."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable
from typing import Any

from .. import io
from ..algorithms.paper.roles import DIRECT, KINDS, ORIGINAL, SYSTEMS
from ..algorithms.runtime.options import MAX_IMPLICATIONS
from ..context.context import Context
from ..context.loading import from_source
from ..io.source import Source
from ..views.basis.basis import Basis

Options = argparse.Namespace
Commands = Any  # what add_subparsers returns has no public name

_EITHER = argparse.BooleanOptionalAction
_READING = "scale", "delimiter", "header", "object_names", "pairs", "sheet"
_DEFAULTS = {
    "kind": DIRECT,
    "system": ORIGINAL,
    "targets": None,
    "min_support": 0,
    "max_premise": None,
}


def command(
    commands: Commands, name: str, run: Callable[[Options], int | None], example: str
) -> argparse.ArgumentParser:
    """A command on one FILE, described by the docstring of `run`."""
    summary, _, details = (run.__doc__ or "").partition("\n\n")
    parser: argparse.ArgumentParser = commands.add_parser(
        name,
        help=summary[:1].lower() + summary[1:].rstrip("."),
        description="\n".join([summary, *map(str.strip, details.splitlines())]).strip(),
        epilog=f"example:\n  fca-dynamic {name} {example}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("file", metavar="FILE")
    parser.set_defaults(run=run)
    return parser


def add_reading(parser: argparse.ArgumentParser) -> None:
    """How to read FILE."""
    add = parser.add_argument_group("reading FILE (by default, as its content shows)").add_argument
    add("--from", dest="frmat", metavar="FORMAT", help="its format")
    add("--encoding", help="its text encoding")
    add("--scale", choices=["nominal"], help="one property for each value of a column")
    add("--delimiter", metavar="CHARACTER", help="what parts the cells of CSV")
    add("--header", action=_EITHER, help="the first row has the names")
    add("--object-names", action=_EITHER, help="the first column names the objects")
    add("--pairs", action=_EITHER, help="each row is an object and one of its properties")
    add("--sheet", help="which sheet of a workbook, or context of a .cex file")
    add(
        "--separator", choices=[",", " "], metavar="CHARACTER", help="what parts the names in rules"
    )


def add_basis(parser: argparse.ArgumentParser) -> None:
    """Which basis, and at what cost."""
    add = parser.add_argument_group("the basis").add_argument
    add("--kind", choices=KINDS, help=f"default: {DIRECT}")
    add("--system", choices=SYSTEMS, help=f"default: {ORIGINAL}")
    add(
        "--target",
        action="append",
        dest="targets",
        metavar="PROPERTY",
        help="only rules that conclude it; can be repeated",
    )
    add("--min-support", type=int, metavar="N", help="only premises that N objects have")
    add("--max-premise", type=int, metavar="N", help="only premises of up to N properties")
    add(
        "--max-implications",
        type=int,
        metavar="N",
        help=f"stop past N; default: {MAX_IMPLICATIONS:,}",
    )
    add("--workers", type=int, metavar="N", help="threads for a build; default: all cores")
    add("--progress", action=_EITHER, help="show a progress bar; default: on a terminal")


def shape(options: Options) -> dict[str, Any]:
    """The options given that say which basis is meant."""
    return _given(options, *_DEFAULTS)


def shape_of(basis: Basis) -> dict[str, Any]:
    """The same for a basis that exists."""
    return {name: getattr(basis, name) for name in _DEFAULTS}


def build_options(options: Options) -> dict[str, Any]:
    """The options that say what it may cost."""
    return {"progress": shows_progress(options), **_given(options, "max_implications", "workers")}


def shows_progress(options: Options) -> bool:
    """As asked, or else on a terminal."""
    wanted = getattr(options, "progress", None)
    return sys.stderr.isatty() if wanted is None else bool(wanted)


def _given(options: Options, *names: str) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(options, name, None)) is not None}


def source_of(options: Options) -> Source:
    """The content of FILE."""
    return Source.of_file(options.file, options.encoding)


def holds_rules(source: Source, options: Options) -> bool:
    """Whether FILE is a list of implications."""
    if options.frmat in (None, "csv", "json"):
        return io.holds_rules(source)
    return bool(options.frmat == "text")


def opened(source: Source, options: Options) -> Context | Basis:
    """A table or, from implications or a saved basis, a table-free basis."""
    if not holds_rules(source, options):
        return from_source(source, options.frmat, _given(options, *_READING))
    rules = io.read_rules(source, options.frmat, options.separator)
    return Basis._fromrules(
        source, rules, None, _given(options, "kind", "system") | build_options(options)
    )


def table_of(options: Options) -> Context:
    """The table in FILE."""
    source = source_of(options)
    if holds_rules(source, options) or isinstance(context := opened(source, options), Basis):
        raise source.error("this command needs a table, and the file has only implications")
    return context


def basis_of(content: Context | Basis, options: Options) -> Basis:
    """The basis that the options ask for. A saved one that they describe is not built again."""
    wanted = shape(options)
    if isinstance(content, Basis):
        if wanted.keys() - {"kind", "system"}:
            raise ValueError("--target, --min-support and --max-premise need a table")
        return content.convert(**wanted) if wanted else content
    for basis in content.bases:
        if not wanted or _comparable(shape_of(basis)) == _comparable(_DEFAULTS | wanted):
            return basis
    return content.attach_basis(**wanted, **build_options(options))


def _comparable(options: dict[str, Any]) -> dict[str, Any]:
    return options | {"targets": options["targets"] and set(options["targets"])}
