"""The arguments that several commands share."""

from __future__ import annotations

import argparse
import csv
import sys
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ..algorithms.paper.roles import DIRECT, ORIGINAL, SYSTEMS
from ..algorithms.runtime.options import DEFAULT_LIMIT
from ..scaling import scales
from ..scaling.cells import number_of
from ..views.basis.state import KINDS, check_kind
from ..views.options import check_level, check_share
from ..views.surprises import USUAL_EFFECT, USUAL_EFFECT_IN_BASKETS, USUAL_LEVEL

Options = argparse.Namespace
Commands = Any  # what add_subparsers returns has no public name

EITHER = argparse.BooleanOptionalAction


def command(
    commands: Commands,
    name: str,
    run: Callable[[Options], int | None],
    example: str,
    first: str = "FILE",
    *,
    optional: bool = False,
) -> argparse.ArgumentParser:
    """Add a command that the docstring of `run` describes, and whose `first` argument is a file."""
    summary, _, details = (run.__doc__ or "").partition("\n\n")
    parser: argparse.ArgumentParser = commands.add_parser(
        name,
        help=summary[:1].lower() + summary[1:].rstrip("."),
        description="\n".join([summary, *map(str.strip, details.splitlines())]).strip(),
        epilog=f"example:\n  fca-dynamic {name} {example}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(first.lower(), metavar=first, nargs="?" if optional else None)
    parser.set_defaults(run=run)
    return parser


def add_reading(parser: argparse.ArgumentParser, *, scaling: bool = True) -> None:
    """Add the flags that say how to read FILE and, with `scaling`, how to scale it."""
    add = parser.add_argument_group("reading FILE (by default, as its content shows)").add_argument
    add("--from", dest="frmat", metavar="FORMAT", help="its format, such as csv or baskets")
    add("--encoding", help="its text encoding")
    add(
        "--delimiter",
        metavar="CHARACTER",
        help="what parts the cells of CSV, or the items of baskets",
    )
    add("--header", action=EITHER, help="the first row has the names")
    add("--names", type=_names, metavar="A,B,...", help="the names of the columns")
    add("--object-names", action=EITHER, help="the first column names the objects")
    add("--objects", metavar="COLUMN", help="in Parquet or JSON, the column that names them")
    add("--pairs", action=EITHER, help="each row is an object and one of its properties")
    add(
        "--pairs-from",
        dest="pairs",
        type=_order_columns,
        metavar="KEY,...:ITEM",
        help="order lines: the columns that make the key of a basket, and that of the item",
    )
    add("--item-counts", action=EITHER, help="each basket begins with the number of its items")
    add("--quantities", action=EITHER, help="in a basket, pen=3 is three pens")
    add("--total-row", action=EITHER, help="the last row has totals, and is left out")
    add("--day-first", action=EITHER, help="01/02/2024 is in February")
    add("--title-lines", type=int, metavar="N", help="skip N lines above the table")
    add("--note-lines", type=int, metavar="N", help="skip N lines under the header")
    add("--footer-lines", type=int, metavar="N", help="skip N lines at the foot")
    add("--empty-rows", action=EITHER, help="a row without any mark is an object")
    add("--short-rows", action=EITHER, help="fill short rows with blanks")
    add("--notes", action=EITHER, help="leave out the cells to the right of the header")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal point or comma")
    add("--sheet", help="which sheet of a workbook, or context of a .cex file")
    purpose = "what parts the names in rules, or several items in one cell"
    add("--separator", metavar="CHARACTER", help=purpose)
    if scaling:
        add = parser.add_argument_group("scaling raw records").add_argument
        add(
            "--scale",
            action="append",
            type=_scale,
            metavar="SCALE",
            help="auto or nominal, for all columns; or COLUMN=nominal, COLUMN=ranges, COLUMN=none, "
            "COLUMN=bins:4 (four bins), COLUMN=bins:18,65 (cuts; end a lone cut with a comma), "
            "COLUMN=ordinal:..., COLUMN=interordinal:..., COLUMN=calendar:weekday,month, "
            "COLUMN=several or 'COLUMN=several:;' (several values in a cell); "
            "can be repeated",
        )
        add(
            "--missing",
            choices=["empty", "value", "skip"],
            help="what a gap becomes; default: empty",
        )
        add("--scaling", metavar="STATE.fcad", help="scale as the records in that saved file were")


def add_view(
    parser: argparse.ArgumentParser,
    *,
    basis: bool = False,
    lattice: bool = False,
    rules: bool = False,
    dependencies: bool = False,
) -> None:
    """Add the flags that describe some kinds of view, and that choose among several."""
    add = parser.add_argument_group("what to compute").add_argument
    if basis:
        add("--kind", type=kind_of_basis, choices=KINDS, help=f"of basis; default: {DIRECT}")
        add("--system", choices=SYSTEMS, help=f"default: {ORIGINAL}")
    if lattice and basis:
        add(
            "--lattice",
            action="store_true",
            help="the concept lattice, in place of the default basis",
        )
    if rules:
        add(
            "--min-confidence",
            type=share,
            metavar="SHARE",
            help="rules that hold this often, such as 0.9 or 90%%",
        )
        purpose = "rules that chance does not explain; default without --min-confidence: 0.05"
        add("--significance", type=share, metavar="LEVEL", help=purpose)
    if dependencies:
        purpose = "only what determines this column; can be repeated"
        add("--target", action="append", dest="targets", metavar="COLUMN", help=purpose)
        add("--max-premise", type=int, metavar="N", help="only premises of up to N columns")
    else:
        purpose = "only what N objects, or a share such as 2%%, have"
        add("--min-support", type=_support, metavar="N", help=purpose)
    if basis or rules:
        add(
            "--target",
            action="append",
            dest="targets",
            metavar="PROPERTY",
            help="only what concludes it, or a property of this scaled column; can be repeated",
        )
        add("--max-premise", type=int, metavar="N", help="only premises of up to N properties")
    for limit, wanted in (
        ("implications", basis or dependencies),
        ("concepts", lattice),
        ("rules", rules and parser.get_default("listed") is None),
    ):
        if wanted:
            add(
                f"--max-{limit}",
                type=int,
                metavar="N",
                help=f"stop past N; default: {DEFAULT_LIMIT:,}",
            )
    add("--workers", type=int, metavar="N", help="threads for a build; default: all cores")
    add("--progress", action=EITHER, help="show a progress bar; default: on a terminal")


def add_showing(parser: argparse.ArgumentParser, default: int | None = None) -> None:
    """Add the flag that says how much of a change is printed."""

    def count(text: str) -> int:
        if text != "all" and not text.isdecimal():
            raise argparse.ArgumentTypeError(f"expected a number or 'all', not {text!r}")
        return sys.maxsize if text == "all" else int(text)

    usual = "10, but none of rules with exceptions" if default is None else default
    purpose = f"list the N best that went and came, or 'all'; default: {usual}"
    parser.add_argument("--show", type=count, default=default, metavar="N", help=purpose)


def add_alarm(parser: argparse.ArgumentParser) -> None:
    """Add the flags that say how unusual a surprise is."""
    add = parser.add_argument
    purpose = (
        "the chance of an alarm if days varied as a bell curve does; real days have more outliers, "
        f"so expect one on about 5%% of them at the default of {USUAL_LEVEL}"
    )
    add("--level", type=share, metavar="LEVEL", help=purpose)
    purpose = (
        "a surprise is off by at least this share of the records; "
        f"default: {USUAL_EFFECT}, or {USUAL_EFFECT_IN_BASKETS} of baskets"
    )
    add("--min-effect", type=share, metavar="SHARE", help=purpose)


def alarm(options: Options) -> dict[str, float]:
    """Return those flags, checked, as the options of `Context.surprises`."""
    wanted = {"level": USUAL_LEVEL} | given(options, "level", "min_effect")
    check_level("--level", wanted["level"])
    check_share("--min-effect", wanted.get("min_effect", 0))
    return wanted


def add_overwrite(parser: argparse.ArgumentParser) -> None:
    """Add the flag that lets a save replace a file which it did not come from."""
    purpose = "let a .fcad file replace what OUT holds now"
    parser.add_argument("--overwrite", action="store_true", help=purpose)


def add_all(parser: argparse.ArgumentParser) -> None:
    """Add the flag that keeps a long answer from being cut on a terminal."""
    parser.add_argument("--all", action="store_true", help="do not cut a long answer on a terminal")


def add_json(parser: argparse.ArgumentParser) -> None:
    """Add the flags that ask for JSON."""
    parser.add_argument("--format", choices=["text", "json"], default="text", help="default: text")
    parser.add_argument(
        "--json",
        dest="format",
        action="store_const",
        const="json",
        help="the same as --format json",
    )


def given(options: Options, *names: str) -> dict[str, Any]:
    """Return those of some options that the user gave."""
    return {name: value for name in names if (value := getattr(options, name, None)) is not None}


def shows_progress(options: Options) -> bool:
    """Return whether to show a progress bar: as asked, or else on a terminal."""
    wanted = getattr(options, "progress", None)
    return sys.stderr.isatty() if wanted is None else bool(wanted)


def _names(text: str) -> list[str]:
    return [name.strip() for name in next(csv.reader([text]), [])]


def _order_columns(text: str) -> tuple[list[str], str]:
    keys, _, item = text.rpartition(":")
    if not keys or not item:
        raise argparse.ArgumentTypeError(f"expected columns such as order:item, not {text!r}")
    return _names(keys), item


def kind_of_basis(text: str) -> str:
    """Read the name of a kind of basis."""
    try:
        return check_kind(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error).replace("kind=", "")) from None


