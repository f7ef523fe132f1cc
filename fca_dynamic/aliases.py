"""Modules that can be imported from this package without being files of it.

They are `scales`, the submodules of concepts, so that `import fca_dynamic as concepts` finds them,
and the modules that the pickles of earlier releases name.
"""

from __future__ import annotations

import sys
from types import ModuleType

import concepts

from .live.migrations import pickled_modules
from .live.store import restore_store
from .model import scales
from .views.basis import Basis


def register_aliases() -> None:
    """Make the modules importable."""
    package = sys.modules[__package__]
    public = {
        name: module
        for name, module in vars(concepts).items()
        if isinstance(module, ModuleType) and name[0] != "_"
    }
    for name, module in {**public, "scales": scales}.items():
        if not hasattr(package, name) or name == "scales":
            sys.modules[f"{__package__}.{name}"] = vars(package)[name] = module
    for name, members in pickled_modules(restore_store, Basis).items():
        sys.modules[f"{__package__}.{name}"] = module = ModuleType(f"{__package__}.{name}")
        vars(module).update(members)
