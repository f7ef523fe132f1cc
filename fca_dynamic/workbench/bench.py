"""The workbench's answers to the requests of the page."""

from __future__ import annotations

import base64
import os
import threading
import warnings
import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from ..context import Context
from ..context.revisions import return_to, revision_of, table_of
from ..display.plain import without_code
from ..errors import FormatError, LimitError
from ..io.files import SAVED_MAGIC
from ..io.source import Source
from . import actions, files, queries
from .document import Document
from .figures import Figures
from .files import DocumentFile, NeedsAName
from .history import History
from .offers import UNSAVED, Offer, offers_for
from .opening import preview_of, words_for_crosses
from .pasting import paste, paste_new
from .requests import Request, existing, field, texts
from .rescue import Rescue, is_unsaved_work
from .scene import question_of, scene_of, scene_of_figures
from .selection import selected
from .steps import consequences, step_between

_REMEMBERED_REQUESTS = 1000
_OF_NO_DOCUMENT = ("new", "open", "restore", "discard")
_REFUSALS = (ImportError, KeyError, LimitError, OSError, TypeError, ValueError)

Reply = dict[str, Any]


class Workbench:
    """Edits a context for the page. A request that fails is a message, and changes nothing.

    Changes take turns under one lock, and figures under another, so no change waits for them.
    """

    def __init__(self, context: Context, file: DocumentFile | None = None) -> None:
        self.version = 0
        self.file: DocumentFile | None = None
        self._changing = threading.RLock()
        self._computing = threading.Lock()
        self._replies: dict[tuple[str, ...], list[Reply]] = {}  # by the ids of their changes
        self._openings = 0
        self._figures: tuple[int, Figures] | None = None  # after the opening that they are of
        self._danger = ""  # why the unsaved work is not on disk
        self._is_closed = False
        self._begin(context, file, {})

    def _begin(self, context: Context, file: DocumentFile | None, settings: dict[str, str]) -> None:
        """Begin with a table. A file of unsaved work is restored or, if that fails, kept anew."""
        rescued = file.path if file and file.path and is_unsaved_work(file.path) else None
        if file and rescued:
            with suppress(OSError, ValueError):
                return self._go_on_with(Rescue(rescued), file.folder)
        first, problem = (
            file.document_of(context) if file else (Document.of(revision_of(context)), "")
        )
        history = History(replace(first, settings=first.settings.changed(settings)))
        self._start(context, file, history, problem)
        if rescued:  # whoever is using that file may delete it
            history.saved = None
            self._keep_safe()

    def _start(
        self, context: Context, file: DocumentFile | None, history: History, problem: str = ""
    ) -> None:
        if self.file:
            self.file.leave_rescue()
        self.context = context
        self.file = file
        self._history = history
        self._openings += 1
        self._is_exploring = False
        self._problem = problem

    def close(self) -> str | None:
        """Leave any unsaved work on disk, and return its path."""
        with self._changing:
            self._keep_safe()
            self._is_closed = True
            if self._danger:
                raise ValueError(self._danger)
            if self.file is None or self.file.rescue is None:
                return None
            path = self.file.rescue.path
            self.file.leave_rescue()
            return path

    @property
    def document(self) -> Document:
        """The present one."""
        return self._history.present

    @property
    def is_unsaved(self) -> bool:
        """Whether the document differs from its file."""
        return self.file is not None and self._history.is_unsaved

    # Requests

    def answer(self, request: Any) -> Reply:
        """Answer a request. A reply may have a `scene`, a `notice` and an error's `message`.

        The action `change` has some `changes`. It is answered once they are on disk, with their
        `replies` and the scene of the table. One change may also come by itself. The action `show`
        gives the figures too.
        """
        try:
            action = field(request, "action", str)
            if action == "change":
                return self._change(field(request, "changes", list))
            if action == "show":
                return self._show(request)
            if action in queries.OF_THE_FIGURES:
                figures, _ = self._latest_figures()
                query = partial(queries.OF_THE_FIGURES[action], figures, request)
                # Only a picture has warnings, and a long list must not hold up the changes.
                return self._noting(query) if request.get("part") == "lattice" else query()
            if action in queries.OF_THE_TABLE:
                return queries.OF_THE_TABLE[action](self.document, request)
            if action == "preview":
                return self._noting(lambda: self._preview(request))
            made = self._change([request])
            return {**made["replies"][0], "scene": made["scene"]}
        except _REFUSALS as error:
            return {"message": _message_of(error)}

    def _noting(self, work: Callable[[], Reply]) -> Reply:
        """Return the reply of some work, with its warnings as a notice, or else its refusal."""
        with self._changing, warnings.catch_warnings(record=True) as doubts:
            warnings.simplefilter("always", UserWarning)
            try:
                reply = work()
            except _REFUSALS as error:
                return {"message": _message_of(error), "exists": isinstance(error, FileExistsError)}
        notices = [reply.get("notice"), *(without_code(str(doubt.message)) for doubt in doubts)]
        return reply | {"notice": " ".join(filter(None, notices))}

    def _change(self, changes: list[Any]) -> Reply:
        """Make some changes, unless the page has only sent them again because a reply was lost."""
        key = tuple(field(change, "id", str) for change in changes)
        with self._changing:
            self._follow()
            version = self.version
            if key not in self._replies:
                carry_out = partial(self._carry_out, self._openings)
                self._replies[key] = [self._noting(partial(carry_out, one)) for one in changes]
            replies = self._replies[key]
            if len(self._replies) > _REMEMBERED_REQUESTS:
                del self._replies[next(iter(self._replies))]
            if self.version != version or self._danger:
                self._keep_safe()
            return {"replies": replies, "scene": self._scene()}

    def _carry_out(self, opening: int, request: Request) -> Reply:
        """Make a change that is meant for some `opening`, unless it names another."""
        action = field(request, "action", str)
        if action not in _OF_NO_DOCUMENT and request.get("opening", opening) != self._openings:
            raise ValueError("Another table was opened meanwhile, so that change was not made.")
        if action in _COMMANDS:
            reply = _COMMANDS[action](self, request)
        elif action in actions.EDITS:
            actions.EDITS[action](self.context, request)
            reply = self._follow()
        elif action in actions.CHOICES:
            self._history.add(actions.CHOICES[action](self.document, request))
            reply = {}
        else:
            raise ValueError(f"there is no action {action!r}")
        self.version += 1
        return reply

    # What the page shows

    def _scene(self) -> Reply:
        file = self.file
        found = offers_for(file) if file else {}
        offers = [[name, offer.kind, offer.time] for name, offer in found.items()]
        return scene_of(self.document) | {
            "version": self.version,
            "opening": self._openings,
            "canUndo": len(self._history.done) > 1,
            "canRedo": bool(self._history.undone),
            "isExploring": self._is_exploring and not self.document.is_blank,
            "file": file and {"name": file.name, "offers": offers},
            "isUnsaved": self.is_unsaved,
            "isInDanger": bool(self._danger),
            "problem": self._danger or self._problem,
        }

    def _show(self, request: Request) -> Reply:
        """Return the whole scene, unless the page has `drawn` it, and what its `selection` is."""
        figures, scene = self._latest_figures()
        reply: Reply = {"selected": None}
        if request.get("drawn") != scene["version"]:
            exploration = question_of(figures) if scene["isExploring"] else None
            reply["scene"] = scene | scene_of_figures(figures) | {"exploration": exploration}
            reply["scene"]["list"]["table"] = id(figures.document.table)  # for its later pages
        if selection := field(request, "selection", dict, type(None)):
            concluded = texts(selection, "concluded") if "concluded" in selection else None
            reply["selected"] = selected(figures, texts(selection, "needed"), concluded)
        return reply

    def _latest_figures(self) -> tuple[Figures, Reply]:
        """Return the figures of the present document, and its scene. Earlier ones are skipped."""
        with self._computing:
            with self._changing:
                self._follow()
                document, scene = self.document, self._scene()
            opening, earlier = self._figures or (None, None)
            earlier = earlier if opening == scene["opening"] else None
            if earlier and earlier.document is document:
                return earlier, scene
            figures = Figures.of(document, earlier)
            self._figures = scene["opening"], figures
            arrangement = document.drawing.arrangement
            _ = figures.layout.picture
            with self._changing:
                if document is self.document and document.drawing.arrangement != arrangement:
                    self._keep_safe()
            return figures, scene

    # The history

    def _follow(self) -> Reply:
        """Make a step of whatever has been done to the context, on the page or in Python."""
        earlier = self.document
        if table_of(self.context) is earlier.table:
            return {}
        later = earlier.with_revision(revision_of(self.context))
        self._history.add(later)
        self.version += 1
        focus = step_between(earlier, later).place_in(later.table)
        return {"focus": focus, "notice": consequences(earlier, later)}

    def _refute(self, request: Request) -> Reply:
        actions.refute(self.context, self.document, request)
        return self._follow()

    def _paste(self, request: Request) -> Reply:
        context, settings = self.context, self.document.settings
        text, words = field(request, "text", str), (settings.no_cross, settings.cross)
        if "new" in request:
            paste_new(context, text, field(request, "new", str), words)
        elif "object" in request and "property" in request:
            row = existing(field(request, "object", str), context.objects, "object")
            column = existing(field(request, "property", str), context.properties, "property")
            paste(context, text, (row, column), words)
        else:
            paste(context, text, None, words)
        return self._follow()

    def _undo(self, request: Request) -> Reply:
        history = self._history
        if len(history.done) < 2:
            return {}
        reply = self._go_to(history.done[-2], "Undone", *history.done[-2:])
        history.undone.append(history.done.pop())
        return reply

    def _redo(self, request: Request) -> Reply:
        history = self._history
        if not history.undone:
            return {}
        reply = self._go_to(history.undone[-1], "Redone", history.present, history.undone[-1])
        history.done.append(history.undone.pop())
        return reply

    def _go_to(self, wanted: Document, verb: str, earlier: Document, later: Document) -> Reply:
        if wanted.table is not table_of(self.context):
            return_to(self.context, wanted.revision)
        step = step_between(earlier, later)
        return {"focus": step.place_in(wanted.table), "notice": f"{verb}: {step.words}."}

    def _explore(self, request: Request) -> Reply:
        actions.require_a_property(self.document)
        self._is_exploring = field(request, "on", bool)
        return {}

    # Files

    def _keep_safe(self) -> None:
        """Keep unsaved work on disk. What was undone stays there too, for Redo."""
        file = self.file
        self._danger = ""
        try:
            if self._is_closed:
                self._danger = "The workbench has ended, and keeps no more changes."
            elif file and (self.is_unsaved or (file.rescue and self._history.undone)):
                file.keep_safe(self._history)
            elif file:
                file.forget_rescue()
        except OSError as error:
            self._danger = f"Unsaved work cannot be kept on disk ({error.strerror})."

    def _own_file(self) -> DocumentFile:
        if self.file is None:
            raise ValueError("A widget has no file.")
        return self.file

    def _folder_to_go_on_in(self) -> str:
        """Return the server's folder, once the present work is safe to leave."""
        self._keep_safe()
        if self._danger:
            raise ValueError(f"{self._danger} Save it first.")
        return self._own_file().folder

    def _new(self, request: Request) -> Reply:
        self._begin(*files.blank(self._folder_to_go_on_in()), {})
        return {}

    def _offer(self, request: Request) -> Offer:
        offer = offers_for(self._own_file()).get(field(request, "name", str))
        if offer is None:
            raise ValueError("That file is no longer there, or another workbench is using it.")
        return offer

    def _to_open(self, request: Request) -> tuple[str, str | None, bytes]:
        """Return the name, any path and the content of an upload, or else of an offered file."""
        if "content" not in request:
            path = self._offer(request).path
            return os.path.basename(path), path, Path(path).read_bytes()
        data = base64.b64decode(field(request, "content", str), validate=True)
        folder = self._own_file().folder
        return *files.place_of_upload(folder, field(request, "name", str), data), data

    def _preview(self, request: Request) -> Reply:
        name, _, data = self._to_open(request)
        return {"preview": preview_of(name, data, field(request, "answers", dict))}

    def _open(self, request: Request) -> Reply:
        """Open a file by some `answers`, or else reply with the questions about it."""
        name, path, data = self._to_open(request)
        answers = field(request, "answers", dict, type(None)) or {}
        folder = self._folder_to_go_on_in()
        try:
            opened = files.opened(folder, Source.of_bytes(name, data), path, answers)
        except _REFUSALS:
            if data.startswith(SAVED_MAGIC):
                raise
            return {"preview": preview_of(name, data, answers)}
        self._begin(*opened, words_for_crosses(name, data, answers))
        return {}

    def _save(self, request: Request) -> Reply:
        actions.require_a_property(self.document)
        file = self._own_file()
        try:
            if "name" in request:
                name = field(request, "name", str).strip()
                may_replace = request.get("replace") is True
                notice = file.save_as(name, self.context, self.document, may_replace)
            else:
                notice = file.save(self.context, self.document)
        except NeedsAName as reason:
            return self._propose(request) | {"message": str(reason)}
        self._history.saved = self.document
        self._problem = ""
        return {"notice": notice}

    def _propose(self, request: Request) -> Reply:
        actions.require_a_property(self.document)
        return {"proposal": self._own_file().proposal(self.document.table)}

    def _unsaved_work(self, request: Request) -> Rescue:
        offer = self._offer(request)
        if offer.kind != UNSAVED:
            raise ValueError("That file is no unsaved work.")
        return Rescue(offer.path)

    def _restore(self, request: Request) -> Reply:
        folder = self._folder_to_go_on_in()
        self._go_on_with(self._unsaved_work(request), folder)
        return {}

    def _go_on_with(self, rescue: Rescue, folder: str) -> None:
        """Go on with unsaved work: in its file, with its history, and in the same place on disk."""
        try:
            history, origin = rescue.read()
            context, file = files.restored(folder, rescue, origin, history.present.table)
            return_to(context, history.present.revision)
        except (*_REFUSALS, zlib.error):
            rescue.release()
            name = os.path.basename(rescue.path)
            raise ValueError(f"“{name}” is damaged, or of a later release. Try Open.") from None
        if file.path is None:
            history.saved = None
            file.as_private_as = rescue.path
        file.rescue = rescue
        self._start(context, file, history)

    def _discard(self, request: Request) -> Reply:
        self._unsaved_work(request).delete()
        return {}


_COMMANDS: dict[str, Callable[[Workbench, Request], Reply]] = {
    "refute": Workbench._refute,
    "paste": Workbench._paste,
    "undo": Workbench._undo,
    "redo": Workbench._redo,
    "explore": Workbench._explore,
    "new": Workbench._new,
    "open": Workbench._open,
    "save": Workbench._save,
    "propose": Workbench._propose,
    "restore": Workbench._restore,
    "discard": Workbench._discard,
}


def _message_of(error: Exception) -> str:
    if isinstance(error, LimitError):
        return "A view that is attached to this table would grow too large, so nothing was changed."
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename2 or error.filename}: {without_code(str(error.strerror))}"
    message = str(error.args[-1])
    if isinstance(error, FormatError):
        name, _, cause = message.partition(": ")
        return f"{name}: {without_code(cause) or 'it cannot be read.'}"
    return message
