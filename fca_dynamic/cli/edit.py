"""`fca-dynamic edit`: the workbench in a browser."""

from __future__ import annotations

import os
import signal
import threading
import webbrowser
from contextlib import suppress

from ..context import Context
from ..workbench.bench import NO_PROPERTY, Workbench
from ..workbench.document import Document, unused_path
from . import arguments, opening, output
from .arguments import Commands, Options


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    parser = arguments.command(commands, "edit", edit, "animals.cxt", optional=True)
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    arguments.add_reading(parser)


def edit(options: Options) -> None:
    """Edit a table by clicks, beside its diagram and its implications.

    Without FILE, or with a new .cxt file, it starts empty. Ctrl-C ends it, and writes any unsaved
    work to a new file.
    """
    from ..workbench.server import Server  # no other command should wait for http.server

    context, document = _opened(options)
    bench = Workbench(context, document)
    for name in "SIGTERM", "SIGHUP":
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.default_int_handler)
    try:
        with Server(bench) as server, suppress(KeyboardInterrupt):
            print(server.url, flush=True)
            output.say(f"Save writes {document.path}. Press Ctrl-C to end.")
            if not options.no_browser:
                threading.Thread(target=webbrowser.open, args=[server.url], daemon=True).start()
            server.serve_forever()
    finally:
        if bench.is_unsaved:
            output.say(f"Your unsaved work is in {document.rescue(context)}")


def _opened(options: Options) -> tuple[Context, Document]:
    path = options.file or unused_path("untitled")
    if path.lower().endswith(".cxt") and not os.path.lexists(path):
        return Context([], [NO_PROPERTY], []), Document(path, None)
    with open(path, "rb") as file:
        content = file.read()
    context = opening.table_of(options)
    return context, Document.of(path, content, context)
