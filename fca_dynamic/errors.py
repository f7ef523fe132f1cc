"""The package's own exceptions."""

from __future__ import annotations

import importlib
from types import ModuleType


class LimitError(RuntimeError):
    """A basis would pass `max_implications`. Everything is as it was before the call."""


class FormatError(ValueError):
    """A file or string cannot be read. The message names the place, the cause and the remedy."""


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say which extra installs it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(
            f"this needs {module}. Install fca-dynamic with the {extra!r} extra: "
            f"pip install '.[{extra}]' in its folder."
        ) from error
