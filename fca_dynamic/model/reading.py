"""How the first file of a table was read, so that later files are read in the same way."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple


class Reading(NamedTuple):
    """A format with the options that were given or decided. It prints as the arguments of `load`.

    Attributes:
        frmat: The format.
        options: The options of its layout, such as `header` and `delimiter`.
        notes: What was left out or renamed. They are printed after the arguments, as a comment.
    """

    frmat: str
    options: Mapping[str, Any]
    notes: tuple[str, ...] = ()

    def __str__(self) -> str:
        arguments = {"frmat": self.frmat, **self.options}
        written = ", ".join(f"{name}={value!r}" for name, value in arguments.items())
        return f"{written}  # {'; '.join(self.notes)}" if self.notes else written

    def __repr__(self) -> str:
        return f"<Reading: {self}>"


class SkippedLines(NamedTuple):
    """The lines of a first file that were no records: its header, and the outlines of all."""

    header: tuple[str, ...] = ()
    outlines: tuple[str, ...] = ()
