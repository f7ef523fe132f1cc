"""`fca-dynamic convert`: the same content in another format."""

from __future__ import annotations

import argparse

from .. import io
from ..io.listings import writing
from ..io.rules.notations import listing_of_rules
from ..io.tables.registry import FORMATS
from ..views.basis.basis import Basis
from ..views.basis.table_free import names_used
from . import arguments, opening, saved
from .arguments import Commands, Options
from .basis import RULE_FORMATS


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    parser = arguments.command(commands, "convert", convert, "votes.data votes.cxt --scale nominal")
    parser.add_argument("output", metavar="OUT")
    arguments.add_overwrite(parser)
    parser.add_argument(
        "--to",
        "--format",
        choices=list(
            dict.fromkeys(
                [*(name for name, f in FORMATS.items() if f.writable), *RULE_FORMATS, "fcad"]
            )
        ),
        metavar="FORMAT",
        help="one of %(choices)s; default: as the suffix of OUT says",
    )
    parser.add_argument(
        "--spreadsheet",
        action=argparse.BooleanOptionalAction,
        help=(
            "in a table written as CSV, put an apostrophe also before names such as +sg and -1, or "
            "before none; default: before those that a spreadsheet would run"
        ),
    )
    arguments.add_view(parser, basis=True)
    arguments.add_reading(parser)


def convert(options: Options) -> None:
    """Write a table, or a list of implications, in another format.

    Implications are copied as they are, unless a basis is asked for or OUT is a .fcad file.
    A table in a .fcad file keeps its bases, and gains the one that is asked for.
    """
    source = opening.source_of(options)
    output = options.output
    if opening.holds_rules(source, options) and not opening.asked(Basis, options):
        frmat = _format_for_rules(options)
        if frmat != "fcad":
            rules = opening.rules_in(source, options)
            stated = (rule for rule in rules if rule.conclusions or rule.both_ways)
            listing = listing_of_rules(stated, frmat, names_used(rule[:2] for rule in rules))
            writing.write_file(listing, output, frmat, progress=arguments.shows_progress(options))
            return
    content = opening.opened(source, options)
    if isinstance(content, Basis):
        frmat = _format_for_rules(options)
        basis = opening.basis_of(content, options)
        if frmat == "fcad":
            saved.save_output(basis, options)
        else:
            basis.tofile(output, frmat)
        return
    frmat = io.table_format_for(output, options.to)
    if frmat in ("text", "latex", "dimacs") or (opening.asked(Basis, options) and frmat != "fcad"):
        raise ValueError("convert writes the table itself. For its implications: fca-dynamic basis")
    if opening.asked(Basis, options):
        opening.basis_of(content, options)
    if frmat == "fcad":
        saved.save_output(content, options)
        return
    extra = {"spreadsheet": options.spreadsheet} if frmat in ("csv", "tsv") else {}
    content.tofile(output, frmat, **extra)


def _format_for_rules(options: Options) -> str:
    suffix = options.output.lower().rpartition(".")[2]
    if not options.to and suffix in {*FORMATS, "ctx"} and suffix not in writing.FORMATS:
        raise ValueError(f"{options.file} has implications, and {suffix} is a format for tables")
    return writing.format_of_file(options.output, options.to)
