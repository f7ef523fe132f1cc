"""What to do about a result that is too large, in the flags of the command that met it."""

from __future__ import annotations

import shlex

from .arguments import Options
from .flags import in_flags, with_bare_flags

_END_OF_CAUSE = "nothing was changed."
_COMMAND_OF_LIMIT = {"max_implications": "basis", "max_concepts": "lattice", "max_rules": "rules"}


def explained(message: str, options: Options) -> str:
    """Return the message of a `LimitError`, with advice that the command can follow."""
    cause, end, advice = message.partition(_END_OF_CAUSE)
    limit = next((name for name in _COMMAND_OF_LIMIT if name in cause), None)
    if limit and end:
        advice = _advice(limit, options) or advice
    advice = advice.replace("Call attach_lattice with", "Try again with")
    return in_flags(with_bare_flags(cause + end + advice))


def without_a_table(message: str) -> str:
    """Return a message without the advice to restrict a basis, since that needs a table."""
    cause, end, _ = message.partition(_END_OF_CAUSE)
    return f"{cause}{end} Try kind=stem, or raise max_implications." if end else message


def _advice(limit: str, options: Options) -> str | None:
    """Return other advice than the library's, where the command lacks the flags for that."""
    command = _COMMAND_OF_LIMIT[limit]
    if hasattr(options, "state"):
        state = shlex.quote(options.state)
        return (
            f" Give the saved view a higher limit: fca-dynamic {command} {state} {limit}=N "
            f"-o {state}; or detach it: fca-dynamic views {state} --detach N."
        )
    if hasattr(options, limit):
        return None
    if hasattr(options, "min_support"):
        return " Restrict it with min_support."
    return f" See fca-dynamic {command}, which has {limit}."
