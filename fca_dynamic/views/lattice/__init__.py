"""The concept lattice, as concepts has it, from the kernel and live."""

from .lattice import Lattice
from .live_lattice import LiveLattice

__all__ = ["Lattice", "LiveLattice"]
