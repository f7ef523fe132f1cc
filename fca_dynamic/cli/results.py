"""What `lattice`, `basis` and `rules` share: `--top`, `--format` and `-o`."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from typing import Any

from ..io.listings import writing
from ..io.listings.listing import Listing
from ..views.options import whole_number
from ..views.short_list import ShortList
from . import arguments, output
from .arguments import Options


def add_flags(
    parser: argparse.ArgumentParser, formats: Sequence[str], top: str, output: str
) -> None:
    """Add the flags, with the help of `--top` and of `-o`."""
    add = parser.add_argument
    add("--top", type=int, metavar="N", help=top)
    add("--format", choices=formats, help="default: text, or as the suffix of OUT says")
    add("-o", "--output", metavar="OUT", help=output)
    purpose = "in a .fcad file, detach the other views of this type"
    add("--replace", action="store_true", help=purpose)
    arguments.add_overwrite(parser)
    arguments.add_all(parser)


def format_of(options: Options) -> str:
    """Return the format that the flags ask for. They are checked before any work is done."""
    if options.top is not None:
        whole_number("--top", options.top)
    files = options.file, options.output or ""
    if options.replace and not all(name.lower().endswith(".fcad") for name in files):
        raise ValueError("--replace is for the views of a saved file: STATE.fcad -o STATE.fcad")
    if not options.output:
        if options.format in writing.BINARY_FORMATS:
            raise ValueError(f"{options.format} is not text. Give a file with -o.")
        return options.format or "text"
    frmat = writing.format_of_file(options.output, options.format)
    if frmat == "fcad" and options.top is not None:
        output.say("warning: a .fcad file keeps the whole view, and not only the --top")
    return frmat


def write(listing: Listing, frmat: str, options: Options) -> None:
    """Write a listing into the file of `-o`, or else print it."""
    progress = arguments.shows_progress(options)
    if options.output:
        writing.write_file(listing, options.output, frmat, progress=progress)
    elif frmat == "text" and output.is_cut(options) and options.top is None:
        sys.stdout.writelines(writing.texts_of(listing.first(output.TERMINAL_LINES), frmat))
        if listing.size > output.TERMINAL_LINES:
            print(f"... and {listing.size - output.TERMINAL_LINES:,} more; --all shows all")
    else:
        with writing.watched(listing, progress and not sys.stdout.isatty()) as watched:
            sys.stdout.writelines(writing.texts_of(watched, frmat))


def show(found: ShortList[Any], frmat: str, options: Options) -> None:
    """Print a short list as its table, or write it as the flags ask."""
    if frmat == "text" and not options.output:
        print(found)
    else:
        write(found._listing(frmat, None), frmat, options)
