"""The stages of one of the paper's updates, by name."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ...algorithms.paper.stages import BitStage
from ...display import html, text
from ...kernel import Family
from ...model.names import Names
from ...model.notation import join_names, quoted_if_needed
from ..implications import NamedFamily
from ..member_set import MemberSet
from .named_rules import NamedRules


class Stage(NamedTuple):
    """What one stage of an update found: a set of implications, or sets of properties by label."""

    title: str
    implications: MemberSet
    sets: dict[str, tuple[str, ...]]

    def _lines(self) -> list[str]:
        sets = [f"{label} {{{join_names(names)}}}" for label, names in self.sets.items()]
        return [*sets, *text.excerpt(self.implications._named().excerpt())] or ["none"]

    def __str__(self) -> str:
        return "\n  ".join([f"{self.title}:", *self._lines()])


class Trace(tuple[Stage, ...]):
    """The stages of an update, in order. There are none if it had nothing to do."""

    __slots__ = ()

    @classmethod
    def of(cls, names: Names, stages: Iterable[BitStage]) -> Trace:
        """Put names to what the algorithm reported."""

        def named(stage: BitStage) -> Stage:
            labels = {
                label if a is None else label.format(quoted_if_needed(names.listed[a])): names.of(
                    attributes
                )
                for (label, a), attributes in (stage.sets or {}).items()
            }
            found = stage.implications or Family(len(names))
            if isinstance(found, Family):
                return Stage(stage.title, MemberSet(NamedFamily(names, found, None)), labels)
            return Stage(stage.title, MemberSet(NamedRules(names, found, None)), labels)

        return cls(map(named, stages))

    def __str__(self) -> str:
        return "\n".join(map(str, self)) or "The set is closed already."

    __repr__ = __str__

    def _repr_html_(self) -> str:
        return "".join(html.preformatted(stage.title, stage._lines()) for stage in self)
