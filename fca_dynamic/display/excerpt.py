"""The few rules that a person is shown."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..model.notation import WrittenRule

SHOWN = 10


class Excerpt(NamedTuple):
    """Some rules, and how many more there are."""

    rules: list[WrittenRule]
    more: int

    def after(self, others: Sequence[WrittenRule], limit: int) -> Excerpt:
        """With up to `limit` of some other rules in front."""
        shown = others[:limit]
        return Excerpt([*shown, *self.rules], self.more + len(others) - len(shown))
