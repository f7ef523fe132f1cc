"""Formal Concept Analysis on a table that keeps changing.

Attach a concept lattice, a basis of implications or association rules to a `Context`, edit its rows
and columns, and each of them is exact again: by an update, or by a rebuild where that is less work.
This is a plugin for the package `concepts`, and can be imported in its place.

The names in `__all__` are the public interface. The modules under this one are not.
"""

from concepts import EXAMPLE, Definition

from ._version import VERSION
from .aliases import register_aliases
from .context import Context
from .context.compatibility import Shape
from .context.explaining import rules_for
from .context.exploration import explore
from .context.loading import editing, example, load, load_csv, load_cxt, make_context
from .errors import FormatError, LimitError
from .kernel import KERNEL
from .live.change import Change
from .model.implication import FullImplication, Implication, Rule
from .scaling import scales
from .scaling.scaling import Scaling
from .views.basis import Basis
from .views.dependencies import Dependencies
from .views.lattice import Diagram, Lattice, LiveLattice
from .views.rules import Rules

__all__ = [
    "EXAMPLE",
    "KERNEL",
    "Basis",
    "Change",
    "Context",
    "Definition",
    "Dependencies",
    "Diagram",
    "FormatError",
    "FullImplication",
    "Implication",
    "Lattice",
    "LimitError",
    "LiveLattice",
    "Rule",
    "Rules",
    "Scaling",
    "Shape",
    "editing",
    "example",
    "explore",
    "load",
    "load_csv",
    "load_cxt",
    "make_context",
    "rules_for",
    "scales",
]

__version__ = VERSION

register_aliases()
