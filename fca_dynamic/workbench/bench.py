"""The workbench's history, and its answers to the requests of the page."""

from __future__ import annotations

import base64
import os
import threading
import warnings
from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple

from ..context import Context
from ..errors import FormatError, LimitError
from ..io.source import Source
from ..live.revision import Revision
from ..model.notation import join_names
from . import actions, files, queries
from .actions import Outcome
from .document import MOST_LISTED, Document
from .files import DocumentFile
from .requests import Request, field
from .scene import question_of, scene_of

_MOST_UNDONE = 500
_REMEMBERED_REQUESTS = 1000


class _Step(NamedTuple):
    """A document, the user's context as it was then, and where the table was changed for it."""

    document: Document
    revision: Revision
    focus: dict[str, str] | None = None


class Workbench:
    """Edits a context for the page. A request that fails is a message, and changes nothing."""

    def __init__(self, context: Context, file: DocumentFile | None = None) -> None:
        self.version = 0
        self._lock = threading.RLock()
        self._seen: deque[str] = deque(maxlen=_REMEMBERED_REQUESTS)
        self._start(context, file)

    def _start(self, context: Context, file: DocumentFile | None) -> None:
        document, problem = file.document_of(context) if file else (Document.of(context), "")
        self.context = context
        self.file = file
        self._done = [_Step(document, context._store.current)]
        self._undone: list[_Step] = []
        self._before: Document | None = None  # the document before the last edit of the table
        self._saved: Document | None = document
        self._is_exploring = False
        self._problem = problem

    @property
    def document(self) -> Document:
        """The present one."""
        return self._done[-1].document

    @property
    def is_unsaved(self) -> bool:
        """Whether the document differs from its file."""
        return self.file is not None and self.document is not self._saved

    def answer(self, request: Any) -> dict[str, Any]:
        """Carry out a request, unless one with its id has been. The reply has what the page needs.

        That is a `scene` or the answer to a query, and perhaps a `notice` or an error's `message`.
        """
        with self._lock, warnings.catch_warnings(record=True) as doubts:
            warnings.simplefilter("always", UserWarning)
            try:
                reply = self._carry_out(request)
            except (KeyError, LimitError, OSError, TypeError, ValueError) as error:
                reply = {
                    "message": _message_of(error),
                    "exists": isinstance(error, FileExistsError),
                }
                reply["scene"] = self.scene()
            notices = [reply.get("notice"), *(str(doubt.message) for doubt in doubts)]
            return reply | {"notice": " ".join(filter(None, notices))}

    def _carry_out(self, request: Any) -> dict[str, Any]:
        action = field(request, "action", str)
        self._follow()
        if action in queries.QUERIES:
            return queries.QUERIES[action](self.document, request)
        if action == "show" or field(request, "id", str) in self._seen:
            return {"scene": self.scene()}
        if action in actions.ACTIONS:
            reply = self._apply(actions.ACTIONS[action](self.document, request))
        elif action in _COMMANDS:
            reply = _COMMANDS[action](self, request)
        else:
            raise ValueError(f"there is no action {action!r}")
        self._seen.append(request["id"])
        self.version += 1
        self._keep_safe()
        return reply | {"scene": self.scene()}

    def scene(self) -> dict[str, Any]:
        """Return all that the page shows."""
        file = self.file
        return scene_of(self.document, self._before) | {
            "version": self.version,
            "canUndo": len(self._done) > 1,
            "canRedo": bool(self._undone),
            "exploration": self._exploration(),
            "file": file
            and {"name": file.name, "hasPath": bool(file.path), "offers": list(file.offers())},
            "isUnsaved": self.is_unsaved,
            "problem": self._problem,
        }

    def _exploration(self) -> dict[str, Any] | None:
        if not self._is_exploring or self.document.is_blank:
            return None
        try:
            return question_of(self.document)
        except LimitError:
            text = f"This table has too many implications to explore: over {MOST_LISTED:,}."
            return {"text": text, "accepted": "", "question": None}

    # The history

    def _follow(self) -> None:
        """Catch up with the edits that Python has made."""
        if self.context._table() is not self._done[-1].revision.table:
            earlier = self.document
            later = Document.of(self.context, earlier.settings, earlier.diagram, earlier.accepted)
            self._step(later)
            self.version += 1

    def _apply(self, outcome: Outcome) -> dict[str, Any]:
        earlier = self.document
        if outcome.edit:
            outcome.edit(self.context)
        later = outcome.document
        if self.context.properties != later.context.properties:  # a category has lost its records
            later = Document.of(self.context, later.settings, later.diagram, later.accepted)
        self._step(later, outcome.focus)
        return {"focus": outcome.focus, "notice": _consequences(earlier, later)}

    def _step(self, document: Document, focus: dict[str, str] | None = None) -> None:
        self._compare(document, self.context._table() is not self._done[-1].revision.table)
        step = _Step(document, self.context._store.current, focus)
        self._done = [*self._done[-_MOST_UNDONE:], step]
        self._undone = []

    def _compare(self, later: Document, has_another_table: bool) -> None:
        """Note what a later document is compared with. A new name changes no concept or rule."""
        earlier = self.document
        old, new = earlier.context.properties, later.context.properties
        is_renamed = len(old) == len(new) and old != new
        if later.settings != earlier.settings or is_renamed:
            self._before = None
        elif has_another_table:
            self._before = earlier

    def _undo(self, request: Request) -> dict[str, Any]:
        if len(self._done) < 2:
            return {}
        self._return_to(self._done[-2])
        self._undone.append(self._done.pop())
        return {"focus": self._undone[-1].focus}

    def _redo(self, request: Request) -> dict[str, Any]:
        if not self._undone:
            return {}
        self._return_to(self._undone[-1])
        self._done.append(self._undone.pop())
        return {"focus": self._done[-1].focus}

    def _return_to(self, step: _Step) -> None:
        has_another_table = step.revision.table is not self.context._table()
        if has_another_table:
            self.context._store.return_to(step.revision)
        self._compare(step.document, has_another_table)

    def _explore(self, request: Request) -> dict[str, Any]:
        actions.require_a_property(self.document)
        self._is_exploring = field(request, "on", bool)
        return {}

    # Files

    def _keep_safe(self) -> None:
        """Keep unsaved work on disk, where it outlives the server however that ends."""
        if self.file is None:
            return
        try:
            if self.is_unsaved:
                self.file.rescue(self.context, self.document)
            else:
                self.file.forget_rescue()
        except OSError as error:
            warnings.warn(f"Unsaved work cannot be kept ({error.strerror}). Save it.", stacklevel=1)

    def _own_file(self) -> DocumentFile:
        if self.file is None:
            raise ValueError("In a notebook, use load, context.tofile and context.save.")
        return self.file

    def _new(self, request: Request) -> dict[str, Any]:
        self._start(*files.blank(self._own_file().folder))
        return {"isAnother": True}

    def _open(self, request: Request) -> dict[str, Any]:
        data = base64.b64decode(field(request, "content", str), validate=True)
        name = field(request, "name", str)
        try:
            self._start(*files.uploaded(self._own_file().folder, name, data))
        except FormatError as error:
            way = "Options for reading are flags of the command: fca-dynamic edit FILE --help"
            raise ValueError(f"{str(error).rstrip('.')}. {way}") from None
        return {"isAnother": True}

    def _save(self, request: Request) -> dict[str, Any]:
        actions.require_a_property(self.document)
        file = self._own_file()
        if "name" in request:
            name = field(request, "name", str).strip()
            notice = file.save_as(name, self.context, self.document, request.get("replace") is True)
        else:
            notice = file.save(self.context, self.document)
        self._saved = self.document
        self._problem = ""
        return {"notice": notice}

    def _offered(self, request: Request) -> str:
        path = self._own_file().offers().get(field(request, "name", str))
        if path is None:
            raise ValueError("That file is no longer there.")
        return path

    def _take_up(self, request: Request) -> dict[str, Any]:
        """Open an edited copy, or go on with unsaved work."""
        path = self._offered(request)
        context, file = files.opened(self._own_file().folder, Source.of_file(path), path)
        if files.is_rescued(file.name):
            self._restore(context, file)
            os.remove(path)
        else:
            self._start(context, file)
        return {"isAnother": True}

    def _restore(self, context: Context, rescued: DocumentFile) -> None:
        """Go on with unsaved work. It has no file yet, unless it began from the open one."""
        document, problem = rescued.document_of(context)
        if problem:
            raise ValueError(f"{rescued.name} is damaged, or of a later release. Try Open.")
        if not self._own_file().is_origin_of(rescued.name, context):
            self._start(*files.blank(self._own_file().folder))
            self._own_file().name = f"{files.stem_of_rescued(rescued.name)}.fcad"
            cause = "This work is of another file, or its file has changed since."
            warnings.warn(f"{cause} Save will ask for a name.", stacklevel=1)
        self.context._store.return_to(context._store.current)
        self._step(document)
        self._before = None
        self._own_file().leave_rescue()
        self._own_file().rescue(self.context, document)

    def _discard(self, request: Request) -> dict[str, Any]:
        path = self._offered(request)
        if not files.is_rescued(os.path.basename(path)):
            raise ValueError("Only unsaved work can be discarded.")
        os.remove(path)
        return {}


_COMMANDS: dict[str, Callable[[Workbench, Request], dict[str, Any]]] = {
    "undo": Workbench._undo,
    "redo": Workbench._redo,
    "explore": Workbench._explore,
    "new": Workbench._new,
    "open": Workbench._open,
    "save": Workbench._save,
    "take up": Workbench._take_up,
    "discard": Workbench._discard,
}


def _message_of(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename2 or error.filename}: {error.strerror}"
    return str(error.args[-1])


def _consequences(earlier: Document, later: Document) -> str:
    """Say what an edit has done that the user may not have meant."""
    for one, objects in later.refuted.items():
        if one not in earlier.refuted:
            rule = f"{join_names(one.premise) or '∅'} → {join_names(one.conclusions)}"
            return f"“{objects[0]}” contradicts {rule}, which you accepted. It is set aside."
    is_cut = later.shown_support > later.settings.diagram_support
    if is_cut and earlier.shown_support == earlier.settings.diagram_support:
        return "The lattice is now too large to draw, so the diagram has only its largest concepts."
    return ""
