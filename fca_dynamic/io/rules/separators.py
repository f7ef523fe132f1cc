"""Names in written rules that may be several, with spaces or nothing at all between them."""

from __future__ import annotations

import re
from collections.abc import Set

from ...model.notation import WrittenRule
from ..source import Source, brief

COMMAS_ONLY = "# Only commas part these names."
"""The last line of our own text, where a reader could doubt that."""

_PROSE = re.compile(r"(?i)(^|\s)(not?|or|and|of|in|the|with|is|has|can)\s")


def with_names_apart(
    source: Source, rules: list[WrittenRule], separator: str | None
) -> list[WrittenRule]:
    """Split names into words or letters, if `separator` says so or nothing else is sensible."""
    sides = [side for rule in rules for side in (rule.premise, rule.conclusions)]
    if separator is None and all(len(side) < 2 for side in sides):
        name, separator, is_sure = hidden_separator({name for side in sides for name in side})
        if name and not is_sure:
            meaning = "spaces part the names" if separator else "each letter is a name"
            raise source.error(
                f"{brief(name)} may be one name or several. Pass separator={separator!r} if "
                f"{meaning}, or separator=',' if only commas do."
            )
    if separator not in (" ", ""):
        return rules

    def parts(side: tuple[str, ...]) -> tuple[str, ...]:
        words = " ".join(side).split()
        return tuple(words if separator else "".join(words))

    return [r._replace(premise=parts(r.premise), conclusions=parts(r.conclusions)) for r in rules]


def hidden_separator(names: Set[str]) -> tuple[str | None, str, bool]:
    """Return a name that may be several, what would part it, and whether that is sure.

    Words are a sign if they are names too, or lone letters, or numbers, except in a phrase such as
    `not milk`. For letters there are three signs, of which it takes two: some are names too, they
    stand in alphabetical order, and they are neighbours in the alphabet.
    """
    phrases = sorted(
        name for name in names if re.search(r"\S\s+\S", name) and not _PROSE.search(name)
    )
    words = {word for phrase in phrases for word in phrase.split()}
    are_letters = all(len(word) == 1 and word.isalpha() for word in words)
    for phrase in phrases:
        parts = phrase.split()
        if not names.isdisjoint(parts) or all(p.isdigit() or len(p) == 1 for p in parts):
            return phrase, " ", words <= names or are_letters or all(map(str.isdigit, words))
    runs = sorted(name for name in names if len(name) > 1)
    if runs and all(name.isalpha() and len(set(name)) == len(name) for name in names):
        letters = sorted(set("".join(names)))
        are_neighbours = ord(letters[-1]) - ord(letters[0]) < len(letters) + 2
        are_sorted = all(list(run) == sorted(run) for run in runs)
        signs = (len(runs) < len(names)) + are_sorted + are_neighbours
        if signs > 1 or any(names >= set(run) for run in runs):
            return runs[0], "", signs == 3 and len(runs) > 1
    return None, ",", False
