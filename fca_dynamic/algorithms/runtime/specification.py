"""What a user asked for."""

from __future__ import annotations

from fractions import Fraction
from math import ceil
from typing import NamedTuple

from ...kernel.bits import full_mask
from .options import BuildOptions

MinSupport = int | Fraction
"""A number of rows, or a share of them."""


class Restriction(NamedTuple):
    """The part of a result that is wanted on one table, where the support is a number of rows."""

    targets: int | None = None
    min_support: int = 0
    max_premise: int | None = None

    def targets_among(self, width: int) -> int:
        """Return the conclusions that are wanted among so many attributes."""
        return full_mask(width) if self.targets is None else self.targets & full_mask(width)

    def support_among(self, rows: int) -> int:
        """Return `min_support`, or a smaller number that so many rows cannot reach either."""
        return min(self.min_support, rows + 1)

    def premise_among(self, width: int) -> int:
        """Return the size of the longest premise that so many attributes allow."""
        return width if self.max_premise is None else min(self.max_premise, width)


WHOLE = Restriction()


class Specification(NamedTuple):
    """The kind of a view, its thresholds and targets, and the options of its builds."""

    kind: str
    options: BuildOptions
    system: str = "original"
    targets: int | None = None
    target_columns: tuple[str, ...] = ()
    """The scaled columns whose later properties become targets too."""
    min_support: MinSupport = 0
    max_premise: int | None = None
    confidence: Fraction | None = None
    significance: float | None = None
    other_targets: int = 0
    """How many more targets share the significance, which are searched in other tables."""
    only_concluded: int = 0
    """So many of the first attributes are negated targets, and stand in no premise."""

    def restriction(self, rows: int) -> Restriction:
        """Return its bounds on a table of so many rows. A share is rounded up, to at least 1."""
        support = self.min_support
        if not isinstance(support, int):
            support = max(1, ceil(support * rows))
        return Restriction(self.targets, support, self.max_premise)
