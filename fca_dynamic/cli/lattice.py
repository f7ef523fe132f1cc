"""`fca-dynamic lattice`: count, list or draw the concepts of a table."""

from __future__ import annotations

import json
import os

from ..errors import LimitError
from ..io import write_text
from ..io.listings.writing import BINARY_FORMATS
from ..model.notation import counted
from ..views.basis import Basis
from ..views.lattice import LiveLattice
from ..views.lattice.diagram import PICTURE_SUFFIXES, picture_suffix
from . import arguments, opening, output, results, saved
from .arguments import Commands, Options

_FORMATS = ("text", "csv", "json", *BINARY_FORMATS, "dot")
_PICTURE = "picture"
_DECIDED_BY_SUFFIX = {
    ".dot": "dot",
    ".gv": "dot",
    **dict.fromkeys(PICTURE_SUFFIXES, _PICTURE),
}


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    parser = arguments.command(
        commands, "lattice", lattice, "mushroom.cxt --min-support 40% -o top.svg"
    )
    add = parser.add_argument
    add("--count", action="store_true", help="print only the numbers of concepts and of edges")
    add("--extents", action="store_true", help="list each concept's objects too")
    results.add_flags(
        parser,
        _FORMATS,
        top="only the N with the most objects",
        output="write there, or draw it as .svg, .tex, .png, .pdf or .dot; .fcad keeps it live",
    )
    arguments.add_view(parser, lattice=True)
    arguments.add_reading(parser)


def lattice(options: Options) -> None:
    """Count, list or draw the concepts of a table, or the closed sets of some implications.

    The list has the concepts with the most objects first. For implications, the objects are the
    meet-irreducible closed sets.
    """
    frmat = _format_of(options)
    content = opening.opened(opening.source_of(options), options)
    context = content.tocontext() if isinstance(content, Basis) else content
    try:
        view = opening.view_of(context, LiveLattice, options)
    except LimitError:
        if isinstance(content, Basis):  # for which no support can prune the search
            raise ValueError("there are too many closed sets. Raise --max-concepts.") from None
        raise
    if frmat == "fcad":
        saved.save_output(context, options)
    elif frmat == _PICTURE:
        view.diagram().tofile(options.output)
    elif frmat == "dot":
        _write(view.draw().source, options)
    elif options.count:
        _write(_counts(view, frmat), options)
    else:
        _list(view, frmat, options)


def _format_of(options: Options) -> str:
    """Return the format that the flags ask for. The suffix of a drawing has the last word."""
    suffix = os.path.splitext(options.output or "")[1].lower()
    if suffix in PICTURE_SUFFIXES:
        picture_suffix(options.output)
    frmat = _DECIDED_BY_SUFFIX.get(suffix) or results.format_of(options)
    if options.format not in (None, frmat):
        output.say(f"warning: --format is ignored for a {suffix} file")
    if options.top is not None and (frmat in (_PICTURE, "dot") or options.count):
        raise ValueError("--top is for a list. For only the largest concepts, give --min-support.")
    if options.count and frmat in ("csv", "parquet", "xlsx"):
        raise ValueError(f"--count is written as text or json, not as {frmat}")
    return frmat


def _write(text: str, options: Options) -> None:
    if options.output:
        write_text(options.output, [text])
    else:
        print(text, end="")


def _counts(view: LiveLattice, frmat: str) -> str:
    if frmat == "json":
        return json.dumps({"concepts": len(view), "edges": len(view.edges)}) + "\n"
    return f"{counted(len(view), 'concept')}, {counted(len(view.edges), 'edge')}\n"


def _list(view: LiveLattice, frmat: str, options: Options) -> None:
    concepts = view._state().columns
    columns = ["intent", "support", "extent"] if options.extents else None
    largest_first = concepts.order[::-1]
    if frmat == "text" and not options.output:
        print(output.headline(view))
    results.write(concepts.listing(columns, largest_first[: options.top]), frmat, options)
