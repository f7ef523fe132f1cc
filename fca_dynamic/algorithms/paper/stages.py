"""What the paper's updates report about their stages when someone asks for a trace."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from ...kernel import Family

if TYPE_CHECKING:
    from ..theory.rule_list import RuleList


class BitStage(NamedTuple):
    """What one stage found: implications, or sets of attributes under labels.

    In a label, `{}` stands for the name of the attribute that is given with it.
    """

    title: str
    implications: Family | RuleList | None = None
    sets: Mapping[tuple[str, int | None], int] | None = None


Stages = list[BitStage] | None
"""Where an update appends its stages. With `None`, it reports and computes nothing for them."""
