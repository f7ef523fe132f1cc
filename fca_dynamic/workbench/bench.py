"""The workbench's memory, and the actions that the page may ask for."""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ..context import Context
from ..errors import LimitError
from ..live.revision import Revision
from ..views.basis.state import check_kind
from .document import Document
from .moment import Moment, Settings
from .scene import rows_of, scene_of

NO_PROPERTY = "(no property)"
"""The column of a table that looks empty, since a context needs one. The first name replaces it."""

_MOST_UNDONE = 500
_FARTHEST = 20_000  # points, for a dragged concept

Request = dict[str, Any]


class _Step(NamedTuple):
    """A moment, and the user's context as it was then."""

    moment: Moment
    revision: Revision


class Workbench:
    """Edits a context for the page. An action that fails is a message, and changes nothing."""

    def __init__(self, context: Context, document: Document | None = None) -> None:
        self.context = context
        self.document = document
        self._lock = threading.RLock()
        self._done = [_Step(Moment.fitting(context, Settings()), context._store.current)]
        self._undone: list[_Step] = []
        self._before: Moment | None = None
        self._version = 0
        self._is_acting = False
        self._saved_table = context._table()

    @property
    def _moment(self) -> Moment:
        return self._done[-1].moment

    @property
    def is_unsaved(self) -> bool:
        """Whether the table differs from its file."""
        return self.document is not None and self.context._table() is not self._saved_table

    def answer(self, request: Any) -> dict[str, Any]:
        """Carry out a request. The reply has a `scene`, `rows`, a `file` or a `message`."""
        with self._lock:
            self._is_acting = True
            try:
                action = _field(request, "action", str)
                if action not in _ACTIONS:
                    raise ValueError(f"there is no action {action!r}")
                if action != "show" and _field(request, "version", int) != self._version:
                    message = "The table was changed elsewhere. This is how it is now."
                    return {"scene": self.scene(), "message": message}
                return _ACTIONS[action](self, request) or {"scene": self.scene()}
            except (KeyError, LimitError, OSError, TypeError, ValueError) as error:
                return {"message": str(error.args[-1])}
            finally:
                self._is_acting = False

    def scene(self) -> dict[str, Any]:
        """Return all that the page shows."""
        scene = scene_of(self._moment, self._before)
        if self._is_blank():
            scene["properties"] = []
            scene["diagram"].update(title="", concepts=[], edges=[], labels=[])
            scene["basis"].update(title="", change="", listed=[], went=[])
        return scene | {
            "version": self._version,
            "canUndo": len(self._done) > 1,
            "canRedo": bool(self._undone),
            "file": self.document and self.document.name,
            "isUnsaved": self.is_unsaved,
        }

    def follow(self) -> bool:
        """Catch up with an edit that Python has made, and return whether there was one."""
        with self._lock:
            if self._is_acting or self.context._table() is self._done[-1].revision.table:
                return False
            moment = self._moment
            self._step(
                moment.followed_by(Moment.fitting(self.context, moment.settings, moment.diagram))
            )
            return True

    def _is_blank(self) -> bool:
        return self.context.properties == (NO_PROPERTY,)

    def _step(self, moment: Moment) -> None:
        self._before = self._moment
        self._done = [*self._done[-_MOST_UNDONE:], _Step(moment, self.context._store.current)]
        self._undone = []
        self._version += 1

    def _edit(self, edit: Callable[[Context], object]) -> None:
        moment = self._moment.edited(edit)
        edit(self.context)
        self._step(moment)

    # The table

    def _toggle(self, request: Request) -> None:
        name = _item(request, "object", self.context.objects)
        column = _item(request, "property", self.context.properties)
        cross = column not in self.context.intension([name])
        self._edit(lambda context: context.set_cell(name, column, cross))

    def _add_object(self, request: Request) -> None:
        self._edit(lambda context: context.add_object(_name(request)))

    def _add_property(self, request: Request) -> None:
        if self._is_blank():
            self._edit(lambda context: context.rename_property(NO_PROPERTY, _name(request)))
        else:
            self._edit(lambda context: context.add_property(_name(request)))

    def _rename_object(self, request: Request) -> None:
        old = _item(request, "position", self.context.objects)
        self._edit(lambda context: context.rename_object(old, _name(request)))

    def _rename_property(self, request: Request) -> None:
        old = _item(request, "position", self.context.properties)
        new = _name(request)
        accepted = tuple(
            type(one)(*(tuple(new if name == old else name for name in side) for side in one))
            for one in self._moment.accepted
        )
        moment = self._moment.edited(lambda context: context.rename_property(old, new))
        self.context.rename_property(old, new)
        self._step(replace(moment, accepted=accepted))
        self._before = None  # a new name is no change of the concepts or the implications

    def _remove_object(self, request: Request) -> None:
        name = _item(request, "position", self.context.objects)
        self._edit(lambda context: context.remove_object(name))

    def _remove_property(self, request: Request) -> None:
        name = _item(request, "position", self.context.properties)
        self._edit(lambda context: context.remove_property(name))

    def _undo(self, request: Request) -> None:
        if len(self._done) > 1:
            self._return_to(self._done[-2])
            self._undone.append(self._done.pop())

    def _redo(self, request: Request) -> None:
        if self._undone:
            self._return_to(self._undone[-1])
            self._done.append(self._undone.pop())

    def _return_to(self, step: _Step) -> None:
        self.context._store.return_to(step.revision)
        self._before = self._moment
        self._version += 1

    # What is shown

    def _choose(self, request: Request) -> None:
        moment = self._moment
        settings = Settings(
            check_kind(_field(request, "kind", str)),
            _field(request, "support", int),
            _field(request, "hidesUnsupported", bool),
        )
        self._step(moment.followed_by(Moment.of(self.context, settings, moment.diagram)))

    def _move(self, request: Request) -> None:
        diagram = self._moment.diagram
        concept = _item(request, "concept", range(len(diagram.positions)))
        place = _field(request, "x", int), _field(request, "y", int)
        if max(map(abs, place)) > _FARTHEST:
            raise ValueError("that place is too far from the diagram")
        x, y = (round(coordinate / diagram._picture.scale) for coordinate in place)
        self._step(replace(self._moment, diagram=diagram._moved(concept, x, y)))

    def _tidy(self, request: Request) -> None:
        self._step(replace(self._moment, diagram=self._moment.lattice.diagram()))

    def _rows(self, request: Request) -> dict[str, Any]:
        start = _item(request, "start", range(self.context.shape.objects))
        return {"rows": rows_of(self.context, start)}

    # Exploration

    def _explore(self, request: Request) -> None:
        self._require_a_property()
        moment = replace(self._moment, is_exploring=not self._moment.is_exploring)
        if moment.is_exploring:
            moment.question()  # it may be beyond the limit, and then nothing changes
        self._step(moment)

    def _accept(self, request: Request) -> None:
        moment = self._moment
        self._step(replace(moment, accepted=(*moment.accepted, self._question())))

    def _refute(self, request: Request) -> None:
        self._question()
        properties = self.context.properties
        row = [_item({"cross": a}, "cross", properties) for a in _field(request, "crosses", list)]
        self._moment.question((_name(request), row))
        self._edit(lambda context: context.add_object(_name(request), row))

    def _question(self) -> Any:
        question = self._moment.question()
        if question is None:
            raise ValueError("no question is left")
        return question

    # Files

    def _export(self, request: Request) -> dict[str, Any]:
        self._require_a_property()
        frmat = _field(request, "format", str)
        if frmat in ("svg", "tikz"):
            name = "lattice.svg" if frmat == "svg" else "lattice.tex"
            return {"file": {"name": name, "text": self._moment.diagram.tostring(frmat)}}
        if frmat not in ("cxt", "csv"):
            raise ValueError(f"there is no export as {frmat!r}")
        return {"file": {"name": f"table.{frmat}", "text": self.context.tostring(frmat)}}

    def _save(self, request: Request) -> None:
        self._require_a_property()
        if self.document is None:
            raise ValueError("In a notebook, save with context.tofile or context.save.")
        self.document.save(self.context)
        self._saved_table = self.context._table()

    def _require_a_property(self) -> None:
        if self._is_blank():
            raise ValueError("Add a property first.")


