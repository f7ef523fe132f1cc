"""Implication bases for `concepts` that stay exact while the table changes.

The names in `__all__` are the public interface. The modules under this one are not.
"""

from concepts import EXAMPLE, Definition

from ._version import VERSION
from .context.context import Context
from .context.exploration import explore
from .context.loading import load, load_csv, load_cxt, make_context
from .errors import FormatError, LimitError
from .kernel import KERNEL
from .live.change import Change
from .model.implication import Implication
from .views.basis.basis import Basis

__all__ = [
    "EXAMPLE",
    "KERNEL",
    "Basis",
    "Change",
    "Context",
    "Definition",
    "FormatError",
    "Implication",
    "LimitError",
    "explore",
    "load",
    "load_csv",
    "load_cxt",
    "make_context",
]

__version__ = VERSION
