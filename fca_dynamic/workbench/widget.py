"""The workbench in a notebook. Importing this module needs the extra `widget`."""

from __future__ import annotations

from typing import Any

import anywidget
import traitlets

from ..context import Context
from ..context.revisions import companion_of, watch
from .assets import assets, joined
from .bench import Workbench


class _Shared:
    """The one workbench of a context, and the widgets that have yet to hear of its next change.

    An edit in Python costs no more than a word to those. Each asks for the new scene when the
    kernel is idle again, and only if it is still on the page.
    """

    def __init__(self, context: Context) -> None:
        self.bench = Workbench(context)
        self.waiting: set[Widget] = set()
        watch(context, self.announce)

    def announce(self) -> None:
        while self.waiting:
            self.waiting.pop().send({"changed": True})


class Widget(anywidget.AnyWidget):  # type: ignore[misc]
    """A click edits the context, and an edit of the context shows here."""

    _esm = joined("notebook.js")
    _css = assets()["bench.css"]
    scene = traitlets.Dict().tag(sync=True)
    """The last whole scene, for a new view of the widget and for a stored notebook."""

    def __init__(self, context: Context) -> None:
        self._shared = companion_of(context, _Shared)
        super().__init__(scene=self._shared.bench.answer({"action": "show"})["scene"])
        self.on_msg(self._answer)

    def close(self) -> None:
        """Remove the widget, and stop following the context."""
        if hasattr(self, "_shared"):
            self._shared.waiting.discard(self)
        super().close()

    def _answer(self, widget: object, request: dict[str, Any], buffers: object) -> None:
        shared = self._shared
        version = shared.bench.version
        shared.waiting.discard(self)
        reply = shared.bench.answer(request)
        if shared.bench.version != version:
            shared.announce()
        if "diagram" in reply.get("scene", {}):
            self.scene = reply["scene"]
        if shared.bench.version != reply.get("scene", {}).get("version", version):
            self.send({"changed": True})
        shared.waiting.add(self)
        self.send({"id": request.get("id"), "reply": reply})
