"""The workbench in a notebook. Importing this module needs the extra `widget`."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import anywidget
import traitlets

from ..context import Context
from ..errors import LimitError
from .assets import assets, joined
from .bench import Workbench


class Widget(anywidget.AnyWidget):  # type: ignore[misc]
    """A click edits the context, and an edit of the context shows here."""

    _esm = joined("notebook.js")
    _css = assets()["bench.css"]
    scene = traitlets.Dict().tag(sync=True)

    def __init__(self, context: Context) -> None:
        self._stop_watching: Callable[[], None] = lambda: None
        self._bench = Workbench(context)
        super().__init__(scene=self._bench.scene())
        self.on_msg(self._answer)
        self._stop_watching = context._store.watch(self._follow)

    def close(self) -> None:
        """Remove the widget, and stop following the context."""
        self._stop_watching()
        super().close()

    def _answer(self, widget: object, content: dict[str, Any], buffers: object) -> None:
        self._follow()
        reply = self._bench.answer(content.get("request"))
        self.scene = reply.get("scene", self.scene)
        self.send({"id": content.get("id"), "reply": reply})

    def _follow(self) -> None:
        try:
            if self._bench.follow():
                self.scene = self._bench.scene()
        except LimitError as error:
            self.send({"reply": {"message": f"This is an earlier table: {error}"}})
