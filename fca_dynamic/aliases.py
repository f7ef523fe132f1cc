"""Modules that can be imported from this package without being files of it.

They are `scales`; the submodules of concepts, with our classes in place of its own, so that a
script needs only the package's name changed; and the modules that stored pickles name.
"""

from __future__ import annotations

import sys
from types import ModuleType

import concepts

from .context import Context
from .live.migrations import pickled_modules
from .live.store import restore_store
from .scaling import scales
from .views.basis import Basis
from .views.lattice import Lattice
from .views.lattice.concept import Atom, Concept, Infimum, Supremum

_OUR_CLASSES = Context, Lattice, Concept, Infimum, Atom, Supremum


def register_aliases() -> None:
    """Make the modules importable."""
    package = sys.modules[__package__]
    public = {
        name: module
        for name, module in vars(concepts).items()
        if isinstance(module, ModuleType) and name[0] != "_" and not hasattr(package, name)
    }
    modules = {name: _with_our_classes(name, module) for name, module in public.items()}
    for name, module in {**modules, "scales": scales}.items():
        sys.modules[f"{__package__}.{name}"] = vars(package)[name] = module
    for name, members in pickled_modules(restore_store, Basis).items():
        sys.modules[f"{__package__}.{name}"] = module = ModuleType(f"{__package__}.{name}")
        vars(module).update(members)


def _with_our_classes(name: str, module: ModuleType) -> ModuleType:
    """Return a module of concepts or, if we have classes for some of its own, a copy with ours."""
    ours = {
        cls.__name__: cls
        for cls in _OUR_CLASSES
        if getattr(module, cls.__name__, None) in cls.__mro__
    }
    if not ours:
        return module
    copy = ModuleType(f"{__package__}.{name}", module.__doc__)
    shown = {key: value for key, value in vars(module).items() if key[0] != "_" or key == "__all__"}
    vars(copy).update(shown | ours)
    return copy
