"""`--rule`, by which `add` and `remove` take implications."""

from __future__ import annotations

import argparse

from .. import io
from ..context import Context
from ..io.source import Source
from ..model.implication import FullImplication
from ..views.basis import Basis
from .arguments import Options


def add_flag(parser: argparse.ArgumentParser, purpose: str) -> None:
    """Add the flag, with the beginning of its help."""
    purpose += "; for a basis without a table; can be repeated"
    parser.add_argument("--rule", action="append", metavar="RULE", help=purpose)


def basis_and_rules(
    content: Context | Basis, options: Options
) -> tuple[Basis, list[FullImplication]]:
    """Return the basis in a saved file and the implications of the flag, or say what is amiss."""
    if not isinstance(content, Basis):
        raise ValueError(
            f"{options.file} holds a table, whose implications follow from its objects. "
            "--rule is for a file that was made from implications."
        )
    if options.names:
        raise ValueError("give either names or --rule, and put each rule in quotation marks")
    rules = []
    for text in options.rule:
        source = Source.of_text(text)
        source.name = "--rule"
        written = io.read_rules(source, "text", ",")
        if not written:
            raise source.error("expected a rule such as 'a, b -> c'")
        rules += [FullImplication(*one[:2]) for rule in written for one in rule.one_way()]
    return content, rules