def share(text: str) -> float:
    """Read a number such as 0.02 or 2%."""
    try:
        return float(Fraction(text.removesuffix("%").strip()) / (100 if text.endswith("%") else 1))
    except (ValueError, ZeroDivisionError, OverflowError):
        raise argparse.ArgumentTypeError(
            f"expected a number such as 0.02 or 2%, not {text!r}"
        ) from None


def _support(text: str) -> float:
    return int(text) if text.removeprefix("-").isdecimal() else share(text)


def _scale(text: str) -> str | tuple[str, Any]:
    """Read `auto`, `nominal` or `COLUMN=KIND`, with `:CUTS` where the kind takes them."""
    if text in ("auto", "nominal"):
        return text
    column, _, scale = text.rpartition("=")
    kind, _, cuts = scale.partition(":")
    plain = {"auto": "auto", "nominal": scales.nominal(), "ranges": scales.ranges(), "none": None}
    if column and kind in plain and not cuts:
        return column, plain[kind]
    if column and kind == "several":
        return column, scales.several(cuts.replace("\\n", "\n") or None)
    if not column or kind not in ("bins", "ordinal", "interordinal", "calendar"):
        raise argparse.ArgumentTypeError(
            f"expected auto, nominal or a scale such as age=bins:18,65, not {text!r}"
        )
    try:
        if kind == "calendar":
            return column, scales.calendar(*_names(cuts))
        if cuts.isdecimal() or not cuts:  # a lone cut is written with a comma after it
            return column, getattr(scales, kind)(int(cuts or 4))
        texts = _names(cuts.removesuffix(","))
        numbers = list(map(number_of, texts))
        return column, getattr(scales, kind)(texts if None in numbers else numbers)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
