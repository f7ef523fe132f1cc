"""`fca-dynamic explore`: attribute exploration at a prompt, with every answer kept in a file."""

from __future__ import annotations

import json
import os
import sys
from typing import Any

from .. import io
from ..algorithms.duquenne_guigues import DUQUENNE_GUIGUES
from ..algorithms.paper.roles import DIRECT
from ..context.context import Context
from ..context.exploration import Exploration
from ..io import documents
from ..io.rules.rule_text import read_names
from ..io.source import Source
from ..model.implication import FullImplication, Implication, as_full
from ..model.notation import counted, join_names
from . import arguments, opening
from .arguments import Commands, Options


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    parser = arguments.command(commands, "explore", explore, "shapes.csv -o more-shapes.csv")
    parser.add_argument("--answers", metavar="JSON", help="default: FILE.answers.json")
    parser.add_argument("-o", "--output", metavar="OUT", help="write the grown table there")
    parser.add_argument(
        "--kind",
        choices=[DIRECT, DUQUENNE_GUIGUES],
        help=(
            f"{DUQUENNE_GUIGUES} asks whole implications; default: as the answers began, "
            f"or {DIRECT}"
        ),
    )
    parser.add_argument(
        "--background", metavar="RULES", help="implications that are known beforehand"
    )
    arguments.add_reading(parser)


def explore(options: Options) -> None:
    """Ask whether the table's implications always hold, and print the accepted ones.

    Each answer is stored at once. Quit at any time; the same command resumes.
    """
    context = opening.table_of(options)
    frmat = options.output and io.table_format_for(options.output)
    journal = _Journal(options.answers or f"{options.file}.answers.json", context)
    journal.kind = options.kind or journal.kind
    known = (
        io.read_rules(Source.of_file(options.background), None, options.separator)
        if options.background
        else []
    )
    background = [(one.premise, one.conclusions) for rule in known for one in rule.one_way()]
    exploration = Exploration(context, journal.accepted, journal.kind, background)
    journal.store(exploration)  # so that a folder that cannot be written is found out first
    try:
        for question in exploration.questions():
            _settle(question, exploration, journal)
            journal.store(exploration)
        _tell(f"Done: {counted(len(exploration.accepted), 'implication')} accepted.")
    except (EOFError, KeyboardInterrupt):
        _tell(f"\nYour answers are in {journal.path}. Run the same command to go on.")
    if options.output:
        context.tofile(options.output, frmat)
    sys.stdout.writelines(f"{implication}\n" for implication in exploration.accepted)


def _settle(
    question: Implication | FullImplication, exploration: Exploration, journal: _Journal
) -> None:
    while True:
        answer = _ask(f"{question}\nDoes this always hold? [y]es, [n]o, [q]uit: ").lower()
        if answer in ("q", "quit"):
            raise EOFError
        if answer in ("y", "yes"):
            exploration.accept(question)
            return
        if answer in ("n", "no") and (name := _ask("Name a counterexample: ")):
            premise = f" besides {join_names(question.premise)}" if question.premise else ""
            typed = _ask(f"Its properties{premise}, with commas: ")
            try:
                row = [*question.premise, *read_names(Source("answer", b""), 0, typed)]
                exploration.refute(question, name, row)
            except (KeyError, ValueError) as error:
                _tell(f"Refused: {error.args[0]}")
            else:
                journal.counterexamples[name] = list(dict.fromkeys(row))
                return


def _ask(prompt: str) -> str:
    print(prompt, end="", file=sys.stderr, flush=True)
    return input().strip()


def _tell(message: str) -> None:
    print(message, file=sys.stderr)


class _Journal:
    """The answers so far. Opening it adds its counterexamples to the context."""

    def __init__(self, path: str, context: Context) -> None:
        self.path = path
        self.kind = DIRECT
        self.accepted: list[FullImplication] = []
        self.counterexamples: dict[str, list[str]] = {}
        if os.path.exists(path):
            self._read(Source.of_file(path))
        known = set(context.objects)
        context.add_objects(
            (name, row)
            for name, row in self.counterexamples.items()
            if name not in known or set(context.intension([name])) != set(row)
        )

    def _read(self, source: Source) -> None:
        document = documents.parse(source)
        if documents.field(source, document, "version") != "1":
            raise source.error("these answers are in a newer format. Upgrade fca-dynamic.")
        self.kind = document.get("kind", DIRECT)
        self.accepted = [
            FullImplication(rule.premise, rule.conclusions)
            for rule in io.read_rules(source, "json")
        ]
        for entry in documents.items(source, documents.field(source, document, "counterexamples")):
            (name,) = documents.names(source, [documents.field(source, entry, "object")])
            row = documents.field(source, entry, "attributes")
            self.counterexamples[name] = documents.names(source, row)

    def store(self, exploration: Exploration) -> None:
        """Write all answers, atomically."""
        document: dict[str, Any] = {
            "version": 1,
            "kind": self.kind,
            "implications": [
                {"premise": p, "conclusion": c} for p, c in map(as_full, exploration.accepted)
            ],
            "counterexamples": [
                {"object": g, "attributes": row} for g, row in self.counterexamples.items()
            ],
        }
        io.write_text(self.path, [json.dumps(document, indent=1), "\n"])
