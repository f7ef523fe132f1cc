"""How an implication is spelled, `a, b -> c`, so that any name can be read back."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

ARROW = "<[-=]+>|[↔⇔⟷⟺]|[-=]{1,2}>|[→⇒⟶⟹]"
_NEEDS_QUOTES = re.compile(rf'[,"]|[-=]>|{ARROW}|(^|\s)#|^[\s{{]|^\[[^\]]*$|[\s}}]$|^∅?$')


class WrittenRule(NamedTuple):
    """An implication as plain data, on its way to or from a file or a display."""

    premise: tuple[str, ...]
    conclusions: tuple[str, ...]
    support: int | None = None
    both_ways: bool = False

    def __str__(self) -> str:
        arrow = "<->" if self.both_ways else "->"
        return f"{join_names(self.premise)} {arrow} {join_names(self.conclusions)}".strip(" ")

    def one_way(self) -> list[WrittenRule]:
        """An equivalence as its two directions, for formats that have only one arrow."""
        if not self.both_ways:
            return [self]
        pair = (
            WrittenRule(self.conclusions, self.premise),
            WrittenRule(self.premise, self.conclusions),
        )
        return [rule._replace(support=self.support) for rule in pair if rule.conclusions]


def join_names(names: Iterable[str]) -> str:
    """Names with commas between them.

    >>> print(join_names(["has legs", "a, b"]))
    has legs, "a, b"
    """
    return ", ".join(map(quoted_if_needed, names))


@lru_cache(maxsize=1 << 14, typed=True)
def quoted_if_needed(name: str) -> str:
    """The name as it is, unless it could be taken for punctuation."""
    name = str(name)
    return name if name.isprintable() and not _NEEDS_QUOTES.search(name) else quoted(name)


def quoted(name: str) -> str:
    """The name as a JSON string with nothing invisible in it."""
    literal = json.dumps(name, ensure_ascii=False)
    return "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in literal)


def counted(number: int, noun: str) -> str:
    """A number with its noun.

    >>> counted(1, "property"), counted(1200, "property")
    ('1 property', '1,200 properties')
    """
    plural = noun[:-1] + "ies" if noun.endswith("y") else noun + "s"
    return f"{number:,} {noun if number == 1 else plural}"
