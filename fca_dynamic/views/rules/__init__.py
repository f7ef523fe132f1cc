"""Association rules: the minimal confident ones, kept live."""

from .rules import Rules

__all__ = ["Rules"]
