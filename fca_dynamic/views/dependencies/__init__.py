"""The keys of a scaled table, and the dependencies between its columns, kept live."""

from .dependencies import Dependencies

__all__ = ["Dependencies"]
