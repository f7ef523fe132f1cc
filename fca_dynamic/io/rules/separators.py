"""Names in written rules that may be several, with spaces or nothing at all between them."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from ...model.notation import WrittenRule
from ..source import Source, brief

_LONGEST_RUN = 4  # letters


def split_names(rule: WrittenRule, split: Callable[[str], Iterable[str]]) -> WrittenRule:
    """Return a rule with each of its names split."""
    premise = tuple(part for name in rule.premise for part in split(name))
    conclusions = tuple(part for name in rule.conclusions for part in split(name))
    return rule._replace(premise=premise, conclusions=conclusions)


def warn_of_names(source: Source, rules: Iterable[WrittenRule]) -> None:
    """Name the first name that may be several, in rules that have no comma."""
    names = {name for rule in rules for name in (*rule.premise, *rule.conclusions)}
    if name := _with_spaces(names):
        source.warn(
            f"read {brief(name)} as one name. Pass separator=' ' if spaces part the names, "
            "or separator=',' if they do not."
        )
    elif name := _run_of_letters(names):
        source.warn(
            f"read {brief(name)} as one name. Pass separator='' if each letter is a property, "
            "or separator=',' if it is not."
        )


def _with_spaces(names: set[str]) -> str | None:
    """Return a name whose words are numbers, or lone letters, or of which one is a name too."""
    for name in sorted(names):
        words = name.split()
        are_codes = all(word.isdigit() or len(word) == 1 for word in words)
        if len(words) > 1 and (are_codes or not names.isdisjoint(words)):
            return name
    return None


def _run_of_letters(names: set[str]) -> str | None:
    """Return a name such as the paper's `ad`, if it is made of letters and others are one."""
    letters = {name for name in names if len(name) == 1}
    runs = sorted(n for n in names - letters if n.isalnum() and len(set(n)) == len(n))
    has_nothing_else = len(runs) + len(letters) == len(names)
    all_short = has_nothing_else and all(len(name) <= _LONGEST_RUN for name in names)
    for name in runs:
        if letters >= set(name) or (letters and all_short and list(name) == sorted(name)):
            return name
    return None
