"""The few members of a view or a change that a person is shown."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..model.notation import SHOWN as SHOWN
from ..model.notation import WrittenRule, join_names

_MOST_NAMES = 200  # a longer set that no object has is shortened in text


class WrittenSet(NamedTuple):
    """A set of properties, such as an intent, with the number of objects that have it."""

    names: tuple[str, ...]
    support: int | None = None
    remark: str = ""

    def __str__(self) -> str:
        if self.support == 0 and len(self.names) > _MOST_NAMES:  # as the infimum of a wide table
            return f"{{{join_names(self.names[:SHOWN])} and {len(self.names) - SHOWN:,} more}}"
        return f"{{{join_names(self.names)}}}"

    def figures(self) -> dict[str, str]:
        """Return its support, if it has one."""
        return {} if self.support is None else {"support": f"{self.support:,}"}


class Excerpt(NamedTuple):
    """Some `WrittenRule` or `WrittenSet` values, and how many more there are."""

    rules: list[Any]
    more: int

    @classmethod
    def first(cls, rules: list[Any], total: int) -> Excerpt:
        """Return the excerpt that shows `rules` of a `total` number."""
        return cls(rules, total - len(rules))

    def after(self, others: Sequence[WrittenRule], limit: int) -> Excerpt:
        """Return the excerpt with up to `limit` of some other rules in front."""
        shown = others[:limit]
        return Excerpt([*shown, *self.rules], self.more + len(others) - len(shown))
