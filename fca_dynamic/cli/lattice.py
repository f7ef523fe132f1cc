"""`fca-dynamic lattice`: count, list or draw the concepts of a table."""

from __future__ import annotations

import os

from ..io import write_text
from ..model.notation import counted, join_names
from ..views.lattice import LiveLattice
from ..views.lattice.diagram import picture_suffix
from . import arguments, opening, output
from .arguments import Commands, Options

_SOURCES = ("dot", "gv")


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    parser = arguments.command(
        commands, "lattice", lattice, "mushroom.cxt --min-support 40% -o top.svg"
    )
    add = parser.add_argument
    add("--count", action="store_true", help="print only the numbers of concepts and of edges")
    add("--extents", action="store_true", help="list each concept's objects too")
    add("--format", choices=["text", "json", "dot"], default="text", help="default: text")
    add(
        "-o",
        "--output",
        metavar="OUT",
        help="draw it as .svg, .tex, .png, .pdf or .dot; a .fcad file keeps it live",
    )
    arguments.add_all(parser)
    arguments.add_view(parser, lattice=True)
    arguments.add_reading(parser)


def lattice(options: Options) -> None:
    """Count, list or draw the concepts of a table.

    The list has the concepts with the most objects first.
    """
    suffix = os.path.splitext(options.output or "")[1].lower()[1:]
    if options.output and suffix not in (*_SOURCES, "fcad"):
        picture_suffix(options.output)
    context = opening.table_of(options)
    view = opening.view_of(context, LiveLattice, options)
    if suffix == "fcad":
        context.save(options.output)
    elif suffix in _SOURCES:
        write_text(options.output, [view.draw().source])
    elif suffix:
        view.diagram().tofile(options.output)
    elif options.format == "dot":
        print(view.draw().source, end="")
    else:
        _print(view, options)


def _print(view: LiveLattice, options: Options) -> None:
    if options.count:
        if options.format == "json":
            output.write_json({"concepts": len(view), "edges": len(view.edges)})
        else:
            print(f"{counted(len(view), 'concept')}, {counted(len(view.edges), 'edge')}")
        return
    state = view._state()
    intents, supports = state.ordered
    concepts = (
        {"intent": state.names.of(intent), "support": support}
        | ({"extent": state.table.having(intent)} if options.extents else {})
        for intent, support in zip(reversed(intents), reversed(supports), strict=True)
    )
    if options.format == "json":
        output.write_json({"concepts": list(concepts)})
        return
    print(state.headline())
    output.write_lines((_line(**concept) for concept in concepts), options, len(view))  # type: ignore[arg-type]


def _line(intent: tuple[str, ...], support: int, extent: tuple[str, ...] = ()) -> str:
    objects = f": {join_names(extent)}" if extent else ""
    return f"{{{join_names(intent)}}}  (support {support}){objects}\n"
