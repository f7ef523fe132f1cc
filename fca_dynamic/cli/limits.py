"""What to do about a result that is too large, in the flags of the command that met it."""

from __future__ import annotations

import shlex

from ..algorithms.duquenne_guigues import DUQUENNE_GUIGUES
from .arguments import Options
from .flags import in_flags, with_bare_flags

_END_OF_CAUSE = "nothing was changed."
_COMMAND_OF_LIMIT = {"max_implications": "basis", "max_concepts": "lattice", "max_rules": "rules"}


def explained(message: str, options: Options) -> str:
    """Return the message of a `LimitError`, with advice that the command has the flags for."""
    limit = _limit_in(message)
    if limit and not hasattr(options, limit):
        advice = f"See fca-dynamic {_COMMAND_OF_LIMIT[limit]}, which has {limit}."
        if hasattr(options, "min_support"):
            advice = "Restrict it with min_support."
        return _advising(message, advice)
    if limit == "max_implications" and getattr(options, "kind", None) == DUQUENNE_GUIGUES:
        return _advising(message, f"Restrict it with min_support or max_premise, or raise {limit}.")
    return in_flags(with_bare_flags(message.replace("Call attach_lattice with", "Try again with")))


def of_a_saved_view(message: str, path: str) -> str:
    """Return the message of a `LimitError`, with the commands that change a saved view."""
    limit = _limit_in(message)
    if not limit:
        return message
    state = shlex.quote(path)
    higher = f"fca-dynamic {_COMMAND_OF_LIMIT[limit]} {state} {with_bare_flags(limit)} LIMIT"
    return (
        f"{_advising(message, 'Raise the limit:')} {higher} -o {state}; "
        f"or detach the view: fca-dynamic views {state} --detach NUMBER."
    )


def without_a_table(message: str, options: Options) -> str:
    """Return the message of a `LimitError` for a basis that has no table to restrict it by."""
    if getattr(options, "kind", None) == DUQUENNE_GUIGUES:
        return _advising(message, "Raise max_implications.")
    if hasattr(options, "max_implications"):
        return _advising(message, "Try kind=stem, or raise max_implications.")
    return explained(message, options)


def _limit_in(message: str) -> str | None:
    return next((limit for limit in _COMMAND_OF_LIMIT if limit in message), None)


def _advising(message: str, advice: str) -> str:
    """Put other advice in place of the library's."""
    cause, end, _ = message.partition(_END_OF_CAUSE)
    return with_bare_flags(f"{cause}{end} {advice}")
