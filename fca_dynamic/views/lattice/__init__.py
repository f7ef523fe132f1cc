"""The concept lattice, as concepts has it, from the kernel and live."""

from .diagram import Diagram
from .lattice import Lattice
from .live_lattice import LiveLattice

__all__ = ["Diagram", "Lattice", "LiveLattice"]
