"""`fca-dynamic explore`: attribute exploration at a prompt, with every answer kept in a file."""

from __future__ import annotations

import json
import os
import sys
from contextlib import closing
from typing import Any

from .. import io
from ..algorithms.duquenne_guigues import DUQUENNE_GUIGUES
from ..algorithms.paper.roles import DIRECT
from ..context.context import Context
from ..context.exploration import Exploration
from ..io import documents
from ..io.rules.rule_text import read_names
from ..io.source import Source
from ..live.migrations import order_of_answers
from ..model.implication import FullImplication, as_full
from ..model.notation import counted, join_names, question_in_words
from ..views.basis.state import check_kind
from . import arguments, opening, saved
from .arguments import Commands, Options

_HELP = """\
yes         It holds for every object there is, also outside the table.
no          You know a counterexample, and will be asked for its name and properties.
undo        Take back the last answer.
properties  List the properties.
quit        Stop here. The same command goes on."""


def register(commands: Commands) -> None:
    """Add the command to the parser."""
    parser = arguments.command(commands, "explore", explore, "shapes.csv -o more-shapes.csv")
    parser.add_argument("--answers", metavar="JSON", help="default: FILE.answers.json")
    parser.add_argument("-o", "--output", metavar="OUT", help="write the grown table there")
    arguments.add_overwrite(parser)
    parser.add_argument(
        "--kind",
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
    options.answers = options.answers or f"{options.file}.answers.json"
    saved.require_another_file(options)
    journal = _Journal(options.answers, options.file, context)
    journal.kind = check_kind(options.kind or journal.kind)
    known = (
        io.read_rules(Source.of_file(options.background), None, options.separator)
        if options.background
        else []
    )
    background = [(one.premise, one.conclusions) for rule in known for one in rule.one_way()]
    try:
        while not _ask_all(context, journal, background):
            journal.undo(context)
        _tell(f"Done: {counted(len(journal.accepted), 'implication')} accepted.")
    except (EOFError, KeyboardInterrupt):
        _tell(f"\nYour answers are in {journal.path}. Run the same command to go on.")
    sys.stdout.writelines(f"{implication}\n" for implication in journal.accepted)
    if frmat == "fcad":
        saved.save_output(context, options)
    elif options.output:
        context.tofile(options.output, frmat)


def _ask_all(context: Context, journal: _Journal, background: list[Any]) -> bool:
    """Ask until no question is left, or return `False` when the last answer is to be undone."""
    exploration = Exploration(context, journal.accepted, journal.kind, background)
    journal.store()  # so that a folder that cannot be written is found out first
    with closing(exploration.questions()) as questions:
        for question in questions:
            if not _settle(question, context, exploration, journal):
                return False
            journal.store()
    return True


def _settle(question: Any, context: Context, exploration: Exploration, journal: _Journal) -> bool:
    """Ask one question until it is answered, or return `False` for an undo."""
    words = question_in_words(question.premise, question.conclusions)
    while True:
        answer = _ask(f"{words}\n[y]es, [n]o, [u]ndo, [p]roperties, [h]elp, [q]uit: ").lower()
        if answer in ("q", "quit"):
            raise EOFError
        if answer in ("y", "yes"):
            exploration.accept(question)
            journal.accept(question)
            return True
        if answer in ("n", "no"):
            if _refuted(question, context, exploration, journal):
                return True
        elif answer in ("u", "undo"):
            if journal.history:
                return False
            _tell("There is no answer to undo.")
        elif answer in ("p", "properties"):
            _tell(join_names(context.properties))
        else:
            _tell(_HELP)


def _refuted(question: Any, context: Context, exploration: Exploration, journal: _Journal) -> bool:
    """Ask for a counterexample. After a mistake, ask again only for what was wrong."""
    while name := _ask("Name a counterexample (or nothing, to go back): "):
        if name not in context.objects and name not in context.properties:
            break
        _tell(f"Refused: {name!r} is taken.")
    premise = f" besides {join_names(question.premise)}" if question.premise else ""
    kept: list[str] = []
    while name:
        prompt = f"Its properties{premise}, with commas (? lists them, - goes back): "
        if kept:
            prompt = f"Kept: {join_names(kept)}. Its other properties: "
        typed = _ask(prompt)
        if typed == "-":
            break
        if typed == "?":
            _tell(join_names(context.properties))
            continue
        try:
            given = [*kept, *read_names(Source("answer", b""), 0, typed)]
            kept = [one for one in given if one in context.properties]
            row = list(dict.fromkeys([*question.premise, *given]))
            exploration.refute(question, name, row)
        except KeyError as error:
            _tell(f"Refused: {error.args[0]}")
        except ValueError as error:
            _tell(f"Refused: {error.args[0]}")
            kept = []
        else:
            journal.refute(name, row)
            return True
    return False


def _ask(prompt: str) -> str:
    print(prompt, end="", file=sys.stderr, flush=True)
    return input().strip()


def _tell(message: str) -> None:
    print(message, file=sys.stderr)


class _Journal:
    """The answers so far. Opening it adds its counterexamples to the context."""

    def __init__(self, path: str, table_path: str, context: Context) -> None:
        self.path = path
        self._table_path = table_path
        self.kind = DIRECT
        self.accepted: list[FullImplication] = []
        self.counterexamples: dict[str, list[str]] = {}
        self.history: list[str | None] = []  # the name of each counterexample, and None for a yes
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
        answers = [*self.counterexamples, *[None] * len(self.accepted)]
        self.history = order_of_answers(list(document.get("history", [])), answers)

    def accept(self, question: Any) -> None:
        """Note a yes."""
        self.accepted.append(as_full(question))
        self.history.append(None)

    def refute(self, name: str, row: list[str]) -> None:
        """Note a counterexample."""
        self.counterexamples[name] = row
        self.history.append(name)

    def undo(self, context: Context) -> None:
        """Take back the last answer."""
        name = self.history.pop()
        if name is None:
            _tell(f"No longer accepted: {self.accepted.pop()}")
        else:
            del self.counterexamples[name]
            context.remove_object(name)
            _tell(f"Removed: {name}")

    def store(self) -> None:
        """Write all answers, atomically."""
        document: dict[str, Any] = {
            "version": 1,
            "kind": self.kind,
            "implications": [{"premise": p, "conclusion": c} for p, c in self.accepted],
            "counterexamples": [
                {"object": g, "attributes": row} for g, row in self.counterexamples.items()
            ],
            "history": self.history,
        }
        io.write_text(self.path, [json.dumps(document, indent=1), "\n"], beside=self._table_path)
