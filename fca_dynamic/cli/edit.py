"""`fca-dynamic edit`: the workbench in a browser."""

from __future__ import annotations

import os
import signal
import tempfile
import threading
import webbrowser
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..context import Context
from ..context.revisions import table_of
from ..workbench import files
from ..workbench.bench import Workbench
from ..workbench.opening import is_a_question
from . import arguments, opening, output
from .arguments import Commands, Options


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    parser = arguments.command(commands, "edit", edit, "animals.cxt", optional=True)
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    arguments.add_reading(parser)


def edit(options: Options) -> None:
    """Edit a table by clicks, beside its diagram and its implications.

    Without FILE, or with a new .cxt file, it starts empty. Ctrl-C ends it. Unsaved work is kept,
    and offered at the next start.
    """
    from ..workbench.server import Server  # no other command should wait for http.server

    bench = Workbench(*_opened(options))
    for name in "SIGTERM", "SIGHUP":
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.default_int_handler)
    try:
        with Server(bench) as server, suppress(KeyboardInterrupt):
            print(server.url, flush=True)
            output.say(f"Save as writes in {os.getcwd()}. Press Ctrl-C to end.")
            if not options.no_browser:
                with _page_that_leads_to(server.url) as page:
                    threading.Thread(target=webbrowser.open, args=[page], daemon=True).start()
                    server.handle_request()
            server.serve_forever()
    finally:
        if path := bench.close():
            output.say(f"Your unsaved work is in {path}")


@contextmanager
def _page_that_leads_to(url: str) -> Iterator[str]:
    """Give the address of a private file that sends a browser on to the workbench.

    Every user of a machine can see a browser's arguments, and `url` is the key to the table. The
    file is in the home folder, since a sandboxed browser has a temporary folder of its own.
    """
    home = os.path.expanduser("~")
    folder = home if os.access(home, os.W_OK) else None
    with tempfile.TemporaryDirectory(prefix="fca-dynamic-", dir=folder) as private:
        page = Path(private, "workbench.html")
        page.write_text(f'<!DOCTYPE html><meta http-equiv="refresh" content="0; url={url}">')
        yield page.as_uri()


def _opened(options: Options) -> tuple[Context, files.DocumentFile]:
    folder = os.getcwd()
    if options.file is None:
        return files.blank(folder)
    path = os.path.abspath(options.file)
    if not os.path.isdir(os.path.dirname(path)):
        raise ValueError(f"there is no folder {os.path.dirname(options.file)}. Make it first.")
    if path.lower().endswith(".cxt") and not os.path.lexists(path):
        return files.blank(folder, path)
    source = opening.source_of(options)
    try:
        context = opening.table_in(source, options)
    except ValueError as error:
        has_flags = options.encoding or options.frmat or opening.reading_options(options)
        if has_flags or not is_a_question(error) or not os.path.isfile(path):
            raise
        context, file = files.blank(folder)
        file.asked_for = path
        return context, file
    name = os.path.basename(path)
    return context, files.DocumentFile(folder, name, path, source, table_of(context))
