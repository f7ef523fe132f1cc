"""Bases of implications, live or table-free."""

from .basis import Basis

__all__ = ["Basis"]
