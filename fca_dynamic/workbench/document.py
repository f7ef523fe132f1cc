"""The user's work at one moment: a table, its arrangement, the accepted implications, settings."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..caching import cached
from ..context import Context
from ..context.records import violations
from ..context.revisions import context_of
from ..live.revision import Revision
from ..model.implication import FullImplication
from ..model.table import Table
from .accepted import Accepted, remaining, renamed
from .differences import new_names_of_properties
from .drawing import Drawing
from .overview import first_support
from .settings import Settings

NO_PROPERTY = "(no property)"
"""The column of a table that looks empty, since a context needs one. The first name replaces it."""


@dataclass(frozen=True, eq=False)
class Document:
    """It never changes. Its `revision` has the table, and any views that the user has attached."""

    revision: Revision
    settings: Settings
    drawing: Drawing
    accepted: Accepted = ()
    """Also those that the table refutes for the time being."""

    @classmethod
    def of(cls, revision: Revision) -> Document:
        """Return the first document of a table, with settings that suit its size."""
        settings = Settings(support=first_support(revision.live_table))
        return cls(revision, settings, Drawing(revision.live_table, settings, None))

    @property
    def table(self) -> Table:
        """The names and the crosses."""
        return self.revision.live_table

    @cached
    def context(self) -> Context:
        """The table as a context without views, to be asked and not to be edited."""
        return context_of(self.table)

    @property
    def is_blank(self) -> bool:
        """Whether its table has no property yet."""
        return self.context.properties == (NO_PROPERTY,)

    def with_revision(self, revision: Revision) -> Document:
        """Return it with a later table, which the arrangement and the implications follow."""
        table = revision.live_table
        names = new_names_of_properties(self.table, table)
        refuted = renamed(tuple(self.refuted), names)
        accepted = remaining(renamed(self.accepted, names), table.properties.positions, refuted)
        return Document(revision, self.settings, self.drawing.of_table(table), accepted)

    def with_settings(self, settings: Settings) -> Document:
        """Return it with other settings."""
        return replace(self, settings=settings, drawing=self.drawing.with_settings(settings))

    @cached
    def refuted(self) -> dict[FullImplication, tuple[str, ...]]:
        """Map each accepted implication that the table refutes to the objects that do."""
        return violations(self.table, list(self.accepted)) if self.accepted else {}

    @cached
    def standing(self) -> list[FullImplication]:
        """The accepted implications that the table does not refute."""
        return [one for one in self.accepted if one not in self.refuted]
