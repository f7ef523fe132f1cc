"""The package's own exceptions."""

from __future__ import annotations

import importlib
from types import ModuleType


class LimitError(RuntimeError):
    """A view would pass its size limit. Everything is as it was before the call.

    Examples:
        >>> from fca_dynamic import example
        >>> example().attach_basis(max_implications=2)
        Traceback (most recent call last):
        fca_dynamic.errors.LimitError: the basis would have more than max_implications=2 ...
    """

    _view_key: object = None  # of the view that could not follow an edit

    def __init__(self, message: str) -> None:
        """Part the message into its cause and its advice, which depends on who has asked."""
        super().__init__(message)
        cause, end, advice = message.partition("nothing was changed.")
        self._cause = cause + end
        self._advice = advice.strip()

    def _advising(self, advice: str) -> LimitError:
        """Return the error of the same cause with other advice."""
        return LimitError(f"{self._cause} {advice}")


class FormatError(ValueError):
    """A file or string cannot be read. The message names the place, the cause and the remedy.

    Examples:
        >>> from fca_dynamic import make_context
        >>> make_context("name,legs,tail\\ncat,4,yes")
        Traceback (most recent call last):
        fca_dynamic.errors.FormatError: <string>, line 2, column 'legs': '4' is not yes or no. ...
    """

    _without_advice = ""  # if the advice is to scale, which later records cannot follow


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say which extra installs it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(
            f"this needs {module}. Install fca-dynamic with the {extra!r} extra: "
            f"pip install '.[{extra}]' in its folder."
        ) from error
