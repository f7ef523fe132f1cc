"""Choose the compiled kernel where it is built, unless `FCA_DYNAMIC_KERNEL` demands one."""

from __future__ import annotations

import importlib
import os


def _choose() -> str:
    wanted = os.environ.get("FCA_DYNAMIC_KERNEL", "")
    if wanted not in ("", "python", "compiled"):
        raise ImportError(f"FCA_DYNAMIC_KERNEL is {wanted!r}; it can be 'python' or 'compiled'")
    if wanted == "python":
        return wanted
    try:
        importlib.import_module("._compiled", __package__)
    except ImportError as error:
        if wanted:
            raise ImportError(
                "FCA_DYNAMIC_KERNEL asks for the compiled kernel, which is not built. "
                "Install fca-dynamic again where there is a C++17 compiler."
            ) from error
        return "python"
    return "compiled"


KERNEL = _choose()
