"""What a search through the frequent premises looks for."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple


class Goal(NamedTuple):
    """The intents, or else the rules for some targets that reach a confidence.

    For intents, every attribute is a target and the confidence is 1.
    """

    intents: bool
    targets: int
    confidence: Fraction
    max_premise: int
    floors: tuple[int, ...] = ()
    """For each size of premise, a support below which no rule is wanted. They never fall."""
    only_concluded: int = 0
    """So many of the first attributes stand in no premise."""
