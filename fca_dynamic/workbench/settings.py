"""What the user has chosen to see."""

from __future__ import annotations

from dataclasses import asdict, dataclass, replace
from typing import Any

from ..algorithms.duquenne_guigues import DUQUENNE_GUIGUES
from ..views.basis.state import TABLE_KINDS
from ..views.options import require_choice, whole_number

RULES = "rules"
ACCEPTED = "accepted"


@dataclass(frozen=True)
class Settings:
    """The list has a kind and a support of its own, whatever the diagram shows."""

    kind: str = DUQUENNE_GUIGUES
    support: int = 0
    confidence: int = 80
    """In percent, for rules with exceptions."""
    diagram_support: int = 0
    """A lattice that is too large at this support is shown at a higher one."""
    introducers: bool = False
    cross: str = ""
    no_cross: str = ""
    """Her own words for a cross and for none, such as WAHR and FALSCH."""

    def __post_init__(self) -> None:
        require_choice("kind", self.kind, (*TABLE_KINDS, RULES, ACCEPTED))
        whole_number("A support", self.support)
        whole_number("A support", self.diagram_support)
        if not 0 < whole_number("A confidence", self.confidence) <= 100:
            raise ValueError("A confidence is between 1% and 100%.")

    def changed(self, changes: dict[str, Any]) -> Settings:
        """Return them with some changes that have come as JSON."""
        present = asdict(self)
        for name, value in changes.items():
            if name not in present or type(value) is not type(present[name]):
                raise TypeError(f"there is no setting {name!r} with the value {value!r}")
        return replace(self, **changes)

    @property
    def of_the_list(self) -> tuple[Any, ...]:
        """Those that say which implications or rules are listed."""
        return self.kind, self.support, self.confidence

    @property
    def of_the_diagram(self) -> tuple[Any, ...]:
        """Those that say which concepts are drawn."""
        return self.diagram_support, self.introducers
