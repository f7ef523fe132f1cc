"""Say what a step of the history has changed, and where. It may have been made in Python."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..kernel.bits import members
from ..model.notation import counted
from ..model.table import Table
from .accepted import written
from .differences import changed_rows, only_in
from .document import NO_PROPERTY, Document

_MOST_NAMED = 3


class Step(NamedTuple):
    """A change in words, with the names of the object and the property that it is about."""

    words: str
    object: str | None = None
    property: str | None = None

    def place_in(self, table: Table) -> dict[str, int]:
        """Return its row and its column, as far as a table has them."""
        wanted = {
            "row": (self.object, table.object_names),
            "column": (self.property, table.properties.listed),
        }
        return {key: names.index(name) for key, (name, names) in wanted.items() if name in names}


def step_between(earlier: Document, later: Document) -> Step:
    """Return what has made one document of another."""
    if earlier.table is not later.table:
        return _edit_between(earlier.table, later.table)
    for verb, fewer, more in ("accepting", earlier, later), ("withdrawing", later, earlier):
        for one in more.accepted:
            if one not in fewer.accepted:
                return Step(f"{verb} {written(one)}")
    is_moved = earlier.settings == later.settings
    return Step("arranging the diagram" if is_moved else "choosing what is shown")


def _edit_between(earlier: Table, later: Table) -> Step:
    objects = _names_between(earlier.object_names, later.object_names, "object")
    properties = _names_between(earlier.properties.listed, later.properties.listed, "property")
    if objects[0] or properties[0]:
        words = ", and ".join(filter(None, [objects[0], properties[0]]))
        return Step(words, objects[1], properties[1])
    rows = changed_rows(earlier, later).items()
    cells = [(name, a) for name, row in rows for a in members(row ^ earlier.row(name))]
    if not cells:
        return Step("an edit that changed no cell")
    name, a = cells[0]
    column = later.properties.listed[a]
    what = f"“{name}” / “{column}”" if len(cells) == 1 else counted(len(cells), "cell")
    return Step(f"toggling {what}", name, column)


def _names_between(old: Sequence[str], new: Sequence[str], noun: str) -> tuple[str, str | None]:
    """Say which names came and went, and return the last of them too."""
    came = [name for name in only_in(new, old) if name != NO_PROPERTY]
    went = [name for name in only_in(old, new) if name != NO_PROPERTY]
    if len(came) == len(went) == 1 and new.index(came[0]) == old.index(went[0]):
        return f"putting “{came[0]}” in the place of “{went[0]}”", came[0]
    phrases = [
        f"{verb} {_some(names, noun)}"
        for verb, names in (("removing", went), ("adding", came))
        if names
    ]
    return " and ".join(phrases), next(reversed(came or went), None)


def _some(names: Sequence[str], noun: str) -> str:
    if len(names) > _MOST_NAMED:
        return counted(len(names), noun)
    return ", ".join(f"“{name}”" for name in names)


def consequences(earlier: Document, later: Document) -> str:
    """Say what an edit of the table has done to the accepted implications."""
    if earlier.table is later.table:
        return ""
    if len(later.context.properties) < len(earlier.context.properties):
        lost = [one for one in earlier.accepted if one not in later.accepted]
        rest = [one for one in later.accepted if one not in earlier.accepted]
        if lost:
            return (
                f"{counted(len(lost), 'accepted implication')} named what was removed. What "
                f"follows for the other properties is kept: {counted(len(rest), 'implication')}."
            )
    for one, objects in later.refuted.items():
        if one in earlier.standing:
            return (
                f"“{objects[0]}” contradicts {written(one)}, which you accepted. It is set aside."
            )
    return ""
