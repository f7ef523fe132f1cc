"""The documents that Undo and Redo lead through, and their form in unsaved work.

There, each document has its notes, and its table as it differs from that of its neighbour on the
way to the present one: the `rows` that differ, and the `objects` that take the place of those from
`start` to `stop`. A table with other properties is stored `whole`, as a `.fcad` file in Base64.
"""

from __future__ import annotations

import base64
import json
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from ..io import fcad, saved
from ..io.source import Source
from ..live.revision import Revision
from ..live.serialization import pack
from ..model.data import TableData
from ..model.table import Table
from .differences import changed_rows
from .document import Document
from .notes import document_of, notes_of
from .requests import field, texts

_MOST_UNDONE = 200


class History:
    """Some documents in their order, of which one is the present one and one may be `saved`."""

    def __init__(self, first: Document) -> None:
        self.done = [first]
        self.undone: list[Document] = []  # the next one is last
        self.saved: Document | None = first
        self._stored: dict[tuple[Document, Document], str] = {}

    @property
    def present(self) -> Document:
        """The one that the page shows."""
        return self.done[-1]

    @property
    def is_unsaved(self) -> bool:
        """Whether the present one has other work than the saved one. A setting is no work."""
        present, saved = self.present, self.saved
        return (
            saved is None
            or present.table is not saved.table
            or present.accepted != saved.accepted
            or present.drawing.arrangement.by_hand != saved.drawing.arrangement.by_hand
        )

    def add(self, document: Document) -> None:
        """Make a document the present one."""
        self.done = [*self.done[-_MOST_UNDONE:], document]
        self.undone = []

    def stored(self) -> str:
        """Return all but the present document as JSON. Each is encoded only once."""
        sides = [
            list(pairwise([self.present, *reversed(s)])) for s in (self.done[:-1], self.undone)
        ]
        known = self._stored
        self._stored = {pair: known.get(pair) or _stored(*pair) for side in sides for pair in side}
        earlier, later = (",".join(self._stored[pair] for pair in side) for side in sides)
        every = [*self.done, *reversed(self.undone)]
        position = json.dumps(every.index(self.saved) if self.saved in every else None)
        return f'{{"earlier": [{earlier}], "later": [{later}], "saved": {position}}}'

    @classmethod
    def restored(cls, present: Document, stored: Any) -> History:
        """Return the history around a document, from what `stored` gave."""
        earlier, later = (_chain(present, field(stored, key, list)) for key in ("earlier", "later"))
        history = cls(present)
        history.done = [*reversed(earlier), present]
        history.undone = later[::-1]
        position = field(stored, "saved", int, type(None))
        history.saved = dict(enumerate([*history.done, *later])).get(position)
        return history


def text_of_table(table: Table) -> str:
    """Return a table with its scaling and its reading, as text."""
    packed = pack(Revision(replace(table, workbench=None), {}))
    return base64.b64encode(b"".join(fcad.encoded(packed))).decode()


def table_in(text: str) -> Table:
    """Return the table that `text_of_table` was given."""
    table = saved.load(Source("unsaved work", base64.b64decode(text))).table
    if table is None:
        raise ValueError("a table is missing")
    return table


def _stored(neighbour: Document, document: Document) -> str:
    known, table = neighbour.table, document.table
    step = {"notes": notes_of(document)}
    if table is known:
        return json.dumps(step)
    if table.properties.listed != known.properties.listed:
        return json.dumps(step | {"whole": text_of_table(table)})
    old, new = known.object_names, table.object_names
    start = len(old) if old == new else _shared_length(old, new)
    ending = _shared_length(old[start:][::-1], new[start:][::-1])
    objects = {"start": start, "stop": len(old) - ending, "objects": new[start : len(new) - ending]}
    rows = {name: f"{row:x}" for name, row in changed_rows(known, table).items()}
    return json.dumps({**step, **objects, "rows": rows})


def _shared_length(one: Sequence[str], other: Sequence[str]) -> int:
    """Return for how many names two lists begin alike."""
    unlike = (i for i, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(unlike, min(len(one), len(other)))


def _chain(present: Document, steps: Sequence[Any]) -> list[Document]:
    documents = [present]
    for step in steps:
        table = _table_of(step, documents[-1].table)
        documents.append(document_of(Revision(table, {}), field(step, "notes", dict)))
    return documents[1:]


def _table_of(step: Any, known: Table) -> Table:
    if "whole" in step:
        return table_in(field(step, "whole", str))
    if "rows" not in step:
        return known
    rows = dict(zip(known.object_names, known.rows.tolist(), strict=True))
    rows |= {name: int(row, 16) for name, row in field(step, "rows", dict).items()}
    objects = list(known.object_names)
    objects[field(step, "start", int) : field(step, "stop", int)] = texts(step, "objects")
    table = Table.of(TableData(objects, known.properties.listed, [rows[name] for name in objects]))
    return replace(known, objects=table.objects, rows=table.rows, last_added=0, left_out=None)
