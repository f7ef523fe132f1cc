"""Bulk operations on families of bit sets: one interface, in Python and again in C++.

A set of attributes is an `int`. Every object here is immutable, and so safe to share among threads
and among versions of a basis. The `python_*` modules define the interface and document it.
"""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

__all__ = ["KERNEL", "Family", "Rows", "Search", "derive"]


def _choose() -> str:
    wanted = os.environ.get("FCA_DYNAMIC_KERNEL", "")
    if wanted not in ("", "python", "compiled"):
        raise ImportError(f"FCA_DYNAMIC_KERNEL is {wanted!r}; it can be 'python' or 'compiled'")
    if wanted == "python":
        return wanted
    try:
        from . import _compiled  # noqa: F401
    except ImportError as error:
        if wanted:
            raise ImportError(
                "FCA_DYNAMIC_KERNEL asks for the compiled kernel, which is not built. "
                "Install fca-dynamic again where there is a C++17 compiler."
            ) from error
        return "python"
    return "compiled"


KERNEL = _choose()

if TYPE_CHECKING or KERNEL == "python":
    from .python.derive import derive
    from .python.family import Family
    from .python.rows import Rows
    from .python.search import Search
else:
    from ._compiled import Family, Rows, Search, derive