_ACTIONS: dict[str, Callable[[Workbench, Request], dict[str, Any] | None]] = {
    "show": lambda bench, request: None,
    "toggle": Workbench._toggle,
    "add object": Workbench._add_object,
    "add property": Workbench._add_property,
    "rename object": Workbench._rename_object,
    "rename property": Workbench._rename_property,
    "remove object": Workbench._remove_object,
    "remove property": Workbench._remove_property,
    "undo": Workbench._undo,
    "redo": Workbench._redo,
    "choose": Workbench._choose,
    "move": Workbench._move,
    "tidy": Workbench._tidy,
    "rows": Workbench._rows,
    "explore": Workbench._explore,
    "accept": Workbench._accept,
    "refute": Workbench._refute,
    "export": Workbench._export,
    "save": Workbench._save,
}


def _field(request: Any, key: str, kind: type) -> Any:
    if not isinstance(request, dict) or type(request.get(key)) is not kind:
        raise TypeError(f"the request needs {key!r} as {kind.__name__}")
    return request[key]


def _item(request: Request, key: str, items: Sequence[Any]) -> Any:
    position = _field(request, key, int)
    if not 0 <= position < len(items):
        raise ValueError(f"there is no {key} {position}")
    return items[position]


def _name(request: Request) -> str:
    name: str = _field(request, "name", str).strip()
    if not name or not name.isprintable():
        raise ValueError("A name needs a letter, and may hold nothing invisible.")
    return name
